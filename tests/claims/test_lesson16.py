"""The general claims of lesson 16, on other crops and seeds than it shows.

The lesson itself asserts the lead over the Gaussian on every whole sample photo.
"""

import functools

import numpy as np
import pytest

import course_lib as cl
from course_lib.viz.diagrams.oriented_pyramids import best_blur, contest
from course_lib.viz.explorers.oriented_pyramids import shrinking

photo = functools.cache(lambda name: cl.sample(name, gray=True))


def crop(name, row=100, col=170, side=96):
    return photo(name)[row : row + side, col : col + side]


def lead(clean, std=0.08, **options):
    noisy = cl.add_noise(clean, std, seed=3)
    blurred = best_blur(clean, noisy)
    return cl.psnr(clean, cl.denoise(noisy, std, **options)) - cl.psnr(clean, blurred)


@pytest.mark.parametrize("wavelength", [2, 3, 6, 8, 12, 24])
def test_the_split_in_two_is_perfect_only_on_the_finest_stripes(wavelength):
    wave = np.tile(np.cos(2 * np.pi * np.arange(97) / wavelength), (8, 1))
    gain, wrong = np.cos(np.pi / wavelength) ** 4, cl.directional_pyramid(wave, 2)[1][0]
    share = np.sum((wrong * wave)[:, :96]) / np.sum(wave[:, :96] ** 2)
    assert share == pytest.approx((gain - gain**2) / 2, abs=1e-12)


def test_the_split_in_two_cannot_tell_the_diagonals_apart():
    for angle in np.pi / 4, -np.pi / 4:
        (Lx, _), (Ly, _) = cl.directional_pyramid(cl.grating(33, 4, angle=angle), 2)
        assert abs(Lx - Ly)[4:-4, 4:-4].max() < 1e-12 < 0.3 < Lx.std()


def test_the_proof_that_four_fans_add_up():
    z = np.linspace(0, 7, 50)[:, None] - np.arange(4) * np.pi / 4
    waves = np.cos(np.multiply.outer(z, [2, 4, 6]))
    assert np.allclose(np.cos(z) ** 6, (10 + waves @ [15, 6, 1]) / 32)
    assert np.allclose(waves.sum(axis=1), 0)
    assert np.allclose(np.cos(z[0]) ** 6, [1, 1 / 8, 0, 1 / 8])


@pytest.mark.parametrize("name", ["camera", "astronaut", "coins", "coffee", "brick"])
def test_shrinking_beats_the_best_blur_where_there_are_edges_at_other_noise_levels_too(name):
    assert all(lead(crop(name), std) > 0.3 for std in (0.03, 0.15))


def test_the_blur_can_win_on_a_picture_without_edges():
    assert lead(crop("cell", 0, 0, 160)) < 0


@pytest.mark.parametrize("name", ["camera", "coins", "cat", "grass"])
def test_neighbours_beat_every_rule_for_single_coefficients(name):
    clean = crop(name, side=64)
    noisy = cl.add_noise(clean, 0.08, seed=4)

    def best(thresholds, **options):
        return max(
            cl.psnr(clean, cl.denoise(noisy, 0.08, threshold=t, **options)) for t in thresholds
        )

    alone = {"wiener": (1.8, 2.2), "soft": (1.2, 1.5), "hard": (2.6, 3)}
    assert best((1, 1.2), sigma=2) > max(best(ts, sigma=None, rule=r) for r, ts in alone.items())


@pytest.mark.parametrize("name", ["grass", "gravel", "cell", "camera", "astronaut", "coins"])
def test_one_gain_for_a_whole_band_is_about_as_good_on_texture_and_on_the_cell(name):
    clean, even = crop(name), name in ("grass", "gravel", "cell")
    noisy = cl.add_noise(clean, 0.08, seed=3)
    local, whole = cl.denoise(noisy, 0.08), cl.denoise(noisy, 0.08, sigma=20, threshold=1.05)
    assert (cl.psnr(clean, local) - cl.psnr(clean, whole) < 0.5) == even


@pytest.mark.parametrize(
    ("name", "place", "least", "most"),
    [
        ("brick", 250, -3, -0.3),
        ("camera", 130, -0.5, 0.5),
        ("cat", 150, 0, 1),
    ],
)
def test_diffusion_leads_on_flat_regions_and_spinning_closes_most_of_haars_gap(
    name, place, least, most
):
    scores = contest(crop(name, place, place, 64), seed=5)
    assert least < scores["Steerable"] - scores["Perona-Malik"] < most
    assert scores["Haar, 8 shifts"] > (scores["Haar"] + scores["Steerable"]) / 2 > scores["Haar"]


def test_the_explorers_best_thresholds():
    explorer = shrinking()
    alone, together = (
        max(
            (explorer.frame_at(threshold=t, sigma=s).caption, t) for t in (0.8, 1, 1.2, 1.5, 2, 2.5)
        )
        for s in (0, 3)
    )
    assert alone[1] == 2 and together[1] in (1, 1.2) and together[0] > alone[0]


def test_smoothed_noise_is_underestimated(rng):
    noise = cl.smooth(rng.normal(size=(96, 96)), 1)
    assert cl.estimate_noise(noise) < noise.std() / 3
