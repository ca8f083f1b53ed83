"""Value a block of a tape: each policy, and the block's share of the portfolio's totals."""

from dataclasses import dataclass
from functools import reduce

import numpy as np

from domain.arrays import Floats, Ints
from domain.fuzzy.extension import nested
from domain.fuzzy.triangle import LEVELS, cut
from domain.interest.extremes import value_range
from domain.mortality.expectancy import mean_months, month_times
from domain.mortality.lives import joint_survival
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.batches import Batch, alike, batches_of
from domain.portfolio.cautions import Caution
from domain.portfolio.deaths import add_paths, paying_slots
from domain.portfolio.tape import Columns, Fault, Keys, Tape, Texts
from domain.portfolio.terms import first_year_premiums, has_list, list_ends, terms_of
from domain.portfolio.totals import CORNERS, Totals
from domain.settlement.book import Book, Flows
from domain.settlement.cuts import price_cuts

_POLICIES_A_BOOK = 128  # so that a book's curves stay in the processor's cache
_STILL_IN_FORCE = 1e-6


@dataclass(frozen=True, eq=False)
class PolicyValues(Columns):
    """The priced policies, in the order of their tape."""

    rows: Ints
    policy_ids: Texts
    insured_ids: Texts
    """`[policy, insured]`."""
    life_keys: Keys
    """`[policy, insured]`."""
    death_benefits: Floats
    ages: Floats
    multipliers: Floats
    """The first insured's likeliest."""
    expectancies: Floats
    """Mean months to the death that pays."""
    annual_premiums: Floats
    cuts: Floats
    """`[policy, (low, high), level]`."""
    cautions: Ints

    @property
    def prices(self) -> Floats:
        return self.cuts[:, 0, -1]


@dataclass(frozen=True, eq=False)
class ValuedBlock:
    policies: PolicyValues
    totals: Totals
    faults: list[Fault]


def value_block(tape: Tape, assumed: Assumptions) -> ValuedBlock:
    """With a rate that can be negative, multipliers must be crisp: see `price_cuts`."""
    batches, faults = batches_of(tape, assumed)
    years = max((batch.horizon for batch in batches), default=0)
    last = assumed.places(np.array([years + assumed.collection_lag_months / 12]))[0]
    values, totals = _blank(tape, assumed), Totals.zero(assumed, last + 1)
    for batch in batches:
        multipliers = batch.multipliers
        fuzzy = np.where((multipliers[:, :, 0] < multipliers[:, :, 2]).any(axis=1), 1, 0)
        kinds = np.array([fuzzy, tape.first_death[batch.indexes], batch.maturity_months])
        for rows in alike(kinds, np.arange(float(len(fuzzy))), _POLICIES_A_BOOK):
            _value_book(tape, batch.take(rows), assumed, values, totals)
    values.cautions[values.prices < 0] |= Caution.negative_price
    priced = np.delete(np.arange(len(tape)), [fault.index for fault in faults])
    return ValuedBlock(values.take(priced), totals, faults)


def _blank(tape: Tape, assumed: Assumptions) -> PolicyValues:
    size = len(tape)
    ids = np.full((size, 2), "", object)
    for insured, life in enumerate(tape.lives):
        ids[:, insured] = life.ids
    return PolicyValues(
        rows=tape.rows,
        policy_ids=tape.policy_ids,
        insured_ids=ids,
        life_keys=tape.life_keys(assumed.seed),
        death_benefits=tape.death_benefits,
        ages=np.zeros(size),
        multipliers=np.zeros(size),
        expectancies=np.zeros(size),
        annual_premiums=np.zeros(size),
        cuts=np.zeros((size, 2, len(LEVELS))),
        cautions=np.zeros(size, np.int64),
    )


def _value_book(
    whole: Tape, batch: Batch, assumed: Assumptions, values: PolicyValues, totals: Totals
) -> None:
    """Fill in the values of policies that share a grid of times, and add them to the totals."""
    at, horizon, multipliers = batch.indexes, batch.horizon, batch.multipliers
    tape, modes = whole.take(at), multipliers[:, :, 1:2]
    terms = terms_of(tape, assumed, horizon, int(batch.maturity_months[0]))
    lives = tuple(cohort.lives for cohort in batch.cohorts)
    book = Book(terms, lives, "first_death" if tape.first_death[0] else "second_death")
    curves = [life.survival(terms.times, modes[:, n])[:, :, 0] for n, life in enumerate(lives)]
    flows = Flows.under(terms, reduce(lambda x, y: joint_survival(x, y, book.pays_on), curves))

    values.cuts[at] = _add_expected(book, flows, multipliers, assumed, totals)
    values.ages[at], values.multipliers[at] = batch.ages, modes[:, 0, 0]
    values.expectancies[at] = (
        batch.cohorts[0].expectancies
        if len(lives) == 1
        else mean_months(book.survival(modes, month_times(horizon))[:, :, 0])
    )
    first_due = np.where(has_list(tape), 0.0, assumed.first_due_months)
    values.annual_premiums[at] = first_year_premiums(terms, first_due)
    values.cautions[at] = batch.cautions | _list_cautions(tape, batch, flows, assumed)
    if assumed.expectancy_changes:
        rates = np.full(len(assumed.expectancy_changes), assumed.discount_rate.mode)
        totals.stressed[:] += book.prices(batch.stressed, rates).sum(axis=0)
    if assumed.paths:
        deaths = paying_slots(curves, values.life_keys[at], book.pays_on, assumed.paths)
        due, paid = assumed.places(terms.times), assumed.places(terms.paid_at)
        add_paths(terms, deaths, due, paid, totals.simulated)


def _add_expected(
    book: Book, flows: Flows, multipliers: Floats, assumed: Assumptions, totals: Totals
) -> Floats:
    """Add the book's expected flows to the totals, and return each policy's alpha-cuts."""
    rate, moments = assumed.discount_rate, len(totals.premiums)
    due, paid = assumed.places(book.terms.times), assumed.places(book.terms.paid_at)
    premiums = np.bincount(due, flows.premiums.sum(axis=0), moments)
    benefits = np.bincount(paid, flows.benefits.sum(axis=0), moments)
    totals.premiums[:] += premiums
    totals.benefits[:] += benefits
    if (multipliers[:, :, 0] == multipliers[:, :, 2]).all():
        totals.corners[:] += benefits - premiums
        return nested(value_range(*flows.net(), cut(np.array(rate.corners), LEVELS)))
    by_corner = np.zeros((2, len(due), CORNERS))
    cuts = price_cuts(book, multipliers, rate, totals=by_corner)
    np.subtract.at(totals.corners.T, due, by_corner[0])
    np.add.at(totals.corners.T, paid, by_corner[1])
    return cuts


def _list_cautions(tape: Tape, batch: Batch, flows: Flows, assumed: Assumptions) -> Ints | int:
    stops = has_list(tape) & np.isnan(tape.annual_premiums)
    if not stops.any():
        return 0
    ends = list_ends(assumed)
    if 0 < batch.maturity_months[0] <= ends:
        return 0
    slot = min(int(flows.terms.times.searchsorted(ends / 12)), len(flows.terms.times) - 1)
    early = stops & (flows.survival[:, slot] > _STILL_IN_FORCE)
    cautions: Ints = early * Caution.premium_schedule_ends_early
    return cautions
