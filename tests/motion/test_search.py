"""How the search for a motion goes from step to step, and from level to level."""

from functools import partial

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

import course_lib as cl
from course_lib.motion import dense, frames, shifts

pytestmark = pytest.mark.filterwarnings("error")

METHODS = [cl.find_shift, partial(cl.optical_flow, steps=1)]
SCENE = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(110, 110)), 2)


def pair(dx, dy, side):
    """Return two views of the scene whose flow is (dx, dy)."""
    y, x = np.indices((side, side)) + 12
    return ndimage.map_coordinates(SCENE, [y + dy, x + dx]), SCENE[12:, 12:][:side, :side]


def test_doubling_carries_a_shift_that_two_steps_alone_could_not_reach(monkeypatch):
    monkeypatch.setattr(shifts, "STEPS", 0)
    assert_allclose(cl.find_shift(*pair(8, -7, 80)), [8, -7], atol=0.01)


def median_flow(monkeypatch, method, levels):
    """Search made-up levels, with no steps after the choice between carried and fresh."""
    monkeypatch.setattr(shifts, "STEPS", 0)
    for module in shifts, dense:
        monkeypatch.setattr(module, "coarse_to_fine", lambda *_: levels)
    return [np.median(part) for part in method(*levels[-1])]


@pytest.mark.parametrize("method", METHODS)
def test_fine_stripes_win_over_what_the_coarse_level_saw(monkeypatch, method):
    x = np.arange(64) + np.zeros((64, 1))
    stripes = np.sin(x) + np.sin(0.7 * x), np.sin(x - 0.6) + np.sin(0.7 * (x - 0.6))
    found = median_flow(monkeypatch, method, [pair(-3, 0, 32), stripes])
    assert_allclose(found, [0.6, 0], atol=0.1)


@pytest.mark.parametrize("method", METHODS)
def test_noise_does_not_win_over_what_the_coarse_level_saw(monkeypatch, rng, method):
    coarse = [frames.local_contrast(f) for f in pair(2, 0, 32)]
    found = median_flow(monkeypatch, method, [coarse, rng.normal(size=(2, 64, 64))])
    assert found[0] > 2


def test_the_search_for_a_shift_ends_at_the_first_step_that_hardly_moves_it(monkeypatch):
    path, correct = [], shifts._corrected
    monkeypatch.setattr(shifts, "_corrected", lambda *a: path.append(correct(*a)) or path[-1])
    cl.find_shift(*pair(4, -3.5, 40), levels=1)
    *_, last_but_one, last = np.linalg.norm(np.diff(path, axis=0), axis=1)
    assert last < shifts.SETTLED < last_but_one


@pytest.mark.parametrize(("steps", "dx"), [(1, 1.5), (2, 1.5), (4, 1.5), (1, 50)])
def test_one_level_is_so_many_steps_from_rest_even_if_nothing_fits(steps, dx):
    first, second = pair(dx, -1, 24)
    ((a, b),) = frames.coarse_to_fine(first, second, 1)
    expected = np.zeros((2, 24, 24))
    for _ in range(steps):
        expected = dense._corrected(a, b, expected, 3)
    assert_allclose(cl.optical_flow(first, second, levels=1, steps=steps), expected, atol=1e-4)


def test_one_step_a_level_follows_a_large_shift():
    dx, dy = cl.optical_flow(*pair(6, -5, 64), steps=1)
    assert np.median(np.hypot(dx - 6, dy + 5)) < 0.1


@pytest.mark.parametrize("strip", [np.s_[:16], np.s_[16:28]])
def test_a_neighbours_flow_is_judged_from_the_first_picture_to_the_second(strip):
    flow = np.stack([np.ones((44, 44)), np.zeros((44, 44))])
    flow[0, strip] = -1
    found = dense._borrowed(*pair(1, 0, 44), flow, 1)
    assert (found[0, 4:, 8:-8] == 1).all()


def test_where_nothing_can_be_seen_a_pixel_keeps_its_own_flow():
    flat, flow = np.zeros((20, 20)), np.random.default_rng(0).uniform(-0.4, 0.4, (2, 20, 20))
    assert (dense._borrowed(flat, flat, flow, 1) == flow).all()


def test_red_and_blue_are_brought_to_green():
    (red, green), (blue, _) = pair(2, -1, 40), pair(-1, -2, 40)
    colour = cl.align_plates(red, green, -blue)
    assert (colour[..., 1] == green).all()
    assert_allclose(colour[4:-4, 4:-4], np.dstack([green, green, -green])[4:-4, 4:-4], atol=0.005)
