"""Premiums on simulated Cox-Ingersoll-Ross paths."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError, within
from domain.interest.cir import MONTHS, Cir
from domain.interest.curves import FlatCurve, StepCurve
from domain.premium.equivalence import LEAST_KEPT, balance
from domain.premium.policy import Flows, Policy
from domain.premium.simulation import Estimates, Tally
from domain.premium.valuation import Valuation
from domain.statistics import SampleMean, sample_mean, sample_percentiles

_LEAST_FACTOR = 1e-200


@dataclass(frozen=True, eq=False)
class OnPaths:
    valuation: Valuation
    estimates: Estimates
    bands: Floats | None = None
    """`[(single, annuity factor, annual), percentile]` over the paths."""
    mean_rate: SampleMean | None = None


def on_each_path(policy: Policy, model: Cir, paths: int, seed: int) -> OnPaths:
    """Value a policy on simulated monthly paths of the short rate.

    The present values of the benefits and of the premiums are each averaged over the paths before
    one is divided by the other. That equals a valuation on the mean discount factors. The single
    paths give its standard errors and its percentiles.
    """
    on_bonds, months = Valuation(policy, model), policy.years * MONTHS
    flows = on_bonds.all_flows(policy.contract.method)
    due = np.stack([_by_month(each, months) for each in flows], axis=1)
    values, mean_factors = np.zeros((len(flows), paths)), np.empty(months + 1)
    for month, (_, integrals) in enumerate(model.months(policy.years, paths, seed)):
        factors = np.exp(-integrals)
        values += due[month, :, None] * factors
        mean_factors[month] = max(factors.mean(), _LEAST_FACTOR)
    valuation = Valuation(policy, StepCurve(-MONTHS * np.diff(np.log(mean_factors)), MONTHS))
    tally = Tally()
    tally.add(values)
    with within("interest", "cir", "paths"):
        spread = tally.estimates()
    errors = [each.standard_error for each in (spread.single, spread.annuity_factor, spread.annual)]
    return OnPaths(valuation, _estimates(valuation, np.array(errors)), _bands(*values))


def _bands(benefits: Floats, annuities: Floats, refunds: Floats | None = None) -> Floats:
    """Percentiles of the premiums that each path would need, were it known beforehand."""
    if refunds is None:
        refunds = np.zeros_like(annuities)
    # On a path that earns next to no interest, all premiums may come back. It ranks as dearest.
    single, annual = balance(benefits, annuities, np.minimum(refunds, (1 - LEAST_KEPT) * annuities))
    return sample_percentiles(np.stack([single, annuities, annual]), axis=1).T


def at_mean_rate(policy: Policy, model: Cir, paths: int, seed: int) -> OnPaths:
    """The mean of the simulated rates over the term is taken as a flat effective rate."""
    years = policy.years_with_payments
    [(_, integrals)] = deque(model.months(years, paths, seed), maxlen=1)
    rate = sample_mean(integrals / years)
    if rate.mean > 1 + 1e-9:
        message = f"The simulated rates average {rate.mean:.0%}, and the most is 100%. Use `bond`."
        raise InputError(message, "interest", "cir", "discounting")
    valuation, step = Valuation(policy, FlatCurve(rate.mean)), 1e-5
    slopes = (_figures(Valuation(policy, FlatCurve(rate.mean + step))) - _figures(valuation)) / step
    errors = np.abs(slopes) * rate.standard_error
    return OnPaths(valuation, _estimates(valuation, errors), mean_rate=rate)


def _by_month(flows: Flows, months: int) -> Floats:
    """Each amount, shared between the two month ends around it."""
    place, amounts = flows.times * MONTHS, flows.amounts[:, 0]
    before = np.minimum(place.astype(np.int64), months - 1)
    later = amounts * (place - before)
    shared = np.bincount(
        np.append(before, before + 1), np.append(amounts - later, later), months + 1
    )
    return shared.astype(float)


def _figures(valuation: Valuation) -> Floats:
    return np.array([valuation.net.single, valuation.net.annuity_factor, valuation.net.annual])


def _estimates(valuation: Valuation, errors: Floats) -> Estimates:
    return Estimates(*map(SampleMean, _figures(valuation).tolist(), errors.tolist()))
