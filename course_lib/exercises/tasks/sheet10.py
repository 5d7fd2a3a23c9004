"""Tasks for lesson 10, sampling and Gaussian pyramids."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import course_lib as cl

from ...filtering.arguments import Array
from ..definition import specification, task
from ..routines import BEYOND_NUMPY, PYRAMIDS, RESIZING
from . import cases10


@task(
    points=1,
    lesson="10 Every size at once",
    lesson_for={"wavelength is in": "10 Waves in disguise"},
    atol=0.05,
    hints=[
        "Count cycles: the wave advances by 3 / 2.5 cycles from one kept sample to the next. "
        "Whole cycles cannot be seen.",
        "Halve 400 and round up until you reach 1. The image itself is a level too.",
        "The second step has a variance of 1 in the pixels of level 1, which are 2 wide.",
    ],
    mistakes={
        "Your wavelength is in new samples. Each of them spans 3 old pixels.": lambda: (5, 10, 5),
        "Count the image itself as a level, and round odd lengths up.": lambda: (15, 9, 5),
        "The second blur acts on pixels twice as wide, so it adds 2², not 1.": lambda: (15, 10, 2),
        "That is σ. The question asks for the variance, σ².": lambda: (15, 10, 5**0.5),
        "That is level 3. Level 0 is the image itself, so level 2 has had two blurs.": (
            lambda: (15, 10, 21)
        ),
    },
)
def three_numbers() -> tuple[float, float, float]:
    return 15, 10, 5


def _candidates(seen: float, step: int, signs: tuple[int, ...] = (1, -1)) -> Array:
    return np.array([(2 * np.pi * k + s * seen) / step for k in range(step + 1) for s in signs])


def _possible(omega: Array) -> Array:
    return omega[(omega > 0) & (omega < np.pi)]


@task(
    points=2,
    lesson="10 Waves in disguise",
    cases=cases10.sightings,
    atol=1e-4,  # Rounding is a fair way to remove duplicates.
    unordered=True,
    hints=[
        "Draw a level line at the height `seen` across the graph that the lesson shows "
        "once your function `alias` passes.",
        "M ω must be 2πk + seen or 2πk - seen, for a whole number k.",
        "Try k = 0 ... M with both signs, and keep the ω between 0 and π. There are M of them.",
    ],
    mistakes={
        "You miss the falling branches: a cosine cannot tell 2πk - seen from 2πk + seen.": (
            lambda seen, step: _possible(_candidates(seen, step, (1,)))
        ),
        "Those are in radians per new sample. Divide by M to get radians per old pixel.": (
            lambda seen, step: step * _possible(_candidates(seen, step))
        ),
        "Some of your frequencies lie above π, where the old pixels cannot show them.": (
            lambda seen, step: np.sort(_candidates(seen, step))[1:-1]
        ),
    },
    idle={"That is only the lowest suspect. There are M of them.": lambda seen, M: [seen / M]},
)
def suspects(seen: float, step: int) -> Array:
    return _possible(_candidates(seen, step))


def _centres(image: Array, step: int) -> Array:
    return image[step // 2 :: step, step // 2 :: step]


def _block_means(image: Array, step: int) -> Array:
    return image.reshape(len(image) // step, step, -1, step).mean(axis=(1, 3))


def _faulty_thumbnail(image: Array, step: int, blur: float) -> Array:
    return cl.smooth(image[::step, ::step], blur)


@task(
    points=2,
    lesson="10 Any size you like",
    lesson_for={"too late": "10 Waves in disguise"},
    cases=cases10.originals,
    forbid=RESIZING + PYRAMIDS,
    starter=_faulty_thumbnail,
    rtol=1e-3,
    hints=[
        "Try it on cl.zone_plate(60). Then compare the thumbnail of a flipped image with the "
        "flipped thumbnail.",
        "The blur must come first, and its sigma is then in old pixels.",
        "New pixel 0 covers the old pixels 0 ... M - 1. Which of them is its centre?",
    ],
    mistakes={
        "The picture drifts: take the centre of each block, not its first pixel.": (
            lambda image, step, blur: cl.smooth(image, blur * step)[::step, ::step]
        ),
        "The blur comes too late: the aliases are already there.": (
            lambda image, step, blur: cl.smooth(_centres(image, step), blur)
        ),
        "The blur is given in new pixels. In old pixels, sigma is M times as large.": (
            lambda image, step, blur: _centres(cl.smooth(image, blur), step)
        ),
        "The blur is given in new pixels, which are wider: multiply it by M, do not divide.": (
            lambda image, step, blur: _centres(cl.smooth(image, blur / step), step)
        ),
        "Averaging each block blurs a second time. Take the pixel at its centre.": (
            lambda image, step, blur: _block_means(cl.smooth(image, blur * step), step)
        ),
    },
    idle={"This only subsamples, with no blur.": lambda image, step, _: image[::step, ::step]},
)
def thumbnail(image: Array, step: int, blur: float) -> Array:
    return _centres(cl.smooth(image, blur * step), step)


def _signed_overlaps(n: int, m: int) -> Array:
    """Measure in m-ths of an old pixel. A negative overlap is a gap."""
    new, old = np.indices((m, n))
    return np.minimum((new + 1) * n, (old + 1) * m) - np.maximum(new * n, old * m)


def _overlaps(n: int, m: int) -> Array:
    return np.maximum(_signed_overlaps(n, m), 0)


@task(
    points=3,
    lesson="10 Any size you like",
    cases=cases10.lengths,
    forbid=BEYOND_NUMPY,
    hints=[
        "Measure from the left edge. Old pixel k covers [k, k + 1], and new pixel i covers "
        "[i n/m, (i + 1) n/m].",
        "Two intervals overlap by min(right ends) - max(left ends), or by 0 if that is negative.",
        "Divide the overlaps by the width of a new pixel.",
    ],
    mistakes={
        "Those are the overlaps. Divide by the width n/m, so that each row sums to 1.": (
            lambda n, m: _overlaps(n, m) / m
        ),
        "A partly covered pixel should count only in part.": (
            lambda n, m: (_overlaps(n, m) > 0) / (_overlaps(n, m) > 0).sum(axis=1, keepdims=True)
        ),
        "Pixels that do not meet get a negative weight. Their overlap is 0.": (
            lambda n, m: _signed_overlaps(n, m) / n
        ),
    },
    idle={
        "This copies pixels without resizing.": lambda n, m: np.eye(m, n),
        "Every new pixel is the mean of the whole signal.": lambda n, m: np.full((m, n), 1 / n),
    },
)
def area_matrix(n: int, m: int) -> Array:
    return _overlaps(n, m) / n


@specification(
    points=3,
    lesson="10 How much blur?",
    cases=cases10.filters,
    forbid=["scipy.signal"],
    hints=[
        "A symmetric kernel has H(ω) = h[0] + 2 h[1] cos ω + 2 h[2] cos 2ω + ..., which is linear "
        "in the taps.",
        "Write H = 1 at many frequencies up to `edge`, and H = 0 at many from π/2 to π. Ask for "
        "nothing in between.",
        "Solve those equations with np.linalg.lstsq, mirror the taps, and divide by their sum.",
    ],
)
def halving_kernel(kernel: Array, taps: int, edge: float) -> Iterator[tuple[object, str]]:
    if np.shape(kernel) != (taps,):
        yield False, "The kernel should be a 1-D array of the length asked for."
        return
    passed = cl.transfer_function(kernel, np.linspace(0, edge, 200))
    stopped = cl.transfer_function(kernel, np.linspace(np.pi / 2, np.pi, 400))
    loss, leak = np.abs(passed - 1).max(), np.abs(stopped).max()
    if kernel.min() >= 0 and max(loss, leak) > 0.03:
        yield False, "With no negative taps this is a plain blur, whose gain falls too gently."
        return
    yield np.allclose(kernel, kernel[::-1], atol=1e-6), "The kernel should be symmetric."
    yield abs(kernel.sum() - 1) < 1e-6, f"The taps add up to {kernel.sum():.6g}, not to 1."
    yield (
        loss <= 0.03,
        f"In the pass band, up to the edge, the gain is off by as much as {loss:.1%}.",
    )
    yield leak <= 0.03, f"The stop band lets {leak:.1%} of a wave through."


def _read(
    pyramid: list[Array],
    row: Array,
    col: Array,
    spacing: Array,
    level_of: Callable[[Array], Array] = np.log2,
    at: Callable[[Array, int], Array] = lambda position, k: position / 2**k,
) -> Array:
    values = [cl.interpolate_bilinear(g, at(row, k), at(col, k)) for k, g in enumerate(pyramid)]
    pairs = zip(level_of(spacing), np.transpose(values), strict=True)
    return np.array([np.interp(depth, range(len(pyramid)), column) for depth, column in pairs])


def _unlimited(pyramid: list[Array], row: Array, col: Array, spacing: Array) -> Array:
    level = np.log2(spacing)
    beyond = np.abs(level - level.clip(0, len(pyramid) - 1))
    return _read(pyramid, row, col, spacing) * np.maximum(1 - beyond, 0)


def _backwards(spacing: Array) -> Array:
    level = np.log2(spacing)
    return np.floor(level) + np.ceil(level) - level


@task(
    points=4,
    lesson="10 Every size at once",
    lesson_for={"nearest pixel": "10 Any size you like"},
    cases=cases10.readings,
    hints=[
        "Pixel m of level k lies at 2**k * m, so read level k at (row / 2**k, col / 2**k).",
        "The level that you want is np.clip(np.log2(spacing), 0, len(pyramid) - 1).",
        "Read every level, give level k the weight max(0, 1 - abs(level - k)), and add up.",
    ],
    mistakes={
        "You read only the nearest level. Mix the two on either side.": (
            partial(_read, level_of=lambda spacing: np.log2(spacing).round())
        ),
        "You read only the finer level. Mix the two on either side.": (
            partial(_read, level_of=lambda spacing: np.floor(np.log2(spacing)))
        ),
        "The two levels are mixed the wrong way round: the nearer one counts more.": (
            partial(_read, level_of=_backwards)
        ),
        "The level is the logarithm to base 2, np.log2.": partial(_read, level_of=np.log),
        "Beyond the first or last level your weights fade to zero. Limit the level.": _unlimited,
        "That is the grid of resize. The five-tap pyramid keeps pixel 0 where it is.": (
            partial(_read, at=lambda x, k: (x + 0.5) / 2**k - 0.5)
        ),
        "The positions are in pixels of level 0. Divide them by 2**k to read level k.": (
            partial(_read, at=lambda x, k: x)
        ),
        "You take the nearest pixel of each level. Interpolate between the four around it.": (
            partial(_read, at=lambda x, k: np.round(x / 2**k))
        ),
    },
    idle={
        "You read level 0 alone, whatever the spacing.": partial(_read, level_of=np.zeros_like),
    },
)
def read_pyramid(pyramid: list[Array], row: Array, col: Array, spacing: Array) -> Array:
    return _read(pyramid, row, col, spacing)
