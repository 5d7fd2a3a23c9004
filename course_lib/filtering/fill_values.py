"""No-data values: noticing one before it is spread everywhere, and adding to one safely."""

import numpy as np

from .arguments import Array, warn
from .extremes import saturate

CODES = (-999, -9999, -32767, -32768, -99999, 32767, 65535)
LARGE = 9999
HUGE = 1e19

Index = tuple[int, ...]


def find_fill_value(values: Array) -> Index | None:
    """Return the index of a sample that looks like no-data, by either rule. NaN is passed over."""
    if max(map(abs, _extremes(values)), default=0) < min(map(abs, CODES)):
        return None  # Most images need only this one scan.
    return find_code(values) or find_large(values, 1000)


def find_code(values: Array) -> Index | None:
    """Find one of the usual codes, more than twice as far from the rest as those are spread.

    Among zeros it could be a mask or an impulse, and does not count.
    """
    for code in _extremes(values):
        if code in CODES and (rest := _extremes(values[values != code])) and any(rest):
            low, high = rest
            if max(low - code, code - high) > 2 * (high - low):
                return _first(values == code)
    return None


def find_large(values: Array, ratio: float) -> Index | None:
    """Find a value of LARGE or more in size that is `ratio` times the others.

    Values of at least half its size count as its copies. Among zeros it counts only if it is huge.
    """
    if not (peak := max(map(abs, _extremes(values)), default=0)) >= LARGE:
        return None
    size = np.abs(values)
    rest = float(size.max(where=size < peak / 2, initial=-1))
    if rest < 0 or rest > peak / ratio or (rest == 0 and peak < HUGE):
        return None
    return _first(size == peak)


def find_drowning(values: Array) -> Index | None:
    """Find a value whose rounding error is over a thousandth of the others."""
    return find_large(values, drowning_ratio(values))


def drowning_ratio(values: Array) -> float:
    """Return how many times the others such a value is, at least."""
    return 1e-3 / float(np.finfo(values.dtype).eps)


def _extremes(values: Array) -> list[float]:
    return [float(pick.reduce(values, None)) for pick in (np.fmin, np.fmax) if values.size]


def _first(mask: Array) -> Index:
    return tuple(int(i) for i in np.unravel_index(mask.argmax(), mask.shape))


def warn_of_fill_value(name: str, array: Array, index: Index | None, advice: str) -> None:
    """Warn of the entry that was found, if any. `advice` gives harm and remedy."""
    if index is not None:
        warn(f"{name} holds {array[index]:g} at index {index}, which looks like no-data; {advice}")


def warn_if_spread(**images: Array) -> None:
    """Warn of a no-data value in an image that a method takes as a whole."""
    advice = "it changes the result far away, so fill such pixels first with erase"
    for name, image in images.items():
        warn_of_fill_value(name, image, find_fill_value(image), advice)


def add_to(total: Array, part: Array) -> None:
    """Do ``total += part``, but stop at the largest float, which is a common no-data value.

    Rounding can take a sum just beyond it, and infinity times a weight of 0 would spread as NaN.
    """
    try:
        with np.errstate(over="raise"):
            total += part
    except FloatingPointError:
        saturate(total)
