"""Where one photo lies in another's frame, and how the two are made comparable."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.features import tiles, warping
from course_lib.features.tiles import Pair
from course_lib.features.warping import shift

pytestmark = pytest.mark.filterwarnings("error")

Y, X = np.indices((31, 45), float)
TILT = np.array([[0.9, -0.2, 6], [0.15, 1.1, -4], [4e-3, -6e-3, 1]])
HORIZON = np.array([[1, 0, 0], [0, 1, 0], [-0.25, 0, 1]])  # It is the line x = 4.


def lands(matrix, points, shape):
    x, y = np.moveaxis(cl.apply_homography(matrix, points), -1, 0)
    return (x >= -0.5) & (x <= shape[1] - 0.5) & (y >= -0.5) & (y <= shape[0] - 0.5)


@pytest.mark.parametrize("matrix", [TILT, HORIZON, shift(-2.5, 3.5)])
def test_a_warp_shows_just_the_pixels_whose_source_is_within_the_outline(matrix):
    warped = cl.warp_homography(np.ones((15, 27)), np.linalg.inv(matrix), X.shape)
    assert_allclose(warped, lands(matrix, np.dstack([X, Y]), (15, 27)))


@pytest.mark.parametrize("matrix", [TILT, HORIZON, shift(-2.5, 3.5)])
def test_the_overlap_is_the_part_of_a_grid_that_lands_in_the_second_photo(matrix):
    grid = np.argwhere(np.ones((100, 100)))
    found = warping.overlap(matrix, (100, 100), (15, 27))
    assert {*map(tuple, found)} == {*map(tuple, grid[lands(matrix, grid, (15, 27))])}


def test_an_image_that_is_warped_out_of_sight_leaves_only_the_fill():
    assert (cl.warp_homography(X, shift(99, 0), fill=7) == 7).all()


def test_a_shrunk_photo_has_half_a_pixel_of_blur_like_the_original():
    small, _ = tiles.shrunk(X[:30] ** 2, 1 / 3)  # A blur adds its variance to a parabola.
    added = small[5, 7] - (3 * 7 + 1) ** 2
    assert added + 0.5**2 == pytest.approx((3 * 0.5) ** 2, rel=0.005)
    assert tiles.shrunk(X, 1.5)[0] is X


@pytest.mark.parametrize("mirror", [1, -1])
def test_the_closer_photo_is_shrunk_and_neither_is_enlarged(mirror):
    closer = shift(50, 40) @ np.diag([1.5 * mirror, 1.5, 1]) @ shift(-22, -15)
    pair, _, _ = tiles.at_size(Pair(X, np.zeros((90, 120)), closer), 1e9)
    assert (pair.first.shape, pair.second.shape) == (X.shape, (60, 80))


def test_points_that_correspond_still_do_after_shrinking(rng):
    pair, to_a, to_b = tiles.at_size(Pair(X, X.T, TILT), 200)
    points = rng.uniform(0, 30, (5, 2))
    p, q = cl.apply_homography(to_a, points), cl.apply_homography(to_b @ TILT, points)
    assert_allclose(cl.apply_homography(pair.matrix, p), q)


def test_the_budget_of_pixels_is_spent_on_the_overlap():
    first, second = np.zeros((200, 300), np.float32), np.zeros((100, 400), np.float32)
    pair, _, _ = tiles.at_size(Pair(first, second, shift(-150, 0)), 80 * 120)
    assert pair.first.shape == (160, 240)


def test_clipping_is_measured_in_the_overlap_though_little_lies_between_black_and_white():
    scene = np.float32((X + Y / 31 + 1) / 47)
    harsh = (5 * scene - 1).clip(5e-5, 1 - 5e-5)[:10]  # Rounding has left black and white inexact.
    result = tiles.equally_clipped(Pair(scene, harsh, np.eye(3)))
    assert result.first.dtype == np.float32
    assert_allclose(result.first, scene.clip(0.2, 0.4), atol=0.015)
    wide = Pair(scene[:10], harsh[:, 5:], shift(-5, 0))
    assert_allclose(tiles.equally_clipped(wide).first, scene[:10].clip(0.2, 0.4), atol=0.015)


def test_clipping_is_read_from_the_nearest_pixel():
    scene = (X + 1.1 * Y + 1) / 80
    harsh = (3 * scene - 1).clip(0, 1)
    here, near = (tiles.equally_clipped(Pair(scene, harsh, shift(d, d))) for d in (0, -0.4))
    assert (here.first == near.first).all()


def test_photos_that_do_not_overlap_are_not_clipped():
    pair = Pair(X / 44, Y / 30, shift(99, 0))
    assert tiles.equally_clipped(pair) is pair


def test_a_flat_tile_correlates_with_nothing(rng):
    tile = rng.normal(size=(1, 144))
    for pair in (1e-5 * tile, tile), (tile, 1e-5 * tile), (0 * tile, 0 * tile):
        assert tiles.correlations(*pair)[0] == 0
