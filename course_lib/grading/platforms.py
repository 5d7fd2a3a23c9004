"""The names that learning platforms give to what they let a teacher download."""

import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import yaml

from .canvas import canvas_claims
from .names import is_generic, without_title
from .students import Claim, File, Folder, Identity, Node

MOODLE = re.compile(r"(.+?)(?:_(\d+))?_assignsubmission_.*")
BLACKBOARD = re.compile(r"(.+?_.+?)_attempt_(\d{4}(?:-\d\d){5})([_.].*)?")
BRIGHTSPACE = re.compile(r"(\d+)-(\d+) - (.+?) ?- ((?:[^-]*\b|\d\d-\d\d-)20\d\d(?!\d).*|.*\.\w+)")
MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec"
METADATA = "submission_metadata.yml"
COURSE = {"README.md", "exercises"}
REPOSITORY = {".git", ".github", ".gitignore"}


def platform_claims(folder: Folder) -> list[Claim]:
    """Return those of a folder's children whose names a platform gave them."""
    claims = list(_gradescope(folder))
    for read in _moodle, _blackboard, _brightspace, canvas_claims, _accounts:
        taken = {claim.node for claim in claims}
        claims += read([node for node in folder.children.values() if node not in taken])
    return claims


def _moodle(nodes: Sequence[Node]) -> Iterator[Claim]:
    for node in nodes:
        if match := MOODLE.fullmatch(node.label):
            name, user = match[1], match[2] or ""  # Students in no team share one without an id.
            who = Identity("moodle", user, name, sources=(node.label,))
            yield Claim(f"{name} ({user})" if user else name, who, node)


def _blackboard(nodes: Sequence[Node]) -> Iterator[Claim]:
    matches = {node: match for node in nodes if (match := BLACKBOARD.fullmatch(node.label))}
    users = without_title({match[1] for match in matches.values()}, "_")
    names, titles = {}, set()
    for node, match in matches.items():  # A receipt tells where the title ends.
        if match[3] == ".txt" and isinstance(node, File):
            with suppress(OSError, ValueError):
                line = node.read()[:500].decode(errors="replace")
                receipt = re.match(r"[^:\n]*: *(.*) \((\S+)\)", line)
                if receipt and match[1].endswith(f"_{receipt[2]}"):
                    names[match[1]] = receipt[1]
                    titles.add(match[1].removesuffix(receipt[2]))
    for title in sorted(titles, key=len):
        users |= {head: head.removeprefix(title) for head in users if head.startswith(title)}
    for node, match in matches.items():
        user, name = users[match[1]], names.get(match[1], "")
        who = Identity("blackboard", user, name, (match[2],), (node.label,))
        yield Claim(user, who, node, match[2])


def _brightspace(nodes: Sequence[Node]) -> Iterator[Claim]:
    for node in nodes:
        if match := BRIGHTSPACE.fullmatch(node.label):
            user, assignment, name, rest = match.groups()
            who = Identity("brightspace", user, name, (assignment,), (node.label,))
            yield Claim(f"{name} ({user})", who, node, _time(rest.lower()))


def _accounts(nodes: Sequence[Node]) -> Iterator[Claim]:
    """nbgrader and `course collect` write ACCOUNT/ASSIGNMENT/timestamp.txt."""
    for node in nodes:
        inner = node.children.values() if isinstance(node, Folder) else ()
        if any(isinstance(n, Folder) and "timestamp.txt" in n.children for n in inner):
            yield Claim(node.label, Identity("hub", node.label, node.label), node)


def _time(text: str) -> str:
    """Make `oct 1, 2026 926 pm` sortable. A date in another language gives no order."""
    date = re.match(
        r"(?:(\d+) )?([a-z]{3})\w*\.?(?: (\d+))?,? (\d{4}) (\d\d?)\D?(\d\d) ?([ap]m)?", text
    )
    if not date or date[2] not in MONTHS:
        return ""
    hour = int(date[5]) % 12 + 12 * (date[7] == "pm") if date[7] else int(date[5])
    day = int(date[1] or date[3] or 0)
    return f"{date[4]} {MONTHS.index(date[2]):02} {day:02} {hour:02} {date[6]}"


def _gradescope(folder: Folder) -> Iterator[Claim]:
    """Give each submitter a row, also those who handed in together."""
    file = folder.children.get(METADATA)
    if not isinstance(file, File) or not any(
        re.fullmatch(r"submission_\d+", name) for name in folder.children
    ):
        return
    people = []
    for key, submitter in _submitters(file):
        name, sid, email = (_text(submitter, field) for field in ("name", "sid", "email"))
        number = key.removeprefix("submission_")
        who = Identity("gradescope", sid or email, name or email or sid or key, (number,), (key,))
        people.append((who, folder.children.get(key) or Folder(key)))
    namesakes = Counter(name for name, _ in {(w.name, w.user or w.sources) for w, _ in people})
    for who, node in people:
        row = who.name if namesakes[who.name] == 1 else told_apart(who)
        yield Claim(row, who, node, who.submissions[0].zfill(20))


def told_apart(who: Identity) -> str:
    """Return the row of a student who shares a name with another."""
    return f"{who.name} ({who.user or who.submissions[0]})"


def _submitters(file: File) -> list[tuple[str, dict]]:
    try:  # This loader builds only strings, lists and mappings, whatever tags Ruby wrote.
        data = yaml.load(file.read(), getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        return [
            (key, dict(submitter))
            for key, entry in data.items()
            for submitter in entry.get(":submitters") or entry.get("submitters") or []
        ]
    except (yaml.YAMLError, AttributeError, TypeError, ValueError, RecursionError):
        raise ValueError(
            f"{file.name} is damaged, and it alone has the students' names; export the "
            "submissions from Gradescope again"
        ) from None


def _text(submitter: dict[str, Any], field: str) -> str:
    value = submitter.get(f":{field}", submitter.get(field))
    if not isinstance(value, str) or value in ("~", "null"):
        return ""
    return " ".join("".join(c if c.isprintable() else " " for c in value).split())


def classroom_users(parent: str, folders: Sequence[Folder]) -> dict[Folder, Identity]:
    """Return the users of GitHub Classroom's repositories, each named `assignment-user`."""
    slug = parent.removesuffix("submissions")
    folders = [folder for folder in folders if not is_generic(folder.stem)]
    if slug != parent and slug.endswith("-") and all(f.stem.startswith(slug) for f in folders):
        users = {folder.stem: folder.stem.removeprefix(slug) for folder in folders}
    else:
        stems = {folder.stem for folder in folders if "-" in folder.stem}
        if len({stem.partition("-")[0] for stem in stems}) != 1 or 2 * len(stems) <= len(folders):
            return {}
        users = without_title(stems, "-")
        title = os.path.commonprefix([stem.removesuffix(user) for stem, user in users.items()])
        cloned = all(folder.hidden & REPOSITORY for folder in folders) and len(stems) > 2
        whole = any(REPOSITORY & {*f.hidden} or COURSE & {*f.children} for f in folders)
        titled = whole and any(is_generic(word) for word in title.split("-"))
        if not (cloned or titled) or all(map(str.isdigit, users.values())):
            return {}
    return {
        folder: Identity("github", users[folder.stem], "", (folder.stem,), (folder.label,))
        for folder in folders
        if users.get(folder.stem)
    }
