"""What `np.asarray` would lose of other libraries' objects: masks, and a picture's colours."""

from contextlib import suppress
from typing import Any

import numpy as np

CODED_COLOURS = ("P", "PA", "CMYK", "YCbCr", "HSV", "LAB", "RGBX")  # Modes of Pillow's.


def as_shown(values: Any) -> Any:
    """Return a masked array if any part has a mask, and otherwise something for `np.asarray`.

    A Pillow image that holds indices, ink or another code for colour becomes RGB or RGBA.
    """
    if isinstance(values, list | tuple):
        if set(map(type, values)) <= {bool, int, float}:
            return values
        parts = [as_shown(part) for part in values]
        with suppress(ValueError):  # If they are ragged, `np.asarray` says so.
            return np.ma.stack(parts) if any(map(np.ma.isMaskedArray, parts)) else parts
        return parts
    if hasattr(values, "getbands") and values.mode in CODED_COLOURS:
        return values.convert("RGBA" if values.has_transparency_data else "RGB")
    if hasattr(values, "__dask_graph__") and values.__dask_graph__() is not None:
        values = values.compute()
    return np.asanyarray(values) if hasattr(values, "__array__") else values


def kind_of(values: Any) -> str:
    """Return the `dtype.kind` of the values, without computing a lazy array."""
    if isinstance(values, list | tuple):
        one_of_each = {type(part): part for part in values}.values()
        parts = one_of_each if all(map(np.isscalar, one_of_each)) else values
        return "f" if "f" in map(kind_of, parts) else "i"
    dtype = getattr(values, "dtype", None)
    return (dtype if isinstance(dtype, np.dtype) else np.asarray(values).dtype).kind
