"""The two solvers of the heat equation agree with its matrix, and each is used where it must be."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

import course_lib as cl
from course_lib.filtering import strips
from course_lib.scalespace.heat import Waves, solver

pytestmark = pytest.mark.filterwarnings("error")


def heat_matrix(n, t, mode):
    d = np.diff(np.eye(n), axis=0) if mode == "reflect" else np.roll(np.eye(n), 1, 0) - np.eye(n)
    return linalg.expm(-t / 2 * d.T @ d)


@pytest.mark.parametrize("peak", [1, 1e6])
@pytest.mark.parametrize("mode", ["reflect", "wrap"])
@pytest.mark.parametrize("t", [(0, 0), (0, 0.3), (30, 9)])
def test_an_odd_image_in_strips_is_multiplied_by_the_matrices(rng, monkeypatch, peak, mode, t):
    monkeypatch.setattr(strips, "STRIP", 1)
    f = rng.random((2, 37))
    f[1, 20] = peak
    expected = heat_matrix(2, t[0], mode) @ f @ heat_matrix(37, t[1], mode)
    assert_allclose(cl.diffuse(f, t, mode=mode), expected, 0, 1e-13 * peak)


@pytest.mark.parametrize("peak", [1, 1e6])
def test_editing_the_level_at_zero_changes_no_later_level(rng, peak):
    f = np.append(rng.random(20), peak)
    levels = cl.scale_space(f, [0, 0])
    next(levels)[:] = 0
    assert next(levels).tolist() == f.tolist()


@pytest.mark.parametrize("t", [1, 1e4])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_values_near_the_largest_float_diffuse_like_small_ones(rng, dtype, t):
    top = np.finfo(dtype).max
    for f in rng.uniform(0.5, 1, 300), np.ones(300):
        large = f.astype(dtype) * (top if t > 1 else top / 100)
        assert_allclose(cl.diffuse(large, t) / large[0], cl.diffuse(f, t) / f[0], 1e-5)


@pytest.mark.parametrize("unit", [1e-3, -1e-3, 100])
def test_a_mark_leaves_distant_data_their_precision_among_zeros_and_other_marks(rng, unit):
    data = np.float32(unit * rng.uniform(1, 2, 100))
    f = np.concatenate([data, np.zeros(300), np.full(300, -1e6 * abs(unit))], dtype=np.float32)
    assert_allclose(cl.diffuse(f, 1)[:50], cl.diffuse(data, 1)[:50], 2e-6)


def test_a_long_diffusion_keeps_a_faint_row_beside_a_mark(rng):
    f = np.float32([np.full(20, 1e6), 1e-30 * rng.uniform(1, 2, 20)])
    assert_allclose(cl.diffuse(f, (0, 50))[1], heat_matrix(20, 50, "reflect") @ f[1], 1e-6)


@pytest.mark.parametrize("mode", ["reflect", "wrap"])
def test_the_largest_float_is_a_steady_state(mode):
    for n in range(5, 15):
        f = np.full(n, np.finfo(float).max)
        assert cl.diffuse(f, 50, mode=mode).tolist() == f.tolist()


def test_no_size_of_value_overflows_in_a_transform(rng):
    f = rng.uniform(0.9, 1, (4, 4, 4)).astype(np.float32)
    expected = cl.diffuse(f, 0.1, axes=(0, 1, 2))
    for unit in 2 ** np.arange(112, 127, dtype=np.float32):
        assert_allclose(cl.diffuse(unit * f, 0.1, axes=(0, 1, 2)) / unit, expected, 1e-5)


def test_a_mark_that_fills_most_of_a_signal_does_not_pass_for_its_data(rng):
    data = np.float32(rng.uniform(1, 2, 60))
    f = np.concatenate([data, np.full(900, -9999), [-32768]], dtype=np.float32)
    assert_allclose(cl.diffuse(f, 1)[:40], cl.diffuse(data, 1)[:40], 2e-6)


@pytest.mark.parametrize("unit", [1e-6, 3e4, -3e4, 1e30])
def test_data_in_any_unit_take_the_transform_whose_cost_is_the_same_at_every_time(rng, unit):
    for values in rng.uniform(0.1, 1, 200), rng.integers(0, 3, 200):
        assert isinstance(solver(unit * values, [0], [1], "reflect", once=True), Waves)


def test_a_mark_at_the_end_of_a_very_long_signal_spreads_as_half_a_gaussian():
    n, t = 2**18 + 2**15, 1.1e9
    expected = 2e6 * np.exp(-((np.arange(n) + 0.5) ** 2) / (2 * t)) / np.sqrt(2 * np.pi * t)
    assert_allclose(cl.diffuse(1e6 * np.eye(1, n)[0], t), expected, atol=1e-6)
