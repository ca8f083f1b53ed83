"""The insured in a request, and the domain's `Insured` that it stands for."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from app.settings import Settings
from app.shapes.base import WHOLE, Day, Label, Model, with_defaults
from app.shapes.context import Context
from app.shapes.estimate import (
    FactorEstimate,
    MultiplierEstimate,
    expectancy_factor_triangle,
    multiplier_triangle,
)
from app.shapes.lists import LimitedBy
from app.shapes.mismatches import idle_selection, mismatches
from app.shapes.mistakes import Path
from app.shapes.mortality import (
    LawMortality,
    Mortality,
    MortalityOptions,
    MortalityOrOptions,
    TableMortality,
    spell_out_mortality,
    table_ids,
    to_basis,
)
from domain.dates import AgeBasis, whole_age
from domain.errors import InputError, Notice, within
from domain.mortality.basis import Basis
from domain.mortality.expectancy import solving_limit
from domain.mortality.insured import Birth, Insured, Report, with_multiplier, with_reports
from domain.mortality.laws import Makeham
from domain.mortality.lives import Fractional
from domain.mortality.table import OLDEST_AGE

Sex = Literal["male", "female"]
Age = Annotated[float, Field(ge=0, le=OLDEST_AGE)]
Months = Annotated[float, Field(gt=0, le=12 * OLDEST_AGE)]

_NAMED = (TableMortality, LawMortality)
"""Mortality that names its own source, and so is more than options for the default table."""


def default_table(sex: Sex, smoker: bool, age_basis: AgeBasis) -> str:
    """The 2015 Valuation Basic Table, smoker distinct, whose eight ids run in this order."""
    return f"soa:{3265 + (sex == 'female') + 2 * smoker + 4 * (age_basis == 'last')}"


def default_mortality(
    sex: Sex, smoker: bool, age_basis: AgeBasis, options: MortalityOptions | None
) -> TableMortality:
    table = default_table(sex, smoker, age_basis)
    return TableMortality(table=table, **dict(options)) if options else _without_options(table)


@cache
def _without_options(table: str) -> TableMortality:
    """One for each of the eight default tables. A quote asks for its own several times."""
    return TableMortality(table=table)


class ReportRequest(Model):
    months: Months = Field(description="The life expectancy on the report's date, in months.")
    statistic: Literal["mean", "median"] = Field(
        "mean", description="Which life expectancy the report states."
    )
    date: Day | None = Field(
        None, description="The report's date, which needs `date_of_birth`; or the valuation date."
    )
    weight: float = Field(1.0, ge=1e-9, le=1e9, description="Its weight beside the other reports.")
    provider: Label | None = Field(None, description="Who wrote it; a label only.")


Reports = Annotated[list[ReportRequest], LimitedBy("max_reports", "Reports")]


class InsuredRequest(Model):
    age: Age | None = Field(
        None,
        description="Age on the valuation date, in years. On a table, a fractional age is a life "
        "selected at the whole age below; a settlement rounds it by `age_basis`.",
    )
    date_of_birth: Day | None = Field(None, description="In place of `age`, as YYYY-MM-DD.")
    sex: Sex | None = Field(None, description="Picks the 2015 VBT when `mortality` names no table.")
    smoker: bool = Field(False, description="Picks the 2015 VBT when `mortality` names no table.")
    age_basis: AgeBasis = Field("nearest", description="Age at the `nearest` or `last` birthday.")
    mortality: MortalityOrOptions | None = Field(
        None, description="A table or a law. Left out, or with options alone, it is the 2015 VBT."
    )
    multiplier: MultiplierEstimate | None = Field(
        None, description="Mortality as a multiple of the table's: 2.5 is 250%. By default 1."
    )
    life_expectancy_reports: Reports | None = Field(
        None, min_length=1, description="Underwriters' reports, in place of `multiplier`."
    )
    life_expectancy_factor: FactorEstimate | None = Field(
        None,
        description="How wrong the reports or the multiplier may be, as a factor on the mean life "
        "expectancy: 1.2 is 20% longer. By default 1.",
    )
    selected_years_ago: Annotated[int, Field(ge=0, le=OLDEST_AGE), WHOLE] = Field(
        0,
        description="Whole years since the life was underwritten, from which select rates, "
        "improvement and wearing off count. Policy years still count from now.",
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.age is None and self.date_of_birth is None:
            raise InputError("Give age, in years, or date_of_birth.", "age")
        if self.age is not None and self.date_of_birth is not None:
            raise InputError("Give age or date_of_birth, not both.", "age")
        if self.sex is None and not isinstance(self.mortality, _NAMED):
            message = "Give sex (male or female) to use the 2015 VBT, or give mortality a table."
            raise InputError(message, "sex")
        if self.multiplier is not None and self.life_expectancy_reports:
            message = (
                "Give multiplier or life_expectancy_reports, not both: reports set the multiplier."
            )
            raise InputError(message, "multiplier")
        if self.selected_years_ago and self.life_expectancy_reports:
            message = "A report selects the life on its own date; give that date in place of this."
            raise InputError(message, "selected_years_ago")
        return self

    def chosen_mortality(self) -> Mortality:
        if isinstance(self.mortality, _NAMED):
            return self.mortality
        assert self.sex is not None
        return default_mortality(self.sex, self.smoker, self.age_basis, self.mortality)

    def mismatches(self, context: Context, whole_ages: bool) -> list[Notice]:
        """Defaults say nothing about the insured, so only what the request states is compared."""
        if self.mortality is None:
            return []
        stated = self.model_fields_set
        rounds = self.age is None or (whole_ages and self.age % 1 > 0)
        smoker = self.smoker if "smoker" in stated else None
        age_basis = self.age_basis if rounds or "age_basis" in stated else None
        return mismatches(self.chosen_mortality(), context.tables, self.sex, smoker, age_basis)

    def table_ids(self, *at: str) -> Iterator[tuple[Path, str]]:
        """The tables that this life needs, each with its place in a request that has it `at`."""
        for path, table in table_ids(self.chosen_mortality()):
            yield (*at, "mortality", *path), table

    def to_domain(
        self, context: Context, fractional: Fractional, whole_ages: bool = False
    ) -> Insured:
        """`fractional` is the product's default. With `whole_ages`, a table rounds the age."""
        with within("mortality"):
            basis = to_basis(self.chosen_mortality(), context.tables, fractional)
        age, settings, today = (
            self._age(basis, whole_ages),
            context.settings,
            context.valuation_date,
        )
        most = solving_limit(settings.max_multiplier)
        with within("life_expectancy_factor"):
            factor, notices = expectancy_factor_triangle(self.life_expectancy_factor, settings)
        if self.life_expectancy_reports:
            insured = with_reports(basis, age, self._reports(settings), today, most, factor)
        else:
            with within("multiplier"):
                multiplier, found = multiplier_triangle(self.multiplier or 1.0, settings)
            years_ago = self.selected_years_ago
            notices += found + idle_selection(basis, years_ago)
            insured = with_multiplier(basis, age, multiplier, today, years_ago, factor, most)
        return replace(insured, notices=(*notices, *insured.notices)) if notices else insured

    def _age(self, basis: Basis, whole_ages: bool) -> float | Birth:
        if self.date_of_birth:
            return Birth(self.date_of_birth, self.age_basis)
        age = self.age or 0.0
        rounds = whole_ages and not isinstance(basis.source, Makeham)
        return whole_age(age, self.age_basis) if rounds else age

    def _reports(self, settings: Settings) -> list[Report]:
        given = self.life_expectancy_reports or []
        settings.check("max_reports", len(given), "Reports", "life_expectancy_reports")
        return [Report(each.months, each.statistic, each.date, each.weight) for each in given]

    def assumptions(self, insured: Insured, context: Context) -> dict[str, Any]:
        """This life with every default spelled out."""
        chosen = self.chosen_mortality()
        mortality = spell_out_mortality(chosen, insured.basis)
        if isinstance(chosen, TableMortality):
            table = context.tables[chosen.table]
            mortality |= {"name": table.name, "content_hash": table.content_hash}
        spelled = with_defaults(self)
        for report in spelled.get("life_expectancy_reports", ()):
            report.setdefault("date", context.valuation_date)
        if not self.life_expectancy_reports:
            spelled.setdefault("multiplier", 1.0)
        spelled.setdefault("life_expectancy_factor", 1.0)
        age = int(insured.age) if insured.age % 1 == 0 else insured.age
        return {**spelled, "age": age, "mortality": mortality}


def underwrite(
    lives: Mapping[str, InsuredRequest],
    context: Context,
    fractional: Fractional,
    years: float | None = None,
    whole_ages: bool = False,
    open_ended: bool = False,
) -> tuple[list[Insured], list[Notice]]:
    """A request's lives, by the names of their fields, and what to flag over `years` of cover.

    With `whole_ages`, a fractional age on a table is rounded by its `age_basis`. `open_ended` is
    for a product that follows a constant force as far as it matters, and so never closes it.
    """
    insureds: list[Insured] = []
    notices: list[Notice] = []
    for name, given in lives.items():
        with within(name):
            insured = given.to_domain(context, fractional, whole_ages)
        found = insured.notices_over(years) + given.mismatches(context, whole_ages)
        law = insured.basis.source
        if open_ended and isinstance(law, Makeham) and not law.b:
            found = [each for each in found if each.code != "table_closed"]
        notices += [each.about("Second insured") for each in found] if insureds else found
        insureds.append(insured)
    return insureds, notices
