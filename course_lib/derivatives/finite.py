"""Derivatives from differences of neighbouring pixels (lesson 03)."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering import binomial_kernel
from ..filtering.arguments import Array, as_choice, as_image, as_integer
from ..filtering.banks import convolve_bank
from ..filtering.convolution import convolve_axes
from .field import Gradient

_CENTRAL = np.array([1, 0, -1]) / 2

OPERATORS = {  # The difference along the derivative, and the average across it.
    "central": (_CENTRAL, np.array([0.0, 1.0, 0.0])),
    "roberts": (np.array([1.0, -1.0]), np.array([1, 1]) / 2),
    "prewitt": (_CENTRAL, np.array([1, 1, 1]) / 3),
    "sobel": (_CENTRAL, np.array([1, 2, 1]) / 4),
    "scharr": (_CENTRAL, np.array([3, 10, 3]) / 16),
}


def finite_gradient(
    image: ArrayLike, operator: str = "sobel", *, mode: str = "reflect"
) -> Gradient:
    """Estimate the gradient with a small fixed kernel. Lesson 03.

    Parameters
    ----------
    image : array_like
        A grey or colour image. A signal counts as one row, and its `dy` is zero.
    operator : {"sobel", "central", "roberts", "prewitt", "scharr"}
        All are scaled to give +1 on a unit ramp. The two diagonal differences of "roberts" are
        turned back onto x and y; they belong to the point half a pixel up and to the left.
    mode : str
        The border rule, as for `convolve`.

    Returns
    -------
    Gradient
        The slopes `dx` and `dy`, in grey levels per pixel.

    See Also
    --------
    gradient : At a chosen scale, and for volumes.
    finite_kernel : The kernels.

    References
    ----------
    The kernels are due to Roberts (1963), Sobel and Feldman (1968), Prewitt (1970) and Scharr
    (2000). See Torralba, Isola and Freeman, "Foundations of Computer Vision", chapter 18.

    Examples
    --------
    >>> y, x = np.indices((3, 3))
    >>> finite_gradient(2 * x - y, mode="valid")
    Gradient(dx=array([[2.]]), dy=array([[-1.]]))
    """
    array, axes = as_image(image)
    difference, average = OPERATORS[as_choice(operator, "operator", OPERATORS)]
    if array.ndim == 1:
        dx = convolve_axes(array, [difference], axes, mode)
        return Gradient(dx, np.zeros_like(dx))
    return Gradient(
        *convolve_bank(array, [(average, difference), (difference, average)], axes, mode)
    )


def finite_kernel(operator: str = "sobel") -> Array:
    """Return the convolution kernel of `finite_gradient` for dx; its transpose gives dy. Lesson 03.

    Parameters
    ----------
    operator : {"sobel", "central", "roberts", "prewitt", "scharr"}
        As for `finite_gradient`.

    Returns
    -------
    ndarray
        The 3×3 weights, or 2×2 for "roberts".

    References
    ----------
    Torralba, Isola and Freeman, "Foundations of Computer Vision", chapter 18.

    Examples
    --------
    >>> finite_kernel("sobel") * 8
    array([[ 1.,  0., -1.],
           [ 2.,  0., -2.],
           [ 1.,  0., -1.]])
    """
    difference, average = OPERATORS[as_choice(operator, "operator", OPERATORS)]
    return np.outer(average, difference) + 0.0


def binomial_derivative_kernel(n: int) -> Array:
    """Return [1, -1] after n averages [1, 1]/2: n + 2 taps that give +1 on a ramp. Lesson 03.

    Parameters
    ----------
    n : int
        The number of averages, up to 4096.

    Returns
    -------
    ndarray
        A 1-D kernel that sums to 0.

    Examples
    --------
    >>> binomial_derivative_kernel(3) * 8
    array([ 1.,  2.,  0., -2., -1.])
    """
    return np.convolve(binomial_kernel(as_integer(n, "n", 0, 4096)), [1.0, -1.0])
