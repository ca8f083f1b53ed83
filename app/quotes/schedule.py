"""A stored quote's cash-flow table, in the most detail that can be trusted."""

from typing import Any

from fastapi import Request

from app.quotes.kinds import KINDS
from app.quotes.replay import differences, recompute


async def schedule_rows(http: Request, stored: dict[str, Any]) -> list[dict[str, Any]]:
    """Rows by payment date are recomputed, and used only if the stored figures come out again."""
    names, result = KINDS[stored["kind"]].schedules, stored["result"]
    if names[0] not in result:
        again = await recompute(http, stored, "periods")
        if not differences(stored, again):
            result = again["result"]
    return [flatten(row) for row in next(result[name] for name in names if name in result)]


def flatten(row: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """`{"fund": {"p5": 1}}` becomes `{"fund_p5": 1}`."""
    flat = {}
    for name, value in row.items():
        inner = isinstance(value, dict)
        flat.update(flatten(value, f"{prefix}{name}_") if inner else {prefix + name: value})
    return flat
