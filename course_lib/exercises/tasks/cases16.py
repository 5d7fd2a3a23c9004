"""The inputs on which the answers to sheet 16 are tried."""

import numpy as np
from numpy.random import Generator

import course_lib as cl


def quarters(rng: Generator) -> dict[str, tuple]:
    return {
        "5 × 7 coefficients a band": tuple(rng.normal(size=(4, 5, 7))),
        "a single block": tuple(rng.normal(size=(4, 1, 1))),
        "tiny values": tuple(1e-9 * rng.normal(size=(4, 6, 3))),
        "odd whole numbers in the sums": (
            2 * rng.integers(0, 250, (3, 4)) + 1,
            *(2 * rng.integers(-20, 20, (3, 3, 4))),
        ),
    }


def bands(rng: Generator) -> dict[str, tuple]:
    return {
        "an image": (rng.normal(size=(12, 15)), 0.7),
        "a signal with zeros, and values equal to τ": (np.arange(-12, 13) / 4, 1.0),
        "large values": (rng.normal(0, 60, (9, 8)), 25.0),
        "tiny values": (rng.normal(0, 1e-9, 60), 6e-10),
        "a threshold of zero": (rng.normal(size=(4, 5)), 0.0),
    }


def noisy_images(rng: Generator) -> dict[str, tuple]:
    coin = 255 * cl.sample("coins")[30:54, 24:56] + rng.normal(0, 20, (24, 32))
    return {
        "2 levels": (rng.random((8, 12)), 2, 0.3),
        "3 levels and greys up to 255": (coin, 3, 40.0),
        "tiny signed values, down to one pixel": (rng.normal(0, 1e-9, (4, 4)), 3, 1.2e-9),
    }


def levels(rng: Generator) -> dict[str, tuple]:
    def level(count: int, degrees: float, unit: float = 1) -> tuple:
        angle = np.radians(degrees + rng.uniform(-2, 2))
        stripes = cl.grating((24, 30), 4.5, angle=angle) + rng.normal(0, 0.3, (24, 30))
        return (unit * cl.steerable_pyramid(stripes, 2, orientations=count)[1],)

    # The faint stripes fill the image, and the strong ones a corner that holds fewer squares.
    x, y = cl.coordinates(32)
    corner = 2 * np.exp(-((x - 8) ** 2 + (y - 8) ** 2) / 18) * cl.grating(32, 4, angle=2.0)
    half = 1.7 * (x < -2) * cl.grating(32, 4, angle=1.9) + (x > -2) * cl.grating(32, 4, angle=0.3)
    mixed = corner + cl.grating(32, 4, angle=0.4), half * (x > -11)
    return {
        "stripes near 113° and tiny values": level(4, 113, 1e-9),
        "stripes near 172° and large values": level(4, 172, 255),
        "2 bands": level(2, 140),
        "3 bands": level(3, 78),
        "6 bands and stripes near 165°": level(6, 165),
        "a small patch of strong stripes": (cl.steerable_pyramid(mixed[0], 2)[1],),
        "two patches of stripes": (cl.steerable_pyramid(mixed[1], 2)[1],),
    }


def noise_kernels(rng: Generator) -> dict[str, tuple]:
    return {
        "a streak along x": (np.ones((1, 7)) / 7, (24, 32), 3),
        "a diagonal streak and odd sizes": (np.eye(4) + 0.2 * np.eye(4, k=1), (21, 27), 4),
        "tiny signed taps": (1e-9 * rng.normal(size=(3, 2)), (18, 16), 2),
        "whole numbers": (np.array([[1, 2, 1], [0, -3, 1]]), (17, 20), 3),
        "a kernel as large as the image": (rng.random((9, 12)), (9, 12), 2),
    }
