"""What a top-level statement does with a notebook's names, read from its syntax alone."""

import ast
import symtable
from collections.abc import Iterator
from dataclasses import dataclass

from .parsing import quietly

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)
OPAQUE = {"*", "exec", "globals", "locals", "vars", "setattr", "delattr", "get_ipython"}
DISPLAYS = {"print", "display", "plt", "viz"}
Names = frozenset[str]


@dataclass(frozen=True)
class Usage:
    """Global names, by what is done to them. The body of a function counts too, but for `binds`.

    Attributes
    ----------
    binds : assigned, imported or defined; "*" stands for all that a starred import brings
    imports, functions : those of `binds` that are imported, and those that are surely callable
    reads, calls : looked up, and those of them that are called
    stores : deleted, declared global, or given an item or attribute, as in ``np.pi = 3``
    changes : `stores`, and what a call may alter in place, as in ``taps.append(0)``
    """

    binds: Names = frozenset()
    imports: Names = frozenset()
    functions: Names = frozenset()
    reads: Names = frozenset()
    calls: Names = frozenset()
    stores: Names = frozenset()
    changes: Names = frozenset()

    @property
    def opaque(self) -> bool:
        """Whether it may bind names that cannot be seen."""
        return not OPAQUE.isdisjoint(self.binds | self.calls)


def usage(node: ast.stmt) -> Usage:
    """Return what a statement does with global names."""
    outer, inner = list(_top_level(node)), list(ast.walk(node))
    binds = frozenset(name for part in outer for name in _bound(part))
    imports = frozenset(bound_by(part) for part in outer if isinstance(part, ast.alias))
    functions = frozenset(name for part in outer for name in _callable(part))
    reads = _globals(node, inner)
    calls = {p.func.id for p in inner if isinstance(p, ast.Call) and isinstance(p.func, ast.Name)}
    stores = {name for part in inner for name in _stored(part)} & reads
    changes = {name for part in inner for name in _altered(part)} & reads
    return Usage(
        binds, imports, functions, reads, reads & calls, reads & stores, reads & (stores | changes)
    )


def bound_by(alias: ast.alias) -> str:
    """Return the name that one item of an import binds."""
    return alias.asname or alias.name.partition(".")[0]


def _top_level(node: ast.AST) -> Iterator[ast.AST]:
    yield node
    if not isinstance(node, (*FUNCTIONS, ast.ClassDef, ast.Lambda, ast.comprehension)):
        for child in ast.iter_child_nodes(node):
            yield from _top_level(child)


def _bound(node: ast.AST) -> list[str]:
    match node:
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
            return [node.name]
        case ast.alias():
            return [bound_by(node)]
        case ast.Name(id=name, ctx=ast.Store()) | ast.ExceptHandler(name=str(name)):
            return [name]
    return []


def _callable(node: ast.AST) -> list[str]:
    match node:
        case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
            return [node.name]
        case ast.Assign(targets=[ast.Name(id=name)], value=ast.Lambda()):
            return [name]
        case ast.Assign(targets=[ast.Name(id=name)], value=ast.Call(args=[ast.Name(id=first)])):
            return [name] if first == name and "vectorize" in ast.unparse(node) else []
    return []


def _globals(node: ast.stmt, parts: list[ast.AST]) -> Names:
    named = frozenset(part.id for part in parts if isinstance(part, ast.Name))
    try:
        with quietly():
            tables = [symtable.symtable(ast.unparse(node), "<cell>", "exec")]
    except SyntaxError:
        return named
    found = {symbol.get_name() for symbol in tables[0].get_symbols() if symbol.is_referenced()}
    tables = tables[0].get_children()
    for table in tables:
        found |= {symbol.get_name() for symbol in table.get_symbols() if symbol.is_global()}
        tables += table.get_children()
    for part in _top_level(node):  # These need the old value, yet count as assignments.
        if isinstance(part, ast.AugAssign | ast.Delete):
            found |= {name.id for name in ast.walk(part) if isinstance(name, ast.Name)}
    return named & found


def _root(node: ast.AST) -> list[str]:
    while isinstance(node, ast.Attribute | ast.Subscript):
        node = node.value
    return [node.id] if isinstance(node, ast.Name) else []


def _stored(node: ast.AST) -> list[str]:
    match node:
        case ast.Global(names=names):
            return names
        case ast.Name(ctx=ast.Del()):
            return [node.id]
        case ast.Attribute() | ast.Subscript() if not isinstance(node.ctx, ast.Load):
            return _root(node)
    return []


def _altered(node: ast.AST) -> list[str]:
    """A call whose result is dropped is made for its effect, on its object or its arguments."""
    match node:
        case ast.Expr(value=ast.Call() as call) if DISPLAYS.isdisjoint(_root(call.func)):
            owner = [call.func] if isinstance(call.func, ast.Attribute) else []
            given = [*owner, *call.args, *(keyword.value for keyword in call.keywords)]
            return [name for part in given for name in _root(part)]
    return []
