"""Copying every student's sheet out of their home folder.

The teacher does this as root, in folders that students control. So no link is followed, and a file
is read only if it is an ordinary one that belongs to the owner of the home.
"""

import os
import stat
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

from ..bundled import lessons
from ..exercises.catalog import sheet_number
from ..grading.reading import MAX_NOTEBOOK, read_notebook
from . import FOLDER

MAX_FILES = 20  # For one student: the latest are taken.
Report = Callable[[str], None]


def collect(sheet: str | int, homes: Path, out: Path, *, report: Report = print) -> None:
    """Copy each student's notebooks for a sheet to ``out/STUDENT/SHEET/``, as nbgrader would.

    A notebook is known by its content, so it may have been renamed or moved within the course.
    """
    number = sheet_number(sheet)
    if not hasattr(os, "fwalk"):
        raise ValueError("collecting needs Linux or macOS; run it on the hub's server")
    if out.exists() and any(out.iterdir()):
        raise ValueError(f"{out} is not empty, and may be an earlier collection; name a new folder")
    students = sorted(home for home in homes.iterdir() if _has_course(home))
    if not students:
        raise ValueError(f"no folder in {homes} holds {FOLDER}; name the folder of all homes")
    out.mkdir(mode=0o700, parents=True, exist_ok=True)
    now, handed_in = datetime.now(UTC), 0
    for home in students:
        target = out / home.name / f"sheet-{number}"
        target.mkdir(parents=True)
        (target / "timestamp.txt").write_text(f"{now:%Y-%m-%d %H:%M:%S} UTC\n", "utf-8")
        if _copy_sheets(home, number, target, report):
            handed_in += 1
        else:
            report(f"{home.name} has no notebook for sheet {number}.")
    report(f"Collected sheet {number} from {handed_in} of {len(students)} students into {out}.")


def _has_course(home: Path) -> bool:
    try:
        (home / FOLDER).lstat()
    except PermissionError:
        raise ValueError(f"{home} cannot be read; run the command with sudo") from None
    except OSError:
        return False
    return True


def _copy_sheets(home: Path, number: str, target: Path, report: Report) -> bool:
    copies: list[tuple[float, Path]] = []
    for name, changed, content in _notebooks(home, report):
        if _claims(content, name, number):
            copy = target / name
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
            os.utime(copy, (changed, changed))
            copies.append((changed, copy))
            if len(copies) > MAX_FILES:
                copies.sort(reverse=True)
                oldest = copies.pop()[1]
                oldest.unlink()
                report(f"{home.name}: {oldest.name!r} was left out, as {MAX_FILES} are later.")
    return bool(copies)


def _claims(content: bytes, name: Path, number: str) -> bool:
    """A damaged file counts by its name, so that grading reports it."""
    with suppress(ValueError):
        if declared := read_notebook(content).sheet:
            return declared == number
    return name.parent == Path("exercises") and name.name.startswith(f"{number}_")


def _notebooks(home: Path, report: Report) -> Iterator[tuple[Path, float, bytes]]:
    """Yield the path in the course, the time and the content of all notebooks but the lessons."""
    owner, course = home.stat().st_uid, home / FOLDER
    if course.is_symlink() or not course.is_dir():
        report(f"{home.name}: {FOLDER} was left out, as it is a link or a file.")
        return
    others = {Path(path.name) for path in lessons()}
    for folder, inner, files, handle in os.fwalk(course, follow_symlinks=False):
        place = Path(folder).relative_to(course)
        inner[:] = sorted(n for n in inner if not n.startswith(".") and len(place.parts) < 8)
        for name in sorted(files):
            if name.lower().endswith(".ipynb") and place / name not in others:
                try:
                    yield place / name, *_read(name, handle, owner)
                except (OSError, ValueError) as error:
                    report(f"{home.name}: {str(place / name)!r} was left out, as {error}.")


def _read(name: str, folder: int, owner: int) -> tuple[float, bytes]:
    if stat.S_ISLNK(os.lstat(name, dir_fd=folder).st_mode):
        raise ValueError("it is a link")
    handle = os.open(name, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK, dir_fd=folder)
    with os.fdopen(handle, "rb") as file:
        status = os.fstat(file.fileno())
        if not stat.S_ISREG(status.st_mode):
            raise ValueError("it is not an ordinary file")
        if status.st_uid != owner:
            raise ValueError("it belongs to another account")
        if len(content := file.read(MAX_NOTEBOOK + 1)) > MAX_NOTEBOOK:
            raise ValueError(f"it is larger than {MAX_NOTEBOOK >> 20} MB")
        return status.st_mtime, content
