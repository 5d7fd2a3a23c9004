"""Where black and white lie in data that do not say, and when to tell the user."""

import numpy as np

from ..filtering.arguments import Array
from .raster import Refusal

UNSCALED = "pass scale=False for the stored numbers"
ROUNDING = 1e-6  # Filtering an image in [0, 1] in float32 can overshoot by this much.
_HOT_SHARE = 0.001
_FAULTY_SHARE = 0.01  # Such as a whole column, if a gap sets it apart from the rest.


def dimness(samples: Array, white: float) -> tuple[str, ...]:
    """Notice deep samples that, but for a few hot pixels, use only the bottom of their range."""
    if white <= 255:
        return ()
    if not (limit := _ceiling(samples, (int(white) + 1) // (4 if white == 65535 else 16))):
        return ()
    dim = samples < limit
    hot = samples.size - np.count_nonzero(dim)
    if not (peak := int(samples.max(where=dim, initial=0))):
        return ()
    return (
        f"has {int(white).bit_length()} bits but{f', apart from {hot:,},' if hot else ''} no value "
        f"above {peak}, as from a camera with fewer bits, so it will look dark; multiply the "
        f"image by {white / peak:.3g} to brighten it, or {UNSCALED}",
    )


def _ceiling(samples: Array, limit: int) -> int | None:
    """Return a level, `limit` or less, that only faults of the sensor reach."""
    hot, many = np.count_nonzero(samples >= limit), _FAULTY_SHARE * samples.size
    if hot <= max(_HOT_SHARE * samples.size, 3 * (samples.size >= 100)):
        return limit
    if hot > many:
        return None
    for level in limit // 4, limit // 2, limit:
        above = np.count_nonzero(samples >= level)
        if above <= many and np.count_nonzero(samples >= 2 * level) >= 0.9 * above:
            return level  # The octave above it is nearly empty. A lamp's glow would fill it.
    return None


def to_unit_range(samples: Array, missing: Array) -> tuple[Array, tuple[str, ...]]:
    """Bring measurements, which have no black or white of their own, into [0, 1]."""
    values, notices = samples.astype(np.float64), []
    undefined = ~np.isfinite(values) & ~missing
    valid = ~(undefined | missing)
    if not valid.any():
        raise Refusal(f"holds nothing but NaN, infinity or no-data; export it again, or {UNSCALED}")
    low, high = values.min(where=valid, initial=np.inf), values.max(where=valid, initial=-np.inf)
    np.copyto(values, np.nan, where=missing)
    if _within_rounding(values, low, high):
        values.clip(0, 1, out=values)
    else:
        black, white = (low, high) if low < high else (min(low, 0), max(high, 0))
        values /= 2  # The range itself may overflow.
        values -= black / 2
        values /= white / 2 - black / 2
        notices.append(
            f"has values outside [0, 1]; {black:g} became 0 and {white:g} became 1; {UNSCALED}"
        )
    np.nan_to_num(values, copy=False, nan=0, posinf=1, neginf=0)
    if undefined.any():
        notices.append(
            f"has {undefined.sum():,} values that are NaN or infinite; NaN and -inf "
            "became 0 and +inf became 1, which makes false edges around them"
        )
    return values, tuple(notices)


def _within_rounding(values: Array, low: float, high: float) -> bool:
    """Tell an overshoot from tiny signed measurements, such as nanometres given in metres."""
    if low < -ROUNDING or high > 1 + ROUNDING:
        return False
    return bool(-low <= 0.001 * high or 2 * np.count_nonzero(values) < values.size)
