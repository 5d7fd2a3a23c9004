"""Marking one notebook: its code runs in a kernel, and its results are compared here."""

from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from functools import partial

from ..exercises.catalog import require_format
from ..exercises.definition import Task
from ..exercises.marking import NOT_ATTEMPTED, Verdict, mark
from .answers import Answer, Layout
from .assignment import Assignment
from .authorship import own_code
from .causes import UNDEFINED, causes
from .inside import MISSING
from .kernel import Conditions, Stopped
from .program import Statement, statements
from .reading import read_notebook
from .sitting import Sitting
from .usage import Usage
from .written import written_answer

OK, UNREADABLE, WRONG_SHEET, NEWER = "ok", "unreadable", "wrong sheet", "newer format"
MAX_NOTES = 10
MAX_RUNAWAYS = 2  # An answer that was stopped this often is tried in no further state.


@dataclass
class Result:
    """The outcome for a notebook. Unless `status` is OK it has no verdicts, and `notes` say why.

    `written` says "[picture 1]" where the first of `pictures`, a PNG or JPEG file, belongs.
    `answers` has the code of each task that was attempted.
    """

    status: str
    verdicts: list[Verdict] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    written: str = ""
    pictures: list[bytes] = field(default_factory=list)
    answers: dict[str, str] = field(default_factory=dict)

    @property
    def score(self) -> float:
        return round(sum(verdict.score for verdict in self.verdicts), 2)


def examine(content: bytes, assignment: Assignment, seed: int, conditions: Conditions) -> Result:
    """Mark the bytes of a notebook, or of a sheet that was exported as a script."""
    try:
        notebook = read_notebook(content)
    except ValueError as error:
        return Result(UNREADABLE, notes=[f"It cannot be read: {error}."])
    try:
        require_format(notebook.version)
    except ValueError as error:
        return Result(NEWER, notes=[f"It cannot be marked: {error}."])
    program, errors = statements(notebook.cells, assignment.tasks)
    defined = assignment.tasks.keys() & {name for s in program for name in s.binds}
    enough = 1 if notebook.sheet is None else len(assignment.tasks) / 2
    if notebook.sheet != assignment.number and len(defined) < enough:
        actual = f"sheet {notebook.sheet}" if notebook.sheet else "some other notebook"
        return Result(WRONG_SHEET, notes=[f"It is {actual}, not sheet {assignment.number}."])
    with closing(Sitting(_completed(program, assignment), assignment.tasks, conditions)) as sitting:
        verdicts = _mark(sitting, assignment, seed)
    failed = sorted(sitting.failures, key=lambda statement: statement not in sitting.stopped)
    notes = [notebook.warning, *errors, *(f"In {s.place} {sitting.failures[s]}" for s in failed)]
    notes = list(dict.fromkeys(filter(None, notes)))[:MAX_NOTES]
    written, pictures = written_answer(notebook, assignment.handed_out)
    return Result(OK, verdicts, notes, written, pictures, own_code(program, assignment))


def _completed(program: list[Statement], assignment: Assignment) -> list[Statement]:
    """Add the code that the sheet hands out, and a place for answers that are defined unseen."""
    present = {statement.source for statement in program}
    program = [*(s for s in assignment.given if s.source not in present), *program]
    if any(statement.uses.opaque for statement in program):
        unseen = assignment.tasks.keys() - {name for s in program if not s.stub for name in s.binds}
        program.append(Statement("pass", program[-1].cell, Usage(binds=frozenset(unseen))))
    return program


def _mark(sitting: Sitting, assignment: Assignment, seed: int) -> list[Verdict]:
    """Try the answers on the way through the notebook, and then apart from it."""
    layout = Layout(sitting.program)
    trials = {name: _Trials(task, seed, sitting) for name, task in assignment.tasks.items()}
    answers = [answer for task in assignment.tasks.values() for answer in layout.answers(task)]
    places = [(place, answer) for answer in answers for place in answer.places]
    for place, answer in sorted(places, key=lambda pair: pair[0]):
        trials[answer.task].attempt(answer, partial(sitting.advance, place))
    with suppress(Stopped):  # The rest may have errors that are worth a note.
        if sitting.kernel:
            sitting.advance(len(sitting.program))
    for answer in answers:
        for plan in answer.plans:
            trials[answer.task].attempt(answer, partial(sitting.isolate, answer, plan), apart=True)
    return [trial.verdict() for trial in trials.values()]


class _Trials:
    """The best whole attempt at a task. The cases of different attempts are never mixed."""

    def __init__(self, task: Task, seed: int, sitting: Sitting) -> None:
        self.task, self.cases, self.sitting = task, task.draw(seed), sitting
        self.best, self.errors = Verdict(task.name, 0, task.points, (MISSING,)), [MISSING]
        self.rank: tuple = ()
        self.runaways = 0

    def attempt(self, answer: Answer, prepare: Callable[[], None], *, apart: bool = False) -> None:
        task, cases = self.task, self.cases
        if self.best.score == task.points or self.runaways >= MAX_RUNAWAYS:
            return
        calls = [arguments for case in cases for arguments in case.calls]
        try:
            prepare()
            outcomes = self.sitting.call(answer, task, calls)
        except Stopped as stop:
            self.sitting.close()
            self.runaways += 1
            verdict = Verdict(task.name, 0, task.points, (f"Your code {stop}.",))
            errors = [str(stop)]
        else:
            errors, each = [outcome.error for outcome in outcomes if outcome.error], iter(outcomes)
            verdict = mark(task, cases, [[next(each) for _ in case.calls] for case in cases])
        # Of equal scores, keep the one whose faults are most likely the answer's own.
        undefined = any(map(UNDEFINED.search, errors))
        rank = (
            verdict.score,
            MISSING not in errors,
            answer.main,
            not undefined,
            -len(errors),
            apart,
        )
        if rank > self.rank:
            self.best, self.errors, self.rank = verdict, errors, rank

    def verdict(self) -> Verdict:
        """Return the best attempt, with what the notebook as a whole tells about its faults."""
        best, name, program = self.best, self.task.name, self.sitting.program
        if best.score == best.points:
            return best
        own = [statement for statement in program if name in statement.binds]
        found = causes(name, self.errors, program, self.sitting.failures)
        if MISSING in self.errors and not found and any(statement.stub for statement in own):
            return replace(best, messages=(NOT_ATTEMPTED,))
        messages = [message for message in best.messages if not (found and message == MISSING)]
        cells = sorted({s.cell for s in own if s.parameters is not None and not s.stub})
        if len(cells) > 1:
            listed = ", ".join(map(str, cells))
            found.append(f"`{name}` is defined in cells {listed}. The last answer counts.")
        return replace(best, messages=(*messages, *found))
