"""Flow against closed forms, and against motions that were put in on purpose."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage
from skimage.data import stereo_motorcycle

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")
METHODS = [cl.lucas_kanade, cl.find_shift, cl.optical_flow]
INNER = np.s_[16:-16, 16:-16]


def pair(name, dx, dy, side=96):
    """Return two views of a photo whose flow is (dx, dy), made with SciPy's cubic splines."""
    photo = cl.sample(name, gray=True)[60 : 140 + side, 140 : 220 + side]
    y, x = np.indices((side, side)) + 40
    return ndimage.map_coordinates(photo, [y + dy, x + dx]), photo[40:-40, 40:-40]


def error(flow, dx, dy):
    return np.hypot(flow[0] - dx, flow[1] - dy)


@pytest.mark.parametrize("shape", [(1, 1), (1, 7), (9, 6), (5, 8, 3)])
def test_warping_is_a_bilinear_lookup(rng, shape):
    image, (y, x) = rng.random(shape), np.indices(shape[:2])
    for dx, dy in rng.normal(0, 3, (2, *shape[:2])), (0.25, -2), (1e30, y / 3):
        expected = cl.interpolate_bilinear(image, y + dy, np.minimum(x + dx, 99), mode="nearest")
        assert_allclose(cl.warp_by_flow(image, (dx, dy)), expected, atol=1e-12)


@pytest.mark.parametrize("flow", [3, "ab", np.zeros((4, 5, 2)), (0, np.zeros((5, 4))), (0, np.nan)])
def test_a_flow_of_the_wrong_form_is_refused(flow):
    with pytest.raises(ValueError, match=r"^flow"):
        cl.warp_by_flow(np.ones((4, 5)), flow)


def test_one_step_is_the_pseudoinverse_in_every_window(rng):
    first, second = rng.random((2, 12, 15))
    g, ft = np.array(cl.gradient((first + second) / 2, 1.5)), cl.smooth(second - first, 1.5)
    s = cl.smooth(g[:, None] * g, 2, axes=(2, 3)).transpose(2, 3, 0, 1)
    b = -cl.smooth(g * ft, 2, axes=(1, 2))
    for cutoff in 0.001, 0.4:
        expected = np.einsum("yxij,jyx->iyx", np.linalg.pinv(s, cutoff), b)
        assert_allclose(cl.lucas_kanade(first, second, 1.5, 2, cutoff=cutoff), expected, atol=1e-9)


@pytest.mark.parametrize("fill", [-9999, 9.97e36, -3.4e38])
def test_one_step_is_local_even_beside_a_no_data_value(fill):
    first, second = pair("cat", 0.6, -0.3, side=64)
    expected = np.array(cl.lucas_kanade(first, second))
    first[:3, :3] = fill
    found = np.array(cl.lucas_kanade(first, second))
    assert np.isfinite(found).all()
    assert_allclose(found[..., 32:], expected[..., 32:], atol=1e-9)
    first[:3, :3] = -1e308
    with pytest.warns(UserWarning, match="no-data"):
        cl.lucas_kanade(first, second)


def test_one_step_does_not_mistake_rounding_for_detail():
    x = np.arange(60.0) + np.zeros((20, 1))
    for offset in 0, 1000:
        first, second = (offset + np.sin((x - d) / 4) for d in (0, 0.4))
        assert error(cl.lucas_kanade(first, second, cutoff=0), 0.4, 0)[10, 30] < 0.01


@pytest.mark.parametrize(("period", "angle"), [(5, 0), (8, 0.5), (25, np.pi / 2)])
def test_stripes_show_the_motion_across_them_and_do_not_jump(period, angle):
    y, x = np.indices((64, 80))
    cos, sin = np.cos(angle), np.sin(angle)
    first, second = (np.sin(2 * np.pi * (x * cos + y * sin - d) / period) for d in (0, 0.4))
    assert error(cl.lucas_kanade(first, second), 0.4 * cos, 0.4 * sin)[32, 40] < 0.02
    for dx, dy in cl.find_shift(first, second), cl.optical_flow(first, second):
        assert abs(np.median(dx * cos + dy * sin) - 0.4) < 0.06
        assert np.hypot(dx, dy).max() < 2


@pytest.mark.parametrize("method", METHODS)
def test_flat_and_identical_pictures_do_not_move(rng, method):
    for shape in (1, 1), (2, 30), (33, 21):
        noise, flat = rng.random(shape), np.full(shape, 0.1)
        for first, second in (noise, noise), (flat, flat), (flat, 7 * flat), (0 * flat, 0 * flat):
            assert_allclose(method(first, second), 0, atol=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_units_colour_and_alpha_do_not_matter(rng, method):
    first, second = pair("cat", 0.6, -0.3, side=41)
    expected = method(first, second)
    for unit in 1e-200, 65535:
        assert_allclose(method(unit * first, unit * second), expected, atol=1e-3)
    coloured = np.dstack([first / 2, first, 1.5 * first, rng.random(first.shape)])
    assert_allclose(method(coloured, second), expected, atol=1e-3)
    assert np.asarray(method(first.astype("f4"), second.astype("f4"))).dtype == np.float32
    with pytest.raises(ValueError, match=r"^second has shape.*crop or resize"):
        method(first, second[1:])


@pytest.mark.parametrize("name", ["brick", "cat"])
def test_shifts_small_and_large_are_found_despite_noise_and_exposure(rng, name):
    for distance in 0.4, 12:
        dx, dy = distance * np.cos(rng.uniform(0, 7) + np.array([0, np.pi / 2]))
        first, second = pair(name, dx, dy)
        first, second = cl.add_noise(first, 0.005), cl.add_noise(0.6 * second + 0.2, 0.005, seed=1)
        assert error(cl.find_shift(first, second), dx, dy) < 0.1
        assert np.median(error(cl.optical_flow(first, second), dx, dy)[INNER]) < 0.2


@pytest.mark.parametrize("name", ["cat", "gravel"])
def test_a_turn_with_a_zoom_and_a_ripple_is_followed(name):
    y, x = np.indices((96, 96)) - 48
    dx, dy = 0.04 * x - 0.08 * y + 4, 0.08 * x + 0.04 * y + np.sin(x / 15)
    assert error(cl.optical_flow(*pair(name, dx, dy)), dx, dy)[INNER].mean() < 0.25


def test_a_real_pair_is_measured_though_it_lies_on_its_side():
    left, right, disparity = stereo_motorcycle()
    first, second = (cl.pyramid_reduce(cl.to_gray(photo)) for photo in (left, right))
    truth = -disparity[::2, ::2] / 2
    dy, dx = (part.T for part in cl.optical_flow(first.T, second.T))
    assert error((dx, dy), truth, 0)[np.isfinite(truth)].mean() < 1.8


@pytest.mark.parametrize("name", ["astronaut", "coffee"])
def test_plates_are_aligned_though_one_is_a_negative_and_all_have_a_frame(name):
    photo = cl.sample(name)[100:260, 150:310] * [-1, 1, 0.5]
    plates = [np.roll(photo[..., k], by, (0, 1)) for k, by in enumerate([(9, -5), 0, (-4, 11)])]
    for plate in plates:
        plate[:6], plate[:, -8:] = 1, -1
    assert abs(cl.align_plates(*plates) - photo)[20:-20, 20:-20].mean() < 0.003
