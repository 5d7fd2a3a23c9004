"""Filters on volumes, against SciPy and scikit-image."""

import itertools

import numpy as np
from scipy import ndimage
from skimage import feature

import course_lib as cl

from .measuring import Work, figure, noise, race, table, versus, within

SIGMA, ZYX = 2, (0, 1, 2)
STACKS = (128, 256, 256), (101, 203, 187), (24, 512, 512), (30, 700, 650)
SMALL_STACKS = (32, 128, 128), (45, 101, 111)  # The peer takes a second for a million eigenvalues.


def _scipy(volume: np.ndarray, *axes: int) -> np.ndarray:
    """Differentiate once along each of `axes`."""
    return ndimage.gaussian_filter(volume, SIGMA, order=[axes.count(axis) for axis in ZYX])


def _eigenvalues(volume: np.ndarray) -> np.ndarray:
    """Take the Hessian from SciPy: scikit-image's own filters twice, and is slower."""
    pairs = itertools.combinations_with_replacement(ZYX, 2)
    return feature.hessian_matrix_eigvals([_scipy(volume, *pair) for pair in pairs])[::-1]


def _linear(volume: np.ndarray) -> dict[str, tuple[Work, Work]]:
    return {
        "`smooth`": (lambda: cl.smooth(volume, SIGMA, axes=ZYX), lambda: _scipy(volume)),
        "`gaussian_derivative`": (
            lambda: cl.gaussian_derivative(volume, SIGMA, dz=1, axes=ZYX),
            lambda: _scipy(volume, 0),
        ),
        "`gradient`": (
            lambda: cl.gradient(volume, SIGMA, axes=ZYX),
            lambda: [_scipy(volume, axis) for axis in (2, 1, 0)],
        ),
    }


def _curvature(volume: np.ndarray) -> dict[str, tuple[Work, Work]]:
    def ridges() -> np.ndarray:
        _, middle, high = _eigenvalues(volume)
        return SIGMA**2 * np.maximum(-middle - abs(high), 0)

    return {
        "`hessian` and its eigenvalues": (
            lambda: cl.hessian(volume, SIGMA, axes=ZYX).eigenvalues,
            lambda: _eigenvalues(volume),
        ),
        "`ridge_strength`": (lambda: cl.ridge_strength(volume, SIGMA, axes=ZYX), ridges),
    }


def volume_filters() -> str:
    """Time each filter at σ = 2, on round sizes and odd ones, in both precisions."""
    rows = []
    groups = [
        (_linear, STACKS, "SciPy", within(2e-3), 9),
        (_curvature, SMALL_STACKS, "SciPy and scikit-image", within(0.02), 3),
    ]
    for races, shapes, peer, agree, rounds in groups:
        for shape, dtype in itertools.product(shapes, ("float32", "float64")):
            # SciPy's second derivatives respond to a constant, so the noise has none.
            for name, (ours, theirs) in races(noise(*shape, dtype=dtype) - 0.5).items():
                ms = race(ours, {peer: (theirs, agree)}, rounds=rounds)
                size, times = "×".join(map(str, shape)), versus(ms["ours"], ms[peer])
                rows.append([name, size, dtype, figure(ms["ours"]), peer, times])
    return table(["Work", "Voxels", "Type", "Ours, ms", "Peer", "Its ms"], sorted(rows))
