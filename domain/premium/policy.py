"""A contract on its lives: the expected cash flows, for many multipliers at once."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.arrays import INSTANT, Floats, Ints
from domain.errors import InputError
from domain.premium.contract import Contract, Method, paid_on_dates
from domain.premium.flows import Flows
from domain.premium.part_year import instalments_at_death
from domain.premium.quadrature import POINTS, death_weights, over_dates, over_time
from domain.premium.status import NEGLIGIBLE, Status

__all__ = ["Expectation", "Flows", "Policy", "apportioning"]


@dataclass(frozen=True, eq=False)
class Policy:
    contract: Contract
    status: Status

    def __post_init__(self) -> None:
        if self.contract.product.survivor_share is None:
            return
        if len(self.status.insureds) < 2:
            message = "A survivor's share needs a survivor: give second_insured, or remove this."
            raise InputError(message, "product", "survivor_share")
        if self.status.pays_on == "first_death":
            message = (
                "An annuity that ends at the first death pays no survivor. Remove survivor_share, "
                "or set pays_on to second_death."
            )
            raise InputError(message, "product", "survivor_share")

    @property
    def pays_survivor_less(self) -> bool:
        """Whether the benefits depend on the times of both deaths."""
        return self.contract.product.survivor_share not in (None, 1)

    @cached_property
    def years(self) -> int:
        """How long the policy is followed: to the end of the cover, or of the lives.

        An annuity's years certain are followed even if they outlast the lives.
        """
        product, horizon = self.contract.product, self.status.horizon()
        if horizon > product.deferral:
            horizon = max(horizon, product.certain_end)
        return min(horizon, product.end or horizon)

    @property
    def premium_years(self) -> int:
        return min(self.years, self.contract.premium_term or self.years)

    @cached_property
    def in_force(self) -> Floats:
        """The chance of being in force at each anniversary, from now to the end."""
        return self.likeliest.in_force[:, 0]

    @property
    def years_in_force(self) -> int:
        """How many years the policy has more than a negligible chance of starting."""
        return int(np.count_nonzero(self.in_force[:-1] > NEGLIGIBLE))

    @property
    def years_with_payments(self) -> int:
        """The years in force, and any years certain that outlast them."""
        product, years = self.contract.product, self.years_in_force
        return max(years, product.certain_end) if years > product.deferral else years

    @cached_property
    def likeliest(self) -> "Expectation":
        return Expectation(self, self.status.likeliest)


@dataclass(frozen=True, eq=False)
class Expectation:
    """A policy's flows under `multipliers[scenario, life]`."""

    policy: Policy
    multipliers: Floats

    @cached_property
    def in_force(self) -> Floats:
        """`[anniversary, scenario]`: the chance of being in force, from now to the end."""
        return self._survival(np.arange(self.policy.years + 1.0))

    def benefits(self, method: Method) -> Flows:
        """What the policy pays, apart from any premiums returned."""
        product, years = self.policy.contract.product, self.policy.years
        unit = self._annuity if product.type == "annuity" else self._claims(method)
        flows, maturity = unit.scaled(self._amounts), product.maturity(years)
        return flows + self._to_survivors(maturity) if maturity else flows

    def premiums(self, method: Method) -> Flows:
        """The expected payments of a premium of 1 a year, scaled by the premium pattern.

        Apportionable premiums come as a continuous stream, which the caller must multiply by
        `apportioning`.
        """
        return self._premium_instalments if paid_on_dates(method) else self._premium_stream

    def refunds(self, method: Method) -> Flows:
        """What is returned of those premiums, without interest."""
        contract, years = self.policy.contract, self.policy.years
        flows = self._to_survivors(contract.returned_at_maturity(years))
        if not contract.product.refunds_at_death:
            return flows
        pattern, refunding = contract.pattern(years), contract.product.refunding_years(years)
        earlier_years = self._claims(method).scaled(refunding * (pattern.cumsum() - pattern))
        return flows + earlier_years + self._paid_in_last_year(method).scaled(refunding * pattern)

    def refund_values(
        self, method: Method, value: Callable[[Flows], Floats], scale: Floats | float
    ) -> Floats:
        """The present `value` of the `refunds`, where `scale` is any `apportioning`.

        A death brings back the instalments paid and no more. So under the apportionable method, the
        unused part of the last one, which comes back in any case, is not returned again.
        """
        product = self.policy.contract.product
        if method != "apportionable" or not product.refunds_at_death:
            return value(self.refunds(method))
        refunding = product.refunding_years(self.policy.years).astype(float)
        paid, used = (
            value(each.scaled(refunding))
            for each in (self._premium_instalments, self._premium_stream)
        )
        return value(self.refunds("semi_continuous")) - (paid - scale * used)

    @cached_property
    def _amounts(self) -> Floats:
        return self.policy.contract.product.amounts(self.policy.years)

    @cached_property
    def _premium_instalments(self) -> Flows:
        contract, years = self.policy.contract, self.policy.premium_years
        times, in_year, parts = self._dates(contract.premium_frequency, years)
        alive = self.in_force[:years] if contract.premium_frequency == 1 else self._survival(times)
        return Flows(times, in_year, parts * alive).scaled(contract.pattern(years))

    @cached_property
    def _premium_stream(self) -> Flows:
        years = self.policy.premium_years
        times, weights = (each.ravel() for each in over_time(self._edges_to(years)))
        stream = Flows(times, times.astype(np.int64), weights[:, None] * self._survival(times))
        return stream.scaled(self.policy.contract.pattern(years))

    @cached_property
    def _edges(self) -> Floats:
        return self.policy.status.panels(self.policy.years, self.multipliers)

    def _edges_to(self, years: int) -> Floats:
        return self._edges[self._edges <= years]

    def _survival(self, times: Floats) -> Floats:
        return self.policy.status.survival(times, self.multipliers)

    def _dates(
        self, frequency: int, years: int, in_arrears: bool = False
    ) -> tuple[Floats, Ints, Floats]:
        """1 a year in `frequency` parts: their times, their policy years and a column of sizes."""
        # A few dates a year are summed one by one, and so need no panels.
        edges = np.array([0.0, years]) if frequency <= POINTS else self._edges_to(years)
        times, counts = over_dates(edges, frequency)
        in_year = _year_of(times)
        if in_arrears:
            # The same dates, but each anniversary closes a year in place of opening one.
            times, counts = np.append(times[1:], years), np.append(counts[1:], 1.0)
            in_year = (times - INSTANT).astype(np.int64)
        return times, in_year, counts[:, None] / frequency

    @cached_property
    def _annuity(self) -> Flows:
        """An annuity of 1 a year. In its years certain, it is paid as it was at its start."""
        product = self.policy.contract.product
        times, in_year, parts = self._dates(
            product.frequency, self.policy.years, product.in_arrears
        )
        decided = np.where(product.is_certain(in_year), float(product.deferral), times)
        if product.survivor_share is None:
            return Flows(times, in_year, parts * self._survival(decided))
        paid = self.policy.status.share_paid(decided, self.multipliers, product.survivor_share)
        return Flows(times, in_year, parts * paid)

    def _to_survivors(self, amount: float) -> Flows:
        years = self.policy.years
        return Flows(np.array([float(years)]), np.array([years - 1]), amount * self.in_force[-1:])

    def _claims(self, method: Method) -> Flows:
        """1 for each death, when this method pays it."""
        return self._after_death if method == "discrete" else self._at_death

    def _paid_in_last_year(self, method: Method) -> Flows:
        """The claims, each times the part of a year's premium that was paid in the year of death.

        Of a stream, that is the part of the year that has passed. So it is of apportionable
        premiums at 0%; see `refund_values` for other rates.
        """
        contract, claims = self.policy.contract, self._claims(method)
        if not paid_on_dates(method):
            passed = claims.times - claims.years
            return Flows(claims.times, claims.years, claims.amounts * passed[:, None])
        if contract.premium_frequency == 1:
            return claims
        edges = self._edges_to(self.policy.premium_years)
        claim_frequency = contract.product.claim_frequency if method == "discrete" else None
        return instalments_at_death(
            edges, self._dead_in_panels, contract.premium_frequency, claim_frequency
        )

    @cached_property
    def _after_death(self) -> Flows:
        """A claim of 1, paid at the end of the `1 / frequency` of a year in which death falls.

        All of a year's claims are first put at its end. Then, at each date within the year, the
        claims for the deaths so far are moved one period earlier (summation by parts).
        """
        frequency = self.policy.contract.product.claim_frequency
        years, alive = np.arange(self.policy.years + 1), self.in_force
        at_year_end = Flows(years[1:].astype(float), years[:-1], alive[:-1] - alive[1:])
        if frequency == 1:
            return at_year_end
        times, in_year, parts = self._dates(frequency, self.policy.years)
        dead = frequency * parts * (alive[in_year] - self._survival(times))
        brought_forward = Flows(times, in_year, dead) + Flows(times + 1 / frequency, in_year, -dead)
        return at_year_end + brought_forward

    @cached_property
    def _at_death(self) -> Flows:
        """1 at the moment of death."""
        times = over_time(self._edges)[0].ravel()
        amounts = death_weights() @ self._dead_in_panels
        return Flows(times, times.astype(np.int64), amounts.reshape(len(times), -1))

    @cached_property
    def _dead_in_panels(self) -> Floats:
        """`[panel, probe, scenario]`: the chance of dying in a panel, by each point and its end."""
        edges = self._edges
        probes = np.column_stack([edges[:-1], over_time(edges)[0], edges[1:]])
        alive = self._survival(probes.ravel()).reshape(*probes.shape, -1)
        return alive[:, :1] - alive[:, 1:]


def apportioning(rates: Floats | float, frequency: int) -> Floats:
    """The yearly rate of a stream that is worth 1 a year in apportionable instalments.

    That is `delta / d(p)`: the force of interest over the nominal rate of discount, for `p`
    instalments a year whose unused part is refunded at death.
    """
    step = np.log1p(rates) / frequency
    step = np.where(np.abs(step) < 1e-100, 1e-100, step)
    ratio: Floats = step / -np.expm1(-step)
    return ratio


def used_share(rate: float, frequency: int, passed: Floats) -> Floats:
    """How much of an apportionable instalment is used once this share of its period has `passed`.

    The unused rest is what a stream of premium for the remaining time is worth.
    """
    step = float(np.log1p(rate)) / frequency
    shares: Floats = np.expm1(step * passed) / np.expm1(step) if abs(step) > 1e-100 else passed
    return shares


def _year_of(times: Floats) -> Ints:
    return (times + INSTANT).astype(np.int64)
