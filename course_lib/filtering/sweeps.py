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

Term = tuple[Array, Bands]
"""An array and its filter."""

Passes = list[tuple[int, Pass]]
"""A filter's passes in the order of work, each after a number that identifies its band."""

Shared = dict[int, tuple[list[int], Array]]
"""For each stage of the work, its latest strip, and what identifies the passes up to there."""


def apply_bands(array: Array, bands: Bands) -> Array:
    """Multiply a float array by a matrix along each of some axes, and return a new array."""
    return sweep([(np.ascontiguousarray(array), bands)])[0]


def sweep(terms: Sequence[Term], formula: Formula | None = None) -> list[Array]:
    """Filter contiguous arrays of one shape, with the same axes and sizes, sharing equal passes.

    With a `formula` of the filtered arrays, return its results, and hold none of them whole.
    """
    array, first = terms[0]
    shape = [first[a].outputs if a in first else n for a, n in enumerate(array.shape)]
    results = outputs_of(formula or (lambda *parts: parts), [a for a, _ in terms], shape)
    if 0 in first and _is_flat_stack(array):  # Cut it along y, by swapping y and z.
        views, other = {id(a): a.swapaxes(0, 1) for a, _ in terms}, {0: 1, 1: 0}
        terms = [(views[id(a)], {other.get(k, k): b[k] for k in b}) for a, b in terms]
        _fill([result.swapaxes(0, 1) for result in results], terms, formula)
    else:
        _fill(results, terms, formula)
    return results


def _is_flat_stack(array: Array) -> bool:
    """Whether its planes are so large and few that a strip of them is much of the whole."""
    is_volume = math.prod(array.shape[2:]) > MAX_CHANNELS
    return is_volume and array[0].size > STRIP // 2 and array.shape[1] > len(array)


def _fill(results: Sequence[Array], terms: Sequence[Term], formula: Formula | None) -> None:
    array, bank = terms[0][0], [_passes(*term) for term in terms]
    order = sorted(range(len(terms)), key=lambda i: (id(terms[i][0]), *(n for n, _ in bank[i])))

    def fill(start: int, stop: int) -> None:
        shared: Shared = {}
        targets = [result[start:stop] for result in results]
        outs = [t if t.flags.c_contiguous else np.empty(t.shape, t.dtype) for t in targets]
        parts = {
            i: _strip(terms[i][0], bank[i], start, stop, None if formula else outs[i], shared)
            for i in order
        }
        if formula:
            in_pieces(formula, [parts[i] for i in range(len(terms))], outs)
        for target, out in zip(targets, outs, strict=True):
            if out is not target:
                target[...] = out

    height = _strip_height(array, results[0], bank)
    # A large array that is thin along its first axis has only two or three strips.
    in_strips(len(results[0]), height, fill, fewest=2 if array.size >= 4 * STRIP else 4)


def _passes(array: Array, bands: Bands) -> Passes:
    axes, shape, passes = sorted(bands), list(array.shape), []
    if 0 in bands and bands[0].inputs < bands[0].outputs:  # The others are cheaper on fewer rows.
        axes.append(axes.pop(0))
    for axis in axes:
        passes.append((id(bands[axis]), bands[axis].along(axis, shape, array.dtype)))
        shape[axis] = bands[axis].outputs
    return passes


def _strip_height(array: Array, result: Array, bank: Sequence[Passes]) -> int:
    unit = math.lcm(*(step.height for passes in bank for _, step in passes if step.axis == 0))
    lines = math.prod([n for n in array.shape[1:] if n > MAX_CHANNELS][:-1])  # In a volume's plane.
    rows = max(FEWEST_ROWS // lines, STRIP * len(result) // max(array.size, result.size))
    return unit * max(1, rows // unit)


def _strip(
    array: Array, passes: Passes, start: int, stop: int, out: Array | None, shared: Shared
) -> Array:
    """Return some rows of a filtered array, in `out` if that is given."""
    used, steps = slice(start, stop), []
    for name, step in passes:
        if step.axis == 0:
            used, step = step.section(start, stop)
        steps.append((name, step))
    *early, (_, last) = steps
    origin = [id(array), used.start, used.stop]
    if 0 not in shared or shared[0][0] != origin:
        shared[0] = origin, np.ascontiguousarray(array[used])
    source = shared[0][1]

    def run(strip: Array) -> Array:
        # A second attempt, after an overflow, is on other numbers and shares nothing.
        known, target = (shared, out) if strip is source else ({}, None)
        key = origin
        for stage, (name, step) in enumerate(early, 1):
            key = [*key, name]
            if stage not in known or known[stage][0] != key:
                known[stage] = key, step.apply(strip)
            strip = known[stage][1]
        return last.apply(strip, target)

    return without_overflow(run, source)
