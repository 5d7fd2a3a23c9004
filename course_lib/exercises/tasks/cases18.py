"""Inputs for the tasks of sheet 18."""

import numpy as np

from ...filtering.arguments import Array


def thumbnails(rng: np.random.Generator) -> dict[str, tuple]:
    """Small flows, and the shapes to bring them to."""
    return {
        "a picture three times as large": (*rng.normal(size=(2, 5, 8)), (15, 24)),
        "a picture that is stretched more across": (*rng.normal(size=(2, 7, 4)), (10, 19)),
        "a picture that is stretched more down": (*rng.normal(size=(2, 6, 9)), (25, 9)),
    }


def derivatives(rng: np.random.Generator) -> dict[str, tuple]:
    """Images fx, fy and ft."""
    slopes, changes = rng.normal(size=(2, 9, 12))
    return {
        "a wide picture": tuple(rng.normal(size=(3, 8, 13))),
        "a tall, faint picture": tuple(1e-6 * rng.normal(size=(3, 11, 6))),
        "upright stripes, so that fy is zero": (slopes, 0 * slopes, changes),
        "slanting stripes": (slopes, -2 * slopes, changes),
    }


def matrices(rng: np.random.Generator) -> dict[str, tuple]:
    """Matrices with independent columns."""
    return {
        "six columns": (rng.normal(size=(15, 6)),),
        "large entries": (1e4 * rng.normal(size=(9, 3)) * [1, 2, 3],),
        "small entries": (1e-4 * rng.normal(size=(12, 2)) * [3, 1],),
    }


def _flow(rng: np.random.Generator, rows: int, cols: int, slope: float) -> tuple[Array, Array]:
    """Return a drift with ripples, whose neighbouring values differ by at most `slope`."""
    y, x = np.indices((rows, cols))
    a, b = rng.uniform(0, 2 * np.pi, 2)
    return 2 + 4 * slope * np.sin((x + y) / 4 + a), -3 + 5 * slope * np.sin(x / 7 + y / 5 + b)


def flows(rng: np.random.Generator) -> dict[str, tuple]:
    """Smooth flows. The zoom is the slowest for a repeated guess to settle on."""
    y, x = np.indices((21, 25))
    return {
        "gentle ripples": _flow(rng, 11, 16, 0.08),
        "steep ripples": _flow(rng, 20, 13, 0.2),
        "a strong shear and zoom": (-0.2 * (x + y - 22), -0.2 * (x + y - 22)),
    }


def frames(rng: np.random.Generator) -> dict[str, tuple]:
    """Two pictures, a flow and a time. The pictures are unrelated, so that both must be used."""
    dx, dy = flows(rng)["a strong shear and zoom"]
    return {
        "the time ½": (*rng.random((2, 11, 16)), *_flow(rng, 11, 16, 0.15), 0.5),
        "an early time": (*rng.random((2, 15, 12)), *_flow(rng, 15, 12, 0.2), 0.25),
        "a late time and a strong zoom": (*rng.random((2, *dx.shape)), dx, dy, 0.95),
    }
