"""Closed forms for the corners of the pyramids that round trips do not see."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")


def test_a_pyramids_entropy_weighs_each_level_by_its_size():
    bits = cl.pyramid_entropy([[0, 0, 0, 0, 1, 1, 2, 3], [0, 1, 2, 3], [7, 7]])
    assert type(bits) is float and bits == (8 * 1.75 + 4 * 2) / 8


def test_the_shorter_side_ends_a_pyramid():
    assert cl.pyramid_shapes((8, 64), min_side=5) == [(8, 64), (4, 32)]


def test_quantising_rounds_large_multiples_and_gives_no_negative_zero():
    result = cl.quantize([-0.1, 2.0**40 + 0.25, -(2.0**40) - 0.75], 1)
    assert_array_equal(result, [0, 2.0**40, -(2.0**40) - 1])
    assert not np.signbit(result[0])


def test_fsd_follows_the_axes(rng):
    image = rng.random((3, 16))
    for level, alone in zip(
        cl.fsd_pyramid(image, 3, axes=1), cl.fsd_pyramid(image[1], 3), strict=True
    ):
        assert_allclose(level[1], alone, atol=1e-15)


def test_a_single_level_is_a_copy(rng):
    image = rng.random((4, 4))
    for result in *cl.laplacian_pyramid(image, 1), *cl.fsd_pyramid(image, 1), cl.collapse([image]):
        assert_array_equal(result, image)
        assert not np.shares_memory(result, image)


def test_an_expander_may_spoil_its_argument_but_not_miss_the_shape(rng):
    def expand(level, shape):
        level *= 2
        return cl.pyramid_expand(level, shape) / 2

    image = rng.random(9)
    assert_allclose(cl.laplacian_pyramid(image, 2, expand=expand)[1], cl.pyramid_reduce(image))
    with pytest.raises(ValueError, match="expand returned"):
        cl.laplacian_pyramid(image, expand=lambda level, shape: np.ones(99))


def test_levels_may_not_lose_channels():
    with pytest.raises(ValueError, match="cannot follow"):
        cl.collapse([np.ones((4, 4, 3)), np.ones((2, 2, 1))])


def test_weights_may_leave_their_range_by_rounding_alone():
    assert_allclose(cl.pyramid_blend([2, 2], [0, 0], [-1e-7, 1 + 1e-7], 1), [0, 2], atol=1e-6)
    with pytest.raises(ValueError, match="mask runs from -0.5"):
        cl.pyramid_blend([2, 2], [0, 0], [-0.5, 1])


def test_a_plain_cut_spreads_no_data_nowhere_and_does_not_warn():
    first, second, mask = [1, -9999, 2, 1], [1, 2, 3, 4], [1, 1, 0, 0]
    assert_array_equal(cl.pyramid_blend(first, second, mask, 1), [1, -9999, 3, 4])
    with pytest.warns(UserWarning, match="first holds -9999"):
        cl.pyramid_blend(first, second, mask)


@pytest.mark.parametrize(
    "build", [cl.gaussian_pyramid, lambda f, **k: cl.gaussian_stack(f, 1, 3, **k)]
)
def test_lowpass_levels_follow_the_axes_and_start_with_a_copy(build, rng):
    image = rng.random((3, 16))
    levels = build(image, axes=1)
    assert not np.shares_memory(levels[0], image)
    for level, alone in zip(levels, build(image[1]), strict=True):
        assert_allclose(level[1], alone, atol=1e-15)


def test_a_stack_has_at_least_one_level():
    with pytest.raises(ValueError, match="levels is 0"):
        cl.iter_gaussian_stack([1, 2], 1, 0)


def test_a_single_line_is_filled_from_both_sides():
    assert_array_equal(cl.quincunx_fill([[2, 0, 6, 0, 8]]), [[2, 4, 6, 7, 8]])
    assert_array_equal(cl.quincunx_fill([[2], [0], [6]]), [[2], [4], [6]])


def test_channels_add_no_quincunx_levels():
    assert len(cl.quincunx_gaussian_pyramid(np.ones((2, 2, 4)))) == 3


def test_one_absurd_position_among_sound_ones_is_refused():
    with pytest.raises(ValueError, match="^row is"):
        cl.interpolate_bilinear(np.eye(3), [0, -1e300], 1)


def test_steps_by_other_factors_are_resizing(rng):
    image = rng.random((10, 20))
    for factor in 0.3, 0.7:
        assert_allclose(cl.pyramid_reduce(image, factor=factor), cl.resize(image, factor))
    assert_allclose(cl.pyramid_expand([0, 3], [6]), [0, 0, 1, 2, 3, 3], atol=1e-15)
    for name, value in ("factor", 1.5), ("factor", 0.007), ("blur", -0.5):
        with pytest.raises(ValueError, match=f"^{name} is"):
            cl.pyramid_reduce(image, **{name: value})


def test_one_step_follows_the_axes(rng):
    image = rng.random((3, 5))
    for step in cl.pyramid_reduce, cl.pyramid_expand:
        assert_allclose(step(image, axes=1)[2], step(image[2]))


def test_a_gentle_factor_still_takes_a_sample_off_each_level():
    assert cl.pyramid_shapes([4], factor=0.9) == [(4,), (3,), (2,), (1,)]


def test_a_stack_keeps_its_border_rule_and_may_have_one_level(rng):
    f = rng.random(6)
    assert_allclose(cl.gaussian_stack(f, 1, 2, mode="wrap")[1], cl.smooth(f, 1, mode="wrap"))
    assert_array_equal(cl.gaussian_stack(f, 1, 1), [f])


def test_a_mask_has_the_order_of_the_arrays_axes_however_they_are_listed(rng):
    first, second, mask = *rng.random((2, 3, 5, 2)), rng.random((3, 5))
    blend = cl.pyramid_blend(first, second, mask, 1, axes=(1, 0))
    assert_allclose(blend, second + mask[..., None] * (first - second))


def test_sixteen_bands_can_be_steered(rng):
    bands = rng.random((16, 2, 2))
    assert_allclose(cl.steer_bands(bands, 5 * np.pi / 16), bands[5])


def test_expanding_to_less_than_twice_the_size_is_linear():
    assert_allclose(cl.pyramid_expand([0, 10, 20, 30], [5]), [0, 7, 15, 23, 30], atol=1e-14)
