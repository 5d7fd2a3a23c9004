"""However a band is cut into blocks, and an image into strips, the result is the plain sum."""

import itertools
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import course_lib as cl
from course_lib.filtering import blocks, sliding, sweeps
from course_lib.filtering.banded import Band

NUMPY_NAMES = {"reflect": "symmetric", "mirror": "reflect", "wrap": "wrap", "constant": "constant"}


@pytest.fixture
def thin_strips(monkeypatch):
    monkeypatch.setattr(sweeps, "STRIP", 1)
    monkeypatch.setattr(sweeps, "FEWEST_ROWS", 1)
    monkeypatch.setattr(sliding, "STRIP", 1)
    monkeypatch.setattr(blocks, "PRODUCT", 1)


@pytest.mark.parametrize("mode", NUMPY_NAMES)
@pytest.mark.parametrize("step", ["1", "2", "7", "1/16", "1/2", "3/2", "5/3"])
def test_a_band_is_its_rows_on_the_padded_signal(rng, thin_strips, step, mode):
    step = Fraction(step)
    for outputs, spare, taps in (65, 0, 3), (81, 1, 4), (97, 40, 6), (66, -9, 2):
        inputs, phases = (
            max(int(outputs * step) + spare, 2),
            rng.normal(size=(step.denominator, taps)),
        )

        def rows(i, phases=phases):
            return i * step.numerator // step.denominator - 1, phases[i % step.denominator]

        band = Band.from_rows(rows, outputs, inputs, mode, step=step)
        first, weights = rows(np.arange(outputs))
        for width in 1, 3, 20:
            f = rng.normal(size=(inputs, width))
            padded = np.pad(f, [(20, 20), (0, 0)], NUMPY_NAMES[mode])
            expected = sum(weights[:, [k]] * padded[20 + first + k] for k in range(taps))
            assert_allclose(sweeps.apply_bands(f, {0: band}), expected, 0, 1e-13)
        assert_allclose(sweeps.apply_bands(f.T, {1: band}), expected.T, 0, 1e-13)


def test_every_pattern_of_three_taps_equals_scipy(rng):
    signal = rng.integers(0, 9, 70).astype(float)
    for kernel in itertools.product([-1, -0.5, 0, 0.5, 1], repeat=3):
        expected = ndimage.convolve1d(signal, kernel)
        assert_array_equal(cl.convolve(signal, kernel), expected)
        assert_array_equal(cl.convolve(signal, kernel, stride=2), expected[::2])


@pytest.mark.parametrize("stride", [1, 2])
@pytest.mark.parametrize("size", [(3, 1), (1, 3), (3, 3), (3, 11), (11, 13)])
def test_a_kernel_in_strips_equals_scipy(rng, thin_strips, size, stride):
    kernel = rng.normal(size=size)
    for shape in (70, 14, 2), (12, 90, 2):
        image = rng.normal(size=shape)
        expected = ndimage.convolve(image, kernel[..., None], mode="wrap")[::stride, ::stride]
        assert_allclose(cl.convolve(image, kernel, mode="wrap", stride=stride), expected, 0, 1e-12)
        planes = cl.convolve(image.T, kernel, mode="wrap", stride=stride, axes=(2, 1))
        assert_allclose(planes.T, expected, 0, 1e-12)


@pytest.mark.parametrize("shape", [(70, 6, 5), (3, 70, 5)])
def test_filters_that_share_passes_in_strips_equal_scipy(rng, thin_strips, shape):
    volume = rng.normal(size=shape)
    second = cl.hessian(volume, 0.5, axes=(0, 1, 2))
    for name, result in second._asdict().items():
        expected = volume
        for axis, letter in enumerate("zyx"):
            kernel = cl.gaussian_kernel(0.5, name.count(letter))
            expected = ndimage.convolve1d(expected, kernel, axis)
        assert_allclose(result, expected, 0, 1e-13)


def test_a_stack_cut_along_y_may_be_filtered_along_x_alone(rng, thin_strips):
    stack, kernel = rng.normal(size=(3, 70, 6)), [1, 2, 5]
    assert_allclose(cl.convolve(stack, kernel, axes=2), ndimage.convolve1d(stack, kernel), 0, 1e-13)


@pytest.mark.parametrize("stride", [2, 5])
def test_three_taps_in_single_precision_with_a_stride_down_long_rows(rng, stride):
    image, kernel = rng.normal(size=(70, 256)), np.float32([1, 2, 1])
    expected = ndimage.convolve1d(image, kernel, 0)[::stride]
    assert_allclose(cl.convolve(image, kernel, stride=stride, axes=0), expected, 0, 1e-13)


def test_blocks_that_move_on_by_one_sample_are_not_taken_for_a_stencil(rng):
    f = rng.random(9)
    expected = np.interp((np.arange(144) + 0.5) / 16 - 0.5, np.arange(9), f)
    assert_allclose(cl.resize(f, 16), expected)
