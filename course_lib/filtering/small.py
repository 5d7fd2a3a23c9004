"""Sliding a 2-D kernel over a grey image so small that preparing strips would take longer."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import scipy

from .arguments import Array
from .borders import source_index

FEW_PIXELS = 2**13  # In the image and the kernel together.
FEW_PRODUCTS = 2**20  # With more multiplications, the frequency domain is cheaper.


def correlate_small(array: Array, weights: Array, origins: Sequence[int], mode: str) -> Array:
    """Correlate the whole image at once."""
    kernel = weights.astype(array.dtype, copy=False)
    rows, cols = (_padding(array.shape[a], kernel.shape[a], origins[a], mode) for a in (0, 1))
    if mode == "constant":  # Outside is index -1: give that a row and a column of zeros.
        framed = np.zeros(np.add(array.shape, 1), array.dtype)
        framed[:-1, :-1] = array
        array = framed
    direct = array.size * kernel.size <= FEW_PRODUCTS
    return (_by_patches if direct else _by_fft)(array.take(cols, 1), rows, kernel)


@lru_cache(maxsize=32)
def _padding(n: int, taps: int, origin: int, mode: str) -> Array:
    """Return which sample stands at each position of a padded axis."""
    if mode == "valid":
        return np.arange(n)
    return source_index(np.arange(n + taps - 1) - origin, n, mode)


def _by_patches(wide: Array, rows: Array, kernel: Array) -> Array:
    """Put below each row its shifted copies. The patches of an output row are then one matrix."""
    padded = wide.take(rows, 0)
    height, width = (n - k + 1 for n, k in zip(padded.shape, kernel.shape, strict=True))
    shifts = (len(padded), kernel.shape[1], width)
    stack = np.ndarray(shifts, padded.dtype, padded, 0, (*padded.strides, padded.itemsize)).copy()
    patches = np.ndarray((height, kernel.size, width), stack.dtype, stack, 0, stack.strides)
    return np.matmul(kernel.ravel(), patches)


def _by_fft(wide: Array, rows: Array, kernel: Array) -> Array:
    """Transform one axis at a time, to skip the rows that are copies, zero or not wanted."""
    shape = (len(rows), wide.shape[1])
    height, width = (scipy.fft.next_fast_len(n, real=True) for n in shape)
    down, across = (slice(k - 1, n) for n, k in zip(shape, kernel.shape, strict=True))
    spectrum = np.fft.fft(np.fft.rfft(wide, width).take(rows, 0), height, 0)
    spectrum *= np.fft.fft(np.fft.rfft(kernel[::-1, ::-1], width), height, 0)
    return np.fft.irfft(np.fft.ifft(spectrum, axis=0)[down], width)[:, across].copy()
