"""The five forms in which a settlement request can state the policy's premiums."""

from typing import Annotated, Literal

from pydantic import Field, Tag

from app.settlements.universal_life_requests import UniversalLifeTerms
from app.shapes.base import MOST_YEARS, WHOLE, Day, Model, Money, MoneyByYear, Rate, by_field
from app.shapes.insured import Age
from domain.settlement.policy import Timing

_USUAL_INSTALMENTS: dict[Timing, tuple[int, int]] = {"annual": (1, 12), "monthly": (12, 0)}


class Instalments(Model):
    frequency: Annotated[Literal[1, 2, 3, 4, 6, 12], WHOLE] | None = Field(
        None, description="Payments a year. By default 1 on annual timing, 12 on monthly."
    )
    first_due_months: Annotated[int, Field(ge=0, le=12 * MOST_YEARS), WHOLE] | None = Field(
        None,
        description="Months to the first payment. By default 12 on annual timing, 0 on monthly.",
    )

    def settled(self, timing: Timing) -> tuple[int, int]:
        """Payments a year and months to the first, with the timing's defaults filled in."""
        frequency, first_due = _USUAL_INSTALMENTS[timing]
        given = self.first_due_months
        return self.frequency or frequency, first_due if given is None else given


class AnnualPremium(Instalments):
    annual: Money = Field(description="The first year's premiums in total, in money.")
    growth: Rate = Field(0.0, description="Their rise every twelve months, as a decimal.")


class PremiumByYear(Instalments):
    by_year: MoneyByYear = Field(description="Each year's total, in money; the last one goes on.")


class Payment(Model):
    date: Day = Field(description="The due date, on or after the valuation date.")
    amount: Money = Field(description="The premium, in money.")


class DatedPremiums(Model):
    dated: list[Payment] = Field(
        min_length=1,
        max_length=12 * MOST_YEARS,
        description="All premiums to come, earliest first.",
    )


class IssuePremium(Instalments):
    """The level net whole-life premium at issue, on the same table without multiplier."""

    issue_age: Age = Field(description="The first insured's age at issue, in years.")
    issue_rate: Rate = Field(description="The insurer's interest rate then, effective yearly.")


class UniversalLifePremium(Model):
    universal_life: UniversalLifeTerms = Field(
        description="Pay the least monthly premiums that keep this account in force."
    )


Premium = Annotated[
    Annotated[AnnualPremium, Tag("<annual>")]
    | Annotated[PremiumByYear, Tag("<by_year>")]
    | Annotated[DatedPremiums, Tag("<dated>")]
    | Annotated[IssuePremium, Tag("<issue>")]
    | Annotated[UniversalLifePremium, Tag("<universal_life>")],
    by_field(
        "Give an object with one of: annual; by_year; dated; issue_age and issue_rate; "
        "universal_life.",
        {
            "annual": "<annual>",
            "by_year": "<by_year>",
            "dated": "<dated>",
            "issue_age": "<issue>",
            "issue_rate": "<issue>",
            "universal_life": "<universal_life>",
        },
    ),
]
