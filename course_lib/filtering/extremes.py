"""Keeping the effect of a huge value, such as a raster's no-data mark, within the kernel's reach.

Two things would spread it. A sum that overflows meets the zeros of a dense block, and 0 × ∞ is
NaN. And a Fourier transform shares the rounding error of its largest sample among all of them.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np

from .arguments import Array, NotFinite

Filter = Callable[[Array], Array]

HEADROOM = 2.0**200  # A power of two, so that scaling by it rounds nothing.
RANGE = 256.0  # Magnitudes within this ratio may share one Fourier transform.
LAYERS = 4  # The most layers that are peeled off; a Gaussian's tails would give a hundred.


def without_overflow(linear: Filter, source: Array) -> Array:
    """Return ``linear(source)``, and compute it again on smaller numbers if a sum overflowed.

    A result that is itself too large for the type gives NumPy's usual warning, and is set to the
    largest finite number, so that the next filter cannot spread it.
    """
    with np.errstate(over="ignore", invalid="ignore"):
        result = linear(source)
    if math.isfinite(result.min()) and math.isfinite(result.max()):
        return result
    if not np.isfinite(source).all():
        raise NotFinite("a value has grown too large for its type; scale the image down")
    with np.errstate(under="ignore"):
        result[...] = linear(source.astype(np.float64) / HEADROOM) * HEADROOM
    return saturate(result)


def saturate(array: Array) -> Array:
    """Replace infinities, in place, by the largest finite numbers."""
    largest = np.finfo(array.dtype).max
    return np.clip(array, -largest, largest, out=array)


def in_layers(linear: Filter, reached: Filter, source: Array, window: Sequence[int]) -> Array:
    """Return ``linear(source)``, with rounding errors as small as the values in each window.

    While some window holds only values far below the largest, the large ones are filtered apart,
    and their share is added only where `reached`, given their mask, says that they count.
    """
    total: Array | float = 0.0
    for _ in range(LAYERS):
        magnitude = np.abs(source)
        floor = magnitude.max() / RANGE
        if not _block_peaks(magnitude, window).min() < floor:
            break
        loud = magnitude > floor
        total = total + np.where(reached(loud), linear(np.where(loud, source, 0)), 0)
        source = np.where(loud, 0, source)
        if not source.any():
            return np.asarray(total)
    del magnitude
    return linear(source) if isinstance(total, float) else total + linear(source)


def _block_peaks(peaks: Array, window: Sequence[int]) -> Array:
    """Return the maxima of blocks so small that every window holds a whole one."""
    for axis, size in enumerate(window):
        if (side := (size + 1) // 2) > 1:
            count = peaks.shape[axis] // side
            whole = peaks[(slice(None),) * axis + (slice(count * side),)]
            peaks = whole.reshape(*peaks.shape[:axis], count, side, *peaks.shape[axis + 1 :])
            peaks = peaks.max(axis + 1)
    return peaks
