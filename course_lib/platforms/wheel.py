"""Our own wheel, packed from the running package, so that it needs no build tool or network."""

import base64
import csv
import hashlib
import io
import tomllib
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

from .. import __version__
from ..bundled import DATA, NOTEBOOKS
from ..grading.listing import LITTER
from ..grading.sandbox import PACKAGE

NAME = "derivatives-and-scale"
STEM = f"{NAME.replace('-', '_')}-{__version__}"
FILE = f"{STEM}-py3-none-any.whl"
WHEEL = "Wheel-Version: 1.0\nGenerator: course_lib\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def build_wheel() -> bytes:
    """Return a wheel of the course as it is here, in a clone or installed."""
    buffer, record = io.BytesIO(), io.StringIO()
    with zipfile.ZipFile(buffer, "w") as wheel:  # It is mostly pictures, which do not shrink.
        for name, content in _members():
            wheel.writestr(name, content)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode()
            csv.writer(record).writerow([name, f"sha256={digest.rstrip('=')}", len(content)])
        name = f"{STEM}.dist-info/RECORD"
        wheel.writestr(name, f"{record.getvalue()}{name},,\r\n")
    return buffer.getvalue()


def installed_versions() -> list[str]:
    """Return `numpy==2.1.3` and so on, for the packages that the course requires."""
    pins = []
    for name in (Requirement(line).name for line in _needs()[1]):
        with suppress(metadata.PackageNotFoundError):
            pins.append(f"{name}=={metadata.version(name)}")
    return pins


def _members() -> Iterator[tuple[str, bytes]]:
    yield from _tree(PACKAGE, "course_lib", without="_bundled")
    yield from _tree(NOTEBOOKS, "course_lib/_bundled/notebooks", without="src")
    yield from _tree(DATA, "course_lib/_bundled/data")
    python, requirements = _needs()
    fields = ["Metadata-Version: 2.1", f"Name: {NAME}", f"Version: {__version__}"]
    fields += [f"Requires-Python: {python}", *(f"Requires-Dist: {r}" for r in requirements)]
    info = {
        "METADATA": "\n".join(fields) + "\n",
        "WHEEL": WHEEL,
        "entry_points.txt": "[console_scripts]\ncourse = course_lib.cli:main\n",
        "licenses/LICENSE": _licence(),
    }
    yield from ((f"{STEM}.dist-info/{name}", text.encode()) for name, text in info.items())


def _tree(folder: Path, place: str, without: str = "") -> Iterator[tuple[str, bytes]]:
    for path in sorted(folder.iterdir()):
        if path.name != without and not LITTER.fullmatch(path.name):
            name = f"{place}/{path.name}"
            yield from _tree(path, name) if path.is_dir() else [(name, path.read_bytes())]


def _is_clone() -> bool:
    return not NOTEBOOKS.is_relative_to(PACKAGE)


def _needs() -> tuple[str, list[str]]:
    """Return the versions of Python and the packages that the course requires, without extras."""
    if _is_clone():
        project = tomllib.loads((PACKAGE.parent / "pyproject.toml").read_text("utf-8"))["project"]
        return project["requires-python"], project["dependencies"]
    lines = [line for line in metadata.requires(NAME) or [] if "extra ==" not in line]
    return metadata.metadata(NAME)["Requires-Python"], lines


def _licence() -> str:
    if _is_clone():
        return (PACKAGE.parent / "LICENSE").read_text("utf-8")
    return metadata.distribution(NAME).read_text("licenses/LICENSE") or ""
