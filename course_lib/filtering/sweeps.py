"""Separable filters: all their passes on one strip of rows, and then on the next."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from .arguments import MAX_CHANNELS, Array
from .banded import Band, Pass
from .extremes import without_overflow
from .strips import STRIP, Formula, in_pieces, in_strips, outputs_of

FEWEST_ROWS = 48  # In a strip. With fewer, each block along x has too little to multiply.

Bands = Mapping[int, Band]
"""A separable filter: one matrix for each axis that it acts on."""

Passes = list[tuple[int, Pass]]
"""A filter's passes in the order of work, each after a number that identifies its band."""

Shared = dict[int, tuple[list[int], Array]]
"""For each stage of the work, its latest strip, and what identifies the passes up to there."""


def apply_bands(array: Array, bands: Bands) -> Array:
    """Multiply a float array by a matrix along each of some axes, and return a new array."""
    return sweep([(np.ascontiguousarray(array), bands)])[0]


def sweep(terms: Sequence[tuple[Array, Bands]], formula: Formula | None = None) -> list[Array]:
    """Filter contiguous arrays of one shape, with the same axes and sizes, sharing equal passes.

    With a `formula` of the filtered arrays, return its results, and hold none of them whole.
    """
    array, first = terms[0]
    shape = [first[a].outputs if a in first else n for a, n in enumerate(array.shape)]
    results = outputs_of(formula or (lambda *parts: parts), [a for a, _ in terms], shape)
    cut = 1 if 0 in first and _is_flat_stack(array, results[0]) else 0  # The strips' axis.
    bank = [_passes(*term, cut) for term in terms]
    order = sorted(range(len(terms)), key=lambda i: (id(terms[i][0]), *(n for n, _ in bank[i])))

    def fill(start: int, stop: int) -> None:
        shared: Shared = {}
        rows, parts = slice(start, stop), {}
        outs = [_part(result, cut, rows) for result in results]
        for i in order:
            used, passes = _section(bank[i], cut, rows)
            source, origin = _part(terms[i][0], cut, used), [id(terms[i][0]), used.start, used.stop]
            parts[i] = _strip(source, origin, passes, None if formula else outs[i], shared)
        if formula:
            in_pieces(formula, [parts[i] for i in range(len(terms))], outs)

    height = _strip_height(array, results[0], bank, cut)
    # A large array that is thin along that axis has only two or three strips.
    in_strips(shape[cut], height, fill, fewest=2 if array.size >= 4 * STRIP else 4)
    return results


def _is_flat_stack(array: Array, result: Array) -> bool:
    """Whether its planes are so large and few that a strip of them is much of the whole."""
    is_volume = min(math.prod(a.shape[2:]) for a in (array, result)) > MAX_CHANNELS
    return is_volume and array[0].size > STRIP // 2 and array.shape[1] > len(array)


def _passes(array: Array, bands: Bands, cut: int) -> Passes:
    """Filter first along `cut`, which drops a strip's margins, and last along an axis before it.

    Those two passes can read and write a strip where it lies in its array.
    """
    axes = sorted(bands, key=lambda axis: (axis - cut) % array.ndim)
    if cut in bands and bands[cut].inputs < bands[cut].outputs:
        axes.append(axes.pop(0))  # The others are cheaper on fewer rows.
    shape, passes = list(array.shape), []
    for axis in axes:
        passes.append((id(bands[axis]), bands[axis].along(axis, shape, array.dtype)))
        shape[axis] = bands[axis].outputs
    return passes


def _strip_height(array: Array, result: Array, bank: Sequence[Passes], cut: int) -> int:
    unit = math.lcm(*(step.height for passes in bank for _, step in passes if step.axis == cut))
    others = [n for axis, n in enumerate(array.shape) if axis != cut and n > MAX_CHANNELS]
    lines = math.prod(others[:-1])  # In one row of a volume.
    rows = max(FEWEST_ROWS // lines, STRIP * result.shape[cut] // max(array.size, result.size))
    return unit * max(1, rows // unit)


def _part(array: Array, cut: int, rows: slice) -> Array:
    return array[:, rows] if cut else array[rows]


def _section(passes: Passes, cut: int, rows: slice) -> tuple[slice, Passes]:
    """Return the inputs that some rows use, and the passes that make those rows from them."""
    used, steps = rows, []
    for name, step in passes:
        if step.axis == cut:
            used, step = step.section(rows.start, rows.stop)
        steps.append((name, step))
    return used, steps


def _strip(
    source: Array, origin: list[int], passes: Passes, out: Array | None, shared: Shared
) -> Array:
    """Filter the strip that `origin` identifies, into `out` if that is given."""
    *early, (_, last) = passes

    def run(strip: Array) -> Array:
        # A second attempt, after an overflow, is on other numbers and shares nothing.
        known, target = (shared, out) if strip is source else ({}, None)
        key = origin
        for stage, (name, step) in enumerate(early):
            key = [*key, name]
            if stage not in known or known[stage][0] != key:
                known[stage] = key, step.apply(strip)
            strip = known[stage][1]
        return last.apply(strip, target)

    return without_overflow(run, source)
