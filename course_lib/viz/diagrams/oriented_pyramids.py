"""Drawings of lesson 16, and the photos and scores that they show."""

from collections.abc import Callable

import numpy as np
import scipy

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array
from .nonlinear_diffusion import textures, tuned_scores
from .smoothing import FREQUENCY_PLANE, WITH_Y_AXIS

NOISE = 0.08
SETTINGS = [(None, 2), (None, 2.5), (1, 1.3), (1, 1.5), (2, 1.1), (2, 1.3), (3, 1.05), (3, 1.2)]


def haar_mosaic(photo: Array, levels: int) -> tuple[Array, viz.Mark]:
    """Haar's bands packed into the photo's own square, and the lines between them."""
    *finer, residual = cl.haar_pyramid(photo, levels)
    sheet, lines = 0 * residual, []
    for along_x, along_y, diagonal in reversed(finer):
        middle, end = len(sheet) - 0.5, 2 * len(sheet) - 0.5
        lines += [[(middle, -0.5), (middle, end)], [(-0.5, middle), (end, middle)]]
        sheet = np.block([[sheet, along_x], [along_y, diagonal]])
    return sheet, viz.paths(lines, color="black", width=1)


def ring(omega: Array, level: int) -> Array:
    """The radial mask of a level, at distances `omega` from the centre of the frequency plane."""
    u = np.log2(np.maximum(omega, 1e-9) * 2 ** (level + 1) / np.pi)
    return np.cos(np.pi / 2 * np.clip(u, -1, 1))


def ring_plot() -> viz.Panel:
    """The radial masks of three levels, the high-pass and the residual, and their squares' sum."""
    omega = np.pi * 2.0 ** np.linspace(-4.5, 0.5, 201)
    masks = {"high-pass": ring(np.minimum(omega, np.pi), -1)}
    masks |= {f"ring {level}": ring(omega, level) for level in range(3)}
    masks["residual"] = ring(np.maximum(omega, np.pi / 16), 3)
    peaks = np.pi / 2 ** np.arange(5)
    return viz.plot(
        "Five masks; the dashes are the sum of their squares",
        *(viz.line(omega, mask) for mask in masks.values()),
        viz.line(omega, sum(mask**2 for mask in masks.values()), color="black", style="--"),
        *(viz.text(peak, 1.1, name) for peak, name in zip(peaks, masks, strict=True)),
        xlabel="ω (radians per pixel)",
        ylabel="gain",
        xlog=True,
        xticks=dict(zip(peaks, ["π", "π/2", "π/4", "π/8", "π/16"], strict=True)),
        ylim=(0, 1.2),
    )


def mask_map(level: int, angle: float, title: str, *, y_axis: bool = False) -> viz.Panel:
    """The size of ring times fan, over the frequency plane."""
    wx, wy = np.meshgrid(*[np.linspace(-np.pi, np.pi, 97)] * 2)
    fan = 0.8**0.5 * abs(np.cos(np.arctan2(wy, wx) - angle)) ** 3
    axes = WITH_Y_AXIS if y_axis else FREQUENCY_PLANE
    return viz.strength(ring(np.hypot(wx, wy), level) * fan, title, limit=1, label="gain", **axes)


def fine_shares(image: Array, shift: int) -> tuple[float, float]:
    """The share of a moved image's squares in level 1 of Haar's and of the steerable pyramid."""
    moved = np.roll(image, (shift, shift), (0, 1))
    haar = np.sum(np.square(cl.haar_pyramid(moved, 3)[1])) / np.sum(moved**2)
    steerable = 4 * np.mean(cl.steerable_pyramid(moved, 3)[2] ** 2) / np.mean(moved**2)
    return float(haar), float(steerable)


def histogram(values: Array, label: str) -> viz.Mark:
    """The share of a band's values in each of 41 bins, for a logarithmic axis."""
    counts, edges = np.histogram(values, 41, (-0.2, 0.2))
    return viz.line(
        (edges[1:] + edges[:-1]) / 2, np.maximum(counts / values.size, 1e-9), label=label
    )


def best_blur(clean: Array, noisy: Array) -> Array:
    """The Gaussian blur of `noisy` that comes nearest to `clean`."""
    found = scipy.optimize.minimize_scalar(
        lambda sigma: -cl.psnr(clean, cl.smooth(noisy, sigma)),
        bounds=(0.3, 6),
        options={"xatol": 0.02},
    )
    return cl.smooth(noisy, found.x)


def lead(name: str) -> float:
    """The decibels by which `denoise` beats the best Gaussian on a whole sample photo, in grey."""
    clean = cl.sample(name, gray=True).astype(np.float32)
    noisy = cl.add_noise(clean, NOISE)
    return cl.psnr(clean, cl.denoise(noisy, NOISE)) - cl.psnr(clean, best_blur(clean, noisy))


def contestants() -> dict[str, Array]:
    """A drawn disc, and the four photos of lesson 15."""
    return {"Disc": 0.2 + 0.6 * cl.disc(128, radius=36), **textures()}


def shrinker(transform: str, shifts: int = 1) -> Callable[..., Array]:
    """`denoise`, averaged over copies of the image that are moved along the diagonal."""

    def run(noisy: Array, sigma: float | None, threshold: float) -> Array:
        moved = (np.pad(noisy, (d, 0), "symmetric") for d in range(shifts))
        results = (
            cl.denoise(f, NOISE, sigma=sigma, threshold=threshold, transform=transform)
            for f in moved
        )
        return np.mean([result[d:, d:] for d, result in enumerate(results)], axis=0)

    return run


def tuned(method: Callable[..., Array], clean: Array, noisy: Array) -> Array:
    """A shrinker's best result over `SETTINGS`, which are pairs of (sigma, threshold)."""
    results = (method(noisy, *setting) for setting in SETTINGS)
    return max(results, key=lambda result: cl.psnr(clean, result))


def contest(clean: Array, seed: int = 0) -> dict[str, float]:
    """The PSNR of five denoisers, each tuned on this very image."""
    noisy = cl.add_noise(clean, NOISE, seed=seed)
    gaussian, *diffusions = tuned_scores(clean, noisy)
    shrinkers = {
        "Haar": shrinker("haar"),
        "Haar, 8 shifts": shrinker("haar", 8),
        "Steerable": shrinker("steerable"),
    }
    scores = {name: cl.psnr(clean, tuned(run, clean, noisy)) for name, run in shrinkers.items()}
    return {"Gaussian": gaussian, "Perona-Malik": max(diffusions), **scores}
