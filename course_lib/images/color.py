"""From colour to grey."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_image

LUMA = (0.2126, 0.7152, 0.0722)


def to_gray(image: ArrayLike) -> Array:
    """Mix red, green and blue with the Rec. 709 weights; alpha is ignored. Lesson 01.

    Parameters
    ----------
    image : array_like
        A colour image. A grey image or a signal is returned as a copy.

    Returns
    -------
    ndarray
        0.2126 R + 0.7152 G + 0.0722 B, in the image's units and without a channel axis.

    Examples
    --------
    >>> to_gray([[[0, 1, 0], [1, 1, 1]]]).round(4)
    array([[0.7152, 1.    ]])
    """
    array, _ = as_image(image)
    if array.ndim < 3:
        return array.copy()
    if array.shape[2] < 3:
        return array[..., 0].copy()
    return array[..., :3] @ np.array(LUMA, array.dtype)
