"""Tasks for lesson 15, nonlinear diffusion."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import scipy

from ...filtering.arguments import Array
from ...scalespace import perona_malik
from ...scalespace.stepping import exchange
from ..definition import specification, task
from ..routines import COURSE_DIFFUSION
from . import cases15


@task(
    points=1,
    lesson="15 Valves between the pixels",
    rtol=0,
    atol=6e-4,
    hints=[
        "The two differences are 1 and 3. Find the conductance of each link, and then its flow.",
        "The flows are 0.5 and 0.3. A quarter of each moves from the higher sample to the lower.",
    ],
    mistakes={
        "That is linear diffusion: multiply each difference by its conductance.": (
            lambda: (0.25, 1.5, 3.25)
        ),
        "A flow is the conductance times the difference, not the conductance alone.": (
            lambda: (0.125, 0.9, 3.975)
        ),
        "Grey moves from the higher sample to the lower.": lambda: (-0.125, 1.05, 4.075),
        "An end sample has one link, and nothing flows through the border.": (
            lambda: (0.25, 0.95, 3.85)
        ),
        "Give three decimals.": lambda: (0.13, 0.95, 3.93),
    },
)
def step_by_hand() -> tuple[float, float, float]:
    return 0.125, 0.95, 3.925


def _faulty_step(signal: Array, contrast: float, epsilon: float) -> Array:
    right = np.roll(signal, -1) - signal
    left = np.roll(signal, 1) - signal
    c = 1 / (1 + (right / contrast) ** 2)
    return signal + epsilon * c * (right + left)


def _padded_step(signal: Array, contrast: float, epsilon: float, mode: Any = "edge") -> Array:
    p = np.diff(np.pad(signal, 1, mode))
    return signal + epsilon * np.diff(p / (1 + (p / contrast) ** 2))


def _step_in_place(signal: Array, contrast: float, epsilon: float) -> Array:
    f = signal.copy()
    for n in range(len(f) - 1):
        f[n : n + 2] = _padded_step(f[n : n + 2], contrast, epsilon)
    return f


@task(
    points=2,
    lesson="15 Valves between the pixels",
    cases=cases15.signals,
    forbid=COURSE_DIFFUSION,
    starter=_faulty_step,
    hints=[
        "Compare the sum of the signal before and after. Do both ends of a link agree on its c?",
        "np.roll makes the last sample a neighbour of the first.",
        "Compute one flow for each link. Add it on one side, and subtract it on the other.",
    ],
    mistakes={
        "Grey flows from one end of the signal round to the other.": (
            partial(_padded_step, mode="wrap")
        ),
        "Both links of a sample use the conductance of the right one. Each needs its own.": (
            lambda signal, contrast, epsilon: _faulty_step(
                np.pad(signal, 1, "edge"), contrast, epsilon
            )[1:-1]
        ),
        "Grey leaks out at the ends: padding with zeros puts a drain there.": (
            partial(_padded_step, mode="constant")
        ),
        'The mean changes: np.pad\'s "reflect" skips the end sample, and "edge" repeats it.': (
            partial(_padded_step, mode="reflect")
        ),
        "Your loop reads values that it has already updated.": _step_in_place,
    },
)
def valve_step(signal: Array, contrast: float, epsilon: float) -> Array:
    return _padded_step(signal, contrast, epsilon)


def _mean(values: Array) -> Array:
    return values.mean(axis=2, keepdims=True)


def _shared_step(
    image: Array, contrast: float, epsilon: float, square: Callable = lambda p: _mean(p**2)
) -> Array:
    steps, result = [np.diff(image, axis=axis) for axis in (0, 1)], image.copy()
    exchange(result, [epsilon * p / (1 + square(p) / contrast**2) for p in steps], (0, 1))
    return result


def _axis_by_axis(image: Array, *rest: Any) -> Array:
    columns = np.hstack([_shared_step(line[:, None], *rest) for line in image.swapaxes(0, 1)])
    return np.vstack([_shared_step(line[None], *rest) for line in columns])


@task(
    points=2,
    lesson="15 Valves between the pixels",
    cases=cases15.colour_images,
    hints=[
        "Start from the lesson's image_step. Only the line with the conductance changes.",
        "np.mean(p**2, axis=2, keepdims=True) has one value a link, and broadcasts over channels.",
    ],
    mistakes={
        "You sum the squared differences over the channels. Take their mean.": (
            lambda image, contrast, epsilon: _shared_step(image, contrast / np.sqrt(3), epsilon)
        ),
        "Square the differences before you average them, or a rise and a fall cancel.": (
            partial(_shared_step, square=lambda p: _mean(p) ** 2)
        ),
        "Average the squares of the differences, not their sizes.": (
            partial(_shared_step, square=lambda p: _mean(abs(p)) ** 2)
        ),
        "The mean of the squares is p² already. Do not square it again.": (
            partial(_shared_step, square=lambda p: _mean(p**2) ** 2)
        ),
        "You update along y, and then along x. Take all flows from the old image.": _axis_by_axis,
        "You update along x, and then along y. Take all flows from the old image.": (
            lambda image, *rest: _axis_by_axis(image.swapaxes(0, 1), *rest).swapaxes(0, 1)
        ),
        "Do not clip: values need not lie between 0 and 1.": (
            lambda *given: _shared_step(*given).clip(0, 1)
        ),
    },
    idle={
        "Each channel has its own valves, as in cl.perona_malik. All three should share one.": (
            partial(_shared_step, square=np.square)
        )
    },
)
def color_step(image: Array, contrast: float, epsilon: float) -> Array:
    return _shared_step(image, contrast, epsilon)


@specification(
    points=3,
    lesson="15 Valves between the pixels",
    cases=cases15.slopes,
    hints=[
        "Try a polynomial in p² that falls from 1 to 0 at some p = a, and use 0 beyond a.",
        "For c = (1 - p²/a²)², set the derivative of p·c to zero. Choose a to put that at p = λ.",
        "The flow peaks at a/√5. Clip the bracket at 0 before you square it.",
    ],
    idle={
        "That is the lesson's conductance, which is never exactly 0.": (
            lambda slopes, contrast: 1 / (1 + (slopes / contrast) ** 2)
        ),
        "That is the lesson's exponential conductance, which is never exactly 0.": (
            lambda slopes, contrast: np.exp(-((slopes / contrast) ** 2))
        ),
    },
)
def tight_valve(c: Array, slopes: Array, contrast: float) -> Iterator[tuple[object, str]]:
    if np.shape(c) != slopes.shape:
        yield False, "Return one conductance for each slope."
        return
    middle, p = len(c) // 2, slopes / contrast
    yield abs(c[middle] - 1) < 1e-6, f"c(0) should be 1, and it is {c[middle]:.3g}."
    yield abs(c - c[::-1]).max() < 1e-6, "Rising and falling edges should have the same c."
    yield np.diff(c[middle:]).max() < 1e-9, "c should never rise as the slope grows."
    jump = abs(np.interp(p + 0.01, p, c) - c).max()
    yield jump <= 0.05 + 1e-9, f"c jumps: it changes by {jump:.3g} when p changes by λ/100."
    # Rounding may leave a constant such as cos(π/2), but a tail that is still falling is not 0.
    shut = abs(c[abs(p) >= 3]).max() < 1e-12 and np.ptp(c[p > 3]) == 0
    yield shut, "c should be exactly 0 from 3λ on."
    flow = c[middle:] * p[middle:]
    at_contrast = flow[abs(p[middle:] - 1) < 0.0201].max()
    peak = f"The flow peaks at {p[middle + flow.argmax()]:.3g} λ, not at λ."
    yield at_contrast > 0 and at_contrast >= flow.max() - 1e-9, peak


def _meeting_point(patch: Array, coupling: float = 1, crop: slice = slice(1, -1)) -> Array:
    fy, fx = (slope[crop, crop].ravel() for slope in np.gradient(patch))
    y, x = np.indices(patch.shape)[:, crop, crop].reshape(2, -1)
    xy = coupling * fx * fy
    tensor = [[fx @ fx, xy.sum()], [xy.sum(), fy @ fy]]
    return np.linalg.solve(tensor, [fx**2 @ x + xy @ y, xy @ x + fy**2 @ y])


@task(
    points=3,
    lesson="15 Which way do the stripes run?",
    cases=cases15.corners,
    atol=2e-3,
    hints=[
        "Each pixel gives one equation: fx·x₀ + fy·y₀ = fx·x + fy·y. Solve them by least squares.",
        "The matrix of the normal equations is the structure tensor, summed over the patch.",
        "Crop the coordinates exactly as you crop the gradients: the first inner pixel is (1, 1).",
    ],
    mistakes={
        "Your answer is (row, col). Return x first.": lambda patch: _meeting_point(patch)[::-1],
        "The inner pixels start at (1, 1), not at (0, 0).": lambda patch: _meeting_point(patch) - 1,
        "The products fx·fy are missing, and slanting edges need them.": (
            lambda patch: _meeting_point(patch, coupling=0)
        ),
        "Leave out the outermost pixels, which have no central difference.": (
            lambda patch: _meeting_point(patch, crop=slice(None))
        ),
        "Do not round: the corner lies between pixels.": lambda p: _meeting_point(p).round(),
    },
)
def corner(patch: Array) -> Array:
    return _meeting_point(patch)


def _system(image: Array, contrast: float, unbroken: bool = False) -> scipy.sparse.sparray:
    """Return A as the Laplacian of the graph whose edges are the links."""
    number = np.arange(image.size).reshape(image.shape)
    rows = number.reshape(1, -1) if unbroken else number
    first = np.r_[number[:-1].ravel(), rows[:, :-1].ravel()]
    second = np.r_[number[1:].ravel(), rows[:, 1:].ravel()]
    c = 1 / (1 + ((image.flat[first] - image.flat[second]) / contrast) ** 2)
    links = scipy.sparse.coo_array((c, (first, second)), shape=(image.size,) * 2)
    return scipy.sparse.csgraph.laplacian(links + links.T)


def _solved(image: Array, contrast: float, epsilon: float, unbroken: bool = False) -> Array:
    matrix = scipy.sparse.identity(image.size) + epsilon * _system(image, contrast, unbroken)
    return scipy.sparse.linalg.spsolve(matrix.tocsc(), image.ravel()).reshape(image.shape)


@task(
    points=4,
    lesson="15 Long steps",
    cases=cases15.grey_images,
    rtol=5e-4,
    hints=[
        "Number the pixels as image.ravel() does. D needs a row for each link, with -1 and +1 at "
        "its two pixels.",
        "np.kron(np.eye(rows), cl.difference_matrix(cols)) gives the horizontal links.",
        "The differences are D @ f. Put their conductances on a diagonal, and give "
        "I + ε DᵀCD to scipy.sparse.linalg.spsolve.",
    ],
    mistakes={
        "That is the explicit step. The new image belongs on both sides of the equation.": (
            lambda image, contrast, epsilon: (
                image - epsilon * (_system(image, contrast) @ image.ravel()).reshape(image.shape)
            )
        ),
        "DᵀCD is minus a Laplacian already, so add it to I.": (
            lambda image, contrast, epsilon: _solved(image, contrast, -epsilon)
        ),
        "Every valve is open: the conductances are missing.": (
            lambda image, contrast, epsilon: _solved(image, np.inf, epsilon)
        ),
        "The conductance needs λ², and you divide p² by λ.": (
            lambda image, contrast, epsilon: _solved(image, contrast**0.5, epsilon)
        ),
        "Your step is half as long as asked.": lambda f, c, epsilon: _solved(f, c, epsilon / 2),
        "Your step is twice as long as asked.": lambda f, c, epsilon: _solved(f, c, 2 * epsilon),
        "The last pixel of each row is linked to the first of the next. Cut those links.": (
            partial(_solved, unbroken=True)
        ),
        "Give u the shape of the image.": lambda *given: _solved(*given).ravel(),
    },
    idle={
        "That is the average of a row solve and a column solve. Solve one system for all links.": (
            lambda image, contrast, epsilon: perona_malik(
                image, 2 * epsilon, contrast=contrast, method="semi-implicit", step=2 * epsilon
            )
        )
    },
)
def unsplit_step(image: Array, contrast: float, epsilon: float) -> Array:
    return _solved(image, contrast, epsilon)
