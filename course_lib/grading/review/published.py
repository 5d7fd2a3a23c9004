"""The code that every student can read: what the course shows, and its worked answers."""

import inspect
import json
import re
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache

from ...bundled import NOTEBOOKS, lessons
from ...exercises.catalog import TASKS
from ..assignment import Assignment
from ..authorship import own_code
from ..parts import cells_of
from ..program import statements
from ..reading import read_notebook
from .forms import Step, blanked, steps

RELEASED = TASKS / "released_answers.json"  # The sandbox hides this folder from students' code.
CODE = re.compile(r"```(?:python)?\n(.*?)```|`([^`\n]+)`", re.DOTALL)
PHRASE = 12  # So many symbols in a row, if the course shows them, are nobody's own.
MENDED = 0.8  # A step is a mended one of the sheet's if they have this share of symbols in common.


class Shown:
    """The phrases of the lessons, and of a sheet's statements, hints and faulty code."""

    def __init__(self, assignment: Assignment) -> None:
        cells = [(cell.kind, cell.source) for cell in assignment.handed_out]
        for task in assignment.tasks.values():
            cells += [("markdown", hint) for hint in task.hints]
            with suppress(OSError, TypeError):  # It has no starter, or none with a source.
                cells.append(("code", inspect.getsource(task.starter)))  # type: ignore[arg-type]
        self.phrases = _lesson_phrases() | _phrases(cells)
        self.to_mend = {name for name, task in assignment.tasks.items() if task.starter}
        self.given = [(len(s), Counter(s)) for s in set(map(blanked, _steps(cells)))]

    def own(self, step: Step) -> int:
        """Return how many symbols of a step are in no phrase that the course shows.

        Of a step that mends one of the sheet's, only the new symbols count, wherever they stand.
        """
        shown = set[int]()
        for start, phrase in enumerate(_windows(step)):
            if hash(phrase) in self.phrases:
                shown.update(range(start, start + len(phrase)))
        return len(step) - max(len(shown), self._mended(step))

    def _mended(self, step: Step) -> int:
        """Return how many symbols a step keeps of the sheet's step that it mends, if any."""
        if len(step) < PHRASE:
            return 0
        symbols, most = Counter(blanked(step)), 0
        for size, given in self.given:
            needed = MENDED * max(size, len(step))
            if min(size, len(step)) >= needed and (kept := (symbols & given).total()) >= needed:
                most = max(most, kept)
        return most


def worked_answers(assignment: Assignment) -> dict[str, list[str]]:
    """Return each task's worked answers: today's, and then those of earlier releases."""
    path = next((NOTEBOOKS / "solutions").glob(f"{assignment.number}_*.ipynb"))
    today = answers_in(path.read_bytes(), assignment)
    earlier = json.loads(RELEASED.read_bytes()).get(assignment.number, {})
    return {name: list(dict.fromkeys([today[name], *earlier.get(name, [])])) for name in today}


def answers_in(content: bytes, assignment: Assignment) -> dict[str, str]:
    """Return the answers of a worked sheet."""
    program = statements(read_notebook(content).cells, assignment.tasks)[0]
    return {
        name: re.sub(r"\n *### (BEGIN|END) SOLUTION", "", code)
        for name, code in own_code(program, assignment).items()
    }


@cache
def _lesson_phrases() -> set[int]:
    return _phrases((c["cell_type"], c["source"]) for path in lessons() for c in cells_of(path))


def _phrases(cells: Iterable[tuple[str, str]]) -> set[int]:
    return {hash(phrase) for step in _steps(cells) for phrase in _windows(step)}


def _steps(cells: Iterable[tuple[str, str]]) -> Iterator[Step]:
    for kind, text in cells:
        for code in [text] if kind == "code" else map("".join, CODE.findall(text)):
            yield from steps(textwrap.dedent(code))


def _windows(step: Step) -> Iterator[Step]:
    plain = blanked(step)
    return (plain[start : start + PHRASE] for start in range(max(len(plain) - PHRASE + 1, 1)))
