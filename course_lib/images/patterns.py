"""Synthetic images whose right answers are known."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import (
    Array,
    as_array,
    as_integer,
    as_number,
    as_positive,
    check_size,
)

Size = int | tuple[int, int]


def coordinates(size: Size) -> tuple[Array, Array]:
    """Return x and y at every pixel, measured from the centre of the image. Lesson 00.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).

    Returns
    -------
    x, y : ndarray
        Two images, in pixels. x grows to the right and y downwards.

    Examples
    --------
    >>> x, y = coordinates((1, 3))
    >>> x, y
    (array([[-1.,  0.,  1.]]), array([[0., 0., 0.]]))
    """
    sides = size if isinstance(size, tuple | list) and len(size) == 2 else (size, size)
    rows, cols = (as_integer(side, "size", 1) for side in sides)
    check_size((rows, cols), f"size={size}")
    y, x = np.indices((rows, cols), dtype=np.float64)
    return x - (cols - 1) / 2, y - (rows - 1) / 2


def disc(size: Size, radius: float, *, softness: float = 0.25) -> Array:
    """Draw a centred disc of value 1 on 0. Lesson 03.

    The rim is the logistic curve ``1 / (1 + exp((r - radius) / softness))``, so it looks the same
    from every direction. The default is about as sharp as pixels allow; 0 gives a hard mask.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    radius, softness : float
        In pixels.

    Returns
    -------
    ndarray
        A grey image from 0 to 1.

    Examples
    --------
    >>> disc(3, 1, softness=0)
    array([[0., 1., 0.],
           [1., 1., 1.],
           [0., 1., 0.]])
    """
    inside = as_positive(radius, "radius") - np.hypot(*coordinates(size))
    if as_number(softness, "softness", 0) == 0:
        return (inside >= 0).astype(np.float64)
    return (1 + np.tanh(inside / (2 * softness))) / 2


def square(size: Size, side: float) -> Array:
    """Draw a centred square of value 1 on 0; a partly covered pixel is partly lit. Lesson 03.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    side : float
        That of the square, in pixels.

    Returns
    -------
    ndarray
        The share of each pixel that the square covers.

    Examples
    --------
    >>> square((1, 5), 2)
    array([[0. , 0.5, 1. , 0.5, 0. ]])
    """
    half = as_positive(side, "side") / 2
    across, down = (
        np.clip(u + 0.5, -half, half) - np.clip(u - 0.5, -half, half) for u in coordinates(size)
    )
    return across * down


def grating(size: Size, wavelength: float, *, angle: float = 0.0, phase: float = 0.0) -> Array:
    """Draw a cosine wave of amplitude 1 that varies in the direction `angle`. Lesson 02b.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    wavelength : float
        The distance between crests, in pixels.
    angle : float
        In radians, from x towards y.
    phase : float
        In radians. At 0 a crest passes through the centre.

    Returns
    -------
    ndarray
        A grey image from -1 to 1.

    Examples
    --------
    >>> grating((1, 3), 2)
    array([[-1.,  1., -1.]])
    """
    x, y = coordinates(size)
    angle, omega = as_number(angle, "angle"), 2 * math.pi / as_positive(wavelength, "wavelength")
    return np.cos(omega * (x * math.cos(angle) + y * math.sin(angle)) + as_number(phase, "phase"))


def zone_plate(size: Size, omega: float = math.pi) -> Array:
    """Draw rings of amplitude 1 whose frequency grows in proportion to their radius. Lesson 10.

    The pattern is ``cos(omega * r**2 / (2 * R))``, where R is half the longer side. Around the
    point (x, y) it is a wave with the frequencies ``omega * (x, y) / R``, so the image is a map of
    the frequency plane.

    Parameters
    ----------
    size : int or (int, int)
        A side, or (rows, cols).
    omega : float
        The frequency at radius R, in radians per pixel. Above pi the image itself is aliased.

    Returns
    -------
    ndarray
        A grey image from -1 to 1.

    Examples
    --------
    >>> zone_plate((1, 5), 1.25 * np.pi).round(2)
    array([[-1.  ,  0.71,  1.  ,  0.71, -1.  ]])
    """
    x, y = coordinates(size)
    return np.cos(as_positive(omega, "omega", 1e6) * (x * x + y * y) / max(x.shape))


def add_noise(image: ArrayLike, std: float, *, seed: int = 0) -> Array:
    """Add white Gaussian noise, the same for the same seed, and clip nothing. Lesson 02.

    Parameters
    ----------
    image : array_like
        Of any shape.
    std : float
        The noise's standard deviation, in the image's units.
    seed : int
        Chooses the noise.

    Returns
    -------
    ndarray
        The noisy image. Every sample, in every channel, gets noise of its own.

    Examples
    --------
    >>> float(add_noise(np.zeros(100_000), 0.1).std().round(2))
    0.1
    """
    array = as_array(image, "image")
    generator = np.random.default_rng(as_integer(seed, "seed", 0, 2**64))
    return array + generator.normal(0, as_number(std, "std", 0), array.shape).astype(array.dtype)
