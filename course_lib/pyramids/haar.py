"""Haar's wavelet: sums and differences of pairs (lesson 16)."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_array, as_plane
from .no_data import warn_if_irreversible
from .oriented_levels import as_parts, level_shapes

ROOT_HALF = math.sqrt(0.5)


def haar_pyramid(image: ArrayLike, levels: int | None = None) -> list[Any]:
    """Split an image into sums and differences of pairs, with no extra samples. Lesson 16.

    Neighbours a and b become ``(a + b)/√2`` and ``(b - a)/√2``, along x and then along y. The sums
    of sums make the next level. The last sample of an odd side pairs with itself, and its
    difference, which is zero, is not stored. So there are exactly as many numbers as pixels.

    Parameters
    ----------
    image : array_like
        A grey or colour image.
    levels : int, optional
        How many levels, counting the residual. By default they go down to one pixel.

    Returns
    -------
    list
        For each level but the last, finest first, three bands ``(along_x, along_y, diagonal)``,
        which are differences along x, along y and along both. Last comes the residual, in which
        each step has doubled the brightness. While all sides are even, the sum of squares is the
        image's, and white noise is equally strong in every band.

    See Also
    --------
    haar_collapse : The inverse.
    steerable_pyramid : Takes more samples, and does not depend on where the pairs fall.

    References
    ----------
    A. Haar, "Zur Theorie der orthogonalen Funktionensysteme", 1910.

    Examples
    --------
    >>> (along_x, along_y, diagonal), residual = haar_pyramid([[1, 3], [5, 7]])
    >>> [band.round(9).item() for band in (along_x, along_y, diagonal, residual)]
    [2.0, 4.0, 0.0, 8.0]
    """
    array = as_plane(image)
    level, pyramid = array.copy(), []
    for _ in level_shapes(level.shape, levels)[1:]:
        sums, differences = _split(level, axis=1)
        level, along_y = _split(sums, axis=0)
        along_x, diagonal = _split(differences, axis=0)
        pyramid.append((along_x, along_y, diagonal))
    warn_if_irreversible(array, level, (0, 1))
    return [*pyramid, level]


def haar_collapse(pyramid: Iterable[Any]) -> Array:
    """Rebuild an image from its Haar pyramid. Lesson 16.

    Parameters
    ----------
    pyramid : list
        As from `haar_pyramid`. Edit the bands freely, but keep their shapes.

    Returns
    -------
    ndarray
        The image, in its own shape even if that is odd.

    See Also
    --------
    collapse, steerable_collapse : The same for the Laplacian and the steerable pyramid.

    Examples
    --------
    >>> haar_collapse(haar_pyramid([[1, 3, 8], [5, 7, 2]])).round(9)
    array([[1., 3., 8.],
           [5., 7., 2.]])
    """
    *finer, residual = as_parts(pyramid, "haar_pyramid", least=1)
    level = as_plane(residual, "pyramid[-1]").copy()
    for k in reversed(range(len(finer))):
        along_x, along_y, diagonal = _as_bands(finer[k], f"pyramid[{k}]", level.shape)
        sums, differences = _merge(level, along_y, axis=0), _merge(along_x, diagonal, axis=0)
        level = _merge(sums, differences, axis=1)
    return level


def _split(f: Array, axis: int) -> tuple[Array, Array]:
    f = f.swapaxes(0, axis)
    a, b = f[::2], f[1::2]
    partner = np.concatenate([b, a[len(b) :]])  # An odd last sample is its own.
    sums, differences = (a + partner) * ROOT_HALF, (b - a[: len(b)]) * ROOT_HALF
    return sums.swapaxes(0, axis), differences.swapaxes(0, axis)


def _merge(sums: Array, differences: Array, axis: int) -> Array:
    sums, differences = sums.swapaxes(0, axis), differences.swapaxes(0, axis)
    f = sums.repeat(2, axis=0)[: len(sums) + len(differences)]
    f[:-1:2] -= differences
    f[1::2] += differences
    return (f * ROOT_HALF).swapaxes(0, axis)


def _as_bands(bands: Any, name: str, coarse: tuple[int, ...]) -> list[Array]:
    """Return a level's three bands, if they belong with sums of the shape `coarse`."""
    parts = list(bands) if np.iterable(bands) else []
    found = [as_array(band, name, allow_empty=True) for band in parts]
    shapes, (rows, cols, *channels) = [band.shape for band in found], coarse
    for m, n in (rows, cols), (rows - 1, cols), (rows, cols - 1), (rows - 1, cols - 1):
        if shapes == [(rows, n, *channels), (m, cols, *channels), (m, n, *channels)]:
            return found
    raise ValueError(
        f"{name} is not three bands that fit the next level, of shape {coarse}; "
        "pass the result of haar_pyramid, with its order and shapes unchanged"
    )
