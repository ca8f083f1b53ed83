"""The insured in a request, and the domain's `Insured` that it stands for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from app.shapes.base import Day, Label, Model
from app.shapes.context import Context
from app.shapes.estimate import MultiplierEstimate, multiplier_triangle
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
from domain.dates import AgeBasis
from domain.errors import InputError, Notice, within
from domain.mortality.insured import Birth, Insured, Report, with_multiplier, with_reports
from domain.mortality.lives import Fractional
from domain.mortality.table import OLDEST_AGE

Sex = Literal["male", "female"]
Age = Annotated[float, Field(ge=0, le=OLDEST_AGE)]
Months = Annotated[float, Field(gt=0, le=12 * OLDEST_AGE)]


def default_table(sex: Sex, smoker: bool, age_basis: AgeBasis) -> str:
    """The 2015 Valuation Basic Table, smoker distinct, whose eight ids run in this order."""
    return f"soa:{3265 + (sex == 'female') + 2 * smoker + 4 * (age_basis == 'last')}"


def default_mortality(
    sex: Sex, smoker: bool, age_basis: AgeBasis, options: MortalityOptions | None
) -> TableMortality:
    return TableMortality(table=default_table(sex, smoker, age_basis), **dict(options or {}))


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


class InsuredRequest(Model):
    age: Age | None = Field(
        None, description="Age on the valuation date, in years; whole, unless mortality is a law."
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
    life_expectancy_reports: list[ReportRequest] | None = Field(
        None, min_length=1, description="Underwriters' reports, in place of `multiplier`."
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.age is None and self.date_of_birth is None:
            raise InputError("Give age, in years, or date_of_birth.", "age")
        if self.age is not None and self.date_of_birth is not None:
            raise InputError("Give age or date_of_birth, not both.", "age")
        if self.sex is None and not isinstance(self.mortality, TableMortality | LawMortality):
            message = "Give sex (male or female) to use the 2015 VBT, or give mortality a table."
            raise InputError(message, "sex")
        if self.multiplier is not None and self.life_expectancy_reports:
            message = (
                "Give multiplier or life_expectancy_reports, not both: reports set the multiplier."
            )
            raise InputError(message, "multiplier")
        return self

    def chosen_mortality(self) -> Mortality:
        if isinstance(self.mortality, TableMortality | LawMortality):
            return self.mortality
        assert self.sex is not None
        return default_mortality(self.sex, self.smoker, self.age_basis, self.mortality)

    def sex_notices(self, context: Context) -> list[Notice]:
        """Flag a table that is named for the other sex alone."""
        if not (self.sex and isinstance(self.mortality, TableMortality)):
            return []
        name = context.tables[self.mortality.table].name
        named = set(re.findall(r"\b((?:fe)?male)s?\b", name.lower()))
        if not named or self.sex in named:
            return []
        return [
            Notice("table_of_other_sex", f"The insured is {self.sex}, but the table is {name}.")
        ]

    def table_ids(self, *at: str) -> Iterator[tuple[Path, str]]:
        """The tables that this life needs, each with its place in a request that has it `at`."""
        for path, table in table_ids(self.chosen_mortality()):
            yield (*at, "mortality", *path), table

    def to_domain(self, context: Context, fractional: Fractional) -> Insured:
        """`fractional` is the product's default."""
        with within("mortality"):
            basis = to_basis(self.chosen_mortality(), context.tables, fractional)
        age = Birth(self.date_of_birth, self.age_basis) if self.date_of_birth else self.age or 0.0
        settings, today = context.settings, context.valuation_date
        if given := self.life_expectancy_reports:
            settings.check("max_reports", len(given), "Reports", "life_expectancy_reports")
            reports = [
                Report(each.months, each.statistic, each.date, each.weight) for each in given
            ]
            return with_reports(basis, age, reports, today, settings.max_multiplier)
        with within("multiplier"):
            multiplier, notices = multiplier_triangle(self.multiplier or 1.0, settings)
        insured = with_multiplier(basis, age, multiplier, today)
        return replace(insured, notices=(*notices, *insured.notices)) if notices else insured

    def assumptions(self, insured: Insured, context: Context) -> dict[str, Any]:
        """This life with every default spelled out."""
        chosen = self.chosen_mortality()
        mortality = spell_out_mortality(chosen, insured.basis)
        if isinstance(chosen, TableMortality):
            table = context.tables[chosen.table]
            mortality |= {"name": table.name, "content_hash": table.content_hash}
        spelled = self.model_dump(exclude_none=True)
        for report in spelled.get("life_expectancy_reports", ()):
            report.setdefault("date", context.valuation_date)
        if not self.life_expectancy_reports:
            spelled.setdefault("multiplier", 1.0)
        age = int(insured.age) if insured.age % 1 == 0 else insured.age
        return {**spelled, "age": age, "mortality": mortality}


def underwrite(
    lives: Mapping[str, InsuredRequest],
    context: Context,
    fractional: Fractional,
    years: float | None = None,
) -> tuple[list[Insured], list[Notice]]:
    """A request's lives, by the names of their fields, and what to flag over `years` of cover."""
    insureds: list[Insured] = []
    notices: list[Notice] = []
    for name, given in lives.items():
        with within(name):
            insured = given.to_domain(context, fractional)
        found = insured.notices_over(years) + given.sex_notices(context)
        notices += [each.about("Second insured") for each in found] if insureds else found
        insureds.append(insured)
    return insureds, notices
