"""Tasks for lesson 06, the Laplacian and edges."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from scipy import ndimage

import course_lib as cl

from ...filtering.arguments import Array
from ..definition import specification, task
from . import cases06


@task(
    points=1,
    lesson="06 The slope of the slope",
    lesson_for={"is the blur": "06 Sharpening", "with the box": "06 Sharpening"},
    atol=0.006,
    hints=[
        "The four side neighbours add up to 16, and the four corners to 12.",
        "The nine-point weights are 1/2 at the sides, 1/4 in the corners and -3 in the middle. "
        "The binomial blur has 2/16, 1/16 and 4/16.",
    ],
    mistakes={
        "Your third number is the blur. Sharpening is twice the pixel minus the blur.": (
            lambda: (-20, -16, 5)
        ),
        "The Laplacian is neighbours minus centre: negative on a bright pixel.": (
            lambda: (20, 16, 13)
        ),
        "With 1/4 in the corners, the sides have 1/2 and the middle has -3.": (
            lambda: (-20, -26, 13)
        ),
        "You blurred with the box. The binomial blur has 4/16 in the middle.": (
            lambda: (-20, -16, 18 - 37 / 9)
        ),
    },
)
def patch_by_hand() -> tuple[float, float, float]:
    return -20, -16, 13


def _marked(values: Array, mark: Callable = np.less, sides: int = 4, border: Any = "edge") -> Array:
    padded, marks = np.pad(values, 1, border), np.zeros(values.shape, bool)
    for step in [(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)][:sides]:
        other = np.roll(padded, step, (0, 1))[1:-1, 1:-1]
        marks |= (values * other < 0) & mark(abs(values), abs(other))
    return marks


@task(
    points=2,
    lesson="06 From zeros to outlines",
    cases=cases06.responses,
    hints=[
        "values[:, :-1] and values[:, 1:] are the two members of every side-by-side pair.",
        "A pair crosses zero where its product is negative. Combine that with a comparison of "
        "the absolute values, and use |= so that one pair does not erase another's mark.",
    ],
    mistakes={
        "You mark both pixels of a pair. Mark only the one nearer to zero.": (
            partial(_marked, mark=np.not_equal)
        ),
        "You compare along the rows only. Vertical neighbours form pairs too.": (
            partial(_marked, sides=2)
        ),
        "You compare diagonal neighbours too, which are not pairs.": partial(_marked, sides=8),
        "Your pairs reach across the border, as np.roll does.": partial(_marked, border="wrap"),
        "You mark the pixel further from zero, not the nearer one.": (
            partial(_marked, mark=np.greater)
        ),
        "You mark the negative pixel. Compare absolute values to find the nearer one.": (
            lambda values: _marked(values, np.not_equal) & (values < 0)
        ),
    },
)
def crossing_pixels(values: Array) -> Array:
    return _marked(values)


def _faulty_crispen(photo: Array, size: int | tuple = 3) -> Array:
    blurred = ndimage.uniform_filter(photo, size)
    return np.clip(2 * photo - blurred, 0, 255)


def _cut_to_bytes(photo: Array) -> Array:
    return _faulty_crispen(photo.astype(float), (3, 3, 1)).astype(np.uint8)


@task(
    points=2,
    lesson="06 Sharpening",
    lesson_for={"border is mirror": "01 The border"},
    cases=cases06.colour_photos,
    rtol=1e-5,
    forbid=["course_lib.sharpen"],
    starter=_faulty_crispen,
    hints=[
        "Try a uniform orange, np.full((4, 4, 3), [200.0, 100, 0]). It should not change.",
        "SciPy does not know that the last axis is colour. size= takes one number for each axis.",
        "What is 2 * np.array([200], np.uint8)? Clipping afterwards is too late.",
    ],
    mistakes={
        "Your blur runs across the colour channels as well.": (
            lambda photo: _faulty_crispen(photo.astype(float))
        ),
        "The result should still be clipped to the range 0 to 255.": (
            lambda photo: cl.sharpen(photo, "box")
        ),
        "Negative values should be clipped to 0.": (
            lambda photo: np.minimum(cl.sharpen(photo, "box"), 255)
        ),
        "Return floats, and do not round them.": (
            lambda photo: cl.sharpen(photo, "box").clip(0, 255).round()
        ),
        "Return floats: going back to uint8 rounds the values down.": _cut_to_bytes,
        "That border is mirror, which np.pad calls reflect. Ours repeats the end pixel.": (
            lambda photo: cl.sharpen(photo, "box", mode="mirror").clip(0, 255)
        ),
    },
)
def crispen(photo: Array) -> Array:
    return cl.sharpen(photo, "box").clip(0, 255)


@specification(
    points=3,
    lesson="06 Sharpening",
    cases=cases06.blurs,
    idle={
        "Sharpening once with 2δ - b does not restore every wave to within 4 %.": (
            lambda a: np.array([0, -a, 1 + 2 * a, -a, 0])
        ),
        "Sharpening twice with 2δ - b does not restore every wave to within 4 %.": (
            lambda a: np.convolve([-a, 1 + 2 * a, -a], [-a, 1 + 2 * a, -a])
        ),
    },
    hints=[
        "Write the kernel as δ + p [1, -2, 1] + q [1, -4, 6, -4, 1]. It is then symmetric and "
        "sums to 1 for any p and q.",
        "With S = 2 cos ω - 2, the blur's gain is B = 1 + a S and yours is 1 + p S + q S².",
        "You want p B S + q B S² = 1 - B on a grid of ω from 0 to π/2. That is linear in p and q: "
        "use np.linalg.lstsq, or make it exact at two frequencies.",
    ],
)
def restorer(kernel: Array, a: float) -> Iterator[tuple[object, str]]:
    if np.shape(kernel) != (5,) or not np.isfinite(kernel).all():
        yield False, "The kernel should be a 1-D array of five numbers."
        return
    omega = np.linspace(0, np.pi / 2, 91)
    gain = cl.transfer_function(np.convolve(kernel, [a, 1 - 2 * a, a]), omega)
    worst = np.abs(gain - 1).argmax()
    yield np.allclose(kernel, kernel[::-1], atol=1e-6), "The kernel should be symmetric."
    yield abs(kernel.sum() - 1) < 1e-6, f"The DC gain is {kernel.sum():.4g}, not 1."
    yield (
        abs(gain[worst] - 1) <= 0.04 + 1e-6,
        f"Blur and kernel together have the gain {gain[worst].real:.3f} at ω = "
        f"{omega[worst]:.2f}, which is not within 4 % of 1.",
    )


def _inflections(signal: Array) -> tuple[Array, Array, Array]:
    """Return where the second difference crosses zero, its slope there, and the signal's."""
    second = np.diff(signal, 2)
    x = cl.zero_crossings(second) + 1
    left = x.astype(int)
    return x, np.diff(second)[left - 1], np.diff(signal)[left]


def _edges(signal: Array, keep: Callable = lambda third, slope: third * slope < 0) -> Array:
    x, third, slope = _inflections(signal)
    return x[keep(third, slope)]


def _strong(third: Array, slope: Array) -> Array:
    return (third * slope < 0) & (abs(slope) > max(0.05 * abs(slope).max(), 1e-6))


@task(
    points=3,
    lesson="06 From zeros to outlines",
    cases=cases06.staircases,
    atol=1e-3,
    hints=[
        "Sketch f'' for a rising step, a falling step and the landing between two rising steps. "
        "In which direction does it cross zero each time?",
        "On a true edge f'' crosses downwards if f rises, and upwards if f falls.",
        "Entry i of np.diff(signal, 2) belongs to x = i + 1.",
    ],
    idle={
        "You return every crossing, phantoms included.": lambda signal: _inflections(signal)[0],
        "You return every crossing, phantoms included, and one pixel too far left.": (
            lambda signal: _inflections(signal)[0] - 1
        ),
    },
    mistakes={
        "You keep the downward crossings, which is right only where the signal rises.": (
            partial(_edges, keep=lambda third, slope: third < 0)
        ),
        "You keep the phantoms and drop the edges: your test of the sign is reversed.": (
            partial(_edges, keep=lambda third, slope: third * slope > 0)
        ),
        "Your edges are one pixel too far left: the second differences start at x = 1.": (
            lambda signal: _edges(signal) - 1
        ),
        "Your edges lie midway between samples. Place them by linear interpolation.": (
            lambda signal: np.floor(_edges(signal)) + 0.5
        ),
        "You miss a crossing where the second difference is exactly 0 on a sample.": (
            lambda signal: _edges(signal)[_edges(signal) % 1 > 0]
        ),
        "You lose faint edges. No threshold is needed: the signs tell edges from phantoms.": (
            partial(_edges, keep=_strong)
        ),
    },
)
def true_edges(signal: Array) -> Array:
    return _edges(signal)


def _grown(strength: Array, low: float, high: float, reach: int = 2, rounds: int = 0) -> Array:
    neighbours = ndimage.generate_binary_structure(2, reach)
    return ndimage.binary_dilation(strength > high, neighbours, rounds, strength > low)


def _wrapped(strength: Array, low: float, high: float) -> Array:
    rows, cols = strength.shape
    return _grown(np.tile(strength, (3, 3)), low, high)[rows:-rows, cols:-cols]


@task(
    points=4,
    lesson="06 From zeros to outlines",
    cases=cases06.crests,
    forbid=["scipy.ndimage", "skimage", "cv2"],
    idle={
        "You keep every pixel above low, connected or not.": lambda f, low, high: f > low,
        "You keep only the pixels above high.": lambda f, low, high: f > high,
    },
    hints=[
        "Start from the pixels above high, and let them spread into the pixels above low.",
        "Keep a list of kept pixels whose neighbours you have not yet looked at. Take one off, "
        "and add each neighbour that is above low and not yet kept. Stop when the list is empty.",
        "Index -1 is the opposite border, and np.roll wraps too. Padding with False avoids both.",
    ],
    mistakes={
        "You follow four neighbours only. Diagonal neighbours are connected too.": (
            lambda strength, low, high: _grown(strength, low, high, reach=1)
        ),
        "You spread by one pixel only. Repeat until nothing changes.": (
            lambda strength, low, high: _grown(strength, low, high, rounds=1)
        ),
        "You stop after 100 rounds, but a path may be of any length.": partial(_grown, rounds=100),
        "Your paths leave the image, and come back in on the opposite side.": _wrapped,
        "A pixel that is equal to a threshold is not above it.": (
            lambda f, low, high: _grown(f, *np.nextafter([low, high], -np.inf))
        ),
    },
)
def hysteresis(strength: Array, low: float, high: float) -> Array:
    return _grown(strength, low, high)
