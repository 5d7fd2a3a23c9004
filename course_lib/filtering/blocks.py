"""Dense pieces of a banded matrix, and how each is handed to BLAS."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import as_strided

from .arguments import MAX_CHANNELS, Array
from .borders import source_index

PRODUCT = 2**19 - 1  # With more multiplications, OpenBLAS starts threads that compete with ours.


class Block(NamedTuple):
    """A dense matrix at (row, column), and its repeats, each `advance` columns further on."""

    row: int
    column: int
    matrix: Array
    scattered: Array | None  # Where its columns lie, from `column` on, if they are not adjacent.
    repeats: int
    advance: int

    @property
    def end(self) -> int:
        """The column after the last one that any repeat uses."""
        width = self.matrix.shape[1] if self.scattered is None else int(self.scattered[-1]) + 1
        return self.column + (self.repeats - 1) * self.advance + width

    def within(self, start: int, stop: int) -> "Block | None":
        """Return the repeats, if any, in the rows `start` to `stop`, which lie between repeats."""
        height = len(self.matrix)
        skip = max(0, -((self.row - start) // height))
        repeats = min(self.repeats, (stop - self.row) // height) - skip
        if repeats <= 0:
            return None
        row, column = self.row + skip * height, self.column + skip * self.advance
        return self._replace(row=row, column=column, repeats=repeats)

    def operand(self, depth: int, dtype: np.dtype) -> Array:
        """Return the matrix as BLAS gets it, if each position holds `depth` samples."""
        matrix = self.matrix.astype(dtype, copy=False)
        if depth > MAX_CHANNELS:
            return matrix
        # Along x, multiply from the right, so that BLAS gets many slabs in one call. Interleaved
        # channels stay apart because each weight becomes that weight times an identity matrix.
        if depth > 1:
            wide = matrix[:, None, :, None] * np.eye(depth, dtype=dtype)[:, None]
            matrix = wide.reshape(len(matrix) * depth, -1)
        return matrix.T.copy()  # With a transposed view, BLAS takes up to twice as long.

    def multiply(self, operand: Array, source: Array, target: Array) -> None:
        """Fill its rows of `target`. Both arrays are filtered along axis 1 of 3."""
        (height, size), (lines, _, depth) = self.matrix.shape, source.shape
        if self.advance == 1 < self.repeats and is_stencil(self.matrix):
            self._add_neighbours(source, target)
            return
        if self.scattered is None:
            slabs = _slabs(source, self.column, size, self.repeats, self.advance)
        else:
            firsts = self.column + self.advance * np.arange(self.repeats)
            slabs = source.take(firsts[:, None] + self.scattered, axis=1).swapaxes(0, 1)
        out = _slabs(target, self.row, height, self.repeats, height)
        if depth > MAX_CHANNELS:
            for piece in _pieces(depth, operand):
                np.matmul(operand, slabs[..., piece], out=out[..., piece])
            return
        flat = (self.repeats, lines, -1)
        slabs, out = slabs.reshape(flat), out.reshape(flat, copy=False)
        # One product takes a slab from each image row. If the rows are long, or few, it rather
        # takes many slabs from one row. BLAS needs slabs that do not overlap: every n-th.
        n = -(-size // self.advance) if self.repeats > 1 else 1
        count = self.repeats // n
        done = count * n if count > lines else 0
        if done:
            by_row = (count, n, lines, -1)
            every_nth = slabs[:done].reshape(by_row), out[:done].reshape(by_row, copy=False)
            _from_the_right(operand, *(part.swapaxes(0, 2) for part in every_nth))
        if done < self.repeats:
            _from_the_right(operand, slabs[done:], out[done:])

    def _add_neighbours(self, source: Array, target: Array) -> None:
        """Apply a stencil. This may write to the rows of other blocks, so those must come later."""
        (first, middle, last), count = self.matrix[0].tolist(), self.repeats
        if source.shape == target.shape and source.flags.c_contiguous and target.flags.c_contiguous:
            # NumPy is far quicker with all lines joined into one.
            count += (len(source) - 1) * source.shape[1]
            source, target = (array.reshape(1, -1, array.shape[2]) for array in (source, target))
        before, here, after = (source[:, self.column + k :][:, :count] for k in range(3))
        out = target[:, self.row :][:, :count]
        if first == last:
            np.add(before, after, out=out)
        else:  # In the order that needs no negative factor, which would turn 0 into -0.
            np.subtract(*((after, before) if last > 0 else (before, after)), out=out)
        out *= abs(last)
        if middle:
            out += middle * here


def is_stencil(matrix: Array) -> bool:
    """Whether it is one row [a, b, a] or [-a, 0, a], which plain sums apply faster than BLAS."""
    if matrix.shape != (1, 3):
        return False
    first, middle, last = matrix[0].tolist()
    return first == last > 0 or (first == -last != 0 and middle == 0)


def fold(positions: Array, weights: Array, n: int, mode: str) -> tuple[int, Array, Array | None]:
    """Add each weight to the column of the sample that the border rule puts at its position.

    The result is the `column`, `matrix` and `scattered` of a `Block`.
    """
    index = source_index(positions, n, mode)
    inside = index >= 0
    if not inside.any():
        return 0, np.zeros((len(index), 1)), None
    used, column = np.unique(index[inside], return_inverse=True)
    cells = np.nonzero(inside)[0] * len(used) + column
    matrix = np.bincount(cells, weights[inside], len(index) * len(used)).reshape(len(index), -1)
    adjacent = used[-1] - used[0] + 1 == len(used)
    return int(used[0]), matrix, None if adjacent else used - used[0]


def _slabs(array: Array, first: int, size: int, count: int, advance: int) -> Array:
    """View `count` slabs along axis 1 of an array, each `advance` further on."""
    shape, stride = (count, len(array), size, array.shape[2]), array.strides[1]
    strides = (advance * stride, *array.strides)
    if array.flags.c_contiguous:  # The same view, and quicker to make.
        return np.ndarray(shape, array.dtype, array, first * stride, strides)
    return as_strided(array[:, first:], shape, strides)


def _from_the_right(matrix: Array, slabs: Array, out: Array) -> None:
    for piece in _pieces(slabs.shape[-2], matrix):
        np.matmul(slabs[..., piece, :], matrix, out=out[..., piece, :])


def _pieces(lines: int, matrix: Array) -> list[slice]:
    """Split the lines that a matrix multiplies into products of at most PRODUCT."""
    most = 16 * max(1, PRODUCT // (16 * matrix.size))
    return [slice(first, first + most) for first in range(0, lines, most)]
