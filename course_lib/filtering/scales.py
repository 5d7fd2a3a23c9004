"""A scale for each axis, in pixels or in the units of a grid's spacing."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .arguments import MAX_SIGMA, Array, as_number, as_positive

PerAxis = float | Sequence[float] | Array
"""One number for all the filtered axes, or one for each, in the order of `axes`."""

FINEST, COARSEST = 1e-15, 1e15  # The limits of a spacing.


class Scale(NamedTuple):
    """The filtered axes, and for each its σ and its spacing, both in the same units."""

    axes: tuple[int, ...]
    sigmas: tuple[float, ...]
    spacing: tuple[float, ...]

    @property
    def pixels(self) -> tuple[float, ...]:
        """Each σ in samples."""
        return tuple(sigma / step for sigma, step in zip(self.sigmas, self.spacing, strict=True))


def as_scale(
    sigma: PerAxis, spacing: PerAxis | None, axes: Sequence[int], name: str = "sigma"
) -> Scale:
    """Check σ and the spacing for the axes that `as_image` returned. A sequence may hold zeros."""
    steps = as_spacing(spacing, len(axes))
    if _is_sequence(sigma):
        sigmas = [as_number(value, name, 0) for value in per_axis(sigma, name, len(axes))]
    else:
        sigmas = [as_positive(sigma, name)] * len(axes)
    scale = Scale(tuple(axes), tuple(sigmas), steps)
    if max(scale.pixels) > MAX_SIGMA:
        raise ValueError(
            f"{name} is {sigma}; pass a number above 0 and at most {MAX_SIGMA:g}"
            if spacing is None
            else f"{name} is {sigma}, which with spacing={spacing} is {max(scale.pixels):g} "
            f"pixels; pass both in the same units, and at most {MAX_SIGMA:g} pixels"
        )
    return scale


def as_spacing(spacing: PerAxis | None, count: int) -> tuple[float, ...]:
    """Return the distance between neighbouring samples along each of `count` axes."""
    if spacing is None:
        return (1.0,) * count
    steps = per_axis(spacing, "spacing", count)
    return tuple(as_number(step, "spacing", FINEST, COARSEST) for step in steps)


def per_axis(value: Any, name: str, count: int) -> list[Any]:
    """Return `count` unchecked values: those of a sequence, or copies of one number."""
    if not _is_sequence(value):
        return [value] * count
    if len(value) != count:
        raise ValueError(
            f"{name} is {value!r}, but {count} of the image's axes "
            f"{'is' if count == 1 else 'are'} filtered; pass one number, or one for each of them "
            "in the order of axes="
        )
    return list(value)


def _is_sequence(value: object) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Sequence) and not isinstance(value, str | bytes)
