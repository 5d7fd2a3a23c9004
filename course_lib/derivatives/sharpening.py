"""Sharpening by adding back what a blur removes (lesson 06)."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering import binomial_kernel, box_kernel, convolve
from ..filtering.arguments import Array, as_choice, as_image, as_integer, as_number

MAX_TIMES = 16  # With the largest amount, the gain is then 21**16, which float32 still holds.


def sharpening_kernel(blur: str = "binomial", *, size: int = 3, amount: float = 1.0) -> Array:
    """Return δ + amount · (δ - blur), which is 2δ - blur by default and sums to 1. Lesson 06.

    Parameters
    ----------
    blur : {"binomial", "box"}
        The shape of the blur.
    size : int
        The side of the kernel: odd, from 3 to 255.
    amount : float
        From 0, which changes nothing, to 10.

    Returns
    -------
    ndarray
        A square of side `size`.

    Examples
    --------
    >>> sharpening_kernel("box") * 9
    array([[-1., -1., -1.],
           [-1., 17., -1.],
           [-1., -1., -1.]])
    """
    binomial = as_choice(blur, "blur", ("binomial", "box")) == "binomial"
    size, amount = as_integer(size, "size", 3, 255), as_number(amount, "amount", 0, 10)
    if size % 2 == 0:
        raise ValueError(f"size is {size}; pass an odd number, so that the kernel has a centre")
    taps = binomial_kernel(size - 1) if binomial else box_kernel(size)
    kernel = 0.0 - amount * np.outer(taps, taps)
    kernel[size // 2, size // 2] += 1 + amount
    return kernel


def sharpen(
    image: ArrayLike,
    blur: str = "binomial",
    *,
    size: int = 3,
    amount: float = 1.0,
    times: int = 1,
    mode: str = "reflect",
) -> Array:
    """Convolve with `sharpening_kernel`, up to 16 `times`, each channel alone. Lesson 06.

    Parameters
    ----------
    image : array_like
        A signal, or a grey or colour image.
    blur : {"binomial", "box"}
        The shape of the blur.
    size : int
        The side of the kernel: odd, from 3 to 255.
    amount : float
        How much of what the blur removes is added: from 0 to 10.
    times : int
        How often to repeat, up to 16.
    mode : str
        The border rule, as for `convolve`.

    Returns
    -------
    ndarray
        The sharpened image. It overshoots at edges, and is not clipped.

    Examples
    --------
    >>> sharpen([0, 0, 0, 1, 1, 1])
    array([ 0.  ,  0.  , -0.25,  1.25,  1.  ,  1.  ])
    """
    array = as_image(image)[0]
    kernel = sharpening_kernel(blur, size=size, amount=amount)
    result = array.copy()
    for _ in range(as_integer(times, "times", 0, MAX_TIMES)):
        result = convolve(result, kernel.sum(axis=0) if array.ndim == 1 else kernel, mode=mode)
    return result
