"""Reading an image between its pixels, and changing its size (lesson 10)."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import (
    MAX_SIGMA,
    Array,
    Axes,
    as_array,
    as_choice,
    as_image,
    as_integer,
    as_number,
    as_plane,
    check_size,
)
from ..filtering.banded import Band, Rows
from ..filtering.borders import EXTENSIONS, source_index
from ..filtering.convolution import convolve_axes
from ..filtering.fill_values import add_to
from ..filtering.gaussians import NARROWEST
from ..filtering.sweeps import apply_bands

Shape = tuple[int, ...]

BLUR = 0.8
MAX_BLUR = 16.0
LONGEST_BAND = 2**14  # Beyond it, a matrix whose rows never repeat costs more than it saves.


def interpolate_bilinear(
    image: ArrayLike, row: ArrayLike, col: ArrayLike, *, mode: str = "reflect"
) -> Array:
    """Read an image between its pixels, as a weighted mean of the nearest four. Lesson 10.

    Parameters
    ----------
    image : array_like
        A grey or colour image. For a signal, `np.interp` does the same job.
    row, col : array_like
        Positions, broadcast against each other. Pixel centres lie at whole numbers.
    mode : {"reflect", "mirror", "nearest", "wrap", "constant"}
        What lies beyond the border.

    Returns
    -------
    ndarray
        The values, in the broadcast shape of the positions, followed by any channels.

    Examples
    --------
    >>> interpolate_bilinear([[0, 10], [20, 50]], [0, 0, 0.5], [0, 0.25, 0.5])
    array([ 0. ,  2.5, 20. ])
    """
    array, mode = as_plane(image), as_choice(mode, "mode", EXTENSIONS)
    y, x = _as_positions(row, "row"), _as_positions(col, "col")
    if any(a != b and 1 not in (a, b) for a, b in zip(y.shape[::-1], x.shape[::-1], strict=False)):
        raise ValueError(
            f"row has shape {y.shape} and col {x.shape}; give them one shape, "
            "or pass row[:, None] and col for a grid"
        )
    shape = np.broadcast_shapes(y.shape, x.shape) + array.shape[2:]
    check_size(shape, "the grid of row and col")
    result = np.zeros(shape, array.dtype)
    for i, down in _neighbours(y, array.shape[0], mode):
        for j, across in _neighbours(x, array.shape[1], mode):
            weight = np.asarray(down * across, array.dtype)
            add_to(result, array[i, j] * (weight[..., None] if array.ndim == 3 else weight))
    return result


def resize(
    image: ArrayLike,
    factor: float | None = None,
    *,
    blur: float = BLUR,
    shape: Sequence[int] | None = None,
    mode: str = "reflect",
    axes: Axes = None,
) -> Array:
    """Shrink or enlarge by any factor: smooth if shrinking, then interpolate linearly. Lesson 10.

    The new pixels cover exactly the area of the old ones, so the picture does not drift, and
    resizing commutes with flipping.

    Parameters
    ----------
    image : array_like
        A signal or an image.
    factor : float
        New size over old size, from 0.0001 to 10,000. Each length is rounded to the nearest whole
        number, halves upwards, and is at least 1.
    blur : float
        Shrinking first smooths with ``sigma = blur / factor``, so this is the blur in new pixels.
        0 turns it off and lets fine detail alias; 1.6 is cautious and soft.
    shape : sequence of int, optional
        The exact new size, such as ``(rows, cols)``, in place of `factor`. Each axis then has its
        own factor.
    mode : {"reflect", "mirror", "nearest", "wrap", "constant"}
        What lies beyond the border.
    axes : int or sequence of int, optional
        The axes to resize; required for volumes.

    Returns
    -------
    ndarray
        The image at its new size. Alpha is one more channel: multiply the colours by it first.

    See Also
    --------
    pyramid_reduce, pyramid_expand : Halve and double on the grid of every second sample.

    Examples
    --------
    >>> resize([0, 4], 2)
    array([0., 1., 3., 4.])
    >>> resize([0, 2, 4, 6], 0.5, blur=0)
    array([1., 5.])
    >>> resize(np.ones((30, 40, 3)), shape=(7, 9)).shape
    (7, 9, 3)
    """
    array, along = as_image(image, axes=axes)
    blur, mode = as_number(blur, "blur", 0, MAX_BLUR), as_choice(mode, "mode", EXTENSIONS)
    target, factor = _as_size(factor, shape, array.shape, along)
    ratios = {axis: factor or target[axis] / array.shape[axis] for axis in along}
    sigmas = {axis: blur / ratio if ratio < 1 else 0.0 for axis, ratio in ratios.items()}
    # Along each axis, smooth by sigma, and read new sample i of m at (i + 1/2) n/m - 1/2.
    return resample(array, target, sigmas, mode)


def _as_size(factor: object, shape: object, old: Shape, axes: Shape) -> tuple[Shape, float | None]:
    """Return the new shape, and the factor if that is how it was given."""
    if (factor is None) == (shape is None):
        raise ValueError(f"factor is {factor} and shape is {shape}; pass exactly one of them")
    if shape is not None:
        return as_target(shape, old, axes), None
    ratio = as_number(factor, "factor", 1 / MAX_SIGMA, MAX_SIGMA)
    target = with_lengths(old, axes, [scaled(old[axis], ratio) for axis in axes])
    check_size(target, f"factor={ratio:g}")
    return target, ratio


def scaled(n: int, factor: float) -> int:
    """Return the length that `resize` gives to n samples."""
    return max(1, math.floor(n * factor + 0.5))


def with_lengths(shape: Shape, axes: Shape, lengths: Sequence[int]) -> Shape:
    """Return `shape` with new lengths along `axes`."""
    new = dict(zip(axes, lengths, strict=True))
    return tuple(new.get(axis, n) for axis, n in enumerate(shape))


def as_lengths(shape: object) -> Shape:
    """Return a `shape` argument as positive whole numbers."""
    listed = np.atleast_1d(np.asarray(shape, dtype=object)).tolist()
    return tuple(as_integer(n, "shape", 1) for n in listed)


def as_target(shape: object, current: Shape, axes: Shape) -> Shape:
    """Return a result's whole shape, given either that or one length for each of `axes`."""
    lengths = as_lengths(shape)
    if len(axes) < len(lengths) == len(current):
        chosen = tuple(lengths[axis] for axis in axes)
        lengths = chosen if with_lengths(current, axes, chosen) == lengths else lengths
    if len(lengths) != len(axes):
        raise ValueError(
            f"shape is {lengths}, but the image has shape {current}; "
            f"pass one length for each of the axes {axes}"
        )
    target = with_lengths(current, axes, lengths)
    check_size(target, f"shape={lengths}")
    return target


def resample(array: Array, target: Shape, sigmas: dict[int, float], mode: str) -> Array:
    """Bring a checked array to a new shape, with the given blur along each axis that changes."""
    # Shrinking comes first, so that no intermediate array is larger than both ends.
    for axis in sorted(sigmas, key=lambda a: target[a] / array.shape[a]):
        n, m, sigma = array.shape[axis], target[axis], sigmas[axis]
        if max(n, m, 8 * sigma) <= LONGEST_BAND:
            array = apply_bands(array, {axis: _resizing_band(n, m, sigma, mode)})
        else:
            array = _resample_long_axis(array, axis, m, sigma, mode)
    return array


def _as_positions(values: ArrayLike, name: str) -> Array:
    positions = as_array(values, name).astype(np.float64, copy=False)
    as_number(positions.flat[np.abs(positions).argmax()], name, -1e15, 1e15)
    return positions


def _neighbours(positions: Array, n: int, mode: str) -> list[tuple[Array, Array]]:
    """Return the index and the weight of the sample on either side of each position."""
    left = np.floor(positions).astype(np.int64)
    before, after = source_index(left, n, mode), source_index(left + 1, n, mode)
    part = positions - left
    return [(before, (1 - part) * (before >= 0)), (after, part * (after >= 0))]


def _centres(index: Array, n: int, m: int) -> tuple[Array, Array]:
    """Split (index + 1/2) n/m - 1/2 into whole and fractional parts, with no rounding drift."""
    left, remainder = np.divmod((2 * index + 1) * n - m, 2 * m)
    return left, remainder / (2 * m)


def _antialiasing_kernel(sigma: float) -> Array:
    """Return `gaussian_kernel(sigma)`, also for 0 and for the width of a very long signal."""
    radius = math.ceil(4 * sigma)
    check_size((2 * radius + 1,), f"a blur of sigma={sigma:g}")
    kernel = np.exp(-0.5 * (np.arange(-radius, radius + 1) / max(sigma, NARROWEST)) ** 2)
    return kernel / kernel.sum()


def resizing_rows(n: int, m: int, sigma: float) -> Rows:
    """Return the rows of the matrix that smooths n samples and interpolates m from them."""
    kernel = _antialiasing_kernel(sigma)
    at_left, at_right = np.append(kernel, 0), np.append(0, kernel)

    def rows(index: Array) -> tuple[Array, Array]:
        left, part = _centres(index, n, m)
        return left - len(kernel) // 2, np.outer(1 - part, at_left) + np.outer(part, at_right)

    return rows


@lru_cache(maxsize=64)
def _resizing_band(n: int, m: int, sigma: float, mode: str) -> Band:
    return Band.from_rows(resizing_rows(n, m, sigma), m, n, mode, step=Fraction(n, m))


def _resample_long_axis(array: Array, axis: int, m: int, sigma: float, mode: str) -> Array:
    if sigma > 0:
        array = convolve_axes(array, [_antialiasing_kernel(sigma)], [axis], mode)
    n = array.shape[axis]
    result = np.zeros(with_lengths(array.shape, (axis,), [m]), array.dtype)
    source, target = np.moveaxis(array, axis, -1), np.moveaxis(result, axis, -1)
    for start in range(0, m, LONGEST_BAND):
        left, part = _centres(np.arange(start, min(start + LONGEST_BAND, m)), n, m)
        for position, weight in (left, 1 - part), (left + 1, part):
            index = source_index(position, n, mode)
            target[..., start : start + LONGEST_BAND] += source[..., index] * weight * (index >= 0)
    return result
