import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

import course_lib as cl
from course_lib.images import illusions


def test_filter_kernel_and_gain_agree(rng):
    image = rng.random((20, 25))
    assert_allclose(cl.early_vision(image, 2), ndimage.convolve(image, cl.early_vision_kernel(2)))
    wave = cl.grating(101, 20, angle=0.5)
    expected = cl.early_vision_gain(2 * np.pi / 20) * wave
    assert_allclose(cl.early_vision(wave, mode="valid"), expected[25:-25, 25:-25], atol=2e-5)


@pytest.mark.parametrize("dc_gain", [0, 0.02, 0.07, 0.09, 2])
def test_band_pass_only_below_two_over_sigma_squared(dc_gain):
    omega = np.linspace(0, 1, 2001)
    peak = omega[cl.early_vision_gain(omega, 5, dc_gain=dc_gain).argmax()]
    assert peak == pytest.approx(np.sqrt(max(2 / 25 - dc_gain, 0)), abs=1e-3)


@pytest.mark.parametrize("row", range(45, 125, 10))
def test_vasarely_diagonals_glow_unless_the_filter_is_a_blur(row):
    image, side = illusions.vasarely_squares(), np.s_[row, row:160]
    assert np.ptp(image[side]) == 0
    profile = cl.early_vision(image)[side] / 0.02
    assert profile.argmax() <= 5
    assert profile[0] > profile[-1] + 0.01
    blurred = cl.early_vision(image, dc_gain=2)[side] / 2
    assert blurred[0] < blurred[-1] - 0.005


@pytest.mark.parametrize("dc_gain", [0.01, 0.02, 0.04, 0.06, 2])
def test_the_glow_changes_sign_at_one_over_sigma_squared(dc_gain):
    seen = cl.early_vision(illusions.vasarely_squares(), 5, dc_gain=dc_gain) / dc_gain
    glow = (seen.diagonal() - seen[:, 159])[40:120].mean()
    slope = 0.8 / 15 / 10
    assert glow == pytest.approx(slope / np.sqrt(np.pi) * (1 / (5 * dc_gain) - 5), abs=3e-4)


def test_mach_bands_lie_at_the_ends_of_the_ramp():
    seen = cl.early_vision(illusions.mach_bands())[0] / 0.02
    assert abs(seen.argmin() - 128) <= 5 and seen.min() < 0.195
    assert abs(seen.argmax() - 255) <= 5 and seen.max() > 0.805
    stripe = cl.early_vision(illusions.mach_bands(steps=6))[0, 128:192]
    assert stripe[5] > stripe[32] > stripe[-6]


def test_the_square_on_the_dark_half_looks_lighter():
    image = illusions.simultaneous_contrast()
    seen = cl.early_vision(image) / 0.02
    assert image[64, 64] == image[64, 192] == 0.5
    assert seen[64, 64] > 0.6 and seen[64, 192] < 0.4


def test_campbell_robson_has_the_stated_wavelengths():
    crossings = np.flatnonzero(np.diff(illusions.campbell_robson((2, 2000), shortest=32)[-1] > 0.5))
    stated = np.geomspace(256, 32, 2000)[(crossings[1:] + crossings[:-1]) // 2]
    assert_allclose(2 * np.diff(crossings), stated, atol=2.1)


@pytest.mark.parametrize("sigma", [0.7, 3])
def test_the_kernel_is_the_impulse_response_at_any_scale(sigma):
    kernel = cl.early_vision_kernel(sigma)
    impulse = np.pad([[1]], len(kernel) // 2)
    assert cl.early_vision(impulse, sigma, mode="constant") == pytest.approx(kernel)
