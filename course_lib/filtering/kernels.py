"""Smoothing kernels other than the Gaussian (lesson 02). Each sums to 1."""

import math

import numpy as np

from .arguments import Array, as_integer, as_positive

MAX_TAPS = 100_001


def box_kernel(width: int) -> Array:
    """Return the 1-D kernel that averages `width` neighbours equally. Lesson 02.

    Parameters
    ----------
    width : int
        The number of taps.

    Returns
    -------
    ndarray
        Equal weights that sum to 1.

    Examples
    --------
    >>> box_kernel(4)
    array([0.25, 0.25, 0.25, 0.25])
    """
    width = as_integer(width, "width", 1, MAX_TAPS)
    return np.full(width, 1 / width)


def binomial_kernel(n: int) -> Array:
    """Return [1, 1]/2 convolved n times: n + 1 taps, with variance n/4. Lesson 02.

    Parameters
    ----------
    n : int
        The number of averages, up to 4096.

    Returns
    -------
    ndarray
        Row n of Pascal's triangle, divided by its sum.

    Examples
    --------
    >>> binomial_kernel(4) * 16
    array([1., 4., 6., 4., 1.])
    """
    n = as_integer(n, "n", 0, 4096)
    return np.array([math.comb(n, k) / 2**n for k in range(n + 1)])


def pillbox_kernel(radius: float) -> Array:
    """Return the 2-D kernel that averages the pixels whose centres lie in a disc. Lessons 01, 02.

    Parameters
    ----------
    radius : float
        In pixels, up to 2048.

    Returns
    -------
    ndarray
        A square of side ``2 * int(radius) + 1`` that sums to 1.

    Examples
    --------
    >>> pillbox_kernel(1) * 5
    array([[0., 1., 0.],
           [1., 1., 1.],
           [0., 1., 0.]])
    """
    radius = as_positive(radius, "radius", 2048)
    x = np.arange(-int(radius), int(radius) + 1)
    inside = x[:, None] ** 2 + x**2 <= radius**2
    return inside / inside.sum()
