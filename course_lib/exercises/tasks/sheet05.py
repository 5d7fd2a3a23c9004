"""Tasks for lesson 05, Hermite derivatives."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.polynomial import hermite, hermite_e
from scipy import ndimage

from ...derivatives import jet, steer
from ...filtering import transfer_function
from ...filtering.arguments import Array
from ..definition import specification, task
from ..routines import COURSE_STEERING
from . import cases05


@task(
    points=1,
    lesson="05 One formula for every order",
    lesson_for={"That is fxx": "05 Finding vessels"},
    hints=[
        "Run the recurrence on numbers: at u = 1, H0 = 1 and H1 = 2.",
        "In a cascade the orders add and the variances add. Order n peaks at √n/σ.",
        "The eigenvalues are the mean of fxx and fyy, plus and minus hypot((fxx - fyy)/2, fxy).",
    ],
    mistakes={
        "-2 is the probabilists' He4(1). The physicists' begin 1, 2u.": lambda: (-2, 0.4, 6),
        "Variances add in a cascade, not standard deviations.": lambda: (-20, 2 / 7, 6),
        "In a cascade the orders add too: this is a fourth derivative.": lambda: (-20, 0.283, 6),
        "That is fxx. With fxy, the largest bend lies between the axes.": lambda: (-20, 0.4, 5),
    },
    atol=0.005,
)
def three_by_hand() -> tuple[float, float, float]:
    return -20, 0.4, 6


def _one_step_ahead(n: int) -> Array:
    before, current = np.zeros(n + 1), np.eye(n + 1)[0]
    for m in range(n):
        before, current = current, 2 * np.roll(current, 1) - 2 * (m + 1) * before
    return current


@task(
    points=2,
    lesson="05 One formula for every order",
    cases=cases05.degrees,
    forbid=["numpy.polynomial.hermite", "scipy.special", "course_lib.hermite"],
    rtol=1e-10,
    idle={"Only H0 has the coefficient 1.": lambda n: np.ones(n + 1)},
    hints=[
        "Run the recurrence on arrays of n + 1 coefficients instead of on values.",
        "Multiplying by u moves every coefficient up by one place.",
    ],
    mistakes={
        "These are the probabilists' polynomials. The physicists' begin 1, 2u.": (
            lambda n: hermite_e.herme2poly(np.eye(n + 1)[n])
        ),
        "The recurrence is one step ahead: H(m + 1) = 2u H(m) - 2m H(m - 1).": _one_step_ahead,
        "The signs should alternate: the recurrence subtracts its second term.": (
            lambda n: abs(hermite.herm2poly(np.eye(n + 1)[n]))
        ),
        "Your highest power comes first. Start with the constant term.": (
            lambda n: hermite.herm2poly(np.eye(n + 1)[n])[::-1]
        ),
    },
)
def hermite_coefficients(n: int) -> Array:
    return hermite.herm2poly(np.eye(n + 1)[n])


def _bend(fx: Array, fy: Array, fxx: Array, fxy: Array, fyy: Array, twice: int = 2) -> Array:
    return (fx**2 * fxx + twice * fx * fy * fxy + fy**2 * fyy) / (fx**2 + fy**2)


def _faulty_bend(fx: Array, fy: Array, fxx: Array, fxy: Array, fyy: Array) -> Array:
    return _bend(fy, fx, fxx, fxy, fyy, twice=1)


@task(
    points=2,
    lesson="05 Finding vessels",
    cases=cases05.patches,
    rtol=3e-4,
    forbid=COURSE_STEERING,
    starter=_faulty_bend,
    hints=[
        "Try f = x²/2 at x = 1: fx = 1, fxx = 1, and the rest are 0. What should come out?",
        "Then try f = xy at (1, 1). Along the diagonal it is r²/2, so the answer is 1.",
        "np.arctan2 takes the y component first. And (a + b)² has two mixed terms.",
    ],
    mistakes={
        "Your angle is measured from the y axis: np.arctan2 takes fy first.": (
            lambda fx, fy, *second: _bend(fy, fx, *second)
        ),
        "The mixed term counts twice, once as fxy and once as fyx.": (
            lambda fx, fy, fxx, fxy, fyy: _bend(fx, fy, fxx, fxy, fyy, twice=1)
        ),
        "The direction must have length 1: divide by fx² + fy².": (
            lambda fx, fy, *second: _bend(fx, fy, *second) * (fx**2 + fy**2)
        ),
        "The direction must have length 1, and enters twice: divide by |∇f|², not by |∇f|.": (
            lambda fx, fy, *second: _bend(fx, fy, *second) * np.hypot(fx, fy)
        ),
        "The signs of fx and fy matter to the mixed term.": (
            lambda fx, fy, *second: _bend(abs(fx), abs(fy), *second)
        ),
        **{
            f"Your guard of {guard:g} in the denominator swamps faint slopes. None is needed.": (
                lambda fx, fy, *second, guard=guard: (
                    _bend(fx, fy, *second) / (1 + guard / (fx**2 + fy**2))
                )
            )
            for guard in (1e-6, 1e-8, 1e-9, 1e-10)
        },
    },
)
def bend_uphill(fx: Array, fy: Array, fxx: Array, fxy: Array, fyy: Array) -> Array:
    return _bend(fx, fy, fxx, fxy, fyy)


@specification(
    points=3,
    lesson="05 One formula for every order",
    cases=cases05.wavelengths_and_leaks,
    hints=[
        "Try a Gaussian derivative with its peak √n/σ at the stripes' frequency. Which n?",
        "At r times the peak frequency, the gain is (r · exp((1 - r²)/2))ⁿ of the peak's. "
        "r = 1/2 is the harder side.",
        "An odd order turns a cosine into a sine, so take n even. Divide the kernel by its "
        "transfer function at the stripes' frequency, sign included.",
    ],
)
def stripe_filter(kernel: Array, wavelength: float, leak: float) -> Iterator[tuple[object, str]]:
    if np.ndim(kernel) != 1 or len(kernel) % 2 == 0:
        yield False, "The kernel should be a 1-D array of odd length."
        return
    omega, k = 2 * math.pi / wavelength, np.arange(len(kernel)) - len(kernel) // 2
    passed = complex(transfer_function(kernel, omega))
    at_stripes = f"The stripes' gain should be 1, and is {passed.real:.3g}."
    if abs(passed + 1) <= 0.01:
        at_stripes = "The stripes come out inverted: jⁿ is -1 for n = 2, 6, 10."
    elif abs(passed.imag) > 0.01:
        at_stripes = "The stripes come out shifted. The kernel should be symmetric."
    moments = [kernel @ (k / wavelength) ** m for m in range(3)]
    requirements = [
        (len(kernel) <= 10 * wavelength, f"{len(kernel)} taps are more than ten wavelengths."),
        (abs(passed - 1) <= 0.01, at_stripes),
        (np.abs(moments).max() <= 1e-4, "A constant, a ramp and a parabola should all give 0."),
    ]
    gains = np.abs(np.fft.rfft(kernel, 32 * len(kernel)))
    grid = np.linspace(0, math.pi, len(gains))
    for name, edge, band in ("Long", 0.5, grid <= omega / 2), ("Short", 2, grid >= 2 * omega):
        worst = max(gains[band].max(), abs(transfer_function(kernel, edge * omega)))
        complaint = f"{name} waves leak with a gain of {worst:.3g}, above {leak:g}."
        requirements.append((worst <= 1.001 * leak, complaint))
    # Being weak or short earns nothing unless the kernel prefers the stripes to other waves.
    tuned = abs(passed) > 2 * abs(transfer_function(kernel, omega / 4))
    yield from ((met, complaint) for met, complaint in requirements if tuned or not met)


def _binomials(order: int) -> Array:
    return np.array([math.comb(order, b) for b in range(order + 1)])


def _unsteer(values: Array, angles: Array) -> Array:
    order = len(angles) - 1
    units = {(order - b, b): unit for b, unit in enumerate(np.eye(order + 1))}
    return np.linalg.solve([steer(units, order, angle) for angle in angles], values)


@task(
    points=3,
    lesson="05 Jets and steering",
    cases=cases05.directional,
    hints=[
        "Write the steering formula once for each angle. What is known in it, and what is not?",
        "You have n + 1 linear equations. Row i, column b of the matrix is "
        "comb(n, b) · cos(θi)**(n - b) · sin(θi)**b.",
    ],
    mistakes={
        "The binomial coefficients are missing from your matrix.": (
            lambda values, angles: _unsteer(values, angles) * _binomials(len(angles) - 1)
        ),
        "Your weights are 1, n, ..., n, 1. From order 4 on, the binomial coefficients differ.": (
            lambda values, angles: (
                _unsteer(values, angles)
                * np.maximum(_binomials(len(angles) - 1) / (len(angles) - 1), 1)
            )
        ),
        "Your angles turn the wrong way. They run from the x axis towards the y axis.": (
            lambda values, angles: _unsteer(values, -angles)
        ),
        "The angles are in radians already.": (
            lambda values, angles: _unsteer(values, np.radians(angles))
        ),
        "The order is reversed: the derivative that is all along x comes first.": (
            lambda values, angles: _unsteer(values, angles)[::-1]
        ),
    },
)
def unsteer(values: Array, angles: Array) -> Array:
    return _unsteer(values, angles)


def _model(image: Array, row: int, col: int, sigma: float, *, cut: bool = False) -> tuple:
    """Return the gradient and the Hessian at a pixel, with our kernels or with SciPy's."""
    parts = jet(image, sigma, 2)
    if cut:
        parts = {key: ndimage.gaussian_filter(image, sigma, key[::-1]) for key in parts}
    f = {key: part[row, col] for key, part in parts.items()}
    return np.array([f[1, 0], f[0, 1]]), np.array([[f[2, 0], f[1, 1]], [f[1, 1], f[0, 2]]])


def _to_centre(*arguments: Any, rank: Callable = np.abs, cut: bool = False) -> Array:
    slope, hessian = _model(*arguments, cut=cut)
    bends, directions = np.linalg.eigh(hessian)
    best = rank(bends).argmax()
    return -(slope @ directions[:, best]) / bends[best] * directions[:, best]


def _newton(*arguments: Any, mixed: bool = True) -> Array:
    slope, hessian = _model(*arguments)
    return -np.linalg.solve(hessian, slope) if mixed else -slope / hessian.diagonal()


@task(
    points=4,
    lesson="05 Finding vessels",
    lesson_for={"kernels are cut off": "05 From curves to taps"},
    cases=cases05.lines,
    idle={"That is the gradient, not a step.": lambda *arguments: _model(*arguments)[0]},
    atol=0.02,
    hints=[
        "Across the line, the bend is largest in size. For a bright line it is the most negative.",
        "With that eigenvalue λ and its unit eigenvector v, the model along v is "
        "f + t (∇f · v) + t² λ/2. Where is its slope zero?",
        "Go t = -(∇f · v)/λ along v. np.linalg.eigh returns eigenvectors as columns.",
    ],
    mistakes={
        "You step away from the line: the slope p + λt vanishes at t = -p/λ.": (
            lambda *arguments: -_to_centre(*arguments)
        ),
        "That is (rows, columns). Return the step along x first.": (
            lambda *arguments: _to_centre(*arguments)[::-1]
        ),
        "You take the largest eigenvalue. Across a bright line it is the most negative one.": (
            partial(_to_centre, rank=np.positive)
        ),
        "You take the smallest eigenvalue. Across a dark line it is the most positive one.": (
            partial(_to_centre, rank=np.negative)
        ),
        "SciPy's kernels are cut off, so its second derivatives respond to the ground, which "
        "matters on a faint line. Use those of course_lib.": partial(_to_centre, cut=True),
        "A straight line's Hessian is singular, so do not invert it. Step only across the line.": (
            _newton
        ),
        "You find a vertex along x and along y separately. Find the one across the line.": (
            partial(_newton, mixed=False)
        ),
    },
)
def step_to_line(image: Array, row: int, col: int, sigma: float) -> Array:
    return _to_centre(image, row, col, sigma)
