"""What there is to publish: the notebooks, their titles, and the parts of the course."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from ..bundled import NOTEBOOKS, lesson_number, lessons
from ..predictions import restore_results
from .markup import without_links

COURSE = "Derivatives and Scale"


@dataclass(frozen=True)
class Part:
    """A run of lessons that starts at the number `first`."""

    first: int
    name: str
    color: str


PARTS = (
    Part(0, "Before you begin", "#3D5A73"),
    Part(1, "Part I · Differentiation", "#00649E"),
    Part(7, "Part II · Reconstruction", "#B04A00"),
    Part(10, "Part III · Pyramids", "#00755A"),
    Part(12, "Part IV · Scale space", "#96407A"),
    Part(16, "Part V · Putting it to work", "#8A6100"),
    Part(19, "Further lessons", "#3D5A73"),
)


@dataclass(frozen=True)
class Lesson:
    """A notebook. `title` and `question`, the paragraph below it, are in Markdown."""

    path: Path
    notebook: NotebookNode
    title: str
    question: str

    @property
    def part(self) -> Part:
        return next(part for part in reversed(PARTS) if part.first <= int(self.path.name[:2]))


def find_lessons(source: Path | None) -> list[Path]:
    """Return the lessons in a folder, or else those of the package."""
    folder = NOTEBOOKS if source is None else Path(source).expanduser()
    if not (found := current(lessons(folder))):
        raise ValueError(f"no lessons in {folder}: name a folder of files like 03_topic.ipynb")
    return found


def current(paths: Iterable[Path]) -> list[Path]:
    """Sort files, leaving out the updates that `course start` puts beside edited ones."""
    return sorted(path for path in paths if ".new-" not in path.name)


def choose(paths: Sequence[Path], numbers: Sequence[str]) -> list[Path]:
    """Return the lessons with these numbers or names. "02" stands for 02b too."""
    wanted = {re.sub(r"^\d(?!\d)", r"0\g<0>", number) for number in numbers}
    keys = {path: {path.name[:2], lesson_number(path), path.stem} for path in paths}
    if unknown := wanted.difference(*keys.values()):
        known = " ".join(map(lesson_number, paths))
        raise ValueError(f"there is no lesson {', '.join(sorted(unknown))}; choose from {known}")
    return [path for path in paths if wanted & keys[path]]


def read_text(path: Path) -> str:
    """Return a file's text, in any Unicode encoding that an editor may have saved it in."""
    content = path.read_bytes()
    encoding = "utf-16" if content[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    try:
        return content.decode(encoding).replace("\r\n", "\n")
    except UnicodeError:
        raise ValueError(f"{path} is not Unicode text; save it as UTF-8") from None


def read_lesson(path: Path) -> Lesson:
    """Read a lesson or a sheet. One with no `#` heading is given its file's name as a title."""
    text = read_text(path)
    try:
        notebook = nbformat.reads(text, 4)
        first = next((c.source for c in notebook.cells if c.cell_type == "markdown"), "")
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise ValueError(f"{path} is not a readable notebook: {error}") from None
    restore_results(notebook, path.name)
    if opening := re.search(r"^# +(.+)\s*((?:^[^#\n].*\n?)*)", first, re.MULTILINE):
        title, question = (" ".join(without_links(text).split()) for text in opening.groups())
        return Lesson(path, notebook, title, question)
    title = path.stem.replace("_", " ")
    notebook.cells.insert(0, nbformat.v4.new_markdown_cell(f"# {title}"))
    return Lesson(path, notebook, title, "")


def by_part(found: Sequence[Lesson]) -> dict[Part, list[Lesson]]:
    """Group lessons in the order of the course, leaving out empty parts."""
    groups = {part: [lesson for lesson in found if lesson.part == part] for part in PARTS}
    return {part: group for part, group in groups.items() if group}
