"""A universal life account, and its no-lapse guarantee, as a settlement request states them."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, model_validator

from app.shapes.base import (
    MOST_MONEY,
    MOST_YEARS,
    WHOLE,
    Day,
    Model,
    Money,
    MoneyByYear,
    Rate,
    Share,
)
from app.shapes.by_year import NumberOrList
from domain.errors import InputError
from domain.settlement.account import BenefitOption
from domain.settlement.guarantee import UnpaidCharges


def _leaves_something(load: float) -> float:
    if load > 0.99:
        raise InputError("Give a load of at most 0.99, or no premium would reach the account.")
    return load


def _list_or_name(value: Any) -> str:
    return "<name>" if isinstance(value, str) else "<list>"


_BY_YEAR = Field(min_length=1, max_length=MOST_YEARS)

Balance = Annotated[float, Field(ge=-MOST_MONEY, le=MOST_MONEY)]
Load = Annotated[Share, AfterValidator(_leaves_something)]
Corridor = Annotated[
    Annotated[Literal["us_7702"], Tag("<name>")]
    | Annotated[list[Annotated[float, Field(ge=1, le=50)]], _BY_YEAR, Tag("<list>")],
    Discriminator(_list_or_name),
]
Costs = Annotated[list[Annotated[float, Field(ge=0, le=1000)]], _BY_YEAR]


class AccountTerms(Model):
    """What both the real account and a guarantee's account charge and credit."""

    premium_load: NumberOrList[Load] = Field(
        0.0, description="The carrier's share of each premium: a decimal, or a list by policy year."
    )
    monthly_fee: NumberOrList[Money] = Field(
        0.0, description="Taken from the account each month: money, or a list by policy year."
    )
    crediting_rate: NumberOrList[Rate] = Field(
        0.0, description="Interest on the account: effective yearly, or a list by policy year."
    )
    benefit_discount: float = Field(
        1.0, ge=1, le=2, description="Divides the benefit in the amount at risk, such as 1.0032737."
    )


class PastPayment(Model):
    date: Day = Field(description="The day it was paid, from the issue to the valuation date.")
    amount: Money = Field(description="The premium, in money.")


class GuaranteeTerms(AccountTerms):
    """A shadow account. For a cumulative-premium test, give the required premium as `monthly_fee`.

    Lists run by policy year from now; with `issue_date` and `paid` they run from issue.
    """

    account_value: Balance = Field(
        0.0,
        description="The guarantee's balance now, or what has been paid beyond its required "
        "premiums, in money. It is negative if the policy is behind.",
    )
    cost_per_1000_by_year: Costs = Field(
        [0.0], description="The guarantee's monthly cost per 1,000 at risk, by policy year."
    )
    months: Annotated[int, Field(le=12 * MOST_YEARS), WHOLE] | None = Field(
        None, description="Months from now for which the guarantee lasts; by default for life."
    )
    unpaid_charges: UnpaidCharges = Field(
        "owed",
        description="Whether charges that the real account cannot meet must be made up on leaving "
        "the guarantee (`owed`), or not (`forgiven`).",
    )
    issue_date: Day | None = Field(
        None, description="With `paid`, in place of `account_value`: the day the policy began."
    )
    paid: Annotated[list[PastPayment], Field(min_length=1, max_length=12 * MOST_YEARS)] | None = (
        Field(None, description="Every premium since issue, from which the balance is rebuilt.")
    )

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.months is not None and self.months < 1:
            message = "This guarantee is already over. Give at least 1 month, or leave it out."
            raise InputError(message, "months")
        if self.paid and self.issue_date is None:
            raise InputError("Give issue_date too, to place the payments in time.", "issue_date")
        if self.issue_date and self.paid is None:
            message = "Give the premiums paid since issue too, or account_value with no issue_date."
            raise InputError(message, "paid")
        if self.paid and self.account_value:
            message = "Give account_value or the premiums paid, not both: they set the balance."
            raise InputError(message, "account_value")
        return self


class Illustration(Model):
    premiums: MoneyByYear = Field(description="Paid now and on each anniversary, in money.")
    account_values: MoneyByYear = Field(description="At the end of each policy year, in money.")


class UniversalLifeTerms(AccountTerms):
    """Lists run by policy year, starting with the current one, and their last entry goes on."""

    account_value: Balance = Field(
        description="The account value now, in money. It may be negative only under a guarantee "
        "whose unpaid charges are owed."
    )
    cost_per_1000_by_year: Costs | None = Field(
        None, description="Monthly cost of insurance per 1,000 at risk, by policy year."
    )
    illustration: Illustration | None = Field(
        None, description="The carrier's projection, from which to solve the costs instead."
    )
    minimum_account_value: Money = Field(
        0.0, description="What must be left after each month's charges, in money."
    )
    surrender_charge_by_year: MoneyByYear | None = Field(
        None,
        description="For a policy that lapses on its surrender value: the charge that the account "
        "must also cover, in money. End the list with 0 if the charge runs out.",
    )
    benefit_option: BenefitOption = Field(
        "level", description="A death pays the face (`level`), or face plus account (`increasing`)."
    )
    corridor: Corridor | None = Field(
        None,
        description="The least death benefit as a multiple of the account: `us_7702` for the US "
        "tax code's, or factors such as 1.05 by policy year. By default there is none.",
    )
    months_to_anniversary: Annotated[int, Field(ge=1, le=12), WHOLE] = Field(
        12, description="The months left in the current policy year."
    )
    guarantee: GuaranteeTerms | None = Field(None, description="The policy's no-lapse guarantee.")

    @model_validator(mode="after")
    def _has_costs(self) -> Self:
        if (self.cost_per_1000_by_year is None) == (self.illustration is None):
            message = "Give either cost_per_1000_by_year or illustration."
            raise InputError(message, "cost_per_1000_by_year")
        return self

    @model_validator(mode="after")
    def _is_in_force(self) -> Self:
        owed = self.guarantee and self.guarantee.unpaid_charges == "owed"
        if self.account_value < 0 and not owed:
            message = (
                "Give at least 0. An account can be negative only under a guarantee whose unpaid "
                "charges are owed."
            )
            raise InputError(message, "account_value")
        return self
