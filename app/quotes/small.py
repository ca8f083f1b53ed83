"""Tell whether a request is small enough to be priced on the event loop.

A request is heavy unless it fits its kind's outline: the fields that have been measured to cost a
few milliseconds together. A field that an outline does not name makes the request heavy, so a new
field waits in the queue until somebody adds it. tests/app/quotes/test_small.py draws requests from
the outlines and counts their work.
"""

import math
from dataclasses import dataclass
from itertools import repeat
from typing import Any

Outline = dict[str, "Shape"]
"""The fields that an object may have. One that is null counts as left out."""


@dataclass(frozen=True)
class Scalar:
    """Any number, text or truth value."""


@dataclass(frozen=True)
class Between:
    """A number within these bounds, which may be written as a percentage."""

    least: float = -math.inf
    most: float = math.inf


@dataclass(frozen=True)
class Items:
    most: int
    shape: "Shape"


Shape = Scalar | Between | Items | Outline | frozenset[str] | tuple["Shape", ...]
"""A set holds the words that are allowed, and a tuple the shapes of which any one will do."""

SCALAR = Scalar()
_NESTED = frozenset([dict, list])


def fits(value: Any, shape: Shape) -> bool:
    """`value` is JSON that its request model has accepted. Every quote pays for this walk."""
    if type(shape) is dict:
        return type(value) is dict and _fields_fit(value, shape)
    if type(shape) is tuple:
        return any(map(fits, repeat(value), shape))
    if type(shape) is Between:
        if type(value) is str:
            value = float(value.strip(" %")) / 100
        return type(value) not in _NESTED and shape.least <= value <= shape.most
    if type(shape) is Items:
        if type(value) is not list or len(value) > shape.most:
            return False
        if shape.shape is SCALAR:
            return _NESTED.isdisjoint(map(type, value))
        return all(map(fits, value, repeat(shape.shape)))
    if type(shape) is frozenset:
        return type(value) is str and value in shape
    return shape is SCALAR and type(value) not in _NESTED


def _fields_fit(fields: dict[str, Any], outline: Outline) -> bool:
    for name, value in fields.items():
        shape = outline.get(name, ())
        is_plain = value is None or (shape is SCALAR and type(value) not in _NESTED)
        if not (is_plain or fits(value, shape)):
            return False
    return True


def scalars(*names: str) -> Outline:
    return dict.fromkeys(names, SCALAR)


def estimate(number: Shape) -> Shape:
    """A number, a range of such numbers, or up to twenty opinions."""
    opinions: Outline = {"opinions": Items(20, number), "method": SCALAR}
    return number, opinions, dict.fromkeys(("low", "mode", "high"), number)


LABELS = scalars("valuation_date", "currency", "reference")

CRISP_LIFE: Outline = {
    **scalars("age", "date_of_birth", "sex", "smoker", "age_basis", "multiplier"),
    "mortality": {
        **scalars("table", "select", "multiplier_rule", "fractional"),
        "improvement": Between(most=0.03),
    },
}
"""One life on a table, with a multiplier that is known. A law may run for centuries."""
