"""What a download is made of, and what is known of each student in it."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from typing import Literal

Platform = Literal[
    "", "canvas", "moodle", "blackboard", "brightspace", "gradescope", "github", "hub"
]
NOTEBOOK = re.compile(r"\.ipynb(\.txt|\.json)?$", re.IGNORECASE)
SUFFIXES = re.compile(r"(\.(ipynb|tar))?\.[a-z0-9]*[a-z][a-z0-9]*$", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class File:
    """A handed-in file. `read` returns at most one byte more than a notebook may have."""

    name: str  # The whole path inside the download, with slashes.
    read: Callable[[], bytes]

    @property
    def label(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def stem(self) -> str:
        return SUFFIXES.sub("", self.label).strip() or self.label

    def files(self) -> Iterator["File"]:
        yield self


@dataclass(eq=False)
class Folder:
    """A folder, or a zip that is read as one. `hidden` names the litter that it holds."""

    name: str
    children: dict[str, "File | Folder"] = field(default_factory=dict)
    hidden: set[str] = field(default_factory=set)

    @property
    def label(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def stem(self) -> str:
        return re.sub(r"(?i)(\.ipynb)?\.zip$", "", self.label).strip() or self.label

    def files(self) -> Iterator[File]:
        for _, child in sorted(self.children.items()):
            yield from child.files()


Node = File | Folder


@dataclass(frozen=True)
class Identity:
    """Who a student is on the platform that the download came from.

    | platform    | user                        | submissions                  |
    |-------------|-----------------------------|------------------------------|
    | canvas      | user id, or anonymous id    | attachment ids               |
    | moodle      | participant id, or group id |                              |
    | blackboard  | user name                   | the times of the attempts    |
    | brightspace | user id                     | the assignment's id          |
    | gradescope  | student id, or else e-mail  | submission ids               |
    | github      | user name, or team name     | the repository's name        |

    `sources` are the names in the download, as the platform wrote them. Both lists have the latest
    first, where the names tell.
    """

    platform: Platform = ""
    user: str = ""
    name: str = ""
    submissions: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    anonymous: bool = False
    late: bool = False

    def same_person(self, other: "Identity") -> bool:
        return bool(self.user) and (self.platform, self.user) == (other.platform, other.user)

    def joined(self, other: "Identity") -> "Identity":
        return replace(
            self,
            submissions=tuple(dict.fromkeys(self.submissions + other.submissions)),
            sources=tuple(dict.fromkeys(self.sources + other.sources)),
            late=self.late or other.late,
        )


@dataclass(frozen=True)
class Claim:
    """A file or folder, and the row that it belongs to. Attempts sort by `time`."""

    row: str
    identity: Identity
    node: Node
    time: str = ""


@dataclass
class Submissions:
    """Under each row's name: the files that may be notebooks, the other files, and the student.

    `former` has the names that version 0.1 gave to the rows of the same files.
    """

    students: dict[str, list[File]] = field(default_factory=dict)
    others: dict[str, list[str]] = field(default_factory=dict)
    identities: dict[str, Identity] = field(default_factory=dict)
    former: dict[str, set[str]] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def may_be_notebook(file: File) -> bool:
    """Whether a file is named as a notebook, is text that looks like one, or is a broken zip."""
    label = file.label.lower()
    if NOTEBOOK.search(label) or label.endswith(".zip"):
        return True
    renamed = ".ipynb" in label and not label.endswith((".pdf", ".html", ".htm"))
    if not (renamed or label.endswith((".txt", ".json", ".py")) or "." not in label):
        return False
    try:
        content = file.read().replace(b"\0", b"")  # Whatever the encoding.
    except (OSError, ValueError):
        return False
    return b'"cells"' in content or b"def " in content or b"lambda" in content
