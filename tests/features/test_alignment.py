import numpy as np
import pytest
from numpy.testing import assert_allclose
from skimage import data, transform

import course_lib as cl
from course_lib.features import alignment

pytestmark = pytest.mark.filterwarnings("error")

Y, X = np.indices((100, 120))
COINS, CAT, GRAVEL = (
    cl.sample(name, gray=True)[100:200, 120:240] for name in ("coins", "cat", "gravel")
)


def worst_error(found, truth, shape):
    points = np.argwhere(np.ones(shape[::-1]))[::7].astype(float)
    moved = cl.apply_homography(truth, points)
    shared = ((moved >= 0) & (moved < shape[::-1])).all(axis=1)
    return np.linalg.norm(cl.apply_homography(found, points) - moved, axis=1)[shared].max()


@pytest.mark.parametrize(
    ("name", "degrees", "zoom", "mode"),
    [("clock", 130, 0.6, "constant"), ("text", 255, 0.6, "reflect"), ("coins", 40, 1.6, "reflect")],
)
def test_a_turned_zoomed_tilted_and_clipped_copy_is_found_within_a_pixel(name, degrees, zoom, mode):
    photo = cl.sample(name)[:240, :330]
    turn = transform.SimilarityTransform(scale=zoom, rotation=np.radians(degrees)).params
    turn[2, :2] = 4e-4, -3e-4
    centre = transform.SimilarityTransform(translation=np.divide(photo.shape[::-1], 2)).params
    truth = centre @ turn @ np.linalg.inv(centre)
    other = (1.4 * transform.warp(photo, np.linalg.inv(truth), mode=mode) - 0.15).clip(0, 1)
    found = cl.align(photo.astype(np.float32), (255 * other).round().astype(np.uint8))
    assert worst_error(found, truth, photo.shape) < 1


def test_a_faint_photo_is_not_refused_for_its_noise():
    moon = cl.resize(data.moon() / 255, 0.4, blur=0.5)
    other = cl.add_noise(0.6 * np.rot90(moon), 0.02, seed=0)
    truth = [[0, 1, 0], [-1, 0, len(moon) - 1], [0, 0, 1]]
    assert worst_error(cl.align(moon, other), truth, moon.shape) < 1


def test_large_photos_are_aligned_in_their_own_pixels(monkeypatch):
    monkeypatch.setattr("course_lib.features.alignment.WORKING", 20_000)
    photo = cl.sample("astronaut")
    found = cl.align(photo[:300, :400], photo[:, ::-1][::-1][150:, 50:])
    assert worst_error(found, [[-1, 0, 461], [0, -1, 361], [0, 0, 1]], (300, 400)) < 0.3


def framed(photo):
    return np.where((abs(X - 60) < 42) & (abs(Y - 50) < 34), photo, GRAVEL)


def captioned(photo):
    return np.vstack([photo, cl.sample("text")[40:70, 100:220]])


TILED = np.tile(GRAVEL[:45, :45], (4, 4))
REFUSED = {
    "one pixel": ([[1]], [[1]], "first has 0 keypoints"),
    "flat": (COINS, 0 * X, "second has 0 keypoints"),
    "ramp": (X + 0.3 * Y, X + 0.3 * Y, "keypoints"),
    "edge": (X > 50, X > 60, "keypoints"),
    "stripes": (np.sin(X / 3 + Y / 7), np.sin(X / 3 + Y / 7), "keypoints|several ways"),
    "noise": (*np.random.default_rng(0).random((2, 100, 120)), "cannot be aligned"),
    "unrelated": (COINS, CAT, "cannot be aligned"),
    "mirrored": (COINS, COINS[:, ::-1], "cannot be aligned"),
    "a shared frame": (framed(COINS), framed(CAT), "looks alike"),
    "a shared caption": (captioned(COINS), captioned(CAT), "looks alike"),
    "tiles": (TILED[:100, :120], TILED[16:116, 8:128], "several ways|aligned"),
    "symmetric": (COINS + COINS[::-1, ::-1], COINS + COINS[::-1, ::-1], "several ways|aligned"),
    "NaN": (COINS, COINS * np.nan, "^second holds nan"),
    "a file name": ("cat.jpg", COINS, "^first.*load_image"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_it_refuses_to_guess(case):
    first, second, words = REFUSED[case]
    with pytest.raises(ValueError, match=words):
        cl.align(first, second)


def test_the_share_that_must_be_alike_can_be_lowered():
    assert_allclose(cl.align(framed(COINS), framed(CAT), alike=0), np.eye(3), atol=0.5)
    with pytest.raises(ValueError, match="^alike"):
        cl.align(COINS, COINS, alike=60)


def test_a_pattern_whose_ends_give_matches_is_still_seen_to_repeat():
    wall = np.tile(COINS[:70, :70], (3, 4))
    with pytest.raises(ValueError, match="several ways"):
        cl.align(wall[:140, :180], wall[:140, :180])


@pytest.mark.parametrize("turns", range(4))
def test_two_exposures_of_one_photo_stitch_back_into_it(turns):
    whole = cl.sample("coffee")[100:200, 200:400]
    photo, first, second = (np.rot90(f, turns) for f in (whole, whole[:, :130], whole[:, 70:]))
    matrix = np.eye(3)
    matrix[:2, 2] = [(-70, 0), (0, 70), (70, 0), (0, -70)][turns]
    assert_allclose(cl.stitch(first, 0.64 * second, matrix), 0.8 * photo, atol=0.003)


def test_grey_joins_colour():
    panorama = cl.stitch(CAT[:, :90], np.dstack([CAT[:, 30:]] * 3).astype(np.float32))
    assert_allclose(panorama, np.dstack([CAT] * 3), atol=0.01)


@pytest.mark.parametrize("degrees", [20, 70, 110, 135])
def test_a_wide_turn_gives_a_bounded_canvas_with_no_fringe(degrees):
    lens = np.array([[20, 0, 59.5], [0, 20, 49.5], [0, 0, 1]])  # It sees 143°.
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    matrix = lens @ [[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]] @ np.linalg.inv(lens)
    panorama = cl.stitch(0.8 + 0 * X, 0.45 + 0 * X, matrix, fill=-1)
    assert X.size < panorama.size <= 5 * X.size
    assert_allclose(panorama[panorama != -1], 0.6)


def test_photos_that_do_not_overlap_are_refused():
    with pytest.raises(ValueError, match="no overlap"):
        cl.stitch(CAT, CAT, [[1, 0, 500], [0, 1, 0], [0, 0, 1]])


def test_a_panorama_bears_with_more_change_than_align_but_not_with_a_shared_caption():
    first = cl.sample("gravel")[:160, :240]
    second = np.hstack([first[:, :100], cl.sample("grass")[:160, :140]])
    with pytest.raises(ValueError, match=r"only (3\d|4[0-4])% of the overlap"):
        cl.align(first, second)
    assert_allclose(cl.stitch(first, second).shape, first.shape, atol=3)
    with pytest.raises(ValueError, match="looks alike"):
        cl.stitch(captioned(COINS), captioned(CAT))


def test_photos_that_are_shrunk_unequally_are_refined_from_coarse_to_fine(monkeypatch):
    sizes, refined = [], alignment.refined
    monkeypatch.setattr(alignment, "WORKING", 6000)
    monkeypatch.setattr(alignment, "COARSE", 3000)
    monkeypatch.setattr(alignment, "refined", lambda p, n: sizes.append(n) or refined(p, n))
    found = cl.align(GRAVEL, GRAVEL[20:, 25:])
    assert worst_error(found, [[1, 0, -25], [0, 1, -20], [0, 0, 1]], GRAVEL.shape) < 0.3
    assert sizes == [3000, 6000]
