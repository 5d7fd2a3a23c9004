"""Which statement answers a task, and in which states of the notebook it is tried.

docs/marking.md gives the rule. Statements are named by their positions in the program.
"""

import builtins
import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ..exercises.definition import Task
from .program import Statement

NEAREST, FIRST, LAST = "nearest", "first", "last"
MAX_OTHERS = 2
MAX_STEPS = 300
Plan = dict[int, dict[str, int]]  # In order of running: the statement that supplies each name.


@dataclass(frozen=True)
class Answer:
    """A statement that binds a task's name. One that is not `main` may be no function at all."""

    task: str
    position: int
    main: bool
    places: list[int]  # It is tried when the notebook has run up to each of these.
    plans: list[Plan]  # And then apart from the notebook, with each of these.


class Layout:
    """Who binds and alters each name of a program."""

    def __init__(self, program: Sequence[Statement]) -> None:
        self.program = program
        self.running = {i: statement for i, statement in enumerate(program) if statement.runs}
        self.imported = {name for s in self.running.values() for name in s.uses.imports}
        self.touching: dict[str, list[int]] = {}
        for position, statement in self.running.items():
            for name in statement.touches:
                self.touching.setdefault(name, []).append(position)
        self._stars = self.touching.get("*", [])
        imports = {i: s.source for i, s in self.running.items() if s.uses.imports}
        firsts = {source: i for i, source in reversed(imports.items())}
        self._repeats = imports.keys() - firsts.values()

    def answers(self, task: Task) -> list[Answer]:
        """Return the task's last definition, and any later use of its name that may replace it."""
        bound = [i for i in self.touching.get(task.name, []) if task.name in self.program[i].binds]
        ends = dict(zip(bound, [*bound[1:], len(self.program)], strict=False))
        defined = [i for i in bound if self.program[i].parameters is not None]
        meant = [i for i in defined if self._meant(task, i, ends[i])]
        fitting = [i for i in defined if self._fits(task, i)]
        main = (meant or fitting or defined)[-1:] or bound[-1 - MAX_OTHERS :][:1]
        others = [i for i in bound if i > main[0]][-MAX_OTHERS:]
        return [self._answer(task.name, i, i in main) for i in [*main, *others]]

    def needs(self, position: int, without: Collection[str]) -> list[int]:
        """Return a statement, then those that it depends on, apart from the names `without`."""
        plan, found = self._plan(position, NEAREST), [position]
        for reader in found:
            sources = {
                source for name, source in plan.get(reader, {}).items() if name not in without
            }
            found += sorted(sources.difference(found))
        return [position, *sorted(found[1:])]

    def _fits(self, task: Task, position: int) -> bool:
        return len(self.program[position].parameters or ()) == len(task.parameters)

    def _meant(self, task: Task, position: int, end: int) -> bool:
        """Whether a function has the parameters of the sheet, or as many and a `check`."""
        given = self.program[position].parameters or ()
        checked = any(s.checks == task.name for s in self.program[position:end])
        same = given == task.parameters or (task.parameters and given[:-1] == task.parameters)
        return bool(same) or (checked and self._fits(task, position))

    def _answer(self, task: str, position: int, main: bool) -> Answer:
        plans = [self._plan(position, policy) for policy in (NEAREST, FIRST, LAST)]
        names = {name for plan in plans for i in plan for name in self.program[i].uses.reads}
        names |= {"*"}
        data = {name for name in names if self._is_data(name)}
        involved = [i for i, s in self.running.items() if self._affects(s, names, data)]
        cell, end = self.program[position].cell, len(self.program)
        checks = [i for i in range(position, end) if self.program[i].checks == task]
        after = next((i for i in range(position, end) if self.program[i].cell != cell), end)
        places = [checks[0] if checks else after]
        for place in [*checks[-1:], end]:
            if any(places[-1] <= i < place and i not in self._repeats for i in involved):
                places.append(place)
        distinct = [plan for n, plan in enumerate(plans) if plan not in plans[:n]]
        tidy = self._is_tidy(involved, plans[0]) and not any(map(self._is_contested, names))
        return Answer(task, position, main, places, [] if tidy else distinct)

    def _is_tidy(self, involved: list[int], plan: Plan) -> bool:
        """Whether all that may matter to an answer is needed by it."""
        own = {self.program[i].source for i in plan}
        return all(self.program[i].source in own for i in involved)

    def _is_contested(self, name: str) -> bool:
        """Whether a name means different things in different places."""
        touching = [self.program[i] for i in self.touching.get(name, [])]
        if hasattr(builtins, name):
            return any(name in statement.binds for statement in touching)
        if name in self.imported:
            binding = {s.source for s in touching if name in s.binds}
            return len(binding) > 1 and not all(re.fullmatch(r"import [\w.]+", s) for s in binding)
        return len({statement.cell for statement in touching}) > 1

    def _is_data(self, name: str) -> bool:
        uses = [self.program[i].uses for i in self.touching.get(name, [])]
        return any(name in use.binds - use.functions - use.imports for use in uses)

    def _affects(self, statement: Statement, names: set[str], data: set[str]) -> bool:
        """Whether running a statement may matter to code that reads `names`."""
        uses = statement.uses
        if statement.parameters is not None:
            return bool(uses.binds & names)
        patches = uses.stores & self.imported
        return bool(
            uses.opaque or patches or (uses.binds | uses.stores) & names or uses.reads & data
        )

    def _plan(self, position: int, policy: str) -> Plan:
        """Return what a statement needs, each after what it needs in turn."""
        plan: Plan = {}
        entered: set[int] = set()

        def enter(reader: int) -> None:
            if reader not in entered and len(entered) < MAX_STEPS:
                entered.add(reader)
                sources = self._sources(reader, policy)
                for source in sources.values():
                    enter(source)
                plan[reader] = sources

        enter(position)
        return plan

    def _sources(self, reader: int, policy: str) -> dict[str, int]:
        statement, sources = self.program[reader], {}
        for name in sorted(statement.uses.reads | statement.uses.imports | statement.uses.changes):
            if statement.parameters is not None and name in statement.binds:
                continue
            if (source := self._source(name, reader, policy)) is not None:
                sources[name] = source
            elif self._stars and not hasattr(builtins, name) and not statement.uses.imports:
                sources |= {f"*{star}": star for star in self._stars}
        return sources

    def _source(self, name: str, reader: int, policy: str) -> int | None:
        """Return the statement from which another takes a name; None for a builtin or none."""
        statement = self.program[reader]
        versions = [i for i in self._versions(name, statement) if i != reader]
        above, below = [i for i in versions if i < reader], [i for i in versions if i > reader]
        if name in statement.touches:  # It builds on the value before, or leaves it if it fails.
            return above[-1] if above else None
        late = bool(statement.uses.functions)  # A function looks names up only when it is called.
        seen = versions if late else above
        if policy == LAST and seen:
            return seen[-1]
        if beside := [i for i in seen if self.program[i].cell == statement.cell]:
            return beside[-1]
        if hasattr(builtins, name) and (policy == FIRST or not above):
            return None
        if policy != FIRST and above:
            return above[-1]
        pool = above or below
        cell = self.program[pool[0]].cell if pool else None
        return max((i for i in pool if self.program[i].cell == cell), default=None)

    def _versions(self, name: str, reader: Statement) -> list[int]:
        """Return who binds or alters a name, but for those that cannot be what the reader means."""
        touching = {i: self.program[i] for i in self.touching.get(name, [])}
        code = [i for i, s in touching.items() if name in s.uses.functions | s.uses.imports]
        builtin, called = hasattr(builtins, name), name in reader.uses.calls
        if name in self.imported or (called and (code or builtin)):
            return code
        cells = {reader.cell} if builtin else {s.cell for s in touching.values() if name in s.binds}
        everywhere = (self._is_data(name) or not code) and not builtin
        return [
            i
            for i, s in touching.items()
            if i in code or ((everywhere or s.cell in cells) and not s.source.startswith("del "))
        ]
