"""A contract on its lives: the expected cash flows, for many multipliers at once."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import INSTANT, Floats, Ints
from domain.interest.curves import Curve
from domain.premium.contract import Contract, Method, paid_on_dates
from domain.premium.quadrature import death_weights, over_dates, over_time
from domain.premium.status import NEGLIGIBLE, Status


@dataclass(frozen=True, eq=False)
class Flows:
    """Expected `amounts[point, scenario]` at `times`, which belong to policy `years` from 0.

    The points are those of quadrature rules, so only sums over whole years have a meaning.
    """

    times: Floats
    years: Ints
    amounts: Floats

    def __add__(self, other: "Flows") -> "Flows":
        return Flows(
            np.concatenate([self.times, other.times]),
            np.concatenate([self.years, other.years]),
            np.concatenate([self.amounts, other.amounts]),
        )

    def scaled(self, by_year: Floats) -> "Flows":
        return Flows(self.times, self.years, self.amounts * by_year[self.years, None])

    def yearly(self, years: int, curve: Curve | None = None) -> Floats:
        """The first scenario's total in each year; with a curve, its present value."""
        factors = 1.0 if curve is None else curve.factors(self.times)
        return np.bincount(self.years, self.amounts[:, 0] * factors, years).astype(float)


@dataclass(frozen=True, eq=False)
class Policy:
    contract: Contract
    status: Status

    @cached_property
    def years(self) -> int:
        """How long the policy is followed: to the end of the cover, or of the lives."""
        horizon = self.status.horizon()
        return min(horizon, self.contract.product.end or horizon)

    @property
    def premium_years(self) -> int:
        return min(self.years, self.contract.premium_term or self.years)

    @cached_property
    def in_force(self) -> Floats:
        """The chance of being in force at each anniversary, from now to the end."""
        return self.status.curve(np.arange(self.years + 1.0))

    @property
    def years_in_force(self) -> int:
        """How many years the policy has more than a negligible chance of starting."""
        return int(np.count_nonzero(self.in_force[:-1] > NEGLIGIBLE))

    @cached_property
    def likeliest(self) -> "Expectation":
        return Expectation(self, self.status.likeliest)


@dataclass(frozen=True, eq=False)
class Expectation:
    """A policy's flows under `multipliers[scenario, life]`."""

    policy: Policy
    multipliers: Floats

    def benefits(self, method: Method) -> Flows:
        product, years = self.policy.contract.product, self.policy.years
        if product.type == "annuity":
            unit = self._instalments(product.frequency, years, product.in_arrears)
        elif method == "discrete":
            unit = self._after_death(product.frequency)
        else:
            unit = self._at_death
        end = np.array([float(years)])
        maturity = product.maturity(years) * self._survival(end)
        return unit.scaled(product.amounts(years)) + Flows(end, np.array([years - 1]), maturity)

    def premiums(self, method: Method) -> Flows:
        """Of 1 a year. Apportionable premiums are a stream, to be multiplied by `apportioning`."""
        years = self.policy.premium_years
        if paid_on_dates(method):
            return self._instalments(self.policy.contract.premium_frequency, years)
        times, weights = (each.ravel() for each in over_time(self._edges_to(years)))
        return Flows(times, times.astype(np.int64), weights[:, None] * self._survival(times))

    @cached_property
    def _edges(self) -> Floats:
        return self.policy.status.panels(self.policy.years, self.multipliers)

    def _edges_to(self, years: int) -> Floats:
        return self._edges[self._edges <= years]

    def _survival(self, times: Floats) -> Floats:
        return self.policy.status.survival(times, self.multipliers)

    def _instalments(self, frequency: int, years: int, in_arrears: bool = False) -> Flows:
        """1 a year in `frequency` parts, while alive."""
        times, counts = over_dates(self._edges_to(years), frequency)
        in_year = _year_of(times)
        if in_arrears:
            # The same dates, but each anniversary closes a year in place of opening one.
            times, counts = np.append(times[1:], years), np.append(counts[1:], 1.0)
            in_year = (times - INSTANT).astype(np.int64)
        return Flows(times, in_year, counts[:, None] / frequency * self._survival(times))

    def _after_death(self, frequency: int) -> Flows:
        """1 at the end of the `1 / frequency` of a year in which death falls.

        By summation by parts: the year's claims at its end, each brought forward date by date.
        """
        years = np.arange(self.policy.years + 1)
        alive = self._survival(years.astype(float))
        at_year_end = Flows(years[1:].astype(float), years[:-1], alive[:-1] - alive[1:])
        if frequency == 1:
            return at_year_end
        times, counts = over_dates(self._edges, frequency)
        in_year = _year_of(times)
        dead = counts[:, None] * (alive[in_year] - self._survival(times))
        brought_forward = Flows(times, in_year, dead) + Flows(times + 1 / frequency, in_year, -dead)
        return at_year_end + brought_forward

    @cached_property
    def _at_death(self) -> Flows:
        """1 at the moment of death."""
        edges = self._edges
        times, _ = over_time(edges)
        probes = np.column_stack([edges[:-1], times, edges[1:]])
        alive = self._survival(probes.ravel()).reshape(*probes.shape, -1)
        amounts = death_weights() @ (alive[:, :1] - alive[:, 1:])
        times = times.ravel()
        return Flows(times, times.astype(np.int64), amounts.reshape(len(times), -1))


def apportioning(rates: Floats | float, frequency: int) -> Floats:
    """`delta / d(p)`: the stream that is worth as much as 1 a year in refundable instalments."""
    step = np.log1p(rates) / frequency
    step = np.where(np.abs(step) < 1e-100, 1e-100, step)
    ratio: Floats = step / -np.expm1(-step)
    return ratio


def _year_of(times: Floats) -> Ints:
    return (times + INSTANT).astype(np.int64)
