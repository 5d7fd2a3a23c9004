"""Writing image files."""

import errno
import io
import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..files import write_atomically
from ..filtering.arguments import Array, as_number, as_plane
from .levels import ROUNDING
from .sources import as_path

_FORMATS = {".png": "PNG", ".tif": "TIFF", ".tiff": "TIFF", ".jpg": "JPEG", ".jpeg": "JPEG"}
_FORMATS |= {".webp": "WebP", ".bmp": "BMP"}
_OPTIONS: dict[str, dict[str, Any]] = {
    "JPEG": {"quality": 95, "subsampling": 0},
    "WebP": {"lossless": True},
}
_LONGEST_SIDES = {"PNG": 1_000_000, "JPEG": 65_500, "WebP": 16_383}


def save_image(
    path: str | os.PathLike[str],
    image: ArrayLike,
    *,
    bits: int | None = None,
    limits: tuple[float, float] | None = None,
) -> None:
    """Write a grey or colour image. The file is either complete or untouched. Lesson 00.

    Parameters
    ----------
    path
        Its extension chooses the format: PNG, TIFF, WebP and BMP are lossless; JPEG is not.
    image
        Grey or RGB. PNG and TIFF also take a second or fourth channel as alpha, in [0, 1] for
        floats whatever the `limits`.
    bits
        8, or 16 for PNG and TIFF. The default is 16 for a uint16 image and otherwise 8.
    limits
        The values that become black and white: by default (0, 1), or the whole range of a uint8
        or uint16 image. A value outside them is an error, and is never wrapped or clipped.
        For a derivative pass ``(-m, m)``, which makes zero mid-grey.

    Returns
    -------
    None
        The result is the file, which replaces any of that name.

    Examples
    --------
    >>> import tempfile
    >>> from course_lib import load_image
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_image(f"{folder}/slope.png", [[-2, 0, 2]], bits=16, limits=(-2, 2))
    ...     load_image(f"{folder}/slope.png").round(4)
    array([[0. , 0.5, 1. ]])
    """
    target = as_path(path)
    if (kind := _FORMATS.get(target.suffix.lower())) is None:
        raise ValueError(f"path is {str(target)!r}; end it with one of {', '.join(_FORMATS)}")
    values = np.atleast_3d(as_plane(image))
    dtype = np.asarray(image).dtype
    full = np.iinfo(dtype).max if dtype.kind == "u" and dtype.itemsize <= 2 else 1
    bits = (16 if full == 65535 else 8) if bits is None else bits
    _check_format(kind, values.shape, bits)
    levels = np.empty(values.shape, np.uint8 if bits == 8 else np.uint16)
    colours = 1 if values.shape[2] < 3 else 3
    _quantise(values[..., :colours], _as_limits(limits, full), levels[..., :colours], "image")
    if values.shape[2] > colours:
        _quantise(values[..., colours:], (0, full), levels[..., colours:], "alpha")
    if not target.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "Its folder does not exist; create it", str(target))
    write_atomically(target, _encode(levels, kind))


def _check_format(kind: str, shape: tuple[int, ...], bits: object) -> None:
    if not isinstance(bits, int | np.integer) or bits not in (8, 16):
        raise ValueError(f"bits is {bits!r}; pass 8 or 16")
    if bits == 16 and kind not in ("PNG", "TIFF"):
        raise ValueError(f"bits is 16, but {kind} holds 8; save as .png or .tif, or pass bits=8")
    if shape[2] in (2, 4) and kind not in ("PNG", "TIFF"):
        raise ValueError(f"image has shape {shape}, so it has alpha; save it as .png or .tif")
    if max(shape[:2]) > _LONGEST_SIDES.get(kind, np.inf):
        raise ValueError(f"image has shape {shape[:2]}, too long for {kind}; save it as .tif")


def _as_limits(limits: object, full: int) -> tuple[float, float]:
    if limits is None:
        return 0, full
    pair = limits.tolist() if isinstance(limits, np.ndarray) else limits
    if isinstance(pair, tuple | list) and len(pair) == 2:
        black, white = (as_number(value, "limits") for value in pair)
        if 0 < white - black < np.inf:
            return black, white
    raise ValueError(f"limits is {limits!r}; pass (black, white) with black below white")


def _quantise(values: Array, limits: tuple[float, float], out: Array, name: str) -> None:
    """Round to the nearest level of `out`, or refuse values that have none."""
    (black, white), low, high = limits, float(values.min()), float(values.max())
    if max(black - low, high - white) > ROUNDING * (white - black):
        reach = float(f"{max(-low, high) * 1.005:.3g}")  # Rounded up, so that it can be pasted.
        rescale = f"pass limits=({-reach if low < 0 else 0:g}, {reach:g}) to keep every value, or "
        raise ValueError(
            f"{name} runs from {low:.7g} to {high:.7g}, outside [{black:g}, {white:g}]; "
            f"{rescale if name == 'image' else ''}cut it first with np.clip"
        )
    scaled = np.subtract(values, black, dtype=np.float64)
    scaled /= white - black
    scaled *= np.iinfo(out.dtype).max
    out[...] = np.rint(scaled, out=scaled)


def _encode(levels: Array, kind: str) -> bytes:
    import imagecodecs
    import tifffile
    from PIL import Image

    channels, buffer = levels.shape[2], io.BytesIO()
    pixels = levels[..., 0] if channels == 1 else levels
    if kind == "PNG":
        return bytes(imagecodecs.png_encode(pixels))
    if kind == "TIFF":
        tifffile.imwrite(
            buffer,
            pixels,
            photometric="minisblack" if channels < 3 else "rgb",
            planarconfig="contig" if channels > 1 else None,
            extrasamples=["unassalpha"] if channels in (2, 4) else None,
            compression="zlib",
            metadata=None,
        )
    else:
        options = _OPTIONS.get(kind, {})
        Image.fromarray(pixels).save(buffer, kind, **options)
    return buffer.getvalue()
