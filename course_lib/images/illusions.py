"""Patterns in which what we see differs from what is there."""

import numpy as np

from ..filtering.arguments import Array, as_integer, as_number, as_positive
from .patterns import Size, coordinates


def vasarely_squares(size: Size = 320, *, steps: int = 16) -> Array:
    """Draw nested uniform squares, lighter inwards, whose diagonals seem to glow. Lesson 09.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    steps : int
        The number of squares.

    Returns
    -------
    ndarray
        A grey image, from 0.1 at the border to 0.9 in the middle.

    Examples
    --------
    >>> vasarely_squares(5, steps=3)[1:3]
    array([[0.1, 0.5, 0.5, 0.5, 0.1],
           [0.1, 0.5, 0.9, 0.5, 0.1]])
    """
    steps = as_integer(steps, "steps", 2, 10_000)
    x, y = coordinates(size)
    outwards = 2 * np.maximum(np.abs(x) / x.shape[1], np.abs(y) / y.shape[0])
    return np.linspace(0.9, 0.1, steps)[(outwards * steps).astype(np.intp)]


def mach_bands(size: Size = (128, 384), *, steps: int | None = None) -> Array:
    """Draw a ramp between two plateaus; a dark and a light band appear at its ends. Lesson 09.

    The ramp fills the middle third. Given `steps`, draw Chevreul's staircase of that many uniform
    stripes instead, each of which looks lighter on its left.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    steps : int, optional
        The number of stripes in the staircase.

    Returns
    -------
    ndarray
        A grey image, from 0.2 on the left to 0.8 on the right.

    Examples
    --------
    >>> mach_bands((1, 6))
    array([[0.2 , 0.2 , 0.35, 0.65, 0.8 , 0.8 ]])
    >>> mach_bands((1, 6), steps=3)
    array([[0.2, 0.2, 0.5, 0.5, 0.8, 0.8]])
    """
    x, _ = coordinates(size)
    across = x / x.shape[1] + 0.5
    if steps is None:
        return np.interp(across, (1 / 3, 2 / 3), (0.2, 0.8))
    steps = as_integer(steps, "steps", 2, 10_000)
    return np.linspace(0.2, 0.8, steps)[(across * steps).astype(np.intp)]


def simultaneous_contrast(size: Size = (128, 256), *, side: float = 16) -> Array:
    """Draw two squares of grey 0.5, on a dark left half and on a light right half. Lesson 09.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    side : float
        That of the squares, in pixels.

    Returns
    -------
    ndarray
        A grey image whose halves are 0.2 and 0.8.

    Examples
    --------
    >>> simultaneous_contrast((1, 6), side=1)
    array([[0.2, 0.5, 0.2, 0.8, 0.5, 0.8]])
    """
    x, y = coordinates(size)
    distance = np.maximum(np.abs(np.abs(x) - x.shape[1] / 4), np.abs(y))
    return np.where(distance <= as_positive(side, "side") / 2, 0.5, np.where(x < 0, 0.2, 0.8))


def campbell_robson(
    size: Size = (320, 768),
    *,
    longest: float = 256.0,
    shortest: float = 3.0,
    faintest: float = 0.003,
) -> Array:
    """Draw the Campbell-Robson chart, whose middle stripes are the easiest to see. Lesson 09.

    The stripes swing about grey 0.5. Their wavelength in pixels is
    ``np.geomspace(longest, shortest, cols)`` from left to right, and their contrast is
    ``np.geomspace(faintest, 1, rows)`` from top to bottom, the same all along a row.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    longest, shortest : float
        The wavelengths at the left and at the right, of at least 2 pixels.
    faintest : float
        The contrast at the top.

    Returns
    -------
    ndarray
        A grey image from 0 to 1.

    References
    ----------
    Campbell and Robson, *Application of Fourier Analysis to the Visibility of Gratings* (1968).

    Examples
    --------
    >>> np.ptp(campbell_robson((3, 768), faintest=0.01), axis=1).round(2)
    array([0.01, 0.1 , 1.  ])
    """
    longest, shortest = as_number(longest, "longest", 2), as_number(shortest, "shortest", 2)
    faintest = as_positive(faintest, "faintest", 1)
    rows, cols = coordinates(size)[0].shape
    frequency = 1 / np.geomspace(longest, shortest, cols)
    cycles = np.cumsum(frequency) - frequency / 2
    return 0.5 + 0.5 * np.outer(np.geomspace(faintest, 1, rows), np.sin(2 * np.pi * cycles))
