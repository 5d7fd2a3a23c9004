"""Tasks for lesson 03, finite differences."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from ...derivatives import binomial_derivative_kernel
from ...filtering.arguments import Array
from ..definition import specification, task
from ..routines import DERIVATIVES


@task(
    points=1,
    lesson="03 Subtract your neighbour",
    lesson_for={"flips the kernel": "01 Weighted sums of neighbours"},
    hints=[
        "Convolving with [1, -1] gives f[n] - f[n-1]; with [1, 0, -1]/2 it gives "
        "(f[n+1] - f[n-1])/2.",
        "The samples at n = 1, 2, 3 are 1, 8 and 27.",
    ],
    mistakes={
        "Your first number is f[3] - f[2], but d0 looks back: f[n] - f[n-1].": lambda: (19, 13, 1),
        "d1 spans two pixels, so its difference is divided by 2.": lambda: (7, 26, 14),
        "Convolution flips the kernel: d0 gives f[n] - f[n-1].": lambda: (-19, 13, 1),
        "Convolution flips the kernel: d1 gives (f[n+1] - f[n-1])/2.": lambda: (7, -13, -25),
        "That is f'(2) itself. The error is what d1 gives minus this.": lambda: (7, 13, 12),
    },
)
def cubic_by_hand() -> tuple[float, float, float]:
    return 7, 13, 1


def _signals(rng: Generator) -> dict[str, tuple]:
    x = 0.25 * np.arange(12)
    return {
        "a parabola": (np.polyval(rng.uniform(1, 2, 3), x), 0.25),
        "a noisy signal": (rng.normal(size=24), rng.uniform(0.1, 0.4)),
        "spacing 1": (rng.normal(size=16), 1.0),
        "three samples": (rng.normal(size=3), 2.0),
        "four whole numbers, 3 apart": (rng.permutation([-4.0, 0, 1, 9]), 3),
        "values near 1e-12": (1e-12 * rng.normal(size=9), 0.002),
        "values near -1e9": (1e9 * (rng.random(9) - 2), 500.0),
        "a long signal": (rng.normal(size=300).cumsum(), 0.5),
        "a constant": (np.full(5, 0.7), 0.3),
        "zeros": (np.zeros(6), 0.5),
    }


@task(
    points=2,
    lesson="03 Subtract your neighbour",
    cases=_signals,
    forbid=DERIVATIVES,
    atol=lambda signal, spacing: 1e-9 * np.abs(signal).max() / spacing,
    hints=[
        "Fill the interior with one slicing expression, then set the two ends.",
        "Expand f[1] and f[2] about x = 0. Which combination with f[0] cancels the f'' terms?",
        "The left end is (-3 f[0] + 4 f[1] - f[2]) / (2 spacing). The right end is its mirror "
        "image, and mirroring changes the sign of a slope.",
    ],
    mistakes={
        "Your ends are two-sample differences, which are only first-order accurate.": np.gradient,
        "The spacing is missing: divide by it, to get a slope per unit of x.": (
            lambda signal, spacing: np.gradient(signal, edge_order=2)
        ),
        "You multiply by the spacing. A slope is a change divided by a distance.": (
            lambda signal, spacing: np.gradient(signal, edge_order=2) * spacing
        ),
        "The sign at the right end is reversed: mirroring a signal negates its slope.": (
            lambda signal, spacing: (
                np.gradient(signal, spacing, edge_order=2) * np.r_[np.ones(len(signal) - 1), -1]
            )
        ),
    },
)
def slope(signal: Array, spacing: float) -> Array:
    return np.gradient(signal, spacing, edge_order=2)


def _images(rng: Generator) -> dict[str, tuple]:
    y, x = np.mgrid[:24, :32] - rng.uniform(10, 14, (2, 1, 1))
    disc = 30 + 200 / (1 + np.exp(np.hypot(x, y) - 7))
    return {
        "a disc in floats": (disc / 255,),
        "a disc in uint8": (disc.astype(np.uint8),),
        "noise in uint8": (rng.integers(0, 256, (9, 14), dtype=np.uint8),),
        "noise in uint16": (rng.integers(0, 2**16, (12, 7), dtype=np.uint16),),
        "noise in int16": (rng.integers(-(2**15), 2**15, (8, 8), dtype=np.int16),),
        "noise in float32": (rng.uniform(0, 1000, (6, 9)).astype(np.float32),),
        "floats of either sign near 1e-12": (1e-12 * rng.normal(size=(7, 6)),),
        "3 × 3 pixels": (np.array([[0.0, 1, 3], [2, 5, 9], [4, 8, 7]]) * rng.uniform(1, 2),),
        "a black image": (np.zeros((3, 5)),),
    }


def _diagonal(image: Array) -> Array:
    dy, dx = np.gradient(image.astype(float))
    return (dx + dy)[1:-1, 1:-1] / np.sqrt(2)


def _faulty_brightening(image: Array) -> Array:
    dx = (image[1:-1, 2:] - image[1:-1, :-2]) / 2
    dy = (image[:-2, 1:-1] - image[2:, 1:-1]) / 2
    return (dx + dy) / np.sqrt(2)


@task(
    points=2,
    lesson="03 Two dimensions",
    cases=_images,
    forbid=DERIVATIVES,
    atol=lambda image: 1e-6 * np.abs(image.astype(float)).max(),  # Enough for float32.
    starter=_faulty_brightening,
    hints=[
        "Try it on np.add.outer(np.arange(5.0), np.arange(5.0)). What should come out?",
        "y points down, so the row below comes first in the difference.",
        "What is np.uint8(3) - np.uint8(5)? Dividing afterwards is too late.",
    ],
    mistakes={
        "The sign of dy is reversed: y points down, towards higher row numbers.": (
            lambda image: _faulty_brightening(image.astype(float))
        ),
        "Converting to integers throws away the fractions of a float image.": (
            lambda image: _diagonal(np.trunc(image.astype(float)))
        ),
    },
)
def diagonal_slope(image: Array) -> Array:
    return _diagonal(image)


@specification(
    points=3,
    lesson="03 Noise",
    cases=lambda rng: {f"{n} taps": (n,) for n in (5, 7, 9, 2 * int(rng.integers(5, 20)) + 1, 101)},
    idle={
        "That is the lesson's binomial derivative, whose noise gain is above the limit.": (
            lambda taps: binomial_derivative_kernel(taps - 2)
        )
    },
    hints=[
        "Number the taps k = -r ... r. On the ramp f[n] = n, convolution gives -sum(k * h[k]).",
        "sum(k * h) is a dot product. Which way does the shortest h with a given product point?",
        "Take h proportional to -k, and scale it until the ramp gives 1.",
    ],
)
def quiet_derivative(kernel: Array, taps: int) -> Iterator[tuple[object, str]]:
    if np.shape(kernel) != (taps,):
        yield False, "The kernel should be a 1-D array of the length asked for."
        return
    k = np.arange(taps) - taps // 2
    ramp = -k @ kernel
    yield abs(kernel.sum()) < 1e-6, "A constant signal should give 0: the taps must add up to 0."
    if abs(ramp + 1) < 1e-6:
        yield False, "The sign is reversed: the unit ramp gives -1. Convolution flips the kernel."
    else:
        yield abs(ramp - 1) < 1e-6, f"The unit ramp should give 1, and it gives {ramp:.4g}."
    yield abs(k**2 @ kernel) < 1e-6, "The slope at the vertex of a parabola should be 0."
    gain, limit = np.linalg.norm(kernel), math.sqrt(13 / (taps**3 - taps))
    yield gain < limit + 1e-9, f"The noise gain is {gain:.4g}, above the limit of {limit:.4g}."


def _edges(rng: Generator) -> dict[str, tuple]:
    def edge(length: int, height: float) -> tuple:
        centre = rng.uniform(0.3, 0.7) * length
        return (0.5 + height * np.tanh((np.arange(length) - centre) / rng.uniform(1.2, 2)),)

    return {
        "a rising edge": edge(20, 0.4),
        "a faint edge": edge(31, 0.01),
        "a falling edge": edge(24, -0.3),
        "a long signal": edge(300, 0.2),
        "an edge from positive to negative": (edge(25, -2)[0] - 1.5,),
        "values near 1e-12": (1e-12 * edge(22, 0.4)[0],),
        "values near -1e9": (-1e9 * edge(22, 0.4)[0],),
        "whole numbers": (np.round(edge(26, -4000)[0] + 5000).astype(int),),
        "a little noise": (edge(30, 0.4)[0] + rng.normal(0, 0.003, 30),),
        "two equal steps": (np.array([0.0] * 8 + [1, 4, 7, 8] + [8] * 7) + rng.integers(9),),
    }


def _vertex(steps: Array) -> float:
    peak = int(steps.argmax())
    left, top, right = steps[peak - 1 : peak + 2]
    return peak + (left - right) / (2 * (left - 2 * top + right))


@task(
    points=3,
    lesson="03 Subtract your neighbour",
    cases=_edges,
    atol=1e-4,
    hints=[
        "Take the absolute differences, and find the largest with argmax.",
        "A parabola through (-1, a), (0, b), (1, c) has its vertex at (a - c) / (2 (a - 2b + c)).",
        "Entry i of signal[1:] - signal[:-1] is the slope at i + 1/2.",
    ],
    mistakes={
        "Your edge is shifted by half a pixel: a difference belongs between its two samples.": (
            lambda signal: _vertex(np.abs(np.diff(signal)))
        ),
        "Your half pixel goes the wrong way: entry i of the differences lies at i + 1/2.": (
            lambda signal: _vertex(np.abs(np.diff(signal))) - 0.5
        ),
        "That is the midpoint of the steepest step. Refine it with the parabola.": (
            lambda signal: np.abs(np.diff(signal)).argmax() + 0.5
        ),
        "The vertex lies on the wrong side of the largest difference: check the sign.": (
            lambda signal: (
                2 * np.abs(np.diff(signal)).argmax() - _vertex(np.abs(np.diff(signal))) + 0.5
            )
        ),
        "Those are central differences. Subtract neighbouring samples.": (
            lambda signal: _vertex(np.abs(np.gradient(signal)))
        ),
    },
)
def edge_position(signal: Array) -> float:
    return _vertex(np.abs(np.diff(signal))) + 0.5


def _stencils(rng: Generator) -> dict[str, tuple]:
    def uneven(count: int) -> Array:
        return np.arange(count) - 2 + rng.uniform(-0.3, 0.3, count)

    return {
        "five even offsets": (np.arange(-2.0, 3), 1),
        "a one-sided second derivative": (np.arange(4.0), 2),
        "uneven offsets": (uneven(4), 1),
        "shuffled offsets, order 3": (rng.permutation(uneven(6)), 3),
        "order 0, which interpolates": (uneven(3), 0),
        "order 0 with a sample at 0": (np.array([1.5, 0, -1]), 0),
        "one offset": (rng.uniform(1, 2, 1), 0),
        "two offsets on the left": (uneven(2) - 1, 1),
        "the highest order of seven offsets": (uneven(7)[::-1] - 1, 6),
        "offsets near 0.001": (uneven(3) / 1000, 1),
        "offsets near 100": (uneven(3) * 100, 2),
    }


def _weights(offsets: Array, order: int) -> Array:
    """Differentiate the Lagrange polynomials at 0."""
    weights = []
    for index, offset in enumerate(offsets):
        others = np.delete(offsets, index)
        weights.append(np.atleast_1d(np.poly(others))[-1 - order] / np.prod(offset - others))
    return math.factorial(order) * np.array(weights)


@task(
    points=4,
    lesson="03 Subtract your neighbour",
    cases=_stencils,
    hints=[
        "The formula is linear in f, so it is enough to make it exact for 1, x, x², ...",
        "For f = x**p it says sum(w * offsets**p) = the derivative of x**p at 0. That is one "
        "equation for each p; give them to np.linalg.solve.",
        "The derivative of order m of x**p at 0 is m! if p = m, and 0 otherwise.",
    ],
    mistakes={
        "A factorial is missing: the derivative of order m of x**m is m!, not 1.": (
            lambda offsets, order: _weights(offsets, order) / math.factorial(order)
        ),
        "Your weights are for the sorted offsets. Keep them in the order given.": (
            lambda offsets, order: _weights(np.sort(offsets), order)
        ),
        "Your matrix is transposed: each equation is one power, summed over all offsets.": (
            lambda offsets, order: (
                math.factorial(order) * np.linalg.inv(np.vander(offsets, increasing=True))[:, order]
            )
        ),
    },
)
def stencil(offsets: Array, order: int) -> Array:
    return _weights(offsets, order)
