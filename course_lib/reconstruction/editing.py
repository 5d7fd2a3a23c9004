"""Editing a picture by changing its differences and integrating them again."""

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..filtering.arguments import (
    Array,
    UnitDefault,
    as_choice,
    as_image,
    as_number,
    warn_if_unscaled,
)
from .fields import differences
from .gaps import check_in_use, copy_outside, with_gaps
from .integration import integrate
from .masked import membrane
from .regions import Region, as_mask, neighbours, regions, set_at, values_at

SOLVES = ("inside", "global")
FAINT = UnitDefault(0.05)


def erase(image: ArrayLike, mask: ArrayLike, *, solve: str = "inside") -> Array:
    """Ask for zero differences under the mask, so that the colours around it flow in. Lesson 08.

    The mask should cover the object and its blurred rim. The fill is smooth: it continues shading,
    but neither texture nor edges.

    Parameters
    ----------
    image : array_like
        A signal or an image. Under the mask it may hold anything: NaN, infinity, a no-data value
        or masked entries. So ``erase(raster, np.isnan(raster))`` fills a raster's holes.
    mask : array_like of bool
        True at the pixels to fill, without a channel axis. If it covers everything, the result
        is the mean.
    solve : {"inside", "global"}
        As in `clone`.

    Returns
    -------
    ndarray
        The image, in which each masked pixel is the mean of its neighbours.

    See Also
    --------
    clone : Fills the mask with the detail of another picture.

    Examples
    --------
    >>> erase([0, 1, 9, np.nan, 4], [False, False, True, True, False])
    array([0., 1., 2., 3., 4.])
    """
    array, solve = with_gaps(image, "image"), as_choice(solve, "solve", SOLVES)
    mask = as_mask(mask, array.shape)
    result = copy_outside(array, mask, "image")
    if mask.all() or (solve == "global" and mask.any()):
        return _edit_everywhere(np.zeros_like(result), result, mask, False, "image")
    for region in regions(mask):
        check_in_use(array, region.rim, "image", spreads=True)
        set_at(result, region.inside, membrane(region, values_at(array, region.rim)))
    return result


def clone(
    source: ArrayLike,
    target: ArrayLike,
    mask: ArrayLike,
    *,
    mixed: bool = False,
    solve: str = "inside",
) -> Array:
    """Paste the differences of `source` into `target`, leaving no seam. Lesson 08.

    Under the mask the result is the source plus a membrane, which is stretched over the mismatch
    ``target - source`` on the rim: the pixels that touch the mask.

    Parameters
    ----------
    source, target : array_like
        Signals or images of one shape. Values that are never used may be NaN, infinite or masked:
        the source's beyond the rim and, unless `mixed`, the target's under the mask.
    mask : array_like of bool
        True at the pixels to replace, without a channel axis. Every difference that touches one
        of them is replaced. If it covers everything, the result has the mean of `target`.
    mixed : bool
        Keep whichever difference is larger in size, the source's or the target's, so that the
        texture of the target shows through the flat parts of the source.
    solve : {"inside", "global"}
        "inside" changes the masked pixels alone, and the size of its equations follows the mask.
        "global" gives the whole edited field to `integrate`: the mismatch spreads over all of
        the picture, and only the mean outside the mask is kept.

    Returns
    -------
    ndarray
        The edited target. It is not clipped, and may leave the range of the inputs.

    See Also
    --------
    erase : The same with a flat source.
    pyramid_blend : Hides the seam and keeps the source's colours.

    References
    ----------
    Pérez, Gangnet and Blake, *Poisson Image Editing* (2003).

    Examples
    --------
    >>> clone([7, 7, 9, 7, 7], [1, 1, 1, 1, 1], [False, True, True, True, False])
    array([1., 1., 3., 1., 1.])
    """
    new, old = _as_pair(source, target)
    mask, solve = as_mask(mask, old.shape), as_choice(solve, "solve", SOLVES)
    result = copy_outside(old, None if mixed else mask, "target")
    if mask.all() or (solve == "global" and mask.any()):
        return _edit_everywhere(new, result, mask, mixed, "target")
    for region in regions(mask):
        _check_region(new, old, region, mixed)
        mismatch = values_at(old, region.rim) - values_at(new, region.rim)
        correction = membrane(region, mismatch, _showing(new, old, region) if mixed else None)
        set_at(result, region.inside, values_at(new, region.inside) + correction)
    return result


def flatten_texture(image: ArrayLike, threshold: float = FAINT) -> Array:
    """Drop the differences no larger than `threshold` grey levels, and integrate. Lesson 08.

    Sharp edges survive; faint texture, shading and blurred edges do not.

    Parameters
    ----------
    image : array_like
        A signal or an image.
    threshold : float
        In the image's units. The default is meant for values from 0 to 1, and warns of others.

    Returns
    -------
    ndarray
        The flattened image. Each channel is treated alone and keeps its mean.

    See Also
    --------
    retinex : The same on the logarithm of the image.

    Examples
    --------
    >>> flatten_texture([0, 1, 0, 9, 10, 9], 2).round(2)
    array([0.33, 0.33, 0.33, 9.33, 9.33, 9.33])
    """
    array, along = as_image(image)
    faint = as_number(threshold, "threshold", 0)
    warn_if_unscaled(image, array, threshold=threshold)
    dx, dy = (d * (np.abs(d) > faint) for d in differences(array))
    return integrate(dx, dy, mean=array.mean(axis=along, dtype=np.float64))


def _as_pair(source: ArrayLike, target: ArrayLike) -> tuple[Array, Array]:
    new, old = with_gaps(source, "source"), with_gaps(target, "target")
    if new.shape != old.shape:
        raise ValueError(
            f"source has shape {new.shape}, but target has shape {old.shape}; "
            "crop or pad the source to the target's shape, and make both grey or both colour"
        )
    return new, old.astype(np.result_type(new, old), copy=False)


def _check_region(source: Array, target: Array, region: Region, mixed: bool) -> None:
    check_in_use(source, region.inside, "source", spreads=False)
    check_in_use(source, region.rim, "source", spreads=True)
    used = np.concatenate([region.rim, region.inside]) if mixed else region.rim
    check_in_use(target, used, "target", spreads=True)


def _showing(source: Array, target: Array, region: Region) -> Array:
    """Return what the target's larger differences add to the Laplacian of the source."""
    ours, theirs = values_at(source, region.inside), values_at(target, region.inside)
    added = np.zeros_like(ours)
    for beside in neighbours(region.inside, region.shape):
        new, old = values_at(source, beside) - ours, values_at(target, beside) - theirs
        added += (old - new) * (np.abs(old) > np.abs(new))
    return added


def _edit_everywhere(source: Array, target: Array, mask: Array, mixed: bool, name: str) -> Array:
    """Replace the differences that touch the mask, and integrate the whole field."""
    near, anchor = scipy.ndimage.binary_dilation(mask), mask if mask.all() else ~mask
    check_in_use(source, np.flatnonzero(near), "source", spreads=True)
    check_in_use(target, np.flatnonzero(anchor | mixed), name, spreads=True)
    new, old = source.astype(np.float64), target.astype(np.float64)
    new[~near] = 0
    dx, dy = differences(old)
    touches = mask[..., :-1] | mask[..., 1:], mask[:-1] | mask[1:]
    for field, pasted, touched in zip((dx, dy), differences(new), touches, strict=True):
        if field.size:
            ours, theirs = pasted[touched], field[touched]
            field[touched] = np.where(mixed & (np.abs(theirs) > np.abs(ours)), theirs, ours)
    result = integrate(dx, dy)
    return (result + (old - result)[anchor].mean(axis=0)).astype(target.dtype, copy=False)
