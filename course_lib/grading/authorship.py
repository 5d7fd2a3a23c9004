"""The text of each answer with its helpers, which is kept for the page of similar answers."""

from collections.abc import Sequence

from .answers import Layout
from .assignment import Assignment
from .program import Statement

MAX_ANSWER = 20_000  # Characters. A longer answer is marked, but is not kept or compared.


def own_code(program: Sequence[Statement], assignment: Assignment) -> dict[str, str]:
    """Return each answer, then what it needs, without other answers or the sheet's own code."""
    layout, given = Layout(program), {statement.source for statement in assignment.given}
    found = {}
    for name, task in assignment.tasks.items():
        for answer in layout.answers(task)[:1]:
            others = assignment.tasks.keys() - {name}
            needed = [program[i] for i in layout.needs(answer.position, others)]
            code = "\n\n".join(s.source for s in needed if s.source not in given and not s.stub)
            if 0 < len(code) <= MAX_ANSWER:
                found[name] = code
    return found
