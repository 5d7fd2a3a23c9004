"""Running a local filter on overlapping blocks."""

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import Any

import dask.array as da
import numpy as np

from ..filtering.arguments import Array
from ..filtering.convolution import check_fit
from .fields import parts_of, rebuilt
from .footprints import Footprint, Options
from .overlap import Span, overlapping, placed, read_call, specimen

Measure = Callable[[Sequence[int], Options], list[Footprint]]


def on_chunks(function: Callable[..., Any], measure: Measure) -> Callable[..., Any]:
    """Return a version of a filter for Dask arrays. `measure` says how far the filter looks."""

    @functools.wraps(function, assigned=("__name__", "__qualname__"))
    def lazy(*args: Any, **kwargs: Any) -> Any:
        image, axes, options = read_call(function, *args, **kwargs)
        # "valid" and a stride only drop outputs, which is done once the blocks are put together.
        valid = options.get("mode") == "valid"
        options |= {"mode": "nearest"} if valid else {}
        example = function(specimen(image), **options)
        stride = options.pop("stride", 1)
        footprints = dict(zip(axes, measure(axes, options), strict=True))
        kept = _kept(image.shape, footprints, valid, stride)

        reach = [footprints[axis].reach if axis in axes else 0 for axis in range(image.ndim)]
        blocks, spans = overlapping(image, reach, wrap=options.get("mode") == "wrap")
        parts = parts_of(example)
        sizes = [tuple(span.core.stop - span.core.start for span in line) for line in spans]
        stacked = da.map_blocks(
            functools.partial(_filter_block, function, options, spans),
            blocks,
            new_axis=0,
            chunks=((len(parts),), *sizes),
            meta=np.empty((0,) * (1 + image.ndim), parts[0].dtype),
            token=function.__name__,
        )
        return rebuilt(example, [part.rechunk(image.chunks)[kept] for part in stacked])

    lazy.__module__ = __package__
    manual = (inspect.getdoc(function) or "").partition("\nExamples\n")[0]
    lazy.__doc__ = f"`course_lib.{function.__name__}`, from and to Dask arrays.\n\n{manual}"
    return lazy


def _kept(
    shape: Sequence[int], footprints: dict[int, Footprint], valid: bool, stride: int
) -> tuple[slice, ...]:
    kept = [slice(None)] * len(shape)
    for axis, (before, after, _) in footprints.items():
        kept[axis] = slice(before * valid, shape[axis] - after * valid, stride)
    if valid:
        taps = tuple(before + 1 + after for before, after, _ in footprints.values())
        check_fit(taps, [shape[axis] for axis in footprints], "valid")
    return tuple(kept)


def _filter_block(
    function: Callable[..., Any],
    options: Options,
    spans: list[list[Span]],
    block: Array,
    block_id: tuple[int, ...] = (),
) -> Array:
    place = [line[number] for line, number in zip(spans, block_id[1:], strict=True)]
    with placed(place):
        result = function(block, **options)
    return np.stack([part[tuple(span.inner for span in place)] for part in parts_of(result)])
