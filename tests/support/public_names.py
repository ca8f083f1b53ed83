"""Describe the public Python names and command-line flags, and find what would break a caller."""

import ast
import dataclasses
import importlib
import inspect
import pkgutil

import typer

_WHOLE_MODULES = ["app.tables.library", "lifequote"]
_SINGLE_NAMES = ["app.main:create_app", "app.settings:Settings", "app.cli:main"]
_BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def public_names():
    """By `module:name` or `module:Class.member`: its parameters, or None if it takes none."""
    import domain

    modules = ["domain", *(x.name for x in pkgutil.walk_packages(domain.__path__, "domain."))]
    names = [f"{x}:{name}" for x in modules + _WHOLE_MODULES for name in _defined_in(x)]
    members = [
        f"{name}.{member}" for name in names + _SINGLE_NAMES for member in _members(_find(name))
    ]
    return {name: _parameters(_find(name)) for name in sorted(names + _SINGLE_NAMES + members)}


def broken_names(released):
    found = []
    for name, then in released.items():
        try:
            now = _parameters(_find(name))
        except (ImportError, AttributeError):
            found.append(f"{name}: removed")
        else:
            found += [f"{name}: {each}" for each in broken_calls(then, now)]
    return found


def broken_calls(then, now):
    """Why a call that suited the parameters `then` might fail, or differ, with those of `now`."""
    if then is None or now is None:
        return [] if then == now else ["called differently"]
    then, now = (list(map(_split, each)) for each in (then, now))
    current = {name: (place, kind, default) for place, (name, kind, default) in enumerate(now)}
    found = []
    for place, (name, kind, default) in enumerate(then):
        if name not in current:
            found.append(f"{name} removed")
            continue
        new_place, new_kind, new_default = current.pop(name)
        if new_kind not in (kind, "POSITIONAL_OR_KEYWORD") or (
            kind in _BY_POSITION and new_place != place
        ):
            found.append(f"{name} moved")
        if default and new_default != default:
            found.append(f"{name} has another default")
    required = (x for x, (_, kind, default) in current.items() if not default and "VAR" not in kind)
    return found + [f"{name} is now required" for name in required]


def command_flags():
    """Each command with each of its arguments and flags, and that one's default."""
    from app.cli import commands

    def walk(command, words):
        for parameter in command.params:
            for flag in parameter.opts:
                yield f"{words} {flag}", repr(parameter.default)
        for name, inner in getattr(command, "commands", {}).items():
            yield f"{words} {name}", None
            yield from walk(inner, f"{words} {name}")

    return dict(walk(typer.main.get_command(commands), "lifequote"))


def _defined_in(module_name):
    module = importlib.import_module(module_name)
    if hasattr(module, "__all__"):
        return module.__all__
    names = []
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names += [x.id for each in targets for x in ast.walk(each) if isinstance(x, ast.Name)]
    return [name for name in names if not name.startswith("_")]


def _is_ours(value):
    return value.__module__.partition(".")[0] in ("app", "domain", "lifequote")


def _members(value):
    if not inspect.isclass(value):
        return []
    names = {name for base in value.__mro__ if _is_ours(base) for name in vars(base)}
    return [x for x in names | _fields(value) if not x.startswith(("_", "model_"))]


def _fields(value):
    return {x.name for x in dataclasses.fields(value)} if dataclasses.is_dataclass(value) else set()


def _find(name):
    module, _, path = name.partition(":")
    value = importlib.import_module(module)
    for step in path.split("."):
        value = None if step in _fields(value) else getattr(value, step)
    return value


def _parameters(value):
    """Each as `name KIND default`."""
    is_callable = inspect.isfunction(value) or inspect.ismethod(value) or inspect.isclass(value)
    if not (is_callable and _is_ours(value)):
        return None
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:  # an exception that has only the built-in constructor
        return None
    return [
        f"{x.name} {x.kind.name} {_default(x)}".strip()
        for x in parameters
        if not x.name.startswith("_")
    ]


def _default(parameter):
    if parameter.default is parameter.empty:
        return ""
    is_plain = isinstance(parameter.default, int | float | str | None)
    return repr(parameter.default) if is_plain else "..."


def _split(parameter):
    return [*parameter.split(" ", 2), ""][:3]
