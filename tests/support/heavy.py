"""Requests that are valid, and slow to price."""

from app.examples import example


def crowded_settlement():
    """Twenty reports on each of two lives, 1,800 dated premiums and a 25 by 25 grid."""
    life = {
        "date_of_birth": "1966-01-01",
        "sex": "female",
        "life_expectancy_reports": [{"months": 200 + 3 * n} for n in range(20)],
    }
    dated = [{"date": f"{2027 + n // 12}-{1 + n % 12:02}-05", "amount": 9} for n in range(1800)]
    return {
        "valuation_date": "2026-06-15",
        "timing": "monthly",
        "insured": life,
        "second_insured": life,
        "policy": {"death_benefit": 1e6, "premium": {"dated": dated}},
        "discount_rate": {"low": 0.1, "mode": 0.12, "high": 0.15},
        "sensitivity": {
            "life_expectancy_months": [100 + 8 * n for n in range(25)],
            "discount_rates": [0.05 + n / 200 for n in range(25)],
        },
    }


def simulation(paths, **fields):
    return example("unit-linked") | {"compare": [], "simulation": {"paths": paths}, **fields}
