"""The form of an answer: its steps, without all that renaming and reformatting can change."""

import ast
import builtins
import re
from collections import defaultdict
from collections.abc import Iterator

from ..parsing import UNPARSABLE
from ..usage import FUNCTIONS

Step = tuple[str, ...]  # One statement, or the head of a block, as symbols.
INERT = (ast.Pass, ast.Assert, ast.Delete, ast.Global, ast.Nonlocal, ast.Import, ast.ImportFrom)
BLOCKS = ("body", "handlers", "orelse", "finalbody", "cases")
NOT_COUNTED = ("ctx", "kind", "type_comment", "annotation", "simple", "type_params", *BLOCKS)
SILENT = (ast.Attribute, ast.BinOp, ast.BoolOp, ast.UnaryOp, ast.Compare, ast.Call, ast.Expr)
MODULES = {"np", "numpy", "scipy", "math", "cl", "course_lib", "ndimage"}
OWN = "$"  # Begins a name that the student chose.


def steps(source: str, task: str | None = None) -> list[Step]:
    """Return the steps that the function `task` needs, or with no task all that the code has.

    Code that cannot be parsed, or is nested too deeply, has none.
    """
    try:
        return list(_Reader(ast.parse(source, "<cell>")).read(task))
    except UNPARSABLE:
        return []


def blanked(step: Step) -> Step:
    """Return a step in which all of the student's names are one."""
    return tuple(OWN if symbol[0] == OWN else symbol for symbol in step)


class _Reader:
    """Follows names from the answer, so that what nothing reads is never met."""

    def __init__(self, module: ast.Module) -> None:
        self.own: set[str] = set()
        self.modules = set(MODULES)
        self.imported: dict[str, str] = {}
        self.waiting: dict[str, list[ast.AST]] = defaultdict(list)  # Until the name is read.
        self.ready: list[ast.AST] = []
        self.wanted: set[str] = set()
        self.module, self.everything = module, False
        self._declare(module)

    def _declare(self, node: ast.AST) -> None:
        """Note the names that a tree binds. This is quicker than `ast.walk`."""
        if isinstance(node, ast.Name):
            if not isinstance(node.ctx, ast.Load):
                self.own.add(node.id)
            return
        if isinstance(node, ast.arg):
            self.own.add(node.arg)
        elif isinstance(node, FUNCTIONS):
            self.own.add(node.name)
        elif isinstance(node, ast.alias):
            self.modules.add(node.asname or node.name.partition(".")[0])
            self.imported[node.asname or node.name] = node.name
        for value in vars(node).values():
            for child in value if type(value) is list else (value,):
                if isinstance(child, ast.AST) and child._fields:
                    self._declare(child)

    def read(self, task: str | None) -> Iterator[Step]:
        self.everything = task is None
        self._want(task or "")
        self._enter(self.module.body)
        while self.ready:
            node = self.ready.pop()
            for block in BLOCKS if isinstance(node, ast.stmt | ast.ExceptHandler) else ():
                self._enter(getattr(node, block, []))
            names: dict[str, str] = {}
            step = () if isinstance(node, FUNCTIONS) else tuple(self._symbols(node, names))
            for name in names:
                self._want(name)
            if len(step) > 1:
                yield step

    def _want(self, name: str) -> None:
        self.wanted.add(name)
        self.ready += self.waiting.pop(name, [])

    def _offer(self, name: str, node: ast.AST) -> None:
        (self.ready if self.everything or name in self.wanted else self.waiting[name]).append(node)

    def _enter(self, block: list[ast.stmt]) -> None:
        """Take in a block. A value is the same step whether it is named, returned or both."""
        for node in block:
            match node:
                case ast.FunctionDef(name) | ast.AsyncFunctionDef(name):
                    self._offer(name, node)
                case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                    self._assign(target, value)
                case ast.AugAssign(target, op, value):
                    self._assign(target, ast.BinOp(target, op, value))
                case ast.Return(ast.expr() as value):
                    self.ready.append(value)
                case ast.If(ast.Constant(value)):
                    self._enter(node.body if value else node.orelse)
                case ast.Expr(value) if not self.everything and not self._acts(value):
                    pass
                case _ if not isinstance(node, (*INERT, ast.AnnAssign)):
                    self.ready.append(node)

    def _assign(self, target: ast.expr, value: ast.expr) -> None:
        match target, value:
            case ast.Name(name), _:
                self._offer(name, value)
            case ast.Tuple(targets), ast.Tuple(values) if len(targets) == len(values):
                for pair in zip(targets, values, strict=True):
                    self._assign(*pair)
            case ast.Tuple(targets), _ if all(isinstance(one, ast.Name) for one in targets):
                self.ready.append(value)
            case _:
                self.ready.append(ast.Assign([target], value))

    @staticmethod
    def _acts(value: ast.expr) -> bool:
        """Whether an expression that stands alone may do something to the result."""
        match value:
            case ast.Call(ast.Name("print" | "len" | "type" | "display")):
                return False
        return isinstance(value, ast.Call | ast.Yield | ast.YieldFrom | ast.ListComp)

    def _symbols(self, node: ast.AST, names: dict[str, str]) -> Iterator[str]:
        """Yield a step's symbols. Its own names are numbered as they come, into `names`."""
        if isinstance(node, ast.Name | ast.arg):
            name = node.id if isinstance(node, ast.Name) else node.arg
            if name in self.own or (
                self.everything and name not in self.imported and not hasattr(builtins, name)
            ):
                yield names.setdefault(name, f"{OWN}{len(names)}")
            else:
                yield self.imported.get(name, name)
        elif isinstance(node, ast.Constant):
            yield re.sub(r"\.0\Z", "", repr(node.value))
        elif isinstance(node, ast.Attribute):
            yield node.attr
            if not self._is_module(node.value):
                yield from self._symbols(node.value, names)
        else:
            if not isinstance(node, SILENT):
                yield (node.arg or "**") if isinstance(node, ast.keyword) else _kind(node)
            for child in _children(node):
                yield from self._symbols(child, names)

    def _is_module(self, node: ast.expr) -> bool:
        while isinstance(node, ast.Attribute):
            node = node.value
        return isinstance(node, ast.Name) and node.id in self.modules and node.id not in self.own


def _kind(node: ast.AST) -> str:
    return "Tuple" if isinstance(node, ast.List) else type(node).__name__


def _children(node: ast.AST) -> Iterator[ast.AST]:
    for name, value in ast.iter_fields(node):
        if name not in NOT_COUNTED or isinstance(node, ast.Lambda | ast.IfExp):
            children = value if isinstance(value, list) else [value]
            if name == "keywords":
                children = sorted(children, key=lambda keyword: keyword.arg or "")
            yield from (child for child in children if isinstance(child, ast.AST))
