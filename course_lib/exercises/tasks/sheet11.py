"""Tasks for lesson 11, Laplacian pyramids."""

from collections.abc import Callable, Iterator

import numpy as np

import course_lib as cl

from ...filtering.arguments import Array
from ..definition import specification, task
from . import cases11

SALTIRE = np.array([[1, 0, 1], [0, 4, 0], [1, 0, 1]]) / 4


@task(
    points=1,
    lesson="11 What a step down loses",
    items=["L₀[2]", "L₀[3]", "L̃₀[3]"],
    hints=[
        "The blurred signal is 0 1 4 6 4 1 0. Keep the samples 0, 2, 4, 6.",
        "Expand 0 4 4 0 with [1, 6, 1]/8 at an old sample, and with [4, 4]/8 in a gap.",
    ],
    mistakes={
        "Expanding needs the five taps doubled, to make up for the zeros.": lambda: (-1.75, 14, 10),
        "L subtracts the expanded level, not the blurred signal.": lambda: (-4, 10, 10),
        "That is the prediction. The band is the signal minus it.": lambda: (3.5, 4, 6),
    },
)
def band_by_hand() -> tuple[float, float, float]:
    return -3.5, 12, 10


def _faulty_rebuild(pyramid: list[Array]) -> Array:
    image = pyramid[-1]
    for band in reversed(pyramid[:-1]):
        band += cl.pyramid_expand(image)[: band.shape[0], : band.shape[1]]
        image = band
    return image


@task(
    points=2,
    lesson="11 What a step down loses",
    cases=cases11.pyramids,
    forbid=["course_lib.collapse"],
    starter=_faulty_rebuild,
    hints=[
        "Call it twice on the same pyramid. Then try an image of 33 × 45 pixels.",
        "`band += ...` writes into the caller's array.",
        "Expanding to 34 rows and cutting one off puts the mirror in the wrong place. "
        "cl.pyramid_expand takes a shape.",
    ],
    mistakes={
        "Odd sizes are wrong near the far borders: expand to the band's shape, do not crop.": (
            _faulty_rebuild
        ),
    },
    idle={"That is the finest band alone.": lambda pyramid: pyramid[0]},
)
def rebuild(pyramid: list[Array]) -> Array:
    return cl.collapse(pyramid)


def _onto_quincunx(coarse: Array, shape: tuple[int, int], kernel: Array, mode: str) -> Array:
    gappy = np.zeros(shape)
    gappy[::2, ::2] = coarse
    return cl.convolve(gappy, kernel, mode=mode)


def _from_mirrored_coarse(coarse: Array, shape: tuple[int, int]) -> Array:
    row, col = np.indices(shape)
    return cl.interpolate_bilinear(coarse, row / 2, col / 2, mode="mirror") * (row % 2 == col % 2)


@task(
    points=2,
    lesson=r"11 The $\sqrt2$ pyramid",
    cases=cases11.coarse_levels,
    forbid=["course_lib.pyramids.quincunx"],
    hints=[
        "Start as in `expand`: zeros of the given shape, with the samples at [::2, ::2].",
        "A new sample at an odd row and an odd column has four old ones on its diagonals.",
        'Convolve with twice the turned kernel of the lesson, in mode "mirror".',
    ],
    mistakes={
        "Half of the samples of the quincunx were zeros, so the kernel must be doubled.": (
            lambda coarse, shape: _onto_quincunx(coarse, shape, SALTIRE / 2, "mirror")
        ),
        "You have filled the white squares too. Where row + col is odd, leave a zero.": (
            lambda coarse, shape: _onto_quincunx(
                coarse, shape, np.outer([1, 2, 1], [1, 2, 1]) / 4, "mirror"
            )
        ),
        "A new sample is the sum of its four neighbours. Divide by 4.": (
            lambda coarse, shape: _onto_quincunx(coarse, shape, SALTIRE > 0, "mirror")
        ),
        'At the border you mirror the coarse grid. Extend the fine grid in mode "mirror".': (
            _from_mirrored_coarse
        ),
        'Zeros leak in at the border. Extend the fine grid in mode "mirror".': (
            lambda coarse, shape: _onto_quincunx(coarse, shape, SALTIRE, "constant")
        ),
    },
    idle={"That is the five-tap expansion, which fills the whole grid.": cl.pyramid_expand},
)
def to_quincunx(coarse: Array, shape: tuple[int, int]) -> Array:
    return _onto_quincunx(coarse, shape, SALTIRE, "mirror")


def _stronger(a: Array, b: Array) -> Array:
    return np.where(np.abs(a) >= np.abs(b), a, b)


def _mean(a: Array, b: Array) -> Array:
    return (a + b) / 2


def _fusion(detail: Callable[..., Array], residual: Callable[..., Array]) -> Callable[..., Array]:
    def fused(first: Array, second: Array, levels: int) -> Array:
        *ones, one = cl.laplacian_pyramid(first, levels)
        *others, other = cl.laplacian_pyramid(second, levels)
        return cl.collapse([*map(detail, ones, others), residual(one, other)])

    return fused


@task(
    points=3,
    lesson="11 Blending",
    cases=cases11.half_focused,
    hints=[
        "Build both Laplacian pyramids, make a third from them, and collapse it.",
        "Compare absolute values, but keep the sign of the winner: np.where does both.",
    ],
    mistakes={
        "Compare absolute values: a negative sample far from zero is detail too.": (
            _fusion(np.maximum, _mean)
        ),
        "The residual holds brightness, not detail. Average it.": _fusion(_stronger, _stronger),
        "You add the residuals, which doubles the brightness. Average them.": (
            _fusion(_stronger, np.add)
        ),
        "You keep the larger absolute value but lose its sign.": (
            _fusion(lambda a, b: np.abs(_stronger(a, b)), _mean)
        ),
        "You keep the value that is nearer to zero, and so the blurred photo.": (
            _fusion(lambda a, b: a + b - _stronger(a, b), _mean)
        ),
        "Where the two samples are equal, you keep neither. Keep one of them.": (
            _fusion(lambda a, b: _stronger(a, b) * (a != b), _mean)
        ),
        "Do not clip: the result may leave the range from 0 to 1.": (
            lambda *arguments: _fusion(_stronger, _mean)(*arguments).clip(0, 1)
        ),
        "Your pyramids have one level too many: `levels` counts the residual.": (
            lambda first, second, levels: _fusion(_stronger, _mean)(first, second, levels + 1)
        ),
    },
    idle={"This is the plain average, which keeps half of the blur.": lambda a, b, _: _mean(a, b)},
)
def fuse(first: Array, second: Array, levels: int) -> Array:
    return _fusion(_stronger, _mean)(first, second, levels)


@specification(
    points=3,
    lesson="11 Compression",
    cases=cases11.scenes,
    hints=[
        "If you round each band on its own, the errors of all levels add up in the collapse.",
        "Any prediction collapses exactly. Predict from the level that the receiver will have, "
        "errors included, and not from the true one.",
        "Go from coarse to fine. Round G[k] - expand(received), and then update `received` as "
        "collapse would.",
    ],
    idle={
        "This is the ordinary pyramid. Every sample must be a whole multiple of the step.": (
            lambda image, levels, step: cl.laplacian_pyramid(image, levels)
        ),
        "Each band is rounded on its own, so the errors add up to more than half a step.": (
            lambda image, levels, q: cl.quantize_pyramid(cl.laplacian_pyramid(image, levels), q)
        ),
    },
)
def encode(
    bands: list[Array], image: Array, levels: int, step: float
) -> Iterator[tuple[object, str]]:
    shapes = cl.pyramid_shapes(image.shape)[:levels]
    if [np.shape(band) for band in bands] != shapes:
        yield False, f"Return a list of arrays with the shapes {shapes}, finest first."
        return
    whole = all(np.allclose(band, cl.quantize(band, step), atol=1e-6, rtol=0) for band in bands)
    error = np.abs(cl.collapse(bands) - image).max() / step
    largest = np.sqrt(np.mean(bands[0] ** 2))
    yield whole, "Every sample must be a whole multiple of the step."
    yield error <= 0.5 + 1e-4, f"A pixel is off by {error:.2f} steps; half a step is allowed."
    yield largest <= 0.1, f"The finest band has an rms of {largest:.2f}. Predict more of it."


def _original(bands: list[Array]) -> Array:
    """Solve (I - B) G = band together with R G = the next level, from coarse to fine."""
    image = bands[-1]
    for band in reversed(bands[:-1]):
        down, across = (
            cl.convolution_matrix(cl.binomial_kernel(4), n, mode="mirror") for n in band.shape
        )
        detail = np.eye(band.size) - np.kron(down, across)
        reduce = np.kron(down[::2], across[::2])
        right = detail.T @ band.ravel() + reduce.T @ image.ravel()
        image = np.linalg.solve(detail.T @ detail + reduce.T @ reduce, right).reshape(band.shape)
    return image


@specification(
    points=4,
    lesson="11 Putting it back together",
    cases=cases11.shortcuts,
    hints=[
        "Collapsing gives a fair guess. What does the shortcut pyramid of that guess tell you?",
        "The pyramid is linear. The given bands minus those of your guess are the bands of "
        "your error.",
        "Collapse that difference, add it to the guess, and repeat a few dozen times.",
    ],
    idle={
        "That is the plain collapse, which misses (B - ER) G on every level.": cl.collapse,
        "That is the finest band alone.": lambda bands: bands[0],
    },
)
def undo_shortcut(image: Array, bands: list[Array]) -> Iterator[tuple[object, str]]:
    if np.shape(image) != bands[0].shape:
        yield False, f"Return one image, of shape {bands[0].shape}."
        return
    original = _original(bands)
    error, at_first = (np.abs(f - original).max() for f in (image, cl.collapse(bands)))
    if np.ptp(image - original) <= 1e-6 and error > 1e-3:
        yield True, ""
        advice = "It is off by a constant. The bands cannot tell the mean, but the residual can."
    elif error < at_first:
        # An unfinished iteration earns more the further it has come.
        yield from ((True, "") for bound in (0.1, 0.01, 1e-3, 1e-4) if error < bound)
        advice = "It has not converged yet: repeat the correction until it is below 1e-8."
    else:
        advice = "That is no better than the plain collapse. If you iterate, check the signs."
    yield error <= 1e-6, f"Your image is wrong by up to {error:.2g}. {advice}"
