"""The features of a signal, followed through scale (lessons 13 and 14)."""

import numpy as np
from numpy.typing import ArrayLike

from ..derivatives import zero_crossings
from ..filtering.arguments import Array, as_array, as_integer, as_number
from .diffusion import as_scales, scale_space
from .heat import MARK, WILD

MARKS = 3  # A signal may hold this many different no-data marks.
ROUNDING = 32  # Differences below this many units in the last place are taken for rounding error.


def count_extrema(signal: ArrayLike, *, tolerance: float | None = None) -> int:
    """Count the maxima and minima inside a signal. Lesson 13.

    A flat top counts once, and the two ends do not count.

    Parameters
    ----------
    signal : array_like
        A 1-D signal.
    tolerance : float, optional
        Neighbours that differ by no more than this are taken as equal. The default ignores
        rounding error and nothing else.

    Returns
    -------
    int
        The number of maxima and minima together.

    Examples
    --------
    >>> count_extrema([0, 2, 2, 1, 3, 3, 4])
    2
    """
    array = _as_signal(signal)
    if tolerance is None:
        return len(_sign_changes(_differences(array, 1, _ordinary(array)))[0])
    steps = np.diff(array)
    return len(_sign_changes(steps * (abs(steps) > as_number(tolerance, "tolerance", 0)))[0])


def fingerprint(signal: ArrayLike, ts: ArrayLike, *, order: int = 2) -> Array:
    """Find where a derivative of the diffused signal crosses zero, at each scale. Lesson 14.

    Parameters
    ----------
    signal : array_like
        A 1-D signal.
    ts : array_like
        The scales t = σ², as for `scale_space`.
    order : int
        2 follows the edges (inflections), 1 the extrema and 0 the signal's own zeros; up to 4.

    Returns
    -------
    ndarray
        Rows of (x, t, sign): the position between samples, the scale, and +1 where the derivative
        rises through zero or -1 where it falls. Plotted, they form arches that close upwards.

    See Also
    --------
    zero_crossings : The zeros of one signal, at one scale.

    References
    ----------
    Witkin, "Scale-Space Filtering", 1983.

    Examples
    --------
    >>> fingerprint([0, 0, 0, 1, 1, 1], [1, 4]).round(6)
    array([[ 2.5,  1. , -1. ],
           [ 2.5,  4. , -1. ]])
    """
    array, scales, order = _as_signal(signal), as_scales(ts), as_integer(order, "order", 0, 4)
    precise, rows = array.astype(np.float64), []
    size = 2**order * _ordinary(precise)
    for t, level in zip(scales, scale_space(precise, scales), strict=True):
        # Without the differences at the two ends, crossings would seem to be born there.
        x, sign = _crossings(_differences(np.pad(level, order // 2, "symmetric"), order, size))
        rows.append(np.column_stack([x + order % 2 / 2, np.full(len(x), t), sign]))
    return np.concatenate(rows).astype(array.dtype)


def _as_signal(signal: ArrayLike) -> Array:
    array = as_array(signal, "signal")
    if array.ndim != 1:
        raise ValueError(f"signal has shape {array.shape}; pass a 1-D signal, such as one grey row")
    return array


def _ordinary(array: Array) -> float:
    """Return the largest magnitude, apart from no-data marks that stand far above all the rest."""
    sizes = abs(array)
    if sizes.max() < MARK:
        return float(sizes.max())
    top = np.unique(sizes)[-MARKS - 1 :].astype(np.float64)
    below_gap = np.flatnonzero((top[1:] >= MARK) & (top[1:] / WILD > top[:-1]))
    return float(top[below_gap[0] if len(below_gap) else -1])


def _differences(array: Array, order: int, size: float) -> Array:
    """Return differences, with 0 for the rounding error of `size` or of larger values close by."""
    values, sizes = np.diff(array, order), np.maximum(abs(array), size)
    for _ in range(order):
        sizes = np.maximum(sizes[1:], sizes[:-1])
    return np.where(abs(values) > ROUNDING * np.finfo(array.dtype).eps * sizes, values, 0)


def _sign_changes(values: Array) -> tuple[Array, Array]:
    """Return the indices on either side of each change of sign, skipping zeros."""
    index = np.flatnonzero(values)
    change = np.flatnonzero(np.diff(values[index] > 0))
    return index[change], index[change + 1]


def _crossings(values: Array) -> tuple[Array, Array]:
    """Return the place and the direction of each change of sign.

    `zero_crossings` leaves out a change across a flat stretch. A fingerprint needs it, or its line
    would have a gap, and puts it in the middle.
    """
    left, right = _sign_changes(values)
    x, flat = (left + right) / 2, right - left > 2
    if not flat.all():
        x[~flat] = zero_crossings(values)
    return x, np.sign(values[right])
