"""Draw one death for each life on each path, and add up the cash flows that follow.

A draw is a function of the seed, the life's key and the path's number alone. So a life dies at the
same time on all its policies, whichever block or machine values them.
"""

import functools

import numpy as np

from domain.arrays import Floats, Ints
from domain.compiled import compiled
from domain.mortality.lives import PaysOn
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.tape import Keys
from domain.settlement.policy import Terms


def uniforms(keys: Keys, paths: int, seed: int) -> Floats:
    """`[life, path]`, strictly between 0 and 1. Paths 2k and 2k + 1 are an antithetic pair."""
    draws = np.empty((len(keys), paths))
    _split_mix(keys ^ np.random.SeedSequence(seed).generate_state(1, np.uint64), draws)
    return draws


@compiled
def _split_mix(keys: Keys, draws: Floats) -> None:
    """The SplitMix64 generator, which can start a stream from each key at no cost."""
    for life in range(len(keys)):
        for pair in range(draws.shape[1] // 2):
            bits = keys[life] + np.uint64(pair + 1) * np.uint64(0x9E3779B97F4A7C15)
            bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
            bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
            bits ^= bits >> np.uint64(31)
            draw = ((bits >> np.uint64(12)) + 0.5) / 2.0**52
            draws[life, 2 * pair], draws[life, 2 * pair + 1] = draw, 1.0 - draw


def paying_slots(curves: list[Floats], keys: Keys, pays_on: PaysOn, assumed: Assumptions) -> Ints:
    """`[policy, path]`: the slot of the death that pays, from each insured's `[policy, slot]`."""
    deaths = [np.zeros((len(keys), assumed.paths), np.int64) for _ in curves]
    for insured, (curve, slots) in enumerate(zip(curves, deaths, strict=True)):
        draws = uniforms(keys[:, insured], assumed.paths, assumed.seed)
        _invert(np.ascontiguousarray(curve), draws, slots)
    return functools.reduce(np.minimum if pays_on == "first_death" else np.maximum, deaths)


@compiled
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
    """Add to `flows[path, time]`, in which the terms' slots have the places `due` and `paid`."""
    _add_paths(terms.premiums, terms.benefits, deaths, due, paid, flows)


@compiled
def _add_paths(
    premiums: Floats, benefits: Floats, deaths: Ints, due: Ints, paid: Ints, flows: Floats
) -> None:
    owed = np.zeros(len(due))
    for path in range(len(flows)):
        last = 0
        for policy in range(len(deaths)):
            death, own = deaths[policy, path], premiums[policy]
            last = max(last, death)
            flows[path, paid[death]] += benefits[policy, death]
            for slot in range(death + 1):
                owed[slot] += own[slot]
        for slot in range(last + 1):
            flows[path, due[slot]] -= owed[slot]
            owed[slot] = 0.0
