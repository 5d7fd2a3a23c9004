"""Blobs in a Dask array: each block gives its peaks, and one last task chooses among them all."""

import functools
import itertools
from collections.abc import Sequence
from typing import Any

import dask
import dask.array as da
import numpy as np

from .. import scalespace
from ..filtering.arguments import Array, UnitDefault, as_array, warn, warn_if_unscaled
from ..filtering.fill_values import find_fill_value, warn_of_fill_value
from ..scalespace.blobs import Search, candidates, select
from ..scalespace.blobs.detection import SETS_THE_BAR
from .overlap import Span, block_name, overlapping, placed, read_call, specimen


@functools.wraps(scalespace.detect_blobs, assigned=())
def detect_blobs(*args: Any, **kwargs: Any) -> da.Array:
    """`course_lib.detect_blobs` on a Dask array. The number of rows is known after `compute`.

    Chunks overlap by up to about 13 `max_sigma` + 12 pixels, so keep that as small as you can.
    """
    image, axes, options = read_call(scalespace.detect_blobs, *args, **kwargs)
    example = scalespace.detect_blobs(specimen(image), **options)
    search = Search.of(image.shape, axes, **{k: v for k, v in options.items() if k != "axes"})
    unscaled = isinstance(options["threshold"], UnitDefault) and not search.threshold_rel
    if unscaled and image.dtype.kind in "iu":  # Said now, as a worker's warning may go unseen.
        warn(
            f"the default threshold={search.threshold:g} is meant for values from 0 to 1, but the "
            f"image is {image.dtype}; scale it first, or pass threshold= in the image's units"
        )
    blocks, spans = overlapping(image, search.reach, wrap=search.mode == "wrap")
    peaks = functools.partial(_peaks, search, options["nan"], unscaled and image.dtype.kind == "f")
    found = [
        dask.delayed(functools.partial(peaks, place))(block)
        for block, place in zip(blocks.to_delayed().ravel(), itertools.product(*spans), strict=True)
    ]
    blobs = dask.delayed(functools.partial(_select, search, example.dtype))(found)
    return da.from_delayed(blobs, (np.nan, example.shape[1]), meta=example)


def _peaks(search: Search, nan: str, unscaled: bool, place: Sequence[Span], block: Array) -> Array:
    with placed(place):
        array = as_array(block, "image", nan=nan)
    if search.threshold_rel:
        warn_of_fill_value(block_name(place), array, find_fill_value(array), SETS_THE_BAR)
    if unscaled:
        warn_if_unscaled(block, array, threshold=UnitDefault(search.threshold))
    return candidates(array, search, [s.corner for s in place], [s.core for s in place])


def _select(search: Search, dtype: np.dtype, found: list[Array]) -> Array:
    return select(np.concatenate(found), search).astype(dtype)
