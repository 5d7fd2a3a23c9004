"""What every decoder returns, and the checks it makes before it decodes."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..filtering.arguments import Array

MAX_PIXELS = 250_000_000

Alpha = Literal["straight", "premultiplied"] | None


class Refusal(ValueError):
    """Why a file will not be loaded, worded to follow the file's name."""


@dataclass
class Raster:
    """One page as the file stores it. It is read in strips, so no full-size copy is needed."""

    shape: tuple[int, int]
    columns: Callable[[int, int], Array]  # (start, stop) to (rows, stop - start, channels)
    white: float = 255
    alpha: Alpha = None  # If there is one, it is the last channel.
    orientation: object = 1  # The EXIF tag, which may hold anything.
    pages: int = 1
    notices: tuple[str, ...] = ()
    profile: bytes | None = None  # ICC
    code_points: tuple[int, int] | None = None  # Primaries and transfer, numbered as in H.273.
    binning: int = 1  # The decoder has averaged squares of this side,
    full_shape: tuple[int, int] | None = None  # in a page of this shape.


def from_array(pixels: Array, white: float) -> Raster:
    """Wrap samples; a second or fourth channel is straight alpha."""
    pixels = np.atleast_3d(pixels)
    rows, cols, channels = pixels.shape
    alpha: Alpha = "straight" if channels in (2, 4) else None
    return Raster((rows, cols), lambda start, stop: pixels[:, start:stop], white, alpha)


def check_pixels(rows: int, cols: int) -> None:
    """Refuse the size that a header declares, if it is nothing or too much."""
    if rows < 1 or cols < 1:
        raise Refusal(f"is damaged: it declares {cols} × {rows} pixels")
    if rows * cols > MAX_PIXELS:
        raise Refusal(
            f"has {cols:,} × {rows:,} pixels, over the limit of {MAX_PIXELS:,}; "
            "crop or shrink it in another program first"
        )


def check_page(page: int, pages: int) -> None:
    """Refuse a page that the file does not have."""
    if page >= pages:
        has, remedy = ("1 page", "0") if pages == 1 else (f"{pages} pages", f"0 to {pages - 1}")
        raise Refusal(f"has {has}, but page is {page}; pass {remedy}")
