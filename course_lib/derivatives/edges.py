"""Edges as zero crossings, placed between the pixels (lesson 06)."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..filtering import gaussian_kernel
from ..filtering.arguments import Array, as_array, as_number, as_plane, as_sigma
from .scaled import gradient, laplacian_of_gaussian


def zero_crossings(signal: ArrayLike, *, tolerance: float = 0.0) -> Array:
    """Return the x at which a signal changes sign, by linear interpolation. Lesson 06.

    One zero between opposite signs is a crossing; a longer run of zeros is flat, and is not.

    Parameters
    ----------
    signal : array_like
        1-D samples, at x = 0, 1, 2 and so on.
    tolerance : float
        Values no larger than this count as zero.

    Returns
    -------
    ndarray
        The positions, in ascending order.

    See Also
    --------
    zero_contours : The same for an image.

    Examples
    --------
    >>> zero_crossings([3, -1, 0, 2, 0, 0, -2])
    array([0.75, 2.  ])
    """
    array = as_array(signal, "signal")
    if array.ndim != 1:
        raise ValueError(f"signal has shape {array.shape}; for an image, use zero_contours")
    index = np.flatnonzero(np.abs(array) > as_number(tolerance, "tolerance", 0))
    left = index[:-1][np.diff(array[index] > 0) & (np.diff(index) <= 2)]
    here, after = array[left], array[left + 1]
    return (left + here / (here - after * (np.abs(after) > tolerance))).astype(array.dtype)


def zero_contours(image: ArrayLike, *, tolerance: float = 0.0) -> list[Array]:
    """Trace the curves along which a grey image changes sign. Lesson 06.

    Each curve joins the `zero_crossings` of the rows and columns, in order.
    A closed curve repeats its first point at the end. The others stop at the border, or at a flat
    region in which the values are no larger than `tolerance`.

    Parameters
    ----------
    image : array_like
        A grey image.
    tolerance : float
        Values no larger than this count as zero.

    Returns
    -------
    list of ndarray
        Curves of (x, y) rows.

    See Also
    --------
    marr_hildreth : The zero contours of the Laplacian of Gaussian.

    Examples
    --------
    >>> (curve,) = zero_contours([[3, -1], [1, -1]])
    >>> sorted(curve.tolist())
    [[0.5, 1.0], [0.75, 0.0]]
    """
    from contourpy import contour_generator

    array, tolerance = as_plane(image, gray=True), as_number(tolerance, "tolerance", 0)
    if min(array.shape) < 2:
        return []
    positive, negative = array > tolerance, array < -tolerance
    signed = positive | negative
    between = _beside(positive) & _beside(negative)
    values = np.ma.masked_array(array * signed, ~(signed | between))
    curves = contour_generator(z=values, line_type="Separate").lines(0.0)
    return [np.asarray(curve, array.dtype) for curve in curves]


def marr_hildreth(image: ArrayLike, sigma: float, *, threshold: float = 0.0) -> list[Array]:
    """Find edges as the `zero_contours` of the Laplacian of Gaussian. Lesson 06.

    A straight edge is found in its place. One that bends with radius r is found about
    ``sigma**2 / (2 * r)`` outside the bend. The border is reflected.

    Parameters
    ----------
    image : array_like
        A grey image.
    sigma : float
        The scale, in pixels.
    threshold : float
        Curves are cut where the gradient magnitude at that scale, in grey levels per pixel, is
        below this.

    Returns
    -------
    list of ndarray
        Curves of (x, y) rows. A closed one repeats its first point at the end.

    References
    ----------
    Marr and Hildreth, "Theory of Edge Detection", 1980.

    Examples
    --------
    >>> (edge,) = marr_hildreth(np.tanh(np.indices((3, 21))[1] - 10.3), 2.0)
    >>> np.sort(edge, axis=0).round(1)
    array([[10.3,  0. ],
           [10.3,  1. ],
           [10.3,  2. ]])
    """
    array, sigma = as_plane(image, gray=True), as_sigma(sigma)
    threshold = as_number(threshold, "threshold", 0)
    precise = array.astype(np.float64, copy=False)
    # Rounding in the input, which the filter damps, and in the filter's own sums. Both are local.
    rounding = float(np.finfo(array.dtype).eps) / max(sigma, 0.5) ** 2 + 8 * np.finfo(float).eps
    nearby = scipy.ndimage.maximum_filter(np.abs(precise), len(gaussian_kernel(sigma, 2)))
    laplacian = laplacian_of_gaussian(precise, sigma)
    curves = zero_contours(np.where(np.abs(laplacian) > rounding * nearby, laplacian, 0))
    if threshold and curves:
        x, y = np.concatenate(curves).T
        magnitude = gradient(precise, sigma).magnitude
        slopes = scipy.ndimage.map_coordinates(magnitude, [y, x], order=1, mode="nearest")
        kept = np.split(slopes >= threshold, np.cumsum([len(curve) for curve in curves[:-1]]))
        curves = [piece for pair in zip(curves, kept, strict=True) for piece in _pieces(*pair)]
    return [curve.astype(array.dtype, copy=False) for curve in curves]


def _beside(mask: Array) -> Array:
    """Return where the mask holds at a pixel or at any of its eight neighbours."""
    padded = np.pad(mask, 1)
    rows = padded[:-2] | padded[1:-1] | padded[2:]
    return rows[:, :-2] | rows[:, 1:-1] | rows[:, 2:]


def _pieces(curve: Array, keep: Array) -> list[Array]:
    """Return the runs of at least two kept points. A loop is not cut where its array begins."""
    if keep.all():
        return [curve]
    if not keep.any():
        return []
    if keep[0] and (curve[0] == curve[-1]).all():
        order = (np.arange(len(curve) - 1) + keep.argmin()) % (len(curve) - 1)
        curve, keep = curve[order], keep[order]
    runs = np.flatnonzero(np.diff(np.concatenate([[False], keep, [False]]))).reshape(-1, 2)
    return [curve[start:stop] for start, stop in runs if stop - start > 1]
