"""The least that each argument may be, and what is refused."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl

GREY, COLOUR = np.eye(4, 5), np.ones((4, 5, 3))
JET = cl.jet(GREY, 1, 1)

REFUSED = [
    ("^tolerance is -0.5", lambda: cl.zero_crossings([1, -1], tolerance=-0.5)),
    ("^tolerance is -0.5", lambda: cl.zero_contours(GREY, tolerance=-0.5)),
    ("^signal has shape", lambda: cl.zero_crossings(3)),
    ("must be grey", lambda: cl.zero_contours(COLOUR)),
    ("^n is -1; pass an integer from 0", lambda: cl.binomial_derivative_kernel(-1)),
    ("^order is -1", lambda: cl.jet(GREY, 1, -1)),
    ("^order is -1", lambda: cl.steer(JET, -1, 0)),
    ("^order is -1", lambda: cl.taylor_patch(JET, 0, 0, radius=1, order=-1)),
    ("^row is -1", lambda: cl.taylor_patch(JET, -1, 0, radius=1)),
    ("^col is -1", lambda: cl.taylor_patch(JET, 0, -1, radius=1)),
    ("^radius is -1", lambda: cl.taylor_patch(JET, 0, 0, radius=-1)),
    ("^jet is of type list", lambda: cl.steer(list(JET), 1, 0)),
    ("^jet is of type dict", lambda: cl.steer({"dx": GREY, "dy": GREY}, 1, 0)),
    ("^jet is of type dict", lambda: cl.steer({(1, 0, 0): GREY}, 1, 0)),
    ("^corner is -0.1", lambda: cl.laplacian_kernel(-0.1)),
    ("^ratio is 100", lambda: cl.difference_of_gaussians(GREY, (1, 500), ratio=100)),
    ("^dx is -1", lambda: cl.gaussian_derivative(GREY, 1, dx=-1)),
    ("^dy is -1", lambda: cl.gaussian_derivative(GREY, 1, dy=-1)),
    ("^dz is -1", lambda: cl.gaussian_derivative(COLOUR, 1, dz=-1, axes=(0, 1, 2))),
    ("^amount is -0.5", lambda: cl.sharpen(GREY, amount=-0.5)),
    ("^times is -1", lambda: cl.sharpen(GREY, times=-1)),
]


@pytest.mark.parametrize(("words", "call"), REFUSED)
def test_a_refusal_names_the_argument(words, call):
    with pytest.raises(ValueError, match=words):
        call()


def test_no_averaging_is_the_plain_difference_and_a_patch_of_radius_zero_is_the_pixel():
    assert cl.binomial_derivative_kernel(0).tolist() == [1, -1]
    assert_allclose(cl.taylor_patch(JET, 3, 4, radius=0), cl.smooth(GREY, 1)[3:, 4:])


def test_a_flag_may_be_numpys_boolean():
    assert_allclose(cl.ridge_strength(GREY, 1, dark=np.True_), cl.ridge_strength(-GREY, 1))
