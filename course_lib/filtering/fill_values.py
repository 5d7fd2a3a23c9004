"""No-data values: noticing one before it is spread everywhere, and adding to one safely."""

import numpy as np

from .arguments import Array, warn
from .extremes import saturate

COMMON = (-999, -9999, -32767, -32768, -99999)  # These stand out even among heights in metres.
HUGE = 1e19


def find_fill_value(values: Array, ratio: float | None = None) -> tuple[int, ...] | None:
    """Return the index of a value of 9999 or more in size that is `ratio` times the others.

    Values of at least half its size count as its copies. The default ratio is 1000, or 3 for the
    usual codes, -999 among them. Among zeros it could be an impulse, and counts only if it is huge.
    NaN is passed over.
    """
    if values.size == 0:
        return None
    low, high = (float(pick.reduce(values, axis=None)) for pick in (np.fmin, np.fmax))
    peak = max(-low, high)
    is_code = ratio is None and -peak == low and low in COMMON
    if not (peak >= 9999 or is_code):
        return None
    size = np.abs(values)
    rest = float(size.max(where=size < peak / 2, initial=-1))
    ratio = ratio or (3 if is_code else 1000)
    if rest < 0 or rest > peak / ratio or (rest == 0 and peak < HUGE):
        return None
    return tuple(int(i) for i in np.unravel_index(np.nanargmax(size), size.shape))


def warn_of_fill_value(name: str, array: Array, index: tuple[int, ...] | None, advice: str) -> None:
    """Warn of the entry that `find_fill_value` found, if any. `advice` gives harm and remedy."""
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
