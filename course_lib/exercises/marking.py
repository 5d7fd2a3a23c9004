"""From the outcomes of a task's calls to points and feedback. No student code runs here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from . import diagnosis
from .calling import BLANK, Outcome, call
from .comparison import compare, reproduces, variants
from .definition import Case, Function, Task
from .feedback import summarize
from .idling import idle_diagnosis, is_easy
from .matching import NEAR, Finding, closeness
from .values import identical, is_flat, numeric

MOST = 0.9  # The credit that an answer with any fault cannot exceed.
NOT_ATTEMPTED = "Not attempted yet."
CONSTANT = "Your result is one number throughout, or the same for every input, which earns nothing."
UNCHANGED = "This still behaves like the faulty code that you were given."


@dataclass(frozen=True, eq=False)
class Verdict:
    """The points for a task, the reasons, and a wrong array with the expected one."""

    name: str
    score: float
    points: float
    messages: tuple[str, ...] = ()
    arrays: tuple[np.ndarray, np.ndarray] | None = None
    printed: str = ""


def assess(task: Task, function: Function, seed: int = 0) -> Verdict:
    """Call an answer in this process, and mark it."""
    cases = task.draw(seed)
    return mark(task, cases, [[call(function, a, task.forbid) for a in c.calls] for c in cases])


def mark(task: Task, cases: Sequence[Case], outcomes: Sequence[Sequence[Outcome]]) -> Verdict:
    """Mark a task. Every case has an outcome for each of its `calls`."""
    firsts = [calls[0] for calls in outcomes]
    if used := next((outcome.used for outcome in firsts if outcome.used), None):
        reason = f"Your answer calls {used}. This task asks you to do that work yourself."
        return Verdict(task.name, 0, task.points, (reason,))
    if all(outcome.error == BLANK for outcome in firsts):
        return Verdict(task.name, 0, task.points, (NOT_ATTEMPTED,))
    with np.errstate(all="ignore"):
        found = [_mark_case(task, *pair) for pair in zip(cases, outcomes, strict=True)]
        if all(finding.credit == 1 for finding in found):
            return Verdict(task.name, task.points, task.points)
        found = _across_cases(task, cases, firsts, found)
        found = _one_slip(task, cases, firsts, found)
        found = _without_idling(task, cases, firsts, found)
        void = _no_evidence(task, cases, firsts)
        credit = 0 if void else _credit(task, cases, found)
    worst = next(index for index, finding in enumerate(found) if finding.credit < 1)
    return Verdict(
        task.name,
        math.floor(100 * credit * task.points + 1e-9) / 100,
        task.points,
        (*void, *(line for line in summarize(cases, found) if not line.endswith(void))),
        next((finding.arrays for finding in found if finding.arrays), None),
        firsts[worst].printed,
    )


def _credit(task: Task, cases: Sequence[Case], found: Sequence[Finding]) -> float:
    """Cases count equally, but one that an idle answer passes counts only as far as it fails."""
    if not any(finding.credit for finding in found):
        return 0
    hard = [f for case, f in zip(cases, found, strict=True) if not is_easy(task, case.arguments)]
    earned = sum(finding.credit for finding in hard or found)
    lost = sum(1 - finding.credit for finding in found)
    return min(earned / (earned + lost), MOST)


def _mark_case(task: Task, case: Case, outcomes: Sequence[Outcome]) -> Finding:
    outcome, twin = outcomes[0], outcomes[-1]
    if outcome.error:
        found = Finding(0, (NOT_ATTEMPTED if outcome.error == BLANK else outcome.error,))
    else:
        found = compare(task, outcome.value, case.arguments)
    if found.credit < 1 and case.twin and not twin.error:
        on_floats = compare(task, twin.value, case.twin)
        if on_floats.credit == 1:
            found = Finding(NEAR, (diagnosis.OVERFLOW,), found.arrays)
    if outcome.modified:
        messages = (diagnosis.MODIFIED, *found.messages)
        return Finding(min(found.credit, NEAR), messages, found.arrays)
    return found


def _across_cases(
    task: Task, cases: Sequence[Case], outcomes: Sequence[Outcome], found: list[Finding]
) -> list[Finding]:
    """A single number cannot show a constant factor or offset, but several cases together can."""
    got = numeric([outcome.value for outcome in outcomes])
    if task.reference is None or task.canonical or got is None or got.ndim != 1 or len(got) < 3:
        return found
    want = numeric([task.reference(*case.arguments) for case in cases])
    if want is None or want.shape != got.shape:
        return found

    tests = [closeness(task, want[[i]], case.arguments) for i, case in enumerate(cases)]

    def close(a: np.ndarray, b: np.ndarray) -> bool:
        return all(test(a[[i]], b[[i]]) for i, test in enumerate(tests))

    slip = diagnosis.near_miss(got, want, close, sampled=False)
    return [
        replace(f, credit=NEAR, messages=(slip,)) if slip and not f.credit else f for f in found
    ]


def _one_slip(
    task: Task, cases: Sequence[Case], outcomes: Sequence[Outcome], found: list[Finding]
) -> list[Finding]:
    """On simple cases several slips look alike, so prefer the one that explains every case."""
    complaints = {message for finding in found for message in finding.messages}
    slips = sorted(variants(task), key=lambda slip: slip[0] not in complaints)
    named = any(message in complaints for message, _ in slips)
    if len(cases) == 1 or not named or any(o.error or o.modified for o in outcomes):
        return found
    pairs = list(zip(outcomes, cases, strict=True))
    for message, variant in slips:
        if all(reproduces(task, variant, outcome.value, case.arguments) for outcome, case in pairs):
            return [replace(f, messages=(message,)) if f.credit < 1 else f for f in found]
    return found


def _without_idling(
    task: Task, cases: Sequence[Case], outcomes: Sequence[Outcome], found: list[Finding]
) -> list[Finding]:
    """Give nothing for a wrong result that took no work, and say so if all of them are such."""
    idle = {
        index: idle_diagnosis(task, outcomes[index].value, cases[index].arguments)
        for index, finding in enumerate(found)
        if finding.credit < 1
    }
    found = list(found)
    for index in filter(idle.get, idle):
        named = tuple(m for m in found[index].messages if any(s in m for s in task.mistakes))
        messages = (named or (idle[index],)) if all(idle.values()) else found[index].messages
        found[index] = replace(found[index], credit=0, messages=messages)
    return found


def _no_evidence(task: Task, cases: Sequence[Case], outcomes: Sequence[Outcome]) -> tuple[str, ...]:
    """Say why the cases that an imperfect answer got right should not count, if they should not."""
    values = [outcome.value for outcome in outcomes if not outcome.error]
    if not values or all(value is None for value in values):
        return ()
    if task.starter and all(
        reproduces(task, task.starter, outcome.value, case.arguments)
        and outcome.modified >= call(task.starter, case.arguments, ()).modified
        for case, outcome in zip(cases, outcomes, strict=True)
        if not outcome.error
    ):
        return (UNCHANGED,)
    pairs = list(zip(outcomes, cases, strict=True))
    for message, idler in task.idle.items():  # It may be right on some cases by luck.
        if all(not o.error and reproduces(task, idler, o.value, c.arguments) for o, c in pairs):
            return (message,)
    unvarying = len(values) > 1 and all(identical(value, values[0]) for value in values)
    return (CONSTANT,) if unvarying or is_flat(values) or all(map(is_flat, values)) else ()
