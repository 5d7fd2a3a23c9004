"""How the brightness bends: the Hessian matrix (lesson 05)."""

from typing import NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, Axes
from ..filtering.scales import PerAxis
from . import symmetric
from .jets import steer
from .scaled import PlaneAxes, as_space, partials

SECOND_ORDERS = [(2, 0, 0), (1, 1, 0), (0, 2, 0), (1, 0, 1), (0, 1, 1), (0, 0, 2)]


class Hessian(NamedTuple):
    """The matrix [[dxx, dxy], [dxy, dyy]] at every pixel, in grey levels per pixel². Lesson 05.

    Attributes
    ----------
    dxx, dxy, dyy : ndarray
        The second derivatives.

    Examples
    --------
    >>> h = Hessian(np.array([1.0]), np.array([2.0]), np.array([1.0]))
    >>> h.eigenvalues, np.degrees(h.direction), h.determinant
    ((array([-1.]), array([3.])), array([45.]), array([-3.]))
    """

    dxx: Array
    dxy: Array
    dyy: Array

    @property
    def eigenvalues(self) -> tuple[Array, Array]:
        """The lowest and the highest second derivative over all directions, in that order."""
        mean, swing = (self.dxx + self.dyy) / 2, np.hypot((self.dxx - self.dyy) / 2, self.dxy)
        return mean - swing, mean + swing

    @property
    def direction(self) -> Array:
        """The angle of the highest eigenvalue's eigenvector, in radians from -π/2 to π/2.

        It points along a bright line and across a dark one. The other is at right angles to it.
        """
        return np.arctan2(2 * self.dxy, self.dxx - self.dyy) / 2

    @property
    def determinant(self) -> Array:
        """The product of the eigenvalues: positive on a spot, negative on a saddle."""
        return self.dxx * self.dyy - self.dxy**2

    def along(self, angle: ArrayLike) -> Array:
        """Return the second derivative along `angle`: radians, one number or one for each pixel."""
        return steer({(2, 0): self.dxx, (1, 1): self.dxy, (0, 2): self.dyy}, 2, angle)


class Hessian3D(NamedTuple):
    """The symmetric 3 × 3 matrix of second derivatives at every voxel. Lesson 05.

    Attributes
    ----------
    dxx, dxy, dyy, dxz, dyz, dzz : ndarray
        The second derivatives, per voxel² or per unit² of the spacing.

    Examples
    --------
    A bright fibre along z:

    >>> h = Hessian3D(*np.array([[-2.0], [0], [-2], [0], [0], [0]]))
    >>> np.ravel(h.eigenvalues).round(9) + 0, np.ravel(h.direction).round(9)
    (array([-2., -2.,  0.]), array([0., 0., 1.]))
    """

    dxx: Array
    dxy: Array
    dyy: Array
    dxz: Array
    dyz: Array
    dzz: Array

    @property
    def eigenvalues(self) -> tuple[Array, Array, Array]:
        """The second derivatives along the three principal directions, from lowest to highest."""
        return symmetric.eigenvalues(*self)

    @property
    def direction(self) -> tuple[Array, Array, Array]:
        """The (x, y, z) of the unit vector along a fibre, bright or dark.

        It is the eigenvector whose eigenvalue is nearest to zero. Its largest part is positive.
        """
        low, middle, high = self.eigenvalues
        least = np.where(abs(low) < abs(high), low, high)
        return symmetric.eigenvector(self, np.where(abs(middle) < abs(least), middle, least))

    @property
    def determinant(self) -> Array:
        """The product of the eigenvalues: negative on a bright bead, positive on a dark one."""
        low, middle, high = self.eigenvalues
        return low * middle * high


@overload
def hessian(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    mode: str = ...,
    axes: PlaneAxes = ...,
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> Hessian: ...
@overload
def hessian(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    mode: str = ...,
    axes: tuple[int, int, int],
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> Hessian3D: ...
@overload
def hessian(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    mode: str = ...,
    axes: Axes,
    spacing: PerAxis | None = ...,
    nan: str = ...,
) -> Hessian | Hessian3D: ...
def hessian(
    image: ArrayLike,
    sigma: PerAxis,
    *,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Hessian | Hessian3D:
    """Return the second derivatives at the scale `sigma`. Lesson 05.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or with `axes` a volume.
    sigma : float or sequence of float
        The scale, in pixels or in the units of `spacing`; a sequence has one for each of `axes`.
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
    Hessian or Hessian3D
        The latter for three `axes`. A signal counts as one row, and only its `dxx` is not zero.

    See Also
    --------
    structure_tensor : Also a symmetric matrix at each pixel, but of products of first derivatives.

    Examples
    --------
    >>> y, x = np.indices((21, 21))
    >>> [float(value[10, 10].round(9)) for value in hessian(x * y, 1.0).eigenvalues]
    [-1.0, 1.0]
    """
    array, along = as_space(image, axes, nan)
    orders = SECOND_ORDERS if len(along) == 3 else SECOND_ORDERS[:3]
    second = partials(array, sigma, orders, mode, axes=along, spacing=spacing, nan=nan)
    return Hessian3D(*second) if len(along) == 3 else Hessian(*second)
