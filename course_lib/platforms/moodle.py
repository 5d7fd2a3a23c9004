"""Moodle's grading worksheet, and the names by which it attaches feedback.

The rules are those of gradingtable.php, feedback/offline/ and feedback/file/importziplib.php in
mod/assign of moodle/moodle. Headings are translated, but the order of the columns is fixed: the
identifier, the name unless marking is blind, ..., the group, the marker, the grade, its maximum or
scale, the workflow state, and whether the grade can be changed. Not all of these need be there.
"""

import re

from ..grading.tables import tidy
from .cells import Cells
from .rosters import Roster, Seat, as_number, find_column, listed, require_aligned

IDENTIFIER = re.compile(r"([^\W\d][^\d,;]*?) ?([0-9]+)")  # "Participant 7", "Teilnehmer/in7".
NO = {"no", "nein", "non", "nee", "não", "nie", "nej", "nei", "ei", "ne", "нет"}
MODIFIED = "Last modified (grade)"


def read_worksheet(cells: Cells, column: str | None) -> Roster | None:
    """Return the participants of a worksheet, or None if the table is something else."""
    wide = [row for row, line in enumerate(cells.rows) if sum(map(bool, line)) > 1]
    found = {row: match for row in wide[1:] if (match := IDENTIFIER.fullmatch(cells.at(row, 0)))}
    if len({match[1] for match in found.values()}) != 1:
        return None
    top = max(row for row in wide if row < min(found))
    headings, rows = cells.headings(top), list(found)
    lower = [heading.lower() for heading in headings]
    require_aligned(cells, top, rows)
    if lower[0] == "identifier" and MODIFIED.lower() not in lower:
        raise ValueError(f"it has no column {MODIFIED!r}, which Moodle requires; download it again")
    if column is None and lower[0] == "identifier" and "grade" in lower:
        column = "Grade"
    grade = _grade_column(cells, top, rows, column)
    blind = lower[1] == "status" or grade < 3 and "name" not in lower[1]
    seats = [
        Seat(
            row,
            match[2],
            match[1] if blind else cells.at(row, 1),
            "is locked in Moodle" * any(cells.at(row, grade + i).lower() in NO for i in (2, 3)),
            tuple(cells.at(row, index) for index in (grade - 1, grade - 2) if index > 1),
        )
        for row, match in found.items()
    ]
    maximum = cells.at(rows[0], grade + 1) if _is_maximum(cells, rows, grade + 1) else ""
    return Roster("moodle", cells, top, grade, maximum, seats)


def _grade_column(cells: Cells, top: int, rows: list[int], wanted: str | None) -> int:
    """Return the column of numbers or blanks that is followed by a maximum."""
    headings = cells.headings(top)
    columns = range(1, len(headings))
    named = None if wanted is None else find_column(headings, wanted, "--column")
    if any(_is_scale(cells, rows, index + 1) for index in columns):
        raise ValueError(
            "its assignment is graded on a scale, and Moodle ignores numbers there; set the grade "
            "type to Point, and download the worksheet again"
        )
    numeric = [i for i in columns if all(_may_be_grade(cells.at(row, i)) for row in rows)]
    found = [index for index in numeric if _is_maximum(cells, rows, index + 1)]
    if len(found) > 1:  # A department's number is the same for all too, but it has no decimals.
        found = [i for i in found if not cells.at(rows[0], i + 1).isdecimal()] or found
    if named in found or named is None and len(found) == 1:
        return named or found[0]
    if named is not None and (headings[named].lower() == "grade" or named in numeric and not found):
        return named
    choices = listed(headings[index] for index in found or numeric)
    if not choices:
        raise ValueError("it has no column that could hold grades; download the worksheet again")
    cause = "its grades' column is unclear" if named is None else f"{wanted!r} holds no grades"
    raise ValueError(f"{cause}; give --column one of {choices}")


def _may_be_grade(cell: str) -> bool:
    return not cell or as_number(cell) is not None


def _is_maximum(cells: Cells, rows: list[int], column: int) -> bool:
    values = {as_number(cells.at(row, column)) for row in rows}
    return len(values) == 1 and None not in values


def _is_scale(cells: Cells, rows: list[int], column: int) -> bool:
    """A scale is the same in every row, with an item a line, and the grades are among its items."""
    values = {"".join(cells.rows[row][column : column + 1]).strip() for row in rows}
    items = {tidy(item) for item in min(values).splitlines()}
    grades = {cells.at(row, column - 1) for row in rows} - {""}
    return len(values) == 1 < len(items) and grades <= items


def page_name(seat: Seat) -> str:
    """Return the path of a feedback page. Moodle takes the id from after the first underscore."""
    name = " ".join(re.findall(r"[^\W_]+", seat.name))[:60].strip() or "Participant"
    return f"{name}_{seat.user}_assignsubmission_file_/feedback.html"
