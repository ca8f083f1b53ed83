"""The premium request."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from app.premiums.principle_requests import Principle
from app.quotes.kind import QuoteRequest
from app.shapes.base import (
    MOST_MONEY,
    MOST_YEARS,
    PERCENT,
    WHOLE,
    Model,
    Money,
    MoneyByYear,
    PositiveMoney,
    Rate,
    Seed,
    Share,
    Years,
)
from app.shapes.by_year import NumberOrList
from app.shapes.insured import InsuredRequest
from app.shapes.interest import Interest
from app.shapes.mistakes import Path
from domain.errors import InputError, within
from domain.mortality.lives import PaysOn
from domain.premium.contract import Contract, Expenses, Method, Product, ProductType
from domain.premium.product import ReturnOfPremium

Frequency = Annotated[int, Field(ge=1, le=365), WHOLE]
YearsFromZero = Annotated[int, Field(ge=0, le=MOST_YEARS), WHOLE]
PremiumMultiple = Annotated[float, Field(ge=0, le=1e6), PERCENT]

_FROM_YEAR_TWO = "One number, or a list that starts with year 2 and whose last entry goes on."


def _not_a_percentage(value: Any) -> Any:
    if isinstance(value, str) and "%" in value:
        raise InputError("This is an amount of money. For a yearly percentage, use benefit_growth.")
    return value


class ProductRequest(Model):
    type: ProductType = Field(description="What the policy pays for: death, survival or both.")
    benefit: PositiveMoney | None = Field(
        None,
        description="In money: the sum insured, or an annuity's total for a year. Needed unless "
        "`benefit_by_year` is given.",
    )
    term: Years | None = Field(
        None, description="Years of cover after the deferral. An annuity without one is for life."
    )
    deferral: YearsFromZero = Field(0, description="Years before the cover starts.")
    benefit_increase: Annotated[
        float, Field(ge=-MOST_MONEY, le=MOST_MONEY), BeforeValidator(_not_a_percentage)
    ] = Field(
        0.0,
        description="Money added to the death benefit or the annuity in each year of cover after "
        "the first; negative for falling cover. An endowment still matures for `benefit`.",
    )
    benefit_growth: Rate | None = Field(
        None,
        description="The yearly rate at which the death benefit or the annuity compounds. The "
        "first year of cover pays `benefit`, and an endowment still matures for `benefit`.",
    )
    benefit_by_year: MoneyByYear | None = Field(
        None,
        description="The death benefit or the annuity by year of cover, in money; the last one "
        "goes on. An endowment matures for `benefit` if given, else for its last year's entry.",
    )
    frequency: Frequency = Field(
        1,
        description="An annuity's payments a year. Under the discrete method, a death benefit is "
        "paid at the end of this fraction of a year.",
    )
    in_arrears: bool = Field(False, description="Pay an annuity at the end of each period.")
    pays_on: PaysOn = Field(
        "second_death",
        description="With two lives, the death that pays, and that ends premiums and annuities.",
    )
    return_of_premium: ReturnOfPremium | None = Field(
        None,
        description="Pay back the premiums paid, without interest: on `death` before the cover "
        "ends (for an annuity, in its deferral), to a survivor at `maturity`, or in `both` events.",
    )
    certain_years: YearsFromZero | None = Field(
        None,
        description="An annuity's first years, which are paid in any event if the annuitant is "
        "alive when it starts.",
    )
    survivor_share: Share | None = Field(
        None,
        description="An annuity on two lives is paid in full while `insured` lives, and in this "
        "share, as a decimal, while only `second_insured` does.",
    )


class ExpensesRequest(Model):
    initial_fixed: Money = Field(0.0, description="At issue, in money.")
    initial_share: Share = Field(0.0, description="Of the first year's premiums, as a decimal.")
    renewal_fixed: NumberOrList[Money] = Field(
        0.0, description=f"At the start of each later year in force, in money. {_FROM_YEAR_TWO}"
    )
    renewal_share: NumberOrList[Share] = Field(
        0.0, description=f"Of later premiums, as a decimal. {_FROM_YEAR_TWO}"
    )


class LifetimeSimulationRequest(Model):
    draws: Annotated[int, Field(ge=4, le=10**15), WHOLE] = Field(
        100_000, description="How many lifetimes to draw, in antithetic pairs."
    )
    seed: Seed | None = Field(None, description="Seed of the draws; by default one is chosen.")


class PremiumRequest(QuoteRequest):
    insured: InsuredRequest = Field(description="The insured life.")
    second_insured: InsuredRequest | None = Field(
        None, description="The other life, if there are two."
    )
    product: ProductRequest = Field(description="What the policy pays.")
    interest: Interest = Field(
        description="An effective yearly rate, which may be a range or opinions; rates `by_year`; "
        "or a `cir` model."
    )
    method: Method = Field(
        "discrete",
        description="`discrete`: instalments, and a death benefit at the end of the period. The "
        "others pay at death, for instalments (`semi_continuous`), a stream (`continuous`), or "
        "instalments whose unused part is refunded (`apportionable`, which needs a flat rate).",
    )
    premium_frequency: Frequency = Field(1, description="Premiums a year, each paid in advance.")
    premium_term: Years | None = Field(
        None, description="Years of premiums from now; by default until the cover ends."
    )
    premium_pattern: list[PremiumMultiple] | None = Field(
        None,
        min_length=1,
        max_length=MOST_YEARS,
        description="The multiple of the yearly premium that is due in each policy year; the last "
        "one goes on. Premiums are quoted at a multiple of 1. By default they are level.",
    )
    charged_premium: Money | None = Field(
        None,
        description="A gross yearly premium to test, in money. It gives `expected_profit`, and "
        "the gross reserves, the gross cash flows and the loss are then at this premium.",
    )
    expenses: ExpensesRequest = Field(
        default_factory=ExpensesRequest, description="What the gross premium must also pay for."
    )
    principle: Principle | None = Field(None, description="Load the net premium for risk.")
    simulation: LifetimeSimulationRequest | None = Field(
        None, description="Also estimate the premiums from simulated lifetimes; `{}` will do."
    )

    def lives(self) -> dict[str, InsuredRequest]:
        """The insureds, by the name of their field."""
        second = {"second_insured": self.second_insured} if self.second_insured else {}
        return {"insured": self.insured, **second}

    def contract(self) -> Contract:
        with within("product"):
            product = Product(**self.product.model_dump(exclude={"pays_on"}, exclude_none=True))
        expenses = Expenses(**self.expenses.model_dump())
        return Contract(
            product,
            self.method,
            self.premium_frequency,
            self.premium_term,
            expenses,
            self.premium_pattern,
            self.charged_premium,
        )

    def simulates(self) -> bool:
        return self.simulation is not None

    def table_ids(self) -> Iterator[tuple[Path, str]]:
        for name, insured in self.lives().items():
            yield from insured.table_ids(name)
