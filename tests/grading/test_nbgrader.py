"""The worked sheets go through real nbgrader as they are."""

import csv
import importlib.util
import os
import shutil
import subprocess
import sys
import sysconfig

import nbformat
import pytest

from course_lib.bundled import NOTEBOOKS, lessons

pytestmark = pytest.mark.system
NAME = "03_finite_differences.ipynb"


def test_release_autograde_and_export(tmp_path, sheet):
    if not os.environ.get("CI") and not importlib.util.find_spec("nbgrader"):
        pytest.skip("nbgrader is not installed; run `uv sync --group nbgrader`")

    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments]
        variables = os.environ | {"JUPYTER_CONFIG_DIR": str(tmp_path / "config")}
        variables["PATH"] = sysconfig.get_path("scripts") + os.pathsep + variables["PATH"]
        result = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True)
        assert result.returncode == 0, result.stderr.decode()

    def texts(path):
        cells = nbformat.read(path, 4).cells
        return [cell.source.strip() for cell in cells if cell.source.strip()]

    worked = lessons(NOTEBOOKS / "solutions")
    (tmp_path / "source/all").mkdir(parents=True)
    for path in worked:
        shutil.copy(path, tmp_path / "source/all")
    nbgrader("generate_assignment", "all")
    for path in worked:
        released = tmp_path / "release/all" / path.name
        assert texts(released) == texts(NOTEBOOKS / "exercises" / path.name)

    # The student starts from our blank sheet: four right answers, one sign error, one gap.
    notebook, right = sheet("exercises"), sheet().replace("return -k /", "return k /")
    right.begin("slope", "np.log(0)")  # A warning, which nbgrader would otherwise count as wrong.
    for name in "cubic_by_hand", "slope", "diagonal_slope", "quiet_derivative", "edge_position":
        notebook.cell(f"def {name}(")["source"] = right.cell(f"def {name}(")["source"]
    notebook.save(tmp_path / "submitted/ann/all" / NAME)
    nbgrader("autograde", "all")
    nbgrader("export")
    with (tmp_path / "grades.csv").open() as file:
        (row,) = csv.DictReader(file)
    assert round(float(row["score"]), 2) == 9.12  # 1 + 2 + 2 + 1.12 + 3
