"""How `detect_blobs` fills missing pixels, and counts those around a blob."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl
from course_lib.scalespace.blobs.holes import ENOUGH, RADIUS, _windows, fill_reach, filled
from course_lib.scalespace.blobs.levels import weighted_laplacian
from course_lib.scalespace.blobs.local import _around

pytestmark = pytest.mark.filterwarnings("error")


def plane_at(image, pixel, sigmas, mode):
    """Return the valid share of a window, and the middle of the plane that fits best in it."""
    radii = np.ceil(RADIUS * sigmas).astype(int)
    wide = [(r, r) for r in radii]
    wide = (
        np.pad(image, wide, mode) if mode == "wrap" else np.pad(image, wide, constant_values=np.nan)
    )
    box = wide[tuple(map(slice, pixel, pixel + 2 * radii + 1))]
    offsets, valid = np.moveaxis(np.indices(box.shape), 0, -1) - radii, ~np.isnan(box)
    weights = np.exp(-((offsets / sigmas) ** 2).sum(axis=-1) / 2)
    root = np.sqrt(weights[valid])
    terms = np.insert(offsets[valid], 0, 1, axis=1) * root[:, None]
    return weights[valid].sum() / weights.sum(), np.linalg.lstsq(terms, root * box[valid])[0][0]


@pytest.mark.parametrize("mode", ["reflect", "wrap"])
def test_a_hole_takes_the_least_squares_plane_of_the_first_window_with_enough_pixels(rng, mode):
    image, largest = rng.random((12, 10)), np.array([4.0, 3.0])
    image[:6, :7] = image[9, 8] = np.nan
    expected = image.copy()
    for pixel in np.argwhere(np.isnan(image)):
        fits = (plane_at(image, pixel, sigmas, mode) for sigmas in _windows(largest))
        expected[*pixel] = next((fit for share, fit in fits if share > ENOUGH), np.nan)
    known = ~np.isnan(expected)
    assert known.mean() > 0.9
    assert_allclose(filled(image, largest, mode)[known], expected[known], atol=1e-4)


@pytest.mark.parametrize("largest", [(5, 2), (0.5, 0.1), (3, 40)])
def test_windows_double_from_a_pixel_to_beyond_the_largest_blob_and_have_its_shape(largest):
    largest = np.array(largest)
    windows = np.array(_windows(largest))
    assert_array_equal(windows.max(axis=1), 2 ** np.arange(len(windows)))
    assert 2 <= windows.max() / largest.max() <= 4 and windows.min() > 0.5
    if largest.min() > 1:
        assert_allclose(windows[-1] / windows.max(), largest / largest.max())


def test_one_pixel_is_carried_as_far_as_the_reach_along_each_axis():
    image, largest = np.full((30, 30), np.nan), np.array([2, 1.2])
    image[0, 0] = 7
    result = filled(image, largest, "reflect")
    assert_allclose(result[~np.isnan(result)], 7, 1e-4)
    assert_array_equal(np.argwhere(~np.isnan(result)).max(axis=0), fill_reach(largest))


def test_a_single_row_is_enough_to_fill_its_own_gap():
    image = np.full((5, 9), np.nan)
    image[2] = np.arange(9)
    image[2, 4] = np.nan
    assert_allclose(filled(image, np.ones(2), "reflect")[2], np.arange(9), atol=1e-6)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_ramp_through_a_hole_stops_at_the_largest_float(sign, dtype):
    top, ramp = sign * np.finfo(dtype).max, (np.arange(14) - 2) / 2.2
    signal = top * np.where(ramp < 0.5, ramp, np.nan).astype(dtype)
    assert_allclose(filled(signal, np.array([4.0]), "reflect") / top, ramp.clip(max=1), 0, 1e-4)


def test_a_hole_beside_the_lowest_float_is_filled_with_finite_numbers():
    image = np.zeros((40, 40))
    image[:, :10], image[:, 10:30], image[:, 7] = np.finfo(float).min, np.nan, 0
    assert np.isfinite(filled(image, np.array([4.0, 4.0]), "reflect")).all()


def test_a_hole_that_stays_open_has_no_curvature():
    assert not weighted_laplacian(np.array([3, 3, np.nan, 8, 8]), [1], "reflect", float).any()


@pytest.mark.parametrize("mode", ["nearest", "wrap"])
def test_the_surroundings_of_a_point_are_the_pixels_within_its_radii(rng, mode):
    image = np.arange(7 * 9).reshape(7, 9)
    for _ in range(40):
        centre, radii = rng.integers(-4, 36, 2) / 4, rng.integers(4, 20, 2) / 4
        near = []
        for n, c, r in zip(image.shape, centre, radii, strict=True):
            gaps = np.arange(n) - (c if mode == "wrap" else np.clip(c, 0, n - 1))
            near.append(abs((gaps + n / 2) % n - n / 2 if mode == "wrap" else gaps) <= r)
        # A position that is off by a rounding error sees the same pixels.
        box = _around(image, centre + rng.normal(0, 1e-6, 2), radii, mode)
        assert sorted(box.flat) == sorted(image[np.ix_(*near)].flat)


def test_a_blob_needs_half_of_its_pixels():
    blob = np.exp(-((np.arange(60) - 30.5) ** 2) / (2 * 4**2))  # It covers 12 pixels.
    for missing, count in ([26, 28, 30, 31, 33, 35], 1), ([25, 26, 28, 30, 31, 33, 35], 0):
        holed = np.where(np.isin(range(60), missing), np.nan, blob)
        assert len(cl.detect_blobs(holed, min_sigma=4, max_sigma=8, nan="omit")) == count


def test_a_ramp_in_single_precision_is_carried_far_without_losing_a_digit():
    ramp = np.arange(10_000, 10_030, dtype=np.float32)
    result = filled(np.where(ramp < 10_006, ramp, np.nan), np.array([8.0]), "reflect")
    assert_allclose(result, ramp, 0, 2e-3)


def test_a_wide_hole_is_bridged_however_small_the_least_size():
    signal = np.exp(-(((np.arange(200) - 100) / 25) ** 2))
    signal[105:125] = np.nan
    wide, narrow = (
        cl.detect_blobs(signal, min_sigma=s, max_sigma=32, nan="omit") for s in (0.5, 16)
    )
    assert_allclose(wide[0], narrow[0], 1e-4)
