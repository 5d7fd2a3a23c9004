"""The filters that `detect_blobs` runs: a Laplacian, and blurs of it (lesson 14).

They follow the continuous transfer functions, which have no bias at small σ, but every kernel is
finite, so that a pixel acts only on its surroundings. σ is in pixels, one for each axis.
"""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache

import numpy as np
from numpy.typing import DTypeLike

from ...filtering.arguments import Array
from ...filtering.banded import Band
from ...filtering.borders import window
from ...filtering.convolution import convolve_axes
from ...filtering.sweeps import apply_bands

TAIL = 5.5  # A Gaussian is cut off at this many σ, where it is down to 3e-7.
FITTED = 8  # The radius of a kernel that is fitted to a transfer function.
NARROW = 1.45  # Below this σ, the samples of a Gaussian alias.
SHRINK = 2.0**-8  # The Laplacian is kept this much smaller, so that no finite image overflows.


def weighted_laplacian(
    array: Array, weights: Sequence[float], mode: str, dtype: DTypeLike
) -> Array:
    """Return -SHRINK · Σ wᵢ ∂ᵢ²f.

    Differences come first, in the array's own type, so that a constant gives exactly 0 however
    large it is. One that touches a NaN counts as 0.
    """
    padded = window(array, [-1] * array.ndim, np.add(array.shape, 2).tolist(), mode) * SHRINK
    total = np.zeros(array.shape, dtype)
    for axis, weight in enumerate(weights):
        lines = padded[tuple(slice(None) if a == axis else slice(1, -1) for a in range(array.ndim))]
        second = np.diff(lines, 2, axis).astype(dtype, copy=False)
        second[np.isnan(second)] = 0
        total -= convolve_axes(second, [weight * _sharpener()], [axis], mode)
    return total


class Blurs:
    """Gaussian blurs of one array, at a cost that does not grow with σ.

    A wide blur is made in two parts whose variances add: one onto a coarse grid, which serves a
    whole octave, and one from there back to the pixels. `corner` is the array's place in a larger
    image, whose first pixel lies on every grid.
    """

    def __init__(self, array: Array, mode: str, corner: Sequence[int]) -> None:
        self.array, self.mode, self.corner = array, mode, corner
        self.coarse, self.strides = array, [1] * array.ndim

    def at(self, sigmas: Sequence[float]) -> Array:
        """Return the blur by `sigmas`, at every pixel."""
        strides = [_stride(sigma) for sigma in sigmas]
        grids = [
            (n, s, -c % s) for n, s, c in zip(self.array.shape, strides, self.corner, strict=True)
        ]
        if strides != self.strides:
            down = {a: _down(*grid, self.mode) for a, grid in enumerate(grids) if strides[a] > 1}
            self.coarse = apply_bands(self.array, down) if down else self.array
            self.strides = strides
        up = {a: _up(*grid, self.mode, float(sigmas[a])) for a, grid in enumerate(grids)}
        return apply_bands(self.coarse, up)


def level_reach(sigma: float) -> int:
    """Return how far from a pixel the blur by `sigma` of `weighted_laplacian` looks."""
    stride = _stride(sigma)
    if stride == 1:
        return FITTED + 1 + len(_gaussian(sigma)) // 2
    first = math.sqrt(2) * stride
    return FITTED + 1 + math.ceil(TAIL * (first + math.sqrt(sigma**2 - first**2)))


def _stride(sigma: float) -> int:
    """Return the power of two from σ/4 to σ/2. With both parts above √2 of it, little aliases."""
    return 2 ** max(0, math.floor(math.log2(sigma / 2) + 1e-9))


MARGIN = math.ceil(TAIL * math.sqrt(4**2 - 2)) + 1  # Coarse samples beyond each end.


@lru_cache(maxsize=64)
def _down(n: int, stride: int, phase: int, mode: str) -> Band:
    """Blur by √2 strides, at the pixels ``phase + stride * (j - MARGIN)``."""
    kernel = _gaussian(math.sqrt(2) * stride)

    def rows(index: Array) -> tuple[Array, Array]:
        first = phase + stride * (index - MARGIN) - len(kernel) // 2
        return first, np.tile(kernel, (len(index), 1))

    return Band.from_rows(rows, n // stride + 2 * MARGIN + 1, n, mode, step=stride)


@lru_cache(maxsize=256)
def _up(n: int, stride: int, phase: int, mode: str, sigma: float) -> Band:
    """Do the rest of the blur, from the grid of `_down` to the pixels."""
    if stride == 1:
        kernel = _gaussian(sigma)
        return Band.from_rows(
            lambda i: (i - len(kernel) // 2, np.tile(kernel, (len(i), 1))), n, n, mode, step=1
        )
    rest = math.sqrt((sigma / stride) ** 2 - 2)
    taps = np.arange(math.ceil(2 * TAIL * rest))

    def rows(index: Array) -> tuple[Array, Array]:
        centre = (index - phase) / stride + MARGIN
        first = np.ceil(centre - TAIL * rest).astype(int)
        return first, _bell((first[:, None] + taps - centre[:, None]) / rest)

    inputs = n // stride + 2 * MARGIN + 1
    return Band.from_rows(rows, n, inputs, "nearest", step=Fraction(1, stride))


def _bell(u: Array) -> Array:
    """Return Gaussian weights that add up to 1 and reach 0 without a jump at TAIL."""
    weights = np.maximum(np.exp(-(u**2) / 2) - math.exp(-(TAIL**2) / 2), 0)
    return weights / weights.sum(axis=-1, keepdims=True)


@lru_cache(maxsize=64)
def _gaussian(sigma: float) -> Array:
    if sigma < NARROW:
        return _fit(lambda omega: np.exp(-((sigma * omega) ** 2) / 2))
    radius = math.floor(TAIL * sigma)
    return _bell(np.arange(-radius, radius + 1) / sigma)


@lru_cache(maxsize=1)
def _sharpener() -> Array:
    """Return the kernel that turns the second difference into the second derivative."""
    return _fit(lambda omega: (omega / (2 * np.sin(omega / 2))) ** 2)


def _fit(transfer: Callable[[Array], Array]) -> Array:
    """Fit an even kernel of sum 1 to a transfer function, at low ω above all."""
    omega = (np.arange(200) + 0.5) * np.pi / 200
    weight = np.exp(-0.7 * omega**2)
    waves = 2 * np.cos(np.outer(omega, np.arange(1, FITTED + 1))) - 2
    half = np.linalg.lstsq(weight[:, None] * waves, weight * (transfer(omega) - 1))[0]
    return np.concatenate([half[::-1], [1 - 2 * half.sum()], half])
