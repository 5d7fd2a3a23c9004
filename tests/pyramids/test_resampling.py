import tracemalloc

import numpy as np
import pytest
from scipy import ndimage
from skimage import transform

import course_lib as cl

SCIPY_MODES = {
    "reflect": "reflect",
    "mirror": "mirror",
    "nearest": "nearest",
    "wrap": "grid-wrap",
    "constant": "grid-constant",
}


def centres(n, m):
    return (np.arange(m) + 0.5) * n / m - 0.5


def surviving(shrink, wavelength):
    """The amplitude that is left of a unit wave, away from the borders."""
    phase = 2 * np.pi * np.arange(400) / wavelength
    return np.hypot(shrink(np.cos(phase)), shrink(np.sin(phase)))[20:-20].max()


@pytest.mark.parametrize("mode", SCIPY_MODES)
def test_bilinear_interpolation_equals_scipy(rng, mode):
    image, (row, col) = rng.random((6, 9)), rng.uniform(-12, 20, (2, 300))
    expected = ndimage.map_coordinates(image, [row, col], order=1, mode=SCIPY_MODES[mode])
    assert cl.interpolate_bilinear(image, row, col, mode=mode) == pytest.approx(expected, abs=1e-13)


def test_bilinear_interpolation_is_exact_on_bilinear_functions():
    y, x = np.mgrid[:5, :5]
    colour = np.dstack([x * y, 2 * x - y, x + 3]).astype(np.float32)
    value = cl.interpolate_bilinear(colour, 1.5, 2.25)
    assert value.dtype == np.float32
    assert value.tolist() == [3.375, 3.0, 5.25]
    assert cl.interpolate_bilinear(x * y, 1.5, 2.25) == 3.375


@pytest.mark.parametrize("mode", SCIPY_MODES)
@pytest.mark.parametrize("factor", [1 / 30, 0.37, 0.5, 1, 1.3, 2])
def test_resize_is_smoothing_then_interpolation(rng, factor, mode):
    image = rng.random((45, 260, 3))
    result = cl.resize(image, factor, mode=mode)
    smoothed = cl.smooth(image, 0.8 / factor, mode=mode) if factor < 1 else image
    row, col = centres(45, result.shape[0]), centres(260, result.shape[1])
    expected = cl.interpolate_bilinear(smoothed, row[:, None], col, mode=mode)
    np.testing.assert_allclose(result, expected, rtol=0, atol=1e-12)


@pytest.mark.parametrize("mode", ["reflect", "constant"])
@pytest.mark.parametrize("m", [1, 7001, 50_001])
def test_resize_of_a_long_signal(rng, m, mode):
    signal = rng.random(20_000)
    blur = 0.4 if m == 1 else 0.8
    smoothed = cl.smooth(signal, blur * 20_000 / m, mode=mode) if m < 20_000 else signal
    expected = cl.interpolate_bilinear(smoothed[None], 0, centres(20_000, m), mode=mode)
    result = cl.resize(signal, shape=[m], blur=blur, mode=mode)
    np.testing.assert_allclose(result, expected, rtol=0, atol=1e-10)


def test_resize_without_blur_equals_scikit_image(rng):
    image = rng.random((31, 40))
    expected = transform.resize(image, (12, 97), order=1, mode="symmetric", anti_aliasing=False)
    np.testing.assert_allclose(cl.resize(image, shape=(12, 97), blur=0), expected, atol=1e-13)


def test_resize_commutes_with_flipping_and_keeps_constants(rng):
    for _ in range(30):
        image, factor = rng.random(rng.integers(1, 70, 2)), np.exp(rng.uniform(-3, 1))
        flipped = cl.resize(np.flip(image), factor)
        assert np.abs(np.flip(flipped) - cl.resize(image, factor)).max() < 1e-13
        assert np.abs(cl.resize(np.ones_like(image), factor) - 1).max() < 1e-13


def test_how_much_blur_before_halving():
    assert surviving(lambda f: cl.resize(f, 0.5), 3.1) < 0.003
    assert round(surviving(lambda f: cl.resize(f, 0.5), 8), 2) == 0.42
    assert round(surviving(lambda f: cl.resize(f, 0.5, blur=1.6), 8), 2) == 0.04
    assert round(surviving(lambda f: transform.rescale(f, 0.5), 3.1), 2) == 0.37


def test_enlarging_does_not_undo_shrinking(rng):
    noise = rng.standard_normal((64, 64))
    assert cl.resize(cl.resize(noise, 0.5), 2).std() < 0.2 * noise.std()


def test_resize_shapes(rng):
    assert cl.resize(np.ones((365, 384)), 0.5).shape == (183, 192)
    assert cl.resize(np.ones((1, 9)), 0.01).shape == (1, 1)
    assert cl.resize(np.ones((4, 5, 3)), shape=(9, 2, 3)).shape == (9, 2, 3)
    volume = rng.random((6, 8, 10))
    result = cl.resize(volume, shape=(5, 4), axes=(2, 1))
    np.testing.assert_allclose(result[3], cl.resize(volume[3], shape=(4, 5)), atol=1e-14)


@pytest.mark.parametrize(
    ("options", "name"),
    [
        *[({"factor": bad}, "factor") for bad in (0, -1, 1e-9, 9999, 1e300, np.nan, "2", (4, 4))],
        *[({"shape": bad}, "shape") for bad in ((0, 4), (4,), (4.5, 4), (4, 4, 2), (10**6, 10**6))],
        ({}, "exactly one"),
        ({"factor": 2, "shape": (4, 4)}, "exactly one"),
        ({"factor": 0.5, "blur": -1}, "blur"),
        ({"factor": 0.5, "blur": 1e9}, "blur"),
        ({"factor": 0.5, "mode": "valid"}, "mode"),
    ],
)
def test_resize_refuses(options, name):
    with pytest.raises(ValueError, match=name):
        cl.resize(np.ones((8, 8, 3)), **options)


@pytest.mark.parametrize(
    ("row", "col"),
    [([1, 2], [1, 2, 3]), (np.nan, 0), (-1e300, 0), (np.zeros((10**5, 1)), np.zeros(10**5))],
)
def test_bilinear_interpolation_refuses(row, col):
    with pytest.raises(ValueError, match="row"):
        cl.interpolate_bilinear(np.ones((3, 3)), row, col)


@pytest.mark.parametrize("axis", [0, 1, 2])
def test_a_long_axis_of_a_volume_is_resized_as_a_short_one_is(rng, monkeypatch, axis):
    volume = rng.random((7, 8, 9))
    expected = [cl.resize(volume, factor, axes=axis) for factor in (0.9, 1.7)]
    monkeypatch.setattr("course_lib.pyramids.resampling.LONGEST_BAND", 4)
    for factor, short in zip((0.9, 1.7), expected, strict=True):
        assert cl.resize(volume, factor, axes=axis) == pytest.approx(short)


def test_turning_a_tall_image_into_a_wide_one_never_holds_a_large_square():
    for shape in (4, 1000), (1000, 4):
        tracemalloc.start()
        result = cl.resize(np.ones(shape), shape=shape[::-1])
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert np.allclose(result, 1) and peak < 8 * 1000**2 / 2
