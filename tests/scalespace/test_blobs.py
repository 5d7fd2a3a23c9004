"""Blobs in any dimension and unit, near wild values and holes, and chunk by chunk."""

import inspect
import itertools

import numpy as np
import pytest
import scipy
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.scalespace.blobs import Search, candidates, select
from course_lib.scalespace.blobs.levels import SHRINK, Blurs, level_reach, weighted_laplacian
from course_lib.scalespace.blobs.overlaps import shared_part

pytestmark = pytest.mark.filterwarnings("error")

MODES = ["reflect", "mirror", "nearest", "wrap", "constant"]
VOLUME = (0, 1, 2)
NINE = [(r + 0.3, c - 0.2, 3) for r in (20, 50, 80) for c in (20, 50, 80)]


def spot(shape, centre, widths):
    offsets = np.moveaxis(np.indices(shape), 0, -1) - np.asarray(centre)
    return np.exp(-((offsets / widths) ** 2).sum(axis=-1) / 2)


def spots(shape, blobs):
    return sum(spot(shape, blob[:-1], blob[-1]) for blob in blobs)


def in_order(blobs):
    return blobs[np.lexsort(blobs.round().T[::-1])]


@pytest.mark.parametrize("d", [1, 2, 3])
@pytest.mark.parametrize("sigma", [1.6, 2.7, 4.6])
def test_place_size_and_contrast_of_a_gaussian_in_any_dimension(rng, d, sigma):
    n = int(11 * sigma) + 4
    centre = n / 2 + rng.uniform(-0.5, 0.5, d)
    image = 0.5 + 3 * spot((n,) * d, centre, sigma * np.sqrt(d / 2))
    options = {"axes": range(d), "max_sigma": 5}
    assert_allclose(
        cl.detect_blobs(image, threshold=2.96, **options), [[*centre, sigma]], atol=0.03
    )
    assert cl.detect_blobs(image, threshold=3.04, **options).shape == (0, d + 1)


def test_a_ball_peaks_at_its_radius_over_root_three_and_rods_and_sheets_do_not():
    z, y, x = np.indices((31, 31, 31)) - 15
    shapes = [np.sqrt(x**2 + y**2 + z**2), np.hypot(x, y / 2 + z / 2), abs(x)]
    ball, rod, sheet = (np.clip(6.5 - r, 0, 1) for r in shapes)
    options = {"axes": VOLUME, "min_sigma": 2.5, "max_sigma": 5, "exclude_border": 5}
    assert_allclose(cl.detect_blobs(ball, **options), [[15, 15, 15, 6 / np.sqrt(3)]], atol=0.03)
    assert len(cl.detect_blobs(rod, **options)) == len(cl.detect_blobs(sheet, **options)) == 0


@pytest.mark.parametrize("unit", [1, 1e-6])
@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1)])
def test_sizes_are_physical_and_places_are_indices(unit, order):
    spacing, centre = np.array([1.2, 0.4, 0.3]), [6.3, 17.6, 22.2]
    stack = spot((13, 36, 46), centre, 1.5 / spacing).astype(np.float32)
    sizes = {"min_sigma": 0.8 * unit, "max_sigma": 2 * unit}
    found = cl.detect_blobs(stack, axes=order, spacing=unit * spacing[list(order)], **sizes)
    assert found.dtype == np.float32
    assert_allclose(found / [1, 1, 1, unit], [[*centre, 1.5 * np.sqrt(2 / 3)]], atol=0.03)


def test_a_sigma_for_each_axis_gives_a_column_for_each():
    image = spot((40, 200), (20.2, 99.6), (2, 16))
    found = cl.detect_blobs(image, min_sigma=(1, 8), max_sigma=(4, 32))
    assert_allclose(found, [[20.2, 99.6, 2, 16]], rtol=0.005)
    found = cl.detect_blobs(image, min_sigma=(8, 1), max_sigma=(32, 4), axes=(1, 0))
    assert_allclose(found, [[20.2, 99.6, 16, 2]], rtol=0.005)
    assert cl.detect_blobs(0 * image, max_sigma=(4, 5)).shape == (0, 4)


def test_ranges_of_unequal_width_are_climbed_together():
    def response(u):  # Of the blob below, at the share u of the way from least to greatest σ.
        t, b = np.array([2 * 2**u, 2 * 6**u]) ** 2, np.array([9, 25])
        return -(t / (t + b)).sum() * np.sqrt(b / (t + b)).prod()

    u = scipy.optimize.minimize_scalar(response, bounds=(0, 1)).x
    found = cl.detect_blobs(spot((50, 70), (25, 35), (3, 5)), min_sigma=2, max_sigma=(4, 12))
    assert_allclose(found, [[25, 35, 2 * 2**u, 2 * 6**u]], rtol=0.005)


def test_other_axes_are_never_mixed():
    film = np.stack([spot((30, 30), (15, 14), 2), np.zeros((30, 30)), spot((30, 30), (15, 14), 3)])
    film[2] *= 0.5
    expected = np.array([[0, 15, 14, 2], [2, 15, 14, 3]])
    assert_allclose(cl.detect_blobs(film, axes=(1, 2), max_sigma=4), expected, atol=0.02)
    found = cl.detect_blobs(film.transpose(1, 2, 0), axes=(0, 1), max_sigma=4)
    assert_allclose(found, expected[:, [1, 2, 0, 3]], atol=0.02)
    found = cl.detect_blobs(film, axes=VOLUME, min_sigma=(0, 1, 1), max_sigma=(0, 4, 4))
    assert_allclose(found, [[0, 15, 14, 0, 2, 2], [2, 15, 14, 0, 3, 3]], atol=0.02)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("wild", [-32768, 9.97e36, -3.4e38])
def test_wild_pixels_leave_distant_blobs_alone(dtype, wild):
    image = (100 + 0.3 * spots((100, 200), NINE)).astype(dtype)
    clean = cl.detect_blobs(image, threshold=0.1, max_sigma=8)
    image[50, 170] = image[:20, 180:] = wild
    found = cl.detect_blobs(image, threshold=0.1, max_sigma=8)
    assert_allclose(in_order(clean), NINE, atol=0.01)
    assert_allclose(in_order(found[found[:, 1] < 100]), in_order(clean), atol=1e-5)


@pytest.mark.parametrize(("offset", "unit"), [(1e9, 1), (0, 1e-200), (0, 1e300)])
def test_any_offset_and_unit_of_brightness(offset, unit):
    image = offset + unit * spot((30, 30), (14.2, 15), 3)
    assert_allclose(cl.detect_blobs(image, threshold=unit / 2), [[14.2, 15, 3]], atol=0.01)


def test_no_threshold_finds_no_ripple_and_still_a_faint_blob_far_away():
    image = spots((60, 200), [(30, 30, 3)]) + 1e-8 * spots((60, 200), [(30, 170, 3)])
    found = cl.detect_blobs(image, threshold=0, max_sigma=6)
    assert_allclose(found, [[30, 30, 3], [30, 170, 3]], atol=0.01)
    ramp = np.float32(1000 + np.indices((40, 40)).T @ [0.013, 0.007])
    assert not len(cl.detect_blobs(ramp, threshold=0, max_sigma=3, exclude_border=10))


def test_the_default_threshold_warns_on_integers_only():
    image = (255 * spot((20, 20), (10, 10), 2)).astype(np.uint8)
    with pytest.warns(UserWarning, match="threshold") as caught:
        cl.detect_blobs(image, max_sigma=3)
    assert caught[0].filename == __file__
    for quiet, options in (
        (image, {"threshold": 0.1}),
        (image, {"threshold_rel": 0.5}),
        (image > 99, {}),
    ):
        assert len(cl.detect_blobs(quiet, max_sigma=3, **options)) >= 1


def test_a_relative_threshold_and_a_border():
    image = spots((40, 90), [(20, 70, 2)]) + 0.5 * spots((40, 90), [(10, 20, 2)])

    def count(**options):
        return len(cl.detect_blobs(image, max_sigma=3, **options))

    assert [count(threshold_rel=share) for share in (0.49, 0.51, 1)] == [2, 1, 1]
    borders = [9.9, 10.1, (0, 18.9), (0, 19.1), (10.1, 19.1)]
    assert [count(exclude_border=border) for border in borders] == [2, 1, 2, 1, 0]


def test_sizes_beyond_the_range_can_be_reported_at_its_ends():
    image = spots((60, 150), [(30, 20.3, 2), (30.4, 55, 4), (30, 110, 8)])
    options = {"min_sigma": 3, "max_sigma": 5.5, "beyond": "clip"}
    expected = [(30.4, 55, 4), (30, 110, 5.5), (30, 20.3, 3)]
    assert_allclose(cl.detect_blobs(image, **options), expected, atol=0.02)
    # The contrast of a blob of width b at the scale σ is (2σb / (σ² + b²))²: 0.872 and 0.852.
    counts = [len(cl.detect_blobs(image, threshold=c, **options)) for c in (0.845, 0.865, 0.88)]
    assert counts == [3, 2, 1]
    assert cl.detect_blobs(image, min_sigma=4, max_sigma=4, beyond="clip")[:, 2].tolist() == [4] * 3


def search_for(shape, axes, **options):
    parameters = list(inspect.signature(cl.detect_blobs).parameters.values())[1:]
    defaults = {p.name: p.default for p in parameters if p.name != "axes"}
    return Search.of(shape, axes, **defaults | options)


@pytest.mark.parametrize("d", [1, 2, 3])
def test_the_weaker_of_two_goes_when_they_overlap(d):
    radius, half = 2 * np.sqrt(d), {1: 0.5, 2: 2 / 3 - np.sqrt(3) / (2 * np.pi), 3: 5 / 16}[d]

    def kept(distance, **options):  # Equal balls, one radius apart, share `half`.
        pair = np.array([[*[1] * d, 0, 1], [*[1] * (d - 1), 1 + distance * radius, 0, 2]])
        search = search_for((20,) * d, tuple(range(d)), min_sigma=2, **options)
        return (select(pair, search)[:, d - 1] > 1).tolist()

    assert kept(0.99) == kept(1, overlap=half - 1e-6) == kept(1.99, overlap=0) == [True]
    assert kept(1.01) == kept(1, overlap=half + 1e-6) == kept(0.2, overlap=1) == [True, False]
    assert kept(0.001, overlap=1) == [True]
    assert len(kept(18 / radius)) == 2 and len(kept(18.4 / radius, mode="wrap")) == 1


def test_shared_parts_of_unequal_balls_against_counting(rng):
    points = rng.uniform(-1, 1, (100_000, 3))
    points = points[np.linalg.norm(points, axis=1) < 1]
    for distance, radius in (0, 0.5), (0.3, 0.5), (0.8, 0.5), (1.2, 0.4), (1.6, 0.5):
        inside = np.linalg.norm(radius * points + [distance, 0, 0], axis=1) < 1
        assert shared_part(np.array(distance), radius, 3) == pytest.approx(inside.mean(), abs=0.01)


@pytest.mark.parametrize("mode", MODES)
def test_a_border_rule_is_the_same_as_padding(rng, mode):
    image = cl.smooth(rng.normal(size=(40, 47)), 1.5)
    options = {"max_sigma": 5, "threshold": 0.05, "overlap": 1}
    found = cl.detect_blobs(image, mode=mode, exclude_border=1, **options)
    padded = cl.detect_blobs(cl.pad(image, 48, mode=mode), exclude_border=49, **options)
    assert len(found) > 10
    assert_allclose(found, padded - [48, 48, 0], atol=1e-3)


def test_a_blob_across_a_periodic_border_is_found_once():
    image = np.roll(spot((30, 30), (15.5, 14.5), 3), (14, 15), (0, 1))
    (found,) = cl.detect_blobs(image, mode="wrap", max_sigma=4)
    assert set(found[:2].round(2)) <= {0, 29} and found[2] == pytest.approx(3, rel=0.01)


@pytest.mark.parametrize("sigma", [0.8, 1.19, 1.5, 3.9, 4, 7.9, 8, 21])
def test_a_level_has_the_continuous_transfer_function_and_a_finite_reach(sigma):
    impulse = np.eye(1, 601, 301)[0]
    kernel = Blurs(weighted_laplacian(impulse, [1], "reflect", float), "reflect", [0]).at([sigma])
    assert abs(np.flatnonzero(kernel) - 301).max() <= level_reach(sigma)
    omega = np.linspace(0, 2.2, 300)
    transfer = np.cos(np.outer(omega, np.arange(601) - 301)) @ kernel / SHRINK
    error = sigma**2 * abs(transfer - omega**2 * np.exp(-((sigma * omega) ** 2) / 2)).max()
    assert error < (3e-3 if sigma < 1.5 else 1e-4)


@pytest.mark.parametrize("polarity", ["bright", "dark"])
def test_holes_in_a_noisy_slope_are_no_blobs(rng, polarity):
    y, x = np.indices((120, 120))
    image = 5 + 0.05 * x - 0.03 * y + rng.normal(0, 0.01, x.shape)
    image[(np.hypot(y - 60, x - 45) < 12) | (rng.random(x.shape) < 0.1) | (x + y > 170)] = np.nan
    options = {"max_sigma": 6, "exclude_border": 20, "polarity": polarity, "threshold": 0.05}
    assert not len(cl.detect_blobs(image, nan="omit", **options))


def test_blobs_are_found_among_holes_but_not_in_one(rng):
    image = 7 + 0.3 * spots((100, 100), NINE)
    missing = rng.random(image.shape) < 0.1
    missing[72:90, 70:90] = missing[33:37] = True
    found = cl.detect_blobs(np.where(missing, np.nan, image), max_sigma=5, nan="omit")
    assert_allclose(in_order(found), NINE[:-1], atol=0.15)
    masked = np.ma.array(np.where(missing, -32768, image), mask=missing)
    assert_allclose(cl.detect_blobs(masked, max_sigma=5, nan="omit"), found)
    assert cl.detect_blobs(np.full((9, 9), np.nan), nan="omit").shape == (0, 3)
    with pytest.raises(ValueError, match='nan="omit"'):
        cl.detect_blobs(masked)


def in_chunks(image, search, cuts):
    found, wrap = [], search.mode == "wrap"
    for core in itertools.product(*(itertools.pairwise(edges) for edges in cuts)):
        lines = [np.arange(a - r, b + r) for (a, b), r in zip(core, search.reach, strict=True)]
        lines = [
            i if wrap else i[(i >= 0) & (i < n)] for i, n in zip(lines, image.shape, strict=True)
        ]
        block = image[np.ix_(*(i % n for i, n in zip(lines, image.shape, strict=True)))]
        found.append(candidates(block, search, [i[0] for i in lines], [slice(*c) for c in core]))
    return select(np.concatenate(found[::-1]), search)


@pytest.mark.parametrize(
    ("mode", "nan"), [*((mode, "raise") for mode in MODES), ("reflect", "omit")]
)
def test_overlapping_chunks_give_the_result_of_the_whole(rng, mode, nan):
    image = cl.smooth(rng.normal(size=(24, 420)), 2)
    image[:, 190:230] = spot((24, 40), (11.5, 20.5), 4.2)  # Exactly on the seams.
    if nan == "omit":
        image[rng.random(image.shape) < 0.05] = image[5:, 250:290] = np.nan
    options = {"min_sigma": 2, "max_sigma": 5, "threshold": 0.03, "mode": mode, "nan": nan}
    search, whole = search_for(image.shape, (0, 1), **options), cl.detect_blobs(image, **options)
    assert len(whole) > 20 and search.reach[1] < 150
    assert_allclose(in_chunks(image, search, [[0, 12, 24], [0, 211, 333, 420]]), whole, atol=1e-4)
