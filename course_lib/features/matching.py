"""Pairing the keypoints of two photos (lesson 17)."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_array, as_positive, check_size
from .keypoints import Keypoints

ROUNDING = 1e-12  # Of the largest squared length: squared distances below it count as equal.


def match_descriptors(
    first: ArrayLike | Keypoints, second: ArrayLike | Keypoints, *, ratio: float = 0.8
) -> Array:
    """Pair each descriptor with its nearest, if the runner-up is clearly farther. Lesson 17.

    Parameters
    ----------
    first, second : array_like or Keypoints
        One descriptor in each row, or what `detect_keypoints` returned.
    ratio : float
        The nearest row of `second` must be less than this times as far as the next, by Euclidean
        distance. 1 keeps all but ties.

    Returns
    -------
    ndarray
        Integer rows (i, j), in order of i, which pair ``first[i]`` with ``second[j]``. Several i
        may share a j. There are none if `second` is too short to have a runner-up.

    See Also
    --------
    ransac_homography : Tell the right matches from the wrong ones that remain.

    References
    ----------
    D. G. Lowe, "Distinctive Image Features from Scale-Invariant Keypoints", 2004.

    Examples
    --------
    >>> match_descriptors([[0, 9], [5, 0]], [[4, 0], [6, 0], [0, 8]])
    array([[0, 2]])
    """
    a, b = _as_rows(first, "first"), _as_rows(second, "second")
    ratio = as_positive(ratio, "ratio", 1)
    if a.shape[1] != b.shape[1]:
        raise ValueError(
            f"second has rows of {b.shape[1]} numbers, but first of {a.shape[1]}; "
            "describe both photos in the same way"
        )
    if len(b) < 2:
        return np.empty((0, 2), int)
    check_size((len(a), len(b)), "comparing every row of first with every row of second")
    a, b = a - b.mean(axis=0), b - b.mean(axis=0)
    aa, bb = (a**2).sum(axis=1), (b**2).sum(axis=1)
    squared = (-2 * a) @ b.T  # |a - b|² = |a|² - 2a·b + |b|²
    squared += aa[:, None]
    squared += bb
    i, j = np.arange(len(a)), squared.argmin(axis=1)
    nearest = np.maximum(squared[i, j], 0) + ROUNDING * bb.max()
    squared[i, j] = np.inf
    return np.column_stack([i, j])[nearest < ratio**2 * squared.min(axis=1)]


def _as_rows(values: ArrayLike | Keypoints, name: str) -> Array:
    given = values.descriptors if isinstance(values, Keypoints) else values
    rows = as_array(given, name, allow_empty=True)
    if rows.ndim != 2:
        raise ValueError(f"{name} has shape {rows.shape}; pass one descriptor in each row")
    return rows.astype(np.float64, copy=False)
