"""The premium request."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from app.premiums.principle_requests import Principle
from app.quotes.kind import QuoteRequest
from app.shapes.base import (
    MOST_MONEY,
    MOST_YEARS,
    WHOLE,
    Model,
    Money,
    MoneyByYear,
    PositiveMoney,
    Seed,
    Share,
    Years,
)
from app.shapes.insured import InsuredRequest
from app.shapes.interest import Interest
from app.shapes.mistakes import Path
from domain.errors import within
from domain.mortality.lives import PaysOn
from domain.premium.contract import Contract, Expenses, Method, Product, ProductType

Frequency = Annotated[int, Field(ge=1, le=365), WHOLE]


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
    deferral: Annotated[int, Field(ge=0, le=MOST_YEARS), WHOLE] = Field(
        0, description="Years before the cover starts."
    )
    benefit_increase: float = Field(
        0.0,
        ge=-MOST_MONEY,
        le=MOST_MONEY,
        description="Money added to the death benefit or the annuity in each year of cover after "
        "the first; negative for falling cover. An endowment still matures for `benefit`.",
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


class ExpensesRequest(Model):
    initial_fixed: Money = Field(0.0, description="At issue, in money.")
    initial_share: Share = Field(0.0, description="Of the first year's premiums, as a decimal.")
    renewal_fixed: Money = Field(
        0.0, description="At the start of each later year in force, in money."
    )
    renewal_share: Share = Field(0.0, description="Of later premiums, as a decimal.")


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
            product = Product(**self.product.model_dump(exclude={"pays_on"}))
        expenses = Expenses(**self.expenses.model_dump())
        return Contract(product, self.method, self.premium_frequency, self.premium_term, expenses)

    def table_ids(self) -> Iterator[tuple[Path, str]]:
        for name, insured in self.lives().items():
            yield from insured.table_ids(name)

    def is_heavy(self) -> bool:
        """Only a crisp, discrete quote at a flat rate, with no load or simulation, is light."""
        return not (
            self.method == "discrete"
            and isinstance(self.interest, float)
            and max(self.premium_frequency, self.product.frequency) <= 12
            and self.principle is None
            and self.simulation is None
            and self.second_insured is None
            and self.insured.life_expectancy_reports is None
            and isinstance(self.insured.multiplier, float | None)
        )
