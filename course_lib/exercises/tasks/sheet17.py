"""Tasks for lesson 17, keypoints and alignment."""

from collections.abc import Callable
from functools import partial

import numpy as np

from ...filtering.arguments import Array
from ..definition import task
from . import cases17


@task(
    points=1,
    lesson="17 Outvoting the wrong matches",
    lesson_for={
        "eigenvalue": "17 Places that can be found again",
        "Divide by w": "17 The map between two views",
    },
    rtol=1e-3,
    hints=[
        "The corner strength is the smaller eigenvalue of S. Try the vectors (1, 1) and (1, -1).",
        "Multiply (100, 50, 1) by the matrix, and divide by the last entry. For the draws, find "
        "the least whole n with (1 - 0.6⁴)ⁿ ≤ 0.01.",
    ],
    mistakes={
        "That is the larger eigenvalue. The weakest direction decides.": lambda: (23, 105, 34),
        "That is the determinant, the product of both eigenvalues.": lambda: (69, 105, 34),
        "Divide by w, the last entry of the product.": lambda: (3, 210, 34),
        "33 draws fall just short: round up.": lambda: (3, 105, 33),
        "A number of draws is whole: round up.": lambda: (3, 105, 33.18),
        "A clean draw needs all four matches to be right.": lambda: (3, 105, 6),
    },
)
def alignment_by_hand() -> tuple[int, int, int]:
    return 3, 105, 34


def _mutual(distance: Array) -> Array:
    best = (distance == distance.min(axis=0)) & (distance == distance.min(axis=1)[:, None])
    return np.argwhere(best)


def _distances(first: Array, second: Array, norm: int = 2) -> Array:
    return np.linalg.norm(first[:, None] - second, norm, axis=2)


@task(
    points=2,
    lesson="17 Matching",
    cases=cases17.descriptors,
    unordered=True,
    forbid=["skimage.feature.match_descriptors", "cv2.BFMatcher", "cv2.FlannBasedMatcher"],
    hints=[
        "Make the table of all distances, with a row for each i and a column for each j.",
        "argmin along one axis gives each i its j, and along the other each j its i. Keep the i "
        "that get themselves back.",
    ],
    mistakes={
        "Your pairs are (j, i). The row of first comes first.": (
            lambda first, second: _mutual(_distances(second, first))
        ),
        "The largest dot product is the nearest row only if all rows have one length.": (
            lambda first, second: _mutual(-first @ second.T)
        ),
        "You add up the absolute differences. A Euclidean distance adds their squares.": (
            lambda first, second: _mutual(_distances(first, second, 1))
        ),
    },
    idle={
        "Every row of first gets its nearest. Keep it only if that row chooses it back.": (
            lambda first, second: np.array(list(enumerate(_distances(first, second).argmin(1))))
        )
    },
)
def mutual_matches(first: Array, second: Array) -> Array:
    return _mutual(_distances(first, second))


def _box(
    matrix: Array, shape: tuple[int, int], corners: int = 4, divide: bool = True, inset: int = 1
) -> Array:
    bottom, right = np.subtract(shape, inset)
    moved = np.array([[0, 0, 1], [right, bottom, 1], [right, 0, 1], [0, bottom, 1]]) @ matrix.T
    points = (moved[:, :2] / (moved[:, 2:] if divide else 1))[:corners]
    return np.array([*points.min(axis=0), *points.max(axis=0)])


def _faulty_bounds(matrix: Array, shape: tuple[int, int]) -> tuple[float, ...]:
    rows, cols = shape
    x, y, _ = matrix @ np.array([[0, 0, 1], [rows - 1, cols - 1, 1]]).T
    return x.min(), y.min(), x.max(), y.max()


@task(
    points=2,
    lesson="17 Warping and blending",
    lesson_for={"divide": "17 The map between two views"},
    cases=cases17.canvases,
    starter=_faulty_bounds,
    hints=[
        "Sketch a photo turned by 45°. Which of its corners lie farthest left and right?",
        "Which of rows and cols does x run over? And what becomes of w?",
    ],
    mistakes={
        "Two corners are not enough: after a turn, any of the four may be outermost.": (
            partial(_box, corners=2)
        ),
        "You do not divide x and y by w.": partial(_box, divide=False),
        "Rows and columns are exchanged: x runs up to cols - 1.": (
            lambda matrix, shape: _box(matrix, shape[::-1])
        ),
        "The last pixel's centre is at cols - 1 and rows - 1.": partial(_box, inset=0),
    },
)
def bounds(matrix: Array, shape: tuple[int, int]) -> Array:
    return _box(matrix, shape)


def _chained(steps: Array, anchor: int, then: Callable = np.matmul) -> Array:
    """Walk outwards from the anchor, one photo at a time."""
    matrices = np.array([np.eye(3)] * (len(steps) + 1))
    for k in range(anchor - 1, -1, -1):
        matrices[k] = then(matrices[k + 1], steps[k])
    for k in range(anchor, len(steps)):
        matrices[k + 1] = then(matrices[k], np.linalg.inv(steps[k]))
    return matrices


def _scaled(matrices: Array) -> Array:
    return matrices / matrices[:, 2:, 2:]


@task(
    points=3,
    lesson="17 The map between two views",
    cases=cases17.rows_of_photos,
    hints=[
        "Doing A and then B is the matrix B @ A. Going back a step is the inverse matrix.",
        "List the homographies from photo 0 to each photo. From photo k to the anchor, undo "
        "entry k of that list and then do the anchor's entry.",
    ],
    mistakes={
        "Your products are in the wrong order: the step taken first stands on the right.": (
            lambda steps, anchor: _scaled(_chained(steps, anchor, lambda a, b: b @ a))
        ),
        "Your matrices lead from the anchor to each photo. Invert them.": (
            lambda steps, anchor: _scaled(np.linalg.inv(_chained(steps, anchor)))
        ),
        "The maps are right, but each matrix must be divided by its last entry.": _chained,
        "Each matrix goes only one step. Multiply all the steps up to the anchor.": (
            lambda steps, anchor: _scaled(_chained(steps, anchor, lambda a, b: b))
        ),
    },
)
def to_anchor(steps: Array, anchor: int) -> Array:
    return _scaled(_chained(steps, anchor))


def _similarity(p: Array, q: Array, adjust: Callable = complex) -> Array:
    """Fit w = c z + t to the points as complex numbers."""
    z, w = p @ [1, 1j], q @ [1, 1j]
    c = adjust(np.vdot(z - z.mean(), w) / np.vdot(z - z.mean(), z))
    t = w.mean() - c * z.mean()
    return cases17.similarity(abs(c), np.angle(c), t.real, t.imag)


@task(
    points=3,
    lesson="17 The map between two views",
    cases=cases17.point_pairs,
    rtol=1e-5,
    forbid=[
        "skimage.transform.estimate_transform",
        "skimage.transform.SimilarityTransform",
        "cv2.estimateAffinePartial2D",
    ],
    hints=[
        "The unknowns are a, b, tx and ty, and each pair gives two linear equations for them.",
        "The row for x' is [x, -y, 1, 0]. Write that for y', and solve all of them together.",
    ],
    mistakes={
        "You fit six free entries, which can also shear. The two rows must share a and b.": (
            lambda p, q: np.vstack([np.linalg.lstsq(np.c_[p, np.ones(len(p))], q)[0].T, [0, 0, 1]])
        ),
        "Your similarity takes q to p. It should take p to q.": lambda p, q: _similarity(q, p),
        "You turn and shift, but do not zoom.": partial(_similarity, adjust=lambda c: c / abs(c)),
        "The two entries b have each other's signs: -b belongs in the first row.": (
            lambda p, q: _similarity(p, q) * [[1, -1, 1], [-1, 1, 1], [1, 1, 1]]
        ),
        "You use only two pairs. Least squares uses all.": lambda p, q: _similarity(p[:2], q[:2]),
    },
)
def fit_similarity(p: Array, q: Array) -> Array:
    return _similarity(p, q)


def _misses(first: Array, second: Array, zoom: int = 1, turn: int = 1) -> Array:
    """Return how far each match (a column) is missed by each proposal (a row)."""
    z, w = first[:, :2] @ [1, 1j], second[:, :2] @ [1, 1j]
    c = (second[:, 2] / first[:, 2]) ** zoom * np.exp(1j * turn * (second[:, 3] - first[:, 3]))
    return abs(c[:, None] * (z - z[:, None]) - (w - w[:, None]))


def _votes(first: Array, second: Array, tolerance: float, **slip: int) -> Array:
    return (_misses(first, second, **slip) < tolerance).sum(axis=1)


@task(
    points=4,
    lesson="17 Outvoting the wrong matches",
    lesson_for={"You turn": "17 Describing a place"},
    cases=cases17.keypoint_matches,
    hints=[
        "For one match, the zoom is its second scale over its first, and the turn is its second "
        "direction minus its first. They give task 5's a and b.",
        "Subtract that match's first position from all first positions, turn and zoom them, and "
        "add its second position. Compare the results with the second positions.",
    ],
    mistakes={
        "You turn the wrong way: the turn is the second direction minus the first.": (
            partial(_votes, turn=-1)
        ),
        "Your zoom is upside down: it is the second scale over the first.": (
            partial(_votes, zoom=-1)
        ),
        "You leave out the zoom.": partial(_votes, zoom=0),
        "Each match is an inlier of its own proposal, and counts.": lambda *a: _votes(*a) - 1,
        "You compare the squared distance with the tolerance.": (
            lambda first, second, tolerance: _votes(first, second, tolerance**0.5)
        ),
        "You count the proposals that each match agrees with. Sum along the other axis.": (
            lambda first, second, tolerance: (_misses(first, second) < tolerance).sum(axis=0)
        ),
    },
    idle={
        "You use only the shift. A match also proposes a turn and a zoom.": (
            partial(_votes, zoom=0, turn=0)
        )
    },
)
def proposal_votes(first: Array, second: Array, tolerance: float) -> Array:
    return _votes(first, second, tolerance)
