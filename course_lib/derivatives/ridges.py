"""Lines in an image and fibres in a volume, from the Hessian's eigenvalues (lesson 05)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, Axes
from ..filtering.scales import PerAxis, as_scale
from .curvature import SECOND_ORDERS, Hessian
from .scaled import as_space, partials
from .symmetric import roots


def ridge_strength(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    dark: bool = False,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Array:
    """Measure how much each pixel looks like part of a line, in grey levels. Lesson 05.

    The result is sigma² times the bend across the line less the size of the bend along it, or zero
    if that is negative. It vanishes at the centre of a round spot and of an even saddle. The factor
    sigma² makes scales comparable: a bar of width w and contrast c responds most at sigma = w/2,
    with 0.48 c. The flank of a step edge responds too, with half of that.

    In a volume the weaker of the two bends across counts, so a fibre responds, and a sheet or the
    centre of a bead does not. A Gaussian fibre of width sigma gives c/4, and the flank of such a
    bead up to 0.11 c.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or with `axes` a volume.
    sigma : float or sequence of float
        About half the width of the lines, in pixels or in the units of `spacing`. With one for each
        of `axes`, each axis is measured in its own σ, and an axis with a 0 is left out.
    dark : bool
        Whether to look for dark lines instead of bright ones.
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
        The strength, which is never negative.

    References
    ----------
    Sato and others, "Three-Dimensional Multi-Scale Line Filter for Segmentation and Visualization
    of Curvilinear Structures in Medical Images", 1998, uses the same eigenvalues.

    Examples
    --------
    >>> bar = np.zeros((41, 41))
    >>> bar[:, 16:25] = 1
    >>> float(ridge_strength(bar, 4.5)[20, 20].round(2))
    0.49
    """
    if not isinstance(dark, bool | np.bool_):
        raise ValueError(f"dark is {dark!r}; pass True for dark lines or False for bright ones")
    array, listed = as_space(image, axes, nan)
    pixels = zip(listed, as_scale(sigma, spacing, listed).pixels, strict=True)
    sigmas = {axis: value for axis, value in pixels if value > 0}
    if not sigmas:
        raise ValueError(f"sigma is {sigma}; pass a number above 0 for at least one axis")
    widths, volume = list(sigmas.values()), len(sigmas) == 3
    orders = SECOND_ORDERS if volume else SECOND_ORDERS[:3]
    factors = [(1 if dark else -1) * math.prod(map(pow, widths[::-1], n)) for n in orders]

    def strength(*second: Array) -> list[Array]:
        bends = [factor * entry for factor, entry in zip(factors, second, strict=True)]  # ±σ² H
        along, across, *_ = roots(*bends) if volume else Hessian(*bends).eigenvalues
        return [np.maximum(across - np.abs(along), 0)]

    return partials(array, widths, orders, mode, axes=list(sigmas), nan=nan, formula=strength)[0]
