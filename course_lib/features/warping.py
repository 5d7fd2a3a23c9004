"""Moving an image by a homography (lesson 17)."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_number, as_plane
from ..pyramids import interpolate_bilinear
from ..pyramids.resampling import as_target
from .homography import as_homography

FAR = 1e9  # Stands for the position of a point on the horizon.


def warp_homography(
    image: ArrayLike, matrix: ArrayLike, shape: Sequence[int] | None = None, *, fill: float = 0.0
) -> Array:
    """Move each point of an image to where a homography takes it. Lesson 17.

    It works backwards: each new pixel finds its source by the inverse matrix, and reads the image
    there by bilinear interpolation. Nothing is smoothed, so `smooth` first if the image shrinks
    much.

    Parameters
    ----------
    image : array_like
        A grey or colour image.
    matrix : array_like
        3 × 3. It takes (x, y, 1) in the image to the result, so ``align(first, second)`` lays
        `first` over `second`.
    shape : (rows, cols), optional
        The size of the result; by default the image's.
    fill : float
        The value of pixels whose source is outside the image. It is never mixed into the others,
        so the outline has no fringe.

    Returns
    -------
    ndarray
        With the image's channels and float type.

    See Also
    --------
    apply_homography : Move points.
    stitch : Warp two photos on to one canvas, and blend them.

    Examples
    --------
    >>> warp_homography([[2, 4, 8]], [[1, 0, 1.5], [0, 1, 0], [0, 0, 1]], (1, 6))
    array([[0., 2., 3., 6., 8., 0.]])
    """
    array, fill = as_plane(image), as_number(fill, "fill", -1e38, 1e38)
    size = array.shape if shape is None else as_target(shape, array.shape, (0, 1))
    x, y = sources(np.linalg.inv(as_homography(matrix)), size)
    inside = depth(x, y, array.shape) >= 0
    return read(array, x, y, inside, fill)


def sources(matrix: Array, shape: Sequence[int]) -> tuple[Array, Array]:
    """Return the x and y to which a homography takes each pixel of an image of this shape."""
    y, x = np.ogrid[: shape[0], : shape[1]]
    u, v, w = (a * x + (b * y + c) for a, b, c in matrix)
    across, down = (np.divide(t, w, out=np.full_like(w, FAR), where=w != 0) for t in (u, v))
    return across, down


def depth(x: Array, y: Array, shape: Sequence[int]) -> Array:
    """Return how far each point lies inside an image's outline; outside, that is negative."""
    rows, cols = shape[:2]
    return np.minimum(cols / 2 - abs(x - (cols - 1) / 2), rows / 2 - abs(y - (rows - 1) / 2))


def read(image: Array, x: Array, y: Array, inside: Array, fill: float = 0.0) -> Array:
    """Interpolate the image at the points that are marked as inside, and fill the rest."""
    result = np.full(x.shape + image.shape[2:], fill, image.dtype)
    if inside.any():
        result[inside] = interpolate_bilinear(image, y[inside], x[inside], mode="nearest")
    return result


def overlap(matrix: Array, first: Sequence[int], second: Sequence[int]) -> Array:
    """Return rows of (x, y): those of a grid over the first shape that land in the second."""
    y, x = np.meshgrid(np.linspace(0, first[0] - 1, 100), np.linspace(0, first[1] - 1, 100))
    u, v, w = matrix @ [x.ravel(), y.ravel(), np.ones(x.size)]
    w[w == 0] = 1 / FAR
    return np.column_stack([x.ravel(), y.ravel()])[depth(u / w, v / w, second) >= 0]


def shift(x: float, y: float) -> Array:
    """Return the homography that adds (x, y)."""
    return np.array([[1, 0, x], [0, 1, y], [0, 0, 1.0]])
