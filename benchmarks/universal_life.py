"""What a no-lapse guarantee adds to the time of a whole universal life quote."""

from collections.abc import Callable
from functools import partial
from typing import Any

from app.quotes.pricing import make_quote, new_context
from app.settings import Settings
from app.settlements.pricing import KIND
from app.shapes.errors import validate
from app.tables import library
from benchmarks.measure import best_seconds, duration, report
from domain.compiled import running_as

TABLE = "soa:3266"
COSTS = [1.1**year for year in range(50)]
GUARANTEES: dict[str, dict[str, Any]] = {
    "shadow account": {
        "account_value": 150_000,
        "cost_per_1000_by_year": [0.7 * cost for cost in COSTS],
        "premium_load": 0.08,
        "crediting_rate": 0.055,
    },
    # Premiums far above the real charges are the slowest case. Whichever month the guarantee is
    # left in, the real account then lives on what was overpaid, and has to be rolled for years.
    "slowest case": {"monthly_fee": 20_000},
}


def quoting(guarantee: dict[str, Any] | None) -> Callable[[], object]:
    """A woman of 70, so that a lifetime guarantee can be left in any of 600 months."""
    account = {"account_value": 20_000, "cost_per_1000_by_year": COSTS, "crediting_rate": 0.04}
    body = {
        "timing": "monthly",
        "insured": {"age": 70, "sex": "female", "life_expectancy_reports": [{"months": 200}]},
        "discount_rate": {"low": 0.11, "mode": 0.14, "high": 0.18},
        "policy": {
            "death_benefit": 1e6,
            "premium": {"universal_life": {**account, "guarantee": guarantee}},
        },
    }
    request, table = validate(KIND.request, body), library.find(TABLE)
    assert table is not None
    context = new_context(request, {TABLE: table}, Settings(), frozenset())
    return partial(make_quote, KIND, request, body, context)


@running_as("machine_code")
def main() -> None:
    with running_as("machine_code"):
        plain, *others = best_seconds(quoting(None), *map(quoting, GUARANTEES.values()), rounds=7)
    for name, seconds in zip(GUARANTEES, others, strict=True):
        detail = f"{duration(seconds)} and {duration(plain)}"
        report(f"Lifetime guarantee ({name}) over none", seconds / plain, at_most=10, detail=detail)


if __name__ == "__main__":
    main()
