"""What runs inside Gradescope: from /autograder/submission to /autograder/results/results.json."""

import argparse
import json
import signal
import sys
import time
import traceback
from collections.abc import Collection
from contextlib import closing
from pathlib import Path
from typing import Any

from ..bundled import NOTEBOOKS
from ..exercises.catalog import TASKS, tasks_of
from ..files import write_atomically
from ..grading.assignment import Assignment, load_assignment
from ..grading.batch import FAILED, mark_student
from ..grading.choosing import Choice, Chooser
from ..grading.examining import Result
from ..grading.kernel import Conditions
from ..grading.listing import Listing
from ..grading.students import File, may_be_notebook
from .confinement import confined

SETTINGS, PRIVATE = "settings.json", "private.py"
AS_TEXT = dict.fromkeys(["output_format", "test_output_format", "test_name_format"], "text")
FAULT = "The autograder failed, and that is not a mark for your work. Please tell your teacher."


def mark_submission(root: Path, *, trial: bool = False) -> dict[str, Any]:
    """Return the content of results.json. A trial marks our worked sheet instead."""
    source = root / "source"
    settings = json.loads((source / SETTINGS).read_bytes())
    private = source / PRIVATE if (source / PRIVATE).exists() else None
    assignment = load_assignment(settings["sheet"], private)
    worked = next((NOTEBOOKS / "solutions").glob(f"{assignment.number}_*.ipynb"))
    secrets = [*source.iterdir(), worked, TASKS / f"sheet{assignment.number}.py"]
    with (
        confined(root, secrets) as sandbox,
        closing(Listing(worked if trial else root / "submission", root / "results")) as listing,
    ):
        conditions = Conditions(sandbox, settings["seconds"], settings["megabytes"])
        signal.signal(signal.SIGTERM, lambda *_: conditions.cancelled.set())
        choice = _choose(list(listing.root.files()), assignment)
        result = mark_student(choice, assignment, settings["seed"], conditions)
    public = tasks_of(assignment.number)
    hidden = [name for name, task in assignment.tasks.items() if task is not public.get(name)]
    return as_results(result, assignment, hidden)


def _choose(files: list[File], assignment: Assignment) -> Choice:
    possible = [file for file in files if may_be_notebook(file)]
    return Chooser(assignment).choose(possible, [f.name for f in files if f not in possible])


def as_results(result: Result, assignment: Assignment, hidden: Collection[str]) -> dict[str, Any]:
    """Put a result in Gradescope's form. The diagnoses of `hidden` tasks would give them away."""
    tests = [
        {
            "name": verdict.name,
            "score": verdict.score,
            "max_score": verdict.points,
            "status": "passed" if verdict.score >= verdict.points else "failed",
            "output": _text(*verdict.messages or ["Correct."]),
            "output_format": "text",
            "visibility": "after_published" if verdict.name in hidden else "visible",
        }
        for verdict in result.verdicts
    ]
    if tests:
        found = "Your answer was found." if result.written else "No answer was found."
        points = f"{assignment.written_points} points"
        lines = [f"Your teacher marks the written question ({points}). {found}", *result.notes]
    elif result.status == FAILED:
        lines = [FAULT, *result.notes]
    else:
        advice = f"Hand in the .ipynb file of sheet {assignment.number}, saved from Jupyter."
        lines = [f"Not marked: {result.status}.", *result.notes, advice]
    output = _text(assignment.title, *lines)
    return {"score": result.score, "output": output, **AS_TEXT, "tests": tests}


def _text(*lines: str) -> str:
    """Leave out control characters and lone surrogates, which a JSON parser may refuse."""
    return "".join(c if c.isprintable() or c == "\n" else " " for c in "\n".join(lines))


def _try_out(root: Path) -> None:
    results = mark_submission(root, trial=True)
    wrong = [
        t for t in results["tests"] if t["visibility"] == "visible" and t["status"] != "passed"
    ]
    if wrong or not results["tests"]:
        sys.exit(f"The worked sheet does not pass here: {json.dumps(wrong or results, indent=1)}")
    print("The worked sheet passes the public tasks, and its code was confined.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, help="Gradescope's /autograder")
    parser.add_argument("--trial", action="store_true", help="only try the worked sheet")
    args, began = parser.parse_args(), time.monotonic()
    if args.trial:
        return _try_out(args.root.resolve())
    try:
        results = mark_submission(args.root.resolve())
    except Exception:  # Only teachers see what is printed, which may quote a private task.
        traceback.print_exc()
        results = {"score": 0, "output": FAULT, **AS_TEXT, "tests": []}
    results["execution_time"] = round(time.monotonic() - began)
    content = json.dumps(results, indent=1, allow_nan=False).encode()
    write_atomically(args.root / "results" / "results.json", content)


if __name__ == "__main__":
    main()
