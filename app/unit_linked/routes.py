"""`POST /v1/quotes/unit-linked`."""

from typing import Annotated

from fastapi import Body, Request, Response

from app.http.idempotency import IdempotencyKey
from app.http.openapi import openapi_examples
from app.http.routing import api_router
from app.quotes.create import Detail, Include, Store, create_quote, quote_responses
from app.unit_linked.pricing import KIND
from app.unit_linked.replies import UnitLinkedQuote
from app.unit_linked.requests import UnitLinkedRequest

router = api_router("Quotes")

_EXAMPLES = {
    "unit-linked": "A maturity guarantee under RSLN-2, beside lognormal and fixed returns",
    "unit-linked-top-ups": "Regular and top-up premiums with cover to age 99, at a fixed return",
}


@router.post("/quotes/unit-linked", **quote_responses(UnitLinkedQuote))
async def quote_unit_linked(
    http: Request,
    request: Annotated[UnitLinkedRequest, Body(openapi_examples=openapi_examples(_EXAMPLES))],
    store: Store = True,
    include: Include = "",
    view: Detail = "full",
    key: IdempotencyKey = None,
) -> Response:
    """Profit-test a unit-linked contract: whether it makes money, and how surely."""
    return await create_quote(http, KIND, request, store, include, view, key)
