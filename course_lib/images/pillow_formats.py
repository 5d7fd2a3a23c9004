"""Decoding with Pillow, without reading or changing its global settings.

Its format classes are used directly: `Image.open` applies a global pixel limit that is below a
200-megapixel phone's. Other libraries switch on its padding of truncated files when imported.
"""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import IO, Any

import numpy as np

from ..filtering.arguments import Array
from .exif import orientation
from .raster import Alpha, Raster, check_page, check_pixels, from_array


@cache
def _strict_class(plugin: str) -> Any:
    """Derive a format class that never pads a truncated file, and leaves EXIF unparsed."""
    from PIL import Image

    base: Any = getattr(import_module(f"PIL.{plugin}ImagePlugin"), f"{plugin}ImageFile")

    class Strict(base):
        def getexif(self) -> Any:
            return Image.Exif()

        def load_read(self, size: int) -> bytes:
            data: bytes = super().load_read(size) if plugin == "Png" else self.fp.read(size)
            if not data:
                raise OSError("the pixels stop early")
            return data

    return Strict


def open_header(plugin: str, file: IO[bytes]) -> Any:
    """Read the header alone, with one of Pillow's format classes."""
    file.seek(0)
    image = _strict_class(plugin)(file)
    check_pixels(image.height, image.width)
    return image


def from_pillow(image: Any, page: int, scale: bool) -> Raster:
    """Decode one frame of an opened image."""
    pages = getattr(image, "n_frames", 1)
    check_page(page, pages)
    if pages > 1:
        image.seek(page)
    check_pixels(image.height, image.width)
    image.load()
    raster = _in_strips(image) if scale else from_array(np.asarray(image), 1)
    raster.orientation, raster.pages = orientation(image.info), pages
    raster.profile = image.info.get("icc_profile")
    return raster


def _in_strips(image: Any) -> Raster:
    alpha: Alpha = "straight" if image.has_transparency_data else None
    mode = ("L" if image.mode in ("1", "L", "LA") else "RGB") + ("A" if alpha else "")

    def columns(start: int, stop: int) -> Array:
        strip = image.crop((start, 0, stop, image.height))
        return np.atleast_3d(np.asarray(strip if strip.mode == mode else strip.convert(mode)))

    return Raster((image.height, image.width), columns, 255, alpha)


def pillow_reader(plugin: str) -> Callable[[IO[bytes], int, bool], Raster]:
    """Return the reader of a format that needs nothing but Pillow."""
    return lambda file, page, scale: from_pillow(open_header(plugin, file), page, scale)
