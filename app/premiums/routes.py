"""`POST /v1/quotes/premium`."""

from typing import Annotated

from fastapi import Body, Request, Response

from app.http.idempotency import IdempotencyKey
from app.http.openapi import openapi_examples
from app.http.routing import api_router
from app.premiums.pricing import KIND
from app.premiums.replies import PremiumQuote
from app.premiums.requests import PremiumRequest
from app.quotes.create import Detail, Include, Store, create_quote, quote_responses

router = api_router("Quotes")

_EXAMPLES = {
    "premium": "A limited-pay endowment with monthly premiums and expenses",
    "premium-annuity": "A deferred annuity to the last of two lives, on rates by year",
    "premium-refund": "Term cover that returns its premiums, tested at a stated premium",
    "premium-pension": "A growing pension with years certain and a share to the survivor",
    "premium-law": "Whole life under Makeham's law, with simulated lifetimes",
    "premium-distortion": "Increasing whole life, loaded by Wang's distortion",
    "premium-cir": "An endowment on simulated Cox-Ingersoll-Ross interest",
    "premium-fuzzy": "Underwriters' opinions and a range of rates give a range of premiums",
}


@router.post("/quotes/premium", **quote_responses(PremiumQuote))
async def quote_premium(
    http: Request,
    request: Annotated[PremiumRequest, Body(openapi_examples=openapi_examples(_EXAMPLES))],
    store: Store = True,
    include: Include = "",
    view: Detail = "full",
    key: IdempotencyKey = None,
) -> Response:
    """Price life insurance or an annuity: net, gross and risk-loaded premiums, and reserves."""
    return await create_quote(http, KIND, request, store, include, view, key)
