"""The general claims of lesson 18, on other photos and seeds."""

import functools

import numpy as np
import pytest

import course_lib as cl
from course_lib.viz.diagrams.motion import motorcycle

PHOTOS = ["astronaut", "camera", "coffee", "coins", "gravel"]


@functools.cache
def photo_of(name):
    return cl.sample(name, gray=True)


def crop(name, shift=0, side=96):
    return photo_of(name)[120 : 120 + side, 200 - shift : 200 - shift + side]


@pytest.mark.parametrize("name", PHOTOS)
def test_one_step_reaches_a_pixel_or_two_and_a_pyramid_further(name):
    one, two, far = (np.median(cl.lucas_kanade(crop(name), crop(name, d)).dx) for d in (1, 2, 12))
    assert abs(one - 1) < 0.1 and abs(two - 2) < 0.4 and far < 6
    assert np.allclose(cl.find_shift(crop(name), crop(name, 12)), [12, 0], atol=0.1)


@pytest.mark.parametrize("d", [0.1, 4, 7, 9])
def test_one_step_on_a_wave_gives_the_tangent(d):
    x, omega = np.arange(81.0) + np.zeros((3, 1)), 2 * np.pi / 16
    dx, _ = cl.lucas_kanade(np.cos(omega * (x + d / 2)), np.cos(omega * (x - d / 2)))
    assert dx[1, 40] == pytest.approx(2 / omega * np.tan(omega * d / 2), rel=1e-3)


def test_stripes_that_move_eight_of_ten_pixels_seem_to_move_back_by_two():
    x = np.arange(80.0) + np.zeros((40, 1))
    shift = cl.find_shift(np.cos(np.pi * x / 5), np.cos(np.pi * (x - 8) / 5))
    assert np.allclose(shift, [-2, 0], atol=0.05)


@pytest.mark.parametrize("name", ["astronaut", "cat"])
def test_brightness_serves_for_plates_that_are_alike_and_edges_for_a_negative_too(name):
    photo = cl.sample(name)
    red, blue = photo[60:200, 150:290, 0], photo[55:195, 158:298, 2]
    edges = [cl.gradient(plate).magnitude for plate in (red, 1 - blue)]
    for pair, works in ((red, blue), True), ((red, 1 - blue), False), (edges, True):
        assert np.allclose(cl.find_shift(*pair), [-8, 5], atol=0.3) == works


def test_the_motorcycle_needs_four_levels_and_a_round_trip_finds_some_errors():
    first, second, truth = motorcycle()
    flows = [cl.optical_flow(first, second, levels=n) for n in (3, 4)]
    three, four = (np.hypot(dx - truth, dy) for dx, dy in flows)
    assert np.median(three[truth > -10]) < 1 and np.median(three[truth < -20]) > 10
    assert np.nanmedian(four) < 0.35 and round(-np.nanmin(truth)) == 30
    back = [cl.warp_by_flow(part, flows[1]) for part in cl.optical_flow(second, first, levels=4)]
    fails = np.hypot(*np.add(flows[1], back)) > 1
    assert np.nanmean(four[fails]) > 3 * np.nanmean(four[~fails])
    assert np.nanmax(four[~fails]) > 10


@pytest.mark.parametrize("name", ["camera", "gravel"])
def test_a_small_thing_is_followed_when_slow_and_lost_when_fast(name):
    def scene(shift):
        picture = cl.sample("grass")[:64, :80].copy()
        picture[26:38, 20 + shift : 32 + shift] = crop(name)[40:52, 40:52]
        return picture

    slow, fast = (cl.optical_flow(scene(0), scene(d)).dx[32, 26] - d for d in (2, 20))
    assert abs(slow) < 1 and abs(fast) > 10


@pytest.mark.parametrize(("seed", "std"), [(1, 0.03), (2, 0.05), (3, 0.1)])
def test_a_learned_kernel_is_about_as_good_as_a_tuned_gaussian(seed, std):
    def example(names):
        clean = np.hstack([crop(name) for name in names])
        return cl.add_noise(clean, std, seed=seed), cl.convolve(clean, [0.5, 0, -0.5])

    def error(kernel, noisy, slope):
        return (cl.convolve(noisy, kernel) - slope)[5:-5, 5:-5].std()

    names = np.roll([*PHOTOS, "cat", "brick"], 2 * seed).tolist()
    seen, unseen = example(names[:3]), example(names[3:])
    gaussians = [cl.gradient(cl.square(11, side=1), s).dx for s in np.arange(0.5, 1.5, 0.04)]
    tuned = min(gaussians, key=lambda kernel: error(kernel, *seen))
    learned = cl.fit_kernel(*seen, steps=10_000)
    assert error(learned, *unseen) == pytest.approx(error(tuned, *unseen), rel=0.06)
    assert np.corrcoef(learned.ravel(), tuned[3:8, 3:8].ravel())[0, 1] > 0.95
