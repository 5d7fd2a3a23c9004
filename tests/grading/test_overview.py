import json
import re
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.copies import independent, verdict
from course_lib.bundled import lessons
from course_lib.exercises import diagnosis, task
from course_lib.exercises.catalog import sheet_numbers, tasks_of
from course_lib.exercises.marking import assess
from course_lib.grading import batch
from course_lib.grading.assignment import load_assignment
from course_lib.grading.examining import Result
from course_lib.grading.parts import cells_of, find_part
from course_lib.grading.review import excerpts, overview
from course_lib.grading.review.diagnoses import faults
from course_lib.grading.review.formulas import formula

SHEET = load_assignment("03")
TASKS = SHEET.tasks


@task(points=2, cases=lambda rng: {f"{n} samples": (rng.random(n),) for n in (9, 12, 20)})
def doubled(signal):
    return 2 * signal


class AnaError(Exception): ...


def fail(error):
    raise error


def entry(name, **answers):
    known = TASKS | {"doubled": doubled}
    verdicts = [assess(known[task], function) for task, function in answers.items()]
    results = {v.name: {"score": v.score, "messages": v.messages} for v in verdicts}
    return name, {"tasks": results}, {v.name: f"{v.score:g}" for v in verdicts}


def tally(*functions):
    entries = [entry("ana", doubled=function) for function in functions]
    return overview.Tally(replace(SHEET, tasks={"doubled": doubled}), entries)


def test_a_diagnosis_counts_students_whatever_its_cases_and_numbers():
    found = tally(
        lambda f: 3 * f,
        lambda f: len(f) * f,
        lambda f: (6 if len(f) == 9 else 2) * f,
        lambda f: f[1:],
        lambda f: np.outer(f, f),
        lambda f: 2 * f,
    )
    assert [line[:2] for line in found.commonest()] == [
        (3, "Your result is off by a constant factor: it is … times the expected one."),
        (2, "Your result has shape …, and the expected shape is (9,)."),
    ]
    assert found.bands["doubled"] == {"full": 1, "part": 3, "none": 2}


def test_blank_answers_errors_and_wrong_values_are_kinds_of_their_own():
    def blank(f):
        raise NotImplementedError()

    found = tally(blank, lambda f: f[99], lambda f: fail(AnaError("Ana")), np.sin, np.cos)
    assert found.outcomes["doubled"] == {"blank": 1, "error": 2, "unexplained": 2}
    assert found.exceptions == {"IndexError": 1} and not found.diagnoses


@pytest.mark.parametrize(
    ("message", "kind"),
    [
        ("Your code ran past the time limit of 10 s.", "stopped"),
        ("Your code needed more than the memory limit of 1024 MB.", "stopped"),
        ("Your code made the kernel die.", "error"),
        ("`slope` could not be defined. Cell 3 has a syntax error: Ana.", "error"),
        ("With noise: Your function calls `ana`, which is not written yet.", "error"),
        ("With a; b: In result[0]: 'Ana' is not the expected answer.", "unexplained"),
        ("The notebook defines no function of this name.", "blank"),
    ],
)
def test_what_a_student_typed_is_no_diagnosis(message, kind):
    found = faults(TASKS["slope"], [message, "`slope` is defined in cells 3, 4. The last counts."])
    assert (found.outcomes, found.diagnoses) == ({kind}, {})


@pytest.mark.parametrize("number", sheet_numbers())
def test_every_named_mistake_is_found_again_in_its_feedback(number):
    for one in tasks_of(number).values():
        for text in one.mistakes:
            forms = text, f"With a; b: {text} (Likewise in 2 more cases.)", f"Item 1: {text}"
            found = faults(one, forms)
            assert len(found.diagnoses) == 1 and not found.outcomes, text


def test_a_slip_that_shows_in_one_case_is_not_named_after_one_that_would_spoil_others():
    found = verdict("06", "true_edges", independent("06")[0]["true_edges"])
    (message,) = found.messages
    assert "You miss a crossing where the second difference is exactly 0" in message


def test_a_diagnosis_may_lead_to_another_lesson_than_its_task():
    messages = ["With 8-bit: " + diagnosis.OVERFLOW, diagnosis.SIGN]
    found = faults(TASKS["diagonal_slope"], messages).diagnoses
    assert [d.lesson for d in found] == ["01 An image is a function", "03 Two dimensions"]
    (found,) = faults(TASKS["cubic_by_hand"], ["Item 1: Convolution flips the kernel"]).diagnoses
    assert found.lesson == "01 Weighted sums of neighbours"


def test_the_page_names_nobody_and_links_to_files_beside_it(tmp_path):
    right = TASKS["quiet_derivative"]
    entries = [
        entry("Ana Lovelace", quiet_derivative=lambda n: np.ones(n), doubled=lambda f: -2 * f),
        ("Bo Unread", {}, {"quiet_derivative": ""}),
    ]
    tasks = {"quiet_derivative": right, "doubled": doubled}  # A private task needs no lesson.
    overview.write_overview(tmp_path, replace(SHEET, tasks=tasks), entries)
    html = (tmp_path / "overview.html").read_text("utf-8")
    assert "Ana" not in html and "Unread" not in html and "1 student, and 1 more" in html
    assert diagnosis.SIGN in html
    ((link, words),) = set(re.findall(r'href="(.*?)">(.*?)</a>', html))
    assert words == "Lesson 03: Noise"
    part = (tmp_path / link).read_text("utf-8")
    assert "<h2>Noise</h2>" in part and "Two dimensions</h2>" not in part and "<figure>" in part
    assert "$" not in part and 'class="tex"' not in part and "<script" not in part + html
    assert set(re.findall(r'(?:src|href)="(?!data:)(.*?)"', part)) == {"../overview.html"}


def test_every_tex_command_of_the_lessons_can_be_drawn():
    shortest = {}
    for cell in (c for path in lessons() for c in cells_of(path) if c["cell_type"] == "markdown"):
        for _, tex in excerpts.MATHS.findall(cell["source"]):
            for command in re.findall(r"\\begin\{\w+\}|\\[a-zA-Z]+|\\.", tex):
                shortest[command] = min(shortest.get(command, tex), tex, key=len)
    assert [tex for tex in set(shortest.values()) if "<img" not in formula(tex)] == []
    assert formula(r"\nonsense<b>") == r'<code class="tex">\nonsense&lt;b&gt;</code>'


def test_a_heading_may_have_a_formula():
    part = find_part(r"11 The $\sqrt2$ pyramid")
    assert excerpts.file_name(part) == "lesson-parts/11-the-sqrt2-pyramid.html"
    assert re.fullmatch("Lesson 11: The <img [^>]*> pyramid", excerpts.label(part))


def test_both_pages_cover_earlier_runs_and_typed_marks(grade, work, tmp_path, monkeypatch):
    marks, out = batch.examine, tmp_path / "out"
    code = "def stencil(x, m):\n    return " + " + ".join(f"x[{n}] * m" for n in range(20))

    def examine(*arguments):
        return Result("ok", marks(*arguments).verdicts, answers={"stencil": code})

    monkeypatch.setattr(batch, "examine", examine)
    grade({f"{name}.ipynb": work(1, name) for name in ("ana", "bo", "old")})
    stored = json.loads((out / "results/old.json").read_bytes())
    del stored["answers"], stored["pictures"]  # As the first release stored it.
    (out / "results/old.json").write_text(json.dumps(stored))
    table = (out / "grades.csv").read_bytes()
    (out / "grades.csv").write_bytes(table.replace(b",1,\r\n", b",4,\r\n", 1))
    assert list(grade({"cy.ipynb": work(0), "di.ipynb": work(0, "late")})) == ["cy", "di"]
    html = (out / "overview.html").read_text("utf-8")
    bar = html.partition("<code>stencil</code>")[2]
    assert re.findall(r'"(\w+)" style="flex:(\d)', bar) == [
        ("full", "1"),
        ("part", "2"),
        ("none", "2"),
    ]
    assert "5 students." in html and "1.2 / 4" in bar
    similar = re.sub("<.*?>", "", (out / "similar.html").read_text("utf-8"))
    assert "4 students match each other in 1 task: ana, bo, cy, di" in similar
    assert "hold no code: old." in similar
