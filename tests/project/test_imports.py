import ast
import importlib.util
import subprocess
import sys
from pathlib import Path

import pytest

import course_lib as cl

PACKAGE = Path(cl.__file__).parent
LAYERS = [
    {"bundled", "extras", "files"},
    {"filtering", "predictions"},
    {"derivatives"},
    {"reconstruction", "pyramids", "scalespace"},
    {"motion"},
    {"images"},
    {"features"},
    {"__init__"},
    {"lazy", "viz"},
    {"exercises"},
    {"grading", "publishing", "workspace"},
    {"hub", "platforms"},
    {"cli", "__main__"},
]
RANK = {name: rank for rank, layer in enumerate(LAYERS) for name in layer}
MATHEMATICS = ["features", "filtering", "derivatives", "reconstruction", "pyramids", "scalespace"]
MATHEMATICS += ["motion"]


def imported(path):
    package = ".".join(path.relative_to(PACKAGE.parent).parts[:-1])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)


def test_imports_run_one_way():
    upward = []
    for path in PACKAGE.rglob("*.py"):
        own = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for top, part, *_ in ([*name.split("."), ""] for name in imported(path)):
            part = part if part in RANK else "__init__"
            if top == "course_lib" and part != own and RANK[part] >= RANK[own]:
                upward.append(f"{path.relative_to(PACKAGE)} imports {part}")
    assert upward == []


@pytest.mark.parametrize("part", MATHEMATICS)
def test_the_mathematics_draws_nothing_and_reads_no_files(part):
    used = {name.split(".")[0] for path in (PACKAGE / part).glob("*.py") for name in imported(path)}
    solvers = {"pyamg", "contourpy"}  # Multigrid and contour tracing are not taught.
    assert used - sys.stdlib_module_names <= {"course_lib", "numpy", "scipy"} | solvers


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, course_lib; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    heavy = {"matplotlib", "IPython", "ipywidgets", "nbformat", "skimage", "pyamg", "scipy.fft"}
    assert heavy.isdisjoint(loaded)


def test_no_public_name_hides_another():
    assert len(set(cl.__all__)) == len(cl.__all__)
    assert all(callable(getattr(cl, name)) for name in cl.__all__)
