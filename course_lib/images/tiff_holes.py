"""The ways in which a GeoTIFF says that it has no data at a pixel."""

from typing import Any

import numpy as np

from ..filtering.arguments import Array
from ..filtering.fill_values import HUGE

_GDAL_NODATA = 42113
_LERC = 34887


def declared_missing(samples: Array, directory: Any, hidden: Array) -> Array:
    """Mark the samples that equal the no-data value, or lie in a pixel that is `hidden`."""
    marked = _is_no_data(samples, directory)
    return np.broadcast_to(marked | hidden, samples.shape) if hidden.any() else marked


def _is_no_data(samples: Array, directory: Any) -> Array:
    if (value := _no_data(directory)) is None:
        return np.zeros((), bool)
    if samples.dtype.kind != "f":
        return samples == value
    largest = float(np.finfo(samples.dtype).max)
    if abs(value) > min(HUGE, 0.99 * largest):  # Such a value is often written with few digits.
        return abs(samples.clip(-largest, largest) / value - 1) < 1e-5
    rounded = np.float32(value) or value  # The samples may once have been float32.
    return (samples == value) | (samples == rounded)


def read_with_holes(directory: Any) -> Array:
    """Decode a directory. Tiles that are left out, and pixels that LERC masks, become no-data."""
    if (value := _no_data(directory)) is not None:
        directory.nodata = value  # tifffile fills absent tiles with it, but takes some tags for 0.
    samples = directory.asarray().reshape(directory.shaped)
    hole = np.nan if samples.dtype.kind == "f" else value
    if directory.compression == _LERC and hole is not None:
        _apply_lerc_masks(samples, directory, hole)
    return samples


def _no_data(directory: Any) -> float | None:
    """Return the value that GDAL stores as text, if the samples can hold it."""
    try:
        value = float(str(directory.tags.valueof(_GDAL_NODATA)).replace(",", "."))
    except ValueError:
        return None
    if directory.dtype.kind == "f":  # Its last digit may be rounded up, past the largest float.
        largest = float(np.finfo(directory.dtype).max)
        return float(np.clip(value, -largest, largest))
    limits = np.iinfo(np.uint8 if directory.dtype.kind == "b" else directory.dtype)
    return int(value) if value.is_integer() and limits.min <= value <= limits.max else None


def _apply_lerc_masks(samples: Array, directory: Any, hole: float) -> None:
    import imagecodecs

    file = directory.parent.filehandle
    for data, index in file.read_segments(directory.dataoffsets, directory.databytecounts):
        values, valid = imagecodecs.lerc_decode(data, masks=True) if data else (None, None)
        if values is None or valid is None:
            continue
        if valid.ndim == 3:  # GDAL puts bands with unequal masks first, whatever the tags say.
            values, valid = np.moveaxis(values, 0, -1), np.moveaxis(valid, 0, -1)
        filled = np.where(np.atleast_3d(valid), np.atleast_3d(values), hole)
        _, (band, depth, top, left, _), (_, rows, cols, _) = directory.decode(None, index)
        part = samples[band, depth, top : top + rows, left : left + cols]
        part[...] = filled[: len(part), : part.shape[1]]
