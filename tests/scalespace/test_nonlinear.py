import numpy as np
import pytest
import scipy

import course_lib as cl

VARIANTS = [
    {},
    {"conductance": "exponential", "contrast": 0.15},
    {"sigma": 0.7, "contrast": 0.02},
    {"sigma": 0.7, "contrast": 0.02, "method": "semi-implicit", "step": 1},
]


def rms(error):
    return np.sqrt(np.mean(error**2))


@pytest.mark.parametrize("options", [*VARIANTS, {"method": "semi-implicit", "step": 1e3}])
@pytest.mark.parametrize(("shape", "axes"), [(30, None), ((9, 12), None), ((4, 5, 6), (0, 1, 2))])
def test_perona_malik_keeps_the_mean_and_the_range(rng, options, shape, axes):
    f = rng.random(shape)
    result = cl.perona_malik(f, 9.3, axes=axes, **options)
    assert result.mean() == pytest.approx(f.mean(), abs=1e-13)
    assert f.min() <= result.min() and result.max() <= f.max() and result.var() < f.var()


@pytest.mark.parametrize("method", ["explicit", "semi-implicit"])
def test_without_edges_it_is_linear_diffusion(rng, method):
    f = rng.random((12, 15))
    result = cl.perona_malik(f, 2, contrast=1e6, method=method, step=0.004)
    assert abs(result - cl.diffuse(f, 2)).max() < 1e-3


def test_one_step_equals_its_matrix_form(rng):
    f, d = rng.random(8), np.diff(np.eye(8), axis=0)
    a = d.T @ np.diag(1 / (1 + (d @ f / 0.3) ** 2)) @ d / 2
    assert cl.perona_malik(f, 0.5, contrast=0.3) == pytest.approx(f - 0.5 * a @ f)
    implicit = cl.perona_malik(f, 50, contrast=0.3, method="semi-implicit", step=50)
    assert implicit == pytest.approx(np.linalg.solve(np.eye(8) + 50 * a, f))


@pytest.mark.parametrize("options", VARIANTS)
def test_it_beats_the_best_gaussian_on_a_noisy_photo(rng, options):
    clean = cl.sample("camera", gray=True)[64:256, 160:352]
    noisy = clean + rng.normal(0, 0.08, clean.shape)
    gaussian = min(rms(cl.smooth(noisy, s) - clean) for s in np.arange(0.4, 2, 0.05))
    best = min(rms(cl.perona_malik(noisy, t, **options) - clean) for t in (2, 3, 5))
    assert 20 * np.log10(gaussian / best) > 1


def test_a_steep_ramp_breaks_into_stairs_unless_regularised(rng):
    ramp = np.clip(np.arange(-40, 80), 0, 40) * 0.1 + rng.normal(0, 0.005, 120)
    plain, regular = (np.diff(cl.perona_malik(ramp, 60, sigma=s))[48:72] for s in (None, 3))
    assert plain.std() > 0.1 and regular.std() < 0.02


def test_structure_tensor_matches_scipy(rng):
    f = rng.random((40, 50))
    fx, fy = (scipy.ndimage.gaussian_filter(f, 2, order, truncate=6) for order in [(0, 1), (1, 0)])
    tensor = cl.structure_tensor(f, 2, 3)
    for ours, product in zip(tensor, (fx * fx, fx * fy, fy * fy), strict=True):
        assert abs(ours - scipy.ndimage.gaussian_filter(product, 3)).max() < 1e-6
    xx, xy, yy = (part[7, 9] for part in tensor)
    expected = np.linalg.eigvalsh([[xx, xy], [xy, yy]])[::-1]
    assert [mu[7, 9] for mu in tensor.eigenvalues] == pytest.approx(expected)


def stripes(angle):
    y, x = np.indices((96, 96))
    return 0.3 * np.cos(0.8 * (x * np.cos(angle) + y * np.sin(angle)))


@pytest.mark.parametrize("angle", [0, 0.4, np.pi / 4, -1.1])
def test_direction_and_coherence_of_stripes(angle):
    tensor = cl.structure_tensor(stripes(angle))
    assert (tensor.direction[48, 48], tensor.coherence[48, 48]) == pytest.approx(
        (angle, 1), abs=1e-3
    )
    assert cl.structure_tensor(stripes(angle) + stripes(angle + np.pi / 2)).coherence[48, 48] < 0.01


@pytest.mark.parametrize("angle", [0, 0.4, np.pi / 4, -1.1])
def test_coherence_enhancing_removes_noise_and_keeps_stripes(rng, angle):
    clean, inner = stripes(angle), np.s_[16:-16, 16:-16]
    noisy = clean + rng.normal(0, 0.15, clean.shape)
    result = cl.coherence_enhancing_diffusion(noisy, 16)
    gaussian = min(rms((cl.smooth(noisy, s) - clean)[inner]) for s in np.arange(0.4, 2, 0.1))
    assert rms((result - clean)[inner]) < 0.8 * gaussian
    assert rms((cl.coherence_enhancing_diffusion(clean, 16) - clean)[inner]) < 0.05 * rms(clean)


def test_coherence_enhancing_is_conservative_stable_and_symmetric(rng):
    f = rng.random((14, 19))
    results = [cl.coherence_enhancing_diffusion(f, t, rho=1) for t in (0, 2, 4, 40)]
    assert [r.mean() for r in results] == pytest.approx([f.mean()] * 4, abs=1e-13)
    assert np.diff([r.var() for r in results]).max() < 0
    turned = cl.coherence_enhancing_diffusion(np.rot90(f), 4, rho=1)
    assert abs(turned - np.rot90(results[2])).max() < 1e-12


def test_with_alpha_one_it_is_linear_diffusion(rng):
    f = cl.diffuse(rng.random((48, 48)), 9)
    change = cl.diffuse(f, 10) - f
    assert rms(cl.coherence_enhancing_diffusion(f, 10, alpha=1) - f - change) < 0.03 * rms(change)


@pytest.mark.parametrize("mode", ["wrap", "constant"])
def test_the_structure_tensor_keeps_its_border_rule_in_both_blurs(rng, mode):
    f = rng.random((9, 10))
    fx = scipy.ndimage.gaussian_filter(f, 1.5, (0, 1), mode=mode, truncate=6)
    expected = scipy.ndimage.gaussian_filter(fx**2, 2, mode=mode)
    assert cl.structure_tensor(f, 1.5, 2, mode=mode).xx == pytest.approx(expected, rel=2e-3)


@pytest.mark.filterwarnings("error")
def test_the_tensor_of_a_steep_ramp_is_exact_and_that_of_a_cliff_is_finite():
    ramp = np.float32(1e17 * np.indices((12, 12))[1])
    assert cl.structure_tensor(ramp, 0.5, 0.5).xx[6, 6] == pytest.approx(1e34, rel=1e-5)
    cliff = np.float32(3e38 * np.tri(12))
    assert np.isfinite(cl.structure_tensor(cliff, 0.5, 0.5).eigenvalues).all()


def test_the_guide_is_blurred_in_the_units_of_the_spacing(rng):
    f = rng.random(9)
    scaled = cl.perona_malik(f, 9, sigma=3, contrast=0.1, spacing=3)
    assert scaled == pytest.approx(cl.perona_malik(f, 1, sigma=1, contrast=0.3))


def test_an_implicit_step_on_one_pixel_and_on_two():
    options = {"contrast": 1, "method": "semi-implicit", "step": 4}
    assert cl.perona_malik([3], 4, **options).tolist() == [3]
    # With c = ½ the difference shrinks by 1 + ct = 3.
    assert cl.perona_malik([0, 1], 4, **options) == pytest.approx([1 / 3, 2 / 3])


def test_no_time_changes_nothing_and_a_step_may_be_at_its_limit(rng):
    f = rng.random((4, 5))
    assert cl.perona_malik(f, 0).tolist() == cl.diffuse_explicit(f, 0.1, 0).tolist() == f.tolist()
    for h in *np.arange(1, 20) / 10, 1000:
        linear = cl.perona_malik(f, h * h / 2, contrast=1e9, step=h * h / 2, spacing=h)
        assert linear == pytest.approx(cl.diffuse_explicit(f, h * h / 4, spacing=h))
