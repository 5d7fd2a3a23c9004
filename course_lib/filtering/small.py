"""Sliding a 2-D kernel over a grey image so small that preparing strips would take longer."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import scipy

from .arguments import Array
from .borders import source_index

FEW_PIXELS = 2**13  # In the image and the kernel together.
FEW_PRODUCTS = 750_000  # With more multiplications, the frequency domain is cheaper.


def correlate_small(array: Array, weights: Array, origins: Sequence[int], mode: str) -> Array:
    """Correlate the whole image at once."""
    kernel = weights.astype(array.dtype, copy=False)
    rows = _padding(len(array), len(kernel), origins[0], mode)
    cols = _padding(array.shape[1], kernel.shape[1], origins[1], mode)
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
    padded, (m, n) = wide.take(rows, 0), kernel.shape
    shifts = (len(rows), n, wide.shape[1] - n + 1)
    stack = np.ndarray(shifts, padded.dtype, padded, 0, (*padded.strides, padded.itemsize)).copy()
    patches = np.ndarray(
        (len(rows) - m + 1, m * n, shifts[2]), stack.dtype, stack, 0, stack.strides
    )
    return np.matmul(kernel.ravel(), patches)


def _by_fft(wide: Array, rows: Array, kernel: Array) -> Array:
    """Transform image and kernel together, and skip the rows that are copies, zero or dropped."""
    (m, n), (distinct, cols) = kernel.shape, wide.shape
    height, width = (scipy.fft.next_fast_len(size, real=True) for size in (len(rows), cols))
    lines = np.zeros((distinct + m, width), wide.dtype)
    lines[:distinct, :cols], lines[distinct:, :n] = wide, kernel[::-1, ::-1]
    along_x = np.fft.rfft(lines)
    both = np.zeros((height, 2, along_x.shape[1]), along_x.dtype)
    both[: len(rows), 0], both[:m, 1] = along_x[:distinct].take(rows, 0), along_x[distinct:]
    np.fft.fft(both, axis=0, out=both)
    product = both[:, 0] * both[:, 1]
    np.fft.ifft(product, axis=0, out=product)
    return np.fft.irfft(product[m - 1 : len(rows)], width)[:, n - 1 : cols].copy()
