"""Diffusion that slows down at edges (lesson 15)."""

import math
from functools import partial

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ..filtering import smooth
from ..filtering.arguments import (
    Array,
    Axes,
    UnitDefault,
    as_choice,
    as_image,
    as_number,
    as_positive,
    warn_if_unscaled,
)
from ..filtering.extremes import without_overflow
from ..filtering.scales import PerAxis, as_scale, as_spacing
from .stepping import LEEWAY, MAX_STEPS, exchange

CONDUCTANCES = {  # Functions of (slope / contrast)².
    "rational": lambda square: 1 / (1 + square),
    "exponential": lambda square: np.exp(-square),
}
MAX_TIME = 1e8  # In pixels squared.
CONTRAST = UnitDefault(0.05)


def perona_malik(
    image: ArrayLike,
    t: float,
    *,
    contrast: float = CONTRAST,
    sigma: PerAxis | None = None,
    conductance: str = "rational",
    method: str = "explicit",
    step: float | None = None,
    axes: Axes = None,
    spacing: PerAxis | None = None,
) -> Array:
    """Smooth within regions but not across their edges: ∂f/∂t = ½ div(c ∇f). Lesson 15.

    Each pair of neighbours has its own conductance c, set by the difference p between the two. The
    mean is kept, and no value leaves the range of the input. Where c = 1 this is `diffuse`, at the
    same t. Colour channels diffuse independently.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or, with `axes`, a volume.
    t : float
        How long to diffuse, in pixels squared. The cost is ``t / step`` steps, at most 100,000.
    contrast : float
        λ, in grey levels per pixel. Gentler slopes are smoothed; steeper ones are kept. To denoise,
        start with one to two times the standard deviation of the noise, and t from 1 to 3. The
        default is meant for values from 0 to 1.
    sigma : float or sequence of float, optional
        Regularise: measure p on a copy blurred by this much, so that noise does not pass for edges
        and ramps break less into stairs. Blurring lowers slopes, so lower `contrast` too.
    conductance : {"rational", "exponential"}
        c = 1/(1 + p²/λ²), whose flux peaks at p = λ, or exp(-p²/λ²), whose flux peaks at λ/√2.
    method : {"explicit", "semi-implicit"}
        "explicit" is stable for steps up to 1/d in d dimensions. "semi-implicit" solves a
        tridiagonal system along each axis and averages the results (additive operator splitting).
        It is stable for any step, though less accurate for long ones.
    step : float, optional
        The longest step in t, which is 2ε. The default is 1/(2d), or 2 if semi-implicit.
    axes : int or sequence of int, optional
        The axes along which to diffuse.
    spacing : float or sequence of float, optional
        The distance h between samples: one number, or one for each of `axes`. Its unit then takes
        the pixel's place in `t`, `contrast`, `sigma` and `step`. Explicit steps are stable up to
        1/Σ(1/h²) and default to half of that; semi-implicit ones default to twice the least h².

    Returns
    -------
    ndarray
        The image at the time `t`.

    See Also
    --------
    coherence_enhancing_diffusion : Smooths along edges and lines, and closes gaps in them.

    References
    ----------
    Perona and Malik, "Scale-Space and Edge Detection Using Anisotropic Diffusion", 1990.

    Weickert, "Anisotropic Diffusion in Image Processing", 1998, for the regularised equation and
    the splitting.

    Examples
    --------
    >>> perona_malik([0.0, 0.02, 0.0, 1.0, 0.98, 1.0], 4, conductance="exponential").round(2)
    array([0.01, 0.01, 0.01, 0.99, 0.99, 0.99])
    """
    array, along = as_image(image, axes=axes)
    steps, steep = as_spacing(spacing, len(along)), as_number(contrast, "contrast", 1e-30, 1e30)
    if sigma is not None:
        as_scale(sigma, spacing, along)
    c = CONDUCTANCES[as_choice(conductance, "conductance", CONDUCTANCES)]
    explicit = as_choice(method, "method", ("explicit", "semi-implicit")) == "explicit"
    count, dt = divide_time(t, _longest_step(step, steps, explicit), min(steps))
    warn_if_unscaled(image, array, contrast=contrast)
    array = array.copy()
    for _ in range(count):
        guide = array if sigma is None else smooth(array, sigma, axes=along, spacing=spacing)
        with np.errstate(over="ignore"):  # Across a huge step, c is 0.
            links = {
                axis: dt / (2 * h**2) * c((np.diff(guide, axis=axis) / (h * steep)) ** 2)
                for axis, h in zip(along, steps, strict=True)
            }
        if explicit:
            exchange(array, [link * np.diff(array, axis=a) for a, link in links.items()], along)
        else:
            array[...] = without_overflow(partial(_split_step, links), array)
    return array


def divide_time(t: float, step: float, pixel: float) -> tuple[int, float]:
    """Return the number and the length of the equal steps, none above `step`, that add up to t."""
    t = as_number(t, "t", 0, MAX_TIME * pixel**2)
    if t > MAX_STEPS * step:
        raise ValueError(
            f"t is {t:g}, which is more than {MAX_STEPS:,} steps of {step:g}; pass a smaller t"
        )
    count = math.ceil(t / step / LEEWAY)
    return count, t / max(count, 1)


def _longest_step(step: float | None, spacing: tuple[float, ...], explicit: bool) -> float:
    limit = 1 / sum(h**-2 for h in spacing)
    if step is None:
        return limit / 2 if explicit else 2 * min(spacing) ** 2
    if as_positive(step, "step") > limit * LEEWAY and explicit:
        raise ValueError(
            f"step is {step}, but an explicit step is unstable above {limit:g} in "
            f"{len(spacing)}-D; pass a shorter one, or method='semi-implicit'"
        )
    return float(step)


def _split_step(links: dict[int, Array], array: Array) -> Array:
    """Average an implicit step along each of the d axes, each d times as long."""
    d = len(links)
    return np.asarray(sum(_implicit(array, d * link, axis) / d for axis, link in links.items()))


def _implicit(array: Array, links: Array, axis: int) -> Array:
    """Solve (I + DᵀCD) u = f along one axis. Laid end to end, all lines make one system."""
    if array.shape[axis] == 1:
        return array
    lines = np.moveaxis(array, axis, -1)
    bands = np.zeros((2, *lines.shape))
    bands[1, ..., :-1] = -np.moveaxis(links, axis, -1)
    bands[0] = 1 - bands[1]
    bands[0, ..., 1:] -= bands[1, ..., :-1]
    solution = scipy.linalg.solveh_banded(
        bands.reshape(2, -1), lines.ravel(), lower=True, overwrite_ab=True, check_finite=False
    )
    return np.moveaxis(solution.reshape(lines.shape), -1, axis)
