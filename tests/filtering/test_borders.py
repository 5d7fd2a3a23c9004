"""What lies beyond the edge: padding, and the modes that use nothing from there."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl
from course_lib.filtering.borders import window

NUMPY_NAMES = {"reflect": "symmetric", "mirror": "reflect", "nearest": "edge"}
MODES = [*NUMPY_NAMES, "wrap", "constant"]


@pytest.mark.parametrize("mode", MODES)
def test_padding_equals_numpys_on_the_named_axes_alone(rng, mode):
    f, name = rng.random((1, 4, 3)), NUMPY_NAMES.get(mode, mode)
    assert_array_equal(cl.pad(f, 5, mode=mode), np.pad(f, [(5, 5), (5, 5), (0, 0)], name))
    assert_array_equal(cl.pad(f, 5, mode=mode, axes=-1), np.pad(f, [(0, 0), (0, 0), (5, 5)], name))
    assert not np.shares_memory(cl.pad(f, 0, mode=mode), f)


@pytest.mark.parametrize("mode", MODES)
def test_a_window_may_lie_anywhere_on_the_padded_signal(mode):
    f = np.array([1.0, 2, 3, 4, 5])
    padded = np.pad(f, 10, NUMPY_NAMES.get(mode, mode))
    for first in range(-8, 9):
        assert_array_equal(window(f, [first], [3], mode), padded[10 + first : 13 + first])


def test_a_kernel_as_large_as_the_image_has_one_valid_place(rng):
    f, kernel = rng.random((2, 3, 4))
    assert_allclose(cl.correlate(f, kernel, mode="valid"), [[np.vdot(f, kernel)]])


@pytest.mark.parametrize("hole", [1.0, np.nan])
def test_a_derivative_that_fits_nowhere_is_refused(hole):
    image = np.ones((20, 6))
    image[3, 3] = hole
    with pytest.raises(ValueError, match="fits nowhere"):
        cl.gradient(image, 1, mode="valid", nan="omit")


@pytest.mark.parametrize("gain", [1, -1, 1e-20, 1e20])
def test_renormalizing_keeps_the_gain_of_any_kernel(gain):
    result = cl.convolve([3, 6, 12], gain * np.ones(3), mode="renormalize")
    assert_allclose(result, gain * 3 * np.array([4.5, 7, 9]))


def test_renormalizing_is_refused_if_the_part_inside_sums_to_zero_at_one_end():
    with pytest.raises(ValueError, match="sums to 0"):
        cl.convolve([1, 2, 3], [1, -1, 1], mode="renormalize")


def test_a_blur_and_its_difference_may_be_renormalized_together(rng):
    f = rng.random((6, 7))
    fine, coarse = (cl.smooth(f, sigma, mode="renormalize") for sigma in (1, 2))
    result = cl.difference_of_gaussians(f, 1, ratio=2, mode="renormalize")
    assert_allclose(result, coarse - fine, 0, 1e-14)
