"""Every route of the masked solver against one direct sparse solve, and values that are missing."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, sparse

import course_lib as cl
from course_lib.reconstruction import capacitance, masked
from course_lib.reconstruction.capacitance import box_for
from course_lib.reconstruction.cholesky import TILE, solve_positive
from course_lib.reconstruction.regions import regions

pytestmark = pytest.mark.filterwarnings("error")

Y, X = np.indices((67, 83))
R = np.hypot(X - 41, Y - 33)
COMPACT = {
    "disc": R < 25,
    "holes": (R < 30) & (R > 6) & ((X % 17 > 0) | (Y % 13 > 0)),
    "top left": X + Y < 60,
    "top right": Y - X < -22,
    "bottom left": Y - X > 6,
    "bottom right": X + Y > 88,
    "left side": np.hypot(X, Y - 33) < 32,
    "bottom side": np.hypot(X - 41, Y - 66) < 35,
    "across": abs(Y - 30) < 12,
    "down": abs(X - 30) < 14,
    "around": R > 20,
    "all but one": (X != 5) | (Y != 60),
    "one short of the border": (X % 82 > 0) & (Y % 66 > 0),
    "from one side to one short of the other": (X < 82) & (Y > 0) & (Y < 40),
}
OTHERS = {
    "comb": (Y % 2 == 0) | (X == 0),
    "large and small pieces": (X < 30) | (X > 52) | ((X % 4 == 0) & (Y % 5 > 1) & (X < 50)),
    "pieces that share a rim": X != Y + 8,
}


def direct(source, target, mask, mixed=False):
    rows, cols = mask.shape
    along, down = (sparse.csr_array(cl.difference_matrix(n)) for n in (cols, rows))
    parts = [sparse.kron(sparse.eye_array(rows), along), sparse.kron(down, sparse.eye_array(cols))]
    steps, inside = sparse.vstack(parts, format="csc"), mask.ravel()
    result = target.reshape(mask.size, -1).astype(float)
    new, old = steps @ source.reshape(mask.size, -1), steps @ result
    wanted = np.where(mixed & (abs(old) > abs(new)), old, new)
    free = steps[:, inside]
    result[inside] += sparse.linalg.splu((free.T @ free).tocsc()).solve(free.T @ (wanted - old))
    return result.reshape(target.shape)


@pytest.mark.parametrize("name", COMPACT | OTHERS)
def test_edits_equal_a_direct_solve(name, rng):
    mask, (source, target) = (COMPACT | OTHERS)[name], rng.random((2, *R.shape, 2))
    if name in COMPACT:
        assert [box_for(region) is not None for region in regions(mask)] == [True]
    for mixed in False, True:
        result = cl.clone(source, target, mask, mixed=mixed)
        assert_allclose(result, direct(source, target, mask, mixed), rtol=0, atol=1e-10)
        assert_array_equal(result[~mask], target[~mask])


def test_random_masks_in_float32(rng):
    for sigma in 1, 2, 4, 6, 9, 14:
        field = ndimage.gaussian_filter(rng.random(R.shape), sigma)
        mask, image = field > np.quantile(field, 0.35), rng.random(R.shape, np.float32)
        result = cl.erase(np.asfortranarray(image), np.asfortranarray(mask))
        assert result.dtype == np.float32
        assert_allclose(result, direct(np.zeros(R.shape), image, mask), rtol=0, atol=1e-7)


@pytest.mark.parametrize("shape", [(5000,), (1, 5000), (5000, 1)])
def test_a_long_gap_in_a_line_is_filled_straight(shape, rng):
    n, line = np.arange(5000), rng.random(5000)
    mask = (n != 1700) & (n != 3300)
    result = cl.erase(line.reshape(shape), mask.reshape(shape))
    assert_allclose(result.ravel(), np.interp(n, n[~mask], line[~mask]), rtol=0, atol=1e-10)


def test_only_a_large_piece_with_a_long_rim_takes_multigrid(monkeypatch, rng):
    sizes, multigrid = [], masked._multigrid
    monkeypatch.setattr(masked, "DIRECT_LIMIT", 2000)
    monkeypatch.setattr(masked, "_multigrid", lambda a, b: sizes.append(len(b)) or multigrid(a, b))
    source, target = 1e-20 * rng.random((2, *R.shape))
    for mask in OTHERS["comb"], Y % 2 == 0, COMPACT["around"]:
        assert_allclose(cl.clone(source, target, mask), direct(source, target, mask), atol=1e-30)
    assert sizes == [OTHERS["comb"].sum()]


@pytest.mark.parametrize("n", [1, TILE, 3 * TILE + 1])
def test_tiles_solve_as_lapack_does(n, rng):
    root, wanted = rng.normal(size=(n, 2 * n)), rng.random((n, 3))
    matrix = root @ root.T
    result = solve_positive(lambda rows, cols: matrix[rows, cols], wanted)
    assert_allclose(result, np.linalg.solve(matrix, wanted), atol=1e-12)


@pytest.mark.parametrize("solve", ["inside", "global"])
@pytest.mark.parametrize("gap", [np.nan, np.inf, -32768, 9.97e36, -3.4e38, np.ma.masked])
@pytest.mark.parametrize("radius", [4, 25])
def test_unused_values_may_be_anything(radius, gap, solve, rng):
    mask, (source, target) = radius > R, rng.random((2, *R.shape, 3), np.float32)
    holed, cut = np.ma.array(target, copy=True), np.ma.array(source, copy=True)
    holed[mask], cut[~ndimage.binary_dilation(mask)] = gap, gap
    assert_array_equal(cl.erase(holed, mask, solve=solve), cl.erase(target, mask, solve=solve))
    for old, mixed in (holed, False), (target, True):
        options = {"mixed": mixed, "solve": solve}
        result = cl.clone(cut, old, mask, **options)
        assert type(result) is np.ndarray
        assert_array_equal(result, cl.clone(source, target, mask, **options))


def test_masked_integers_are_filled():
    heights = np.ma.masked_equal(np.array([10, -32768, 30], np.int16), -32768)
    assert_allclose(cl.erase(heights, heights.mask), [10, 20, 30])


@pytest.mark.parametrize("solve", ["inside", "global"])
@pytest.mark.parametrize("gap", [np.nan, np.inf, -np.inf])
def test_a_gap_that_is_used_is_refused_with_its_place(gap, solve):
    mask, sound = R < 4, np.ones((*R.shape, 2))
    inside, rim, far = (33, 41, 1), (33, 45, 1), (0, 2, 0)
    for name, place, edit in [
        ("image", far, lambda f: cl.erase(f, mask, solve=solve)),
        ("image", inside, lambda f: cl.erase(f, R >= 0, solve=solve)),
        ("source", inside, lambda f: cl.clone(f, sound, mask, solve=solve)),
        ("source", rim, lambda f: cl.clone(f, sound, mask, solve=solve)),
        ("target", far, lambda f: cl.clone(sound, f, mask, solve=solve)),
        ("target", inside, lambda f: cl.clone(sound, f, mask, mixed=True, solve=solve)),
    ]:
        holed = sound.copy()
        holed[place] = gap
        with pytest.raises(ValueError, match=rf"^{name} holds .* at index \({str(place)[1:-1]}\)"):
            edit(holed)


@pytest.mark.parametrize("fill", [-32768, 9.97e36, -3.4e38])
def test_no_data_on_a_rim_is_named_and_stays_in_its_piece(fill, rng):
    mask, image = OTHERS["large and small pieces"], rng.random(R.shape, np.float32)
    spoilt = image.copy()
    spoilt[20, 30] = spoilt[1, 36] = fill
    for edit in cl.erase, lambda f, m: cl.clone(image, f, m), lambda f, m: cl.clone(f, image, m):
        with pytest.warns(UserWarning, match="no-data.*extend|no-data.*erase") as caught:
            result = edit(spoilt, mask)
        assert "(20, 30)" in str(caught[0].message) and caught[0].filename == __file__
        assert_array_equal(result[:, 38:], edit(image, mask)[:, 38:])


def test_no_data_inside_a_source_is_copied_and_harms_nothing(rng):
    source, target = rng.random((2, *R.shape))
    expected = cl.clone(source, target, R < 25)
    source[33, 41] = expected[33, 41] = 9.97e36
    assert_array_equal(cl.clone(source, target, R < 25), expected)


def test_the_target_under_a_mixed_clone_is_checked_for_no_data(rng):
    source, target = rng.random((2, *R.shape))
    target[33, 41] = -9999
    with pytest.warns(UserWarning, match=r"target holds -9999 at index \(33, 41\)"):
        cl.clone(source, target, R < 5, mixed=True)


def test_a_global_erase_integrates_the_edited_field(rng):
    image, mask = rng.random(R.shape), R < 9
    dx, dy = cl.differences(image)
    dx[mask[:, 1:] | mask[:, :-1]] = dy[mask[1:] | mask[:-1]] = 0
    expected = cl.integrate(dx, dy)
    expected += (image - expected)[~mask].mean()
    assert_allclose(cl.erase(image, mask, solve="global"), expected, atol=1e-12)


@pytest.mark.parametrize("solve", ["inside", "global"])
def test_a_tie_between_differences_goes_to_the_source(solve):
    assert_allclose(cl.clone([0, 1, 0], [0, -1, 0], [0, 1, 0], mixed=True, solve=solve)[1], 1)


def test_a_global_clone_warns_of_no_data_in_the_source():
    with pytest.warns(UserWarning, match="source holds -9999"):
        cl.clone([1, -9999, 2], [0, 0, 0], [0, 1, 0], solve="global")


def test_a_slanting_stroke_is_not_given_its_whole_box(monkeypatch):
    monkeypatch.setattr(capacitance, "MATRIX_SHARE", np.inf)
    y, x = np.indices((400, 400))
    assert [box_for(region) for region in regions(abs(x - y) < 3)] == [None]
