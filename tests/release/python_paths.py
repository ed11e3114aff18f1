"""The Python paths that the manual names: how a release records them, and what would break a program that uses them.

A path is `module:name` or `module:Class.member`. It is checked by importing it, so its code may live anywhere.
"""

import ast
import inspect
import pkgutil
import re
import tomllib
from contextlib import suppress
from enum import Enum
from inspect import Parameter

from tests.shared_files import ROOT

_PACKAGES = ("calculators", "materials", "thermoserver")
_DOTTED = re.compile(rf"\b(?:{'|'.join(_PACKAGES)})(?:\.\w+)+")
# Public without being spelt out in the manual: what plugins import, and what servers are pointed at.
_MODULES = [
    "calculators",
    *(f"calculators.{name}" for name in ["base", "charts", "errors", "inputs", "registry", "result"]),
]
_OBJECTS = ["thermoserver.celery:app", "thermoserver.wsgi:application"]
_BY_POSITION = (Parameter.POSITIONAL_ONLY, Parameter.POSITIONAL_OR_KEYWORD)
_VARIADIC = (Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD)


def record():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    entry_points = [
        path for group in (project["scripts"], *project["entry-points"].values()) for path in group.values()
    ]
    in_modules = [f"{module}:{name}" for module in {*_MODULES, *_modules_in_manual()} for name in _exports(module)]
    return describe([*in_modules, *entry_points, *_OBJECTS])


def describe(paths):
    """By path, what callers may rely on. A class brings its public members."""
    items = {path: pkgutil.resolve_name(path) for path in paths}
    classes = {path: item for path, item in items.items() if inspect.isclass(item)}
    described = {}
    for path, item in items.items():
        described[path] = _shape(item)
        if path in classes:
            bases = sorted(other for other, base in classes.items() if base in item.__mro__[1:])
            described[path] |= {"bases": bases, "abstract": _abstract(item)}
            for name in _members(item):
                described[f"{path}.{name}"] = _shape(getattr(item, name, None))
    return dict(sorted(described.items()))


def broken(recorded):
    """Each way in which today's code fails a program that was written against `recorded`."""
    return [f"{path}: {fault}" for path, before in recorded.items() for fault in _faults(path, before)]


def _faults(path, before):
    try:
        item = _resolve(path)
    except (ImportError, AttributeError):
        yield "is gone"
        return
    if "arguments" in before:
        if callable(item):
            yield from _call_faults(before["arguments"], _parameters(item) or {})
        else:
            yield "can no longer be called"
    elif _is_function(item):
        yield "has become a function"
    for base in before.get("bases", ()):
        with suppress(ImportError, AttributeError):  # a lost base is reported under its own path
            if not (inspect.isclass(item) and issubclass(item, _resolve(base))):
                yield f"is no longer a {base}"
    if "abstract" in before:
        yield from (f"subclasses must now define {name}" for name in _abstract(item) if name not in before["abstract"])


def _resolve(path):
    """None for an attribute that only instances have."""
    owner, dot, member = path.rpartition(".")
    if dot and ":" in owner and member in _members(cls := pkgutil.resolve_name(owner)):
        return getattr(cls, member, None)
    return pkgutil.resolve_name(path)


def _call_faults(before, now):
    kinds = {parameter.kind for parameter in now.values()}
    positions = [name for name, parameter in now.items() if parameter.kind in _BY_POSITION]
    by_name = False
    for index, word in enumerate(before):
        name = word.strip("/=")
        by_name |= word.startswith("*")
        if word.startswith("*"):
            if word != "*" and _VARIADIC[word.startswith("**")] not in kinds:
                yield f"no longer takes {word}"
        elif name not in now or now[name].kind in _VARIADIC or (_prefix(now[name]) and not word.startswith("/")):
            yield f"no longer takes {name}"
        elif not by_name and positions[index : index + 1] != [name]:
            yield f"{name} is no longer argument {index + 1}"
    for name, parameter in now.items():
        if (
            parameter.default is Parameter.empty
            and parameter.kind not in _VARIADIC
            and not {name, f"/{name}"} & {*before}
        ):
            yield f"now requires {name}"


def _shape(item):
    """Arguments are written as in a `def`, with a bare = for a default, and / before one that has only a position."""
    if (parameters := _parameters(item)) is None:
        return {}
    words = []
    for parameter in parameters.values():
        if parameter.kind == Parameter.KEYWORD_ONLY and not any(word.startswith("*") for word in words):
            words.append("*")
        words.append(_prefix(parameter) + parameter.name + ("" if parameter.default is Parameter.empty else "="))
    return {"arguments": words}


def _prefix(parameter):
    return dict(zip((*_VARIADIC, Parameter.POSITIONAL_ONLY), ("*", "**", "/"), strict=True)).get(parameter.kind, "")


def _parameters(item):
    """None unless we wrote them: the constructors that Python supplies differ between its versions."""
    is_class = inspect.isclass(item) and not (issubclass(item, Enum) or getattr(item, "_is_protocol", False))
    with suppress(ValueError):
        return inspect.signature(item).parameters if is_class or _is_function(item) else None
    return None


def _is_function(item):
    return inspect.isroutine(item) and callable(item)  # a cached property passes for a routine


def _abstract(cls):
    return sorted(getattr(cls, "__abstractmethods__", ()))


def _members(cls):
    """Methods, properties, fields and attributes, without those that a library's base class brings."""
    names = set()
    for base in getattr(cls, "__mro__", ()):
        if base.__module__.partition(".")[0] in (*_PACKAGES, cls.__module__):
            names |= {*vars(base), *inspect.get_annotations(base), *_set_by_constructor(base)}
    return {name for name in names if not name.startswith(("_", "model_"))} | (names & {"__call__"})


def _set_by_constructor(cls):
    with suppress(KeyError, OSError, TypeError):  # it has none, or a generated one
        return re.findall(r"\bself\.(\w+)(?=[^=\n(]*=[^=])", inspect.getsource(vars(cls)["__init__"]))
    return []


def _modules_in_manual():
    for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for path in _DOTTED.findall(page.read_text(encoding="utf-8")):
            with suppress(ImportError, AttributeError):  # a file's name, or an entry point group
                yield path if inspect.ismodule(pkgutil.resolve_name(path)) else path.rpartition(".")[0]


def _exports(name):
    """Its `__all__`, or else the public names that it defines."""
    module = pkgutil.resolve_name(name)
    if not inspect.ismodule(module):
        return []
    if hasattr(module, "__all__"):
        return module.__all__
    names = []
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names += [part.id for target in targets for part in ast.walk(target) if isinstance(part, ast.Name)]
    return [name for name in names if not name.startswith("_")]
