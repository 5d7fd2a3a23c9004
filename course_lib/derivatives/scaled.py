"""Derivatives at a chosen scale, by convolution with derivatives of the Gaussian."""

from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import MAX_ORDER, Array, Axes, as_image, as_integer, filtered_image
from ..filtering.extremes import saturate
from ..filtering.gaussians import gaussian_kernels
from ..filtering.holes import across_holes, average
from ..filtering.scales import PerAxis, as_scale
from ..filtering.strips import Formula
from .field import Gradient, Gradient3D

PlaneAxes = int | tuple[int] | tuple[int, int] | None


def gaussian_derivative(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    dx: int = 0,
    dy: int = 0,
    dz: int = 0,
    mode: str = "reflect",
    method: str = "exact",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Array:
    """Differentiate the image as it looks after a Gaussian blur. Lessons 04 and 05.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or with `axes` a volume.
    sigma : float or sequence of float
        The scale, in pixels or in the units of `spacing`; a sequence has one for each of `axes`.
        Along an axis with a 0 there is no blur, and a derivative is a central difference.
    dx, dy, dz : int
        How many times to differentiate to the right, downwards and across planes, up to 16 each.
    mode : str
        The border rule, as for `convolve`. Higher orders have longer kernels, so with "valid"
        they keep fewer pixels.
    method : str
        How the kernels are made, as for `gaussian_kernel`.
    axes : int or sequence of int, optional
        The axes to filter. The last three listed are z, y and x; any before them are smoothed.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.
    nan : {"raise", "omit"}
        With "omit", NaN and masked pixels are missing. One between two good pixels takes their
        mean, and the others lie on a plane fitted to the good ones within 8σ. So a ramp keeps its
        exact slope and has no curvature, at a hole's rim too, while true curvature fades into a
        hole. The result is NaN only where all pixels within ⌈4σ⌉ along each axis are missing.

    Returns
    -------
    ndarray
        The derivative, per pixel or per unit of `spacing`. Away from the border it is exact on
        polynomials of degree up to ``dx + dy + dz``.

    See Also
    --------
    gradient, hessian, jet : Several derivatives at once.

    Examples
    --------
    >>> x = np.arange(40.0)
    >>> gaussian_derivative(x**3 / 6, 2.0, dx=3)[18:22].round(9)
    array([1., 1., 1., 1.])
    """
    dx, dy = as_integer(dx, "dx", 0, MAX_ORDER), as_integer(dy, "dy", 0, MAX_ORDER)
    dz = as_integer(dz, "dz", 0, MAX_ORDER)
    with filtered_image(image, axes=axes, nan=nan) as (array, along):
        if len(along) == 1 and dy:
            raise ValueError(f"dy is {dy}, but a signal has only an x axis; use dx")
        if len(along) < 3 and dz:
            raise ValueError(f"dz is {dz}, but only a volume has a z axis; pass axes=(0, 1, 2)")
        scale = as_scale(sigma, spacing, along)
        kernels = gaussian_kernels(scale, _by_axis((dx, dy, dz), len(along)), method)
        if dx == dy == dz == 0:
            return average(array, kernels, along, mode, nan)
        return across_holes(array, [kernels], scale, mode, nan)[0]


@overload
def gradient(
    image: ArrayLike,
    sigma: PerAxis = ...,
    *,
    mode: str = ...,
    axes: PlaneAxes = ...,
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> Gradient: ...
@overload
def gradient(
    image: ArrayLike,
    sigma: PerAxis = ...,
    *,
    mode: str = ...,
    axes: tuple[int, int, int],
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> Gradient3D: ...
@overload
def gradient(
    image: ArrayLike,
    sigma: PerAxis = ...,
    *,
    mode: str = ...,
    axes: Axes,
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> Gradient | Gradient3D: ...
def gradient(
    image: ArrayLike,
    sigma: PerAxis = 1.0,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Gradient | Gradient3D:
    """Return the first derivatives at the scale `sigma`. Lesson 04.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or with `axes` a volume.
    sigma : float or sequence of float
        The scale, in pixels or in the units of `spacing`; a sequence has one for each of `axes`.
    mode : str
        The border rule, as for `convolve`.
    axes : int or sequence of int, optional
        The axes to filter, as (y, x) or (z, y, x). Others are never mixed.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.
    nan : {"raise", "omit"}
        Whether NaN is refused or marks missing pixels, as for `gaussian_derivative`.

    Returns
    -------
    Gradient or Gradient3D
        The latter for three `axes`. A signal counts as one row, and its `dy` is zero.

    See Also
    --------
    finite_gradient : From a small fixed kernel, with no scale to choose.

    Examples
    --------
    >>> y, x = np.indices((21, 21))
    >>> float(gradient(3 * x + 4 * y).magnitude[10, 10].round(9))
    5.0
    """
    array, along = as_space(image, axes, nan)
    orders = [(1, 0, 0), (0, 1, 0), (0, 0, 1)][: max(2, len(along))]
    slopes = partials(array, sigma, orders, mode, axes=along, spacing=spacing, nan=nan)
    return Gradient3D(*slopes) if len(along) == 3 else Gradient(*slopes)


def laplacian_of_gaussian(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Array:
    """Return fxx + fyy, and + fzz in a volume, at the scale `sigma`. Lesson 06.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or with `axes` a volume.
    sigma : float or sequence of float
        The scale, in pixels or in the units of `spacing`; a sequence has one for each of `axes`.
    mode : str
        The border rule, as for `convolve`.
    axes : int or sequence of int, optional
        The axes to filter, as (y, x) or (z, y, x). Others are never mixed.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.
    nan : {"raise", "omit"}
        Whether NaN is refused or marks missing pixels, as for `gaussian_derivative`.

    Returns
    -------
    ndarray
        The Laplacian: negative on a bright spot. It is not multiplied by σ².

    See Also
    --------
    laplacian : From the nearest neighbours alone.
    difference_of_gaussians : Nearly the same shape, from two blurs.

    References
    ----------
    Marr and Hildreth, "Theory of Edge Detection", 1980.

    Examples
    --------
    >>> y, x = np.indices((21, 21))
    >>> float(laplacian_of_gaussian(x**2 + y**2, 1.5)[10, 10].round(9))
    4.0
    """
    array, along = as_space(image, axes, nan)
    orders = [(2, 0, 0), (0, 2, 0), (0, 0, 2)][: len(along)]
    fxx, *others = partials(array, sigma, orders, mode, axes=along, spacing=spacing, nan=nan)
    for second in others:
        fxx += second
    return saturate(fxx)


def as_space(image: ArrayLike, axes: Axes, nan: str) -> tuple[Array, tuple[int, ...]]:
    """Return `as_image`, for a function that knows no direction beyond x, y and z."""
    array, along = as_image(image, axes=axes, nan=nan)
    if len(along) > 3:
        raise ValueError(f"axes is {axes!r}; name at most three, as (z, y, x)")
    return array, along


def partials(
    array: Array,
    sigma: PerAxis,
    orders: Sequence[Sequence[int]],
    mode: str,
    *,
    axes: Sequence[int] | None = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
    formula: Formula | None = None,
) -> list[Array]:
    """Return several derivatives of a checked array on one grid, each given as (dx, dy[, dz]).

    `axes` are as `as_image` returns them. A derivative along an axis that is not there, such as a
    signal's y, is zero. A `formula` of the derivatives is returned in their place.
    """
    scale = as_scale(sigma, spacing, axes or (0, 1)[: array.ndim])
    count = len(scale.axes)
    bank = [gaussian_kernels(scale, _by_axis(order, count)) for order in orders]
    for order, kernels in zip(orders, bank, strict=True):
        if any(order[count:]):
            kernels[0] = np.zeros_like(kernels[0])
    return across_holes(array, bank, scale, mode, nan, formula)


def _by_axis(order: Sequence[int], count: int) -> list[int]:
    """Turn (dx, dy, dz) into an order for each of `count` axes, of which x is the last."""
    return [*order, *[0] * count][:count][::-1]
