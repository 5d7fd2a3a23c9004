"""Types of numbers, forms of a pyramid, and who owns the memory."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")

TRANSFORMS = {
    "laplacian": (cl.laplacian_pyramid, cl.collapse),
    "quincunx": (cl.quincunx_laplacian_pyramid, cl.quincunx_collapse),
    "haar": (cl.haar_pyramid, cl.haar_collapse),
    "steerable": (cl.steerable_pyramid, cl.steerable_collapse),
}


@pytest.mark.parametrize("name", TRANSFORMS)
def test_a_single_level_shares_no_memory_either_way(rng, name):
    (build, collapse), image = TRANSFORMS[name], rng.random((4, 4))
    pyramid = build(image, 1)
    assert not np.shares_memory(pyramid[-1], image)
    assert not np.shares_memory(pyramid[-1], collapse(pyramid))


@pytest.mark.parametrize("name", TRANSFORMS)
def test_levels_may_come_from_an_iterator_and_channels_add_none(rng, name):
    (build, collapse), image = TRANSFORMS[name], rng.random((2, 2, 4), np.float32)
    pyramid = build(image)
    assert len(pyramid) == len(build(image[..., 0]))
    rebuilt = collapse(iter(pyramid))
    assert rebuilt.dtype == np.float32
    assert_allclose(rebuilt, image, 0, 1e-6)


@pytest.mark.parametrize("name", ["laplacian", "quincunx", "steerable"])
def test_one_level_in_double_precision_makes_the_result_so(name):
    build, collapse = TRANSFORMS[name]
    for k in 0, -1:
        pyramid = build(np.eye(4, dtype=np.float32))
        pyramid[k] = pyramid[k].astype(float)
        assert collapse(pyramid).dtype == np.float64


def test_levels_may_be_held_in_an_array_of_objects():
    levels = np.array(cl.laplacian_pyramid([1, 5, 2, 8]), dtype=object)
    assert_allclose(cl.collapse(levels), [1, 5, 2, 8])


def test_squares_and_ratios_of_single_precision_do_not_overflow():
    large = np.float32([3e38, -3e38])
    assert cl.psnr(large, -large, peak=6e38) == pytest.approx(0, abs=1e-6)
    assert_allclose(cl.shrink(large, 1.5e38), 0.75 * large, 1e-6)
    assert_array_equal(cl.quantize(large, 2e38), large)  # The nearest multiples are too large.


def test_single_precision_is_quantised_by_its_exact_value():
    value = np.float32(0.35)  # A little less than 0.35, though its ratio to 0.1 rounds to 3.5.
    assert cl.quantize([value], 0.1) == np.float32(0.3)


def test_a_step_below_the_precision_changes_nothing(rng):
    values = rng.uniform(-1, 1, 200)
    assert_array_equal(cl.quantize(values, 3e-21), values)
