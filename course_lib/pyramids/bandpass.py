"""The Laplacian pyramid, its inverse and two of its relatives (lessons 11 and 16)."""

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, Axes, as_array, as_image, as_plane
from ..filtering.convolution import convolve_axes
from ..filtering.fill_values import add_to
from .levels import as_pyramid, count_levels
from .lowpass import reductions
from .no_data import warn_if_deep, warn_if_irreversible
from .resampling import Shape
from .steps import FIVE_TAPS, as_blur, as_factor, step_down, step_up

Expander = Callable[[Array, Shape], ArrayLike]


def laplacian_pyramid(
    image: ArrayLike,
    levels: int | None = None,
    *,
    factor: float = 0.5,
    blur: float | None = None,
    expand: Expander | None = None,
    axes: Axes = None,
) -> list[Array]:
    """Split an image into bands of detail, finest first, and a low-pass residual. Lesson 11.

    Level k is what the next Gaussian level fails to predict: ``G[k] - expand(G[k + 1])``. The last
    level is the last Gaussian level itself. `collapse` rebuilds the image.

    Parameters
    ----------
    image, levels, factor, blur, axes
        As in `gaussian_pyramid`.
    expand : callable, optional
        ``expand(level, shape)`` enlarges a level to the whole shape of the one before. The default
        is `pyramid_expand`. Any function will do, provided that `collapse` gets the same one.

    Returns
    -------
    list of ndarray
        The bands and then the residual, in the shapes of the Gaussian levels.

    See Also
    --------
    laplacian : The differential operator, which each band resembles.

    References
    ----------
    Burt and Adelson, *The Laplacian Pyramid as a Compact Image Code* (1983).

    Examples
    --------
    >>> laplacian_pyramid([0, 0, 16, 0, 0], 2)
    [array([-3., -4., 11., -4., -3.]), array([2., 6., 2.])]
    """
    array, along = as_image(image, axes=axes)
    factor, blur, expand = as_factor(factor), as_blur(blur), _as_expander(expand)
    level, bands = array, []
    for _ in range(count_levels(levels, level.shape, along, factor) - 1):
        coarse = step_down(level, along, factor, blur)  # Reduce,
        prediction = _predict(coarse, level.shape, along, expand)  # expand,
        bands.append(np.subtract(level, prediction, out=prediction))  # and subtract.
        level = coarse
    warn_if_irreversible(array, level, along)
    return [*bands, level.copy()]


def collapse(
    pyramid: Iterable[ArrayLike], *, expand: Expander | None = None, axes: Axes = None
) -> Array:
    """Rebuild an image from its Laplacian pyramid: expand, add the next band, repeat. Lesson 11.

    Parameters
    ----------
    pyramid : list of array_like
        The levels, finest first, by any factor. Edit them freely, but keep their shapes.
        ``collapse(pyramid[k:])`` is level k of the Gaussian pyramid.
    expand, axes
        Those that the pyramid was built with.

    Returns
    -------
    ndarray
        The image, in the shape of the first level.

    See Also
    --------
    quincunx_collapse : For the levels of `quincunx_laplacian_pyramid`.

    Examples
    --------
    >>> detail, coarse = laplacian_pyramid([0, 0, 16, 0, 0], 2)
    >>> collapse([detail, coarse])
    array([ 0.,  0., 16.,  0.,  0.])
    >>> collapse([0 * detail, coarse])
    array([3., 4., 5., 4., 3.])
    """
    bands, expand = as_pyramid(pyramid), _as_expander(expand)
    _, along = as_image(bands[0], "pyramid[0]", axes=axes)
    _check_order(bands, along)
    image = bands[-1].copy()
    for band in reversed(bands[:-1]):
        image = _predict(image, band.shape, along, expand)  # Expand,
        add_to(image, band)  # and add.
    return image


def fsd_pyramid(image: ArrayLike, levels: int | None = None, *, axes: Axes = None) -> list[Array]:
    """Return the filter-subtract-decimate pyramid, whose bands are ``G - B G``. Lesson 11.

    B is the five-tap smoothing, and the last level is the last Gaussian level. Building it needs
    no expansion, but `collapse` gives only an approximation: it adds back ``expand(reduce(G))``,
    which is not the ``B G`` that was subtracted.

    Parameters
    ----------
    image, levels, axes
        As in `gaussian_pyramid`.

    Returns
    -------
    list of ndarray
        The bands, finest first, and then the residual.

    See Also
    --------
    laplacian_pyramid : Subtracts the expanded next level instead, and can be collapsed exactly.

    References
    ----------
    C. H. Anderson, US patent 4,718,104.

    Examples
    --------
    >>> bands = fsd_pyramid([0, 0, 16, 0, 0], 2)
    >>> bands
    [array([-2., -4., 10., -4., -2.]), array([2., 6., 2.])]
    >>> collapse(bands)
    array([ 1.,  0., 15.,  0.,  1.])
    """
    array, along = as_image(image, axes=axes)
    *finer, last = reductions(array, along, levels)
    warn_if_deep(len(finer) + 1, along, image=array)
    return [*(level - _smoothed(level, along) for level in finer), last.copy()]


def directional_pyramid(
    image: ArrayLike, levels: int | None = None
) -> tuple[list[Array], list[Array]]:
    """Split each Laplacian band by direction: the directio-pyramidal decomposition. Lesson 16.

    With Bx and By the five taps along one axis, ``Lx = (L - (Bx - By) G) / 2`` and
    ``Ly = (L + (Bx - By) G) / 2``.

    Parameters
    ----------
    image : array_like
        A grey or colour image.
    levels : int, optional
        As in `gaussian_pyramid`.

    Returns
    -------
    along_x, along_y : list of ndarray
        Detail that varies along x (vertical stripes), and along y. Each ends with half of the
        residual, so the two add up to `laplacian_pyramid` at every level.

    See Also
    --------
    steerable_pyramid : Any number of directions, which can be steered.

    References
    ----------
    Jähne, *Digital Image Processing*, chapter 5.

    Examples
    --------
    >>> along_x, along_y = directional_pyramid([[1, -1, 1, -1]] * 2, 2)
    >>> along_x[0][0], along_y[0][0]
    (array([ 1., -1.,  1., -1.]), array([0., 0., 0., 0.]))
    """
    gaussians = reductions(as_plane(image), (0, 1), levels)
    along_x, along_y, last = [], [], gaussians[-1]
    for level, coarse in pairwise(gaussians):
        band = level - step_up(coarse, level.shape, (0, 1))
        contrast = _smoothed(level, (1,)) - _smoothed(level, (0,))
        along_x.append(band / 2 - contrast / 2)
        along_y.append(band / 2 + contrast / 2)
    warn_if_irreversible(gaussians[0], last, (0, 1))
    return [*along_x, last / 2], [*along_y, last / 2]


def _smoothed(level: Array, axes: Shape) -> Array:
    return convolve_axes(level, [FIVE_TAPS] * len(axes), axes, "mirror")


def _as_expander(expand: Expander | None) -> Expander | None:
    if expand is not None and not callable(expand):
        raise ValueError(f"expand is {expand!r}; pass a function of (level, shape), or None")
    return expand


def _predict(coarse: Array, shape: Shape, axes: Shape, expand: Expander | None) -> Array:
    """Return the expanded level in a new array, which the caller may overwrite."""
    if expand is None:
        return step_up(coarse, shape, axes)
    prediction = as_array(expand(coarse.copy(), shape), "the result of expand")
    if prediction.shape != shape:
        raise ValueError(f"expand returned shape {prediction.shape}; make it return shape {shape}")
    return prediction.astype(coarse.dtype)


def _check_order(bands: list[Array], axes: Shape) -> None:
    for k, (fine, coarse) in enumerate(pairwise(bands)):
        if not _follows(coarse.shape, fine.shape, axes):
            raise ValueError(
                f"pyramid[{k + 1}] has shape {coarse.shape}, which cannot follow {fine.shape}; "
                f"list the levels finest first, each smaller along axes {axes} alone "
                "(for a quincunx pyramid use quincunx_collapse)"
            )


def _follows(coarse: Shape, fine: Shape, axes: Shape) -> bool:
    if len(coarse) != len(fine):
        return False
    return all(
        m < n if axis in axes and n > 1 else m == n
        for axis, (m, n) in enumerate(zip(coarse, fine, strict=True))
    )
