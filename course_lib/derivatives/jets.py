"""All the derivatives at a point, and what can be computed from them alone (lesson 05)."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import MAX_ORDER, Array, as_array, as_image, as_integer, check_size
from .scaled import partials

Jet = Mapping[tuple[int, int], ArrayLike]


def jet(
    image: ArrayLike, sigma: float, order: int, *, mode: str = "reflect", nan: str = "raise"
) -> dict[tuple[int, int], Array]:
    """Return every Gaussian derivative up to a total order, keyed by (dx, dy). Lesson 05.

    Parameters
    ----------
    image : array_like
        A grey or colour image. A signal counts as one row, and its y derivatives are zero.
    sigma : float
        The scale, in pixels.
    order : int
        The largest dx + dy, up to 16. The result has (order + 1)(order + 2)/2 entries.
    mode : str
        The border rule, as for `convolve`. With "valid" all entries keep the same pixels.
    nan : {"raise", "omit"}
        Whether NaN is refused or marks missing pixels. All entries, (0, 0) too, then follow the
        rule that `gaussian_derivative` has for derivatives.

    Returns
    -------
    dict
        An image for each (dx, dy), from the lowest order to the highest.

    References
    ----------
    Koenderink and van Doorn, "Representation of Local Geometry in the Visual System", 1987.

    Examples
    --------
    >>> y, x = np.indices((21, 21))
    >>> derivatives = jet(x * y, 1.0, 2)
    >>> list(derivatives)
    [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
    >>> float(derivatives[1, 1][10, 10].round(9))
    1.0
    """
    array, order = as_image(image, nan=nan)[0], as_integer(order, "order", 0, MAX_ORDER)
    keys = _keys_up_to(order)
    check_size((len(keys), *array.shape), f"order={order}")
    return dict(zip(keys, partials(array, sigma, keys, mode, nan=nan), strict=True))


def steer(jet: Jet, order: int, angle: ArrayLike) -> Array:
    """Return the derivative of one order along any direction, with no convolution. Lesson 05.

    Parameters
    ----------
    jet : mapping
        As from `jet`. Only the ``order + 1`` entries with ``dx + dy == order`` are used.
    order : int
        How many times to differentiate along the direction.
    angle : float or array_like
        Radians from the x axis towards the y axis: one angle, or one for each pixel.

    Returns
    -------
    ndarray
        (cos(angle) ∂x + sin(angle) ∂y) to the power `order`, applied to the blurred image.

    References
    ----------
    Freeman and Adelson, "The Design and Use of Steerable Filters", 1991.

    Examples
    --------
    >>> y, x = np.indices((21, 21))
    >>> float(steer(jet(x * y, 1.0, 2), 2, np.pi / 4)[10, 10].round(9))
    1.0
    """
    order = as_integer(order, "order", 0, MAX_ORDER)
    basis = _entries(jet, [(order - k, k) for k in range(order + 1)])
    angles, shape = as_array(angle, "angle"), basis[0].shape
    if angles.shape not in ((), shape, shape[:2]):
        raise ValueError(
            f"angle has shape {angles.shape}, but the derivatives have shape {shape}; "
            "pass one angle, or one for each pixel"
        )
    angles = angles.reshape(angles.shape + (1,) * (len(shape) - angles.ndim))
    cos, sin = np.cos(angles).astype(basis[0].dtype), np.sin(angles).astype(basis[0].dtype)
    result = np.zeros_like(basis[0])
    for k, derivative in enumerate(basis):
        result += math.comb(order, k) * cos ** (order - k) * sin**k * derivative
    return result


def taylor_patch(jet: Jet, row: int, col: int, *, radius: int, order: int | None = None) -> Array:
    """Predict the blurred image around one pixel from the derivatives at that pixel. Lesson 05.

    The prediction is good to about one sigma from the pixel, and further at higher orders.

    Parameters
    ----------
    jet : mapping
        As from `jet`.
    row, col : int
        The pixel. For a signal, `row` is 0.
    radius : int
        The patch has ``2 * radius + 1`` rows and columns, and the channels of the image.
    order : int, optional
        The degree of the Taylor polynomial. By default it is the order of the jet.

    Returns
    -------
    ndarray
        The values of the polynomial, with the pixel in the middle.

    Examples
    --------
    >>> y, x = np.indices((21, 21))
    >>> taylor_patch(jet(x * y, 1.0, 2), 10, 10, radius=1).round(9)
    array([[ 81.,  90.,  99.],
           [ 90., 100., 110.],
           [ 99., 110., 121.]])
    """
    highest = _order_of(jet) if order is None else order
    keys = _keys_up_to(as_integer(highest, "order", 0, MAX_ORDER))
    planes = [np.atleast_2d(entry) for entry in _entries(jet, keys)]
    rows, cols, *channels = planes[0].shape
    row, col = as_integer(row, "row", 0, rows - 1), as_integer(col, "col", 0, cols - 1)
    radius = as_integer(radius, "radius", 0, 4096)
    u = np.arange(-radius, radius + 1.0)
    patch = np.zeros((len(u), len(u), *channels))
    for (dx, dy), plane in zip(keys, planes, strict=True):
        term = np.outer(u**dy / math.factorial(dy), u**dx / math.factorial(dx))
        patch += np.multiply.outer(term, plane[row, col])
    return patch.astype(planes[0].dtype)


def _keys_up_to(order: int) -> list[tuple[int, int]]:
    return [(n - k, k) for n in range(order + 1) for k in range(n + 1)]


def _order_of(jet: Jet) -> int:
    if not isinstance(jet, Mapping) or not all(np.shape(key) == (2,) for key in jet):
        raise ValueError(
            f"jet is of type {type(jet).__name__}, not a mapping with (dx, dy) keys; "
            "pass the result of jet(image, sigma, order)"
        )
    return max((dx + dy for dx, dy in jet), default=0)


def _entries(jet: Jet, keys: list[tuple[int, int]]) -> list[Array]:
    held = _order_of(jet)
    if missing := [key for key in keys if key not in jet]:
        raise ValueError(
            f"jet has order {held} and lacks the entry {missing[0]}; "
            f"compute it with jet(image, sigma, {sum(keys[-1])})"
        )
    entries = [as_array(jet[key], f"jet[{key}]") for key in keys]
    if len(shapes := {entry.shape for entry in entries}) > 1:
        raise ValueError(f"jet has entries of shapes {sorted(shapes)}; take all from one image")
    return entries
