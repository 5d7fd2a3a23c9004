"""A kernel that is fitted to examples (lesson 18)."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_integer, as_plane
from ..filtering.fill_values import warn_if_spread

MAX_SIZE = 31
MAX_STEPS = 1_000_000


def fit_kernel(
    source: ArrayLike, target: ArrayLike, size: int = 5, *, steps: int = 20_000
) -> Array:
    """Find the kernel that best turns `source` into `target`, by gradient descent. Lesson 18.

    With a window of the source in each row of A and the target's pixels in b, the loss is
    ½‖Ah - b‖², and its gradient is AᵀAh - Aᵀb. Starting from zero, each step subtracts that
    gradient, divided by the largest eigenvalue of AᵀA. At this rate the loss never rises.

    Parameters
    ----------
    source, target : array_like
        Grey or colour images of one shape. Each channel is a further example for the one kernel.
        Only windows that lie wholly inside the source count.
    size : int
        The kernel's side: odd, and at most 31.
    steps : int
        Up to a million. The kernel tends to that of least squares, but its fine detail comes
        slowly if the source is smooth and free of noise.

    Returns
    -------
    ndarray
        Shape (size, size), with ``convolve(source, kernel) ≈ target``.

    Examples
    --------
    >>> source = np.random.default_rng(0).normal(size=(40, 40))
    >>> fit_kernel(source, source - np.roll(source, 1, axis=1), 3).round(6) + 0
    array([[ 0.,  0.,  0.],
           [ 0.,  1., -1.],
           [ 0.,  0.,  0.]])
    """
    given, wanted = as_plane(source, "source"), as_plane(target, "target")
    warn_if_spread(source=given, target=wanted)
    size, steps = as_integer(size, "size", 1, MAX_SIZE), as_integer(steps, "steps", 0, MAX_STEPS)
    if wanted.shape != given.shape:
        raise ValueError(f"target has shape {wanted.shape}; give it the source's, {given.shape}")
    if size % 2 == 0 or size > min(given.shape[:2]):
        raise ValueError(f"size is {size}; pass an odd number that fits the shape {given.shape}")
    unit = float(abs(given).max()) or 1.0
    ata, atb = normal_equations(given.astype(float) / unit, wanted.astype(float) / unit, size)
    rate = 1 / (np.linalg.norm(ata, 2) or 1.0)
    taps = np.zeros(size * size)
    for _ in range(steps):
        taps -= rate * (ata @ taps - atb)
    return taps.reshape(size, size).astype(np.result_type(given, wanted))


def normal_equations(source: Array, target: Array, size: int) -> tuple[Array, Array]:
    """Return AᵀA and Aᵀb, added up row by row, since A itself is size² times the image."""
    flipped = sliding_window_view(source, (size, size), axis=(0, 1))[..., ::-1, ::-1]
    centres = target[size // 2 :, size // 2 :][: flipped.shape[0], : flipped.shape[1]]
    ata, atb = np.zeros((size * size, size * size)), np.zeros(size * size)
    for windows, b in zip(flipped, centres, strict=True):
        a = windows.reshape(-1, size * size)
        ata += a.T @ a
        atb += a.T @ b.ravel()
    return ata, atb
