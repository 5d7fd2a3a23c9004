"""What nan="omit" promises."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import course_lib as cl
from course_lib.filtering.borders import MODES
from course_lib.filtering.holes import plane_reach

pytestmark = pytest.mark.filterwarnings("error")


def punched(image, rng, share=0.2):
    """Drop scattered pixels, and a box in the middle."""
    holes = rng.random(image.shape) < share
    holes[tuple(slice(n // 3, n - n // 3) for n in image.shape)] = True
    return np.where(holes, np.nan, image)


def out_of_reach(image, radius):
    return ndimage.minimum_filter(np.isnan(image), 2 * np.array(radius) + 1)


@pytest.mark.parametrize("mode", MODES)
def test_a_blur_is_the_weighted_mean_of_the_pixels_that_are_there(rng, mode):
    image = punched(rng.random((40, 45)), rng)
    rule = {"mode": "constant" if mode in MODES[5:] else mode}
    total = ndimage.gaussian_filter(np.nan_to_num(image), (1, 1.5), **rule)
    weight = ndimage.gaussian_filter(
        1.0 - np.isnan(image), (1, 1.5), cval=mode == "constant", **rule
    )
    expected = total / np.where(weight > 0, weight, np.nan)
    assert_array_equal(np.isnan(expected), out_of_reach(image, (4, 6)))
    result = cl.smooth(image, (1, 1.5), mode=mode, nan="omit")
    assert_allclose(result, expected[4:-4, 6:-6] if mode == "valid" else expected)


def test_a_blur_that_goes_through_the_fft_has_the_same_reach():
    signal = np.full(2000, 3, np.float32)
    signal[500:1500] = np.nan
    for result, value in [
        (cl.smooth(signal, 70, nan="omit"), 3),
        (cl.gradient(signal, 70, nan="omit").dx, 0),
    ]:
        assert_allclose(result, np.where(out_of_reach(signal, 280), np.nan, value), 0, 1e-6)


@pytest.mark.parametrize("sigma", [0.02, 0.3, 0.5])
@pytest.mark.parametrize("shape", [(90,), (50, 60), (24, 27, 30)])
def test_a_ramp_keeps_its_slope_and_has_no_curvature_at_any_hole(rng, shape, sigma):
    n, slopes, spacing = len(shape), (3, -2, 5), (0.5, 1, 0.4)[: len(shape)]
    grid = np.indices(shape)
    ramp = punched(100 + sum(map(np.multiply, np.multiply(slopes[:n], spacing), grid)), rng, 0.1)
    options = {"axes": range(n), "spacing": spacing, "nan": "omit", "mode": "valid"}
    empty = out_of_reach(ramp, np.ceil(4 * sigma / np.array(spacing)).astype(int))

    def check(result, value):
        margins = np.subtract(shape, result.shape) // 2
        gone = empty[tuple(slice(m, -m) for m in margins)]
        assert_array_equal(np.isnan(result), gone)
        assert_allclose(result[~gone], value, 0, 1e-6)

    for part, slope in zip(cl.gradient(ramp, sigma, **options), slopes[:n][::-1], strict=False):
        check(part, slope)
    for part in cl.hessian(ramp, sigma, **options):
        check(part, 0)
    check(cl.ridge_strength(ramp, sigma, **options), 0)
    check(cl.gaussian_derivative(ramp, sigma, dx=3, **options), 0)


def test_neither_a_difference_of_gaussians_nor_a_jet_sees_the_rim(rng):
    y, x = np.indices((60, 60))
    ramp, options = punched(x + 2.0 * y, rng), {"mode": "valid", "nan": "omit"}
    assert np.nanmax(abs(cl.difference_of_gaussians(ramp, 1, **options))) < 1e-9
    assert_allclose(cl.jet(ramp, 3, 2, **options)[0, 0], (x + 2 * y)[15:-15, 15:-15])
    assert_allclose(cl.gaussian_derivative(ramp, 2, **options), cl.smooth(ramp, 2, **options))


def test_noise_at_a_rim_and_inside_a_hole_is_not_an_edge_or_a_blob(rng):
    noise = rng.normal(size=(120, 120))
    for measure in (lambda *a, **k: cl.gradient(*a, **k).magnitude), cl.laplacian_of_gaussian:
        holed = measure(punched(noise, rng, 0), 2, nan="omit")
        assert np.nanmax(abs(holed)) < 1.3 * abs(measure(noise, 2)).max()


def test_scattered_dead_pixels_hardly_weaken_a_spot(rng):
    y, x = np.indices((41, 41)) - 20
    spot = np.exp(-(x**2 + y**2) / 32)
    dead = np.ma.masked_array(spot, rng.random(spot.shape) < 0.1)
    expected = cl.laplacian_of_gaussian(spot, 4)
    assert_allclose(cl.laplacian_of_gaussian(dead, 4, nan="omit"), expected, 0, 0.02 / 32)


@pytest.mark.parametrize("mode", MODES[:5])
def test_a_hole_changes_nothing_beyond_the_kernel_or_in_another_channel(rng, mode):
    image = rng.random((30, 40, 2), np.float32)
    expected = cl.gradient(image, mode=mode).dx
    image[12:18, 15:25, 0] = np.nan
    result = cl.gradient(image, mode=mode, nan="omit").dx
    result[8:22, 10:30, 0] = expected[8:22, 10:30, 0]
    assert result.dtype == np.float32
    assert_allclose(result, expected, 0, 1e-6)


def test_a_piece_with_its_margin_gives_the_same_result(rng):
    image, reach = punched(rng.random((70, 70)), rng, 0.5), plane_reach(1.2)
    whole = cl.hessian(image, 1.2, nan="omit").dxy
    piece = cl.hessian(image[20 - reach : 40 + reach], 1.2, nan="omit").dxy
    assert_allclose(piece[reach:-reach], whole[20:40], 0, 1e-10)
    wrapped = cl.hessian(np.roll(image, 30, 0), 1.2, nan="omit", mode="wrap").dxy
    expected = cl.hessian(image, 1.2, nan="omit", mode="wrap").dxy
    assert_allclose(np.roll(wrapped, -30, 0), expected, 0, 1e-10)


def test_pixels_that_fix_no_plane_give_no_slope():
    image = np.full((21, 21), np.nan)
    assert np.isnan(cl.gradient(image, nan="omit")).all()
    image[10, 10] = 7
    assert_allclose(np.array(cl.gradient(image, nan="omit"))[:, 6:15, 6:15], 0, 0, 1e-12)
    image[10] = np.arange(21)
    assert_allclose(np.array(cl.gradient(image, nan="omit"))[:, 7, 10], [1, 0], 0, 1e-12)


def test_a_sigma_of_zero_mixes_no_planes(rng):
    stack = punched(rng.random((3, 20, 20)), rng)
    result = cl.gaussian_derivative(stack, (0, 1, 1), dx=1, axes=(0, 1, 2), nan="omit")
    assert_allclose(result[1], cl.gaussian_derivative(stack[1], 1, dx=1, nan="omit"), 0, 1e-12)


def test_masks_count_as_nan_and_errors_name_the_option():
    masked = np.ma.masked_equal([2, 2, -99, 4, 4], -99)
    assert cl.smooth(masked, 1, nan="omit")[2] == pytest.approx(3)
    for image in masked, [1, np.nan]:
        with pytest.raises(ValueError, match='nan="omit"'):
            cl.smooth(image, 1)
        with pytest.raises(ValueError, match=r"^(?!.*omit)"):
            cl.convolve(image, [1])
    with pytest.raises(ValueError, match=r"inf at index \(1,\)"):
        cl.smooth([np.nan, np.inf], 1, nan="omit")


def test_the_plane_is_the_least_squares_slope_at_twice_the_scale_through_the_local_mean(rng):
    f, u = rng.random(41), np.arange(-8, 9)
    f[21:] = np.nan
    there = f[12:21]
    slope = np.polyfit(u[:9], there, 1, w=np.exp(-(u[:9] ** 2) / 16))[0]
    level = np.average((there - slope * u[:9])[4:], weights=np.exp(-(u[4:9] ** 2) / 2))
    filled = np.concatenate([there, level + slope * u[9:]])
    expected = cl.gaussian_derivative(filled, 1, dx=2)[8]
    assert cl.gaussian_derivative(f, 1, dx=2, nan="omit")[20] == pytest.approx(expected)


def test_a_central_difference_reaches_across_a_hole_too():
    ramp = np.array([0, 1, 2, 3, np.nan, np.nan, np.nan, 7, 8, 9])
    slope = cl.gaussian_derivative(ramp, [0], dx=1, nan="omit", mode="valid")
    assert_allclose(slope, [1, 1, 1, 1, np.nan, 1, 1, 1])


@pytest.mark.parametrize("mode", ["constant", "valid"])
def test_channels_with_holes_stay_apart_and_keep_their_type(rng, mode):
    image = punched(rng.random((8, 9, 2), np.float32), rng)
    for order in 0, 1:
        options = {"sigma": 0.5, "dx": order, "mode": mode, "nan": "omit"}
        result = cl.gaussian_derivative(image, **options)
        planes = [cl.gaussian_derivative(image[..., k], **options) for k in range(2)]
        assert result.dtype == np.float32
        assert_allclose(result, np.dstack(planes), 0, 1e-6)


def test_a_kernel_that_does_not_sum_to_one_keeps_its_gain_at_a_hole():
    flat = np.array([1, 1, np.nan, 1, 1])
    result = cl.gaussian_derivative(flat, 0.5, method="sampled", nan="omit")
    assert_allclose(result, 1 + 2 * np.exp(-(np.pi**2) / 2), 1e-6)  # Poisson's sum.


def test_a_wrapped_signal_has_no_place_where_its_holes_differ(rng):
    f = rng.random(16)
    f[[0, 2, 3, 4]] = np.nan
    at_end, inside = (cl.gradient(np.roll(f, n), mode="wrap", nan="omit").dx for n in (0, 6))
    assert_allclose(np.roll(at_end, 6), inside, 0, 1e-12)


def test_a_slope_reaches_as_far_into_a_hole_as_the_blur_does():
    ramp = np.where(np.arange(20) < 8, np.arange(20.0), np.nan)
    slope = cl.gradient(ramp, 0.6, nan="omit").dx
    assert_array_equal(np.isnan(slope), np.isnan(cl.smooth(ramp, 0.6, nan="omit")))


def test_central_differences_in_both_directions_see_one_plane():
    y, x = np.indices((7, 7))
    ramp = np.where((abs(y - 3.5) < 1) & (abs(x - 3.5) < 1), np.nan, 2.0 * x + 3 * y)
    slopes = cl.gradient(ramp, (0, 0), nan="omit", mode="valid")
    assert_allclose(slopes.dx, 2)
    assert_allclose(slopes.dy, 3)


def test_the_valid_part_of_a_derivative_is_an_array_of_its_own(rng):
    image = punched(rng.random((16, 18)), rng)
    assert cl.gaussian_derivative(image, 1, dx=1, mode="valid", nan="omit").flags.c_contiguous
