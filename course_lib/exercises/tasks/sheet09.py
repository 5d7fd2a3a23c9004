"""Tasks for lesson 09, vision and Retinex."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

import course_lib as cl

from ...filtering.arguments import Array
from ..definition import specification, task
from . import cases09


@task(
    points=1,
    lesson="09 Paint or light?",
    atol=0.004,
    hints=[
        "The ratios of neighbours are 1.05, 4, 1.05 and 0.5. Which of them are light?",
        "Replace those by 1, multiply up from the left, and divide by the largest result.",
    ],
    mistakes={
        "The lightest surface is white, not the first.": lambda: np.array([1, 1, 4, 4, 2]),
        "You only divided by the largest value. Remove the small ratios first.": (
            lambda: np.array([20, 21, 84, 88.2, 44.1]) / 88.2
        ),
        "You add up differences. Paint multiplies the light, so work with ratios.": (
            lambda: np.array([20, 20, 83, 83, 38.9]) / 83
        ),
    },
)
def row_by_hand() -> Array:
    return np.array([0.25, 0.25, 1, 1, 0.5])


@specification(
    points=2,
    lesson="09 Paint or light?",
    cases=cases09.illusions,
    hints=[
        "Design the n - 1 differences of the logarithm first. What must they add up to?",
        "One of them is ln(ratio). Share its negative among the others, then use np.cumsum and "
        "np.exp.",
    ],
)
def cornsweet(row: Array, n: int, ratio: float) -> Iterator[tuple[object, str]]:
    if np.shape(row) != (n,) or not (np.isfinite(row) & (row > 0)).all():
        yield False, "The row should be a 1-D array of n positive values."
        return
    steps = np.diff(np.log(row))
    if np.count_nonzero(steps) < 2:
        yield False, "A plain step or a flat row is no illusion. Add ramps that Retinex ignores."
        return
    large = np.flatnonzero(np.abs(steps) > 0.05)
    seen = np.exp(steps[large].sum())
    yield abs(steps.sum()) < 1e-6, "The first and the last value should be equal."
    yield (
        large.tolist() == [n // 2 - 1],
        "Retinex should find one border, between the two halves. No other step may be so steep "
        "that its difference of logarithms exceeds 0.05.",
    )
    yield (
        abs(seen / ratio - 1) < 0.01,
        f"Retinex finds the right end {seen:.3g} times as light as the left, not {ratio:.3g}.",
    )


def _faulty_paint(image: Array, threshold: float, log: Callable = np.log10) -> Array:
    bx, by = cl.differences(log(image))
    log_r = cl.integrate(bx * (bx > threshold), by * (by > threshold))
    return np.exp(log_r - log_r.max())


def _paint(image: Array, threshold: float, kept: Callable = np.positive) -> Array:
    field = (kept(d) * (np.abs(d) > threshold) for d in cl.differences(np.log(image)))
    log_r = cl.integrate(*field)
    return np.exp(log_r - log_r.max())


@task(
    points=2,
    lesson="09 Paint or light?",
    cases=cases09.collages,
    rtol=1e-3,  # This allows for a small number added before the logarithm.
    forbid=["course_lib.retinex", "course_lib.flatten_texture"],
    starter=_faulty_paint,
    hints=[
        "Try np.array([[1.0, 2, 2, 1]]) with a threshold of 0.1. It should give 0.5, 1, 1, 0.5.",
        "Which steps survive the comparison? And which function does np.exp undo?",
    ],
    mistakes={
        "Steps from light to dark are lost: compare the size of a difference, not its value.": (
            lambda image, threshold: _faulty_paint(image, threshold, np.log)
        ),
        "np.exp does not undo np.log10. Use the natural logarithm.": (
            lambda image, threshold: _paint(image ** (1 / np.log(10)), threshold)
        ),
        "The threshold applies to differences of the natural logarithm, not of np.log10.": (
            lambda image, threshold: _paint(image, threshold * np.log(10))
        ),
        "Falling steps come out as rising ones. Compare a difference's size, but keep its sign.": (
            partial(_paint, kept=np.abs)
        ),
    },
    idle={
        "This only scales the image, and leaves the light in it.": (
            lambda image, threshold: image / image.max()
        ),
    },
)
def paint_of(image: Array, threshold: float) -> Array:
    return _paint(image, threshold)


def _hump(sigma: float, dc_gain: float) -> Array:
    """Return the wavelength of the peak and its boost. A plain blur peaks at infinity."""
    squared = np.maximum(2 / sigma**2 - dc_gain, 0)
    with np.errstate(divide="ignore"):
        peak = 2 * np.pi / np.sqrt(squared)
    return np.array([peak, (squared / dc_gain + 1) * np.exp(-(sigma**2) * squared / 2)])


@specification(
    points=3,
    lesson="09 The eye as a filter",
    cases=cases09.observers,
    hints=[
        "Put the peak, ω² = 2/σ² - λ, into H(ω)/H(0). The result depends only on q = λσ²/2.",
        "The boost is exp(q - 1)/q, which falls steadily to 1 as q goes from 0 to 1. Find q by "
        "bisection, or with scipy.optimize.brentq.",
        "At the peak ω² = 2(1 - q)/σ², with ω = 2π/wavelength. That gives σ, and q gives λ.",
    ],
)
def tune(pair: Array, wavelength: float, boost: float) -> Iterator[tuple[object, str]]:
    if np.shape(pair) != (2,) or np.imag(pair).any() or not (np.real(pair) > 0).all():
        yield False, "Return two positive numbers, σ and λ."
        return
    sigma, dc_gain = np.real(pair)
    peak, height = _hump(sigma, dc_gain)
    if abs(height / boost - 1) > 0.01 or abs(peak / wavelength - 1) > 0.01:
        if np.allclose(_hump(dc_gain, sigma), [wavelength, boost], rtol=0.01):
            yield True, ""
            yield False, "The two numbers are in the wrong order: σ comes first."
            return
        if peak == np.inf:
            yield False, "This filter is a plain blur: λ must be below 2/σ²."
            return
    slip = " Remember that ω = 2π/wavelength." * int(abs(peak / wavelength - 2 * np.pi) < 0.1)
    yield (
        abs(peak / wavelength - 1) <= 0.01,
        f"The gain peaks at a wavelength of {peak:.4g} pixels, not {wavelength:.4g}.{slip}",
    )
    yield (
        abs(height / boost - 1) <= 0.01,
        f"The peak is {height:.4g} times the DC gain, not {boost:.4g}.",
    )


def _without_light(row: Array, threshold: float, before: float, after: float) -> Array:
    """Retinex that takes the given shares of the neighbouring steps off each border."""
    steps = np.diff(np.log(row))
    light = np.convolve(steps, [after, 0, before])[1:-1]
    paint = np.exp(np.cumsum(np.r_[0, (steps - light) * (np.abs(steps) > threshold)]))
    return paint / paint.max()


def _without_mean_light(row: Array, threshold: float) -> Array:
    steps = np.diff(np.log(row))
    light = steps[np.abs(steps) <= threshold].mean()
    paint = np.exp(np.cumsum(np.r_[0, (steps - light) * (np.abs(steps) > threshold)]))
    return paint / paint.max()


@task(
    points=3,
    lesson="09 Paint or light?",
    cases=cases09.lit_rows,
    rtol=1e-4,
    hints=[
        "At a border, the step of ln f is the paint's step plus the light's. You cannot measure "
        "the light's there, but you can just before and just after.",
        "The differences of a parabola lie on a straight line. So each is the mean of its two "
        "neighbours.",
    ],
    mistakes={
        "The step before the border is not enough when the light curves. Use both sides.": (
            lambda row, threshold: _without_light(row, threshold, 1, 0)
        ),
        "The step after the border is not enough when the light curves. Use both sides.": (
            lambda row, threshold: _without_light(row, threshold, 0, 1)
        ),
        "You add the light's step at each border, so it counts twice. Subtract it.": (
            partial(_without_light, before=-0.5, after=-0.5)
        ),
        "One step of light for all borders suits a straight line. A parabola's steps vary.": (
            _without_mean_light
        ),
    },
    idle={
        "This is plain Retinex: each border still includes the light's step.": _paint,
        "This only scales the row, and leaves the light in it.": lambda row, _: row / row.max(),
    },
)
def exact_paint(row: Array, threshold: float) -> Array:
    return _without_light(row, threshold, 0.5, 0.5)


def _by_hue(
    photo: Array, threshold: float, size: Callable = np.abs, white: tuple[int, ...] = (0, 1)
) -> Array:
    """`size` measures the changes of ln(R/G), ln(G/B) and ln(B/R), along the last axis."""
    field = [
        d * (size(d - np.roll(d, -1, axis=2)) > threshold).any(axis=2, keepdims=True)
        for d in cl.differences(np.log(photo))
    ]
    log_paint = cl.integrate(*field)
    return np.exp(log_paint - log_paint.max(axis=white))


@task(
    points=4,
    lesson="09 Paint or light?",
    cases=cases09.shadowed,
    rtol=1e-3,
    hints=[
        "A shadow multiplies red, green and blue by one factor. What does it add to their "
        "logarithms?",
        "For each pair of neighbours you have three differences. Keep all three if the largest "
        "minus the smallest exceeds the threshold; otherwise set all three to zero.",
        "np.ptp(bx, axis=2, keepdims=True) has the right shape to multiply bx. cl.integrate "
        "takes colour fields, and .max(axis=(0, 1)) gives one value a channel.",
    ],
    mistakes={
        "That is the logarithm of the reflectance. Finish with np.exp.": (
            lambda photo, threshold: np.log(_by_hue(photo, threshold))
        ),
        "Scale each channel by its own maximum.": partial(_by_hue, white=(0, 1, 2)),
        **{
            f"You miss a step that changes only {ratio} enough. Test all three ratios.": (
                partial(_by_hue, size=lambda d, k=k: np.abs(np.delete(d, k, axis=2)))
            )
            for k, ratio in enumerate(["ln(R/G)", "ln(G/B)", "ln(B/R)"])
        },
        "A ratio may change in either direction: compare the absolute value.": (
            partial(_by_hue, size=np.positive)
        ),
        "You ask all three ratios to change. A step is paint if at least one does.": (
            partial(_by_hue, size=lambda d: np.abs(d).min(axis=2, keepdims=True))
        ),
    },
    idle={
        "You test the size of each difference, as plain Retinex does, so the shadow stays.": (
            lambda photo, threshold: cl.retinex(photo, threshold)[0]
        ),
        "This only scales the channels, and leaves the light in them.": (
            lambda photo, threshold: photo / photo.max(axis=(0, 1))
        ),
    },
)
def unshadow(photo: Array, threshold: float) -> Array:
    return _by_hue(photo, threshold)
