"""Missing pixels, filled so that they look like no blob (lesson 14)."""

import itertools
import math

import numpy as np

from ...filtering.arguments import Array
from ...filtering.convolution import convolve_axes

ENOUGH = 0.1  # The share of a window's weight that must be valid for its plane to count.
TRACE = 1e-6  # The same for the widest window, which is the last resort.
HEADROOM = 2.0**64  # Values are held this much smaller, so that no term of a fit overflows.
RADIUS = 3  # Of a window, in σ.


def filled(array: Array, largest: Array, mode: str) -> Array:
    """Give each NaN the value of a plane fitted to the valid pixels around it.

    The fit has the narrowest Gaussian window, of those that double up to about `largest`, that
    holds enough valid pixels. So a ramp goes on through a hole, and noise is averaged the more
    the farther it is carried. NaN stays where the widest window holds next to nothing.
    """
    valid, result = ~np.isnan(array), array.copy()
    values = np.where(valid, array, 0).astype(np.float64) / HEADROOM
    weights, limit = valid.astype(np.float64), float(np.finfo(array.dtype).max) / HEADROOM
    mode, windows = "wrap" if mode == "wrap" else "constant", _windows(largest)
    for number, sigmas in enumerate(windows, 1):
        if not (missing := np.isnan(result)).any():
            break
        share = _moment(weights, sigmas, np.zeros(array.ndim, int), mode)
        chosen = missing & (share > (ENOUGH if number < len(windows) else TRACE))
        if chosen.any():
            heights = _plane(values, weights, sigmas, chosen, mode)
            result[chosen] = HEADROOM * np.clip(heights, -limit, limit)
    return result


def fill_reach(largest: Array) -> Array:
    """Return how far `filled` looks along each axis."""
    return np.ceil(RADIUS * _windows(largest)[-1]).astype(int)


def _windows(largest: Array) -> list[Array]:
    count = max(1, math.ceil(math.log2(largest.max())) + 1)
    return [np.maximum(largest / largest.max() * 2**k, 0.7) for k in range(count + 1)]


def _plane(values: Array, weights: Array, sigmas: Array, chosen: Array, mode: str) -> Array:
    """Solve the normal equations of a + b·x at the chosen pixels, and return a."""
    terms = np.eye(values.ndim + 1, dtype=int)[:, 1:]  # The powers of each coordinate.
    matrix = np.empty((np.count_nonzero(chosen), len(terms), len(terms)))
    for i, j in itertools.combinations_with_replacement(range(len(terms)), 2):
        moment = _moment(weights, sigmas, terms[i] + terms[j], mode)
        matrix[:, i, j] = matrix[:, j, i] = moment[chosen]
    right = np.stack([_moment(values, sigmas, term, mode)[chosen] for term in terms], axis=1)
    # Where the valid pixels lie on a line, the slope across it is unknown, and this makes it 0.
    matrix[:, 1:, 1:] += 1e-9 * matrix[:, :1, :1] * np.eye(values.ndim)
    first = np.linalg.solve(matrix, np.eye(len(terms))[None, :, :1])[..., 0]
    return (first * right).sum(axis=1)


def _moment(array: Array, sigmas: Array, powers: Array, mode: str) -> Array:
    for axis, (sigma, power) in enumerate(zip(sigmas, powers, strict=True)):
        u = np.arange(-math.ceil(RADIUS * sigma), math.ceil(RADIUS * sigma) + 1) / sigma
        bell = np.exp(-(u**2) / 2)
        array = convolve_axes(array, [bell / bell.sum() * u**power], [axis], mode)
    return array
