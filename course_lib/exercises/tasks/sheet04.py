"""Tasks for lesson 04, Gaussian derivatives."""

import math
from collections.abc import Iterator

import numpy as np

from ...derivatives import gaussian_derivative, gradient
from ...filtering import convolve, gaussian_kernel, transfer_function
from ...filtering.arguments import Array
from ..definition import specification, task
from ..routines import COURSE_DERIVATIVES
from . import cases04


@task(
    points=1,
    lesson="04 Images",
    atol=0.006,
    hints=[
        "The slope along θ is cos θ · fx + sin θ · fy, and cos 45° = sin 45° = 1/√2.",
        "The first measurement is fx. The second says (3 + fy)/√2 = -1/√2.",
    ],
    mistakes={
        "The two measurements are not at right angles, so the second is not fy.": (
            lambda: (-(0.5**0.5), 9.5**0.5, -(4.5**0.5) - 0.5)
        ),
        "At 135° the cosine is negative and the sine positive.": lambda: (-4, 5, 7 / 2**0.5),
        "Angles run from x towards y, so sin 45° is positive.": lambda: (4, 5, 0.5**0.5),
        "The magnitude is the square root of fx² + fy².": lambda: (-4, 25, -7 / 2**0.5),
    },
)
def two_slopes_by_hand() -> tuple[float, float, float]:
    return -4, 5, -7 / 2**0.5


def _downwards(image: Array, sigma: float, *, flip: bool, normalise: bool) -> Array:
    radius = math.ceil(5 * sigma)
    k = np.arange(-radius, radius + 1)
    bell = np.exp(-(k**2) / (2 * sigma**2))
    d = (-1 if flip else 1) * k * bell / np.sum(k**2 * bell)
    g = bell / bell.sum() if normalise else bell
    result = np.pad(image, radius, mode="edge")
    for axis, kernel in enumerate((d, g)):
        result = np.apply_along_axis(np.convolve, axis, result, kernel, "valid")
    return result


def _faulty_slope_down(image: Array, sigma: float) -> Array:
    return _downwards(image, sigma, flip=False, normalise=False)


@task(
    points=2,
    lesson="04 From the formula to the taps",
    lesson_for={"smooth along x": "04 Images", "replicated": "01 The border"},
    cases=cases04.uneven_images,
    atol=lambda image, sigma: 1e-6 * np.abs(image).max(),
    rtol=1e-3,
    forbid=[*COURSE_DERIVATIVES, "course_lib.gaussian_kernel", "scipy.ndimage", "skimage"],
    starter=_faulty_slope_down,
    hints=[
        "Try it on np.indices((30, 30))[0], whose slope downwards is 1. Read the middle pixel.",
        "Does the size of the error depend on sigma? Two kernels are used, and each needs a scale.",
        "On a ramp, convolution gives minus sum(k * d). And the smoothing taps must add up to 1.",
    ],
    mistakes={
        "The size is right, but the sign is reversed: convolution flips the kernel.": (
            lambda image, sigma: _downwards(image, sigma, flip=False, normalise=True)
        ),
        "The sign is right, but the smoothing taps do not add up to 1.": (
            lambda image, sigma: _downwards(image, sigma, flip=True, normalise=False)
        ),
        "You do not smooth along x. The derivative needs the blur across it too.": (
            lambda image, sigma: convolve(image, gaussian_kernel(sigma, 1)[:, None], mode="nearest")
        ),
        "The border should be replicated, which is the mode nearest.": (
            lambda image, sigma: gaussian_derivative(image, sigma, dy=1)
        ),
    },
)
def slope_down(image: Array, sigma: float) -> Array:
    return gaussian_derivative(image, sigma, dy=1, mode="nearest")


def _edge_variance(image: Array) -> float:
    fine, coarse = (gradient(image, sigma).magnitude[32, 32] ** 2 for sigma in (2, 4))
    return float((16 * coarse - 4 * fine) / (fine - coarse))


def _from_added_widths(image: Array) -> float:
    fine, coarse = (gradient(image, sigma).magnitude[32, 32] for sigma in (1, 2))
    return float((2 * coarse - fine) / (fine - coarse))


@task(
    points=2,
    lesson="04 Choosing the scale",
    lesson_for={"Variances add": "02 How wide is a blur?"},
    cases=cases04.edge_images,
    rtol=0.03,
    hints=[
        "Your filter blurs the edge again, and variances add. What is the peak of the gradient?",
        "The peak is c / sqrt(2π (b² + σ²)). Measure it at two scales: their ratio has no c.",
        "With peaks p and q at scales σ and τ, p² (b² + σ²) = q² (b² + τ²). Solve for b.",
    ],
    mistakes={
        "That is the variance b². Return its square root.": _edge_variance,
        **{
            f"That is the lens's blur together with a filter's of σ = {sigma}. Variances add, so "
            "subtract σ².": lambda image, sigma=sigma: (_edge_variance(image) + sigma**2) ** 0.5
            for sigma in (1, 2)
        },
        "Variances add, not standard deviations: the peak goes as 1 / sqrt(b² + σ²).": (
            _from_added_widths
        ),
        "You assume a step of height 1, but the grey levels are unknown.": (
            lambda image: ((_edge_variance(image) + 1) / np.ptp(image) ** 2 - 1) ** 0.5
        ),
        "The angle matters to your answer: a row crosses a slanting edge more slowly. Use the "
        "gradient's magnitude.": (
            lambda image: (
                _edge_variance(image) ** 0.5
                / max(abs(math.cos(gradient(image, 2).direction[32, 32])), 1e-9)
            )
        ),
    },
)
def edge_blur(image: Array) -> float:
    return _edge_variance(image) ** 0.5


@specification(
    points=3,
    lesson="04 From the formula to the taps",
    cases=cases04.scales_and_shifts,
    idle={
        "That is the lesson's kernel, which measures the slope at n itself.": (
            lambda sigma, shift: gaussian_kernel(sigma, 1)
        )
    },
    hints=[
        "The fitted curve has a slope between the pixels too. Evaluate it at n + shift.",
        "F'(n + shift) = Σ f[k] g'(n + shift - k). What is the kernel as a function of n - k?",
        "Sample g'(k + shift) out to 5σ or so. The taps are no longer antisymmetric.",
    ],
)
def slope_between(kernel: Array, sigma: float, shift: float) -> Iterator[tuple[object, str]]:
    if np.ndim(kernel) != 1 or len(kernel) % 2 == 0:
        yield False, "The kernel should be a 1-D array of odd length."
        return
    k = np.arange(len(kernel)) - len(kernel) // 2
    ramp, place = -k @ kernel, k**2 @ kernel / 2
    gain, limit = np.linalg.norm(kernel), 0.4 / sigma**1.5
    kept = sigma * abs(transfer_function(kernel, 1 / sigma))
    on_ramp = f"The unit ramp should give 1, and gives {ramp:.4g}."
    on_parabola = f"n²/2 should give {shift:.3g} at 0, not {place:.3g}."
    if abs(ramp + 1) <= 0.01:
        on_ramp = "The sign is reversed: the unit ramp gives -1."
    if abs(place + shift) <= 0.01 and ramp > 0:
        on_parabola = "You measure at n - shift. Convolution pairs f[n - k] with the tap at k."
    requirements = [
        (abs(kernel.sum()) <= 1e-3, f"A constant 1 should give 0, and gives {kernel.sum():.3g}."),
        (abs(ramp - 1) <= 0.01, on_ramp),
        (abs(place - shift) <= 0.01, on_parabola),
        (gain <= limit, f"The noise gain is {gain:.3g}, above the limit of {limit:.3g}."),
        (kept >= 0.55, f"Too much blur: the wave ω = 1/σ keeps only {kept:.0%} of its slope."),
    ]
    # A kernel that looks the same from both sides has not used the shift at all.
    unshifted = np.allclose(abs(kernel), abs(kernel[::-1]), rtol=0, atol=1e-9 * gain)
    if unshifted and not all(met for met, _ in requirements):
        requirements = [(met, complaint) for met, complaint in requirements if not met]
    yield from requirements


def _rate(fx: Array, fy: Array, theta: Array | float) -> Array:
    return np.linalg.norm(np.cos(theta) * fx + np.sin(theta) * fy, axis=-1)


def _by_arctan(fx: Array, fy: Array) -> Array:
    tangent = 2 * (fx * fy).sum(-1) / (fx**2 - fy**2).sum(-1)
    return _rate(fx, fy, np.arctan(tangent)[..., None] / 2)


def _halved_mixed_term(fx: Array, fy: Array) -> Array:
    a, b, c = (fx * fx).sum(-1), (fx * fy).sum(-1), (fy * fy).sum(-1)
    return np.sqrt((a + c + np.hypot(a - c, b)) / 2)


def _steepest(fx: Array, fy: Array) -> Array:
    return np.linalg.norm(np.stack([fx, fy], axis=-1), ord=2, axis=(-2, -1))


@task(
    points=3,
    lesson="04 Images",
    cases=cases04.colour_slopes,
    rtol=2e-3,
    hints=[
        "Multiply out the square. Three sums over the channels remain: fx², fx·fy and fy².",
        "Call them A, B, C. You maximise A cos²θ + 2B cosθ sinθ + C sin²θ. Write it with 2θ.",
        "It is (A + C)/2 + (A - C)/2 · cos 2θ + B sin 2θ, and p cos 2θ + q sin 2θ is at most "
        "hypot(p, q).",
    ],
    idle={
        "You added the channels before squaring, so opposite changes cancel.": (
            lambda fx, fy: np.hypot(fx.sum(-1), fy.sum(-1))
        ),
        "That is the gradient of the grey image, in which opposite changes cancel.": (
            lambda fx, fy: np.hypot(fx.mean(-1), fy.mean(-1))
        ),
    },
    mistakes={
        "That is R². Take its square root.": lambda fx, fy: _steepest(fx, fy) ** 2,
        "The mixed term counts twice: 2 cos θ sin θ times the sum of fx·fy.": _halved_mixed_term,
        "At some pixels arctan finds the smallest R, not the largest. Use arctan2.": _by_arctan,
        "You try only directions up to 90°. They run to 180°.": (
            lambda fx, fy: np.max([_rate(fx, fy, t) for t in np.linspace(0, np.pi / 2, 61)], 0)
        ),
        "You use three channels, and there may be more.": (
            lambda fx, fy: _steepest(fx[..., :3], fy[..., :3])
        ),
        "Each of your channels picks its own direction. They must share one θ.": (
            lambda fx, fy: np.sqrt((fx**2 + fy**2).sum(-1))
        ),
    },
)
def colour_edge(fx: Array, fy: Array) -> Array:
    return _steepest(fx, fy)


def _meeting_point(u: Array, v: Array) -> Array:
    """Return the point p that minimises the sum of squares of (u, v) · (p - pixel)."""
    y, x = np.indices(u.shape)
    return np.linalg.lstsq(np.c_[u.ravel(), v.ravel()], (u * x + v * y).ravel())[0]


@task(
    points=4,
    lesson="04 Images",
    cases=cases04.ring_slopes,
    atol=0.01,
    hints=[
        "The vector (-fy, fx) is at right angles to a pixel's line, and as long as its gradient.",
        "So |∇f| times the distance is |-fy (cx - x) + fx (cy - y)|, which is linear in cx and cy.",
        "Each pixel gives one equation, -fy cx + fx cy = -fy x + fx y. Use np.linalg.lstsq.",
    ],
    mistakes={
        "Your lines run along the edges. They should run along the gradients.": _meeting_point,
        "Every pixel has an equal vote in your sum. Weight each by its squared gradient.": (
            lambda fx, fy: _meeting_point(*(np.array([-fy, fx]) / (np.hypot(fx, fy) + 1e-300)))
        ),
        "Your weight is |∇f|⁴. The vector (-fy, fx) brings the weight |∇f|² by itself.": (
            lambda fx, fy: _meeting_point(*(np.array([-fy, fx]) * np.hypot(fx, fy)))
        ),
        "That is (row, column). Return (x, y).": lambda fx, fy: _meeting_point(-fy, fx)[::-1],
    },
)
def ring_centre(fx: Array, fy: Array) -> Array:
    return _meeting_point(-fy, fx)
