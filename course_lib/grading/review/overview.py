"""overview.html: how the class did and what to teach again. It is projected, so it names nobody."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from ...exercises.definition import Task
from ...files import write_atomically
from ..assignment import Assignment
from ..marks import as_mark
from ..pages import Entry, counted, page, sentence
from ..parts import Part, find_part
from .diagnoses import BLANK, ERROR, STOPPED, UNEXPLAINED, Diagnosis, faults
from .excerpts import FOLDER, excerpt, file_name, label

MAX_DIAGNOSES = 12
BANDS = {"full": "full marks", "part": "some marks", "none": "no marks", "blank": "left blank"}
COLUMNS = {
    BLANK: "Left blank",
    ERROR: "Error",
    STOPPED: "Out of time or memory",
    UNEXPLAINED: "Wrong, cause unknown",
}
STYLE = """
body { font-size: clamp(17px, 2vw, 40px); line-height: 1.35; max-width: none; margin: 1em 2em }
h1 { font-size: 1.5em; margin: 0 } h2 { font-size: 1.2em; margin: 1.2em 0 .3em }
table { width: 100%; border-collapse: collapse; overflow-wrap: break-word }
th, td { padding: .3em .5em; text-align: left } th { font-weight: normal }
.chart td:nth-child(2) { width: 65% } .chart td:last-child { white-space: nowrap }
.bar { display: flex; gap: 2px } .bar span { min-width: fit-content; padding: .25em .2em }
.bar span, .key span { text-align: center; font-weight: bold } .key span { padding: .1em .5em }
.key { font-size: .8em; line-height: 2 }
span.full { background: #007a5a; color: white } span.part { background: #f0b429 }
span.none { background: #a83200; color: white } span.blank { background: #ddd }
.list tr { border-top: 1px solid #ccc; break-inside: avoid } .list p { margin: 0 }
.count { font-size: 1.5em; font-weight: bold; text-align: right; width: 1%; white-space: nowrap }
small, thead { font-size: .8em } * { print-color-adjust: exact }
"""


@dataclass
class Shared:
    """The students who have a diagnosis, its tasks, and the numbers on which they all agree."""

    numbers: list[str]
    students: int = 0
    tasks: Counter[str] = field(default_factory=Counter)


class Tally:
    """The counts of a class. Everything is counted in students, never in cases."""

    def __init__(self, assignment: Assignment, entries: Iterable[Entry]) -> None:
        self.tasks = assignment.tasks
        self.marked = self.unmarked = 0
        self.points: dict[str, float] = defaultdict(float)
        self.bands: dict[str, Counter[str]] = defaultdict(Counter)
        self.outcomes: dict[str, Counter[str]] = defaultdict(Counter)
        self.exceptions: Counter[str] = Counter()
        self.diagnoses: dict[Diagnosis, Shared] = {}
        for _, record, row in entries:
            marks = {name: as_mark(row.get(name, "")) for name in self.tasks}
            if given := {name: mark for name, mark in marks.items() if mark is not None}:
                self._add(given, record.get("tasks", {}))
            self.marked, self.unmarked = self.marked + bool(given), self.unmarked + (not given)

    def _add(self, marks: dict[str, float], results: dict[str, dict]) -> None:
        own, exceptions = set[Diagnosis](), set[str]()
        for name, mark in marks.items():
            full = mark >= self.tasks[name].points
            found = faults(
                self.tasks[name], [] if full else results.get(name, {}).get("messages", [])
            )
            nothing = "blank" if BLANK in found.outcomes else "none"
            self.bands[name]["full" if full else "part" if mark else nothing] += 1
            self.points[name] += mark
            self.outcomes[name].update(found.outcomes)
            exceptions |= found.exceptions
            for diagnosis, numbers in found.diagnoses.items():
                shared = self.diagnoses.setdefault(diagnosis, Shared(numbers))
                pairs = zip(shared.numbers, numbers, strict=True)
                shared.numbers = [ours if ours == theirs else "…" for ours, theirs in pairs]
                shared.tasks[name] += 1
                shared.students += diagnosis not in own
                own.add(diagnosis)
        self.exceptions.update(exceptions)

    def commonest(self) -> list[tuple[int, str, Diagnosis]]:
        """Return each diagnosis after its count and its sentence, the most common first."""
        listed = []
        for diagnosis, shared in self.diagnoses.items():
            pairs = zip(diagnosis.words, [*shared.numbers, ""], strict=True)
            listed.append((shared.students, "".join(a + b for a, b in pairs), diagnosis))
        return sorted(listed, key=lambda entry: (-entry[0], entry[1]))


def write_overview(folder: Path, assignment: Assignment, entries: Iterable[Entry]) -> None:
    """Write overview.html, and beside it the parts of the lessons that it links to."""
    tally, linked = Tally(assignment, entries), set[Part]()
    body = [f"<h1>{escape(assignment.title)}</h1>", *_chart(tally)]
    body += [*_diagnoses(tally, linked), *_outcomes(tally, linked)]
    for part in linked:
        (folder / FOLDER).mkdir(exist_ok=True)
        write_atomically(folder / file_name(part), excerpt(part).encode())
    html = "".join(page(f"{assignment.title}: overview", body, STYLE))
    write_atomically(folder / "overview.html", html.encode(errors="replace"))


def _chart(tally: Tally) -> Iterator[str]:
    rest = f", and {tally.unmarked} more with nothing that could be marked" * bool(tally.unmarked)
    yield sentence(f"{counted(tally.marked, 'student')}{rest}.")
    yield '<h2>Marks for each task</h2><p class="key">'
    yield " ".join(f'<span class="{band}">{words}</span>' for band, words in BANDS.items())
    yield '</p><table class="chart"><thead><tr><th>Task<th>Students<th>Mean</thead>'
    for name, task in tally.tasks.items():
        bands = tally.bands[name]
        bar = "".join(
            f'<span class="{band}" style="flex:{bands[band]}" title="{words}">{bands[band]}</span>'
            for band, words in BANDS.items()
            if bands[band]
        )
        mean = f"{tally.points[name] / bands.total():.1f}" if bar else "–"
        yield f'<tr><th>{_name(task)}<td><div class="bar">{bar}</div><td>{mean} / {task.points:g}'
    yield "</table>"


def _diagnoses(tally: Tally, linked: set[Part]) -> Iterator[str]:
    listed = tally.commonest()
    yield "<h2>The most common diagnoses, and how many students have each</h2>"
    yield '<table class="list">' if listed else sentence("No answer has a diagnosis.")
    for count, text, diagnosis in listed[:MAX_DIAGNOSES]:
        tasks = tally.diagnoses[diagnosis].tasks
        names = ", ".join(_name(tally.tasks[name]) for name, _ in tasks.most_common())
        where = " · ".join(filter(None, [names, _link(diagnosis.lesson, linked)]))
        yield f'<tr><td class="count">{count}<td>{sentence(text)}<small>{where}</small>'
    yield "</table>" * bool(listed)
    if len(listed) > MAX_DIAGNOSES:
        most = counted(listed[MAX_DIAGNOSES][0], "student")
        yield f"<p><small>Not shown: {len(listed) - MAX_DIAGNOSES} more, of at most {most} each."
        yield "</small></p>"


def _outcomes(tally: Tally, linked: set[Part]) -> Iterator[str]:
    if not (tasks := [task for name, task in tally.tasks.items() if tally.outcomes[name]]):
        return
    yield '<h2>Blank answers, errors and time-outs</h2><table class="list"><thead><tr><th>Task'
    yield "".join(f"<th>{words}" for words in COLUMNS.values()) + "<th>Taught in</thead>"
    for task in tasks:
        counts = "".join(f"<td>{tally.outcomes[task.name][kind] or '–'}" for kind in COLUMNS)
        yield f"<tr><th>{_name(task)}{counts}<td><small>{_link(task.lesson, linked)}</small>"
    yield "</table>"
    if common := tally.exceptions.most_common(4):
        listed = ", ".join(f"`{name}` ({counted(count, 'student')})" for name, count in common)
        yield sentence(f"The most common errors: {listed}.")


def _name(task: Task) -> str:
    return f"<code>{escape(task.name)}</code>"


def _link(place: str, linked: set[Part]) -> str:
    if not place:
        return ""
    linked.add(part := find_part(place))
    return f'<a href="{file_name(part)}">{label(part)}</a>'
