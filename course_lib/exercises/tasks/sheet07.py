"""Tasks for lessons 07 and 07b, the pseudoinverse and Poisson's equation."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import scipy

from ...filtering.arguments import Array
from ...reconstruction import curl, divergence, integrate, integrate_path
from ..definition import specification, task
from ..routines import FOURIER, LINEAR_ALGEBRA
from . import cases07

LIBRARY = [
    f"course_lib.{part}"
    for part in ("filtering", "derivatives", "reconstruction", "pyramids", "scalespace", "images")
]


@task(
    points=1,
    lesson="07 Five samples",
    hints=[
        "Start at 0 and add up the steps. That gives four samples.",
        "The walk is 0, 2, 1, 5. The pseudoinverse picks the solution whose mean is zero.",
    ],
    mistakes={
        "These samples have the right differences, but their mean should be zero.": (
            lambda: np.array([0, 2, 1, 5])
        ),
        "Three differences link four samples. The walk begins before its first step.": (
            lambda: np.array([2, 1, 5])
        ),
    },
)
def four_samples() -> Array:
    return np.array([-2, 0, -1, 3])


def _faulty_inverse(matrix: Array) -> Array:
    U, gains, Vt = np.linalg.svd(matrix, full_matrices=False)
    undo = np.array([1 / gain if gain > 0 else 0 for gain in gains])
    return Vt @ np.diag(undo) @ U.T


def _inverse(matrix: Array, *, relative: float = 0, fixed: float = 0, turn: bool = True) -> Array:
    U, gains, Vt = np.linalg.svd(matrix, full_matrices=False)
    undo = [1 / gain if gain > fixed + relative * gains[0] else 0 for gain in gains]
    return (Vt.T if turn else Vt) @ np.diag(undo) @ U.T


@task(
    points=2,
    lesson="07 Any matrix has a pseudoinverse",
    cases=cases07.matrices,
    atol=0,
    forbid=[f"{name}.linalg.{call}" for name in ("numpy", "scipy") for call in ("pinv", "lstsq")],
    starter=_faulty_inverse,
    hints=[
        "Test it on an invertible matrix first. Are the inputs v the rows or the columns of Vt?",
        "Print the gains of np.ones((3, 3)) / 3 + np.arange(3). Is the last one exactly zero?",
        "A fixed cut-off fails when the whole matrix is tiny. Compare with the largest gain.",
    ],
    mistakes={
        "You divide by a gain that is only rounding error. Count it as zero.": _inverse,
        "A fixed cut-off cannot work in any units. Make it relative to the largest gain.": (
            partial(_inverse, fixed=1e-10)
        ),
        "Your cut-off drops a true gain, which may be as small as a hundredth of the largest.": (
            partial(_inverse, relative=0.02)
        ),
        "The inputs v are the rows of Vt, so the product must begin with its transpose.": (
            partial(_inverse, relative=1e-10, turn=False)
        ),
    },
    idle={"This is the transpose, which does not undo the gains.": np.transpose},
)
def svd_inverse(matrix: Array) -> Array:
    return np.linalg.pinv(matrix, rcond=1e-10)


def _centred_walk(steps: Array) -> Array:
    return integrate(steps[:-1], [])


@task(
    points=2,
    lesson="07 Too many equations",
    cases=cases07.loops,
    forbid=[*LINEAR_ALGEBRA, *FOURIER, *LIBRARY],
    hints=[
        "What should the steps add up to? What do they add up to?",
        "Least squares gives every step the same share of the contradiction.",
        "Subtract the mean step, walk, and subtract the mean height.",
    ],
    mistakes={
        "You ignore the last step, so it takes all the blame. Share the error out.": _centred_walk,
        "Your heights begin at post 1. Post 0 comes before the first step.": (
            lambda steps: np.roll(_centred_walk(steps - steps.mean()), -1)
        ),
        "Post 0 is at height zero. Subtract the mean height at the end.": (
            lambda steps: np.cumsum(np.r_[0, steps[:-1] - steps.mean()])
        ),
        "You share the error among N - 1 steps, but the loop has N.": (
            lambda steps: _centred_walk(steps - steps.sum() / (len(steps) - 1))
        ),
        "Your correction adds to the error of the loop. Subtract the mean step.": (
            lambda steps: _centred_walk(steps + steps.mean())
        ),
    },
)
def close_the_loop(steps: Array) -> Array:
    return integrate(steps, [], periodic=True)


def _repaired(bx: Array, by: Array, share: float = 1, keep: bool = True) -> Array:
    """Take a share of the error off the wrong entry, or else set that entry to zero."""
    loops = curl(bx, by)
    (row, col), (next_row, next_col) = np.argwhere(np.abs(loops) > 1e-6)
    bx, by = bx.copy(), by.copy()
    part, sign = (bx, -1) if next_row > row else (by, 1)
    part[next_row, next_col] -= share * sign * loops[row, col]
    part[next_row, next_col] *= keep
    return integrate(bx, by)


@task(
    points=3,
    lesson="07b Loops",
    cases=cases07.damaged_fields,
    hints=[
        "Print cl.curl(bx, by).round(3) for a field that you have damaged yourself.",
        "The wrong difference is the side that the two loops with curl have in common.",
        "Loop [r, c] adds bx[r, c] and by[r, c + 1], and subtracts bx[r + 1, c] and by[r, c].",
    ],
    mistakes={
        "You found the wrong difference but doubled its error: check the sign.": (
            partial(_repaired, share=-1)
        ),
        "You found the wrong difference but set it to zero. The curl says by how much it is off.": (
            partial(_repaired, keep=False)
        ),
        "You correct the same entry for both of its loops, and so overshoot. Once is enough.": (
            partial(_repaired, share=2)
        ),
    },
    idle={
        "The wrong difference is still there, and least squares only spreads its error.": integrate,
        "The wrong difference is still there, and your path along its row passes it on.": (
            integrate_path
        ),
        "The wrong difference is still there, and your path down its column passes it on.": (
            partial(integrate_path, along="columns")
        ),
    },
)
def repair(bx: Array, by: Array) -> Array:
    return _repaired(bx, by)


@specification(
    points=3,
    lesson="07b The closest image",
    cases=cases07.sizes,
    hints=[
        "The result is zero when the divergence is zero. Lesson 07b's whirl is one such field.",
        "Any sum of whirls, one round each small loop, has no divergence either.",
        "Equal whirls side by side cancel on the side that they share. Opposite ones add up.",
    ],
)
def invisible_field(field: list[Array], rows: int, cols: int) -> Iterator[tuple[object, str]]:
    shapes = [(rows, cols - 1), (rows - 1, cols)]
    if not isinstance(field, list | tuple) or [np.shape(part) for part in field] != shapes:
        yield False, f"Return bx and by, with the shapes {shapes[0]} and {shapes[1]}."
        return
    sizes = np.abs(np.concatenate([part.ravel() for part in field]))
    if not 0 < sizes.max() < np.inf:
        yield False, "The field should be finite, and not all zero."
        return
    worst = np.abs(divergence(*field)).max()
    yield (
        worst < 1e-6,
        f"The image is not flat: the divergence reaches {worst:.3g}. As much must flow out of "
        "each pixel as flows in.",
    )
    yield (
        sizes.min() > 1 - 1e-6 and sizes.max() < 2 + 1e-6,
        f"The sizes should lie from 1 to 2, and run from {sizes.min():.3g} to {sizes.max():.3g}.",
    )


def _fused(
    bx: Array, by: Array, rough: Array, weight: float, *, sign: int = 1, turn: float = np.pi
) -> Array:
    down, across = (2 - 2 * np.cos(turn * np.arange(n) / n) for n in rough.shape)
    spectrum = scipy.fft.dctn(weight * rough - divergence(bx, by))
    return scipy.fft.idctn(spectrum / (sign * (down[:, None] + across) + weight))


@task(
    points=4,
    lesson="07b Solving it with cosines",
    lesson_for={"wrong sign": "07b The closest image"},
    cases=cases07.measurements,
    forbid=LINEAR_ALGEBRA,
    rtol=1e-4,
    hints=[
        "Nudge f by e, as in lesson 07. The middle term is now 2 e · (Dᵀr + weight (f - rough)).",
        "The normal equations are (DᵀD + weight) f = Dᵀb + weight rough, and Dᵀb is minus div b.",
        "Take the DCT of the right-hand side and divide by weight minus each pattern's factor.",
    ],
    mistakes={
        "The field enters with the wrong sign: Dᵀb is minus the divergence.": (
            lambda bx, by, rough, weight: _fused(-bx, -by, rough, weight)
        ),
        "The mean is missing. No divisor is zero now, so keep the constant wave.": (
            lambda bx, by, rough, weight: _fused(bx, by, rough - rough.mean(), weight)
        ),
        "The rough image must be multiplied by the weight on the right-hand side too.": (
            lambda bx, by, rough, weight: _fused(bx, by, rough / weight, weight)
        ),
        "Check the sign of the gain: DᵀD is minus the Laplacian, so its gains are positive.": (
            partial(_fused, sign=-1)
        ),
        "Your frequencies are 2πk/N, as for the FFT. The cosines of the DCT have πk/N.": (
            partial(_fused, turn=2 * np.pi)
        ),
        "The weight enters squared. The normal equations have λ itself.": (
            lambda bx, by, rough, weight: _fused(bx, by, rough, weight**2)
        ),
        "Do not clip: the best fit may leave the range from 0 to 1.": (
            lambda *arguments: _fused(*arguments).clip(0, 1)
        ),
    },
    idle={
        "This integrates the field alone, and ignores the rough picture.": (
            lambda bx, by, rough, weight: integrate(bx, by)
        ),
        "This takes only the mean from the rough picture, so the drift stays.": (
            lambda bx, by, rough, weight: integrate(bx, by, mean=rough.mean())
        ),
    },
)
def fuse(bx: Array, by: Array, rough: Array, weight: float) -> Array:
    return _fused(bx, by, rough, weight)
