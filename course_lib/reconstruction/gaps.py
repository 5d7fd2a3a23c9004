"""Checking only the values that an edit uses, so that the others may be missing."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_image
from ..filtering.fill_values import find_fill_value, warn_of_fill_value
from .regions import set_at, values_at

_REMEDIES = {
    "image": "extend the mask over it, and leave at least one sound pixel outside",
    "target": "fill it first with erase, or extend the mask over it and pass mixed=False",
    "source": "fill it first with erase, or keep the mask more than a pixel away from it",
}


def with_gaps(image: ArrayLike, name: str) -> Array:
    """Return a contiguous image that may hold NaN and infinity, with NaN for masked entries."""
    return np.ascontiguousarray(as_image(image, name, scan=False, nan="omit")[0])


def copy_outside(array: Array, mask: Array | None, name: str) -> Array:
    """Return a copy with zeros under the mask, and refuse gaps in the rest.

    A mask that covers everything hides nothing, since the result then takes the array's mean.
    """
    result = array.copy()
    if mask is not None and not mask.all():
        set_at(result, np.flatnonzero(mask), np.zeros((1, np.atleast_3d(array).shape[2])))
    if not (np.isfinite(result.min()) and np.isfinite(result.max())):
        _refuse(result, name, tuple(int(i) for i in np.argwhere(~np.isfinite(result))[0]))
    return result


def check_in_use(array: Array, pixels: Array, name: str, *, spreads: bool) -> None:
    """Refuse gaps at some flat pixels, and warn of a no-data value if the edit `spreads` them."""
    values = values_at(array, pixels)

    def index(row: int, channel: int) -> tuple[int, ...]:
        flat = pixels[row] * values.shape[1] + channel
        return tuple(int(i) for i in np.unravel_index(flat, array.shape))

    if not np.isfinite(values).all():
        _refuse(array, name, index(*np.argwhere(~np.isfinite(values))[0]))
    if spreads and (found := find_fill_value(values)):
        warn_of_fill_value(name, array, index(*found), f"the edit spreads it, so {_REMEDIES[name]}")


def _refuse(array: Array, name: str, index: tuple[int, ...]) -> None:
    value = "NaN (or a masked entry)" if np.isnan(array[index]) else array[index]
    raise ValueError(f"{name} holds {value} at index {index}, which is used; {_REMEDIES[name]}")
