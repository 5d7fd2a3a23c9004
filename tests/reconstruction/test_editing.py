import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import course_lib as cl
from course_lib.images.scenes import lettered_sign
from course_lib.reconstruction import masked

Y, X = np.indices((9, 11))
MASKS = {
    "pixel": (X == 4) & (Y == 4),
    "corner": (X < 4) & (Y < 3),
    "thin line across": Y == 4,
    "ring": np.abs(np.hypot(X - 5, Y - 4) - 3) < 1,
    "whole border": (X % 10 == 0) | (Y % 8 == 0),
    "chessboard": (X + Y) % 2 == 0,
    "all but one": X + Y > 0,
}


@pytest.mark.parametrize("solve", ["inside", "global"])
@pytest.mark.parametrize("mixed", [False, True])
@pytest.mark.parametrize("name", MASKS)
def test_clone_is_the_dense_least_squares_solution(name, mixed, solve, rng):
    source, target = rng.random((2, 9, 11, 3))
    inside, matrix = MASKS[name].ravel(), cl.gradient_matrix(9, 11)
    expected = target.reshape(-1, 3).copy()
    new, old = matrix @ source.reshape(-1, 3), matrix @ expected
    touched = (np.abs(matrix) @ inside > 0)[:, None]
    wanted = np.where(touched & ((np.abs(new) >= np.abs(old)) | (not mixed)), new, old)
    free = inside if solve == "inside" else np.ones_like(inside)
    change = np.linalg.lstsq(matrix[:, free], wanted - old)[0]
    expected[free] += change if solve == "inside" else change - change[~inside].mean(axis=0)
    result = cl.clone(source, target, MASKS[name], mixed=mixed, solve=solve)
    assert_allclose(result.reshape(-1, 3), expected, atol=1e-10)
    if solve == "inside":
        assert_array_equal(result[~MASKS[name]], target[~MASKS[name]])


@pytest.mark.parametrize("solve", ["inside", "global"])
def test_empty_and_full_masks(solve, rng):
    source, target = rng.random((2, 5, 6, 3))
    nothing, mean = np.zeros((5, 6), bool), target.mean(axis=(0, 1))
    assert_array_equal(cl.clone(source, target, nothing, solve=solve), target)
    whole = cl.clone(source, target, ~nothing, solve=solve)
    assert_allclose(whole, source - source.mean(axis=(0, 1)) + mean)
    assert_allclose(cl.erase(target, ~nothing, solve=solve) - mean, 0, atol=1e-12)


@pytest.mark.parametrize("kind", ["all but one", "chessboard", "speckle", "stripes"])
def test_a_large_mask_recovers_a_known_image(kind, rng):
    y, x = np.indices((210, 210))
    mask = {
        "all but one": x + y > 0,
        "chessboard": (x + y) % 2 == 0,
        "speckle": rng.random(x.shape) < 0.7,
        "stripes": y % 2 == 0,
    }[kind]
    assert mask.sum() > masked.DIRECT_LIMIT
    truth = np.dstack([rng.random(x.shape), np.zeros(x.shape)])
    result = cl.clone(2 * (truth > -1) + truth, np.where(mask[..., None], 9, truth), mask)
    assert_allclose(result, truth, atol=1e-8)


def test_the_equations_follow_the_mask(monkeypatch):
    import scipy.sparse.linalg as solvers

    sizes, splu = [], solvers.splu
    monkeypatch.setattr(solvers, "splu", lambda a, **k: sizes.append(a.shape) or splu(a, **k))
    mask = np.zeros((600, 800), bool)
    mask[:3, :3] = mask[-3:, -3:] = True
    assert_allclose(cl.erase(1 + mask, mask), 1)
    assert sizes == [(18, 18)]


@pytest.mark.parametrize("name", MASKS)
def test_erase_leaves_each_masked_pixel_the_mean_of_its_neighbours(name, rng):
    image, mask = rng.random((9, 11, 3)), MASKS[name]
    result = cl.erase(image, mask)
    assert_array_equal(result[~mask], image[~mask])
    assert_allclose(ndimage.laplace(result, axes=(0, 1))[mask], 0, atol=1e-10)


def test_a_small_mask_costs_one_copy_of_a_large_image(peak_bytes, rng):
    source, target = rng.random((2, 1000, 1000, 3))
    mask = np.zeros((1000, 1000), bool)
    mask[:20, :20] = mask[-20:, -20:] = True
    cl.erase([0, 9, 2], [0, 1, 0])  # Loads the solver.
    result, peak = peak_bytes(lambda: cl.clone(source, target, mask))
    assert peak < 1.2 * target.nbytes
    assert_array_equal(result[~mask], target[~mask])


def test_a_500_by_500_colour_region_needs_no_sparse_matrix(monkeypatch, rng):
    monkeypatch.delattr(masked, "_solve_sparse")
    truth, mask = rng.random((502, 502, 3)), np.pad(np.ones((500, 500), bool), 1)
    assert_allclose(cl.clone(truth + 2, truth * ~mask[..., None], mask), truth, atol=1e-8)


def test_erase_gives_the_blank_sign():
    image, mask = lettered_sign()
    blank, _ = lettered_sign(lettering=False)
    assert np.abs(image - blank).max() > 0.5
    assert np.abs(cl.erase(image, mask) - blank).max() < 1 / 255


def test_erase_replaces_a_mast_with_sky():
    image = cl.sample("rocket")
    mask = np.zeros(image.shape[:2], bool)
    mask[115:350, 430:472] = True
    result, mast = cl.erase(image, mask), np.s_[125:300, 432:470]
    sky = (image[125:300, 420:428].mean(axis=1) + image[125:300, 474:482].mean(axis=1)) / 2
    assert np.abs(image[mast] - sky[:, None]).max() > 0.25
    assert np.abs(result[mast] - sky[:, None]).max() < 0.05
    assert np.abs(ndimage.laplace(result, axes=(0, 1))[mask]).max() < 1e-10


@pytest.mark.parametrize("on", [1, 1.0, np.uint8(255)])
def test_masks_of_numbers(on):
    assert_allclose(cl.erase([0, 9, 2], np.array([0, 1, 0]) * on), [0, 1, 2])


def test_flattening_keeps_a_step_and_drops_texture(rng):
    step, grain = 1.0 * (X > 5), rng.uniform(-0.02, 0.02, X.shape)
    assert (cl.flatten_texture(step + grain, 0.05) - step).std() < grain.std() / 2
    assert_allclose(cl.flatten_texture(step + grain, 0), step + grain, atol=1e-12)


def test_a_difference_equal_to_the_threshold_is_dropped():
    assert cl.flatten_texture([0, 1, 3, 4], 1) == pytest.approx([1, 1, 3, 3])


@pytest.mark.parametrize("solve", ["inside", "global"])
def test_a_clone_is_in_single_precision_only_if_both_images_are(solve):
    single, mask = np.float32([1, 2, 4]), [0, 1, 0]
    assert cl.clone(single, single, mask, solve=solve).dtype == np.float32
    assert cl.clone([1, 2, 4], single, mask, solve=solve).dtype == np.float64


def test_flattening_keeps_the_mean_of_many_pixels_in_single_precision():
    image = np.full((100, 100, 3), 0.1, np.float32)
    assert_allclose(cl.flatten_texture(image), image, 1e-6)


@pytest.mark.filterwarnings("error")
def test_a_global_edit_takes_differences_that_single_precision_cannot_hold(rng):
    image = np.float32(3e38 * rng.uniform(-1, 1, X.shape))
    assert_allclose(cl.clone(image, image, MASKS["ring"], solve="global"), image, 1e-6)
