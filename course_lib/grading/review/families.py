"""Sorting the answers to one task into families of one form, in time linear in their number."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from hashlib import blake2b
from typing import NamedTuple

from .forms import steps
from .published import Shown

Form = tuple[int, ...]  # The hashes of an answer's steps, sorted, as their order does not count.
MIN_OWN = 18  # Symbols that are not the course's. Fewer make an answer short or forced.
KEPT, ADDED = 0.8, 0.7  # The least that two answers share, of the shorter and of the longer.
MAX_FOUNDERS = 8  # A step that more families have is too common to find one by.


class Member(NamedTuple):
    """A student's answer, and how many symbols of their own it shares with its family."""

    student: int
    wrong: bool
    symbols: int


@dataclass(eq=False)
class Family:
    """Answers that match the first of them, which is a worked answer if there is one."""

    task: str
    founder: Counter[int]
    worked: str = ""
    members: dict[int, Member] = field(default_factory=dict)


class Answers:
    """The forms of a class's answers to a task. Their text is not kept."""

    def __init__(self, task: str, shown: Shown) -> None:
        self.task, self.shown = task, shown
        self.sizes: dict[int, tuple[int, int]] = {}  # A step's symbols, and its own symbols.
        self.forms: dict[Form, list[tuple[int, bool]]] = defaultdict(list)

    def add(self, student: int, code: str, wrong: bool) -> None:
        form = self._form(code)
        if sum(self.sizes[step][1] for step in form) >= MIN_OWN:
            self.forms[form].append((student, wrong))

    def families(self, worked: list[str]) -> list[Family]:
        """Return the families that have two answers or more, of which one may be ours."""
        found = [Family(self.task, Counter(self._form(code)), code) for code in worked]
        index: dict[int, list[Family]] = defaultdict(list)
        for form in sorted(self.forms, key=lambda form: (self._size(Counter(form)), form)):
            counts = Counter(form)  # The shortest come first, so an original precedes its copies.
            near = dict.fromkeys(family for step in counts for family in index.get(step, ()))
            family = self._best(counts, found[: len(worked)]) or self._best(counts, list(near))
            if family is None:
                found.append(family := Family(self.task, counts))
                for step in counts:
                    index[step] += [family] * (len(index[step]) < MAX_FOUNDERS)
            own = self._size(counts & family.founder, own=True)
            family.members |= {who: Member(who, wrong, own) for who, wrong in self.forms[form]}
        return [family for family in found if len(family.members) + bool(family.worked) > 1]

    def _best(self, counts: Counter[int], families: list[Family]) -> Family | None:
        best, most, size = None, 0.0, self._size(counts)
        for family in families:
            common = counts & family.founder
            if (shared := self._size(common)) < ADDED * size:
                continue
            shorter, longer = sorted([size, self._size(family.founder)])
            close = shared >= KEPT * shorter and shared >= ADDED * longer
            if close and shared / longer > most and self._size(common, own=True) >= MIN_OWN:
                best, most = family, shared / longer
        return best

    def _size(self, counts: Counter[int], *, own: bool = False) -> int:
        return sum(self.sizes[step][own] * count for step, count in counts.items())

    def _form(self, code: str) -> Form:
        form = []
        for step in steps(code, self.task):
            key = int.from_bytes(blake2b(repr(step).encode(), digest_size=7).digest())
            if key not in self.sizes:
                self.sizes[key] = len(step), self.shown.own(step)
            form.append(key)
        return tuple(sorted(form))
