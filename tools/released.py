"""List what a release promises: `python -m tools.released > tests/project/released/VERSION.json`.

The list has every name in an `__all__`, every diagram and explorer, all that the notebooks and the
manual take from the package, the classes that these return, and the commands with their flags.
"""

import argparse
import inspect
import json
import pkgutil
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any, get_overloads

import course_lib
from course_lib import cli
from course_lib.bundled import NOTEBOOKS

IMPORT = re.compile(r"^\s*from (course_lib[\w.]*) import (\([^)]*\)|[\w, ]+)", re.M)


def parameters(function: Any) -> list[list[str]]:
    """Return the name, the kind and, if it has one, the default of each parameter."""
    return [
        [p.name, p.kind.name.lower(), *([] if p.default is p.empty else [_literal(p.default)])]
        for p in inspect.signature(function).parameters.values()
    ]


def attributes(kind: type) -> set[str]:
    """Return the public attributes of a class's instances, also those set by its methods."""
    names: set[str] = set()
    for base in filter(_is_ours, kind.__mro__):
        names |= {*vars(base), *inspect.get_annotations(base)}
        for target in re.findall(r"^\s*(self\.[^=(\n]*)=", inspect.getsource(base), re.M):
            names |= set(re.findall(r"self\.(\w+)", target))
    return {name for name in names if not name.startswith("_")}


def returned_class(function: Any) -> type | None:
    """Return the class of ours that a function returns, if it does: in its first overload."""
    plainest = next(iter(get_overloads(function)), function)
    result = inspect.signature(plainest).return_annotation
    if isinstance(result, str):
        result = inspect.unwrap(function).__globals__.get(result)
    return result if inspect.isclass(result) and _is_ours(result) else None


def describe(thing: Any) -> dict[str, Any]:
    """Return what a program may rely on in a function, a class or a constant."""
    if not callable(thing):
        return {"value": _literal(thing)}
    entry: dict[str, Any] = {"parameters": parameters(thing)}
    if kind := thing if inspect.isclass(thing) else returned_class(thing):
        members = {name: getattr(kind, name, None) for name in sorted(attributes(kind))}
        entry["class"], entry["fields"] = kind.__name__, list(getattr(kind, "_fields", []))
        entry["attributes"] = {
            name: parameters(member) if inspect.isfunction(member) else None
            for name, member in members.items()
        }
    return entry


def commands() -> dict[str, dict[str, Any]]:
    """Return each argument of each command. Those without a flag are known by their place."""
    (choice,) = (a for a in cli._parser()._actions if isinstance(a, argparse._SubParsersAction))
    found = {}
    for command, parser in choice.choices.items():
        places = [action for action in parser._actions if not action.option_strings]
        for action in parser._actions:
            for flag in action.option_strings or [f"#{places.index(action) + 1}"]:
                found[f"{command} {flag}"] = {
                    "default": None if action.default is None else str(action.default),
                    "required": action.required,
                    "values": action.nargs,
                }
    return found


def _is_ours(thing: Any) -> bool:
    return getattr(thing, "__module__", "").startswith("course_lib")


def _literal(value: Any) -> str:
    return value.__name__ if callable(value) else repr(value)


def _modules() -> list[Any]:
    found = pkgutil.walk_packages(course_lib.__path__, "course_lib.")
    return [course_lib, *(import_module(module.name) for module in found)]


def _names() -> Iterator[str]:
    for module in _modules():
        names = getattr(module, "__all__", [])
        if module.__name__.startswith(("course_lib.viz.diagrams.", "course_lib.viz.explorers.")):
            own = vars(module).items()
            names = [n for n, f in own if getattr(f, "__module__", "") == module.__name__]
        yield from (f"{module.__name__}:{name}" for name in names if not name.startswith("_"))
    root = NOTEBOOKS.parent
    for page in [root / "README.md", *root.glob("docs/*.md"), *NOTEBOOKS.rglob("*.md")]:
        yield from _used(page.read_text("utf-8"))
    yield from ("course_lib:__version__", "course_lib.cli:main")


def _used(text: str) -> Iterator[str]:
    """Yield the names that a page imports, or takes from a module that it imports."""
    modules = {"cl": course_lib}
    for origin, listed in IMPORT.findall(text):
        for name, alias in re.findall(r"(\w+)(?: as (\w+))?", listed):
            thing = getattr(import_module(origin), name)
            if inspect.ismodule(thing):
                modules[alias or name] = thing
            else:
                yield f"{origin}:{name}"
    for alias, module in modules.items():
        names = re.findall(rf"(?<![\w./]){alias}\.(\w+)", text)
        yield from (f"{module.__name__}:{name}" for name in names if hasattr(module, name))


def main() -> None:
    names = {name: describe(pkgutil.resolve_name(name)) for name in sorted(set(_names()))}
    names["course_lib:__version__"] = {}
    exported = {m.__name__: sorted(m.__all__) for m in _modules() if hasattr(m, "__all__")}
    parts: dict[str, dict] = {"names": names, "__all__": exported, "commands": commands()}
    blocks = [
        f'"{part}": {{\n' + ",\n".join(json.dumps({k: v})[1:-1] for k, v in rows.items()) + "\n}"
        for part, rows in parts.items()
    ]
    print("{\n" + ",\n".join(blocks) + "\n}")


if __name__ == "__main__":
    main()
