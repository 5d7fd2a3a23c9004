"""How often similar.html finds a disguised copy, and how often it suspects independent work.

All answers are model-written. Those in tests/grading/independent were written from the blank sheets
alone. docs/marking.md says on which of them the thresholds were chosen.
"""

import ast
import random
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
from scipy import ndimage

import course_lib as cl
from course_lib.exercises.catalog import sheet_numbers
from course_lib.exercises.marking import Verdict, assess
from course_lib.grading.assignment import load_assignment
from course_lib.grading.authorship import own_code
from course_lib.grading.program import statements
from course_lib.grading.reading import Cell
from course_lib.grading.review.published import worked_answers
from course_lib.grading.review.similar import Comparison, compare

from .measuring import table

INDEPENDENT = Path(__file__).parents[1] / "tests" / "grading" / "independent"
SHEETS = "06", "10", "13"
DISGUISES = "renamed", "padded", "rewritten"  # Each includes those before it.
PADDING = [
    "pass",
    "unused = np.zeros(3) + 1",
    "{0} = {0}",
    "print('debug', {0})",
    "assert {0} is not None",
    "for _ in range(0):\n    pass",
    "if {0} is None:\n    return None",
    "if 1 > 2:\n    raise ValueError('impossible')",
    "{0} = {0} if True else None",
]
Work = dict[str, str]  # The code of each task.
assignment = cache(load_assignment)


@cache
def independent(sheet: str) -> list[Work]:
    """Return the work of eight students who have seen nobody else's."""
    text, given = (INDEPENDENT / f"sheet{sheet}.txt").read_text("utf-8"), assignment(sheet)
    cells = [Cell("code", code) for code in re.split(r"# %% \d+\n", text)[1:]]
    return [own_code(statements([cell], given.tasks)[0], given) for cell in cells]


@cache
def verdict(sheet: str, task: str, code: str) -> Verdict:
    """Mark one of our trial answers, in this process."""
    exec(code, names := {"np": np, "cl": cl, "ndimage": ndimage})
    return assess(assignment(sheet).tasks[task], names[task])


def disguised(code: str, task: str, disguise: str, rng: random.Random) -> str:
    """Return a copy that does the same: renamed and reformatted, then padded, then rewritten."""
    tree = ast.parse(code)
    _rename(tree, task, rng)
    tree.body.sort(key=lambda node: isinstance(node, ast.FunctionDef) and rng.random())
    answer = next(node for node in tree.body if getattr(node, "name", "") == task)
    answer.body = answer.body[ast.get_docstring(answer) is not None :]
    for parameter in answer.args.args:
        parameter.annotation = ast.Name("object")
    for _ in range(2 * (disguise == "rewritten")):
        _name_a_part(answer, rng)
    for line in rng.sample(PADDING, 3 * (disguise != "renamed" and bool(answer.args.args))):
        place = rng.randrange(len(answer.body))
        answer.body[place:place] = ast.parse(line.format(answer.args.args[0].arg)).body
    answer.body.insert(0, ast.Expr(ast.Constant("All my own work.")))
    text = ast.unparse(ast.fix_missing_locations(tree)).replace("    ", "  ")
    return re.sub(r"\n(?= +return)", "\n\n  # And we are done.\n", text)


def _rename(tree: ast.Module, task: str, rng: random.Random) -> None:
    nodes = list(ast.walk(tree))
    own = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    own |= {n.arg for n in nodes if isinstance(n, ast.arg)}
    own |= {n.name for n in nodes if isinstance(n, ast.FunctionDef)} - {task}
    new = {
        name: f"v{n}" for name, n in zip(sorted(own), rng.sample(range(999), len(own)), strict=True)
    }
    fields = {ast.Name: "id", ast.arg: "arg", ast.FunctionDef: "name"}
    for node in nodes:
        if (field := fields.get(type(node))) and getattr(node, field) in new:
            setattr(node, field, new[getattr(node, field)])


def _name_a_part(answer: ast.FunctionDef, rng: random.Random) -> None:
    """Move the first operand or argument of some statement into a line of its own."""
    lines = [line for line in answer.body if isinstance(line, ast.Assign | ast.Return)]
    if lines := [n for n in lines if isinstance(n.value, ast.BinOp) or getattr(n.value, "args", 0)]:
        line, name = rng.choice(lines), ast.Name(f"part{rng.randrange(10**6)}")
        if isinstance(line.value, ast.BinOp):
            part, line.value.left = line.value.left, name
        elif isinstance(line.value, ast.Call) and not isinstance(line.value.args[0], ast.Starred):
            part, line.value.args[0] = line.value.args[0], name
        else:
            return
        answer.body.insert(answer.body.index(line), ast.Assign([name], part))


def compared(sheet: str, works: list[Work], wrong: frozenset[str] = frozenset()) -> Comparison:
    """Compare a class, in which the answers with the code `wrong` lost marks."""
    results = [
        {"answers": work, "tasks": {t: {"messages": ["?"] * (c in wrong)} for t, c in work.items()}}
        for work in works
    ]
    return compare(assignment(sheet), ((str(n), result, {}) for n, result in enumerate(results)))


def false_alarms() -> str:
    """Compare the independent answers of each sheet with each other, and with ours."""
    rows = []
    for sheet in SHEETS:
        answers = [pair for work in independent(sheet) for pair in work.items()]
        wrong = [code for task, code in answers if verdict(sheet, task, code).messages]
        groups = compared(sheet, independent(sheet), frozenset(wrong)).groups
        shown = sum(len(group.having(family)) for group in groups for family in group.families)
        several = sum(len(group.families) > 1 for group in groups)
        rows.append([sheet, len(answers), len(wrong), shown, len(groups), several])
    return table(["Sheet", "Answers", "Wrong", "Shown", "Groups", "With several tasks"], rows)


def _copies(disguise: str, whole: bool) -> Iterator[tuple[str, bool]]:
    """Yield what was copied, and whether the copy is shown with its source."""
    rng = random.Random(0)
    sources = [(s, "classmate", work) for s in SHEETS[1:] for work in independent(s)]
    for sheet in sheet_numbers():
        answers, tasks = worked_answers(assignment(sheet)), assignment(sheet).tasks
        sources.append(
            (sheet, "ours", {t: c[0] for t, c in answers.items() if tasks[t].parameters})
        )
    for sheet, kind, work in sources:
        copy = {task: disguised(code, task, disguise, rng) for task, code in work.items()}
        copies = [copy] if whole else [{task: code} for task, code in copy.items()]
        rest = independent(sheet) if sheet in SHEETS else []  # A classmate's work is among these.
        groups = compared(sheet, [*copies, *rest]).groups
        found = {n for group in groups if group.worked or kind != "ours" for n in group.students}
        yield from ((kind, n in found) for n in range(len(copies)))


def detection() -> str:
    """Disguise whole sheets and single answers, of a classmate or from our worked sheets."""
    rows = []
    for whole in True, False:
        trials = [list(_copies(disguise, whole)) for disguise in DISGUISES]
        for kind, source in ("ours", "our solutions"), ("classmate", "a classmate"):
            found = [[shown for k, shown in trial if k == kind] for trial in trials]
            what = f"{'A whole sheet' if whole else 'One answer'} from {source}"
            rows.append([what, len(found[0]), *map(sum, found)])
    return table(["Copied", "Trials", *(f"Found if {name}" for name in DISGUISES)], rows)
