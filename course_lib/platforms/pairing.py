"""Whose row is whose. Ids decide; names only ever raise a doubt."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from ..grading.students import Identity
from .rosters import Roster, Seat, find_column
from .totals import AGAIN, Total

Index = dict[str, list[Seat]]
ANONYMOUS = (
    "is anonymous, and Canvas's gradebook has no anonymous ids; type the mark in SpeedGrader"
)


@dataclass
class Pairing:
    """Each seat's total, the seats that nobody claims, and lines about all the others."""

    pairs: dict[Seat, Total] = field(default_factory=dict)
    absent: list[Seat] = field(default_factory=list)
    unmatched: list[str] = field(default_factory=list)
    ambiguous: list[str] = field(default_factory=list)
    renamed: list[str] = field(default_factory=list)


def pair(
    totals: list[Total], roster: Roster, *, groups: bool = False, id_column: str | None = None
) -> Pairing:
    """Give each total its seat, or its team's. Raise ValueError for another class's table."""
    matcher, pairing = _Matcher(totals, roster, groups, id_column), Pairing()
    claims: dict[Seat, list[Total]] = defaultdict(list)
    doubted: set[Seat] = set()
    for total in totals:
        seats, doubt = matcher.seats(total)
        if doubt:
            (pairing.ambiguous if seats else pairing.unmatched).append(f"{total.student}: {doubt}")
            doubted.update(seats)
        for seat in [] if doubt else seats:
            claims[seat].append(total)
    for seat, rivals in claims.items():
        if len(rivals) > 1:
            names = " and ".join(rival.student for rival in rivals)
            pairing.ambiguous.append(f"{seat}: grades.csv has the rows {names}; keep one")
            continue
        total = pairing.pairs[seat] = rivals[0]
        if id_column is None and not matcher.is_named(total.who, seat):
            pairing.renamed.append(f"{total.student} is {seat.name} in the table")
    pairing.absent = [seat for seat in roster.seats if seat not in claims and seat not in doubted]
    if not any(total.who.anonymous for total in totals) or roster.platform != "canvas":
        _require_same_class(pairing, len(totals), roster, groups)
    return pairing


class _Matcher:
    def __init__(
        self, totals: list[Total], roster: Roster, groups: bool, id_column: str | None
    ) -> None:
        self.roster, self.groups, self.id_column = roster, groups, id_column
        cells, headings = roster.cells, roster.cells.headings(roster.top)
        column = None if id_column is None else find_column(headings, id_column, "--id-column")
        self.by_id = _index(
            roster.seats, lambda s: [s.user if column is None else cells.at(s.row, column).lower()]
        )
        self.by_team = _index(roster.seats, lambda seat: map(_letters, seat.groups))
        self.namesakes = Counter(_letters(total.who.name) for total in totals)
        self.has_teams = roster.platform == "moodle" and (
            "Group" in headings or any(name in self.by_team for name in self.namesakes)
        )

    def seats(self, total: Total) -> tuple[list[Seat], str]:
        """Return the seats that a total fits, and the reason if it may not have them."""
        who, platform = total.who, self.roster.platform
        if self.id_column is not None:
            key = who.user if who.platform and who.user else total.student
            return _only(self.by_id.get(key.lower(), []), f"{self.id_column} {key}")
        if who.platform not in ("", platform):
            return [], f"came from {who.platform.title()}; give --id-column to match its id"
        if who.anonymous:
            return [], ANONYMOUS
        seats, name = self.by_id.get(who.user, []), _letters(who.name)
        seated = _letters(seats[0].name) if len(seats) == 1 else ""
        if name in self.by_team and name != seated:
            return self._team(name)
        if not who.user:
            return (
                [],
                f"has no id; if it came from {platform.title()}, {AGAIN}; else see --id-column",
            )
        seats, doubt = _only(seats, f"id {who.user}")
        if not doubt and self.has_teams and not (seated and seated in name):
            return [], f"the number may be a group's, for participant {who.user} is {seats[0].name}"
        if not doubt and not who.platform and not self.is_named(who, seats[0]):
            return [], f"id {who.user} is {seats[0].name}, and may be another platform's; {AGAIN}"
        return seats, doubt

    def _team(self, name: str) -> tuple[list[Seat], str]:
        seats = self.by_team[name]
        if not self.groups:
            return seats, "is a group, whose id is not in the worksheet; --groups uses its name"
        spellings = {group for seat in seats for group in seat.groups if _letters(group) == name}
        several = self.namesakes[name] > 1 or len(spellings) > 1
        return seats, "several groups have this name" * several

    def is_named(self, who: Identity, seat: Seat) -> bool:
        """Whether a download's name can be a seat's. Platforms reorder, squeeze and hide names."""
        name, first = _letters(who.name), self.roster.cells.at(seat.row, 0)
        if name in _letters(first) or name in map(_letters, seat.groups):
            return True
        blind = first.startswith(seat.name) or self.namesakes[name] > 2  # All are "Participant".
        words = [_letters(word) for word in re.split(r"[\s,-]+", seat.name)]
        shared = any(len(word.encode()) > 1 and word in name for word in words)
        return shared or blind and who.platform == "moodle"


def _only(seats: list[Seat], key: str) -> tuple[list[Seat], str]:
    if len(seats) > 1:
        return seats, f"rows {' and '.join(str(seat.row + 1) for seat in seats)} all have {key}"
    return seats, "" if seats else f"the table has no {key}"


def _index(seats: list[Seat], keys: Callable[[Seat], Iterable[str]]) -> Index:
    index: Index = {}
    for seat in seats:
        for key in set(keys(seat)) - {""}:
            index.setdefault(key, []).append(seat)
    return index


def _letters(name: str) -> str:
    """Return what is left of a name in any file name: no case, accents, spaces or signs."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name).casefold()))


def _require_same_class(pairing: Pairing, count: int, roster: Roster, groups: bool) -> None:
    """A section's table lacks many submissions, but in another course's most rows lack one too."""
    if not roster.seats:
        raise ValueError("it has headings but no students; export it again, without a filter")
    known = len(roster.seats) - len(pairing.absent)
    if not known or 2 * known < min(count, len(roster.seats)):
        raise ValueError(
            f"only {known} of its {len(roster.seats)} students are among the {count} graded, "
            "so it seems to be of another course or assignment. For example, "
            f"{(pairing.unmatched or ['grades.csv is empty'])[0]}"
        )
    if not groups and 2 * len(pairing.renamed) > max(2, len(pairing.pairs)):
        raise ValueError(
            f"most of its ids belong to other names: {pairing.renamed[0]}. It seems to be of "
            "another course; if the work was handed in by groups, add --groups"
        )
