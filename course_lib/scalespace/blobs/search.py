"""What a search for blobs looks for, checked, and how far it looks (lesson 14)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...filtering.arguments import MAX_SIGMA, Array, as_choice, as_number
from ...filtering.borders import EXTENSIONS
from ...filtering.scales import as_spacing, per_axis
from .holes import fill_reach
from .levels import level_reach
from .peaks import NODES, node_spacing

RATIO = 2 ** (1 / 3)  # From one rung's σ to the next.


@dataclass(frozen=True)
class Search:
    """The options of `detect_blobs`, for an image of one shape.

    `low`, `high`, `spacing` and `border` have an entry for each of `axes`, and σ is in pixels.
    """

    shape: tuple[int, ...]
    listed: tuple[int, ...]  # The axes as the caller gave them, with any whose σ is 0.
    axes: tuple[int, ...]  # Those that are searched, in increasing order.
    low: Array
    high: Array
    spacing: Array
    border: Array
    one_sigma: bool
    clip: bool
    sign: int
    threshold: float
    threshold_rel: float
    overlap: float | None
    mode: str
    omit: bool

    @classmethod
    def of(cls, shape: tuple[int, ...], axes: tuple[int, ...], **options: Any) -> "Search":
        """Check all the options of `detect_blobs`. `axes` are as `as_image` returns them."""
        spacing = np.array(as_spacing(options["spacing"], len(axes)))
        low, high = _sizes(options["min_sigma"], options["max_sigma"], spacing)
        border = _numbers(options["exclude_border"], "exclude_border", len(axes))
        used = [i for i in np.argsort(axes) if high[i] > 0]
        bright = as_choice(options["polarity"], "polarity", ("bright", "dark")) == "bright"
        overlap = options["overlap"]
        return cls(
            shape,
            axes,
            tuple(axes[i] for i in used),
            low[used],
            high[used],
            spacing[used],
            border[used],
            one_sigma=np.ndim(options["min_sigma"]) == np.ndim(options["max_sigma"]) == 0,
            clip=as_choice(options["beyond"], "beyond", ("drop", "clip")) == "clip",
            sign=1 if bright else -1,
            threshold=as_number(options["threshold"], "threshold", 0),
            threshold_rel=as_number(options["threshold_rel"], "threshold_rel", 0, 1),
            overlap=None if overlap is None else as_number(overlap, "overlap", 0, 1),
            mode=as_choice(options["mode"], "mode", EXTENSIONS),
            omit=as_choice(options["nan"], "nan", ("raise", "omit")) == "omit",
        )

    @property
    def top(self) -> float:
        """The rung, not a whole number, at which σ is `high`. At rung 0 it is `low`."""
        return round(math.log((self.high / self.low).max(), RATIO), 9)

    @property
    def rungs(self) -> range:
        """The levels to compute. A maximum needs one on either side."""
        return range(-1, math.ceil(self.top) + 2)

    def sigmas(self, rung: float | Array) -> Array:
        """Return σ along each axis. The axis with the widest range grows by RATIO a rung."""
        growth = (self.high / self.low) ** (1 / self.top) if self.top > 1e-6 else RATIO
        return self.low * growth ** np.asarray(rung)[..., None]

    def level_reach(self, rung: int) -> Array:
        """Return how far, along each of `axes`, the peaks of one level look."""
        nodes = NODES[-1] * node_spacing(self.sigmas(rung))
        blurs = [[level_reach(sigma) for sigma in self.sigmas(rung + k)] for k in (-1, 0, 1)]
        return np.max(blurs, axis=0) + nodes

    @property
    def reach(self) -> tuple[int, ...]:
        """For every axis of the image, the overlap that a chunk needs for `candidates`."""
        # A peak lies up to one node from its pixel, and a chunk answers for a little more than
        # its own pixels.
        far = np.max([self.level_reach(rung) for rung in self.rungs[1:-1]], axis=0)
        far += node_spacing(self.sigmas(self.rungs[-1])) + 2
        if self.omit:
            far += fill_reach(self.high)
        return tuple(
            int(far[self.axes.index(a)]) if a in self.axes else 0 for a in range(len(self.shape))
        )


def _numbers(value: Any, name: str, count: int) -> Array:
    return np.array([as_number(entry, name, 0) for entry in per_axis(value, name, count)])


def _sizes(min_sigma: Any, max_sigma: Any, spacing: Array) -> tuple[Array, Array]:
    """Return the least and the greatest σ along each axis, in pixels."""
    with np.errstate(over="ignore"):
        low = _numbers(min_sigma, "min_sigma", len(spacing)) / spacing
        high = _numbers(max_sigma, "max_sigma", len(spacing)) / spacing
    units = "" if (spacing == 1).all() else f", at spacing={tuple(spacing.tolist())}"
    for name, given, pixels in ("min_sigma", min_sigma, low), ("max_sigma", max_sigma, high):
        if not 0.5 <= pixels.max() <= MAX_SIGMA:
            raise ValueError(
                f"{name} is {given}{units}; pass a size from 0.5 to {MAX_SIGMA:g} pixels"
            )
    if (high < low).any():
        raise ValueError(f"max_sigma is {max_sigma}; pass at least min_sigma, which is {min_sigma}")
    if ((low < 1e-3) & (high > 0)).any():
        raise ValueError(
            f"min_sigma is {min_sigma}{units}, which is next to nothing along one axis; pass more, "
            "or 0 for both min_sigma and max_sigma there, to search each slice by itself"
        )
    return low, high
