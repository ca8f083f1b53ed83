"""Draw one death for each life on each path, and add up the cash flows that follow."""

import functools

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.compiled import compiled, compiled_search
from domain.mortality.lives import PaysOn
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.draws import uniforms
from domain.portfolio.tape import Keys
from domain.settlement.policy import Terms

__all__ = ["add_paths", "paying_slots", "uniforms"]


def paying_slots(
    curves: list[Floats],
    keys: Keys,
    pays_on: PaysOn,
    assumed: Assumptions,
    factors: Floats | None = None,
) -> Ints:
    """`[policy, path]`: the slot of the death that pays, from each insured's `[policy, slot]`.

    With `factors`, every curve is raised to the power of its path's factor. `S^f` is above a draw
    just where `S` is above the draw's `f`-th root, so the same curves serve for all paths.
    """
    deaths = [np.zeros((len(keys), assumed.paths), np.int64) for _ in curves]
    for insured, (curve, slots) in enumerate(zip(curves, deaths, strict=True)):
        draws = uniforms(keys[:, insured], assumed.paths, assumed.seed)
        if factors is not None:
            draws **= 1 / factors
        _invert(np.ascontiguousarray(curve), draws, slots)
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


def add_paths(terms: Terms, deaths: Ints, due: Ints, paid: Ints, flows: Floats) -> None:
    """Add to `flows[path, time]`, in which the terms' slots have the places `due` and `paid`.

    Premiums mostly change only once a year. So they are added up by run, which is a stretch of
    slots in which no policy's premium changes, and not slot by slot.
    """
    is_due, starts = _runs_of_premiums(terms.premiums)
    amounts = np.ascontiguousarray(terms.premiums[:, starts])
    runs = np.maximum(starts.searchsorted(np.arange(len(is_due)), "right") - 1, 0)
    outliving = np.zeros((len(starts), len(flows)))
    _add_whole_runs(amounts, starts, deaths, outliving)
    _add_deaths(amounts, terms.benefits, runs, is_due, deaths, outliving, due, paid, flows)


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
    stopping = np.zeros(len(due))
    for path in range(len(flows)):
        last, net = 0, flows[path]
        for policy in range(len(deaths)):
            last, death = max(last, deaths[policy, path]), np.uint64(deaths[policy, path])
            net[np.uint64(paid[death])] += benefits[policy, death]
            stopping[death] += amounts[policy, np.uint64(runs[death])]
        run, owed = -1, 0.0
        for slot in range(last, -1, -1):
            if runs[slot] != run:
                run, owed = runs[slot], outliving[runs[slot], path]
            owed += stopping[slot]
            stopping[slot] = 0.0
            if is_due[slot]:
                net[due[slot]] -= owed
