"""The unit-linked request."""

from collections.abc import Iterator
from typing import Annotated, Self

from pydantic import Field, model_validator

from app.quotes.kind import QuoteRequest
from app.shapes.base import PERCENT, WHOLE, Model, Money, Seed, Share, Years
from app.shapes.by_year import NumberOrList
from app.shapes.estimate import RateEstimate
from app.shapes.insured import InsuredRequest
from app.shapes.mistakes import Path
from app.shapes.returns import Returns
from domain.errors import InputError
from domain.unit_linked.contract import BenefitType
from domain.unit_linked.projection import MOST_PATHS

_LEAST_PREMIUM = 1e-9

# Above 1, as contracts add bonus units and guarantee more than the premiums.
Allocation = Annotated[float, Field(ge=0, le=2), PERCENT]
Multiple = Annotated[float, Field(ge=0, le=10), PERCENT]

_BY_YEAR = "One number, or a list by policy year whose last entry goes on."


class DeathBenefitRequest(Model):
    type: BenefitType = Field(
        "greater_of",
        description="`greater_of` pays the sum assured or a multiple of the fund, whichever is "
        "more; `plus_fund` pays the sum assured and the fund.",
    )
    sum_assured: Money = Field(0.0, description="In money.")
    fund_multiple: Multiple = Field(1.0, description="For `greater_of`: 1.1 is 110% of the fund.")

    @model_validator(mode="after")
    def _uses_its_multiple(self) -> Self:
        if self.type == "plus_fund" and self.fund_multiple != 1:
            message = "plus_fund pays the fund once. Leave this out, or use greater_of."
            raise InputError(message, "fund_multiple")
        return self


class ContractRequest(Model):
    term: Years = Field(description="Years to maturity.")
    premium_term: Years | None = Field(None, description="Years of premiums; by default the term.")
    premium: Money = Field(description="The regular premium, in money, at each year's start.")
    top_up: Money = Field(0.0, description="Paid with each regular premium, in money.")
    allocation: NumberOrList[Allocation] = Field(
        1.0, description=f"Share of the regular premium that buys units: 0.95 is 95%. {_BY_YEAR}"
    )
    top_up_allocation: NumberOrList[Allocation] = Field(
        1.0, description=f"Share of the top-up that buys units: 0.95 is 95%. {_BY_YEAR}"
    )
    management_charge: Share = Field(0.0, description="Share of the fund taken at each year's end.")
    maturity_guarantee: Multiple = Field(
        0.0, description="The least paid at maturity, as a multiple of all premiums and top-ups."
    )
    death_benefit: DeathBenefitRequest = Field(
        default_factory=DeathBenefitRequest,
        description="Paid at the end of the year of death; or the fund.",
    )

    @model_validator(mode="after")
    def _has_a_premium(self) -> Self:
        if self.premium + self.top_up < _LEAST_PREMIUM:
            message = f"Give a premium or a top_up of at least {_LEAST_PREMIUM:g}."
            raise InputError(message, "premium")
        return self


class UnitLinkedExpenses(Model):
    initial: Money = Field(0.0, description="Spent at time 0, in money.")
    fixed: NumberOrList[Money] = Field(
        0.0, description=f"Spent at each year's start, the first too, in money. {_BY_YEAR}"
    )
    premium_share: NumberOrList[Share] = Field(
        0.0, description=f"Share of each year's premium and top-up that is spent. {_BY_YEAR}"
    )


class UnitLinkedSimulation(Model):
    # Pricing enforces the maximum, after the limit on steps, which is the one that mostly binds.
    paths: Annotated[int, Field(ge=2, le=2**53), WHOLE] = Field(
        10_000, description=f"Number of paths of the fund, up to {MOST_PATHS:,}."
    )
    seed: Seed | None = Field(None, description="Repeats a simulation; or one is chosen.")


class UnitLinkedRequest(QuoteRequest):
    insured: InsuredRequest = Field(description="The life insured.")
    contract: ContractRequest = Field(description="What the policyholder pays and is promised.")
    returns: Returns = Field(description="The model of the fund's returns, before charges.")
    compare: list[Returns] = Field(
        [], max_length=10, description="More models, run on the same random numbers."
    )
    insurer_rate: RateEstimate = Field(
        description="Earned on the insurer's own money, effective yearly."
    )
    risk_discount_rate: RateEstimate = Field(description="Discounts the profits, effective yearly.")
    lapse: NumberOrList[Share] = Field(
        0.0, description=f"Share of survivors who leave at a year's end. {_BY_YEAR}"
    )
    expenses: UnitLinkedExpenses = Field(
        default_factory=UnitLinkedExpenses, description="For each policy."
    )
    simulation: UnitLinkedSimulation | None = Field(
        None, description="For lognormal and RSLN-2 returns; by default 10,000 paths."
    )
    cte_level: Annotated[float, Field(ge=0, lt=1), PERCENT] = Field(
        0.95, description="Level of the tail expectation: 0.95 averages the worst 5% of paths."
    )

    def simulates(self) -> bool:
        return any(each.model != "fixed" for each in (self.returns, *self.compare))

    def table_ids(self) -> Iterator[tuple[Path, str]]:
        return self.insured.table_ids("insured")
