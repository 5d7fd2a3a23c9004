"""What a platform's table says, in the same terms for every platform."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..grading.marks import as_mark
from ..grading.students import Platform
from ..grading.tables import tidy
from .cells import Cells


@dataclass(frozen=True)
class Seat:
    """A student's row. `closed` says why it takes no mark, and `groups` may hold a team's name."""

    row: int
    user: str
    name: str
    closed: str = ""
    groups: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"{self.name} ({self.user})"


@dataclass(frozen=True)
class Roster:
    """A table, the row of its headings, its column for the marks, and that column's maximum."""

    platform: Platform
    cells: Cells
    top: int
    column: int
    maximum: str
    seats: list[Seat]

    @property
    def title(self) -> str:
        return self.cells.at(self.top, self.column)

    @property
    def points(self) -> float | None:
        return as_number(self.maximum)

    def mark_of(self, seat: Seat) -> str:
        return self.cells.at(seat.row, self.column)

    def spelled(self, mark: float) -> str:
        """Write a mark as the platform writes its maximum, with a decimal point or a comma."""
        text = f"{mark:.2f}"
        return text.replace(".", ",") if re.search(r",\d*$", self.maximum) else text


def as_number(cell: str) -> float | None:
    """Read a number in which, as in 1.000,00, the last separator is the decimal one."""
    return as_mark(re.sub(r"[.,\s](?=\d{3}[.,])", "", cell))


def find_column(headings: Sequence[str], name: str, option: str) -> int:
    """Return the one column that has a heading, in upper or lower case."""
    found = [i for i, heading in enumerate(headings) if heading.casefold() == tidy(name).casefold()]
    if len(found) != 1:
        count = "several columns" if found else "no column"
        raise ValueError(f"it has {count} {name!r}; give {option} one of {listed(headings)}")
    return found[0]


def listed(headings: Iterable[str]) -> str:
    return ", ".join(f'"{heading}"' for heading in headings if heading)


def require_aligned(cells: Cells, top: int, rows: Iterable[int]) -> None:
    """Refuse a row whose cells may have moved, since its mark could land in the wrong column."""
    width = max(index for index, heading in enumerate(cells.headings(top), 1) if heading)
    if any(cells.rows[-1]) and len(cells.rows[-1]) < width == len(cells.rows[-2]):
        raise ValueError("it is cut short in its last row; download the table again")
    for row in rows:
        if any(cell.strip() for cell in cells.rows[row][width:]):
            raise ValueError(
                f"row {row + 1} has more cells than there are headings; download the table again"
            )
