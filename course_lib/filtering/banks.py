"""Several separable filters in one sweep, so that they share their passes and their strips."""

from collections.abc import Sequence

import numpy as np

from .arguments import Array, as_choice
from .borders import MODES
from .convolution import check_fit, convolve_axes
from .sliding import DIRECT_TAPS, sliding_band
from .strips import Formula, pointwise
from .sweeps import Bands, sweep

Term = tuple[Array, Sequence[Array], str]
"""An array, a 1-D kernel for each filtered axis, and a border rule."""


def convolve_bank(
    array: Array,
    bank: Sequence[Sequence[Array]],
    axes: Sequence[int],
    mode: str,
    formula: Formula | None = None,
) -> list[Array]:
    """Return `convolve_axes` for each set of kernels in `bank`, or a `formula` of those results.

    With "valid" they keep the same pixels: those that the widest kernels allow.
    """
    if as_choice(mode, "mode", MODES) == "valid":
        widest = _widest(bank)
        bank = [
            [np.pad(k, (taps - len(k)) // 2) for k, taps in zip(kernels, widest, strict=True)]
            for kernels in bank
        ]
    return convolve_terms([(array, kernels, mode) for kernels in bank], axes, formula)


def convolve_terms(
    terms: Sequence[Term], axes: Sequence[int], formula: Formula | None = None
) -> list[Array]:
    """Convolve arrays of one shape, in one sweep if possible, and apply a `formula` to them."""
    widest = _widest([kernels for _, kernels, _ in terms])
    check_fit(widest, [terms[0][0].shape[axis] for axis in axes], terms[0][2])
    if max(widest) > DIRECT_TAPS or any(mode == "renormalize" for *_, mode in terms):
        results = [convolve_axes(array, kernels, axes, mode) for array, kernels, mode in terms]
        return list(pointwise(formula, *results)) if formula else results

    def bands(shape: Sequence[int], kernels: Sequence[Array], mode: str) -> Bands:
        pairs = zip(kernels, axes, strict=True)
        return {a: sliding_band(k[::-1], len(k) // 2, shape[a], mode, 1) for k, a in pairs}

    packed = {id(array): array for array, *_ in terms}
    packed = {key: np.ascontiguousarray(array) for key, array in packed.items()}
    return sweep([(packed[id(a)], bands(a.shape, k, mode)) for a, k, mode in terms], formula)


def valid_part(
    shape: Sequence[int], bank: Sequence[Sequence[Array]], axes: Sequence[int]
) -> tuple[slice, ...]:
    """Return the index of the pixels that "valid" keeps under centred kernels."""
    check_fit(_widest(bank), [shape[axis] for axis in axes], "valid")
    radii = {axis: taps // 2 for axis, taps in zip(axes, _widest(bank), strict=True)}
    return tuple(slice(radii.get(a, 0), n - radii.get(a, 0)) for a, n in enumerate(shape))


def _widest(bank: Sequence[Sequence[Array]]) -> tuple[int, ...]:
    return tuple(max(map(len, kernels)) for kernels in zip(*bank, strict=True))
