"""Integer images, and no-data values in the methods that are global by nature."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl
from course_lib.filtering.fill_values import find_fill_value

pytestmark = pytest.mark.filterwarnings("error")


def test_the_default_threshold_warns_of_8_bit_data(rng):
    image = rng.integers(0, 256, (9, 9), np.uint8)
    with pytest.warns(UserWarning, match="threshold=0.05.*255") as caught:
        result = cl.flatten_texture(image)
    assert [one.filename for one in caught] == [__file__]
    assert_array_equal(result, cl.flatten_texture(image, 0.05))
    assert_allclose(cl.flatten_texture(image > 99), image > 99, atol=1e-12)


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_ratios_suit_any_units_and_need_no_warning(dtype):
    white = np.iinfo(dtype).max
    counts = np.rint(cl.sample("text")[:60, :80] * white).astype(dtype)
    (paint, light), (expected, dim) = cl.retinex(counts), cl.retinex(counts / white)
    assert_allclose([paint, light], [expected, white * dim], rtol=1e-9)
    assert_allclose(cl.compress_gradients(counts), white * cl.compress_gradients(counts / white))


@pytest.mark.parametrize("method", [lambda f: cl.integrate(*cl.differences(f)), cl.flatten_texture])
def test_integration_warns_where_rounding_would_spread(method, rng):
    image = rng.random((20, 30))
    for dtype, fill in (np.float32, -32768), (np.float32, -3.4e38), (np.float64, 9.97e36):
        image[7, 11] = fill
        with pytest.warns(UserWarning, match=r"index \(7, 10\) to its right.*erase") as caught:
            method(image.astype(dtype))
        assert len(caught) == 1
    image[7, 11] = -32768
    assert_allclose(cl.integrate(*cl.differences(image), mean=image.mean()), image, atol=1e-10)


@pytest.mark.parametrize("method", [cl.retinex, cl.compress_gradients])
def test_a_fill_value_that_lifts_the_floor_is_named(method, rng):
    image = 0.5 + rng.random((20, 30))
    image[7, 11] = 60000
    with pytest.warns(UserWarning, match=r"60000 at index \(7, 11\).*floor"):
        method(image)
    assert np.isfinite(method(image, floor=1e-6)).all()
    counts = rng.integers(4096, size=(20, 30), dtype=np.uint16)
    counts[7, 11] = 65535
    with pytest.warns(UserWarning, match=r"65535 at index \(7, 11\).*erase"):
        method(counts)


@pytest.mark.parametrize(
    ("values", "found"),
    [
        ([2500, -9999, 800, -9999], (1,)),
        ([100, 9.97e36, 9e36], (1,)),
        ([0, 0, 1e20], (2,)),
        ([59, 60000], (1,)),
        ([61, 60000], None),
        ([0, 4095, 65535], (2,)),
        ([0, 32767, 65535], None),
        ([500, 1249, np.nan, -999], (3,)),
        ([500, 1250, np.nan, -999], None),
        ([4000, -9999, 4100], (1,)),
        ([np.nan, np.nan], None),
        ([np.nan, -999], None),
        ([-20000, 5000], None),
        ([0, 0, 65535], None),
        ([-32768, -12000, 3], None),
        ([1e30, 1e30], None),
        ([0.001, 9998], None),
        ([], None),
        ([0.5, 9999], (1,)),
        ([-10_000, 10], (0,)),
        ([-10_000, 10.005], None),
        ([-9999, 30_000, 1], None),
        ([1, 5e5, 1e6], (2,)),  # Half its size counts as a copy.
        ([1, 4e5, 1e6], None),
        ([0, 1e19], (1,)),
    ],
)
def test_what_counts_as_a_fill_value(values, found):
    assert find_fill_value(np.array(values, float)) == found


def test_a_step_that_rounds_harmlessly_gives_no_warning(rng):
    for dtype, step in (np.float64, -32768), (np.float64, 1e9), (np.float32, 20_000):
        dx = rng.uniform(1, 9, 50).astype(dtype)
        dx[20] = step
        assert_allclose(np.diff(cl.integrate(dx, [])), dx, atol=0.01)


def test_a_line_is_summed_exactly():
    assert_array_equal(cl.integrate([1, 3, -2], [], mean=1.75), [0, 1, 4, 2])


def test_a_black_channel_stays_black_and_gradients_are_never_inverted():
    assert not cl.compress_gradients(np.ones((3, 3, 2)) * [1, 0])[..., 1].any()
    with pytest.raises(ValueError, match="exponent is -0.5"):
        cl.compress_gradients([1, 2], -0.5)


@pytest.mark.parametrize("mask", [[0, 1, 2], [0, 1, 0.5], [0, 1, 255]])
def test_a_mask_of_several_values_is_refused(mask):
    with pytest.raises(ValueError, match="^mask holds"):
        cl.erase([1, 2, 3], mask)


def test_a_float32_clone_is_worked_out_in_float64():
    source, target = np.float32([2**24, 2**24 + 2, 2**24]), np.float32([0.25, 0, 0.25])
    assert_array_equal(cl.clone(source, target, [0, 1, 0]), [0.25, 2.25, 0.25])


def test_errors_say_which_value_is_wrong():
    for gap, shown in (np.nan, "NaN .or a masked entry."), (-np.inf, "-inf"):
        with pytest.raises(ValueError, match=f"holds {shown} at"):
            cl.erase([gap, 2, 3], [0, 1, 0])
    with pytest.raises(ValueError, match="dc_gain is -0.5"):
        cl.early_vision_gain(1, dc_gain=-0.5)


@pytest.mark.parametrize("along", ["rows", "columns"])
@pytest.mark.parametrize("name", ["dx", "dy"])
def test_a_path_names_the_field_that_holds_no_data(name, along):
    field = {"dx": np.ones((3, 2)), "dy": np.ones((2, 3))}
    field[name][1, 1] = -9999
    with pytest.warns(UserWarning, match=rf"{name} holds -9999 at index \(1, 1\)"):
        cl.integrate_path(**field, along=along)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_step_is_named_once_its_rounding_is_a_thousandth_of_the_others(dtype):
    dx, dy = np.full((3, 2), 10, dtype), np.full((2, 3), 10, dtype)
    dy[1, 2] = 0.9 * 10e-3 / np.finfo(dtype).eps
    cl.integrate(dx, dy)
    dy[1, 2] *= 1.2
    with pytest.warns(UserWarning, match=r"\(1, 2\) to its lower neighbour"):
        cl.integrate(dx, dy)


def test_a_bright_pixel_is_named_only_if_it_lifts_the_floor_above_the_rest():
    cl.retinex([1, 2, 1.5e5], floor=1e-5)
    cl.retinex([100, 200, 1.5e5], floor=0.1)
    with pytest.warns(UserWarning, match="holds 250000"):
        cl.retinex([1, 2, 2.5e5], floor=1e-5)
