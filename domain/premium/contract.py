"""A product with the terms on which it is paid for: premiums and expenses."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError, Notice
from domain.premium.product import Product, ProductType
from domain.schedules import ByYear, in_years

__all__ = ["METHODS", "Contract", "Expenses", "Method", "Product", "ProductType", "paid_on_dates"]

Method = Literal["discrete", "semi_continuous", "continuous", "apportionable"]
METHODS: tuple[Method, ...] = get_args(Method)


def paid_on_dates(method: Method) -> bool:
    """Whether premiums are whole instalments. Apportionable ones are valued as a stream."""
    return method in ("discrete", "semi_continuous")


@dataclass(frozen=True)
class Expenses:
    """Fixed amounts fall at the start of a year in force; shares are of that year's premiums.

    A list of renewal expenses starts with the second year, and its last entry goes on.
    """

    initial_fixed: float = 0.0
    initial_share: float = 0.0
    renewal_fixed: ByYear = 0.0
    renewal_share: ByYear = 0.0

    def fixed(self, years: int) -> Floats:
        return in_years([self.initial_fixed, *_listed(self.renewal_fixed)], np.arange(years))

    def shares(self, years: int) -> Floats:
        return in_years([self.initial_share, *_listed(self.renewal_share)], np.arange(years))


@dataclass(frozen=True)
class Contract:
    """Premiums run for `premium_term` years from now; by default, until the cover ends.

    `premium_pattern` scales the premium of each year from now, and its last entry goes on.
    `charged_premium` is a gross yearly premium that is set beforehand, at a pattern of 1.
    """

    product: Product
    method: Method = "discrete"
    premium_frequency: int = 1
    premium_term: int | None = None
    expenses: Expenses = field(default_factory=Expenses)
    premium_pattern: Sequence[float] | None = None
    charged_premium: float | None = None

    def __post_init__(self) -> None:
        end = self.product.end
        if end is not None and (self.premium_term or end) > end:
            message = f"Premiums cannot outlast the cover; give at most {end} years."
            raise InputError(message, "premium_term")

    def pattern(self, years: int) -> Floats:
        """The multiple of the yearly premium that is due in each year; 0 after the premium term."""
        multiples = in_years(self.premium_pattern or 1.0, np.arange(years))
        multiples[self.premium_term or years :] = 0.0
        return multiples

    def returned_at_maturity(self, years: int) -> float:
        """How many yearly premiums go back to a survivor after `years`."""
        matures = self.product.refunds_at_maturity and years == self.product.end
        return float(self.pattern(years).sum()) if matures else 0.0

    def notices(self, years: int) -> list[Notice]:
        product = self.product
        notices = product.notices(years)
        if product.type != "annuity" and product.frequency > 1 and self.method != "discrete":
            message = (
                f"The {self.method} method pays at death, so the product's frequency moves only "
                "the discrete row of by_method."
            )
            notices.append(Notice("unused_input", message))
        last_paying = product.deferral or 1
        if (
            product.type == "annuity"
            and self.pattern(self.premium_term or years)[last_paying:].any()
        ):
            message = (
                "Yearly premiums go on while the annuity is paid. Its purchase price is "
                f"single_premium; to pay beforehand, set premium_term to {last_paying}."
            )
            notices.append(Notice("premiums_during_annuity", message))
        return notices + self._unused_entries()

    def _unused_entries(self) -> list[Notice]:
        """Flag the lists that run on past the last year in which they could apply."""
        cover, expenses = self.product.end, self.expenses
        paying = self.premium_term or cover
        lists = [
            ("premium_pattern", 1, self.premium_pattern or (), paying),
            ("renewal_share", 2, expenses.renewal_share, paying),
            ("renewal_fixed", 2, expenses.renewal_fixed, cover),
        ]
        return [
            Notice(
                "unused_input",
                f"{name} starts with year {first}. Its entries after year {last} are not used.",
            )
            for name, first, entries, last in lists
            if last and not isinstance(entries, float | int) and any(entries[last - first + 1 :])
        ]


def _listed(schedule: ByYear) -> Sequence[float]:
    return [schedule] if isinstance(schedule, float | int) else schedule
