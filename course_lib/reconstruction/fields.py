"""Fields of differences between neighbouring pixels, with their divergence and curl."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import MAX_CHANNELS, Array, as_array, as_image


def differences(image: ArrayLike, *, periodic: bool = False) -> tuple[Array, Array]:
    """Return (dx, dy): each pixel subtracted from its right and its lower neighbour. Lesson 07b.

    Parameters
    ----------
    image : array_like
        A signal or an image.
    periodic : bool
        Whether the first row and column follow the last.

    Returns
    -------
    dx, dy : ndarray
        For an (H, W) image the shapes are (H, W - 1) and (H - 1, W), or both (H, W) if `periodic`.
        The `dy` of a signal is empty.

    See Also
    --------
    finite_gradient : Slopes at the pixels, in the shape of the image.
    integrate : The inverse.

    Examples
    --------
    >>> dx, dy = differences([[0, 1, 3], [5, 5, 5]])
    >>> dx
    array([[1., 2.],
           [0., 0.]])
    >>> dy
    array([[5., 4., 2.]])
    """
    array, _ = as_image(image)
    if array.ndim == 1:
        return _forward(array, 0, periodic), np.empty(0, array.dtype)
    return _forward(array, 1, periodic), _forward(array, 0, periodic)


def divergence(dx: ArrayLike, dy: ArrayLike, *, periodic: bool = False) -> Array:
    """Return what flows out of each pixel less what flows in: -Dᵀ times the field. Lesson 07b.

    The divergence of the `differences` of an image is its five-point Laplacian, with a reflected
    border or, if `periodic`, a wrapped one.

    Parameters
    ----------
    dx, dy : array_like
        Shaped as `differences` returns them.
    periodic : bool
        Whether the field wraps around the borders.

    Returns
    -------
    ndarray
        One value for each pixel of the field's image.

    Examples
    --------
    >>> divergence(*differences([[0, 0, 0], [0, 1, 0], [0, 0, 0]]))
    array([[ 0.,  1.,  0.],
           [ 1., -4.,  1.],
           [ 0.,  1.,  0.]])
    """
    across, down, shape = as_field(dx, dy, periodic)
    return outflow(across, down, periodic).astype(across.dtype, copy=False).reshape(shape)


def curl(dx: ArrayLike, dy: ArrayLike, *, periodic: bool = False) -> Array:
    """Add up the steps around each square of four pixels, clockwise on the screen. Lesson 07b.

    With free borders, a field holds the differences of some image exactly when its curl is zero
    everywhere. A periodic field must also sum to zero along each row of `dx` and each column of
    `dy`.

    Parameters
    ----------
    dx, dy : array_like
        Shaped as `differences` returns them.
    periodic : bool
        Whether the field wraps around the borders.

    Returns
    -------
    ndarray
        Of shape (H - 1, W - 1), or (H, W) if `periodic`.

    Examples
    --------
    A staircase that climbs one step on each of its four sides:

    >>> curl([[1], [-1]], [[-1, 1]])
    array([[4.]])
    """
    across, down, _ = as_field(dx, dy, periodic)
    return _forward(down, 1, periodic) - _forward(across, 0, periodic)


def as_field(dx: ArrayLike, dy: ArrayLike, periodic: bool) -> tuple[Array, Array, tuple[int, ...]]:
    """Return a field in one dtype, a signal's as one row, and the shape of its image."""
    across, down = as_array(dx, "dx", allow_empty=True), as_array(dy, "dy", allow_empty=True)
    given = f"dx has shape {across.shape} and dy has shape {down.shape}"
    lost = 0 if periodic else 1
    signal = across.ndim == 1 and down.shape == (0,)
    if signal:
        across, down = across[None], np.zeros((1 - lost, len(across) + lost), across.dtype)
    if across.ndim in (2, 3):
        rows, cols, *channels = across.shape
        shape = (rows, cols + lost, *channels)
        fits = down.shape == (rows - lost, *shape[1:]) and min(shape) > 0
        if fits and max(channels, default=1) <= MAX_CHANNELS:
            dtype = np.result_type(across, down)
            across, down = across.astype(dtype, copy=False), down.astype(dtype, copy=False)
            return across, down, shape[1:] if signal else shape
    needed = "(H, W) for both" if periodic else "(H, W-1) and (H-1, W), or periodic=True for (H, W)"
    raise ValueError(
        f"{given}; pass what differences returns for an (H, W) image with at most "
        f"{MAX_CHANNELS} channels: {needed}"
    )


def outflow(dx: Array, dy: Array, periodic: bool) -> Array:
    """Return the divergence of a checked field as a new float64 array."""
    rows, cols = dx.shape[0], dy.shape[1]
    result = np.zeros((rows, cols, *dx.shape[2:]))
    result[:, : dx.shape[1]] = dx
    result[:, 1:] -= dx[:, : cols - 1]
    result[: dy.shape[0]] += dy
    result[1:] -= dy[: rows - 1]
    if periodic:
        result[:, 0] -= dx[:, -1]
        result[0] -= dy[-1]
    return result


def _forward(array: Array, axis: int, periodic: bool) -> Array:
    return np.roll(array, -1, axis) - array if periodic else np.diff(array, axis=axis)
