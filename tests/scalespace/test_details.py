"""Small rules that the larger tests pass over."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.scalespace.blobs.holes import fill_reach, filled
from course_lib.scalespace.blobs.overlaps import apart
from course_lib.scalespace.fingerprints import _ordinary
from course_lib.scalespace.nonlinear import divide_time

pytestmark = pytest.mark.filterwarnings("error")

Y, X = np.indices((41, 41)) - 20


def test_noise_in_the_last_digit_holds_no_blobs(rng):
    bits = np.kron(rng.integers(0, 2, (10, 10)), np.ones((4, 4)))
    image = np.float32(1000 + 2.0**-14 * bits)
    assert not len(cl.detect_blobs(image, threshold=0, max_sigma=3))
    assert len(cl.detect_blobs(image - 1000, threshold=0, max_sigma=3)) > 5


def test_a_blob_survives_a_hole_that_is_small_for_its_size():
    blob = np.exp(-(X**2 + Y**2) / 50)
    for side, count in (2, 1), (5, 0):
        holed = np.where(np.maximum(abs(X), abs(Y)) <= side, np.nan, blob)
        assert len(cl.detect_blobs(holed, min_sigma=2, max_sigma=8, nan="omit")) == count


def test_a_hole_is_filled_with_its_plane_as_far_as_the_reach():
    plane, largest = 0.3 * X - 0.2 * Y, np.array([2.0, 2.0])
    assert_allclose(
        filled(np.where(X + Y > 30, np.nan, plane), largest, "reflect"), plane, atol=1e-5
    )
    line = filled(np.where(np.arange(40) > 9, np.nan, 1), largest[:1], "reflect")
    assert np.isfinite(line).sum() == 10 + fill_reach(largest)[0]


def test_the_overlap_of_unequal_balls():
    # A ball of radius ½ on the surface of one of radius 1 has ½ - 3/32 of its volume inside.
    centres, sigmas = np.array([[0, 0, 0], [0, 0, 3**0.5]]), np.repeat([[1], [0.5]], 3, axis=1)
    kept = [apart(centres, sigmas, 13 / 32 + change, None).sum() for change in (-1e-6, 1e-6)]
    assert kept == [1, 2]


def test_an_axis_is_searched_where_blobs_are_thinner_than_a_pixel():
    blob = np.exp(-(X**2) / 18 - Y**2 / 1.125)
    found = cl.detect_blobs(blob, min_sigma=(0.5, 2), max_sigma=(1, 4))
    assert_allclose(found, [[20, 20, 0.75, 3]], rtol=0.02)


def test_default_steps_in_physical_units(rng):
    f, options = rng.random((5, 6)), {"contrast": 0.3, "spacing": (1, 0.5)}
    for method, step in ("explicit", 0.1), ("semi-implicit", 0.5):
        twice = f
        for _ in range(2):
            twice = cl.perona_malik(twice, step, step=1.1 * step, method=method, **options)
        assert_allclose(cl.perona_malik(f, 2 * step, method=method, **options), twice)


def test_a_crossing_on_a_flat_stretch_lies_in_its_middle():
    assert cl.fingerprint([1, 3, 0, 0, -1], [0], order=0).tolist() == [[2.5, 0, -1]]
    assert cl.count_extrema([0, 2, 1, 3], tolerance=1) == 0


def test_several_marks_in_a_signal_hide_no_extremum():
    signal = np.float32([-32768] * 5 + [9.97e36] + [0.2, 0.1, 0.11, 0.1, 0.2, 0.3, 0.4, 0.5])
    assert cl.count_extrema(signal) == cl.count_extrema(signal[::-1]) == 4


def test_a_mark_is_told_from_data_by_the_gap_just_below_it():
    for signal, largest in ([1, 2, 2000, 2e6], 2), ([1, 200, 1000, 3000], 3000):
        assert _ordinary(np.array(signal, float)) == largest


def test_rounding_adds_no_step_and_the_longest_time_is_in_pixels_squared():
    assert divide_time(3 * 0.1, 0.1, 1) == (3, pytest.approx(0.1))
    assert divide_time(9e9, 9e9, 10) == (1, 9e9)
    with pytest.raises(ValueError, match=r"^t is"):
        divide_time(2e6, 2e6, 0.1)


def test_a_complex_window_may_be_a_tuple():
    window = (1, 2j, -3, -1j)
    assert cl.uncertainty_widths(window) == cl.uncertainty_widths(np.array(window))


def test_a_schedule_need_not_start_at_zero():
    assert cl.scale_schedule([2, 3], "quadratic", diffusivity=1).tolist() == [4, 9]


def test_rounding_is_judged_by_the_largest_value_of_either_sign():
    signal = np.array([1, 0, 1e-17, 0, 1e-17, 0])
    assert cl.count_extrema(signal) == cl.count_extrema(-signal) == 0


def test_a_fingerprint_of_single_precision_is_worked_out_in_double():
    wave = np.float32(1000 + 0.1 * np.cos(np.pi * 3 * (np.arange(60) + 0.5) / 60))
    assert_allclose(cl.fingerprint(wave, [20])[:, 0], [9.5, 29.5, 49.5], atol=0.02)


def test_three_marks_of_like_size_are_no_data_but_a_gap_among_small_values_is_no_mark():
    assert _ordinary(np.array([0.5, 1, 1e10, 2e10, 3e10])) == 1
    assert _ordinary(np.array([1e-4, 1, 1e6])) == 1
