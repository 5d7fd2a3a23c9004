import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.images.scenes import mondrian


@pytest.mark.parametrize("color", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_retinex_recovers_a_mondrian_in_fourfold_light(seed, color):
    image, paint, light = mondrian(seed=seed, color=color)
    assert light.max() / light.min() == pytest.approx(4)
    reflectance, illumination = cl.retinex(image)
    assert np.log(reflectance / paint).std() < 0.02
    assert_allclose(reflectance * illumination, image, rtol=1e-14)
    assert_allclose(reflectance.max(axis=(0, 1)), 1)


def test_a_hard_shadow_is_mistaken_for_paint():
    image, paint, light = mondrian(light_ratio=1, shadow=3)
    assert_allclose(cl.retinex(image, 0.01)[0], paint * light, rtol=0.01)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize(
    "image", [np.zeros((4, 5)), np.ones((4, 5)), np.eye(6), np.tile(1.04 ** np.arange(99), 400)]
)
def test_black_white_and_endless_staircases_stay_finite(image, dtype):
    image = image.astype(dtype)
    reflectance, illumination = cl.retinex(image)
    assert np.isfinite([reflectance, illumination, cl.compress_gradients(image)]).all()
    assert_allclose(reflectance * illumination, image, rtol=1e-6)


def test_exposure_and_colour_cast_go_to_the_illumination():
    image, _, _ = mondrian(64, color=True)
    assert_allclose(cl.retinex(image * [255, 3, 1e-6])[0], cl.retinex(image)[0])


def test_compression_follows_its_power_law(rng):
    result = np.log(cl.compress_gradients(np.exp([0, 0.05, 1.65, 1.25]), 0.5, knee=0.1))
    assert_allclose(np.diff(result), [0.05, 0.4, -0.2])
    assert result.mean() == pytest.approx(2.95 / 4)
    image = rng.uniform(0.1, 1, (6, 7, 3))
    assert_allclose(cl.compress_gradients(image, 1), image)
    assert not cl.compress_gradients(0 * image).any()


def test_a_black_pixel_counts_as_the_floor_times_the_peak_of_its_channel():
    image = np.array([[[0, 50], [2, 0]]])
    result = cl.compress_gradients(image, exponent=1, floor=0.01)
    assert result == pytest.approx(np.array([[[0.02, 50], [2, 0.5]]]))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("dtype", "peak"), [(np.float32, 1e-44), (np.float64, 1e-322)])
def test_a_floor_below_the_smallest_float_leaves_light_to_divide_by(dtype, peak):
    image = np.eye(4, dtype=dtype) * dtype(peak)
    reflectance, illumination = cl.retinex(image)
    assert (illumination > 0).all()
    assert (reflectance * illumination).tolist() == image.tolist()


@pytest.mark.filterwarnings("error")
def test_a_high_floor_does_not_turn_a_highlight_into_no_data():
    image = np.full((4, 4), 500.0)
    image[1, 1] = 20_000
    assert_allclose(cl.compress_gradients(image, 1, floor=0.1), image.clip(min=2000))
