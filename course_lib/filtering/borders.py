"""What a filter sees beyond the edge of an image."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .arguments import Array, Axes, as_choice, as_image, as_integer, check_size

EXTENSIONS = ("reflect", "mirror", "nearest", "wrap", "constant")
MODES = (*EXTENSIONS, "valid", "renormalize")


def source_index(positions: Array, n: int, mode: str) -> Array:
    """Return the sample that stands at each position, or -1 where the border rule puts a zero."""
    if mode == "wrap":
        return positions % n
    if mode == "nearest" or (mode == "mirror" and n == 1):
        return np.clip(positions, 0, n - 1)
    if mode == "reflect":
        folded = positions % (2 * n)
        return np.minimum(folded, 2 * n - 1 - folded)
    if mode == "mirror":
        folded = positions % (2 * n - 2)
        return np.minimum(folded, 2 * n - 2 - folded)
    return np.where((positions >= 0) & (positions < n), positions, -1)


def window(array: Array, corner: Sequence[int], shape: Sequence[int], mode: str) -> Array:
    """Cut out a box that may reach beyond the array. The result may share memory: read only."""
    for axis, (first, length) in enumerate(zip(corner, shape, strict=True)):
        n, lines = array.shape[axis], array.swapaxes(0, axis)
        start, stop = (min(max(i, first), first + length) for i in (0, n))
        parts = [lines[max(start, 0) : max(stop, 0)]]
        if stop - start < length:
            ends = np.arange(first, start), np.arange(stop, first + length)
            before, after = (_beyond(lines, positions, mode) for positions in ends)
            parts = [before, *parts, after]
        parts = [part.swapaxes(0, axis) for part in parts]
        array = np.concatenate(parts, axis) if len(parts) > 1 else parts[0]
    return array


def _beyond(lines: Array, positions: Array, mode: str) -> Array:
    if mode == "constant":
        return np.zeros((len(positions), *lines.shape[1:]), lines.dtype)
    return lines[source_index(positions, len(lines), mode)]


def pad(image: ArrayLike, width: int, *, mode: str = "reflect", axes: Axes = None) -> Array:
    """Add `width` samples on every side, by one of the border rules of lesson 01.

    Parameters
    ----------
    image : array_like
        A signal or an image.
    width : int
        Samples to add before and after each filtered axis.
    mode : {"reflect", "mirror", "nearest", "wrap", "constant"}
        SciPy's names. `np.pad` calls the first three "symmetric", "reflect" and "edge".
    axes : int or sequence of int, optional
        The axes to extend.

    Returns
    -------
    ndarray
        The image, longer by ``2 * width`` along each of `axes`.

    Examples
    --------
    >>> pad([1, 2, 3], 2)
    array([2., 1., 1., 2., 3., 3., 2.])
    >>> pad([1, 2, 3], 2, mode="mirror")
    array([3., 2., 1., 2., 3., 2., 1.])
    """
    array, along = as_image(image, axes=axes)
    width, mode = as_integer(width, "width"), as_choice(mode, "mode", EXTENSIONS)
    corner = [-width * (axis in along) for axis in range(array.ndim)]
    shape = [n - 2 * first for n, first in zip(array.shape, corner, strict=True)]
    check_size(shape, f"width={width}")
    return window(array, corner, shape, mode).copy()
