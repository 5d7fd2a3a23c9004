"""Derivatives that can be compared across scales (lesson 14)."""

from numpy.typing import ArrayLike

from ..derivatives import gaussian_derivative
from ..derivatives.scaled import as_space, partials
from ..filtering.arguments import Array, Axes, as_image, as_number
from ..filtering.scales import PerAxis, as_scale


def normalized_derivative(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    dx: int = 0,
    dy: int = 0,
    dz: int = 0,
    gamma: float = 1.0,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Array:
    """Return `gaussian_derivative` times σ^(γn), where n = dx + dy + dz. Lesson 14.

    With γ = 1, a pattern twice the size gives the same response at twice the σ. With γ = ½ and
    n = 1, the response to a blurred edge peaks where σ is the edge's own blur.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or, with `axes`, a volume.
    sigma : float or sequence of float
        The scale, in pixels or in the units of `spacing`. A sequence has one for each of `axes`,
        and each derivative is multiplied by the σ of its own axis.
    dx, dy, dz : int
        How many times to differentiate along each axis.
    gamma : float
        The exponent γ, from 0 to 2.
    mode : str
        The border rule, as for `convolve`.
    axes : int or sequence of int, optional
        The axes to filter, as (y, x) or (z, y, x). Others are never mixed.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.
    nan : {"raise", "omit"}
        Whether NaN is refused or marks missing pixels, as for `gaussian_derivative`.

    Returns
    -------
    ndarray
        With γ = 1 it is in grey levels, whatever the unit of length.

    References
    ----------
    Lindeberg, "Feature Detection with Automatic Scale Selection", 1998.

    Examples
    --------
    >>> step = [0] * 100 + [1] * 100
    >>> [float(normalized_derivative(step, s, dx=1).max().round(2)) for s in (4, 8, 16)]
    [0.4, 0.4, 0.4]
    """
    array, along = as_image(image, axes=axes, nan=nan)
    scale, gamma = as_scale(sigma, spacing, along), as_number(gamma, "gamma", 0, 2)
    # In pixels first: in a small unit of length, the derivative alone may be too large for float32.
    result = gaussian_derivative(
        array, scale.pixels, dx=dx, dy=dy, dz=dz, mode=mode, axes=along, nan=nan
    )
    for order, width, step in zip(
        (dx, dy, dz), scale.sigmas[::-1], scale.spacing[::-1], strict=False
    ):
        if order and gamma and not width:
            raise ValueError(f"sigma is {sigma}; pass more than 0 along an axis with a derivative")
        for _ in range(order):  # So may the whole factor.
            result *= width**gamma / step
    return result


def normalized_laplacian(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Array:
    """Return σ²∇²f at the scale `sigma`: negative on a bright spot. Lesson 14.

    At the centre of a Gaussian blob of height c it reaches -c/2, where σ is the blob's own. At the
    centre of a disc of radius r it reaches -2c/e, at σ = r/√2. A ball's peak is at σ = r/√3.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or, with `axes`, a volume.
    sigma : float or sequence of float
        The scale, in pixels or in the units of `spacing`. A sequence has one for each of `axes`,
        and each derivative is multiplied by the σ of its own axis.
    mode : str
        The border rule, as for `convolve`.
    axes : int or sequence of int, optional
        The axes to filter, as (y, x) or (z, y, x). Others are never mixed.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.
    nan : {"raise", "omit"}
        Whether NaN is refused or marks missing pixels, as for `gaussian_derivative`.

    Returns
    -------
    ndarray
        The sum of σ² times the second derivative over the axes, in grey levels.

    See Also
    --------
    laplacian_of_gaussian : The same without the factor σ².
    detect_blobs : Its peaks over position and scale.

    References
    ----------
    Lindeberg, "Feature Detection with Automatic Scale Selection", 1998.

    Examples
    --------
    >>> import numpy as np
    >>> y, x = np.indices((61, 61)) - 30
    >>> blob = np.exp(-(x**2 + y**2) / (2 * 4**2))
    >>> [float(normalized_laplacian(blob, s)[30, 30].round(2)) for s in (2, 4, 8)]
    [-0.32, -0.5, -0.32]
    """
    array, along = as_space(image, axes, nan)
    pixels = as_scale(sigma, spacing, along).pixels
    orders = [(2, 0, 0), (0, 2, 0), (0, 0, 2)][: len(along)]

    def weighted_sum(*seconds: Array) -> list[Array]:
        total, *others = (s**2 * second for s, second in zip(pixels[::-1], seconds, strict=True))
        return [sum(others, total)]

    return partials(array, pixels, orders, mode, axes=along, nan=nan, formula=weighted_sum)[0]
