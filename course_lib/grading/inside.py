"""The kernel that runs a submission. `main` takes a connection file and a memory limit in MB.

Nothing here is trusted by the grader, and nothing here knows an expected value.
"""

import gc
import json
import linecache
import os
import sys
from contextlib import suppress
from typing import Any

from .. import exercises
from ..exercises.calling import Outcome, call
from ..exercises.study import Score
from . import wire

MAX_FILE = 64 * 2**20
MISSING = "The notebook defines no function of this name."
TOO_LARGE = "Your function returned far more data than the task needs."
_kernel: dict[str, Any] = {}
_functions: dict[tuple[str, int], Any] = {}


def hold(name: str, position: int) -> None:
    """Keep what a statement has bound, so that ``slope = slope(f, 1)`` does not lose an answer."""
    _functions[name, position] = _kernel["namespace"].get(name)


def isolate(request: str) -> None:
    """Run statements, each with globals of its own that hold only what it takes from the others."""
    name, position, steps = json.loads(request)
    spaces = {step: dict(_kernel["initial"]) for step, _, _ in steps}
    links, done = list[Any](), set[int]()
    for step, source, own in steps:
        _connect(spaces, [*links, *([step, n, givers] for n, givers, _ in own)], done)
        links += [[step, n, givers] for n, givers, later in own if later]
        before = {other: dict(spaces[other]) for other in done}
        file = f"<statement {step}>"
        linecache.cache[file] = (len(source), None, source.splitlines(keepends=True), file)
        with suppress(Exception, SystemExit):
            exec(compile(source, file, "exec"), spaces[step])
        for other, old in before.items():  # What a function that it called set as `global`.
            spaces[step] |= {n: v for n, v in spaces[other].items() if old.get(n, old) is not v}
        done.add(step)
    _connect(spaces, links, done)
    _functions[name, position] = spaces.get(position, {}).get(name)


def _connect(spaces: dict[int, dict], links: list, done: set[int]) -> None:
    """Give each reader the value of a name, from the latest of its givers that has run."""
    for reader, name, givers in links:
        giver = next((spaces[giver] for giver in givers if giver in done), {})
        if name.startswith("*"):
            spaces[reader].update(giver | spaces[reader])
        elif name in giver:
            spaces[reader][name] = giver[name]


def answer(request: str) -> None:
    """Call one of the student's functions on each set of arguments, and report the outcomes."""
    name, position, forbid, calls = wire.decode(json.loads(request))
    function, namespace = _functions.get((name, position)), _kernel["namespace"]
    outcomes = [Outcome(error=MISSING)] * len(calls)
    if callable(function):
        before, namespace[name] = namespace.get(name), function  # It may call itself.
        outcomes = [call(function, arguments, forbid) for arguments in calls]
        namespace[name] = function if before is None else before
    report = wire.pack(outcomes)
    if len(report) > wire.MAX_REPORT:
        report = wire.pack([Outcome(error=TOO_LARGE)] * len(calls))
    _kernel["publish"]({wire.MIME: report})


def _limit(megabytes: int) -> None:
    if sys.platform == "linux":  # Elsewhere, the grader's watch on the process does this job.
        import resource

        caps = {
            resource.RLIMIT_DATA: megabytes * 2**20,
            resource.RLIMIT_FSIZE: MAX_FILE,
            resource.RLIMIT_CORE: 0,
        }
        for kind, cap in caps.items():
            hard = resource.getrlimit(kind)[1]
            resource.setrlimit(kind, (cap if hard < 0 else min(cap, hard),) * 2)


def _ignore(*_: Any, **__: Any) -> None:
    return None


def _silence(shell: Any) -> None:
    """Drop all output, answer prompts, and switch off the self-study aids."""
    _kernel.update(namespace=shell.user_ns, publish=shell.display_pub.publish)
    sys.stdout = sys.stderr = open(os.devnull, "w", encoding="utf-8")  # noqa: PTH123, SIM115
    shell.display_pub.publish = shell.display_pub.clear_output = _ignore
    shell.ast_node_interactivity = "none"
    shell.InteractiveTB.set_mode("Minimal")
    aids = {"check": lambda *_, **__: Score(0, 1), "solved": lambda *_, **__: False}
    vars(exercises).update(aids, hint=_ignore, use_sheet=_ignore)
    shell.user_ns.update(input=lambda *_: "", exit=sys.exit, quit=sys.exit)
    _kernel["initial"] = dict(shell.user_ns)


def main() -> None:
    connection, megabytes = sys.argv[1:]
    sys.modules["debugpy"] = sys.modules["jedi"] = None  # type: ignore[assignment]  # Slow to load.
    from ipykernel.kernelapp import IPKernelApp

    app = IPKernelApp.instance(capture_fd_output=False)
    app.initialize(["-f", connection, "--HistoryManager.enabled=False"])
    _silence(app.shell)
    _limit(int(megabytes))
    gc.freeze()  # The collector was off during the imports, and need never look through them.
    gc.enable()
    app.start()
