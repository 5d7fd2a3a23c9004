"""Maxima over position and scale, found between the samples (lesson 14)."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...filtering.arguments import Array
from ...filtering.borders import source_index

RIDGE = 10.0  # A peak that curves this many times more one way than another is an edge or a line.
NODES = np.arange(-2, 3)  # A peak is interpolated from 5 samples along each axis.
LAGRANGE = np.linalg.inv(np.vander(NODES, increasing=True))
LAGRANGE_DERIVATIVES = np.stack(
    [np.pad(np.polynomial.polynomial.polyder(LAGRANGE, n), [(0, n), (0, 0)]) for n in range(3)]
)
BATCH = 2**20  # Samples gathered at once, which bounds the memory on noisy volumes.


Limits = tuple[float, float]


class Level(NamedTuple):
    """The response ``gain * values`` at the scale `sigmas`, in pixels along each axis."""

    values: Array
    gain: float
    sigmas: Array


def round_peaks(levels: Sequence[Level], floor: float, mode: str, limits: Limits) -> Array:
    """Find the round maxima above `floor` in the middle one of three levels.

    Each row holds a position, the distance from the middle level in rungs, and the height. The
    distance stays within `limits`, and a level on a side where they leave no room is no rival.
    """
    points = _maxima(levels[1].values, floor / levels[1].gain)
    batches = np.array_split(points, 1 + len(points) * len(NODES) ** points.shape[1] // BATCH)
    rivals = [limits[0] < 0, True, limits[1] > 0]
    highest = (_highest(levels, batch, mode, rivals) for batch in batches)
    return np.concatenate([_refine(levels, batch, mode, limits) for batch in highest])


def node_spacing(sigmas: Array) -> Array:
    """Return the pixels between NODES. On a broad peak, adjacent samples differ too little."""
    return np.maximum(1, (sigmas / 3 + 1e-9).astype(int))


def _maxima(level: Array, floor: float) -> Array:
    """Return the pixels above `floor` that are maxima along every axis."""
    peak = level > min(floor, float(np.finfo(level.dtype).max))
    for axis in range(level.ndim):
        marks, lines = peak.swapaxes(0, axis), level.swapaxes(0, axis)
        rises = lines[1:] > lines[:-1]  # Strict on one side, so that of two equals one is kept.
        marks[1:] &= rises
        marks[:-1] &= ~rises
    return np.column_stack(np.unravel_index(np.flatnonzero(peak), level.shape))


def _highest(levels: Sequence[Level], points: Array, mode: str, rivals: list[bool]) -> Array:
    """Keep the points that no neighbour in position or scale exceeds: 26 of them in an image."""
    for offsets in [0], [-1, 0, 1]:  # The quick test leaves few points for the full one.
        around = _patches(levels, points, np.tile(offsets, (points.shape[1], 1)), mode)
        points = points[around[rivals].max(axis=(0, 2)) <= 1]
    return points


def _patches(levels: Sequence[Level], points: Array, offsets: Array, mode: str) -> Array:
    """Gather a grid around each point, over the value there. The shape is (3, points, samples)."""
    middle, index = levels[1], np.zeros((len(points), 1), int)
    for n, position, steps in zip(middle.values.shape, points.T, offsets, strict=True):
        line = source_index(position[:, None] + steps, n, mode)
        index = (n * index[:, :, None] + line[:, None]).reshape(-1, index.shape[1] * len(steps))
    centre = middle.values[tuple(points.T)][:, None].astype(np.float64)
    with np.errstate(over="ignore"):
        ratios = [lv.values.take(index) / centre * (lv.gain / middle.gain) for lv in levels]
    return np.clip(ratios, -1e30, 1e30)


def _refine(levels: Sequence[Level], points: Array, mode: str, limits: Limits) -> Array:
    """Interpolate each round peak: first its place, by Newton's method, and then its scale.

    The order matters. Half a pixel off its centre, a small blob looks 5 % larger than it is.
    """
    middle, d = levels[1], points.shape[1]
    if not len(points):
        return np.empty((0, d + 2))
    spacing = node_spacing(middle.sigmas)
    patches = _patches(levels, points, np.outer(spacing, NODES), mode)
    widths = np.maximum(middle.sigmas, 0.7) / spacing  # No sampled peak is narrower than 0.7 px.
    unit, offset = np.eye(d, dtype=int), np.zeros(points.shape)
    for _ in range(3):
        jet = _jet(patches[1], offset, 2)
        slope = np.stack([jet[:, *order] for order in unit], axis=1)
        orders = itertools.product(unit, repeat=2)
        hessian = np.stack([jet[:, *(i + j)] for i, j in orders], axis=1).reshape(-1, d, d)
        bends = np.linalg.eigvalsh(hessian * np.outer(widths, widths))
        is_round = RIDGE * bends[:, -1] < bends[:, 0]  # Then all of them are negative.
        offset[is_round] -= np.linalg.solve(hessian[is_round], slope[is_round, :, None])[..., 0]
        offset = np.clip(offset, -1, 1)
    below, here, above = (np.log(np.maximum(_jet(p, offset, 0).ravel(), 1e-6)) for p in patches)
    slope, bend = (above - below) / 2, np.maximum(2 * here - below - above, 1e-9)
    rungs = np.clip(slope / bend, *limits)
    with np.errstate(over="ignore"):
        height = np.exp(here + slope * rungs - bend * rungs**2 / 2) * middle.gain
        height *= middle.values[tuple(points.T)]
    return np.column_stack([points + spacing * offset, rungs, height])[is_round]


def _jet(patches: Array, offsets: Array, order: int) -> Array:
    """Differentiate the polynomial through each patch, at that patch's own point.

    ``result[n, i, j]`` is the derivative of order i along the first axis and j along the second.
    """
    count, d = offsets.shape
    for x in offsets.T:
        weights = np.vander(x, len(NODES), increasing=True) @ LAGRANGE_DERIVATIVES[: order + 1]
        lines = patches.reshape(count, len(NODES), -1).swapaxes(1, 2)
        patches = lines @ weights.transpose(1, 2, 0)
    return patches.reshape(count, *[order + 1] * d)
