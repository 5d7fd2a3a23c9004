"""Local orientation, from the structure tensor (lesson 15)."""

import math
from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from ..derivatives import gradient, symmetric
from ..derivatives.scaled import PlaneAxes
from ..filtering import smooth
from ..filtering.arguments import Array, Axes, as_image, as_plane
from ..filtering.scales import PerAxis, as_scale


class StructureTensor(NamedTuple):
    """The local means of fx², fx·fy and fy²: a symmetric 2 × 2 matrix at every pixel. Lesson 15.

    Attributes
    ----------
    xx, xy, yy : ndarray
        The matrix's entries, in squared grey levels per pixel² or per unit² of the spacing.

    Examples
    --------
    >>> j = StructureTensor(np.array([2.0]), np.array([1.0]), np.array([2.0]))
    >>> j.eigenvalues, np.degrees(j.direction), j.coherence
    ((array([3.]), array([1.])), array([45.]), array([0.5]))
    """

    xx: Array
    xy: Array
    yy: Array

    @property
    def eigenvalues(self) -> tuple[Array, Array]:
        """The mean squared slope across the structure and along it: the larger comes first."""
        mean, radius = (self.xx + self.yy) / 2, np.hypot((self.xx - self.yy) / 2, self.xy)
        return mean + radius, np.maximum(mean - radius, 0)

    @property
    def direction(self) -> Array:
        """The angle from the x axis to the strongest change, across stripes, from -π/2 to π/2."""
        return np.arctan2(2 * self.xy, self.xx - self.yy) / 2

    @property
    def coherence(self) -> Array:
        """(μ₁ - μ₂)/(μ₁ + μ₂): 1 on parallel stripes, 0 where no direction stands out.

        It ignores contrast, and means nothing where the image is flat: weigh it by μ₁ there.
        """
        return _unevenness(*self.eigenvalues)


class StructureTensor3D(NamedTuple):
    """The local means of the products of fx, fy and fz: a 3 × 3 matrix at every voxel. Lesson 15.

    Attributes
    ----------
    xx, xy, yy, xz, yz, zz : ndarray
        The matrix's entries, in squared grey levels per voxel² or per unit² of the spacing.

    Examples
    --------
    Fibres along z:

    >>> j = StructureTensor3D(*np.array([[3.0], [0], [2], [0], [0], [0]]))
    >>> np.ravel(j.eigenvalues).round(9), np.ravel(j.direction).round(9)
    (array([3., 2., 0.]), array([0., 0., 1.]))
    """

    xx: Array
    xy: Array
    yy: Array
    xz: Array
    yz: Array
    zz: Array

    @property
    def eigenvalues(self) -> tuple[Array, Array, Array]:
        """The mean squared slopes μ₁ ≥ μ₂ ≥ μ₃. One is large on sheets, and two on fibres."""
        small, middle, large = (np.maximum(mu, 0) for mu in symmetric.eigenvalues(*self))
        return large, middle, small

    @property
    def direction(self) -> tuple[Array, Array, Array]:
        """The (x, y, z) of the unit vector along fibres. Its largest part is positive.

        This is the way of least change, whereas in 2-D `direction` is that of the strongest.
        """
        return symmetric.eigenvector(self, symmetric.eigenvalues(*self)[0])

    @property
    def coherence(self) -> Array:
        """(μ₁ - μ₃)/(μ₁ + μ₃): 1 on parallel fibres or sheets, 0 where no direction stands out."""
        large, _, small = self.eigenvalues
        return _unevenness(large, small)


@overload
def structure_tensor(
    image: ArrayLike,
    sigma: PerAxis = ...,
    rho: PerAxis = ...,
    *,
    mode: str = ...,
    axes: PlaneAxes = ...,
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> StructureTensor: ...
@overload
def structure_tensor(
    image: ArrayLike,
    sigma: PerAxis = ...,
    rho: PerAxis = ...,
    *,
    mode: str = ...,
    axes: tuple[int, int, int],
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> StructureTensor3D: ...
@overload
def structure_tensor(
    image: ArrayLike,
    sigma: PerAxis = ...,
    rho: PerAxis = ...,
    *,
    mode: str = ...,
    axes: Axes,
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> StructureTensor | StructureTensor3D: ...
def structure_tensor(
    image: ArrayLike,
    sigma: PerAxis = 1.0,
    rho: PerAxis = 4.0,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> StructureTensor | StructureTensor3D:
    """Average the outer product of the gradient with itself. Lesson 15.

    Opposite gradients, on the two sides of a line, then add up where they would have cancelled.

    Parameters
    ----------
    image : array_like
        A grey or colour image or, with `axes`, a volume. Each channel has its own tensor.
    sigma, rho : float or sequence of float
        The scale of the gradient, and that of the blur of its products: in pixels or in the units
        of `spacing`. A sequence has one for each of `axes`.
    mode : str
        The border rule, as for `convolve`.
    axes : int or sequence of int, optional
        The axes to filter, as (y, x) or (z, y, x). Others are never mixed.
    spacing : float or sequence of float, optional
        The distance between samples: one number, or one for each of `axes`.
    nan : {"raise", "omit"}
        Whether NaN is refused or marks missing pixels, as for `gaussian_derivative`. The
        products are averaged over the pixels that are there, and NaN results where `rho` reaches
        none.

    Returns
    -------
    StructureTensor or StructureTensor3D
        The latter for three `axes`. Slopes whose squares would overflow the type are capped.

    See Also
    --------
    hessian : Second derivatives, which find single lines where this finds a texture's grain.

    References
    ----------
    Bigün and Granlund, "Optimal Orientation Detection of Linear Symmetry", 1987.

    Examples
    --------
    >>> y, x = np.indices((61, 61))
    >>> [float(part[30, 30].round(9)) for part in structure_tensor(3 * x + 4 * y)]
    [9.0, 12.0, 16.0]
    """
    array, along = as_plane_or_volume(image, axes, nan)
    as_scale(rho, spacing, along, "rho")  # `smooth` would call a bad one sigma.
    slopes = gradient(array, sigma, mode=mode, axes=along, spacing=spacing, nan=nan)
    _make_safe(slopes, array if nan == "omit" else None)
    products = (slopes[i] * slopes[j] for j in range(len(slopes)) for i in range(j + 1))
    means = [smooth(p, rho, mode=mode, axes=along, spacing=spacing, nan=nan) for p in products]
    return StructureTensor3D(*means) if len(along) == 3 else StructureTensor(*means)


def as_plane_or_volume(
    image: ArrayLike, axes: Axes, nan: str | None = None
) -> tuple[Array, tuple[int, ...]]:
    """Return `as_image`, for a function that needs two or three axes."""
    array, along = as_image(image, axes=axes, nan=nan)
    if array.ndim == 1:
        as_plane(array)  # It explains what to do with a signal.
    if len(along) not in (2, 3):
        raise ValueError(f"axes is {axes!r}; name two or three, as (y, x) or (z, y, x)")
    return array, along


def _make_safe(slopes: tuple[Array, ...], holed: Array | None) -> None:
    """Cap the slopes, in place, so that they can be squared, and drop those of missing pixels."""
    cap = math.sqrt(np.finfo(slopes[0].dtype).max / 16)
    for slope in slopes:
        np.clip(slope, -cap, cap, out=slope)
        if holed is not None:  # With "valid" the slopes cover only the middle of the image.
            sizes = zip(holed.shape, slope.shape, strict=True)
            slope[np.isnan(holed[tuple(slice((n - m) // 2, (n + m) // 2) for n, m in sizes)])] = (
                np.nan
            )


def _unevenness(large: Array, small: Array) -> Array:
    return np.divide(large - small, large + small, out=np.zeros_like(large), where=large != 0)
