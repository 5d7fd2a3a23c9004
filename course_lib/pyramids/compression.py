"""Rounding a pyramid, and measuring the bits saved and the harm done (lesson 11)."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, UnitDefault, as_array, as_positive, warn_if_unscaled
from .levels import as_pyramid

WHITE = UnitDefault(1.0)


def quantize(values: ArrayLike, step: float) -> Array:
    """Round to the nearest multiple of `step`, with ties to the even multiple. Lesson 11.

    Parameters
    ----------
    values : array_like
        Of any shape.
    step : float
        The distance between levels, in the units of `values`.

    Returns
    -------
    ndarray
        The multiples themselves, not their numbers.

    Examples
    --------
    >>> quantize([-0.7, -0.1, 0.2, 0.3], 0.5)
    array([-0.5,  0. ,  0. ,  0.5])
    """
    array, step = as_array(values, "values"), as_positive(step, "step")
    with np.errstate(over="ignore"):
        multiples = np.rint(np.divide(array, step, dtype=np.float64))
        rounded = (multiples * step).astype(array.dtype, copy=False)
    # A value stays if the step is finer than its own precision, or its multiple overflows.
    return np.where((np.abs(multiples) > 2**53) | np.isinf(rounded), array, rounded) + 0.0


def quantize_pyramid(pyramid: Iterable[ArrayLike], step: float | Sequence[float]) -> list[Array]:
    """Quantise every level, with one step for all or a list of steps, finest first. Lesson 11.

    A coarse sample spreads over many pixels and costs few bits, so it deserves a smaller step.

    Parameters
    ----------
    pyramid : list of array_like
        The levels, finest first.
    step : float or sequence of float
        As in `quantize`: one for all levels, or one for each.

    Returns
    -------
    list of ndarray
        The rounded levels.

    Examples
    --------
    >>> quantize_pyramid([[0.3, -0.8], [0.3]], [1, 0.25])
    [array([ 0., -1.]), array([0.25])]
    """
    levels, steps = as_pyramid(pyramid), as_array(step, "step")
    if steps.shape not in ((), (len(levels),)):
        raise ValueError(f"step has shape {steps.shape}; pass one number, or {len(levels)} of them")
    pairs = zip(levels, np.broadcast_to(steps, len(levels)), strict=True)
    return [quantize(level, size) for level, size in pairs]


def entropy(values: ArrayLike) -> float:
    """Return the entropy of the histogram of values, in bits per sample. Lesson 11.

    It is the least mean length of a code that takes the samples one at a time. Every distinct
    value is a symbol, so `quantize` measurements first. Channels share one histogram.

    Parameters
    ----------
    values : array_like
        Of any shape.

    Returns
    -------
    float
        ``-sum(p * log2(p))``, over the shares p of the distinct values.

    See Also
    --------
    pyramid_entropy : One histogram for each level of a pyramid.

    Examples
    --------
    >>> entropy([0, 0, 1, 2])
    1.5
    """
    _, counts = np.unique(as_array(values, "values"), return_counts=True)
    shares = counts / counts.sum()
    return float(shares @ np.log2(1 / shares))


def pyramid_entropy(pyramid: Iterable[ArrayLike]) -> float:
    """Return the bits that a quantised pyramid needs, per sample of its finest level. Lesson 11.

    Each level has a code of its own, whose table is not counted. For a grey image the result is in
    bits per pixel, and for a colour image in bits per pixel and channel.

    Parameters
    ----------
    pyramid : list of array_like
        The levels, finest first.

    Returns
    -------
    float
        The sum of each level's `entropy` times its size, over the size of the first.

    Examples
    --------
    >>> pyramid_entropy([[0, 0, 0, 0], [3, 5]])
    0.5
    """
    levels = as_pyramid(pyramid)
    return sum(entropy(level) * level.size for level in levels) / levels[0].size


def psnr(reference: ArrayLike, image: ArrayLike, *, peak: float = WHITE) -> float:
    """Return the peak signal-to-noise ratio, ``20 log10(peak / rms error)``, in dB. Lesson 11.

    Parameters
    ----------
    reference, image : array_like
        Arrays of one shape. If they are equal, the result is infinite.
    peak : float
        The value of white. It is never guessed from the data: pass 255 for 8-bit values.
        The default warns of values far from 0 to 1.

    Returns
    -------
    float
        Decibels: halving the error adds 6.

    Examples
    --------
    >>> psnr([0, 0], [0.1, -0.1])
    20.0
    """
    truth, estimate = as_array(reference, "reference"), as_array(image, "image")
    white = as_positive(peak, "peak")
    if truth.shape != estimate.shape:
        raise ValueError(
            f"image has shape {estimate.shape}, but reference has {truth.shape}; "
            "compare arrays of one shape"
        )
    larger = (reference, truth) if abs(truth).max() >= abs(estimate).max() else (image, estimate)
    warn_if_unscaled(*larger, peak=peak)
    error = np.subtract(truth, estimate, dtype=np.float64)
    rms = math.sqrt(np.vdot(error, error) / error.size)
    return 20 * (math.log10(white) - math.log10(rms)) if rms else math.inf
