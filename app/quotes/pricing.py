"""Price a request and wrap the result in a quote, for the service and the command line alike."""

from datetime import UTC, datetime
from typing import Any, cast

from app.quotes.kind import QuoteKind, QuoteRequest, R
from app.quotes.replies import Assumptions, Quote
from app.settings import Settings
from app.shapes.context import Context, Extra, View, new_seed
from app.shapes.replies import warnings_reply
from app.shapes.tables import Tables, tables_used
from domain import ENGINE_VERSION


def new_context(
    request: QuoteRequest,
    tables: Tables,
    settings: Settings,
    include: frozenset[Extra],
    view: View = "full",
) -> Context:
    return Context(tables, request.valued_on(), new_seed(), settings, include, view)


def make_quote(kind: QuoteKind[R], request: R, as_sent: dict[str, Any], context: Context) -> Quote:
    """The quote has no id until it is stored."""
    priced = kind.price(request, context)
    common: Assumptions = {
        "valuation_date": context.valuation_date,
        "seed": priced.seed,
        "tables": tables_used(context.tables),
        "include": sorted(context.include),
    }
    if context.view == "summary":
        common["view"] = "summary"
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
