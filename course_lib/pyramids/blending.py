"""Joining two images without a seam (lesson 11)."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, Axes, as_array, as_image
from ..filtering.fill_values import add_to
from .bandpass import collapse
from .lowpass import reductions
from .no_data import warn_if_deep
from .steps import step_up


def pyramid_blend(
    first: ArrayLike,
    second: ArrayLike,
    mask: ArrayLike,
    levels: int | None = None,
    *,
    axes: Axes = None,
) -> Array:
    """Blend two images band by band, each over a distance that suits its scale. Lesson 11.

    This is Burt and Adelson's multi-band blending: the Gaussian pyramid of the mask weighs the
    Laplacian pyramids of the images. The result can overshoot their range a little; it is not
    clipped.

    Parameters
    ----------
    first, second : array_like
        Signals or images of one shape.
    mask : array_like
        1 or True where `first` shows, 0 where `second` does, or a weight in between. A grey mask
        serves all channels.
    levels : int, optional
        1 is a plain cut, and each further level doubles the width of the join. The default goes
        down to one pixel, which evens out brightness over the whole image.
    axes : int or sequence of int, optional
        The axes to blend along; required for volumes.

    Returns
    -------
    ndarray
        The blend. A pixel reaches less than ``2 ** (levels + 1)`` pixels in each direction. If
        that covers most of the image, as it does by default, a no-data value gives a warning.

    See Also
    --------
    clone : Changes the masked side alone.

    References
    ----------
    Burt and Adelson, *A Multiresolution Spline with Application to Image Mosaics* (1983).

    Examples
    --------
    >>> pyramid_blend([8] * 7, [0] * 7, [1, 1, 1, 0, 0, 0, 0], 2).round(1)
    array([7.4, 6.8, 5.2, 3. , 1.1, 0.2, 0.1])
    """
    one, along = as_image(first, "first", axes=axes)
    other = as_array(second, "second")
    if other.shape != one.shape:
        raise ValueError(
            f"second has shape {other.shape}, but first has {one.shape}; "
            "give them one size and the same channels, for example with resize(..., shape=)"
        )
    # The pyramid is linear, so m * L1 + (1 - m) * L2 is L2 + m * (L1 - L2), with one pyramid.
    difference = one - other
    weights = _as_weights(mask, one.shape, along).astype(difference.dtype, copy=False)
    bands = reductions(difference, along, levels)
    warn_if_deep(len(bands), along, first=one, second=other)
    for level, coarse in pairwise(bands):  # The Laplacian pyramid, in place.
        level -= step_up(coarse, level.shape, along)
    for band, weight in zip(bands, reductions(weights, along, levels), strict=True):
        band *= weight
    blend = collapse(bands, axes=along)
    add_to(blend, other)
    return blend


def _as_weights(mask: ArrayLike, shape: tuple[int, ...], axes: tuple[int, ...]) -> Array:
    weights, spatial = as_array(mask, "mask"), tuple(shape[axis] for axis in sorted(axes))
    if weights.shape not in (shape, spatial):
        raise ValueError(f"mask has shape {weights.shape}; pass one of shape {spatial}")
    if weights.min() < -1e-5 or weights.max() > 1 + 1e-5:  # A smoothed mask has rounding errors.
        raise ValueError(
            f"mask runs from {weights.min():g} to {weights.max():g}; pass booleans or weights "
            "from 0 to 1, for example mask / 255"
        )
    if weights.shape == shape:
        return weights
    return np.expand_dims(weights, tuple(axis for axis in range(len(shape)) if axis not in axes))
