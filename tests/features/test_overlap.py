"""The geometry and statistics of two photos' overlap, against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage, signal

import course_lib as cl
from course_lib.features import evidence, homography, refinement, stitching, tiles, warping
from course_lib.features.tiles import Pair
from course_lib.features.warping import shift

pytestmark = pytest.mark.filterwarnings("error")

MATRIX = np.array([[0.9, -0.1, 6], [0.15, 1.1, -4], [1e-3, -2e-3, 1]])
Y, X = np.indices((60, 84), float)
NOISE = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(60, 84)), 1)


def moved(matrix, x=X, y=Y):
    u, v, w = np.tensordot(matrix, [x, y, np.ones_like(x)], 1)
    return np.array([u / w, v / w])


def waves(x, y):
    return np.sin(x / 3 + y / 7) + np.cos(y / 2.5 - x / 9)


def test_depth_is_the_distance_to_the_nearest_side():
    x, y = moved(MATRIX)
    assert_allclose(warping.sources(MATRIX, X.shape), [x, y])
    sides = np.min([x + 0.5, 69.5 - x, y + 0.5, 49.5 - y], axis=0)
    assert_allclose(warping.depth(x, y, (50, 70, 3)), sides, atol=1e-12)


def test_the_overlap_of_shifted_frames_is_a_rectangle():
    points = warping.overlap(-2 * shift(-30, 20), (100, 199), (200, 101))
    assert_allclose([points.min(axis=0), points.max(axis=0)], [[30, 0], [130, 99]])
    assert len(points) == 51 * 100
    assert warping.overlap(shift(-30.3, 0), (100, 199), (200, 101))[:, 0].min() == 30


def test_centred_points_have_mean_zero_and_spread_one(rng):
    points = rng.normal([5, -9], [1, 4], (7, 2))
    centred = cl.apply_homography(homography._centring(points), points)
    assert_allclose([*centred.mean(axis=0), centred.std()], [0, 0, 1], atol=1e-12)


def test_a_shrunk_ramp_keeps_its_values_where_the_homography_takes_them():
    small, matrix = tiles.shrunk(X + 3 * Y, 0.43)
    x, y = moved(np.linalg.inv(matrix), *np.indices(small.shape)[::-1])
    assert small.shape == (26, 36)
    assert_allclose(small[3:-3, 3:-3], (x + 3 * y)[3:-3, 3:-3], atol=0.01)


@pytest.mark.parametrize(("pixels", "first"), [(1e9, (30, 42)), (10 * 14, (10, 14))])
def test_both_photos_come_to_the_size_of_the_smaller_or_of_the_budget(pixels, first):
    half = 3 * np.array([[0.5, 0, -0.25], [0, 0.5, -0.25], [0, 0, 1]])
    pair, to_a, to_b = tiles.at_size(Pair(X, 2 * X[:30, :42] + 0.5, half), pixels)
    assert pair.first.shape == pair.second.shape == first
    assert_allclose(pair.matrix, 3 * np.eye(3), atol=1e-12)
    assert_allclose(to_b @ half, 3 * to_a)
    assert_allclose(pair.first[:, 6:-6], pair.second[:, 6:-6], atol=0.02)


def test_one_photo_is_laid_over_the_other():
    warped, inside = tiles.laid_over(Pair(X[:40, :50], X + 3 * Y, shift(-10, 30)))
    x, y = X[:40, :50], Y[:40, :50]
    assert_allclose(inside, np.min([x - 9.5, 49.5 - x, y + 0.5, 29.5 - y], axis=0))
    assert_allclose(warped, (x - 10 + 3 * (y + 30)) * (inside > 0))


def test_a_photo_loses_the_shadows_and_highlights_that_the_other_has_lost():
    scene = (X + 2 * Y + 1) / 203
    clipped = (2 * scene - 0.6).clip(0, 1)[5:, 9:]
    for pair, k in (Pair(scene, clipped, shift(-9, -5)), 0), (Pair(clipped, scene, shift(9, 5)), 1):
        result = tiles.equally_clipped(pair)
        assert_allclose(result[k], scene.clip(0.3, 0.8), atol=0.005)
        assert_allclose(result[1 - k], clipped, atol=0.01)
    assert (tiles.equally_clipped(Pair(scene, 1.0 * (X > 40), np.eye(3))).first == scene).all()


def test_tiles_correlate_as_their_pixels_in_the_overlap_do(rng):
    a, b = rng.random((2, 17, 31))
    inside = np.where(X[:17, :31] > 3, 3.5, 2.5)
    used, centred = tiles.centred_tiles(inside, a, b)
    assert used.tolist() == [True, True, True, False, False, False]
    for k, cols in enumerate([slice(4, 12), slice(12, 24), slice(24, 31)]):
        p, q = a[:12, cols].ravel(), b[:12, cols].ravel()
        expected = np.corrcoef(p, q)[0, 1], p.std() * p.size**0.5, q.std() * q.size**0.5
        assert_allclose(np.array(tiles.correlations(*centred))[:, k], expected)
    assert not tiles.correlations(centred[0], 1e-4 * centred[1])[0].any()


def test_moves_are_the_derivatives_of_a_homography_by_its_entries(rng):
    x, y = rng.random((2, 5))
    grown = [moved(np.eye(3) + 1e-7 * e.reshape(3, 3), x, y) - [x, y] for e in np.eye(9)[:8]]
    assert_allclose(refinement._moves(x, y), np.transpose(grown) / 1e-7, atol=1e-6)


def test_one_correction_takes_away_most_of_a_small_error_at_any_exposure():
    truth = np.array([[1.003, 0.002, -0.2], [-0.002, 0.998, 0.2], [2e-5, -3e-5, 1]])
    pair = Pair(waves(*moved(truth)), 5 + 3 * waves(X, Y), np.eye(3))
    change = np.linalg.solve(*refinement._normal_equations(pair, 84))
    assert_allclose(
        84 * refinement._moves(X.ravel() / 84, Y.ravel() / 84) @ change,
        (moved(truth) - [X, Y]).reshape(2, -1).T,
        atol=0.04,
    )


def test_refinement_finds_the_homography_from_a_pixel_away():
    pair = Pair(waves(*moved(MATRIX)), waves(X, Y), MATRIX @ shift(0.8, -0.7))
    found, doubt = refinement.refined(pair, 3000)
    assert abs(moved(found.matrix) - moved(MATRIX))[:, 10:-10, 10:-10].max() < 0.1
    stripes = np.sin(X / 3)
    assert doubt < 0.01 < refinement.refined(Pair(stripes, stripes, np.eye(3)), 1e9)[1]


def test_the_doubt_is_the_largest_standard_error_over_the_overlaps_size(monkeypatch):
    normal = np.diag([1e8, 1e8, 400, 1e8, 1e8, 100, 1e8, 1e8])  # Only the shift is unsure.
    monkeypatch.setattr(refinement, "_normal_equations", lambda *_: (normal, np.zeros(8)))
    _, doubt = refinement.refined(Pair(X, X, np.eye(3)), 1e9)
    variance = 2 / refinement.SAMPLES * (1 / 401 + 1 / 101)
    assert doubt == pytest.approx(variance**0.5 * 84 / 83, rel=1e-3)


def test_agreement_is_the_share_of_alike_tiles_weighed_by_depth_and_contrast():
    pattern = np.tile(NOISE[:12, :12], (5, 7))
    depth = np.min([X + 0.5, 83.5 - X, Y + 0.5, 59.5 - Y], axis=0)
    for contrast in 1, 0.3:
        first = pattern * np.where(X < 24, contrast, 1)
        share = evidence.agreement(Pair(first, np.where(X < 24, -first, first), np.eye(3)))
        cells = np.ma.array(first, mask=depth < 3).reshape(5, 12, 7, 12)
        size = np.sqrt(cells.var(axis=(1, 3)) * cells.count(axis=(1, 3)))
        votes = (
            depth.reshape(cells.shape).sum(axis=(1, 3)) * (2 * size / size.mean()).clip(0, 1) ** 2
        )
        assert share == pytest.approx(votes[:, 2:].sum() / votes.sum())
    assert evidence.agreement(Pair(NOISE, NOISE, shift(2, -2))) == 1
    fainter = np.where(X < 24, -0.1, 1) * pattern  # The clearer of two tiles counts.
    for pair in (first, fainter), (fainter, first):
        assert evidence.agreement(Pair(*pair, np.eye(3))) == pytest.approx(share)
    assert evidence.agreement(Pair(NOISE, NOISE, shift(72, 30))) == 0


def test_fits_are_normalized_correlations_where_a_third_of_the_mask_is_kept(rng):
    mask_a, mask_b = (rng.random((2, 7, 9)) < 0.9).astype(float)
    a, b = rng.normal(0, 0.01, (2, 7, 9)) * [mask_a, mask_b]
    kept = signal.correlate2d(mask_a, mask_b) > mask_a.sum() / 3
    energy = signal.correlate2d(a**2, mask_b) * signal.correlate2d(mask_a, b**2)
    fits = evidence._fits(a, b, mask_a, mask_b)[:13, :17]
    assert_allclose(fits[kept], signal.correlate2d(a, b)[kept] / np.sqrt(energy[kept]))
    assert not fits[signal.correlate2d(mask_a, mask_b) < mask_a.sum() / 3].any()


def test_repetition_tells_tiles_from_symmetry_from_neither():
    tiled, symmetric = np.tile(NOISE[:, :21], 4), NOISE + np.flip(NOISE)
    found = [evidence.repetition(Pair(f, 7 + f, np.eye(3))) for f in (tiled, symmetric, NOISE)]
    assert_allclose([found[0][0], found[1][1]], 1, atol=0.03)
    assert max(found[0][1], found[1][0], *found[2]) < 0.5


def test_repetition_is_relative_to_the_fit_in_place_and_looks_up_as_well_as_down(rng):
    symmetric, noise = NOISE + np.flip(NOISE), rng.normal(0, 0.3, X.shape)
    pair = Pair(symmetric, symmetric + noise, np.eye(3))
    assert evidence.repetition(pair)[1] == pytest.approx(1, abs=0.01)
    for rows in 12, -12:
        pair = Pair(NOISE, NOISE + np.roll(NOISE, rows, axis=0), np.eye(3))
        assert evidence.repetition(pair)[0] == pytest.approx(1, abs=0.1)


def test_a_constant_has_no_detail_in_the_mask_or_far_from_it():
    assert_allclose(evidence._detail(5 + 0 * X, 1.0 * (X < 20)), 0, atol=1e-7)


def test_the_halfway_view_has_half_the_tilt_and_keeps_one_point_as_it_is():
    view = stitching._halfway(3 * MATRIX, np.array([70.0, 20]), (60, 84))
    row = MATRIX[2] / (MATRIX[2] @ [70, 20, 1]) + [0, 0, 1]
    assert_allclose(view[2] / view[2, 2], row / row[2])
    still = np.array([(70 + 42) // 2, (20 + 30) // 2])
    assert_allclose(cl.apply_homography(view, still + 1e-3 * np.eye(2)), 1e-3 * np.eye(2), 1e-5)


def test_an_outline_is_that_of_the_pixels_and_has_no_end_beyond_the_horizon():
    corners = [[-0.5, -0.5], [83.5, -0.5], [83.5, 59.5], [-0.5, 59.5]]
    for matrix in MATRIX, -MATRIX:
        assert_allclose(stitching._outline(matrix, X.shape), cl.apply_homography(MATRIX, corners))
    horizon = np.array([[1, 0, 0], [0, 1, 0], [-1 / 70, 0, 1]])
    assert np.ptp(stitching._outline(horizon, X.shape), axis=0).min() > 1e8


def test_exposures_meet_at_their_geometric_mean_unless_the_values_are_not_light():
    a = np.array([[1.0, 0, 2], [7, 0, 2]])
    assert_allclose(stitching._gain(a, np.array([[1.0, 1, 0], [1, 1, 0]])), [2, 1, 1])
    assert stitching._gain(np.array([-3.0, 4]), np.array([2.0, 2])) == 1
    assert stitching._gain(np.array([-1.0, 5]), np.array([0.5, 0.5])) == 2
