"""A no-data value changes nothing beyond the kernel's reach, on any path through the engine."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import course_lib as cl
from course_lib.filtering.fill_values import add_to

FILTERS = {  # Each with its radius.
    "dense blocks": (lambda f: cl.convolve_separable(f, [[1, -4, 1], [3, 2, 3]]), 1),
    "stacked": (lambda f: cl.convolve(f, np.arange(25).reshape(5, 5)), 2),
    "fft": (lambda f: cl.convolve(f, np.ones((13, 13)) / 169), 6),
    "renormalized": (lambda f: cl.smooth(f, 1, mode="renormalize"), 4),
    "wide": (lambda f: cl.smooth(f, (1, 66)), 264),
    "fine spacing": (lambda f: cl.hessian(f, 0.01, spacing=0.01).dyy / 1e4, 5),
    "twice": (lambda f: cl.sharpen(f, times=2), 2),
}


@pytest.mark.filterwarnings("ignore:overflow")
@pytest.mark.parametrize("name", FILTERS)
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_fill_values_stay_local(rng, name, dtype):
    work, radius = FILTERS[name]
    image = (100 * rng.random((20, 4 * radius + 50, 2))).astype(dtype)
    expected, far = work(image), np.ones(image.shape, bool)
    far[:, : 21 + radius, 0] = False
    for fills in [-32768], [9.97e36], [np.finfo(dtype).min], [9.97e36, 1e20, -32768]:
        for rows in slice(9, 10), slice(None):
            image[:, :21, 0] = 0
            image[rows, 21 - len(fills) : 21, 0] = fills
            result = work(image)
            assert np.isfinite(result).all()
            assert_allclose(result[far], expected[far], 0, 200 * np.spacing(abs(expected).max()))


def test_the_fft_is_right_within_reach_and_where_the_kernel_is_zero(rng):
    image, kernel = rng.random((40, 50)), cl.pillbox_kernel(7) * rng.uniform(1, 2, (15, 15))
    kernel[:3] = 0
    image[20, 20], image[8, 41] = 9.97e36, -32768
    expected = ndimage.convolve(image, kernel)
    assert_allclose(cl.convolve(image, kernel), expected, 1e-11)
    assert_allclose(cl.convolve(image, kernel, stride=3), expected[::3, ::3], 1e-11)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_only_a_result_beyond_the_type_warns_and_it_saturates(dtype):
    top = np.finfo(dtype).max
    image = np.array([[0, 0, top, 0, 0]], dtype)
    with np.errstate(over="raise"):
        assert_array_equal(cl.convolve_separable(image, [[4], [0.125]]), image / 2)
    with pytest.warns(RuntimeWarning, match="overflow"):
        assert_array_equal(cl.convolve(image, [1, -2, 1]), [[0, top, -top, top, 0]])


def test_a_quiet_patch_no_larger_than_the_kernel_keeps_its_own_precision(rng):
    image = np.full((50, 60), 1e30)
    image[17:30, 22:37] = patch = rng.random((13, 15))
    assert cl.convolve(image, np.ones((13, 15)))[23, 29] == pytest.approx(patch.sum())


@pytest.mark.parametrize("sigma", [0.01, 0.2, 2, (0, 1), 70])
@pytest.mark.parametrize("shape", [(1, 9), (90, 300), (70, 66, 3)])
def test_a_blur_finds_nan_and_infinity_wherever_they_are(shape, sigma):
    modes = ["reflect", "constant", "renormalize"] + ["valid"] * (shape[0] > 1 and sigma != 70)
    for place, value in {0: np.nan, -1: -np.inf, shape[1] // 2: np.inf}.items():
        image = np.ones(shape, np.float32)
        image.flat[place] = value
        for mode in modes:
            with pytest.raises(ValueError, match=f"image holds {value} at index"):
                cl.smooth(image, sigma, mode=mode)
        with pytest.raises(ValueError, match=f"image holds {value} at index"):
            cl.gaussian_derivative(image, sigma, dy=1)


def test_a_sum_that_overflows_upwards_alone_is_done_again():
    top = np.finfo(np.float32).max
    signal = np.zeros(70, np.float32)
    signal[[30, 32]] = top
    assert_array_equal(cl.convolve(signal, [0.5, 0, 0.5])[29:34], [top / 2, 0, top, 0, top / 2])


def test_a_signal_under_a_long_kernel_keeps_a_negative_mark_local(rng):
    signal, kernel = rng.random(1500), np.ones(601)
    expected = cl.convolve(signal, kernel)
    signal[0] = -1e30
    assert_allclose(cl.convolve(signal, kernel)[301:], expected[301:])


@pytest.mark.filterwarnings("error")
def test_a_sum_stops_at_the_largest_float():
    top = np.finfo(np.float32).max
    total = np.float32([top, 1, -top])
    add_to(total, np.float32([top, 2, -top]))
    assert total.tolist() == [top, 3, -top]


@pytest.mark.parametrize("shape", [(12, 14), (2, 16), (13, 11)])
def test_a_quiet_patch_keeps_its_precision_wherever_it_lies(rng, shape):
    patch = rng.random(shape)
    for top, left in zip(range(10), range(3, 13), strict=True):
        image = np.full((30, 36), 1e30)
        image[top : top + shape[0], left : left + shape[1]] = patch
        sums = cl.convolve(image, np.ones(shape), mode="valid")
        assert sums[top, left] == pytest.approx(patch.sum())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_renormalized_mean_of_the_largest_float_is_that_float(rng, dtype):
    signal = np.full(3, np.finfo(dtype).max)
    for kernel in rng.random((10, 7)):
        mean = cl.convolve(signal, kernel / kernel.sum(), mode="renormalize")
        assert_allclose(mean / signal, 1, 1e-6)


def test_scaling_down_after_an_overflow_reports_no_underflow():
    top = np.finfo(float).max
    image = np.array([[top, 0, 1e-300]])
    with np.errstate(all="raise"):
        assert_allclose(cl.convolve_separable(image, [[4], [0.125]]), image / 2, atol=1e-299)
