"""One student's result as a file, so that a run can resume and memory need not hold a class."""

import base64
import hashlib
import json
import re
import unicodedata
from pathlib import Path
from typing import Any

import numpy as np

from ..exercises.marking import Verdict
from ..exercises.pictures import ALT, panels
from ..files import write_atomically
from .examining import Result

Record = dict[str, Any]
DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d")
MAX_DRAWN = 64
_DRAWN: dict[bytes, str] = {}


def file_stem(student: str) -> str:
    """Return a file name that is safe on every system, and differs between students."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,59}", student) and not DEVICES.fullmatch(student):
        return student
    letters = unicodedata.normalize("NFKD", student).encode("ascii", "ignore").decode()
    readable = re.sub(r"[^A-Za-z0-9]+", "_", letters).strip("_")[:40] or "student"
    return f"{readable}.{hashlib.sha256(student.encode()).hexdigest()[:8]}"


def save(folder: Path, student: str, key: str, result: Result) -> None:
    """Store a result under a key that stands for everything it depends on."""
    record = {
        "key": key,
        "status": result.status,
        "score": result.score if result.verdicts else None,
        "notes": result.notes,
        "written": result.written,
        "pictures": [base64.b64encode(picture).decode() for picture in result.pictures],
        "answers": result.answers,
        "tasks": {
            v.name: {"score": v.score, "messages": v.messages, "picture": _picture(v)}
            for v in result.verdicts
        },
    }
    write_atomically(folder / f"{file_stem(student)}.json", json.dumps(record).encode())


def load(folder: Path, student: str) -> Record:
    """Return a stored result, or an empty one if there is none that can be read."""
    try:
        record = json.loads((folder / f"{file_stem(student)}.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return record if isinstance(record, dict) else {}


def _picture(verdict: Verdict) -> str:
    """Draw a wrong result. A class shares its inputs, so the same mistake has the same picture."""
    if not verdict.arrays:
        return ""
    key = hashlib.sha256()
    for array in verdict.arrays:
        key.update(f"{array.shape} {array.dtype}".encode() + array.tobytes())
    picture = _DRAWN.pop(key.digest(), None) or _draw(*verdict.arrays)
    _DRAWN[key.digest()] = picture
    if len(_DRAWN) > MAX_DRAWN:
        del _DRAWN[next(iter(_DRAWN))]  # The one that was not needed for longest.
    return picture


def _draw(got: np.ndarray, want: np.ndarray) -> str:
    if not (shown := panels(got, want)):
        return ""
    from ..viz.figures import encode, figure

    image = figure(*shown, alt=ALT).image
    return base64.b64encode(encode(image, "jpeg", quality=80)).decode()
