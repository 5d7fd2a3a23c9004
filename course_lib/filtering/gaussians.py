"""The Gaussian, its derivatives and Gaussian smoothing (lessons 02, 04 and 05)."""

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .arguments import (
    MAX_ORDER,
    MAX_SIGMA,
    Array,
    Axes,
    as_array,
    as_choice,
    as_integer,
    as_number,
    as_sigma,
    filtered_image,
)
from .holes import average
from .scales import PerAxis, Scale, as_scale

NARROWEST = 1e-3  # Every kernel has reached its limit long before this; it keeps 1/σ finite.


def hermite(n: int, x: ArrayLike) -> Array:
    """Evaluate the physicists' Hermite polynomial of degree n. Lesson 05.

    H0 = 1, H1 = 2x, and Hn = 2x Hn-1 - 2(n - 1) Hn-2.

    Parameters
    ----------
    n : int
        The degree, up to 150.
    x : array_like
        Where to evaluate it.

    Returns
    -------
    ndarray
        Hn(x), in the shape of `x`.

    Examples
    --------
    >>> hermite(2, [0, 1, 2])
    array([-2.,  2., 14.])
    """
    n, points = as_integer(n, "n", 0, 150), as_array(x, "x")
    previous, current = np.zeros_like(points), np.ones_like(points)
    for k in range(n):
        previous, current = current, 2 * points * current - 2 * k * previous
    return current


def gaussian(x: ArrayLike, sigma: float, order: int = 0) -> Array:
    """Evaluate the continuous Gaussian of unit area, or a derivative of it. Lessons 02 and 05.

    Parameters
    ----------
    x : array_like
        Where to evaluate it.
    sigma : float
        The standard deviation, in the units of `x`.
    order : int
        How many times to differentiate, up to 16.

    Returns
    -------
    ndarray
        The values, in the shape of `x`.

    See Also
    --------
    gaussian_kernel : Weights to convolve with.
    smooth : Blur an image.

    Examples
    --------
    >>> gaussian([-1, 0, 1], 1.0, order=1).round(3) + 0
    array([ 0.242,  0.   , -0.242])
    """
    order = as_integer(order, "order", 0, MAX_ORDER)
    width = as_number(as_sigma(sigma), "sigma", 1e-9, MAX_SIGMA) * math.sqrt(2)
    u = np.clip(as_array(x, "x"), -40 * width, 40 * width) / width  # Beyond, all is 0 anyway.
    return (-1 / width) ** order * hermite(order, u) * np.exp(-u * u) / (width * math.sqrt(math.pi))


def gaussian_kernel(
    sigma: float, order: int = 0, *, method: str = "exact", radius: int | None = None
) -> Array:
    """Return a 1-D kernel for the Gaussian or one of its derivatives. Lessons 02, 04 and 05.

    Parameters
    ----------
    sigma : float
        Standard deviation in pixels, up to 10,000.
    order : int
        Order of the derivative, up to 16.
    method : {"exact", "sampled", "integrated", "discrete"}
        "exact" is the polynomial times a Gaussian that differentiates polynomials of degree
        `order` without error; for order 0, the samples divided by their sum. "sampled" holds the
        values of the formula, with no normalisation, and "integrated" its mean over each pixel.
        "discrete" is exp(-t) In(t) at t = sigma², followed by central differences (lesson 13).
    radius : int, optional
        The kernel has ``2 * radius + 1`` taps. The default is ``ceil((4 + order / 2) * sigma)``,
        and at least ``ceil(order / 2)``. "discrete" has longer tails, and by default keeps them
        down to rounding error.

    Returns
    -------
    ndarray
        The taps, with the origin in the middle.

    See Also
    --------
    gaussian : The continuous function.

    Examples
    --------
    >>> gaussian_kernel(0.5).round(3)
    array([0.   , 0.106, 0.787, 0.106, 0.   ])
    >>> gaussian_kernel(1.0, 2, radius=1)
    array([ 1., -2.,  1.])
    """
    sigma, order = max(as_sigma(sigma), NARROWEST), as_integer(order, "order", 0, MAX_ORDER)
    method, least = as_choice(method, "method", _METHODS), (order + 1) // 2
    if radius is None and method == "discrete":
        radius = math.ceil(8 * sigma) + 6 + least
    elif radius is None:
        radius = max(math.ceil((4 + order / 2) * sigma), least)
    return _kernel(method, sigma, order, as_integer(radius, "radius", least, 10**6)).copy()


def smooth(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Array:
    """Blur with a Gaussian of standard deviation `sigma`. Lesson 02.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or with `axes` a volume.
    sigma : float or sequence of float
        In pixels, or in the units of `spacing`. A sequence has one for each of `axes`, and a 0 in
        it leaves that axis alone.
    mode : str
        The border rule, as for `convolve`.
    axes : int or sequence of int, optional
        The axes to blur. Others, such as time and channels, are never mixed.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.
    nan : {"raise", "omit"}
        With "omit", NaN and masked pixels are missing, and each result is the weighted mean of the
        others: normalised convolution. It is NaN only where all are missing within the kernel's
        radius, ⌈4σ⌉ pixels along each axis.

    Returns
    -------
    ndarray
        The blurred image.

    See Also
    --------
    diffuse : The same blur as a solution of the heat equation, with t = σ².

    References
    ----------
    Knutsson and Westin, "Normalized and Differential Convolution", 1993.

    Examples
    --------
    >>> smooth([0, 0, 0, 1, 1, 1], 0.5).round(2)
    array([0.  , 0.  , 0.11, 0.89, 1.  , 1.  ])
    >>> smooth([2, 2, np.nan, 4, 4], 0.5, nan="omit").round(2)
    array([2., 2., 3., 4., 4.])
    """
    with filtered_image(image, axes=axes, nan=nan) as (array, along):
        kernels = gaussian_kernels(as_scale(sigma, spacing, along), [0] * len(along))
        return average(array, kernels, along, mode, nan)


def gaussian_kernels(scale: Scale, orders: Sequence[int], method: str = "exact") -> list[Array]:
    """Return a kernel for each axis, for derivatives in the units of the spacing.

    Where σ is 0 it is the limit of the exact kernel: a central difference, or no filter at all.
    """
    as_choice(method, "method", _METHODS)
    return [
        (gaussian_kernel(sigma, n, method=method) if sigma else _central_difference(n)) / step**n
        for sigma, step, n in zip(scale.pixels, scale.spacing, orders, strict=True)
    ]


def _central_difference(order: int) -> Array:
    kernel = np.array([0.5, 0.0, -0.5] if order % 2 else [1.0])
    for _ in range(order // 2):
        kernel = np.convolve(kernel, [1.0, -2.0, 1.0])
    return kernel


def _exact(x: Array, sigma: float, order: int) -> Array:
    """Find the kernel p(x) g(x) whose moments below `order` vanish, and scale the last moment.

    Vanishing moments say that p is orthogonal to all lower degrees under the weight g on the
    pixel grid, so p is the last column of a QR factorisation of the weighted Hermite basis.
    """
    radius, least = len(x) // 2, (order + 1) // 2
    reach = min(radius, math.ceil((9 + order / 2) * sigma))  # Beyond it the weight is below 1e-17.
    if reach <= least or sigma < 0.15:  # The moments alone fix so short a kernel.
        return np.pad(_central_difference(order), radius - least)
    near = np.argsort(np.abs(x), kind="stable")[: 2 * reach + 1]  # QR wants its heavy rows first.
    u = x[near] / (sigma * math.sqrt(2))
    root_weight = np.exp(-u * u / 2)
    basis = np.stack([root_weight * hermite(n, u) for n in range(order + 1)], axis=1)
    kernel = np.zeros_like(x)
    kernel[near] = root_weight * np.linalg.qr(basis)[0][:, -1]
    kernel = kernel + (-1) ** order * kernel[::-1]
    return kernel * math.factorial(order) / (kernel @ (-x) ** order) + 0.0


def _integrated(x: Array, sigma: float, order: int) -> Array:
    if order > 0:
        return gaussian(x + 0.5, sigma, order - 1) - gaussian(x - 0.5, sigma, order - 1)
    return scipy.special.ndtr((0.5 - abs(x)) / sigma) - scipy.special.ndtr((-0.5 - abs(x)) / sigma)


def _discrete(x: Array, sigma: float, order: int) -> Array:
    return np.convolve(scipy.special.ive(abs(x), sigma**2), _central_difference(order), "same")


_METHODS = {"exact": _exact, "sampled": gaussian, "integrated": _integrated, "discrete": _discrete}


@lru_cache(maxsize=128)
def _kernel(method: str, sigma: float, order: int, radius: int) -> Array:
    x = np.arange(-radius, radius + 1, dtype=np.float64)
    return _METHODS[method](x, sigma, order)  # type: ignore[operator]
