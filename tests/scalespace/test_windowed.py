import numpy as np
import pytest
import scipy

import course_lib as cl


@pytest.mark.parametrize("mode", ["reflect", "mirror", "nearest", "wrap", "constant"])
def test_gabor_filter_is_convolution_with_its_kernel(rng, mode):
    image = rng.random((23, 31))
    expected = scipy.ndimage.convolve(image, cl.gabor_kernel(2, 1.1, angle=0.7), mode=mode)
    assert abs(cl.gabor_filter(image, 2, 1.1, angle=0.7, mode=mode) - expected).max() < 1e-12


def test_gabor_kernel_matches_scikit_image():
    from skimage.filters import gabor_kernel

    theirs = gabor_kernel(0.9 / (2 * np.pi), theta=0.4, sigma_x=3, sigma_y=3, n_stds=4.2)
    assert abs(cl.gabor_kernel(3, 0.9, angle=0.4) - theirs).max() < 2e-6


def test_gabor_gain_is_a_gaussian_about_its_frequency():
    kernel, omega = cl.gabor_kernel(4, 1.0), np.linspace(-np.pi, np.pi, 101)
    gain = cl.transfer_function(kernel.real, omega) + 1j * cl.transfer_function(kernel.imag, omega)
    assert abs(gain - np.exp(-8 * (omega - 1) ** 2)).max() < 2e-4


def test_gabor_filter_picks_out_its_own_stripes():
    y, x = np.indices((64, 64))
    stripes = np.cos(x * np.cos(0.6) + y * np.sin(0.6))
    found = [abs(cl.gabor_filter(stripes, 5, 1.0, angle=a))[32, 32] for a in (0.6, -0.6)]
    assert found == pytest.approx([0.5, 0], abs=1e-3)


def test_windowed_fourier_is_the_transform_of_the_windowed_signal(rng):
    signal, omegas, m = rng.random(50), np.array([0, 0.4, -2, np.pi]), np.arange(17, 34)
    expected = np.exp(-1j * np.outer(omegas, m)) @ (signal[m] * cl.gaussian_kernel(2))
    assert cl.windowed_fourier(signal, 2, omegas)[:, 25] == pytest.approx(expected)
    assert cl.windowed_fourier(signal, 2, omegas, mode="valid")[:, 17] == pytest.approx(expected)


@pytest.mark.parametrize("mode", ["reflect", "mirror", "nearest", "wrap", "constant"])
@pytest.mark.parametrize("sigma", [1.5, 20])
def test_each_row_is_a_gabor_filter_with_its_carrier_removed(rng, sigma, mode):
    signal, omegas = rng.random(30), [0.3, -2.0]
    for omega, row in zip(
        omegas, cl.windowed_fourier(signal, sigma, omegas, mode=mode), strict=True
    ):
        filtered = cl.gabor_filter(signal, sigma, omega, mode=mode)
        assert abs(row * np.exp(1j * omega * np.arange(30)) - filtered).max() < 1e-12


def test_ridge_of_a_chirp_is_its_local_frequency():
    x, omegas = np.arange(600), np.linspace(0, 2.5, 126)
    ridge = omegas[abs(cl.windowed_fourier(np.cos(0.002 * x**2), 12, omegas)).argmax(axis=0)]
    assert abs(ridge - 0.004 * x)[100:540].max() < 0.011


@pytest.mark.parametrize("omega", [0, 1, 3.1])
@pytest.mark.parametrize("sigma", [2, 7.5])
def test_gaussian_attains_the_bound_on_deviations_not_variances(sigma, omega):
    space, frequency = cl.uncertainty_widths(cl.gabor_kernel(sigma, omega))
    assert space == pytest.approx(sigma / np.sqrt(2), rel=1e-5)
    assert space * frequency == pytest.approx(1 / (4 * np.pi), rel=1e-4)


@pytest.mark.parametrize(
    ("window", "ratio"),
    [(np.bartlett(401), np.sqrt(6 / 5)), (np.hanning(401), np.sqrt((4 * np.pi**2 - 30) / 9))],
)
def test_other_windows_exceed_the_bound_by_their_closed_forms(window, ratio):
    assert 4 * np.pi * np.prod(cl.uncertainty_widths(window)) == pytest.approx(ratio, rel=2e-3)


def test_random_resolved_windows_obey_the_bound(rng):
    for _ in range(30):
        window = np.convolve(rng.normal(size=rng.integers(1, 20)), cl.gaussian_kernel(3))
        assert 4 * np.pi * np.prod(cl.uncertainty_widths(window)) > 1 - 1e-6


def test_the_bound_is_about_functions_and_a_few_samples_can_beat_it():
    assert 4 * np.pi * np.prod(cl.uncertainty_widths(cl.gaussian_kernel(0.5))) < 0.6
    assert cl.uncertainty_widths([1.0]) == pytest.approx((0, 1 / np.sqrt(12)), abs=1e-6)


@pytest.mark.parametrize("height", [1e-200, -1, 1e200j])
def test_the_widths_of_a_long_gaussian_do_not_depend_on_its_height(height):
    sigma = 900
    window = height * np.exp(-((np.arange(-5000, 5001) / sigma) ** 2) / 2)
    expected = sigma / np.sqrt(2), 1 / (2 * np.pi * np.sqrt(2) * sigma)
    assert cl.uncertainty_widths(window) == pytest.approx(expected, rel=1e-6)


def test_the_widths_of_two_equal_samples_in_any_sequence():
    # The energy 1 + cos 2πk has the variance 1/12 - 1/(2π²) from -½ to ½.
    expected = pytest.approx((0.5, np.sqrt(1 / 12 - 1 / (2 * np.pi**2))), rel=1e-5)
    for window in [1, 1], [-1, -1, 0], [1, 1j], (1j, -1), range(10**7, 10**7 + 2):
        assert cl.uncertainty_widths(window) == expected
