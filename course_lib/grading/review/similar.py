"""similar.html and similar.csv: answers that match ours or each other, as evidence to read."""

import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape
from pathlib import Path

from ...files import write_atomically
from .. import records
from ..assignment import Assignment
from ..matching import as_text
from ..pages import Entry, counted, page, sentence
from .diagnoses import faults
from .families import Answers, Family
from .groups import Group, groups
from .published import Shown, worked_answers

MAX_GROUPS, MAX_OPEN = 40, 3
MAX_NAMES, MAX_NAME = 40, 80
MAX_COLUMNS, MAX_LINES, MAX_CHARACTERS = 4, 60, 2500
CAUTION = (
    "This is evidence to read, not a verdict, and it has changed no mark. Students who work alone "
    "can write the same code, above all for a single task, and a match does not say who wrote it "
    "first. Read the answers, and talk to the students, before you conclude anything."
)
METHOD = (
    "Names, comments, layout, the order of lines and lines that do nothing are ignored. Short "
    "answers, and code that the sheet or a lesson shows, do not count. Groups come first if they "
    "share several tasks, a wrong answer or a rare one."
)
STYLE = """
body { max-width: 120rem } body > p { max-width: 55rem }
details { border-left: 5px solid #999; background: #f6f6f6; padding: .7rem 1rem; margin: 1rem 0 }
summary { cursor: pointer } h3 { font-size: 1rem; margin: 1rem 0 0 }
h3 span { font-weight: normal }
.beside { display: grid; gap: 0 .7rem;
          grid-template-columns: repeat(auto-fit, minmax(min(35rem, 100%), 1fr)) }
pre { background: white; padding: .6rem; margin: 0; font-size: .75rem;
      white-space: pre-wrap; overflow-wrap: anywhere }
"""


@dataclass(frozen=True)
class Comparison:
    """The groups of a class, whose students are places in `names`, and who has no stored code."""

    names: list[str]
    groups: list[Group]
    uncompared: list[str]


def compare(assignment: Assignment, entries: Iterable[Entry]) -> Comparison:
    """Find the groups in the stored results of a class."""
    names, uncompared, answers = list[str](), list[str](), dict[str, Answers]()
    for student, record, row in entries:
        if "answers" not in record and row.get("score"):
            uncompared.append(student)
        if not record.get("answers"):
            continue
        if not answers:
            shown = Shown(assignment)
            answers = {name: Answers(name, shown) for name in assignment.tasks}
        for name in answers.keys() & record["answers"].keys():
            found = faults(assignment.tasks[name], record["tasks"][name]["messages"])
            kinds = frozenset([*found.outcomes, *found.diagnoses])
            answers[name].add(len(names), record["answers"][name], hash(kinds) if kinds else 0)
        names.append(student)
    worked = worked_answers(assignment) if answers else {}
    families = [
        f for name in list(answers) for f in answers.pop(name).families(worked.get(name, []))
    ]
    return Comparison(names, groups(families, len(names)), uncompared)


def write_similar(folder: Path, assignment: Assignment, entries: Iterable[Entry]) -> None:
    """Write the page, which is of bounded size, and a table of everyone who is in a group."""
    found = compare(assignment, entries)
    body = [f"<h1>{escape(assignment.title)}: similar answers</h1>", *_preamble(found)]
    for rank, group in enumerate(found.groups[:MAX_GROUPS], 1):
        body += _group(rank, group, found.names, folder)
    html = "".join(page(f"{assignment.title}: similar answers", body, STYLE))
    write_atomically(folder / "similar.html", html.encode(errors="replace"))
    write_atomically(folder / "similar.csv", _table(found).encode("utf-8-sig", "replace"))


def _preamble(found: Comparison) -> Iterator[str]:
    yield f"<p><b>{escape(CAUTION)}</b></p>{sentence(METHOD)}"
    involved = len(set().union(*(group.students for group in found.groups)))
    said = f"Compared: {counted(len(found.names), 'student')}. "
    if found.groups:
        said += (
            f"Found: {counted(len(found.groups), 'group')}, with {counted(involved, 'student')}."
        )
        said += f" The first {MAX_GROUPS} are shown." * (len(found.groups) > MAX_GROUPS)
    yield sentence(said + (" `similar.csv` lists them all." if involved else "Nothing was found."))
    if found.uncompared:
        yield f"<p>Not compared, as their results hold no code: {_listed(found.uncompared)}. "
        yield "Run <code>course grade</code> on their submissions again, into this folder.</p>"


def _group(rank: int, group: Group, names: Sequence[str], folder: Path) -> Iterator[str]:
    who, tasks = counted(len(group.students), "student"), counted(len(group.families), "task")
    if any(len(group.having(family)) < len(group.students) for family in group.families):
        tasks = f"up to {tasks}"
    what = "our worked solution" if group.worked else "each other"
    verb = "matches" if len(group.students) == 1 else "match"
    yield f"<details{' open' * (rank <= MAX_OPEN)}><summary><b>Group {rank}. {who} {verb} {what} "
    yield f"in {tasks}:</b> {_listed([names[n] for n in sorted(group.students)])}</summary>"
    for family in group.families:
        having = group.having(family)
        yield f"<h3><code>{escape(family.task)}</code> <span>{_facts(group, family)}</span></h3>"
        if len(having) < len(group.students):
            yield f"<p>Only {_listed([names[student] for student in having])}.</p>"
        columns = [("Our worked solution", family.worked)] * group.worked
        for student in having[: MAX_COLUMNS - group.worked]:
            answers = records.load(folder / "results", names[student]).get("answers", {})
            columns.append((names[student][:MAX_NAME], answers.get(family.task, "")))
        yield '<div class="beside">'
        for title, code in columns:
            yield f"<div><p>{escape(title)}</p><pre>{escape(_shortened(code))}</pre></div>"
        yield "</div>"
    yield "</details>\n"


def _facts(group: Group, family: Family) -> str:
    having = group.having(family)
    others = len(family.members) - len(having)
    facts = f"Also given by {others} outside this group." if others else "Nobody else gave it."
    if len(having) > (shown := MAX_COLUMNS - group.worked):
        facts += f" The first {shown} of {len(having):,} are shown."
    return "<b>A shared wrong answer.</b> " * family.is_wrong(having) + facts


def _listed(names: Sequence[str]) -> str:
    listed = ", ".join(f"<bdi>{escape(name[:MAX_NAME])}</bdi>" for name in names[:MAX_NAMES])
    return listed + f" and {len(names) - MAX_NAMES} more" * (len(names) > MAX_NAMES)


def _shortened(code: str) -> str:
    short = "\n".join(code.split("\n")[:MAX_LINES])[:MAX_CHARACTERS]
    return short + "\n… (the rest is in the notebook)" * (short != code)


def _table(found: Comparison) -> str:
    writer = csv.writer(text := io.StringIO())
    writer.writerow(["group", "student", "matches", "tasks"])
    for rank, group in enumerate(found.groups, 1):
        for student in sorted(group.students):
            tasks = " ".join(family.task for family in group.families if student in family.members)
            what = "worked solution" if group.worked else "each other"
            writer.writerow([rank, as_text(found.names[student]), what, tasks])
    return text.getvalue()
