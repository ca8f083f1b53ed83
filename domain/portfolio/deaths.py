"""Draw one death for each life on each path, and add up the cash flows that follow."""

import functools

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Flags, Floats, Ints
from domain.compiled import compiled, compiled_with
from domain.mortality.lives import PaysOn
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.draws import uniforms
from domain.portfolio.tape import Keys
from domain.portfolio.totals import Totals
from domain.settlement.book import Book
from domain.settlement.policy import Terms

__all__ = ["add_paths", "add_simulations", "paying_slots", "uniforms"]

Slots = NDArray[np.uint32]

_BUCKETS = 1024
_PATHS_AT_ONCE = 128  # so that their sums stay in the processor's cache


def paying_slots(curves: list[Floats], keys: Keys, pays_on: PaysOn, assumed: Assumptions) -> Ints:
    """`[policy, path]`: the slot of the death that pays, from each insured's `[policy, slot]`."""
    slots: Ints = _paying_slots(curves, keys, pays_on, assumed)[0].astype(np.int64)
    return slots


def add_paths(terms: Terms, deaths: Ints, due: Ints, paid: Ints, flows: Floats) -> None:
    """Add to `flows[path, time]`, in which the terms' slots have the places `due` and `paid`."""
    _Payments(terms, due, paid).add(deaths.astype(np.uint32), flows)


def add_simulations(
    book: Book, curves: list[Floats], keys: Keys, assumed: Assumptions, totals: Totals
) -> None:
    """Add the book to both simulations. They share their draws, and differ only by the error."""
    terms, deaths = book.terms, _paying_slots(curves, keys, book.pays_on, assumed)
    payments = _Payments(terms, assumed.places(terms.times), assumed.places(terms.paid_at))
    payments.add(deaths[0], totals.simulated)
    if len(deaths) > 1 and totals.simulated_with_error is not None:
        payments.add(deaths[1], totals.simulated_with_error)


def _paying_slots(curves: list[Floats], keys: Keys, pays_on: PaysOn, assumed: Assumptions) -> Slots:
    """`[simulation, policy, path]`."""
    deaths = []
    for insured, curve in enumerate(curves):
        draws = _draws(keys[:, insured], assumed)
        deaths.append(np.empty(draws.shape, np.uint32))
        _invert(np.ascontiguousarray(curve), draws, deaths[-1])
    return functools.reduce(np.minimum if pays_on == "first_death" else np.maximum, deaths)


def _draws(keys: Keys, assumed: Assumptions) -> Floats:
    """`[simulation, life, path]`: each life dies when its survival falls to this level."""
    plain, factors = uniforms(keys, assumed.paths, assumed.seed), assumed.mortality_factors
    if factors is None:
        return plain[None]
    # `S^f` is above a draw where `S` is above `draw^(1/f)`, so one curve serves all paths.
    draws = np.empty((2, *plain.shape))
    draws[0] = plain
    np.power(plain, 1 / factors, out=draws[1])
    return draws


@compiled
def _invert(survival: Floats, draws: Floats, slots: Slots) -> None:
    """Find the last slot whose survival is above each draw, by a guide table.

    The chances from 0 to 1 are cut into equal buckets. The guide gives the last slot whose survival
    is above a whole bucket, and the answer is seldom more than one slot after that.
    """
    guide, curve = np.empty(_BUCKETS + 2, np.uint32), np.zeros(survival.shape[1] + 1)
    one = np.uint32(1)
    for life in range(len(survival)):
        guide[:] = 0
        for slot in range(survival.shape[1]):
            curve[slot] = survival[life, slot]
            guide[np.uint32(_BUCKETS * curve[slot])] = slot
        above = guide[-1]
        for bucket in range(_BUCKETS, -1, -1):
            above, guide[bucket] = max(above, guide[bucket]), above
        for simulation in range(len(draws)):
            own, found = draws[simulation, life], slots[simulation, life]
            for path in range(len(own)):
                draw = own[path]
                at = guide[np.uint32(_BUCKETS * draw)]
                at += np.uint32(curve[at + one] > draw)
                while curve[at + one] > draw:
                    at += one
                found[path] = at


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

    def add(self, deaths: Slots, flows: Floats) -> None:
        """Quickest if each column of `flows[path, time]` lies together in memory."""
        owed = np.zeros((len(self.starts), len(flows)))
        _add_whole_runs(self.amounts, self.starts, deaths, owed)
        calendar = (self.runs, self.is_due, self.due, self.paid)
        for first in range(0, len(flows), _PATHS_AT_ONCE):
            sums = np.zeros((2, len(self.due), min(_PATHS_AT_ONCE, len(flows) - first)))
            last = _add_deaths(self.amounts, self.benefits, self.runs, deaths, first, sums)
            _enter_flows(*calendar, sums, int(last), first, owed, flows.T)


def _runs_of_premiums(premiums: Floats) -> tuple[Flags, Ints]:
    """The slots in which any premium falls due, and those of them that start a run."""
    is_due: Flags = np.logical_or.reduce(premiums != 0)
    slots = np.flatnonzero(is_due)
    if not len(slots):
        return is_due, np.zeros(1, np.int64)
    amounts = premiums.take(slots, axis=1)
    changes = (amounts[:, 1:] != amounts[:, :-1]).any(axis=0)
    return is_due, slots[np.concatenate([[True], changes])]


@compiled_with(lambda amounts, starts, deaths, outliving: deaths.size * len(starts) // 5)
def _add_whole_runs(amounts: Floats, starts: Ints, deaths: Slots, outliving: Floats) -> None:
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


@compiled_with(lambda amounts, benefits, runs, deaths, first, sums: 2 * len(deaths) * sums.shape[2])
def _add_deaths(
    amounts: Floats, benefits: Floats, runs: Ints, deaths: Slots, first: int, sums: Floats
) -> np.uint32:
    """Add up the deaths of the paths from `first` on, and return the last slot that has any.

    `sums[(benefits, premiums), slot, path]` gets each death's benefit, and the premium that its
    policy was paying.
    """
    last, last_column = np.uint32(0), np.uint32(benefits.shape[1] - 1)
    claims, stopping = sums[0], sums[1]
    for policy in range(len(deaths)):
        benefit, premium, own = benefits[policy], amounts[policy], deaths[policy, first:]
        for path in range(sums.shape[2]):
            death = own[path]
            last = max(last, death)
            claims[death, path] += benefit[min(death, last_column)]
            stopping[death, path] += premium[np.uint64(runs[death])]
    return last


@compiled_with(lambda runs, *others: 3 * len(runs))
def _enter_flows(
    runs: Ints,
    is_due: Flags,
    due: Ints,
    paid: Ints,
    sums: Floats,
    last: int,
    first: int,
    owed: Floats,
    net: Floats,
) -> None:
    """Put the `sums` of `_add_deaths` on the calendar, `net[time, path]`, from the last slot back.

    `owed[run, path]` starts as the premiums of the policies that outlive the run. Going back in
    time, each death adds one more policy that is still paying.
    """
    stop = first + sums.shape[2]
    for slot in range(last, -1, -1):
        paying, on_the_day = owed[runs[slot], first:stop], net[paid[slot], first:stop]
        paying += sums[1, slot]
        on_the_day += sums[0, slot]
        if is_due[slot]:
            on_the_day = net[due[slot], first:stop]
            on_the_day -= paying
