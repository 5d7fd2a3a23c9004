"""Writing an export's two files, never over the input or over a file that was edited."""

import io
import zipfile
from collections.abc import Iterable
from pathlib import Path

from ..files import digest, read_digests, write_atomically, write_digests

RECORD, FEEDBACK = ".course-export.json", "feedback.zip"


def require_free(out: Path, source: Path) -> None:
    """Refuse a folder in which the export would replace something that is not its own."""
    if out.exists() and not out.is_dir():
        raise ValueError(f"--out is {out}, which is a file; name a folder")
    if source.name.lower() in (RECORD, FEEDBACK):
        raise ValueError(f"--into is {source}; name the table, a CSV file")
    if (out / source.name).exists() and source.samefile(out / source.name):
        raise ValueError(f"--out is the folder of {source}, which would be lost; name another")
    ours = read_digests(out / RECORD)
    for path in out / source.name, out / FEEDBACK:
        if path.exists() and (path.is_dir() or digest(path.read_bytes()) != ours.get(path.name)):
            raise ValueError(
                f"{path} was edited, or is not from `course export`; move it, or name another --out"
            )


def write_export(out: Path, name: str, table: bytes, pages: Iterable[tuple[str, bytes]]) -> None:
    """Write the table and the zip. Without pages, leave no older zip behind."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, page in pages:
            archive.writestr(path, page)
    out.mkdir(parents=True, exist_ok=True)
    ours = read_digests(out / RECORD)
    files = {name: table} | ({FEEDBACK: buffer.getvalue()} if archive.namelist() else {})
    for file, content in files.items():
        write_atomically(out / file, content)
        ours[file] = digest(content)
        write_digests(out / RECORD, ours)
    if FEEDBACK not in files:
        (out / FEEDBACK).unlink(missing_ok=True)
