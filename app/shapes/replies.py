"""Parts that many replies have: warnings, percentiles, and rows made from columns."""

import math
from collections.abc import Iterable
from typing import Annotated, Any, cast

import orjson
from typing_extensions import TypedDict

from app.shapes.base import doc
from domain.arrays import Floats
from domain.errors import Notice
from domain.statistics import PERCENTS

_PERCENTILE_NAMES = [f"p{percent}" for percent in PERCENTS]


class WarningReply(TypedDict):
    code: Annotated[str, doc("A stable name for this kind of warning.")]
    message: Annotated[str, doc("What to look at, in plain words.")]


Warnings = Annotated[list[WarningReply], doc("What a careful actuary would flag.")]


class Percentiles(TypedDict):
    p1: Annotated[float, doc("1st percentile, in the unit of the figure.")]
    p5: Annotated[float, doc("5th percentile, in the unit of the figure.")]
    p10: Annotated[float, doc("10th percentile, in the unit of the figure.")]
    p25: Annotated[float, doc("25th percentile, in the unit of the figure.")]
    p50: Annotated[float, doc("Median, in the unit of the figure.")]
    p75: Annotated[float, doc("75th percentile, in the unit of the figure.")]
    p90: Annotated[float, doc("90th percentile, in the unit of the figure.")]
    p95: Annotated[float, doc("95th percentile, in the unit of the figure.")]
    p99: Annotated[float, doc("99th percentile, in the unit of the figure.")]


def warnings_reply(notices: Iterable[Notice]) -> list[WarningReply]:
    """In order, each once."""
    return [{"code": notice.code, "message": notice.message} for notice in dict.fromkeys(notices)]


def percentiles_reply(values: Floats) -> Percentiles:
    """From the values at `domain.statistics.PERCENTS`."""
    return cast(Percentiles, dict(zip(_PERCENTILE_NAMES, values.tolist(), strict=True)))


def existing(figure: float) -> float | None:
    """The domain marks a figure that does not exist with NaN; a reply, with null."""
    return figure if math.isfinite(figure) else None


def to_json(reply: Any) -> bytes:
    return orjson.dumps(reply, option=orjson.OPT_SERIALIZE_NUMPY)
