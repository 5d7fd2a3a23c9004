"""Reading image files."""

import warnings

import numpy as np

from ..filtering.arguments import Array, as_integer
from ..pyramids.resampling import scaled
from .color import to_gray
from .formats import decode
from .profiles import hdr_notices, in_srgb
from .raster import Raster, Refusal
from .shrinking import shrink
from .sources import Source, open_source

_STRIP_PIXELS = 2**19


def load_image(
    path: Source,
    *,
    gray: bool = False,
    page: int = 0,
    max_side: int | None = None,
    srgb: bool = False,
    scale: bool = True,
) -> Array:
    """Read a photo, scan or micrograph as upright float64 values in [0, 1]. Lesson 00.

    JPEG, PNG, TIFF, HEIC, WebP, AVIF, BMP and GIF are recognised by content, not by extension.
    A grey file gives (rows, cols) and any other (rows, cols, 3), with transparency laid on white.

    Parameters
    ----------
    path
        A path, which may start with ``~`` or be in quotes; a file's bytes; or a binary file
        object, which is read from its start and left open.
    gray
        Mix colour into grey, as `to_gray` does.
    page
        Which page, slice or frame to read, from 0. Reading the first of several gives a warning.
    max_side
        Shrink a larger image until its longer side is this, smoothing first as `resize` does.
        It needs far less memory than loading and then resizing. For a large JPEG the decoder
        does a part of the shrinking, which changes values by under 0.001 on average.
    srgb
        Convert from the file's colour profile, such as a phone's Display P3, to sRGB, which is
        what a figure shows. Colours outside sRGB are clipped.
    scale
        False gives the stored numbers, for measurement: every band including alpha, the indices
        of a palette, and NaN for no-data. It excludes `gray`, `max_side` and `srgb`.

    Returns
    -------
    ndarray
        float64. With ``scale=False`` it has as many channels as the page, and no axis for one.

    Raises
    ------
    OSError
        If the file is missing or may not be read.
    ValueError
        If it is empty, truncated or not an image, or has more than 250 million pixels.

    Notes
    -----
    Colour profiles are applied only with `srgb`. Gamma is never undone, so the values of most
    photos are not proportional to light. CMYK becomes RGB by ``(1 - ink) * (1 - black)``.

    Unsigned integers of up to 16 bits are divided by the largest value of their declared depth.
    Float, signed and 32-bit data is kept if it lies in [0, 1]; otherwise its least value becomes 0
    and its greatest 1, with a warning that gives both. NaN and no-data become 0, with a warning.

    Examples
    --------
    >>> from course_lib.bundled import DATA
    >>> load_image(DATA / "coffee.png").shape
    (400, 600, 3)
    >>> load_image(DATA / "coffee.png", gray=True, max_side=150).shape
    (100, 150)
    """
    image, notices = read_image(
        path, gray=gray, page=page, max_side=max_side, srgb=srgb, scale=scale
    )
    for notice in notices:
        warnings.warn(notice, stacklevel=2)
    return image


def read_image(
    path: Source,
    *,
    gray: bool = False,
    page: int = 0,
    max_side: int | None = None,
    srgb: bool = False,
    scale: bool = True,
) -> tuple[Array, list[str]]:
    """Do as `load_image`, but return the warnings: catching them would affect every thread."""
    if not scale and (gray or srgb or max_side is not None):
        raise ValueError(
            "scale is False, which keeps the stored numbers, but gray, max_side and srgb change "
            "them; leave those out, and call to_gray or resize on the result"
        )
    page = as_integer(page, "page")
    max_side = None if max_side is None else as_integer(max_side, "max_side", 1)
    with open_source(path) as (file, name):
        try:
            raster = decode(file, page, scale, max_side)
        except Refusal as refusal:
            raise ValueError(f"{name} {refusal}") from refusal.__cause__
    raster = in_srgb(raster) if srgb else raster
    notices = [*raster.notices, *(hdr_notices(raster) if scale else ())]
    if raster.pages > 1 and page == 0:
        notices.append(f"has {raster.pages} pages and this is the first; choose another with page=")
    orientation = raster.orientation
    image = _assemble(raster, gray, max_side) if scale else _unscaled(raster)
    del raster  # Free the decoder's pixels before the last copy is made.
    image = np.ascontiguousarray(_upright(image, orientation), dtype=np.float64)
    return image, [f"{name} {notice}" for notice in notices]


def _unscaled(raster: Raster) -> Array:
    samples = raster.columns(0, raster.shape[1])
    return np.array(samples[..., 0] if samples.shape[2] == 1 else samples, np.float64)


def _assemble(raster: Raster, gray: bool, max_side: int | None) -> Array:
    """Convert strip by strip, shrinking each at once, so the full image is never held as floats."""
    (rows, cols), full = raster.shape, raster.full_shape or raster.shape
    factor = (max_side or np.inf) / max(full)
    dtype = np.float32 if factor < 1 else np.float64
    width, image = max(1, _STRIP_PIXELS // rows), np.empty(0)
    for start in range(0, cols, width):
        strip = _on_white(raster.columns(start, min(start + width, cols)), raster, dtype)
        strip = to_gray(strip) if gray or strip.shape[2] == 1 else strip
        if factor < 1:
            strip = shrink(strip, 0, full[0], scaled(full[0], factor), raster.binning)
        if start == 0:
            image = np.empty((len(strip), cols, *strip.shape[2:]), dtype)
        image[:, start : start + width] = strip
    if factor < 1:
        image = shrink(image, 1, full[1], scaled(full[1], factor), raster.binning)
    return image.clip(0, 1, out=image)


def _on_white(samples: Array, raster: Raster, dtype: type) -> Array:
    values = np.divide(samples, raster.white, dtype=dtype)
    if raster.alpha is None:
        return values
    colour, alpha = values[..., :-1], values[..., -1:]
    return (colour if raster.alpha == "premultiplied" else colour * alpha) + (1 - alpha)


def _upright(image: Array, orientation: object) -> Array:
    """Undo one of the eight EXIF orientations; any other value means upright."""
    if orientation in (5, 6, 7, 8):
        image = image.swapaxes(0, 1)
    if orientation in (2, 3, 6, 7):
        image = image[:, ::-1]
    if orientation in (3, 4, 7, 8):
        image = image[::-1]
    return image
