"""The inputs on which the tasks of sheet 17 are tried."""

import numpy as np

from ...filtering.arguments import Array

Cases = dict[str, tuple]


def similarity(zoom: float, turn: float, x: float, y: float) -> Array:
    """Return the matrix that turns and zooms about the origin, and then shifts."""
    a, b = zoom * np.cos(turn), zoom * np.sin(turn)
    return np.array([[a, -b, x], [b, a, y], [0, 0, 1]])


def _view(rng: np.random.Generator, turn: float, tilt: float = 4e-4) -> Array:
    matrix = similarity(rng.uniform(0.8, 1.3), turn, *rng.uniform(-90, 90, 2))
    matrix[2, :2] = tilt * rng.uniform(0.5, 1, 2) * [1, -1]
    return matrix


def _moved(matrix: Array, points: Array) -> Array:
    return points @ matrix[:2, :2].T + matrix[:2, 2]


def descriptors(rng: np.random.Generator) -> Cases:
    return {
        "more rows in first": (rng.random((40, 2)), rng.random((15, 2))),
        "more rows in second, of either sign": (rng.normal(size=(25, 6)), rng.normal(size=(45, 6))),
        "tiny numbers": (1e-9 * rng.random((30, 3)), 1e-9 * rng.random((30, 3))),
        "a single row in second": (np.array([[9.0, 1], [5, 5], [2, 3]]), rng.random((1, 2))),
        "rows of one number": (rng.random((20, 1)), rng.random((12, 1))),
    }


def canvases(rng: np.random.Generator) -> Cases:
    return {
        "a square photo that is turned": (_view(rng, rng.uniform(0.5, 1), 0), (200, 200)),
        "an oblong photo that is zoomed": (_view(rng, 0, 0), (120, 330)),
        "a tilted view": (_view(rng, rng.uniform(2, 2.6)), (400, 250)),
        "a matrix with a negative w": (-2.5 * _view(rng, rng.uniform(-1, -0.5)), (90, 160)),
        "a photo of one row": (_view(rng, rng.uniform(3.5, 4)), (1, 50)),
        "a photo of one column": (_view(rng, rng.uniform(0.5, 1)), (70, 1)),
    }


def rows_of_photos(rng: np.random.Generator) -> Cases:
    def steps(count: int) -> Array:
        return np.array([_view(rng, rng.uniform(-0.3, 0.3)) for _ in range(count)])

    return {
        "five photos and the middle one": (steps(4), 2),
        "four photos and the first": (steps(3), 0),
        "four photos and the last": (steps(3), 3),
        "two photos, and a matrix that does not end in 1": (-3 * steps(1), 1),
    }


def point_pairs(rng: np.random.Generator) -> Cases:
    def pairs(p: Array, turn: float, noise: float) -> tuple[Array, Array]:
        return p, _moved(_view(rng, turn, 0), p) + rng.normal(0, noise, p.shape)

    cloud = rng.uniform(-50, 100, (12, 2))
    return {
        "two pairs": pairs(np.array([[10.0, 20], [70, -5]]), rng.uniform(0.5, 1), 0),
        "noisy pairs": pairs(rng.uniform(0, 100, (20, 2)), rng.uniform(2, 3), 8),
        "points on a line": pairs(np.outer(np.arange(6.0), [9, 4]), rng.uniform(-2, -1), 3),
        "a mirror image, which no similarity fits well": (cloud * [1, 0.4], cloud * [-1, 0.4] + 7),
    }


def keypoint_matches(rng: np.random.Generator) -> Cases:
    def matches(count: int, zoom: float, turn: float, tolerance: float) -> tuple:
        points = tolerance * rng.uniform(-5, 15, (count, 2))
        first = np.column_stack([points, rng.uniform(1, 6, count), rng.uniform(0, 6.28, count)])
        moved = _moved(similarity(zoom, turn, *tolerance * rng.uniform(2, 9, 2)), points)
        second = np.column_stack([moved, zoom * first[:, 2], (first[:, 3] + turn) % (2 * np.pi)])
        second += rng.normal(0, [0.5 * tolerance, 0.5 * tolerance, 0.01, 0.03], second.shape)
        second[::3] = second[::3][::-1]  # A third of the matches are wrong.
        return first, second, tolerance

    return {
        "a small turn and a zoom of 1.5": matches(36, 1.5, 0.4, 4.0),
        "a large turn and a zoom of 0.6": matches(45, 0.6, 4.0, 10.0),
        "a tolerance below one pixel": matches(30, 1.1, -1.2, 0.3),
        "misses just above and just below the tolerance": (
            np.array([[0.0, 0, 2, 0], [8, 0, 2, 0], [0, 8, 2, 0]]),
            np.array([[1.0, 1, 2, 0], [13.01, 1, 2, 0], [1, 12.99, 2, 0]]),
            4.0,
        ),
    }
