"""Explorers of lesson 11."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

import course_lib as cl
from course_lib import viz

from ...filtering.arguments import Array
from ..diagrams.laplacian_pyramids import cup_and_eye
from ..explorer import working_copy


def blend_depth(image: ArrayLike | None = None) -> viz.Explorer:
    """A cat's eye blended into a cup of coffee, or into your photo, with more and more levels."""
    cup, cat, mask = cup_and_eye()
    if image is not None:
        photo = np.atleast_3d(working_copy(image, "coffee", gray=False))
        side = min(photo.shape[:2])
        square = photo[:side, :side, [0, 1, 2] if photo.shape[2] >= 3 else [0, 0, 0]]
        cup = cl.resize(square, shape=mask.shape, blur=0.5)
    weights = cl.gaussian_pyramid(mask)

    def frame(levels: int) -> viz.Frame:
        blend = cl.pyramid_blend(cat, cup, mask, levels)
        coarsest = weights[levels - 1]
        for finer in reversed(weights[: levels - 1]):
            coarsest = cl.pyramid_expand(coarsest, finer.shape)
        return viz.Frame(
            viz.picture(blend, "A plain cut" if levels == 1 else f"{levels} levels"),
            viz.strength(
                coarsest,
                "The mask of the coarsest level",
                viz.contour(mask, 0.5, color="sky"),
                limit=1,
                label="share of the cat",
            ),
            height=360,
        )

    return viz.Explorer(
        frame,
        alt="A cat's eye in a cup of coffee, beside the softened oval mask that mixes the "
        "coarsest level of the two photos.",
        levels=viz.Slider("levels", range(1, 8), 2),
    )


def compression(image: ArrayLike | None = None) -> viz.Explorer:
    """A photo rebuilt from a quantised pyramid, and its place on the curve of bits and error."""
    photo = working_copy(image, "camera", max_side=256)
    bands = cl.laplacian_pyramid(photo, min(5, len(cl.pyramid_shapes(photo.shape))))
    steps = [0.01, 0.02, 0.04, 0.07, 0.12, 0.2, 0.35]

    @cache
    def coded(step: float, ratio: float) -> tuple[Array, float, float]:
        rounded = cl.quantize_pyramid(bands, [step * ratio**k for k in range(len(bands))])
        rebuilt = cl.collapse(rounded)
        return rebuilt, cl.pyramid_entropy(rounded), cl.psnr(photo, rebuilt)

    def curve(ratio: float, label: str, color: str) -> viz.Mark:
        bits, quality = zip(*(coded(step, ratio)[1:] for step in steps), strict=True)
        return viz.line(bits, quality, label=label, color=color)

    def frame(step: float, ratio: float) -> viz.Frame:
        rebuilt, bits, quality = coded(step, ratio)
        return viz.Frame(
            viz.picture(rebuilt, "Collapsed from rounded bands"),
            viz.plot(
                "Higher and further left is better",
                curve(1, "one step for all", "gray"),
                curve(ratio, "steps in the chosen ratio", "blue"),
                viz.dots(bits, quality, color="red", size=11),
                xlabel="bits per pixel",
                ylabel="PSNR (dB)",
                xlim=(0, 5),
                ylim=(15, 55),
            ),
            height=384,
            caption=f"Ratio {ratio:g}: {bits:.2f} bits per pixel, {quality:.1f} dB",
        )

    return viz.Explorer(
        frame,
        alt="A photo rebuilt from rounded bands, beside two rising curves of quality against "
        "bits. That for steps that shrink from level to level lies higher.",
        step=viz.Slider("finest step", steps, 0.12),
        ratio=viz.Slider("ratio of steps", [0.2, 0.35, 0.5, 0.7, 1], 0.5),
    )
