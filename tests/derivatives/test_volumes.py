"""Three axes, a σ for each, and physical units."""

import itertools
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage
from scipy.spatial.transform import Rotation

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")
ZYX, SPACING = (0, 1, 2), (1.5, 0.4, 0.25)
UPPER = [(0, 0), (0, 1), (1, 1), (0, 2), (1, 2), (2, 2)]


def grid(shape, spacing=SPACING):
    """The z, y and x of each voxel, from the centre."""
    lines = [(np.arange(n) - n // 2) * step for n, step in zip(shape, spacing, strict=True)]
    return np.meshgrid(*lines, indexing="ij")


def as_hessian(matrices):
    return cl.Hessian3D(*(matrices[..., i, j] for i, j in UPPER))


@pytest.mark.parametrize("sigma", [0.01, 0.5, (2, 0, 0.3), (0, 0, 0)])
@pytest.mark.parametrize("orders", [(1, 0, 0), (0, 2, 0), (2, 0, 1), (1, 1, 1), (0, 1, 3)])
def test_a_derivative_is_exact_on_polynomials_in_physical_units(rng, sigma, orders):
    z, y, x = grid((17, 19, 25))
    powers = [p for p in itertools.product(range(5), repeat=3) if sum(p) <= sum(orders)]
    factors = dict(zip(powers, rng.normal(size=len(powers)), strict=True))
    volume = sum(c * z**i * y**j * x**k for (i, j, k), c in factors.items())
    options = dict(zip(["dz", "dy", "dx"], orders, strict=True), axes=ZYX, spacing=SPACING)
    expected = factors[orders] * math.prod(map(math.factorial, orders))
    assert_allclose(cl.gaussian_derivative(volume, sigma, mode="valid", **options), expected, 1e-7)
    for mode in "reflect", "mirror", "nearest", "wrap", "constant":
        result = cl.gaussian_derivative(volume, sigma, mode=mode, **options)
        assert result[8, 9, 12] == pytest.approx(expected, 1e-7)


@pytest.mark.parametrize("mode", ["reflect", "mirror", "nearest", "wrap", "constant"])
def test_a_sigma_for_each_axis_equals_scipy(rng, mode):
    volume = rng.normal(size=(21, 70, 9))
    expected = ndimage.gaussian_filter(volume, (2, 0, 1.5), mode=mode)
    assert_allclose(cl.smooth(volume, (2, 0, 1.5), axes=ZYX, mode=mode), expected, 0, 1e-13)
    result = cl.smooth(volume, np.array([3, 1]), axes=(2, 0), spacing=[2, 0.5], mode=mode)
    assert_allclose(result, expected, 0, 1e-13)


def test_gradient_hessian_and_laplacians_of_a_quadric():
    z, y, x = grid((9, 21, 31))
    f = x**2 + 2 * x * y + 1.5 * y**2 + 4 * x * z + 5 * y * z + 3 * z**2 + 2 * x - 3 * y + 6 * z
    options = {"axes": ZYX, "spacing": SPACING}
    g, h = cl.gradient(f, 0.5, **options), cl.hessian(f, 0.5, mode="valid", **options)
    assert_allclose([g.dx[4, 10, 15], g.dy[4, 10, 15], g.dz[4, 10, 15]], [2, -3, 6])
    assert g.magnitude[4, 10, 15] == pytest.approx(7)
    assert_allclose(np.array(g.direction)[:, 4, 10, 15] * 7, [2, -3, 6])
    for entry, value in zip(
        [h.dxx, h.dxy, h.dyy, h.dxz, h.dyz, h.dzz], [2, 2, 3, 4, 5, 6], strict=True
    ):
        assert_allclose(entry, value)
    assert_allclose(h.determinant, np.linalg.det([[2, 2, 4], [2, 3, 5], [4, 5, 6]]))
    assert_allclose(cl.laplacian_of_gaussian(f, 0.5, mode="valid", **options), 11)
    dog = cl.difference_of_gaussians(f, (0, 0.4, 0.4), ratio=2, mode="valid", **options)
    assert_allclose(dog, (2 + 3) * 3 * 0.4**2 / 2, 2e-3)
    assert not np.any(cl.gradient(0 * f, axes=ZYX).direction)


@pytest.mark.parametrize(
    "function",
    [cl.gradient, cl.hessian, cl.laplacian_of_gaussian, cl.ridge_strength, cl.smooth],
)
def test_axes_are_z_y_x_as_listed_and_others_are_carried_along(rng, function):
    movie = rng.random((2, 7, 9, 11, 2), np.float32)
    whole = function(movie.transpose(0, 3, 1, 2, 4), (1, 0.6, 0.5), axes=(2, 3, 1), spacing=SPACING)
    one = function(movie[1, ..., 0], (1, 0.6, 0.5), axes=ZYX, spacing=SPACING)
    assert np.asarray(whole).dtype == np.float32
    assert_allclose(np.moveaxis(np.asarray(whole)[..., 1, :, :, :, 0], -3, -1), one, 0, 1e-5)


def test_spacing_on_signals_and_images():
    t = np.arange(50) * 1e-6
    assert_allclose(cl.gradient(3 * t, 2e-6, spacing=1e-6, mode="valid").dx, 3)
    y, x = grid((30, 30), (2, 0.5))
    assert_allclose(cl.hessian(x * y + y**2, 1, spacing=(2, 0.5), mode="valid").dyy, 2)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("reach", [-0.9, 0, 0.9])
def test_eigenvalues_and_directions_when_repeated_and_at_extreme_magnitudes(rng, dtype, reach):
    size, eps = float(np.finfo(dtype).max) ** reach, np.finfo(dtype).eps
    gaps = [0, 1e-15, 1e-12, 1e-8, 1e-6, 1e-3, 1]
    spectra = [[a, b + gap, b] for gap in gaps for a in (-1, 0, 1) for b in (-1, 0, 1)]
    spectra = np.repeat([*spectra, *rng.normal(size=(20, 3))], 9, axis=0)
    turns = Rotation.random(len(spectra), rng).as_matrix()
    turns[::9], turns[1::9] = np.eye(3), np.eye(3)[[1, 2, 0]]
    matrices = turns * spectra[:, None] @ turns.swapaxes(1, 2)
    h = as_hessian((matrices * size).astype(dtype))
    values, along = np.transpose(h.eigenvalues), np.transpose(h.direction)
    assert values.dtype == along.dtype == dtype and (np.diff(values) >= 0).all()
    assert_allclose(values / size, np.sort(spectra), 0, 20 * eps)
    assert_allclose(np.linalg.norm(along, axis=1), 1, 4 * eps)
    assert (along.max(axis=1) >= -along.min(axis=1)).all()
    image = np.einsum("nij,nj->ni", matrices, along)
    bend = (image * along).sum(axis=1)
    assert_allclose(image, bend[:, None] * along, 0, 200 * eps)
    assert_allclose(abs(bend), abs(spectra).min(axis=1), 0, 200 * eps)


def test_eigenvalues_of_many_voxels_equal_lapack(rng):
    matrices = rng.normal(size=(35, 1000, 3, 3))
    expected = np.linalg.eigvalsh(matrices, "U")
    assert_allclose(np.stack(as_hessian(matrices).eigenvalues, -1), expected, 0, 1e-13)


@pytest.mark.parametrize("dark", [False, True])
def test_a_fibre_is_a_ridge_and_a_sheet_or_a_bead_is_not(dark):
    options, axis = {"axes": ZYX, "spacing": (0.8, 0.5, 0.4)}, np.array([2, 3, 6]) / 7
    z, y, x = grid((17, 25, 31), options["spacing"])
    along, radius2 = axis[0] * x + axis[1] * y + axis[2] * z, x**2 + y**2 + z**2
    fibre, sheet, bead = (
        (-1) ** dark * np.exp(-squared / (2 * 1.2**2))
        for squared in (radius2 - along**2, along**2, radius2)
    )
    fibres, sheets, beads = (
        cl.ridge_strength(f, 1.2, dark=dark, **options) for f in (fibre, sheet, bead)
    )
    assert fibres[8, 12, 15] == pytest.approx(1 / 4, 1e-3)
    assert max(sheets[8, 12, 15], beads[8, 12, 15]) < 1e-3 and beads.max() < 0.11
    assert cl.ridge_strength(fibre, 1.2, dark=not dark, **options)[8, 12, 15] == 0
    direction = np.array(cl.hessian(fibre, 1.2, **options).direction)[:, 8, 12, 15]
    assert_allclose(direction, axis, 0, 1e-3)


def test_ridges_with_a_sigma_of_zero_are_those_of_each_plane(rng):
    stack = rng.random((3, 12, 14))
    assert_allclose(
        cl.ridge_strength(stack, (0, 2, 2), axes=ZYX)[1], cl.ridge_strength(stack[1], 2)
    )
    assert_array_equal(cl.smooth(stack, (0, 0, 0), axes=ZYX), stack)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sigma": (1, 2)}, r"sigma is \(1, 2\), but 3"),
        ({"sigma": (1, -1, 1)}, "sigma is -1"),
        ({"sigma": (0, 0, 0)}, "at least one axis"),
        ({"spacing": (1, 0, 1)}, "spacing is 0"),
        ({"spacing": 1e-6}, "same units"),
        ({"axes": (0, 1, 2, 3)}, "at most three"),
    ],
)
def test_errors_name_their_cause(options, message):
    with pytest.raises(ValueError, match=message):
        cl.ridge_strength(np.ones((3, 3, 3, 3)), **{"sigma": 1, "axes": ZYX} | options)


def test_an_image_has_no_z():
    with pytest.raises(ValueError, match="dz is 1"):
        cl.gaussian_derivative(np.eye(4), 1, dz=1)


def test_beside_a_hole_order_zero_is_the_blur_and_order_one_the_slope():
    ramp = np.where(np.arange(30) < 15, np.arange(30.0), np.nan)
    blurred, slope = (cl.gaussian_derivative(ramp, 1, dx=n, nan="omit")[14] for n in (0, 1))
    weights = np.exp(-(np.arange(5) ** 2) / 2)
    assert_allclose([blurred, slope], [np.average(14 - np.arange(5), weights=weights), 1])


def test_axes_before_z_are_smoothed(rng):
    f = rng.random((3, 3, 4, 5, 6))
    expected = cl.gaussian_derivative(cl.smooth(f, 1, axes=(0, 1)), 1, dz=1, axes=(2, 3, 4))
    assert_allclose(cl.gaussian_derivative(f, 1, dz=1, axes=range(5)), expected, 0, 1e-14)


def test_a_hessian_of_integers_and_a_laplacian_with_a_hole():
    assert_allclose(cl.Hessian3D(1, 2, 1, 0, 0, 5).eigenvalues, [-1, 3, 5])
    assert_allclose(cl.laplacian_of_gaussian([2, np.nan, np.nan, 2], 1, nan="omit"), 0, 0, 1e-12)


@pytest.mark.parametrize("orders", [(0, 0, 1), (0, 1, 0), (0, 1, 1), (1, 1, 0), (1, 1, 1)])
def test_a_missing_voxel_changes_no_derivative_beyond_its_reach(rng, orders):
    volume = rng.random((4, 4, 7))
    options = dict(zip(["dx", "dy", "dz"], orders, strict=True), axes=ZYX, nan="omit")
    expected = cl.gaussian_derivative(volume, 0.5, **options)
    volume[0, 0, 0] = np.nan
    assert_allclose(cl.gaussian_derivative(volume, 0.5, **options)[..., 4:], expected[..., 4:])


def test_the_gradient_of_a_ramp_is_its_slope_along_z_too():
    z, y, x = grid((5, 5, 5))
    slopes = cl.gradient(2 * x + 3 * y + 5 * z, 0.1, axes=ZYX, spacing=SPACING)
    assert_allclose(np.array(slopes)[:, 2, 2, 2], [2, 3, 5])
