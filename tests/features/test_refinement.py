"""The corrections to a homography, and their doubt, against plain least squares."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, ndimage

import course_lib as cl
from course_lib.features import refinement
from course_lib.features.tiles import Pair
from course_lib.features.warping import shift

pytestmark = pytest.mark.filterwarnings("error")

BLANK = np.zeros((30, 42))


def jacobian(x, y):
    """Return how (x, y) moves with each of the identity's eight entries, by finite differences."""
    grown = np.eye(3) + 1e-8 * np.eye(9)[:8].reshape(8, 3, 3)
    return np.transpose([cl.apply_homography(m, [x, y]) - [x, y] for m in grown]) / 1e-8


def test_a_correction_is_a_regression_in_which_each_tile_has_its_own_exposure(rng):
    first, noise = ndimage.gaussian_filter(rng.normal(size=(2, 36, 40)), (0, 1, 1))
    second = first + np.linspace(0, 3, 40) * noise
    fy, fx = np.gradient(first)
    seen = np.pad(np.ones((30, 34), bool), 3)
    y, x = np.indices(seen.shape)
    slopes, exposures, wanted = [], [], []
    for row, col in np.ndindex(3, 3):
        tile = seen & (y // 12 == row) & (x // 12 == col)
        a, b = first[tile], second[tile]
        alike = np.corrcoef(a, b)[0, 1]
        weight = np.sqrt((alike > 0.5) / (1.003 - alike) / a.size)
        moves = 40 * jacobian((12 * col + 6) / 40, (12 * row + 6) / 40)
        slopes.append(weight * np.column_stack([fx[tile], fy[tile]]) / a.std() @ moves)
        exposures.append(np.column_stack([a, np.ones_like(a)]))
        wanted.append(weight * (a / a.std() - b / b.std()))
    assert 4 < sum(w.any() for w in wanted) < 9
    design = np.hstack([np.vstack(slopes), linalg.block_diag(*exposures)])
    expected = np.linalg.lstsq(design, np.concatenate(wanted))[0][:8]
    found = np.linalg.solve(*refinement._normal_equations(Pair(first, second, np.eye(3)), 40))
    assert_allclose(found, expected, atol=1e-6)


@pytest.mark.parametrize(("share", "count"), [(0.95, 1), (1.05, refinement.STEPS)])
def test_corrections_end_when_the_farthest_pixel_has_settled(monkeypatch, share, count):
    change = -share * refinement.SETTLED * np.array([1 / 82, 0, 1 / 84, 0, 0, 0, 0, 0])
    equations = 1e9 * np.eye(8), 1e9 * change  # Half of the move is a zoom, and half a shift.
    calls = []
    monkeypatch.setattr(refinement, "_normal_equations", lambda *a: calls.append(a) or equations)
    refinement.refined(Pair(BLANK, BLANK, np.eye(3)), 1e9)
    assert len(calls) == count


@pytest.mark.parametrize("pixels", [1e9, 15 * 21 / 2])
def test_the_doubt_carries_the_entries_covariance_to_the_worst_corner(monkeypatch, rng, pixels):
    root = rng.normal(size=(8, 8))
    monkeypatch.setattr(refinement, "_normal_equations", lambda *_: (root @ root.T, np.zeros(8)))
    right_half = Pair(BLANK, np.zeros((70, 50)), shift(-21, 0))
    covariance = 2 / refinement.SAMPLES * np.linalg.inv(root @ root.T + np.eye(8))
    at_corners = [jacobian(x / 42, y / 42) for x in (20.7, 41) for y in (0, 29)]
    worst = max(np.trace(j @ covariance @ j.T) for j in at_corners)
    doubt = refinement.refined(right_half, pixels)[1]
    assert doubt == pytest.approx(worst**0.5 / (29 / 42), rel=0.002)


def test_equations_that_fix_one_number_very_firmly_can_still_be_solved(monkeypatch):
    equations = np.full((8, 8), 1e20), np.zeros(8)
    monkeypatch.setattr(refinement, "_normal_equations", lambda *_: equations)
    assert_allclose(refinement.refined(Pair(BLANK, BLANK, np.eye(3)), 1e9)[0].matrix, np.eye(3))
