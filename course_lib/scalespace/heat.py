"""Two exact solutions of ∂f/∂t = ½∇²f on a grid (lesson 13).

The equation damps a wave by exp(-t (1 - cos ω)) along each axis. Cosines are the waves of an image
with reflecting borders, so one DCT serves every scale. Equally, it convolves with exp(-t) In(t).
A `t` here has an entry for each axis, and `steps` are the distances between samples.
"""

import math
from collections.abc import Sequence

import numpy as np
import scipy

from ..filtering.arguments import MAX_SIGMA, Array
from ..filtering.convolution import convolve_axes
from ..filtering.strips import by_rows, on_threads

MARK = 999.0  # No-data marks are at least this large,
WILD = 256.0  # and this many times as large as the data.


class Waves:
    """An image as a sum of waves. With `once`, only one level is wanted, so nothing is copied."""

    def __init__(
        self, image: Array, axes: Sequence[int], steps: Sequence[float], mode: str, once: bool
    ) -> None:
        self.image, self.axes, self.once = image if once else image.copy(), axes, once
        self.periodic = mode == "wrap"
        forward = scipy.fft.rfftn if self.periodic else scipy.fft.dctn
        self.spectrum = on_threads(forward, image, axes=axes)
        self.rates = [self._rate(axis, step) for axis, step in zip(axes, steps, strict=True)]

    def level(self, t: Sequence[float]) -> Array:
        """Return f."""
        return self._invert(self._damped(t)) if any(t) else self.image.copy()

    def change(self, t: Sequence[float]) -> Array:
        """Return ∂f/∂t."""
        spectrum = self._damped(t)
        spectrum *= -sum(self.rates)
        return self._invert(spectrum)

    def _rate(self, axis: int, step: float) -> Array:
        """Return (1 - cos ω) / step², written as 2 sin²(ω/2), which does not cancel at low ω."""
        rate = np.arange(self.spectrum.shape[axis], dtype=np.float64)
        rate *= (1 + self.periodic) * np.pi / self.image.shape[axis] / 2
        np.square(np.sin(rate, out=rate), out=rate)
        rate *= 2 / step**2
        return rate.reshape([-1 if a == axis else 1 for a in range(self.image.ndim)])

    def _damped(self, t: Sequence[float]) -> Array:
        spectrum = self.spectrum if self.once else self.spectrum.copy()
        negligible = np.finfo(self.image.dtype).eps * 1e-3  # Subnormal numbers would be slow.

        def damp(rows: slice) -> None:
            for time, rate in zip(t, self.rates, strict=True):
                gain = np.exp(-np.minimum(time * (rate[rows] if len(rate) > 1 else rate), 100))
                spectrum[rows] *= np.where(gain > negligible, gain, 0).astype(self.image.dtype)

        by_rows(spectrum.shape, damp)
        return spectrum

    def _invert(self, spectrum: Array) -> Array:
        inverse = scipy.fft.irfftn if self.periodic else scipy.fft.idctn
        sizes = [self.image.shape[axis] for axis in self.axes]
        return on_threads(inverse, spectrum, s=sizes, axes=self.axes, overwrite_x=True)


class Kernels:
    """The same levels by convolution, which keeps a huge value's rounding error near it."""

    def __init__(
        self, image: Array, axes: Sequence[int], steps: Sequence[float], mode: str
    ) -> None:
        self.image, self.axes, self.steps, self.mode = image.copy(), axes, steps, mode

    def level(self, t: Sequence[float]) -> Array:
        """Return f."""
        level = self.image
        for axis, step, time in zip(self.axes, self.steps, t, strict=True):
            sigma = math.sqrt(time) / step
            if sigma > min(level.shape[axis] / 8, MAX_SIGMA):  # It reaches the whole line anyway.
                small = level.astype(np.float64) / 2.0**64  # No sum of these overflows.
                whole = Waves(small, [axis], [step], self.mode, once=True).level([time])
                level = (2.0**64 * whole.clip(small.min(), small.max())).astype(level.dtype)
            elif time > 0:
                level = convolve_axes(level, [_kernel(sigma)], [axis], self.mode)
        return level if any(t) else level.copy()

    def change(self, t: Sequence[float]) -> Array:
        """Return ∂f/∂t."""
        level, half = self.level(t), np.array([0.5, -1, 0.5])
        total = np.zeros_like(level)
        for axis, step in zip(self.axes, self.steps, strict=True):
            total += convolve_axes(level, [half / step**2], [axis], self.mode)
        return total


def solver(
    image: Array, axes: Sequence[int], steps: Sequence[float], mode: str, *, once: bool
) -> Waves | Kernels:
    """Choose waves, unless the largest value would drown the typical one in its rounding error."""
    peak = max(-float(image.min()), float(image.max()))
    if peak >= MARK:
        places = np.random.default_rng(0).integers(image.size, size=1024)
        sizes = np.unique(abs(image.flat[places]))  # A mark counts once, however often it occurs.
        sizes = sizes[(sizes > 0) & (sizes < peak)]
        typical = float(sizes[len(sizes) // 4]) if len(sizes) else 1.0
        if peak > min(WILD * typical, float(np.finfo(image.dtype).max) / image.size / 64):
            return Kernels(image, axes, steps, mode)
    return Waves(image, axes, steps, mode, once)


def _kernel(sigma: float) -> Array:
    radius = math.ceil(8 * sigma) + 6  # Beyond it lies less than rounding error.
    return scipy.special.ive(abs(np.arange(-radius, radius + 1)), sigma**2)
