"""Tasks for lesson 12, space and frequency."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ...filtering import gaussian_kernel
from ...filtering.arguments import Array
from ...filtering.convolution import convolve
from ...scalespace import gabor_filter
from ..definition import specification, task
from ..routines import COURSE_GABOR
from . import cases12
from .cases12 import spectra as _spectra

TRANSFORMS = ("scipy.signal", *COURSE_GABOR)


@task(
    points=1,
    lesson="12 A sliding window",
    lesson_for={"width of the energy": "12 The uncertainty relation"},
    atol=0.011,
    hints=[
        "The gain is exp(-σ² (ω - ω₀)² / 2), and only one half of a cosine lies near +ω₀.",
        "The energy density is the square of the window. Squaring halves a bell's variance.",
    ],
    mistakes={
        "A cosine is two complex waves of half its amplitude, and only one of them passes.": (
            lambda: (6, 6 * math.exp(-0.5), 5 / math.sqrt(2))
        ),
        "σx is the width of the energy |h|², which is narrower than the window.": (
            lambda: (3, 3 * math.exp(-0.5), 5)
        ),
        "The exponent of the gain is -σ² (ω - ω₀)² / 2: the half is missing.": (
            lambda: (3, 3 * math.exp(-1), 5 / math.sqrt(2))
        ),
    },
)
def gabor_by_hand() -> tuple[float, float, float]:
    return 3, 3 * math.exp(-0.5), 5 / math.sqrt(2)


def _amplitude(signal: Array, sigma: float, wavelength: float, mode: str = "reflect") -> Array:
    return 2 * abs(gabor_filter(signal, sigma, 2 * np.pi / wavelength, mode=mode))


def _faulty_amplitude(signal: Array, sigma: float, wavelength: float) -> Array:
    g = gaussian_kernel(sigma)
    angle = (np.arange(len(g)) - len(g) // 2) / wavelength
    even, odd = convolve(signal, g * np.cos(angle)), convolve(signal, g * np.sin(angle))
    return 2 * (np.abs(even) + np.abs(odd))


@task(
    points=2,
    lesson="12 A sliding window",
    cases=cases12.bursts,
    forbid=COURSE_GABOR,
    rtol=1e-4,
    starter=_faulty_amplitude,
    hints=[
        "Try it on 3 * np.cos(2 * np.pi * np.arange(200) / 8), and print the middle of the result.",
        "By how much should the angle advance over one wavelength?",
        "|cos| + |sin| swings between 1 and 1.41. Which combination of the two is constant?",
    ],
    mistakes={
        "The filter is still mistuned: the angle must advance by 2π in one wavelength.": (
            lambda signal, sigma, wavelength: 2 * abs(gabor_filter(signal, sigma, 1 / wavelength))
        ),
        "Your result ripples with the phase: a magnitude is the root of a sum of squares.": (
            lambda signal, sigma, wavelength: _faulty_amplitude(
                signal, sigma, wavelength / (2 * np.pi)
            )
        ),
        "One wavelength is a whole turn, 2π, and your angle advances by π.": (
            lambda signal, sigma, wavelength: _amplitude(signal, sigma, 2 * wavelength)
        ),
        "The square root of even² + odd² is missing.": lambda *given: _amplitude(*given) ** 2 / 2,
        "You pad with zeros. Keep the borders of cl.convolve, which reflects the signal.": (
            partial(_amplitude, mode="constant")
        ),
    },
)
def stripe_amplitude(signal: Array, sigma: float, wavelength: float) -> Array:
    return _amplitude(signal, sigma, wavelength)


def _phase_from_the_origin(signal: Array, window: Array, hop: int) -> Array:
    spectra = _spectra(signal, window, hop)
    k, p = np.indices(spectra.shape)
    return spectra * np.exp(-2j * np.pi * k * p * hop / len(window))


@task(
    points=2,
    lesson="12 A sliding window",
    cases=cases12.recordings,
    forbid=TRANSFORMS,
    hints=[
        "Frame p is signal[p * hop : p * hop + len(window)].",
        "The last start that fits is len(signal) - len(window), and range() stops before its end.",
        "Multiply each frame by the window, call np.fft.fft, and make the results the columns.",
    ],
    mistakes={
        "The window is missing: multiply each frame by it before the transform.": (
            lambda signal, window, hop: _spectra(signal, np.ones(len(window)), hop)
        ),
        "The last frame is missing when it ends exactly at the last sample.": (
            lambda signal, window, hop: _spectra(signal[:-1], window, hop)
        ),
        "Your frames are the rows. Transpose, so that each frame is a column.": (
            lambda signal, window, hop: _spectra(signal, window, hop).T
        ),
        "Count the phase from the start of each frame, not from the start of the signal.": (
            _phase_from_the_origin
        ),
        "The window is reversed. Here tap m multiplies sample m of the frame, with no flip.": (
            lambda signal, window, hop: _spectra(signal, window[::-1], hop)
        ),
        "Half of the frequencies are missing: use np.fft.fft, not rfft.": (
            lambda signal, window, hop: _spectra(signal, window, hop)[: len(window) // 2 + 1]
        ),
        "Row 0 is the frequency 0, so do not shift the spectrum.": (
            lambda *given: np.fft.fftshift(_spectra(*given), axes=0)
        ),
        "The imaginary parts are lost. Was your array made with dtype=complex?": (
            lambda *given: _spectra(*given).real
        ),
        "Those are magnitudes. Return the complex numbers.": lambda *given: abs(_spectra(*given)),
    },
)
def frame_spectra(signal: Array, window: Array, hop: int) -> Array:
    return _spectra(signal, window, hop)


@specification(
    points=3,
    lesson="12 A sliding window",
    cases=cases12.bands,
    hints=[
        "Start from a Gabor kernel. For which σ has exp(-σ² gap² / 2) fallen to about 0.03?",
        "Cut the window at the longest radius allowed, and divide it by its sum.",
        "Subtract the window times the sum of the taps. Then divide by the gain at omega.",
    ],
)
def band_filter(kernel: Array, omega: float, gap: float) -> Iterator[tuple[object, str]]:
    if np.ndim(kernel) != 1 or len(kernel) % 2 == 0:
        yield False, "The kernel should be a 1-D array with an odd number of taps."
        return
    m, longest = np.arange(len(kernel)) - len(kernel) // 2, 2 * math.ceil(8 / gap) + 1
    outside = omega + np.linspace(gap, 2 * np.pi - gap, 4000)
    omegas = np.r_[omega, -omega, outside]
    response = np.polyval(kernel[::-1], np.exp(-1j * omegas)) * np.exp(-1j * omegas * m[0])
    gain, mirrored = response[:2]
    leak, worst = abs(kernel.sum()), abs(response[2:]).max()
    stopped = f"Outside the band the gain reaches {worst:.3g}, above 0.05."
    if abs(mirrored) > 2 * abs(gain):
        yield False, "Your filter is tuned to -omega: the sign in its exponent is reversed."
    elif worst >= abs(gain) / 2:  # It selects no band, so what else it meets is no evidence.
        real = np.any(kernel) and not kernel.imag.any()
        yield False, "A real kernel passes -omega as much as omega." if real else stopped
        yield False, "The gain at omega should be far above the gain outside the band."
    else:
        yield len(kernel) <= longest, f"The kernel has {len(kernel)} taps, and may have {longest}."
        yield abs(gain - 1) <= 1e-6, f"The transfer function at omega is {gain:.6f}, not 1."
        yield leak <= 1e-9, f"A constant leaks through with the gain {leak:.2g}."
        yield worst <= 0.05, stopped


def _angles(signal: Array, sigma: float, omega: float, mode: str = "valid") -> Array:
    return np.angle(gabor_filter(signal, sigma, omega, mode=mode))


def _turns(signal: Array, sigma: float, omega: float, mode: str = "valid") -> Array:
    return np.diff(np.unwrap(_angles(signal, sigma, omega, mode)))


@task(
    points=3,
    lesson="12 A sliding window",
    cases=cases12.tones,
    atol=1e-4,
    hints=[
        "Plot np.angle(z). It is a saw: what is the slope of its teeth?",
        "np.angle jumps by 2π once in every cycle. Those jumps are not changes of phase.",
        "Dividing two complex numbers subtracts their angles, with no jump.",
    ],
    mistakes={
        "The angle wraps from π to -π once a cycle, and your differences include those jumps.": (
            lambda signal, sigma, omega: np.diff(_angles(signal, sigma, omega))
        ),
        "That is the offset from omega: use the Gabor response, which keeps its wave.": (
            lambda signal, sigma, omega: _turns(signal, sigma, omega) - omega
        ),
        "Your angles lie between 0 and 2π. A turn backwards is negative.": (
            lambda *given: _turns(*given) % (2 * np.pi)
        ),
        "You drop the sign. A turn backwards is negative.": lambda *given: abs(_turns(*given)),
        "np.arctan sees only half of the circle. Use np.angle or np.arctan2.": (
            lambda *given: np.arctan(np.tan(_turns(*given)))
        ),
        "That is the direction in which z moves. Subtract the angles, not the numbers.": (
            lambda *given: np.angle(np.diff(gabor_filter(*given, mode="valid")))
        ),
        'Filter with mode="valid".': partial(_turns, mode="reflect"),
        "Take the difference from each sample to the next, not a central one.": (
            lambda *given: np.gradient(np.unwrap(_angles(*given)))
        ),
        "Those are cycles per sample. Return radians.": lambda *given: _turns(*given) / (2 * np.pi),
    },
)
def local_frequency(signal: Array, sigma: float, omega: float) -> Array:
    return _turns(signal, sigma, omega)


def _added(frames: Array, hop: int) -> Array:
    m, p = np.indices(frames.shape)
    return np.bincount((p * hop + m).ravel(), frames.ravel())


def _overlap_add(spectra: Array, weights: Array, divisors: Array, hop: int) -> Array:
    pieces = np.fft.ifft(spectra, axis=0).real
    total = _added(weights[:, None] * pieces, hop)
    return total / _added(np.broadcast_to(divisors[:, None], pieces.shape), hop)


def _fit(spectra: Array, window: Array, hop: int) -> Array:
    return _overlap_add(spectra, window, window**2, hop)


def _refit(pieces: Array, window: Array, hop: int) -> Array:
    return _fit(np.fft.fft(pieces, axis=0), window, hop)


@task(
    points=4,
    lesson="12 A sliding window",
    cases=cases12.transforms,
    forbid=TRANSFORMS,
    rtol=1e-3,
    hints=[
        "By Parseval's theorem you may compare the frames themselves, after an inverse DFT.",
        "Each frame that covers sample n offers one equation: window[m] * f[n] = piece[m].",
        "The least-squares answer to w_i f = y_i is sum(w_i y_i) / sum(w_i²). Keep two running "
        "sums as long as the signal, and use the real part of each piece.",
    ],
    mistakes={
        "Dividing the summed frames by the summed windows undoes untouched spectra, but is not "
        "the least-squares fit: weight each frame by the window once more.": (
            lambda spectra, window, hop: _overlap_add(spectra, np.ones(len(window)), window, hop)
        ),
        "The frames now carry the window twice, so divide by the sum of its squares.": (
            lambda spectra, window, hop: _overlap_add(spectra, window, window, hop)
        ),
        "You divide by the window and average. Frames with a larger tap deserve more weight.": (
            lambda spectra, window, hop: _overlap_add(
                spectra, 1 / np.where(window, window, np.inf), 1.0 * (window != 0), hop
            )
        ),
        "Divide each sample by the sum of the squared taps that cover it.": (
            lambda spectra, w, hop: _added(w[:, None] * np.fft.ifft(spectra, axis=0).real, hop)
        ),
        "Take the real part of each frame, not its magnitude.": (
            lambda spectra, *rest: _refit(abs(np.fft.ifft(spectra, axis=0)), *rest)
        ),
        "irfft reads half of each column, and edited spectra are not symmetric. Use ifft.": (
            lambda spectra, *rest: _refit(np.fft.irfft(spectra, len(spectra), axis=0), *rest)
        ),
    },
    idle={
        "You lay the frames end to end. Frame p starts at p * hop, and carries the window.": (
            lambda spectra, *_: np.fft.ifft(spectra, axis=0).real.T.ravel()
        )
    },
)
def rebuild(spectra: Array, window: Array, hop: int) -> Array:
    return _fit(spectra, window, hop)
