"""Keypoints: blobs with a place, a scale, a direction and a description (lesson 17)."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..filtering import smooth
from ..filtering.arguments import Array, as_integer, as_plane
from ..filtering.fill_values import warn_if_spread
from ..images.color import to_gray
from ..pyramids import resize
from .patches import NEAR, WIDE, describe, dominant_directions, patch_gradients, roundness, vertex

RATIO = 2 ** (1 / 3)  # From one rung's σ to the next.
RUNGS = 1.6 * RATIO ** np.arange(6)  # The blurs of an octave, in its own pixels.
LENS = 0.5  # The blur that a sharp photo is taken to have already.
SMALL = 10**6  # An image of fewer pixels is doubled first, which finds many more small blobs.
FAINTEST = 1e-4  # Of the image's range: the least value of a band that counts as a blob.
OUTLYING = 16  # A range this many times that of 98 % of the pixels is due to outliers.
ROUNDEST_EDGE = 0.03  # A patch with a smaller μ₂/μ₁ could slide along itself.


class Keypoints(NamedTuple):
    """What `detect_keypoints` finds, with one row for each keypoint. Lesson 17.

    Attributes
    ----------
    positions : ndarray
        Rows of (x, y), as a homography takes them. `detect_blobs` has the opposite order.
    scales : ndarray
        The σ of each blob, in pixels.
    directions : ndarray
        The commonest direction of the gradient, from 0 to 2π, clockwise on the screen from x.
    descriptors : ndarray
        Rows of 128 numbers and of length 1: 4 × 4 cells, row by row, of 8 directions each.

    Examples
    --------
    >>> [part.shape for part in detect_keypoints(np.zeros((40, 40)))]
    [(0, 2), (0,), (0,), (0, 128)]
    """

    positions: Array
    scales: Array
    directions: Array
    descriptors: Array


def detect_keypoints(image: ArrayLike, *, limit: int = 3000) -> Keypoints:
    """Find and describe places that can be found again in another photo. Lesson 17.

    This is SIFT in outline. Bright and dark blobs are the peaks of lesson 14's bands. Those that
    lie on an edge are dropped, by the structure tensor. Each of the others is described by the
    gradients in a square 12σ wide, which is turned to the blob's dominant direction.

    Parameters
    ----------
    image : array_like
        A grey image, or a colour one, which is mixed to grey. Its units do not matter.
    limit : int
        The most keypoints to return. Even faint blobs count, so most photos come near the default.

    Returns
    -------
    Keypoints
        Positions (x, y), scales, directions and descriptors. The first are the clearest: the
        order is by σ times the response, since the response to pixel noise falls as 1/σ. A blob
        with two dominant directions is listed twice. A featureless image has no rows.

    See Also
    --------
    match_descriptors : Pair the keypoints of two photos.
    detect_blobs : Measure round spots of a given contrast and size.

    References
    ----------
    D. G. Lowe, "Distinctive Image Features from Scale-Invariant Keypoints", 2004.
    R. Arandjelović and A. Zisserman, "Three things everyone should know to improve object
    retrieval", 2012, for the square root of the histograms.

    Examples
    --------
    >>> y, x = np.indices((64, 64))
    >>> spot = np.exp(-((x - 25.2) ** 2 + (y - 30.6) ** 2) / (2 * 4**2))
    >>> found = detect_keypoints(spot + x / 50)
    >>> found.positions[0].round(1), float(found.scales[0].round())
    (array([25.2, 30.6]), 4.0)
    """
    array, limit = as_plane(image), as_integer(limit, "limit", 1)
    warn_if_spread(image=array)
    zoom = 2 if array.shape[0] * array.shape[1] < SMALL else 1
    rungs = list(_rungs(unit_gray(array), zoom))
    clarity = np.concatenate([[0], *(blobs[:, 3] for _, _, blobs in rungs)])
    least = np.sort(clarity)[-3 * limit // 2 :][0]  # Some to spare, for those that are on edges.

    found = [np.empty((0, 5 + 128))]
    for level, step, blobs in rungs:
        rows = _described(level, blobs[blobs[:, 3] >= least])
        rows[:, :2] = (rows[:, :2] * step + 0.5) / zoom - 0.5
        rows[:, 2] *= step / zoom
        found.append(rows)
    table = np.concatenate(found)
    table = table[np.argsort(-table[:, 3], kind="stable")[:limit]]
    parts = table[:, :2], table[:, 2], table[:, 4] % (2 * np.pi), table[:, 5:]
    return Keypoints(*(part.astype(array.dtype) for part in parts))


def unit_gray(image: Array) -> Array:
    """Return a grey float32 copy that runs from 0 to 1, or is 0 if the image is flat.

    A few pixels far from all others, such as hot ones, would make the rest look flat. They are
    left outside that range, by a factor of up to 5,000, which is too little to pass for no-data.
    """
    gray = to_gray(image)
    step = 1 + math.isqrt(gray.size // 10**5)
    black, span = gray.min(), np.ptp(gray)
    low, high = np.percentile(gray[::step, ::step], [1, 99])
    if 0 < OUTLYING * (high - low) < span:
        black, span = low, max(high - low, span / 5000)
    gray -= black
    return (gray / (span or 1)).astype(np.float32)


def _rungs(gray: Array, zoom: int) -> Iterator[tuple[Array, int, Array]]:
    """Yield each blur, the size of its pixels, and its blobs as rows of (x, y, σ, clarity).

    Whenever σ has doubled, every second row and column is dropped, as in a pyramid.
    """
    base, step = smooth(resize(gray, zoom), math.sqrt(RUNGS[0] ** 2 - (zoom * LENS) ** 2)), 1
    while min(base.shape) >= 16:
        levels = [base]
        for fine, coarse in itertools.pairwise(RUNGS):
            levels.append(smooth(levels[-1], math.sqrt(coarse**2 - fine**2)))
        bands = [abs(fine - coarse) for fine, coarse in itertools.pairwise(levels)]
        for k in 1, 2, 3:
            x, y, offset, height = _peaks(np.stack(bands[k - 1 : k + 2]))
            sigma = RUNGS[k] * RATIO ** (offset + 0.5)  # A band lies midway between its rungs.
            yield levels[k], step, np.column_stack([x, y, sigma, height * sigma * step])
        base, step = levels[3][::2, ::2], 2 * step


def _peaks(stack: Array) -> tuple[Array, Array, Array, Array]:
    """Return x, y, the offset in rungs and the height of the peaks of the middle of three bands."""
    largest = stack.max(axis=0)
    largest = np.maximum(np.maximum(largest[:-2], largest[2:]), largest[1:-1])
    largest = np.maximum(np.maximum(largest[:, :-2], largest[:, 2:]), largest[:, 1:-1])
    is_peak = stack[1, 1:-1, 1:-1] >= np.maximum(largest, FAINTEST)
    y, x = np.add(np.divmod(np.flatnonzero(is_peak), is_peak.shape[1]), 1)
    before = np.array([stack[1, y, x - 1], stack[1, y - 1, x], stack[0, y, x]])
    after = np.array([stack[1, y, x + 1], stack[1, y + 1, x], stack[2, y, x]])
    top = stack[1, y, x]
    keep = (top > before).all(axis=0)  # Strict on one side, so that of two equals one is kept.
    dx, dy, offset = vertex(before[:, keep], top[keep], after[:, keep])
    return x[keep] + dx, y[keep] + dy, offset, top[keep]


def _described(level: Array, blobs: Array) -> Array:
    """Drop the blobs on edges and borders, and add a direction and a descriptor to each row."""
    place, reach = blobs[:, :2], 2 * blobs[:, 2:3]
    blobs = blobs[((place >= reach) & (place + reach < level.shape[::-1])).all(axis=1)]
    if len(blobs):
        fx, fy = patch_gradients(level, blobs[:, :3], np.zeros(len(blobs)), NEAR)
        rows, angles = dominant_directions(fx, fy)
        keep = roundness(fx, fy)[rows] > ROUNDEST_EDGE
        blobs, angles = blobs[rows[keep]], angles[keep]
    if not len(blobs):
        return np.empty((0, 5 + 128))
    descriptors = describe(*patch_gradients(level, blobs[:, :3], angles, WIDE))
    return np.column_stack([blobs, angles, descriptors])
