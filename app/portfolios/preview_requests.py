"""The request for a preview: a portfolio's own, in which the assumptions may be left out."""

from typing import Any

from pydantic import Field

from app.portfolios.requests import PortfolioAssumptions, PortfolioForm, PortfolioRequest
from app.shapes.estimate import RateEstimate

_ANY_YIELD = 0.1


class PreviewAssumptions(PortfolioAssumptions):
    discount_rate: RateEstimate = Field(_ANY_YIELD, description="A preview makes no use of this.")


class PreviewRequest(PortfolioRequest):
    assumptions: PreviewAssumptions = Field(
        default_factory=PreviewAssumptions, description="What holds for every policy."
    )


class PreviewForm(PortfolioForm):
    assumptions: str = Field(
        "{}", description="`PortfolioAssumptions` as JSON text. No `discount_rate` is needed."
    )


def with_any_yield(assumptions: Any) -> Any:
    """Nothing is priced in a preview, so any yield will do where none is given."""
    if not isinstance(assumptions, dict):
        return assumptions
    return {"discount_rate": _ANY_YIELD} | assumptions
