"""A no-data value changes nothing beyond an operation's reach, and defaults know their units."""

import re
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")

LOWEST = float(np.finfo(np.float32).min)
HALVES = np.indices((70, 150))[0] < 4
LOCAL = {
    "shrink": lambda f: [cl.resize(f, 0.37)],
    "enlarge": lambda f: [cl.resize(f, 1.7)],
    "bilinear": lambda f: [cl.interpolate_bilinear(f, *np.indices(f.shape) - 0.3)],
    "expand": lambda f: [cl.pyramid_expand(f)],
    "stack": lambda f: cl.gaussian_stack(f, 1.5, 3),
    "gaussian": lambda f: cl.gaussian_pyramid(f, 3, factor=0.7),
    "laplacian": lambda f: cl.laplacian_pyramid(f, 4),
    "collapse": lambda f: [cl.collapse(cl.laplacian_pyramid(f, 4))],
    "fsd": lambda f: cl.fsd_pyramid(f, 3),
    "directional": lambda f: sum(cl.directional_pyramid(f, 3), []),
    "quincunx": lambda f: cl.quincunx_laplacian_pyramid(f, 5),
    "quincunx collapse": lambda f: [cl.quincunx_collapse(cl.quincunx_laplacian_pyramid(f, 5))],
    "blend, first": lambda f: [cl.pyramid_blend(f, np.ones_like(f), HALVES, 3)],
    "blend, second": lambda f: [cl.pyramid_blend(np.ones_like(f), f, HALVES, 3)],
    "quantize": lambda f: cl.quantize_pyramid([f], 0.25),
}


@pytest.mark.parametrize("name", LOCAL)
@pytest.mark.parametrize("fill", [-32768, 9.97e36, LOWEST])
@pytest.mark.parametrize("where", [np.s_[1, 1], np.s_[:30, :30]], ids=["pixel", "patch"])
def test_no_data_stays_within_reach(name, fill, where, rng):
    image = rng.random(HALVES.shape, np.float32)
    expected = LOCAL[name](image)
    image[where] = fill
    for result, clean in zip(LOCAL[name](image), expected, strict=True):
        far = np.s_[:, result.shape[1] * 2 // 5 + 1 :]
        assert_allclose(result[far], clean[far], rtol=0, atol=1e-6)


@pytest.mark.parametrize(("length", "factor"), [(40_000, 0.3), (40_000, 0.005), (3000, 0.005)])
def test_no_data_stays_within_reach_in_a_long_signal(length, factor, rng):
    signal = rng.random(length, np.float32)
    expected = cl.resize(signal, factor)
    signal[0] = 9.97e36
    assert_allclose(cl.resize(signal, factor)[5:], expected[5:], rtol=0, atol=1e-5)


@pytest.mark.parametrize("levels", [2, 3, 4])
def test_a_blend_reaches_as_far_as_it_says(levels):
    for place in range(60, 68):
        impulse = np.arange(128) == place
        reached = np.flatnonzero(
            cl.pyramid_blend(impulse, 0 * impulse, np.linspace(0, 1, 128) ** 2, levels)
        )
        assert abs(reached - place).max() < 2 ** (levels + 1)


@pytest.mark.parametrize(("fill", "levels"), [(-9999, None), (-9999, 5), (1e30, 7)])
def test_a_blend_that_spans_the_image_names_a_no_data_value(rng, fill, levels):
    first, second = rng.random((2, *HALVES.shape))
    first, second, mask = first[:, :128], second[:, :128], HALVES[:, :128]
    second[5, 9] = fill
    named = re.escape(f"second holds {fill} at index (5, 9)")
    with pytest.warns(UserWarning, match=f"{named}.*fewer levels"):
        cl.pyramid_blend(first, second, mask, levels)
    cl.pyramid_blend(first, second, mask, 4)


ROUND_TRIPS = {
    "laplacian": lambda f, n: cl.collapse(cl.laplacian_pyramid(f, n)),
    "wide blur": lambda f, n: cl.collapse(cl.laplacian_pyramid(f, n, blur=2)),
    "small steps": lambda f, n: cl.collapse(cl.laplacian_pyramid(f, 2 * n, factor=0.8)),
    "fsd": lambda f, n: cl.collapse(cl.fsd_pyramid(f, n)),
    "directional": lambda f, n: sum(map(cl.collapse, cl.directional_pyramid(f, n))),
    "haar": lambda f, n: cl.haar_collapse(cl.haar_pyramid(f, n)),
    "quincunx": lambda f, n: cl.quincunx_collapse(cl.quincunx_laplacian_pyramid(f, 2 * n - 2)),
}


@pytest.mark.parametrize("name", ROUND_TRIPS)
def test_a_pyramid_of_any_depth_keeps_no_data_local_or_warns(name, rng):
    clean = rng.random((129, 100))
    marked = clean.copy()
    marked[67, 55] = 9.97e36
    for levels in range(2, 9):
        with warnings.catch_warnings(record=True, action="always") as notices:
            result = ROUND_TRIPS[name](marked, levels)
        spoiled = np.mean(abs(result - ROUND_TRIPS[name](clean, levels)) > 0.01)
        assert len(notices) <= 1 and (spoiled > 0.1 if notices else spoiled < 0.7)


def test_no_data_in_one_frame_of_many_makes_a_pyramid_warn(rng):
    frames = rng.random((20, 16, 16))
    frames[3, :, :14] = 9.97e36
    with pytest.warns(UserWarning, match=r"index \(3, 0, 0\)"):
        cl.laplacian_pyramid(frames, axes=(1, 2))


def test_quantising_treats_each_value_alone():
    assert_array_equal(cl.quantize([0.3, 1e300, -1e308], 0.25), [0.25, 1e300, -1e308])
    assert_array_equal(cl.quantize(np.float32([3e38, 1]), 2e38), np.float32([3e38, 0]))


def test_the_default_peak_warns_of_8_bit_data():
    black, grey = np.zeros((4, 4), np.uint8), np.full((4, 4), 10, np.uint8)
    for pair in (black, grey), (grey, black), (grey / 255, grey), (grey + 30.0, grey + 20.0):
        with pytest.warns(UserWarning, match="peak=1.*255") as caught:
            cl.psnr(*pair)
        assert [one.filename for one in caught] == [__file__]
    assert cl.psnr(black, grey, peak=1) == pytest.approx(-20)
    assert cl.psnr(black > 0, grey > 0) == 0
