"""What a policy pays, and how it is paid for."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError, Notice
from domain.schedules import in_years

ProductType = Literal["whole_life", "term", "endowment", "pure_endowment", "annuity"]
Method = Literal["discrete", "semi_continuous", "continuous", "apportionable"]
METHODS: tuple[Method, ...] = get_args(Method)


def paid_on_dates(method: Method) -> bool:
    """Whether premiums are instalments that are kept. One refunded at death acts as a stream."""
    return method in ("discrete", "semi_continuous")


@dataclass(frozen=True)
class Product:
    """Cover starts after `deferral` years and lasts `term` years, or for life.

    `benefit_by_year` and `benefit_increase` count the years of cover, and move a death benefit or
    a year's annuity. An endowment matures for `benefit`, or else for its last death benefit.
    """

    type: ProductType
    benefit: float | None = None
    term: int | None = None
    deferral: int = 0
    benefit_increase: float = 0.0
    benefit_by_year: Sequence[float] | None = None
    frequency: int = 1
    in_arrears: bool = False

    def __post_init__(self) -> None:
        if self.benefit is None and self.benefit_by_year is None:
            raise InputError("Give benefit, in money, or benefit_by_year.", "benefit")
        if self.type == "whole_life" and self.term is not None:
            raise InputError("Whole life has no term; remove it, or use the type `term`.", "term")
        if self.term is None and self.type not in ("whole_life", "annuity"):
            raise InputError(f"The type `{self.type}` needs a term, in years.", "term")
        if self.benefit_increase and self.benefit_by_year is not None:
            message = "Give benefit_increase or benefit_by_year, not both."
            raise InputError(message, "benefit_increase")
        if self.in_arrears and self.type != "annuity":
            raise InputError("Only an annuity is paid in arrears; remove this.", "in_arrears")
        if self.type == "pure_endowment":
            self._check_single_payment()

    def _check_single_payment(self) -> None:
        given = {
            "benefit_increase": self.benefit_increase != 0,
            "benefit_by_year": self.benefit_by_year is not None,
            "frequency": self.frequency != 1,
        }
        for name in filter(given.get, given):
            message = "A pure endowment pays `benefit` once, at the end of its term; remove this."
            raise InputError(message, name)

    @property
    def end(self) -> int | None:
        """Years from now to the end of the cover."""
        return None if self.term is None else self.deferral + self.term

    def amounts(self, years: int) -> Floats:
        """The death benefit, or the annuity for a whole year, in each year from now."""
        if self.type == "pure_endowment":
            return np.zeros(years)
        since = np.arange(years) - self.deferral
        listed = in_years(self.benefit_by_year or self.benefit or 0.0, since)
        return np.where(since < 0, 0.0, np.maximum(listed + self.benefit_increase * since, 0.0))

    def maturity(self, years: int) -> float:
        """What is paid to a survivor after `years`."""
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
        return notices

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


@dataclass(frozen=True)
class Expenses:
    """Fixed amounts fall at the start of a year in force; shares are of that year's premiums."""

    initial_fixed: float = 0.0
    initial_share: float = 0.0
    renewal_fixed: float = 0.0
    renewal_share: float = 0.0

    def fixed(self, years: int) -> Floats:
        return in_years([self.initial_fixed, self.renewal_fixed], np.arange(years))

    def shares(self, years: int) -> Floats:
        return in_years([self.initial_share, self.renewal_share], np.arange(years))


@dataclass(frozen=True)
class Contract:
    """Premiums run for `premium_term` years from now; by default, until the cover ends."""

    product: Product
    method: Method = "discrete"
    premium_frequency: int = 1
    premium_term: int | None = None
    expenses: Expenses = field(default_factory=Expenses)

    def __post_init__(self) -> None:
        end = self.product.end
        if end is not None and (self.premium_term or end) > end:
            message = f"Premiums cannot outlast the cover; give at most {end} years."
            raise InputError(message, "premium_term")

    def notices(self, years: int) -> list[Notice]:
        product = self.product
        notices = product.notices(years)
        if product.type != "annuity" and product.frequency > 1 and self.method != "discrete":
            message = (
                f"The {self.method} method pays at death, so the product's frequency moves only "
                "the discrete row of by_method."
            )
            notices.append(Notice("unused_input", message))
        if product.type == "annuity" and (self.premium_term or years) > max(product.deferral, 1):
            message = (
                "Yearly premiums go on while the annuity is paid. Its purchase price is "
                f"single_premium; to pay beforehand, set premium_term to {product.deferral or 1}."
            )
            notices.append(Notice("premiums_during_annuity", message))
        return notices
