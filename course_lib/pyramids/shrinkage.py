"""Removing noise by shrinking a pyramid's coefficients (lesson 16)."""

import math
from collections.abc import Callable, Sequence
from statistics import NormalDist

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..filtering import smooth
from ..filtering.arguments import (
    MAX_CHANNELS,
    Array,
    as_array,
    as_choice,
    as_number,
    as_plane,
    as_sigma,
    check_size,
)
from ..filtering.fill_values import warn_if_spread
from .haar import haar_collapse, haar_pyramid
from .levels import pyramid_shapes
from .steerable import steerable_collapse, steerable_pyramid

Shrinker = Callable[[Array, float], Array]

GAINS = {  # Functions of τ²/⟨c²⟩, once that is cut off at 1.
    "wiener": lambda share: 1 - share,
    "soft": lambda share: 1 - np.sqrt(share),
    "hard": lambda share: share < 1,
}
MARGIN = 16  # Pixels of mirror image, which keep the wrap-round's false edge off the picture.
LEVELS = 6  # The residual of so many holds a fiftieth of the noise.


def shrink(
    values: ArrayLike, threshold: float, *, sigma: float | None = None, rule: str = "wiener"
) -> Array:
    """Multiply each coefficient c by ``max(0, 1 - τ²/⟨c²⟩)``, so that weak ones vanish. Lesson 16.

    Parameters
    ----------
    values : array_like
        One band. Without `sigma`, any array.
    threshold : float
        τ, in the units of the band: a little more than the standard deviation of its noise, or
        about twice that without `sigma`.
    sigma : float, optional
        ⟨c²⟩ is c² blurred by this many samples. By default it is the coefficient's own square.
    rule : {"wiener", "soft", "hard"}
        Where ⟨c²⟩ exceeds τ², "soft" has the gain ``1 - τ/√⟨c²⟩`` instead, and "hard" the gain 1.

    Returns
    -------
    ndarray
        The shrunk band.

    See Also
    --------
    denoise : Does this to every band of a pyramid.
    quantize : Also turns small values into zeros, but rounds the large ones.

    References
    ----------
    D. Donoho and I. Johnstone, "Ideal Spatial Adaptation by Wavelet Shrinkage", 1994.

    Examples
    --------
    >>> shrink([-4, 0.5, 2], 1)
    array([-3.75,  0.  ,  1.5 ])
    >>> shrink([-4, 0.5, 2], 1, rule="soft")
    array([-3.,  0.,  1.])
    """
    band = as_array(values, "values", allow_empty=True)  # Haar's coarsest bands may be empty.
    threshold = as_number(threshold, "threshold", 0, 1e100)
    gain = GAINS[as_choice(rule, "rule", GAINS)]
    energy = np.square(band, dtype=float)
    if sigma is not None and band.size:
        if band.ndim > 3 or (band.ndim == 3 and band.shape[2] > MAX_CHANNELS):
            raise ValueError(f"values has shape {band.shape}; with sigma, pass one band at a time")
        energy = smooth(energy, as_sigma(sigma))
    floor = max(threshold**2, 1e-300)  # τ², kept off 0/0.
    return (band * gain(floor / np.maximum(energy, floor))).astype(band.dtype) + 0.0


def denoise(
    image: ArrayLike,
    std: float,
    *,
    threshold: float = 1.2,
    sigma: float | None = 3.0,
    rule: str = "wiener",
    transform: str = "steerable",
) -> Array:
    """Remove white noise: build a pyramid, shrink all but its residual, and collapse. Lesson 16.

    The image is mirrored at its borders first. Colour channels are treated independently. Noise
    that a camera has smoothed or compressed is not white, and most of it stays.

    Parameters
    ----------
    image : array_like
        A grey or colour image.
    std : float
        The standard deviation of the noise, in the image's units; see `estimate_noise`.
    threshold : float
        τ, as a multiple of the noise in each band. With ``sigma=None``, try 2.
    sigma, rule
        As in `shrink`.
    transform : {"steerable", "haar"}
        The pyramid. Haar's is faster, and leaves blocks.

    Returns
    -------
    ndarray
        The estimate of the clean image. It is not clipped, and may overshoot beside edges.

    See Also
    --------
    smooth, perona_malik : The denoisers of lessons 02 and 15.

    References
    ----------
    M. K. Mihçak, I. Kozintsev, K. Ramchandran and P. Moulin, "Low-Complexity Image Denoising
    Based on Statistical Modeling of Wavelet Coefficients", 1999.

    Examples
    --------
    >>> noisy = np.random.default_rng(0).normal(0.5, 0.1, (64, 64))
    >>> bool(denoise(noisy, 0.1).std() < 0.01)
    True
    """
    array = as_plane(image)
    tau = as_number(threshold, "threshold", 0, 1e30) * as_number(std, "std", 0, 1e30)
    warn_if_spread(image=array)
    sift = _SIFTS[as_choice(transform, "transform", _SIFTS)]

    def shrunk(band: Array, noise_gain: float) -> Array:
        return shrink(band, tau * noise_gain, sigma=sigma, rule=rule)

    inside = tuple(slice(MARGIN, MARGIN + n) for n in array.shape[:2])
    channels = np.moveaxis(np.atleast_3d(array), 2, 0)  # One at a time, to save memory.
    cleaned = [sift(_mirrored(channel), shrunk)[inside] for channel in channels]
    return np.dstack(cleaned).reshape(array.shape)


def _through_steerable(image: Array, shrunk: Shrinker) -> Array:
    gains = steerable_noise_gains(image.shape, LEVELS)
    highpass, *levels, residual = steerable_pyramid(image, LEVELS)
    for bands, level_gains in zip(levels, gains[1:-1], strict=True):
        for band, gain in zip(bands, level_gains, strict=True):
            band[...] = shrunk(band, gain)
    return steerable_collapse([shrunk(highpass, float(gains[0])), *levels, residual])


def _through_haar(image: Array, shrunk: Shrinker) -> Array:
    *levels, residual = haar_pyramid(image, LEVELS)
    return haar_collapse([*([shrunk(band, 1) for band in bands] for bands in levels), residual])


_SIFTS = {"steerable": _through_steerable, "haar": _through_haar}


def steerable_noise_gains(
    shape: Sequence[int], levels: int | None = None, *, orientations: int = 4
) -> list[Array]:
    """Return how strong white noise of standard deviation 1 is in each band. Lesson 16.

    An impulse of the same mean square has, at every frequency, the power that the noise has on
    average. So the root mean squares of its bands are the answer, with nothing left to chance.

    Parameters
    ----------
    shape : (int, int)
        The image's rows and columns.
    levels, orientations
        As in `steerable_pyramid`.

    Returns
    -------
    list of ndarray
        In the pyramid's order: one number for the high-pass, one for each band of each level, and
        one for the residual. Their squares add up to 1.

    See Also
    --------
    noise_gain : The same for a kernel.

    Examples
    --------
    >>> highpass, first, second, residual = steerable_noise_gains((64, 64), 3)
    >>> float(highpass.round(2)), first.round(2), second.round(2)
    (0.77, array([0.28, 0.28, 0.28, 0.28]), array([0.14, 0.14, 0.14, 0.14]))
    """
    if len(lengths := pyramid_shapes(shape)[0]) != 2:
        raise ValueError(f"shape is {shape!r}; pass (rows, cols), such as image.shape[:2]")
    check_size(lengths, "shape")
    impulse = np.zeros(lengths)
    impulse[0, 0] = math.sqrt(impulse.size)
    pyramid = steerable_pyramid(impulse, levels, orientations=orientations)
    return [np.sqrt(np.mean(part**2, axis=(-2, -1))) for part in pyramid]


def estimate_noise(image: ArrayLike) -> float:
    """Estimate the standard deviation of an image's white noise. Lesson 16.

    Haar's finest diagonal band is mostly noise, and half of a normal variable's values lie within
    0.6745 standard deviations of zero. Fine texture raises the estimate. Clipping lowers it, and
    so does any smoothing or compression since the noise came in.

    Parameters
    ----------
    image : array_like
        A grey or colour image. Channels share one estimate.

    Returns
    -------
    float
        The band's median size over 0.6745, in the image's units; 0 for a single row or column.

    References
    ----------
    D. Donoho and I. Johnstone, "Ideal Spatial Adaptation by Wavelet Shrinkage", 1994.

    Examples
    --------
    >>> round(estimate_noise(np.random.default_rng(0).normal(0.5, 0.1, (200, 200))), 2)
    0.1
    """
    array = as_plane(image)
    if min(array.shape[:2]) == 1:
        return 0.0
    (_, _, diagonal), _ = haar_pyramid(array, 2)
    return float(np.median(abs(diagonal))) / NormalDist().inv_cdf(0.75)


def _mirrored(image: Array) -> Array:
    """Pad by MARGIN, and at the far ends up to lengths that the FFT is quick on."""
    lengths = [scipy.fft.next_fast_len(n + 2 * MARGIN, real=True) for n in image.shape]
    widths = [(MARGIN, m - n - MARGIN) for m, n in zip(lengths, image.shape, strict=True)]
    return np.pad(image, widths, mode="symmetric")
