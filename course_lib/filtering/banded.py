"""The engine: a linear filter along one axis is a banded matrix (lesson 01).

The band is cut into small dense blocks, with the border rule folded into those at the ends. Each
block multiplies its own slab of the image, so BLAS does all the arithmetic. Convolution, striding,
pyramid steps and resizing differ only in the rows of the matrix.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from .arguments import MAX_CHANNELS, Array
from .blocks import Block, fold, is_stencil

SMALL = 64  # A matrix up to this size each way is one block, unless its inputs are long.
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

    def along(self, axis: int, shape: Sequence[int], dtype: np.dtype) -> "Pass":
        """Get ready to filter one axis of an array of this shape and type, or of its strips."""
        depth = math.prod(shape[axis + 1 :])
        # Interleaved channels multiply a block's size, and with it the zeros.
        colour = 2 < depth <= MAX_CHANNELS and len(self.thin_blocks[0].matrix) > 1
        blocks = self.thin_blocks if depth >= LONG_ROWS or colour else self.blocks
        return Pass(axis, self.outputs, [(block, block.operand(depth, dtype)) for block in blocks])

    def apply(self, array: Array, axis: int) -> Array:
        """Multiply each line of a contiguous array along `axis`."""
        return self.along(axis, array.shape, array.dtype).apply(array)


class Pass(NamedTuple):
    """A band on one axis. Each block comes with its `Block.operand`, which all strips share."""

    axis: int
    outputs: int
    blocks: Sequence[tuple[Block, Array]]

    @property
    def height(self) -> int:
        """The number of rows in every block but the last."""
        return len(self.blocks[0][0].matrix)

    def section(self, start: int, stop: int) -> tuple[slice, "Pass"]:
        """Return the inputs that some rows use, and the pass of those rows and inputs alone.

        `start` and `stop` must lie between blocks.
        """
        if stop - start == self.outputs:
            return slice(None), self
        kept = [(part, o) for block, o in self.blocks if (part := block.within(start, stop))]
        first, end = min(b.column for b, _ in kept), max(b.end for b, _ in kept)
        blocks = [(b._replace(row=b.row - start, column=b.column - first), o) for b, o in kept]
        return slice(first, end), Pass(self.axis, stop - start, blocks)

    def apply(self, array: Array, out: Array | None = None) -> Array:
        """Filter an array or a strip of one, into `out` if that is given."""
        before, after = array.shape[: self.axis], array.shape[self.axis + 1 :]
        if out is None:
            out = np.empty((*before, self.outputs, *after), array.dtype)
        shape = (math.prod(before), -1, math.prod(after))
        source, target = array.reshape(shape), out.reshape(shape, copy=False)
        for block, operand in self.blocks:
            block.multiply(operand, source, target)
        return out
