"""What the samples of a TIFF page mean: colour models, alpha and further bands."""

from typing import Any

import numpy as np

from ..filtering.arguments import Array
from .levels import UNSCALED, dimness, to_unit_range
from .raster import Alpha, Raster, from_array
from .tiff_holes import declared_missing

COLOURS = {"MINISWHITE": 1, "MINISBLACK": 1, "PALETTE": 1, "RGB": 3, "YCBCR": 3, "SEPARATED": 4}
_ALPHAS: dict[int, Alpha] = {1: "premultiplied", 2: "straight"}
_JPEG_COMPRESSIONS = (6, 7, 33007, 34892)


def model_of(directory: Any) -> str:
    """Name the colour model."""
    if 262 not in directory.tags:  # Some instruments leave it out, and never mean white-is-zero.
        return "RGB" if directory.samplesperpixel in (3, 4) else "MINISBLACK"
    return str(getattr(directory.photometric, "name", directory.photometric))


def alpha_of(directory: Any) -> Alpha:
    """Say what kind of alpha follows the colours, if any."""
    return _ALPHAS.get(directory.extrasamples[0]) if directory.extrasamples else None


def is_a_band(opacity: Array, directory: Any) -> bool:
    """Tell a measurement from true alpha, which is opaque on some of what it does not hide."""
    opaque = np.count_nonzero(opacity == _opaque(directory))
    return bool(opaque < max(1, 0.01 * np.count_nonzero(opacity)))


def may_be_four_planes(directory: Any) -> bool:
    """Whether it is marked as `tifffile.imwrite` marks four grey planes by default: as RGBA."""
    planar = directory.planarconfig == 2 and directory.samplesperpixel == 4
    rgba = model_of(directory) == "RGB" and alpha_of(directory) == "straight"
    return bool(directory.parent.is_shaped and planar and rgba)


def as_stored(samples: Array, directory: Any, hidden: Array) -> Raster:
    """Keep every band and value, but for NaN in place of no-data and `hidden` pixels."""
    missing = declared_missing(samples, directory, hidden)
    return from_array(np.where(missing, np.nan, samples) if missing.any() else samples, 1)


def interpret(samples: Array, directory: Any, hidden: Array) -> Raster:
    """Turn stored samples into grey or RGB, with alpha if there is one."""
    model, alpha = model_of(directory), alpha_of(directory)
    count = min(COLOURS[model], samples.shape[2])
    notices = _band_notices(samples.shape[2], count + bool(alpha))
    if alpha == "premultiplied" and model in ("MINISWHITE", "SEPARATED"):
        alpha = None  # Premultiplied ink is already on white.
    colour, opacity = samples[..., :count], samples[..., count : count + bool(alpha)]
    fading = _fading(opacity, directory)
    notices += fading if alpha == "straight" else ()
    white, opaque = _white(directory), _opaque(directory)
    missing = declared_missing(colour, directory, hidden)
    direct = model in ("MINISBLACK", "RGB")
    measured = samples.dtype.kind in "if" or white > 65535
    if measured:
        (colour, about_range), white = to_unit_range(colour, missing), 1
        notices += about_range
    elif direct and not fading:
        notices += dimness(colour[~missing] if missing.any() else colour, white)
    if missing.any():
        notices += (
            f"marks {missing.sum():,} values as no-data, and they "
            f"{'became 0' if measured else 'were scaled like the rest'}, which makes false edges "
            "around them; pass scale=False to get them as NaN",
        )

    def columns(start: int, stop: int) -> Array:
        if direct and not measured:
            return samples[:, start:stop, : count + opacity.shape[2]]
        strip = _to_grey_or_rgb(colour[:, start:stop], white, model, directory)
        return np.dstack([strip, np.nan_to_num(opacity[:, start:stop] / opaque).clip(0, 1)])

    columns(0, 1)  # Meet a faulty palette here, where it is reported as damage.
    shape, alpha = (len(samples), samples.shape[1]), alpha if opacity.size else None
    return Raster(shape, columns, white if direct else 1, alpha, notices=notices)


def _white(directory: Any) -> float:
    if np.ndim(directory.bitspersample):  # Channels of unequal depth arrive scaled to their type.
        return float(np.iinfo(directory.dtype).max)
    return float(2.0**directory.bitspersample - 1)


def _opaque(directory: Any) -> float:
    dtype = directory.dtype
    return 1 if dtype.kind in "bf" else min(_white(directory), np.iinfo(dtype).max)


def _band_notices(bands: int, used: int) -> tuple[str, ...]:
    if bands <= used:
        return ()
    return (f"has {bands} bands and only the first {used} were used; {UNSCALED}",)


def _fading(opacity: Array, directory: Any) -> tuple[str, ...]:
    """Notice transparency that may be a measurement."""
    if opacity.size and is_a_band(opacity, directory):
        doubt = "it is hardly anywhere opaque"
    elif may_be_four_planes(directory) and (opacity != _opaque(directory)).any():
        doubt = "tifffile marks four grey planes in the same way"
    else:
        return ()
    return (
        f"marks band {COLOURS[model_of(directory)] + 1} as transparency, though {doubt}, so "
        f"the image fades to white; if that band is a measurement, {UNSCALED}",
    )


def _to_grey_or_rgb(samples: Array, white: float, model: str, directory: Any) -> Array:
    if model == "PALETTE":
        table = directory.colormap.T
        table = table / (255 if table.max() < 256 else 65535)  # Some writers store 8 bits.
        table = table[:, :1] if (table == table[:, :1]).all() else table
        return table.take(samples[..., 0], axis=0, mode="clip")
    values = samples / white
    if model == "MINISWHITE":
        return 1 - values
    if model == "SEPARATED":
        return (1 - values[..., :3]) * (1 - values[..., 3:].sum(axis=-1, keepdims=True))
    if model == "YCBCR" and values.shape[2] == 3:
        if directory.compression in _JPEG_COMPRESSIONS and directory.planarconfig == 1:
            return values  # The JPEG decoder has converted them.
        centred = values - np.array([0, 1, 1]) * (white + 1) / (2 * white)
        return centred @ np.array([[1, 1, 1], [0, -0.344136, 1.772], [1.402, -0.714136, 0]])
    return values
