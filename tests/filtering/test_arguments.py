"""Scales in physical units, and kernels that cannot be used."""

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
]


@pytest.mark.parametrize(("words", "call"), REFUSED)
def test_what_cannot_be_done_is_refused_with_its_cause(words, call):
    with pytest.raises(ValueError, match=words):
        call()
