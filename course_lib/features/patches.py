"""What a keypoint's surroundings look like: shape, direction and descriptor (lesson 17)."""

import numpy as np
import scipy

from ..filtering import smooth
from ..filtering.arguments import Array
from ..scalespace import StructureTensor

NEAR = 7  # The side of the patch that gives shape and direction, in samples that are σ apart.
WIDE = 12  # The side of the patch that is described.
CELLS = 4  # A descriptor has CELLS × CELLS histograms of BINS directions.
BINS = 8
COMPASS = 36  # The bins of the histogram that gives the direction.
RIVAL = 0.8  # A direction with this share of the winner's votes gets a keypoint too.


def patch_gradients(level: Array, points: Array, angles: Array, side: int) -> tuple[Array, Array]:
    """Return fx and fy in a square that is scaled and turned with each point (x, y, σ).

    Both have a row of side² values for each point, and are taken along the square's own axes.
    """
    v, u = np.indices((side + 2, side + 2)) - (side + 1) / 2
    x, y, sigma = points.T[:, :, None, None]
    cos, sin = sigma * np.cos(angles)[:, None, None], sigma * np.sin(angles)[:, None, None]
    places = [y + sin * u + cos * v, x + cos * u - sin * v]
    patch = scipy.ndimage.map_coordinates(level, places, order=1, mode="nearest")  # Bilinear.
    fx = (patch[:, 1:-1, 2:] - patch[:, 1:-1, :-2]) / 2
    fy = (patch[:, 2:, 1:-1] - patch[:, :-2, 1:-1]) / 2
    return fx.reshape(-1, side**2), fy.reshape(-1, side**2)


def roundness(fx: Array, fy: Array) -> Array:
    """Return μ₂/μ₁ of each near patch's structure tensor: 0 on an edge, 1 on a round spot.

    The mean gradient is taken off first, or uneven light would make a faint spot look like an edge.
    """
    fx, fy = fx - fx.mean(axis=1, keepdims=True), fy - fy.mean(axis=1, keepdims=True)
    window = _bell(NEAR, NEAR / 4)
    large, small = StructureTensor(fx**2 @ window, fx * fy @ window, fy**2 @ window).eigenvalues
    return small / np.maximum(large, 1e-30)


def dominant_directions(fx: Array, fy: Array) -> tuple[Array, Array]:
    """Return the row of the near patch and the angle, for each high peak of its histogram."""
    histogram = _bell(NEAR, NEAR / 4) @ _votes(fx, fy, COMPASS)
    top = smooth(histogram, 1.5, mode="wrap", axes=1)
    before, after = np.roll(top, 1, axis=1), np.roll(top, -1, axis=1)
    peak = (top > before) & (top >= after) & (top >= RIVAL * top.max(axis=1, keepdims=True))
    rows, bins = np.nonzero(peak)
    return rows, (bins + vertex(before[peak], top[peak], after[peak])) * 2 * np.pi / COMPASS


def describe(fx: Array, fy: Array) -> Array:
    """Return the descriptor of each wide patch: a histogram of directions for each cell."""
    place = (np.arange(WIDE) + 0.5) * CELLS / WIDE - 0.5  # Of each sample, counted in cells.
    share = np.maximum(1 - abs(place - np.arange(CELLS)[:, None]), 0)
    cells = (np.kron(share, share) * _bell(WIDE, WIDE / 2)).astype(fx.dtype)
    histograms = (cells @ _votes(fx, fy, BINS)).reshape(len(fx), -1)
    return np.sqrt(histograms / histograms.sum(axis=1, keepdims=True))


def vertex(before: Array, top: Array, after: Array) -> Array:
    """Return the offset of the summit of the parabola through three samples, as in lesson 14."""
    return (before - after) / (2 * ((after - top) + (before - top)))


def _votes(fx: Array, fy: Array, bins: int) -> Array:
    """Share each gradient's length between the two bins nearest to its direction, on a new axis."""
    length, place = np.sqrt(fx**2 + fy**2), np.arctan2(fy, fx) * (bins / (2 * np.pi))
    below = np.floor(place)
    first_bin, share = bins * np.arange(fx.size).reshape(fx.shape), place - below
    votes = np.zeros(fx.size * bins, fx.dtype)
    votes[first_bin + below.astype(int) % bins] = (1 - share) * length
    votes[first_bin + (below.astype(int) + 1) % bins] = share * length
    return votes.reshape(*fx.shape, bins)


def _bell(side: int, width: float) -> Array:
    """Return Gaussian weights for the side² samples of a patch."""
    along = np.exp(-(((np.arange(side) - (side - 1) / 2) / width) ** 2) / 2)
    return np.outer(along, along).ravel().astype(np.float32)
