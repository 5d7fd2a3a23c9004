import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage, signal

import course_lib as cl
from course_lib.filtering.banded import Band
from course_lib.filtering.sweeps import apply_bands

SHARED = ["reflect", "mirror", "nearest", "wrap", "constant"]
NUMPY_NAMES = dict(zip(SHARED, ["symmetric", "reflect", "edge", "wrap", "constant"], strict=True))
sides, taps, seeds = st.integers(1, 150), st.integers(1, 12), st.integers(0, 999)


def by_padding(image, kernel, mode):
    widths = [(k // 2, (k - 1) // 2) for k in kernel.shape]
    return signal.convolve(np.pad(image, widths, NUMPY_NAMES[mode]), kernel, "valid", "direct")


@pytest.mark.parametrize("mode", SHARED)
@pytest.mark.parametrize("shape", [(1, 1), (1, 9), (5, 4), (70, 131)])
@pytest.mark.parametrize("size", [(1, 1), (3, 3), (1, 7), (5, 1), (7, 11), (13, 13)])
def test_equals_scipy(rng, mode, shape, size):
    image, kernel = rng.normal(size=shape), rng.normal(size=size)
    for ours, theirs in (cl.convolve, ndimage.convolve), (cl.correlate, ndimage.correlate):
        assert_allclose(ours(image, kernel, mode=mode), theirs(image, kernel, mode=mode), 0, 1e-11)


@given(sides, sides, taps, taps, st.sampled_from(SHARED), st.integers(1, 4), seeds)
def test_any_kernel_and_stride_is_padding_then_summing(rows, cols, m, n, mode, stride, seed):
    rng = np.random.default_rng(seed)
    image, kernel = rng.normal(size=(rows, cols)), rng.normal(size=(m, n))
    expected = by_padding(image, kernel, mode)[::stride, ::stride]
    assert_allclose(cl.convolve(image, kernel, mode=mode, stride=stride), expected, 0, 1e-11)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("size", [(2, 3), (15, 15), (17, 20), (46, 9), (59, 63)])
def test_a_small_image_under_small_and_large_kernels(rng, dtype, size):
    image, kernel = rng.normal(size=(64, 60)).astype(dtype).T, rng.normal(size=size)
    expected = {mode: by_padding(image.astype(float), kernel, mode) for mode in SHARED}
    expected["valid"] = signal.convolve(image.astype(float), kernel, "valid", "direct")
    for mode, values in expected.items():
        result = cl.convolve(image, kernel, mode=mode)
        assert result.dtype == dtype
        assert_allclose(result, values, 0, 1e4 * np.finfo(dtype).eps)


@pytest.mark.parametrize("mode", SHARED)
@pytest.mark.parametrize(("n", "k"), [(3, 101), (5000, 9), (3000, 1500), (2, 3001)])
def test_long_signals_and_long_kernels(rng, mode, n, k):
    f, h = rng.normal(size=n), rng.normal(size=k)
    assert_allclose(cl.convolve(f, h, mode=mode), by_padding(f, h, mode), 0, 1e-10)


@pytest.mark.parametrize("mode", SHARED)
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
@pytest.mark.parametrize("k", [3, 9])
def test_colour_in_a_read_only_strided_view(rng, mode, channels, k):
    image, kernel = rng.normal(size=(40, 260, channels))[::-1, ::2], rng.normal(size=(k, k))
    image.flags.writeable = False
    expected = ndimage.convolve(image, kernel[..., None], mode=mode)
    assert_allclose(cl.convolve(image, kernel, mode=mode), expected, 0, 1e-11)


@pytest.mark.parametrize("size", [(2, 3, 3), (5, 3, 5)])
def test_volume_with_axes_in_any_order(rng, size):
    volume, kernel = rng.normal(size=(6, 7, 8)), rng.normal(size=size)
    got = cl.convolve(volume, kernel.transpose(2, 0, 1), axes=(2, 0, 1))
    assert_allclose(got, by_padding(volume, kernel, "reflect"), 0, 1e-11)


@given(st.integers(12, 99), taps, st.integers(0, 3), st.integers(1, 5))
def test_valid_length_and_values(n, k, p, s):
    f, h = np.arange(n) ** 2.0, np.arange(1.0, k + 1)
    got = cl.convolve(cl.pad(f, p, mode="constant"), h, mode="valid", stride=s)
    assert len(got) == (n - k + 2 * p) // s + 1
    assert_array_equal(got, np.convolve(np.pad(f, p), h, "valid")[::s])


def test_origin_of_an_even_kernel():
    assert_array_equal(cl.convolve([1, 4, 9], [1, -1]), [0, 3, 5])
    assert_array_equal(cl.correlate([1, 4, 9], [1, -1]), [-3, -5, 0])
    assert_array_equal(cl.convolve([[1, 4, 9]] * 2, [1, -1]), [[0, 3, 5]] * 2)


def test_renormalize_averages_what_is_inside():
    assert_allclose(cl.convolve([3, 6, 12], [1, 1, 1], mode="renormalize"), [13.5, 21, 27])
    flat = np.full((6, 5, 3), 7.0)
    assert_allclose(cl.convolve(flat, cl.pillbox_kernel(4), mode="renormalize"), flat)


@pytest.mark.parametrize("mode", [*SHARED, "valid", "renormalize"])
def test_separable_and_matrix_forms_agree(rng, mode):
    image, down, across = rng.normal(size=(45, 77)), rng.random(4), rng.random(7)
    expected = cl.convolve(image, np.outer(down, across), mode=mode, stride=2)
    assert_allclose(cl.convolve_separable(image, [down, across], mode=mode, stride=2), expected)
    left = cl.convolution_matrix(down, 45, mode=mode, stride=2)
    right = cl.convolution_matrix(across, 77, mode=mode, stride=2)
    assert_allclose(left @ image @ right.T, expected)


def test_band_with_unequal_rows():
    def rows(i):
        return i - 1, np.stack([i, -i], 1) * 1.0

    dense = apply_bands(np.eye(90), {0: Band.from_rows(rows, 90, 90, "constant", step=0)})
    assert_array_equal(dense, np.diag(np.arange(1, 90), -1) - np.diag(np.arange(90)))


@pytest.mark.parametrize("stride", [2, 5, 40, 10**6])
@pytest.mark.parametrize("size", [(1, 1), (2, 1), (1, 3), (3, 3), (13, 13)])
def test_a_stride_longer_than_the_kernel_skips_samples(rng, stride, size):
    image, kernel = rng.normal(size=(330, 410)), rng.normal(size=size)
    expected = cl.convolve(image, kernel)[::stride, ::stride]
    assert_allclose(cl.convolve(image, kernel, stride=stride), expected, 0, 1e-11)


def test_types():
    assert_array_equal(cl.convolve(np.array([200, 10], np.uint8), [1, -1]), [0, -190])
    for k in 3, 9:
        assert cl.convolve(np.ones((4, 4), np.float32), np.ones((k, k))).dtype == np.float32


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"image": []}, "image is empty"),
        ({"image": [1, np.nan]}, r"image holds nan at index \(1,\)"),
        ({"image": [[1], [1, 2]]}, "image is ragged"),
        ({"image": "cat.jpg"}, "load_image"),
        ({"image": [1j]}, "complex"),
        ({"image": np.ones((5, 5, 5))}, "axes="),
        ({"kernel": [[1]]}, "kernel has shape"),
        ({"kernel": [np.inf]}, "kernel holds inf"),
        ({"mode": "same"}, "mode is 'same'; choose from 'reflect'"),
        ({"mode": "valid", "kernel": [1] * 4}, "fits nowhere"),
        ({"mode": "renormalize"}, "sums to 0"),
        ({"stride": 0}, "stride is 0"),
        ({"axes": (0, 0)}, "none twice"),
    ],
)
def test_errors_name_their_cause(arguments, message):
    with pytest.raises(ValueError, match=message):
        cl.convolve(**{"image": [1, 2, 3], "kernel": [1, -1]} | arguments)


@pytest.mark.filterwarnings("error")
def test_a_large_image_is_refused_for_any_bad_pixel_but_not_for_a_huge_sum():
    image = np.full((300, 300), 1e36, np.float32)
    assert_array_equal(cl.convolve(image, [1]), image)
    for pair in (np.nan, 0), (np.inf, -np.inf):
        image[7, :2] = pair
        with pytest.raises(ValueError, match=r"at index \(7, 0\)"):
            cl.convolve(image, [1])
