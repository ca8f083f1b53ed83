"""Load the compiled kernels soon after start-up, so that the first quote rarely waits for them."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from app.examples import example
from app.files.tables import library
from app.kinds import KINDS
from app.quotes.pricing import make_quote, new_context
from app.quotes.replies import Quote
from app.settings import Settings

_AFTER_SECONDS = 0.1
"""Long enough for the server to begin listening first."""


@contextmanager
def warming_up() -> Iterator[None]:
    timer = threading.Timer(_AFTER_SECONDS, _warm_up)
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
        timer.join()


def _warm_up() -> None:
    price_the_example()
    gc.collect()
    gc.freeze()  # or each full collection pauses requests to look through numba's objects


def price_the_example() -> Quote:
    """With the default limits, which the example keeps, and without the database."""
    kind, as_sent = KINDS["settlement"], example("settlement")
    request = kind.request.model_validate(as_sent)
    tables = {name: found for _, name in request.table_ids() if (found := library.find(name))}
    context = new_context(request, tables, Settings.model_construct(), frozenset())
    return make_quote(kind, request, as_sent, context)
