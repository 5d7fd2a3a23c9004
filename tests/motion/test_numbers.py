"""Types, units, rounding and the limits of the arguments."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.motion import frames

pytestmark = pytest.mark.filterwarnings("error")

Y, X = np.indices((9, 12), float)
fit_kernel = partial(cl.fit_kernel, size=1, steps=1)


def align_plates(first, second):
    return cl.align_plates(first, second, second)


@pytest.mark.parametrize("method", [cl.find_shift, cl.optical_flow, align_plates, fit_kernel])
def test_a_result_has_the_wider_type_of_the_two_pictures(method):
    for a, b, wider in ("f4", "f4", "f4"), ("f4", "f8", "f8"), ("f8", "f4", "f8"):
        assert np.asarray(method(X.astype(a), X.astype(b))).dtype == wider


def test_a_warped_image_keeps_its_type_whatever_that_of_the_flow():
    assert cl.warp_by_flow(np.float32(X), (Y / 3, Y / 5)).dtype == np.float32


def test_single_precision_is_widened_before_any_arithmetic(rng):
    narrow = np.float32(1000 + rng.random((2, *X.shape)))
    for method in cl.lucas_kanade, partial(cl.fit_kernel, size=3, steps=50):
        assert (np.array(method(*narrow)) == np.float32(method(*narrow.astype(float)))).all()
    assert fit_kernel(X, narrow[1]) == fit_kernel(X, narrow[1].astype(float))


@pytest.mark.parametrize("unit", [1e-200, 1, 1e200])
def test_a_picture_is_standardized_in_any_unit(unit):
    assert_allclose(frames.standardized(unit * np.array([[0, 1.0]])), [[-1, 1]])
    assert not frames.standardized(unit + 0 * X).any()


@pytest.mark.parametrize("unit", [1e-200, -1e-200, -1e200])
def test_a_kernel_of_one_tap_is_the_slope_of_a_line_through_the_origin(rng, unit):
    target = rng.random(X.shape)
    assert_allclose(fit_kernel(unit * X, unit * target), (X * target).sum() / (X * X).sum())


def test_a_kernel_may_be_as_wide_as_the_shorter_side(rng):
    source, kernel = rng.normal(size=(3, 200)), rng.normal(size=(3, 3))
    for f, h in (source, kernel), (source.T, kernel.T):
        assert_allclose(cl.fit_kernel(f, cl.convolve(f, h), 3, steps=200), h)
        with pytest.raises(ValueError, match="^size is 5"):
            cl.fit_kernel(f, f, 5)


@pytest.mark.parametrize("level", [1, -1])
def test_the_last_digit_of_a_flat_picture_is_no_detail(rng, level):
    rough = level + 1e-15 * rng.random(X.shape)
    for first, second in (rough, 0 * X), (0 * X, rough), (rough, rough[::-1]):
        assert not np.any(cl.lucas_kanade(first, second, cutoff=0))


def test_a_trace_of_noise_does_not_make_a_ramp_slide_along_itself(rng):
    y, x = np.indices((31, 31)) - 15
    first, second = 0.6 * x + 0.8 * y + rng.normal(0, 2e-6, (2, 31, 31))
    dx, dy = cl.lucas_kanade(first, second - 0.5, 1, 2, cutoff=0)
    assert_allclose([dx[15, 15], dy[15, 15]], [0.3, 0.4], atol=1e-4)


@pytest.mark.parametrize("unit", [1e-200, -1e-200])
def test_a_picture_that_fades_in_has_the_same_flow_in_any_unit(unit):
    for pair in np.array([X * Y, 0 * X]), np.array([0 * X, X * Y]):
        assert_allclose(cl.lucas_kanade(*unit * pair), cl.lucas_kanade(*pair), atol=1e-9)


@pytest.mark.parametrize(
    ("method", "names"),
    [(cl.lucas_kanade, ["first", "second"]), (fit_kernel, ["source", "target"])],
)
def test_a_fill_value_is_pointed_out_in_either_picture(method, names):
    holed = np.where(X + Y, X, -1e150)
    for name, pair in zip(names, [(holed, X), (X, holed)], strict=True):
        with pytest.warns(UserWarning, match=f"^{name} holds"):
            method(*pair)


REFUSED = [
    ("^flow has length 3", lambda: cl.warp_by_flow(X, (1, 2, 3))),
    ("^flow has length 1", lambda: cl.warp_by_flow(X, "12")),
    ("^second has shape", lambda: cl.find_shift(X[1:], X)),
    ("^levels", lambda: cl.find_shift(X, X, levels=0)),
    ("^cutoff", lambda: cl.lucas_kanade(X, X, cutoff=-0.1)),
    ("^cutoff", lambda: cl.lucas_kanade(X, X, cutoff=1.1)),
    ("^target has shape", lambda: cl.fit_kernel(X, X[1:])),
    ("^steps", lambda: cl.fit_kernel(X, X, steps=-1)),
]


@pytest.mark.parametrize(("words", "call"), REFUSED)
def test_bad_arguments_are_named(words, call):
    with pytest.raises(ValueError, match=words):
        call()
