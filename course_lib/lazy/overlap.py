"""Cutting a Dask array into blocks that overlap, each of which knows its place."""

import inspect
import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import dask
import dask.array as da
import numpy as np

from ..filtering.arguments import Array, as_array, as_image


class Span(NamedTuple):
    """Along one axis: a chunk's own pixels, and the index at which its block begins."""

    core: slice
    corner: int

    @property
    def inner(self) -> slice:
        """Where the chunk lies in its block."""
        return slice(self.core.start - self.corner, self.core.stop - self.corner)


def read_call(
    function: Callable[..., Any], *args: Any, **kwargs: Any
) -> tuple[da.Array, tuple[int, ...], dict[str, Any]]:
    """Return the image of a call as a Dask array, its filtered axes, and all other arguments."""
    call = inspect.signature(function).bind(*args, **kwargs)
    call.apply_defaults()
    options = dict(call.arguments)
    image = _chunked(options.pop("image"), options.get("nan"))
    if np.isnan(image.shape).any():
        raise ValueError("image has chunks of unknown size; call image.compute_chunk_sizes() first")
    _, axes = as_image(np.broadcast_to(0.0, image.shape), axes=options.get("axes"), scan=False)
    return image, axes, options


def _chunked(image: Any, nan: str | None) -> da.Array:
    """Return a Dask array, without reading a file or computing a list of lazy planes."""
    if isinstance(image, list | tuple) and any(isinstance(part, da.Array) for part in image):
        return da.stack(image)
    if not hasattr(image, "shape"):
        image = as_array(image, "image", scan=False, nan=nan)
    if dask.is_dask_collection(image) or not hasattr(image, "dtype"):
        return da.asanyarray(image)
    return da.from_array(image, "auto", asarray=False)  # Such as a Zarr or HDF5 array.


def specimen(image: da.Array) -> Array:
    """Return a few zeros like the image, on which a function can check its arguments."""
    return np.zeros([min(n, 3) for n in image.shape], image.dtype)


def overlapping(
    image: da.Array, reach: Sequence[int], *, wrap: bool
) -> tuple[da.Array, list[list[Span]]]:
    """Extend each chunk by `reach`, and return the blocks with their spans along each axis.

    A block stops at the image's border, where the filter's own rule then applies; under `wrap` it
    goes on from the other side. Chunks that are thinner than the reach are joined first.
    """
    sizes = [_at_least(chunks, far) for chunks, far in zip(image.chunks, reach, strict=True)]
    depths = [far * (len(chunks) > 1) for chunks, far in zip(sizes, reach, strict=True)]
    blocks = da.overlap.overlap(
        image.rechunk(tuple(sizes)), dict(enumerate(depths)), "periodic" if wrap else "none"
    )
    spans = [
        [
            Span(slice(start, stop), start - depth if start or wrap else 0)
            for start, stop in itertools.pairwise(itertools.accumulate(chunks, initial=0))
        ]
        for chunks, depth in zip(sizes, depths, strict=True)
    ]
    return blocks, spans


def _at_least(chunks: Sequence[int], size: int) -> tuple[int, ...]:
    if sum(chunks) <= size:
        return (sum(chunks),)
    return da.overlap.ensure_minimum_chunksize(max(size, 1), chunks)


@contextmanager
def placed(spans: Sequence[Span]) -> Iterator[None]:
    """Say which block an error is about, since its indices count from the block's corner."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"in {block_name(spans)}, {error}") from None


def block_name(spans: Sequence[Span]) -> str:
    """Name a block by its place."""
    return f"the block that begins at index {tuple(span.corner for span in spans)}"
