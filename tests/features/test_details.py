"""Small rules that the larger tests pass over."""

from contextlib import nullcontext

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.features import alignment, homography
from course_lib.features.alignment import DOUBTFUL, SHIFTED, TURNED
from course_lib.features.tiles import Pair

pytestmark = pytest.mark.filterwarnings("error")

MATRIX = np.array([[0.9, -0.3, 20], [0.2, 1.1, -7], [4e-4, -2e-4, 1]])


def test_periodic_corner_strength_moves_with_the_image(rng):
    f = rng.random((9, 11))
    here, there = (cl.corner_strength(g, mode="wrap") for g in (f, np.roll(f, 4, axis=1)))
    assert_allclose(np.roll(here, 4, axis=1), there)


def test_a_tall_photo_has_the_keypoints_of_its_transpose():
    y, x = np.ogrid[:1000, :20]
    spot = np.exp(-((x - 9.3) ** 2 + (y - 500.4) ** 2) / (2 * 1.4**2))
    tall, wide = (cl.detect_keypoints(f, limit=1) for f in (spot, spot.T))
    assert_allclose([tall.positions[0], wide.positions[0, ::-1]], [[9.3, 500.4]] * 2, atol=0.1)


def test_a_fit_ends_in_one_unless_it_ends_in_zero(rng):
    p = rng.uniform(0, 300, (6, 2))
    assert_allclose(cl.fit_homography(p, cl.apply_homography(MATRIX, p)), MATRIX)
    assert (homography.ending_in_one(np.eye(3)[::-1]) == np.eye(3)[::-1]).all()


def test_no_points_are_moved_to_no_points():
    assert cl.apply_homography(MATRIX, np.empty((0, 2))).shape == (0, 2)


def test_too_many_descriptors_are_refused_before_memory_runs_out():
    with pytest.raises(ValueError, match="^comparing every row"):
        cl.match_descriptors(*np.zeros((2, 10**6, 1)))


def test_single_precision_is_widened_before_any_arithmetic(rng):
    p, q = np.float32(1e4 + 99 * rng.random((2, 6, 2)))
    assert (cl.fit_homography(p, q) == cl.fit_homography(p.astype(float), q.astype(float))).all()
    matrix, f = np.float32(MATRIX), rng.random((30, 30))
    assert (cl.warp_homography(f, matrix) == cl.warp_homography(f, matrix.astype(float))).all()


def test_ransac_draws_until_a_miss_is_unlikely(rng, monkeypatch):
    p, q = rng.uniform(0, 900, (2, 40, 2))
    q[:12] = cl.apply_homography(MATRIX, p[:12])
    draws, exact = [], homography._exact_fits
    monkeypatch.setattr(homography, "BATCH", 101)
    monkeypatch.setattr(homography, "_exact_fits", lambda *a: draws.extend(a[2]) or exact(*a))
    assert cl.ransac_homography(p, q)[1].sum() == 12
    assert 0 <= len(draws) - np.log(homography.MISS) / np.log(1 - 0.3**4) < 101


def test_a_large_photo_is_searched_at_the_working_size(monkeypatch):
    shapes, detect = [], alignment.detect_keypoints
    monkeypatch.setattr(alignment, "WORKING", 600)
    monkeypatch.setattr(
        alignment, "detect_keypoints", lambda f: shapes.append(f.shape) or detect(f)
    )
    with pytest.raises(ValueError, match="0 keypoints"):
        cl.align(np.zeros((60, 90)), np.zeros((10, 12)))
    assert shapes == [(20, 30), (10, 12)]


def check_matches(matrix, count, miss):
    frame, p = np.zeros((50, 50)), np.arange(2.0 * count).reshape(-1, 2)
    q = cl.apply_homography(matrix, p) + miss * np.array([0.6, 0.8])
    alignment._check_matches(Pair(frame, np.zeros((600, 600)), matrix), p, q)


def test_seven_matches_must_agree_within_five_pixels():
    check_matches(MATRIX, 7, 4.9)
    for count, miss, words in (
        (6, 0, "6 of their 6 matches agree"),
        (7, 5.1, "0 of their 7 matches agree"),
    ):
        with pytest.raises(ValueError, match=words):
            check_matches(MATRIX, count, miss)


def test_areas_may_change_a_hundredfold_anywhere_in_the_overlap():
    def tilted(area):  # Along the last column, areas change by this factor.
        return -2 * np.array([[1, 0, 0], [0, 1, 0], [(area ** (-1 / 3) - 1) / 49, 0, 1]])

    for area in 1 / 99.5, 99.5:
        check_matches(tilted(area), 7, 0)
    for matrix in tilted(1 / 100.5), tilted(100.5), np.eye(3)[[1, 0, 2]]:
        with pytest.raises(ValueError, match="mirror, fold or crush"):
            check_matches(matrix, 7, 0)


@pytest.mark.parametrize(
    ("doubt", "coarse", "fine", "refused"),
    [
        (DOUBTFUL, (SHIFTED, TURNED), (1, 1), False),
        (DOUBTFUL, (1, 1), (SHIFTED, TURNED), False),
        (DOUBTFUL, (SHIFTED + 0.001, 0), (0, TURNED + 0.001), True),
        (1.01 * DOUBTFUL, (0, 0), (0, 0), True),
    ],
)
def test_doubt_or_a_rival_at_both_sizes_is_refused(monkeypatch, doubt, coarse, fine, refused):
    monkeypatch.setattr(alignment, "agreement", lambda pair: 0.7)
    monkeypatch.setattr(alignment, "repetition", lambda p: coarse if p.first.size < 4e4 else fine)
    flat = np.zeros((250, 250), np.float32)
    with pytest.raises(ValueError, match="several ways") if refused else nullcontext():
        alignment._check_pixels(Pair(flat, flat, np.eye(3)), doubt, 0.7)


def test_pixels_right_on_an_outline_are_stitched_too():
    ramp = np.indices((20, 40))[1] + 100.0
    joined = cl.stitch(ramp[:, :30], ramp[:, 10:], [[1, 0, -9.5], [0, 1, 0], [0, 0, 1]])
    assert_allclose(joined, ramp[:, : joined.shape[1]], atol=1)


def test_grey_is_repeated_for_each_channel_on_either_side():
    grey = np.arange(12.0).reshape(3, 4)
    colour = np.dstack([grey] * 3)
    for pair in (grey, colour), (colour, grey):
        assert_allclose(cl.stitch(*pair, np.eye(3)), colour, atol=1e-9)


REFUSED = [
    ("^alike", lambda: cl.align(MATRIX, MATRIX, alike=1.5)),
    ("^points has shape", lambda: cl.apply_homography(MATRIX, np.ones((2, 3)))),
    ("^first has shape", lambda: cl.fit_homography(np.eye(4), np.eye(4))),
    ("^first has shape", lambda: cl.fit_homography(np.eye(3, 2), np.eye(3, 2))),
    ("^first has shape", lambda: cl.match_descriptors(np.ones(4), np.eye(4))),
    ("^alike", lambda: cl.align(MATRIX, MATRIX, alike=-0.5)),
    ("^limit", lambda: cl.detect_keypoints(MATRIX, limit=0)),
    ("^draws", lambda: cl.ransac_homography(np.eye(4, 2), np.eye(4, 2), draws=0)),
    ("^points has shape", lambda: cl.apply_homography(MATRIX, np.ones((2, 1)))),
    ("^matrix has shape", lambda: cl.apply_homography(np.eye(4), [0, 0])),
    ("^first has shape", lambda: cl.fit_homography(np.eye(4, 1), np.eye(4, 1))),
    ("^first has shape.*at least four", lambda: cl.fit_homography(np.eye(0, 2), np.eye(0, 2))),
    ("^second has shape", lambda: cl.fit_homography(np.eye(4, 2), np.eye(5, 2))),
    ("^first has shape", lambda: cl.match_descriptors(np.ones((4, 4, 4)), np.eye(4))),
    ("^second has rows of 5", lambda: cl.match_descriptors(np.eye(4), np.eye(5))),
    ("^second has 4 channels", lambda: cl.stitch(np.ones((5, 5, 3)), np.ones((5, 5, 4)), MATRIX)),
]


@pytest.mark.parametrize(("words", "call"), REFUSED)
def test_bad_arguments_are_named(words, call):
    with pytest.raises(ValueError, match=words):
        call()
