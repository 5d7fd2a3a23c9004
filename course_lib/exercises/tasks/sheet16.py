"""Tasks for lesson 16, oriented pyramids."""

from collections.abc import Callable, Iterator

import numpy as np

import course_lib as cl

from ...filtering.arguments import Array
from ..definition import specification, task
from . import cases16


@task(
    points=1,
    lesson="16 Haar's wavelet",
    items=["The coarse difference", "The residual", "The finest band's sum of squares"],
    hints=[
        "The sums of the two pairs are 14/√2 and 4/√2. Split those again.",
        "The squares of all four coefficients add up to those of the samples, 116.",
    ],
    mistakes={
        "A difference is the second sample minus the first.": lambda: (5, 9, 10),
        "Each step divides by √2, so two steps divide by 2.": lambda: (-10, 18, 10),
        "The second step divides by √2 too.": lambda: (-10 / 2**0.5, 18 / 2**0.5, 10),
        "Divide the differences by √2 before you square them.": lambda: (-5, 9, 20),
        "You divide by 2 at each step, where it should be √2.": lambda: (-2.5, 4.5, 5),
    },
)
def haar_by_hand() -> tuple[float, float, float]:
    return -5, 9, 10


def _unhaar(sums: Array, along_x: Array, along_y: Array, diagonal: Array) -> Array:
    return cl.haar_collapse([(along_x, along_y, diagonal), sums])


@task(
    points=2,
    lesson="16 Haar's wavelet",
    cases=cases16.quarters,
    forbid=["course_lib.haar_collapse", "pywt"],
    hints=[
        "Write the four coefficients of a block in terms of its pixels a, b, c and d.",
        "The step is a rotation, so a pixel takes from each coefficient what it gave to it.",
        "The upper left pixel is (sums - along_x - along_y + diagonal) / 2. It goes to [::2, ::2].",
    ],
    mistakes={
        "The way back divides by 2, as the way there did. You divide by 4.": (
            lambda *parts: _unhaar(*parts) / 2
        ),
        "The way back divides by 2, as the way there did.": lambda *parts: 2 * _unhaar(*parts),
        "along_x and along_y are swapped: along_x is right minus left.": (
            lambda s, x, y, d: _unhaar(s, y, x, d)
        ),
        "The left and the upper pixels subtract their differences, and the others add them.": (
            lambda s, x, y, d: _unhaar(s, -x, -y, d)
        ),
        "The diagonal has the wrong sign: the upper left and the lower right pixel add it.": (
            lambda s, x, y, d: _unhaar(s, x, y, -d)
        ),
        "Your result holds integers, so halves are cut off. Make it an array of floats.": (
            lambda *parts: np.trunc(_unhaar(*parts).round(9))
        ),
    },
    idle={"That only enlarges the sums.": lambda sums, *_: np.kron(sums, np.ones((2, 2))) / 2},
)
def from_haar(sums: Array, along_x: Array, along_y: Array, diagonal: Array) -> Array:
    return _unhaar(sums, along_x, along_y, diagonal)


def _faulty_soft(band: Array, tau: float) -> Array:
    band -= tau * np.sign(band)
    band[abs(band) < tau] = 0
    return band


@task(
    points=2,
    lesson="16 Shrinking",
    cases=cases16.bands,
    forbid=["course_lib.shrink", "pywt"],
    starter=_faulty_soft,
    hints=[
        "Try the value 1.5 with τ = 1. Then look at the array that you passed in.",
        "Decide which values become zero before you move any, and write into a new array.",
    ],
    mistakes={
        "Values between τ and 2τ vanish too: compare with τ before moving, not after.": (
            lambda band, tau: _faulty_soft(band.copy(), tau)
        ),
        "That is hard thresholding. The values that stay must move towards zero by τ.": (
            lambda band, tau: cl.shrink(band, tau, rule="hard")
        ),
        "Negative values must survive too, if they are large enough.": (
            lambda band, tau: np.maximum(band - tau, 0)
        ),
        "Small values cross zero and come out on the other side. They must stop at zero.": (
            lambda band, tau: band - tau * np.sign(band)
        ),
    },
)
def soft(band: Array, tau: float) -> Array:
    return cl.shrink(band, tau, rule="soft")


def _shrunk(f: Array, levels: int, tau: float, *, spare: bool = True) -> Array:
    *finer, residual = cl.haar_pyramid(f, levels)
    finer = [[cl.shrink(band, tau) for band in bands] for bands in finer]
    return cl.haar_collapse([*finer, residual if spare else cl.shrink(residual, tau)])


def _spinning(
    count: Callable[[int], int] = lambda levels: 2 ** (levels - 1),
    *,
    diagonal: bool = False,
    back: int = -1,
    spare: bool = True,
) -> Callable[..., Array]:
    def average(f: Array, levels: int, tau: float) -> Array:
        shifts = [s for s in np.ndindex((count(levels),) * 2) if s[0] == s[1] or not diagonal]
        results = [_shrunk(np.roll(f, s, (0, 1)), levels, tau, spare=spare) for s in shifts]
        pairs = zip(results, back * np.array(shifts), strict=True)
        return np.mean([np.roll(result, s, (0, 1)) for result, s in pairs], axis=0)

    return average


@task(
    points=3,
    lesson="16 A fair contest",
    cases=cases16.noisy_images,
    forbid=["skimage.restoration.cycle_spin"],
    hints=[
        "With 2 levels, a shift of two pixels gives the same pairs again. When does that happen "
        "with 3 levels?",
        "The shifts from 0 to 2**(levels - 1) - 1 along each axis are enough, in all combinations.",
        "For each: np.roll, build, shrink the bands, collapse, and roll back. Then take the mean.",
    ],
    mistakes={
        "Move each result back before you average.": _spinning(back=0),
        "You move each result further, where you should move it back.": _spinning(back=1),
        "You shift along the diagonal only. Take every combination of x and y.": (
            _spinning(diagonal=True)
        ),
        "Too few shifts: the coarsest pairs repeat only after 2**(levels - 1) pixels.": (
            _spinning(lambda levels: 2)
        ),
        "Too few shifts: their number doubles with each level.": _spinning(lambda levels: levels),
        "Leave the residual alone: it holds the brightness.": _spinning(spare=False),
    },
    idle={"That is the result for one position. Average over the shifts.": _shrunk},
)
def spun(f: Array, levels: int, tau: float) -> Array:
    return _spinning()(f, levels, tau)


def _strengths(bands: Array, angles: Array) -> Array:
    """The mean square of the steered band at each angle."""
    count, flat = len(bands), bands.reshape(len(bands), -1)
    weights = cl.steer_bands(np.eye(count)[..., None].repeat(len(angles), 2), [angles] * count)
    return np.sum(weights * (flat @ flat.T @ weights), axis=0) / flat.shape[1]


@specification(
    points=3,
    lesson="16 The steerable pyramid",
    cases=cases16.levels,
    hints=[
        "cl.steer_bands gives the band at any angle. Half a turn covers all mean squares.",
        "There may be several peaks, so search a fine grid of angles: steps of one degree will do.",
    ],
    idle={
        "That is the strongest stored band. The peak may lie between them.": (
            lambda bands: np.pi / len(bands) * np.argmax(np.mean(bands**2, axis=(1, 2)))
        )
    },
)
def main_angle(angle: Array, bands: Array) -> Iterator[tuple[object, str]]:
    if np.size(angle) != 1 or np.iscomplexobj(angle):
        yield False, "Return one number: the angle in radians."
        return
    theta = float(np.ravel(angle)[0])
    slips = {
        "That is in degrees. Return radians.": np.radians(theta),
        "That runs along the stripes. A band's angle points across them.": theta + np.pi / 2,
        "You turn the wrong way: angles run from x towards y, which is down.": -theta,
    }
    best = _strengths(bands, np.linspace(0, np.pi, 721)).max()
    share, *others = _strengths(bands, np.array([theta, *slips.values()])) / best
    named = [words for words, other in zip(slips, others, strict=True) if other >= 0.999]
    advice = named[0] if named else "Compare mean squares over half a turn, in finer steps."
    yield share >= 0.999, f"Your band has {share:.2%} of the largest mean square. {advice}"


def _band_rms(kernel: Array, shape: tuple[int, int], levels: int) -> Array:
    field = np.pad(kernel, [(0, n - m) for n, m in zip(shape, kernel.shape, strict=True)])
    bands = cl.steerable_pyramid(field, levels)[1:-1]
    return np.sqrt([np.mean(level**2, axis=(1, 2)) for level in bands])


def _gains(kernel: Array, shape: tuple[int, int], levels: int) -> Array:
    return np.sqrt(np.prod(shape)) * _band_rms(kernel, shape, levels)


def _white(kernel: Array, shape: tuple[int, int], levels: int) -> Array:
    return np.array(cl.steerable_noise_gains(shape, levels)[1:-1])


@task(
    points=4,
    lesson="16 Shrinking",
    cases=cases16.noise_kernels,
    hints=[
        "The kernel and then a band's mask make one filter. What is a filter's noise gain?",
        "A filter's taps are its response to an impulse, and the kernel's response is the kernel.",
        "Put the kernel into an image of zeros, and build the pyramid. A band at full size would "
        "have rows × cols taps, with the same mean square as the stored band.",
    ],
    mistakes={
        "Those are variances. Take the root.": lambda *arguments: _gains(*arguments) ** 2,
        "A noise gain adds the squares of all rows × cols taps. You take their mean.": _band_rms,
        "Level l stores one tap in about 4**l. Multiply its mean square by rows × cols.": (
            lambda kernel, shape, levels: (
                _band_rms(kernel, shape, levels)
                * np.sqrt(np.prod(cl.pyramid_shapes(shape)[: levels - 1], axis=1))[:, None]
            )
        ),
    },
    idle={
        "Those are the gains for white noise.": _white,
        "The kernel does not weaken all bands alike.": (
            lambda kernel, *rest: np.linalg.norm(kernel) * _white(kernel, *rest)
        ),
    },
)
def band_noise(kernel: Array, shape: tuple[int, int], levels: int) -> Array:
    return _gains(kernel, shape, levels)
