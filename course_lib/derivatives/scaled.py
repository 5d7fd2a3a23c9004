"""Derivatives at a chosen scale, by convolution with derivatives of the Gaussian."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import MAX_ORDER, Array, Axes, as_image, as_integer
from ..filtering.convolution import convolve_bank
from ..filtering.gaussians import gaussian_kernels
from ..filtering.scales import PerAxis, as_scale
from .field import Gradient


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
) -> Array:
    """Differentiate the image as it looks after a Gaussian blur. Lessons 04 and 05.

    Parameters
    ----------
    image : array_like
        A signal, which uses `dx` alone, or a grey or colour image.
    sigma : float
        The scale, in pixels.
    dx, dy : int
        How many times to differentiate to the right and downwards, up to 16 each.
    mode : str
        The border rule, as for `convolve`. Higher orders have longer kernels, so with "valid"
        they keep fewer pixels.
    method : str
        How the kernels are made, as for `gaussian_kernel`.
    axes : int or sequence of int, optional
        The axes to filter. The last one listed is x, the one before it y; others are smoothed.

    Examples
    --------
    >>> x = np.arange(40.0)
    >>> gaussian_derivative(x**3 / 6, 2.0, dx=3)[18:22].round(9)
    array([1., 1., 1., 1.])
    """
    array, along = as_image(image, axes=axes)
    dx, dy = as_integer(dx, "dx", 0, MAX_ORDER), as_integer(dy, "dy", 0, MAX_ORDER)
    if len(along) == 1 and dy:
        raise ValueError(f"dy is {dy}, but a signal has only an x axis; use dx")
    dz = as_integer(dz, "dz", 0, MAX_ORDER)
    if len(along) < 3 and dz:
        raise ValueError(f"dz is {dz}, but only a volume has a z axis; pass axes=(0, 1, 2)")
    orders = [(dx, dy, dz)]
    return partials(array, sigma, orders, mode, axes=along, spacing=spacing, method=method)[0]


def partials(
    array: Array,
    sigma: PerAxis,
    orders: Sequence[Sequence[int]],
    mode: str,
    *,
    axes: Sequence[int] | None = None,
    spacing: PerAxis | None = None,
    method: str = "exact",
) -> list[Array]:
    """Return several derivatives of a checked array on one grid, each given as (dx, dy[, dz]).

    `axes` are as `as_image` returns them, with x last. A derivative along an axis that is not
    there, such as a signal's y, is zero.
    """
    scale = as_scale(sigma, spacing, axes or (0, 1)[: array.ndim])
    count = len(scale.axes)
    by_axis = [[*order, *[0] * count][:count][::-1] for order in orders]
    bank = [gaussian_kernels(scale, order, method) for order in by_axis]
    results = convolve_bank(array, bank, scale.axes, mode)
    return [
        np.zeros_like(result) if any(order[count:]) else result
        for order, result in zip(orders, results, strict=True)
    ]


def gradient(image: ArrayLike, sigma: float = 1.0, *, mode: str = "reflect") -> Gradient:
    """Return both first derivatives at the scale `sigma`. Lesson 04.

    A signal counts as one row, and its `dy` is zero. `mode` is that of `convolve`.

    Examples
    --------
    >>> y, x = np.indices((21, 21))
    >>> float(gradient(3 * x + 4 * y).magnitude[10, 10].round(9))
    5.0
    """
    return Gradient(*partials(as_image(image)[0], sigma, [(1, 0), (0, 1)], mode))


def laplacian_of_gaussian(image: ArrayLike, sigma: float, *, mode: str = "reflect") -> Array:
    """Return fxx + fyy at the scale `sigma`: negative on a bright spot. Lesson 06.

    Examples
    --------
    >>> y, x = np.indices((21, 21))
    >>> float(laplacian_of_gaussian(x**2 + y**2, 1.5)[10, 10].round(9))
    4.0
    """
    fxx, fyy = partials(as_image(image)[0], sigma, [(2, 0), (0, 2)], mode)
    fxx += fyy
    return fxx
