"""Improving a homography until the pixels themselves agree (lesson 17, Going deeper)."""

import math

import numpy as np

from ..filtering.arguments import Array
from .tiles import TILE, Pair, at_size, centred_tiles, correlations, laid_over
from .warping import overlap

STEPS = 8  # The most corrections at one size.
SETTLED = 0.03  # A correction that moves no pixel farther than this is the last.
SAMPLES = 12  # About how many of a smoothed tile's pixels have independent noise.


def refined(pair: Pair, pixels: float) -> tuple[Pair, float]:
    """Correct the homography on copies whose overlap has so many pixels.

    Also return its doubt: the standard error of the least certain point of the overlap, as a
    share of the overlap's size.
    """
    small, to_a, to_b = at_size(pair, pixels)
    unit = max(small.first.shape)  # Positions are divided by it, so that all unknowns are alike.
    to_unit = np.diag([1, 1, unit])
    points = overlap(pair.matrix, pair.first.shape, pair.second.shape) * to_a[0, 0] / unit
    moves = _moves(*points.T)
    for _ in range(STEPS):
        normal, right = _normal_equations(small, unit)
        inverse = np.linalg.inv(normal + (1 + 1e-12 * np.trace(normal)) * np.eye(8))
        change = inverse @ right
        correction = np.eye(3) + np.append(change, 0).reshape(3, 3)
        small = small._replace(matrix=small.matrix @ np.linalg.inv(to_unit) @ correction @ to_unit)
        if unit * abs(moves @ change).max() < SETTLED:
            break
    variance = 2 / SAMPLES * ((moves @ inverse) * moves).sum(axis=(1, 2))
    doubt = math.sqrt(variance.max()) / np.ptp(points, axis=0).max()
    return pair._replace(matrix=np.linalg.inv(to_b) @ small.matrix @ to_a), float(doubt)


def _normal_equations(pair: Pair, unit: int) -> tuple[Array, Array]:
    """Return the least-squares equations for the correction that makes all tiles agree best.

    Let a and b be a tile of each photo, with mean 0 and length 1. If b is off by d, then a - b is
    about ∇a·d, so the best d solves S d = Σ ∇a (a - b), where S is the tile's structure tensor.
    Each tile's d is linear in the eight unknowns. Tiles that correlate well are trusted most.
    """
    warped, inside = laid_over(pair)
    fy, fx = np.gradient(pair.first)
    used, (a, b, fx, fy) = centred_tiles(inside, pair.first, warped, fx, fy)
    alike, size_a, size_b = correlations(a, b)
    a, b = a / size_a[:, None], b / size_b[:, None]
    slopes = np.stack([fx, fy], axis=1) / size_a[:, None, None]
    slopes -= (slopes @ a[:, :, None]) * a[:, None]  # A change of contrast is not a movement.
    trust = (alike > 0.5) / (1.003 - alike)

    row, col = np.divmod(np.flatnonzero(used), math.ceil(inside.shape[1] / TILE))
    moves = unit * _moves((col + 0.5) * TILE / unit, (row + 0.5) * TILE / unit)
    weighted = trust[:, None, None] * moves.mT
    normal = weighted @ (slopes @ slopes.mT) @ moves
    right = weighted @ (slopes @ (a - b)[:, :, None])
    return normal.sum(axis=0), right.sum(axis=0).ravel()


def _moves(x: Array, y: Array) -> Array:
    """Return for each point a 2 × 8 matrix: how it moves as each entry of the identity grows."""
    one, zero = np.ones_like(x), np.zeros_like(x)
    across = [x, y, one, zero, zero, zero, -x * x, -x * y]
    down = [zero, zero, zero, x, y, one, -x * y, -y * y]
    return np.transpose([across, down], (2, 0, 1))
