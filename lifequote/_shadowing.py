"""Refuse to load, in plain words, where a user's own `app` or `domain` hides lifequote's."""

import sys
from importlib.util import find_spec
from pathlib import Path


def _origin(name: str) -> str | None:
    """The file that `import name` gives, or has given."""
    if name in sys.modules:
        return getattr(sys.modules[name], "__file__", None)
    spec = find_spec(name)
    return spec.origin if spec else None


for _name in ("app", "domain"):
    _ours, _found = Path(__file__).parent.parent / _name / "__init__.py", _origin(_name)
    if _found is None or Path(_found).resolve() != _ours.resolve():
        raise ImportError(
            f"lifequote needs its own package `{_name}`, but that name is shadowed by "
            f"{_found or 'another module'}. Rename that, or run from another folder in an "
            "environment that has only lifequote. From another service, call lifequote over HTTP."
        )
