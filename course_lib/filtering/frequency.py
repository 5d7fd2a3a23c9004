"""What a kernel does to waves and to noise (lessons 02 and 02b)."""

import numpy as np
from numpy.typing import ArrayLike

from .arguments import Array, as_array


def transfer_function(
    kernel: ArrayLike, omega_x: ArrayLike, omega_y: ArrayLike | None = None
) -> Array:
    """Return the complex factor by which convolution multiplies a wave. Lesson 02b.

    Parameters
    ----------
    kernel : array_like
        A 1-D or 2-D kernel, with its origin at index ``(len - 1) // 2``.
    omega_x, omega_y : array_like
        Frequencies in radians per pixel, broadcast against each other. `omega_y` goes with a 2-D
        kernel only.

    Returns
    -------
    ndarray
        The sum of h[k] exp(-iωk) at each frequency. Its size is the gain, and its angle the shift
        of the wave's phase.

    Examples
    --------
    >>> transfer_function([0.25, 0.5, 0.25], [0, np.pi / 2, np.pi]).real.round(12)
    array([1. , 0.5, 0. ])
    """
    weights = as_array(kernel, "kernel")
    if weights.ndim != (1 if omega_y is None else 2):
        raise ValueError(
            f"kernel has shape {weights.shape}; pass a 1-D kernel with omega_x alone, "
            "or a 2-D kernel with omega_x and omega_y"
        )
    along_x = _waves(as_array(omega_x, "omega_x"), weights.shape[-1]) @ weights.T
    if omega_y is None:
        return along_x
    return (along_x * _waves(as_array(omega_y, "omega_y"), len(weights))).sum(axis=-1)


def noise_gain(kernel: ArrayLike) -> float:
    """Return the factor by which a kernel scales the standard deviation of white noise. Lesson 02.

    Parameters
    ----------
    kernel : array_like
        Weights, in any shape.

    Returns
    -------
    float
        The root of the sum of their squares.

    Examples
    --------
    >>> noise_gain([0.25, 0.25, 0.25, 0.25])
    0.5
    """
    return float(np.linalg.norm(as_array(kernel, "kernel").ravel()))


def _waves(omega: Array, taps: int) -> Array:
    return np.exp(-1j * omega[..., None] * (np.arange(taps) - (taps - 1) // 2))
