"""The √2 pyramid, which drops half of the pixels at each step (lesson 16).

Even levels are ordinary images. An odd level lies on a quincunx lattice, like the black squares of
a chessboard: it has the shape of the level before it, with zeros where row + col is odd.
"""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_plane
from ..filtering.borders import pad
from ..filtering.fill_values import add_to
from .levels import as_levels, as_pyramid, pyramid_shapes
from .no_data import warn_if_irreversible
from .resampling import Shape
from .steps import reduced_shape

# The four nearest neighbours on the square lattice, and on the quincunx lattice.
UPRIGHT = ((-1, 0), (1, 0), (0, -1), (0, 1))
DIAGONAL = ((-1, -1), (1, 1), (-1, 1), (1, -1))


def quincunx_gaussian_pyramid(image: ArrayLike, levels: int | None = None) -> list[Array]:
    """Return a Gaussian pyramid whose sample spacing grows by √2 a level. Lesson 16.

    A step smooths twice with [[0, 1, 0], [1, 4, 1], [0, 1, 0]]/8, turned by 45° on a quincunx
    lattice, and keeps every other sample. That kernel removes the chessboard pattern, which would
    alias to a constant, as [1, 2, 1]/4 removes alternating signs.

    Parameters
    ----------
    image : array_like
        A grey or colour image.
    levels : int, optional
        How many levels, counting the input. The default, and the most, ends at one pixel.

    Returns
    -------
    list of ndarray
        Finest first. An odd level has the shape of the one before, but samples only where
        row + col is even, and zeros between them. `quincunx_fill` makes it fit to look at.

    References
    ----------
    Jähne, *Digital Image Processing*, chapter 5.

    Examples
    --------
    >>> for level in quincunx_gaussian_pyramid(np.ones((2, 3)), 3):
    ...     print(level.tolist())
    [[1.0, 1.0, 1.0], [1.0, 1.0, 1.0]]
    [[1.0, 0.0, 1.0], [0.0, 1.0, 0.0]]
    [[1.0, 1.0]]
    """
    pyramid = [as_plane(image).copy()]
    most = 2 * len(pyramid_shapes(pyramid[0].shape[:2])) - 1
    for k in range(as_levels(levels, most) - 1):
        pyramid.append(_to_square(pyramid[-1]) if k % 2 else _to_quincunx(pyramid[-1]))
    return pyramid


def quincunx_laplacian_pyramid(image: ArrayLike, levels: int | None = None) -> list[Array]:
    """Split an image into bands half an octave wide, and a low-pass residual. Lesson 16.

    A band is a level of `quincunx_gaussian_pyramid` less its prediction from the next, in which
    each dropped sample is the mean of its four nearest neighbours. `quincunx_collapse` rebuilds the
    image.

    Parameters
    ----------
    image, levels
        As in `quincunx_gaussian_pyramid`.

    Returns
    -------
    list of ndarray
        The bands and then the residual, laid out like the Gaussian levels.

    References
    ----------
    Jähne, *Digital Image Processing*, chapter 5.

    Examples
    --------
    >>> quincunx_laplacian_pyramid([[3, 1], [1, 3]], 2)[0]
    array([[ 1., -1.],
           [-1.,  1.]])
    """
    gaussians = quincunx_gaussian_pyramid(image, levels)
    warn_if_irreversible(gaussians[0], gaussians[-1], (0, 1))
    pairs = enumerate(pairwise(gaussians))
    return [*(fine - _predict(coarse, fine.shape, k) for k, (fine, coarse) in pairs), gaussians[-1]]


def quincunx_collapse(pyramid: Iterable[ArrayLike]) -> Array:
    """Rebuild an image from its `quincunx_laplacian_pyramid`. Lesson 16.

    Parameters
    ----------
    pyramid : list of array_like
        The levels, finest first, from an even one. What odd levels hold between their samples is
        ignored.

    Returns
    -------
    ndarray
        The image, in the shape of the first level.

    Examples
    --------
    >>> quincunx_collapse(quincunx_laplacian_pyramid([[1, 2], [3, 4]]))
    array([[1., 2.],
           [3., 4.]])
    """
    bands = as_pyramid(pyramid)
    as_plane(bands[0], "pyramid[0]")
    for k, (fine, coarse) in enumerate(pairwise(bands)):
        expected = reduced_shape(fine.shape, (0, 1), 0.5) if k % 2 else fine.shape
        if coarse.shape != expected:
            raise ValueError(
                f"pyramid[{k + 1}] has shape {coarse.shape}, not {expected}; pass the levels of "
                "quincunx_laplacian_pyramid, finest first (for other pyramids use collapse)"
            )
    image = bands[-1].copy()
    for k in reversed(range(len(bands) - 1)):
        image = _predict(image, bands[k].shape, k)
        add_to(image, bands[k])
    return image


def quincunx_fill(level: ArrayLike) -> Array:
    """Fill the gaps of an odd quincunx level, each with the mean of its neighbours. Lesson 16.

    Parameters
    ----------
    level : array_like
        A grey or colour image with samples where row + col is even.

    Returns
    -------
    ndarray
        The level with a value at every pixel.

    Examples
    --------
    >>> quincunx_fill([[1, 0], [0, 3]])
    array([[1., 2.],
           [2., 3.]])
    """
    return _fill(as_plane(level, "level"))


def _neighbour_mean(array: Array, offsets: tuple[tuple[int, int], ...]) -> Array:
    """Average over the neighbours. Mirroring keeps each colour of the chessboard on its own."""
    rows, cols = array.shape[:2]
    if min(rows, cols) == 1 < max(rows, cols):  # One line: its neighbours are along the line.
        step = 2 if offsets is DIAGONAL else 1
        offsets = ((0, -step), (0, step)) if rows == 1 else ((-step, 0), (step, 0))
    padded = pad(array, 2, mode="mirror") / len(offsets)  # Divided first, no sum overflows.
    total = np.zeros_like(array)
    for down, across in offsets:
        total += padded[2 + down : 2 + down + rows, 2 + across : 2 + across + cols]
    return total


def _smoothed(array: Array, offsets: tuple[tuple[int, int], ...]) -> Array:
    for _ in range(2):
        array = array / 2 + _neighbour_mean(array, offsets) / 2
    return array


def _clear_gaps(array: Array) -> Array:
    array[::2, 1::2] = array[1::2, ::2] = 0
    return array


def _to_quincunx(level: Array) -> Array:
    return _clear_gaps(_smoothed(level, UPRIGHT))


def _to_square(level: Array) -> Array:
    return _smoothed(level, DIAGONAL)[::2, ::2].copy()


def _fill(level: Array) -> Array:
    filled = _neighbour_mean(level, UPRIGHT)
    filled[::2, ::2], filled[1::2, 1::2] = level[::2, ::2], level[1::2, 1::2]
    return filled


def _predict(coarse: Array, shape: Shape, k: int) -> Array:
    """Interpolate level k + 1 onto the lattice of level k."""
    if k % 2 == 0:
        return _fill(coarse)
    spread = np.zeros(shape, coarse.dtype)
    spread[::2, ::2] = coarse
    spread[1::2, 1::2] = _neighbour_mean(spread, DIAGONAL)[1::2, 1::2]
    return spread
