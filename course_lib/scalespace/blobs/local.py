"""The local part of a search for blobs, which can be run on overlapping chunks (lesson 14)."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from ...filtering.arguments import Array
from ...filtering.borders import window
from .holes import filled
from .levels import FITTED, SHRINK, Blurs, weighted_laplacian
from .peaks import Level, round_peaks
from .search import RATIO, Search

SLACK = math.log(1.02, RATIO)  # A blob 2 % outside the range of σ counts as lying at its end.
FAINTEST = 1e-5  # Of the range of values around a blob. Anything weaker may be the filters' ripple.


def candidates(
    block: Array,
    search: Search,
    corner: Sequence[int] | None = None,
    core: Sequence[slice] | None = None,
) -> Array:
    """Return rows of (position in the image, rung, contrast) for the peaks in a checked array.

    For a chunk, `core` is its slices of the image, and `block` is the chunk with `search.reach`
    more pixels on each side, beginning at the index `corner`. At the image's border the block
    stops, except under "wrap", where it goes on periodically. Chunks need no alignment. A peak on
    a seam may be reported twice, so that rounding cannot lose it, and `select` keeps one.
    """
    start = np.array([0] * block.ndim if corner is None else corner)
    searched, others = list(search.axes), [a for a in range(block.ndim) if a not in search.axes]
    slices, found = block.transpose(*others, *searched), []
    for index in np.ndindex(slices.shape[: len(others)]):
        peaks = _peaks(slices[index], search, start[searched])
        rows = np.empty((len(peaks), block.ndim + 2))
        rows[:, others], rows[:, [*searched, -2, -1]] = index, peaks
        found.append(rows)
    rows = np.concatenate(found)
    rows[:, :-2] += start
    core = core or [slice(0, n) for n in search.shape]
    first, last = np.array([(part.start, part.stop - 1) for part in core]).T
    margin = np.where(np.isin(range(block.ndim), searched), 1.0, 0.0)
    position = rows[:, :-2]
    if search.mode not in ("wrap", "nearest", "constant"):  # Beyond the border lie mirror images.
        position[:] = np.clip(position, 0, np.subtract(search.shape, 1))
    return rows[((position >= first - margin) & (position <= last + margin)).all(axis=1)]


def _peaks(image: Array, search: Search, corner: Array) -> Array:
    """Return rows of (position, rung, contrast) for an array that is searched along every axis."""
    holes = search.omit and bool(np.isnan(image).any())
    whole = filled(image, search.high, search.mode) if holes else image
    # Only this far beyond the border does the Laplacian follow these two rules itself.
    margin = FITTED + 2 if search.mode in ("nearest", "constant") else 0
    whole = window(
        whole, [-margin] * image.ndim, [n + 2 * margin for n in image.shape], search.mode
    )
    beyond = "nearest" if margin else search.mode

    levels, found = _contrasts(whole, search, corner - margin), []
    three = [next(levels), next(levels)]
    for rung, level in enumerate(levels):
        three = [*three[-2:], level]
        limits = (max(-1, -rung), min(1, search.top - rung)) if search.clip else (-1, 1)
        floor = 0.6 * search.threshold  # Between the samples, a peak is higher.
        peaks = round_peaks(three, floor, beyond, limits)
        peaks[:, -2] += rung
        found.append(peaks)
    peaks = np.concatenate(found)
    rungs, contrast = peaks[:, -2], peaks[:, -1]
    peaks = peaks[
        (rungs >= -SLACK) & (rungs <= search.top + SLACK) & (contrast >= search.threshold)
    ]
    peaks = peaks[_above_ripple(peaks, whole, search)]
    peaks[:, :-2] -= margin
    return peaks[_seen(peaks, image, search)] if holes else peaks


def _contrasts(image: Array, search: Search, corner: Array) -> Iterator[Level]:
    """Yield -σ²∇²f a rung at a time, scaled so that a Gaussian blob peaks at its own height."""
    d = image.ndim
    response = 2 * (d / (d + 2)) ** (d / 2 + 1)  # Of a blob of height 1: ½ in an image.
    # Once offsets are differenced away, float32 has digits enough, if it has the range.
    low, high = _range(image)
    dtype = np.float32 if max(-low, high) < 1e39 and search.threshold > 1e-20 else np.float64
    weights = np.zeros(d)
    for sigmas in search.sigmas(np.array(search.rungs)):
        variance = float(sigmas.max()) ** 2
        if abs(sigmas**2 / variance - weights).max() > 1e-9:  # Only if the blobs' shape changes.
            weights = sigmas**2 / variance
            laplacian = weighted_laplacian(image, search.sign * weights, search.mode, dtype)
            blurs = Blurs(laplacian, search.mode, corner.tolist())
        yield Level(blurs.at(sigmas), variance / response / SHRINK, sigmas)


def _above_ripple(peaks: Array, image: Array, search: Search) -> Array:
    """Mark the peaks that are too strong to come from rounding, or from the filters' ripple."""

    def ripple(values: Array) -> float:
        low, high = _range(values)
        rounding = 8 * float(np.finfo(values.dtype).eps) * max(-low, high)
        return FAINTEST * high - FAINTEST * low + rounding

    strong = peaks[:, -1] > ripple(image)  # No part of the image has more, so this is a short cut.
    reaches = [search.level_reach(rung) for rung in search.rungs[1:-1]] if not strong.all() else []
    for i in np.flatnonzero(~strong):
        radii = reaches[round(peaks[i, -2])]
        strong[i] = peaks[i, -1] > ripple(_around(image, peaks[i, :-2], radii, search.mode))
    return strong


def _seen(peaks: Array, image: Array, search: Search) -> Array:
    """Mark the peaks around which at least half of the pixels are there."""
    radii = np.maximum(search.sigmas(peaks[:, -2]), 1)
    boxes = (_around(image, p, r, search.mode) for p, r in zip(peaks[:, :-2], radii, strict=True))
    return np.array([np.isnan(box).mean() <= 0.5 for box in boxes], dtype=bool)


def _around(image: Array, centre: Array, radii: Array, mode: str) -> Array:
    """Return the image's pixels within `radii` of a point."""
    if mode != "wrap":
        centre = np.clip(centre, 0, np.subtract(image.shape, 1))
    first, last = np.ceil(centre - radii - 1e-3).astype(int), (centre + radii + 1e-3).astype(int)
    if mode == "wrap":
        return window(image, first.tolist(), np.minimum(last + 1 - first, image.shape), mode)
    return image[tuple(slice(max(a, 0), b + 1) for a, b in zip(first, last, strict=True))]


def _range(values: Array) -> tuple[float, float]:
    return float(np.fmin.reduce(values, axis=None)), float(np.fmax.reduce(values, axis=None))
