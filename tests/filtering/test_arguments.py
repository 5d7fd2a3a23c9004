"""The forms that an argument may take, and those that are refused."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

import course_lib as cl

pytestmark = pytest.mark.filterwarnings("error")

F = np.eye(3, 8)


def test_sigma_is_in_the_units_of_the_spacing(rng):
    f = rng.random((9, 11))
    expected = ndimage.gaussian_filter(f, (1.5, 2), truncate=8)
    assert_allclose(cl.smooth(f, 3, spacing=np.array([2, 1.5])), expected, atol=1e-4)
    assert_allclose(
        cl.smooth(f, (1, 0.75), spacing=np.array(0.5), axes=(1, 0)), expected, atol=1e-4
    )


def test_a_single_sample_is_its_own_mirror_image():
    with np.errstate(all="raise"):
        assert cl.pad([7], 2, mode="mirror").tolist() == [7] * 5


REFUSED = [
    ("^sigma.*pixels", lambda: cl.smooth(F, 1, spacing=(1, 1e-9))),
    ("^spacing.*2 of the image's axes", lambda: cl.smooth(F, 1, spacing=[1])),
    ("^kernels has", lambda: cl.convolve_separable(F, [[1, 2]])),
    ("^kernels has", lambda: cl.convolve_separable(F, [[1, 2], F])),
    ("^kernels", lambda: cl.convolve_separable(F, [1, 2])),
    ("^sigma is '12'", lambda: cl.smooth(F, "12")),
    ("fits nowhere", lambda: cl.convolve(F, np.ones((4, 4)), mode="valid")),
    ("n=1000000", lambda: cl.convolution_matrix([1], 10**6)),
    # The whole kernel sums to 0, but for rounding; the part inside one sample does not.
    ("sums to 0", lambda: cl.convolve([5], [0.1, -0.3, 0.2], mode="renormalize")),
    ("load_image", lambda: cl.smooth(b"cat.jpg", 1)),
    ("load_image", lambda: cl.smooth(Path("cat.jpg"), 1)),
    ("single number", lambda: cl.smooth(3, 1)),
    ("axes=", lambda: cl.smooth(np.ones((2, 2, 2, 2)), 1)),
    ("^axes is 2", lambda: cl.smooth(F, 1, axes=2)),
    ("^axes is 0.5", lambda: cl.smooth(F, 1, axes=(1, 0.5))),
    ("at least one axis", lambda: cl.smooth(F, 1, axes=())),
    ("none twice", lambda: cl.smooth(F, 1, axes=(1, -1))),
    ("only NaN is omitted", lambda: cl.smooth([1, np.inf], 1, nan="omit")),
    ("holds inf at index .1,.; replace", lambda: cl.smooth([1, np.inf], 1)),
    ("rows and columns", lambda: cl.zero_contours([1, -1])),
    ("^sigma is b'12'", lambda: cl.smooth(F, b"12")),
    ("^sigma.*one real number", lambda: cl.gaussian_kernel(np.array([2.0]))),
    ("above 0 and at most 10000$", lambda: cl.gaussian_kernel(10_001)),
    ("^sigma is 0; pass a number above 0$", lambda: cl.smooth(F, 0)),
    ("^width is True", lambda: cl.box_kernel(True)),
    ("^width is 2.5;", lambda: cl.box_kernel(np.float64(2.5))),
    ("^width is '3'", lambda: cl.box_kernel("3")),
    ("^width is array", lambda: cl.box_kernel(np.array([3]))),
    ("^width is 0", lambda: cl.box_kernel(0)),
    ("^width=100000", lambda: cl.pad(F, 10**5)),
    ("^n is -1", lambda: cl.binomial_kernel(-1)),
    ("^n is -1", lambda: cl.hermite(-1, 0.5)),
    ("^n is 0", lambda: cl.convolution_matrix([1], 0)),
    ("^order is -1", lambda: cl.gaussian(0.5, 1, -1)),
    ("^method is 'best'", lambda: cl.gaussian_derivative(F, (0, 0), method="best")),
    ("^method is .'exact'.;", lambda: cl.gaussian_kernel(1, method=["exact"])),
    ("masked entries", lambda: cl.smooth((np.ma.masked_equal([1, 2], 2),) * 2, 1)),
    ("^stride is 0", lambda: cl.convolve_separable(F, [[1], [1]], stride=0)),
    ("^kernels has", lambda: cl.convolve_separable(F, [[1]] * 3)),
    ("^kernels has", lambda: cl.convolve_separable(F, 1)),
    ("^kernel has shape", lambda: cl.convolve(F, [1, 2], axes=(0, 1))),
    ("^kernel has shape", lambda: cl.transfer_function(F, 0.5)),
    ("^kernel has shape", lambda: cl.transfer_function([1, 2], 0.5, 0.5)),
]


@pytest.mark.parametrize(("words", "call"), REFUSED)
def test_what_cannot_be_done_is_refused_with_its_cause(words, call):
    with pytest.raises(ValueError, match=words):
        call()


def test_a_limit_is_itself_allowed_in_any_type_of_number():
    for kind in int, np.uint8, np.array:
        assert cl.binomial_kernel(kind(0)).tolist() == [1]
        assert cl.smooth(F, 1, axes=[kind(1)]).shape == F.shape
    assert cl.convolution_matrix([3], 1).tolist() == [[3]]
    assert cl.laplacian_kernel(np.float32(0.5))[0, 0] == 0.5
    assert_allclose(cl.gaussian(0, 10_000), 1e-4 / np.sqrt(2 * np.pi))
    assert cl.smooth(np.float16([1, 2]), 1).dtype == np.float32
