"""Samplers of everything that the statements of sheet 18 allow."""

import numpy as np

import course_lib as cl


def thumbnail(rng):
    small = rng.integers(1, 12, 2)
    shape = tuple(int(n) for n in small + rng.integers(0, 30, 2))
    return (*rng.normal(size=(2, *small)) * 10 ** rng.uniform(-3, 2), shape)


def derivatives(rng):
    fx, fy, ft = rng.normal(size=(3, *rng.integers(2, 25, 2))) * 10 ** rng.uniform(-6, 4)
    return [(fx, fy, ft), (fx, 0 * fy, ft), (0 * fx, fy, ft), (fx, fx / 2, ft)][rng.integers(4)]


def matrix(rng):
    cols = rng.integers(1, 10)
    return (
        rng.normal(rng.integers(2), 1, (cols + rng.integers(1, 30), cols))
        * 10 ** rng.uniform(-5, 5),
    )


def flow(rng):
    shape = rng.integers(2, 28, 2)
    y, x = np.indices(shape)
    parts = []
    for _ in range(2):
        ramp = rng.choice([-1, 1]) * x + rng.uniform(-1, 1) * y
        part = [ramp - ramp.mean(), cl.smooth(rng.normal(size=shape), 3)][rng.integers(2)]
        steepest = max(abs(np.diff(part, axis=axis)).max() for axis in (0, 1))
        parts.append(part * rng.choice([0.02, 0.2]) / steepest + rng.normal(0, 4))
    return tuple(parts)


def frames(rng):
    dx, dy = flow(rng)
    photo = cl.sample("camera")[200 : 200 + dx.shape[0], 250 : 250 + dx.shape[1]]
    return photo, rng.random(dx.shape), dx, dy, rng.choice([0, 1, *rng.random(4)])


DOMAINS = {
    "enlarge_flow": thumbnail,
    "fit_zoom": derivatives,
    "best_rate": matrix,
    "reverse_flow": flow,
    "frame_between": frames,
}
