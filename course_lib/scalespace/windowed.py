"""Between space and frequency: Gabor filters and the windowed Fourier transform (lesson 12)."""

import math

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..filtering import gaussian_kernel
from ..filtering.arguments import Array, as_array, as_choice, as_image, as_number, check_size
from ..filtering.borders import EXTENSIONS, pad
from ..filtering.convolution import convolve_axes

NYQUIST = math.pi + 1e-6  # π in float32 is a little more than π.


def gabor_kernel(sigma: float, omega: float, *, angle: float | None = None) -> Array:
    """Return a complex wave under a Gaussian window, g(x) exp(jωx). Lesson 12.

    Its transfer function is the Gaussian's, moved from 0 to `omega`, where the gain is 1.

    Parameters
    ----------
    sigma : float
        Standard deviation of the window, in pixels.
    omega : float
        Frequency in radians per pixel, from -π to π.
    angle : float, optional
        Gives a 2-D kernel whose wave travels in this direction, across its stripes: radians from
        the x axis, clockwise on the screen. Without it the kernel is 1-D.

    Returns
    -------
    ndarray
        Complex weights, with the origin in the middle.

    References
    ----------
    Gabor, "Theory of Communication", 1946.

    Examples
    --------
    >>> gabor_kernel(0.5, np.pi / 2)[1:4].round(2) + 0
    array([0.  -0.11j, 0.79+0.j  , 0.  +0.11j])
    """
    if angle is None:
        return _factors(sigma, omega, 0.0)[1]
    down, across = _factors(sigma, omega, angle)
    check_size((len(down), len(across), 2), f"sigma={sigma}")
    return np.outer(down, across)


def gabor_filter(
    image: ArrayLike, sigma: float, omega: float, *, angle: float = 0.0, mode: str = "reflect"
) -> Array:
    """Convolve a signal or an image with `gabor_kernel`. Lesson 12.

    The result is complex. A cosine of amplitude A that matches the filter gives the magnitude A/2,
    because half of it lies at -ω. A constant leaks through with the gain exp(-σ²ω²/2), so keep σω
    above 3 or subtract the mean.

    Parameters
    ----------
    image : array_like
        A signal, or a grey or colour image.
    sigma : float
        Standard deviation of the window, in pixels.
    omega : float
        Frequency in radians per pixel, from -π to π.
    angle : float
        In an image, the direction across the stripes: radians from the x axis, clockwise.
    mode : str
        The border rule, as for `convolve`, without "renormalize".

    Returns
    -------
    ndarray
        The local amplitude and phase, as complex numbers.

    See Also
    --------
    windowed_fourier : Many frequencies of a signal at once.

    References
    ----------
    Gabor, "Theory of Communication", 1946.

    Examples
    --------
    >>> wave = 6 * np.cos(0.8 * np.arange(100))
    >>> float(abs(gabor_filter(wave, 5.0, 0.8))[50].round(3))
    3.0
    """
    array, along = as_image(image)
    kernels = _factors(sigma, omega, angle)
    if array.ndim == 1 and angle != 0:
        raise ValueError(f"angle is {angle}, but a signal has only an x axis; leave angle out")
    if mode == "renormalize":
        raise ValueError(
            "mode is 'renormalize', but a wave has no weight to restore; use 'reflect'"
        )
    result = _convolve_complex(array, kernels[1], along[-1], mode)
    if array.ndim == 1:
        return result
    real, imag = (_convolve_complex(v, kernels[0], 0, mode) for v in (result.real, result.imag))
    return real + 1j * imag


def windowed_fourier(
    signal: ArrayLike, sigma: float, omegas: ArrayLike, *, mode: str = "reflect"
) -> Array:
    """Return the spectrum seen through a Gaussian window at every position. Lesson 12.

    ``out[i, n] = sum(f[m] * g[m - n] * exp(-1j * omegas[i] * m))``, which is `gabor_filter` times
    exp(-jωn): the two have the same magnitude.

    Parameters
    ----------
    signal : array_like
        A 1-D signal. For an image use `gabor_filter`, one frequency and angle at a time.
    sigma : float
        Standard deviation of the window, in samples.
    omegas : array_like
        Frequencies in radians per sample, from -π to π. Each gives one row.
    mode : str
        The border rule, as for `gabor_filter`.

    Returns
    -------
    ndarray
        Complex, with a row for each frequency and a column for each position.

    See Also
    --------
    gabor_filter : One frequency, with the phase measured from the window's centre.

    References
    ----------
    Gabor, "Theory of Communication", 1946.

    Examples
    --------
    >>> spectrum = windowed_fourier(np.cos(np.arange(100)), 8.0, [0.5, 1.0, 1.5])
    >>> abs(spectrum[:, 50]).round(2)
    array([0. , 0.5, 0. ])
    """
    array, frequencies = as_array(signal, "signal"), np.atleast_1d(as_array(omegas, "omegas"))
    if array.ndim != 1:
        raise ValueError(f"signal has shape {array.shape}; pass one row, or use gabor_filter")
    if frequencies.ndim != 1 or abs(frequencies).max() > NYQUIST:
        raise ValueError(
            f"omegas has shape {frequencies.shape} and reaches {abs(frequencies).max():g}; "
            "pass a list of frequencies from -pi to pi"
        )
    window, mode = gaussian_kernel(sigma), as_choice(mode, "mode", (*EXTENSIONS, "valid"))
    margin = 0 if mode == "valid" else len(window) // 2
    check_size((len(frequencies), len(array) + 2 * margin, 2), "omegas")
    extended = array if mode == "valid" else pad(array, margin, mode=mode)
    phase = -np.outer(frequencies, np.arange(len(extended)) - margin)
    real, imag = (  # Unlike the Gabor kernels, the window is the same for every row.
        convolve_axes((extended * wave(phase)).astype(array.dtype), [window], [1], "valid")
        for wave in (np.cos, np.sin)
    )
    return real + 1j * imag


def uncertainty_widths(window: ArrayLike) -> tuple[float, float]:
    """Return the widths of a 1-D window in space and in frequency. Lesson 12.

    They are the standard deviations of the energy densities |w(x)|², in pixels, and |W(k)|², in
    cycles per pixel. Their product is at least 1/(4π), which the Gaussian attains. That law is
    about functions, so the samples must resolve the window: a single sample has no width at all.
    A complex window, such as a Gabor kernel, is measured about its own centre frequency.

    Parameters
    ----------
    window : array_like
        Real or complex samples, not all zero.

    Returns
    -------
    in_space, in_frequency : float
        The widths, in pixels and in cycles per pixel.

    References
    ----------
    Gabor, "Theory of Communication", 1946.

    Examples
    --------
    >>> in_space, in_frequency = uncertainty_widths(gaussian_kernel(5.0))
    >>> round(in_space, 3), round(4 * np.pi * in_space * in_frequency, 3)
    (3.536, 1.0)
    """
    if isinstance(window, list | tuple) and all(np.isscalar(v) for v in window):
        window = np.array(window)
    if isinstance(window, np.ndarray) and window.dtype.kind == "c":
        values = as_array(window.real, "window") + 1j * as_array(window.imag, "window")
    else:
        values = as_array(window, "window")
    if values.ndim != 1 or not values.any():
        raise ValueError(
            f"window has shape {values.shape} and {np.count_nonzero(values)} non-zero values; "
            "pass a 1-D window that is not all zero"
        )
    x = np.arange(len(values))
    carrier = np.angle(np.vdot(values[:-1], values[1:])) if values.imag.any() else 0.0
    values = values / abs(values).max() * np.exp(-1j * carrier * x)
    n = scipy.fft.next_fast_len(max(8 * len(values), 4096))
    return _spread(x, values), _spread(scipy.fft.fftfreq(n), scipy.fft.fft(values, n))


def _spread(positions: Array, amplitude: Array) -> float:
    energy = abs(amplitude) ** 2
    centre = np.average(positions, weights=energy)
    return math.sqrt(np.average((positions - centre) ** 2, weights=energy))


def _factors(sigma: float, omega: float, angle: float) -> tuple[Array, Array]:
    """Return the kernels along y and x: at every angle, a Gabor kernel is their product."""
    omega, angle = as_number(omega, "omega", -NYQUIST, NYQUIST), as_number(angle, "angle")
    window = gaussian_kernel(sigma)
    phase = 1j * omega * (np.arange(len(window)) - len(window) // 2)
    return window * np.exp(phase * math.sin(angle)), window * np.exp(phase * math.cos(angle))


def _convolve_complex(array: Array, kernel: Array, axis: int, mode: str) -> Array:
    real, imag = (convolve_axes(array, [k], [axis], mode) for k in (kernel.real, kernel.imag))
    return real + 1j * imag
