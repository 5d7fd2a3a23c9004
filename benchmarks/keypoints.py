"""Keypoints beside the SIFTs of scikit-image and OpenCV, and the errors of `align`.

The motorcycle and its measured disparity are from the Middlebury 2014 stereo data, as supplied by
scikit-image.
"""

import time
from collections.abc import Callable

import cv2
import numpy as np
from skimage import data, feature, transform

import course_lib as cl

from .measuring import figure, table

Found = tuple[np.ndarray, np.ndarray]  # Rows of (x, y), and descriptors.


def _ours(gray: np.ndarray) -> Found:
    found = cl.detect_keypoints(gray)
    return found.positions, found.descriptors


def _scikit_image(gray: np.ndarray) -> Found:
    sift = feature.SIFT()
    sift.detect_and_extract(gray)
    return sift.positions[:, ::-1], sift.descriptors


def _opencv(gray: np.ndarray) -> Found:
    sift = cv2.SIFT_create()  # type: ignore[attr-defined]
    points, descriptors = sift.detectAndCompute((255 * gray).astype(np.uint8), None)
    return np.array([point.pt for point in points]), descriptors


DETECTORS: dict[str, Callable[[np.ndarray], Found]] = {
    "ours": _ours,
    "scikit-image": _scikit_image,
    "OpenCV": _opencv,
}


def _right_matches(left: Found, right: Found, disparity: np.ndarray, factor: float) -> str:
    """Count the matches within 2 pixels of the truth, among those where it was measured."""
    i, j = cl.match_descriptors(left[1], right[1]).T
    p, q = left[0][i], right[0][j]
    x, y = ((p + 0.5) / factor).astype(int).clip(0, np.subtract(disparity.shape[::-1], 1)).T
    miss = np.hypot(p[:, 0] - factor * disparity[y, x] - q[:, 0], p[:, 1] - q[:, 1])
    return f"{np.count_nonzero(miss < 2):,} of {np.isfinite(miss).sum():,}"


def keypoints() -> str:
    """Time each detector on both photos of a stereo pair, and match all with one ratio test."""
    *photos, disparity = data.stereo_motorcycle()
    rows = []
    for factor in 1, 0.5:
        grays = [cl.resize(cl.to_gray(photo) / 255, factor, blur=0.5) for photo in photos]
        for name, detect in DETECTORS.items():
            detect(grays[0][:100, :100])  # Imports are not timed.
            began = time.perf_counter()
            left, right = map(detect, grays)
            spent = figure(1000 * (time.perf_counter() - began))
            matches = _right_matches(left, right, disparity, factor)
            rows.append(
                ["{} × {}".format(*grays[0].shape), name, spent, f"{len(left[0]):,}", matches]
            )
    return table(["Size", "Detector", "ms for both", "Keypoints, left", "Right matches"], rows)


def _worst_error(photo: np.ndarray, zoom: float, rng: np.random.Generator) -> str:
    """Align a photo with a turned, zoomed and tilted copy of other brightness and contrast."""
    size = np.array(photo.shape[::-1])
    turn = transform.SimilarityTransform(scale=zoom, rotation=rng.uniform(0, 2 * np.pi)).params
    turn[2, :2] = rng.uniform(-0.2, 0.2, 2) / size.max()
    centre = transform.SimilarityTransform(translation=size / 2).params
    truth = centre @ turn @ np.linalg.inv(centre)
    copy = rng.uniform(0.6, 1.4) * transform.warp(photo, np.linalg.inv(truth))
    try:
        found = cl.align(photo, (copy + rng.uniform(-0.15, 0.15)).clip(0, 1))
    except ValueError:
        return "refused"
    points = np.mgrid[: size[0] : 4, : size[1] : 4].reshape(2, -1).T
    moved = cl.apply_homography(truth, points)
    errors = np.linalg.norm(cl.apply_homography(found, points) - moved, axis=1)
    return f"{errors[((moved >= 0) & (moved <= size - 1)).all(axis=1)].max():.2f}"


def alignment() -> str:
    """List the worst error of `align` over the overlap, in pixels, on every sample photo."""
    rng = np.random.default_rng(0)
    rows = [
        [name, *(_worst_error(cl.sample(name, gray=True), zoom, rng) for zoom in (0.6, 1.6))]
        for name in cl.sample_names()
    ]
    return table(["Photo", "Zoom 0.6", "Zoom 1.6"], rows)
