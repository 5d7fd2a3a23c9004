"""Random inputs from all that the statements of sheet 16 allow."""

import functools

import course_lib as cl

photo = functools.cache(lambda: cl.sample("coins"))


def image(rng, shape):
    top, left = rng.integers(0, 250, 2)
    crop = photo()[top : top + shape[0], left : left + shape[1]]
    kinds = [crop, rng.uniform(-1, 1, shape), rng.random(shape) * (rng.random(shape) < 0.5)]
    return kinds[rng.integers(len(kinds))]


def unit(rng):
    return 10.0 ** rng.choice([0, rng.integers(-8, 6)])


def quarters(rng):
    shape = (4, *rng.integers(1, 9, 2))
    whole = rng.random() < 0.3
    return tuple(rng.integers(-500, 500, shape) if whole else unit(rng) * rng.normal(size=shape))


def band(rng):
    scale, shape = unit(rng), rng.integers(1, 12, rng.integers(1, 3))
    values = rng.normal(size=shape).round(rng.choice([0, 9]))
    return scale * values, scale * rng.choice([0, 1, rng.uniform(0, 3)])


def noisy_image(rng):
    levels, scale = int(rng.choice([2, 2, 3])), unit(rng)
    shape = 2 ** (levels - 1) * rng.integers(1, 4, 2)
    return scale * image(rng, shape), levels, scale * rng.uniform(0.01, 0.5)


def level(rng):
    shape = rng.integers(8, 24, 2)
    stripes = rng.random() * cl.grating(tuple(shape), rng.uniform(3, 6), angle=rng.uniform(0, 7))
    f = unit(rng) * (image(rng, shape) + rng.choice([0, 1]) * stripes)
    return (cl.steerable_pyramid(f, 2, orientations=rng.integers(2, 7))[1],)


def noise_kernel(rng):
    shape = rng.integers(9, 30, 2)
    size = rng.integers(1, rng.choice([4, min(shape) + 1]), 2)
    taps = rng.integers(1, 9, size) if rng.random() < 0.3 else unit(rng) * rng.normal(size=size)
    return taps, tuple(int(n) for n in shape), int(rng.integers(2, 5))


DOMAINS = {
    "from_haar": quarters,
    "soft": band,
    "spun": noisy_image,
    "main_angle": level,
    "band_noise": noise_kernel,
}
