import json
import random
import re
from dataclasses import replace

import pytest

from benchmarks.copies import SHEETS, assignment, compared, disguised, independent
from course_lib.exercises.catalog import TASKS
from course_lib.grading.authorship import own_code
from course_lib.grading.parts import cells_of, find_part
from course_lib.grading.program import statements
from course_lib.grading.reading import Cell
from course_lib.grading.review import published, similar
from course_lib.grading.review.forms import steps

SIX = assignment("06")
OURS = {task: codes[0] for task, codes in published.worked_answers(SIX).items()}
ORIGINAL = """
def f(x, n):
    y = np.clip(first(x), 0, 1)
    y += second(y, n)
    return y * 2
def first(x):
    return np.cumsum(x, axis=0, dtype=float)
def second(x, n):
    return [x[i] - i for i in range(n)]
"""


def copy_of(work, disguise="padded", seed=0):
    rng = random.Random(seed)
    return {task: disguised(code, task, disguise, rng) for task, code in work.items()}


def found(works, sheet="06", **options):
    groups = compared(sheet, works, **options).groups
    return [(sorted(group.students), group.worked, len(group.families)) for group in groups]


def page(folder, works, names=None):
    (folder / "results").mkdir()
    entries = []
    for name, work in zip(names or map(str, range(len(works))), works, strict=True):
        record = {"answers": work, "tasks": {task: {"messages": []} for task in work}}
        path = folder / "results" / f"{similar.records.file_stem(name)}.json"
        path.write_text(json.dumps(record))
        entries.append((name, record, {}))
    similar.write_similar(folder, SIX, entries)
    return (folder / "similar.html").read_text("utf-8")


def test_the_form_ignores_names_layout_and_idle_lines():
    other = '''
import numpy as xp
from numpy import cumsum as total
def b(v, k: int) -> list:
    """Mine."""
    return [v[j] - j
            for j in range(k)]  # A comment.
def f(data, count):
    def a(v):
        return total(v, dtype=float, axis=0)
    def never(v):
        return v + 99
    spare = data.mean() * 3
    out: xp.ndarray = xp.clip(a(data), 0.0, 1.0)
    out = out
    print(out); assert count; pass
    if False:
        out = out - 1
    out = out + b(out, count)
    result = (out * 2)
    return result
'''
    assert sorted(steps(other, "f")) == sorted(steps(ORIGINAL, "f"))
    assert len(steps(ORIGINAL, "f")) == 5


@pytest.mark.parametrize(
    "change", [("* 2", "* 3"), ("+=", "-="), ("clip", "interp"), ("x[i] - i", "x[i] - x")]
)
def test_the_form_keeps_what_the_code_does(change):
    assert sorted(steps(ORIGINAL.replace(*change), "f")) != sorted(steps(ORIGINAL, "f"))


def test_an_answer_is_kept_with_its_helpers_alone():
    code = "import numpy as np\nK = 3\nJUNK = 1\ndef aid(x):\n    return K * x  # Mine.\n"
    code += "def crispen(photo):\n    return np.abs(photo)\n"
    code += "def restorer(a):\n    return crispen(aid(a))\n"
    code += "def true_edges(signal):\n    raise NotImplementedError()\n"
    code += f"def hysteresis(strength, low, high):\n    return '{'x' * 30_000}'"
    assert own_code(statements([Cell("code", code)], SIX.tasks)[0], SIX) == {
        "crispen": "def crispen(photo):\n    return np.abs(photo)",
        "restorer": "def restorer(a):\n    return crispen(aid(a))\n\nK = 3\n\n"
        "def aid(x):\n    return K * x",
    }


def test_independent_work_raises_one_false_alarm_of_one_task():
    assert [found(independent(sheet), sheet) for sheet in SHEETS] == [[([0, 6], False, 1)], [], []]


def test_copies_make_groups_and_several_tasks_come_first():
    works = independent("06")
    partial = {task: code for task, code in works[4].items() if task != "restorer"}
    copies = [copy_of(works[4]), copy_of(works[4], seed=1), copy_of(partial), copy_of(OURS)]
    assert found([*works, *copies]) == [
        ([4, 8, 9, 10], False, 4),
        ([11], True, 4),
        ([0, 6], False, 1),
    ]


def test_a_copy_stays_with_its_source_though_that_resembles_a_third_answer():
    lines = [f"    a = np.f{n}(a, {n}, a * {n} + 1)\n" for n in range(20)]
    bodies = lines[:10], lines[2:13], lines[2:16]
    works = [{"restorer": f"def restorer(a):\n{''.join(body)}    return a"} for body in bodies]
    assert found([works[0], works[2]]) == []
    assert found([*works, *independent("06")[1:6]]) == [([0, 1, 2], False, 1)]


def test_a_wrong_or_a_rare_answer_is_stronger_evidence():
    first, second = ({"hysteresis": independent("06")[n]["hysteresis"]} for n in (4, 2))
    works = [first, first, second, second]
    assert [group[0] for group in found(works)] == [[0, 1], [2, 3]]
    assert found(works, wrong=frozenset(second.values()))[0][0] == [2, 3]
    assert found([*works, *[first] * 20])[0][0] == [2, 3]


def test_short_answers_and_the_code_of_the_course_are_left_out():
    mended = [{"heat_step": work["heat_step"]} for work in independent("13")[:4]]
    assert found(mended * 2, "13") == []
    assert found([{task: OURS[task] for task in ("patch_by_hand", "crispen")}] * 2) == []
    part = find_part("08 Going deeper")
    cells = [cell["source"] for cell in cells_of(part.path)[part.start : part.stop]]
    lesson = next(code for code in cells if "def solve_inside" in code)
    lesson = lesson.replace("solve_inside", "hysteresis")
    assert sum(map(len, steps(lesson, "hysteresis"))) > 50
    assert found([{"hysteresis": lesson}] * 2) == []


LAGRANGE = """def stencil(offsets, order):
    weights = []
    for i, xi in enumerate(offsets):
        others = np.delete(offsets, i)
        basis = np.poly1d(others, r=True) / np.prod(xi - others)
        weights.append(basis.deriv(order)(0))
    return np.array(weights)"""


def test_one_whole_answer_is_shown_if_its_steps_are_rare():
    work = {"stencil": LAGRANGE}
    pair = [work, copy_of(work, "renamed")]
    assert found(pair, "03") == [([0, 1], False, 1)]
    rest = {"stencil": "def stencil(x, i):\n    return np.poly1d(x, r=True) / np.prod(i - x)"}
    assert found([*pair, rest, rest], "03") == []
    ours = {"scale_ladder": published.worked_answers(assignment("14"))["scale_ladder"][0]}
    assert found([copy_of(ours, "renamed")], "14") == [([0], True, 1)]


@pytest.mark.parametrize(("sheet", "task"), [("03", "diagonal_slope"), ("07", "svd_inverse")])
def test_the_natural_mend_of_a_bug_is_not_shown(sheet, task):
    work = {task: published.worked_answers(assignment(sheet))[task][0]}
    assert found([work], sheet) == []


def test_a_mend_that_reorders_the_sheets_code_is_no_evidence():
    ours = {task: c[0] for task, c in published.worked_answers(assignment("03")).items()}
    (group,) = compared("03", [ours]).groups
    assert [family.task for family in group.families] == ["slope", "edge_position"]


def test_the_worked_answers_of_earlier_releases_count(tmp_path, monkeypatch):
    assert published.RELEASED.parent == TASKS  # Which the sandbox hides.
    assert json.loads(published.RELEASED.read_bytes())["06"].keys() == SIX.tasks.keys()
    earlier = independent("06")[4]
    (tmp_path / "old.json").write_text(json.dumps({"06": {t: [c] for t, c in earlier.items()}}))
    monkeypatch.setattr(published, "RELEASED", tmp_path / "old.json")
    assert found([copy_of(earlier)]) == [([0], True, 4)]


def test_a_private_task_is_compared_between_students():
    private = replace(SIX, tasks={"f": replace(SIX.tasks["restorer"], name="f")})
    record = {"answers": {"f": ORIGINAL}, "tasks": {"f": {"messages": ["Wrong."]}}}
    (group,) = similar.compare(private, [("a", record, {}), ("b", record, {})]).groups
    assert group.students == {0, 1} and not group.worked


@pytest.mark.parametrize(
    "body",
    ["+".join("a" * 9000), "-" * 2500 + "a", "(" * 300 + "a", "a" + ".b" * 900, "\0"],
    ids=len,
)
def test_deep_or_broken_code_is_passed_over(body):
    works = [{"restorer": f"def restorer(a):\n    return {body}"}] * 2 + [OURS]
    assert ([2], True, 4) in found(works)


def test_names_and_answers_stay_text(tmp_path):
    work = {"hysteresis": independent("06")[4]["hysteresis"] + "  # </pre><script>`x`</script>"}
    html = page(tmp_path, [work, work], ["<img src=x>", "=cmd()"])
    assert "<script" not in html and "<img" not in html and "&lt;img src=x&gt;" in html
    assert "&lt;/pre&gt;&lt;script&gt;`x`" in html and "has changed no mark" in html
    assert "1,'=cmd(),each other,hysteresis" in (tmp_path / "similar.csv").read_text("utf-8-sig")


def test_the_page_stays_small_when_everybody_copied(tmp_path):
    html = page(tmp_path, [OURS] * 120)
    assert re.findall(r"<b>Group (\d+\. .*?):", html) == [
        "1. 120 students match our worked solution in 4 tasks"
    ]
    assert "and 80 more" in html and html.count("<pre>") == 16 and len(html) < 20_000
    assert len((tmp_path / "similar.csv").read_text("utf-8-sig").splitlines()) == 121
