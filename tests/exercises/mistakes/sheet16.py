"""Model-written trial answers to sheet 16: wrong ones with their diagnoses, right and idle ones."""

import numpy as np
from scipy import optimize

import course_lib as cl


def from_haar_with(*, divisor=2, signs=(-1, 1), twist=1):
    def from_haar(sums, along_x, along_y, diagonal):
        flat, step = np.ones(2), np.array(signs)
        blocks = [(flat, flat), (flat, step), (step, flat), (twist * step, step)]
        pairs = zip((sums, along_x, along_y, diagonal), blocks, strict=True)
        return sum(np.kron(part, np.outer(*block)) for part, block in pairs) / divisor

    return from_haar


def from_haar_in_two_steps(sums, along_x, along_y, diagonal):
    def down(total, difference):
        pairs = np.stack([total - difference, total + difference], axis=1)
        return pairs.reshape(-1, total.shape[1]) / np.sqrt(2)

    return down(down(sums, along_y).T, down(along_x, diagonal).T).T


def soft_in_place(band, tau):
    band -= np.clip(band, -tau, tau)
    return band


def faulty_soft(band, tau):
    band -= tau * np.sign(band)
    band[abs(band) < tau] = 0
    return band


def once(f, levels, tau):
    pyramid = cl.haar_pyramid(f, levels)
    for k in range(levels - 1):
        pyramid[k] = [cl.shrink(band, tau) for band in pyramid[k]]
    return cl.haar_collapse(pyramid)


def spun_with(*, count=None, there=-1, back=1, diagonal=False):
    def spun(f, levels, tau):
        steps = range(count or 2 ** (levels - 1))
        results = [
            np.roll(
                once(np.roll(f, (there * i, there * j), (0, 1)), levels, tau),
                (back * i, back * j),
                (0, 1),
            )
            for i in steps
            for j in ([i] if diagonal else steps)
        ]
        return sum(results) / len(results)

    return spun


def spun_level_by_level(f, levels, tau):
    if levels == 1:
        return f
    total = 0
    for i, j in np.ndindex(2, 2):
        bands, sums = cl.haar_pyramid(np.roll(f, (i, j), (0, 1)), 2)
        parts = [[cl.shrink(b, tau) for b in bands], spun_level_by_level(sums, levels - 1, tau)]
        total = total + np.roll(cl.haar_collapse(parts), (-i, -j), (0, 1))
    return total / 4


def angle_by_search(bands, steps=180, span=np.pi):
    angles = np.arange(steps) * span / steps
    return max(angles, key=lambda angle: np.mean(cl.steer_bands(bands, angle) ** 2))


def angle_by_refining(bands):
    start = angle_by_search(bands, 24)
    return optimize.minimize_scalar(
        lambda angle: -cl.steer_bands(bands, angle).std(), bounds=(start - 0.2, start + 0.2)
    ).x


def angle_by_interpolation(bands):
    """The mean square is a sum of K - 1 waves in the angle, so 2K - 1 samples fix it."""
    count = 2 * len(bands) - 1
    samples = [np.mean(cl.steer_bands(bands, np.pi * k / count) ** 2) for k in range(count)]
    return np.argmax(np.fft.irfft(np.fft.rfft(samples), 2000)) * np.pi / 2000 - np.pi


def noise_with(measure):
    def band_noise(kernel, shape, levels):
        field = np.fft.ifft2(np.fft.fft2(kernel, shape)).real
        pyramid = cl.steerable_pyramid(field, levels)
        return [[measure(band, field.size) for band in level] for level in pyramid[1:-1]]

    return band_noise


def noise_by_masks(kernel, shape, levels):
    wy, wx = np.meshgrid(*(2 * np.pi * np.fft.fftfreq(n) for n in shape), indexing="ij")
    power, gains = abs(np.fft.fft2(kernel, shape)) ** 2, np.zeros((levels - 1, 4))
    for level, k in np.ndindex(gains.shape):
        u = np.log2((np.hypot(wx, wy) + 1e-30) * 2 ** (level + 1) / np.pi).clip(-1, 1)
        fan = 0.8 * np.cos(np.arctan2(wy, wx) - k * np.pi / 4) ** 6
        gains[level, k] = np.sqrt(np.mean(power * fan * np.cos(np.pi / 2 * u) ** 2))
    return gains


def white(kernel, shape, levels):
    return np.array(cl.steerable_noise_gains(shape, levels)[1:-1])


MISTAKES = [
    ("haar_by_hand", "second sample minus", lambda: (5, 9, 10)),
    ("haar_by_hand", "second step divides", lambda: (-10 / 2**0.5, 18 / 2**0.5, 10)),
    ("haar_by_hand", "before you square", lambda: (-5, 9, 20)),
    ("haar_by_hand", "should be √2", lambda: (-2.5, 4.5, 5)),
    ("from_haar", "divide by 4", from_haar_with(divisor=4)),
    ("from_haar", "subtract their differences", from_haar_with(signs=(1, -1))),
    ("from_haar", "diagonal has the wrong sign", from_haar_with(twist=-1)),
    ("from_haar", "swapped", lambda s, x, y, d: from_haar_with()(s, y, x, d)),
    ("from_haar", "integers", lambda s, *rest: from_haar_with()(s, *rest).astype(s.dtype)),
    ("soft", "modified its input", soft_in_place),
    ("soft", "before moving", lambda band, tau: faulty_soft(band.copy(), tau)),
    ("soft", "hard thresholding", lambda band, tau: band * (abs(band) > tau)),
    ("soft", "Negative values", lambda band, tau: np.where(band > tau, band - tau, 0)),
    ("spun", "back before", spun_with(there=1, back=0)),
    ("spun", "further", spun_with(there=1, back=1)),
    ("spun", "diagonal only", spun_with(diagonal=True)),
    ("spun", "Too few shifts", spun_with(count=2, there=1, back=-1)),
    ("main_angle", "degrees", lambda bands: np.degrees(angle_by_interpolation(bands) + np.pi)),
    ("main_angle", "across them", lambda bands: angle_by_interpolation(bands) + np.pi / 2),
    ("main_angle", "wrong way", lambda bands: -angle_by_interpolation(bands)),
    ("main_angle", "finer steps", lambda bands: angle_by_search(bands, 18)),
    ("band_noise", "variances", noise_with(lambda band, size: size * band.var())),
    ("band_noise", "their mean", noise_with(lambda band, size: band.std())),
    ("band_noise", "one tap in", noise_with(lambda band, size: np.linalg.norm(band))),
]

RIGHT = [
    ("haar_by_hand", lambda: np.array([-10, 18, 20]) / np.sqrt(2) ** 2),
    ("from_haar", from_haar_with()),
    ("from_haar", from_haar_in_two_steps),
    ("soft", lambda band, tau: band - np.clip(band, -tau, tau)),
    ("soft", lambda band, tau: np.where(abs(band) >= tau, band - np.copysign(tau, band), 0)),
    ("spun", spun_with()),
    ("spun", spun_level_by_level),
    ("main_angle", angle_by_refining),
    ("main_angle", angle_by_interpolation),
    ("band_noise", noise_with(lambda band, size: np.sqrt(size) * band.std())),
    ("band_noise", noise_by_masks),
]

IDLE = [
    ("haar_by_hand", lambda: (1, 2, 3)),
    ("from_haar", lambda sums, *_: sums),
    ("from_haar", lambda sums, *_: sums.repeat(2, 0).repeat(2, 1) / 2),
    ("soft", lambda band, tau: band),
    ("spun", lambda f, levels, tau: f),
    ("spun", once),
    ("main_angle", lambda bands: np.argmax(bands.std(axis=(1, 2))) * np.pi / len(bands)),
    ("band_noise", white),
    ("band_noise", lambda kernel, *rest: cl.noise_gain(kernel) * white(kernel, *rest)),
]
