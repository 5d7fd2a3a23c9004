import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import course_lib as cl

FILTERS = {
    "laplacian": lambda f, **k: cl.laplacian(f, corner=0.25, **k),
    "difference": lambda f, **k: cl.difference_of_gaussians(f, 0.8, **k),
    "sharpen": lambda f, **k: cl.sharpen(f, "box", times=2, **k),
}


@pytest.mark.parametrize("corner", [0, 1 / 6, 1 / 4, 1 / 2])
def test_stencils_are_exact_on_cubics_and_so_zero_on_ramps(rng, corner):
    x, y = cl.coordinates((7, 9))
    a, b, c, d = rng.normal(size=4)
    cubic = a * x**3 + b * x * y**2 + c * y**2 + d * x * y + 3 * x - y + 7
    expected = (6 * a + 2 * b) * x + 2 * c
    assert_allclose(
        cl.laplacian(cubic, corner=corner, mode="valid"), expected[1:-1, 1:-1], atol=1e-11
    )


def test_five_points_are_the_difference_taken_twice(rng):
    assert_array_equal(cl.laplacian_kernel(), [[0, 1, 0], [1, -4, 1], [0, 1, 0]])
    f = rng.random((6, 7))
    assert_allclose(cl.laplacian(f), cl.divergence(*cl.differences(f)), atol=1e-14)
    assert_allclose(cl.laplacian(f[0])[1:-1], np.diff(f[0], 2), atol=1e-14)


@pytest.mark.parametrize("corner", [0, 1 / 6, 1 / 4])
def test_the_leading_anisotropy_is_proportional_to_corner_minus_a_sixth(corner):
    omega, kernel = 0.05, cl.laplacian_kernel(corner)
    diagonal = cl.transfer_function(kernel, omega / 2**0.5, omega / 2**0.5)
    excess = (diagonal - cl.transfer_function(kernel, omega, 0)).real
    assert 4 * excess / omega**4 == pytest.approx(corner - 1 / 6, abs=1e-4)


def test_the_laplacian_of_gaussian_has_a_two_in_its_formula():
    x, y = cl.coordinates(41)
    g = cl.gaussian(x, 3) * cl.gaussian(y, 3)
    response = cl.laplacian_of_gaussian(cl.square(41, 1), 3)
    assert_allclose(response, (x**2 + y**2 - 2 * 3**2) / 3**4 * g, atol=1e-6)


def test_a_difference_of_gaussians_tends_to_the_laplacian(rng):
    f = rng.random((40, 40))
    errors = []
    for ratio in 2, 1.6, 1.1:
        scaled = cl.difference_of_gaussians(f, 2, ratio=ratio) / (2 * (ratio**2 - 1))
        exact = cl.laplacian_of_gaussian(f, 2 * ratio**0.5)
        errors.append(np.abs(scaled - exact).max() / np.abs(exact).max())
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < 0.02


@pytest.mark.parametrize(("blur", "corner"), [("binomial", 1 / 4), ("box", 1 / 3)])
def test_sharpening_subtracts_a_laplacian_and_has_rank_two(blur, corner):
    kernel = cl.sharpening_kernel(blur)
    assert_allclose(kernel, cl.square(3, 1) - corner * cl.laplacian_kernel(corner))
    assert kernel.sum() == pytest.approx(1)
    assert np.linalg.matrix_rank(kernel) == 2


@pytest.mark.parametrize("shape", [(30,), (12, 13)])
@pytest.mark.parametrize("times", [0, 1, 5])
def test_sharpening_is_repeated_unsharp_masking(rng, shape, times):
    f = expected = rng.random(shape)
    for _ in range(times):
        expected = expected + 0.7 * (expected - ndimage.uniform_filter(expected, 5))
    result = cl.sharpen(f, "box", size=5, amount=0.7, times=times)
    assert_allclose(result, expected, atol=1e-12)
    assert result.mean() == pytest.approx(f.mean())
    assert not np.shares_memory(result, f)


@pytest.mark.parametrize("apply", FILTERS.values(), ids=FILTERS)
def test_conventions(rng, apply):
    colour = rng.integers(0, 256, (17, 18, 3), dtype=np.uint8)
    colour.flags.writeable = False
    result = apply(colour)
    assert_allclose(result[..., 1], apply(colour[..., 1].astype(float)), atol=1e-10)
    assert apply(colour.astype(np.float32)).dtype == np.float32
    inner = apply(colour, mode="valid")
    margin = (17 - len(inner)) // 2
    assert_allclose(inner, result[margin:-margin, margin:-margin], atol=1e-10)
    assert apply([[2]]) == pytest.approx(apply(np.full((9, 9), 2))[0, 0], abs=1e-12)
    with pytest.raises(ValueError, match="NaN"):
        apply([1, np.nan])


@pytest.mark.parametrize(
    ("words", "call"),
    [
        ("corner is 1", lambda: cl.laplacian([1, 2], corner=1)),
        ("ratio is 1;", lambda: cl.difference_of_gaussians([1, 2], 1, ratio=1)),
        ("ratio is 100", lambda: cl.difference_of_gaussians([1, 2], 500, ratio=100)),
        ("sigma is 0", lambda: cl.difference_of_gaussians([1, 2], 0)),
        ("size is 4", lambda: cl.sharpen([1, 2], size=4)),
        ("blur is 'disc'", lambda: cl.sharpen([1, 2], "disc")),
        ("times is 99", lambda: cl.sharpen([1, 2], times=99)),
    ],
)
def test_bad_arguments_are_named(words, call):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("ratio", [0.5, 1, 1e5])
def test_the_second_blur_must_be_wider_and_within_the_limit(ratio):
    with pytest.raises(ValueError, match=r"^ratio"):
        cl.difference_of_gaussians(np.eye(4), 1, ratio=ratio)
