"""Tasks for lesson 08, gradient-domain editing."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...filtering import convolve
from ...filtering.arguments import Array
from ...reconstruction import differences, divergence, erase, gradient_matrix, integrate
from ..definition import specification, task
from . import cases08


@task(
    points=1,
    lesson="08 Cloning",
    hints=[
        "The clone is the source plus a membrane. In one dimension a membrane is a straight line.",
        "Target minus source is -2 at the left end and -6 at the right end.",
    ],
    mistakes={
        "You matched the left end only. The membrane must meet the rim at both ends.": (
            lambda: np.array([3, 6, 4])
        ),
        "You shifted the source by the mean mismatch. The membrane slopes from end to end.": (
            lambda: np.array([1, 4, 2])
        ),
        "That is the membrane, which is only the correction. Add the source to it.": (
            lambda: np.array([-3, -4, -5])
        ),
    },
    idle={
        "These are the source's samples, pasted as they are.": lambda: np.array([5, 8, 6]),
        "These are the target's samples, with nothing pasted.": lambda: np.array([4, 4, 4]),
    },
)
def clone_by_hand() -> Array:
    return np.array([2, 4, 1])


def _faulty_relax(image: Array, mask: Array, sweeps: int) -> Array:
    for _ in range(sweeps):
        total = sum(np.roll(image, step, axis) for step in (-1, 1) for axis in (0, 1))
        image[mask] = np.asarray(total)[mask] / 4
    return image


def _relaxed(image: Array, mask: Array, sweeps: int, mode: str) -> Array:
    cross = np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]]) / 4
    for _ in range(sweeps):
        image = np.where(mask, convolve(image, cross, mode=mode), image)
    return image


def _in_turn(image: Array, mask: Array, sweeps: int) -> Array:
    image = image.copy()
    for row, col in np.tile(np.argwhere(mask), (sweeps, 1)):
        rows = max(row - 1, 0), min(row + 1, image.shape[0] - 1)
        cols = max(col - 1, 0), min(col + 1, image.shape[1] - 1)
        image[row, col] = (image[rows, col].sum() + image[row, cols].sum()) / 4
    return image


@task(
    points=2,
    lesson="08 The membrane",
    cases=cases08.holes,
    starter=_faulty_relax,
    hints=[
        "Call it, and then look at the array that you passed in.",
        "Where does np.roll find the left neighbour of a pixel in the first column?",
        "Work on a copy, and take the neighbours from np.pad(image, 1, 'edge').",
    ],
    mistakes={
        "Colour leaks in from the opposite border, because np.roll wraps round.": (
            lambda image, mask, sweeps: _relaxed(image, mask, sweeps, "wrap")
        ),
        "Black leaks in from outside. A missing neighbour is a copy of the pixel, not zero.": (
            lambda image, mask, sweeps: _relaxed(image, mask, sweeps, "constant")
        ),
        "A missing neighbour is a copy of the pixel itself, not of the one further in. np.pad "
        'calls that "edge".': partial(_relaxed, mode="mirror"),
        "You replace the pixels one after another. A sweep replaces all at once, from the old "
        "values.": _in_turn,
        "You make one sweep too many.": lambda f, mask, n: _relaxed(f, mask, n + 1, "reflect"),
        "You make one sweep too few.": lambda f, mask, n: _relaxed(f, mask, n - 1, "reflect"),
    },
    idle={
        "This is the finished membrane. Return the image after the given number of sweeps.": (
            lambda image, mask, sweeps: erase(image, mask)
        ),
    },
)
def relax(image: Array, mask: Array, sweeps: int) -> Array:
    return _relaxed(image, mask, sweeps, "reflect")


def _stitched(left: Array, right: Array, shares: tuple[float, float] = (0.5, 0.5)) -> Array:
    (left_x, left_y), (right_x, right_y) = differences(left), differences(right)
    seam = shares[0] * left_y[:, -1] + shares[1] * right_y[:, 0]
    whole = integrate(np.c_[left_x, right_x], np.c_[left_y[:, :-1], seam, right_y[:, 1:]])
    return whole + (left - whole[:, : left.shape[1]]).mean()


def _anchored(left: Array, right: Array, columns: int | None) -> Array:
    whole = _stitched(left, right)
    return whole - whole[:, :columns].mean() + left.mean()


@task(
    points=2,
    lesson="08 Erasing",
    cases=cases08.halves,
    hints=[
        "Build bx and by for the whole panorama, and check their shapes before you integrate.",
        "The two bx arrays go side by side as they are. The two by arrays share a column.",
        "After cl.integrate, add left.mean() - result[:, :left.shape[1]].mean().",
    ],
    mistakes={
        "In the shared column you use the left picture's by alone. Average the two.": (
            partial(_stitched, shares=(1, 0))
        ),
        "In the shared column you use the right picture's by alone. Average the two.": (
            partial(_stitched, shares=(0, 1))
        ),
        "In the shared column you add the two pictures' by. Average them.": (
            partial(_stitched, shares=(1, 1))
        ),
        "You give the whole panorama the mean of `left`. Only its own columns should have it.": (
            partial(_anchored, columns=None)
        ),
        "When you match the mean, count the shared column among those of `left`.": (
            lambda left, right: _anchored(left, right, left.shape[1] - 1)
        ),
    },
    idle={
        "The photos are only laid side by side, so the seam stays.": (
            lambda left, right: np.c_[left, right[:, 1:]]
        ),
        "The photos are only laid side by side, with a seam before the shared column.": (
            lambda left, right: np.c_[left[:, :-1], right]
        ),
    },
)
def stitch(left: Array, right: Array) -> Array:
    return _stitched(left, right)


def _levelled(values: Array, shadow: Array, rule: np.ufunc = np.not_equal) -> Array:
    bx, by = differences(values)
    bx[rule(shadow[:, 1:], shadow[:, :-1])] = 0
    by[rule(shadow[1:], shadow[:-1])] = 0
    result = integrate(bx, by)
    return result + (values - result)[~shadow].mean()


def _lifted(image: Array, shadow: Array, rule: np.ufunc = np.not_equal) -> Array:
    return np.exp(_levelled(np.log(image), shadow, rule))


def _with_log_mean(image: Array, shadow: Array, kept: Array) -> Array:
    lifted = _lifted(image, shadow)
    return lifted * np.exp(np.log(image / lifted)[kept].mean())


@task(
    points=3,
    lesson="08 Edits without a mask",
    cases=cases08.shadows,
    rtol=5e-4,  # This allows for a small number added before the logarithm.
    hints=[
        "Only the differences with exactly one end in the shadow are changed.",
        "For bx, those are shadow[:, 1:] != shadow[:, :-1].",
        "Match the mean over ~shadow while you are still working with logarithms.",
    ],
    mistakes={
        "A shadow multiplies, so edit the differences of the logarithm.": _levelled,
        "You erased the texture in the shadow. Zero only the differences across its outline.": (
            partial(_lifted, rule=np.logical_or)
        ),
        "You zero the steps into the shadow only. The outline is crossed both ways.": (
            partial(_lifted, rule=np.greater)
        ),
        "You zero the steps out of the shadow only. The outline is crossed both ways.": (
            partial(_lifted, rule=np.less)
        ),
        "That is the logarithm of the result. Finish with np.exp.": (
            lambda image, shadow: np.log(_lifted(image, shadow))
        ),
        "You keep the mean over all pixels, which is too dark. Use the unshadowed ones.": (
            lambda image, shadow: _with_log_mean(image, shadow, np.ones_like(shadow))
        ),
        "You keep the mean over the shadow. Use the unshadowed pixels, ~shadow.": (
            lambda image, shadow: _with_log_mean(image, shadow, shadow)
        ),
    },
    idle={"This fills the shadow with a membrane, and loses its texture.": erase},
)
def unshadow(image: Array, shadow: Array) -> Array:
    return _lifted(image, shadow)


@specification(
    points=3,
    lesson="08 Cloning",
    cases=cases08.textures,
    hints=[
        "Choose the border first. Then the inside is a clone of the image into that border.",
        "Give opposite sides their average. All four corners must end up with one value.",
        "Adding a constant at the end changes neither the Laplacian nor the match of the sides.",
    ],
    idle={"This is the image unchanged, so its opposite sides still differ.": np.copy},
)
def tileable(tile: Array, image: Array) -> Iterator[tuple[object, str]]:
    if np.shape(tile) != image.shape or not np.isfinite(tile).all():
        yield False, "The tile should be a finite array with the shape of the image."
        return
    for name, gaps in ("rows", tile[0] - tile[-1]), ("columns", tile[:, 0] - tile[:, -1]):
        wrong = np.abs(gaps) > 1e-6
        place = "" if wrong[1:-1].any() else " at a corner"
        yield not wrong.any(), f"The first and last {name} differ{place}."
    bend = np.abs(divergence(*differences(tile - image))[1:-1, 1:-1]).max()
    yield bend < 1e-6, f"The Laplacian inside has changed, by up to {bend:.3g}."
    shift = tile.mean() - image.mean()
    yield abs(shift) < 1e-6, f"The mean has changed by {shift:.3g}."


def _spread(
    values: Array, known: Array, guide: Array, power: float = 2, size: Callable = np.abs
) -> Array:
    matrix, free = gradient_matrix(*guide.shape), ~known.ravel()
    weighted = matrix * np.abs(0.01 + size(matrix @ guide.ravel()))[:, None] ** (-power / 2)
    result = values.copy()
    result[~known] = np.linalg.lstsq(weighted[:, free], -weighted[:, ~free] @ values[known])[0]
    return result


@task(
    points=4,
    lesson="08 The membrane",
    cases=cases08.scribbles,
    rtol=1e-4,
    hints=[
        "Differentiate with respect to one free pixel: it is a weighted mean of its neighbours.",
        "With the weights on the diagonal of a matrix W, the Laplacian -DᵀD becomes -DᵀWD.",
        "Split DᵀWD into free and known columns, as solve_inside does under the lesson's Going "
        "deeper. D @ guide.ravel() lists the guide's differences in the order of the rows of D.",
    ],
    mistakes={
        "The weights are squared once too often: use DᵀWD, not (WD)ᵀ(WD).": (
            partial(_spread, power=4)
        ),
        "The square is missing from the weights.": partial(_spread, power=1),
        "The weights need the absolute value of the guide's difference.": (
            partial(_spread, size=np.positive)
        ),
        "Your weights are largest across the edges. They should be smallest there.": (
            partial(_spread, power=-2)
        ),
        "The unknown entries of `values` mean nothing. Keep them out of the equations.": (
            lambda values, known, guide: _spread(values, known, guide) - values * ~known
        ),
    },
    idle={"That is the plain membrane: the weights are missing.": partial(_spread, power=0)},
)
def spread(values: Array, known: Array, guide: Array) -> Array:
    return _spread(values, known, guide)
