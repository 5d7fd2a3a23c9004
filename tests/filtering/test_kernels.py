import math

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy import integrate, ndimage, special, stats

import course_lib as cl


def offsets(kernel):
    return np.arange(len(kernel)) - (len(kernel) - 1) / 2


@pytest.mark.parametrize("n", range(9))
def test_hermite_and_gaussian_against_independent_formulas(n):
    points, x = np.linspace(-4, 4, 17), sympy.Symbol("x")
    assert_allclose(cl.hermite(n, points), special.eval_hermite(n, points), atol=1e-8)
    bell = sympy.exp(-(x**2) / 8) / (2 * sympy.sqrt(2 * sympy.pi))
    assert_allclose(cl.gaussian(points, 2, n), sympy.lambdify(x, bell.diff(x, n))(points), 0, 1e-13)


@pytest.mark.parametrize("order", range(17))
@pytest.mark.parametrize("sigma", [1e-300, 0.05, 0.15, 0.21, 0.3, 0.5, 0.8, 1, 2.3, 20])
def test_exact_kernels_have_the_moments_of_a_derivative(sigma, order):
    kernel = cl.gaussian_kernel(sigma, order)
    for n in range(order + 1):
        terms = kernel * (-offsets(kernel)) ** n / math.factorial(n)
        assert abs(terms.sum() - (n == order)) <= 1e-10 * np.abs(terms).sum()


@pytest.mark.parametrize("order", range(7))
@pytest.mark.parametrize("sigma", [2, 2.24, 2.5, 3, 4, 8, 32])
def test_transfer_function_is_near_the_ideal(sigma, order):
    omega = np.linspace(0, np.pi, 4001)
    ideal = (1j * omega) ** order * np.exp(-((sigma * omega) ** 2) / 2)
    got = cl.transfer_function(cl.gaussian_kernel(sigma, order), omega)
    assert np.abs(got - ideal).max() < 2e-4 * np.abs(ideal).max()


@pytest.mark.parametrize("order", range(4))
def test_integrated_kernel_is_the_mean_over_each_pixel(order):
    kernel = cl.gaussian_kernel(0.7, order, method="integrated")
    means = [integrate.quad(cl.gaussian, x - 0.5, x + 0.5, (0.7, order)) for x in offsets(kernel)]
    assert_allclose(kernel, [mean for mean, _ in means], atol=1e-12)


@pytest.mark.parametrize("sigma", [0.3, 1, 5])
def test_discrete_kernel_has_the_transfer_function_of_diffusion(sigma):
    omega = np.linspace(0, np.pi, 50)
    blur = np.exp(sigma**2 * (np.cos(omega) - 1))
    for order, factor in enumerate([1, 1j * np.sin(omega), 2 * np.cos(omega) - 2]):
        kernel = cl.gaussian_kernel(sigma, order, method="discrete")
        assert_allclose(cl.transfer_function(kernel, omega), blur * factor, atol=1e-11)


def test_sampled_kernel_is_not_normalised():
    poisson_sum = 1 + 2 * math.exp(-2 * math.pi**2 * 0.25)
    assert cl.gaussian_kernel(0.5, method="sampled").sum() == pytest.approx(poisson_sum)


def test_changing_a_kernel_does_not_change_the_next_one():
    cl.gaussian_kernel(1.0)[:] = 0
    assert cl.gaussian_kernel(1.0).sum() == pytest.approx(1)


@pytest.mark.parametrize("sigma", [0.5, 2, 30])
def test_smooth_equals_scipy(rng, sigma):
    image = rng.random((50, 90, 3))
    assert_allclose(cl.smooth(image, sigma), ndimage.gaussian_filter(image, (sigma, sigma, 0)))


def test_box_binomial_and_pillbox():
    assert cl.binomial_kernel(10) @ offsets(cl.binomial_kernel(10)) ** 2 == pytest.approx(10 / 4)
    assert cl.box_kernel(7) @ offsets(cl.box_kernel(7)) ** 2 == pytest.approx((7**2 - 1) / 12)
    assert np.count_nonzero(cl.pillbox_kernel(5)) == 81  # Gauss's circle problem.


def test_transfer_function_multiplies_a_wave(rng):
    kernel, (y, x) = rng.normal(size=(4, 3)), np.indices((20, 20))
    wave = np.exp(1j * (0.7 * x - 0.4 * y))
    expected = (cl.transfer_function(kernel, 0.7, -0.4) * wave).real
    assert_allclose(cl.convolve(wave.real, kernel)[3:-3, 3:-3], expected[3:-3, 3:-3], atol=1e-12)


def test_noise_gain_is_what_noise_shows(rng):
    kernel = rng.normal(size=(3, 3))
    measured = cl.convolve(rng.normal(size=(400, 400)), kernel).std()
    assert measured == pytest.approx(cl.noise_gain(kernel), rel=0.01)


@pytest.mark.parametrize("sigma", [0, -1, np.nan, np.inf, 1e9, 10**400, "2", None, (1, 2), True])
def test_bad_sigma(sigma):
    with pytest.raises(ValueError, match="sigma is"):
        cl.smooth([1, 2], sigma)


def test_lengths_and_sums_at_the_smallest_and_at_fractional_sizes():
    assert cl.box_kernel(1).tolist() == cl.gaussian_kernel(1, radius=0).tolist() == [1]
    assert len(cl.gaussian_kernel(1, 2, method="discrete", radius=9)) == 19
    assert_allclose(cl.pillbox_kernel(1.5), np.full((3, 3), 1 / 9))
    with pytest.raises(ValueError, match="order is -1"):
        cl.gaussian_kernel(1, -1)


def test_a_transfer_function_on_a_grid_of_frequencies_equals_the_fft(rng):
    kernel = rng.normal(size=(2, 2))  # Its origin is its first entry, as the FFT's is.
    omega_y, omega_x = 2 * np.pi * np.arange(4)[:, None] / 4, 2 * np.pi * np.arange(5) / 5
    assert_allclose(cl.transfer_function(kernel, omega_x, omega_y), np.fft.fft2(kernel, (4, 5)))


@pytest.mark.parametrize("order", range(4))
@pytest.mark.parametrize("sigma", [0.1, 0.5, 0.8])
def test_a_kernel_has_the_documented_radius_or_the_one_asked_for(sigma, order):
    least = (order + 1) // 2
    radius = max(math.ceil((4 + order / 2) * sigma), least)
    assert len(cl.gaussian_kernel(sigma, order)) == 2 * radius + 1
    for radius in least, 30:
        kernel = cl.gaussian_kernel(sigma, order, radius=radius)
        assert len(kernel) == 2 * radius + 1
        assert kernel.tolist() == ((-1) ** order * kernel[::-1]).tolist()
        assert kernel @ (-offsets(kernel)) ** order == pytest.approx(math.factorial(order))


@pytest.mark.parametrize("order", [0, 3, 8])
def test_a_long_exact_kernel_is_the_continuous_one_to_rounding(order):
    x = np.arange(-60, 61)
    expected = (-1 / 3) ** order * special.eval_hermitenorm(order, x / 3) * stats.norm.pdf(x, 0, 3)
    assert_allclose(cl.gaussian_kernel(3, order, radius=60), expected, 0, 1e-13 * expected.max())


@pytest.mark.filterwarnings("error")
def test_a_gaussian_of_any_width_is_the_normal_density_and_vanishes_far_out():
    for sigma in 1e-6, 1e3:
        x = sigma * np.array([-30, -1, 0, 30])
        assert_allclose(cl.gaussian(x, sigma), stats.norm.pdf(x, 0, sigma), 1e-11)
    assert cl.gaussian([-1e300, 1e300], 1, 16).tolist() == [0, 0]


def test_a_derivative_uses_the_method_that_it_is_given():
    impulse = np.eye(11)[5]
    response = cl.gaussian_derivative(impulse, 0.5, dx=1, method="sampled")
    x = offsets(impulse)
    assert_allclose(response, -x / 0.5**2 * stats.norm.pdf(x, 0, 0.5), 0, 1e-12)


def test_an_integrated_kernel_may_be_as_narrow_as_one_likes():
    assert cl.gaussian_kernel(1e-300, 1, method="integrated").tolist() == [0, 0, 0]
