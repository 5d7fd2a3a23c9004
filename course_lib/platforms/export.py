"""`course export`: a class's marks in the platform's own table, and its feedback in a zip."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path

from . import canvas, moodle
from .cells import Place, readings
from .outputs import FEEDBACK, require_free, write_export
from .pairing import Pairing, pair
from .rosters import Roster, as_number
from .totals import AGAIN, Grades, Total, read_grades

Lists = dict[str, list[str]]
UNMARKED = "Written answer not marked yet, so no mark is filled in"
KEPT = "The table has another mark, which is kept unless you add --replace"
NOT_FILLED = "No mark is filled in"
UPLOAD = {
    "canvas": "Import the table in Canvas's gradebook, and re-upload the zip at the assignment. "
    "Canvas names each page like the student's own file, so tell them to save it as feedback.html.",
    "moodle": "In Moodle, upload the table first and the zip second. If it skips rows as modified "
    "more recently, allow updating those on the upload form.",
}


def export_grades(
    source: Path,
    table: Path,
    out: Path,
    *,
    column: str | None = None,
    scale: bool = False,
    replace: bool = False,
    code_only: bool = False,
    groups: bool = False,
    id_column: str | None = None,
    report: Callable[[str], None] = print,
) -> None:
    """Write a copy of `table` with the marks of `source`, and feedback.zip, into `out`."""
    source, table, out = source.expanduser(), table.expanduser(), out.expanduser()
    if not table.is_file():
        raise ValueError(f"--into names {table}, which is not a file")
    require_free(out, table)
    grades = read_grades(source, code_only=code_only)
    try:
        roster = _read_roster(table.read_bytes(), column, grades)
        if scale and not roster.points:
            raise ValueError(f'it gives no maximum for "{roster.title}", which --scale needs')
        pairing = pair(grades.totals, roster, groups=groups, id_column=id_column)
    except ValueError as error:
        raise ValueError(_printable(f"{table}: {error}")) from None
    lists: Lists = defaultdict(list, Unmatched=pairing.unmatched, Ambiguous=pairing.ambiguous)
    marks = _marks(pairing, roster, lists, scale, replace)
    pages = _pages(grades, pairing, roster, lists)
    contents = ((name, grades.page(total)) for name, total in pages.items())
    write_export(out, table.name, roster.cells.replaced(marks), contents)
    lines = [f'{grades.assignment.title}, into "{roster.title}" of {roster.platform.title()}']
    lines += [*grades.remarks, *_listing(lists, pairing, roster), *_cautions(grades, roster, scale)]
    lines.append(f"Wrote {out / table.name}: {len(marks)} of {len(roster.seats)} marks filled in.")
    if pages:
        lines += [f"Wrote {out / FEEDBACK}: {len(pages)} pages.", UPLOAD[roster.platform]]
    for line in lines:
        report(_printable(line))


def _read_roster(content: bytes, column: str | None, grades: Grades) -> Roster:
    tables = list(readings(content, [total.who.name for total in grades.totals]))
    for cells in tables:
        if roster := canvas.read_gradebook(cells, column, grades.assignment):
            return roster
    for cells in sorted(tables, key=lambda cells: -sum(map(len, cells.rows))):
        if roster := moodle.read_worksheet(cells, column):
            return roster
    raise ValueError(
        "it is neither Canvas's gradebook, which begins with Student and ID, nor Moodle's grading "
        "worksheet, whose rows begin like 'Participant 7', or it has an unclosed quotation mark; "
        "download it again, and do not save it from a spreadsheet"
    )


def _marks(
    pairing: Pairing, roster: Roster, lists: Lists, scale: bool, replace: bool
) -> dict[Place, str]:
    """Return the cells to fill, and put those who get none on the lists."""
    marks, most = {}, roster.points
    for seat, total in pairing.pairs.items():
        if seat.closed or total.mark is None:
            reason = seat.closed or total.lack
            heading = UNMARKED if total.unmarked and not seat.closed else NOT_FILLED
            lists[heading].append(f"{seat}: {reason}" if reason else str(seat))
            continue
        mark = _rounded(total.mark * most / total.most if scale and most else total.mark)
        old = roster.mark_of(seat)
        if as_number(old) == mark:
            lists["Already has this mark"].append(str(seat))
        elif old and not replace:
            lists[KEPT].append(f"{seat}: {old} there, {mark:g} here")
        elif roster.platform == "moodle" and most is not None and mark > most:
            lists[NOT_FILLED].append(f"{seat}: Moodle ignores {mark:g}, which is over its maximum")
        else:
            marks[seat.row, roster.column] = roster.spelled(mark)
            lists["Replaced"] += [f"{seat}: {old} by {mark:g}"] * bool(old)
    return marks


def _rounded(mark: float) -> float:
    """Round as a teacher does: 3.125 is 3.13, whatever binary fractions make of it."""
    return float(Decimal(f"{mark:.9f}").quantize(Decimal("0.01"), ROUND_HALF_UP))


def _pages(grades: Grades, pairing: Pairing, roster: Roster, lists: Lists) -> dict[str, Total]:
    """Return the name in the zip of each page that the platform can attach."""
    if roster.platform == "moodle":
        named = [(moodle.page_name(seat), total) for seat, total in pairing.pairs.items()]
        possible: list[tuple[str | None, Total]] = list(named)
    else:  # An anonymous student has no seat, but Canvas knows whose file it is.
        anonymous = [total for total in grades.totals if total.who.anonymous]
        possible = [(canvas.page_name(t.who), t) for t in [*pairing.pairs.values(), *anonymous]]
    pages = {}
    for name, total in possible:
        if name and total.row:
            pages[name] = total
        elif not name and (total.who.platform or not total.who.user):
            lists["No page, as Canvas has no file to attach it to"].append(total.student)
        elif total.row or not total.lack:
            lists[f"No page until you {AGAIN}"].append(total.student)
    return pages


def _listing(lists: Lists, pairing: Pairing, roster: Roster) -> Iterator[str]:
    lists["Late, with nothing taken off"] = [
        str(seat) for seat, total in pairing.pairs.items() if total.who.late
    ]
    lists["Matched by id under another name, which may be a group's"] = pairing.renamed
    lists["No submission in grades.csv, so the cell is left as it is"] = [
        str(seat) for seat in pairing.absent if seat.name != canvas.TEST_STUDENT
    ]
    if same := lists.pop("Already has this mark", None):
        yield f"The table already has the same mark for {len(same)} of {len(roster.seats)}."
    for heading, lines in lists.items():
        if lines:
            yield f"{heading} ({len(lines)}):"
            yield from (f"  {line}" for line in lines)


def _cautions(grades: Grades, roster: Roster, scale: bool) -> Iterator[str]:
    platform, most = roster.platform.title(), roster.points
    maxima = sorted({t.most for t in grades.totals if t.mark is not None} or {grades.most})
    ours = " or ".join(f"{value:g}" for value in maxima)
    if most is None:
        yield f"The table gives no maximum. The marks are out of {ours}."
    elif maxima != [most] and scale:
        yield f"The marks are scaled from {ours} to {platform}'s maximum of {most:g}."
    elif maxima != [most]:
        yield (
            f"WARNING: {platform}'s maximum is {most:g}, and ours is {ours}. The marks are not "
            "scaled; add --scale, or change the maximum there."
        )
    usual = {"canvas": ",;", "moodle": ","}[roster.platform]
    if not roster.cells.is_utf8 or roster.cells.delimiter not in usual or roster.top:
        yield (
            f"WARNING: the table's encoding, separator or first row is not as {platform} writes "
            "it, and the copy has the same. If the upload fails, export into a fresh download."
        )


def _printable(line: str) -> str:
    return "".join(letter if letter.isprintable() else " " for letter in line)
