"""Poisson's equation in a compact region, from one unknown for each pixel of its rim.

Put a box around the region. One transform and its inverse turn any Laplacian in that box into an
image, and inside the region the Laplacian is known. So it remains to find its values on the rim,
the "charges", for which the image takes the right values there. This is the capacitance-matrix
method of Buzbee, Dorr, George and Golub (1971). It is direct, and exact to rounding.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy

from ..filtering.arguments import Array
from ..filtering.strips import on_threads
from .cholesky import solve_positive
from .regions import Region, set_at, values_at
from .waves import divide_by_laplacian_gains, from_frequencies, laplacian_gains, to_frequencies

LONGEST_RIM = 10_000  # Its matrix takes 400 MB. The time grows as the cube.
MATRIX_SHARE = 64  # With more entries than this for each unknown, the sparse solver is as quick.
BOX_SHARE = 30  # The same, for the pixels of the box.


class Box(NamedTuple):
    """A box that holds a region and its rim. Its borders wrap round, or else are free."""

    top: int
    left: int
    shape: tuple[int, int]
    periodic: bool


def box_for(region: Region) -> Box | None:
    """Return a box of a size that suits the transform, or None if this method would be slow.

    Where the region meets the image's free border, that must be the box's border too. On any other
    side the rim hides what lies beyond it, so the box may grow there, even out of the image.
    """
    area, rim = len(region.inside), len(region.rim)
    if not region.connected or rim > LONGEST_RIM or rim**2 > MATRIX_SHARE * area:
        return None
    spans, periodic = [], True
    for used, n in zip(np.divmod(region.inside, region.shape[1]), region.shape, strict=True):
        first, last = int(used.min()), int(used.max())
        start, stop = max(first - 1, 0), min(last + 2, n)
        length = n if last - first == n - 1 else scipy.fft.next_fast_len(stop - start, real=True)
        spans.append((stop - length if last == n - 1 else start, length))
        periodic &= first > 0 and last < n - 1
    (top, rows), (left, cols) = spans
    return Box(top, left, (rows, cols), periodic) if rows * cols <= BOX_SHARE * area else None


def solve_by_charges(region: Region, box: Box, heights: Array, laplacian: Array | None) -> Array:
    """Do as `membrane` does."""
    inside, rim = (_in_box(pixels, region.shape[1], box) for pixels in (region.inside, region.rim))
    bends, total = np.zeros((*box.shape, heights.shape[1])), 0.0
    if laplacian is not None:
        set_at(bends, inside, laplacian)
        heights = heights - values_at(_image_of(bends.copy(), box), rim)
        total = np.einsum("ij->j", laplacian)
    both = solve_positive(_influence(rim, box), np.c_[heights, np.ones(len(rim))])
    for_heights, for_ones = both[:, :-1], both[:, -1:]
    # One more unknown, the mean level, and one more equation: a Laplacian adds up to zero.
    level = (for_heights.sum(axis=0) - total) / for_ones.sum()
    set_at(bends, rim, level * for_ones - for_heights)
    return values_at(_image_of(bends, box, level), inside)


def _in_box(pixels: Array, cols: int, box: Box) -> Array:
    y = pixels // cols
    return (y - box.top) * box.shape[1] + (pixels - y * cols - box.left)


def _image_of(laplacian: Array, box: Box, mean: Array | float = 0.0) -> Array:
    spectrum, omega_y, omega_x = to_frequencies(laplacian, box.periodic)
    divide_by_laplacian_gains(spectrum, omega_y, omega_x)
    spectrum[0, 0] = mean * math.sqrt(math.prod(box.shape))
    return from_frequencies(spectrum, box.shape, box.periodic)


def _influence(rim: Array, box: Box) -> Callable[[slice, slice], Array]:
    """Return the entries of the matrix: what a Laplacian of -1 at one rim pixel does at another.

    In a box that wraps round, that is the impulse response at their distance. With free borders
    an impulse acts together with three mirror images, in a plane of twice the period.
    """
    (rows, cols), (y, x) = box.shape, np.divmod(rim, box.shape[1])
    if box.periodic:
        impulse = np.zeros(box.shape)
        impulse[0, 0] = -1
        response = _image_of(impulse, box)
    else:
        gains = laplacian_gains(np.linspace(0, np.pi, rows + 1), np.linspace(0, np.pi, cols + 1))
        response = on_threads(scipy.fft.idctn, -1 / gains, type=1)

    def distances(here: Array, there: Array, n: int) -> list[Array]:
        direct = np.abs(here[:, None] - there)
        return [direct] if box.periodic else [direct, n - np.abs(here[:, None] + (there + 1 - n))]

    def entries(i: slice, j: slice) -> Array:
        down, across = distances(y[i], y[j], rows), distances(x[i], x[j], cols)
        first, *mirrored = (response.take(a * response.shape[1] + b) for a in down for b in across)
        return sum(mirrored, first)

    return entries
