"""Noticing when a pyramid is so deep that a no-data value spoils much of its collapse."""

import numpy as np

from ..filtering.arguments import Array
from ..filtering.fill_values import (
    LARGE,
    drowning_ratio,
    find_drowning,
    find_fill_value,
    warn_of_fill_value,
)
from .resampling import Shape

SPREAD = 0.15  # Of the good pixels, reached on the way down. The way up reaches as far again.


def warn_if_irreversible(image: Array, residual: Array, axes: Shape) -> None:
    """For an exact pyramid: warn of a value whose rounding error fills much of the residual."""
    if abs(residual).max() < LARGE or (index := find_drowning(image)) is None:
        return
    size = np.abs(image)
    marks = size >= size[index] / 2
    intact = abs(residual) <= drowning_ratio(image) * size.max(where=~marks, initial=0)
    if (intact.mean(axes) < (1 - SPREAD) * (1 - marks.mean(axes))).any():
        advice = "its rounding error spoils much of the collapse, so erase it, or pass fewer levels"
        warn_of_fill_value("image", image, index, advice)


def warn_if_deep(levels: int, axes: Shape, **images: Array) -> None:
    """For bands that do not cancel: warn of any no-data value, if one pixel can reach most."""
    advice = "a deep pyramid spreads it far, so fill it with erase, or pass fewer levels"
    for name, image in images.items():
        if levels > 1 and all(image.shape[axis] / 3 <= 2 ** (levels + 1) for axis in axes):
            warn_of_fill_value(name, image, find_fill_value(image), advice)
