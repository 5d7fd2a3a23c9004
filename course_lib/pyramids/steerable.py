"""The steerable pyramid, cut from the spectrum with masks whose squares add up to 1 (lesson 16)."""

import math
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..filtering.arguments import MAX_ORDER, Array, as_array, as_integer, as_plane, check_size
from ..filtering.fill_values import warn_if_spread
from .oriented_levels import as_parts, level_shapes

Shape = tuple[int, ...]

HIGHPASS = -1  # Its level: it peaks an octave above ring 0, and has the same grid.


def steerable_pyramid(
    image: ArrayLike, levels: int | None = None, *, orientations: int = 4
) -> list[Array]:
    """Split an image into bands of one octave and one direction each. Lesson 16.

    A band is the spectrum times a ring times a fan, on the smallest grid that holds the ring.
    Nothing aliases, so the mean squares of all parts add up to the image's, wherever it is moved.
    The image wraps round, as in any DFT; to hide that, pad it first, as `denoise` does.

    Parameters
    ----------
    image : array_like
        A grey or colour image.
    levels : int, optional
        How many levels, counting the residual but not the high-pass. Their sizes are those of
        `gaussian_pyramid`, and by default they go down to one pixel.
    orientations : int
        The number K of bands in a level, from 1 to 16. Band k is a derivative of order K - 1
        along the angle πk/K, from x towards y, with the sign that `steer` gives it.

    Returns
    -------
    list of ndarray
        ``highpass, *bands, residual``, all in the image's grey levels. ``bands[l][k]`` is band k
        of level l, which responds most to the wavelength ``4 * 2**l``. A level with n samples for
        the image's N has its sample i at the pixel ``i * N / n``.

    See Also
    --------
    steerable_collapse : The inverse.
    steer_bands : A level's band at any other angle.
    directional_pyramid : A cheaper split in two, which cannot be steered.

    References
    ----------
    E. Simoncelli and W. Freeman, "The Steerable Pyramid: A Flexible Architecture for Multi-Scale
    Derivative Computation", 1995.

    Examples
    --------
    >>> [part.shape for part in steerable_pyramid(np.ones((20, 15)), 3)]
    [(20, 15), (4, 20, 15), (4, 10, 8), (5, 4)]
    >>> stripes = np.tile([1, 0, -1, 0], (8, 2))
    >>> steerable_pyramid(stripes)[1].std(axis=(1, 2)).round(2)
    array([0.63, 0.22, 0.  , 0.22])
    """
    array, count = as_plane(image), as_integer(orientations, "orientations", 1, MAX_ORDER)
    check_size((count, *array.shape), f"orientations={count}")
    warn_if_spread(image=array)
    grids = level_shapes(array.shape, levels)
    spectrum, pyramid = _spectrum(array), []
    for level, grid in enumerate([grids[0], *grids], start=HIGHPASS):
        held = spectrum[_waves_of(grid)]
        bands = [_image(held * mask, grid) for mask in _masks(grids, level, count, array.dtype)]
        pyramid.append(np.stack(bands) if HIGHPASS < level < len(grids) - 1 else bands[0])
    return pyramid


def steerable_collapse(pyramid: Iterable[ArrayLike]) -> Array:
    """Rebuild an image from its steerable pyramid: mask every band again, and add. Lesson 16.

    Parameters
    ----------
    pyramid : list of array_like
        As from `steerable_pyramid`. Edit the parts freely, but keep their shapes.

    Returns
    -------
    ndarray
        The image. After an edit, it is the image whose pyramid is nearest to the edited one, by
        the sum of the mean squared differences of all bands.

    See Also
    --------
    collapse, haar_collapse : The same for the Laplacian pyramid and for Haar's.

    Examples
    --------
    >>> steerable_collapse(steerable_pyramid([[1, 3, 8], [5, 7, 2]])).round(9)
    array([[1., 3., 8.],
           [5., 7., 2.]])
    """
    highpass, *levels, residual = _as_steerable(pyramid)
    grids = level_shapes(highpass.shape, len(levels) + 1)
    spectrum = np.zeros_like(highpass[:, : grids[0][1] // 2 + 1], np.result_type(highpass, 1j))
    spectrum = np.moveaxis(spectrum, (0, 1), (-2, -1))
    for level, bands in enumerate([highpass[None], *levels, residual[None]], start=HIGHPASS):
        masks = _masks(grids, level, len(bands), highpass.dtype)
        masked = (_spectrum(band) * mask.conj() for band, mask in zip(bands, masks, strict=True))
        spectrum[_waves_of(bands[0].shape)] += sum(masked)
    return _image(spectrum, grids[0])


def steer_bands(bands: ArrayLike, angle: ArrayLike) -> Array:
    """Mix the K bands of one level into the band at any angle, exactly. Lesson 16.

    Band k gets the weight ``sin(K d) / (K sin d)``, where ``d = angle - πk/K``. That solves the
    lesson's linear equations in closed form. It is computed as the mean of ``cos(m d)`` over
    ``m = 1 - K, 3 - K, ..., K - 1``, which is the same without the 0/0 at a stored angle.

    Parameters
    ----------
    bands : array_like
        One level of `steerable_pyramid`, of shape (K, rows, cols) or (K, rows, cols, channels).
    angle : float or array_like
        Radians from the x axis towards the y axis, as for `steer`: one angle, or one for each
        sample. It points across the stripes that the band responds to.

    Returns
    -------
    ndarray
        One band. Half a turn changes its sign if K is even, as for any derivative of odd order.

    See Also
    --------
    steer : The same from the partial derivatives of a jet.

    References
    ----------
    W. Freeman and E. Adelson, "The Design and Use of Steerable Filters", 1991.

    Examples
    --------
    >>> steer_bands([[[3.0]], [[4.0]]], np.arctan2(4, 3)).round(9)
    array([[5.]])
    """
    level, angles = as_array(bands, "bands"), as_array(angle, "angle").astype(float)
    if level.ndim not in (3, 4) or len(level) > MAX_ORDER:
        raise ValueError(
            f"bands has shape {level.shape}; pass one level of steerable_pyramid, such as "
            f"pyramid[1], which has up to {MAX_ORDER} bands along its first axis"
        )
    count, shape = len(level), level.shape[1:]
    if angles.shape not in ((), shape, shape[:2]):
        raise ValueError(
            f"angle has shape {angles.shape}, but a band has shape {shape}; "
            "pass one angle, or one for each sample"
        )
    angles = angles.reshape(angles.shape + (1,) * (len(shape) - angles.ndim)) % (2 * np.pi)
    steered, harmonics = np.zeros_like(level[0]), np.arange(1 - count, count, 2)
    for k, band in enumerate(level):
        d = angles[..., None] - np.pi * k / count
        steered += band * np.cos(harmonics * d).mean(axis=-1)
    return steered


def _masks(grids: list[Shape], level: int, count: int, dtype: Any) -> Iterator[Array]:
    """Yield ring times fan for each band of a level, at the waves that its grid holds."""
    (rows, cols), last = grids[0], len(grids) - 1
    grid = grids[max(level, 0)]
    wy = (2 * np.pi / rows * _rows(grid)[:, None]).astype(dtype)
    wx = (2 * np.pi / cols * np.arange(grid[1] // 2 + 1)).astype(dtype)
    omega = np.maximum(np.sqrt(wx**2 + wy**2), 1e-20)
    # Ring l peaks at π / 2**(l + 1). Beyond their peaks, the high-pass and the residual stay at 1.
    u = np.clip(np.log2(2 * omega / np.pi), -last, -HIGHPASS) + level
    ring = np.sin(np.pi / 2 * np.maximum(1 - abs(u), 0))  # cos(πu/2), and exactly 0 for |u| ≥ 1.
    if level in (HIGHPASS, last):
        yield ring
        return
    order = count - 1
    total = count * math.comb(2 * order, order) / 4**order  # Of the squared fans: 5/4 for four.
    scaled = ring * (1j**order / math.sqrt(total))
    for theta in (math.pi * k / count for k in range(count)):
        cosine = (wx * math.cos(theta) + wy * math.sin(theta)) / omega  # Of the angle to the wave.
        yield scaled * math.prod([cosine] * order)  # Several times as fast as cosine**order.


def _waves_of(grid: Shape) -> tuple[Any, ...]:
    """Index the waves of a spectrum that a coarser grid holds. Keeping only those subsamples."""
    return ..., _rows(grid), slice(grid[1] // 2 + 1)


def _rows(grid: Shape) -> Array:
    """Return the cycles along y in each row of a spectrum. They also index a larger spectrum."""
    return np.fft.ifftshift(np.arange(grid[0]) - grid[0] // 2)


def _spectrum(image: Array) -> Array:
    """Return the amplitudes of the waves with ωx ≥ 0, which fix the rest; channels come first."""
    return scipy.fft.rfft2(np.moveaxis(image, (0, 1), (-2, -1)), norm="forward")


def _image(spectrum: Array, grid: Shape) -> Array:
    return np.moveaxis(scipy.fft.irfft2(spectrum, grid, norm="forward"), (-2, -1), (0, 1))


def _as_steerable(pyramid: Iterable[ArrayLike]) -> list[Array]:
    """Return the parts in one float type, if their shapes are those of a steerable pyramid."""
    listed = as_parts(pyramid, "steerable_pyramid", least=2)
    parts = [as_array(part, f"pyramid[{k}]") for k, part in enumerate(listed)]
    shape = as_plane(parts[0], "pyramid[0]").shape
    grids = level_shapes(shape, None)
    for k, part in enumerate(parts[1:], start=1):
        found = part.shape if k == len(parts) - 1 else part.shape[1:]
        too_many = k < len(parts) - 1 and part.shape[:1] > (MAX_ORDER,)
        if k > len(grids) or too_many or found != (*grids[k - 1], *shape[2:]):
            raise ValueError(
                f"pyramid[{k}] has shape {part.shape}, which does not fit a high-pass of shape "
                f"{shape}; pass the result of steerable_pyramid, in its order and shapes"
            )
    if len(set(counts := [len(bands) for bands in parts[1:-1]])) > 1:
        raise ValueError(
            f"pyramid has levels of {counts} bands; to leave a band out, fill it with zeros"
        )
    dtype = np.result_type(*parts)
    return [part.astype(dtype, copy=False) for part in parts]
