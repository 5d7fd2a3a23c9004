import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import interpolate, special, stats

import course_lib as cl


def closed(curve):
    return (curve[0] == curve[-1]).all()


def blurred_disc(size, centre, radius, blur):
    """The exact Gaussian blur of a disc: the chance that a Gaussian point falls inside it."""
    y, x = np.indices((size, size))
    squared = (x - centre[0]) ** 2 + (y - centre[1]) ** 2
    return stats.ncx2.cdf((radius / blur) ** 2, 2, squared / blur**2)


def test_crossings_of_a_sine():
    found = cl.zero_crossings(np.sin((np.arange(40) - 0.3) * np.pi / 9.4))
    assert_allclose(found, 0.3 + 9.4 * np.arange(5), atol=2e-3)


@pytest.mark.parametrize(
    ("signal", "expected"),
    [([1, 0, -5], [1]), ([1, 0, 1], []), ([1, 0, 0, -1], []), ([0, 0], []), ([3], [])],
)
def test_only_a_change_of_sign_is_a_crossing(signal, expected):
    assert_array_equal(cl.zero_crossings(signal), expected)
    wobbly = signal + 1e-9 * (-1.0) ** np.arange(len(signal))
    assert_array_equal(cl.zero_crossings(wobbly, tolerance=1e-6), expected)
    curves = cl.zero_contours(np.tile(wobbly, (3, 1)), tolerance=1e-6)
    assert [set(curve[:, 0]) for curve in curves] == [{x} for x in expected]


def test_contours_join_the_crossings_of_rows_and_columns_and_end_only_at_the_border(rng):
    values = rng.normal(size=(14, 19))
    points = [(x, y) for y, row in enumerate(values) for x in cl.zero_crossings(row)]
    points += [(x, y) for x, column in enumerate(values.T) for y in cl.zero_crossings(column)]
    curves = cl.zero_contours(values)
    assert_allclose(*(np.unique(np.round(p, 8), axis=0) for p in (np.vstack(curves), points)))
    for curve in curves:
        assert np.abs(np.diff(curve, axis=0)).max() <= 1 + 1e-12
        ends = curve[[0, -1]].round(9)
        assert closed(curve) or ((ends == 0) | (ends == (18, 13))).any(axis=1).all()


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("sigma", [1, 2, 3])
@pytest.mark.parametrize("seed", range(3))
def test_a_blurred_disc_gives_one_closed_sub_pixel_contour(seed, sigma, dtype):
    rng = np.random.default_rng(seed)
    centre, radius = rng.uniform(46, 50, 2), rng.uniform(20, 25)
    disc = 0.2 + 0.6 * blurred_disc(97, centre, radius, 1.5)
    (rim,) = cl.marr_hildreth(disc.astype(dtype), sigma)
    assert closed(rim) and rim.dtype == dtype
    x, y = (rim - centre).T
    assert abs(np.diff(np.unwrap(np.arctan2(y, x))).sum()) == pytest.approx(2 * np.pi)
    assert_allclose(np.hypot(x, y), radius + (sigma**2 + 1.5**2) / (2 * radius), atol=0.025)


@pytest.mark.parametrize("position", [20, 20.25, 20.5])
def test_a_straight_edge_on_a_slope_is_found_in_place(position):
    x = np.arange(81) - 20
    image = np.tile(special.ndtr(x - position) + 0.01 * x, (5, 1))
    for picture, axis in (image, 0), (image.T, 1):
        (edge,) = cl.marr_hildreth(picture, 2)
        assert_allclose(edge[:, axis], position + 20, atol=0.015)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("sigma", [0.3, 1, 4])
def test_rounding_error_draws_no_contours(sigma, dtype):
    x, y = cl.coordinates(100)
    assert cl.marr_hildreth(np.full((30, 30), 1e6 / 7, dtype), sigma) == []
    for curve in cl.marr_hildreth((0.3 + x / 700 + y / 900).astype(dtype), sigma):
        assert np.abs(curve - 49.5).min() > 49.5 - 5 * sigma - 2  # Reflection bends the ramp.


def test_a_threshold_removes_the_noise_and_leaves_the_rim_closed():
    noisy = cl.add_noise(cl.disc(81, 25), 0.05)
    assert len(cl.marr_hildreth(noisy, 2)) > 10
    (rim,) = cl.marr_hildreth(noisy, 2, threshold=0.1)
    assert closed(rim)
    assert_allclose(np.hypot(*(rim - 40).T), 25, atol=0.5)
    assert cl.marr_hildreth(noisy, 2, threshold=0.3) == []


@pytest.mark.parametrize("turns", range(4))
def test_a_fading_rim_is_cut_into_one_arc_wherever_its_loop_begins(turns):
    image = np.rot90(cl.disc(81, 25) * (1 + cl.coordinates(81)[0] / 50), turns)
    (arc,) = cl.marr_hildreth(image, 2, threshold=0.19)
    assert not closed(arc)
    assert np.hypot(*np.diff(arc, axis=0).T).sum() == pytest.approx(25 * np.pi, rel=0.1)


def test_conventions():
    mask = cl.disc(31, 9, softness=0)
    for kind in bool, np.uint8:
        assert_array_equal(cl.marr_hildreth(mask.astype(kind), 2), cl.marr_hildreth(mask, 2))
    assert cl.marr_hildreth([[1]], 1) == cl.marr_hildreth([[0, 0, 1, 1]], 1, threshold=0.1) == []
    for words, call in {
        "to_gray": lambda: cl.marr_hildreth(np.ones((4, 4, 3)), 1),
        "threshold is -1": lambda: cl.marr_hildreth(mask, 1, threshold=-1),
        "zero_contours": lambda: cl.zero_crossings(mask),
        "NaN": lambda: cl.zero_contours([[1, np.nan]]),
    }.items():
        with pytest.raises(ValueError, match=words):
            call()


def test_the_threshold_reads_the_slope_at_the_edge_and_not_at_its_mirror_image():
    y, x = np.indices((30, 60))
    image = special.ndtr(x - 12.3) + 0.1 * special.ndtr(x - 45.6) + 0 * y
    for picture, axis in (image, 0), (image.T, 1):
        (edge,) = cl.marr_hildreth(picture, 1, threshold=0.1)  # The slopes are 0.28 and 0.028.
        assert len(edge) == 30
        assert_allclose(edge[:, axis], 12.3, atol=0.03)


@pytest.mark.parametrize("fill", [-32768, 9.97e36, -3.4e38])
def test_a_fill_value_hides_no_distant_edge(fill):
    image = (0.01 * cl.disc(61, 9)).astype(np.float32)
    (expected,) = cl.marr_hildreth(image, 1)
    image[0, 0] = fill
    (rim,) = [curve for curve in cl.marr_hildreth(image, 1) if curve.min() > 10]
    assert_allclose(rim, expected)


def test_a_contour_runs_through_the_zeros_of_a_diagonal_in_one_piece():
    y, x = np.indices((7, 7))
    for values in x - y, x + y - 6:
        (curve,) = cl.zero_contours(values)
        assert_allclose(np.hypot(*(curve[0] - curve[-1])), 6 * np.sqrt(2))


def test_an_open_edge_that_fades_in_the_middle_is_cut_there_and_keeps_both_ends():
    y, x = np.indices((21, 20))
    image = (0.2 + abs(y - 10) / 10) * np.tanh(x - 9.5)
    slopes = cl.gradient(image, 1).magnitude[:, 9]
    pieces = cl.marr_hildreth(image, 1, threshold=(slopes[1] + slopes[2]) / 2)
    rows = [sorted(piece[:, 1].round(6)) for piece in pieces if np.allclose(piece[:, 0], 9.5)]
    assert sorted(rows) == [[0, 1], [19, 20]]


def test_a_value_equal_to_the_tolerance_is_a_zero():
    signal = np.float32([3, -1, -5])
    crossings = cl.zero_crossings(signal, tolerance=1)
    (curve,) = cl.zero_contours([signal, signal], tolerance=1)
    assert crossings.tolist() == [1] and sorted(curve.tolist()) == [[1, 0], [1, 1]]
    assert crossings.dtype == curve.dtype == np.float32


@pytest.mark.parametrize("seed", range(4))
def test_a_threshold_keeps_the_segments_with_two_steep_ends_and_leaves_them_joined(seed):
    def segments(curves):
        return [(*a, *b) for curve in curves for a, b in zip(curve[:-1], curve[1:], strict=True)]

    image = np.random.default_rng(seed).normal(size=(30, 37))
    magnitude = cl.gradient(image, 1).magnitude
    slope = interpolate.RegularGridInterpolator(
        (range(37), range(30)), magnitude.T, bounds_error=False, fill_value=None
    )
    every = np.array(segments(cl.marr_hildreth(image, 1)))
    weaker = np.minimum(slope(every[:, :2]), slope(every[:, 2:]))
    for threshold in 0.1, 0.2, 0.3:
        pieces = cl.marr_hildreth(image, 1, threshold=threshold)
        assert sorted(segments(pieces)) == sorted(map(tuple, every[weaker >= threshold]))
        assert min(map(len, pieces)) >= 2
        arcs = [piece for piece in pieces if not closed(piece)]
        assert not {tuple(arc[0]) for arc in arcs} & {tuple(arc[-1]) for arc in arcs}


@pytest.mark.parametrize(
    ("sigma", "level", "contrast"), [(2, 0, 1e-25), (2, 0, 1e25), (6, 1000, 0.02), (1e-3, 100, 1)]
)
def test_an_edge_is_found_in_any_unit_and_on_a_bright_ground(sigma, level, contrast):
    row = np.float32(level + contrast * (np.arange(80) >= 40))
    (edge,) = cl.marr_hildreth([row, row], sigma)
    assert_allclose(edge[:, 0], 39.5, atol=0.01)
