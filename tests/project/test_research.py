"""docs/research.md: its code runs, and its numbers are right."""

import inspect
import io
import re
import tracemalloc
from contextlib import redirect_stdout
from types import SimpleNamespace

import numpy as np
import pytest
import zarr
from numpy.testing import assert_allclose

import course_lib as cl
from course_lib.lazy import footprints
from course_lib.scalespace.blobs import Search
from tools.research import PAGE, draw, run_page

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")
TEXT = PAGE.read_text("utf-8")


def says(words):
    return words in " ".join(TEXT.split())


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder = tmp_path_factory.mktemp("research")
    with redirect_stdout(io.StringIO()) as printed:
        names = run_page(folder)
    return SimpleNamespace(**names, folder=folder, printed=printed.getvalue())


def test_it_prints_what_it_shows(page):
    assert page.printed == re.search(r"```text\n(.*?)```", TEXT, re.S)[1]


def test_what_the_spacing_is_worth(page):
    found, cubic = (rows[rows[:, 2].argsort()] for rows in (page.found, page.cubic))
    assert says("within 0.02 µm") and abs(found - page.beads).max() < 0.02
    assert says("loses the smallest bead, makes the others over a third too small")
    assert_allclose(cubic[:, 3] / page.beads[1:, 3], 0.64, atol=0.02)
    assert says("within 1°") and says("by 20°")
    assert re.findall(r"(\d+)°", page.printed) == ["0", "0", "0", "20"]


def test_a_ramp_keeps_its_slope_in_the_hole(page):
    assert_allclose(page.slope[10:-10, 10:-10], 3)


def test_lazy_results_are_those_in_memory(page):
    assert_allclose(zarr.open_array(page.folder / "ridges.zarr")[:], page.ridges, atol=1e-8)
    assert_allclose(page.blobs * [*page.spacing, 1.5**0.5], page.found, atol=1e-3)
    assert type(cl.smooth(page.volume[0], 1)) is np.ndarray


@pytest.mark.parametrize("sigma", [2, 3, 7, 16])
def test_reaches(sigma):
    assert says("4σ for a blur, 5σ for a Hessian") and says("up to about 13 `max_sigma` + 12")
    parameters = inspect.signature(cl.detect_blobs).parameters
    options = {name: p.default for name, p in parameters.items() if name != "axes"}
    options |= {"sigma": sigma, "max_sigma": sigma}
    assert footprints.gaussian([0], options)[0].reach == 4 * sigma
    assert footprints.second_order([0], options)[0].reach == 5 * sigma
    assert 0.6 < Search.of((9,), (0,), **options).reach[0] / (13 * sigma + 12) < 1.05


def test_memory_for_blobs(page):
    block = page.stack.astype(np.float32)
    tracemalloc.start()
    cl.detect_blobs(block, spacing=page.spacing, **page.search)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert says("about 7 times") and 4 < peak / block.nbytes + 1 < 8.5


def test_the_figure_marks_every_bead_and_fibre(page):
    assert [len(axes.patches) for axes in draw(vars(page)).axes] == [5, 5, 0, 0]
    assert PAGE.with_suffix(".png").stat().st_size < 150_000
