"""The map between two views of a plane, fitted to matched points (lesson 17)."""

from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_array, as_integer, as_positive

BATCH = 250  # RANSAC tries this many draws at once.
MISS = 1e-6  # It stops when the chance of having had no clean draw is below this.
DEGENERATE = (
    "first and second do not fix a homography; pass at least four different pairs, "
    "with no three of the four points on a line in either image"
)


def apply_homography(matrix: ArrayLike, points: ArrayLike) -> Array:
    """Multiply each (x, y, 1) by the matrix, and divide by the last entry. Lesson 17.

    Parameters
    ----------
    matrix : array_like
        An invertible 3 × 3 matrix. Multiplying it by a number changes nothing.
    points : array_like
        One point (x, y), or any array with x and y along its last axis.

    Returns
    -------
    ndarray
        Of the shape and float type of `points`. A point on the horizon, where the last entry is
        0, becomes infinite.

    See Also
    --------
    warp_homography : Move a whole image.

    Examples
    --------
    >>> apply_homography([[1, 0, 5], [0, 1, 0], [0.1, 0, 1]], [[0, 4], [10, 4]])
    array([[5. , 4. ],
           [7.5, 2. ]])
    """
    given = as_array(points, "points", allow_empty=True)
    if given.shape[-1:] != (2,):
        raise ValueError(f"points has shape {given.shape}; pass rows of (x, y)")
    moved = project(as_homography(matrix), given.reshape(-1, 2))
    return moved.reshape(given.shape).astype(given.dtype)


def fit_homography(first: ArrayLike, second: ArrayLike) -> Array:
    """Find the homography that takes the first points to the second, by least squares. Lesson 17.

    With the matrix's last entry set to 1, each pair gives two linear equations for the other
    eight. Both sets of points are first centred and scaled, so that the origin and the unit do
    not matter. One wrong pair can ruin the fit.

    Parameters
    ----------
    first, second : array_like
        Four or more rows of (x, y), pair by pair.

    Returns
    -------
    ndarray
        3 × 3 and float64, with 1 as its last entry unless that entry is 0.

    Raises
    ------
    ValueError
        If the points do not fix a homography, as when they lie on a line.

    See Also
    --------
    ransac_homography : The same for pairs of which many are wrong.

    References
    ----------
    R. Hartley and A. Zisserman, "Multiple View Geometry in Computer Vision", 2004.

    Examples
    --------
    >>> square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    >>> fit_homography(square, 2 * square + [3, 4]).round(9) + 0
    array([[2., 0., 3.],
           [0., 2., 4.],
           [0., 0., 1.]])
    """
    p, q = _as_pairs(first, second)
    from_p, from_q = _centring(p), _centring(q)
    a, b = _equations(project(from_p, p), project(from_q, q))
    entries, _, rank, _ = np.linalg.lstsq(a, b, rcond=1e-9)
    matrix = np.append(entries, 1).reshape(3, 3)
    if rank < 8 or np.linalg.cond(matrix) > 1e9:
        raise ValueError(DEGENERATE)
    return ending_in_one(np.linalg.inv(from_q) @ matrix @ from_p)


def ransac_homography(
    first: ArrayLike,
    second: ArrayLike,
    *,
    tolerance: float = 3.0,
    draws: int = 20_000,
    seed: int = 0,
) -> tuple[Array, Array]:
    """Find the homography that most pairs agree with, by random sample consensus. Lesson 17.

    It draws four pairs, fits them, and counts the inliers: the pairs that this fit gets right.
    The draw with the most wins, and the fit is then repeated on its inliers.

    Parameters
    ----------
    first, second : array_like
        Four or more rows of (x, y), pair by pair.
    tolerance : float
        An inlier's first point lands nearer than this to its second point.
    draws : int
        The most draws to make. It stops sooner once a draw of inliers alone is all but certain to
        have come up. The default is enough if about 15 % of the pairs are right.
    seed : int
        The same seed gives the same result.

    Returns
    -------
    matrix : ndarray
        3 × 3, as from `fit_homography`.
    inliers : ndarray
        True for each pair that the matrix gets right. Any four pairs agree with some homography,
        so a handful of inliers proves nothing.

    See Also
    --------
    align : Start from the photos, and check the result against their pixels.

    References
    ----------
    M. A. Fischler and R. C. Bolles, "Random Sample Consensus", 1981.

    Examples
    --------
    >>> points = np.random.default_rng(0).uniform(0, 500, (30, 2))
    >>> moved = points + [20, 5]
    >>> moved[:10] = moved[9::-1].copy()
    >>> matrix, inliers = ransac_homography(points, moved)
    >>> matrix[:2, 2].round(6), int(inliers.sum())
    (array([20.,  5.]), 20)
    """
    p, q = _as_pairs(first, second)
    tolerance, draws = as_positive(tolerance, "tolerance"), as_integer(draws, "draws", 1, 10**7)
    rng = np.random.default_rng(as_integer(seed, "seed", 0, 2**63))
    matrix, inliers = np.eye(3), np.zeros(len(p), bool)
    for done in range(0, draws, BATCH):
        if (1 - inliers.mean() ** 4) ** done < MISS:
            break
        fits = _exact_fits(p, q, rng.integers(len(p), size=(min(BATCH, draws - done), 4)))
        agree = _misses(fits, p, q) < tolerance
        counts = agree.sum(axis=1)
        if counts.max(initial=0) > inliers.sum():
            matrix, inliers = fits[counts.argmax()], agree[counts.argmax()]
    if inliers.sum() < 4:
        raise ValueError(f"{DEGENERATE}, or raise tolerance or draws")
    with suppress(ValueError):  # Inliers by chance may have no fit but the draw's own.
        for _ in range(3):  # A better fit has more inliers, which give a better fit.
            refit = fit_homography(p[inliers], q[inliers])
            again = _misses(refit, p, q) < tolerance
            if again.sum() < 0.9 * inliers.sum():
                break
            matrix, inliers = refit, again
    return ending_in_one(matrix), inliers


def project(matrix: Array, points: Array) -> Array:
    """Do as `apply_homography` to rows of (x, y), unchecked, with one matrix or a stack of them."""
    moved = matrix[..., :2] @ points.T + matrix[..., 2:]
    top, w = moved[..., :2, :], moved[..., 2:, :]
    return np.divide(top, w, out=np.full_like(top, np.inf), where=w != 0).swapaxes(-1, -2)


def ending_in_one(matrix: Array) -> Array:
    """Scale a homography so that its last entry is 1, unless that is 0."""
    return matrix / (matrix[2, 2] or 1)


def as_homography(matrix: ArrayLike) -> Array:
    """Return an invertible 3 × 3 matrix as float64."""
    array = as_array(matrix, "matrix").astype(np.float64)
    if array.shape != (3, 3):
        raise ValueError(f"matrix has shape {array.shape}; pass a 3 × 3 homography")
    if np.linalg.slogdet(array).sign == 0:
        raise ValueError("matrix is singular, and flattens the plane; pass an invertible one")
    return array


def _as_pairs(first: ArrayLike, second: ArrayLike) -> tuple[Array, Array]:
    p, q = as_array(first, "first", allow_empty=True), as_array(second, "second", allow_empty=True)
    if p.shape[1:] != (2,) or len(p) < 4:
        raise ValueError(f"first has shape {p.shape}; pass at least four rows of (x, y)")
    if q.shape != p.shape:
        raise ValueError(f"second has shape {q.shape}, but first has {p.shape}; pass them in pairs")
    return p.astype(np.float64), q.astype(np.float64)


def _centring(points: Array) -> Array:
    """Return the homography that gives the points a mean of 0 and a spread of 1."""
    x, y = points.mean(axis=0)
    return np.array([[1, 0, -x], [0, 1, -y], [0, 0, (points - [x, y]).std() or 1]])


def _equations(p: Array, q: Array) -> tuple[Array, Array]:
    """Return A and b of the equations for the eight entries: all those for x', then for y'."""
    x, y, u, v = p[..., 0], p[..., 1], q[..., 0], q[..., 1]
    one, zero = np.ones_like(x), np.zeros_like(x)
    for_u = np.stack([x, y, one, zero, zero, zero, -u * x, -u * y], axis=-1)
    for_v = np.stack([zero, zero, zero, x, y, one, -v * x, -v * y], axis=-1)
    return np.concatenate([for_u, for_v], axis=-2), np.concatenate([u, v], axis=-1)


def _exact_fits(p: Array, q: Array, fours: Array) -> Array:
    """Return a stack of homographies, one for each row of four indices that fixes one."""
    from_p, from_q = _centring(p), _centring(q)
    a, b = _equations(project(from_p, p)[fours], project(from_q, q)[fours])
    sound = abs(np.linalg.det(a)) > 1e-12
    entries = np.linalg.solve(a[sound], b[sound, :, None])[..., 0]
    matrices = np.column_stack([entries, np.ones(len(entries))]).reshape(-1, 3, 3)
    return np.linalg.inv(from_q) @ matrices[abs(np.linalg.det(matrices)) > 1e-6] @ from_p


def _misses(matrix: Array, p: Array, q: Array) -> Array:
    """Return how far from its partner each point lands."""
    return np.linalg.norm(project(matrix, p) - q, axis=-1)
