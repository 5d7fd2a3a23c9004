"""Filtering an image in which NaN marks the missing pixels: ``nan="omit"``.

A blur is the weighted mean of the pixels that are there. A derivative cannot be had that way: at
a hole's rim the mean leans away from the hole, which bends a ramp. So its kernel sees each
missing pixel on a plane that is fitted, for each output, to the pixels that are there.

Both rules are local. A blur reaches as far as its kernel, and a derivative `plane_reach`.
"""

import math
from collections.abc import Sequence
from itertools import combinations_with_replacement

import numpy as np

from .arguments import Array, as_choice
from .banks import Term, convolve_bank, convolve_terms, valid_part
from .borders import MODES, window
from .convolution import convolve_axes
from .scales import Scale
from .strips import Formula

FLAT = 1e-8  # Pixels that spread less than this, for the window's variance, fix no slope.


def average(
    array: Array, kernels: Sequence[Array], axes: Sequence[int], mode: str, nan: str
) -> Array:
    """Return (g * wf) / (g * w), where w is 0 at NaN and 1 elsewhere: normalised convolution."""
    if not has_holes(array, nan):
        return convolve_axes(array, kernels, axes, mode)
    if as_choice(mode, "mode", MODES) == "constant":  # The zeros outside are pixels like any other.
        radii = dict(zip(axes, (len(kernel) // 2 for kernel in kernels), strict=True))
        corner = [-radii.get(axis, 0) for axis in range(array.ndim)]
        shape = [n - 2 * first for n, first in zip(array.shape, corner, strict=True)]
        array, mode = window(array, corner, shape, mode), "valid"
    mode = "constant" if mode == "renormalize" else mode
    gain = math.prod(float(kernel.sum()) for kernel in kernels)

    def ratio(total: Array, weight: Array) -> list[Array]:
        return [(gain * total / np.where(weight > 0, weight, np.nan)).astype(array.dtype)]

    return convolve_terms([(part, kernels, mode) for part in _split(array)], axes, ratio)[0]


def has_holes(array: Array, nan: str) -> bool:
    """Return whether any sample is NaN, in an array that `as_image` has checked."""
    return nan != "raise" and bool(np.isnan(array.max()))


def plane_reach(sigma: float) -> int:
    """Return how many pixels `across_holes` reaches at a σ in pixels, unless a kernel is longer.

    One that is longer, from order 9 on, reaches a pixel beyond its own radius.
    """
    return 2 * _radius(sigma) + 1


def across_holes(
    array: Array,
    bank: Sequence[Sequence[Array]],
    scale: Scale,
    mode: str,
    nan: str,
    formula: Formula | None = None,
) -> list[Array]:
    """Return `convolve_bank`, with each NaN taken to lie on a plane through its surroundings.

    The plane passes through the weighted mean at the scale σ. Its slope is fitted by least squares
    at 2σ, since one from the few pixels that σ reaches inside a hole would be mostly noise. With m
    the mask of NaN and u the offset, the result is k * f + level (k * m) + slope · (ku * m).
    """
    if not has_holes(array, nan):
        return convolve_bank(array, bank, scale.axes, mode, formula)
    if as_choice(mode, "mode", MODES) == "valid":
        inner = valid_part(array.shape, bank, scale.axes)
        whole = across_holes(array, bank, scale, "nearest", nan, formula)
        return [part[inner].copy() for part in whole]
    # An axis that no kernel extends along is left alone by the fit, too.
    fitted = [i for i in range(len(scale.axes)) if any(len(kernels[i]) > 1 for kernels in bank)]
    values, present = _split(_bridged(array, [scale.axes[i] for i in fitted], mode))
    missing, powers = 1 - present, [(), *((i,) for i in fitted)]
    pairs = list(combinations_with_replacement(fitted, 2))
    near, far = (
        [_bell(sigma, widen) if i in fitted else np.ones(1) for i, sigma in enumerate(scale.pixels)]
        for widen in (1, 2)
    )
    inside = "wrap" if mode == "wrap" else "constant"  # A reflected ramp is not a plane.
    groups = [
        _moments(present, near, powers, inside) + _moments(values, near, [()], inside),
        _moments(present, far, powers + pairs, inside),
        _moments(values, far, powers, inside),
        *([(values, k, mode), *_moments(missing, k, powers, mode)] for k in bank),
    ]
    floors = [FLAT * len(far[i]) ** 2 / 64 for i in fitted]

    def complete(*sums: Array) -> Sequence[Array]:
        stream = iter(sums)
        local, weights, totals, *filtered = ([next(stream) for _ in group] for group in groups)
        plane = _plane(local, _slope(weights, totals, floors))
        results = [known + sum(map(np.multiply, plane, gaps)) for known, *gaps in filtered]
        return [part.astype(array.dtype) for part in (formula(*results) if formula else results)]

    return convolve_terms([term for group in groups for term in group], scale.axes, complete)


def _split(array: Array) -> tuple[Array, Array]:
    """Return the values with 0 for NaN, and 1 where there is a value, both in float64."""
    present = ~np.isnan(array)
    return np.where(present, array, np.float64(0)), present.astype(np.float64)


def _bridged(array: Array, axes: Sequence[int], mode: str) -> Array:
    """Give a missing pixel that lies between two good ones their mean, which keeps fine detail."""
    total, count = np.zeros(array.shape), np.zeros(array.shape, np.uint8)
    for axis in axes:
        share = np.roll(array, 1, axis) * np.float64(1 / 64)  # A sum of these cannot overflow.
        share += np.roll(array, -1, axis) * np.float64(1 / 64)
        if mode != "wrap":
            share.swapaxes(0, axis)[[0, -1]] = np.nan
        known = ~np.isnan(share)
        np.add(total, share, out=total, where=known)
        count += known
    with np.errstate(invalid="ignore"):
        return np.where(np.isnan(array), total / count * 32, array)


def _radius(sigma: float) -> int:
    return max(math.ceil(4 * sigma), 1)


def _bell(sigma: float, widen: int) -> Array:
    """Return Gaussian weights that are never so narrow that a pixel's neighbours do not count."""
    offsets = np.arange(-widen * _radius(sigma), widen * _radius(sigma) + 1)
    weights = np.exp(-((offsets / (widen * max(sigma, 0.5))) ** 2) / 2)
    return weights / weights.sum()


def _moments(
    array: Array, kernels: Sequence[Array], powers: Sequence[tuple[int, ...]], mode: str
) -> list[Term]:
    """Weight the kernels by offsets from the output: (0, 0) is the first axis's offset, squared."""
    offsets = [len(kernel) // 2 - np.arange(len(kernel)) for kernel in kernels]
    return [
        (array, [k * offsets[i] ** power.count(i) for i, k in enumerate(kernels)], mode)
        for power in powers
    ]


def _slope(weights: list[Array], totals: list[Array], floors: list[float]) -> list[Array]:
    """Solve cov(u, u) slope = cov(u, f) by elimination. A slope that nothing fixes is 0."""
    n, mass = len(floors), np.where(weights[0] > 0, weights[0], 1)
    centre, mean = [moment / mass for moment in weights[1 : n + 1]], totals[0] / mass
    pairs = zip(combinations_with_replacement(range(n), 2), weights[n + 1 :], strict=True)
    spread = {(i, j): moment / mass - centre[i] * centre[j] for (i, j), moment in pairs}
    slope = [total / mass - u * mean for total, u in zip(totals[1:], centre, strict=True)]
    for i in range(n):
        spread[i, i] = np.where(spread[i, i] > floors[i], spread[i, i], np.inf)
        for j in range(i + 1, n):
            factor = spread[i, j] / spread[i, i]
            slope[j] = slope[j] - factor * slope[i]
            for k in range(j, n):
                spread[j, k] = spread[j, k] - factor * spread[i, k]
    for i in reversed(range(n)):
        slope[i] = (slope[i] - sum(spread[i, j] * slope[j] for j in range(i + 1, n))) / spread[i, i]
    return slope


def _plane(local: list[Array], slope: list[Array]) -> list[Array]:
    """Return the level at the output, NaN if no pixel is near, and then the slopes."""
    mass, *moments, total = local
    level = total - sum(map(np.multiply, slope, moments))
    return [level / np.where(mass > 0, mass, np.nan), *slope]
