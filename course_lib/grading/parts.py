"""The part of a lesson that a task names, as in ``lesson="03 Noise"``."""

import json
import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ..bundled import lesson_number, lessons

HEADING = re.compile(r"^```(?s:.*?)^```|^(#{1,4}) +(.+)", re.MULTILINE)  # Code has comments.


@dataclass(frozen=True)
class Part:
    """A heading of a lesson, and the range of cells that stand under it."""

    path: Path
    title: str
    heading: str
    start: int
    stop: int

    @property
    def number(self) -> str:
        return lesson_number(self.path)


def find_part(place: str) -> Part:
    """Return the part for a lesson's number and heading, or raise ValueError with the choices."""
    number, _, heading = str(place).partition(" ")
    paths = {lesson_number(path): path for path in lessons()}
    if number not in paths or not isinstance(place, str):
        raise ValueError(
            f'lesson is {place!r}; give a number and a heading, such as "03 Noise". '
            f"The lessons are {', '.join(paths)}"
        )
    parts = _parts(paths[number])
    if heading not in parts:
        raise ValueError(
            f"lesson {number} has no heading {heading!r}; choose from {', '.join(map(repr, parts))}"
        )
    return parts[heading]


def cells_of(path: Path) -> list[dict[str, Any]]:
    """Return the cells of a lesson with their outputs, each `source` as one string."""
    cells = json.loads(path.read_bytes())["cells"]
    return [cell | {"source": "".join(cell["source"])} for cell in cells]


@cache
def _parts(path: Path) -> dict[str, Part]:
    cells = cells_of(path)
    (_, _, title), *found = [
        (index, len(hashes), heading.strip())
        for index, cell in enumerate(cells)
        if cell["cell_type"] == "markdown"
        for hashes, heading in HEADING.findall(cell["source"])
        if hashes
    ]
    parts: dict[str, Part] = {}
    for start, level, heading in found:
        stop = next((i for i, other, _ in found if i > start and other <= level), len(cells))
        parts.setdefault(heading, Part(path, title.partition("· ")[2], heading, start, stop))
    return parts
