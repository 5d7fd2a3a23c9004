"""No-data marks, holes and 8-bit values."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")

LOCAL = {
    "diffuse": lambda f: cl.diffuse(f, 4),
    "diffuse, wrapped": lambda f: cl.diffuse(f, (0, 4), mode="wrap", spacing=1.1),
    "diffuse, whole columns": lambda f: cl.diffuse(f, (50, 1), spacing=(2, 1)),
    "scale_space": lambda f: list(cl.scale_space(f, [0, 1e-9, 4])),
    "scale_bands": lambda f: list(cl.scale_bands(f, [1, 4])),
    "differential": lambda f: list(cl.differential_scale_space(f, [0, 4], spacing=(2, 1))),
    "cross": lambda f: cl.diffuse_explicit(f, 0.25, 5),
    "binomial": lambda f: cl.diffuse_explicit(f, 0.25, 5, stencil="binomial"),
    "perona_malik": lambda f: cl.perona_malik(f, 1, contrast=0.1, sigma=1),
    "semi-implicit": lambda f: cl.perona_malik(f, 1, contrast=0.1, method="semi-implicit"),
    "coherence": lambda f: cl.coherence_enhancing_diffusion(f, 3, rho=1, contrast=0.01),
    "structure_tensor": lambda f: cl.structure_tensor(f).eigenvalues,
    "normalized_derivative": lambda f: cl.normalized_derivative(f, 2, dx=2),
    "normalized_laplacian": lambda f: cl.normalized_laplacian(f, 2),
    "gabor_filter": lambda f: cl.gabor_filter(f, 3, 1, angle=1),
    "windowed_fourier": lambda f: cl.windowed_fourier(f[5], 3, [1, 2]),
}


@pytest.mark.parametrize("name", LOCAL)
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_no_data_mark_changes_nothing_far_away(rng, name, dtype):
    f = rng.random((12, 140), dtype)
    expected = np.array(LOCAL[name](f))[..., :60]
    for mark, place in (
        (-32768, np.s_[5, 110]),
        (9.97e36, np.s_[5, 110]),
        (-3.4e38, np.s_[3:, 105:115]),
    ):
        marked = f.copy()
        marked[place] = mark
        result = np.array(LOCAL[name](marked))
        assert np.isfinite(result).all() and result.real.dtype == dtype
        assert_allclose(result[..., :60], expected, rtol=0, atol=30 * np.finfo(dtype).eps)


def test_a_mark_is_found_where_it_fills_most_of_a_plain_image():
    for level in 0, 100:
        f = np.where(np.arange(2000) < 40, level, 9.97e36)
        assert_allclose(cl.diffuse(f, 1)[:20], level)
    assert_allclose(cl.diffuse(np.float32([3e38, 3e38, 0, 0]), 1e9), 1.5e38, rtol=1e-6)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("mark", [-32768, 9.97e36])
def test_a_mark_hides_no_distant_feature(dtype, mark):
    wave = (0.1 * np.sin(np.arange(200) / 3.1)).astype(dtype)
    marked = np.append(wave, dtype(mark))
    assert cl.count_extrema(marked) - cl.count_extrema(wave) in (0, 1)
    clean, found = (cl.fingerprint(f, [1, 4]) for f in (wave, marked))
    assert_allclose(found[found[:, 0] < 150], clean[clean[:, 0] < 150], atol=1e-4)


def test_rounding_error_of_large_values_is_still_no_feature():
    for signal in np.repeat([0, 5000], 200), np.repeat([3000, 5000], 200):
        assert cl.count_extrema(cl.diffuse(signal, 2)) == 0
        assert len(cl.fingerprint(signal, [2])) == 1


@pytest.mark.parametrize("mode", ["reflect", "valid"])
def test_a_ramp_with_holes_keeps_its_structure_tensor(rng, mode):
    y, x = np.indices((61, 61))
    f = np.where(
        (np.hypot(x - 30, y - 30) < 7) | (rng.random(x.shape) < 0.2), np.nan, 3 * x + 4 * y
    )
    j = np.array(cl.structure_tensor(f, 1, 1, mode=mode, nan="omit"))
    cut = 9 if mode == "reflect" else 0
    j = j[:, cut : j.shape[1] - cut, cut : j.shape[2] - cut].reshape(3, -1).T
    unknown = np.isnan(j[:, 0])
    assert 0 < unknown.sum() < 20 and np.isnan(cl.StructureTensor(*j[unknown].T).coherence).all()
    assert_allclose(j[~unknown] / [9, 12, 16], 1, rtol=1e-6)
    slope = cl.normalized_derivative(f, 2, dx=1, nan="omit")
    assert_allclose(slope[20:40, 20:40], 6)
    assert_allclose(cl.normalized_laplacian(f, 2, nan="omit")[20:40, 20:40], 0, atol=1e-7)


@pytest.mark.parametrize("function", [cl.perona_malik, cl.coherence_enhancing_diffusion])
def test_the_default_contrast_warns_on_8_bit_values(rng, function):
    f = rng.integers(0, 256, (8, 8), np.uint8)
    for image in f, f.astype(float):
        with pytest.warns(UserWarning, match="contrast.*255") as caught:
            function(image, 1)
        assert caught[0].filename == __file__
    assert_allclose(function(f, 1, contrast=25.5), 255 * function(f / 255, 1, contrast=0.1))
    assert function(f > 99, 1).shape == f.shape


@pytest.mark.parametrize("mark", [0.5, -32768])
def test_levels_are_those_of_the_image_at_the_call(rng, mark):
    f = np.append(rng.random(30), mark)
    kept, levels = f.copy(), cl.scale_space(f, [0, 1e20])
    f[:] = 0
    assert (next(levels) == kept).all()
    assert_allclose(next(levels), kept.mean())
