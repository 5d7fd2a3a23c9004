"""Each step from a band's peak to a descriptor, against a closed form or a plain loop."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

from course_lib.features import keypoints, patches

pytestmark = pytest.mark.filterwarnings("error")


def bell(side, width):
    v, u = np.indices((side, side)).reshape(2, -1) - (side - 1) / 2
    return np.exp(-(u**2 + v**2) / (2 * width**2))


def test_a_patch_holds_the_slopes_along_its_own_axes():
    y, x = np.indices((30, 40), float)
    level, point, angle = 2 * x - 3 * y + 0.1 * x * y, np.array([[21.3, 14.6, 1.7]]), 0.8
    fx, fy = patches.patch_gradients(level, point, np.array([angle]), 4)
    v, u = np.indices((4, 4)).reshape(2, 1, -1) - 1.5
    turn = 1.7 * np.exp(1j * angle)
    z = 21.3 + 14.6j + turn * (u + 1j * v)
    assert_allclose(fx + 1j * fy, (2 + 0.1 * z.imag + 1j * (0.1 * z.real - 3)) * turn.conj())


def test_roundness_is_the_ratio_of_eigenvalues_whatever_the_mean_slope(rng):
    g = rng.normal(size=(2, 3, 49))
    g -= g.mean(axis=2, keepdims=True)
    small, large = np.linalg.eigvalsh(np.einsum("ink,jnk,k->nij", g, g, bell(7, 1.75))).T
    assert_allclose(patches.roundness(g[0] + 5, g[1] - 2), small / large, rtol=1e-5)
    assert patches.roundness(*np.ones((2, 1, 49))) == 0


@pytest.mark.parametrize(("rival", "count"), [(0.85, 2), (0.75, 1)])
def test_a_second_direction_counts_from_four_fifths_of_the_first(rival, count):
    g = np.zeros((2, 49), complex)
    g[0], g[1, 24] = np.exp(6.2j), 3 * np.exp(1j)
    g[1, 0] = 3 * rival * np.exp(1j + 1j * np.pi) / bell(7, 1.75)[0]
    rows, angles = patches.dominant_directions(g.real, g.imag)
    assert rows.tolist() == [0] + [1] * count
    assert_allclose(angles % (2 * np.pi), [6.2, 1, 1 + np.pi][: 1 + count], atol=0.01)


def test_a_descriptor_shares_each_gradient_among_cells_and_directions(rng):
    fx, fy = rng.normal(size=(2, 2, 144))
    y, x = np.indices((12, 12)).reshape(2, -1)
    expected = np.zeros((2, 4, 4, 8))
    for row, col, k in itertools.product(range(4), range(4), range(8)):
        turn = np.angle((fx + 1j * fy) * np.exp(-1j * k * np.pi / 4)) / (np.pi / 4)
        a, b, c = (np.maximum(1 - abs(d), 0) for d in ((y - 1) / 3 - row, (x - 1) / 3 - col, turn))
        expected[:, row, col, k] = (a * b * c * np.hypot(fx, fy)) @ bell(12, 6)
    expected = expected.reshape(2, 128)
    assert_allclose(patches.describe(fx, fy) ** 2, expected / expected.sum(1)[:, None], rtol=1e-5)


@pytest.mark.parametrize(("col", "row"), [(1.2, 3.7), (5.6, 0.9), (3.5, 2.5)])
def test_the_peak_of_a_paraboloid_is_found_once_and_exactly(col, row):
    k, y, x = np.indices((3, 6, 8))
    stack = 9 - (x - col) ** 2 - 2 * (y - row) ** 2 - 3 * (k - 1.25) ** 2
    assert_allclose(keypoints._peaks(stack), [[col], [row], [0.25], [stack.max()]])


def test_any_of_26_neighbours_can_beat_a_peak():
    for place in np.ndindex(3, 3, 3):
        stack = np.zeros((3, 3, 3))
        stack[1, 1, 1], stack[place] = 1, 2
        assert len(keypoints._peaks(stack)[0]) == (place == (1, 1, 1))


def test_each_rung_is_blurred_to_its_sigma_counting_the_lens():
    y, x = np.indices((64, 64)) - 32
    rungs = list(keypoints._rungs(np.exp(-(x**2 + y**2) / (2 * 3**2)), 1))
    assert [step for _, step, _ in rungs] == [1, 1, 1, 2, 2, 2, 4, 4, 4]
    variances = 3**2 + (1.6 * 2 ** (np.arange(1, 10) / 3)) ** 2 - 0.5**2
    assert_allclose([level.max() for level, _, _ in rungs], 3**2 / variances, rtol=2e-3)


def test_clarity_is_the_height_of_a_band_times_sigma_in_the_photo():
    y, x = np.indices((64, 64)) - 32
    rungs = keypoints._rungs(np.exp(-(x**2 + y**2) / (2 * 6**2)), 1)
    clarity = np.concatenate([blobs[:, 3] for *_, blobs in rungs]).max()
    assert clarity == pytest.approx(6 * np.tanh(np.log(2) / 6), rel=0.03)


def test_blobs_on_edges_or_within_two_sigma_of_a_border_are_dropped():
    y, x = np.indices((30, 40), float)
    places = [(4.1, 15), (3.9, 15), (20, 25.9), (20, 26.1), (35.9, 15), (36.1, 15), (20, 3.9)]
    blobs = np.array([(*place, 2, 1) for place in places])
    kept = keypoints._described((x + 9) ** 2 + (y + 9) ** 2, blobs)
    assert_allclose(kept[:, :4], blobs[:6:2])
    assert keypoints._described(np.tanh(x - 20), np.array([[20, 15, 2, 1]])).shape == (0, 133)


def test_grey_runs_from_zero_to_one():
    grey = keypoints.unit_gray(np.array([[3.0, 4, 7]]))
    assert grey.dtype == np.float32 and grey.tolist() == [[0, 0.25, 1]]
    assert_allclose(keypoints.unit_gray(np.full((2, 2), 5.0)), 0)


def test_peaks_are_the_local_maxima_of_the_middle_band(rng):
    stack = rng.random((3, 20, 25))
    is_peak = (stack == ndimage.maximum_filter(stack, 3))[1, 1:-1, 1:-1]
    x, y, _, _ = keypoints._peaks(stack)
    assert np.column_stack([y, x]).round().tolist() == (np.argwhere(is_peak) + 1).tolist()


def test_doubling_a_photo_doubles_the_blur_of_its_lens(monkeypatch):
    monkeypatch.setattr(keypoints, "resize", lambda image, zoom: image)  # It is doubled already.
    y, x = np.indices((32, 32)) - 16
    level, _, _ = next(keypoints._rungs(np.exp(-(x**2 + y**2) / (2 * 3**2)), 2))
    assert level.max() == pytest.approx(3**2 / (3**2 + keypoints.RUNGS[1] ** 2 - 1**2), rel=2e-3)


@pytest.mark.parametrize(("shape", "octaves"), [((15, 70), 0), ((70, 16), 1), ((32, 70), 2)])
def test_octaves_end_when_the_shorter_side_is_under_16(shape, octaves):
    assert len(list(keypoints._rungs(np.zeros(shape), 1))) == 3 * octaves


def test_a_dark_blob_is_found_as_a_bright_one_is():
    y, x = np.indices((32, 32)) - 16
    spot = np.exp(-(x**2 + y**2) / (2 * 3**2))
    bright, dark = (np.vstack([b for *_, b in keypoints._rungs(f, 1)]) for f in (spot, 1 - spot))
    assert_allclose(dark[dark[:, 3].argmax()], bright[bright[:, 3].argmax()])


def test_a_blob_points_up_its_slope_and_needs_more_room_if_it_is_larger():
    y, x = np.indices((40, 40)) - 20.0
    level = x**2 + y**2 + 200 * (x * np.cos(2.2) + y * np.sin(2.2))
    kept = keypoints._described(level, np.array([[20, 20, 3, 1], [5.9, 20, 3, 1]]))
    assert_allclose(kept[:, :5], [[20, 20, 3, 1, 2.2]], atol=0.02)


def test_each_patch_loses_its_own_mean_slope(rng):
    g = rng.normal(size=(2, 3, 49))
    assert_allclose(patches.roundness(*g + rng.normal(size=(2, 3, 1))), patches.roundness(*g))


def test_a_direction_midway_between_two_bins_is_found_once():
    fx, fy = np.ones((2, 1, 49))  # 45° lies between the bins of 40° and 50°.
    assert_allclose(patches.dominant_directions(fx, fy)[1], [np.pi / 4])


def test_blobs_are_the_local_maxima_of_differences_of_gaussians(rng):
    fine, coarse = rng.normal(size=(2, 30, 900))
    noise = fine + 20 * ndimage.gaussian_filter(coarse, 5)
    blurs = [
        ndimage.gaussian_filter(noise, (s**2 - 0.25) ** 0.5, truncate=6) for s in keypoints.RUNGS
    ]
    bands = abs(np.diff(blurs, axis=0))
    expected = (bands == ndimage.maximum_filter(bands, 3))[1:4, 1:-1, 1:-1].sum(axis=(1, 2))
    assert [len(blobs) for *_, blobs in keypoints._rungs(noise, 1)] == expected.tolist()


@pytest.mark.parametrize(("offset", "unit"), [(0, 1), (1000, 1e-3), (-1000, 10)])
@pytest.mark.parametrize("shape", [(40, 50), (400, 500)])
def test_hot_pixels_are_left_outside_the_range_of_grey(rng, shape, offset, unit):
    even = rng.random(shape)
    for hot, scale in (10, 10), (20, 1), (50_000, 10):  # Ordinary, outlying, and held to 5,000.
        even[0, 0] = hot
        grey = keypoints.unit_gray(offset + unit * even)
        assert_allclose(scale * grey[1:], even[1:], atol=0.03)


def test_a_lone_dot_on_a_flat_ground_is_no_outlier():
    dot = np.eye(1, 400).reshape(20, 20)
    assert_allclose(keypoints.unit_gray(3 + 5 * dot), dot)
