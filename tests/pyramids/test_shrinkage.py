"""Shrinkage on inputs whose result is known exactly."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.pyramids.shrinkage import steerable_noise_gains

pytestmark = pytest.mark.filterwarnings("error")


def test_haar_bands_are_cut_at_the_threshold_times_the_noise():
    pattern = np.pad([[1.0, -1], [-1, 1]], 4)  # Its only coefficient is a diagonal one of 2.
    options = {"threshold": 2, "sigma": None, "rule": "soft", "transform": "haar"}
    assert_allclose(cl.denoise(5 + pattern, 0.25, **options), 5 + 0.75 * pattern)


def test_shrinking_keeps_single_precision():
    shrunk = cl.shrink(np.float32([2, -0.5]), 1)
    assert shrunk.dtype == np.float32 and shrunk.tolist() == [1.5, 0]


def test_noise_is_estimated_in_one_channel_but_not_in_one_line(rng):
    f = rng.normal(size=(8, 8))
    assert cl.estimate_noise(f[..., None]) == cl.estimate_noise(f) > 0
    assert cl.estimate_noise(f[:1]) == cl.estimate_noise(f[:, :1]) == 0


def test_absurd_arguments_are_named():
    highpass, bands, residual = cl.steerable_pyramid(np.eye(8), 2)
    for words, call in {
        "^threshold is -0.5": lambda: cl.denoise(np.eye(8), 0, threshold=-0.5),
        "shape": lambda: steerable_noise_gains((10**6, 10**6)),
        r"pass \(rows, cols\)": lambda: steerable_noise_gains([8]),
        r"^pyramid\[1\]": lambda: cl.steerable_collapse([highpass, bands.repeat(99, 0), residual]),
    }.items():
        with pytest.raises(ValueError, match=words):
            call()


@pytest.mark.parametrize("cycles", [8, 4])
def test_a_wave_at_the_peak_of_a_ring_loses_the_noise_power_of_its_three_bands(cycles):
    # Band k holds the share s of the wave's power ½, and is multiplied by 1 - (τ g)² / (s / 2).
    wave = np.tile(np.cos(2 * np.pi * cycles * (np.arange(32) + 0.5) / 32), (32, 1))
    gains = steerable_noise_gains((64, 64), 6)[1 if cycles == 8 else 2]
    lost = 2 * (0.8 * 0.5) ** 2 * (gains[[0, 1, 3]] ** 2).sum()
    assert_allclose(cl.denoise(wave, 0.5, threshold=0.8), (1 - lost) * wave, 0, 1e-3)


def test_the_noise_powers_of_any_number_of_orientations_add_up_to_one():
    gains = steerable_noise_gains((6, 9), 3, orientations=2)
    assert [np.size(gain) for gain in gains] == [1, 2, 2, 1]
    assert sum(np.sum(gain**2) for gain in gains) == pytest.approx(1)


def test_the_channels_of_a_band_shrink_apart(rng):
    for channels in 3, 4:
        band = rng.normal(size=(5, 6, channels))
        assert_allclose(
            cl.shrink(band, 0.5, sigma=1)[..., 1], cl.shrink(band[..., 1], 0.5, sigma=1)
        )


def test_a_wave_beyond_the_rings_loses_the_noise_power_of_the_high_pass():
    line = np.cos(0.75 * np.pi * (np.arange(32) + 0.5))
    plaid, gain = np.outer(line, line), steerable_noise_gains((64, 64))[0]  # Its power is ¼.
    expected = (1 - 4 * (0.5 * gain) ** 2) * plaid
    assert_allclose(cl.denoise(plaid, 0.5, threshold=1), expected, 0, 1e-3)
