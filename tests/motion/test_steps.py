"""Each step of the search for a motion, against a closed form or a plain solver."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage

import course_lib as cl
from course_lib.motion import dense, frames, shifts
from course_lib.motion.flow import stays_inside

pytestmark = pytest.mark.filterwarnings("error")

Y, X = np.indices((32, 50))


def test_a_flow_in_polar_form():
    flow = cl.Flow(np.array([-1.0]), np.array([3**0.5]))
    assert_allclose([flow.magnitude, flow.direction], [[2], [2 * np.pi / 3]])


@pytest.mark.parametrize(("margin", "rows", "cols"), [(0, 0, 0), (2, 2, 2), (9, 4, 6)])
def test_a_pixel_stays_inside_if_it_starts_and_ends_there(margin, rows, cols):
    expected = np.zeros(X.shape, bool)
    expected[rows + 2 : 32 - rows, cols : 50 - cols - 3] = True
    assert (stays_inside(X.shape, np.array([3.4, -1.6]), margin) == expected).all()


def test_frames_are_the_mean_of_the_colours_without_alpha(rng):
    rgba = rng.random((3, 5, 4))
    greys, _ = frames.as_frames(a=rgba, b=rgba[..., :3], c=rgba[..., :2], d=rgba[..., 0])
    assert_allclose(greys, [rgba[..., :3].mean(axis=2)] * 2 + [rgba[..., 0]] * 2)
    assert frames.as_frames(a=np.float32(rgba))[0][0].dtype == np.float64
    assert_allclose(frames.standardized(rgba), (rgba - rgba.mean()) / rgba.std())


def test_the_local_contrast_of_a_chequerboard_is_one_unless_it_is_faint():
    board = (-1.0) ** (X + Y)
    for height in 50, frames.FAINT:
        found = frames.local_contrast(7 + X + height * board)
        expected = board * height / np.hypot(height, frames.FAINT)
        assert_allclose(found[15:17, 22:28], expected[15:17, 22:28], rtol=1e-3)


def test_levels_run_from_the_smallest_that_is_large_enough(rng):
    first, second = rng.random((2, *X.shape))
    for levels, rows in (None, [8, 16, 32]), (9, [8, 16, 32]), (2, [16, 32]), (1, [32]):
        pairs = frames.coarse_to_fine(first, second, levels)
        assert [len(a) for a, _ in pairs] == rows
    assert len(frames.coarse_to_fine(first[:9], second[:9], None)) == 1
    expected = [frames.local_contrast(frames.standardized(f)) for f in (first, second)]
    assert_allclose(pairs[-1], expected, atol=1e-5)


def test_a_fresh_flow_wins_only_if_it_fits_better_and_fits_at_all():
    ramp, right, near, far = X / 4, np.array([1.0, 0]), np.zeros(2), np.array([-4.0, 0])
    expected = np.where(X < 4, frames.UNSEEN, 5 / 4)
    assert_allclose(frames.mismatch(ramp + 0.25, ramp, far), expected)
    assert frames.better(ramp + 0.25, ramp, near, right) is right
    assert frames.better(ramp + 0.25, ramp, right, near) is right
    assert frames.better(ramp + 0.75, ramp, far, near) is far


def test_a_dense_step_solves_the_damped_normal_equations_of_every_window(rng):
    first, second = rng.random((2, 17, 20))
    flow = rng.normal(size=(2, 17, 20))
    moved = ndimage.map_coordinates(
        second, np.indices((17, 20)) + flow[::-1], mode="nearest", order=1
    )
    g = np.array(cl.gradient((first + moved) / 2, dense.SIGMA))
    g *= stays_inside(first.shape, flow, dense.MARGIN)
    wanted = (g * flow).sum(axis=0) - cl.smooth(moved - first, dense.SIGMA)
    s = cl.smooth(g[:, None] * g, 2, axes=(2, 3)).T + dense.DAMPING * np.eye(2)
    b = cl.smooth(g * wanted + dense.DAMPING * flow, 2, axes=(1, 2)).T
    expected = np.linalg.solve(s, b[..., None])[..., 0].T
    assert_allclose(dense._corrected(first, second, flow, 2), expected, atol=1e-12)


@pytest.mark.parametrize("side", [np.s_[:12], np.s_[-12:], np.s_[:, :12], np.s_[:, -12:]])
def test_a_spoilt_strip_borrows_the_flow_beside_it(rng, side):
    picture, flow = rng.normal(0, 0.1, X.shape), np.zeros((2, *X.shape))
    flow[0][side], flow[1][side] = 2, -1
    assert not dense._borrowed(picture, picture, flow, 1).any()


def test_a_pixel_keeps_the_best_of_all_the_flows_that_reach_it(rng):
    dx, ramp = rng.uniform(0, 0.4, X.shape), 1.0 * X  # On a ramp at rest, the least flow is best.
    line = np.isin(abs(np.arange(-15, 16)), [0, 3, 9, 12, 15])
    expected = ndimage.minimum_filter(dx, footprint=np.outer(line, line))
    found = dense._borrowed(ramp, ramp, np.stack([dx, 0 * dx]), 0.05)
    assert_allclose(found[0, 15:17, 15:34], expected[15:17, 15:34])


def test_steps_go_on_until_the_shift_settles(rng):
    scene = ndimage.gaussian_filter(rng.normal(size=(50, 60)), 2)
    assert_allclose(cl.find_shift(scene[:-3, 4:], scene[3:, :-4], levels=1), [4, -3], atol=0.02)


def test_the_search_starts_afresh_where_the_coarse_levels_mislead(rng):
    coarse, grain = rng.normal(size=(2, 96, 96))
    coarse = 10 * ndimage.gaussian_filter(coarse, 5, mode="wrap")
    grain -= ndimage.gaussian_filter(grain, 1)
    first, second = grain + coarse, grain + np.roll(coarse, 9, axis=1)
    assert_allclose(cl.find_shift(first, second), 0, atol=0.1)
    assert np.median(cl.optical_flow(first, second).magnitude) < 0.2


def test_the_outer_tenth_of_a_plate_has_no_say(rng):
    scene = ndimage.gaussian_filter(rng.normal(size=(40, 50)), 1.5)
    plates = np.array([np.roll(scene, 1, axis=0), scene, np.roll(scene, 1, axis=1)])
    framed = rng.normal(size=plates.shape)
    framed[:, 4:-4, 5:-5] = plates[:, 4:-4, 5:-5]
    assert_allclose(cl.align_plates(*framed)[8:-8, 8:-8], cl.align_plates(*plates)[8:-8, 8:-8])


def test_a_flow_may_be_any_iterable_and_needs_a_step():
    assert_allclose(cl.warp_by_flow(X, iter((1, 0)))[:, :-1], X[:, 1:])
    with pytest.raises(ValueError, match=r"^steps"):
        cl.optical_flow(X, X, steps=0)


def test_a_fill_value_in_a_frame_is_pointed_out(rng):
    first = rng.random(X.shape)
    with pytest.warns(UserWarning, match="second"):
        cl.find_shift(first, np.where(X + Y, first, 9.97e36))


def test_one_step_finds_what_is_left_of_the_shift_of_a_bowl():
    def bowl(x, y):
        return (x - 20) ** 2 + 2 * (y - 18) ** 2 + x * y

    found = shifts._corrected(bowl(X + 1.3, Y - 0.6), 1.0 * bowl(X, Y), np.array([1.0, -1]))
    assert_allclose(found, [1.3, -0.6], atol=0.003)


def test_descent_starts_with_the_gradient_over_the_largest_eigenvalue(rng):
    source, target = rng.normal(size=(2, 7, 8))
    units = np.eye(9).reshape(9, 3, 3)
    a = np.array([ndimage.convolve(source, unit)[1:-1, 1:-1].ravel() for unit in units])
    expected = a @ target[1:-1, 1:-1].ravel() / np.linalg.eigvalsh(a @ a.T)[-1]
    assert_allclose(cl.fit_kernel(source, target, 3, steps=1).ravel(), expected)


def test_a_frame_with_odd_sides_is_inside_itself_and_has_one_level():
    assert stays_inside((5, 7), np.array([0.4, -0.4])).all()
    assert len(frames.coarse_to_fine(X[:5, :7], Y[:5, :7], None)) == 1
