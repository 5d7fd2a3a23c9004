"""Haar's pyramid, the steerable pyramid and shrinking, against closed forms and other code."""

import math

import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose

import course_lib as cl

SHAPES = [(1, 1), (1, 9), (7, 1), (2, 3), (16, 16), (33, 50), (21, 19, 3), (12, 17, 4)]


def bands_of(pyramid):
    return [pyramid[0], *(band for level in pyramid[1:-1] for band in level), pyramid[-1]]


@pytest.mark.filterwarnings("ignore:Level value")
@pytest.mark.parametrize("shape", SHAPES)
def test_haar_is_pywavelets_without_the_zeros_of_odd_sides(rng, shape):
    f = rng.normal(size=shape)
    *levels, residual = pyramid = cl.haar_pyramid(f)
    approximation, *details = pywt.wavedec2(f, "haar", level=len(levels), axes=(0, 1))
    assert_allclose(residual, approximation, atol=1e-12)
    for ours, (cH, cV, cD) in zip(levels, details[::-1], strict=True):
        for band, theirs in zip(ours, (-cV, -cH, cD), strict=True):
            padded = np.zeros_like(theirs)
            padded[: band.shape[0], : band.shape[1]] = band
            assert_allclose(padded, theirs, atol=1e-12)
    assert residual.size + sum(band.size for level in levels for band in level) == f.size
    assert_allclose(cl.haar_collapse(pyramid), f, rtol=0, atol=1e-12)


def test_haar_rises_on_a_ramp_and_keeps_the_sum_of_squares(rng):
    x, y = cl.coordinates(8)
    for band, slope in zip(cl.haar_pyramid(x + 3 * y)[0], (1, 3, 0), strict=True):
        assert_allclose(band, slope, atol=1e-12)
    f = rng.normal(size=(16, 24))
    *levels, residual = cl.haar_pyramid(f, 4)
    assert_allclose(np.sum(residual**2) + sum(np.sum(np.square(b)) for b in levels), np.sum(f**2))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("orientations", [1, 2, 3, 4, 16])
def test_steerable_rebuilds_its_input_and_keeps_the_mean_square(rng, shape, orientations):
    f = rng.normal(size=shape)
    shapes = cl.pyramid_shapes(shape[:2])
    for levels in {1, min(3, len(shapes)), len(shapes)}:
        pyramid = cl.steerable_pyramid(f, levels, orientations=orientations)
        assert [level.shape[1:3] for level in pyramid[1:-1]] == shapes[: levels - 1]
        assert_allclose(cl.steerable_collapse(pyramid), f, rtol=0, atol=1e-12)
        assert_allclose(sum(np.mean(band**2) for band in bands_of(pyramid)), np.mean(f**2))
        assert_allclose(pyramid[-1].mean(), f.mean(), atol=1e-12)


@pytest.mark.parametrize("orientations", [1, 2, 3, 4, 7])
@pytest.mark.parametrize("cycles", [(9, 4), (-3, 5), (0, 2), (14, -11)])
def test_a_steered_band_of_a_wave_is_its_derivative_in_closed_form(rng, orientations, cycles):
    """No DFT here: the ring's gain, times the n-th derivative of a cosine along the angle."""
    rows, cols, n = 45, 62, orientations - 1
    wx, wy = 2 * np.pi * cycles[0] / cols, 2 * np.pi * cycles[1] / rows
    y, x = np.indices((rows, cols))
    pyramid = cl.steerable_pyramid(np.cos(wx * x + wy * y + 0.4), 5, orientations=orientations)
    scale = np.sum(np.cos(np.pi * np.arange(orientations) / orientations) ** (2 * n)) ** -0.5
    for level, bands in enumerate(pyramid[1:-1]):
        y, x = np.indices(bands.shape[1:])
        phase = wx * x * cols / x.shape[1] + wy * y * rows / x.shape[0] + 0.4
        off = math.log2(np.hypot(wx, wy) * 4 * 2**level / (2 * np.pi))
        ring = math.cos(np.pi / 2 * off) if abs(off) < 1 else 0
        for angle in 0, np.pi / orientations, np.pi, -2.3, rng.uniform(-9, 9, x.shape):
            fan = scale * np.cos(np.arctan2(wy, wx) - angle) ** n
            expected = ring * fan * np.cos(phase + n * np.pi / 2)
            assert_allclose(cl.steer_bands(bands, angle), expected, rtol=0, atol=1e-12)


@pytest.mark.parametrize("orientations", [2, 3, 4, 6])
def test_angles_and_signs_are_those_of_lesson_05(rng, orientations):
    f, order = rng.random((20, 23, 3)), orientations - 1
    jet = cl.jet(f, 2, order)
    basis = [cl.steer(jet, order, np.pi * k / orientations) for k in range(orientations)]
    for angle in 0.7, rng.uniform(-4, 4, (20, 23)):
        assert_allclose(cl.steer_bands(basis, angle), cl.steer(jet, order, angle), atol=1e-12)
    y, x = np.indices((48, 48))
    wave = np.cos(2 * np.pi * (9 * x + 6 * y) / 48)
    ours = cl.steer_bands(cl.steerable_pyramid(wave, orientations=orientations)[1], 0.7)
    theirs = cl.steer(cl.jet(wave, 2, order, mode="wrap"), order, 0.7)
    assert_allclose(ours / ours.std(), theirs / theirs.std(), atol=1e-9)


def test_a_shift_changes_no_bands_strength(rng):
    f = rng.random((37, 40))
    before, after = (bands_of(cl.steerable_pyramid(g)) for g in (f, np.roll(f, (1, 3), (0, 1))))
    assert_allclose([b.std() for b in before], [b.std() for b in after], atol=1e-12)


@pytest.mark.parametrize("shape", [(16, 24), (13, 18)])
def test_collapsing_is_the_transpose_of_building(rng, shape):
    f = rng.normal(size=shape)
    pyramid = cl.steerable_pyramid(f, 4)
    edited = [rng.normal(size=part.shape) for part in pyramid]
    pairs = zip(bands_of(pyramid), bands_of(edited), strict=True)
    assert_allclose(
        sum(np.mean(a * b) for a, b in pairs), np.mean(f * cl.steerable_collapse(edited))
    )


def test_noise_gains_are_the_lengths_of_the_transforms_rows():
    impulses = np.eye(9 * 14).reshape(-1, 9, 14)
    responses = [bands_of(cl.steerable_pyramid(f, 3, orientations=3)) for f in impulses]
    gains = bands_of(cl.steerable_noise_gains((9, 14), 3, orientations=3))
    for k, gain in enumerate(gains):
        assert_allclose(np.linalg.norm([bands[k] for bands in responses], axis=0), gain)


@pytest.mark.parametrize(("rule", "mode"), [("wiener", "garrote"), ("soft",) * 2, ("hard",) * 2])
def test_shrinking_alone_is_pywavelets_thresholding(rng, rule, mode):
    c = rng.normal(size=(9, 11))
    assert_allclose(cl.shrink(c, 0.8, rule=rule), pywt.threshold(c, 0.8, mode), atol=1e-12)
    assert_allclose(cl.shrink([0, -2, 1e-9], 0, rule=rule), [0, -2, 1e-9])


def test_neighbours_save_a_weak_coefficient_and_condemn_a_lone_one():
    among_strong, alone = np.full(41, 3.0), np.zeros(41)
    among_strong[20], alone[20] = 0.5, 1.5
    assert cl.shrink(among_strong, 1, sigma=2)[20] > 0.4
    assert not cl.shrink(alone, 1, sigma=2).any()


@pytest.mark.parametrize("transform", ["steerable", "haar"])
def test_denoising_is_free_of_units_and_does_nothing_without_noise(rng, transform):
    f = cl.add_noise(cl.sample("coins")[40:85, 20:71], 0.08)
    result = cl.denoise(f, 0.08, transform=transform)
    for white in 255, 65535, 1e-9:
        scaled = cl.denoise(white * (f + 2), white * 0.08, transform=transform)
        assert_allclose(scaled / white - 2, result, atol=1e-9)
    assert_allclose(cl.denoise(f, 0, transform=transform), f, atol=1e-12)


def test_opposite_borders_do_not_leak_into_each_other():
    ramp = np.tile(np.linspace(0, 1, 96), (96, 1))
    error = cl.denoise(cl.add_noise(ramp, 0.08), 0.08) - ramp
    assert abs(error[:, [0, 1, 2, -3, -2, -1]].mean(axis=0)).max() < 0.015


def test_the_noise_estimate_ignores_edges(rng):
    assert cl.estimate_noise(cl.add_noise(cl.disc(201, radius=60), 0.05)) == pytest.approx(
        0.05, 0.05
    )
    assert cl.estimate_noise(rng.normal(100, 7, (101, 99, 3))) == pytest.approx(7, 0.05)


def test_shrinking_takes_every_band_of_a_narrow_image(rng):
    f = rng.random((3, 17))
    *finer, residual = cl.haar_pyramid(f)
    assert any(band.size == 0 for band in finer[-1])
    for sigma in None, 2:
        kept = [[cl.shrink(band, 0, sigma=sigma) for band in bands] for bands in finer]
        assert_allclose(cl.haar_collapse([*kept, residual]), f)


def test_a_whole_level_is_not_one_band_and_a_missing_band_is_noticed(rng):
    highpass, first, *rest = cl.steerable_pyramid(rng.random((12, 10)), 3)
    with pytest.raises(ValueError, match="one band at a time"):
        cl.shrink(first, 0.1, sigma=3)
    with pytest.raises(ValueError, match="fill it with zeros"):
        cl.steerable_collapse([highpass, first[1:], *rest])


def test_a_wrong_pyramid_is_refused_with_its_cause():
    f = np.ones((12, 9))
    haar, steerable = cl.haar_pyramid(f, 3), cl.steerable_pyramid(f, 3)
    for collapse, own, other in (
        (cl.haar_collapse, haar, steerable),
        (cl.steerable_collapse, steerable, haar),
    ):
        for wrong in f, [], None, "cat", other, own[::-1], own[:-1], [own[0], own[-1]], [1, 2]:
            with pytest.raises(ValueError, match=r"^pyramid"):
                collapse(wrong)
        with pytest.raises(ValueError, match=r"^pyramid"):
            collapse(cl.laplacian_pyramid(f))
    with pytest.raises(ValueError, match=r"^bands has shape \(12, 9\)"):
        cl.steer_bands(steerable[0], 1)
    with pytest.raises(ValueError, match=r"^angle has shape"):
        cl.steer_bands(steerable[1], [1, 2])
    with pytest.raises(ValueError, match=r"^levels is 9.*one pixel"):
        cl.steerable_pyramid(f, 9)
    with pytest.raises(ValueError, match=r"^shape"):
        cl.steerable_noise_gains((12, 9, 3))
