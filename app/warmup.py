"""Have the pricing loops compiled before callers need them, by pricing the examples."""

import gc
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

from app.examples import FOLDER, example
from app.kinds import KINDS
from app.quotes.pricing import make_quote, new_context
from app.quotes.replies import Quote
from app.settings import Settings
from app.tables.offline import local_tables
from domain.compiled import compiling_in_background

_AFTER_SECONDS = 0.1
"""Long enough for the server to begin listening first."""
_NO_TENANT = ""
"""The examples name only tables of the library, which need neither a tenant nor the database."""


@contextmanager
def warming_up() -> Iterator[None]:
    """For the life of a service. Until a loop is compiled, quotes run it as plain Python."""
    with compiling_in_background() as compiler:
        timer = threading.Timer(_AFTER_SECONDS, _warm_up, [compiler])
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()


def _warm_up(compiler: ThreadPoolExecutor) -> None:
    price_example("settlement")
    with suppress(RuntimeError):  # the service is stopping
        compiler.submit(_settle_memory)


def _settle_memory() -> None:
    gc.collect()
    gc.freeze()  # or each full collection pauses requests to look through numba's objects


def price_example(name: str, kind_name: str = "settlement") -> Quote:
    """With the default limits, which the examples keep, and without the database."""
    kind, as_sent = KINDS[kind_name], example(name)
    request = kind.request.model_validate(as_sent)
    settings = Settings.model_construct()
    tables = local_tables(request.table_ids(), _NO_TENANT, settings)
    context = new_context(request, tables, settings, frozenset())
    return make_quote(kind, request, as_sent, context)


def exercise_loops() -> dict[str, Any]:
    """Price the examples that together reach the loops. Gives their results by name."""
    # These load the portfolio's and the fits' code, which a service leaves until it is asked.
    from app.fits.returns.fitting import fit_request
    from app.fits.returns.requests import ReturnsFitRequest
    from app.portfolios.experience.fitting import study_tape
    from app.portfolios.experience.orders import experience_json_order
    from app.portfolios.in_memory import value_tape
    from app.portfolios.jobs.settings import JobSettings
    from app.portfolios.json_policies import json_order

    names = sorted(path.stem for path in FOLDER.glob("settlement*.json"))
    results: dict[str, Any] = {name: price_example(name)["result"] for name in names}
    results["premium"] = price_example("premium-fuzzy", "premium")["result"]

    settings, tape = Settings.model_construct(), example("portfolio")
    tape["assumptions"]["simulation"] = {"paths": 20, "seed": 1}
    order = json_order(tape, settings)
    tables = local_tables(order.assumptions.table_ids(), _NO_TENANT, settings)
    valued = value_tape(order, tables, settings, JobSettings.model_construct())
    results["portfolio"] = valued.findings["result"]
    life = {"sex": "male", "age": 80, "death_benefit": 1, "entry_date": "2020-01-01"}
    record = experience_json_order({"study_end": "2024-01-01", "policies": [life]}, settings)
    tables = local_tables(record.assumptions.table_ids(), _NO_TENANT, settings)
    results["experience"] = study_tape(record, tables, settings)["result"]

    returns = {"returns": example("fit-returns")["returns"][:40], "periods_per_year": 12}
    results["fit-returns"] = fit_request(ReturnsFitRequest.model_validate(returns))["result"]
    return results
