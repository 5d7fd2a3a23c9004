"""Your turn in lesson 18, motion."""

from functools import partial

import numpy as np

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array
from ...viz.diagrams.motion import motorcycle
from ..definition import Function, task
from ..turntaking import shows

TRACKERS = ["course_lib.find_shift", "course_lib.optical_flow", "skimage.registration"]


def _views(name: str, dx: float, dy: float, rows: int, cols: int) -> tuple[Array, Array]:
    photo, (y, x) = cl.sample(name, gray=True), np.ogrid[90 : 90 + rows, 150 : 150 + cols]
    return cl.interpolate_bilinear(photo, y + dy, x + dx), photo[y, x]


def _small_motions(rng: np.random.Generator) -> dict[str, tuple]:
    x = np.arange(40.0) + np.zeros((24, 1))
    return {
        "a cat that moves right and up": _views("cat", rng.uniform(0.5, 0.9), -0.3, 30, 41),
        "gravel that moves left and down": _views("gravel", -0.4, rng.uniform(0.6, 1), 37, 28),
        "upright stripes": (np.cos(x / 3), np.cos((x - 0.5) / 3)),
    }


def _step(first: Array, second: Array, share: float = 0.5, blur: bool = True) -> Array:
    slopes = np.reshape(cl.gradient(first + share * (second - first)), (2, -1)).T
    change = cl.smooth(second - first, 1) if blur else second - first
    return np.linalg.lstsq(slopes, -change.ravel(), rcond=1e-6)[0]


@task(
    points=1,
    cases=_small_motions,
    forbid=[*TRACKERS, "course_lib.lucas_kanade"],
    rtol=1e-4,
    hints=[
        "Give A one row for each pixel: np.column_stack([fx.ravel(), fy.ravel()]).",
        "The equations are A d = -ft. Stripes make A.T @ A singular, so use np.linalg.pinv.",
    ],
    mistakes={
        "Your motion runs backwards. The equations are A d = -ft, with ft from second - first.": (
            lambda first, second: -_step(first, second)
        ),
        "Take the gradient of the mean of the two pictures, not of the first alone.": (
            partial(_step, share=0)
        ),
        "The slopes belong to blurred pictures, so blur their difference too.": (
            partial(_step, blur=False)
        ),
        "That is (dy, dx). Put fx in the first column.": lambda *pair: _step(*pair)[::-1],
    },
)
def small_shift(first: Array, second: Array) -> Array:
    return _step(first, second)


@shows(small_shift)
def _fractions(answer: Function) -> viz.Figure:
    turn = np.arange(12) * np.pi / 6
    true = np.array([np.cos(turn), np.sin(turn)]) * np.linspace(0.1, 0.9, 12)
    found = np.array([np.ravel(answer(*_views("cat", dx, dy, 80, 80))) for dx, dy in true.T])
    return viz.figure(
        viz.plot(
            "One photo, shifted twelve ways by less than a pixel",
            viz.dots(*true, label="true", color="orange", size=15),
            viz.dots(*found.T, label="yours", color="black", size=6),
            xlabel="dx (pixels)",
            ylabel="dy (pixels)",
        ),
        alt="A spiral of twelve large dots, each with a small measured dot inside it.",
    )


def _large_motions(rng: np.random.Generator) -> dict[str, tuple]:
    return {
        "four levels": (*_views("cat", rng.uniform(10, 12), -6, 120, 150), 4),
        "three levels": (*_views("gravel", -3, rng.uniform(5, 6), 97, 83), 3),
        "two levels": (*_views("coins", 2.5, rng.uniform(1.5, 2), 70, 90), 2),
    }


def _descend(
    first: Array,
    second: Array,
    levels: int,
    *,
    grow: int = 2,
    undo: int = 1,
    order: int = -1,
    keep: int = 1,
    middle: Function = np.median,
) -> Array:
    shift = np.zeros(2)
    pyramids = (cl.gaussian_pyramid(image, levels)[::order] for image in (first, second))
    for a, b in zip(*pyramids, strict=True):
        shift = grow * shift
        step = cl.lucas_kanade(a, cl.warp_by_flow(b, undo * shift))
        shift = keep * shift + middle(step, axis=(1, 2))
    return shift


@task(
    points=1,
    cases=_large_motions,
    forbid=TRACKERS,
    atol=0.1,
    hints=[
        "Build both pyramids, and loop over zip(firsts[::-1], seconds[::-1]).",
        "Keep the shift in np.zeros(2). Warp the second picture's level by it, not the first's.",
        "np.median(flow, axis=(1, 2)) gives the median of dx and that of dy.",
    ],
    mistakes={
        "A finer level has pixels of half the size, so double the shift on the way down.": (
            partial(_descend, grow=1)
        ),
        "Your warp adds the motion again. Pass the shift itself to warp_by_flow.": (
            partial(_descend, undo=-1)
        ),
        "Undo the shift so far before each step, or the step measures it again.": (
            partial(_descend, undo=0)
        ),
        "You start at the finest level. A pyramid lists that first, so reverse it.": (
            partial(_descend, order=1)
        ),
        "You double once too often: nothing follows the finest level.": (
            lambda *given: 2 * _descend(*given)
        ),
        "A step measures only what the warp has left. Add it to the shift so far.": (
            partial(_descend, keep=0)
        ),
        "Take medians, not means: a few windows give wild answers.": (
            partial(_descend, middle=np.mean)
        ),
    },
)
def large_shift(first: Array, second: Array, levels: int) -> Array:
    return _descend(first, second, levels)


@shows(large_shift)
def _steadied(answer: Function) -> viz.Figure:
    first, second = _views("cat", 17.3, -9.6, 180, 240)
    dx, dy = np.ravel(answer(first, second, 4))
    steady = cl.warp_by_flow(second, (dx, dy))
    return viz.figure(
        viz.picture((first + second) / 2, "Two cuts of one photo, (17.3, −9.6) apart"),
        viz.picture((first + steady) / 2, f"After undoing your ({dx:.1f}, {dy:.1f})"),
        alt="A cat's face seen double, and the same face seen once and sharp.",
    )


def _flows(rng: np.random.Generator) -> dict[str, tuple]:
    return {
        "two random flows": tuple(tuple(flow) for flow in rng.normal(0, 2, (2, 2, 9, 13))),
        "longer flows": tuple(tuple(flow) for flow in rng.normal(1, 4, (2, 2, 16, 11))),
    }


def _gap(forward: Array, backward: Array, sign: int = 1, follow: int = 1) -> Array:
    back = [cl.warp_by_flow(part, follow * np.asarray(forward)) for part in backward]
    return np.hypot(*np.add(forward, sign * np.array(back)))


@task(
    points=1,
    cases=_flows,
    hints=[
        "The way back starts where the pixel has landed. Each part of backward is an image, "
        "which cl.warp_by_flow can read there.",
        "Add the warped parts to those of forward, and take np.hypot of the two sums.",
    ],
    mistakes={
        "You read the backward flow where the pixel started. Read it where it has landed.": (
            partial(_gap, follow=0)
        ),
        "The backward flow already points back: add it, do not subtract it.": (
            partial(_gap, sign=-1)
        ),
        "That is the square of the distance.": lambda *flows: _gap(*flows) ** 2,
    },
)
def round_trip(forward: Array, backward: Array) -> Array:
    return _gap(forward, backward)


@shows(round_trip)
def _doubts(answer: Function) -> viz.Figure:
    first, second, _ = motorcycle()
    gap = answer(cl.optical_flow(first, second), cl.optical_flow(second, first))
    return viz.figure(
        viz.picture(first, "The first picture"),
        viz.strength(gap, "How far your round trip ends from home", limit=5, label="pixels"),
        alt="A motorcycle, and a black map on which parts of its outline glow.",
    )


def _systems(rng: np.random.Generator) -> dict[str, tuple]:
    return {
        "three steps": (rng.normal(size=(30, 4)), rng.normal(size=30), 0.01, 3),
        "ten steps": (rng.random((12, 5)), rng.normal(size=12), 0.05, 10),
    }


def _slide(a: Array, b: Array, rate: float, steps: int) -> Array:
    h = np.zeros(a.shape[1])
    for _ in range(steps):
        h -= rate * (a.T @ (a @ h - b))
    return h


@task(
    points=1,
    cases=_systems,
    hints=[
        "h has one entry for each column of A: np.zeros(A.shape[1]).",
        "In each step compute the residual A @ h - b afresh, and multiply it by A.T.",
    ],
    mistakes={
        "You walk uphill. Subtract the gradient.": lambda a, b, rate, n: _slide(a, b, -rate, n),
        "The gradient changes as h does, so compute it inside the loop.": (
            lambda a, b, rate, n: n * _slide(a, b, rate, 1)
        ),
        "Your steps are twice too long: the ½ in the loss cancels the 2.": (
            lambda a, b, rate, n: _slide(a, b, 2 * rate, n)
        ),
        "The loss is a sum, not a mean: do not divide by the number of rows.": (
            lambda a, b, rate, n: _slide(a, b, rate / len(b), n)
        ),
    },
)
def descend(A: Array, b: Array, rate: float, steps: int) -> Array:
    return _slide(A, b, rate, steps)


@shows(descend)
def _unmasked(answer: Function) -> viz.Figure:
    noise = np.random.default_rng(0).normal(size=(22, 22))
    windows = np.lib.stride_tricks.sliding_window_view(noise, (3, 3))[..., ::-1, ::-1]
    a, b = windows.reshape(-1, 9), cl.laplacian(noise)[1:-1, 1:-1].ravel()
    kernels = {n: np.reshape(answer(a, b, 0.001, n), (3, 3)).round(1) for n in (1, 3, 30)}
    return viz.figure(
        *(viz.numbers(h, f"Learning a Laplacian: step {n}", limit=4) for n, h in kernels.items()),
        height=260,
        alt="Three tables of nine taps, which approach the five-point stencil of the Laplacian.",
    )
