"""Sliding a kernel over an array: as a banded matrix if it is small, and by FFT if it is large."""

import math
from collections.abc import Callable, Sequence
from functools import cache, lru_cache

import numpy as np
import scipy
from numpy.lib.stride_tricks import sliding_window_view

from .arguments import Array
from .banded import Band
from .borders import window
from .extremes import in_layers, without_overflow
from .strips import STRIP, in_strips

DIRECT_TAPS = 513  # A longer 1-D kernel is cheaper in the frequency domain.
DIRECT_COLUMNS = 9  # The same for the width of a kernel that is not separable.

StripFilter = Callable[[Array], Array]
"""Correlates one padded strip with a kernel, and keeps the outputs that need no border rule."""


def sliding_band(weights: Array, origin: int, n: int, mode: str, stride: int) -> Band:
    """Return the matrix that correlates n samples with 1-D weights."""
    return _cached_band(weights.astype(np.float64).tobytes(), origin, n, mode, stride)


@lru_cache(maxsize=64)
def _cached_band(taps: bytes, origin: int, n: int, mode: str, stride: int) -> Band:
    weights = np.frombuffer(taps)
    shift, span = (0, n - len(weights)) if mode == "valid" else (origin, n - 1)

    def rows(index: Array) -> tuple[Array, Array]:
        return index * stride - shift, np.broadcast_to(weights, (len(index), len(weights)))

    return Band.from_rows(rows, span // stride + 1, n, mode, step=stride)


def correlate_in_strips(
    array: Array,
    weights: Array,
    origins: Sequence[int],
    axes: Sequence[int],
    mode: str,
    stride: int,
) -> Array:
    """Correlate with a kernel of any shape. Each strip is padded and filtered on its own."""
    # Give the kernel all the array's axes, and put first the one along which strips are cut.
    order = [*axes, *(axis for axis in range(array.ndim) if axis not in axes)]
    kernel = weights.reshape(weights.shape + (1,) * (array.ndim - weights.ndim))
    kernel = kernel.transpose(np.argsort(order))
    direct = kernel.size <= min(DIRECT_COLUMNS * len(kernel), DIRECT_TAPS)
    lead = 0 if direct else max(range(array.ndim), key=lambda a: array.shape[a] // kernel.shape[a])
    order = [lead, *(axis for axis in range(array.ndim) if axis != lead)]
    origin = dict(zip(axes, origins, strict=True)) if mode != "valid" else {}
    first, steps = [-origin.get(a, 0) for a in order], [stride if a in axes else 1 for a in order]
    source, kernel = array.transpose(order), kernel.transpose(order)

    size: Array = np.array(kernel.shape)
    spans = (np.array(source.shape) - (size if mode == "valid" else 1)).tolist()
    padded = (size + spans).tolist()
    outputs = [span // step + 1 for span, step in zip(spans, steps, strict=True)]
    result = np.empty([outputs[order.index(axis)] for axis in range(array.ndim)], array.dtype)
    target = result.transpose(order)

    rows = STRIP // math.prod(padded[1:]) // (kernel.size // len(kernel) if direct else 1)
    height = min(outputs[0], max(rows, 16 if direct else 3 * len(kernel), steps[0]) // steps[0])

    def reach(count: int) -> list[int]:
        return [(count - 1) * steps[0] + len(kernel), *padded[1:]]

    keep = _stacked(kernel, steps) if direct else _by_fft(kernel, steps, reach(height), array.dtype)

    def fill(start: int, stop: int) -> None:
        corner = [first[0] + start * steps[0], *first[1:]]
        strip = window(source, corner, reach(stop - start), mode)
        target[start:stop] = without_overflow(keep, strip)

    bulk = math.prod(reach(height)) / (height * math.prod(outputs[1:]) * math.prod(steps))
    in_strips(outputs[0], height, fill, bulk=max(bulk, 1))
    return result


def _stacked(kernel: Array, steps: Sequence[int]) -> StripFilter:
    """Put below each row its copies, shifted once for each further column of the kernel.

    Down that stack, the kernel read row by row is a 1-D kernel with a stride: one banded matrix.
    """
    others, copies = range(1, kernel.ndim), kernel.size // len(kernel)

    def keep(strip: Array) -> Array:
        shifts = sliding_window_view(strip, kernel.shape[1:], axis=tuple(others))
        shifts = shifts[:, *(slice(None, None, step) for step in steps[1:])]
        stack = shifts.transpose(0, *range(kernel.ndim, shifts.ndim), *others)
        stack = np.ascontiguousarray(stack).reshape(-1, *shifts.shape[1 : kernel.ndim])
        band = sliding_band(kernel.ravel(), 0, len(stack), "valid", steps[0] * copies)
        return band.apply(stack, 0)

    return keep


def _by_fft(
    kernel: Array, steps: Sequence[int], shape: Sequence[int], dtype: np.dtype
) -> StripFilter:
    """Multiply spectra and drop the outputs that wrapped around. No strip exceeds `shape`."""
    axes = [axis for axis, k in enumerate(kernel.shape) if k > 1]
    sizes = [scipy.fft.next_fast_len(shape[axis], real=True) for axis in axes]
    counting = np.float32 if kernel.size < 100_000 else np.float64

    @cache
    def gain(support: bool) -> Array:
        if support:  # It counts samples, and float32 can miscount by a half from about 1e6 on.
            return scipy.fft.rfftn(np.flip(kernel != 0).astype(counting), sizes, axes)
        return scipy.fft.rfftn(np.flip(kernel).astype(dtype), sizes, axes)

    def product(strip: Array, support: bool = False) -> Array:
        spectrum = scipy.fft.rfftn(strip, sizes, axes)
        spectrum *= gain(support)
        whole = scipy.fft.irfftn(spectrum, sizes, axes, overwrite_x=True)
        return whole[tuple(map(slice, np.subtract(kernel.shape, 1), strip.shape, steps))]

    def reached(mask: Array) -> Array:
        return product(mask.astype(counting), support=True) > 0.5

    return lambda strip: in_layers(product, reached, strip, kernel.shape)
