"""The steerable pyramid against pyrtools, and Haar's against PyWavelets."""

import numpy as np
import pyrtools
import pywt

import course_lib as cl

from .measuring import figure, noise, race, table, versus, within

LEVELS = 5  # Four with bands, and the residual.


def _same_bands(ours: list[np.ndarray], theirs: pyrtools.pyramids.SteerablePyramidFreq) -> bool:
    """pyrtools has the other sign, does not rescale coarse levels, and interpolates its masks."""
    return all(
        within(1e-3)(band, -theirs.pyr_coeffs[level, k] / 4**level)
        for level, bands in enumerate(ours[1:-1])
        for k, band in enumerate(bands)
    )


def _races(side: int) -> dict[str, dict[str, float]]:
    image = noise(side, side)

    def steerable() -> pyrtools.pyramids.SteerablePyramidFreq:
        return pyrtools.pyramids.SteerablePyramidFreq(image, height=LEVELS - 1, order=3)

    def wavelets() -> list:
        return pywt.wavedec2(image, "haar", level=LEVELS - 1)

    ours, theirs = cl.steerable_pyramid(image, LEVELS), steerable()
    haar, coefficients = cl.haar_pyramid(image, LEVELS), wavelets()
    return {
        "`steerable_pyramid`": race(
            lambda: cl.steerable_pyramid(image, LEVELS),
            {"pyrtools": (steerable, _same_bands)},
            rounds=5,
        ),
        "`steerable_collapse`": race(
            lambda: cl.steerable_collapse(ours),
            {"pyrtools": (theirs.recon_pyr, within(1e-3))},
            rounds=5,
        ),
        "`haar_pyramid`": race(
            lambda: cl.haar_pyramid(image, LEVELS),
            {"PyWavelets": (wavelets, lambda a, b: within(1e-12)(a[0][2], b[-1][2]))},
            rounds=5,
        ),
        "`haar_collapse`": race(
            lambda: cl.haar_collapse(haar),
            {"PyWavelets": (lambda: pywt.waverec2(coefficients, "haar"), within(1e-12))},
            rounds=5,
        ),
    }


def oriented_pyramids() -> str:
    """Time building and collapsing, on float64 images of two sizes."""
    rows = [
        [name, f"{side}²", figure(times["ours"]), peer, versus(times["ours"], theirs)]
        for side in (256, 512)
        for name, times in _races(side).items()
        for peer, theirs in times.items()
        if peer != "ours"
    ]
    return table(["Function", "Image", "Ours (ms)", "Peer", "Theirs (ms)"], rows)
