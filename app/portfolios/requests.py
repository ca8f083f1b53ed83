"""The portfolio request."""

from typing import Annotated, Any, Self

from pydantic import Field, WithJsonSchema, model_validator

from app.files.grid.dates import DateOrder
from app.files.tapes.reader import TapeForm
from app.portfolios.mortality_requests import USUAL_MORTALITY_ERROR, LifeAssumptions, MortalityError
from app.quotes.kind import QuoteRequest
from app.settlements.premium_requests import Instalments
from app.settlements.requests import FeesRequest
from app.shapes.base import PERCENT, WHOLE, Day, Model, PositiveMoney, Seed
from app.shapes.estimate import FactorEstimate, RateEstimate
from app.shapes.insured import Age
from app.shapes.lists import LimitedBy
from domain.errors import InputError
from domain.settlement.policy import AtMaturity, Timing


class PortfolioSimulationRequest(Model):
    paths: Annotated[int, Field(ge=0, le=10_000, multiple_of=2), WHOLE] | None = Field(
        None,
        description="An even number from 4, or 0 for no simulation. By default 2,000, and fewer "
        "on a tape of over 25,000 policies.",
    )
    seed: Seed | None = Field(None, description="The same seed gives the same deaths.")
    mortality_error: MortalityError = USUAL_MORTALITY_ERROR

    @model_validator(mode="after")
    def _has_an_error_to_show(self) -> Self:
        if self.paths == 2:
            raise InputError("Give at least 4 paths, or 0 for no simulation.", "paths")
        return self


class StressesRequest(Model):
    life_expectancy: list[Annotated[float, Field(ge=-0.9, le=2), PERCENT]] = Field(
        [-0.1, 0.1, 0.2], max_length=10, description="0.1 makes every life expectancy 10% longer."
    )
    life_expectancy_months: list[Annotated[float, Field(ge=-120, le=120)]] = Field(
        [], max_length=10, description="6 makes every life expectancy six months longer."
    )
    discount_rate: list[Annotated[float, Field(ge=-0.25, le=0.25), PERCENT]] = Field(
        [-0.02, -0.01, 0.01, 0.02], max_length=25, description="0.01 adds a point to the yield."
    )
    premiums: list[Annotated[float, Field(ge=-1, le=5), PERCENT]] = Field(
        [0.1, 0.25], max_length=25, description="0.1 makes every premium 10% higher."
    )


class PortfolioAssumptions(LifeAssumptions, QuoteRequest, Instalments):
    discount_rate: RateEstimate = Field(description="The buyer's yield, effective yearly.")
    timing: Timing = Field("monthly", description="A benefit is paid at the end of this period.")
    collection_lag_months: float = Field(
        0.0, ge=0, le=120, description="Months from then until the benefit is collected."
    )
    life_expectancy_factor: FactorEstimate | None = Field(
        None,
        description="Multiplies every life's mean life expectancy: 1.2 is 20% longer. By default "
        "1. An experience study gives this range from your own deaths.",
    )
    premium_factor: FactorEstimate = Field(
        1.0, description="Multiplies every premium, as carriers may raise their charges."
    )
    benefit_factor: FactorEstimate = Field(
        1.0, description="Multiplies every benefit that is bought, as claims may be contested."
    )
    maturity_age: Age | None = Field(
        None, description="The age in years at which premiums stop, unless the tape gives one."
    )
    maturity_date: Day | None = Field(
        None, description="In place of `maturity_age`: the day on which premiums stop."
    )
    at_maturity: AtMaturity = Field(
        "lapse",
        description="The cover then ends, goes on (`extend`), or pays a survivor (`endow`).",
    )
    offer: PositiveMoney | None = Field(
        None, description="A bid for all priced policies, in money; the cost in the simulation."
    )
    fees: FeesRequest | None = Field(None, description="What the seller pays on the whole sale.")
    simulation: PortfolioSimulationRequest = Field(
        default_factory=PortfolioSimulationRequest, description="The simulation of deaths."
    )
    stresses: StressesRequest = Field(
        default_factory=StressesRequest,
        description="The changes to price, one at a time.",
    )

    @model_validator(mode="after")
    def _has_one_maturity(self) -> Self:
        if self.maturity_date and self.maturity_age is not None:
            raise InputError("Give maturity_date or maturity_age, not both.", "maturity_date")
        return self


_POLICY_COLUMNS = {
    "policy_id": "Your own id; by default the row's number.",
    "insured_id": "The same on every policy of one life.",
    "sex": "`male` or `female`.",
    "smoker": "By default false.",
    "date_of_birth": "As YYYY-MM-DD.",
    "age": "In years, in place of `date_of_birth`.",
    "death_benefit": "The face amount, in money.",
    "annual_premium": "The first year's premiums, in money.",
    "premium_mode": "How often they are paid, such as `quarterly`; the first is due today.",
    "premium_growth": "Their yearly rise, as a decimal.",
    "multiplier": "Mortality as a multiple of the table's: a number, a range or opinions.",
    "life_expectancy_months": "A report's life expectancy, in place of `multiplier`.",
    "life_expectancy_date": "That report's date.",
    "maturity_date": "The day on which the contract matures.",
    "status": "Such as `in force`, `matured`, `lapsed` or `sold`.",
    "date_of_death": "The insured's, if they have died.",
}
_CELL = {"type": ["string", "number", "boolean", "null"]}
_ESTIMATE = {"type": [*_CELL["type"], "object"]}
PolicyRow = Annotated[
    dict[str, Any],
    WithJsonSchema(
        {
            "type": "object",
            "description": "A row of a tape. A bad value leaves out its row, and no other.",
            "properties": {
                name: (_ESTIMATE if name == "multiplier" else _CELL) | {"description": words}
                for name, words in _POLICY_COLUMNS.items()
            },
            "additionalProperties": _CELL,
        }
    ),
]
OrderOfDates = Annotated[
    DateOrder | None, Field(description="Day or month first, for dates that are not YYYY-MM-DD.")
]
Renames = Annotated[dict[str, Annotated[str, Field(max_length=200)]], Field(max_length=5000)]


class PortfolioRequest(Model):
    assumptions: PortfolioAssumptions = Field(description="What holds for every policy.")
    policies: Annotated[list[PolicyRow], LimitedBy("max_policies", "Policies")] = Field(
        min_length=1, description="One object for each policy, with any of a tape's columns."
    )
    date_order: OrderOfDates = None


class PortfolioForm(TapeForm):
    assumptions: str = Field(
        description='`PortfolioAssumptions` as JSON text, such as {"discount_rate": 0.14}.'
    )
    columns: str = Field(
        "{}",
        description="JSON text that gives a heading or a column's letter a meaning and a unit, "
        'such as {"AVS": "life_expectancy_months", "E": "annual_premium:monthly"}. The name "" '
        "leaves a column out.",
    )


class FormDocuments(Model):
    """The form's JSON texts, once parsed."""

    assumptions: PortfolioAssumptions
    columns: Renames
