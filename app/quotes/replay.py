"""Price a stored quote again from what was stored, and find what differs."""

import math
from collections.abc import Iterator
from datetime import date
from functools import partial
from itertools import islice
from typing import Annotated, Any

import orjson
from fastapi import Path as PathParameter
from fastapi import Request
from fastapi.concurrency import run_in_threadpool

from app.http.problems import not_found
from app.http.services import caller_of, services_of
from app.quotes.kind import QuoteKind
from app.quotes.pricing import make_quote
from app.quotes.queues import queue_for
from app.quotes.replies import Difference, Quote
from app.shapes.context import Context, Extra, View
from app.shapes.errors import validate
from app.shapes.mistakes import Path, pointer
from app.shapes.replies import to_json

QuoteId = Annotated[str, PathParameter(description="The quote's id.")]

SUMMARY_CHANGED = "summary_changed"


async def stored_document(http: Request, quote_id: str) -> str:
    """The caller's quote as JSON text, or a 404."""
    store, tenant = services_of(http).quotes, caller_of(http).tenant
    document = await run_in_threadpool(store.document, tenant, quote_id)
    if document is None:
        raise not_found("quote")
    return document


async def stored_quote(http: Request, quote_id: str) -> dict[str, Any]:
    quote: dict[str, Any] = orjson.loads(await stored_document(http, quote_id))
    return quote


def kind_of(http: Request, stored: dict[str, Any]) -> QuoteKind[Any]:
    """`create_app` names the kinds of quote, so that this package imports none of them."""
    kind: QuoteKind[Any] = http.app.state.kinds[stored["kind"]]
    return kind


def view_of(stored: dict[str, Any]) -> View:
    view: View = stored["assumptions"].get("view", "full")
    return view


async def recompute(
    http: Request, stored: dict[str, Any], view: View, *also: Extra
) -> tuple[Quote, list[Difference]]:
    """The quote with its stored valuation date, seed and tables, and how its figures differ."""
    services, caller = services_of(http), caller_of(http)
    kind, assumed = kind_of(http, stored), stored["assumptions"]
    request = await services.brief_work.run(partial(validate, kind.request, stored["request"]))
    context = Context(
        tables=await run_in_threadpool(services.tables.cited, caller.tenant, assumed["tables"]),
        valuation_date=date.fromisoformat(assumed["valuation_date"]),
        seed=assumed["seed"] or 0,
        settings=caller.settings,
        include=frozenset([*assumed["include"], *also]),
        view=view,
    )

    def price_and_compare() -> tuple[Quote, list[Difference]]:
        again = make_quote(kind, request, stored["request"], context)
        return again, differences(stored, again)

    return await queue_for(services, request).run(price_and_compare)


async def full_quote(http: Request, quote_id: str) -> dict[str, Any]:
    """A stored quote in full. For a summary, the rest is computed now from what was stored."""
    stored = await stored_quote(http, quote_id)
    if view_of(stored) == "full":
        return stored
    again, changes = await recompute(http, stored, "full")
    if changes:
        message = (
            f"This quote was stored as a summary by version {stored['engine_version']}. The "
            "figures here were computed again and differ from it; its replay lists how."
        )
        again["warnings"].insert(0, {"code": SUMMARY_CHANGED, "message": message})
    kept = {name: stored[name] for name in ("id", "created_at")}
    quote: dict[str, Any] = orjson.loads(to_json({**again, **kept}))
    return quote


def differences(stored: dict[str, Any], again: Quote) -> list[Difference]:
    """Fields that only the newer result has are no difference."""
    result = orjson.loads(to_json(again["result"]))
    return list(islice(_compare(stored["result"], result, ("result",)), 100))


def _compare(old: Any, new: Any, path: Path) -> Iterator[Difference]:
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            yield from _compare(value, new.get(name), (*path, name))
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from _compare(*pair, (*path, index))
    elif not _same(old, new):
        yield {"pointer": pointer(path), "stored": old, "recomputed": new}


def _same(old: Any, new: Any) -> bool:
    # Processors differ in the last bits of exp and of sums, and slopes magnify that.
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-7, abs_tol=1e-9)
    return bool(old == new)
