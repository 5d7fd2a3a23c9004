"""Results of several arrays, such as a `Hessian`, whose eigenvalues must stay lazy too."""

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Any

import dask.array as da
import numpy as np

from ..filtering.arguments import Array


def parts_of(result: Any) -> list[Any]:
    """Return the arrays of a result: itself, a tuple's entries or a jet's values."""
    if isinstance(result, dict):
        return list(result.values())
    return list(result) if isinstance(result, tuple) else [result]


def rebuilt(example: Any, parts: Sequence[da.Array]) -> Any:
    """Put Dask arrays together as the arrays of `example` are."""
    if isinstance(example, dict):
        return dict(zip(example, parts, strict=True))
    if hasattr(example, "_fields"):
        return _lazy_class(example.__class__)(*parts)
    return tuple(parts) if isinstance(example, tuple) else parts[0]


@functools.cache
def _lazy_class(kind: Any) -> type:
    """Return a subclass of a named tuple, whose properties and methods work chunk by chunk."""
    members: dict[str, Any] = {"__slots__": (), "__doc__": kind.__doc__}
    for name, member in vars(kind).items():
        if isinstance(member, property) and member.fget:
            members[name] = property(_chunk_by_chunk(kind, member.fget))
        elif inspect.isfunction(member) and not name.startswith("_"):
            members[name] = _chunk_by_chunk(kind, member)
    return type(kind.__name__, (kind,), members)


def _chunk_by_chunk(kind: Any, formula: Callable[..., Any]) -> Callable[..., Any]:
    count = len(kind._fields)

    def on_arrays(*values: Any) -> Any:
        return formula(kind(*values[:count]), *values[count:])

    def on_blocks(*values: Any) -> Array:
        return np.stack(parts_of(on_arrays(*values)))

    @functools.wraps(formula)
    def lazy(*args: Any, **kwargs: Any) -> Any:
        field, *others = inspect.signature(formula).bind(*args, **kwargs).args
        first = field[0]
        if not isinstance(first, da.Array):  # It has been computed.
            return on_arrays(*field, *others)
        values = [*field, *(_like(first, value) for value in others)]
        small = [np.zeros([1] * v.ndim, v.dtype) if isinstance(v, da.Array) else v for v in values]
        example = on_arrays(*small)
        parts = parts_of(example)
        stacked = da.map_blocks(
            on_blocks,
            *values,
            new_axis=0,
            chunks=((len(parts),), *first.chunks),
            meta=np.empty((0,) * (1 + first.ndim), parts[0].dtype),
            token=formula.__name__,
        )
        return rebuilt(example, list(stacked))

    return lazy


def _like(model: da.Array, value: Any) -> Any:
    """Cut an argument that has a value for each pixel into the model's chunks."""
    if not np.ndim(value) or np.shape(value) != model.shape[: np.ndim(value)]:
        return value
    with_channels = da.asarray(value)[(..., *[None] * (model.ndim - np.ndim(value)))]
    return da.broadcast_to(with_channels, model.shape).rechunk(model.chunks)
