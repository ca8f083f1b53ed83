"""A stored quote's cash-flow table, in the most detail that can be trusted."""

from typing import Any

from fastapi import Request

from app.files.records import flatten
from app.http.services import services_of
from app.quotes.replay import kind_of, recompute


async def schedule_rows(http: Request, stored: dict[str, Any]) -> list[dict[str, Any]]:
    """Rows by payment date are recomputed, and used only if the stored figures come out again."""
    names, result = kind_of(http, stored).schedules, stored["result"]
    if names[0] not in result:
        again, changes = await recompute(http, stored, "full", "periods")
        if not changes:
            result = again["result"]
    rows = next(result[name] for name in names if name in result)
    return await services_of(http).brief_work.run(lambda: [flatten(row) for row in rows])
