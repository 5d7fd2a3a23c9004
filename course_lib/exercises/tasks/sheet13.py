"""Tasks for lesson 13, diffusion."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ...filtering.arguments import Array
from ...scalespace import count_extrema, diffuse, diffuse_explicit
from ..definition import specification, task
from ..routines import COURSE_DIFFUSION
from . import cases13


@task(
    points=1,
    lesson="13 Diffusion in small steps",
    hints=[
        "Work out the flow across each of the three gaps first: a quarter of the difference.",
        "The first pixel has one neighbour only. After one step the signal is 12, 4, 0, 0.",
    ],
    mistakes={
        "Grey has leaked out at the left end: the sum must stay 16.": lambda: np.array(
            [5, 4, 1, 0]
        ),
        "That is one step, and the task asks for two.": lambda: np.array([12, 4, 0, 0]),
        "The ends are walls, and are not joined to each other.": lambda: np.array([6, 4, 2, 4]),
        "The sample beyond an end equals the end sample, not its neighbour.": (
            lambda: np.array([6, 4, 1, 0])
        ),
    },
    idle={"That is the signal before the first step.": lambda: np.array([16, 0, 0, 0])},
)
def two_steps_by_hand() -> Array:
    return np.array([10, 5, 1, 0])


def _faulty_step(signal: Array, epsilon: float) -> Array:
    f = np.pad(signal, 1)
    for n in range(1, len(f) - 1):
        f[n] += epsilon * (f[n - 1] - 2 * f[n] + f[n + 1])
    return f[1:-1]


def _padded_step(signal: Array, epsilon: float, mode: Any) -> Array:
    return signal + epsilon * np.diff(np.pad(signal, 1, mode), 2)


def _step_in_place(signal: Array, epsilon: float) -> Array:
    f = np.pad(signal, 1, mode="edge")
    for n in range(1, len(f) - 1):
        f[n] += epsilon * (f[n - 1] - 2 * f[n] + f[n + 1])
    return f[1:-1]


@task(
    points=2,
    lesson="13 Diffusion in small steps",
    cases=cases13.signals,
    forbid=COURSE_DIFFUSION,
    starter=_faulty_step,
    hints=[
        "Try an impulse in the middle, and then a constant. What should each of them give?",
        "When the loop reaches n, is f[n - 1] the old value or the new one?",
        "No flux crosses the border if the pixel beyond it equals the pixel inside.",
    ],
    mistakes={
        "Grey still leaks out at the ends: padding with zeros puts a drain there.": (
            partial(_padded_step, mode="constant")
        ),
        "The loop still reads values that it has already updated.": _step_in_place,
        'The sum changes: np.pad\'s "reflect" skips the end sample, and "edge" repeats it.': (
            partial(_padded_step, mode="reflect")
        ),
        "The ends are walls, and are not joined to each other.": partial(_padded_step, mode="wrap"),
        "Your end samples never change. Each still exchanges grey with its one neighbour.": (
            lambda signal, epsilon: signal + epsilon * np.pad(np.diff(signal, 2), 1)
        ),
    },
)
def heat_step(signal: Array, epsilon: float) -> Array:
    return diffuse_explicit(signal, epsilon)


def _sigmas(first: float, per_octave: int, count: int) -> Array:
    return first * 2 ** (np.arange(count + 1) / per_octave)


@task(
    points=2,
    lesson="13 Why the Gaussian?",
    cases=cases13.ladders,
    rtol=1e-4,
    hints=[
        "List the total σ of every level first, the photograph's own included.",
        "It is the scales t = σ² that add, and the photograph does not start at t = 0.",
    ],
    mistakes={
        "Variances add, not widths: subtract the squares, and do not square the difference.": (
            lambda first, per_octave, count: np.diff(_sigmas(first, per_octave, count)) ** 2
        ),
        "Those are the total scales. A level starts from the one before, so add only the rest.": (
            lambda first, per_octave, count: _sigmas(first, per_octave, count)[1:] ** 2
        ),
        "An octave doubles σ, so it multiplies t by four.": (
            lambda first, per_octave, count: np.diff(_sigmas(first, 2 * per_octave, count) ** 2)
        ),
        "Those are steps in σ. It is the scales t = σ² that add.": (
            lambda *given: np.diff(_sigmas(*given))
        ),
        "Those are the σ of the added blurs, and cl.diffuse takes t = σ².": (
            lambda *given: np.sqrt(np.diff(_sigmas(*given) ** 2))
        ),
        "The photograph is already blurred: take first² off the first value.": (
            lambda *given: np.diff(_sigmas(*given)[1:] ** 2, prepend=0)
        ),
        "Each level starts from the one before, not from the photograph.": (
            lambda first, *rest: _sigmas(first, *rest)[1:] ** 2 - first**2
        ),
        "One level is missing: the photograph is not among the `count`.": (
            lambda *given: np.diff(_sigmas(*given) ** 2)[:-1]
        ),
    },
)
def ladder(first: float, per_octave: int, count: int) -> Array:
    return np.diff(_sigmas(first, per_octave, count) ** 2)


def _estimates(before: Array, after: Array) -> Array:
    """Return the t that each frequency but 0 suggests."""
    old, new = abs(np.fft.rfft(before))[1:], abs(np.fft.rfft(after))[1:]
    with np.errstate(all="ignore"):
        return np.log(old / new) / (1 - np.cos(2 * np.pi * np.fft.rfftfreq(len(before))[1:]))


def _strongest(signal: Array) -> np.intp:
    return abs(np.fft.rfft(signal))[1:].argmax()


def _scale(before: Array, after: Array) -> float:
    return _estimates(before, after)[_strongest(after)]


def _continuous_scale(before: Array, after: Array) -> float:
    return _scale(before, after) * np.sinc((1 + _strongest(after)) / len(before)) ** 2


@task(
    points=3,
    lesson="13 From ink to an equation",
    lesson_for={"pixel grid": "13 Diffusion in small steps"},
    cases=cases13.pairs,
    rtol=1e-3,
    hints=[
        "Diffusion multiplies each entry of the DFT by a gain that you know as a formula in t.",
        "One frequency is enough, but not ω = 0, and not one that is absent or has faded away.",
        "Take the largest entry of the DFT of `after` beyond the first, and solve "
        "gain = exp(-t (1 - cos ω)) for t.",
    ],
    mistakes={
        "On the pixel grid a wave fades at the rate 1 - cos ω, which is less than ω²/2.": (
            _continuous_scale
        ),
        "That is σ. The scale is t = σ².": lambda before, after: np.sqrt(_scale(before, after)),
        "The lowest frequency may be absent. Use one that `after` still holds.": (
            lambda before, after: _estimates(before, after)[0]
        ),
        "The strongest wave of `before` may have faded away. Choose by `after`.": (
            lambda before, after: _estimates(before, after)[_strongest(before)]
        ),
    },
)
def scale_between(before: Array, after: Array) -> float:
    return _scale(before, after)


def _laplacian(mask: Array, wrap: bool = False) -> Array:
    """Return the Laplacian of the graph that joins neighbours in the mask."""
    y, x = np.nonzero(mask)
    dy, dx = abs(y - y[:, None]), abs(x - x[:, None])
    if wrap:
        dy, dx = np.minimum(dy, len(mask) - dy), np.minimum(dx, mask.shape[1] - dx)
    joined = dx + dy == 1
    return joined - np.diag(joined.sum(axis=1))


def _inside(image: Array, mask: Array, t: float, wrap: bool = False) -> Array:
    result = image.copy()
    rates, waves = np.linalg.eigh(_laplacian(mask, wrap))
    result[mask] = waves @ (np.exp(t / 2 * rates) * (image[mask] @ waves))
    return result


def _long_steps(image: Array, mask: Array, t: float, epsilon: float) -> Array:
    steps = max(int(np.ceil(t / (2 * epsilon))), 1)
    step = np.eye(mask.sum()) + t / (2 * steps) * _laplacian(mask)
    result = image.copy()
    result[mask] = np.linalg.matrix_power(step, steps) @ image[mask]
    return result


@task(
    points=3,
    lesson="13 Diffusion in small steps",
    cases=cases13.regions,
    atol=2e-3,
    hints=[
        "Compute one flow for each gap between neighbours, along x and along y.",
        "A gap is open if the mask is true on both sides: mask[:, 1:] & mask[:, :-1].",
        "M steps of ε = t / (2 M) reach the scale t, and 500 of them are accurate enough.",
    ],
    mistakes={
        "Grey has crossed the edge of the mask: close the gaps before diffusing, not after.": (
            lambda image, mask, t: np.where(mask, diffuse(image, t), image)
        ),
        "You have diffused twice as long as asked: one step adds 2ε to t.": (
            lambda image, mask, t: _inside(image, mask, 2 * t)
        ),
        "Your steps are stable, but far from the limit. Take hundreds of small ones.": (
            lambda image, mask, t: _long_steps(image, mask, t, 1 / 4)
        ),
        **{
            f"Steps of about ε = {epsilon} are too long to be accurate. Take smaller ones.": (
                partial(_long_steps, epsilon=epsilon)
            )
            for epsilon in (0.125, 0.1, 0.05, 0.025, 0.01, 0.005)
        },
        "Grey leaves at one border and enters at the other, as with np.roll.": (
            partial(_inside, wrap=True)
        ),
        "Dividing by the diffused mask still lets grey jump over walls. Close the gaps instead.": (
            lambda image, mask, t: np.where(
                mask, diffuse(image * mask, t) / diffuse(mask, t), image
            )
        ),
    },
    idle={"That is cl.diffuse, which ignores the mask.": lambda image, _, t: diffuse(image, t)},
)
def diffuse_inside(image: Array, mask: Array, t: float) -> Array:
    return _inside(image, mask, t)


@specification(
    points=4,
    lesson="13 Diffusion in small steps",
    cases=cases13.step_sizes,
    hints=[
        "Extrema are changes of sign in np.diff(f), and the step acts on those slopes with the "
        "same kernel. Design the slopes, and finish with np.cumsum.",
        "Above ¼ the step reverses a zigzag. Take a burst of alternating slopes with zeros on both "
        "sides. If every slope in it changes sign, what happens just outside it?",
        "The ends of the burst must change sign too, so let it fade: (-1)**k * sin(π k / (m + 1)) "
        "for k = 1 ... m. Make m as large as the length allows.",
    ],
)
def troublemaker(signal: Array, epsilon: float, length: int) -> Iterator[tuple[object, str]]:
    if np.shape(signal) != (length,):
        yield False, f"The signal has shape {np.shape(signal)}, and should have {length} samples."
        return
    before, after = count_extrema(signal), count_extrema(diffuse_explicit(signal, epsilon))
    yield after > before, f"There are no new extrema: {before} before the step and {after} after."
