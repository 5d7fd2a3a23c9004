import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import spatial

import course_lib as cl
from course_lib.features import keypoints

pytestmark = pytest.mark.filterwarnings("error")

PHOTO = cl.sample("camera")[100:229, 200:329]


def test_corner_strength_is_the_least_mean_squared_slope_over_all_directions():
    fx, fy = cl.gradient(PHOTO[:40, :40], 1)
    angles = np.linspace(0, np.pi, 180)[:, None, None]
    slopes = cl.smooth((fx * np.cos(angles) + fy * np.sin(angles)) ** 2, 2, axes=(1, 2))
    assert_allclose(cl.corner_strength(PHOTO[:40, :40]), slopes.min(axis=0), atol=1e-6)


@pytest.mark.parametrize(("width", "sign", "angle"), [(2, 1, 0.4), (3.3, -1, 2.5), (7, 1, 5.0)])
def test_a_blob_on_a_slope_gives_its_place_its_width_and_the_way_up(width, sign, angle):
    y, x = np.indices((90, 100))
    blob = sign * np.exp(-((x - 52.3) ** 2 + (y - 41.8) ** 2) / (2 * width**2))
    found = cl.detect_keypoints(blob + (x * np.cos(angle) + y * np.sin(angle)) / width)
    k = np.linalg.norm(found.positions - [52.3, 41.8], axis=1).argmin()
    assert_allclose(found.positions[k], [52.3, 41.8], atol=0.1)
    assert_allclose(found.scales[k], width, rtol=0.05)
    assert_allclose(found.directions[k], angle, atol=0.1)


def test_keypoints_turn_with_the_photo_and_ignore_its_units():
    a, b = cl.detect_keypoints(PHOTO), cl.detect_keypoints(65535 * np.rot90(PHOTO) - 700)
    i, j = cl.match_descriptors(a, b).T
    x, y = a.positions[i].T
    right = np.linalg.norm(b.positions[j] - np.column_stack([y, 128 - x]), axis=1) < 0.5
    assert right.sum() > 0.8 * len(a.scales) > 100
    assert_allclose(np.median((a.directions[i] - b.directions[j]) % (2 * np.pi)), np.pi / 2, 1e-3)
    assert_allclose(np.linalg.norm(a.descriptors, axis=1), 1, rtol=1e-5)


def test_colour_is_mixed_to_grey_and_the_limit_keeps_the_clearest():
    every = cl.detect_keypoints(PHOTO)
    few = cl.detect_keypoints(np.dstack([PHOTO] * 3).astype(np.float32), limit=20)
    assert few.descriptors.dtype == np.float32
    assert_allclose(few.positions, every.positions[:20], atol=0.01)


def test_a_large_photo_which_is_not_doubled_has_the_same_coordinates():
    y, x = np.ogrid[:1000, :1001]
    found = cl.detect_keypoints(np.exp(-((x - 700.4) ** 2 + (y - 300.7) ** 2) / 128), limit=1)
    assert_allclose([*found.positions[0], *found.scales], [700.4, 300.7, 8], atol=0.15)


@pytest.mark.parametrize("ratio", [0.6, 0.9, 1])
def test_matching_agrees_with_a_tree_search(rng, ratio):
    a, b = rng.random((60, 3)) + 1e6, rng.random((45, 3)) + 1e6
    distance, nearest = spatial.KDTree(b).query(a, 2)
    kept = np.flatnonzero(distance[:, 0] < ratio * distance[:, 1])
    assert (cl.match_descriptors(a, b, ratio=ratio) == np.c_[kept, nearest[kept, 0]]).all()


def test_twins_match_nothing_and_unlike_rows_are_refused(rng):
    a = rng.random((20, 128))
    assert cl.match_descriptors(a, np.vstack([a, a])).shape == (0, 2)
    with pytest.raises(ValueError, match="^second has rows of 64"):
        cl.match_descriptors(a, a[:, :64])
    with pytest.raises(ValueError, match="^first holds nan"):
        cl.match_descriptors(a * np.nan, a)
    for ratio in 0, 1.5, np.nan:
        with pytest.raises(ValueError, match="^ratio"):
            cl.match_descriptors(a, a, ratio=ratio)


def test_matching_needs_a_row_to_match_and_a_runner_up():
    rows = np.array([[0, 0], [9, 9]])
    assert cl.match_descriptors(rows[1:], rows).tolist() == [[0, 1]]
    for first, second in (rows[:0], rows), (rows, rows[:1]), (rows, rows[:0]):
        none = cl.match_descriptors(first, second)
        assert none.shape == (0, 2) and none.dtype == int


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
def test_rows_that_differ_by_rounding_are_twins_in_any_unit(rng, unit):
    a = unit * rng.normal(size=(20, 8))
    a = np.vstack([a, -a, np.zeros(8)])
    assert len(cl.match_descriptors(a, a)) == len(a)
    assert len(cl.match_descriptors(a, np.vstack([a, a * (1 + 1e-8)]), ratio=1)) == 0


def test_single_precision_descriptors_are_told_apart_in_double(rng):
    a = np.float32(rng.random((20, 8)))
    rows = np.vstack([a, a + np.float32(1e-5)])
    assert cl.match_descriptors(rows, rows).tolist() == [[k, k] for k in range(40)]


@pytest.mark.parametrize("limit", [1, 7])
def test_a_limit_gives_the_start_of_the_whole_list(limit):
    every, few = (cl.detect_keypoints(PHOTO[:48, :48], limit=n) for n in (3000, limit))
    assert len(every.scales) > 2 * limit
    for part, whole in zip(few, every, strict=True):
        assert_allclose(part, whole[:limit], atol=1e-5)


def test_a_direction_just_short_of_a_full_turn_is_not_negative():
    y, x = np.indices((40, 40)) - 20
    found = cl.detect_keypoints(np.exp(-(x**2 + y**2) / 18) + (x - 0.04 * y) / 3, limit=1)
    assert_allclose(found.directions, [2 * np.pi - 0.04], atol=0.02)
    assert found.descriptors.shape == (1, 128)


@pytest.mark.parametrize(("shape", "zoom"), [((9, 11), 2), ((10, 10), 1), ((6, 20), 1)])
def test_only_a_small_photo_is_doubled(monkeypatch, shape, zoom):
    zooms = []
    monkeypatch.setattr(keypoints, "SMALL", 100)
    monkeypatch.setattr(keypoints, "_rungs", lambda _, zoom: zooms.append(zoom) or [])
    cl.detect_keypoints(np.zeros(shape))
    assert zooms == [zoom]


@pytest.mark.parametrize("wild", [-998, 40, 9000])
def test_one_wild_pixel_hides_no_distant_keypoint(wild):
    spoilt = PHOTO.copy()
    spoilt[3, 3] = wild
    clean, found = cl.detect_keypoints(PHOTO), cl.detect_keypoints(spoilt)
    far = np.hypot(*(clean.positions - 3).T) > 20 + 15 * clean.scales
    assert far.sum() > 100
    assert spatial.KDTree(found.positions).query(clean.positions[far])[0].max() < 0.01
    assert_allclose(cl.align(spoilt, np.rot90(PHOTO))[:2], [[0, 1, 0], [-1, 0, 128]], atol=0.1)
