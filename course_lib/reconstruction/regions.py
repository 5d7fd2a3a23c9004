"""A mask as regions that can be solved one by one, each with the rim of pixels around it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_array

SMALL = 1500  # Pieces of up to this many pixels are quickest to solve all together.


@dataclass(frozen=True)
class Region:
    """Masked pixels and their unmasked neighbours, as sorted flat indices into an image."""

    shape: tuple[int, int]
    inside: Array
    rim: Array
    connected: bool  # Whether it is one large piece, and not a collection of small ones.


def as_mask(mask: ArrayLike, shape: tuple[int, ...]) -> Array:
    """Return booleans, one for each pixel of an image of this shape."""
    if type(mask) is np.ndarray and mask.dtype == bool:
        chosen = mask
    else:
        values = as_array(mask, "mask")
        chosen = values != 0
        marks = values[chosen]
        if not ((marks == 1).all() or (marks == 255).all()):
            raise ValueError(
                f"mask holds values from {values.min():g} to {values.max():g} that are not just "
                "0 and 1, or 0 and 255; pass booleans, for example mask > 0.5"
            )
    if chosen.shape != shape[:2]:
        raise ValueError(
            f"mask has shape {chosen.shape}, but the image has shape {shape}; "
            f"pass a mask of shape {shape[:2]}"
        )
    return chosen


def regions(mask: Array) -> Iterator[Region]:
    """Yield each large connected piece of a mask, and then the small ones together.

    No equation joins two pieces. Solving them apart keeps the rounding errors of one, which
    follow the size of its values, out of the others.
    """
    mask = np.atleast_2d(mask)
    shape, unmasked = (len(mask), mask.shape[1]), ~mask.ravel()
    for inside, connected in _pieces(mask):
        rim = [beside[unmasked[beside]] for beside in neighbours(inside, shape)]
        yield Region(shape, inside, np.unique(np.concatenate(rim)), connected)


def neighbours(pixels: Array, shape: tuple[int, int]) -> Iterator[Array]:
    """Yield the flat pixels' neighbours on each side. At the border, a pixel is its own."""
    rows, cols = shape
    x = pixels - pixels // cols * cols  # Quicker than %.
    yield pixels - (x > 0)
    yield pixels + (x < cols - 1)
    yield pixels - cols * (pixels >= cols)
    yield pixels + cols * (pixels < (rows - 1) * cols)


def values_at(array: Array, pixels: Array) -> Array:
    """Return a row of channels for each flat pixel of a contiguous signal or image, in float64."""
    return _listed(array).take(pixels, axis=0).astype(np.float64, copy=False)


def set_at(array: Array, pixels: Array, values: Array) -> None:
    """Write what `values_at` reads."""
    for channel, column in zip(_listed(array).T, values.T, strict=True):
        channel[pixels] = column


def _listed(array: Array) -> Array:
    return array.reshape(-1, array.shape[2] if array.ndim == 3 else 1)


def _pieces(mask: Array) -> Iterator[tuple[Array, bool]]:
    pixels = np.flatnonzero(mask)
    if len(pixels) > SMALL:
        rows, cols = (np.flatnonzero(mask.any(axis)) for axis in (1, 0))
        box = mask[rows[0] : rows[-1] + 1, cols[0] : cols[-1] + 1]
        labels = scipy.ndimage.label(box)[0][box]
        sizes = np.bincount(labels)
        ordered, ends = pixels[labels.argsort(kind="stable")], sizes.cumsum()
        for label in np.flatnonzero(sizes > SMALL):
            yield ordered[ends[label - 1] : ends[label]], True
        pixels = pixels[sizes[labels] <= SMALL]
    if len(pixels):
        yield pixels, False
