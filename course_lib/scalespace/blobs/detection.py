"""The blob detector, and its choice among the peaks of a whole image (lesson 14)."""

import numpy as np
from numpy.typing import ArrayLike

from ...filtering.arguments import Array, Axes, UnitDefault, as_image, warn_if_unscaled
from ...filtering.fill_values import find_fill_value, warn_of_fill_value
from ...filtering.scales import PerAxis
from .local import candidates
from .overlaps import apart
from .search import Search

THRESHOLD = UnitDefault(0.1)
SETS_THE_BAR = 'it may hide every blob from threshold_rel, so set it to NaN and pass nan="omit"'


def detect_blobs(
    image: ArrayLike,
    *,
    min_sigma: PerAxis = 1.5,
    max_sigma: PerAxis = 16.0,
    beyond: str = "drop",
    threshold: float = THRESHOLD,
    threshold_rel: float = 0.0,
    polarity: str = "bright",
    overlap: float | None = None,
    exclude_border: PerAxis = 0,
    mode: str = "reflect",
    axes: Axes = None,
    spacing: PerAxis | None = None,
    nan: str = "raise",
) -> Array:
    """Find round spots and their sizes: the maxima of -σ²∇²f over position and σ. Lesson 14.

    Parameters
    ----------
    image : array_like
        A signal, a grey image or, with `axes`, a volume.
    min_sigma, max_sigma : float or sequence of float
        The sizes to look for, ends included, from 0.5 pixels up. In d dimensions a disc or ball of
        radius r is found at r/√d, and a Gaussian blob at √(2/d) times its own σ. With a σ for
        each of `axes`, all grow together from least to greatest; 0 in both searches each slice
        along that axis alone.
    beyond : {"drop", "clip"}
        Blobs of other sizes are left out, which is better for measuring, or reported at the
        nearer end with their contrast there, which is better for counting.
    threshold : float
        The least contrast, in the image's grey levels: how far a Gaussian blob must rise above its
        surroundings. In an image that is twice the peak of |σ²∇²f|, so `skimage.feature.blob_log`
        needs half this value, and in a volume 0.56 of it. A sharp disc counts 4/e = 1.47 times its
        height. The default is meant for values from 0 to 1.
    threshold_rel : float
        The least contrast as a share of the strongest blob's, wherever that is: a no-data value
        can set it, and gets a warning. Both thresholds apply.
    polarity : {"bright", "dark"}
        Spots brighter or darker than their surroundings.
    overlap : float, optional
        Of two blobs, taken as balls of radius √d σ, the weaker goes if they share more than this
        part of the smaller: 1 keeps all. By default it goes if one holds the other's centre.
    exclude_border : float or sequence of float
        Leave out blobs whose centres are within this many pixels of the first or last pixel.
    mode : {"reflect", "mirror", "nearest", "wrap", "constant"}
        The border rule. By default a blob within about 4σ of a border is disturbed by its mirror
        image, as it would be by any neighbour that close.
    axes : int or sequence of int, optional
        The axes to search. Along any others, such as time, each slice is searched alone.
    spacing : float or sequence of float, optional
        The distance between samples along each of `axes`. σ is then in its units.
    nan : {"raise", "omit"}
        "omit" bridges NaN and masked pixels with planes fitted to their surroundings, so that
        holes in a flat or sloping background make no blobs. It leaves out a blob if over half of
        the pixels within σ of its centre along each axis are missing.

    Returns
    -------
    ndarray
        A row for each blob, strongest first: its position in pixels along every axis of the array,
        and then σ. That is (row, col, sigma) in an image and (plane, row, col, sigma) in a volume.
        If `min_sigma` or `max_sigma` is a sequence, there is a σ for each of `axes`.

    See Also
    --------
    normalized_laplacian : The response at one scale.

    Notes
    -----
    Edges and lines are rejected. From σ = 1.5 pixels up, a lone Gaussian blob is found within
    0.1 px and 2 % in σ; smaller ones are too coarsely sampled. A pixel, however wild its value,
    affects only the maxima within about 11σ + 10 pixels of it, where σ is each one's own.

    References
    ----------
    Lindeberg, "Feature Detection with Automatic Scale Selection", 1998.

    Examples
    --------
    >>> y, x = np.indices((64, 64))
    >>> spot = np.exp(-((y - 30.5) ** 2 + (x - 25.2) ** 2) / (2 * 3.3**2))
    >>> detect_blobs(spot).round(1)
    array([[30.5, 25.2,  3.3]])
    """
    array, along = _as_grey(image, axes, nan)
    search = Search.of(
        array.shape, along, min_sigma=min_sigma, max_sigma=max_sigma, beyond=beyond,
        threshold=threshold, threshold_rel=threshold_rel, polarity=polarity, overlap=overlap,
        exclude_border=exclude_border, mode=mode, spacing=spacing, nan=nan,
    )  # fmt: skip
    if threshold_rel:
        warn_of_fill_value("image", array, find_fill_value(array), SETS_THE_BAR)
    else:
        warn_if_unscaled(image, array, threshold=threshold)
    peaks = candidates(array, search)  # The round maxima of -σ²∇²f, on a ladder of scales.
    return select(peaks, search).astype(array.dtype)  # Strongest first, and none within another.


def select(found: Array, search: Search) -> Array:
    """Turn all the `candidates` of an image, in any order, into the result of `detect_blobs`."""
    axes, shape = list(search.axes), np.array(search.shape)
    position, rung, contrast = found[:, :-2], found[:, -2], found[:, -1]
    if search.mode == "wrap":
        position = (position + 0.5) % shape - 0.5
    position = np.clip(position, 0, shape - 1)
    sigmas = np.clip(search.sigmas(rung), search.low, search.high)
    # Contrasts that differ by rounding alone are equal, and then the position sets the order.
    order = np.lexsort([*position.round(2).T[::-1], -np.log(contrast).round(5)])
    order = order[contrast[order] >= search.threshold_rel * contrast.max(initial=0)]

    keep, periods = np.zeros(len(order), bool), shape[axes] if search.mode == "wrap" else None
    slices = np.unique(np.delete(position[order], axes, 1), axis=0, return_inverse=True)[1].ravel()
    for number in np.unique(slices):
        rows = order[slices == number]
        keep[slices == number] = apart(
            position[rows][:, axes], sigmas[rows], search.overlap, periods
        )
    inward = np.minimum(position, shape - 1 - position)[:, axes]
    order = order[keep & (inward[order] >= search.border).all(axis=1)]

    sizes = np.zeros(position.shape)
    sizes[:, axes] = sigmas * search.spacing
    return np.hstack([position, sizes[:, axes[-1:] if search.one_sigma else search.listed]])[order]


def _as_grey(image: ArrayLike, axes: Axes, nan: str) -> tuple[Array, tuple[int, ...]]:
    array, along = as_image(image, axes=axes, nan=nan)
    if axes is None and array.ndim == 3:
        raise ValueError(
            f"image has shape {array.shape}, but must be grey; pass to_gray(image), or "
            "axes=(0, 1, 2) if it is a volume"
        )
    return array, along
