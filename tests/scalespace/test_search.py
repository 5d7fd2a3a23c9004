"""The ladder of scales that a search for blobs climbs, and how far it looks."""

import inspect

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

import course_lib as cl
from course_lib.scalespace.blobs import Search, candidates, select
from course_lib.scalespace.blobs.holes import fill_reach
from course_lib.scalespace.blobs.levels import TAIL, Blurs, _bell, _stride, weighted_laplacian
from course_lib.scalespace.blobs.local import FAINTEST, _above_ripple, _seen

pytestmark = pytest.mark.filterwarnings("error")


def search_for(shape=(5, 401), axes=(1,), **options):
    defaults = {k: p.default for k, p in inspect.signature(cl.detect_blobs).parameters.items()}
    del defaults["image"], defaults["axes"]
    return Search.of(shape, axes, **defaults | options)


def support(sigma):
    """Measure how far an impulse spreads in a level, wherever it lies on the coarse grid."""
    laplacian = weighted_laplacian(np.eye(1, 401, 200)[0], [1], "reflect", float)
    levels = [Blurs(laplacian, "reflect", [corner]).at([sigma]) for corner in range(4)]
    return abs(np.nonzero(levels)[1] - 200).max()


def test_three_rungs_double_sigma_and_one_more_lies_beyond_each_end():
    search = search_for(min_sigma=3, max_sigma=12)
    assert_allclose(search.sigmas(np.array(search.rungs))[:, 0], 3 * 2 ** (np.arange(-1, 8) / 3))


def test_the_reach_covers_all_that_a_peak_reads_and_little_more():
    search = search_for(min_sigma=3, max_sigma=12)
    for rung, node in (0, 1), (3, 2), (6, 4):  # A peak reads two nodes each way, σ/3 apart.
        needed = support(3 * 2 ** ((rung + 1) / 3)) + 2 * node
        assert needed <= search.level_reach(rung)[0] <= needed + 3
    # It may lie a node from its pixel, and a pixel beyond its chunk.
    assert search.reach[0] == 0
    assert 4 + 1 <= search.reach[1] - search.level_reach(6)[0] <= 4 + 3
    holed = search_for(min_sigma=3, max_sigma=12, nan="omit")
    assert holed.reach[1] - search.reach[1] == fill_reach(np.array([12.0]))[0]


def test_a_peak_must_exceed_a_share_of_the_range_around_it():
    signal = np.where(np.arange(401) % 2, 2.0, -1.0)
    signal[-1] = 100
    peaks = np.array([[50, 0, 3 * FAINTEST * share] for share in (0.99, 1.01)])
    assert _above_ripple(peaks, signal, search_for()).tolist() == [False, True]


def test_a_bell_ends_without_a_jump():
    assert_allclose(_bell(np.array([0, TAIL - 1e-9, TAIL + 1])), [1, 0, 0], atol=1e-13)


def test_a_size_below_half_a_pixel_is_refused_in_the_callers_units():
    with pytest.raises(ValueError, match=r"^min_sigma is 0\.4; "):
        search_for(min_sigma=0.4)
    with pytest.raises(ValueError, match=r"^min_sigma is 1\.5, at spacing=\(4\.0,\); "):
        search_for(spacing=4)


def test_blobs_that_differ_by_rounding_come_in_the_order_of_their_places():
    signal = sum((1 + 1e-8 * x) * np.exp(-((np.arange(200) - x) ** 2) / 18) for x in (40, 100, 160))
    assert_allclose(cl.detect_blobs(signal, max_sigma=5)[:, 0], [40, 100, 160], atol=0.01)


def bump(n, centre, sigma):
    """Return a signal of height 1 that is found at `sigma`."""
    return np.exp(-(((np.arange(n) - centre) / sigma) ** 2))


def test_a_range_that_ends_between_rungs_has_two_more_beyond_its_end():
    search = search_for(min_sigma=2, max_sigma=5)
    assert_allclose(search.sigmas(np.array(search.rungs))[:, 0], 2 * 2 ** (np.arange(-1, 6) / 3))


def test_a_range_of_one_size_finds_blobs_of_that_size_only():
    signal = bump(120, 30, 4) + bump(120, 90, 4.5)
    assert_allclose(cl.detect_blobs(signal, min_sigma=4, max_sigma=4), [[30, 4]], atol=0.01)


@pytest.mark.parametrize(("sigma", "end"), [(2.97, 3), (5.05, 5)])
def test_a_blob_just_outside_the_range_is_reported_at_its_end(sigma, end):
    assert cl.detect_blobs(bump(60, 30, sigma), min_sigma=3, max_sigma=5)[:, 1].tolist() == [end]


@pytest.mark.parametrize("sigma", [2, 3.2, 4.4, 4.9, 5.2, 7])
def test_a_clipped_blob_has_its_contrast_at_the_size_reported(sigma):
    search = search_for((90,), (0,), min_sigma=3, max_sigma=5.0, beyond="clip")
    ((_, rung, contrast),) = candidates(bump(90, 45, sigma), search)
    size = np.clip(sigma, 3, 5)
    assert search.sigmas(rung)[0] == pytest.approx(size, rel=0.01)
    ratio = (size / sigma) ** 2  # σ² times the curvature of a blurred Gaussian, over its peak.
    assert contrast == pytest.approx(ratio * (3 / (1 + 2 * ratio)) ** 1.5, rel=0.003)


def test_each_axis_has_the_reach_of_its_own_sizes():
    both = search_for(axes=(0, 1), min_sigma=(1, 4), max_sigma=(3, 12))
    alone = [search_for(min_sigma=low, max_sigma=3 * low).reach[1] for low in (1, 4)]
    assert both.reach == tuple(alone)


def test_a_chunk_answers_for_its_own_slices_and_a_pixel_beyond_its_seams():
    image = np.tile(sum(bump(160, x, 2) for x in (20, 49.1, 80, 109.9, 140)), (3, 1))
    search = search_for(image.shape, max_sigma=3)
    for core, places in (slice(50, 110), [49.1, 80, 109.9]), (slice(51, 109), [80]):
        found = candidates(image[:, 5:], search, [0, 5], [slice(1, 2), core])
        assert_allclose(found[:, :2], [(1, x) for x in places], atol=0.02)


@pytest.mark.parametrize(("mode", "beyond"), [("reflect", 0.5), ("mirror", 0)])
def test_a_blob_on_the_axis_of_a_reflection_lies_at_the_last_pixel(mode, beyond):
    signal = bump(80, -beyond, 7) + bump(80, 79 + beyond, 7) / 2
    assert_allclose(cl.detect_blobs(signal, mode=mode), [[0, 7], [79, 7]], 0.01, 1e-3)


@pytest.mark.parametrize("mode", ["nearest", "constant", "wrap"])
def test_candidates_under_a_border_rule_are_those_of_the_padded_signal(rng, mode):
    signals, options = rng.normal(size=(12, 14)), {"min_sigma": 1, "max_sigma": 2.5}
    padded = np.pad(signals, [(0, 0), (60, 60)], {"nearest": "edge"}.get(mode, mode))
    expected = candidates(padded, search_for(padded.shape, **options)) - [0, 60, 0, 0]
    found = candidates(signals, search_for(signals.shape, mode=mode, **options))
    if mode == "wrap":
        expected, found = (rows[abs(rows[:, 1] - 6.5) < 6.5] for rows in (expected, found))
    assert_allclose(found, expected[abs(expected[:, 1] - 6.5) <= 7.5], atol=1e-3)


@pytest.mark.parametrize(("mode", "places"), [("wrap", [19, 0.2]), ("constant", [0, 19])])
def test_a_candidate_beyond_the_border_is_brought_into_the_image(mode, places):
    found = np.array([[-0.8, 0, 2], [20.2, 0, 1]])
    search = search_for((20,), (0,), min_sigma=0.5, mode=mode)
    assert_allclose(select(found, search)[:, 0], places)


def test_equal_blobs_come_row_by_row_whatever_their_rounding():
    found = np.array([[30, 5, 0, 1], [10 - 1e-9, 25, 0, 1], [10, 5, 0, 1], [30, 25, 0, 1.001]])
    assert_allclose(select(found, search_for((40, 40), (0, 1)))[:, :2], found[::-1, :2])


def test_a_relative_threshold_is_a_share_of_the_strongest_blob_however_faint():
    found = np.array([[10, 0, 0.004], [30, 0, 0.002], [50, 0, 0.001]])
    assert select(found, search_for((60,), (0,), threshold_rel=0.5))[:, 0].tolist() == [10, 30]


@pytest.mark.parametrize("unit", [1e300, -1e300, -1e-200])
def test_a_blob_on_zeros_may_be_of_any_height_or_depth(unit):
    options = {
        "polarity": "dark" if unit < 0 else "bright",
        "threshold": abs(unit) / 2,
        "max_sigma": 4,
    }
    assert_allclose(cl.detect_blobs(unit * bump(150, 20, 3), **options), [[20, 3]], rtol=0.01)
    options["threshold"] = 1.01 * abs(unit)
    assert not len(cl.detect_blobs(unit * bump(150, 20, 3), **options))


@pytest.mark.parametrize("offset", [1000, -1000])
def test_a_peak_must_exceed_the_rounding_of_the_values_around_it(offset):
    digit = float(np.spacing(np.float32(1000)))
    peaks, signal = np.array([[50, 0, 3 * digit], [50, 0, 50 * digit]]), np.full(401, offset, "f4")
    assert _above_ripple(peaks, signal, search_for()).tolist() == [False, True]


@pytest.mark.parametrize("rung", [0, 3, 6])
def test_a_wild_value_hides_a_peak_only_within_the_reach_of_its_own_level(rung):
    search, signal = search_for(min_sigma=3, max_sigma=12), 1e9 * np.eye(1, 401)[0]
    reach = search.level_reach(rung)[0]
    peaks = np.array([[reach, rung - 0.2, 1], [reach + 1, rung + 0.2, 1], [1, rung, 1e9]])
    assert _above_ripple(peaks, signal, search).tolist() == [False, True, True]


def test_the_smallest_blob_counts_the_pixels_beside_its_own():
    signal, search = np.array([0, np.nan, 0, 0, np.nan, 0, np.nan]), search_for(min_sigma=0.5)
    assert _seen(np.array([[1, 0, 1], [5, 0, 1]]), signal, search).tolist() == [True, False]


@pytest.mark.parametrize("corner", [1, 6, 11])
def test_the_blur_of_a_part_is_part_of_the_blur_in_any_order_of_sizes(rng, corner):
    signal = rng.random(400)
    part = Blurs(signal[corner:], "reflect", [corner])
    for sigma in 17, 9, 5, 2:
        whole = Blurs(signal, "reflect", [0]).at([sigma])
        assert_allclose(part.at([sigma])[160:], whole[corner + 160 :], 1e-12)


@pytest.mark.parametrize("sigma", [1.5, 3.9, 7.9, 15.9])
def test_a_blur_is_a_gaussian_up_to_both_ends(rng, sigma):
    signal = rng.normal(size=67)
    expected = ndimage.gaussian_filter1d(signal, sigma, truncate=8)
    assert_allclose(Blurs(signal, "reflect", [1]).at([sigma]), expected, atol=1e-6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"threshold_rel": -0.5}, "threshold_rel"),
        ({"threshold_rel": 1.5}, "threshold_rel"),
        ({"overlap": -0.5}, "overlap"),
        ({"overlap": 1.5}, "overlap"),
        ({"exclude_border": -0.5}, "exclude_border"),
        ({"min_sigma": 1e305, "spacing": 1e-6}, "min_sigma"),
        ({"min_sigma": 0.4, "spacing": (1, 0.9)}, r"at spacing=\(1\.0, 0\.9\)"),
        ({"min_sigma": (0, 1), "max_sigma": (0.8, 2)}, "next to nothing"),
    ],
)
def test_an_option_out_of_range_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        search_for(axes=(0, 1), **options)


def test_a_sequence_for_either_end_gives_a_sigma_for_each_axis():
    for options in {"min_sigma": (1, 2)}, {"max_sigma": (3, 4)}:
        assert select(np.empty((0, 4)), search_for(axes=(0, 1), **options)).shape == (0, 4)


def test_the_coarse_grid_has_two_to_four_samples_in_a_sigma():
    for sigma in 2, 3.9, 4, 7.9, 8 - 1e-12, 40, 1000:
        assert 2 - 1e-9 < sigma / _stride(sigma) < 4 - 1e-9


@pytest.mark.parametrize("mode", ["reflect", "nearest"])
def test_a_chunk_has_the_candidates_of_the_whole_to_the_last_digits(mode):
    signal, search = bump(300, 200.3, 9), search_for((300,), (0,), threshold=1e-30, mode=mode)
    whole, part = candidates(signal, search), candidates(signal[13:], search, [13])
    assert_allclose(part[part[:, -1].argmax()], whole[whole[:, -1].argmax()], 1e-11)


def test_a_candidate_passes_a_periodic_border_but_not_a_reflecting_one():
    found = candidates(np.roll(bump(40, 19.7, 3), 20), search_for((40,), (0,), mode="wrap"))
    assert found[0, 0] == pytest.approx(-0.3, abs=0.01)
    found = candidates(bump(40, -0.5, 3) + bump(40, 39.5, 3), search_for((40,), (0,)))
    assert found[:, 0].tolist() == [0, 39]


def test_a_blob_between_pixels_and_rungs_passes_a_threshold_just_below_its_height():
    signal = bump(40, 20.5, 2 * 2 ** (1 / 6))
    assert len(cl.detect_blobs(signal, min_sigma=2, max_sigma=4, threshold=0.99)) == 1


def test_blobs_in_different_slices_never_clash_and_the_last_pixel_is_the_border():
    found = np.array([[2, 9, 0, 5], [1, 9, 0, 4], [3, 9, 0, 3], [2, 10, 0, 2], [2, 397.1, 0, 1]])
    kept = select(found, search_for(exclude_border=3))
    assert kept[:, :2].tolist() == [[2, 9], [1, 9], [3, 9]]


def test_unequal_ranges_in_physical_units_end_on_the_same_rung():
    search = search_for(axes=(0, 1), min_sigma=1, max_sigma=(2, 4), spacing=0.25)
    assert_allclose(search.sigmas(np.array([0, 6])), [[4, 4], [8, 16]])
