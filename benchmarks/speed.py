"""Our filters against SciPy, scikit-image, OpenCV, DIPlib and pyrtools."""

import itertools
from collections.abc import Iterator
from pathlib import Path

import cv2
import diplib
import numpy as np
import pyrtools
from scipy import ndimage, signal
from skimage import transform

import course_lib as cl

from .chart import draw_gaussians
from .measuring import figure, noise, race, table, versus, within

SIDE = 2048
Row = list[str]


def _gaussian_race(image: np.ndarray, sigma: float, dx: int) -> dict[str, float]:
    down, across = cl.gaussian_kernel(sigma), cl.gaussian_kernel(sigma, dx)
    radii, border = (len(down) // 2, len(across) // 2), cv2.BORDER_REFLECT

    def ours() -> np.ndarray:
        return cl.gaussian_derivative(image, sigma, dx=dx) if dx else cl.smooth(image, sigma)

    def scipy() -> np.ndarray:
        return ndimage.gaussian_filter(image, sigma, order=(0, dx), radius=radii)

    def opencv() -> np.ndarray:
        if dx:
            return cv2.sepFilter2D(image, -1, across[::-1].copy(), down, borderType=border)
        return cv2.GaussianBlur(image, (len(down),) * 2, sigma, borderType=border)

    def dip() -> np.ndarray:
        return np.asarray(diplib.Gauss(image, [sigma] * 2, [dx, 0], truncation=4))

    peers = {
        "SciPy": (scipy, within(1e-3)),
        "OpenCV": (opencv, within(1e-3)),
        "DIPlib": (dip, within(0.05, margin=len(across))),
    }
    return race(ours, peers, rounds=3)


def gaussians(chart: Path | None = None) -> str:
    """Time smoothing and first derivatives, and draw them in `chart`."""
    cases = itertools.product((0, 1), ("float32", "float64"), (1, 2, 8, 32))
    times = {
        (dx, dtype, sigma): _gaussian_race(noise(SIDE, SIDE, dtype=dtype), sigma, dx)
        for dx, dtype, sigma in cases
        if dx == 0 or sigma == 2
    }
    if chart:
        draw_gaussians({case[1:]: ms for case, ms in times.items() if case[0] == 0}, chart)
    peers = ["SciPy", "OpenCV", "DIPlib"]
    rows = [
        [("`smooth`", "`gaussian_derivative`")[dx], dtype, sigma, figure(ms["ours"])]
        + [versus(ms["ours"], ms[peer]) for peer in peers]
        for (dx, dtype, sigma), ms in times.items()
    ]
    return table(["Function", "Type", "σ", "Ours, ms", *peers], rows)


def sizes() -> str:
    """Give the least and the greatest lead of `smooth` over SciPy, for σ of 1, 2 and 8."""
    rows = []
    for shape in (64, 64), (256, 256), (512, 512), (1080, 1920), (1900, 2300), (3000, 4000):
        cells = []
        for image in noise(*shape, dtype="float32"), noise(*shape):
            leads = [_lead(image, sigma) for sigma in (1, 2, 8)]
            cells.append(f"{min(leads):.1f}× to {max(leads):.1f}×")
        rows.append(["×".join(map(str, shape)), *cells])
    return table(["Pixels", "float32", "float64"], rows)


def _lead(image: np.ndarray, sigma: float) -> float:
    peers = {"SciPy": (lambda: ndimage.gaussian_filter(image, sigma), within(1e-4))}
    ms = race(lambda: cl.smooth(image, sigma), peers, rounds=3, calls=1 + 10**6 // image.size)
    return ms["SciPy"] / ms["ours"]


def _rows(work: str, ms: dict[str, float], *peers: str) -> Iterator[Row]:
    for peer in peers:
        yield [work, figure(ms["ours"]), peer, versus(ms["ours"], ms[peer])]


def _pyramid() -> Iterator[Row]:
    image = noise(SIDE, SIDE)

    def opencv() -> list[np.ndarray]:
        level, bands = image, []
        while len(level) > 1:
            coarse = cv2.pyrDown(level)
            prediction = cv2.pyrUp(coarse)
            bands.append(cv2.subtract(level, prediction, dst=prediction))
            level = coarse
        return [*bands, level]

    def same_finest(ours: list[np.ndarray], theirs: list[np.ndarray]) -> bool:
        return within(1e-9, margin=4)(ours[0], theirs[0])

    def alike(ours: list[np.ndarray], theirs: list[np.ndarray]) -> bool:
        """scikit-image subtracts a narrower blur, so its band is only similar."""
        return np.corrcoef(ours[0].ravel(), theirs[0].ravel())[0, 1] > 0.9

    def pyr() -> list[np.ndarray]:
        return list(pyrtools.pyramids.LaplacianPyramid(image).pyr_coeffs.values())

    peers = {
        "scikit-image": (lambda: list(transform.pyramid_laplacian(image)), alike),
        "pyrtools": (pyr, same_finest),
        "OpenCV": (opencv, same_finest),
    }
    ms = race(lambda: cl.laplacian_pyramid(image), peers, rounds=21)
    return _rows("`laplacian_pyramid`", ms, *peers)


def _jet() -> Iterator[Row]:
    image, orders = noise(SIDE, SIDE), list(cl.jet([0], 2, 4))

    def scipy() -> list[np.ndarray]:
        return [ndimage.gaussian_filter(image, 2, order=(dy, dx)) for dx, dy in orders]

    def agree(ours: dict, theirs: list[np.ndarray]) -> bool:
        return all(map(within(0.05), ours.values(), theirs))

    ms = race(lambda: cl.jet(image, 2, 4), {"SciPy": (scipy, agree)}, rounds=5)
    return _rows("`jet` to order 4, σ = 2", ms, "SciPy")


def spots(side: int) -> tuple[np.ndarray, np.ndarray]:
    """Return an image with a Gaussian blob in each cell of 128 pixels, and their row, col, σ."""
    rng, x = np.random.default_rng(0), np.arange(side)
    centres = np.array(list(itertools.product(range(64, side - 63, 128), repeat=2)), float)
    centres += rng.uniform(-8, 8, centres.shape)
    sigmas = np.exp(rng.uniform(np.log(2), np.log(12), len(centres)))
    down, across = (np.exp(-((x[:, None] - c) ** 2) / (2 * sigmas**2)) for c in centres.T)
    return down @ across.T, np.column_stack([centres, sigmas])


def _convolution(k: int) -> Iterator[Row]:
    image, kernel = noise(SIDE, SIDE), noise(k, k)
    peers = {
        "`fftconvolve`": (lambda: signal.fftconvolve(image, kernel, "same"), within(1e-9, k // 2))
    }
    if k <= 9:  # Beyond this it is the slower by far.
        peers["`ndimage.convolve`"] = (lambda: ndimage.convolve(image, kernel), within(1e-9))
    ms = race(lambda: cl.convolve(image, kernel), peers)
    return _rows(f"`convolve`, {k}×{k}", ms, min(peers, key=ms.__getitem__))


def others() -> str:
    """Time pyramids, jets and general kernels."""
    parts = [_pyramid(), _jet(), *map(_convolution, (3, 9, 13, 63))]
    return table(["Work", "Ours, ms", "Peer", "Its ms"], itertools.chain(*parts))
