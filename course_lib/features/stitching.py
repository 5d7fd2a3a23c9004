"""Two photos on one canvas (lesson 17)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_number, as_plane
from ..filtering.fill_values import warn_if_spread
from ..pyramids import pyramid_blend
from .alignment import align
from .homography import as_homography, project
from .warping import depth, overlap, read, shift, sources

ALIKE = 0.3  # A seam hides more parallax than `align` accepts by default.
LARGEST = 2.5  # A canvas has at most this many times the pixels of both photos together.


def stitch(
    first: ArrayLike, second: ArrayLike, matrix: ArrayLike | None = None, *, fill: float = 0.0
) -> Array:
    """Join two overlapping photos into a panorama. Lesson 17.

    Both are warped to a view halfway between them, which is as upright and as large as `first`.
    Their exposures are evened out, and `pyramid_blend` joins them along the middle of the overlap.

    Parameters
    ----------
    first, second : array_like
        Grey or colour photos in the same units, in either order and of any sizes.
    matrix : array_like, optional
        The homography from `first` to `second`; by default ``align(first, second, alike=0.3)``,
        which bears with the parallax of a camera held by hand.
    fill : float
        The value of the canvas where neither photo reaches.

    Returns
    -------
    ndarray
        Within the photos' range of values, apart from `fill`, and in colour if either is. A flat
        canvas stretches a wide turn without limit, so its far ends are cut off where it would
        have over 2.5 times the pixels of both photos.

    Raises
    ------
    ValueError
        If `align` refuses the photos, or `matrix` gives them no overlap.

    See Also
    --------
    warp_homography : Lay one photo over the other, with no blending.

    References
    ----------
    M. Brown and D. G. Lowe, "Automatic Panoramic Image Stitching using Invariant Features", 2007.

    Examples
    --------
    >>> from course_lib import sample
    >>> coins = sample("coins")[:150]
    >>> whole = stitch(coins[:, :250], coins[:, 150:])
    >>> whole.shape == coins.shape, bool(abs(whole - coins).max() < 0.01)
    (True, True)
    """
    one, other = _alike(as_plane(first, "first"), as_plane(second, "second"))
    fill = as_number(fill, "fill", -1e38, 1e38)
    warn_if_spread(first=one, second=other)
    matrix = align(one, other, alike=ALIKE) if matrix is None else as_homography(matrix)
    to_first, shape = _canvas(matrix, one.shape, other.shape)
    a, depth_a = _on_canvas(one, to_first, shape)
    b, depth_b = _on_canvas(other, matrix @ to_first, shape)
    in_a, in_b = depth_a >= 0, depth_b >= 0

    gain = _gain(a[in_a & in_b], b[in_a & in_b])
    a, b = a / gain, b * gain
    a[~in_a] = b[~in_a]  # Each borrows what it lacks, so that no black is blended in.
    b[~in_b] = a[~in_b]
    reach = max(np.minimum(depth_a, depth_b).max(), 1)  # From the seam to the overlap's rim.
    panorama = pyramid_blend(a, b, depth_a >= depth_b, max(1, int(math.log2(reach))))
    panorama = panorama.clip(min(one.min(), other.min()), max(one.max(), other.max()))
    panorama[~(in_a | in_b)] = fill
    return panorama


def _alike(first: Array, second: Array) -> tuple[Array, Array]:
    """Give both photos one type and, if only one has colour, the same channels."""
    dtype = np.result_type(first, second)
    a, b = first.astype(dtype, copy=False), second.astype(dtype, copy=False)
    if a.shape[2:] == b.shape[2:]:
        return a, b
    a, b = np.atleast_3d(a, b)
    if 1 not in (a.shape[2], b.shape[2]):
        raise ValueError(
            f"second has {b.shape[2]} channels, but first has {a.shape[2]}; "
            "give both the same, for example with [..., :3]"
        )
    count = max(a.shape[2], b.shape[2])
    return a.repeat(count // a.shape[2], axis=2), b.repeat(count // b.shape[2], axis=2)


def _halfway(matrix: Array, shared: Array, first: tuple[int, ...]) -> Array:
    """Return the homography from the first photo to a view between the two.

    A homography's last row says how the view is tilted, so we take the mean of the two photos'
    rows. The point that stays as it is lies where a camera that turns halfway changes least.
    """
    x, y = (shared + np.divide(first[1::-1], 2)) // 2
    row = (matrix[2] / (matrix[2] @ [*shared, 1]) + [0, 0, 1]) @ shift(x, y)
    return np.array([[1, 0, 0], [0, 1, 0], row / row[2]]) @ shift(-x, -y)


def _canvas(
    matrix: Array, first: tuple[int, ...], second: tuple[int, ...]
) -> tuple[Array, tuple[int, int]]:
    """Return the homography from the canvas to the first photo, and the canvas's shape."""
    shared = overlap(matrix, first, second)
    if not len(shared):
        raise ValueError("matrix gives the photos no overlap; pass the result of align")
    view = _halfway(matrix, shared.mean(axis=0), first)
    middle = project(view, shared.mean(axis=0)[None])[0]
    outline = np.concatenate(
        [_outline(view, first), _outline(view @ np.linalg.inv(matrix), second)]
    )
    reach, most = (
        abs(outline - middle).max(),
        LARGEST * (math.prod(first[:2]) + math.prod(second[:2])),
    )
    while True:
        kept = outline.clip(middle - reach, middle + reach)
        low, high = np.ceil(kept.min(axis=0)), np.floor(kept.max(axis=0))
        cols, rows = high - low + 1
        if rows * cols <= most:
            return np.linalg.inv(view) @ shift(*low), (int(rows), int(cols))
        reach *= 0.95


def _outline(matrix: Array, shape: tuple[int, ...]) -> Array:
    """Return where a photo's corners go. If one is beyond the horizon, the photo has no end."""
    right, bottom = shape[1] - 0.5, shape[0] - 0.5
    corners = np.array([[-0.5, -0.5], [right, -0.5], [right, bottom], [-0.5, bottom]])
    w = corners @ matrix[2, :2] + matrix[2, 2]
    bounded = (w > 0).all() or (w < 0).all()
    return (
        project(matrix, corners).clip(-1e9, 1e9) if bounded else np.array([[-1e9] * 2, [1e9] * 2])
    )


def _on_canvas(image: Array, matrix: Array, shape: tuple[int, int]) -> tuple[Array, Array]:
    """Return the photo as the canvas sees it, and how deep inside it each pixel lies."""
    x, y = sources(matrix, shape)
    inside = depth(x, y, image.shape)
    return read(image, x, y, inside >= 0), inside


def _gain(a: Array, b: Array) -> Array:
    """Return for each channel the factor by which a must fall, and b rise, to meet halfway."""
    total_a, total_b = a.sum(axis=0, dtype=float), b.sum(axis=0, dtype=float)
    is_light = (a.min(initial=0) >= -a.max(initial=0) / 2) & (total_a > 0) & (total_b > 0)
    return np.sqrt(np.where(is_light, total_a, 1) / np.where(is_light, total_b, 1)).astype(a.dtype)
