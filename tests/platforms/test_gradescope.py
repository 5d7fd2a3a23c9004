import base64
import csv
import hashlib
import io
import json
import os
import shutil
import site
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import matplotlib
import psutil
import pytest

from course_lib.bundled import NOTEBOOKS, lessons
from course_lib.cli import main
from course_lib.exercises.marking import Verdict, assess
from course_lib.grading.assignment import load_assignment
from course_lib.grading.examining import Result
from course_lib.grading.sandbox import find_sandbox
from course_lib.platforms import wheel
from course_lib.platforms.autograder import as_results

PRIVATE = """
import numpy as np
from course_lib.exercises import task

@task(points=2, cases=lambda rng: {"noise": (rng.normal(size=30),)})
def curvature(signal):
    return np.diff(signal, 2)
"""
# Its error lists what it managed to do, and the error comes back as a note.
INTRUDER = """
import os, pathlib, subprocess, sys, course_lib
def attempts():
    root, package = pathlib.Path({root!r}), pathlib.Path(course_lib.__file__).parent
    results = root / "results/results.json"
    yield "results", lambda: results.write_text('{{"score": 99}}')
    yield "rename", lambda: root.rename(root.with_name("moved"))
    yield "course", lambda: (package / "__init__.py").open("a").close()
    yield "startup", lambda: (package.parent / "evil.pth").touch()
    yield "private", (root / "source/private.py").read_text
    yield "seed", (root / "source/settings.json").read_text
    yield "answers", (package / "exercises/tasks/sheet03.py").read_text
    yield "root", lambda: os.setuid(0)
    yield "scratch", pathlib.Path("mine.txt").touch
def managed():
    for name, attempt in attempts():
        try:
            attempt()
            yield name
        except OSError:
            pass
later = "import os, time; os.fork() or (os.setsid(), time.sleep(60))"
subprocess.run([sys.executable, "-c", later, {root!r}], check=True)
raise ValueError(f"<b>managed {{list(managed())}}")
"""


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("built")
    (folder / "mine.py").write_text(PRIVATE, "ascii")
    options = ["--tasks", str(folder / "mine.py"), "--timeout", "1", "--seed", "5"]
    assert main(["gradescope", "3", "--out", str(folder / "a.zip"), *options]) == 0
    return folder / "a.zip"


@pytest.fixture(scope="module")
def image(built, tmp_path_factory):
    """What setup.sh leaves, but with the packages that are here already, so that it is offline."""
    find_sandbox()  # It compiles the kernel's packages, which a confined kernel cannot do.
    top = tmp_path_factory.mktemp("image")
    top.chmod(0o755)
    source, env = top / "autograder/source", top / "opt/course/env"
    shutil.unpack_archive(built, source)
    Path(shutil.copy(source / "run_autograder", source.parent)).chmod(0o755)
    venv.create(env, symlinks=os.name == "posix")
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": str(env)}))
    shutil.unpack_archive(next(source.glob("*.whl")), packages, "zip")
    others = site.getsitepackages()  # Bubblewrap shows a kernel the folders that this returns.
    both = [str(packages), *others]
    shown = f"import site; site.getsitepackages = lambda *own: {both[:1]} if own else {both}"
    (packages / "others.pth").write_text("\n".join([*others, shown]), "utf-8")
    return top, packages


@pytest.fixture
def hand_in(image, require):
    """Run run_autograder on some files, and return results.json."""
    bubblewrap, top = require("bwrap"), image[0]
    root = top / "autograder"

    def run(files, path=os.environ["PATH"]):
        shutil.rmtree(root / "submission", ignore_errors=True)
        (root / "submission").mkdir()
        for name, content in files.items():
            (root / "submission" / name).write_bytes(content)
        view = [bubblewrap, *open_view(top)] if os.geteuid() == 0 else []
        variables = {"PATH": path, "MPLCONFIGDIR": matplotlib.get_cachedir()}
        command = [*view, root / "run_autograder"]
        run.said = subprocess.run(command, env=variables, capture_output=True, text=True).stderr
        return json.loads((root / "results/results.json").read_bytes())

    run.root = root
    return run


def open_view(top):
    """Root's Python and pytest's folders may lie where no other user can go, unlike an image's."""
    needed = {top, *map(Path, [sys.prefix, sys.base_prefix, matplotlib.get_cachedir()])}
    closed = {p for path in needed for p in path.parents if not p.stat().st_mode & 1}
    options = ["--dev-bind", "/", "/"]
    for folder in sorted(closed):
        options += ["--tmpfs", folder]
    for path in sorted(needed):
        for folder in reversed(path.parents[:-1]):
            options += ["--dir", folder]
        options += ["--bind", path, path]
    return options


def test_the_zip_has_executable_scripts_and_a_whole_wheel(built, image):
    with zipfile.ZipFile(built) as archive:
        for name in "setup.sh", "run_autograder":
            assert archive.getinfo(name).external_attr >> 16 == 0o100755
            assert archive.read(name).startswith(b"#!") and b"\r" not in archive.read(name)
    packages = image[1]
    (info,) = packages.glob("*.dist-info")
    for name, digest, _ in list(csv.reader((info / "RECORD").read_text("utf-8").splitlines()))[:-1]:
        expected = hashlib.sha256((packages / name).read_bytes()).digest()
        assert base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=") == expected
    assert len(lessons(packages / "course_lib/_bundled/notebooks")) == len(lessons(NOTEBOOKS))
    assert "numpy>=2.1" in metadata.PathDistribution(info).requires


def test_the_installed_wheel_packs_the_same_wheel(image, monkeypatch):
    top, packages = image
    package = packages / "course_lib"
    monkeypatch.syspath_prepend(packages)
    monkeypatch.setattr(wheel, "PACKAGE", package)
    monkeypatch.setattr(wheel, "NOTEBOOKS", package / "_bundled/notebooks")
    monkeypatch.setattr(wheel, "DATA", package / "_bundled/data")
    records = []
    for file in io.BytesIO(wheel.build_wheel()), top / "autograder/source" / wheel.FILE:
        with zipfile.ZipFile(file) as archive:
            records.append({member.filename: member.CRC for member in archive.infolist()})
    assert records[0] == records[1]


def test_a_second_build_keeps_the_seed_and_an_edited_zip_is_not_replaced(tmp_path, monkeypatch):
    monkeypatch.setattr(wheel, "build_wheel", bytes)
    path = tmp_path / "a.zip"
    command = ["gradescope", "03", "--out", str(path)]
    assert main(command) == 0
    first = path.read_bytes()
    assert main(command) == 0 and path.read_bytes() == first
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("mine.txt", "")
    edited = path.read_bytes()
    assert main(command) == 1 and path.read_bytes() == edited


def test_an_intruder_is_marked_like_anyone_and_leaves_nothing_behind(hand_in, sheet):
    notebook = (
        sheet().begin("stencil", "while True: pass").add(INTRUDER.format(root=str(hand_in.root)))
    )
    wrong = "def curvature(signal):\n    return -np.diff(signal, 2)"
    files = {"a.ipynb": notebook.add(wrong).encode(), "b.ipynb": b'{"cells": ['}
    results = hand_in(files)
    assert "ValueError: <b>managed ['scratch']" in results["output"], hand_in.said
    assert "2 files" in results["output"] and results["output_format"] == "text"
    tests = {test["name"]: test for test in results["tests"]}
    assert "time limit of 1 s" in tests["stencil"]["output"]
    task = load_assignment("03", hand_in.root / "source/private.py").tasks["curvature"]
    verdict = assess(task, lambda signal: -task.reference(signal), 5)
    assert tests["curvature"]["output"] == "\n".join(verdict.messages)
    assert results["score"] == pytest.approx(11 + verdict.score)
    assert [name for name in tests if tests[name]["visibility"] != "visible"] == ["curvature"]
    commands = [process.info["cmdline"] or [] for process in psutil.process_iter(["cmdline"])]
    assert not [command for command in commands if str(hand_in.root) in command]


def test_without_a_notebook_the_student_is_told_what_to_hand_in(hand_in):
    results = hand_in({"report.pdf": b"%PDF"})
    assert results["score"] == 0 and results["tests"] == []
    assert "report.pdf" in results["output"] and ".ipynb file of sheet 03" in results["output"]


def test_code_that_cannot_be_confined_is_not_run(hand_in, image, sheet, tmp_path):
    for name in "bash", "cat", "dirname", "mkdir":  # An ordinary user then has no bubblewrap.
        shutil.copy(shutil.which(name), tmp_path)
    loose = image[1] / "course_lib/files.py"  # And root's student could rewrite the grader.
    loose.chmod(0o666)
    try:
        path = os.environ["PATH"] if os.geteuid() == 0 else str(tmp_path)
        results = hand_in({"a.ipynb": sheet().encode()}, path)
    finally:
        loose.chmod(0o644)
    assert results["score"] == 0 and "tell your teacher" in results["output"]
    assert "not confined" in hand_in.said
    assert ("files.py" if os.geteuid() == 0 else "not installed") in hand_in.said


def test_results_are_there_even_if_python_is_not(image, tmp_path, require):
    require("bwrap")  # For Linux.
    (tmp_path / "autograder/source").mkdir(parents=True)
    script = shutil.copy(image[0] / "autograder/run_autograder", tmp_path / "autograder")
    assert subprocess.run([script], capture_output=True).returncode
    results = json.loads((tmp_path / "autograder/results/results.json").read_bytes())
    assert results["score"] == 0 and "did not finish" in results["output"]


def test_any_result_is_plain_text_with_no_points_for_the_written_answer():
    assignment = load_assignment("03")
    results = as_results(Result("ok", [Verdict("slope", 1, 2, ("\0\ud800é",))]), assignment, ())
    assert results["tests"][0]["output"] == "  é" and results["score"] == 1
    assert "No answer was found" in results["output"]
    results = as_results(Result("wrong sheet", notes=["It is sheet 04."]), assignment, ())
    assert "wrong sheet.\nIt is sheet 04." in results["output"] and results["score"] == 0
