"""Samplers of everything that the statements of sheet 17 allow."""

import numpy as np


def descriptors(rng):
    (m, n), width, unit = rng.integers(1, 30, 2), rng.choice([1, 2, 5, 128]), rng.uniform(-9, 9)
    return tuple(rng.normal(size=(k, width)) * 10**unit for k in (m, n))


def homography(rng, size):
    matrix = rng.normal(size=(3, 3)) * [1, 1, size]
    matrix[2] = [*rng.uniform(-0.4, 0.4, 2) / size * rng.integers(2), 1]
    return matrix * rng.choice([1, -1]) * 10 ** rng.uniform(-3, 3)


def canvas(rng):
    shape = tuple(int(rng.choice([1, 2, rng.integers(3, 4000)])) for _ in range(2))
    return homography(rng, max(shape)), shape


def row(rng):
    count = rng.integers(1, 7)
    spread = [[0.1, 0.1, 200], [0.1, 0.1, 200], [1e-4, 1e-4, 0]]
    steps = (np.eye(3) + rng.normal(0, spread, (count, 3, 3))) * rng.choice([1, -2, 0.1])
    return steps, int(rng.integers(count + 1))


def pairs(rng):
    count, unit = rng.integers(2, 30), 10 ** rng.uniform(-3, 3)
    p = rng.normal(rng.uniform(-5, 5), 1, (count, 2)) * [1, rng.integers(2)]
    return unit * p, unit * (p @ rng.normal(size=(2, 2)) + rng.normal(3, rng.random(), p.shape))


def matches(rng):
    count, unit = rng.integers(1, 40), 10 ** rng.uniform(-2, 3)
    first, second = rng.uniform([-1, -1, 0.5, -7], [1, 1, 3, 7], (2, count, 4)) * [unit, unit, 1, 1]
    return first, second, unit * rng.uniform(0.05, 2)


DOMAINS = {
    "mutual_matches": descriptors,
    "bounds": canvas,
    "to_anchor": row,
    "fit_similarity": pairs,
    "proposal_votes": matches,
}
