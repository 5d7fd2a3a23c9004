"""Sorting the answers to one task into families of one form, in time linear in their number."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from hashlib import blake2b
from typing import NamedTuple

from .forms import steps
from .published import Shown

Form = tuple[int, ...]  # The hashes of an answer's steps, sorted, as their order does not count.
MIN_OWN = 18  # Symbols that are not the course's. Fewer make an answer short or forced.
KEPT, ADDED = 0.8, 0.7  # The least that two answers share, of the shorter and of the longer.
MAX_MODELS = 8  # A step that more models have is too common to find one by.
RARE, MIN_STEPS = 3, 3  # The most students who have a rare step, and the least steps of a copy.
RAISED = 50  # Rare steps raise an answer so far at most: it is shown, but after longer matches.


class Member(NamedTuple):
    """An answer's fault, or 0, and the weight in symbols of what it shares with its family."""

    fault: int
    symbols: int


@dataclass(eq=False)
class Family:
    """Answers that match a worked answer, or else the first of them or a variant of that."""

    task: str
    worked: str = ""
    members: dict[int, Member] = field(default_factory=dict)

    def is_wrong(self, students: Iterable[int]) -> bool:
        """Whether these students' answers are all wrong in one way."""
        faults = {self.members[student].fault for student in students}
        return not self.worked and len(faults) == 1 and faults != {0}


@dataclass(frozen=True, eq=False)
class Model:
    """A form that others are compared with. Variants of a `first` are models too."""

    steps: Counter[int]
    family: Family
    first: bool


class Answers:
    """The forms of a class's answers to a task. Their text is not kept."""

    def __init__(self, task: str, shown: Shown) -> None:
        self.task, self.shown = task, shown
        self.sizes: dict[int, tuple[int, int]] = {}  # A step's symbols, and its own symbols.
        self.forms: dict[Form, list[tuple[int, int]]] = defaultdict(list)
        self.writers: Counter[int] = Counter()  # How many students have each step.

    def add(self, student: int, code: str, fault: int) -> None:
        """Take in an answer. Those that are wrong in the same way have the same `fault`."""
        form = self._form(code)
        self.writers.update(set(form))
        if sum(self.sizes[step][1] for step in form) >= MIN_OWN:
            self.forms[form].append((student, fault))

    def families(self, worked: list[str]) -> list[Family]:
        """Return the families that have two answers or more, of which one may be ours."""
        ours = [Model(Counter(self._form(code)), Family(self.task, code), False) for code in worked]
        found = [model.family for model in ours]
        index: dict[int, list[Model]] = defaultdict(list)
        for form in sorted(self.forms, key=lambda form: (self._size(Counter(form)), form)):
            counts = Counter(form)  # The shortest come first, so an original precedes its copies.
            near = dict.fromkeys(model for step in counts for model in index.get(step, ()))
            best = self._best(counts, ours) or self._best(counts, near)
            model = Model(counts, best.family if best else Family(self.task), first=not best)
            if not best or (best.first and best.steps - counts):
                for step in counts:
                    index[step] += [model] * (len(index[step]) < MAX_MODELS)
            found += [model.family] * model.first
            own = self._evidence(counts, (best or model).steps)
            model.family.members |= {who: Member(fault, own) for who, fault in self.forms[form]}
        return [family for family in found if len(family.members) + bool(family.worked) > 1]

    def _best(self, counts: Counter[int], models: Iterable[Model]) -> Model | None:
        best, most, size = None, 0.0, self._size(counts)
        for model in models:
            common = counts & model.steps
            if (shared := self._size(common)) < ADDED * size:
                continue
            shorter, longer = sorted([size, self._size(model.steps)])
            close = shared >= KEPT * shorter and shared >= ADDED * longer
            if close and shared / longer > most and self._size(common, own=True) >= MIN_OWN:
                best, most = model, shared / longer
        return best

    def _evidence(self, counts: Counter[int], model: Counter[int]) -> int:
        """Count the shared symbols, and those of rare steps twice if a whole answer is shared.

        The larger a class, the more chance matches it has, but the fewer natural steps are rare.
        A bug has few mends, so there nothing counts twice.
        """
        common = counts & model
        own, whole = self._size(common, own=True), common in (counts, model)
        if not whole or common.total() < MIN_STEPS or self.task in self.shown.to_mend:
            return own
        rare = Counter({step: n for step, n in common.items() if self.writers[step] <= RARE})
        return max(own, min(own + self._size(rare, own=True), RAISED))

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
