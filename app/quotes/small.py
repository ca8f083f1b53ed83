"""Tell whether a request is small enough to be priced on the event loop.

A request is heavy unless it fits its kind's outline: the fields that have been measured to cost a
few milliseconds together. A field that an outline does not name makes the request heavy, so a new
field waits in the queue until somebody adds it. tests/app/quotes/test_small.py draws requests from
the outlines and counts their work.
"""

import math
from dataclasses import dataclass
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


def fits(value: Any, shape: Shape) -> bool:
    """`value` is JSON that its request model has accepted."""
    if shape is SCALAR:
        return not isinstance(value, dict | list)
    if isinstance(shape, dict):
        return isinstance(value, dict) and _fields_fit(value, shape)
    if isinstance(shape, tuple):
        return any(fits(value, each) for each in shape)
    if isinstance(shape, Items):
        is_short = isinstance(value, list) and len(value) <= shape.most
        return is_short and all(fits(item, shape.shape) for item in value)
    if isinstance(shape, Between):
        if isinstance(value, str):
            value = float(value.strip(" %")) / 100
        return isinstance(value, float | int) and shape.least <= value <= shape.most
    return isinstance(shape, frozenset) and isinstance(value, str) and value in shape


def _fields_fit(fields: dict[str, Any], outline: Outline) -> bool:
    for name, value in fields.items():
        if value is not None and not (name in outline and fits(value, outline[name])):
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
