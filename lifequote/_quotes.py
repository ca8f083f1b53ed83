"""Single quotes, priced by the routes' own code."""

from collections.abc import Mapping, Sequence
from typing import Any

from app.kinds import KINDS
from app.quotes.pricing import make_quote, new_context
from app.settings import Settings
from app.shapes.context import read_include
from app.shapes.errors import validate
from lifequote._errors import one_error_type
from lifequote._figures import Answer
from lifequote._inputs import merged
from lifequote._tables import tables_for

Request = Mapping[str, Any] | None
Include = str | Sequence[str] | None


class Quote(Answer):
    """A priced quote: `price` and the other figures, `warnings`, `assumptions` and `json`."""


def settlement(request: Request = None, /, *, include: Include = (), **fields: Any) -> Quote:
    """Price a life settlement, as `POST /v1/quotes/settlement` does.

    A keyword replaces the request's field of that name. `include` asks for `errors`, `periods`
    or `sensitivity`.
    """
    return _price("settlement", request, fields, include)


def premium(request: Request = None, /, *, include: Include = (), **fields: Any) -> Quote:
    """Price life insurance or an annuity, as `POST /v1/quotes/premium` does."""
    return _price("premium", request, fields, include)


def unit_linked(request: Request = None, /, *, include: Include = (), **fields: Any) -> Quote:
    """Profit-test a unit-linked contract, as `POST /v1/quotes/unit-linked` does."""
    return _price("unit_linked", request, fields, include)


def _price(name: str, given: Request, fields: Mapping[str, Any], include: Include) -> Quote:
    with one_error_type():
        kind, document, settings = KINDS[name], merged(given, fields), Settings()
        request = validate(kind.request, document, settings)
        extras = read_include(include if isinstance(include, str) else ",".join(include or ()))
        context = new_context(request, tables_for(request.table_ids()), settings, extras)
        quote = make_quote(kind, request, document, context)
    title = f"{name.replace('_', '-').capitalize()} quote as of {context.valuation_date}"
    return Quote(title, quote)
