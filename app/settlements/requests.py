"""The settlement request."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from app.quotes.kind import QuoteRequest
from app.settlements.premium_requests import Premium, UniversalLifePremium
from app.shapes.base import Day, Model, Money, MoneyByYear, PositiveMoney, Rate, Share, by_field
from app.shapes.estimate import FactorEstimate, RateEstimate
from app.shapes.insured import Age, InsuredRequest, Months
from app.shapes.mistakes import Path
from domain.errors import InputError
from domain.mortality.lives import PaysOn
from domain.settlement.policy import AtMaturity, Timing


class BenefitByYear(Model):
    by_year: MoneyByYear = Field(description="By year from now, in money; the last one goes on.")

    @model_validator(mode="after")
    def _pays_something(self) -> Self:
        if max(self.by_year) < 1e-9:
            raise InputError("At least one year needs a benefit above 0.", "by_year")
        return self


class PolicyRequest(Model):
    death_benefit: Annotated[
        Annotated[PositiveMoney, Tag("<level>")] | Annotated[BenefitByYear, Tag("<by_year>")],
        by_field("Give a number, or an object with by_year.", {"by_year": "<by_year>"}, "<level>"),
    ] = Field(description="The face amount, in money: one number, or a list by year.")
    premium: Premium = Field(description='The premiums still to pay, such as {"annual": 48000}.')
    retained_benefit: Money = Field(0.0, description="The part that the seller keeps, in money.")
    loan: Money = Field(0.0, description="A policy loan repaid from the benefit, in money.")
    surrender_value: Money | None = Field(
        None, description="What the insurer would pay the seller today, net of any loan, in money."
    )
    pays_on: PaysOn = Field("second_death", description="With two lives, the death that pays.")
    maturity_age: Age | None = Field(
        None,
        description="Premiums stop on the day when the younger living insured reaches this age.",
    )
    maturity_date: Day | None = Field(
        None, description="In place of `maturity_age`: the day on which premiums stop."
    )
    at_maturity: AtMaturity | None = Field(
        None,
        description="At maturity the cover ends (`lapse`, the default), goes on "
        "(`extend`), or pays a survivor (`endow`).",
    )
    premium_factor: FactorEstimate = Field(
        1.0, description="Multiplies every premium, as the carrier may raise its charges."
    )
    benefit_factor: FactorEstimate = Field(
        1.0, description="Multiplies the benefit that is bought, as a claim may be contested."
    )

    @model_validator(mode="after")
    def _matures(self) -> Self:
        if self.maturity_date and self.maturity_age is not None:
            raise InputError("Give maturity_age or maturity_date, not both.", "maturity_date")
        if self.at_maturity and self.maturity_age is None and self.maturity_date is None:
            message = "Give maturity_age or maturity_date too, or remove at_maturity."
            raise InputError(message, "maturity_age")
        return self

    @property
    def benefit_by_year(self) -> list[float]:
        benefit = self.death_benefit
        return benefit.by_year if isinstance(benefit, BenefitByYear) else [benefit]


class Deceased(Model):
    deceased: Literal[True] = Field(
        description="This insured has died, so a second-death policy rests on the other alone."
    )


def _alive_or_not(value: Any) -> str:
    dead = isinstance(value, Deceased) or (isinstance(value, dict) and "deceased" in value)
    return "<deceased>" if dead else "<alive>"


class FeesRequest(Model):
    """The lesser of the shares that are given, plus the fixed amount."""

    share_of_face: Share | None = Field(None, description="Of the death benefit, as a decimal.")
    share_of_offer: Share | None = Field(None, description="Of the offer, as a decimal.")
    fixed: Money = Field(0.0, description="Other costs of the sale, in money.")


class SellerRequest(Model):
    """What an estimate of the seller's US federal income tax needs."""

    premiums_paid: Money = Field(
        description="All premiums paid since issue, less any withdrawals and dividends, in money."
    )
    ordinary_rate: Share = Field(description="The seller's tax rate on ordinary income, a decimal.")
    capital_gains_rate: Share = Field(description="The rate on long-term capital gains, a decimal.")
    terminally_ill: bool = Field(
        False, description="Whether the sale is free of tax because the insured is terminally ill."
    )


class SensitivityRequest(Model):
    life_expectancy_months: list[Months] | None = Field(
        None,
        min_length=1,
        max_length=25,
        description="The first insured's mean life expectancies; by default 80% to 120% of it.",
    )
    discount_rates: list[Rate] | None = Field(
        None,
        min_length=1,
        max_length=25,
        description="Effective yearly; by default the likeliest, and 2 and 4 points either way.",
    )


class SettlementRequest(QuoteRequest):
    insured: InsuredRequest = Field(description="The insured life.")
    second_insured: (
        Annotated[
            Annotated[InsuredRequest, Tag("<alive>")] | Annotated[Deceased, Tag("<deceased>")],
            Discriminator(_alive_or_not),
        ]
        | None
    ) = Field(None, description='The other life, if there are two; or {"deceased": true}.')
    policy: PolicyRequest = Field(description="The policy that is for sale.")
    discount_rate: RateEstimate = Field(description="The buyer's yield, effective yearly.")
    timing: Timing = Field("annual", description="The benefit is paid at the end of this period.")
    collection_lag_months: float = Field(
        0.0, ge=0, le=120, description="Months from then until the benefit is collected."
    )
    offer: PositiveMoney | None = Field(None, description="A price offered, before fees, in money.")
    fees: FeesRequest | None = Field(None, description="What the seller pays out of the offer.")
    seller: SellerRequest | None = Field(
        None, description="Adds an estimate of the seller's US federal tax to `proceeds`."
    )
    sensitivity: SensitivityRequest | None = Field(
        None,
        description="Ask for prices by life expectancy and yield; `{}` takes the default grid.",
    )

    @model_validator(mode="after")
    def _has_not_paid(self) -> Self:
        if isinstance(self.second_insured, Deceased) and self.policy.pays_on == "first_death":
            message = "A first-death policy has already paid once an insured has died."
            raise InputError(message, "second_insured", "deceased")
        return self

    @model_validator(mode="after")
    def _was_issued_after_birth(self) -> Self:
        premium = self.policy.premium
        guarantee = isinstance(premium, UniversalLifePremium) and premium.universal_life.guarantee
        issued = guarantee.issue_date if guarantee else None
        if issued and any((x.date_of_birth or issued) > issued for x in self.lives().values()):
            message = "The issue date is before the insured's date of birth; check both dates."
            raise InputError(
                message, "policy", "premium", "universal_life", "guarantee", "issue_date"
            )
        return self

    def lives(self) -> dict[str, InsuredRequest]:
        """The living insureds, by the name of their field."""
        if isinstance(self.second_insured, InsuredRequest):
            return {"insured": self.insured, "second_insured": self.second_insured}
        return {"insured": self.insured}

    def table_ids(self) -> Iterator[tuple[Path, str]]:
        for name, insured in self.lives().items():
            yield from insured.table_ids(name)
