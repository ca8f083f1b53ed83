"""What a column of a tape can mean, and the units that each meaning can have."""

from typing import Literal, NamedTuple

from app.files.tapes.words.units import Unit
from domain.portfolio.tape import Field

Kind = Literal["money", "premium", "ratio", "age", "months", "date", "choice", "text"]
Owner = Literal["policy", "life", "report"]

LISTED = "premium"
"""The name of the columns that each hold the premium of one month, day or year."""
DUE, AMOUNT = "due_date", "premium_amount"
"""The columns of a sheet that has a row for each premium."""
ANY_DATE = "date"
"""The meaning of a heading that says only "Date", until its neighbours show whose it is."""
EXPECTANCY, REPORT_DATE = "life_expectancy_months", "life_expectancy_date"


class About(NamedTuple):
    owner: Owner
    kind: Kind
    description: str


MEANINGS = {
    "policy_id": About("policy", "text", "The policy's own id."),
    "death_benefit": About("policy", "money", "The face amount."),
    "annual_premium": About("policy", "premium", "The premium, yearly unless its unit differs."),
    "premium_mode": About("policy", "choice", "How often the premium is paid."),
    "premium_growth": About("policy", "ratio", "The premium's yearly rise."),
    "retained_benefit": About("policy", "money", "The benefit that the seller keeps."),
    "loan": About("policy", "money", "The loan that comes off the benefit."),
    "share_owned": About("policy", "ratio", "The part of the policy that is owned."),
    "maturity_age": About("policy", "age", "The age at which the policy matures."),
    "maturity_date": About("policy", "date", "The day on which the contract matures."),
    "pays_on": About("policy", "choice", "With two lives, the death that pays."),
    "status": About("policy", "text", "Whether the policy is in force."),
    "entry_date": About("policy", "date", "The day on which the policy was bought."),
    "exit_date": About("policy", "date", "The day on which the policy lapsed or was sold."),
    DUE: About("policy", "date", "On a sheet of premiums: the day, month or year of each."),
    "insured_role": About("policy", "choice", "Whether a row is the first insured or the second."),
    "insured_id": About("life", "text", "The same on every policy of one life."),
    "sex": About("life", "choice", "Male or female."),
    "smoker": About("life", "choice", "Whether the insured smokes."),
    "date_of_birth": About("life", "date", "The insured's date of birth."),
    "age": About("life", "age", "The insured's age on the valuation date."),
    "multiplier": About("life", "ratio", "Mortality as a multiple of the table's."),
    "multiplier_low": About("life", "ratio", "The lowest multiplier that is thought possible."),
    "multiplier_high": About("life", "ratio", "The highest multiplier that is thought possible."),
    "insured_status": About("life", "text", "Whether the insured is alive."),
    "date_of_death": About("life", "date", "The insured's date of death."),
    EXPECTANCY: About("report", "months", "A report's life expectancy."),
    REPORT_DATE: About("report", "date", "That report's date."),
    "life_expectancy_statistic": About("report", "choice", "Whether it is a mean or a median."),
    "life_expectancy_weight": About("report", "ratio", "Its weight beside other reports."),
    "life_expectancy_provider": About("report", "text", "The underwriter who wrote it."),
}
OF_LIFE = tuple(name for name, about in MEANINGS.items() if about.owner == "life")
OF_REPORT = tuple(name for name, about in MEANINGS.items() if about.owner == "report")
AGES = ("date_of_birth", "age")
MONEY = ("death_benefit", "loan", "retained_benefit", "annual_premium", LISTED)
MULTIPLIERS = ("multiplier_low", "multiplier", "multiplier_high")
REPEATABLE = ("status", "exit_date")
"""A tape may have several of these, such as one date for a lapse and another for a sale."""

_SCALES = ("ones", "thousands", "millions")
_PERIODS = ("yearly", "half_yearly", "quarterly", "monthly", "per_payment")
_UNITS: dict[Kind, tuple[str, ...]] = {
    "money": _SCALES,
    "premium": (*_PERIODS, *(f"{period} {scale}" for scale in _SCALES for period in _PERIODS)),
    "ratio": ("decimal", "percent"),
    "months": ("months", "years"),
    "date": ("dmy", "mdy"),
}


def kind_of(name: str) -> Kind:
    if name in MEANINGS:
        return MEANINGS[name].kind
    return "premium" if name == LISTED else "date"


def units_of(name: str) -> tuple[str, ...]:
    """The units to offer for a column with this meaning."""
    if name == "premium_mode":
        return ("yearly", "months")  # payments a year, or months between them
    if name == DUE:
        return ("dmy", "mdy", "months", "years")
    return _UNITS.get(kind_of(name), ()) + ("either",) * name.startswith("multiplier")


def relevant(unit: Unit, name: str) -> Unit:
    """The parts of a unit that a column with this meaning can have."""
    if name == "premium_mode":
        return Unit(per_year=1) if unit.per_year else Unit(months=unit.months)
    if name == DUE:
        return Unit(months=unit.months, order=unit.order)
    parts = {
        "money": Unit(scale=unit.scale),
        "premium": Unit(scale=unit.scale, per_year=unit.per_year),
        "ratio": Unit(per=unit.per),
        "months": Unit(months=unit.months),
        "date": Unit(order=unit.order),
    }
    return parts.get(kind_of(name), Unit())


def name_of(field: Field) -> str:
    """The heading that the documentation gives this column."""
    if field.name == LISTED:
        return f"{LISTED}_{field.number + 1}"
    number = f"_{field.number + 1}" if field.number else ""
    if field.name in OF_REPORT:
        return f"{'insured_2_' * field.insured}{field.name}{number}"
    return field.name + ("_2" if field.insured else number)
