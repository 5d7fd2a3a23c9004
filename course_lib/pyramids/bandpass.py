"""The Laplacian pyramid, its inverse and two of its relatives (lesson 11)."""

from collections.abc import Callable, Iterable
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import Array, Axes, as_array, as_image, as_plane, check_finite
from ..filtering.banded import subtract_bands
from ..filtering.convolution import convolve_axes
from ..filtering.strips import STRIP
from .levels import as_pyramid, count_levels
from .lowpass import reductions
from .resampling import Shape
from .steps import FIVE_TAPS, as_factor, expansion, less_step_up, step_down, step_up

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

    Examples
    --------
    >>> laplacian_pyramid([0, 0, 16, 0, 0], 2)
    [array([-3., -4., 11., -4., -3.]), array([2., 6., 2.])]
    """
    if as_factor(factor) == 0.5 and blur is None and expand is None:
        return _five_tap_bands(image, levels, axes)
    array, along = as_image(image, axes=axes)
    return _bands(reductions(array, along, levels, factor, blur), along, _as_expander(expand))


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
    for k, (fine, coarse) in enumerate(pairwise(bands)):
        if not _follows(coarse.shape, fine.shape, along):
            raise ValueError(
                f"pyramid[{k + 1}] has shape {coarse.shape}, which cannot follow {fine.shape}; "
                f"list the levels finest first, each smaller along axes {along} alone "
                "(for a quincunx pyramid use quincunx_collapse)"
            )
    image = bands[-1].copy()
    for band in reversed(bands[:-1]):
        image = _predict(image, band.shape, along, expand)
        image += band
    return image


def fsd_pyramid(image: ArrayLike, levels: int | None = None, *, axes: Axes = None) -> list[Array]:
    """Return the filter-subtract-decimate pyramid, whose bands are ``G - B G``. Lesson 11.

    B is the five-tap smoothing, and the last level is the last Gaussian level. Building it needs
    no expansion, but `collapse` gives only an approximation: it adds back ``expand(reduce(G))``,
    which is not the ``B G`` that was subtracted. The arguments are those of `gaussian_pyramid`.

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
    return [*(level - _smoothed(level, along) for level in finer), last.copy()]


def directional_pyramid(
    image: ArrayLike, levels: int | None = None
) -> tuple[list[Array], list[Array]]:
    """Split each Laplacian band by direction: the directio-pyramidal decomposition. Lesson 11.

    With Bx and By the five taps along one axis, ``Lx = (L - (Bx - By) G) / 2`` and
    ``Ly = (L + (Bx - By) G) / 2``. The arguments are those of `gaussian_pyramid`.

    Returns
    -------
    along_x, along_y : list of ndarray
        Detail that varies along x (vertical stripes), and along y. Each ends with half of the
        residual, so the two add up to `laplacian_pyramid` at every level.

    Examples
    --------
    >>> along_x, along_y = directional_pyramid([[1, -1, 1, -1]] * 2, 2)
    >>> along_x[0][0], along_y[0][0]
    (array([ 1., -1.,  1., -1.]), array([0., 0., 0., 0.]))
    """
    gaussians = reductions(as_plane(image), (0, 1), levels)
    *bands, last = _bands([gaussians[0], *(g.copy() for g in gaussians[1:])], (0, 1), None)
    along_x, along_y = [], []
    for level, band in zip(gaussians[:-1], bands, strict=True):
        contrast = _smoothed(level, (1,)) - _smoothed(level, (0,))
        along_x.append((band - contrast) / 2)
        along_y.append((band + contrast) / 2)
    return [*along_x, last / 2], [*along_y, last / 2]


def _smoothed(level: Array, axes: Shape) -> Array:
    return convolve_axes(level, [FIVE_TAPS] * len(axes), axes, "mirror")


def _five_tap_bands(image: ArrayLike, levels: int | None, axes: Axes) -> list[Array]:
    """Build the default Laplacian pyramid, with two savings that only its steps allow."""
    array, along = as_image(image, axes=axes, scan=False)
    count = count_levels(levels, array.shape, along)
    with np.errstate(invalid="ignore"):
        if count == 1 or len(along) == 1 or array.size < STRIP:
            bands = _bands(reductions(array, along, count), along, None)
        else:
            # Small levels cannot keep several cores busy, so make them beside the finest band.
            coarse, bands = step_down(array, along), [np.empty(array.shape, array.dtype)]

            def add_the_rest() -> None:
                bands.extend(_bands(reductions(coarse, along, count - 1), along, None))

            subtract_bands(array, coarse, expansion(array.shape, along), bands[0], add_the_rest)
    # Every sample has a share in the residual, and so has any NaN or infinity.
    if not np.isfinite(bands[-1]).all():
        check_finite(array, "image")
    return bands


def _bands(levels: list[Array], axes: Shape, expand: Expander | None) -> list[Array]:
    """Turn Gaussian levels into bands. All but the first, the caller's, are overwritten."""
    bands = [np.empty(levels[0].shape, levels[0].dtype), *levels[1:]]
    for (fine, coarse), band in zip(pairwise(levels), bands, strict=False):
        if expand is None:
            less_step_up(fine, coarse, axes, out=band)
        else:
            np.subtract(fine, _predict(coarse, fine.shape, axes, expand), out=band)
    return bands if len(levels) > 1 else [levels[0].copy()]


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


def _follows(coarse: Shape, fine: Shape, axes: Shape) -> bool:
    if len(coarse) != len(fine):
        return False
    return all(
        m < n if axis in axes and n > 1 else m == n
        for axis, (m, n) in enumerate(zip(coarse, fine, strict=True))
    )
