"""The domain's speed: beside other libraries, beside plain numpy, and monthly beside yearly."""

from datetime import date
from functools import partial

import numpy as np

from app.files.tables import library
from benchmarks.measure import best_seconds, duration, report
from benchmarks.peers import BENEFIT, numpy_cuts, peer_cuts, with_actuarialmath, with_pyliferisk
from domain.arrays import Floats, Ints
from domain.compiled import running_as
from domain.fuzzy.opinions import from_opinions
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.mortality.insured import Birth, Report, with_multiplier, with_reports
from domain.mortality.table import MortalityTable
from domain.settlement.book import Book
from domain.settlement.cash_flows import by_year
from domain.settlement.cuts import price_cuts
from domain.settlement.issue_premium import net_premium_at_issue
from domain.settlement.policy import Policy, lay_out
from domain.settlement.premiums import Regular
from domain.settlement.valuation import Settlement, value
from domain.settlement.what_if import report_prices

AGE, PREMIUM, LIVES = 65, 8.361, 10_000
MULTIPLIERS, RATES = [2.3, 2.7, 3.2, 3.8, 5.0], [0.10, 0.12, 0.15, 0.17, 0.21]
MULTIPLIER, RATE = from_opinions(MULTIPLIERS)[0], from_opinions(RATES)[0]
POLICY = Policy([BENEFIT], Regular([PREMIUM]))


def _table(table_id: str) -> MortalityTable:
    record = library.find(table_id)
    assert record is not None
    assert isinstance(record.content, MortalityTable)
    return record.content


TMPI, VBT = _table("tmpi-2023-male"), _table("soa:3266")


def our_cuts(ages: Ints, multipliers: Floats) -> Floats:
    """From the table and the ages, as the peers start; nothing is prepared beforehand."""
    lives = Basis(TMPI).lives(ages)
    horizon = lives.horizon(1.0)
    terms = lay_out(POLICY, POLICY.payments(horizon), "annual", horizon)
    return price_cuts(Book(terms, (lives,)), multipliers[:, None], RATE)


def yearly_quote() -> object:
    insureds = [with_multiplier(Basis(TMPI), AGE, from_opinions(MULTIPLIERS)[0])]
    premium = BENEFIT * net_premium_at_issue(insureds, 35, 0.06, "second_death")
    return _whole(
        Settlement(insureds, Policy([BENEFIT], Regular([premium])), from_opinions(RATES)[0])
    )


def monthly_quote() -> object:
    reports = [Report(96, day=date(2024, 5, 20)), Report(60, day=date(2025, 11, 3), weight=2)]
    insured = with_reports(Basis(VBT), Birth(date(1945, 2, 10)), reports, date(2026, 6, 15))
    policy = Policy([1e6], Regular([48_000], frequency=12, first_due_months=0))
    return _whole(Settlement([insured], policy, Triangle(0.11, 0.14, 0.18), "monthly"))


def _whole(settlement: Settlement) -> object:
    """Everything that a quote's result holds."""
    valuation = value(settlement)
    spread = valuation.distribution.standard_deviation, valuation.distribution.quantiles()
    return by_year(valuation), spread, report_prices(settlement)


def beside_peers() -> None:
    rates, random = np.array(TMPI.rates), np.random.default_rng(1)
    ages = random.integers(60, 91, LIVES)
    multipliers = random.uniform(1, 5, (LIVES, 1)) * np.array([0.7, 1.0, 1.5])
    one = partial(our_cuts, np.array([AGE]), np.array([MULTIPLIER.corners]))
    batch = partial(our_cuts, ages, multipliers)
    plain = partial(numpy_cuts, TMPI.paths(False)[ages, :52], PREMIUM, multipliers, RATE)
    peers = [
        partial(peer_cuts, peer, rates[first:], AGE - first, PREMIUM, MULTIPLIER, RATE)
        for first in (0, AGE)
        for peer in (with_actuarialmath, with_pyliferisk)
    ]
    for peer in peers:
        np.testing.assert_allclose(peer(), one()[0], atol=1e-6)
    ours = batch()
    for life in range(0, LIVES, 500):
        triangle = Triangle(*multipliers[life])
        theirs = peer_cuts(with_pyliferisk, rates, ages[life], PREMIUM, triangle, RATE)
        np.testing.assert_allclose(theirs, ours[life], atol=1e-6)
    np.testing.assert_allclose(plain(), ours, atol=1e-6)

    single, many, by_numpy, *others = best_seconds(one, batch, plain, *peers, rounds=7)
    each = many / LIVES
    for given, pair in (("whole table", others[:2]), ("table cut to the age", others[2:])):
        detail = f"actuarialmath {duration(pair[0])}, pyliferisk {duration(pair[1])}, ours"
        what = f"beside the faster peer ({given})"
        report(
            f"One life, {what}",
            min(pair) / single,
            at_least=50,
            detail=f"{detail} {duration(single)}",
        )
        report(
            f"Batch, {what}", min(pair) / each, at_least=2000, detail=f"{detail} {duration(each)}"
        )
    report("Batch, compiled beside plain numpy", by_numpy / many, at_least=3)


@running_as("machine_code")
def main() -> None:
    beside_peers()
    yearly, monthly = best_seconds(yearly_quote, monthly_quote, rounds=7)
    detail = f"{duration(monthly)} and {duration(yearly)}"
    report(
        "Monthly quote from two reports over a yearly one",
        monthly / yearly,
        at_most=5,
        detail=detail,
    )


if __name__ == "__main__":
    main()
