"""Diffusion in small steps, and how the scale grows with time (lesson 13)."""

import numpy as np
from numpy.typing import ArrayLike

from ..filtering.arguments import (
    Array,
    Axes,
    as_array,
    as_choice,
    as_image,
    as_integer,
    as_positive,
)
from ..filtering.convolution import convolve_axes
from ..filtering.scales import PerAxis, as_spacing

MAX_STEPS = 100_000
LEEWAY = 1 + 1e-12  # A step at a limit of stability may exceed it by rounding.


def diffuse_explicit(
    image: ArrayLike,
    epsilon: float,
    steps: int = 1,
    *,
    stencil: str = "cross",
    allow_unstable: bool = False,
    axes: Axes = None,
    spacing: PerAxis | None = None,
) -> Array:
    """Diffuse by repeating the step [ε, 1 - 2ε, ε], with reflecting borders. Lesson 13.

    The result has the scale t = 2ε·steps. A signal is stable up to ε = ½, but is safe from new
    extrema only up to ε = ¼.

    Parameters
    ----------
    image : array_like
        A signal, a grey or colour image, or, with `axes`, a volume.
    epsilon : float
        The share of its difference from each neighbour that a sample gives up in one step.
    steps : int
        From 0 to 100,000.
    stencil : {"cross", "binomial"}
        The same for a signal. In d dimensions "cross" exchanges with the 2d nearest neighbours, is
        stable up to ε = 1/(2d), and tends to `diffuse` as ε shrinks. "binomial" adds 1 - 4ε of
        the image to 4ε of its blur by [1, 2, 1]/4 along every axis: rounder, and stable up to
        ε = ½, though only up to ε = ¼ is it sure to keep the range of values in every dimension.
    allow_unstable : bool
        Take a step beyond the limit, to watch it blow up.
    axes : int or sequence of int, optional
        The axes along which to diffuse.
    spacing : float or sequence of float, optional
        The distance h between samples: one number, or one for each of `axes`. ε and t are then in
        its units squared. "cross" is stable up to ε = 1/(2 Σ 1/h²), and "binomial" up to half of
        the least h².

    Returns
    -------
    ndarray
        The image after the last step.

    See Also
    --------
    diffuse : The exact solution, in one step of any length.

    Examples
    --------
    >>> diffuse_explicit([0, 0, 16, 0, 0], 0.25, 2)
    array([1., 4., 6., 4., 1.])
    """
    array, along = as_image(image, axes=axes)
    squares = [h**2 for h in as_spacing(spacing, len(along))]
    finest, steps = min(squares), as_integer(steps, "steps", 0, MAX_STEPS)
    epsilon = as_positive(epsilon, "epsilon", 1e3 * finest)
    cross = as_choice(stencil, "stencil", ("cross", "binomial")) == "cross"
    limit = 0.5 / sum(1 / square for square in squares) if cross else 0.5 * finest
    if epsilon > limit * LEEWAY and not allow_unstable:
        raise ValueError(
            f"epsilon is {epsilon}, but the step is unstable above {limit:g} in {len(along)}-D; "
            "take more and smaller steps, or pass allow_unstable=True to watch it blow up"
        )
    array, shares = array.copy(), [(a, epsilon / h2) for a, h2 in zip(along, squares, strict=True)]
    # Along the finest axis the blur is [1, 2, 1]/4, and along the others it is as wide.
    blur = [finest / h2 * np.array([1, -2, 1]) / 4 + [0, 1, 0] for h2 in squares]
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(steps):
            if cross:
                exchange(array, [share * np.diff(array, axis=a) for a, share in shares], along)
            else:
                array += (
                    4 * epsilon / finest * (convolve_axes(array, blur, along, "reflect") - array)
                )
    if not np.isfinite(array).all():
        raise ValueError(f"steps is {steps}, and epsilon={epsilon} overflows by then; take fewer")
    return array


def scale_schedule(
    tau: ArrayLike, growth: str = "linear", *, diffusivity: float = 0.5, time_constant: float = 1.0
) -> Array:
    """Return the scale t = 2∫α dτ that diffusion has reached at each time τ. Lesson 13.

    Parameters
    ----------
    tau : array_like
        Times, from 0 upwards.
    growth : {"linear", "quadratic", "exponential"}
        "linear": α = α₀ and t = 2α₀τ. "quadratic": α = α₀τ and t = α₀τ², so σ grows evenly.
        "exponential": α = α₀ exp(τ/T) and t = 2α₀T (exp(τ/T) - 1), so σ comes to grow by a constant
        factor. All three start at t = 0.
    diffusivity, time_constant : float
        α₀, which sets the size of the diffusivity α, and T.

    Returns
    -------
    ndarray
        The scale t = σ² at each time.

    Examples
    --------
    >>> scale_schedule([0, 1, 2, 3], "quadratic", diffusivity=1.0)
    array([0., 1., 4., 9.])
    """
    times, d = as_array(tau, "tau"), as_positive(diffusivity, "diffusivity")
    period = as_positive(time_constant, "time_constant")
    growth = as_choice(growth, "growth", ("linear", "quadratic", "exponential"))
    if times.min() < 0:
        raise ValueError(f"tau holds {times.min()}; pass times from 0 upwards")
    with np.errstate(over="ignore", invalid="ignore"):
        if growth == "exponential":
            t = 2 * d * period * np.expm1(times / period)
        else:
            t = d * times**2 if growth == "quadratic" else 2 * d * times
    if not np.isfinite(t).all():
        raise ValueError(f"tau reaches {times.max()}, where the scale overflows; pass less time")
    return t


def exchange(array: Array, flows: list[Array], axes: tuple[int, ...]) -> None:
    """Move each flow, in place, to a sample from the next along its axis. The sum cannot change."""
    for flow, axis in zip(flows, axes, strict=True):
        before = (slice(None),) * axis
        array[(*before, slice(None, -1))] += flow
        array[(*before, slice(1, None))] -= flow
