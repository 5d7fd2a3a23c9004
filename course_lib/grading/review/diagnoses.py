"""From the sentences of a student's feedback to the kinds of fault that a class can share.

The sentences are read, and not the findings behind them, because every release has stored those.
"""

import builtins
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...exercises import diagnosis
from ...exercises.definition import Task
from ...exercises.marking import NOT_ATTEMPTED
from ..inside import MISSING

BLANK, ERROR, STOPPED, UNEXPLAINED = "blank", "error", "stopped", "unexplained"
OUTCOMES = {
    BLANK: rf"{re.escape(NOT_ATTEMPTED)}|{re.escape(MISSING)}",
    STOPPED: r"Your code (ran past|used up|needed more)|Your function ran out of memory",
    ERROR: r"Your code |Your function (raised|imports|calls `|could not be|returned (some|far))"
    r"|`.*` (stops at a leftover|could not be defined)|The package `",
    UNEXPLAINED: "|".join([*diagnosis.UNEXPLAINED, r"""['"].* is not the expected answer"""]),
}
ASIDE = re.compile(r"Mend these first|`\w+` is defined in cells")
PREFIX = r"(?:With [^:]*: )?(?:In result\[[^\]]*\]: )*"
ITEM = r"(?:Item|Value) \d+"
LIKEWISE = re.compile(r" \(Likewise in \d+ more cases?\.\)\Z")
NUMBER = r"[-+]?(?:\d+(?:\.\d+)?(?:e[-+]?\d+)?j?|nan\b|inf\b)"
NUMBERS = re.compile(rf"((?<=shape )\([\d, ]*\)|\[[-+\d., e]+\]|(?<![\w.])(?:{NUMBER})+)")
EVERYWHERE = {
    diagnosis.NOT_FLIPPED: "01 Weighted sums of neighbours",
    diagnosis.AXES: "01 An image is a function",
    diagnosis.OVERFLOW: "01 An image is a function",
}
MAX_LENGTH = 300


@dataclass(frozen=True)
class Diagnosis:
    """A sentence cut at its numbers, and the part of a lesson that teaches the point, if any."""

    words: tuple[str, ...]
    lesson: str


@dataclass(frozen=True)
class Faults:
    """What went wrong in one answer. `diagnoses` gives the numbers that each had."""

    outcomes: set[str]
    diagnoses: dict[Diagnosis, list[str]]
    exceptions: set[str]


def faults(task: Task, messages: Sequence[str]) -> Faults:
    """Sort an answer's feedback. Nothing that the student typed is in the result."""
    found = Faults(set(), {}, set())
    for message in messages:
        text = _bare(task, message)
        outcome = next((kind for kind, start in OUTCOMES.items() if re.match(start, text)), "")
        if outcome and text not in task.mistakes:
            found.outcomes.add(outcome)
            raised = re.findall(r"^Your function raised (\w+)", text)
            found.exceptions.update(name for name in raised if hasattr(builtins, name))
        elif not ASIDE.match(text):
            pieces = NUMBERS.split(text[:MAX_LENGTH])
            found.diagnoses[Diagnosis(tuple(pieces[::2]), _lesson(task, text))] = pieces[1::2]
    if found.outcomes - {BLANK} or found.diagnoses:
        found.outcomes.discard(BLANK)
    if found.diagnoses:
        found.outcomes.discard(UNEXPLAINED)
    return found


def _bare(task: Task, message: str) -> str:
    """Return a line of feedback without the cases, parts or items that it is about."""
    message = LIKEWISE.sub("", message)
    named = [text for text in [*task.mistakes, *task.idle] if message.endswith(text)]
    item = "|".join([ITEM, *map(re.escape, task.items)])
    prefix = rf"\A{PREFIX}(?:(?:{item})(?:(?:, | and )(?:{item}))*: )?"
    return max(named, key=len) if named else re.sub(prefix, "", message)


def _lesson(task: Task, text: str) -> str:
    finer = (place for words, place in task.lesson_for.items() if words in text)
    return next(finer, EVERYWHERE.get(text, task.lesson))
