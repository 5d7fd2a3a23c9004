"""Gaussian stacks and Gaussian pyramids (lesson 10)."""

from collections.abc import Iterator

from numpy.typing import ArrayLike

from ..filtering.arguments import Array, Axes, as_choice, as_image, as_integer, as_sigma, check_size
from ..filtering.borders import EXTENSIONS
from ..filtering.convolution import convolve_axes
from ..filtering.gaussians import gaussian_kernel
from .levels import count_levels
from .resampling import Shape
from .steps import as_blur, as_factor, step_down

MAX_STACK = 10_000


def gaussian_stack(
    image: ArrayLike, sigma: float, levels: int, *, mode: str = "reflect", axes: Axes = None
) -> list[Array]:
    """Smooth again and again at full size. Level k has a blur of ``sigma * sqrt(k)``. Lesson 10.

    Parameters
    ----------
    image : array_like
        A signal or an image. It is level 0.
    sigma : float
        The blur of one step. Below about 0.6 a sampled Gaussian has less variance than sigma²,
        and so have the levels.
    levels : int
        How many levels, counting the input; up to 10,000. `iter_gaussian_stack` gives them one at
        a time.
    mode : {"reflect", "mirror", "nearest", "wrap", "constant"}
        The border rule.
    axes : int or sequence of int, optional
        The axes to smooth; required for volumes.

    Returns
    -------
    list of ndarray
        The levels, each in the shape of the image.

    See Also
    --------
    gaussian_pyramid : Shrinks each level as well.

    Examples
    --------
    >>> import numpy as np
    >>> x = np.arange(-20, 21)
    >>> [round(float(level @ x**2), 2) for level in gaussian_stack(x == 0, 1.0, 4)]
    [0.0, 1.0, 2.0, 3.0]
    """
    array, along = as_image(image, axes=axes)
    stack = iter_gaussian_stack(array, sigma, levels, mode=mode, axes=along)
    check_size((int(levels), *array.shape), f"levels={levels}")
    return list(stack)


def iter_gaussian_stack(
    image: ArrayLike, sigma: float, levels: int, *, mode: str = "reflect", axes: Axes = None
) -> Iterator[Array]:
    """Yield the levels of `gaussian_stack` one at a time, in constant memory. Lesson 10.

    Parameters
    ----------
    image, sigma, levels, mode, axes
        As in `gaussian_stack`.

    Returns
    -------
    iterator of ndarray
        The levels. Changing one does not affect the next.

    Examples
    --------
    >>> [round(float(level[0]), 2) for level in iter_gaussian_stack([1, 0], 0.5, 4)]
    [1.0, 0.89, 0.81, 0.74]
    """
    array, along = as_image(image, axes=axes)
    kernels = [gaussian_kernel(as_sigma(sigma))] * len(along)
    count, mode = as_integer(levels, "levels", 1, MAX_STACK), as_choice(mode, "mode", EXTENSIONS)

    def stack(level: Array) -> Iterator[Array]:
        for _ in range(count - 1):
            following = convolve_axes(level, kernels, along, mode)  # Before the caller can edit it.
            yield level
            level = following
        yield level

    return stack(array.copy())


def gaussian_pyramid(
    image: ArrayLike,
    levels: int | None = None,
    *,
    factor: float = 0.5,
    blur: float | None = None,
    axes: Axes = None,
) -> list[Array]:
    """Return ever smaller and smoother copies of an image, finest first. Lesson 10.

    Parameters
    ----------
    image : array_like
        A signal or an image.
    levels : int, optional
        How many levels, counting the input. The default, and the most, ends at one pixel; see
        `pyramid_shapes`.
    factor, blur, axes
        As in `pyramid_reduce`, which makes each level from the one before. By default the levels
        are those of repeated ``cv2.pyrDown``.

    Returns
    -------
    list of ndarray
        The levels, starting with a copy of the image.

    See Also
    --------
    gaussian_stack : Keeps every level at full size.
    laplacian_pyramid : What each step removes.

    References
    ----------
    Burt and Adelson, *The Laplacian Pyramid as a Compact Image Code* (1983).

    Examples
    --------
    >>> gaussian_pyramid([0, 0, 16, 0, 0])
    [array([ 0.,  0., 16.,  0.,  0.]), array([2., 6., 2.]), array([4., 4.]), array([4.])]
    >>> [len(level) for level in gaussian_pyramid(range(100), 4, factor=0.8)]
    [100, 80, 64, 51]
    """
    array, along = as_image(image, axes=axes)
    factor, blur = as_factor(factor), as_blur(blur)
    count, pyramid = count_levels(levels, array.shape, along, factor), [array.copy()]
    while len(pyramid) < count:
        pyramid.append(step_down(pyramid[-1], along, factor, blur))  # Smooth and shrink.
    return pyramid


def reductions(array: Array, axes: Shape, levels: int | None) -> list[Array]:
    """Return the default Gaussian pyramid of a checked array. Level 0 is that array, not a copy."""
    pyramid = [array]
    for _ in range(count_levels(levels, array.shape, axes) - 1):
        pyramid.append(step_down(pyramid[-1], axes))
    return pyramid
