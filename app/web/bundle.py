"""Join the JavaScript modules in `static/` into one classic script, so that no build is needed.

The modules are standard ones, kept to a subset: named imports of relative paths without `as`,
default imports of JSON and CSS, `export` in front of a declaration, no cycles, and no string
that runs over several lines.
"""

import json
import re
from functools import cache
from pathlib import Path

STATIC = Path(__file__).resolve().parent / "static"

_IMPORT = re.compile(r'^import (\{[^}]*\}|\w+) from "([^"]+)"[^;]*;$', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:const|class|(?:async )?function) (\w+))", re.MULTILINE)
_COMMENT_LINES = re.compile(r"^ *(?://.*|/\*(?:[^*]|\*(?!/))*\*/)\n", re.MULTILINE)
_INDENTS = re.compile(r"^ +", re.MULTILINE)


@cache
def script(entry: str) -> str:
    """A module and all that it imports, leaving no global name behind."""
    modules: dict[str, str] = {}
    _link(STATIC / entry, modules)
    defined = "".join(f'modules["{name}"] = {value};\n' for name, value in modules.items())
    return f'(() => {{\n"use strict";\nconst modules = {{}};\n{defined}}})();\n'


@cache
def styles(*names: str) -> str:
    return "".join(_source(STATIC / "styles" / f"{name}.css") for name in names)


def _source(path: Path) -> str:
    """The file without its comments and indentation, which the embed's visitors need not load."""
    return _INDENTS.sub("", _COMMENT_LINES.sub("", path.read_text(encoding="utf-8")))


def _link(path: Path, modules: dict[str, str]) -> str:
    """Add a module after those that it imports, and return its name."""
    name = path.relative_to(STATIC).as_posix()
    if name not in modules:
        modules[name] = _expression(path, modules)
    return name


def _expression(path: Path, modules: dict[str, str]) -> str:
    source = _source(path)
    if path.suffix == ".json":
        return source
    if path.suffix == ".css":
        filled = f"(sheet) => (sheet.replaceSync({json.dumps(source)}), sheet)"
        return f"({filled})(new CSSStyleSheet())"

    def imported(found: re.Match[str]) -> str:
        name = _link((path.parent / found[2]).resolve(), modules)
        return f'const {found[1]} = modules["{name}"];'

    body = _EXPORT.sub("", _IMPORT.sub(imported, source))
    return f"(() => {{\n{body}return {{ {', '.join(_EXPORT.findall(source))} }};\n}})()"
