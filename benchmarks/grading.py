"""Time and peak memory of `course grade` at two class sizes, and of its pages about the class.

Of every 20 submissions, 12 are right, 6 have two wrong answers (so that pictures are drawn), one is
blank and one imports pyplot. One in 100 has an endless loop.
"""

import csv
import json
import random
import sys
import tempfile
import time
from pathlib import Path

from course_lib.bundled import NOTEBOOKS
from course_lib.grading import records
from course_lib.grading.review.overview import write_overview
from course_lib.grading.review.published import worked_answers
from course_lib.grading.review.similar import write_similar

from .copies import DISGUISES, assignment, disguised, independent, verdict
from .measuring import figure, table, watch

SHEET = "03_finite_differences.ipynb"
COURSE = [sys.executable, "-c", "from course_lib.cli import main; raise SystemExit(main())"]


def submission(index: int) -> tuple[str, bool]:
    """Return the text of a notebook, and whether it should get full marks."""
    right = (NOTEBOOKS / "solutions" / SHEET).read_text(encoding="utf-8")
    right = right.replace(
        "### BEGIN SOLUTION", "# My answer"
    )  # Or it is known as the worked sheet.
    if index % 100 == 50:
        return right.replace("peak = steps.argmax()", "while True: pass"), False
    if index % 20 < 12:
        return right, True
    if index % 20 < 18:
        wrong = right.replace("image.astype(float)", "image")
        return wrong.replace("change[0] = -3", "change[0] = 3"), False
    if index % 20 == 18:
        return (NOTEBOOKS / "exercises" / SHEET).read_text(encoding="utf-8"), False
    return right.replace("import math", "import math, matplotlib.pyplot"), True


def measure(size: int, jobs: int) -> tuple[float, float, float]:
    """Return the seconds, the grader's peak MB, and the peak MB with its kernels."""
    with tempfile.TemporaryDirectory() as scratch:
        source, out = Path(scratch, "class"), Path(scratch, "out")
        source.mkdir()
        for index in range(size):
            (source / f"s{index:04}.ipynb").write_text(submission(index)[0], encoding="utf-8")
        command = [*COURSE, "grade", "03", str(source), "--out", str(out), "--jobs", str(jobs)]
        measured = watch(command, scratch)
        with (out / "grades.csv").open(encoding="utf-8") as file:
            marks = [(r["status"], r["score"] == r["max_score"]) for r in csv.DictReader(file)]
        if marks != [("ok", submission(index)[1]) for index in range(size)]:
            raise SystemExit("the marks are wrong, so the timing means nothing")
    return measured


def classes() -> str:
    """Grade a class of 60 and one of 300, two notebooks at a time."""
    rows = [[size, *map(figure, measure(size, jobs=2))] for size in (60, 300)]
    return table(["Submissions", "Seconds", "Grader's peak, MB", "With its kernels, MB"], rows)


def store_class(folder: Path, size: int) -> None:
    """Write results for sheet 06, with no kernels. Answers are drawn from 9 forms a task.

    Each is disguised, and has a line of its own, so that hardly two in the class have one form.
    """
    rng, given = random.Random(0), assignment("06")
    worked = {task: codes[0] for task, codes in worked_answers(given).items()}
    pools = {
        task: [
            (disguised(work[task], task, disguise, rng), verdict("06", task, work[task]))
            for work in [worked, *independent("06")]
            for disguise in DISGUISES * 4
        ]
        for task in independent("06")[0]
    }
    (folder / "results").mkdir()
    for index in range(size):
        answers, tasks = {}, {}
        for task, pool in pools.items():
            code, found = rng.choice(pool)
            answers[task] = code.replace('own work."""', f'own work."""\n  if {index} < 0: return')
            tasks[task] = {"score": found.score, "messages": found.messages}
            if rng.random() < 0.2:
                slips = [*given.tasks[task].mistakes, f"You found {index} where there are 3."]
                tasks[task] = {"score": found.points / 2, "messages": [rng.choice(slips)]}
        record = json.dumps({"answers": answers, "tasks": tasks})
        (folder / "results" / f"s{index:04}.json").write_text(record, encoding="utf-8")


def write_pages(folder: Path) -> None:
    """Write both pages for the results in a folder, and note the seconds of each there."""
    for write in write_overview, write_similar:
        began, students = time.perf_counter(), sorted(p.stem for p in folder.glob("results/*"))
        stored = ((student, records.load(folder / "results", student)) for student in students)
        entries = ((s, r, {t: str(v["score"]) for t, v in r["tasks"].items()}) for s, r in stored)
        write(folder, assignment("06"), entries)
        with (folder / "seconds").open("a", encoding="utf-8") as file:
            print(time.perf_counter() - began, file=file)


def pages() -> str:
    """Write overview.html and similar.html for 300 and 3,000, each in a process of its own."""
    rows, code = [], "import sys, benchmarks.grading as b; b.write_pages(b.Path(sys.argv[1]))"
    for size in 300, 3000:
        with tempfile.TemporaryDirectory() as scratch:
            store_class(folder := Path(scratch), size)
            peak = watch([sys.executable, "-c", code, scratch], str(Path(__file__).parents[1]))[1]
            seconds = map(float, (folder / "seconds").read_text(encoding="utf-8").split())
            sizes = [(folder / f"{n}.html").stat().st_size / 1e3 for n in ("overview", "similar")]
            rows.append([f"{size:,}", *map(figure, [*seconds, peak, *sizes])])
    header = ["Students", "Overview, s", "Similar, s", "Peak, MB", "Overview, kB", "Similar, kB"]
    return table(header, rows)
