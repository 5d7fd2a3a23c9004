"""`detect_blobs` against scikit-image's `blob_log`, on images and volumes."""

from functools import reduce
from typing import Any

import numpy as np
from scipy import spatial
from skimage import feature

import course_lib as cl

from .measuring import figure, race, table, versus

# The shape, the greatest σ, and the number of scales that `detect_blobs` computes for that range.
CASES = [((512, 512), 16, 14), ((1024, 1024), 16, 14), ((48, 96, 96), 4, 8), ((96, 144, 144), 4, 8)]


def blobs() -> str:
    """Give `blob_log` its best: float32, `log_scale`, our range and as many scales as ours."""
    return table(["Shape", "σ", "Blobs", "Ours, ms", "`blob_log`"], [_row(*case) for case in CASES])


def _row(shape: tuple[int, ...], largest: float, scales: int) -> list[object]:
    image, count = _beads(shape, largest)
    sizes: dict[str, Any] = {"min_sigma": 1.5, "max_sigma": largest}

    def ours() -> np.ndarray:
        return cl.detect_blobs(image, axes=range(len(shape)), threshold=0.2, **sizes)

    def theirs() -> np.ndarray:
        return feature.blob_log(image, num_sigma=scales, log_scale=True, threshold=0.1, **sizes)

    def agree(a: np.ndarray, b: np.ndarray) -> bool:
        distances, nearest = spatial.KDTree(a[:, :-1]).query(b[:, :-1])
        same_size = np.allclose(a[nearest, -1], b[:, -1], rtol=0.15)
        return len(a) == len(b) == count and distances.max() < 1 and same_size

    ms = race(ours, {"blob_log": (theirs, agree)}, rounds=3)
    name, times = "×".join(map(str, shape)), [figure(ms["ours"]), versus(*ms.values())]
    return [name, f"1.5 to {largest}", count, *times]


def _beads(shape: tuple[int, ...], largest: float) -> tuple[np.ndarray, int]:
    """Draw a Gaussian blob in each cell of a grid, on faint noise."""
    rng, d, cell = np.random.default_rng(0), len(shape), 128 if len(shape) == 2 else 24
    image = rng.normal(0, 0.01, shape).astype(np.float32)
    corners = list(np.ndindex(*(n // cell for n in shape)))
    for corner in corners:
        width = np.sqrt(d / 2) * np.exp(rng.uniform(np.log(1.8), np.log(0.7 * largest)))
        offsets = np.arange(cell) - cell / 2 + rng.uniform(0, 1, (d, 1))
        bead = reduce(np.multiply.outer, np.exp(-((offsets / width) ** 2) / 2))
        image[tuple(slice(cell * i, cell * (i + 1)) for i in corner)] += bead
    return image, len(corners)
