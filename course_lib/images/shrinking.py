"""Finishing a shrink that the decoder began, as nearly as possible as `resize` would do it all."""

import math
from functools import lru_cache

import numpy as np

from ..filtering.arguments import Array
from ..filtering.banded import Band
from ..filtering.blocks import Block, fold
from ..filtering.borders import source_index
from ..pyramids.resampling import BLUR, resize, resizing_rows

HEIGHT = 8  # Of a block of the matrix. Its rows move on fast, so a taller one is mostly zeros.


def shrink(array: Array, axis: int, n: int, m: int, binning: int) -> Array:
    """Go from n samples to m along an axis, given only their means in groups of `binning`."""
    if binning == 1:
        return resize(array, shape=[m], axes=axis)
    return _binned_band(n, m, binning).apply(np.ascontiguousarray(array), axis)


@lru_cache(maxsize=8)
def _binned_band(n: int, m: int, binning: int) -> Band:
    """Give each group the weights of all its samples. The last group may be incomplete."""
    # Averaging a group is a box blur, and so is spreading its mean over it again.
    variance = (BLUR * n / m) ** 2 - 2 * (binning**2 - 1) / 12
    rows = resizing_rows(n, m, math.sqrt(max(variance, 0)))
    count, blocks = -(-n // binning), []
    for row in range(0, m, HEIGHT):
        first, weights = rows(np.arange(row, min(row + HEIGHT, m)))
        samples = source_index(first[:, None] + np.arange(weights.shape[1]), n, "reflect")
        blocks.append(Block(row, *fold(samples // binning, weights, count, "reflect"), 1, 0))
    return Band(m, count, blocks, blocks)
