"""What a learner waits for: the import, each lesson, and each explorer's frames."""

import importlib
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from course_lib import viz
from course_lib.bundled import lesson_number, lessons
from course_lib.viz.explorer import Screen

from .measuring import figure, table, watch

IMPORT = "import time; t = time.perf_counter(); import course_lib; print(time.perf_counter() - t)"
RUN = "import sys, nbclient, nbformat; nbclient.execute(nbformat.read(sys.argv[1], 4))"


def _frame_times(explorer: viz.Explorer) -> list[float]:
    """Move each slider through its values, and time all up to the JPEG that the browser gets."""
    screen, times = Screen(), []
    screen.show(explorer.figure())
    for name, control in explorer.controls.items():
        if isinstance(control, viz.Choice):
            continue
        for value in control.values[:: 1 + len(control.values) // 25]:
            began = time.perf_counter()
            screen.show(explorer.figure(**{name: value}))
            times.append(1000 * (time.perf_counter() - began))
    return times


def _explorers(lesson: Path) -> Sequence[viz.Explorer]:
    """Return the explorers that a lesson shows, with their default pictures."""
    text = lesson.read_text("utf-8")
    (topic,) = re.findall(r"explorers import (\w+) as explore", text)
    module = importlib.import_module(f"course_lib.viz.explorers.{topic}")
    return [getattr(module, name)() for name in sorted({*re.findall(r"explore\.(\w+)\(", text)})]


def waiting() -> str:
    """Run every lesson in a new kernel, and drag every slider."""
    measured = {}
    for lesson in lessons():
        with tempfile.TemporaryDirectory() as scratch:
            seconds, _, megabytes = watch([sys.executable, "-c", RUN, str(lesson)], scratch)
        frames = [_frame_times(explorer) for explorer in _explorers(lesson)]
        median, worst = max(map(statistics.median, frames)), max(map(max, frames))
        measured[lesson_number(lesson)] = values = seconds, megabytes, median, worst
        print(lesson.stem, *map(figure, values), file=sys.stderr)
    names = "Run All, s", "Peak memory, MB", "Usual frame, ms", "Worst frame, ms"
    rows = []
    for name, values in zip(names, zip(*measured.values(), strict=True), strict=True):
        most, number = max(zip(values, measured, strict=True))
        rows.append([name, figure(statistics.median(values)), f"{figure(most)} (lesson {number})"])
    runs = [float(subprocess.check_output([sys.executable, "-c", IMPORT])) for _ in range(7)]
    return (
        table(["", "Median lesson", "Most"], rows)
        + f"\n\n`import course_lib` takes {statistics.median(runs):.2f} s."
    )
