"""Your turn in lesson 17, keypoints and alignment."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array
from ...viz.diagrams.keypoints_and_alignment import lines, side_by_side, two_views
from ..definition import Function, task
from ..turntaking import shows

FITTERS = [
    "course_lib.ransac_homography",
    "cv2.findHomography",
    "skimage.measure.ransac",
]
TILT = np.array([[0.9, -0.3, 20], [0.25, 1.1, -7], [0.002, -0.001, 1]])


@cache
def _pair() -> tuple[Array, Array, cl.Keypoints, cl.Keypoints]:
    first, second, _ = two_views(cl.sample("coffee"))
    a, b = (cl.detect_keypoints(photo, limit=600) for photo in (first, second))
    return first, second, a, b


def _histogram(angles: Array, weights: Array | None, bins: int) -> Array:
    return np.histogram(angles, bins, (0, 2 * np.pi), weights=weights)[0]


def _turn(fx: Array, fy: Array) -> Array:
    return np.arctan2(fy, fx) % (2 * np.pi)


@task(
    points=1,
    cases=lambda rng: {
        "eight bins": (*rng.normal(size=(2, 6, 7)), 8),
        "five bins": (*rng.normal(size=(2, 9, 4)), 5),
        "directions that leave the last bins empty": (*rng.uniform(0.1, 1, (2, 3, 5)), 12),
    },
    hints=[
        "np.arctan2(fy, fx) runs from -π to π; % (2 * np.pi) brings it into the range of the bins.",
        "np.histogram(angles, bins, range=..., weights=...) returns the sums and the bins' edges.",
    ],
    mistakes={
        "You count the gradients. Each should vote with its length.": (
            lambda fx, fy, bins: _histogram(_turn(fx, fy), None, bins)
        ),
        "Each vote is the squared length. Take the root.": (
            lambda fx, fy, bins: _histogram(_turn(fx, fy), fx**2 + fy**2, bins)
        ),
        "The negative angles are lost. Add 2π to them.": (
            lambda fx, fy, bins: _histogram(np.arctan2(fy, fx), np.hypot(fx, fy), bins)
        ),
        "np.arctan2 takes fy first.": (
            lambda fx, fy, bins: _histogram(_turn(fy, fx), np.hypot(fx, fy), bins)
        ),
        "Your bins span only the angles that occur. Give the range, 0 to 2π.": (
            lambda fx, fy, bins: np.histogram(_turn(fx, fy), bins, weights=np.hypot(fx, fy))[0]
        ),
        "np.histogram returns the sums and the bins' edges. Return only the sums.": (
            lambda fx, fy, bins: (
                _histogram(_turn(fx, fy), np.hypot(fx, fy), bins),
                np.linspace(0, 2 * np.pi, bins + 1),
            )
        ),
        "Your first bin starts at -π. It should start at 0.": (
            lambda fx, fy, bins: _histogram(_turn(-fx, -fy), np.hypot(fx, fy), bins)
        ),
    },
)
def direction_votes(fx: Array, fy: Array, bins: int) -> Array:
    return _histogram(_turn(fx, fy), np.hypot(fx, fy), bins)


@shows(direction_votes)
def _bricks(answer: Function) -> viz.Figure:
    wall = cl.sample("brick")[200:280, 200:280]
    votes = np.ravel(answer(*cl.gradient(wall, 1.5), 36))
    bars = viz.bars(np.arange(5, 360, 10), votes, width=8)
    return viz.figure(
        viz.picture(wall, "Bricks"),
        viz.plot("Your votes", bars, xlabel="direction (degrees)", xticks=[0, 90, 180, 270, 360]),
        widths=[1, 2],
        alt="Bricks with upright joints, and a histogram with peaks at 0 and 180 degrees.",
    )


def _descriptors(rng: np.random.Generator) -> dict[str, tuple]:
    return {
        "points in a plane": (rng.random((40, 2)), rng.random((13, 2)), 0.6),
        "rows of five numbers": (rng.normal(size=(35, 5)), rng.normal(size=(50, 5)), 0.8),
    }


def _matches(first: Array, second: Array, ratio: float, power: int = 1) -> Array:
    distance = np.linalg.norm(first[:, None] - second, axis=2) ** power
    ranked = np.sort(distance, axis=1)
    kept = np.flatnonzero(ranked[:, 0] < ratio * ranked[:, 1])
    return np.column_stack([kept, distance.argmin(axis=1)[kept]])


@task(
    points=1,
    cases=_descriptors,
    unordered=True,
    forbid=["course_lib.match_descriptors", "skimage.feature.match_descriptors"],
    hints=[
        "For one row of first, np.linalg.norm(second - row, axis=1) gives all its distances.",
        "The first two entries of np.argsort(distances) are the nearest row and the runner-up.",
    ],
    mistakes={
        "You compare squared distances, so the ratio must be squared too.": (
            partial(_matches, power=2)
        ),
        "Every row gets a match. Compare with ratio times the runner-up, not the farthest.": (
            lambda first, second, ratio: _matches(first, second, 2)
        ),
        "Your pairs are (j, i). The row of first comes first.": (
            lambda *given: _matches(*given)[:, ::-1]
        ),
    },
)
def clear_matches(first: Array, second: Array, ratio: float) -> Array:
    return _matches(first, second, ratio)


@shows(clear_matches)
def _joined(answer: Function) -> viz.Figure:
    first, second, a, b = _pair()
    i, j = np.asarray(answer(a.descriptors, b.descriptors, 0.8), int).T
    marks = lines(first, a.positions[i], b.positions[j], "sky")
    return viz.figure(
        viz.picture(side_by_side(first, second), f"Your {len(i)} matches", marks),
        alt="Two views of a cup, with lines that mostly join the same places in both.",
    )


def _exact_pairs(rng: np.random.Generator) -> dict[str, tuple]:
    corners = np.array([[0, 0], [90, 5], [100, 70], [10, 80]]) + rng.uniform(0, 9, (4, 2))
    row = np.column_stack([[5.0, 20, 50, 90], [30] * 4])
    points = {
        "four pairs": corners,
        "nine pairs": rng.uniform(0, 100, (9, 2)),
        "eight pairs, of which the first four lie on a line": np.vstack([row, corners]),
    }
    matrices = (TILT * rng.uniform(0.7, 1.3, (3, 3)) for _ in points)
    return {
        k: (p, cl.apply_homography(m, p))
        for (k, p), m in zip(points.items(), matrices, strict=True)
    }


def _affine(p: Array, q: Array) -> Array:
    return np.vstack([np.linalg.lstsq(np.c_[p, np.ones(len(p))], q)[0].T, [0, 0, 1]])


@task(
    points=1,
    cases=_exact_pairs,
    forbid=[*FITTERS, "course_lib.fit_homography", "cv2.getPerspectiveTransform"],
    hints=[
        "Each pair adds two rows to A and two numbers, x' and y', to b. The row for x' is "
        "[x, y, 1, 0, 0, 0, -x' * x, -x' * y].",
        "Solve for the eight unknowns, append a 1, and reshape to 3 × 3.",
    ],
    mistakes={
        "The first two entries of the last row have the wrong sign: their terms change sides.": (
            lambda p, q: cl.fit_homography(p, q) * [[1, 1, 1], [1, 1, 1], [-1, -1, 1]]
        ),
        "Your matrix takes q to p. It should take p to q.": lambda p, q: cl.fit_homography(q, p),
        "Your last row is (0, 0, 1): the terms in m₇ and m₈ are missing.": _affine,
        "Your matrix is transposed. The unknowns fill it row by row.": (
            lambda p, q: cl.fit_homography(p, q).T
        ),
    },
)
def solve_homography(p: Array, q: Array) -> Array:
    return cl.fit_homography(p, q)


@shows(solve_homography)
def _straightened(answer: Function) -> viz.Figure:
    page = cl.sample("text")
    corners = np.array([[150.0, 5], [440, 100], [300, 168], [5, 50]])
    matrix = np.asarray(
        answer(corners, np.array([[0.0, 0], [400, 0], [400, 200], [0, 200]])), float
    )
    outline = viz.paths([corners[[0, 1, 2, 3, 0]]], color="orange")
    return viz.figure(
        viz.picture(page, "Four corners on a slanting page", outline),
        viz.picture(cl.warp_homography(page, matrix, (200, 400)), "Moved by your matrix"),
        alt="Handwriting seen at a slant, and the marked part of it pulled into a rectangle.",
    )


def _contests(rng: np.random.Generator) -> dict[str, tuple]:
    cases = {}
    for tolerance, place in (3.0, 1), (0.5, 2):
        p = rng.uniform(0, 100, (24, 2))
        p[:4] = [[0, 0], [100, 0], [100, 100], [0, 100]]
        q = cl.apply_homography(TILT, p)
        q[12:16] += tolerance * np.array([[0.6, 0.6], [0.8, 0.8], [-1.2, 0], [0, -0.9]])
        q[16:] += rng.uniform(20, 60, (8, 2))
        draws = [[0, 1, 16, 17], [2, 18, 19, 20], [3, 21, 22, 23]]
        draws.insert(place, [2, 0, 3, 1])
        cases[f"a tolerance of {tolerance:g}"] = p, q, np.array(draws), tolerance
    return cases


def _consensus(
    p: Array, q: Array, draws: Array, tolerance: float, choose: Callable = max, power: int = 1
) -> Array:
    fits = (cl.fit_homography(p[four], q[four]) for four in draws)
    misses = (np.linalg.norm(cl.apply_homography(fit, p) - q, axis=1) for fit in fits)
    return choose([miss**power < tolerance for miss in misses], key=np.sum)


@task(
    points=1,
    cases=_contests,
    forbid=FITTERS,
    hints=[
        "For each row of draws, fit p[row] to q[row], apply that fit to all of p, and measure "
        "each point's distance from q.",
        "Keep the array distances < tolerance of the draw for which its sum is largest.",
    ],
    mistakes={
        "You return the inliers of the last draw. Keep those of the best.": (
            partial(_consensus, choose=lambda masks, key: masks[-1])
        ),
        "You keep a draw with the fewest inliers, or only the first.": (
            partial(_consensus, choose=min)
        ),
        "You return the inliers' indices. Return True or False for each match.": (
            lambda *given: np.flatnonzero(_consensus(*given))
        ),
        "You compare the squared distance with the tolerance. Take the root.": (
            partial(_consensus, power=2)
        ),
    },
)
def largest_consensus(p: Array, q: Array, draws: Array, tolerance: float) -> Array:
    return _consensus(p, q, draws, tolerance)


@shows(largest_consensus)
def _panorama(answer: Function) -> viz.Figure:
    first, second, a, b = _pair()
    i, j = cl.match_descriptors(a, b).T
    p, q = a.positions[i], b.positions[j]
    draws = np.random.default_rng(0).random((60, len(p))).argsort(axis=1)[:, :4]
    sound = [len(np.unique(p[d], axis=0)) == len(np.unique(q[d], axis=0)) == 4 for d in draws]
    inliers = np.ravel(answer(p, q, draws[sound], 3.0)).astype(bool)
    panorama = cl.stitch(first, second, cl.fit_homography(p[inliers], q[inliers]), fill=1)
    return viz.figure(
        viz.picture(panorama, f"Stitched by your {inliers.sum()} inliers of {len(p)}"),
        alt="The two views of the cup joined into one picture with no visible seam.",
    )
