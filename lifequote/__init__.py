"""Price life settlements and life insurance in a notebook or a script.

    quote = lifequote.settlement(request)   # the route's JSON, as a dict or as keywords
    quote.price, quote.warnings, quote.alpha_cuts

Requests, figures and error messages are those of the HTTP API. No server or database is needed.
"""

from lifequote import _shadowing  # noqa: F401  (it must run before `app` or `domain` is imported)

# isort: split
from domain import ENGINE_VERSION as __version__
from lifequote._errors import InputError
from lifequote._experience import Experience, experience
from lifequote._figures import Figures
from lifequote._portfolios import Portfolio, portfolio
from lifequote._quotes import Quote, premium, settlement, unit_linked
from lifequote._tables import Table, read_table, table

__all__ = [
    "Experience",
    "Figures",
    "InputError",
    "Portfolio",
    "Quote",
    "Table",
    "__version__",
    "experience",
    "portfolio",
    "premium",
    "read_table",
    "settlement",
    "table",
    "unit_linked",
]
