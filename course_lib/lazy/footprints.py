"""How many pixels each filter reads, given the filtered axes and its checked arguments."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..derivatives.finite import OPERATORS
from ..filtering.gaussians import gaussian_kernels
from ..filtering.holes import plane_reach
from ..filtering.scales import Scale, as_scale
from ..scalespace import gabor_kernel

Options = Mapping[str, Any]


class Footprint(NamedTuple):
    """Along one axis: what "valid" drops at either end, and the most that any output looks away."""

    before: int
    after: int
    reach: int

    @classmethod
    def of(cls, taps: int) -> "Footprint":
        return cls(taps // 2, (taps - 1) // 2, taps // 2)

    def then(self, other: "Footprint") -> "Footprint":
        return Footprint(*(a + b for a, b in zip(self, other, strict=True)))


def kernel(axes: Sequence[int], options: Options) -> list[Footprint]:
    shape = np.shape(options["kernel"])
    return [Footprint.of(taps) for taps in (1,) * (len(axes) - len(shape)) + shape]


def unflipped_kernel(axes: Sequence[int], options: Options) -> list[Footprint]:
    return [Footprint(after, before, reach) for before, after, reach in kernel(axes, options)]


def kernels(axes: Sequence[int], options: Options) -> list[Footprint]:
    return [Footprint.of(len(factor)) for factor in options["kernels"]]


def finite(axes: Sequence[int], options: Options) -> list[Footprint]:
    return [Footprint.of(len(OPERATORS[options["operator"]][0]))] * len(axes)


def neighbours(axes: Sequence[int], options: Options) -> list[Footprint]:
    return [Footprint.of(2 * options.get("steps", 1) + 1)] * len(axes)


def sharpening(axes: Sequence[int], options: Options) -> list[Footprint]:
    return [Footprint.of(options["times"] * (options["size"] - 1) + 1)] * len(axes)


def gabor(axes: Sequence[int], options: Options) -> list[Footprint]:
    return [Footprint.of(len(gabor_kernel(options["sigma"], 0)))] * len(axes)


def gaussian(axes: Sequence[int], options: Options) -> list[Footprint]:
    orders = [0] * len(axes) + [options.get(name, 0) for name in ("dz", "dy", "dx")]
    return _gaussian(_scale(axes, options), orders[-len(axes) :], options, any(orders))


def first_order(axes: Sequence[int], options: Options) -> list[Footprint]:
    return _gaussian(_scale(axes, options), [1] * len(axes), options)


def second_order(axes: Sequence[int], options: Options) -> list[Footprint]:
    return _gaussian(_scale(axes, options), [2] * len(axes), options)


def all_orders(axes: Sequence[int], options: Options) -> list[Footprint]:
    return _gaussian(_scale(axes, options), [options["order"]] * len(axes), options)


def wider_gaussian(axes: Sequence[int], options: Options) -> list[Footprint]:
    narrow = _scale(axes, options)
    wide = narrow._replace(sigmas=tuple(options["ratio"] * sigma for sigma in narrow.sigmas))
    return _gaussian(wide, [0] * len(axes), options)


def tensor(axes: Sequence[int], options: Options) -> list[Footprint]:
    means = gaussian(axes, {**options, "sigma": options["rho"]})
    return [slope.then(mean) for slope, mean in zip(first_order(axes, options), means, strict=True)]


def _scale(axes: Sequence[int], options: Options) -> Scale:
    return as_scale(options["sigma"], options.get("spacing"), axes)


def _gaussian(
    scale: Scale, orders: Sequence[int], options: Options, fits_planes: bool = True
) -> list[Footprint]:
    plain = [
        Footprint.of(len(k))
        for k in gaussian_kernels(scale, orders, options.get("method", "exact"))
    ]
    if options["nan"] == "raise" or not fits_planes:
        return plain
    pairs = zip(plain, scale.pixels, strict=True)
    return [part._replace(reach=max(part.reach + 1, plane_reach(sigma))) for part, sigma in pairs]
