"""Drawings of lesson 17."""

import numpy as np
from numpy.typing import ArrayLike

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array
from ..photo_pair import two_views

__all__ = ["lines", "moved_grid", "overlaid", "side_by_side", "squares", "stars", "two_views"]

GAP = 14  # Between two photos in one panel.


def side_by_side(first: Array, second: Array) -> Array:
    """Two photos of one height as one, with a white gap."""
    return np.hstack([first, np.ones_like(first[:, :GAP]), second])


def lines(first: Array, p: Array, q: Array, color: str, width: float = 1.0) -> viz.Mark:
    """A line from each point of the first photo to its partner, on `side_by_side`."""
    ends = np.stack([p, q + [first.shape[1] + GAP, 0]], axis=1)
    return viz.paths(list(ends), color=color, width=width)


def squares(found: cl.Keypoints, chosen: Array, color: str = "yellow") -> viz.Mark:
    """The square that describes each chosen keypoint, with a spoke in its direction."""
    outline = 6 * np.array([0, 1, 1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j, 1])
    turns = found.scales[chosen] * np.exp(1j * found.directions[chosen])
    z = (found.positions[chosen] @ [1, 1j])[:, None] + turns[:, None] * outline
    return viz.paths(list(np.stack([z.real, z.imag], axis=-1)), color=color)


def stars(descriptor: Array) -> list[viz.Mark]:
    """A descriptor on its 12 × 12 patch: in each cell, one spoke for each direction."""
    row, col, k = np.indices((4, 4, 8)).reshape(3, -1)
    centres = 3 * col + 1 + 1j * (3 * row + 1)
    tips = centres + 1.5 * descriptor / descriptor.max() * np.exp(2j * np.pi * k / 8)
    z = np.column_stack([centres, tips])
    grid = [viz.box(3 * np.arange(4) - 0.5, 3 * i - 0.5, 3, 3, color="white") for i in range(4)]
    return [*grid, viz.paths(list(np.stack([z.real, z.imag], axis=-1)), color="orange", width=2.4)]


def moved_grid(matrix: ArrayLike, title: str) -> viz.Panel:
    """A grid on the unit square in grey, and in blue where a homography takes it."""
    rows = np.stack(np.meshgrid(*[np.linspace(0, 1, 5)] * 2), axis=-1)
    grid = np.concatenate([rows, rows.swapaxes(0, 1)])
    before = viz.paths(list(grid), color="gray", width=1)
    after = viz.paths(list(cl.apply_homography(matrix, grid)), color="blue", width=2)
    return viz.plot(title, before, after, xlim=(-0.45, 1.65), ylim=(1.65, -0.15), aspect=1.8 / 2.1)


def overlaid(first: Array, second: Array, matrix: Array) -> Array:
    """The first photo warped on to the second: grey where they agree, orange or blue where not."""
    a = cl.warp_homography(cl.to_gray(first), matrix, second.shape[:2], fill=-1)
    b = cl.to_gray(second)
    a = np.where(a < 0, b, a * b[a >= 0].mean() / a[a >= 0].mean())
    return np.dstack([a, (a + b) / 2, b]).clip(0, 1)
