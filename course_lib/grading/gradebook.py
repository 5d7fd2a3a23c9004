"""grades.csv, in which the grader and the teacher both write. What the teacher typed is kept."""

import csv
import io
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..files import digest, write_atomically
from .assignment import RESERVED, Assignment
from .history import History, Version
from .marks import as_mark, fault, stands_for
from .matching import as_text
from .owners import Entry, sort_rows
from .students import Submissions
from .tables import Row, Table, read_table

__all__ = ["Gradebook", "Row", "as_mark", "as_text"]


@dataclass
class Gradebook:
    """The table of one sheet in one folder.

    After `write`, `remarks` says what the teacher should know, `refused` lists the typed cells
    that are no marks, and `retired` the names of rows that have been renamed. `final` has the rows
    of this run's students, and `everyone` those of earlier runs too.
    """

    folder: Path
    assignment: Assignment
    history: History
    found: Submissions
    remarks: list[str] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    retired: list[str] = field(default_factory=list)
    final: dict[str, Row] = field(default_factory=dict)
    everyone: dict[str, Row] = field(default_factory=dict)

    @classmethod
    def open(
        cls,
        folder: Path,
        assignment: Assignment,
        seed: int | None,
        found: Submissions | None = None,
    ) -> "Gradebook":
        """Take up an earlier run's folder, or begin a new one, for the students in `found`."""
        history = History.load(folder, assignment.number)
        history.seed = history.seed if seed is None else seed
        book = cls(folder, assignment, history, found or Submissions())
        book._read()  # Refuse a table that could not be merged, before any work is done.
        history.save()
        return book

    @property
    def seed(self) -> int:
        return self.history.seed

    @property
    def path(self) -> Path:
        return self.folder / "grades.csv"

    def write(self, marks: dict[str, Row]) -> dict[str, Row]:
        """Merge the grader's rows with the table on disk, and return each student's final row.

        If the table cannot be replaced, `final` has those rows all the same.
        """
        table, content = self._read(*marks)
        before = replace(self.history, versions=dict(self.history.versions))
        before.identities = dict(before.identities)
        sorting = sort_rows(table.rows, marks, self.history, self.found)
        self.remarks, self.refused = table.remarks + sorting.remarks, []
        self.retired = sorting.retired
        rows, self.final, self.everyone = [], {}, {}
        for student in [*marks, *(name for name in sorting.entries if name not in marks)]:
            entry = sorting.entries.get(student)
            if student in marks or entry and self.history.latest(student).computed:
                computed = marks.get(student) or self.history.latest(student).computed
                typed = self._typed(student, entry, computed, remember=self.path.exists())
                row, usable = self._merge(student, computed, typed)
                rows.append(row)
                self.everyone[student] = usable
                self.final |= {student: usable} if student in marks else {}
        self.history.identities |= self.found.identities
        self.history.points = {name: task.points for name, task in self.assignment.tasks.items()}
        if content is None:
            raise PermissionError(f"{self.path} cannot be read")
        if table.guessed:
            copy = self.folder / f"grades-as-saved-{digest(content)[:6]}.csv"
            write_atomically(copy, content)
            self.remarks.append(f"The table as you saved it is kept as {copy.name}.")
        self.history.save()  # First, so that an interruption leaves a table that is only stale.
        try:
            write_atomically(self.path, self._encode(table.header, rows + sorting.left))
        except OSError:
            self.history = before
            self.history.save()
            raise
        return self.final

    def read(self) -> tuple[dict[str, tuple[Row, Row]], list[Row]]:
        """Return each row as `write` would merge it, and the rows that are nobody's. Write nothing.

        A student's row comes twice: whole, and without the cells that are refused.
        """
        table, content = self._read()
        if content is None:
            raise PermissionError(f"{self.path} cannot be read; close it in your spreadsheet")
        sorting, rows = sort_rows(table.rows, self.history.versions, self.history, self.found), {}
        for student, entry in sorting.entries.items():
            computed = self.history.latest(student).computed
            typed = self._typed(student, entry, computed, remember=True)
            rows[student] = self._merge(student, computed, typed)
        self.remarks = table.remarks + self.remarks
        return rows, sorting.left

    def _typed(self, student: str, entry: Entry | None, computed: Row, remember: bool) -> Row:
        """Return what the teacher typed, with what an older copy of the table has left out."""
        latest = self.history.latest(student)
        typed = dict(entry.typed) if entry else {}
        regraded = entry is not None and entry.stale and entry.origin.computed != latest.computed
        if regraded and entry:
            self.remarks.append(
                f"{student}: the table had the marks of an earlier run (score "
                f"{entry.origin.marks.get('score') or '-'}), which were brought up to date."
            )
        for column, cell in latest.typed.items():
            if column in typed or column in (entry.emptied if entry else ()) and column in computed:
                continue
            if regraded or entry is None and remember:
                typed[column] = cell
                self.remarks.append(f"{student}: put back your {cell} for {column}.")
            else:
                self.remarks.append(f"{student}: your {cell} for {column} is gone from the table.")
        if entry and entry.origin.computed:  # A spreadsheet that is still open holds this form.
            ours = {c: value for c, value in entry.origin.ours.items() if c not in entry.typed}
            self.history.add(student, Version(entry.origin.computed, ours, entry.typed))
        return typed

    def _merge(self, student: str, computed: Row, typed: Row) -> tuple[Row, Row]:
        """Return a row for the table, and the same without the cells that are refused."""
        tasks = self.assignment.tasks
        most = {name: task.points for name, task in tasks.items()}
        most["score"] = as_mark((computed | typed).get("max_score", "")) or self.assignment.points
        most["written"] = self.assignment.written_points
        faults = {c: why for c in typed if c in most and (why := fault(typed[c], most[c]))}
        self.refused += [f"{student}, {c}: {typed[c]!r} {why}" for c, why in faults.items()]
        usable = computed | {c: cell for c, cell in typed.items() if c not in faults}
        overruled = tasks.keys() & typed.keys()
        if overruled - faults.keys() and ("score" not in typed or "score" in faults):
            total = sum(as_mark(usable.get(name, "")) or 0 for name in tasks)
            usable["score"] = f"{round(total, 2):g}"
        row = usable | typed
        if overruled & faults.keys() and "score" not in typed:
            row["score"] = ""  # No total is better than a wrong one.
        ours = {column: row[column] for column in computed if column not in typed}
        self.history.add(student, Version(computed, ours, typed))
        self.remarks += [
            f"{student}: kept your {cell} for {column}; the grader gives {computed[column] or '-'}"
            for column, cell in typed.items()
            if column in computed and column not in faults
            if not stands_for(cell, computed[column])
        ]
        name = {"student": as_text(student)}
        return row | name, usable | name

    def _read(self, *students: str) -> tuple[Table, bytes | None]:
        """Return the table and its bytes, which are None if another program has locked it."""
        try:
            content = self.path.read_bytes() if self.path.exists() else b""
        except PermissionError:
            return Table(), None
        names = {*students, *self.found.students, *self.history.versions}
        try:
            return read_table(content, [*RESERVED, *self.assignment.tasks], names), content
        except ValueError as error:
            raise ValueError(f"{self.path} is left as it is: {error}") from None

    def _encode(self, header: list[str], rows: list[Row]) -> bytes:
        standard = ["student", "score", "max_score", "status", *self.assignment.tasks, "written"]
        filled = [column for row in rows for column, cell in row.items() if cell.strip()]
        named = [name for name in header if name in filled or not name.startswith("column ")]
        buffer = io.StringIO()
        columns = list(dict.fromkeys(standard + named + filled))
        writer = csv.DictWriter(buffer, columns, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
        text = buffer.getvalue()
        return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark.
