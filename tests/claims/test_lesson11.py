"""The general claims of lesson 11, on other photos than it shows, and against simple rivals."""

from functools import cache

import numpy as np
import pytest

import course_lib as cl
from course_lib.viz.diagrams.laplacian_pyramids import cup_and_eye

SCENES = ["camera", "coffee", "coins", "astronaut", "cat", "brick"]
PHOTOS = [*SCENES, "gravel"]
STEPS = 0.01 * 2 ** np.arange(5.5, -0.5, -0.5)
LEFT = 1.0 * (cl.coordinates(200)[0] < 0)


@cache
def crop(name):
    return cl.sample(name, gray=True)[40:296, 100:356]


def repeat(coarse, shape):
    return coarse.repeat(2, 0).repeat(2, 1)[: shape[0], : shape[1]]


@cache
def pyramid_bits(name, ratio=0.5):
    """The bits a pixel at 28, 32 and 40 dB."""
    bands = cl.laplacian_pyramid(crop(name), 5)
    rounded = [cl.quantize_pyramid(bands, step * ratio ** np.arange(5)) for step in STEPS]
    quality = [cl.psnr(crop(name), cl.collapse(levels)) for levels in rounded]
    return np.interp([28, 32, 40], quality, [cl.pyramid_entropy(levels) for levels in rounded])


def difference_bits(name):
    quality = [cl.psnr(crop(name), cl.quantize(crop(name), step)) for step in STEPS]
    bits = [cl.entropy(np.diff(np.round(crop(name) / step), prepend=0)) for step in STEPS]
    return np.interp([28, 32, 40], quality, bits)


@pytest.mark.parametrize("name", PHOTOS)
def test_the_nearest_sample_scores_as_well_as_the_smooth_preview(name):
    fine, middle, coarse = cl.laplacian_pyramid(crop(name), 3)
    smooth = cl.collapse([0 * fine, 0 * middle, coarse])
    nearest = np.minimum((np.arange(256) + 2) // 4, 63)  # Plain repeating would shift the picture.
    blocks = coarse[nearest][:, nearest]
    assert -0.1 < cl.psnr(crop(name), blocks) - cl.psnr(crop(name), smooth) < 0.7
    assert abs(np.diff(blocks)).max() > 3 * abs(np.diff(smooth)).max()


@pytest.mark.parametrize("name", PHOTOS)
def test_repeating_samples_gives_about_as_cheap_a_band(name):
    bands = (cl.laplacian_pyramid(crop(name), 2, expand=guess)[0] for guess in (None, repeat))
    ours, crude = (cl.entropy(np.round(255 * band)) for band in bands)
    assert abs(ours - crude) < 0.25


@pytest.mark.parametrize("name", PHOTOS)
def test_differences_win_at_high_quality_and_the_pyramid_at_low_unless_all_is_texture(name):
    ours, rival = pyramid_bits(name), difference_bits(name)
    assert rival[2] < ours[2]
    assert (ours[0] < rival[0]) == (name != "gravel")


@pytest.mark.parametrize("name", SCENES)
def test_halving_the_step_beats_one_step_for_all_and_a_ratio_of_07_is_about_as_good(name):
    half, gentler, same = (pyramid_bits(name, ratio)[1] for ratio in (0.5, 0.7, 1))
    assert half < 0.9 * same
    assert gentler == pytest.approx(half, rel=0.12)


def joins():
    yield lambda a, b: cl.pyramid_blend(a, b, LEFT, 7)
    for sigma in 1, 6, 12, 20, 30, 40:
        mask = cl.smooth(LEFT, sigma)
        yield lambda a, b, m=mask: m * a + (1 - m) * b


def fine_contrast(image):
    return np.std((image - cl.smooth(image, 2))[:, 84:116])


@pytest.mark.parametrize("name", ["gravel", "grass", "brick", "coins", "cat"])
def test_no_single_mask_is_as_gradual_as_the_pyramid_and_as_crisp(name):
    photo = cl.sample(name, gray=True)
    a, b = photo[:200, :200], photo[-200:, -200:]
    steps = [abs(np.diff(join(np.ones_like(a), 0 * a))).max() for join in joins()]
    crisp = [fine_contrast(join(a, b)) for join in joins()]
    gradual = [c for step, c in zip(steps[1:], crisp[1:], strict=True) if step < 2 * steps[0]]
    assert gradual and max(gradual) < 0.85 * crisp[0]
    assert crisp[1] > 0.95 * crisp[0]  # With no step to hide, a narrow mask would do.


def test_a_blend_changes_texture_within_a_few_pixels():
    rough = np.random.default_rng(0).normal(size=(200, 200))
    strength = cl.pyramid_blend(rough, 0 * rough, LEFT, 7).std(axis=0)
    assert strength[96] > 0.8 and strength[103] < 0.2


def test_too_many_levels_turn_the_pupil_brown():
    cup, cat, eye = cup_and_eye()
    pupil = eye & (cat.max(axis=2) < 0.08)
    few, many = (cl.pyramid_blend(cat, cup, eye, k)[pupil].mean(axis=0) for k in (4, 7))
    assert few.max() < 0.1 and many[0] > 0.15 and many[0] > many[2] + 0.1


@pytest.mark.parametrize("wavelength", [3, 6, 8, 12, 24])
def test_the_shortcut_loses_the_stated_share(wavelength):
    wave = np.tile(np.cos(2 * np.pi * np.arange(97) / wavelength), (8, 1))
    gain = np.cos(np.pi / wavelength) ** 4

    def share(image):
        return np.sum((image * wave)[:, :96]) / np.sum(wave[:, :96] ** 2)

    assert share(wave - cl.collapse(cl.fsd_pyramid(wave, 2))) == pytest.approx(gain - gain**2)
