"""What was set: a sheet's tasks, any private ones, and the cases that a seed draws for them."""

import hashlib
import re
import runpy
from dataclasses import dataclass, replace
from pathlib import Path

from ..bundled import NOTEBOOKS
from ..exercises.catalog import TASKS, sheet_number, tasks_in, tasks_of
from ..exercises.definition import Task
from .editions import RELEASED, released_cells
from .parts import find_part
from .program import Statement, statements
from .reading import QUESTION, Cell, Notebook, read_notebook
from .written import written_answer

RESERVED = {"student", "score", "max_score", "status", "written", "comment"}


@dataclass(frozen=True)
class Assignment:
    """A sheet. `digest` changes when marking may change.

    `handed_out` has its cells in this and every earlier release, and `given` their ready-made code.
    """

    number: str
    tasks: dict[str, Task]
    blank: Notebook
    given: list[Statement]
    digest: str
    handed_out: list[Cell]

    @property
    def points(self) -> float:
        return sum(task.points for task in self.tasks.values())

    @property
    def title(self) -> str:
        return self.blank.cells[0].source.partition("\n")[0].lstrip("# ")

    @property
    def question(self) -> str:
        return next(cell.source for cell in self.blank.cells if QUESTION.search(cell.source))

    @property
    def model_answer(self) -> str:
        path = next((NOTEBOOKS / "solutions").glob(f"{self.number}_*.ipynb"))
        return written_answer(read_notebook(path.read_bytes()), self.handed_out)[0]

    @property
    def written_points(self) -> int:
        return int(re.findall(r"\((\d+) points?\)", self.question)[0])


def load_assignment(sheet: str, private: Path | None = None) -> Assignment:
    """Return a sheet of the course, with the tasks of a teacher's own file added or replaced."""
    number = sheet_number(sheet)
    path = next((NOTEBOOKS / "exercises").glob(f"{number}_*.ipynb"))
    tasks, blank = tasks_of(number), read_notebook(path.read_bytes())
    sources = [path, RELEASED, *sorted(TASKS.glob(f"*{number}.py"))]
    sources += sorted(TASKS.parent.glob("*.py"))
    sources += sorted(Path(__file__).parent.glob("*.py"))
    if private:
        tasks |= _private_tasks(private)
        sources.append(private)
    handed_out = list(dict.fromkeys([*released_cells(number), *blank.cells]))
    code = statements([cell for cell in handed_out if cell.kind == "code"], tasks)[0]
    given = {s.source: replace(s, cell=0) for s in code if s.binds and s.binds.isdisjoint(tasks)}
    ready = [statement for statement in given.values() if not statement.stub]
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()
    return Assignment(number, tasks, blank, ready, digest, handed_out)


def _private_tasks(path: Path) -> dict[str, Task]:
    if not path.is_file():
        raise ValueError(f"--tasks names {path}, which is not a file")
    tasks = tasks_in(runpy.run_path(str(path)))
    if not tasks:
        raise ValueError(f"{path} defines no task; decorate a function with @task")
    if taken := RESERVED & tasks.keys():
        raise ValueError(f"{path}: {taken.pop()!r} is a column of grades.csv; rename that task")
    for task in tasks.values():
        for place in filter(None, [task.lesson, *task.lesson_for.values()]):
            try:
                find_part(place)
            except ValueError as error:
                raise ValueError(f"{path}, task {task.name}: {error}") from None
    return tasks
