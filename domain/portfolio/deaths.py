"""Draw one death for each life on each path, and add up the cash flows that follow."""

import functools

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.compiled import compiled, compiled_search
from domain.mortality.lives import PaysOn
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.draws import uniforms
from domain.portfolio.tape import Keys
from domain.portfolio.totals import Totals
from domain.settlement.book import Book
from domain.settlement.policy import Terms

__all__ = ["add_paths", "add_simulations", "paying_slots", "uniforms"]


def paying_slots(curves: list[Floats], keys: Keys, pays_on: PaysOn, assumed: Assumptions) -> Ints:
    """`[policy, path]`: the slot of the death that pays, from each insured's `[policy, slot]`."""
    return _paying_slots(curves, _draws(len(curves), keys, assumed), pays_on)


def add_paths(terms: Terms, deaths: Ints, due: Ints, paid: Ints, flows: Floats) -> None:
    """Add to `flows[path, time]`, in which the terms' slots have the places `due` and `paid`."""
    _Payments(terms, due, paid).add(deaths, flows)


def add_simulations(
    book: Book, curves: list[Floats], keys: Keys, assumed: Assumptions, totals: Totals
) -> None:
    """Add the book to both simulations. They share their draws, and differ only by the error."""
    terms, draws = book.terms, _draws(len(curves), keys, assumed)
    payments = _Payments(terms, assumed.places(terms.times), assumed.places(terms.paid_at))
    payments.add(_paying_slots(curves, draws, book.pays_on), totals.simulated)
    factors, flows = assumed.mortality_factors, totals.simulated_with_error
    if factors is not None and flows is not None:
        # `S^f` is above a draw where `ln S` is above `ln draw / f`, so one curve serves all paths.
        with np.errstate(divide="ignore"):
            logs, bounds = [np.log(x) for x in curves], [np.log(x) / factors for x in draws]
        payments.add(_paying_slots(logs, bounds, book.pays_on), flows)


def _draws(insureds: int, keys: Keys, assumed: Assumptions) -> list[Floats]:
    return [uniforms(keys[:, each], assumed.paths, assumed.seed) for each in range(insureds)]


def _paying_slots(curves: list[Floats], draws: list[Floats], pays_on: PaysOn) -> Ints:
    deaths = [np.zeros(each.shape, np.int64) for each in draws]
    for curve, own, slots in zip(curves, draws, deaths, strict=True):
        _invert(np.ascontiguousarray(curve), own, slots)
    return functools.reduce(np.minimum if pays_on == "first_death" else np.maximum, deaths)


@compiled_search
def _invert(survival: Floats, draws: Floats, slots: Ints) -> None:
    """The last slot whose survival is above the draw: a bisection of all paths in step."""
    for life in range(len(survival)):
        curve, own, found = survival[life], draws[life], slots[life]
        width = len(curve)
        while width > 1:
            half = width // 2
            for path in range(len(own)):
                found[path] += half * (curve[np.uint64(found[path] + half)] > own[path])
            width -= half


class _Payments:
    """A book's terms, ready to be added up on many paths.

    Premiums mostly change only once a year. So they are added up by run, which is a stretch of
    slots in which no policy's premium changes, and not slot by slot.
    """

    def __init__(self, terms: Terms, due: Ints, paid: Ints) -> None:
        self.due, self.paid = due, paid
        self.is_due, self.starts = _runs_of_premiums(terms.premiums)
        self.amounts = np.ascontiguousarray(terms.premiums[:, self.starts])
        self.runs = np.maximum(self.starts.searchsorted(np.arange(len(due)), "right") - 1, 0)
        # Most benefits are level, and one column of them stays in the processor's cache.
        is_level = (terms.benefits == terms.benefits[:, :1]).all()
        self.benefits = np.ascontiguousarray(terms.benefits[:, :1] if is_level else terms.benefits)

    def add(self, deaths: Ints, flows: Floats) -> None:
        outliving = np.zeros((len(self.starts), len(flows)))
        _add_whole_runs(self.amounts, self.starts, deaths, outliving)
        terms = (self.amounts, self.benefits, self.runs, self.is_due)
        _add_deaths(*terms, deaths, outliving, self.due, self.paid, flows)


def _runs_of_premiums(premiums: Floats) -> tuple[Flags, Ints]:
    """The slots in which any premium falls due, and those of them that start a run."""
    is_due: Flags = np.logical_or.reduce(premiums != 0)
    slots = np.flatnonzero(is_due)
    if not len(slots):
        return is_due, np.zeros(1, np.int64)
    amounts = premiums.take(slots, axis=1)
    changes = (amounts[:, 1:] != amounts[:, :-1]).any(axis=0)
    return is_due, slots[np.concatenate([[True], changes])]


@compiled_search
def _add_whole_runs(amounts: Floats, starts: Ints, deaths: Ints, outliving: Floats) -> None:
    """Fill `outliving[run, path]`: the premiums of the policies that outlive that run."""
    for policy in range(len(deaths)):
        own = deaths[policy]
        last = own.max()
        for run in range(len(starts) - 1):
            end, amount, sums = starts[run + 1], amounts[policy, run], outliving[run]
            if end > last:
                break
            for path in range(len(own)):
                sums[path] += amount if own[path] >= end else 0.0


@compiled
def _add_deaths(
    amounts: Floats,
    benefits: Floats,
    runs: Ints,
    is_due: Flags,
    deaths: Ints,
    outliving: Floats,
    due: Ints,
    paid: Ints,
    flows: Floats,
) -> None:
    """Pay each benefit. Then go back in time, and charge premiums from each death backward."""
    stopping, last_column = np.zeros(len(due)), np.uint64(benefits.shape[1] - 1)
    for path in range(len(flows)):
        last, net = 0, flows[path]
        for policy in range(len(deaths)):
            last, death = max(last, deaths[policy, path]), np.uint64(deaths[policy, path])
            net[np.uint64(paid[death])] += benefits[policy, min(death, last_column)]
            stopping[death] += amounts[policy, np.uint64(runs[death])]
        run, owed = -1, 0.0
        for slot in range(last, -1, -1):
            if runs[slot] != run:
                run, owed = runs[slot], outliving[runs[slot], path]
            owed += stopping[slot]
            stopping[slot] = 0.0
            if is_due[slot]:
                net[due[slot]] -= owed
