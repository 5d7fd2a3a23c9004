from math import factorial

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage

import course_lib as cl


@pytest.mark.parametrize("mode", ["reflect", "mirror", "nearest", "wrap", "constant"])
@pytest.mark.parametrize("shape", [(1, 1), (9, 30), (12, 11, 3)])
def test_a_jet_holds_the_single_derivatives(rng, mode, shape):
    image = rng.random(shape)
    jet = cl.jet(image, 1.5, 3, mode=mode)
    assert set(jet) == {(i, k) for i in range(4) for k in range(4 - i)}
    for (dx, dy), found in jet.items():
        expected = cl.gaussian_derivative(image, 1.5, dx=dx, dy=dy, mode=mode)
        assert_allclose(found, expected, atol=1e-13)


def test_a_jet_agrees_with_scipy_given_long_kernels(rng):
    image = rng.random((40, 50))
    for (dx, dy), found in cl.jet(image, 2.5, 4).items():
        expected = ndimage.gaussian_filter(image, 2.5, order=(dy, dx), truncate=10)
        assert_allclose(found, expected, atol=1e-3 * abs(expected).max())


def test_valid_entries_share_one_grid(rng):
    image = rng.random((40, 50))
    whole = cl.jet(image, 1, 4)
    for key, found in cl.jet(image, 1, 4, mode="valid").items():
        assert_allclose(found, whole[key][6:-6, 6:-6], atol=1e-13)


def test_a_signal_is_one_row(rng):
    signal = rng.random(30)
    as_signal, as_row = cl.jet(signal, 2, 2), cl.jet(signal[None], 2, 2)
    assert_allclose(cl.steer(as_signal, 2, 0.4), cl.steer(as_row, 2, 0.4)[0], atol=1e-13)
    patches = [cl.taylor_patch(jet, 0, 9, radius=2) for jet in (as_signal, as_row)]
    assert_allclose(*patches, atol=1e-13)


@pytest.mark.parametrize("order", range(7))
def test_steering_a_power_of_a_slanted_ramp(rng, order):
    x, y = cl.coordinates(25)
    slant, angle = rng.uniform(-np.pi, np.pi, 2)
    image = (x * np.cos(slant) + y * np.sin(slant)) ** order / factorial(order)
    found = cl.steer(cl.jet(image, 1, order, mode="valid"), order, angle)
    assert_allclose(found, np.cos(angle - slant) ** order, atol=1e-9)


@pytest.mark.parametrize("order", range(1, 6))
def test_steering_equals_convolving_with_a_turned_kernel(rng, order):
    image, (x, y), angle = rng.random((30, 30)), cl.coordinates(41), 0.7
    u, v = x * np.cos(angle) + y * np.sin(angle), y * np.cos(angle) - x * np.sin(angle)
    expected = ndimage.convolve(image, cl.gaussian(u, 2, order) * cl.gaussian(v, 2))
    found = cl.steer(cl.jet(image, 2, order), order, angle)
    assert_allclose(found, expected, atol=1e-3 * abs(expected).max())


@pytest.mark.parametrize("shape", [(9, 8), (3, 3, 3)])
def test_each_pixel_may_have_its_own_angle(rng, shape):
    image = rng.random(shape)
    jet, g = cl.jet(image, 1, 1), cl.gradient(image, 1)
    assert_allclose(cl.steer(jet, 1, g.direction), g.magnitude)
    angles = rng.random(shape[:2])
    assert_allclose(cl.steer(jet, 1, angles)[1, 2], g.along(angles[1, 2])[1, 2])


def test_the_taylor_model_of_a_cubic_is_the_blurred_cubic(rng):
    x, y = cl.coordinates(41)
    image = sum(rng.normal() * x**i * y**k for i in range(4) for k in range(4 - i))
    patch = cl.taylor_patch(cl.jet(image, 2, 3), 18, 23, radius=3)
    assert_allclose(patch, cl.smooth(image, 2)[15:22, 20:27], atol=0.05)


def test_the_taylor_model_improves_with_its_order():
    photo = cl.sample("cat")[60:160, 120:220]
    jet = cl.jet(photo, 4, 6)
    patches = [cl.taylor_patch(jet, 50, 45, radius=3, order=n) for n in (0, 2, 4, 6)]
    errors = [abs(patch - jet[0, 0][47:54, 42:49]).max() for patch in patches]
    assert errors == sorted(errors, reverse=True)
    assert errors[-1] < errors[0] / 100


def test_float32_stays_and_inputs_are_untouched(rng):
    jet = cl.jet(rng.random((8, 8), np.float32), 1, 2)
    before = {key: value.copy() for key, value in jet.items()}
    results = [*jet.values(), cl.steer(jet, 2, 0.3), cl.steer(jet, 0, np.ones((8, 8)))]
    assert {r.dtype.name for r in [*results, cl.taylor_patch(jet, 1, 1, radius=2)]} == {"float32"}
    for key in jet:
        assert_array_equal(jet[key], before[key])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda jet: cl.jet(jet[0, 0], 1, 17), "order is 17"),
        (lambda jet: cl.jet(jet[0, 0], 0, 1), "sigma is 0"),
        (lambda jet: cl.jet(np.broadcast_to(0.0, (3000, 3000)), 1, 16), "order=16 asks"),
        (lambda jet: cl.steer(jet, 3, 0), r"lacks the entry \(3, 0\)"),
        (lambda jet: cl.steer(jet[0, 0], 1, 0), "jet is of type ndarray"),
        (lambda jet: cl.steer(jet, 1, [0, 1]), "angle has shape"),
        (lambda jet: cl.steer(jet, 1, np.nan), "angle holds nan"),
        (lambda jet: cl.steer(jet | {(0, 1): [1.0]}, 1, 0), "entries of shapes"),
        (lambda jet: cl.taylor_patch(jet, 4, 0, radius=1), "row is 4"),
        (lambda jet: cl.taylor_patch(jet, 0, 0, radius=10**9), "radius is"),
        (lambda jet: cl.taylor_patch({}, 0, 0, radius=1), "lacks the entry"),
    ],
)
def test_bad_arguments_are_named(call, message):
    with pytest.raises(ValueError, match=message):
        call(cl.jet(np.ones((4, 5)), 1, 2))


def test_a_jet_is_ordered_by_degree_and_then_from_x_to_y_and_knows_its_edges():
    derivatives = cl.jet(np.eye(3, 5), 1, 2)
    assert list(derivatives) == [(0, 0), (1, 0), (0, 1), (2, 0), (1, 1), (0, 2)]
    for name, place in ("row", (3, 0)), ("col", (0, 5)):
        with pytest.raises(ValueError, match=name):
            cl.taylor_patch(derivatives, *place, radius=1)
    with pytest.raises(ValueError, match="has order 2"):
        cl.steer({(1, 1): np.eye(2)}, 2, 0)
