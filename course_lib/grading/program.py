"""A notebook's code as separate statements, so that one that fails takes no other with it."""

import ast
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from .parsing import UNPARSABLE, blocks, code_cells, compiles, parse, python, syntax_error
from .reading import Cell
from .usage import FUNCTIONS, Usage, bound_by, usage

SKIPPED = re.compile(
    r"get_ipython\(\)\.(system\(|run_(line|cell)_magic\('(pip|conda|uv|timeit|matplotlib|reset)')"
    r"|hint\(\w+\)\Z|if solved\(\w+\)( and solved\(\w+\))*:"
    r"|(del )?(builtins|__builtins__)\.\w+( *=|\Z)"  # The kernel itself needs those.
)
CHECK = re.compile(r"(?:print\(|assert |\w+ = )?check\( *(\w+) *\)\)?")
RENAMED = re.compile(r"""check\( *(\w+), *(?:name *= *)?["']([^\W\d]\w*)["'] *\)""")


@dataclass(frozen=True, eq=False)
class Statement:
    """Top-level code, the number of its cell, and what it does with names.

    A `def` has `parameters`. Three kinds are never run: a `check` of the task `checks`, a function
    with a syntax `error`, and a `stub`, as the blank sheet has it, whose name is bound elsewhere.
    """

    source: str
    cell: int
    uses: Usage = field(default_factory=Usage)
    parameters: tuple[str, ...] | None = None
    stub: bool = False
    checks: str = ""
    error: str = ""
    runs: bool = True

    @property
    def binds(self) -> frozenset[str]:
        return self.uses.binds

    @property
    def touches(self) -> frozenset[str]:
        """The names that running it may rebind, delete or alter."""
        return self.binds if self.parameters is not None else self.binds | self.uses.changes

    @property
    def place(self) -> str:
        return f"cell {self.cell}, `{self.source.splitlines()[0][:60]}`"


def statements(cells: Sequence[Cell], names: Collection[str]) -> tuple[list[Statement], list[str]]:
    """Return the statements of a notebook with the tasks `names`, and its syntax errors."""
    found, errors = list[Statement](), []
    for number, source in code_cells(cells):
        error = syntax_error(source)
        found += _rescue(source, number, error) if error else _parse(source, number)
        errors += [f"Cell {number} has a syntax error: {error}"] if error else []
    written = {name for s in found if not s.stub for name in s.uses.functions}
    for number, cell in enumerate(cells, 1):  # An answer whose cell was turned into text.
        defined = set(re.findall(r"^def (\w+)\(", cell.source, re.MULTILINE)) & set(names)
        if cell.kind not in ("code", "comment") and defined - written and compiles(cell.source):
            found += _parse(cell.source, number)
    found.sort(key=lambda statement: statement.cell)
    bound = {name for statement in found if not statement.stub for name in statement.binds}
    found = [replace(s, runs=False) if s.stub and s.binds <= bound else s for s in found]
    return list(_with_effects(found)), errors


def needed(program: Sequence[Statement], names: Collection[str]) -> set[Statement]:
    """Return the statements on which the functions `names` may depend."""
    wanted, chosen = {*names, "*"}, set[Statement]()
    while more := {s for s in program if (s.binds | s.uses.stores) & wanted} - chosen:
        chosen |= more
        wanted.update(*(statement.uses.reads for statement in more))
    return chosen


def _with_effects(program: list[Statement]) -> Iterator[Statement]:
    """Charge a statement with what the functions that it calls do to global names."""
    defined: dict[str, Usage] = {}
    for statement in program:
        uses = statement.uses
        called = [defined[name] for name in uses.calls & defined.keys()]
        stores = uses.stores.union(*(function.stores for function in called))
        changes = uses.changes.union(*(function.changes for function in called))
        uses = replace(uses, stores=stores, changes=changes)
        defined |= dict.fromkeys(uses.functions, uses)
        yield replace(statement, uses=uses)


def _rescue(source: str, cell: int, error: str) -> Iterator[Statement]:
    for block, sound in blocks(source):
        if sound:
            yield from _parse(block, cell)
        elif named := re.match(r"def +(\w+)|(\w+) *=", block):
            uses = Usage(binds=frozenset([named[1] or named[2]]))
            yield Statement(block, cell, uses, error=error, runs=False)


def _parse(source: str, cell: int) -> Iterator[Statement]:
    source = python(source)
    lines = [line.encode() for line in source.split("\n")]
    for node in parse(source).body:
        first = min(n.lineno for n in [node, *getattr(node, "decorator_list", [])])
        own = lines[first - 1 : node.end_lineno]
        own[-1] = own[-1][: node.end_col_offset]
        own[0] = own[0][node.col_offset :]
        text = b"\n".join(own).decode()
        try:
            yield from _statements(node, text, cell)
        except UNPARSABLE:  # Too deeply nested to analyse.
            yield Statement(text, cell)


def _statements(node: ast.stmt, text: str, cell: int) -> Iterator[Statement]:
    if checked := CHECK.fullmatch(text):
        yield Statement(text, cell, checks=checked[1], runs=False)
    elif renamed := RENAMED.fullmatch(text):
        yield from _parse(f"{renamed[2]} = {renamed[1]}\ncheck({renamed[2]})", cell)
    elif SKIPPED.match(text):
        return
    elif (inner := _timed(node)) and not syntax_error(inner):
        yield from _parse(inner, cell)
    elif isinstance(node, ast.Import | ast.ImportFrom):
        for alias in list(node.names):  # Each may fail alone.
            node.names = [alias]
            yield Statement(ast.unparse(node), cell, usage(node))
    elif isinstance(node, FUNCTIONS):
        text = ast.unparse(node) if _drop_unused_imports(node) else text
        parameters = tuple(given.arg for given in [*node.args.posonlyargs, *node.args.args])
        yield Statement(text, cell, usage(node), parameters, stub=_is_stub(node))
    else:
        tried = node.body if isinstance(node, ast.Try) else []
        imports = [line for line in tried if isinstance(line, ast.Import | ast.ImportFrom)]
        if sum(len(line.names) for line in imports) > 1:
            yield from _parse("\n".join(map(ast.unparse, imports)), cell)
        yield Statement(text, cell, usage(node))


def _timed(node: ast.stmt) -> str:
    """Return the code inside ``%%time`` and its like, as nbconvert exports them."""
    match node:
        case ast.Expr(ast.Call(ast.Attribute(attr=method), [ast.Constant(magic), *_, last])) if (
            method in ("run_cell_magic", "run_line_magic")
            and magic in ("time", "capture", "prun")
            and isinstance(last, ast.Constant)
        ):
            return str(last.value)
    return ""


def _drop_unused_imports(node: ast.FunctionDef | ast.AsyncFunctionDef) -> bool:
    """Take from a function's shared import lines what it never uses. Return whether any was."""
    used, dropped = {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}, False
    for line in node.body:
        if isinstance(line, ast.Import | ast.ImportFrom):
            kept = [alias for alias in line.names if bound_by(alias) in used] or line.names
            dropped, line.names = dropped or kept != line.names, kept
    return dropped


def _is_stub(node: ast.FunctionDef | ast.AsyncFunctionDef) -> bool:
    """Whether this is a function as the blank sheet has it."""
    body = node.body[1:] if ast.get_docstring(node) is not None else node.body
    return [ast.unparse(line).removesuffix("()") for line in body] == ["raise NotImplementedError"]
