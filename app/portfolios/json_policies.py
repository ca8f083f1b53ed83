"""A JSON request's policies, as a tape. Unlike a file's rows, they may hold no unknown field."""

import json
import re
from collections import Counter
from typing import Annotated, Any

from app.files.tapes.columns.describing import is_column
from app.files.tapes.reader import TapeForm
from app.files.tapes.words.meanings import MULTIPLIERS
from app.portfolios.intake import Order
from app.portfolios.requests import PortfolioRequest
from app.settings import Settings
from app.shapes.base import Model
from app.shapes.errors import validate
from app.shapes.estimate import MultiplierEstimate, multiplier_triangle
from app.shapes.lists import LimitedBy
from domain.errors import InputError, Notice, within


class _Estimated(Model):
    multiplier: MultiplierEstimate


class _AllEstimated(Model):
    """Shaped as the request, so that a mistake has the caller's own pointer."""

    policies: Annotated[list[_Estimated | None], LimitedBy("max_policies", "Policies")]


def json_order(document: Any, settings: Settings) -> Order:
    request = validate(PortfolioRequest, document, settings)
    form = TapeForm(date_order=request.date_order, decimal="point", encoding="utf-8")
    data, notices = policies_as_tape(request.policies, settings)
    return Order(data, form, {}, request.assumptions, is_request=True, notices=notices)


def policies_as_tape(
    policies: list[dict[str, Any]], settings: Settings
) -> tuple[bytes, tuple[Notice, ...]]:
    """JSON records in UTF-8, which the tape reader takes, and the warnings about their opinions."""
    estimates = [
        {"multiplier": given} if isinstance(given := policy.get("multiplier"), dict) else None
        for policy in policies
    ]
    rows, known = [dict(policy) for policy in policies], set[str]()
    checked = validate(_AllEstimated, {"policies": estimates}, settings)
    flagged: list[tuple[int, Notice]] = []
    for index, estimated in enumerate(checked.policies):
        with within("policies", index):
            if estimated:
                notices = _spread_multiplier(rows[index], estimated.multiplier, settings)
                flagged += [(index, notice) for notice in notices]
            _check_cells(rows[index], known)
    return json.dumps(rows, sort_keys=True).encode(), _once_each(flagged)


def is_whole_request(data: bytes) -> bool:
    """Whether a tape file is a JSON object that brings assumptions of its own."""
    is_object = re.match(rb"(\xef\xbb\xbf)?\s*\{", data) is not None
    return is_object and re.search(rb'"assumptions"\s*:\s*\{', data) is not None


def _spread_multiplier(
    row: dict[str, Any], estimate: MultiplierEstimate, settings: Settings
) -> list[Notice]:
    for name in MULTIPLIERS[::2]:
        if name in row:
            raise InputError("Remove this, as the multiplier has a range of its own.", name)
    with within("multiplier"):
        triangle, notices = multiplier_triangle(estimate, settings)
    row.update(zip(MULTIPLIERS, triangle.corners, strict=True))
    return notices


def _once_each(flagged: list[tuple[int, Notice]]) -> tuple[Notice, ...]:
    """One notice of each kind, in the words of the first policy that has it."""
    counts = Counter(notice.code for _, notice in flagged)
    firsts = {notice.code: (index, notice) for index, notice in reversed(flagged)}
    return tuple(
        notice.about(f"/policies/{index}/multiplier (the first of {counts[code]:,} like it)")
        if counts[code] > 1
        else notice.about(f"/policies/{index}/multiplier")
        for code, (index, notice) in firsts.items()
    )


def _check_cells(row: dict[str, Any], known: set[str]) -> None:
    if all(not str(value or "").strip() for value in row.values()):
        raise InputError("This policy is empty; remove it.")
    for name, value in row.items():
        if name not in known and not is_column(name):
            message = "Unknown field. Use a tape's columns, such as sex, age and death_benefit."
            raise InputError(message, name)
        if isinstance(value, dict | list):
            raise InputError("Give one number, text or date, as in a tape's cell.", name)
        known.add(name)
