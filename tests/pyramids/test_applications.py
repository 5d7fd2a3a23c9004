import numpy as np
import pytest
from scipy import stats
from skimage import data, metrics

import course_lib as cl


def test_blend_weighs_each_band_by_the_reduced_mask(rng):
    (first, second), mask = rng.random((2, 21, 34, 3)), rng.random((21, 34)) > 0.5
    pyramids = cl.laplacian_pyramid(first, 4), cl.laplacian_pyramid(second, 4)
    weights = [level[..., None] for level in cl.gaussian_pyramid(mask, 4)]
    bands = [w * a + (1 - w) * b for a, b, w in zip(*pyramids, weights, strict=True)]
    assert np.abs(cl.pyramid_blend(first, second, mask, 4) - cl.collapse(bands)).max() < 1e-13


def test_blend_limits(rng):
    (first, second), mask = rng.random((2, 9, 14)), rng.random((9, 14)) > 0.5
    assert cl.pyramid_blend(first, second, np.ones_like(mask)) == pytest.approx(first)
    assert cl.pyramid_blend(first, second, np.zeros_like(mask)) == pytest.approx(second)
    assert cl.pyramid_blend(first, second, mask, 1) == pytest.approx(np.where(mask, first, second))


def test_blend_spreads_brightness_but_cuts_texture():
    x = np.arange(257)
    assert np.abs(np.diff(cl.pyramid_blend(np.ones(257), 0 * x, x < 128, 6))).max() < 0.02
    texture = (-1.0) ** x
    assert cl.pyramid_blend(texture, 0 * x, x < 128, 6) == pytest.approx(texture * (x < 128))


def test_blend_of_a_sequence_with_one_mask(rng):
    (first, second), mask = rng.random((2, 5, 9, 14)), rng.random((9, 14))
    result = cl.pyramid_blend(first, second, mask, axes=(1, 2))
    assert result[2] == pytest.approx(cl.pyramid_blend(first[2], second[2], mask))


def test_quantisation_error_is_uniform(rng):
    values = rng.uniform(-3, 3, 100_000)
    error = cl.quantize(values, 0.1) - values
    assert np.abs(error).max() <= 0.05
    assert error.var() == pytest.approx(0.1**2 / 12, rel=0.02)
    assert np.array_equal(cl.quantize(values, 1e-320), values)


def test_entropy(rng):
    symbols = rng.poisson(3, 1000)
    assert cl.entropy(symbols) == pytest.approx(stats.entropy(np.bincount(symbols), base=2))
    assert cl.entropy(np.arange(256)) == 8
    assert str(cl.entropy([0.0, -0.0])) == "0.0"


def test_psnr_equals_scikit_image_and_never_wraps(rng):
    one, other = rng.integers(0, 256, (2, 20, 30, 3), dtype=np.uint8)
    expected = metrics.peak_signal_noise_ratio(one, other)
    assert cl.psnr(one, other, peak=255) == pytest.approx(expected)
    assert cl.psnr(one / 255, other / 255) == pytest.approx(expected)
    assert cl.psnr(one, one, peak=255) == np.inf


def test_a_pyramid_beats_rounded_pixels_on_a_photograph():
    photo = data.camera()[::2, ::2] / 255
    coded = cl.quantize_pyramid(cl.laplacian_pyramid(photo, 5), 0.08 / 2 ** np.arange(5))
    pixels = cl.quantize(photo, 0.1)
    assert cl.psnr(photo, cl.collapse(coded)) > cl.psnr(photo, pixels)
    assert cl.pyramid_entropy(coded) < 0.75 * cl.entropy(pixels)
