"""Arrays and numbers in the forms in which other libraries hand them over."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")
ZYX = {"axes": (0, 1, 2), "spacing": (2, 0.5, 0.5)}


@pytest.mark.parametrize("kind", [np.float16, np.float32, np.longdouble, np.int8, np.array])
def test_numpy_numbers_are_numbers(rng, kind):
    image = rng.random((20, 20))
    got = cl.gaussian_derivative(image, kind(2), dx=np.array(1), spacing=(kind(1), kind(2)))
    assert_array_equal(got, cl.gaussian_derivative(image, 2, dx=1, spacing=(1, 2)))


@pytest.mark.parametrize("sigma", [np.float32("inf"), np.float16("nan"), 10**400])
def test_no_type_lets_infinity_in(sigma):
    with pytest.raises(ValueError, match="finite"):
        cl.smooth([1, 2], sigma)


def test_a_list_of_masked_planes_keeps_its_masks(rng):
    volume = np.ma.masked_equal(np.where(rng.random((4, 9, 9)) < 0.1, -9999, 1), -9999)
    assert_allclose(cl.smooth(list(volume), 1, **ZYX, nan="omit"), 1)
    assert len(cl.detect_blobs(list(volume), **ZYX, max_sigma=2, nan="omit")) == 0
    with pytest.raises(ValueError, match="masked entries"):
        cl.smooth(list(volume), 1, **ZYX)
    with pytest.raises(ValueError, match="ragged"):
        cl.smooth([volume[0], volume[1, :5]], 1, **ZYX)


@pytest.mark.parametrize("function", [cl.smooth, cl.hessian, cl.ridge_strength, cl.diffuse])
def test_layout_and_byte_order_change_nothing(rng, function):
    volume = rng.integers(-32768, 32767, (5, 12, 14))
    expected = function(volume, 1, **ZYX)
    for same in volume.astype(">i2"), volume.astype(">f8", "F"), volume.repeat(2, 1)[:, ::2]:
        assert_allclose(function(same, 1, **ZYX), expected, atol=1e-8)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_margin_of_the_lowest_float_does_not_spread_through_an_implicit_step(rng, dtype):
    image = rng.random((20, 120)).astype(dtype)
    options = {"t": 4, "sigma": 1, "method": "semi-implicit"}
    expected = cl.perona_malik(image, **options)
    image[:, :20] = np.finfo(dtype).min
    with np.errstate(over="ignore"):
        got = cl.perona_malik(image, **options)
    assert_allclose(got[:, 80:], expected[:, 80:], atol=1e-6)
