"""`POST /v1/quotes/settlement`."""

from typing import Annotated

from fastapi import Body, Request, Response

from app.http.idempotency import IdempotencyKey
from app.http.openapi import openapi_examples
from app.http.routing import api_router
from app.quotes.create import Detail, Include, Store, create_quote, quote_responses
from app.settlements.pricing import KIND
from app.settlements.replies import SettlementQuote
from app.settlements.requests import SettlementRequest

router = api_router("Quotes")

_EXAMPLES = {
    "settlement": "Five opinions each on mortality and on yield",
    "settlement-reports": "Monthly, from two life expectancy reports, with an offer and fees",
    "settlement-universal-life": "The least premiums, solved from a carrier's illustration",
    "settlement-guarantee": "Universal life with a no-lapse guarantee, and the seller's tax",
}


@router.post("/quotes/settlement", **quote_responses(SettlementQuote))
async def quote_settlement(
    http: Request,
    request: Annotated[SettlementRequest, Body(openapi_examples=openapi_examples(_EXAMPLES))],
    store: Store = True,
    include: Include = "",
    view: Detail = "full",
    key: IdempotencyKey = None,
) -> Response:
    """Price a life settlement: the likeliest price, and its range at each level of confidence."""
    return await create_quote(http, KIND, request, store, include, view, key)
