"""Getting two pictures ready to be compared (lesson 18)."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering import smooth
from ..filtering.arguments import Array, as_integer, as_plane
from ..filtering.fill_values import warn_if_spread
from ..pyramids import gaussian_pyramid, pyramid_shapes
from .flow import stays_inside, warp_by_flow

SMALLEST = 8  # A level with a shorter side is nearly all border.
NEIGHBOURHOOD = 2.0  # The σ within which brightness and contrast are evened out.
FAINT = 0.02  # Contrast below this share of the whole picture's is not raised to full strength.
UNSEEN = 0.5  # The mismatch charged for leaving the frame: about half that of a wrong match.


def as_frames(**pictures: ArrayLike) -> tuple[list[Array], np.dtype]:
    """Return `in_grey` of the pictures, for a method in which any pixel can affect all others."""
    arrays = {name: as_plane(picture, name) for name, picture in pictures.items()}
    warn_if_spread(**arrays)
    return in_grey(**arrays)


def in_grey(**pictures: ArrayLike) -> tuple[list[Array], np.dtype]:
    """Return named pictures of one size in grey and float64, and the type for their results."""
    arrays = {name: as_plane(picture, name) for name, picture in pictures.items()}
    (leader, model), *others = arrays.items()
    for name, array in others:
        if array.shape[:2] != model.shape[:2]:
            raise ValueError(
                f"{name} has shape {array.shape}, but {leader} has {model.shape}; "
                "crop or resize them to the same rows and columns"
            )
    return [_grey(array) for array in arrays.values()], np.result_type(*arrays.values())


def _grey(array: Array) -> Array:
    """Average the colours, and leave out alpha."""
    if array.ndim == 2:
        return array.astype(float)
    return array[..., : 3 if array.shape[2] >= 3 else 1].mean(axis=2, dtype=float)


def standardized(image: Array) -> Array:
    """Return the image with mean 0 and standard deviation 1, or zeros if it is flat."""
    if np.ptp(image) == 0:
        return np.zeros_like(image)
    centred = (image - image.mean()) / np.ptp(image)  # So that no unit makes its square overflow.
    return centred / centred.std()


def local_contrast(image: Array) -> Array:
    """Take away the local mean and divide by the local spread, which cancels a change of light."""
    detail = image - smooth(image, NEIGHBOURHOOD)
    return detail / np.sqrt(smooth(detail**2, NEIGHBOURHOOD) + FAINT**2)


def coarse_to_fine(first: Array, second: Array, levels: int | None) -> list[tuple[Array, Array]]:
    """Return pairs of Gaussian pyramid levels as local contrast, from the smallest pair up."""
    count = max(1, sum(min(shape) >= SMALLEST for shape in pyramid_shapes(first.shape)))
    if levels is not None:
        count = min(count, as_integer(levels, "levels", 1))
    a, b = (gaussian_pyramid(standardized(f).astype(np.float32), count) for f in (first, second))
    return [(local_contrast(a[k]), local_contrast(b[k])) for k in reversed(range(count))]


def mismatch(first: Array, second: Array, flow: Array) -> Array:
    """Return how badly a flow explains each pixel of two pictures of local contrast."""
    difference = abs(warp_by_flow(second, flow) - first)
    return np.where(stays_inside(first.shape, flow), difference, UNSEEN)


def better(first: Array, second: Array, carried: Array, fresh: Array) -> Array:
    """Choose between a flow that came down from a coarser level and one that began at rest.

    Stripes that were too fine for that level have misled it. So the fresh flow wins if it fits
    better, provided that it fits at all: where noise rules, either may be ahead by chance.
    """
    old, new = (mismatch(first, second, flow).mean() for flow in (carried, fresh))
    return fresh if new < min(old, UNSEEN) else carried
