"""Lists that run newest first, paged by a cursor that stays valid while rows come and go."""

import base64
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from typing import Any

from sqlalchemy import Connection, Row, Select, Table, literal, tuple_

from app.storage.ids import is_id
from domain.errors import InputError

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TICK = timedelta(microseconds=1)


def fetch_page(
    connection: Connection, query: Select[Any], table: Table, limit: int, cursor: str | None
) -> tuple[Sequence[Row[Any]], str | None]:
    """One page of `query`, which selects at least the table's `created_at` and `id`."""
    created_at, row_id = table.c.created_at, table.c.id
    if cursor:
        moment, last_id = _decode(cursor)
        last = tuple_(literal(moment, created_at.type), literal(last_id))
        query = query.where(tuple_(created_at, row_id) < last)
    query = query.order_by(created_at.desc(), row_id.desc()).limit(limit + 1)
    rows = connection.execute(query).all()
    if len(rows) <= limit:
        return rows, None
    place = f"{(rows[limit - 1].created_at - _EPOCH) // _TICK} {rows[limit - 1].id}"
    return rows[:limit], base64.urlsafe_b64encode(place.encode()).decode().rstrip("=")


def _decode(cursor: str) -> tuple[datetime, str]:
    try:
        ticks, last_id = base64.urlsafe_b64decode(cursor + "==").decode().split(" ")
        if is_id(last_id):
            return _EPOCH + int(ticks) * _TICK, last_id
    except (ValueError, OverflowError):
        pass
    raise InputError("Pass the next_cursor of an earlier page, unchanged.", "cursor")
