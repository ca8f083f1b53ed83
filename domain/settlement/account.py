"""A universal life account: what it holds now, and the carrier's terms by policy year."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Floats, Ints
from domain.schedules import ByYear, in_years
from domain.settlement import monthly_step as step

BenefitOption = Literal["level", "increasing"]

_THIS_YEAR = np.zeros((), np.int64)


@dataclass(frozen=True)
class Account:
    """The account now, and the terms on which it rolls. `crediting_rate` is effective yearly.

    A list by year starts with the current policy year, which has `months_to_anniversary` months
    left. `corridor` is the least death benefit as a multiple of the account, or None where the
    policy has no corridor.
    """

    value: float
    premium_load: ByYear = 0.0
    monthly_fee: ByYear = 0.0
    crediting_rate: ByYear = 0.0
    benefit_discount: float = 1.0
    minimum_value: float = 0.0
    surrender_charge: ByYear = 0.0
    benefit_option: BenefitOption = "level"
    corridor: ByYear | None = None
    months_to_anniversary: int = 12

    @property
    def pays_the_face(self) -> bool:
        """Whether the death benefit is the face, whatever the account holds."""
        return self.benefit_option == "level" and self.corridor is None

    def policy_years(self, months: int) -> Ints:
        """The policy year of each of the coming months, with the current one as year 0."""
        return (np.arange(months) + (12 - self.months_to_anniversary)) // 12

    def months_in(self, years: int) -> int:
        """Months from now to the end of that many policy years."""
        return self.months_to_anniversary + 12 * (years - 1)

    def least_left(self, years: Ints) -> Floats:
        """What must be left after a month's charges in each of these policy years."""
        return self.minimum_value + in_years(self.surrender_charge, years)

    def terms(self, cost_per_1000: Floats, face: Floats, years: Ints) -> Floats:
        """`[month, column]` as the monthly step takes them, for a month in each of `years`."""
        terms = np.empty((len(face), step.COLUMNS))
        terms[:, step.FACE] = face
        terms[:, step.COST] = cost_per_1000 / 1000
        terms[:, step.FEE] = in_years(self.monthly_fee, years)
        terms[:, step.LOAD] = in_years(self.premium_load, years)
        terms[:, step.GROWTH] = in_years((1 + np.array(self.crediting_rate)) ** (1 / 12), years)
        terms[:, step.DISCOUNT] = self.benefit_discount
        terms[:, step.ADDED] = self.benefit_option == "increasing"
        terms[:, step.CORRIDOR] = 0.0 if self.corridor is None else in_years(self.corridor, years)
        terms[:, step.NEEDED] = self.least_funded(cost_per_1000, face, years)
        return terms

    def month_end(self, funded: Floats, cost_per_1000: Floats, death_benefit: Floats) -> Floats:
        """The account after one month's fee, cost of insurance and interest, in that order.

        `funded` is its value just after the premium. The month is in the current policy year, on a
        face of `death_benefit`.
        """
        given = np.array(np.broadcast_arrays(funded, cost_per_1000, death_benefit), float)
        values, costs, faces = given.reshape(3, -1)
        terms = self.terms(costs, faces, _THIS_YEAR)
        ends = step.run_unpaid(terms, values, np.ones(len(values), np.int64))
        return ends.reshape(given.shape[1:])

    def least_funded(
        self, cost_per_1000: Floats, death_benefit: Floats, years: Ints = _THIS_YEAR
    ) -> Floats:
        """The value after the premium that the month's charges bring down to `least_left`.

        The amount at risk is the greatest of up to three straight lines in that value: zero, the
        benefit option's and the corridor's. The value must be enough on each of them.
        """
        cost, discount = cost_per_1000 / 1000, self.benefit_discount
        kept = self.least_left(years) + in_years(self.monthly_fee, years)
        added = float(self.benefit_option == "increasing")
        on_face = (kept + cost * death_benefit / discount) / (1 + cost * (1 - added / discount))
        needed = np.maximum(kept, on_face)
        if self.corridor is None:
            return needed
        return np.maximum(needed, kept / self.left_in_corridor(cost_per_1000, years))

    def left_in_corridor(self, cost_per_1000: Floats, years: Ints) -> Floats:
        """What the month's cost leaves of each further 1 in the account, if the corridor binds."""
        factors = in_years(self.corridor or 0.0, years)
        return 1 + cost_per_1000 / 1000 * (1 - factors / self.benefit_discount)
