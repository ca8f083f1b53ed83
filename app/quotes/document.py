"""Price a request and wrap the result in a quote, for the service and the command line alike."""

import secrets
from datetime import UTC, datetime
from typing import Any, cast

from app.quotes.context import Context, Extra
from app.quotes.kind import QuoteKind, QuoteRequest, R
from app.quotes.schemas import Assumptions, Quote, TableUsed
from app.settings import Settings
from app.shapes.replies import warnings_reply
from app.tables.record import Tables
from domain import ENGINE_VERSION


def new_seed() -> int:
    return secrets.randbits(32)


def new_context(
    request: QuoteRequest, tables: Tables, settings: Settings, include: frozenset[Extra]
) -> Context:
    return Context(tables, request.valued_on(), new_seed(), settings, include)


def tables_used(tables: Tables) -> list[TableUsed]:
    return [
        {"id": table.id, "name": table.name, "content_hash": table.content_hash}
        for table in tables.values()
    ]


def make_quote(kind: QuoteKind[R], request: R, as_sent: dict[str, Any], context: Context) -> Quote:
    """The quote has no id until it is stored."""
    priced = kind.price(request, context)
    common: Assumptions = {
        "valuation_date": context.valuation_date,
        "seed": priced.seed,
        "tables": tables_used(context.tables),
        "include": sorted(context.include),
    }
    return {
        "id": None,
        "kind": kind.name,
        "created_at": datetime.now(UTC),
        "engine_version": ENGINE_VERSION,
        "request": as_sent,
        "assumptions": cast(Assumptions, {**priced.assumptions, **common}),
        "result": dict(priced.result),
        "warnings": warnings_reply(priced.notices),
    }
