"""Tasks for lesson 18, motion."""

from functools import partial

import numpy as np
from scipy import ndimage

from ...filtering.arguments import Array
from ...pyramids import resize
from ..definition import task
from . import cases18

Pair = tuple[Array, Array]


@task(
    points=1,
    lesson="18 One equation, two unknowns",
    lesson_for={"halvings": "18 Coarse to fine", "doubles it": "18 Coarse to fine"},
    rtol=0.01,
    hints=[
        "The shortest motion is a multiple of the gradient: put d = c (fx, fy) in the equation.",
        "The window's equations are 2 dx + dy = 0.3 and dx + dy = -0.2. Level 0 counts as a level.",
    ],
    mistakes={
        "Mind the minus sign: fx dx + fy dy equals -ft.": lambda: (-0.16, 0.5, 6),
        "That motion is straight down. The shortest one runs along the gradient.": (
            lambda: (0.25, 0.5, 6)
        ),
        "Divide by the squared length of the gradient, not by its length.": lambda: (0.08, 0.5, 6),
        "The right-hand side is minus the means of fx ft and fy ft.": lambda: (0.16, -0.5, 6),
        "The entry off the diagonal couples dx with dy. Solve both equations.": (
            lambda: (0.16, 0.15, 6)
        ),
        "That is dx. The question asks for dy.": lambda: (-0.12, 0.5, 6),
        "That is dy. The question asks for dx.": lambda: (0.16, -0.7, 6),
        "A level does not add 2 pixels to the reach: it doubles it.": lambda: (0.16, 0.5, 25),
        "That is the number of halvings. The picture itself is a level too.": (
            lambda: (0.16, 0.5, 5)
        ),
    },
)
def motion_by_hand() -> tuple[float, float, int]:
    return 0.16, 0.5, 6


def _enlarged(
    dx: Array, dy: Array, shape: tuple[int, int], power: int = 1, axes: tuple[int, int] = (1, 0)
) -> Pair:
    across, down = ((shape[axis] / dx.shape[axis]) ** power for axis in axes)
    return across * resize(dx, shape=shape), down * resize(dy, shape=shape)


def _faulty_enlarge(dx: Array, dy: Array, shape: tuple[int, int]) -> Pair:
    factor = shape[0] / dx.shape[0]
    return resize(dx, shape=shape) / factor, resize(dy, shape=shape) / factor


@task(
    points=2,
    lesson="18 Coarse to fine",
    cases=cases18.thumbnails,
    starter=_faulty_enlarge,
    hints=[
        "A thing moves by one pixel of a thumbnail. How many pixels is that in the full picture?",
        "dx is counted in columns, and dy in rows. Each needs its own factor.",
    ],
    mistakes={
        "dx is counted in columns, so it needs the ratio of the widths.": (
            partial(_enlarged, axes=(0, 0))
        ),
        "The factors are swapped: shape is (rows, cols), and dx goes with cols.": (
            partial(_enlarged, axes=(0, 1))
        ),
        "In smaller pixels the same motion is a larger number: multiply.": (
            partial(_enlarged, power=-1)
        ),
        "The factors need not be whole numbers: divide with /, not //.": lambda dx, dy, shape: (
            shape[1] // dx.shape[1] * resize(dx, shape=shape),
            shape[0] // dx.shape[0] * resize(dy, shape=shape),
        ),
    },
    idle={"The values must grow with the picture.": partial(_enlarged, power=0)},
)
def enlarge_flow(dx: Array, dy: Array, shape: tuple[int, int]) -> Pair:
    return _enlarged(dx, dy, shape)


def _zoom(fx: Array, fy: Array, ft: Array, centre: float = 0.5, less: int = 1) -> Array:
    y, x = np.indices(fx.shape) - centre * (np.reshape(fx.shape, (2, 1, 1)) - less)
    return np.linalg.pinv(np.reshape([x * fx + y * fy, fx, fy], (3, -1)).T, 1e-10) @ -ft.ravel()


@task(
    points=3,
    lesson="18 One equation, two unknowns",
    cases=cases18.derivatives,
    rtol=1e-4,
    hints=[
        "Put dx = z x + u and dy = z y + v in fx dx + fy dy + ft = 0, and collect z, u and v.",
        "The three columns of A are x fx + y fy, fx and fy. np.linalg.lstsq gives the shortest "
        "of the best fits.",
    ],
    mistakes={
        "You measure x and y from the corner. The zoom is about the centre.": (
            partial(_zoom, centre=0)
        ),
        "The centre of n pixels is at (n - 1)/2, not n/2.": partial(_zoom, less=0),
        "The right-hand side is -ft.": lambda fx, fy, ft: _zoom(fx, fy, -ft),
    },
)
def fit_zoom(fx: Array, fy: Array, ft: Array) -> Array:
    return _zoom(fx, fy, ft)


def _rate(a: Array, power: int = 2, top: int = 2, weight: int = 1) -> tuple[float, float]:
    mu = np.linalg.svd(a, compute_uv=False) ** power
    rate = top / (mu[0] + weight * mu[-1])
    return rate, abs(1 - rate * mu).max()


@task(
    points=2,
    lesson="18 A kernel that is learned",
    cases=cases18.matrices,
    rtol=1e-3,
    hints=[
        "Sketch |1 - ημ| against η for the smallest μ and the largest. The others lie below.",
        "The larger of the two is least where they cross: 1 - η μ_min = η μ_max - 1.",
    ],
    mistakes={
        "The eigenvalues of AᵀA are the squares of the singular values of A.": (
            partial(_rate, power=1)
        ),
        "1/μ_max is safe, but a longer step is faster: the factor may be negative.": (
            partial(_rate, top=1, weight=0)
        ),
        "At 2/μ_max the steepest direction swings to and fro for ever. Use the smallest "
        "eigenvalue of AᵀA too, which is above zero.": partial(_rate, weight=0),
    },
)
def best_rate(A: Array) -> tuple[float, float]:
    return _rate(A)


def _read(image: Array, flow: Array) -> Array:
    """Do what `warp_by_flow` does, which on such small images is slower."""
    return ndimage.map_coordinates(
        image, np.indices(image.shape) + flow[::-1], float, order=1, mode="nearest"
    )


def _reversed(dx: Array, dy: Array, rounds: int = 12, sign: int = 1) -> Array:
    back = -np.array([dx, dy])
    for _ in range(rounds - 1):
        back = -np.array([_read(part, sign * back) for part in (dx, dy)])
    return back


@task(
    points=3,
    lesson="18 A shift for every pixel",
    cases=cases18.flows,
    atol=0.01,
    hints=[
        "The unknown is on both sides of b(q) = -d(q + b(q)). Guess it, and put the guess in on "
        "the right.",
        "cl.warp_by_flow(dx, b) reads dx at q + b(q). Repeat until b has stopped changing.",
    ],
    mistakes={
        "One correction is not enough where the flow is steep. Repeat it.": (
            partial(_reversed, rounds=2)
        ),
        "You look for the start on the wrong side: it is at q + b(q).": partial(_reversed, sign=-1),
        **{
            f"After {n} corrections to -d the guess is still changing. Repeat until it stops.": (
                partial(_reversed, rounds=n + 1)
            )
            for n in (2, 3, 4)
        },
    },
    idle={
        "-d has the right arrows, but at their old places. They must start where those end.": (
            partial(_reversed, rounds=1)
        )
    },
)
def reverse_flow(dx: Array, dy: Array) -> Pair:
    back = _reversed(dx, dy)
    return back[0], back[1]


def _frame(first: Array, second: Array, start: Array, motion: Array, t: float) -> Array:
    return (1 - t) * _read(first, start) + t * _read(second, start + motion)


def _between(
    first: Array, second: Array, dx: Array, dy: Array, t: float, slip: str | None = None
) -> Array:
    flow = np.array([dx, dy])
    if slip == "flow at q":
        return _frame(first, second, -t * flow, flow, t)
    if slip == "reversed first":
        start = t * _reversed(dx, dy)
    else:
        start = _reversed(t * dx, t * dy, 1 if slip == "negated" else 12)
    if slip == "read twice":
        return _read((1 - t) * first + t * _read(second, flow), start)
    motion = flow if slip == "ends by q" else np.array([_read(part, start) for part in flow])
    return _frame(first, second, start, motion, 1 - t if slip == "swapped" else t)


@task(
    points=4,
    lesson="18 A shift for every pixel",
    cases=cases18.frames,
    atol=0.005,
    hints=[
        "Up to the time t the flow is t d. Its reverse, b, leads from q back to p.",
        "Read the first picture at q + b. The point ends at p + d(p), so read the second at "
        "q + b + d(q + b).",
    ],
    mistakes={
        "You use the flow at q. The point that is passing q has the flow of its start, p.": (
            partial(_between, slip="flow at q")
        ),
        "q - t d(q) is only a first guess at p. Reverse the flow t d as in task 5.": (
            partial(_between, slip="negated")
        ),
        "The reverse of t d is not t times the reverse of d. Multiply by t first.": (
            partial(_between, slip="reversed first")
        ),
        "You find p, but then add d(q). Read the flow at p too.": (
            partial(_between, slip="ends by q")
        ),
        "You warp the second picture twice, which blurs it. Add the two displacements, and read "
        "it once.": partial(_between, slip="read twice"),
        "The weights are swapped: at t = 0 the frame is the first picture.": (
            partial(_between, slip="swapped")
        ),
    },
    idle={
        "That fades one picture into the other, and nothing moves.": (
            lambda first, second, dx, dy, t: (1 - t) * first + t * second
        )
    },
)
def frame_between(first: Array, second: Array, dx: Array, dy: Array, t: float) -> Array:
    return _between(first, second, dx, dy, t)
