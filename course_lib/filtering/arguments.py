"""The rules that every public function applies to its arguments."""

import math
import sys
import warnings
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from numbers import Integral, Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .containers import as_shown, kind_of
from .strips import all_finite

Array = NDArray[Any]
Axes = int | Sequence[int] | None

MAX_CHANNELS = 4
MAX_SIGMA = 10_000.0
MAX_ORDER = 16
MAX_ELEMENTS = 2**30  # The largest array that a size or a factor may ask for: 8 GB of float64.
OR_OMIT = 'pass nan="omit" to leave such pixels out, or '
FAR = 10.0  # Floats beyond this are not on a scale of 0 to 1.


class UnitDefault(float):
    """A default that is meant for images from 0 to 1. See `warn_if_unscaled`."""


class NotFinite(ValueError):
    """A filter has met NaN or infinity in its input."""


def as_array(
    values: ArrayLike,
    name: str,
    *,
    allow_empty: bool = False,
    scan: bool = True,
    nan: str | None = None,
) -> Array:
    """Return finite real values as float32 or float64. The result may share memory: read only.

    Without `scan`, finding NaN and infinity is left to the caller; see `check_finite`. `nan` is
    the option of a function that has it: with "omit", NaN is kept and masked entries become NaN.
    """
    if isinstance(values, str | bytes) or hasattr(values, "__fspath__"):
        raise ValueError(f"{name} is {values!r}, not numbers; read a file with load_image first")
    omit = nan is not None and as_choice(nan, "nan", ("raise", "omit")) == "omit"
    values = as_shown(values)
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"{name} is ragged; give every row the same length") from error
    if np.ma.is_masked(values) and not omit:
        raise ValueError(
            f"{name} has masked entries; {OR_OMIT * bool(nan)}"
            f"fill them first with {name}.filled(value)"
        )
    if array.dtype.kind not in "biuf":
        raise ValueError(f"{name} has dtype {array.dtype}; pass an array of real numbers")
    if array.size == 0 and not allow_empty:
        raise ValueError(f"{name} is empty, with shape {array.shape}; pass at least one sample")
    was_float = array.dtype.kind == "f"
    single = was_float and array.dtype.itemsize <= 4
    array = array.astype(np.float32 if single else np.float64, copy=False)
    if omit and isinstance(values, np.ma.MaskedArray):
        array = np.where(np.ma.getmaskarray(values), np.nan, array)
    if was_float and scan:
        check_finite(array, name, nan)
    return array


def check_finite(array: Array, name: str, nan: str | None = None) -> None:
    """Refuse infinity, and NaN unless `nan` is "omit", and say where the first one is."""
    if all_finite(array):
        return
    bad = np.isinf(array) if nan == "omit" else ~np.isfinite(array)
    if bad.any():
        where = tuple(int(i) for i in np.unravel_index(bad.argmax(), bad.shape))
        remedy = "replace NaN and infinity first, for example with np.nan_to_num"
        if nan == "omit":
            remedy = f"only NaN is omitted, so set {name}[np.isinf({name})] = np.nan first"
        elif nan and np.isnan(array[where]):
            remedy = OR_OMIT + remedy
        raise ValueError(f"{name} holds {array[where]} at index {where}; {remedy}")


def as_image(
    image: ArrayLike,
    name: str = "image",
    *,
    axes: Axes = None,
    scan: bool = True,
    nan: str | None = None,
) -> tuple[Array, tuple[int, ...]]:
    """Return a signal, image or volume as floats, together with the axes that are filtered."""
    array = as_array(image, name, scan=scan, nan=nan)
    if array.ndim == 0:
        raise ValueError(f"{name} is the single number {array}; pass a signal or an image")
    if axes is not None:
        return array, _as_axes(axes, array.ndim)
    if array.ndim > 3 or (array.ndim == 3 and array.shape[2] > MAX_CHANNELS):
        raise ValueError(
            f"{name} has shape {array.shape}, but an image is (rows, cols) or (rows, cols, "
            f"channels) with at most {MAX_CHANNELS} channels; for a volume or a sequence pass "
            "axes= where the function takes it, or work on one slice at a time"
        )
    return array, (0,) if array.ndim == 1 else (0, 1)


@contextmanager
def filtered_image(
    image: ArrayLike, *, axes: Axes, nan: str
) -> Iterator[tuple[Array, tuple[int, ...]]]:
    """Give `as_image` to a filter that reads every pixel, and so finds NaN without a scan."""
    array, along = as_image(image, axes=axes, nan=nan, scan=nan != "raise")
    try:
        yield array, along
        return
    except NotFinite as error:
        vague = error
    check_finite(array, "image", nan)
    raise vague


def as_plane(image: ArrayLike, name: str = "image", *, gray: bool = False) -> Array:
    """Return an image as floats, for operations that need both rows and columns."""
    array, _ = as_image(image, name)
    if array.ndim == 1:
        raise ValueError(
            f"{name} has shape {array.shape}, but rows and columns are needed; "
            f"pass {name}[None, :] to treat a signal as one row"
        )
    if gray and array.ndim == 3:
        raise ValueError(f"{name} has shape {array.shape}, but must be grey; pass to_gray({name})")
    return array


def _as_axes(axes: int | Sequence[int], ndim: int) -> tuple[int, ...]:
    listed = np.atleast_1d(np.asarray(axes, dtype=object)).tolist()
    chosen = tuple(as_integer(axis, "axes", -ndim, ndim - 1) % ndim for axis in listed)
    if not chosen or len(set(chosen)) < len(chosen):
        raise ValueError(f"axes is {axes!r}; name at least one axis, and none twice")
    return chosen


def as_number(value: object, name: str, low: float = -math.inf, high: float = math.inf) -> float:
    """Return a finite number from the closed interval [low, high]."""
    if isinstance(value, np.ndarray | np.generic) and value.ndim == 0:
        value = value.item()  # As float32, it could not be compared with the limits.
    if isinstance(value, bool) or not isinstance(value, Real):
        raise ValueError(f"{name} is {value!r}; pass one real number")
    if not -1e308 < value < 1e308:  # type: ignore[operator]
        raise ValueError(f"{name} is {value}; pass a finite number")
    if not low <= float(value) <= high:
        raise ValueError(f"{name} is {value}; pass a number from {low:g} to {high:g}")
    return float(value)


def as_positive(value: object, name: str, high: float = math.inf) -> float:
    """Return a finite number above zero and at most `high`."""
    number = as_number(value, name)
    if not 0 < number <= high:
        bound = f" and at most {high:g}" if high < math.inf else ""
        raise ValueError(f"{name} is {value}; pass a number above 0{bound}")
    return number


def as_sigma(value: object, name: str = "sigma") -> float:
    """Return a standard deviation in pixels."""
    return as_positive(value, name, MAX_SIGMA)


def as_integer(value: object, name: str, low: int = 0, high: int = MAX_ELEMENTS) -> int:
    """Return a whole number from low to high inclusive."""
    if type(value) is int and low <= value <= high:
        return value
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Integral) or not low <= int(value) <= high:
        shown = value if isinstance(value, Real) else repr(value)
        raise ValueError(f"{name} is {shown}; pass an integer from {low} to {high}")
    return int(value)


def as_choice(value: object, name: str, choices: Collection[str]) -> str:
    """Return one of the named options."""
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} is {value!r}; choose from {', '.join(map(repr, choices))}")
    return value


def check_size(shape: Sequence[int], cause: str) -> None:
    """Refuse, before it is allocated, a result with more than MAX_ELEMENTS entries."""
    if math.prod(shape) > MAX_ELEMENTS:
        raise ValueError(
            f"{cause} asks for an array of shape {tuple(shape)}, over the limit of "
            f"{MAX_ELEMENTS:,} entries; pass a smaller value"
        )


def warn_if_unscaled(image: ArrayLike, array: Array, **settings: object) -> None:
    """Warn if a setting was left at its `UnitDefault`, and the image is far from 0 to 1.

    `image` and the settings are as the caller gave them, and `array` is the image as floats.
    """
    left = [f"{key}={value:g}" for key, value in settings.items() if isinstance(value, UnitDefault)]
    if left and (found := _unscaled(array, kind_of(image))):
        warn(
            f"the default {' and '.join(left)} is meant for values from 0 to 1, but the image "
            f"holds {found}; scale it first (divide 8-bit data by 255), or pass "
            f"{' and '.join(text.partition('=')[0] + '=' for text in left)} in the image's units"
        )


def _unscaled(array: Array, kind: str) -> str:
    """Describe values that are not on a scale of 0 to 1. A no-data value alone does not count."""
    low, high = np.fmin.reduce(array, axis=None), np.fmax.reduce(array, axis=None)
    if kind != "f":
        return f"integers from {low:.0f} to {high:.0f}" if low < 0 or high > 1 else ""
    if low >= -FAR and high <= FAR:
        return ""
    far = array[(np.abs(array) > FAR) & (np.abs(array) < np.float64(1e20))]
    if far.size < 2 or far.min() == far.max() < 0:
        return ""
    return f"values from {low:g} to {high:g}"


def warn(message: str) -> None:
    """Give a UserWarning that points at the first line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "course_lib":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)
