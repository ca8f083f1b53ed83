"""A stored quote's cash-flow table, in the most detail that can be trusted."""

from typing import Any

from fastapi import Request

from app.files.records import flatten
from app.quotes.replay import differences, kind_of, recompute


async def schedule_rows(http: Request, stored: dict[str, Any]) -> list[dict[str, Any]]:
    """Rows by payment date are recomputed, and used only if the stored figures come out again."""
    names, result = kind_of(http, stored).schedules, stored["result"]
    if names[0] not in result:
        again = await recompute(http, stored, "full", "periods")
        if not differences(stored, again):
            result = again["result"]
    return [flatten(row) for row in next(result[name] for name in names if name in result)]
