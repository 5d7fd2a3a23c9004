"""`course collect`, on home folders as students leave them."""

import os
import sys
from pathlib import Path

import pytest

from course_lib.cli import main
from course_lib.grading import batch
from course_lib.hub import collecting

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="a hub runs on Linux")
SHEET = "exercises/03_finite_differences.ipynb"


@pytest.fixture
def put(tmp_path):
    def write(student, name, content):
        path = tmp_path / "home" / student / "my-course" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        return path

    return write


@pytest.fixture
def collect(tmp_path, capsys):
    def run():
        out = tmp_path / "collected"
        status = main(["collect", "3", str(tmp_path / "home"), "--out", str(out)])
        copies = {p.relative_to(out).as_posix(): p.read_bytes() for p in out.rglob("*.ipynb")}
        return status, copies, "".join(capsys.readouterr())

    return run


def test_a_sheet_is_found_wherever_it_was_moved_and_nothing_else_is(put, collect, work, sheet):
    put("ana", SHEET, sheet("exercises").encode())
    moved = put("ana", "week 3/mine.ipynb", work(3))
    os.utime(moved, (1e9, 1e9))
    put("ana", "exercises/.ipynb_checkpoints/03_finite_differences-checkpoint.ipynb", work(1))
    put("ana", "exercises/04_gaussian_derivatives.ipynb", work(number="04"))
    put("ana", "03_finite_differences.ipynb", b'{"cells": []}')
    put("ben", SHEET, b'{"cells": [')
    put("cy", "Untitled.ipynb", b"")
    status, copies, said = collect()
    assert status == 0
    assert copies == {
        f"ana/sheet-03/{SHEET}": sheet("exercises").encode(),
        "ana/sheet-03/week 3/mine.ipynb": work(3),
        f"ben/sheet-03/{SHEET}": b'{"cells": [',
    }
    assert "cy has no notebook" in said and "from 2 of 3 students" in said
    assert next(moved.parents[4].glob("collected/**/mine.ipynb")).stat().st_mtime == 1e9


@pytest.mark.parametrize("names", [["solo"], ["test", "draft"], ["ana", "ana_v2", "s03", "late"]])
def test_every_account_gets_its_own_row(put, collect, work, grade, table, tmp_path, names):
    for points, name in enumerate(names):
        put(name, SHEET, work(points))
    put("idle", "notes.txt", b"")
    collect()
    batch.grade_class("03", tmp_path / "collected", tmp_path / "out", report=len)
    rows = table(tmp_path / "out")
    assert rows.pop("idle")["status"] == "no notebook"
    assert {name: float(row["stencil"]) for name, row in rows.items()} == {
        name: points for points, name in enumerate(names)
    }


def test_nobody_hands_in_a_file_that_is_not_theirs(put, collect, work, tmp_path):
    theirs = put("ana", SHEET, work())
    linked = put("ben", SHEET, b"")
    linked.unlink()
    linked.symlink_to(theirs)
    (linked.parent / "folder").symlink_to(theirs.parent)
    os.mkfifo(linked.with_name("03_pipe.ipynb"))
    for name, target in {"cy": theirs.parents[1], "di": tmp_path / "nowhere"}.items():
        (tmp_path / "home" / name).mkdir()
        (tmp_path / "home" / name / "my-course").symlink_to(target)
    status, copies, said = collect()
    assert (status, list(copies)) == (0, [f"ana/sheet-03/{SHEET}"])
    assert said.count("it is a link") == 3 and "not an ordinary file" in said


def test_a_hard_link_to_another_account_s_file_is_refused(put, work):
    path = put("ana", SHEET, work())
    folder = os.open(path.parent, os.O_RDONLY)
    with pytest.raises(ValueError, match="another account"):
        collecting._read(path.name, folder, path.stat().st_uid + 1)
    os.close(folder)


def test_of_very_many_files_the_latest_are_taken(put, collect, work):
    for day in range(25):
        os.utime(put("ana", f"try {day}.ipynb", work()), (day * 86400,) * 2)
    _, copies, said = collect()
    assert {Path(name).stem for name in copies} == {f"try {day}" for day in range(5, 25)}
    assert said.count("left out") == 5


def test_an_earlier_collection_is_never_overwritten(put, collect, work):
    put("ana", SHEET, work(1))
    _, first, _ = collect()
    put("ana", SHEET, work(4))
    status, second, said = collect()
    assert (status, second) == (1, first) and "not empty" in said


def test_the_wrong_folder_is_named(collect, tmp_path):
    (tmp_path / "home/ana").mkdir(parents=True)
    status, _, said = collect()
    assert status == 1 and "holds my-course" in said


def test_marks_typed_for_plain_folders_follow_the_accounts(grade, work, table, tmp_path):
    files = {f"{name}/sheet-03/answers.ipynb": work() for name in ("ana", "ben")}
    grade(files)
    path = tmp_path / "out/grades.csv"
    heading, ana, ben = path.read_text("utf-8-sig").splitlines()
    path.write_text(f"{heading}\n{ana}2\n{ben}3\n", "utf-8")
    grade(files | {f"{name}/sheet-03/timestamp.txt": b"" for name in ("ana", "ben")})
    assert {name: row["written"] for name, row in table(path.parent).items()} == {
        "ana": "2",
        "ben": "3",
    }
