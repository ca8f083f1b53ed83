"""A readable summary of a result, as text for a terminal and as HTML for a notebook."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from app.files.records import is_table
from app.shapes.figures import short_figure

_DETAILS = {"approximations", "by_method", "distribution", "percentiles", "quality", "sensitivity"}


@dataclass(frozen=True)
class Summary:
    title: str
    figures: Mapping[str, Any]
    warnings: Sequence[Mapping[str, str]] = ()

    def text(self) -> str:
        rows = list(_rows(self.figures))
        width = max((len(name) for name, _ in rows), default=0)
        lines = [self.title, *(f"  {name:{width}}  {value}" for name, value in rows)]
        return "\n".join(line for line in [*lines, *self._remarks()] if line)

    def html(self) -> str:
        rows = "".join(
            f'<tr><th style="text-align:left">{escape(name)}</th><td>{escape(value)}</td></tr>'
            for name, value in _rows(self.figures)
        )
        remarks = "".join(f"<p>{escape(each)}</p>" for each in self._remarks())
        return f"<div><b>{escape(self.title)}</b><table>{rows}</table>{remarks}</div>"

    def _remarks(self) -> Iterator[str]:
        yield from (f"Warning: {each['message']}" for each in self.warnings)
        if more := [name for name, x in self.figures.items() if name in _DETAILS or is_table(x)]:
            yield f"More, as attributes: {', '.join(more)}"


def _rows(figures: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    """Each single figure under the name of its attribute. The widest range follows the first."""
    cuts = figures.get("alpha_cuts")
    for name, value in figures.items():
        if name in _DETAILS or is_table(value) or value == []:
            continue
        if not isinstance(value, dict):
            yield prefix + name, _shown(value)
        elif "mode" in value:
            spread = "" if value["low"] == value["high"] else f" ({_range(value)})"
            yield prefix + name, _shown(value["mode"]) + spread
        else:
            yield from _rows(value, f"{prefix}{name}.")
        if cuts and name in ("price", "annual_premium", "npv"):
            if cuts[0]["low"] != cuts[0]["high"]:
                yield "widest range", _range(cuts[0])
            cuts = None


def _range(ends: Mapping[str, float]) -> str:
    return f"{_shown(ends['low'])} to {_shown(ends['high'])}"


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(map(_shown, value[:6])) + (", ..." if value[6:] else "")
    if isinstance(value, float):
        return short_figure(value)
    return str(value)
