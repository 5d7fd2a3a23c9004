"""The engine: a linear filter along one axis is a banded matrix (lesson 01).

The band is cut into small dense blocks, with the border rule folded into those at the ends. Each
block multiplies its own slab of the image, so BLAS does all the arithmetic. Convolution, striding,
pyramid steps and resizing differ only in the rows of the matrix.
"""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from .arguments import MAX_CHANNELS, Array
from .blocks import Block, fold, is_stencil
from .extremes import without_overflow
from .strips import STRIP, Formula, in_pieces, in_strips, outputs_of

SMALL = 64  # A matrix up to this size each way is one block, unless its inputs are long.
FEWEST_ROWS = 48  # In a strip. With fewer, each block along x has too little to multiply.
LONG_ROWS = 256  # Along y, image rows of this many samples repay the extra calls of thin blocks.

Rows = Callable[[Array], tuple[Array, Array]]
"""Maps m output indices to each one's first input position, (m,), and its weights, (m, taps)."""


@dataclass(frozen=True)
class Band:
    """A banded matrix of shape (outputs, inputs). `thin_blocks` cut it finer, with fewer zeros."""

    outputs: int
    inputs: int
    blocks: Sequence[Block]
    thin_blocks: Sequence[Block]

    @classmethod
    def from_rows(
        cls, rows: Rows, outputs: int, inputs: int, mode: str, *, step: Fraction | int
    ) -> "Band":
        """Build the matrix from its rows; weights beyond the ends are folded in by `mode`.

        The rows move on by `step` inputs for each output, and repeat whenever that adds up to a
        whole number. All interior blocks are then one matrix, however long the axis is. For rows
        that never repeat, `step` is 0.
        """
        top = rows(np.arange(1))[1]
        taps = top.shape[1]

        def advance(height: int) -> int:
            return int(height * step) if height * step % 1 == 0 else 0

        def cut(height: int) -> list[Block]:
            blocks, row, shift = [], 0, advance(height)
            while row < outputs:
                first, weights = rows(np.arange(row, min(row + height, outputs)))
                positions = first[:, None] + np.arange(taps)
                repeats, room = 1, inputs - 1 - int(positions.max())
                if shift and positions.min() >= 0 and room >= 0:
                    repeats = max(1, min(room // shift + 1, (outputs - row) // height))
                blocks.append(Block(row, *fold(positions, weights, inputs, mode), repeats, shift))
                row += repeats * len(first)
            return blocks

        small = max(outputs, inputs) <= SMALL
        if step == 1 and is_stencil(top) and not small:
            single = sorted(cut(1), key=lambda block: -block.repeats)  # The interior goes first.
            return cls(outputs, inputs, single, single)
        # A taller block multiplies more zeros, and a shorter one reads the image more often.
        steep = advance(1) > 1 and taps <= 4 * step  # A stride, and a kernel little longer.
        height = 8 if steep else 16 if taps < 128 else 32
        thin = 1 if steep else 4 if taps < 5 else 8 if taps <= 24 * step else height
        blocks = cut(outputs if small else height)
        thin_blocks = cut(thin) if thin < height and advance(thin) else blocks
        return cls(outputs, inputs, blocks, thin_blocks)

    def height(self, depth: int) -> int:
        """Return the number of rows in every block but the last, for inputs of `depth` samples."""
        return len(self._cut_for(depth)[0].matrix)

    def section(self, start: int, stop: int, depth: int) -> tuple[slice, "Band"]:
        """Return the inputs that some rows use, and the matrix of those rows and inputs alone.

        `start` and `stop` must lie between blocks. Each input holds `depth` samples.
        """
        if stop - start == self.outputs:
            return slice(None), self
        kept = [part for block in self._cut_for(depth) if (part := block.within(start, stop))]
        first, end = min(block.column for block in kept), max(block.end for block in kept)
        blocks = [b._replace(row=b.row - start, column=b.column - first) for b in kept]
        return slice(first, end), Band(stop - start, end - first, blocks, blocks)

    def apply(self, array: Array, axis: int, out: Array | None = None) -> Array:
        """Multiply each line of a contiguous array along `axis`, into `out` if that is given."""
        before, after = array.shape[:axis], array.shape[axis + 1 :]
        if out is None:
            out = np.empty((*before, self.outputs, *after), array.dtype)
        shape = (math.prod(before), -1, math.prod(after))
        source, target = array.reshape(shape), out.reshape(shape)
        for block in self._cut_for(shape[2]):
            block.multiply(source, target)
        return out

    def _cut_for(self, depth: int) -> Sequence[Block]:
        # Interleaved channels multiply a block's size, and with it the zeros.
        colour = 2 < depth <= MAX_CHANNELS and len(self.thin_blocks[0].matrix) > 1
        return self.thin_blocks if depth >= LONG_ROWS or colour else self.blocks


Bands = Mapping[int, Band]
"""A separable filter: one matrix for each axis that it acts on."""

Shared = dict[int, tuple[list[int], Array]]
"""For each axis, a strip after its latest pass, and what identifies the passes up to there."""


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
    keys = [(id(array), *(id(bands[a]) for a in sorted(bands))) for array, bands in terms]
    order = sorted(range(len(terms)), key=keys.__getitem__)

    def fill(start: int, stop: int) -> None:
        shared: Shared = {}
        outs = [result[start:stop] for result in results]
        parts = {
            i: _strip(*terms[i], start, stop, None if formula else outs[i], shared) for i in order
        }
        if formula:
            in_pieces(formula, [parts[i] for i in range(len(terms))], outs)

    height = _strip_height(array, results[0], [bands for _, bands in terms])
    # A stack of a few large planes has only two or three strips.
    in_strips(shape[0], height, fill, fewest=2 if array.size >= 4 * STRIP else 4)
    return results


def _strip_height(array: Array, result: Array, bank: Sequence[Bands]) -> int:
    unit = math.lcm(*(bands[0].height(array[0].size) for bands in bank)) if 0 in bank[0] else 1
    lines = math.prod([n for n in array.shape[1:] if n > MAX_CHANNELS][:-1])  # In a volume's plane.
    rows = max(FEWEST_ROWS // lines, STRIP * len(result) // max(array.size, result.size))
    return unit * max(1, rows // unit)


def _strip(
    array: Array, bands: Bands, start: int, stop: int, out: Array | None, shared: Shared
) -> Array:
    """Return some rows of a filtered array, in `out` if that is given."""
    used, passes = slice(start, stop), dict(sorted(bands.items()))
    if 0 in bands:
        used, passes[0] = bands[0].section(start, stop, array[0].size)
        if passes[0].inputs < passes[0].outputs:  # The other passes are cheaper on fewer rows.
            passes[0] = passes.pop(0)
    *early, last = passes
    source = array[used]

    def run(strip: Array) -> Array:
        # A second attempt, after an overflow, is on other numbers and shares nothing.
        known, target = (shared, out) if strip is source else ({}, None)
        key = [id(array), used.start, used.stop]
        for axis in early:
            key = [*key, id(bands[axis])]
            if axis not in known or known[axis][0] != key:
                known[axis] = key, passes[axis].apply(strip, axis)
            strip = known[axis][1]
        return passes[last].apply(strip, last, target)

    return without_overflow(run, source)
