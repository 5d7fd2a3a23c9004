"""How many levels a pyramid has, their shapes, and what counts as a pyramid (lesson 10)."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_array, as_integer, check_size
from .resampling import Shape, as_lengths
from .steps import as_factor, reduced_shape


def pyramid_shapes(shape: Sequence[int], *, factor: float = 0.5, min_side: int = 1) -> list[Shape]:
    """List the shapes of a pyramid's levels, finest first, without building it. Lesson 10.

    Parameters
    ----------
    shape : sequence of int
        The lengths that shrink: for a colour image, ``image.shape[:2]``.
    factor : float
        As in `pyramid_reduce`.
    min_side : int
        A level with a side shorter than this is the last. Pass 5 to stop where the five taps no
        longer fit. The length of the list is then the value for `levels`.

    Returns
    -------
    list of tuple of int
        One shape for each level, starting with `shape`.

    Examples
    --------
    >>> pyramid_shapes((5, 12))
    [(5, 12), (3, 6), (2, 3), (1, 2), (1, 1)]
    >>> pyramid_shapes((365, 384), min_side=5)[-2:]
    [(6, 6), (3, 3)]
    """
    shapes = [as_lengths(shape)]
    factor, min_side = as_factor(factor), as_integer(min_side, "min_side", 1)
    if not shapes[0]:
        raise ValueError(f"shape is {shape!r}; pass at least one length")
    while max(shapes[-1]) > 1 and min(shapes[-1]) >= min_side:
        shapes.append(reduced_shape(shapes[-1], tuple(range(len(shapes[0]))), factor))
    return shapes


def count_levels(levels: object, shape: Shape, axes: Shape, factor: float = 0.5) -> int:
    """Return the number of levels to build, if they exist and fit in memory."""
    lengths = [shape[axis] for axis in axes]
    shapes = pyramid_shapes(lengths, factor=factor)
    count = as_levels(levels, len(shapes))
    channels = math.prod(shape) // math.prod(lengths)
    stored = channels * sum(math.prod(level) for level in shapes[1:count])
    check_size((stored,), f"factor={factor:g} with levels={count}")
    return count


def as_levels(levels: object, most: int) -> int:
    """Return a number of levels, given how many there are down to one pixel."""
    if levels is None:
        return most
    try:
        return as_integer(levels, "levels", 1, most)
    except ValueError as error:
        raise ValueError(f"{error} (where this image is down to one pixel), or None") from None


def as_pyramid(pyramid: Iterable[ArrayLike]) -> list[Array]:
    """Return the levels as arrays of one float type. They may share memory: read only."""
    one_array = isinstance(pyramid, np.ndarray) and pyramid.dtype != object
    if one_array or isinstance(pyramid, str | bytes) or not np.iterable(pyramid):
        raise ValueError(
            f"pyramid is one {type(pyramid).__name__}; pass a list of levels, finest first"
        )
    levels = [as_array(level, f"pyramid[{k}]") for k, level in enumerate(pyramid)]
    if not levels:
        raise ValueError("pyramid is empty; pass a list of at least one level")
    dtype = np.result_type(*{level.dtype for level in levels})
    return [level.astype(dtype, copy=False) for level in levels]
