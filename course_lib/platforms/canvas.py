"""Canvas's gradebook, and the names by which it attaches feedback.

The rules are those of lib/gradebook_exporter.rb, lib/gradebook_importer.rb and
app/models/abstract_assignment.rb in instructure/canvas-lms.
"""

import re
import unicodedata

from ..grading.assignment import Assignment
from ..grading.students import Identity
from ..grading.tables import tidy
from .cells import Cells
from .rosters import Roster, Seat, listed, require_aligned

WITH_ID = re.compile(r"(.*) \((\d+)\)")
TOTAL = re.compile(r"(Current|Final|Override) (Score|Points|Grade|Status)")
CLOSED = {"EX": "is excused", "N/A": "has N/A: not assigned, or still anonymous"}
TEST_STUDENT = "Student, Test"


def read_gradebook(cells: Cells, column: str | None, assignment: Assignment) -> Roster | None:
    """Return the students of a gradebook, or None if the table is something else."""
    for top in range(len(cells.rows)):
        lower = [heading.lower() for heading in cells.headings(top)]
        if lower[:2] == ["student", "id"] or lower[:3] == ["lastname", "firstname", "id"]:
            break
    else:
        return None
    if "section" not in lower:
        raise ValueError("it has no column 'Section', which Canvas requires; export it again")
    ids, below = lower.index("id"), range(top + 1, len(cells.rows))
    require_aligned(cells, top, below)
    headings = dict(enumerate(cells.headings(top)))
    after = {i: h for i, h in headings.items() if i > lower.index("section") and h}
    chosen = _column({i: h for i, h in after.items() if not TOTAL.search(h)}, column, assignment)
    maximum, seats = "", []
    for row in below:  # The row of posting policies has no id either.
        name = ", ".join(cells.at(row, index) for index in range(ids))
        if "points possible" in name.lower() and not cells.at(row, ids):
            maximum = cells.at(row, chosen)
        elif user := re.fullmatch(r"([0-9]+)([.,]0+)?", cells.at(row, ids)):
            closed = CLOSED.get(cells.at(row, chosen).upper(), "")
            seats.append(Seat(row, user[1], name, closed))
    return Roster("canvas", cells, top, chosen, maximum, seats)


def _column(headings: dict[int, str], wanted: str | None, assignment: Assignment) -> int:
    """Find an assignment by its heading, title or id, or else the one named as the sheet."""
    numbered = {index: heading for index, heading in headings.items() if WITH_ID.fullmatch(heading)}
    choices = numbered or headings
    if not choices:
        raise ValueError("it has no assignment; publish one in Canvas, and export the table again")
    if wanted is not None:
        found = [i for i, heading in headings.items() if tidy(wanted).casefold() in _names(heading)]
    elif len(choices) == 1 and not re.search(r"(?i)\bsheet \d", min(choices.values())):
        found = list(choices)
    else:
        topic = re.escape(assignment.title.rpartition(": ")[2])
        ours = re.compile(rf"(?i)\bsheet 0*{int(assignment.number)}\b(?![.,]\d)|^{topic} \(\d+\)$")
        found = [index for index, heading in choices.items() if ours.search(heading)]
    if len(found) != 1:
        count = "several assignments" if found else "no assignment"
        name = f"Sheet {assignment.number}" if wanted is None else wanted
        raise ValueError(
            f"it has {count} {name!r}; give --column one of {listed(choices.values())}"
        )
    return found[0]


def _names(heading: str) -> list[str]:
    match = WITH_ID.fullmatch(heading)
    return [name.casefold() for name in (heading, *(match.groups() if match else ()))]


def page_name(who: Identity) -> str | None:
    """Return the name of a feedback page. Canvas ignores one without the id of a handed-in file."""
    if who.platform != "canvas" or not who.submissions:
        return None
    # Canvas takes the first two numbers for the ids, so the name must bring none of its own.
    letters = re.sub("[^a-z]", "", unicodedata.normalize("NFKD", who.name).lower())[:40]
    name = "anon" if who.anonymous else "student" if letters in ("", "anon") else letters
    return f"{name}_{who.user}_{who.submissions[0]}_feedback.html"
