"""The two solvers of the heat equation agree with its matrix, and each is used where it must be."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg

import course_lib as cl
from course_lib.filtering import strips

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
