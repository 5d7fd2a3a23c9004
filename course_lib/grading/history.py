"""grading.json: the folder's seed, who each row is, and each form that the row has had.

A cell is the teacher's if it differs from what the grader wrote. A spreadsheet that stayed open
saves what the grader wrote some runs ago, so the earlier forms are needed to tell.
"""

import json
import secrets
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from ..files import write_atomically
from .marks import stands_for
from .students import Identity
from .tables import Row

FORMAT = 1
MAX_VERSIONS = 40


@dataclass(frozen=True)
class Version:
    """A row at one time: the grader's result, and the cells that were the grader's or typed.

    `ours` lacks the cells that were overruled, and its score includes the teacher's marks.
    """

    computed: Row = field(default_factory=dict)
    ours: Row = field(default_factory=dict)
    typed: Row = field(default_factory=dict)

    @property
    def marks(self) -> Row:
        return {name: (self.ours | self.typed).get(name, "") for name in self.computed}

    def typed_in(self, row: Row) -> Row:
        """Return the cells that the teacher has put into a row that began as this one."""
        return {
            column: cell
            for column, cell in row.items()
            if cell.strip() and column != "student"
            if not stands_for(cell, self.ours.get(column, ""))
        }

    def differences(self, row: Row) -> set[str]:
        return {c for c, value in self.marks.items() if c in row and not stands_for(row[c], value)}


@dataclass
class History:
    """What is known of one folder of grades. `points` are those of the tasks, at the last run."""

    path: Path
    sheet: str
    seed: int
    versions: dict[str, list[Version]]
    identities: dict[str, Identity]
    points: dict[str, float] = field(default_factory=dict)

    @classmethod
    def load(cls, folder: Path, sheet: str) -> "History":
        """Read an earlier run's record, or begin one with a seed that nobody can guess."""
        path = folder / "grading.json"
        damaged = ValueError(f"{path} is damaged; delete it, and grades.csv is kept")
        state: dict[str, Any] = {"format": FORMAT, "sheet": sheet, "seed": secrets.randbits(48)}
        try:
            state |= json.loads(path.read_bytes()) if path.exists() else {}
        except (ValueError, TypeError):
            raise damaged from None
        if state["format"] not in range(1, FORMAT + 1):
            raise ValueError(
                f"{folder} has format version {state['format']}, and this release reads up to "
                f"version {FORMAT}; upgrade derivatives-and-scale"
            )
        if state["sheet"] != sheet:
            raise ValueError(
                f"{folder} holds the grades of sheet {state['sheet']}; use a new --out"
            )
        try:
            points = {name: float(value) for name, value in state.get("points", {}).items()}
            seed = int(state["seed"])
            return cls(path, sheet, seed, _versions(state), _identities(state), points)
        except (ValueError, TypeError, AttributeError):
            raise damaged from None

    def save(self) -> None:
        state = {"format": FORMAT, "sheet": self.sheet, "seed": self.seed}
        state |= {
            "written_by_grader": {  # All that version 0.1 reads.
                name: {column: [value] for column, value in versions[-1].ours.items()}
                for name, versions in self.versions.items()
            },
            "points": self.points,
            "students": {name: asdict(who) for name, who in self.identities.items()},
            "versions": {name: [*map(vars, versions)] for name, versions in self.versions.items()},
        }
        write_atomically(self.path, json.dumps(state).encode())

    def latest(self, name: str) -> Version:
        return self.versions.get(name, [Version()])[-1]

    def origin(self, name: str, row: Row) -> Version:
        """Return the version from which a row was made: the latest, unless another is closer."""
        latest = self.latest(name)
        changed = latest.differences(row)
        # Whoever types an earlier mark again leaves the score as it is, unlike a stale table.
        earlier = [
            version
            for version in reversed(self.versions.get(name, [])[:-1])
            if "score" in changed or "score" not in version.differences(row)
        ]
        return min([latest, *earlier], key=lambda version: len(version.differences(row)))

    def add(self, name: str, version: Version) -> None:
        others = [old for old in self.versions.get(name, []) if old.marks != version.marks]
        self.versions[name] = [*others, version][-MAX_VERSIONS:]


def _versions(state: dict[str, Any]) -> dict[str, list[Version]]:
    if "versions" in state:
        return {
            name: [Version(**v) for v in all_] for name, all_ in state["versions"].items() if all_
        }
    versions = {}
    for name, columns in state.get("written_by_grader", {}).items():
        # After a run that could not replace the table, version 0.1 lists two values for a cell.
        rows = [{c: values[i] for c, values in columns.items() if values} for i in (0, -1)]
        versions[name] = [Version(row, row) for row in rows[rows[0] == rows[1] :]]
    return versions


def _identities(state: dict[str, Any]) -> dict[str, Identity]:
    identities = {}
    for name, fields in state.get("students", {}).items():
        lists = {key: tuple(value) for key, value in fields.items() if isinstance(value, list)}
        identities[name] = Identity(**fields | lists)
    return identities
