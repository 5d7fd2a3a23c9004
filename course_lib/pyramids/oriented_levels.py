"""The argument checks that Haar's pyramid and the steerable pyramid share (lesson 16)."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..filtering.arguments import as_integer
from .levels import pyramid_shapes


def level_shapes(shape: tuple[int, ...], levels: int | None) -> list[tuple[int, ...]]:
    """Return the (rows, cols) of each level, which are those of the Gaussian pyramid."""
    shapes = pyramid_shapes(shape[:2])
    if levels is None:
        return shapes
    try:
        return shapes[: as_integer(levels, "levels", 1, len(shapes))]
    except ValueError as error:
        raise ValueError(f"{error} (where this image is down to one pixel), or None") from None


def as_parts(pyramid: Iterable[Any], maker: str, least: int) -> list[Any]:
    """Return the entries of a pyramid that the function `maker` built."""
    if isinstance(pyramid, np.ndarray | str | bytes) or not np.iterable(pyramid):
        raise ValueError(f"pyramid is one {type(pyramid).__name__}; pass the list from {maker}")
    if len(parts := list(pyramid)) < least:
        raise ValueError(f"pyramid has length {len(parts)}; pass the whole list from {maker}")
    return parts
