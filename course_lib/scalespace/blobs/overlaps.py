"""Of two blobs in one place, the stronger is kept (lesson 14)."""

import itertools
import math

import numpy as np
import scipy

from ...filtering.arguments import Array


def apart(centres: Array, sigmas: Array, overlap: float | None, periods: Array | None) -> Array:
    """Mark the blobs that no earlier one displaces. Rows are blobs, and columns are axes.

    A blob is a ball of radius √d σ in d dimensions. Two clash if they share more than `overlap`
    of the smaller one or, without `overlap`, if one holds the other's centre.
    """
    d = centres.shape[1]
    radii = math.sqrt(d) * sigmas
    first, second = _neighbours(centres, radii * (1 if overlap is None else 2), periods)
    gaps = abs(centres[first] - centres[second])
    if periods is not None:
        gaps = np.minimum(gaps, periods - gaps)
    larger, smaller = (pick(radii[first], radii[second]) for pick in (np.maximum, np.minimum))
    distance = np.linalg.norm(gaps / larger, axis=1)
    if overlap is None:
        clash = distance <= 1
    else:
        radius = np.prod(smaller / larger, axis=1) ** (1 / d)
        twins = (distance < 0.05) & (radius > 0.95)  # One peak, reached from two equal samples.
        clash = twins | (shared_part(distance, radius, d) > overlap)
    keep = [True] * len(centres)
    for stronger, weaker in sorted(zip(first[clash].tolist(), second[clash].tolist(), strict=True)):
        if keep[stronger]:
            keep[weaker] = False
    return np.array(keep, dtype=bool)


def shared_part(distance: Array, radius: Array, d: int) -> Array:
    """Return how much of a smaller ball lies in the unit ball, in d dimensions: two caps."""
    plane = (distance**2 + 1 - radius**2) / (2 * np.maximum(distance, 1e-12))
    caps = _cap(plane, d) / radius**d + _cap((distance - plane) / radius, d)
    return np.where(distance <= 1 - radius, 1, np.minimum(caps, 1))


def _cap(plane: Array, d: int) -> Array:
    """Return the part of the unit ball that lies beyond a plane."""
    return scipy.special.betainc((d + 1) / 2, (d + 1) / 2, (1 - np.clip(plane, -1, 1)) / 2)


def _neighbours(centres: Array, radii: Array, periods: Array | None) -> tuple[Array, Array]:
    """Return pairs of indices, the lower first, with all where one is in the other's ellipsoid."""
    unit = radii.max(axis=0)
    points = centres / unit
    tree = scipy.spatial.KDTree(points, boxsize=None if periods is None else periods / unit)
    near = tree.query_ball_point(points, (radii / unit).max(axis=1))
    i = np.repeat(np.arange(len(near)), [len(found) for found in near])
    j = np.fromiter(itertools.chain.from_iterable(near), int)
    return np.minimum(i, j)[i != j], np.maximum(i, j)[i != j]
