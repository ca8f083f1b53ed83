"""Numbers as people write them: decimal commas, thousands marks, currency signs and per cent."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal

from app.files.grid.cells import Cell, Percentage, is_error, quoted, refuse_error
from domain.errors import InputError, Notice

DecimalMark = Literal["point", "comma"]

_PLAIN = re.compile(r"-?(?:\d{1,30}|(?:0|\d{4,30})\.\d+|\d{1,3}\.(?:\d\d?|\d{4,}))", re.ASCII)
_SIMPLE = re.compile(r"-?\d{1,30}(?:[.,]\d{1,30})?", re.ASCII)
_CURRENCY = r"(?:(?:US|AU|CA|NZ|HK|[ACRS])?\$|[€£¥₹]|Rp\.?|RM|USD|EUR|GBP|IDR|CAD|AUD|CHF|BRL|JPY)"
_WRITTEN = re.compile(
    rf"(?P<before>[-+(]?) ?(?:{_CURRENCY} ?(?P<inside>[-(]?))?"
    r"(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?)(?:[.,]-|\.)?(?:e(?P<power>[-+]?\d{1,3}))?"
    rf" ?(?P<unit>[%‰]|{_CURRENCY})?(?P<after>[-)]?)",
    re.ASCII | re.IGNORECASE,
)
_GROUPED = r"(?:\d*|[1-9]\d?(?:,\d\d)+,\d{3}|[1-9]\d{0,2}(?:[,' ]\d{3})+)"
_WITH_POINT = re.compile(rf"{_GROUPED}(?:\.\d+|\.(?:\d{{3}} )+\d{{1,3}})?")
_SWAP_MARKS = str.maketrans(".,", ",.")
_UNIT_POWERS = {"%": -2, "‰": -3}
_NOT_AVAILABLE = re.compile(r"nan|#n/[abd]|#n[vd]", re.IGNORECASE)
_NO_FIGURE = re.compile(r"[-.:_…/x*]*|n[./]?[ad]\.?|n/e|null|none", re.IGNORECASE)


def is_missing(cell: Cell) -> bool:
    """Whether a cell is empty, or holds a sign for "no figure" such as `..` or `n/a`.

    An error such as `#N/A` or `NaN` is not missing: a figure was meant to be there.
    """
    return isinstance(cell, str) and _NO_FIGURE.fullmatch(cell) is not None


def is_unavailable(cell: Cell) -> bool:
    """Whether a cell holds `#N/A` or `NaN`: the errors that publishers also use to mark a gap."""
    return isinstance(cell, str) and _NOT_AVAILABLE.fullmatch(cell) is not None


def lacks_figure(cell: Cell) -> bool:
    """Whether a cell is missing or an error, and so says nothing about what its column holds."""
    return is_missing(cell) or is_error(cell)


def errors_left_out(cells: Iterable[tuple[str, Cell]]) -> list[Notice]:
    """The warning about any errors among the cells that were left out, each after its place."""
    errors = [(place, cell) for place, cell in cells if is_error(cell)]
    if not errors:
        return []
    (place, cell), more = errors[0], len(errors) - 1
    others = f", as were {more:,} more such cells" if more else ""
    message = (
        f"{place}: {quoted(cell)} is an error and not a figure. It was left out{others}. Check "
        "that no figure belongs there."
    )
    return [Notice("error_cells", message)]


def is_number(cell: Cell) -> bool:
    return bool((isinstance(cell, str) and _SIMPLE.fullmatch(cell)) or _readings(cell))


def has_unit(cell: Cell) -> bool:
    """Whether a cell carries its own per cent or per mille sign."""
    return isinstance(cell, str) and ("%" in cell or "‰" in cell)


def has_typed_unit(cell: Cell) -> bool:
    """Whether the sign is part of the cell's text, and does not come from a workbook's format."""
    return has_unit(cell) and not isinstance(cell, Percentage)


def decimal_mark(cells: Iterable[Cell]) -> DecimalMark | None:
    """The mark that these cells show to be the decimal one; None if they show neither or both."""
    marked = (cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell))
    shown = {mark for cell in marked if len(found := _readings(cell)) == 1 for mark in found}
    return shown.pop() if len(shown) == 1 else None


def read_number(cell: Cell, mark: DecimalMark | None = None) -> float:
    """A finite number; "3.5 %" is 0.035. `mark` settles only what is in doubt, such as "1,234"."""
    if isinstance(cell, str) and _PLAIN.fullmatch(cell):
        return float(cell)
    readings = _readings(cell)
    if mark and mark in readings:
        return float(readings[mark])
    values = set(readings.values())
    if not values:
        refuse_error(cell)
        raise InputError(f"{quoted(cell)} is not a number." if cell else "The cell is empty.")
    if len(values) > 1:
        message = (
            f"{quoted(cell)} may be {min(values, key=abs):g} or {max(values, key=abs):g}. "
            "Set `decimal` to `point` or `comma`."
        )
        raise InputError(message, code="ambiguous_number")
    return float(values.pop())


def divided(value: float, per: int) -> float:
    """In decimal arithmetic, so that 1.1 per 1,000 is the same float as 0.0011."""
    return value if per == 1 else float(Decimal(repr(value)) / per)


def _readings(cell: Cell) -> dict[DecimalMark, float]:
    """The cell's value under each decimal mark that it can be read with."""
    if isinstance(cell, float):
        return {"point": cell, "comma": cell} if math.isfinite(cell) else {}
    if isinstance(cell, Percentage):  # its point says nothing about how the file's text is written
        return _readings(float(f"{cell[:-1]}e{_UNIT_POWERS[cell[-1]]}"))
    found = _WRITTEN.fullmatch(cell) if isinstance(cell, str) and len(cell) < 80 else None
    if not found:
        return {}
    signs = found["before"] + (found["inside"] or "") + found["after"]
    if signs not in ("", "+", "-", "()"):
        return {}
    sign = "-" if signs in ("-", "()") else ""
    power = int(found["power"] or 0) + _UNIT_POWERS.get(found["unit"], 0)
    digits = found["digits"]
    spellings: dict[DecimalMark, str] = {"point": digits, "comma": digits.translate(_SWAP_MARKS)}
    readings: dict[DecimalMark, float] = {}
    for mark, text in spellings.items():
        # Nobody groups the thousands of a mantissa or a percentage.
        if _WITH_POINT.fullmatch(text) and not ("," in text and (power or found["power"])):
            value = float(f"{sign}{re.sub(r'[^0-9.]', '', text)}e{power}")
            if math.isfinite(value):
                readings[mark] = value
    return readings
