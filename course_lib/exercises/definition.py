"""What a task is, and the two decorators that define one."""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..filtering.arguments import as_positive

Function = Callable[..., Any]
Cases = Callable[[np.random.Generator], Mapping[str, tuple]]
Judge = Callable[..., Iterable[tuple[Any, str]]]


@dataclass(frozen=True)
class Case:
    """One call of an answer.

    A case with an 8- or 16-bit array has a `twin`, the same call in floating point. It earns
    nothing, but an answer that is right on the twin alone has overflowed.
    """

    label: str
    arguments: tuple
    twin: tuple | None = None

    @property
    def calls(self) -> list[tuple]:
        return [self.arguments] if self.twin is None else [self.arguments, self.twin]


@dataclass(frozen=True)
class Task:
    """A function for the student to write. It has either a `reference` or a `judge`."""

    name: str
    points: float
    parameters: tuple[str, ...]
    hints: Sequence[str]
    cases: Cases | None
    forbid: Sequence[str]
    reference: Function | None = None
    judge: Judge | None = None
    mistakes: Mapping[str, Function] = field(default_factory=dict)
    starter: Function | None = None
    canonical: Function | None = None
    unordered: bool = False
    rtol: float = 1e-6
    atol: float | Function | None = None
    idle: Mapping[str, Function] = field(default_factory=dict)
    items: Sequence[str] = ()
    lesson: str = ""
    lesson_for: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        as_positive(self.points, f"points of {self.name}")
        if self.parameters and self.cases is None:
            raise ValueError(f"{self.name} takes arguments, so give it cases=")

    def draw(self, seed: int) -> list[Case]:
        """Return the cases for a seed."""
        if self.cases is None:
            return [Case("", ())]
        drawn = self.cases(np.random.default_rng(seed))
        if not drawn or not all(isinstance(arguments, tuple) for arguments in drawn.values()):
            raise ValueError(f"the cases of {self.name} must map labels to tuples, such as (f,)")
        return [Case(label, arguments, _twin(arguments)) for label, arguments in drawn.items()]


def _twin(arguments: tuple) -> tuple | None:
    def narrow(value: Any) -> bool:
        return isinstance(value, np.ndarray) and value.dtype.kind in "iu" and value.itemsize <= 2

    if not any(map(narrow, arguments)):
        return None
    return tuple(value.astype(float) if narrow(value) else value for value in arguments)


def task(
    *,
    points: float,
    hints: Sequence[str] = (),
    cases: Cases | None = None,
    forbid: Sequence[str] = (),
    lesson: str = "",
    lesson_for: Mapping[str, str] | None = None,
    **comparison: Any,
) -> Callable[[Function], Task]:
    """Turn a reference solution into a task of the same name.

    Parameters
    ----------
    points : float
    hints : sequence of str
        From a nudge to nearly the answer.
    cases : callable, optional
        Takes a random generator and returns ``{label: arguments}``. Leave it out for a value that
        is worked out by hand, which the student returns from a function without arguments.
    forbid : sequence of str
        Routines or whole packages, such as ``"numpy.gradient"`` or ``"scipy.ndimage"``.
        `course_lib.exercises.routines` has families of them.
    lesson : str
        The number of a lesson and one of its headings, such as ``"03 Noise"``: the part that
        teaches the task. The overview of a class links to it.
    lesson_for : dict, optional
        ``{words of a diagnosis: lesson}``, where another part teaches that point.
    **comparison
        ``mistakes={diagnosis: wrong function}``; ``starter=`` the faulty code that the sheet hands
        out; ``canonical=`` a function applied to both results first; ``unordered=True`` for rows
        in any order; ``rtol=`` (relative to the largest expected value) and ``atol=`` (a number, or
        a function of the arguments); ``idle={diagnosis: function}`` for answers that skip the work
        and earn nothing; ``items=`` the sheet's names for the values of a task by hand.

    Examples
    --------
    >>> @task(points=1, cases=lambda rng: {"five samples": (rng.random(5),)})
    ... def steps(signal):
    ...     return signal[1:] - signal[:-1]
    >>> steps.name, steps.parameters
    ('steps', ('signal',))
    """

    def define(reference: Function) -> Task:
        names = tuple(inspect.signature(reference).parameters)
        name = reference.__name__
        options = {"lesson": lesson, "lesson_for": lesson_for or {}, **comparison}
        return Task(name, points, names, hints, cases, forbid, reference=reference, **options)

    return define


def specification(
    *,
    points: float,
    hints: Sequence[str] = (),
    cases: Cases | None = None,
    forbid: Sequence[str] = (),
    lesson: str = "",
    lesson_for: Mapping[str, str] | None = None,
    idle: Mapping[str, Function] | None = None,
) -> Callable[[Judge], Task]:
    """Turn a list of requirements into a task that any right design passes.

    The decorated generator takes the student's result, then the arguments of the case, and yields
    ``(requirement is met, what to say if it is not)``. A result made of numbers arrives as an
    array. The options are those of `task`.

    Examples
    --------
    >>> @specification(points=1)
    ... def smoother(kernel):
    ...     yield abs(kernel.sum() - 1) < 1e-9, "The taps do not add up to 1."
    >>> smoother.name
    'smoother'
    """

    def define(judge: Judge) -> Task:
        names = tuple(inspect.signature(judge).parameters)[1:]
        name = judge.__name__
        options: dict[str, Any] = {"lesson": lesson, "lesson_for": lesson_for or {}}
        return Task(
            name, points, names, hints, cases, forbid, judge=judge, idle=idle or {}, **options
        )

    return define
