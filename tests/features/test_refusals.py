"""The evidence on which an alignment is accepted or refused."""

from contextlib import nullcontext

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

import course_lib as cl
from course_lib.features import alignment, evidence
from course_lib.features.alignment import DOUBTFUL
from course_lib.features.tiles import Pair
from course_lib.features.warping import shift

pytestmark = pytest.mark.filterwarnings("error")

NOISE = np.random.default_rng(0).normal(size=(48, 60))


def refusal(words):
    return pytest.raises(ValueError, match=words) if words else nullcontext()


def matches(monkeypatch, first, second):
    """Match two made-up lists of rows (x, descriptor), and return the pairs of x."""
    found = iter(
        cl.Keypoints(rows[:, [0, 0]], rows[:, 0], rows[:, 0], rows[:, 1:])
        for rows in (np.array(first, float), np.array(second, float))
    )
    monkeypatch.setattr(alignment, "detect_keypoints", lambda image: next(found))
    p, q = alignment._matched_points(NOISE, NOISE)
    return sorted(zip(p[:, 0], q[:, 0], strict=True))


def test_matches_come_from_both_sides_and_each_place_keeps_its_best(monkeypatch):
    first = [(1, 100), (2, 200), (3, 300), (4, 303), (5, 400), (5, 500), (6, 600)]
    second = [(11, 100), (12, 200), (13, 302), (14, 402), (15, 501), (16, 590), (17, 611)]
    expected = [(1, 11), (2, 12), (4, 13), (5, 15), (6, 16)]  # 600 is too near 611 to choose 590.
    assert matches(monkeypatch, first, second) == expected
    assert matches(monkeypatch, second, first) == [pair[::-1] for pair in expected]
    with refusal("^second has 6 keypoints"):
        matches(monkeypatch, first, second[1:])


@pytest.mark.parametrize(("rows", "cols", "words"), [(4, 5, ""), (1, 19, "crush")])
def test_a_sliver_of_overlap_is_refused(rows, cols, words):
    pair, points = Pair(np.zeros((100, 100)), np.zeros((rows, cols)), np.eye(3)), np.ones((7, 2))
    with refusal(words):
        alignment._check_matches(pair, points, points)


def test_a_corner_that_is_crushed_by_two_tilts_together_is_refused():
    frame, points = np.zeros((50, 50)), np.zeros((7, 2))
    tilts = np.array([[1, 0, 0], [0, 1, 0], [2 / 49, 2 / 49, 1]])  # Areas fall by 3³, and by 5³.
    with refusal("crush"):
        alignment._check_matches(Pair(frame, frame, tilts), points, points)


def test_a_refinement_that_drifts_from_the_matches_is_refused(monkeypatch):
    points = 40 * np.random.default_rng(0).random((9, 2))
    monkeypatch.setattr(alignment, "_matched_points", lambda *_: (points, points))
    monkeypatch.setattr(alignment, "refined", lambda p, _: (p._replace(matrix=shift(6, 0)), 0))
    with refusal("0 of their 9 matches agree"):
        cl.align(NOISE, NOISE)


def test_matches_that_leave_no_overlap_to_refine_are_refused(monkeypatch):
    points = 40 * np.random.default_rng(0).random((9, 2))
    monkeypatch.setattr(alignment, "_matched_points", lambda *_: (points, points + 500))
    with refusal("cannot be aligned"):
        cl.align(NOISE, NOISE)


@pytest.mark.parametrize(
    ("near", "far", "doubt", "words"),
    [
        (0.61, 0, DOUBTFUL / 2, ""),
        (0.59, 0.91, DOUBTFUL / 4.1, ""),
        (0.59, 0.89, 0, "only 59% of the overlap"),
        (0.59, 1, DOUBTFUL / 3.9, "only 59% of the overlap"),
    ],
)
def test_noise_is_forgiven_if_a_quarter_of_the_doubt_and_unlikeness_remain_from_afar(
    monkeypatch, near, far, doubt, words
):
    def agreement(pair):
        assert pair.first.size > 100
        return near if pair.first.size > alignment.COARSE / 2 else far

    monkeypatch.setattr(alignment, "agreement", agreement)
    monkeypatch.setattr(alignment, "repetition", lambda pair: (0, 0))
    flat = np.zeros((150, 150), np.float32)
    with refusal(words):
        alignment._check_pixels(Pair(flat, flat, np.eye(3)), doubt, 0.6)


def test_it_takes_four_tiles_to_agree():
    for rows, cols, share in (24, 24, 1), (15, 36, 0):
        part = NOISE[:rows, :cols]
        assert evidence.agreement(Pair(part, part, np.eye(3))) == share


def test_pixels_beyond_the_overlap_take_no_votes_from_their_tile():
    y, x = np.indices((48, 24))
    first = np.tile(NOISE[:12, :12], (4, 2))
    second = np.where(x < 12, -first, first)[:, :22]
    depth = np.min([x + 0.5, 21.5 - x, y + 0.5, 47.5 - y], axis=0)
    left, right = depth[:, :12].sum(), depth[12:36, 12:22].sum()  # Two corner tiles are too small.
    share = evidence.agreement(Pair(first, second, np.eye(3)))
    assert share == pytest.approx(right / (left + right))


@pytest.mark.parametrize("way", [(0, 1), (0, -1), (1, 0), (-1, 0)])
def test_a_fit_is_a_rival_from_four_pixels_away(way):
    for distance in 3, 4:
        echo = np.roll(NOISE, np.multiply(way, distance), axis=(0, 1))
        shifted, _ = evidence.repetition(Pair(NOISE, NOISE + echo, np.eye(3)))
        assert (shifted > 0.8) == (distance == 4)


def test_the_shoulder_of_our_own_fit_is_no_rival():
    streaks = ndimage.gaussian_filter(NOISE, (0, 5))  # 4 pixels along, they correlate by 0.85.
    assert evidence.repetition(Pair(streaks, streaks, np.eye(3)))[0] < 0.6


def test_only_the_overlap_less_a_rim_of_three_pixels_can_repeat():
    part = NOISE[:, :30] + np.flip(NOISE[:, :30])
    first = 100 * NOISE
    first[3:-3, 3:27] = part[3:-3, 3:-3]
    found = evidence.repetition(Pair(first, part, np.eye(3)))
    assert_allclose(found, evidence.repetition(Pair(part, part, np.eye(3))), atol=1e-4)
    assert found[1] == pytest.approx(1)


def test_a_blank_overlap_repeats_nothing():
    assert evidence.repetition(Pair(0 * NOISE, 0 * NOISE, np.eye(3))) == (0, 0)


def test_faint_specks_that_meet_by_chance_are_no_fit():
    a, b, mask = np.zeros((3, 1, 9)) + [[[0]], [[0]], [[1]]]
    a[0, [0, 5]], b[0, [8, 3]] = (30, 0.3), (5, 0.05)  # Two pixels on, only the specks overlap.
    fit = evidence._fits(a, b, mask, mask)[0, 8 + 2]
    assert fit == pytest.approx(0.3 * 0.05 / (np.linalg.norm(a) * np.linalg.norm(b) / 10))


@pytest.mark.parametrize("name", ["first", "second"])
def test_a_fill_value_is_pointed_out_in_either_photo(name):
    photos = {"first": np.eye(5), "second": np.eye(5), name: np.diag([1, 1, -9999, 1, 1])}
    with pytest.warns(UserWarning, match=f"^{name} holds"), refusal("keypoints"):
        cl.align(**photos)
    with pytest.warns(UserWarning, match=f"^{name} holds"):
        cl.stitch(**photos, matrix=np.eye(3))
    with pytest.warns(UserWarning, match="^image holds"):
        cl.detect_keypoints(photos[name])
