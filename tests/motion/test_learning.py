import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl


@pytest.mark.parametrize("shape", [(20, 31), (12, 9, 3)])
@pytest.mark.parametrize("unit", [1e-200, 1, 65535])
def test_a_hidden_kernel_is_recovered_the_right_way_round(rng, shape, unit):
    source, kernel = unit * rng.normal(size=shape), rng.normal(size=(5, 5))
    assert_allclose(
        cl.fit_kernel(source, cl.convolve(source, kernel), steps=500), kernel, atol=1e-8
    )


def test_the_loss_falls_to_that_of_least_squares(rng):
    source, target = rng.random((2, 14, 17))
    impulses = np.eye(9).reshape(9, 3, 3)
    a = np.column_stack([cl.convolve(source, h, mode="valid").ravel() for h in impulses])
    b = target[1:-1, 1:-1].ravel()
    fits = [cl.fit_kernel(source, target, 3, steps=n).ravel() for n in (0, 1, 2, 10, 50, 2000)]
    assert (np.diff([np.linalg.norm(a @ h - b) for h in fits]) < 0).all()
    assert_allclose(fits[-1], np.linalg.lstsq(a, b)[0], atol=1e-9)


def test_a_black_source_teaches_nothing():
    assert not cl.fit_kernel(np.zeros((6, 6)), np.ones((6, 6)), steps=3).any()


@pytest.mark.parametrize(
    ("shape", "size", "words"), [((6, 7), 3, "target"), ((6, 6), 4, "odd"), ((6, 6), 7, "fits")]
)
def test_shapes_that_do_not_fit_are_refused(shape, size, words):
    with pytest.raises(ValueError, match=words):
        cl.fit_kernel(np.ones((6, 6)), np.ones(shape), size)
