"""The canvas, the seam and the exposure of a panorama."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.features import stitching
from course_lib.features.warping import shift

pytestmark = pytest.mark.filterwarnings("error")

Y, X = np.indices((30, 50), float)


def corners(rows, cols):
    return np.array([[0, 0], [cols, 0], [cols, rows], [0, rows]]) - 0.5


def test_unequal_photos_keep_their_places_and_the_rest_is_filled():
    scene = X + 2 * Y + 1
    first, second = scene[:12, 20:], scene[6:, :26]
    expected = np.where((Y < 12) & (X >= 20) | (Y >= 6) & (X < 26), scene, -1)
    assert_allclose(cl.stitch(first, second, shift(20, -6), fill=-1), expected)
    assert_allclose(cl.stitch(second, first, shift(-20, 6), fill=-1), expected)


def test_grey_joins_colour_on_its_own_side():
    colour = np.dstack([X + 1] * 3)
    assert_allclose(cl.stitch(X[:, :30] + 1, colour[:, 20:], shift(-20, 0)), colour)


@pytest.mark.parametrize("width", [1, 4])
def test_a_thin_overlap_is_enough(width):
    joined = cl.stitch(X[:, : 20 + width], X[:, 20:], shift(-20, 0))
    assert_allclose(joined, X, atol=1e-9)


def test_photos_may_share_no_more_than_an_outline():
    assert_allclose(cl.stitch(1 + 0 * X, 1 + 0 * X, shift(-49.5, 0)), 1)


def test_fine_detail_changes_hands_in_the_middle_of_the_overlap():
    board = (-1.0) ** (X + Y)
    joined = cl.stitch(board[:, :32], -board[:, 20:], shift(-20, 0))
    assert (np.sign(joined) == np.where(X < 26, board, -board))[8:-8].all()


@pytest.mark.parametrize("width", [10, 40])
def test_a_step_in_brightness_is_spread_over_the_overlap(width):
    dark = -np.ones((100, 100))  # Below 0 it is no light, so no change of exposure takes the step.
    row = cl.stitch(dark, dark + 1, shift(width - 100, 0))[50]
    steps = np.diff(row)
    assert steps.min() > -1e-9 and abs(steps.argmax() - (99 - width / 2)) <= 1
    assert width / 8 < 1 / steps.max() < width


def test_evening_out_the_exposure_leaves_no_value_beyond_the_photos_range():
    dim, bright = np.where(X < 5, 0.9, 0.2), np.where(X > 45, 0.1, 0.8)
    expected = np.repeat([0.9, 0.4, 0.1], [5, 71, 4])  # Not 1.8 and 0.05.
    assert_allclose(cl.stitch(dim, bright, shift(-30, 0))[15], expected)
    assert_allclose(cl.stitch(bright, dim, shift(30, 0))[15], expected)


def test_a_panorama_has_the_wider_type_of_its_photos():
    for a, b, wider in ("f4", "f4", "f4"), ("f4", "f8", "f8"), ("f8", "f4", "f8"):
        assert [f.dtype for f in stitching._alike(X.astype(a), X.astype(b))] == [wider] * 2
        assert cl.stitch(X.astype(a), X.astype(b), shift(-30, 0)).dtype == wider


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_exposure_is_evened_out_in_any_unit_but_only_between_sums_of_light(unit):
    light, signed = unit * np.array([1.0, 3]), unit * np.array([-1.0, -1, -1, 2.5])
    assert stitching._gain(light, light / 4) == 2
    assert stitching._gain(light, -light) == stitching._gain(signed, abs(signed)) == 1
    assert stitching._gain(unit * np.array([-3.0, 4]), light) == 1
    assert stitching._gain(light[:0], light[:0]) == 1


def test_a_large_overlap_is_added_up_without_loss():
    a, b = (np.full((200_000, 3), value, np.float32) for value in (0.9, 0.1))
    assert_allclose(stitching._gain(a, b), 3, rtol=1e-6)


def test_the_canvas_is_the_least_that_holds_both_photos():
    matrix = np.array([[0.9, -0.3, 31], [0.2, 1.1, -7], [2e-3, -3e-3, 1]])
    to_first, (rows, cols) = stitching._canvas(matrix, (30, 50), (44, 62))
    seen = [
        cl.apply_homography(np.linalg.inv(to_first), corners(30, 50)),
        cl.apply_homography(np.linalg.inv(matrix @ to_first), corners(44, 62)),
    ]
    low, high = np.min(seen, axis=(0, 1)), np.max(seen, axis=(0, 1))
    spare = np.array([*-low, *(high - [cols - 1, rows - 1])])
    assert ((spare >= 0) & (spare < 1)).all()


@pytest.mark.parametrize("second", [(20, 90), (20, 90, 3)])
def test_a_canvas_that_is_too_large_is_cut_down_around_the_overlap(second):
    first, limit = (30, 50, *second[2:]), 2.5 * (30 * 50 + 20 * 90)
    zoom = np.diag([0.01, 0.01, 1]) @ shift(2000, 500)
    to_first, (rows, cols) = stitching._canvas(zoom, first, second)
    assert 0.85 * limit < rows * cols <= limit
    middle = cl.apply_homography(to_first, [(cols - 1) / 2, (rows - 1) / 2])
    assert_allclose(middle, [24.5, 14.5], atol=0.5)


def test_a_long_thin_canvas_is_not_cut():
    assert stitching._canvas(shift(-190, 0), (10, 200), (10, 200))[1] == (10, 390)
    assert stitching._canvas(shift(0, -190), (200, 10), (200, 10))[1] == (390, 10)
    assert stitching._canvas(shift(-190, 0), (10, 200), (10, 15))[1] == (10, 205)


@pytest.mark.parametrize("scale", [0.5, -0.5])
def test_a_photo_has_an_end_only_if_it_stops_short_of_the_horizon(scale):
    for reach, endless in (0.99, False), (1.01, True):  # x + 3y is 138 at the far corner.
        matrix = scale * np.array([[1, 0, 0], [0, 1, 0], [-reach / 138, -3 * reach / 138, 1]])
        assert (np.ptp(stitching._outline(matrix, X.shape)) > 1e8) == endless
