"""Volumes, a scale for each axis and physical units."""

import numpy as np
import pytest
import scipy
from numpy.testing import assert_allclose

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")

SPACING = np.array([1.5, 0.5, 0.4])
GRID = {"axes": (0, 1, 2), "spacing": SPACING}
Z, Y, X = (np.indices((15, 31, 37)).T * SPACING - [10.5, 7.5, 7.2]).T
MIDDLE = np.s_[6:9, 14:17, 17:20]


def laplacian_matrix(shape, spacing):
    terms = []
    for axis, h in enumerate(spacing):
        d = np.diff(np.eye(np.prod(shape)).reshape(*shape, -1), axis=axis) / h
        terms.append(d.reshape(-1, d.shape[-1]))
    return [-d.T @ d for d in terms]


def test_normalized_derivatives_of_a_polynomial():
    f, sigma = 3 * X**2 + 5 * Y**2 + 7 * Z**2 + X * Z + 2 * Y, (0.3, 0.7, 0.6)
    result = cl.normalized_derivative(f, sigma, dx=1, dz=1, gamma=0.5, **GRID)
    assert_allclose(result[MIDDLE], np.sqrt(0.3 * 0.6))
    result = cl.normalized_derivative(f, sigma, dy=1, **GRID)
    assert_allclose(result[MIDDLE], 0.7 * (10 * Y + 2)[MIDDLE])
    expected = 6 * 0.6**2 + 10 * 0.7**2 + 14 * 0.3**2
    assert_allclose(cl.normalized_laplacian(f, sigma, **GRID)[MIDDLE], expected)
    assert_allclose(cl.normalized_laplacian(f, (0, 0.7, 0.6), **GRID)[MIDDLE], expected - 1.26)
    assert_allclose(cl.normalized_laplacian(X[0, 0] ** 2, 0.6, spacing=0.4)[18], 0.72)
    with pytest.raises(ValueError, match="^sigma"):
        cl.normalized_derivative(f, (0, 1, 1), dz=1, **GRID)


def test_normalized_derivatives_do_not_depend_on_the_unit(rng):
    f = rng.random(50, np.float32)
    in_metres = cl.normalized_derivative(f, 3e-9, dx=6, spacing=1e-9)
    assert_allclose(in_metres, cl.normalized_derivative(f, 3, dx=6), atol=1e-5)


def test_the_structure_tensor_of_a_bowl():
    f = X**2 / 2 + 2 * Y + 3 * Z
    j = cl.structure_tensor(f, 0.3, (0, 0.4, 0.8), **GRID)
    x = X[MIDDLE]
    for part, expected in zip(j, [x**2 + 0.64, 2 * x, 4, 3 * x, 6, 9], strict=True):
        assert_allclose(part[MIDDLE], expected, atol=3e-4)
    turned = cl.structure_tensor(f.T, 0.3, (0, 0.4, 0.8), axes=(2, 1, 0), spacing=SPACING)
    assert_allclose(np.transpose(turned, (0, 3, 2, 1)), j, atol=1e-10)


def test_eigenvalues_and_direction_against_lapack(rng):
    j = cl.structure_tensor(rng.random((5, 6, 7)), 0.6, 1, axes=(0, 1, 2))
    matrix = np.array([[j.xx, j.xy, j.xz], [j.xy, j.yy, j.yz], [j.xz, j.yz, j.zz]])
    values, vectors = np.linalg.eigh(np.moveaxis(matrix, (0, 1), (-2, -1)))
    assert_allclose(np.stack(j.eigenvalues, -1), values[..., ::-1])
    assert_allclose(abs((np.stack(j.direction, -1) * vectors[..., 0]).sum(-1)), 1)
    assert_allclose(j.coherence, np.ptp(values, axis=-1) / (values[..., 0] + values[..., 2]))


def test_diffusion_is_the_exponential_of_the_laplacian(rng):
    f, t = rng.random((3, 4, 5)), (2, 0, 0.3)
    parts = laplacian_matrix(f.shape, SPACING)

    def exact(times):
        return scipy.linalg.expm(np.tensordot(times, parts, 1) / 2) @ f.ravel()

    assert_allclose(cl.diffuse(f, t, **GRID).ravel(), exact(t))
    assert_allclose(next(cl.scale_space(f, [t], **GRID)).ravel(), exact(t))
    change = next(cl.differential_scale_space(f, [0.3], **GRID))
    assert_allclose(change.ravel(), sum(parts) @ exact([0.3] * 3) / 2)
    fine, coarse, rest = (band.ravel() for band in cl.scale_bands(f, [t, (2, 1, 1)], **GRID))
    assert_allclose([fine + exact(t), coarse + rest], [f.ravel(), exact(t)])
    step = cl.diffuse_explicit(f, 0.01, **GRID)
    assert_allclose((step - f).ravel(), 0.01 * sum(parts) @ f.ravel())
    for rows in [t, (1, 1, 1)], [t, t], [(1, 1)]:
        with pytest.raises(ValueError, match="^ts"):
            cl.scale_bands(f, rows, **GRID)


LINEAR = {
    "diffuse": lambda f, t: cl.diffuse(f, t, **GRID),
    "cross": lambda f, t: cl.diffuse_explicit(f, t / 8, 4, **GRID),
    "binomial": lambda f, t: cl.diffuse_explicit(f, t / 8, 4, stencil="binomial", **GRID),
    "explicit": lambda f, t: cl.perona_malik(f, t, contrast=1e9, **GRID),
    "implicit": lambda f, t: cl.perona_malik(f, t, contrast=1e9, method="semi-implicit", **GRID),
    "coherence": lambda f, t: cl.coherence_enhancing_diffusion(f, t, contrast=1, alpha=1, **GRID),
}


@pytest.mark.parametrize("name", LINEAR)
def test_a_quadratic_rises_by_half_its_laplacian_times_t(name):
    f = X**2 + 2 * Y**2 + 4 * Z**2 + X * Y
    assert_allclose((LINEAR[name](f, 0.1) - f)[MIDDLE], 0.7, atol=1e-5)


@pytest.mark.parametrize(
    ("stencil", "limit"), [("cross", 0.5 / (SPACING**-2).sum()), ("binomial", 0.08)]
)
def test_the_limit_of_stability_is_where_a_chequerboard_stops_fading(stencil, limit):
    board = (-1.0) ** np.indices((5, 5, 5)).sum(axis=0)
    assert cl.diffuse_explicit(board, limit, stencil=stencil, **GRID)[2, 2, 2] == pytest.approx(-1)
    with pytest.raises(ValueError, match="^epsilon.*unstable"):
        cl.diffuse_explicit(board, 1.001 * limit, stencil=stencil, **GRID)


def test_perona_malik_measures_slopes_and_steps_in_physical_units(rng):
    # The slope is 3/2 = λ, so c = 1/2 and the flow is t/2 · c · 3/2².
    assert_allclose(cl.perona_malik([0, 3], 1, contrast=1.5, spacing=2), [3 / 16, 45 / 16])
    f, limit = rng.random((4, 5, 6)), 1 / (SPACING**-2).sum()
    result = cl.perona_malik(f, 9 * limit, step=limit, contrast=9, **GRID)
    assert f.min() < result.min() < result.max() < f.max()
    with pytest.raises(ValueError, match="^step.*unstable"):
        cl.perona_malik(f, 1, step=1.001 * limit, **GRID)


@pytest.mark.parametrize("unit", [1e-6, 1e5])
def test_the_unit_of_length_changes_nothing(rng, unit):
    f = rng.random((5, 6, 7))

    def results(u):
        options = {"t": 0.64 * u**2, "sigma": 0.5 * u, "contrast": 0.05 / u}
        options |= {"axes": (0, 1, 2), "spacing": u * SPACING}
        return [
            cl.perona_malik(f, **options),
            cl.perona_malik(f, method="semi-implicit", **options),
            cl.coherence_enhancing_diffusion(f, rho=u, **options),
        ]

    assert_allclose(results(unit), results(1))


@pytest.mark.parametrize("gap", [0.5, 1, 2])
def test_the_conductance_along_stripes_is_weickerts(gap):
    """On a ramp along x, μ₁ - μ₂ is its slope squared. A slight bend along y shows c there."""
    y, x = np.indices((21, 21)) - 10
    f = np.sqrt(gap) * 0.3 * x + 1e-6 * y**2
    rise = cl.coherence_enhancing_diffusion(f, 0.5, rho=1, contrast=0.3, alpha=0.1) - f
    # The bend also turns the stripes, and the flow follows them, which leaves only α of it.
    assert rise[10, 10] == pytest.approx(0.5 * 1e-6 * 0.1, rel=1e-3)
    ripple = 1e-6 * (-1.0) ** y  # This one is too fine to turn them.
    after = cl.coherence_enhancing_diffusion(
        np.sqrt(gap) * 0.3 * x + ripple, 0.5, rho=1, contrast=0.3, alpha=0.1
    )
    assert after[10, 10] == pytest.approx(1e-6 * (1 - 0.1 - 0.9 * np.exp(-1 / gap**2)), rel=1e-4)


@pytest.mark.parametrize("fibre", [(0, 0, 1), (0, 1, 1), (1, -2, 2)])
def test_coherence_enhancing_diffusion_cleans_fibres_and_keeps_them(rng, fibre):
    spacing, inner = np.array([1.3, 1, 1]), np.s_[4:-4, 5:-5, 5:-5]
    across = (np.indices((18, 22, 22)).T * spacing @ scipy.linalg.null_space([fibre])).T
    clean = np.cos(0.6 * across).sum(axis=0)
    noisy = clean + rng.normal(0, 0.3, clean.shape)
    grid = {"axes": (0, 1, 2), "spacing": spacing}
    direction = np.array(cl.structure_tensor(noisy, 1, 2, **grid).direction)[::-1, 9, 11, 11]
    assert abs(direction @ fibre) / np.linalg.norm(fibre) > 0.995
    result = cl.coherence_enhancing_diffusion(noisy, 4, rho=2, **grid)
    assert (result - clean)[inner].std() < 0.18
    assert (result * clean)[inner].sum() > 0.97 * (clean**2)[inner].sum()
    assert result.mean() == pytest.approx(noisy.mean())


@pytest.mark.parametrize("shape", [(6, 7), (4, 5, 3)])
def test_a_step_of_coherence_is_symmetric_and_changes_the_sign_of_no_wave(rng, shape):
    from course_lib.scalespace.coherence import _divergence, _on_grid

    d, xyz = len(shape), range(len(shape))[::-1]
    v = rng.normal(size=(d, *np.add(shape, 1)))
    v /= np.linalg.norm(v, axis=0)
    for share in 0, 0.5, 1:
        pairs = [(i, j) for j in range(d) for i in range(j + 1)]
        c = {(i, j): share * v[i] * v[j] + (1 - share) * (i == j) for i, j in pairs}
        grid = _on_grid(c, xyz, [0.5] * d)
        impulses = np.eye(np.prod(shape)).reshape(-1, *shape)
        matrix = np.array([_divergence(f, *grid, xyz).ravel() for f in impulses])
        assert_allclose(matrix, matrix.T, atol=1e-15)
        *waves, mean = np.linalg.eigvalsh(matrix)
        assert -1 <= waves[0] < waves[-1] < -1e-3 and abs(mean) < 1e-14


def test_with_full_conductance_a_chequerboard_fades():
    for signs in (0, 1, 1), (1, 0, 1), (1, 1, 0), (1, 1, 1):
        board = (-1.0) ** (np.indices((5, 5, 5)).T @ signs).T
        result = cl.coherence_enhancing_diffusion(board, 0.5, alpha=1, axes=(0, 1, 2))
        assert result[2, 2, 2] == pytest.approx(1 - sum(signs) / 4)


def test_the_conductance_along_fibres_is_set_by_the_two_least_eigenvalues():
    z, y, x = np.indices((13, 19, 19)) - np.reshape([6, 9, 9], (3, 1, 1, 1))
    f = 0.3 * x + 0.1 * y**2 / 2 + 1e-6 * (-1.0) ** z  # The ripple along z shows c there.
    options = {"sigma": 0.8, "rho": 1, "contrast": 0.1, "alpha": 0, "axes": (0, 1, 2)}
    after = cl.coherence_enhancing_diffusion(f, 0.5, **options)
    j = np.array(cl.structure_tensor(f, 0.8, 1, axes=(0, 1, 2)))[:, 6, 9:11, 9].mean(axis=1)
    gap = np.linalg.eigvalsh([j[:2], j[1:3]])[0]
    ripple = (after[6, 9, 9] - after[5, 9, 9]) / 2e-6
    assert ripple == pytest.approx(1 - np.exp(-(0.1**4) / gap**2), rel=1e-3)


@pytest.mark.parametrize("axes", [(0, 1), (0, 1, 2)])
def test_rounding_makes_no_eigenvalue_negative_and_a_flat_image_has_no_coherence(axes):
    assert np.min(cl.structure_tensor(np.sin(X + 2 * Y), axes=axes).eigenvalues) >= 0
    ramp = cl.structure_tensor(0.3 * X + 0.7 * Y + Z, 0.3, 0.3, axes=axes)
    assert np.min(ramp.eigenvalues) == 0
    assert not cl.structure_tensor(np.zeros((3, 3, 3)), axes=axes).coherence.any()
