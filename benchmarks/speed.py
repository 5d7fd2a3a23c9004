"""Our filters against SciPy, scikit-image, OpenCV, DIPlib and pyrtools."""

import itertools
import statistics
from collections.abc import Iterator
from pathlib import Path

import cv2
import diplib
import numpy as np
import pyrtools
from scipy import ndimage, signal, spatial
from skimage import feature, transform

import course_lib as cl

from .chart import draw_gaussians
from .measuring import figure, noise, race, table, verdict, versus, within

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
    return race(ours, peers, rounds=5)


def gaussians(chart: Path | None = None) -> str:
    """Time smoothing and first derivatives, and draw them in `chart`."""
    cases = itertools.product((0, 1), ("float32", "float64"), (1, 2, 8, 32))
    times = {
        (dx, dtype, sigma): _gaussian_race(noise(SIDE, SIDE, dtype=dtype), sigma, dx)
        for dx, dtype, sigma in cases
    }
    if chart:
        draw_gaussians({case[1:]: ms for case, ms in times.items() if case[0] == 0}, chart)
    peers = ["SciPy", "OpenCV", "DIPlib"]
    rows = [
        [("`smooth`", "`gaussian_derivative`")[dx], dtype, sigma, figure(ms["ours"])]
        + [versus(ms["ours"], ms[peer]) for peer in peers]
        for (dx, dtype, sigma), ms in times.items()
    ]
    ratios = {peer: [ms[peer] / ms["ours"] for ms in times.values()] for peer in peers}
    least = min(ratios["SciPy"])
    opencv, dip = (statistics.geometric_mean(ratios[peer]) for peer in peers[1:])
    return (
        table(["Function", "Type", "σ", "Ours, ms", *peers], rows)
        + f"\n\n- At least 3× SciPy everywhere: {verdict(least >= 3)}, the least is {least:.1f}×."
        + f"\n- At least 1.2× OpenCV in geometric mean: {verdict(opencv >= 1.2)}, {opencv:.2f}×."
        + f"\n- DIPlib, in geometric mean: {dip:.2f}×."
    )


def _rows(work: str, ms: dict[str, float], targets: dict[str, float]) -> Iterator[Row]:
    for peer, target in targets.items():
        met = verdict(ms[peer] / ms["ours"] >= target)
        yield [work, figure(ms["ours"]), peer, versus(ms["ours"], ms[peer]), f"{target:g}×: {met}"]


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
    return _rows("`laplacian_pyramid`", ms, {"scikit-image": 4, "pyrtools": 4, "OpenCV": 0.5})


def _jet() -> Iterator[Row]:
    image, orders = noise(SIDE, SIDE), list(cl.jet([0], 2, 4))

    def scipy() -> list[np.ndarray]:
        return [ndimage.gaussian_filter(image, 2, order=(dy, dx)) for dx, dy in orders]

    def agree(ours: dict, theirs: list[np.ndarray]) -> bool:
        return all(map(within(0.05), ours.values(), theirs))

    ms = race(lambda: cl.jet(image, 2, 4), {"SciPy": (scipy, agree)}, rounds=5)
    return _rows("`jet` to order 4, σ = 2", ms, {"SciPy": 6})


def spots(side: int) -> tuple[np.ndarray, np.ndarray]:
    """Return an image with a Gaussian blob in each cell of 128 pixels, and their row, col, σ."""
    rng, x = np.random.default_rng(0), np.arange(side)
    centres = np.array(list(itertools.product(range(64, side - 63, 128), repeat=2)), float)
    centres += rng.uniform(-8, 8, centres.shape)
    sigmas = np.exp(rng.uniform(np.log(2), np.log(12), len(centres)))
    down, across = (np.exp(-((x[:, None] - c) ** 2) / (2 * sigmas**2)) for c in centres.T)
    return down @ across.T, np.column_stack([centres, sigmas])


def blob_log(image: np.ndarray) -> np.ndarray:
    """Call scikit-image with the range and threshold of `detect_blobs`, and its own ten scales."""
    return feature.blob_log(image, min_sigma=1.5, max_sigma=16, threshold=0.05)


def _blobs() -> Iterator[Row]:
    image, _ = spots(1024)

    def agree(ours: np.ndarray, theirs: np.ndarray) -> bool:
        distances, _ = spatial.KDTree(ours[:, :2]).query(theirs[:, :2])
        return len(ours) == len(theirs) and distances.max() < 1

    ms = race(lambda: cl.detect_blobs(image), {"scikit-image": (lambda: blob_log(image), agree)})
    return _rows("`detect_blobs`, 1024²", ms, {"scikit-image": 4})


def _convolution(side: int, k: int, calls: int = 1) -> Iterator[Row]:
    image, kernel = noise(side, side), noise(k, k)
    peers = {
        "`fftconvolve`": (lambda: signal.fftconvolve(image, kernel, "same"), within(1e-9, k // 2))
    }
    if k <= 15:  # Beyond this it takes seconds, and is the slower by far.
        peers["`ndimage.convolve`"] = (lambda: ndimage.convolve(image, kernel), within(1e-9))
    ms = race(
        lambda: cl.convolve(image, kernel), peers, rounds=7 if side == SIDE else 41, calls=calls
    )
    work = f"`convolve`, {k}×{k}" + (f", {side}²" if side != SIDE else "")
    return _rows(work, ms, {min(peers, key=ms.__getitem__): 0.91 if side == SIDE else 1})


def _small(sigma: float, dx: int) -> Iterator[Row]:
    image = noise(64, 64)
    peers = {"SciPy": (lambda: ndimage.gaussian_filter(image, sigma, (0, dx)), within(0.01))}
    if dx:
        ms = race(lambda: cl.gaussian_derivative(image, sigma, dx=dx), peers, calls=500)
    else:
        ms = race(lambda: cl.smooth(image, sigma), peers, calls=500)
    return _rows(
        f"`{'gaussian_derivative' if dx else 'smooth'}`, σ = {sigma}, 64²", ms, {"SciPy": 1}
    )


def others() -> str:
    """Time pyramids, jets, blobs, general kernels and small images."""
    parts = [_pyramid(), _jet(), _blobs()]
    sizes = (3, 5, 7, 9, 11, 13, 15, 31, 63)  # Our method changes after 9, and at 64² after 13.
    parts += [_convolution(SIDE, k) for k in sizes]
    parts += [_small(sigma, dx) for dx in (0, 1) for sigma in (1, 4)]
    parts += [_convolution(64, k, calls=100) for k in sizes]
    return table(["Work", "Ours, ms", "Peer", "Its ms", "Target"], itertools.chain(*parts))
