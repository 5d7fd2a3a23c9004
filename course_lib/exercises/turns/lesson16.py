"""Your turn in lesson 16, oriented pyramids."""

import numpy as np

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array
from ..definition import Function, task
from ..turntaking import shows


def _haar(f: Array) -> tuple[Array, ...]:
    bands, sums = cl.haar_pyramid(f, 2)
    return sums, *bands


def _haar_times(*factors: float) -> Function:
    return lambda f: tuple(k * part for k, part in zip(factors, _haar(f), strict=True))


@task(
    points=1,
    cases=lambda rng: {
        "6 × 10 pixels": (rng.random((6, 10)),),
        "signed values": (rng.normal(size=(8, 4)),),
        "a single block": (rng.random((2, 2)),),
    },
    forbid=["course_lib.haar_pyramid", "pywt"],
    hints=[
        "f[:, ::2] holds the left pixel of every pair, and f[:, 1::2] the right one.",
        "Slice out the four corners of all 2 × 2 blocks. Each result adds or subtracts the four, "
        "and is divided by √2 twice.",
    ],
    mistakes={
        "Two steps divide by √2 twice, which makes 2. You divide by 4.": _haar_times(*[0.5] * 4),
        "Two steps divide by √2 twice. You do it once.": _haar_times(*[2**0.5] * 4),
        "Divide by √2 in each of the two steps.": _haar_times(2, 2, 2, 2),
        "A difference is right minus left, and lower minus upper.": _haar_times(1, -1, -1, 1),
        "along_x and along_y are swapped: x runs along a row, which is axis 1.": (
            lambda f: tuple(_haar(f)[k] for k in (0, 2, 1, 3))
        ),
        "The diagonal has the wrong sign. It is the lower difference minus the upper one.": (
            _haar_times(1, 1, 1, -1)
        ),
    },
)
def haar_level(f: Array) -> tuple[Array, ...]:
    return _haar(f)


@shows(haar_level)
def _four_quarters(answer: Function) -> viz.Figure:
    sums, *bands = map(np.asarray, answer(cl.sample("camera")[290:482, 220:412]))
    return viz.figure(
        viz.picture(sums / 2, "Your sums, halved"),
        *(
            viz.signed(band, name, limit=0.3, label="grey levels")
            for band, name in zip(bands, ["along_x", "along_y", "diagonal"], strict=True)
        ),
        alt="A tripod at half size, and three bands. Its upright column is in the first alone, and "
        "its slanting legs are in all three.",
    )


def _band(
    f: Array, level: int, theta: float, *, unit: float = 1, reach: float = 1, j: complex = 1j
) -> Array:
    wy, wx = np.meshgrid(*(2 * np.pi * unit * np.fft.fftfreq(n) for n in f.shape), indexing="ij")
    u = np.log2(np.maximum(np.hypot(wx, wy), 1e-9) * 2 ** (level + 1) / np.pi)
    fan = 0.8**0.5 * (j * np.cos(np.arctan2(wy, wx) - theta)) ** 3
    return np.fft.ifft2(np.fft.fft2(f) * np.cos(np.pi / 2 * u) * (abs(u) < reach) * fan).real


@task(
    points=1,
    cases=lambda rng: {
        "level 0 and θ = 0": (rng.random((16, 16)), 0, 0.0),
        "level 1 of 24 × 34 pixels": (rng.random((24, 34)), 1, 0.6),
        "level 2 of odd sizes": (rng.normal(size=(35, 29)), 2, -2.0),
    },
    forbid=["course_lib.steerable_pyramid"],
    hints=[
        "wx is 2π times np.fft.fftfreq(cols), and wy the same for the rows, with [:, None].",
        "np.hypot(wx, wy) is ω and np.arctan2(wy, wx) is α. Clipping u to [-1, 1] makes the cosine "
        "zero outside the ring.",
        "Multiply np.fft.fft2(f) by both masks, go back with ifft2, and take the real part.",
    ],
    mistakes={
        "fftfreq counts cycles per pixel. Multiply by 2π to get ω.": (
            lambda *arguments: _band(*arguments, unit=0.5 / np.pi)
        ),
        "The ring must be zero wherever u is beyond ±1.": (
            lambda *arguments: _band(*arguments, reach=np.inf)
        ),
        "Your ring is an octave too fine: level 0 peaks at π/2.": (
            lambda f, level, theta: _band(f, level - 1, theta)
        ),
        "Without j the band is imaginary, and its real part is zero.": (
            lambda *arguments: _band(*arguments, j=1)
        ),
        "The sign is reversed: j is cubed too, and j³ = -j.": lambda *arguments: -_band(*arguments),
        "You return the size of each value. Take the real part, which keeps its sign.": (
            lambda *arguments: abs(_band(*arguments))
        ),
        "Your α is measured from the y axis. It is np.arctan2(wy, wx).": (
            lambda f, level, theta: _band(f, level, np.pi / 2 - theta)
        ),
    },
)
def one_band(f: Array, level: int, theta: float) -> Array:
    return _band(f, level, theta)


@shows(one_band)
def _kernels(answer: Function) -> viz.Figure:
    impulse, panels = cl.square(49, side=1), []
    for level, degrees in (0, 0), (1, 0), (1, 45), (2, 90):
        kernel = np.real(answer(impulse, level, np.radians(degrees)))
        panels.append(viz.signed(kernel / kernel.max(), f"Level {level}, {degrees}°", limit=1))
    return viz.figure(
        *panels,
        alt="Your bands of an impulse, which are the filters' kernels: small patches of ripples "
        "that double in size with each level and turn with the angle.",
    )


def _levels(rng: np.random.Generator) -> dict[str, tuple]:
    angles = {"θ = 0.3": 0.3, "a stored angle": np.pi / 2, "θ = 2.9": 2.9, "a negative angle": -1.0}
    return {
        label: (cl.steerable_pyramid(rng.random((10, 13)), 2)[1], theta)
        for label, theta in angles.items()
    }


def _mixed(bands: Array, theta: float, *, transposed: bool = False) -> Array:
    b, angles = np.arange(4)[:, None], np.r_[np.arange(4) * np.pi / 4, theta]
    terms = np.cos(angles) ** (3 - b) * np.sin(angles) ** b
    system = terms[:, :4].T if transposed else terms[:, :4]
    return np.tensordot(np.linalg.solve(system, terms[:, 4]), bands, 1)


@task(
    points=1,
    cases=_levels,
    forbid=["course_lib.steer_bands"],
    hints=[
        "The four products at one angle make a vector. Mix those of the stored angles into that "
        "of theta.",
        "Make the four stored vectors the columns of a matrix, and call np.linalg.solve. The "
        "solution holds one weight for each band.",
    ],
    mistakes={
        "Your matrix is transposed: each stored angle needs a column.": (
            lambda bands, theta: _mixed(bands, theta, transposed=True)
        ),
        "The products at θ are not the weights. Solve for the weights that mix into them.": (
            lambda bands, t: sum(np.cos(t) ** (3 - k) * np.sin(t) ** k * bands[k] for k in range(4))
        ),
        "You turn the wrong way: θ runs from x towards y.": lambda b, theta: _mixed(b, -theta),
    },
)
def any_angle(bands: Array, theta: float) -> Array:
    return _mixed(bands, theta)


def _cleaned(
    f: Array,
    tau: float,
    *,
    own: bool = True,
    high: bool = True,
    low: bool = False,
    sigma: float | None = 3,
) -> Array:
    parts = cl.steerable_pyramid(f, 4)
    taus = [tau * (gain if own else gain**0) for gain in cl.steerable_noise_gains(f.shape, 4)]
    top = cl.shrink(parts[0], float(taus[0]), sigma=sigma) if high else parts[0]
    levels = [
        [cl.shrink(band, t, sigma=sigma) for band, t in zip(*pair, strict=True)]
        for pair in zip(parts[1:-1], taus[1:-1], strict=True)
    ]
    residual = cl.shrink(parts[-1], float(taus[-1]), sigma=sigma) if low else parts[-1]
    return cl.steerable_collapse([top, *levels, residual])


def _noisy_crops(rng: np.random.Generator) -> dict[str, tuple]:
    coins = cl.sample("coins")
    return {
        "a noisy coin": (coins[20:68, 20:84] + rng.normal(0, 0.08, (48, 64)), 0.1),
        "odd sizes and faint noise": (coins[95:136, 75:112] + rng.normal(0, 0.03, (41, 37)), 0.04),
    }


@task(
    points=1,
    cases=_noisy_crops,
    forbid=["course_lib.denoise"],
    hints=[
        "The list of gains has the pyramid's order: one number for the high-pass, and then four "
        "for each level.",
        "Shrink pyramid[0]. Then loop over pyramid[1:-1] with its gains, and over the four bands "
        "of each level.",
    ],
    mistakes={
        "You use one threshold for all bands. Multiply it by each band's noise gain.": (
            lambda f, tau: _cleaned(f, tau, own=False)
        ),
        "You leave the high-pass alone, and it holds more than half of the noise's variance.": (
            lambda f, tau: _cleaned(f, tau, high=False)
        ),
        "Each coefficient is judged alone. Pass sigma=3 to cl.shrink.": (
            lambda f, tau: _cleaned(f, tau, sigma=None)
        ),
        "Leave the residual alone: it holds the brightness.": (
            lambda f, tau: _cleaned(f, tau, low=True)
        ),
    },
)
def cleaned(f: Array, tau: float) -> Array:
    return _cleaned(f, tau)


@shows(cleaned)
def _cup(answer: Function) -> viz.Figure:
    clean = cl.sample("coffee", gray=True)[10:210, 180:420]
    noisy = cl.add_noise(clean, 0.08)
    result = np.asarray(answer(noisy, 1.2 * 0.08))
    return viz.figure(
        viz.picture(noisy, f"Noisy: {cl.psnr(clean, noisy):.1f} dB"),
        viz.picture(result, f"Yours: {cl.psnr(clean, result):.1f} dB"),
        alt="A grainy photo of a cup of coffee, and a smooth copy whose rims are still sharp.",
    )
