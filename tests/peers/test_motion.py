"""What lesson 18 says about other libraries."""

import cv2
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage
from skimage import registration

import course_lib as cl


@pytest.fixture(scope="module")
def pair():
    gravel = cl.sample("gravel")
    return gravel[:64, 3:83], gravel[2:66, :80]  # The shift is (3, -2).


def test_ilk_returns_dy_first(pair):
    ours, theirs = cl.optical_flow(*pair), registration.optical_flow_ilk(*pair)
    assert_allclose(np.median(ours, axis=(1, 2)), [3, -2], atol=0.05)
    assert_allclose(np.median(theirs, axis=(1, 2)), [-2, 3], atol=0.05)


def test_phase_correlation_returns_the_way_back_with_dy_first(pair):
    theirs = registration.phase_cross_correlation(*pair)[0]
    assert_allclose(-theirs[::-1], cl.find_shift(*pair), atol=0.05)


def test_dis_needs_bytes_and_returns_dx_first_along_the_last_axis(pair):
    flow = cv2.DISOpticalFlow_create().calc(*((255 * f).astype(np.uint8) for f in pair), None)
    assert_allclose(np.median(flow, axis=(0, 1)), [3, -2], atol=0.3)
    with pytest.raises(cv2.error):
        cv2.DISOpticalFlow_create().calc(*map(np.ascontiguousarray, pair), None)


def test_map_coordinates_warps(pair, rng):
    (dx, dy), (y, x) = rng.normal(0, 3, (2, 64, 80)), np.indices((64, 80))
    theirs = ndimage.map_coordinates(pair[0], [y + dy, x + dx], order=1, mode="nearest")
    assert_allclose(cl.warp_by_flow(pair[0], (dx, dy)), theirs, atol=1e-12)
    theirs = ndimage.shift(pair[0], (1.6, -0.3), order=1, mode="nearest")
    assert_allclose(cl.warp_by_flow(pair[0], (0.3, -1.6)), theirs, atol=1e-12)
