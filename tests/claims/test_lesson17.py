"""The general claims of lesson 17, on other photos and seeds."""

import functools

import numpy as np
import pytest

import course_lib as cl
from course_lib.viz.explorers.keypoints_and_alignment import ratio_test
from course_lib.viz.photo_pair import two_views

PHOTOS = ["astronaut", "camera", "cat", "coins", "rocket"]


@functools.cache
def views(name):
    photo = cl.sample(name, gray=True)
    first, second, truth = two_views(cl.resize(photo, 300 / max(photo.shape), blur=0.5))
    return cl.detect_keypoints(first, limit=400), cl.detect_keypoints(second, limit=400), truth


def matches(name, ratio):
    a, b, truth = views(name)
    i, j = cl.match_descriptors(a, b, ratio=ratio).T
    p, q = a.positions[i], b.positions[j]
    return p, q, np.linalg.norm(cl.apply_homography(truth, p) - q, axis=1) < 3


@pytest.mark.parametrize("name", PHOTOS)
def test_the_ratio_test_removes_most_wrong_matches_and_few_right_ones(name):
    every, kept = matches(name, 1)[2], matches(name, 0.8)[2]
    assert (~kept).sum() < 0.15 * (~every).sum()
    assert kept.sum() > 0.7 * every.sum()


def test_the_explorer_shows_what_its_answer_says():
    explorer = ratio_test()
    every, usual, strict = (
        np.array(explorer.frame_at(ratio=r).caption.split()[::3], int) for r in (1.0, 0.8, 0.5)
    )
    assert usual / every == pytest.approx([0.9, 0.1], abs=0.05)
    assert strict[0] < 0.8 * every[0]


@pytest.mark.parametrize("name", PHOTOS)
def test_ransac_succeeds_where_least_squares_fails(name):
    p, q, right = matches(name, 0.9)
    target = cl.apply_homography(views(name)[2], p[right])
    plain, robust = (
        np.linalg.norm(cl.apply_homography(matrix, p[right]) - target, axis=1)
        for matrix in (cl.fit_homography(p, q), cl.ransac_homography(p, q)[0])
    )
    assert np.median(robust) < 1 and plain.max() > 10


def test_a_camera_that_turns_gives_a_homography_at_any_depth_and_one_that_moves_on_a_plane(rng):
    def miss(scene, step):
        turn = [[0.96, 0, 0.28], [0, 1, 0], [-0.28, 0, 0.96]]
        p, q = (500 * rays[:, :2] / rays[:, 2:] for rays in (scene, (scene - step) @ turn))
        return abs(cl.apply_homography(cl.fit_homography(p, q), p) - q).max()

    deep = rng.uniform([-1, -1, 2], [1, 1, 20], (30, 3))
    flat = np.column_stack([deep[:, :2], 5 + deep[:, :2] @ [0.5, -1]])
    assert miss(deep, 0) < 1e-8 and miss(flat, [0.3, 0, 0.1]) < 1e-8
    assert miss(deep, [0.3, 0, 0.1]) > 5
