"""Tasks for lessons 02 and 02b, smoothing and frequency."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ...filtering import transfer_function
from ...filtering.arguments import Array
from ..definition import specification, task
from ..routines import SMOOTHING
from . import cases02


@task(
    points=1,
    lesson="02 How wide is a blur?",
    lesson_for={
        "noise gain": "02 What averaging does to noise",
        "zigzag": "02b What a filter does to a wave",
    },
    atol=0.006,
    hints=[
        "The taps 1/5, 3/5, 1/5 stand at k = -1, 0, 1.",
        "You need sum(k² h), the root of sum(h²), and H(ω) = 3/5 + 2/5 cos ω.",
    ],
    mistakes={
        "The noise gain is the root of the sum of squares.": lambda: (0.4, 0.44, 0.2),
        "The first number is the variance: take no root.": lambda: (0.4**0.5, 0.44**0.5, 0.2),
        "The zigzag has ω = π, where cos ω = -1.": lambda: (0.4, 0.44**0.5, 0.6),
    },
)
def three_taps_by_hand() -> tuple[float, float, float]:
    return 0.4, 0.44**0.5, 0.2


def _factors(kernel: Array) -> tuple[Array, Array]:
    row = kernel[np.abs(kernel).sum(axis=1).argmax()]
    return kernel.sum(axis=1), row / row.sum()


def _singular_vectors(kernel: Array) -> tuple[Array, Array]:
    u = np.linalg.svd(kernel)[2][0]
    return kernel @ u, u


@task(
    points=2,
    lesson="02 Two dimensions",
    cases=cases02.separable,
    idle={"A column and a row of the kernel still have to be scaled.": lambda h: (h[:, 0], h[0])},
    hints=[
        "Row k of the kernel is v[k] times u. What is the sum of that row?",
        "Any row that is not all zeros gives u, once it is divided by its sum. Take the largest.",
    ],
    mistakes={
        "Both of your factors add up to 1, so their product has lost the kernel's scale.": (
            lambda kernel: (kernel.sum(axis=1) / kernel.sum(), kernel.sum(axis=0) / kernel.sum())
        ),
        "You divide by a tap of u that may be zero. A row's sum gives its tap of v directly.": (
            lambda kernel: (np.nan * kernel[:, 0], _factors(kernel)[1])
        ),
        "You take u from a row that may be zero. Take the row that is largest in size.": (
            lambda kernel: (kernel.sum(axis=1), np.nan * kernel[0])
        ),
        "You divide by a row, a tap or a sum that may be zero. Use the row largest in size.": (
            lambda kernel: (np.nan * kernel[:, 0], np.nan * kernel[0])
        ),
        "You divide by the sum of the whole kernel, which may be zero. Use a single row.": (
            lambda kernel: (kernel.sum(axis=1), kernel.sum(axis=0) / kernel.sum())
        ),
        "Your u has length 1, as a singular vector does. Its taps should add up to 1.": (
            _singular_vectors
        ),
    },
)
def factors(kernel: Array) -> tuple[Array, Array]:
    return _factors(kernel)


def _blurred(signal: Array, sigma: float, *, signed: bool = False, power: int = 1) -> Array:
    cycles = np.fft.fftfreq(len(signal)) if signed else np.arange(len(signal)) / len(signal)
    gain = np.exp(-(sigma**power) * (2 * np.pi * cycles) ** 2 / 2)
    return np.fft.ifft(np.fft.fft(signal) * gain).real


@task(
    points=2,
    lesson="02b Every signal is a sum of waves",
    lesson_for={"sigma squared": "02b What a filter does to a wave"},
    cases=cases02.signals,
    starter=_blurred,
    rtol=1e-3,
    forbid=SMOOTHING,
    hints=[
        "Try it on a cosine with a whole number of cycles. By how much should that shrink?",
        "Compare the exponent with H_g(ω) in lesson 02b. Then plot the gain against m.",
        "The upper half of a spectrum holds the negative frequencies: see np.fft.fftfreq.",
    ],
    mistakes={
        "The upper half of the spectrum holds negative frequencies, and you wipe them out.": (
            partial(_blurred, power=2)
        ),
        "The exponent needs sigma squared.": partial(_blurred, signed=True),
        "For an odd length, irfft returns one sample too few unless you give it the length.": (
            lambda signal, sigma: np.fft.irfft(
                np.fft.rfft(_blurred(signal, sigma, signed=True, power=2))
            )
        ),
        "fftfreq gives cycles per pixel: multiply by 2π to get ω.": (
            lambda signal, sigma: _blurred(signal, sigma / (2 * np.pi), signed=True, power=2)
        ),
    },
)
def fourier_blur(signal: Array, sigma: float) -> Array:
    return _blurred(signal, sigma, signed=True, power=2)


@specification(
    points=3,
    lesson="02b What a filter does to a wave",
    cases=cases02.wavelengths,
    idle={
        "A box removes only whole wavelengths, and inverts other waves.": (
            lambda wavelength: np.full(int(wavelength) | 1, 1 / (int(wavelength) | 1))
        )
    },
    hints=[
        "The kernel [1, c, 1] has H = c + 2 cos ω. Choose c to put the zero in place.",
        "In a cascade the transfer functions multiply, and a square is never negative.",
        "Apply the three taps twice, and add a binomial kernel to hold down the high frequencies.",
    ],
)
def stripe_remover(kernel: Array, wavelength: float) -> Iterator[tuple[object, str]]:
    if np.ndim(kernel) != 1 or len(kernel) % 2 == 0:
        yield False, "The kernel should be a 1-D array with an odd number of taps, at most 15."
        return
    response = transfer_function(kernel, np.linspace(0, np.pi, 1001)).real
    left, low = abs(transfer_function(kernel, 2 * np.pi / wavelength)), response.min()
    others = [
        (len(kernel) <= 15, f"You have {len(kernel)} taps, and may have at most 15."),
        (np.allclose(kernel, kernel[::-1]), "The kernel is not symmetric."),
        (abs(kernel.sum() - 1) < 1e-6, f"The taps add up to {kernel.sum():.4g}, not to 1."),
        (low > -1e-6, f"Some waves are inverted: H falls to {low:.2g}."),
        (response.max() < 1 + 1e-6, f"Some waves are amplified: H reaches {response.max():.4g}."),
    ]
    yield left < 1e-6, f"The stripes survive, with a gain of {left:.2g}."
    # Any blur meets the others, so they earn nothing while the stripes remain.
    yield from ((met, complaint) for met, complaint in others if left < 1e-6 or not met)


def _wave(image: Array, *, centred: bool = True, size: Callable = np.abs) -> Array:
    sizes = size(np.fft.rfft2(image - centred * image.mean()))
    row, col = np.unravel_index(sizes.argmax(), sizes.shape)
    along_y, along_x = (2 * np.pi * np.fft.fftfreq(n) for n in image.shape)
    return np.array([along_x[col], along_y[row], 2 * sizes.max() / image.size])


@task(
    points=3,
    lesson="02b Waves in an image",
    lesson_for={"half the true one": "02b Every signal is a sum of waves"},
    cases=cases02.gratings,
    rtol=1e-4,
    hints=[
        "Subtract the mean, then find the largest entry of abs(np.fft.fft2(image)).",
        "np.unravel_index turns argmax into (row, col). Each axis has its own fftfreq.",
        "A cosine of amplitude A is two complex waves of amplitude A/2, at opposite points.",
    ],
    mistakes={
        "Your amplitude is half the true one: a cosine is shared between two peaks.": (
            lambda image: tuple(_wave(image) * [1, 1, 0.5])
        ),
        "Your frequencies are in cycles per pixel: multiply by 2π.": (
            lambda image: tuple(_wave(image) / [2 * np.pi, 2 * np.pi, 1])
        ),
        "The lower half of the rows holds negative frequencies: subtract 2π there.": (
            lambda image: tuple(_wave(image) % [np.inf, 2 * np.pi, np.inf])
        ),
        "That is the opposite point. Return the one with a positive omega_x.": (
            lambda image: tuple(_wave(image) * [-1, -1, 1])
        ),
        "You found the peak of the mean, at ω = 0. Subtract the mean first.": (
            lambda image: tuple(_wave(image, centred=False))
        ),
        "The real part of the spectrum depends on the phase. Take the absolute value.": (
            lambda image: tuple(_wave(image, size=lambda z: abs(z.real)))
        ),
        "The samples need not hit the crests. Read the amplitude from the peak's height.": (
            lambda image: (*_wave(image)[:2], np.ptp(image) / 2)
        ),
    },
)
def read_stripes(image: Array) -> tuple:
    return tuple(_wave(image))


def _measured(sharp: Array, blurred: Array, *, dimmed: bool = True) -> Array:
    flat, ratio = np.fft.fft(blurred)[:2] / np.fft.fft(sharp)[:2]
    omega, gain = 2 * np.pi / len(sharp), abs(ratio / flat if dimmed else ratio)
    return np.array([np.sqrt(-2 * np.log(gain)), -np.angle(ratio)]) / omega


def _wrapped(sharp: Array, blurred: Array, lowest: float, span: float) -> tuple:
    """Move the shift into a range that is given in lengths of the signal."""
    (sigma, shift), start = _measured(sharp, blurred), lowest * len(sharp)
    return sigma, start + (shift - start) % (span * len(sharp))


@task(
    points=4,
    lesson="02b What a filter does to a wave",
    cases=cases02.pairs,
    atol=0.01,
    hints=[
        "Divide the two spectra. What is left is the transfer function, sampled at each ω.",
        "It is c * exp(-σ²ω²/2) * exp(-jω shift). Which frequency shows c alone?",
        "Use m = 1: its angle has not wrapped round, and the blur has not wiped it out.",
    ],
    mistakes={
        "You count the change of brightness as blur. Divide by the gain at ω = 0 first.": (
            lambda *pair: tuple(_measured(*pair, dimmed=False))
        ),
        "Your first number is the variance σ²: take its root.": (
            lambda *pair: tuple(_measured(*pair) ** [2, 1])
        ),
        "A factor 2 is missing: the exponent is -σ²ω²/2.": (
            lambda *pair: tuple(_measured(*pair) / [2**0.5, 1])
        ),
        "The shift has the wrong sign: the delay is minus the angle, over ω.": (
            lambda *pair: tuple(_measured(*pair) * [1, -1])
        ),
        "Your shift is rounded, but it may be a fraction.": (
            lambda *pair: (_measured(*pair)[0], _measured(*pair)[1].round())
        ),
        "Your shift is off by the whole length. Take the angle of the ratio, from -π to π.": (
            lambda f, g: _wrapped(f, g, 0 if _measured(f, g)[1] < 0 else -1, 1)
        ),
        "Your angle has wrapped round. Use the lowest frequency, and np.angle, not arctan.": (
            partial(_wrapped, lowest=-0.25, span=0.5)
        ),
    },
)
def blur_and_shift(sharp: Array, blurred: Array) -> tuple:
    return tuple(_measured(sharp, blurred))
