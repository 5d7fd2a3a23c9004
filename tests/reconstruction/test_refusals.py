"""Fields, masks and sizes that do not fit, and gaps in the values that an edit uses."""

import numpy as np
import pytest

import course_lib as cl
from course_lib.reconstruction import masked

pytestmark = pytest.mark.filterwarnings("error")

F = np.ones((3, 4))
REFUSED = [
    ("^dx has shape", lambda: cl.integrate([1, 2], [3])),
    ("^dx has shape", lambda: cl.integrate(F, [])),
    ("^dx has shape", lambda: cl.integrate(1, [])),
    ("^dx has shape", lambda: cl.integrate([1, 2], 0)),
    ("^dx has shape", lambda: cl.integrate(F, F[:1])),
    ("^dx has shape", lambda: cl.integrate(F[:0], F[:0], periodic=True)),
    ("^dx has shape", lambda: cl.integrate(np.ones((2, 1, 5)), np.ones((1, 2, 5)))),
    ("for both", lambda: cl.integrate(F, F[1:], periodic=True)),
    ("^mean holds nan", lambda: cl.integrate([1], [], mean=np.nan)),
    ("^source has shape", lambda: cl.clone(F, F[1:], F[1:])),
    ("^source has shape", lambda: cl.clone(F[1:], F, F)),
    ("^mask has shape", lambda: cl.erase(F[1:], F)),
    ("^mask holds", lambda: cl.erase([1, 2], [0, -1])),
    ("^mask holds", lambda: cl.erase([1, 2], [0, 256])),
    (r"index \(0,\)", lambda: cl.erase([np.nan, 1, np.nan], [0, 1, 0])),
    (r"index \(0,\)", lambda: cl.clone([np.nan, 1, np.nan], [1, 1, 1], [0, 1, 0])),
    ("light cannot be negative", lambda: cl.retinex([1, -1])),
    ("^floor is 1.5", lambda: cl.retinex(F, floor=1.5)),
    ("^n=100000", lambda: cl.difference_matrix(10**5)),
    ("^n is 0", lambda: cl.difference_pseudoinverse(0)),
    ("^rows is 0", lambda: cl.gradient_matrix(0, 3)),
    ("^cols is 0", lambda: cl.gradient_matrix(3, 0)),
    # 1000 rows of 2999 steps and 999 of 3000; and one step fewer than samples.
    (r"\(5996000, 3000000\)", lambda: cl.gradient_matrix(1000, 3000)),
    (r"\(100000, 99999\)", lambda: cl.difference_pseudoinverse(10**5)),
    ("^dc_gain is -0.5", lambda: cl.early_vision(F, dc_gain=-0.5)),
    ("^dc_gain is -0.5", lambda: cl.early_vision_kernel(dc_gain=-0.5)),
]


@pytest.mark.parametrize(("words", "call"), REFUSED)
def test_a_refusal_names_its_cause(words, call):
    with pytest.raises(ValueError, match=words):
        call()


def test_nan_and_masked_entries_may_lie_under_one_mask():
    signal = np.ma.masked_equal([0, -99, np.nan, 3], -99)
    assert cl.erase(signal, [0, 1, 1, 0]) == pytest.approx([0, 1, 2, 3])


@pytest.mark.parametrize(("place", "mixed"), [(0, False), (0, True), (2, True)])
def test_a_global_clone_names_no_data_wherever_it_uses_the_target(place, mixed):
    target = np.where(np.arange(5) == place, -9999, 1)
    with pytest.warns(UserWarning, match="target holds -9999"):
        cl.clone(np.ones(5), target, [0, 0, 1, 0, 0], mixed=mixed, solve="global")


def test_multigrid_takes_a_black_channel_and_never_returns_an_unfinished_solve(monkeypatch):
    y, x = np.indices((60, 60))
    comb, image = (y % 2 == 1) & (y < 59) | (x == 0), np.dstack([0 * y, -1e-200 + 0 * y])
    monkeypatch.setattr(masked, "DIRECT_LIMIT", 0)
    assert 1e200 * cl.erase(image, comb) == pytest.approx(1e200 * image)
    monkeypatch.setattr(masked, "MAX_CYCLES", 1)
    with pytest.raises(RuntimeError, match="did not converge"):
        cl.erase(image, comb)
