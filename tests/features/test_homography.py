import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from skimage import transform

import course_lib as cl
from course_lib.features import homography

pytestmark = pytest.mark.filterwarnings("error")

MATRIX = np.array([[0.9, -0.3, 20], [0.2, 1.1, -7], [4e-4, -2e-4, 1]])
SQUARE = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])


def test_points_move_as_in_scikit_image_and_keep_their_shape_and_type(rng):
    points = rng.uniform(0, 300, (6, 2))
    expected = transform.ProjectiveTransform(MATRIX)(points)
    assert_allclose(cl.apply_homography(-3 * MATRIX, points), expected)
    assert_allclose(cl.apply_homography(MATRIX, points[0]), expected[0])
    grid = cl.apply_homography(MATRIX, points.reshape(2, 3, 2).astype(np.float32))
    assert grid.dtype == np.float32
    assert_allclose(grid, expected.reshape(2, 3, 2), atol=1e-3)
    assert np.isinf(cl.apply_homography([[1, 0, 0], [0, 1, 0], [1, 0, 1]], [-1, 5])).all()


@given(st.integers(0, 999), st.integers(4, 30), st.sampled_from([1e-6, 1, 1e6]))
def test_exact_pairs_are_fitted_exactly_in_any_unit(seed, count, unit):
    p = np.random.default_rng(seed).uniform(0, 300, (count, 2))
    p, q = unit * (p + 1e4), unit * cl.apply_homography(MATRIX, p)
    assert_allclose(cl.apply_homography(cl.fit_homography(p, q), p), q, atol=1e-5 * unit)


def test_a_homography_that_sends_the_origin_to_infinity_is_fitted(rng):
    matrix, p = [[1, 0, 5], [0, 1, 3], [0.01, 0, 0]], rng.uniform(50, 90, (8, 2))
    q = cl.apply_homography(matrix, p)
    assert_allclose(cl.apply_homography(cl.fit_homography(p, q), p), q)


@pytest.mark.parametrize("right", [200, 100, 40])
def test_ransac_finds_the_right_pairs_and_repeats_itself(rng, right):
    p = rng.uniform(0, 500, (200, 2))
    truth = cl.apply_homography(MATRIX, p)
    q = truth + rng.normal(0, 0.3, p.shape)
    q[right:] += rng.uniform(20, 200, (200 - right, 2)) * rng.choice([-1, 1], (200 - right, 2))
    matrix, inliers = cl.ransac_homography(p, q)
    assert (inliers == (np.arange(200) < right)).all()
    assert abs(cl.apply_homography(matrix, p) - truth).max() < 0.8
    assert (cl.ransac_homography(p, q)[0] == matrix).all()


@pytest.mark.parametrize("fit", [cl.fit_homography, cl.ransac_homography])
@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        (SQUARE[:3], SQUARE[:3], "^first.*at least four"),
        (SQUARE, SQUARE.T, "^second has shape"),
        (SQUARE, SQUARE * np.nan, "^second holds nan"),
        (SQUARE, SQUARE * 0, "do not fix"),
        (np.arange(12).reshape(6, 2), np.arange(12).reshape(6, 2), "on a line"),
        (SQUARE, [[0, 0], [1, 0], [2, 0], [0, 1]], "on a line"),
    ],
)
def test_points_that_fix_nothing_are_refused(fit, first, second, words):
    with pytest.raises(ValueError, match=words):
        fit(first, second)


@pytest.mark.parametrize("name", ["tolerance", "draws", "seed"])
def test_absurd_settings_are_refused_by_name(name):
    for value in np.nan, -1, "absurd":
        with pytest.raises(ValueError, match=f"^{name}"):
            cl.ransac_homography(SQUARE, SQUARE, **{name: value})


@pytest.mark.parametrize("matrix", [np.eye(2), np.ones((3, 3)), np.eye(3) * np.nan])
def test_a_bad_matrix_is_refused(matrix):
    with pytest.raises(ValueError, match="^matrix"):
        cl.apply_homography(matrix, SQUARE)


def test_warping_agrees_with_scikit_image_and_leaves_no_fringe(rng):
    image = rng.uniform(0.5, 1, (40, 50, 3))
    ours = cl.warp_homography(image, MATRIX, (60, 70), fill=-1)
    theirs = transform.warp(image, np.linalg.inv(MATRIX), output_shape=(60, 70), mode="edge")
    inside = ours != -1
    assert_allclose(ours[inside], theirs[inside])
    assert 0.3 < inside.mean() < 0.6 and ours[inside].min() >= 0.5


@pytest.mark.parametrize("seed", range(5))
def test_the_winning_draw_keeps_its_inliers_among_random_pairs(seed):
    rng = np.random.default_rng(seed)
    p, q = rng.uniform(0, 99, (30, 2)), rng.uniform(0, 99, (9, 2))[rng.integers(9, size=30)]
    matrix, inliers = cl.ransac_homography(p, q, draws=250)
    assert inliers.sum() >= 4
    assert (inliers == (np.linalg.norm(cl.apply_homography(matrix, p) - q, axis=1) < 3)).all()


def test_three_points_on_a_line_are_refused_though_many_homographies_fit_them():
    points = [[0, 0], [1, 0], [2, 0], [0, 1]]
    with pytest.raises(ValueError, match="on a line"):
        cl.fit_homography(points, points)


def test_least_squares_does_not_depend_on_either_origin_or_unit(rng):
    p = rng.uniform(0, 300, (9, 2))
    q = cl.apply_homography(MATRIX, p) + rng.normal(0, 5, p.shape)
    far = 1e3 * p + 1e7
    found = cl.apply_homography(cl.fit_homography(far, q / 1e3 - 5), far)
    assert_allclose(1e3 * (found + 5), cl.apply_homography(cl.fit_homography(p, q), p))


@pytest.mark.parametrize("mirror", [1, -1])
def test_every_draw_of_four_different_pairs_gives_the_fit_in_any_unit(rng, mirror):
    p = rng.uniform(0, 300, (5, 2))
    p, q = 1e3 * p + 1e7, cl.apply_homography(MATRIX, p) * [mirror, 1]
    fits = homography._exact_fits(p, q, np.array(list(np.ndindex(5, 5, 5, 5))))
    assert len(fits) == 5 * 4 * 3 * 2
    assert_allclose(homography.project(fits, p) - q, 0, atol=1e-6)


def test_four_pairs_are_enough_for_ransac():
    matrix, inliers = cl.ransac_homography(99 * SQUARE, cl.apply_homography(MATRIX, 99 * SQUARE))
    assert_allclose(matrix, MATRIX)
    assert inliers.all()


def test_a_single_draw_of_right_pairs_is_enough_with_any_seed(rng):
    p = rng.uniform(0, 300, (500, 2))
    for seed in 0, 2**40:
        assert cl.ransac_homography(p, p + 5, draws=1, seed=seed)[1].all()


def test_the_best_draw_is_kept_though_worse_ones_follow(rng, monkeypatch):
    p, q = rng.uniform(0, 300, (2, 30, 2))
    q[:10], q[10:15] = p[:10] + 50, p[10:15]
    fits = iter([np.eye(3)[None], [[[1, 0, 50], [0, 1, 50], [0, 0, 1]]], np.eye(3)[None]])
    monkeypatch.setattr(homography, "_exact_fits", lambda *_: np.array(next(fits), float))
    _, inliers = cl.ransac_homography(p, q, draws=3 * homography.BATCH)
    assert (inliers == (np.arange(30) < 10)).all()


@pytest.mark.parametrize(("lost", "count"), [(1, 19), (3, 20)])
def test_a_refit_is_dropped_if_it_loses_over_a_tenth_of_the_inliers(rng, monkeypatch, lost, count):
    p = np.column_stack([np.where(np.arange(20) < lost, 900, 0), np.zeros(20)])
    p += rng.uniform(0, 99, (20, 2))
    monkeypatch.setattr(homography, "fit_homography", lambda *_: np.diag([1.01, 1, 1]))
    assert cl.ransac_homography(p, p)[1].sum() == count


def test_ransac_gives_up_after_just_so_many_draws(monkeypatch):
    line, draws, exact = np.arange(12).reshape(6, 2), [], homography._exact_fits
    monkeypatch.setattr(homography, "_exact_fits", lambda *a: draws.extend(a[2]) or exact(*a))
    with pytest.raises(ValueError, match="raise tolerance or draws"):
        cl.ransac_homography(line, line, draws=homography.BATCH + 7)
    assert len(draws) == homography.BATCH + 7


def test_a_draw_that_would_flatten_the_plane_gives_no_fit():
    p, q = np.array([[0, 0], [3, 0], [4, 5], [0, 2]]), np.array([[0, 0], [1, 0], [2, 0], [0, 1]])
    assert len(homography._exact_fits(p, q, np.array([[0, 1, 2, 3]]))) == 0
