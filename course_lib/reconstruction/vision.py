"""A linear model of early vision: a centre-surround filter that also passes a little mean."""

import numpy as np
from numpy.typing import ArrayLike

from ..derivatives.scaled import partials
from ..filtering import gaussian_kernel
from ..filtering.arguments import Array, as_array, as_image, as_number, as_sigma, check_size


def early_vision(
    image: ArrayLike, sigma: float = 5.0, *, dc_gain: float = 0.02, mode: str = "reflect"
) -> Array:
    """Filter with h = -∇²g + λg, where g is a Gaussian and λ is `dc_gain`. Lesson 09.

    A uniform area comes out multiplied by λ, so divide by it to compare with the image. The
    filter is band-pass only for λ < 2 / sigma²; above that it is a blur. It exaggerates the
    corner of a ramp, as in Mach's bands, only for λ < 1 / sigma².

    Parameters
    ----------
    image : array_like
        A signal or an image.
    sigma : float
        The width of the Gaussian, in pixels.
    dc_gain : float
        λ, the gain for a uniform area.
    mode : str
        The border rule, as in `convolve`.

    Returns
    -------
    ndarray
        The model's response.

    See Also
    --------
    early_vision_kernel, early_vision_gain : The filter in space, and in frequency.

    References
    ----------
    Torralba, Isola and Freeman, *Foundations of Computer Vision*, chapter 18.

    Examples
    --------
    The response overshoots on both sides of a step from 1 to 2:

    >>> seen = early_vision(np.repeat([1, 2], 50)) / 0.02
    >>> seen[[0, 44, 55, 99]].round(2)
    array([1.  , 0.65, 2.35, 2.  ])
    """
    array, _ = as_image(image)
    dc_gain = as_number(dc_gain, "dc_gain", 0)
    blurred, fxx, fyy = partials(array, sigma, [(0, 0), (2, 0), (0, 2)], mode)
    return dc_gain * blurred - fxx - fyy


def early_vision_kernel(sigma: float = 5.0, *, dc_gain: float = 0.02) -> Array:
    """Return the two-dimensional kernel that `early_vision` applies. Lesson 09.

    Parameters
    ----------
    sigma : float
        The width of the Gaussian, in pixels.
    dc_gain : float
        λ, the gain for a uniform area.

    Returns
    -------
    ndarray
        A square kernel with odd sides, whose sum is `dc_gain`.

    Examples
    --------
    >>> float(early_vision_kernel(2.0, dc_gain=0.1).sum().round(9))
    0.1
    """
    dc_gain = as_number(dc_gain, "dc_gain", 0)
    bell, second = gaussian_kernel(sigma), gaussian_kernel(sigma, 2)
    check_size((len(second), len(second)), f"sigma={sigma}")
    bell = np.pad(bell, (len(second) - len(bell)) // 2)
    return np.outer(bell, dc_gain * bell - second) - np.outer(second, bell)


def early_vision_gain(omega: ArrayLike, sigma: float = 5.0, *, dc_gain: float = 0.02) -> Array:
    """Return the model's contrast sensitivity, (ω² + λ) exp(-σ²ω²/2). Lesson 09.

    The gain peaks at ω² = 2/σ² - λ if that is positive, and otherwise at zero.

    Parameters
    ----------
    omega : array_like
        Frequencies, in radians per pixel.
    sigma : float
        The width of the Gaussian, in pixels.
    dc_gain : float
        λ, the gain for a uniform area.

    Returns
    -------
    ndarray
        The gain at each frequency.

    Examples
    --------
    >>> early_vision_gain([0, 0.25, 1]).round(4)
    array([0.02  , 0.0378, 0.    ])
    """
    squared, sigma = as_array(omega, "omega") ** 2, as_sigma(sigma)
    return (squared + as_number(dc_gain, "dc_gain", 0)) * np.exp(-(sigma**2) * squared / 2)
