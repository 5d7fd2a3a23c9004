"""Explorers of lesson 16."""

import numpy as np
from numpy.typing import ArrayLike

import course_lib as cl
from course_lib import viz

from ..diagrams.oriented_pyramids import NOISE, best_blur, mask_map
from ..explorer import working_copy


def steering(image: ArrayLike | None = None) -> viz.Explorer:
    """The finest band of a photo at any angle, mixed from the four that are stored."""
    tripod = cl.sample("camera")[270:494, 200:424] if image is None else image
    photo = working_copy(tripod, "camera", max_side=224)
    bands = cl.steerable_pyramid(np.pad(photo, 16, "symmetric"), 2)[1][:, 16:-16, 16:-16]
    limit = viz.robust_limit(bands)

    def frame(degrees: int) -> viz.Frame:
        angle = np.radians(degrees)
        weights = cl.steer_bands(np.eye(4)[:, None], angle)[0].round(2) + 0
        listed = ", ".join(f"{weight:.2f}" for weight in weights).replace("-", "−")
        return viz.Frame(
            viz.picture(photo, "The photo"),
            mask_map(0, angle, "Size of the mask", y_axis=True),
            viz.signed(
                cl.steer_bands(bands, angle),
                f"The band at {degrees}°",
                limit=limit,
                label="grey levels",
            ),
            height=280,
            caption=f"Weights of the bands at 0°, 45°, 90° and 135°: {listed}",
        )

    return viz.Explorer(
        frame,
        alt="A tripod, a mask of two opposite lobes in the frequency plane, and a band in which "
        "the lines that run across the lobes' axis are strongest.",
        degrees=viz.Slider("θ (degrees)", range(0, 181, 5), 25),
    )


def shrinking(image: ArrayLike | None = None) -> viz.Explorer:
    """A noisy photo with its steerable pyramid shrunk, scored against the clean photo."""
    detail = cl.sample("astronaut", gray=True)[60:188, 160:288] if image is None else image
    clean = working_copy(detail, "astronaut", max_side=128)
    noisy = cl.add_noise(clean, NOISE).astype(np.float32)
    gaussian = cl.psnr(clean, best_blur(clean, noisy))
    highpass, *levels, residual = cl.steerable_pyramid(np.pad(noisy, 16, "symmetric"), 4)
    first, *gains, _ = (NOISE * gain for gain in cl.steerable_noise_gains(highpass.shape, 4))

    def frame(threshold: float, sigma: float) -> viz.Frame:
        top = cl.shrink(highpass, threshold * float(first), sigma=sigma or None)
        shrunk = [
            [cl.shrink(b, threshold * s, sigma=sigma or None) for b, s in zip(*pair, strict=True)]
            for pair in zip(levels, gains, strict=True)
        ]
        result = cl.steerable_collapse([top, *shrunk, residual])[16:-16, 16:-16]
        score = cl.psnr(clean, result)
        return viz.Frame(
            viz.picture(result, f"τ = {threshold:g} times each band's noise"),
            viz.signed(noisy - result, "What was removed", limit=0.3, label="grey levels"),
            height=330,
            caption=f"PSNR {score:.1f} dB; the best Gaussian has {gaussian:.1f} dB",
        )

    return viz.Explorer(
        frame,
        alt="A partly denoised face with scattered specks and ripples left in it, beside the noise "
        "that has been removed.",
        threshold=viz.Slider("τ / noise", [0, 0.5, 0.8, 1, 1.2, 1.5, 2, 2.5, 3, 4, 6], 1.5),
        sigma=viz.Slider("σ", [0, 1, 2, 3, 6]),
    )
