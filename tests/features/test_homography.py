import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from skimage import transform

import course_lib as cl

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
