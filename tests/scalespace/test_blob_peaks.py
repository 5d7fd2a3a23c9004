"""The peaks that `detect_blobs` finds between samples, and its choice among them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

from course_lib.scalespace.blobs import peaks
from course_lib.scalespace.blobs.overlaps import apart
from course_lib.scalespace.blobs.peaks import RIDGE, Level, _highest, _maxima, round_peaks

pytestmark = pytest.mark.filterwarnings("error")

Y, X = np.indices((21, 21)) - 10.0
FREE = (-1, 1)


def ladder(values, sigmas, rung=0.0):
    """Three levels whose height is a Gaussian in scale, 1 at `rung`."""
    return [Level(values, np.exp(-((k - rung) ** 2) / 3), np.array(sigmas)) for k in (-1, 0, 1)]


def test_a_tilted_quartic_has_its_summit_between_the_nodes():
    y, x = Y - 0.4, X + 0.3
    hill = 5 - (y**2 + x**2 + x * y / 2) / 50 + x**3 / 2000 - y**4 / 5000
    found = round_peaks(ladder(hill, (6, 9), 0.3), 4, "nearest", FREE)
    assert_allclose(found, [[10.4, 9.7, 0.3, 5]], 1e-9)


@pytest.mark.parametrize("side", [-1, 1])
def test_a_peak_beyond_the_limits_has_the_height_at_the_limit(side):
    levels = ladder(5 - (X**2 + Y**2) / 50, (2, 2), 0.8 * side)
    assert not len(round_peaks(levels, 1, "nearest", sorted([-side, 0.4 * side])))
    found = round_peaks(levels, 1, "nearest", sorted([-side, 0]))
    assert_allclose(found, [[10, 10, 0, 5 * np.exp(-(0.8**2) / 3)]], atol=1e-9)


@pytest.mark.parametrize("sigmas", [(2, 2), (1, 3), (3, 10)])
def test_a_ridge_is_judged_in_units_of_sigma(sigmas):
    def count(ratio):
        hill = 500 - (Y / sigmas[0]) ** 2 - ratio * (X / sigmas[1]) ** 2
        return len(round_peaks(ladder(hill, sigmas), 1, "nearest", FREE))

    ratios = [0.99 / RIDGE, 1.01 / RIDGE, 0.99 * RIDGE, 1.01 * RIDGE]
    assert [count(ratio) for ratio in ratios] == [0, 1, 1, 0]


def test_a_peak_between_equal_samples_is_found_once():
    hill = 100 - (X - 0.5) ** 2 - (Y + 0.5) ** 2
    assert_allclose(round_peaks(ladder(hill, (2, 2)), 1, "nearest", FREE), [[9.5, 10.5, 0, 100]])


def test_a_response_that_is_the_same_at_every_scale_peaks_at_the_middle_one():
    levels = [Level(100 - X**2 - Y**2, 1.0, np.full(2, 2))] * 3
    assert_allclose(round_peaks(levels, 1, "nearest", FREE), [[10, 10, 0, 100]], atol=1e-9)


def test_the_maxima_of_noise_are_those_of_a_maximum_filter(rng):
    stack = rng.normal(size=(3, 40, 50))
    levels = [Level(values, 1.0, np.ones(2)) for values in stack]
    expected = (stack == ndimage.maximum_filter(stack, 3, mode="wrap"))[1] & (stack[1] > 1.5)
    found = _highest(levels, _maxima(stack[1], 1.5), "wrap", [True] * 3)
    assert_array_equal(found, np.argwhere(expected))


def test_a_peak_among_values_of_any_size_overflows_nothing():
    values = np.array([0, 0, 1e300, 0, 1e-300, 0, -1e300, 0, 0])
    found = round_peaks([Level(values, g, np.ones(1)) for g in (1, 1e10, 1)], 0, "nearest", FREE)
    assert found[0].tolist() == pytest.approx([2, 0, np.inf])
    assert not len(round_peaks(ladder(np.float32([0, 3e38, 0]), [1]), 1e300, "nearest", FREE))


@pytest.mark.parametrize("periods", [None, np.array([40, 90])])
@pytest.mark.parametrize("unit", [0.05, 1])
def test_blobs_are_thinned_as_by_taking_them_one_at_a_time(rng, periods, unit):
    centres = rng.random((80, 2)) * [40, 90]
    sigmas = [1, 2] * np.array([3, 5]) ** rng.random((80, 1))
    kept = []
    for i in range(80):
        gaps = centres[kept] - centres[i]
        if periods is not None:
            gaps = (gaps + periods / 2) % periods - periods / 2
        if (((gaps / np.maximum(sigmas[kept], sigmas[i])) ** 2).sum(axis=1) > 2).all():
            kept.append(i)
    found = apart(unit * centres, unit * sigmas, None, None if periods is None else unit * periods)
    assert np.flatnonzero(found).tolist() == kept


def test_a_small_blob_in_a_large_one_goes_at_any_overlap_but_one():
    centres, sigmas = np.zeros((2, 2)), np.array([[4, 4], [3, 3]])
    assert apart(centres, sigmas, 0.999, None).tolist() == [True, False]
    assert apart(centres, sigmas, 1, None).tolist() == [True, True]
    assert apart(centres, sigmas[[0, 0]], 0.5, None).tolist() == [True, False]


def test_blobs_that_do_not_touch_stay_at_an_overlap_of_zero():
    assert apart(np.array([[0], [5.1]]), np.array([[4], [1]]), 0, None).all()


def test_the_samples_along_a_diagonal_crest_are_one_peak():
    hill = 500 - 8 * (X - Y) ** 2 - (X + Y) ** 2
    found = round_peaks(ladder(hill, (2, 2)), 1, "nearest", FREE)
    assert_allclose(found, [[10, 10, 0, 500]], atol=1e-9)


def test_a_blob_thinner_than_a_pixel_is_no_ridge():
    hill = 500 - (Y / 0.7) ** 2 - 9 * (X / 2) ** 2
    assert len(round_peaks(ladder(hill, (0.1, 2)), 1, "nearest", FREE)) == 1


def test_the_floor_is_a_height_at_the_middle_level():
    levels = [Level(50 - X**2 - Y**2, gain, np.full(2, 2)) for gain in (2, 3, 1)]
    assert [len(round_peaks(levels, h, "nearest", FREE)) for h in (149, 151)] == [1, 0]


@pytest.mark.parametrize("side", [-1, 1])
def test_a_peak_moves_at_most_to_the_next_node(side):
    levels = ladder(100 - (X[0] - 9 * side) ** 2 / 10, [12])
    assert peaks._refine(levels, np.array([[10]]), "nearest", FREE)[0, 0] == 10 + side * 12 / 3


def test_a_negative_response_at_the_next_scale_pushes_a_peak_the_other_way():
    levels = [Level(500 - X[0] ** 2, gain, np.ones(1)) for gain in (0.9, 1, -1)]
    ((_, rung, _),) = round_peaks(levels, 1, "nearest", FREE)
    assert -0.5 < rung < -0.4


def test_peaks_in_small_batches_are_the_same(rng, monkeypatch):
    levels = ladder(rng.random((30, 30)), (1, 1))
    expected, refine, counts = round_peaks(levels, 0, "wrap", FREE), peaks._refine, []
    monkeypatch.setattr(peaks, "BATCH", 20 * 5**2)
    monkeypatch.setattr(peaks, "_refine", lambda *a: counts.append(len(a[1])) or refine(*a))
    assert_allclose(round_peaks(levels, 0, "wrap", FREE), expected, atol=1e-9)
    assert 10 < max(counts) <= 20
