"""What lesson 17 says about scikit-image and OpenCV."""

import cv2
import numpy as np
import pytest
from numpy.testing import assert_allclose
from skimage import feature, measure, transform

import course_lib as cl

Y, X = np.indices((50, 80))
SPOT = np.exp(-((X - 52) ** 2 + (Y - 21) ** 2) / 32)
MATRIX = np.array([[0.9, -0.2, 8], [0.2, 1.1, -7], [1e-3, 0, 1]])


def test_all_three_corner_strengths_peak_at_a_corner_and_vanish_on_an_edge():
    image = ((X >= 40) & (Y >= 20)).astype(np.float32)
    theirs = feature.corner_shi_tomasi(image), cv2.cornerMinEigenVal(image, 5)
    for strength in cl.corner_strength(image), *theirs:
        inner = strength[:40, :70]
        assert_allclose(np.unravel_index(inner.argmax(), inner.shape), (20, 40), atol=2)
        assert inner[35, 40] < 1e-4 * inner.max()


def test_the_order_of_coordinates():
    sift = feature.SIFT()
    sift.detect(SPOT)
    assert_allclose(sift.keypoints[0], (21, 52), atol=1)
    assert_allclose(cv2.SIFT_create().detect(np.uint8(255 * SPOT))[0].pt, (52, 21), atol=0.5)
    assert_allclose(cl.detect_keypoints(SPOT).positions[0], (52, 21), atol=0.1)
    with pytest.raises(cv2.error):
        cv2.SIFT_create().detect(SPOT)


def test_the_ratio_tests_agree(rng):
    a, b = rng.random((2, 40, 4), np.float32)
    ours = cl.match_descriptors(a, b).tolist()
    assert feature.match_descriptors(a, b, max_ratio=0.8, cross_check=False).tolist() == ours
    nearest = cv2.BFMatcher().knnMatch(a, b, 2)
    assert [[m.queryIdx, m.trainIdx] for m, n in nearest if m.distance < 0.8 * n.distance] == ours


def test_the_three_ransacs_agree(rng):
    p = rng.uniform(0, 300, (30, 2))
    q = cl.apply_homography(MATRIX, p)
    q[:8] += rng.uniform(30, 90, (8, 2))
    model, _ = measure.ransac((p, q), transform.ProjectiveTransform, 4, 3, max_trials=60, rng=0)
    for matrix in model.params, cv2.findHomography(p, q, cv2.RANSAC)[0]:
        assert_allclose(matrix / matrix[2, 2], cl.ransac_homography(p, q)[0], atol=1e-3)


def test_the_three_warps_agree():
    ours = cl.warp_homography(SPOT, MATRIX, (60, 70))
    inverse = np.linalg.inv(MATRIX)
    assert_allclose(transform.warp(SPOT, inverse, output_shape=(60, 70)), ours, atol=1e-5)
    assert_allclose(cv2.warpPerspective(SPOT, MATRIX, (70, 60)), ours, atol=0.01)
