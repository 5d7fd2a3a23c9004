"""Calling an answer once, and recording what happened. This part runs beside the student's code."""

import ast
import copy
import inspect
import textwrap
import threading
import traceback
import warnings
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from functools import lru_cache
from io import StringIO
from types import CodeType
from typing import Any

import numpy as np

from .definition import Function
from .forbidden import is_library, watching
from .values import identical, plain

BLANK = "NotImplementedError"
OUT_OF_MEMORY = "Your function ran out of memory."
LEFTOVER = (
    "`{}` stops at a leftover `raise NotImplementedError()`. Delete that line, and make sure that "
    "the function returns its result."
)
MAX_PRINTED = 2000

# A call swaps the process's warning filters and streams. Two that overlapped would each put back
# what they found, and the later one would leave the other's in place for good.
_ONE_AT_A_TIME = threading.RLock()


@dataclass(frozen=True)
class Outcome:
    """What one call did. `error` is a sentence, or `BLANK`; `used` is a forbidden routine."""

    value: Any = None
    error: str = ""
    modified: bool = False
    used: str = ""
    printed: str = ""


class _Excerpt(StringIO):
    """A stream that keeps only the beginning of what it is given."""

    def write(self, text: str) -> int:
        super().write(text[: max(MAX_PRINTED - self.tell(), 0)])
        return len(text)


def call(function: Function, arguments: tuple, forbid: Sequence[str]) -> Outcome:
    """Call a function on a copy of the arguments. Warnings are not faults, and are dropped."""
    given, printed = copy.deepcopy(arguments), _Excerpt()
    value, error = None, ""
    with (
        _ONE_AT_A_TIME,
        warnings.catch_warnings(action="ignore"),
        np.errstate(all="ignore"),
        redirect_stdout(printed),
        redirect_stderr(printed),
        watching(forbid) as used,
    ):
        try:
            value = function(*given)
            if hasattr(value, "__next__"):  # A generator does its work only now.
                value = plain(value)
        except NotImplementedError as raised:
            error = _unfinished(raised, function)
        except ModuleNotFoundError as raised:
            error = _missing(raised, function)
        except MemoryError:
            error = OUT_OF_MEMORY
        except (Exception, SystemExit) as raised:
            error = _describe(raised, function)
    try:
        value = None if error else plain(value)
    except (ValueError, TypeError, OverflowError, RecursionError) as raised:
        value, error = None, f"Your function returned something that cannot be marked: {raised}."
    modified = not identical(given, arguments)
    return Outcome(value, error, modified, used[0] if used else "", printed.getvalue())


def _missing(error: ModuleNotFoundError, function: Function) -> str:
    if not error.name or "." in error.name:
        return _describe(error, function)
    return f"Your function imports the package `{error.name}`, which is not installed here."


def _unfinished(error: NotImplementedError, function: Function) -> str:
    """Tell a blank answer from one that keeps the sheet's `raise`, or that calls a blank one."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    if len(frames) > 2 and is_library(frames[-1]):
        return _describe(error, function)
    code = frames[-1].f_code
    if not _only_raises(code, code.co_filename):
        return _describe(error, function) if error.args else LEFTOVER.format(code.co_name)
    if len(frames) == 2 or code.co_name == getattr(function, "__name__", code.co_name):
        return BLANK
    return f"Your function calls `{code.co_name}`, which is not written yet."


@lru_cache(64)  # Finding the source is slow. Equal code from two files may differ in its source.
def _only_raises(code: CodeType, _file: str) -> bool:
    try:
        definition = ast.parse(textwrap.dedent(inspect.getsource(code))).body[0]
    except (OSError, SyntaxError, IndexError):
        definition = None
    if not isinstance(definition, ast.FunctionDef):  # Code that cannot run still leaves its names.
        return code.co_names == (BLANK,) and code.co_nlocals == code.co_argcount
    return all(
        isinstance(line, ast.Raise | ast.Pass)
        or (isinstance(line, ast.Expr) and isinstance(line.value, ast.Constant))
        for line in definition.body
    )


def _describe(error: BaseException, function: Function) -> str:
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    lines = [f.line for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
    place = f" at `{lines[-1]}`" if lines and lines[-1] else ""
    return f"Your function raised {type(error).__name__}{place}: {str(error)[:300]}"
