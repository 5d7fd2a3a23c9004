"""`course gradescope`: the zip from which Gradescope builds a sheet's autograder."""

import io
import json
import secrets
import stat
import sys
import zipfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from ..files import digest, write_atomically
from ..filtering.arguments import as_integer, as_positive
from ..grading.assignment import load_assignment
from . import wheel
from .autograder import PRIVATE, SETTINGS

SCRIPTS = "setup.sh", "run_autograder"


def build_autograder(
    sheet: str,
    out: Path,
    *,
    private: Path | None = None,
    seconds: float = 10,
    megabytes: int = 1024,
    seed: int | None = None,
    report: Callable[[str], None] = print,
) -> None:
    """Write the autograder. Built over an earlier one, it keeps that one's random inputs."""
    out, private = out.expanduser(), private and private.expanduser()
    if out.is_dir() or out.suffix.lower() != ".zip":
        raise ValueError(f"--out is {out}; name a zip file, such as autograder.zip")
    assignment = load_assignment(sheet, private)
    usual = _seed_of(out) if out.exists() else secrets.randbits(48)
    settings = {
        "sheet": assignment.number,
        "seed": usual if seed is None else as_integer(seed, "--seed", 0, 2**63),
        "seconds": as_positive(seconds, "--timeout", 3600),
        "megabytes": as_integer(megabytes, "--memory", 400, 2**20),
    }
    files = {name: Path(__file__).with_name(name).read_bytes() for name in SCRIPTS}
    files[SETTINGS] = json.dumps(settings, indent=1).encode()
    files["python.txt"] = "{}.{}\n".format(*sys.version_info).encode()
    files["versions.txt"] = "".join(f"{pin}\n" for pin in wheel.installed_versions()).encode()
    files[wheel.FILE] = wheel.build_wheel()
    files |= {PRIVATE: private.read_bytes()} if private else {}
    out.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(out, _zipped(files))
    report(f"Wrote {out} for {assignment.title}, with the seed {settings['seed']}.")
    report(
        f"In Gradescope, give the autograder {assignment.points:g} points, and add a question of "
        f"{assignment.written_points} points, marked by hand, for the written answer."
    )


def _zipped(files: dict[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system = 3  # Unix, also on Windows, or the modes would be ignored.
            member.external_attr = (stat.S_IFREG | (0o755 if name in SCRIPTS else 0o644)) << 16
            archive.writestr(member, content)
        archive.comment = _seal(archive)
    return buffer.getvalue()


def _seal(archive: zipfile.ZipFile) -> bytes:
    """Return a comment for the zip that no longer fits once a file in it is edited."""
    listing = sorted((member.filename, member.CRC) for member in archive.infolist())
    return f"course gradescope {digest(json.dumps(listing).encode())}".encode()


def _seed_of(path: Path) -> int:
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        if archive.comment == _seal(archive):
            return json.loads(archive.read(SETTINGS))["seed"]
    raise ValueError(
        f"{path} was edited, or is not from `course gradescope`; move it, or name another --out"
    )
