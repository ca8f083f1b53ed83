"""Value a block of a tape: each policy, and the block's share of the portfolio's totals."""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from domain.arrays import Floats, Ints
from domain.fuzzy.triangle import LEVELS
from domain.mortality.ageless import never_ages
from domain.mortality.expectancy import mean_months, open_expectancies
from domain.mortality.lives import joint_survival, month_times
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.batches import Batch, alike, batches_of
from domain.portfolio.cautions import Caution
from domain.portfolio.deaths import add_simulations
from domain.portfolio.disclosures import premiums_if_no_deaths
from domain.portfolio.expected import add_expected
from domain.portfolio.maturities import grid_kinds, paying_months
from domain.portfolio.tape import Columns, Fault, Keys, Tape, Texts
from domain.portfolio.terms import first_year_premiums, has_list, own_list_ends, terms_of
from domain.portfolio.totals import Totals
from domain.settlement.book import Book
from domain.settlement.cuts import has_fuzzy_life
from domain.settlement.maturity import paid_past_maturity
from domain.settlement.policy import Terms
from domain.settlement.valuation import STILL_IN_FORCE

_POLICIES_A_BOOK = 256  # so that a book's curves stay in the processor's cache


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
    """Price each policy of a block, and add up the block's share of the totals.

    If the discount rate can be negative, every multiplier must be a single number. The ends of the
    total's range are otherwise unknown, for the reason that `price_cuts` gives.
    """
    batches, faults = batches_of(tape, assumed)
    years = max((batch.horizons.max() for batch in batches), default=0)
    values, totals = _blank(tape), Totals.zero(assumed, assumed.moments(years))
    for batch in batches:
        fuzzy = np.where(has_fuzzy_life(batch.multipliers), 1, 0)
        at, grids = batch.indexes, grid_kinds(batch.maturity_months, assumed)
        kinds = np.array([fuzzy, tape.first_death[at], tape.frequencies[at], grids])
        for rows in alike(kinds, batch.horizons, _POLICIES_A_BOOK):
            _value_book(tape, batch.take(rows), assumed, values, totals)
    values.cautions[values.prices < 0] |= Caution.negative_price
    priced = np.delete(np.arange(len(tape)), [fault.index for fault in faults])
    return ValuedBlock(values.take(priced), totals, faults)


def _blank(tape: Tape) -> PolicyValues:
    size = len(tape)
    ids, keys = np.full((size, 2), "", object), np.zeros((size, 2), np.uint64)
    for insured, life in enumerate(tape.lives):
        ids[:, insured], keys[:, insured] = life.ids, life.keys
    return PolicyValues(
        rows=tape.rows,
        policy_ids=tape.policy_ids,
        insured_ids=ids,
        life_keys=keys,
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
    at, horizon, multipliers = batch.indexes, int(batch.horizons.max()), batch.multipliers
    tape, lives = whole.take(at), tuple(cohort.lives for cohort in batch.cohorts)
    terms = terms_of(tape, assumed, horizon, batch.maturity_months)
    stated = Book(terms, lives, "first_death" if tape.first_death[0] else "second_death")
    book = replace(stated, terms=terms.scaled(*assumed.factors.modes))
    modes, premium_factor = multipliers[:, :, 1:2], assumed.factors.premium.mode
    curves = [life.survival(terms.times, modes[:, n])[:, :, 0] for n, life in enumerate(lives)]
    survival = reduce(lambda x, y: joint_survival(x, y, book.pays_on), curves)

    values.cuts[at] = add_expected(stated, survival, multipliers, assumed, totals)
    values.ages[at], values.multipliers[at] = batch.ages, modes[:, 0, 0]
    if len(lives) == 1:
        values.expectancies[at] = batch.cohorts[0].expectancies
    elif any(map(never_ages, lives)):
        values.expectancies[at], _ = open_expectancies(lives, modes[:, :, 0], book.pays_on)
    else:
        values.expectancies[at] = mean_months(book.survival(modes, month_times(horizon))[:, :, 0])
    values.annual_premiums[at] = premium_factor * first_year_premiums(tape, terms, assumed)
    values.cautions[at] = batch.cautions | _list_cautions(tape, batch, terms, survival, assumed)
    values.cautions[at] |= _maturity_cautions(tape, batch, book.terms, survival, assumed)
    if totals.premiums_if_no_deaths is not None:
        totals.premiums_if_no_deaths[:] += premiums_if_no_deaths(book.terms)
    if assumed.expectancy_stresses:
        rates = np.full(assumed.expectancy_stresses, assumed.discount_rate.mode)
        totals.stressed[:] += book.prices(batch.stressed, rates).sum(axis=0)
    if assumed.paths:
        add_simulations(book, curves, values.life_keys[at], assumed, totals)


def _maturity_cautions(
    tape: Tape, batch: Batch, terms: Terms, survival: Floats, assumed: Assumptions
) -> Ints | int:
    months = paying_months(batch.maturity_months)
    frequency = int(tape.frequencies[0]) or assumed.frequency
    if np.isinf(months).all() or (frequency == 12 and not has_list(tape).any()):
        return 0
    costs = paid_past_maturity(terms, survival, months, frequency, assumed.discount_rate.mode)
    return np.where(costs > 0, Caution.premium_past_maturity, 0)


def _list_cautions(
    tape: Tape, batch: Batch, terms: Terms, survival: Floats, assumed: Assumptions
) -> Ints | int:
    stops = has_list(tape) & np.isnan(tape.annual_premiums)
    if not stops.any():
        return 0
    ends = own_list_ends(tape, assumed)
    slots = np.minimum(terms.times.searchsorted(ends / 12), len(terms.times) - 1)
    in_force = survival[np.arange(len(slots)), slots] > STILL_IN_FORCE
    early = stops & in_force & (paying_months(batch.maturity_months) > ends)
    cautions: Ints = early * Caution.premium_schedule_ends_early
    return cautions
