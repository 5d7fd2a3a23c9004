"""Diffusion that follows the local orientation (lesson 15)."""

import math
from collections.abc import Sequence
from functools import reduce
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from ..derivatives import symmetric
from ..filtering.arguments import Array, Axes, UnitDefault, as_number, warn_if_unscaled
from ..filtering.scales import PerAxis, as_scale
from .nonlinear import divide_time
from .tensor import as_plane_or_volume, structure_tensor

STEP = 0.5  # In pixels squared: half the limit of stability, so that no wave changes sign.
REFRESH = 4  # Steps between measurements of the orientation, which changes slowly.
HEADROOM = 16.0  # The image is held this much smaller, so that sums of 8 pixels cannot overflow.
CONTRAST = UnitDefault(0.004)

Matrix = dict[tuple[int, int], Array]
"""The entries (i, j) with i ≤ j of a symmetric matrix. Directions count from 0, which is x."""
Modes = dict[tuple[int, ...], Array]
"""Sums of the pixels around each corner, by the directions in which their signs alternate."""


def coherence_enhancing_diffusion(
    image: ArrayLike,
    t: float,
    *,
    sigma: PerAxis = 1.0,
    rho: PerAxis = 4.0,
    contrast: float = CONTRAST,
    alpha: float = 0.001,
    axes: Axes = None,
    spacing: PerAxis | None = None,
) -> Array:
    """Smooth along stripes but not across them: Weickert's ∂f/∂t = ½ div(C ∇f). Lesson 15.

    C has the eigenvectors of the structure tensor. It conducts α across the structure, and
    α + (1 - α) exp(-λ⁴/(μ₁ - μ₂)²) along it. The mean is kept and the variance never grows, but
    values may overshoot the input's range a little. Colour channels diffuse independently.
    In a volume it smooths along fibres, with μ₂ - μ₃ in the place of μ₁ - μ₂. That is 0 on a sheet,
    which has no one direction, and is left alone.

    Parameters
    ----------
    image : array_like
        A grey or colour image or, with `axes`, a volume.
    t : float
        How long to diffuse: stripes are blurred along their length by σ = √t. It costs 2t steps.
    sigma, rho : float or sequence of float
        The scales of `structure_tensor`. `rho` should exceed the gaps that are to be closed.
    contrast : float
        λ, in grey levels per pixel: the root-mean-square slope at which stripes begin to count.
        The default is meant for values from 0 to 1.
    alpha : float
        The conductance that is left in every direction, from 0 to 1.
    axes : sequence of int, optional
        The two or three axes along which to diffuse.
    spacing : float or sequence of float, optional
        The distance h between samples: one number, or one for each of `axes`. Its unit then takes
        the pixel's place in the other arguments, and the cost is 2t/h² steps, for the least h.

    Returns
    -------
    ndarray
        The image at the time `t`.

    See Also
    --------
    perona_malik : Smooths flat regions, and keeps edges.

    References
    ----------
    Weickert, "Coherence-Enhancing Diffusion Filtering", 1999.

    Examples
    --------
    >>> lines = np.tile([0.0, 0.0, 1.0, 1.0], (32, 8))
    >>> lines[16, 14:16] = 0
    >>> float(coherence_enhancing_diffusion(lines, 16)[16, 14].round(1))
    0.9
    """
    array, along = as_plane_or_volume(image, axes)
    steps = as_scale(sigma, spacing, along).spacing
    as_scale(rho, spacing, along, "rho")  # Refuse a bad one even if t is 0.
    count, dt = divide_time(t, STEP * min(steps) ** 2, min(steps))
    faint, alpha = as_number(contrast, "contrast", 1e-15, 1e15), as_number(alpha, "alpha", 0, 1)
    warn_if_unscaled(image, array, contrast=contrast)
    array, faint, xyz = array / HEADROOM, faint / HEADROOM, along[::-1]
    for done in range(0, count, REFRESH):
        structure = structure_tensor(array, sigma, rho, axes=along, spacing=spacing)
        c = _diffusion_tensor([_at_corners(part, xyz) for part in structure], faint, alpha)
        links, damping = _on_grid(c, xyz, [math.sqrt(dt / 2) / h for h in steps[::-1]])
        for _ in range(min(REFRESH, count - done)):
            array += _divergence(array, links, damping, xyz)
    return HEADROOM * array


def _diffusion_tensor(structure: list[Array], contrast: float, alpha: float) -> Matrix:
    """Return C = αI + (1 - α) exp(-λ⁴/gap²) vvᵀ, where v is the direction of least change."""
    least = contrast**2 / math.sqrt(50)  # With a smaller gap, C is αI anyway.
    if len(structure) == 3:
        xx, xy, yy = structure
        gap = np.maximum(np.hypot(xx - yy, 2 * xy), least)
        cosine, sine = (xx - yy) / gap, 2 * xy / gap  # Of twice the angle across the structure.
        along = {(0, 0): (1 - cosine) / 2, (0, 1): -sine / 2, (1, 1): (1 + cosine) / 2}
    else:
        small, middle, _ = symmetric.eigenvalues(*structure)
        gap, v = np.maximum(middle - small, least), symmetric.eigenvector(structure, small)
        along = {(i, j): v[i] * v[j] for j in range(3) for i in range(j + 1)}
    gain = (1 - alpha) * np.exp(-((contrast**2 / gap) ** 2))
    return {(i, j): gain * part + alpha * (i == j) for (i, j), part in along.items()}


def _on_grid(c: Matrix, xyz: Sequence[int], scales: list[float]) -> tuple[Matrix, Modes]:
    """Scale C to one step on the grid, and find how much to damp what a gradient cannot see.

    Those are the chequerboards. Each gets the conductance that is left along the grid's axes when
    the diagonals have had theirs, so that nothing leaks across stripes at 0° or at 45°.
    """
    d = len(xyz)
    links = {(i, j): scales[i] * scales[j] / 4 ** (d - 1) * part for (i, j), part in c.items()}
    for i, j in combinations(range(d), 2):
        for axis in xyz[i], xyz[j]:
            links[i, j].swapaxes(0, axis)[[0, -1]] = 0  # Nothing is steered through the border.
    damping = {}
    for mode in (*combinations(range(d), 2), *combinations(range(d), 3)):
        diagonals = sum(abs(links[pair]) for pair in combinations(mode, 2))
        damping[mode] = np.maximum(sum(links[i, i] for i in mode) - 2 * diagonals, 0) / 4
    return links, damping


def _divergence(array: Array, links: Matrix, damping: Modes, xyz: Sequence[int]) -> Array:
    """Return div(C ∇f), with the gradient taken at each corner from the pixels around it.

    This leaks much less across oblique stripes than central differences do. The way back to the
    pixels is the transpose of the way there, which is why the variance cannot grow.
    """
    d = len(xyz)
    modes: Modes = {(): _padded(array, xyz)}
    for i, axis in enumerate(xyz):
        differences = {(*mode, i): np.subtract(*_ends(part, axis)) for mode, part in modes.items()}
        wanted = [mode for mode in modes if mode or i < d - 1]  # The plain sum is of no use.
        modes = differences | {mode: np.add(*_ends(modes[mode], axis)) for mode in wanted}
    flux = {mode: weight * modes[mode] for mode, weight in damping.items()}
    for i in range(d):
        flux[i,] = reduce(np.add, (links[min(i, j), max(i, j)] * modes[j,] for j in range(d)))
    for i, axis in reversed(list(enumerate(xyz))):
        back = {m[:-1]: np.subtract(*_ends(part, axis)[::-1]) for m, part in flux.items() if i in m}
        for mode in (mode for mode in back if mode in flux):
            back[mode] += np.add(*_ends(flux[mode], axis))
        flux = back
    return -flux[()]


def _ends(array: Array, axis: int) -> tuple[Array, Array]:
    """Return the later and the earlier of each two neighbours along an axis."""
    before = (slice(None),) * axis
    return array[(*before, slice(1, None))], array[(*before, slice(None, -1))]


def _padded(array: Array, axes: Sequence[int]) -> Array:
    return np.pad(array, [(int(axis in axes),) * 2 for axis in range(array.ndim)], mode="edge")


def _at_corners(array: Array, axes: Sequence[int]) -> Array:
    array = _padded(array, axes)
    for axis in axes:
        array = np.add(*_ends(array, axis))
    return array / 2 ** len(axes)
