"""As much Python as can be had from a notebook's cells, be they split, magic or partly broken."""

import ast
import re
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from IPython.core.inputtransformer2 import TransformerManager

from .reading import Cell

UNPARSABLE = (SyntaxError, ValueError, RecursionError, MemoryError)
TRANSPARENT_MAGIC = re.compile(r"\A\s*%%(time|capture|prun)\b.*|^%time +", re.MULTILINE)
BLOCK_START = re.compile(r"^(?=[^\s#)\]}])(?!(?:else|elif|except|finally)\b)", re.MULTILINE)
MAX_BLOCKS = 300
MAX_JOINED = 20
_SILENCE = ("ignore", None, Warning, re.compile("<cell>"), 0)


@contextmanager
def quietly() -> Iterator[None]:
    """Drop the warnings about "<cell>": a student's invalid escape is no news for the teacher.

    Notebooks are parsed on several threads. `catch_warnings` could then restore another thread's
    filters for good, so each call adds one entry and takes the same one away.
    """
    filters: Any = warnings.filters
    filters.insert(0, _SILENCE)
    try:
        yield
    finally:
        with suppress(ValueError):  # Someone has reset the filters meanwhile.
            filters.remove(_SILENCE)


def parse(source: str) -> ast.Module:
    """Return the syntax tree of plain Python, without warnings."""
    with quietly():
        return ast.parse(source, "<cell>")


def code_cells(cells: Sequence[Cell]) -> Iterator[tuple[int, str]]:
    """Yield the numbered code cells, joining again any that were split inside a function."""
    code = [(n, c.source) for n, c in enumerate(cells, 1) if c.kind == "code" and c.source.strip()]
    start = 0
    while start < len(code):
        sources = [source for _, source in code[start : start + MAX_JOINED]]
        count = 1
        while count < len(sources) and sources[count].lstrip("\n")[0] in " \t":
            count += 1
        while count > 1 and (
            compiles(textwrap.dedent(sources[count - 1])) or not _continues(sources[:count])
        ):
            count -= 1
        yield code[start][0], "\n".join(sources[:count])
        start += count


def _continues(sources: list[str]) -> bool:
    """Whether the other cells complete the last block of the first."""
    last = BLOCK_START.split(sources[0])[-1]
    return compiles("\n".join(sources)) or compiles("\n".join([last, *sources[1:]]))


def compiles(source: str) -> bool:
    """Return whether IPython would accept a cell."""
    try:
        with quietly():
            compile(python(source), "<cell>", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, True)
    except UNPARSABLE:
        return False
    return True


def python(source: str) -> str:
    """Return a cell with IPython's syntax translated."""
    try:
        parse(source)
    except UNPARSABLE:
        return TransformerManager().transform_cell(TRANSPARENT_MAGIC.sub("", source))
    return source


def syntax_error(source: str) -> str:
    """Return what keeps a cell from being parsed, or nothing."""
    try:
        parse(python(source))
    except UNPARSABLE as error:
        return str(error).replace("<cell>, ", "")[:200] or type(error).__name__
    return ""


def blocks(source: str) -> Iterator[tuple[str, bool]]:
    """Yield the top-level blocks of a cell that has a syntax error, and whether each is sound."""
    waiting = [block for block in BLOCK_START.split(source) if block.strip()][:MAX_BLOCKS]
    while waiting:
        joined = ["".join(waiting[:n]) for n in range(1, min(len(waiting), MAX_JOINED) + 1)]
        whole = next((n for n, text in enumerate(joined, 1) if _is_closed(text)), 1)
        for count in dict.fromkeys([1, whole]):
            if sound := _without_litter(joined[count - 1]):
                yield sound, True
                break
        else:
            count = 1
            yield waiting[0], False
        del waiting[:count]


def _is_closed(text: str) -> bool:
    """A decorator, a string or a bracket may carry on over lines that are not indented."""
    brackets = sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))
    waits = text.startswith("@") and not re.search(r"^(def|class) ", text, re.MULTILINE)
    return not (waits or brackets > 0 or text.count('"""') % 2 or text.count("'''") % 2)


def _without_litter(block: str) -> str:
    """Return a block if it compiles, at least without stray lines after its end; else nothing."""
    if compiles(block):
        return block
    lines = block.split("\n")
    code = [i for i, line in enumerate(lines) if line.strip() and line.lstrip()[0] != "#"]
    depth = {i: len(lines[i].expandtabs()) - len(lines[i].expandtabs().lstrip()) for i in code}
    for end in [i for i in code if depth[i] or lines[i][0] in ")]}e"][:0:-1][:MAX_JOINED] + code[
        1:2
    ]:
        head = "\n".join(lines[:end])
        if not compiles(head) or not (body := parse(python(head)).body):
            continue
        if not isinstance(last := body[-1], ast.FunctionDef):
            return head
        returns = any(isinstance(node, ast.Return) for node in ast.walk(last.body[-1]))
        if returns and depth[end] < last.body[0].col_offset:
            return head
    return ""
