"""The Laplacian from a 3×3 stencil, and from two blurs (lesson 06)."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering import convolve
from ..filtering.arguments import MAX_SIGMA, Array, Axes, as_image, as_number
from ..filtering.gaussians import gaussian_kernels
from ..filtering.holes import across_holes
from ..filtering.scales import PerAxis, as_scale

_SECOND = np.array([1.0, -2.0, 1.0])


def laplacian_kernel(corner: float = 0.0) -> Array:
    """Return the 3×3 Laplacian stencil that has the weight `corner` in its corners. Lesson 06.

    0 is the five-point stencil and 1/4 the usual nine-point one; 1/6 depends least on the direction
    of a long wave. All from 0 to 1/2 are exact on cubic polynomials.

    Parameters
    ----------
    corner : float
        From 0 to 1/2.

    Returns
    -------
    ndarray
        The 3×3 weights, which sum to 0.

    Examples
    --------
    >>> laplacian_kernel(1 / 4)
    array([[ 0.25,  0.5 ,  0.25],
           [ 0.5 , -3.  ,  0.5 ],
           [ 0.25,  0.5 ,  0.25]])
    """
    along_x = np.outer([0, 1, 0], _SECOND)
    return along_x + along_x.T + as_number(corner, "corner", 0, 0.5) * np.outer(_SECOND, _SECOND)


def laplacian(image: ArrayLike, *, corner: float = 0.0, mode: str = "reflect") -> Array:
    """Return fxx + fyy from the nearest neighbours: negative on a bright spot. Lesson 06.

    Parameters
    ----------
    image : array_like
        A grey or colour image, or a signal, which is filtered with [1, -2, 1].
    corner : float
        Chooses the stencil, as for `laplacian_kernel`.
    mode : str
        The border rule, as for `convolve`.

    Returns
    -------
    ndarray
        The Laplacian, in grey levels per pixel².

    See Also
    --------
    laplacian_of_gaussian : At a chosen scale, and for volumes.

    Examples
    --------
    >>> laplacian([0, 1, 4, 9, 16], mode="valid")
    array([2., 2., 2.])
    """
    array, _ = as_image(image)
    stencil = laplacian_kernel(corner)
    return convolve(array, _SECOND if array.ndim == 1 else stencil, mode=mode)


def difference_of_gaussians(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    ratio: float = 1.6,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Array:
    """Return the blur at ``ratio * sigma`` minus the blur at `sigma`. Lesson 06.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or with `axes` a volume.
    sigma : float or sequence of float
        The scale, in pixels or in the units of `spacing`; a sequence has one for each of `axes`.
    ratio : float
        Of the wider σ to the narrower: above 1.
    mode : str
        The border rule, as for `convolve`.
    axes : int or sequence of int, optional
        The axes to filter, as (y, x) or (z, y, x). Others are never mixed.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.
    nan : {"raise", "omit"}
        Whether NaN is refused or marks missing pixels, as for `gaussian_derivative` at the wide σ.

    Returns
    -------
    ndarray
        It has the sign of the Laplacian. Divided by ``(ratio**2 - 1) * sigma**2 / 2``, it is close
        to `laplacian_of_gaussian` at a scale between the two.

    See Also
    --------
    laplacian_of_gaussian : The filter that this approximates.

    References
    ----------
    Marr and Hildreth, "Theory of Edge Detection", 1980.

    Examples
    --------
    The Laplacian of this bowl is 4:

    >>> y, x = np.indices((21, 21))
    >>> float((difference_of_gaussians(x**2 + y**2, 1.0, ratio=2)[10, 10] / 1.5).round(2))
    4.0
    """
    array, along = as_image(image, axes=axes, nan=nan)
    narrow, ratio = as_scale(sigma, spacing, along), as_number(ratio, "ratio")
    if ratio <= 1 or ratio * max(narrow.pixels) > MAX_SIGMA:
        raise ValueError(
            f"ratio is {ratio:g}; pass a number above 1 that keeps ratio * sigma "
            f"at most {MAX_SIGMA:g}"
        )
    wide = narrow._replace(sigmas=tuple(ratio * value for value in narrow.sigmas))
    blurs = [gaussian_kernels(scale, [0] * len(along)) for scale in (wide, narrow)]
    return across_holes(array, blurs, wide, mode, nan, lambda wider, finer: [wider - finer])[0]
