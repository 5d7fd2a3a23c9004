"""Whose is each file? Platforms say so in their names; plain folders are judged by their shape.

A folder is either one student's, or gathers several students. Where both are likely, nothing is
guessed: the error says how to settle it.
"""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NoReturn

from ..files import digest
from .names import GATHERING, LATE, NUMBERED, VERSION, is_generic, words
from .platforms import METADATA, classroom_users, platform_claims
from .students import Claim, File, Folder, Identity, Node

DOCUMENT = re.compile(r"(?i)\.(pdf|docx?|odt|pages|rtf|html?|rar|7z|tar|t?gz)$")
HANDED_OUT = {"exercises", "solutions"}
NBGRADER = {"source", "release", "autograded", "feedback", "gradebook.db", "nbgrader_config.py"}


@dataclass
class Layout:
    """`is_notebook` tells whether a file could be marked, `is_work` whether it answers the sheet,
    and `is_ours` whether it is the blank or the worked sheet.

    `level`, if given, is the place in each path where the student's name stands, counted from 1.
    """

    is_notebook: Callable[[File], bool]
    is_work: Callable[[File], bool]
    is_ours: Callable[[File], bool]
    level: int | None = None
    ignored: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def claims(self, root: Folder, title: str) -> list[Claim]:
        """Share out a download, whose own name is `title`."""
        if self.level is None and self._is_course_folder(root):
            return [Claim(title, Identity(name=title), root)]
        claims = self._gather(root, title, 1)
        plain = [claim for claim in claims if not claim.identity.platform]
        return [claim for claim in claims if claim.identity.platform] + self._settle(plain)

    def _is_course_folder(self, root: Folder) -> bool:
        return "exercises" in root.children and not self._people(root)

    def _gather(self, folder: Folder, title: str, depth: int) -> list[Claim]:
        nodes = list(folder.children.values())
        if self.level is None and "submitted" in folder.children and NBGRADER & {*folder.children}:
            nodes = [folder.children["submitted"]]
        claims = platform_claims(folder) if self.level in (None, depth) else []
        taken = {claim.node for claim in claims}
        nodes = [node for node in nodes if node not in taken and node.label != METADATA]
        filled = [node for node in nodes if self._holds_notebook(node)]
        folders = [node for node in nodes if isinstance(node, Folder)]
        users = classroom_users(title, folders)
        rivals = [n for n in nodes if n in filled or n in folders and not is_generic(n.stem)]
        alone = len(rivals) == 1 and not claims
        platform = bool(claims) or any(len(_platform_rows(node)) > 1 for node in folders)
        own = []
        for node in folders:
            if self.level is not None:
                gathers = depth < self.level
            else:
                gathers = platform and bool(_platform_rows(node))
                gathers = gathers or node not in users and self._gathers(node, alone, depth)
            if gathers:
                claims += self._gather(node, node.stem, depth + 1)
            elif node.label in HANDED_OUT and not self._works(node):
                self.ignored.append(node.name)
            elif node in filled or not is_generic(node.stem):
                own.append(node)
            else:
                self.ignored.append(node.name)
        if self.level is None and not alone:
            self._require_one_each([node for node in own if node in filled], depth)
        for node in own:
            who = users.get(node, Identity(name=node.stem))
            claims.append(Claim(who.user or who.name, who, node))
        loose = [node for node in nodes if isinstance(node, File)]
        return claims + self._loose(loose, company=len(rivals) > 1 or bool(claims))

    def _loose(self, files: list[File], company: bool) -> list[Claim]:
        """Name single files. Where students hand in such files, a PDF is somebody's too."""
        claims = []
        notebooks = [file for file in files if self._holds_notebook(file)]
        usual = any(not is_generic(file.stem) for file in notebooks)
        for file in files:
            if is_generic(file.stem):  # The teacher's copy of the sheet is nobody's.
                counts = file in notebooks and (not company or self.is_work(file))
            else:
                counts = file in notebooks or (usual and bool(DOCUMENT.search(file.label)))
            if counts:
                claims.append(Claim(file.stem, Identity(name=file.stem), file))
            else:
                self.ignored.append(file.name)
        return claims

    def _holds_notebook(self, node: Node) -> bool:
        return any(map(self.is_notebook, node.files()))

    def _people(self, folder: Folder, outer: Sequence[str] = ()) -> list[Node]:
        """Return what stands in a folder under a name that may be a student's, and holds work."""
        found: dict[str, Node] = {}
        for node in folder.children.values():
            inner = self._people(node, outer) if isinstance(node, Folder) else []
            if is_generic(node.stem, outer) or len(inner) > 1:
                found |= {person.name: person for person in inner}
            elif any(self.is_work(file) or self.is_ours(file) for file in node.files()):
                found[VERSION.sub("", node.stem)] = node
        return list(found.values())

    def _gathers(self, folder: Folder, alone: bool, depth: int) -> bool:
        generic = is_generic(folder.stem)
        on_platform = _platform_rows(folder)
        if len(on_platform) > 1 or on_platform and (alone or generic):
            return True
        if "exercises" in folder.children and not self._people(folder):
            return False
        said, works = {*words(folder.stem)}, self._works(folder)
        numbered = len(works) > 1 and any(NUMBERED.search(work.stem) for work in works)
        if generic or GATHERING & said:
            enough = 1 if (GATHERING | LATE) & said else 2
            return generic and alone or numbered or len(self._people(folder)) >= enough
        if not alone:
            return False
        people = self._people(folder, [*said])
        others = [  # Perhaps students with a scan or another sheet, perhaps one student's extras.
            node
            for node in folder.children.values()
            if isinstance(node, Folder) or self._holds_notebook(node) or DOCUMENT.search(node.label)
            if not is_generic(node.stem, said) and node.stem not in [p.stem for p in people]
        ]
        if len(people) > 1:
            self.remarks.append(
                f"Took {folder.name} to be a folder of students. If it is one student's, add "
                f"--name-level {depth}."
            )
            return True
        if len(works) > 3 or numbered or people and len(works) > 1:
            _one_or_several(folder, works, depth)
        if people and (others or isinstance(people[0], Folder)):
            _one_or_several(folder, people + others, depth)
        return False

    def _works(self, folder: Folder) -> list[File]:
        return list({_content(f): f for f in folder.files() if self.is_work(f)}.values())

    def _require_one_each(self, folders: list[Folder], depth: int) -> None:
        """Stop at folders that look like tutorial groups: several names in each, none shared."""
        inside = {
            folder: {
                _letters(person.stem): person
                for person in self._people(folder, words(folder.stem))
                if any(map(self.is_work, person.files()))
            }
            for folder in folders
        }
        seen = Counter(name for people in inside.values() for name in people)
        crowds = {
            folder: [p for name, p in people.items() if seen[name] == 1 and len(name) > 1]
            for folder, people in inside.items()
        }
        usual = 2 * sum(len(people) > 1 for people in crowds.values()) >= len(folders)
        for folder, people in crowds.items():
            if len(people) > 2 or len(people) == 2 and usual and all(crowds.values()):
                _one_or_several(folder, people, depth)

    def _settle(self, claims: list[Claim]) -> list[Claim]:
        """Join `ana_v2` to `ana`. Stop at `ana (1)`, or a second `ana`, who may be another."""
        rows = {claim.row for claim in claims}
        groups: dict[str, list[Claim]] = {}
        for claim in claims:
            base = _base(claim.row) if self.level is None else claim.row
            joins = base in rows or is_generic(claim.row) and bool(NUMBERED.search(claim.row))
            groups.setdefault(base if joins else claim.row, []).append(claim)
        settled = []
        for row, group in groups.items():
            places = {claim.node.name.rpartition("/")[0] for claim in group}
            numbered = any(NUMBERED.search(claim.row) for claim in group)
            numbered = self.level is None and (numbered or is_generic(row))
            contents = {frozenset(map(_content, self._notebooks(claim.node))) for claim in group}
            if len(contents - {frozenset()}) > 1 and (len(places) > 1 or numbered):
                if self.level is None:
                    _same_name([claim.node for claim in group])
                group = [replace(c, row=f"{c.node.name.rpartition('/')[0]}/{row}") for c in group]
                settled += [replace(claim, row=claim.row.lstrip("/")) for claim in group]
            else:
                settled += [Claim(row, Identity(name=row), claim.node) for claim in group]
        return settled

    def _notebooks(self, node: Node) -> list[File]:
        return [file for file in node.files() if self.is_notebook(file)]


def _base(name: str) -> str:
    while (shorter := VERSION.sub("", NUMBERED.sub("", name))) not in (name, ""):
        name = shorter
    return name


def _letters(name: str) -> str:
    return " ".join(word for word in words(_base(name)) if word.isalpha() or len(word) > 2)


def _platform_rows(folder: Folder) -> set[str]:
    inner = (_platform_rows(n) for n in folder.children.values() if isinstance(n, Folder))
    return {claim.row for claim in platform_claims(folder)} or set().union(*inner)


def _content(file: File) -> str:
    try:
        return digest(file.read())
    except (OSError, ValueError):
        return file.name


def _listed(nodes: Sequence[Node]) -> str:
    return ", ".join(node.name for node in nodes[:4]) + ", ..." * (len(nodes) > 4)


def _one_or_several(folder: Folder, nodes: Sequence[Node], depth: int) -> NoReturn:
    raise ValueError(
        f"cannot tell whether {folder.name} is one student, or a folder of students: it holds "
        f"{_listed(nodes)}. Add --name-level {depth} if it is one student, or --name-level "
        f"{depth + 1} if the names inside it are the students'"
    )


def _same_name(nodes: Sequence[Node]) -> NoReturn:
    raise ValueError(
        f"cannot tell whether these are by one student or by several, as they differ but have one "
        f"name: {_listed(nodes)}. Put each student's files in a folder with that student's name, "
        f"or add --name-level {nodes[0].name.count('/') + 1} to give each of them a row"
    )
