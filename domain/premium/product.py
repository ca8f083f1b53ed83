"""What a policy pays: its benefits by year, and the premiums that it returns."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.errors import InputError, Notice
from domain.schedules import in_years

ProductType = Literal["whole_life", "term", "endowment", "pure_endowment", "annuity"]
ReturnOfPremium = Literal["death", "maturity", "both"]

_INSURANCES = ("whole_life", "term", "endowment")
# Beyond this multiple of the first benefit, variances would no longer fit in a float.
MOST_GROWTH = 1e40


@dataclass(frozen=True)
class Product:
    """Cover starts after `deferral` years and lasts `term` years, or for life.

    `benefit_by_year`, `benefit_increase` and `benefit_growth` count the years of cover, and move a
    death benefit or a year's annuity. An endowment matures for `benefit`, or else for its last
    death benefit.

    An annuity's first `certain_years` are paid if the annuitant is alive when it starts. With a
    `survivor_share`, it is paid in full while the first of two lives is alive, and in that share
    while only the second is.
    """

    type: ProductType
    benefit: float | None = None
    term: int | None = None
    deferral: int = 0
    benefit_increase: float = 0.0
    benefit_by_year: Sequence[float] | None = None
    frequency: int = 1
    in_arrears: bool = False
    benefit_growth: float = 0.0
    return_of_premium: ReturnOfPremium | None = None
    certain_years: int = 0
    survivor_share: float | None = None

    def __post_init__(self) -> None:
        if self.benefit is None and self.benefit_by_year is None:
            raise InputError("Give benefit, in money, or benefit_by_year.", "benefit")
        if self.type == "whole_life" and self.term is not None:
            raise InputError("Whole life has no term; remove it, or use the type `term`.", "term")
        if self.term is None and self.type not in ("whole_life", "annuity"):
            raise InputError(f"The type `{self.type}` needs a term, in years.", "term")
        self._check_changes()
        self._check_annuity_options()
        self._check_return_of_premium()

    def _check_changes(self) -> None:
        changes = _given(
            benefit_increase=self.benefit_increase != 0,
            benefit_growth=self.benefit_growth != 0,
            benefit_by_year=self.benefit_by_year is not None,
        )
        if len(changes) > 1:
            raise InputError(f"Give {changes[0]} or {changes[1]}, not both.", changes[0])
        # A frequency still has a use in one that returns premiums at death: it times that refund.
        has_idle_frequency = self.frequency != 1 and not self.refunds_at_death
        if self.type == "pure_endowment" and (changes or has_idle_frequency):
            message = "A pure endowment pays `benefit` once, at the end of its term; remove this."
            raise InputError(message, changes[0] if changes else "frequency")

    def _check_annuity_options(self) -> None:
        if self.type == "annuity":
            if self.term is not None and self.certain_years > self.term:
                message = f"The years certain cannot outlast the term; give at most {self.term}."
                raise InputError(message, "certain_years")
        elif self.in_arrears:
            raise InputError("Only an annuity is paid in arrears; remove this.", "in_arrears")
        elif self.certain_years:
            raise InputError("Only an annuity has years certain; remove this.", "certain_years")
        elif self.survivor_share is not None:
            message = "Only an annuity pays a share to a survivor; remove this."
            raise InputError(message, "survivor_share")

    def _check_return_of_premium(self) -> None:
        if self.refunds_at_maturity and self.term is None:
            message = "Cover for life has no maturity. Use `death`, or a product with a term."
            raise InputError(message, "return_of_premium")
        if self.refunds_at_death and self.type == "annuity" and not self.deferral:
            message = (
                "An annuity returns premiums only on a death in its deferral. Give a deferral, or "
                "guarantee its first payments with certain_years."
            )
            raise InputError(message, "return_of_premium")

    @property
    def end(self) -> int | None:
        """Years from now to the end of the cover."""
        return None if self.term is None else self.deferral + self.term

    @property
    def certain_end(self) -> int:
        """Years from now to the end of the years certain, or 0 if there are none."""
        return self.deferral + self.certain_years if self.certain_years else 0

    @property
    def claim_frequency(self) -> int:
        """The discrete method pays for a death at the end of this fraction of a year."""
        return 1 if self.type == "annuity" else self.frequency

    @property
    def refunds_at_death(self) -> bool:
        return self.return_of_premium in ("death", "both")

    @property
    def refunds_at_maturity(self) -> bool:
        return self.return_of_premium in ("maturity", "both")

    def is_certain(self, years: Ints) -> Flags:
        """Which of these policy years, counted from 0, are among the years certain."""
        return (years >= self.deferral) & (years < self.certain_end)

    def refunding_years(self, years: int) -> Flags:
        """For each year from now, whether a death in it brings the premiums back."""
        until = self.deferral if self.type == "annuity" else years
        return np.arange(years) < (until if self.refunds_at_death else 0)

    def amounts(self, years: int) -> Floats:
        """The death benefit, or the annuity for a whole year, in each year from now."""
        if self.type == "pure_endowment":
            return np.zeros(years)
        since = np.arange(years) - self.deferral
        listed = in_years(self.benefit_by_year or self.benefit or 0.0, since)
        if self.benefit_growth:
            listed = listed * self._growth(np.maximum(since, 0))
        return np.where(since < 0, 0.0, np.maximum(listed + self.benefit_increase * since, 0.0))

    def _growth(self, years: Ints) -> Floats:
        exponents = years * np.log1p(self.benefit_growth)
        if exponents[-1] > np.log(MOST_GROWTH):
            message = (
                f"Over the {years[-1]} years that this cover can last, the benefit would grow "
                f"more than {MOST_GROWTH:g} times. Lower the growth, or give a term."
            )
            raise InputError(message, "product", "benefit_growth")
        factors: Floats = np.exp(exponents)
        return factors

    def maturity(self, years: int) -> float:
        """What is paid to a survivor after `years`, apart from any premiums returned."""
        if years != self.end or self.type not in ("endowment", "pure_endowment"):
            return 0.0
        return float(self.amounts(years)[-1]) if self.benefit is None else self.benefit

    def notices(self, years: int) -> list[Notice]:
        """What to flag about a policy that can stay in force for `years`."""
        notices, covered = [], years - self.deferral
        if covered <= 0:
            message = "Nobody on this mortality basis outlives the deferral, so nothing is paid."
            notices.append(Notice("nothing_paid", message))
        elif self.end is not None and self.end > years:
            message = f"All lives end within {years} years, before the term does."
            notices.append(Notice("term_outlasts_lives", message))
        if self.benefit and self.benefit + self.benefit_increase * (covered - 1) < 0:
            message = "benefit_increase would take the benefit below 0, so it stops at 0."
            notices.append(Notice("benefit_floored", message))
        if self.benefit_by_year is not None:
            notices += self._list_notices(len(self.benefit_by_year), covered)
        return notices + self._misreading_notices()

    def _list_notices(self, listed: int, covered: int) -> list[Notice]:
        notices = []
        if listed < covered:
            message = f"benefit_by_year ends after {listed} years, so its last entry goes on."
            notices.append(Notice("benefits_extended", message))
        if self.term is not None and listed > self.term:
            message = f"benefit_by_year lists {listed} years; those after the term are not used."
            notices.append(Notice("unused_input", message))
        if self.benefit is not None and self.type != "endowment":
            message = "benefit_by_year sets every payment, so benefit is not used."
            notices.append(Notice("unused_input", message))
        return notices

    def _misreading_notices(self) -> list[Notice]:
        """Flag the options that may not do what their user had in mind."""
        notices, increase = [], self.benefit_increase
        if 0 < abs(increase) < min(1.0, (self.benefit or 0.0) / 1000):
            message = (
                f"benefit_increase is an amount of money: the benefit moves by {increase:g} a "
                f"year. For {100 * increase:g}% a year, give benefit_growth in its place."
            )
            notices.append(Notice("increase_like_a_rate", message))
        if self.benefit_growth and self.type == "endowment":
            message = (
                "benefit_growth moves the death benefit, and the endowment still matures for "
                "`benefit`. To have it mature for the last year's amount, give benefit_by_year."
            )
            notices.append(Notice("maturity_not_grown", message))
        if self.refunds_at_death and self.deferral and self.type in _INSURANCES:
            message = "A death in the deferral pays no benefit, but it does return the premiums."
            notices.append(Notice("refund_in_deferral", message))
        return notices


def _given(**options: bool) -> list[str]:
    return [name for name, is_given in options.items() if is_given]
