"""The marks in a folder of grades, with all that was typed since. The folder is only read."""

import json
import re
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..exercises.definition import Task
from ..grading import records
from ..grading.assignment import Assignment, load_assignment
from ..grading.gradebook import Gradebook, Row
from ..grading.history import History
from ..grading.marks import as_mark, fault
from ..grading.pages import feedback_page
from ..grading.students import Identity, Submissions
from ..grading.tables import tidy

AGAIN = "run `course grade` again with the same download and --out, which keeps what you typed"


@dataclass(frozen=True)
class Total:
    """A row of grades.csv: code plus written out of `most`, or else the `lack` that prevents it.

    `row` has the cells for a feedback page, and is empty if no true page can be made.
    """

    student: str
    who: Identity
    mark: float | None = None
    most: float = 0
    lack: str = ""
    unmarked: bool = False
    row: Row = field(default_factory=dict)


@dataclass(frozen=True)
class Grades:
    """A sheet's totals, the most that can be had, and what the teacher should know of the table."""

    folder: Path
    assignment: Assignment
    totals: list[Total]
    most: float
    remarks: list[str]

    def page(self, total: Total) -> bytes:
        record = records.load(self.folder / "results", total.student)
        page = feedback_page(total.student, record, total.row, self.assignment)
        return page.encode(errors="replace")


def read_grades(path: Path, *, code_only: bool = False) -> Grades:
    """Read a folder of grades, or the folder of a grades.csv."""
    folder = _folder(path)
    history = History.load(folder, _sheet(folder))
    assignment = _as_graded(history)
    book = Gradebook(folder, assignment, history, Submissions())
    rows, others = book.read()
    written = 0 if code_only else assignment.written_points
    totals = [_of_student(book, name, *forms, written) for name, forms in rows.items()]
    for row in others:
        name = tidy(row.get("student", ""))
        if name and any(row.get(column, "").strip() for column in ("score", "written")):
            totals.append(_total(name, _identity(history, name), row, assignment, written))
    for name in sorted(history.versions.keys() - rows.keys()):
        if (folder / "feedback" / f"{records.file_stem(name)}.html").exists():  # Not a former name.
            lack = f"has no row in grades.csv; {AGAIN}"
            totals.append(Total(name, _identity(history, name), lack=lack))
    return Grades(folder, assignment, totals, assignment.points + written, book.remarks)


def _folder(path: Path) -> Path:
    if path.is_file() and path.name.lower() != "grades.csv" or not path.exists():
        raise ValueError(f"{path} is neither a folder that `course grade` wrote nor its grades.csv")
    folder = path.parent if path.is_file() else path
    for name in "grades.csv", "grading.json":
        if not (folder / name).is_file():
            raise ValueError(
                f"{folder} has no {name}; name the folder that `course grade` wrote, or {AGAIN}"
            )
    return folder


def _sheet(folder: Path) -> str:
    path = folder / "grading.json"
    try:
        return str(json.loads(path.read_bytes())["sheet"])
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is damaged; delete it, and {AGAIN}") from None


def _as_graded(history: History) -> Assignment:
    """Return the sheet with the tasks that were marked: of private ones, names and points."""
    sheet = load_assignment(history.sheet)
    if history.points:
        tasks = {
            name: replace(sheet.tasks[name], points=points)
            if name in sheet.tasks
            else Task(name, points, (), (), None, ())
            for name, points in history.points.items()
        }
        return replace(sheet, tasks=tasks)
    maxima = {as_mark(history.latest(n).computed.get("max_score", "")) for n in history.versions}
    if maxima - {None, sheet.points}:
        raise ValueError(f"{history.path} does not have the points of your own tasks; {AGAIN}")
    return sheet


def _identity(history: History, student: str) -> Identity:
    """Version 0.1 stored no ids, but put a platform's into the row's name. So may a teacher."""
    if student in history.identities:
        return history.identities[student]
    match = re.fullmatch(r"(.*) \(([0-9]+)\)", student)
    return Identity("", match[2], match[1]) if match else Identity(name=student)


def _of_student(book: Gradebook, student: str, row: Row, usable: Row, written: float) -> Total:
    who, tasks = _identity(book.history, student), book.assignment.tasks
    if refused := [
        f"{cell!r} for {c}" for c, cell in row.items() if cell and cell != usable.get(c)
    ]:
        return Total(student, who, lack=f"{', '.join(refused)} is no mark; correct grades.csv")
    total = _total(student, who, usable, book.assignment, written)
    record = records.load(book.folder / "results", student)
    if "tasks" not in record:
        return total
    scores = {name: as_mark(f"{task['score']:g}") for name, task in record["tasks"].items()}
    computed = book.history.latest(student).computed
    stale = any(score != as_mark(computed.get(name, "")) for name, score in scores.items())
    if stale or scores and scores.keys() != tasks.keys():
        return Total(student, who, lack=f"has a row that is out of date; {AGAIN}")
    if total.unmarked and scores and not record["written"]:
        total = replace(total, lack="no written answer was found; type 0 if there is none")
    return replace(total, row=usable)


def _total(student: str, who: Identity, row: Row, assignment: Assignment, written: float) -> Total:
    code = as_mark(row.get("max_score", "")) or assignment.points
    parts = {"score": code} | ({"written": written} if written else {})
    cells = {column: row.get(column, "").strip() for column in parts}
    if not cells["score"]:
        return Total(student, who, lack=f"has no score ({row.get('status') or 'no status'})")
    if not all(cells.values()):
        return Total(student, who, unmarked=True)
    for column, cell in cells.items():
        if why := fault(cell, parts[column]):
            return Total(student, who, lack=f"{cell!r} for {column} {why}")
    return Total(student, who, sum(as_mark(cell) or 0 for cell in cells.values()), code + written)
