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
        r"^pyramid\[1\]": lambda: cl.steerable_collapse([highpass, bands.repeat(99, 0), residual]),
    }.items():
        with pytest.raises(ValueError, match=words):
            call()
