"""One step down a pyramid, and one step up (lessons 10 and 11)."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, Axes, as_image, as_number
from ..filtering.banded import Band
from ..filtering.convolution import convolve_axes
from ..filtering.gaussians import gaussian_kernel
from ..filtering.kernels import binomial_kernel
from ..filtering.sweeps import apply_bands
from .resampling import BLUR, MAX_BLUR, Shape, as_target, resample, scaled, with_lengths

FIVE_TAPS = binomial_kernel(4)
# Twice the five taps, less those that meet inserted zeros: for a kept sample, and for a new one.
PHASES = np.array([[1, 6, 1], [0, 4, 4]]) / 8


def pyramid_reduce(
    image: ArrayLike, *, factor: float = 0.5, blur: float | None = None, axes: Axes = None
) -> Array:
    """Smooth and shrink: the step from one level of a Gaussian pyramid to the next. Lesson 10.

    By default this is Burt and Adelson's step, as in ``cv2.pyrDown``: convolve with
    [1, 4, 6, 4, 1]/16 in mode "mirror" and keep the samples 0, 2, 4, ..., so odd lengths round up.

    Parameters
    ----------
    image : array_like
        A signal or an image.
    factor : float
        From 0.01 to 0.99. For any factor but 0.5 the step is `resize`, except that each length
        above 1 falls by at least 1.
    blur : float, optional
        Smooth with ``sigma = blur / factor``. The default is the five taps for halving (their
        sigma is 1, so their blur is 0.5), and 0.8 for other factors.
    axes : int or sequence of int, optional
        The axes to shrink; required for volumes.

    Returns
    -------
    ndarray
        The next level.

    See Also
    --------
    resize : Shrinks to any shape, and keeps the picture centred.

    References
    ----------
    Burt and Adelson, *The Laplacian Pyramid as a Compact Image Code* (1983).

    Examples
    --------
    >>> pyramid_reduce([0, 0, 0, 0, 16, 0, 0, 0, 0])
    array([0., 1., 6., 1., 0.])
    """
    array, along = as_image(image, axes=axes)
    factor, blur = as_factor(factor), as_blur(blur)
    if factor == 0.5 and blur is None:  # Convolve along each axis, and keep every second sample.
        return convolve_axes(array, [FIVE_TAPS] * len(along), along, "mirror", stride=2)
    return step_down(array, along, factor, blur)


def pyramid_expand(
    image: ArrayLike, shape: Sequence[int] | None = None, *, axes: Axes = None
) -> Array:
    """Interpolate a pyramid level onto the grid of the finer level before it. Lesson 11.

    If halving `shape` gives the image's shape, this puts zeros between the samples and convolves
    with [1, 4, 6, 4, 1]/8 in mode "mirror". For any other shape it interpolates linearly, as
    `resize` does. Either way a constant stays constant, borders included.

    Parameters
    ----------
    image : array_like
        A signal or an image.
    shape : sequence of int, optional
        The finer level's shape; twice the size by default. Both 7 and 8 halve to 4, so only this
        can bring back an odd length.
    axes : int or sequence of int, optional
        The axes to enlarge; required for volumes.

    Returns
    -------
    ndarray
        The level on the finer grid. What `pyramid_reduce` removed does not come back.

    See Also
    --------
    resize : Enlarges to any shape, and keeps the picture centred.

    References
    ----------
    Burt and Adelson, *The Laplacian Pyramid as a Compact Image Code* (1983).

    Examples
    --------
    >>> pyramid_expand([0, 0, 8, 0, 0], [9])
    array([0., 0., 1., 4., 6., 4., 1., 0., 0.])
    """
    array, along = as_image(image, axes=axes)
    wanted = [2 * array.shape[axis] for axis in along] if shape is None else shape
    target = as_target(wanted, array.shape, along)
    if any(new < old for new, old in zip(target, array.shape, strict=True)):
        raise ValueError(
            f"shape is {target}, smaller than the image's {array.shape}; "
            "pass the shape of the finer level, or shrink with pyramid_reduce"
        )
    if reduced_shape(target, along, 0.5) != array.shape:
        return resample(array, target, dict.fromkeys(along, 0.0), "reflect")
    # Along each axis, a kept sample becomes (left + 6 * itself + right) / 8, and a new one
    # (left + right) / 2: the taps that meet no zero. These are the rows of a banded matrix.
    return apply_bands(array, {axis: _expanding_band(target[axis]) for axis in along})


def as_factor(factor: object) -> float:
    """Return the ratio of sizes between one level and the level before it."""
    return as_number(factor, "factor", 0.01, 0.99)


def as_blur(blur: object) -> float | None:
    """Return the blur of a step, or None for the default."""
    return None if blur is None else as_number(blur, "blur", 0, MAX_BLUR)


def reduced_shape(shape: Shape, axes: Shape, factor: float) -> Shape:
    """Return the shape of the next level. Rounding alone could leave a short axis stuck."""
    lengths = [max(1, min(scaled(shape[axis], factor), shape[axis] - 1)) for axis in axes]
    return with_lengths(shape, axes, lengths)


def step_down(array: Array, axes: Shape, factor: float = 0.5, blur: float | None = None) -> Array:
    """Reduce an array that is already checked."""
    if factor != 0.5:
        sigmas = dict.fromkeys(axes, (BLUR if blur is None else blur) / factor)
        return resample(array, reduced_shape(array.shape, axes, factor), sigmas, "reflect")
    kernel = FIVE_TAPS if blur is None else gaussian_kernel(2 * blur) if blur else np.ones(1)
    return convolve_axes(array, [kernel] * len(axes), axes, "mirror", stride=2)


def step_up(array: Array, target: Shape, axes: Shape) -> Array:
    """Expand an array that is already checked. The shapes alone choose the method."""
    if reduced_shape(target, axes, 0.5) != array.shape:
        return resample(array, target, dict.fromkeys(axes, 0.0), "reflect")
    return apply_bands(array, {axis: _expanding_band(target[axis]) for axis in axes})


@lru_cache(maxsize=64)
def _expanding_band(n: int) -> Band:
    def rows(index: Array) -> tuple[Array, Array]:
        weights = PHASES[index % 2]
        if n % 2 == 0:
            # The mirror stands on the last fine sample, so the last coarse one is its own image.
            last = index >= n - 2
            weights[last, 1] += weights[last, 2]
            weights[last, 2] = 0
        return index // 2 - 1, weights

    return Band.from_rows(rows, n, (n + 1) // 2, "mirror", step=Fraction(1, 2))
