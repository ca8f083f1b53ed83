"""Every kind of quote, by name."""

from typing import Any

from app.premiums import pricing as premiums
from app.quotes.kind import QuoteKind
from app.settlements import pricing as settlements
from app.unit_linked import pricing as unit_linked

KINDS: dict[str, QuoteKind[Any]] = {
    feature.KIND.name: feature.KIND for feature in (settlements, premiums, unit_linked)
}
