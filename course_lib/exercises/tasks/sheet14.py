"""Tasks for lesson 14, scale selection."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy

from ...derivatives import hessian
from ...filtering.arguments import Array
from ..definition import specification, task
from . import cases14


@task(
    points=1,
    lesson="14 A fair contest between scales",
    lesson_for={"the wavelength is": "14 What diffusion takes away"},
    rtol=0.01,
    hints=[
        "The band peaks at ω² = 2/t, and a wavelength is 2π/ω. A disc peaks at σ = r/√2.",
        "Blurring adds variances and keeps the volume, height × width². The peak of Q is half "
        "the height of the blob that the detector sees.",
    ],
    mistakes={
        "ω is in radians per pixel, so the wavelength is 2π/ω, not 1/ω.": lambda: (2, 7.07, 0.18),
        "The disc's radius is half its diameter.": lambda: (12.57, 14.14, 0.18),
        "Blurring lowers the blob as it widens it.": lambda: (12.57, 7.07, 0.5),
        "The scale t is σ², not σ.": lambda: (35.54, 7.07, 0.18),
        "In two dimensions the height falls with the square of the width.": (
            lambda: (12.57, 7.07, 0.3)
        ),
        "That is the blob's height, and Q peaks at half of it.": lambda: (12.57, 7.07, 0.36),
    },
)
def sizes_by_hand() -> tuple[float, float, float]:
    return 4 * math.pi, 10 / math.sqrt(2), 0.18


def _vertex(x: Array, y: Array, top: int | np.intp) -> tuple[float, float]:
    a, b, c = np.polyfit(x[top - 1 : top + 2], y[top - 1 : top + 2], 2)
    return -b / (2 * a), c - b**2 / (4 * a)


def _summit(sigmas: Array, responses: Array, choose: Callable = np.argmax) -> tuple[float, float]:
    place, height = _vertex(np.log(sigmas), responses, choose(responses))
    return math.exp(place), height


def _even_rungs(sigmas: Array, responses: Array, side: int) -> tuple[float, float]:
    top = responses.argmax()
    ratio = (sigmas[top + side] / sigmas[top]) ** side
    return _summit(sigmas[top] * ratio ** (np.arange(len(sigmas)) - top), responses)


@task(
    points=2,
    lesson="14 A blob detector",
    cases=cases14.signatures,
    rtol=2e-4,
    hints=[
        "Take the largest response and its two neighbours, and the logarithms of their σ.",
        "np.polyfit(x, y, 2) returns a, b, c of a x² + b x + c, whose vertex is at x = -b / (2a).",
        "The height is the parabola's value at the vertex, and σ is the exponential of its place.",
    ],
    mistakes={
        "Your parabola is in σ. The curve is symmetric in ln σ, so fit it there.": (
            lambda sigmas, responses: _vertex(sigmas, responses, responses.argmax())
        ),
        "That is ln σ. Take its exponential.": (
            lambda sigmas, responses: _vertex(np.log(sigmas), responses, responses.argmax())
        ),
        "The height is that of the best sample. Evaluate the parabola at its vertex.": (
            lambda sigmas, responses: (_summit(sigmas, responses)[0], responses.max())
        ),
        "The lesson's `vertex` needs rungs of constant ratio, and these are uneven.": (
            partial(_even_rungs, side=1)
        ),
        "The rung above is not as far away as the rung below: the ladder is uneven.": (
            partial(_even_rungs, side=-1)
        ),
        "Take the largest response, not the largest in size: Q may be negative.": (
            partial(_summit, choose=lambda r: abs(r).argmax())
        ),
        "You stop at the first peak. Take the highest.": (
            partial(_summit, choose=lambda r: scipy.signal.argrelmax(r)[0][0])
        ),
    },
    idle={
        "That is the best sample. Refine it with the parabola.": (
            lambda sigmas, responses: (sigmas[responses.argmax()], responses.max())
        )
    },
)
def summit(sigmas: Array, responses: Array) -> tuple[float, float]:
    return _summit(sigmas, responses)


def _blobness(image: Array, sigma: float, mixed: float = 1) -> Array:
    fxx, fxy, fyy = hessian(image, sigma)
    return sigma**4 * (fxx * fyy - mixed * fxy**2)


def _faulty_blobness(image: Array, sigma: float) -> Array:
    fxx, fxy, fyy = hessian(image, sigma)
    return sigma**2 * (fxx * fyy + fxy**2)


@task(
    points=2,
    lesson="14 A fair contest between scales",
    cases=cases14.spots,
    starter=_faulty_blobness,
    rtol=5e-3,
    hints=[
        "A straight line at 45° should give zero. What do fxx, fxy and fyy look like on it?",
        "Each second derivative needs σ². How many of them are multiplied together?",
    ],
    mistakes={
        "The power of σ is too low: a product of two second derivatives needs σ² twice.": (
            lambda image, sigma: sigma**2 * hessian(image, sigma).determinant
        ),
        "A determinant subtracts the product of the off-diagonal entries.": (
            lambda image, sigma: sigma**2 * _faulty_blobness(image, sigma)
        ),
        "Without the term in fxy, a slanting line still responds.": partial(_blobness, mixed=0),
        "A determinant subtracts fxy² once, not twice.": partial(_blobness, mixed=2),
        "Keep the sign: at a saddle the determinant is negative.": (
            lambda *given: abs(_blobness(*given))
        ),
        "Keep the negative values, which mark saddles.": lambda *given: _blobness(*given).clip(0),
    },
)
def blobness(image: Array, sigma: float) -> Array:
    return _blobness(image, sigma)


@specification(
    points=3,
    lesson="14 A blob detector",
    cases=cases14.ranges,
    hints=[
        "With z = ln(σ/b), the share of the peak is 1/cosh(z)², which is 1 - tanh(z)².",
        "So one scale serves all b within a distance atanh(√loss) of it, on the ln axis.",
        "Cut the range from ln(low) to ln(high) into equal pieces no longer than twice that "
        "distance, and put a scale in the middle of each. None lies at an end.",
    ],
    idle={
        "One scale in the middle is enough only for a narrow range.": (
            lambda low, high, loss: [math.sqrt(low * high)]
        )
    },
)
def scale_ladder(
    sigmas: Array, low: float, high: float, loss: float
) -> Iterator[tuple[object, str]]:
    if np.ndim(sigmas) != 1 or not np.size(sigmas) or sigmas.min() <= 0:
        yield False, "Return a 1-D array of positive scales."
        return
    ordered = np.sort(sigmas)
    widths = np.clip([low, high, *np.sqrt(ordered[1:] * ordered[:-1])], low, high)
    ratios = widths[:, None] / sigmas
    lost = 1 - (4 / (ratios + 1 / ratios) ** 2).max(axis=1)
    width, worst = widths[lost.argmax()], lost.max()
    place = {low: " (low)", high: " (high)"}.get(width, "")
    covered = f"A blob of width {width:.4g}{place} loses {100 * worst:.4g} % of its response."
    fewest = math.ceil(math.log(high / low) / (2 * math.atanh(math.sqrt(loss))))
    spare = f"You use {len(sigmas)} scales, and fewer would do."
    if len(sigmas) > 2 * fewest + 2:  # Enough scales cover any range, so that is no evidence.
        yield False, spare
        return
    if len(np.unique(sigmas)) < fewest / 2:  # Nor is it a feat to use few if they cover nothing.
        yield False, covered
        return
    yield worst <= loss + 2e-3 * loss * (1 - loss), covered  # A reach found numerically passes.
    yield len(sigmas) <= fewest, spare


def _descend(points: Array, *, signed: bool = True, visit: slice = slice(None)) -> Array:
    top, *finer = (points[points[:, 1] == t] for t in np.unique(points[:, 1])[::-1])
    x = top[:, 0]
    for level in finer[visit]:
        distance = abs(x[:, None] - level[:, 0])
        if signed:
            distance[top[:, 2:] != level[:, 2]] = np.inf
        x = level[distance.argmin(axis=1), 0]
    return x


def _traced(points: Array, **options: Any) -> Array:
    return np.sort(_descend(points, **options))


@task(
    points=3,
    lesson="14 Fingerprints",
    cases=cases14.fingerprints,
    hints=[
        "np.unique(points[:, 1]) lists the scales in increasing order. Go through it backwards.",
        "For one edge at one scale, select the rows with that t and that sign, and take the x "
        "for which abs(x - current) is least.",
    ],
    mistakes={
        "An edge has jumped to a crossing of the other sign.": (
            lambda points: _traced(points, signed=False)
        ),
        "You go straight to the finest scale. Descend one scale at a time.": (
            lambda points: _traced(points, visit=slice(-1, None))
        ),
        "You stop one scale before the finest.": lambda points: _traced(points, visit=slice(-1)),
        "You walk up the scales. Start at the largest t, and go down.": (
            lambda points: _traced(points, visit=slice(None, None, -1))
        ),
        "Two edges that end at one place both count.": lambda points: np.unique(_descend(points)),
        "Edges can pass each other on the way down, so sort at the end.": _descend,
    },
    idle={
        "Those are the crossings at the largest t. Follow them down.": (
            lambda points: _traced(points, visit=slice(0))
        )
    },
)
def trace_edges(points: Array) -> Array:
    return _traced(points)


def _bead(volume: Array, per_sigma: float = math.sqrt(3)) -> Array:
    """Measure the centroid and the volume above a fitted background, with no scale space."""
    grid = np.indices(volume.shape)
    faces = np.pad(np.zeros(np.subtract(volume.shape, 4), bool), 2, constant_values=True)
    plane = np.linalg.lstsq(np.c_[grid[:, faces].T, np.ones(faces.sum())], volume[faces])[0]
    ball = volume - np.tensordot(plane[:3], grid, 1) - plane[3]
    core = ball > ball.max() / 2
    ball *= scipy.ndimage.binary_dilation(core) / ball[scipy.ndimage.binary_erosion(core)].mean()
    radius = (3 * ball.sum() / (4 * math.pi)) ** (1 / 3)
    radius -= 1 / (12 * radius)  # A rim that fades over one voxel adds πr/3 to the volume.
    return np.array([*scipy.ndimage.center_of_mass(ball), radius * per_sigma / math.sqrt(3)])


def _bead_on_the_grid(volume: Array) -> Array:
    *centre, radius = _bead(volume)
    return np.array([*np.round(centre), radius])


@task(
    points=4,
    lesson="14 A blob detector",
    lesson_for={"factor for a disc": "14 A fair contest between scales"},
    cases=cases14.volumes,
    atol=0.16,  # The sheet's 0.15, and the reference's own error.
    forbid=["skimage.feature"],
    hints=[
        "A blurred ball's centre is the integral of the 3-D Gaussian over it. With v = r/σ, its "
        "derivative with respect to ln σ is proportional to v³ exp(-v²/2). Where is the peak?",
        "Stack Q for σ from 1.4 to 4.5, and find the largest entry with np.unravel_index. "
        "scipy.ndimage.gaussian_laplace works on volumes.",
        "Refine along all four axes with the lesson's parabola, and multiply σ by √3.",
    ],
    mistakes={
        "√2 is the factor for a disc. Derive the one for a ball.": (
            lambda volume: _bead(volume, math.sqrt(2))
        ),
        "Your centre is a whole voxel. Refine it with a parabola along each axis.": (
            _bead_on_the_grid
        ),
        "Your last number is σ. Turn it into the radius.": lambda volume: _bead(volume, 1),
        "Your centre is (x, y, z). The first axis is z.": lambda volume: _bead(volume.T),
        "Your last number is the diameter.": lambda volume: _bead(volume, 2 * math.sqrt(3)),
    },
)
def measure_bead(volume: Array) -> Array:
    return _bead(volume)
