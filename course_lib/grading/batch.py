"""`course grade`: a whole class, in parallel, taking up where an earlier run stopped."""

import hashlib
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import closing
from itertools import islice
from pathlib import Path

from ..files import write_atomically
from ..filtering.arguments import as_integer, as_positive
from ..filtering.strips import core_count
from . import records
from .assignment import Assignment, load_assignment
from .choosing import Choice, Chooser
from .examining import OK, UNREADABLE, Result, examine
from .gradebook import Gradebook, Row
from .history import History
from .kernel import Conditions
from .pages import counted, feedback_page, marking_parts
from .review.overview import write_overview
from .review.similar import write_similar
from .sandbox import find_sandbox, warm_up
from .students import File
from .submissions import open_submissions
from .summary import require_settled, summarise

SEVERAL, NO_NOTEBOOK, FAILED = "several files", "no notebook", "grader error"
MAX_RUNS = 5  # The number of one student's notebooks that are run.
Report = Callable[[str], None]
Students = dict[str, Choice]


def grade_class(
    sheet: str,
    source: Path,
    out: Path,
    *,
    private: Path | None = None,
    jobs: int | None = None,
    seconds: float = 10,
    megabytes: int = 1024,
    seed: int | None = None,
    name_level: int | None = None,
    report: Report = print,
) -> dict[str, Row]:
    """Write grades.csv, feedback/ and the pages into `out`, and return each student's row.

    If a typed mark is refused, or grades.csv is locked, all else is written before the error.
    """
    jobs = core_count() if jobs is None else as_integer(jobs, "--jobs", 1, 256)
    seconds = as_positive(seconds, "--timeout", 3600)
    megabytes = as_integer(megabytes, "--memory", 400, 2**20)
    seed = None if seed is None else as_integer(seed, "--seed", 0, 2**63)
    level = None if name_level is None else as_integer(name_level, "--name-level", 1, 40)
    source, out = source.expanduser(), out.expanduser()
    if (
        out.is_file()
        or source.resolve().is_relative_to(out.resolve() / "results")
        or (source.resolve() == out.resolve())
    ):
        raise ValueError(f"--out is {out}; name a folder of its own for the grades")
    assignment = load_assignment(sheet, private)
    chooser, known = Chooser(assignment), History.load(out, assignment.number).identities
    with open_submissions(
        source, out, is_work=chooser.is_work, is_ours=chooser.is_ours, level=level, known=known
    ) as found:
        if not any(found.students.values()):
            raise ValueError(f"{source} holds no notebooks (student.ipynb or student/any.ipynb)")
        out.mkdir(parents=True, exist_ok=True)
        book = Gradebook.open(out, assignment, seed, found)
        for name in "results", "feedback":
            (out / name).mkdir(exist_ok=True)
        basis = f"{assignment.digest} {book.seed} {seconds} {megabytes}"
        choices = {s: chooser.choose(files, found.others[s]) for s, files in found.students.items()}
        keys = {student: _key(basis, choice) for student, choice in choices.items()}
        pending = {
            student: choice
            for student, choice in choices.items()
            if records.load(out / "results", student).get("key") != keys[student]
        }
        done = len(keys) - len(pending)
        report(f"{assignment.title}: {counted(len(keys), 'student')}, {done} already done")
        if pending:
            if len(pending) > 20:
                warm_up()
            sandbox = find_sandbox([source, out, *filter(None, [private])])
            if not sandbox.wrapper:
                report(
                    f"WARNING: {sandbox.reason}, so student code runs with your rights: it can "
                    "read and change your files, these grades included, and use the network."
                )
            _mark_all(pending, keys, book, Conditions(sandbox, seconds, megabytes), jobs, report)
    locked = _publish(list(keys), book)
    summarise(choices, found, book, report)
    _review(book, report)
    pages = "overview.html, similar.html, written.html and feedback/"
    report(f"Wrote {'' if locked else 'grades.csv, '}{pages} in {book.folder}")
    require_settled(book, locked)
    return book.final


def _key(basis: str, choice: Choice) -> str:
    digest = hashlib.sha256(f"{basis} {choice.notes}".encode())
    for file in choice.files:
        try:
            digest.update(file.name.encode() + hashlib.sha256(file.read()).digest())
        except (OSError, ValueError) as error:
            digest.update(ascii(error).encode())
    return digest.hexdigest()


def _mark_all(
    students: Students,
    keys: dict[str, str],
    book: Gradebook,
    conditions: Conditions,
    jobs: int,
    report: Report,
) -> None:
    def work(student: str) -> Result:
        return mark_student(students[student], book.assignment, book.seed, conditions)

    try:
        with closing(_in_parallel(work, iter(students), jobs, conditions)) as finished:
            for count, (student, result) in enumerate(finished, 1):
                key = "" if result.status == FAILED else keys[student]  # Try that one again.
                records.save(book.folder / "results", student, key, result)
                score = f"{result.score:g} / {book.assignment.points:g}, " * bool(result.verdicts)
                report(f"[{count}/{len(students)}] {student}: {score}{result.status}")
    except KeyboardInterrupt:
        report("Interrupted. Run the same command to carry on from here.")
        raise


def _in_parallel(
    work: Callable[[str], Result], waiting: Iterator[str], jobs: int, conditions: Conditions
) -> Generator[tuple[str, Result], None, None]:
    """Yield results as they come, with only a few students in memory at a time."""
    running: dict[Future[Result], str] = {}
    with ThreadPoolExecutor(jobs) as pool:
        try:
            while True:
                for student in islice(waiting, 2 * jobs - len(running)):
                    running[pool.submit(work, student)] = student
                if not running:
                    return
                for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                    yield running.pop(future), future.result()
        finally:
            conditions.cancelled.set()
            pool.shutdown(cancel_futures=True)


def mark_student(
    choice: Choice, assignment: Assignment, seed: int, conditions: Conditions
) -> Result:
    """Mark a student's notebooks, and keep the best: of equals, the first, which is the latest."""
    results: list[tuple[str, Result]] = []
    files = choice.files
    for file in files:
        if sum(result.status == OK for _, result in results) < MAX_RUNS:
            results.append((file.name, _mark_file(file, assignment, seed, conditions)))
    if not results:
        return Result(NO_NOTEBOOK, notes=[" ".join(choice.notes)])
    name, best = max(
        results,
        key=lambda r: (r[1].status == FAILED, r[1].status == OK, r[1].score, bool(r[1].written)),
    )
    best.notes += choice.notes
    if len(files) > 1:
        listed = [f"{n} ({f'{r.score:g} points' if r.verdicts else r.status})" for n, r in results]
        listed += [f"{file.name} (not run)" for file in files[len(results) :]]
        best.notes.insert(0, f"{len(files)} files: {', '.join(listed[:20])}. Used: {name}.")
        best.status = SEVERAL if best.status == OK else best.status
    elif best.status != OK and best.notes:
        best.notes[0] += f" The file is {name}."
    elif not name.lower().endswith(".ipynb") or ".zip/" in name.lower():
        best.notes.append(f"The file that was marked is {name}.")
    return best


def _mark_file(file: File, assignment: Assignment, seed: int, conditions: Conditions) -> Result:
    try:
        content = file.read()
    except (OSError, ValueError) as error:
        return Result(UNREADABLE, notes=[f"It cannot be read: {error}."])
    try:
        return examine(content, assignment, seed, conditions)
    except Exception as error:  # Whatever one file sets off, the rest of the class is marked.
        return Result(FAILED, notes=[f"The grader failed: {type(error).__name__}: {error}"[:400]])


def _publish(students: list[str], book: Gradebook) -> OSError | None:
    """Write the table and the pages. Return the error, if the table could not be replaced."""
    assignment, results = book.assignment, book.folder / "results"
    marks, locked = {s: _row(records.load(results, s), assignment) for s in students}, None
    try:
        book.write(marks)
    except OSError as error:
        locked = error
    rows = book.final
    for name in book.retired:  # Or a student would have two pages, of which one is out of date.
        (book.folder / "feedback" / f"{records.file_stem(name)}.html").unlink(missing_ok=True)
    for student, row in rows.items():
        page = feedback_page(student, records.load(results, student), row, assignment)
        path = book.folder / "feedback" / f"{records.file_stem(student)}.html"
        write_atomically(path, page.encode(errors="replace"))
    entries = ((s, records.load(results, s), rows[s]) for s in students)
    with (book.folder / "written.html").open("wb") as file:  # A class's pictures may fill memory.
        file.writelines(
            part.encode(errors="replace") for part in marking_parts(entries, assignment)
        )
    return locked


def _review(book: Gradebook, report: Report) -> None:
    """Write the pages about the whole class, which includes those whom an earlier run marked."""
    rows = sorted(book.everyone.items(), key=lambda pair: pair[0].casefold())
    results = book.folder / "results"
    for name, write in ("overview.html", write_overview), ("similar.html", write_similar):
        try:
            write(book.folder, book.assignment, ((s, records.load(results, s), r) for s, r in rows))
        except OSError as error:  # The marks are safe, and may have errors of their own to report.
            report(f"WARNING: {name} or a file that goes with it is not up to date: {error}")


def _row(record: records.Record, assignment: Assignment) -> Row:
    marks = {name: f"{result['score']:g}" for name, result in record["tasks"].items()}
    return {
        "score": f"{record['score']:g}" if marks else "",
        "max_score": f"{assignment.points:g}",
        "status": record["status"],
        **{name: marks.get(name, "") for name in assignment.tasks},
    }
