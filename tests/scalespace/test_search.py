"""The ladder of scales that a search for blobs climbs, and how far it looks."""

import inspect

import numpy as np
import pytest
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.scalespace.blobs import Search
from course_lib.scalespace.blobs.holes import fill_reach
from course_lib.scalespace.blobs.levels import TAIL, Blurs, _bell, weighted_laplacian
from course_lib.scalespace.blobs.local import FAINTEST, _above_ripple

pytestmark = pytest.mark.filterwarnings("error")


def search_for(**options):
    defaults = {k: p.default for k, p in inspect.signature(cl.detect_blobs).parameters.items()}
    del defaults["image"], defaults["axes"]
    return Search.of((5, 401), (1,), **defaults | options)


def support(sigma):
    """Measure how far an impulse spreads in a level, wherever it lies on the coarse grid."""
    laplacian = weighted_laplacian(np.eye(1, 401, 200)[0], [1], "reflect", float)
    levels = [Blurs(laplacian, "reflect", [corner]).at([sigma]) for corner in range(4)]
    return abs(np.nonzero(levels)[1] - 200).max()


def test_three_rungs_double_sigma_and_one_more_lies_beyond_each_end():
    search = search_for(min_sigma=3, max_sigma=12)
    assert_allclose(search.sigmas(np.array(search.rungs))[:, 0], 3 * 2 ** (np.arange(-1, 8) / 3))


def test_the_reach_covers_all_that_a_peak_reads_and_little_more():
    search = search_for(min_sigma=3, max_sigma=12)
    for rung, node in (0, 1), (3, 2), (6, 4):  # A peak reads two nodes each way, σ/3 apart.
        needed = support(3 * 2 ** ((rung + 1) / 3)) + 2 * node
        assert needed <= search.level_reach(rung)[0] <= needed + 3
    # It may lie a node from its pixel, and a pixel beyond its chunk.
    assert search.reach[0] == 0
    assert 4 + 1 <= search.reach[1] - search.level_reach(6)[0] <= 4 + 3
    holed = search_for(min_sigma=3, max_sigma=12, nan="omit")
    assert holed.reach[1] - search.reach[1] == fill_reach(np.array([12.0]))[0]


def test_a_peak_must_exceed_a_share_of_the_range_around_it():
    signal = np.where(np.arange(401) % 2, 2.0, -1.0)
    signal[-1] = 100
    peaks = np.array([[50, 0, 3 * FAINTEST * share] for share in (0.99, 1.01)])
    assert _above_ripple(peaks, signal, search_for()).tolist() == [False, True]


def test_a_bell_ends_without_a_jump():
    assert_allclose(_bell(np.array([0, TAIL - 1e-9, TAIL + 1])), [1, 0, 0], atol=1e-13)


def test_a_size_below_half_a_pixel_is_refused_in_the_callers_units():
    with pytest.raises(ValueError, match=r"^min_sigma is 0\.4; "):
        search_for(min_sigma=0.4)
    with pytest.raises(ValueError, match=r"^min_sigma is 1\.5, at spacing=\(4\.0,\); "):
        search_for(spacing=4)


def test_blobs_that_differ_by_rounding_come_in_the_order_of_their_places():
    signal = sum((1 + 1e-8 * x) * np.exp(-((np.arange(200) - x) ** 2) / 18) for x in (40, 100, 160))
    assert_allclose(cl.detect_blobs(signal, max_sigma=5)[:, 0], [40, 100, 160], atol=0.01)
