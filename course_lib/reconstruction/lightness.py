"""Edits to the differences of log intensity, which are ratios between neighbours."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_image, as_number, as_positive
from ..filtering.fill_values import find_code, find_large, warn_of_fill_value
from .editing import flatten_texture
from .fields import differences
from .integration import integrate

MAX_LOG_RATIO = 40.0  # Results stay within this of their anchor, so that exp cannot overflow.


def retinex(
    image: ArrayLike, threshold: float = 0.05, *, floor: float = 1e-3
) -> tuple[Array, Array]:
    """Split an image into (reflectance, illumination), whose product is the image. Lesson 09.

    The method is Land and McCann's, in Horn's form for two dimensions: take logarithms, keep the
    large differences as changes of paint, integrate them and exponentiate. A hard shadow is
    mistaken for paint, and a faint or blurred edge for light.

    Only ratios can be recovered, so the lightest surface is taken for white, with reflectance 1.
    That is done in each channel alone, which gives a colour cast to the illumination.

    Parameters
    ----------
    image : array_like
        A signal, or a grey or colour image, with no negative values.
    threshold : float
        Differences of the natural logarithm up to this size count as light: 0.05 is a change of
        about 5 % from one pixel to the next.
    floor : float
        Values below this fraction of a channel's brightest are raised to it before the
        logarithm. Black pixels get reflectance 0.

    Returns
    -------
    reflectance, illumination : ndarray
        The light is in the image's units. Both settings are ratios, so they suit any units.

    References
    ----------
    Land and McCann, *Lightness and Retinex Theory* (1971).

    Horn, *Determining Lightness from an Image* (1974).

    Examples
    --------
    >>> paint, light = np.array([1, 1, 0.5, 0.5]), np.array([1.0, 1.02, 1.02, 1.04])
    >>> retinex(paint * light)
    (array([1. , 1. , 0.5, 0.5]), array([1.  , 1.02, 1.02, 1.04]))
    """
    array, along = as_image(image)
    log_image = _logarithm(array, along, floor)
    log_paint = flatten_texture(log_image, threshold)
    log_paint -= log_paint.max(axis=along)
    illumination = np.exp(log_image - log_paint.clip(min=-MAX_LOG_RATIO)).astype(array.dtype)
    return array / illumination, illumination


def compress_gradients(
    image: ArrayLike, exponent: float = 0.5, *, knee: float = 0.1, floor: float = 1e-3
) -> Array:
    """Shrink the large ratios between neighbours and keep the small ones. Lesson 08.

    This lowers the dynamic range and leaves fine detail its contrast. It is the idea of Fattal,
    Lischinski and Werman at a single scale, so it acts on sharp steps, not on gradual ones.
    Each channel is treated alone, and keeps its geometric mean.

    Parameters
    ----------
    image : array_like
        A signal, or a grey or colour image, with no negative values.
    exponent : float
        From 0 to 1. A difference d of the natural logarithm that is larger than `knee` shrinks
        to ``knee * (|d| / knee) ** exponent``, with its sign. 1 changes nothing.
    knee : float
        The largest difference that is left alone.
    floor : float
        As for `retinex`. Lower it for a picture that spans more than a thousand to one.

    Returns
    -------
    ndarray
        The image, in its own units. All settings are ratios, so they suit any units.

    References
    ----------
    Fattal, Lischinski and Werman, *Gradient Domain High Dynamic Range Compression* (2002).

    Examples
    --------
    A step of about a hundredfold shrinks to about twofold; the steps of 5 % remain.

    >>> result = compress_gradients([1, 1.05, 100, 105])
    >>> (result[1:] / result[:-1]).round(2)
    array([1.05, 1.96, 1.05])
    """
    array, along = as_image(image)
    exponent, knee = as_number(exponent, "exponent", 0, 1), as_positive(knee, "knee")
    log_image = _logarithm(array, along, floor)
    dx, dy = (
        d * (knee / np.maximum(np.abs(d), knee)) ** (1 - exponent) for d in differences(log_image)
    )
    ratios = integrate(dx, dy).clip(-MAX_LOG_RATIO, MAX_LOG_RATIO)
    result = np.exp(ratios + log_image.mean(axis=along)) * array.any(axis=along)
    return result.astype(array.dtype, copy=False)


def _logarithm(array: Array, along: tuple[int, ...], floor: float) -> Array:
    floor = as_positive(floor, "floor", 1)
    if array.min() < 0:
        raise ValueError(
            f"image holds {array.min():g}, but light cannot be negative; pass image.clip(min=0), "
            "or fill no-data first with erase"
        )
    if found := find_code(array):
        advice = "the floor and the scale of the result follow it, so fill it first with erase"
    else:
        found = find_large(array, max(1 / floor, 1000))
        advice = "the floor follows it above all other values, so erase it, or lower floor"
    warn_of_fill_value("image", array, found, advice)
    peak = array.max(axis=along).astype(np.float64)
    lowest = np.maximum(floor * np.where(peak > 0, peak, 1), np.finfo(array.dtype).tiny)
    return np.log(np.maximum(array, lowest, dtype=np.float64))
