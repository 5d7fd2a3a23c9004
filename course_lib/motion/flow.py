"""A displacement at every pixel, and how to undo it (lesson 18)."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, as_array, as_plane


class Flow(NamedTuple):
    """How far each pixel of a first picture has moved in a second, in pixels. Lesson 18.

    x runs to the right and y down, and ``second[y + dy, x + dx] ≈ first[y, x]``.

    Parameters
    ----------
    dx, dy : ndarray
        The two parts of the displacement, on the grid of the first picture.

    Examples
    --------
    >>> flow = Flow(np.array([3.0]), np.array([4.0]))
    >>> flow.magnitude, np.degrees(flow.direction).round(1)
    (array([5.]), array([53.1]))
    """

    dx: Array
    dy: Array

    @property
    def magnitude(self) -> Array:
        """The distance moved."""
        return np.hypot(self.dx, self.dy)

    @property
    def direction(self) -> Array:
        """The angle from the x axis to the motion, in radians from -π to π."""
        return np.arctan2(self.dy, self.dx)


def warp_by_flow(image: ArrayLike, flow: Iterable[ArrayLike]) -> Array:
    """Undo a motion: return ``image[y + dy, x + dx]``, read between the pixels. Lesson 18.

    Given the second picture of a pair and their flow, this imitates the first. Beyond the border,
    the nearest pixel is repeated.

    Parameters
    ----------
    image : array_like
        A grey or colour image.
    flow : pair of array_like
        ``(dx, dy)``. Each is one number, or an array with the image's rows and columns.

    Returns
    -------
    ndarray
        An image of the same shape. A positive dx brings its content to the left.

    See Also
    --------
    optical_flow, find_shift : Measure what this undoes.
    interpolate_bilinear : The same lookup, at any positions and with any border rule.

    Examples
    --------
    >>> warp_by_flow([[0, 0, 8, 0]], (0.75, 0))
    array([[0., 6., 2., 0.]])
    """
    array = as_plane(image)
    dx, dy = _as_flow(flow, array.shape[:2])
    rows, cols = array.shape[:2]
    y, x = np.ogrid[:rows, :cols]
    (top, down), (left, across) = _between(y, dy, rows), _between(x, dx, cols)
    # In one long list, pixels are looked up several times faster. The padding has no weight.
    padded = np.pad(array.reshape(rows, cols, -1), [(0, 1), (0, 1), (0, 0)])
    pixels, corner = padded.reshape(-1, padded.shape[2]), top * (cols + 1) + left

    def along(row: Array) -> Array:
        """Mix the pixel at each corner with the one to its right."""
        start = row.take(corner, axis=0)
        return start + across * (row[1:].take(corner, axis=0) - start)

    upper, lower = along(pixels), along(pixels[cols + 1 :])
    return (upper + down * (lower - upper)).astype(array.dtype, copy=False).reshape(array.shape)


def _between(index: Array, step: Array, n: int) -> tuple[Array, Array]:
    """Return the pixel at or before index + step, and the weight of the next one."""
    position = (index.astype(step.dtype) + step).clip(0, n - 1)
    whole = np.floor(position)
    return whole.astype(int), (position - whole)[..., None]


def stays_inside(shape: tuple[int, ...], flow: Array, margin: int = 0) -> Array:
    """Mark the pixels that start and end in the frame, at least `margin` from its border.

    The margin never takes more than an eighth of a side.
    """

    def within(n: int, index: Array, step: Array) -> Array:
        offset, reach = index.astype(step.dtype) - (n - 1) / 2, n / 2 - min(margin, n // 8)
        return (abs(offset) < reach) & (abs(offset + step) < reach)

    y, x = np.ogrid[: shape[0], : shape[1]]
    return within(shape[1], x, flow[0]) & within(shape[0], y, flow[1])


def _as_flow(flow: Iterable[ArrayLike], shape: tuple[int, ...]) -> list[Array]:
    parts = list(flow) if np.iterable(flow) and not isinstance(flow, str) else [flow]
    if len(parts) != 2:
        raise ValueError(
            f"flow has length {len(parts)}; pass the pair (dx, dy), "
            "or np.moveaxis(flow, -1, 0) for an array of shape (rows, cols, 2)"
        )
    arrays = [as_array(part, "flow") for part in parts]
    for part in arrays:
        if part.shape not in ((), shape):
            raise ValueError(
                f"flow has a part of shape {part.shape}; "
                f"dx and dy must each be one number or have the image's shape, {shape}"
            )
    return arrays
