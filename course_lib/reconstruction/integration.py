"""From a field of differences back to an image."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_array, as_choice, warn
from ..filtering.fill_values import find_drowning, warn_if_spread
from .fields import as_field, outflow
from .waves import divide_by_laplacian_gains, from_frequencies, to_frequencies


def integrate(
    dx: ArrayLike, dy: ArrayLike, *, mean: ArrayLike = 0.0, periodic: bool = False
) -> Array:
    """Return the image whose differences are closest to (dx, dy) in least squares. Lesson 07b.

    This applies the pseudoinverse of `gradient_matrix` without forming it. The image solves
    Poisson's equation, Laplacian = divergence, and the cosine transform turns that into one
    division for each frequency. N pixels cost O(N log N).

    Parameters
    ----------
    dx, dy : array_like
        Shaped as `differences` returns them. They need not belong to any image.
    mean : float or array_like
        The mean of the result, which differences cannot tell: one number, or one a channel.
    periodic : bool
        Whether the field wraps around the borders. The Fourier transform is then used.

    Returns
    -------
    ndarray
        The image. Every difference reaches every pixel, so a step from a no-data value that is
        large enough to spoil the result by rounding gives a warning.

    See Also
    --------
    integrate_path : Follows one path, and carries every error along it.

    References
    ----------
    Simchony, Chellappa and Shao, *Direct Analytical Methods for Solving Poisson Equations in
    Computer Vision Problems* (1990).

    Examples
    --------
    >>> from course_lib import differences
    >>> integrate(*differences([1, 1, 2, 2, 0]))
    array([-0.2, -0.2,  0.8,  0.8, -1.2])
    >>> integrate(*differences([[1, 2], [3, 6]]), mean=3)
    array([[1., 2.],
           [3., 6.]])
    """
    across, down, shape = as_field(dx, dy, periodic)
    level = _as_mean(mean, shape)
    _warn_of_rounding(across, down, shape)
    if not periodic and 0 in (across.size, down.size):
        image = _walk(across, down, level)  # A line has no loops, so the running sum is exact.
    else:
        laplacian = outflow(across, down, periodic)  # The divergence.
        spectrum, omega_y, omega_x = to_frequencies(laplacian, periodic)
        divide_by_laplacian_gains(spectrum, omega_y, omega_x)
        spectrum[0, 0] = level * np.sqrt(math.prod(laplacian.shape[:2]))
        image = from_frequencies(spectrum, laplacian.shape, periodic)
    return image.astype(across.dtype, copy=False).reshape(shape)


def integrate_path(
    dx: ArrayLike, dy: ArrayLike, *, mean: ArrayLike = 0.0, along: str = "rows"
) -> Array:
    """Add up differences along one path to each pixel, to compare with `integrate`. Lesson 07b.

    With "rows" the path runs down the first column and then along a row; with "columns", along
    the first row and then down a column. Every error is carried to the end of its path, so a
    noisy field gives streaks.

    Parameters
    ----------
    dx, dy, mean
        As in `integrate`.
    along : {"rows", "columns"}
        The direction of the path's last leg.

    Returns
    -------
    ndarray
        The image.

    See Also
    --------
    integrate : Uses all paths at once, by least squares.

    Examples
    --------
    A field with curl gives two answers:

    >>> integrate_path([[0], [4]], [[0, 0]], mean=1)
    array([[0., 0.],
           [0., 4.]])
    >>> integrate_path([[0], [4]], [[0, 0]], mean=1, along="columns")
    array([[1., 1.],
           [1., 1.]])
    """
    across, down, shape = as_field(dx, dy, False)
    level = _as_mean(mean, shape)
    warn_if_spread(dx=across, dy=down)
    if as_choice(along, "along", ("rows", "columns")) == "rows":
        image = _walk(across, down, level)
    else:
        image = _walk(down.swapaxes(0, 1), across.swapaxes(0, 1), level).swapaxes(0, 1)
    return image.astype(across.dtype, copy=False).reshape(shape)


def _as_mean(mean: ArrayLike, shape: tuple[int, ...]) -> Array:
    level = as_array(mean, "mean").astype(np.float64)
    if level.shape not in ((), shape[2:]):
        raise ValueError(
            f"mean has shape {level.shape}, but the image has shape {shape}; "
            "pass one number, or one for each channel"
        )
    return level


def _walk(dx: Array, dy: Array, mean: Array) -> Array:
    image = np.zeros((dx.shape[0], *dy.shape[1:]))
    image[1:, 0] = np.cumsum(dy[:, 0], axis=0, dtype=np.float64)
    image[:, 1:] = dx
    np.cumsum(image, axis=1, out=image)
    image += mean - image.mean(axis=(0, 1))
    return image


def _warn_of_rounding(dx: Array, dy: Array, shape: tuple[int, ...]) -> None:
    """Warn of a step so large that its rounding error is a thousandth of any other, or more."""
    for field, side in (dx, "its right"), (dy, "its lower"):
        if found := find_drowning(field):
            warn(
                f"the step from index {found[-len(shape) :]} to {side} neighbour is "
                f"{field[found]:g}, as if one of them were no-data; rounding at that size spoils "
                "the result far away, so fill such pixels first with erase"
            )
            return
