"""From families of answers to groups of students, ranked by the strength of the evidence."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

from .families import Family

ENOUGH = 40  # The least strength that is shown.
WRONG = 2  # A shared answer counts so many times if it is wrong.
COMMON = 0.5  # What is left of its weight if the whole class has it.


@dataclass
class Group:
    """Students, and the families that they share. Some may lack one or another of these."""

    students: set[int]
    families: list[Family]
    strength: float

    @property
    def worked(self) -> bool:
        return bool(self.families[0].worked)

    def having(self, family: Family) -> list[int]:
        """Return the students of the group who have an answer."""
        return sorted(student for student in self.students if student in family.members)


def groups(families: Sequence[Family], size: int) -> list[Group]:
    """Return the groups in a class of `size`, the strongest first."""
    ours = _owned(family for family in families if family.worked)
    found = [_group(set(who), ours, size) for who in _alike(ours)]
    found = [group for group in found if group.strength >= ENOUGH]
    found += _among_students([family for family in families if not family.worked], size)
    return sorted(found, key=lambda group: (-group.strength, min(group.students)))


def _among_students(families: list[Family], size: int) -> list[Group]:
    owned = _owned(families)
    pairs: dict[tuple[Family, Family], list[int]] = defaultdict(list)
    for student, own in owned.items():
        for pair in combinations(own, 2):
            pairs[pair].append(student)
    sets = [*_alike(owned), *pairs.values(), *(family.members for family in families)]
    distinct = sorted({tuple(sorted(students)) for students in sets if len(students) > 1})
    candidates = [_group(set(students), owned, size) for students in distinct]
    found: list[Group] = []
    homes: dict[int, Group] = {}
    for group in sorted(candidates, key=lambda group: -group.strength):
        if group.strength < ENOUGH:
            break
        known = (homes[student] for student in sorted(group.students) if student in homes)
        if not (home := next((other for other in known if _extends(group, other)), None)):
            found.append(home := group)
        home.students |= group.students
        homes.update({student: home for student in group.students if student not in homes})
    return found


def _extends(group: Group, home: Group) -> bool:
    """Whether a weaker group adds nothing to another, or only students with most of its work."""
    if not set(group.families) <= set(home.families):
        return False
    most = 2 * len(group.families) > len(home.families) and 2 * group.strength > home.strength
    return most or group.students <= home.students


def _owned(families: Iterable[Family]) -> dict[int, list[Family]]:
    owned = defaultdict(list)
    for family in families:
        for student in family.members:
            owned[student].append(family)
    return owned


def _alike(owned: dict[int, list[Family]]) -> list[list[int]]:
    """Return the students who have exactly the same families."""
    alike = defaultdict(list)
    for student, own in owned.items():
        alike[tuple(own)].append(student)
    return list(alike.values())


def _group(students: set[int], owned: dict[int, list[Family]], size: int) -> Group:
    shared = [f for f in owned[min(students)] if all(student in f.members for student in students)]
    explained = len(students) - 2 if len(shared) > 1 else 0  # One forced answer makes no ring.
    rarity = [_rarity(len(family.members) - explained, size) for family in shared]
    weights = [_weight(family, students) * r for family, r in zip(shared, rarity, strict=True)]
    return Group(students, shared, sum(weights))


def _weight(family: Family, students: set[int]) -> float:
    """An answer weighs as much as the symbols of their own that all these students share."""
    symbols = min(family.members[student].symbols for student in students)
    return symbols * (WRONG if family.is_wrong(students) else 1)


def _rarity(having: int, size: int) -> float:
    """Fall from 1, for an answer that two students have, to `COMMON` for one that all have."""
    return COMMON ** (math.log(max(having, 2) / 2) / math.log(max(size, 3) / 2))
