"""From two photos to the homography between them, or to a refusal (lesson 17)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_number, as_plane
from ..filtering.fill_values import warn_if_spread
from .evidence import agreement, repetition
from .homography import ending_in_one, project, ransac_homography
from .keypoints import detect_keypoints, unit_gray
from .matching import match_descriptors
from .refinement import refined
from .tiles import Pair, at_size, equally_clipped, shrunk
from .warping import overlap

WORKING = 600_000  # A larger photo is shrunk to so many pixels.
COARSE = 30_000  # An overlap is judged at so many pixels, where a little parallax does not show.
FEWEST = 7  # Inliers. Any four pairs agree, and a few more may do so by chance.
SHIFTED = 0.88  # Another shift that fits this well, beside ours, makes ours a guess.
TURNED = 0.93  # The same for half a turn, under which many real things look much alike.
DOUBTFUL = 0.01  # The largest standard error of any point, as a share of the overlap's size.


def align(first: ArrayLike, second: ArrayLike, *, alike: float = 0.6) -> Array:
    """Find the homography that takes one photo to another, or refuse. Lesson 17.

    Keypoints are matched, RANSAC fits a homography to them, and the pixels refine it. Then it is
    checked: enough matches must agree, the overlap must look alike, and no shift may fit as well.

    Parameters
    ----------
    first, second : array_like
        Grey or colour photos of a flat scene, or of any scene from one spot. They may differ in
        size, units, rotation, zoom, brightness and contrast.
    alike : float
        The least share of the overlap that must look alike. A lower one lets more parallax pass,
        and in the end also photos that share only a frame or a caption.

    Returns
    -------
    ndarray
        3 × 3 and float64, with 1 as its last entry. It takes (x, y, 1) in `first` to a multiple of
        (x, y, 1) in `second`. The same photos always give the same matrix.

    Raises
    ------
    ValueError
        If the photos are featureless, unrelated or a repeating pattern, if they overlap too little,
        or if they are mirror images of a scene that is not symmetric. The message says why.

    See Also
    --------
    warp_homography, stitch : Use the result.
    optical_flow : A separate shift for each pixel, for scenes that have depth or that move.

    Notes
    -----
    Photos of over 0.6 megapixels are compared at that size. Where no homography fits, because the
    camera moved past near things, the result fits the part with the most detail or is refused.
    On a smooth photo with strong noise it can be off by over a pixel, most of all at the corners.

    References
    ----------
    M. Brown and D. G. Lowe, "Automatic Panoramic Image Stitching using Invariant Features", 2007.

    Examples
    --------
    >>> from course_lib import sample
    >>> coins = sample("coins")
    >>> align(coins[:150, :200], np.rot90(coins[30:180, 50:250])).round(1) + 0
    array([[  0.,   1., -30.],
           [ -1.,   0., 249.],
           [  0.,   0.,   1.]])
    """
    one, other = as_plane(first, "first"), as_plane(second, "second")
    alike = as_number(alike, "alike", 0, 1)
    warn_if_spread(first=one, second=other)
    grays = unit_gray(one), unit_gray(other)
    (a, to_a), (b, to_b) = (shrunk(gray, math.sqrt(WORKING / gray.size)) for gray in grays)
    p, q = _matched_points(a, b)
    pair = Pair(a, b, _consensus(p, q))
    _check_matches(pair, p, q)
    pair = equally_clipped(pair)
    for pixels in COARSE, WORKING:
        pair, doubt = refined(pair, pixels)
        _check_matches(pair, p, q)
    _check_pixels(pair, doubt, alike)
    return ending_in_one(np.linalg.inv(to_b) @ pair.matrix @ to_a)


def _matched_points(first: Array, second: Array) -> tuple[Array, Array]:
    """Return the positions of the matches in either direction, with no place used twice."""
    a, b = detect_keypoints(first), detect_keypoints(second)
    for name, found in ("first", a), ("second", b):
        if len(found.scales) < FEWEST:
            raise ValueError(
                f"{name} has {len(found.scales)} keypoints, too few to align; flat areas, straight "
                "edges and stripes cannot be located, so use a photo with spots and corners"
            )
    i, j = np.concatenate([match_descriptors(a, b), match_descriptors(b, a)[:, ::-1]]).T
    order = np.argsort(np.linalg.norm(a.descriptors[i] - b.descriptors[j], axis=1), kind="stable")
    p, q = a.positions[i[order]], b.positions[j[order]]
    best_of_p, best_of_q = (np.unique(points, axis=0, return_index=True)[1] for points in (p, q))
    best = np.intersect1d(best_of_p, best_of_q)
    return p[best], q[best]


def _consensus(p: Array, q: Array) -> Array:
    try:
        return ransac_homography(p, q)[0]
    except ValueError:
        raise _unrelated(f"no homography fits their {len(p)} matches") from None


def _check_matches(pair: Pair, p: Array, q: Array) -> None:
    """Refuse a homography that few matches support, or that no two cameras could give."""
    count = np.count_nonzero(np.linalg.norm(project(pair.matrix, p) - q, axis=1) < 5)
    if count < FEWEST:
        raise _unrelated(f"{count} of their {len(p)} matches agree, and it takes {FEWEST}")
    points = overlap(pair.matrix, pair.first.shape, pair.second.shape)
    w = points @ pair.matrix[2, :2] + pair.matrix[2, 2]
    areas = np.linalg.det(pair.matrix) / w**3  # What becomes of one pixel; mirrored, it is below 0.
    if len(points) < 20 or not 1 / 100 < areas.min() <= areas.max() < 100:
        raise _unrelated("the best fit would mirror, fold or crush one of them")


def _check_pixels(pair: Pair, doubt: float, alike: float) -> None:
    """Refuse a homography that the overlap contradicts, or that is one of several."""
    coarse = at_size(pair, COARSE)[0]
    share = agreement(coarse)
    if share < alike and not _only_noisy(pair, doubt, alike):
        raise _unrelated(f"some keypoints match, but only {share:.0%} of the overlap looks alike")
    # Lines of print repeat when seen from afar, so take a closer look before refusing.
    if doubt > DOUBTFUL or (_repeats(coarse) and _repeats(at_size(pair, 6 * COARSE)[0])):
        raise ValueError(
            "first and second fit in several ways, as repeating or symmetric patterns do; "
            "include detail that occurs only once, spread over the overlap"
        )


def _only_noisy(pair: Pair, doubt: float, alike: float) -> bool:
    """Say whether the overlap looks alike on smaller copies, where noise has averaged out.

    Real differences fade there too, so only a quarter of the usual doubt and unlikeness may remain.
    """
    unlike = 1 - agreement(at_size(pair, COARSE / 5)[0])
    return doubt < DOUBTFUL / 4 and unlike < (1 - alike) / 4


def _repeats(pair: Pair) -> bool:
    shifted, turned = repetition(pair)
    return shifted > SHIFTED or turned > TURNED


def _unrelated(reason: str) -> ValueError:
    return ValueError(
        f"first and second cannot be aligned: {reason}; use two views of one scene, taken from "
        "one spot, that share about a third of their area"
    )
