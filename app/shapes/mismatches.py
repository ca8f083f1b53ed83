"""Warnings for mortality that does not fit the life, or for options that it cannot honour."""

from collections.abc import Iterator

from app.shapes.mortality import ImprovementByScale, Mortality, TableMortality
from app.shapes.tables import TableRecord, Tables
from domain.dates import AgeBasis
from domain.errors import Notice
from domain.mortality.basis import Basis
from domain.mortality.improvement import ScaleFrom
from domain.mortality.table import MortalityTable


def mismatches(
    mortality: Mortality,
    tables: Tables,
    sex: str | None,
    smoker: bool | None,
    age_basis: AgeBasis | None,
) -> list[Notice]:
    """For a life of which this much is known. None, here or in a table's traits, fits anything."""
    table = tables[mortality.table] if isinstance(mortality, TableMortality) else None
    notices = list(_unused_options(mortality, table))
    if table and (sex, smoker, age_basis) != (None, None, None):
        notices += _of_table(table, sex, smoker, age_basis)
    if isinstance(mortality.improvement, ImprovementByScale):
        scale = tables[mortality.improvement.scale]
        life_sex = sex or (table.traits.sex if table else None)
        if _differ(life_sex, scale.traits.sex):
            message = f"The life is {life_sex}, but the improvement scale is {scale.name}."
            notices.append(Notice("scale_of_other_sex", message))
    return notices


def idle_selection(basis: Basis, years_ago: int) -> list[Notice]:
    """Flag an earlier selection where no rate depends on the time since selection."""
    source = basis.source
    selects = isinstance(source, MortalityTable) and basis.select and source.select_rates
    improves = not isinstance(basis.improvement, ScaleFrom) and basis.improvement
    if not years_ago or selects or improves or basis.wear_off_age is not None:
        return []
    message = "No select rates are in use, so selected_years_ago changes nothing."
    return [Notice("no_select_rates", message)]


def _differ(of_life: object, of_table: object) -> bool:
    return of_life is not None and of_table is not None and of_life != of_table


def _of_table(
    table: TableRecord, sex: str | None, smoker: bool | None, age_basis: AgeBasis | None
) -> Iterator[Notice]:
    traits = table.traits
    if _differ(sex, traits.sex):
        yield Notice("table_of_other_sex", f"The insured is {sex}, but the table is {table.name}.")
    if _differ(smoker, traits.smoker):
        habit = "smokes" if smoker else "does not smoke"
        message = f"The insured {habit}, but the table is {table.name}."
        yield Notice("table_of_other_smoking", message)
    if _differ(age_basis, traits.age_basis):
        cure = (
            "Give age as the age at the next birthday, and no age_basis"
            if traits.age_basis == "next"
            else f"Set age_basis to `{traits.age_basis}`"
        )
        message = (
            f"The age is taken at the {age_basis} birthday, but {table.name} counts ages at the "
            f"{traits.age_basis} birthday. {cure}, or choose another table."
        )
        yield Notice("table_of_other_age_basis", message)


def _unused_options(mortality: Mortality, table: TableRecord | None) -> Iterator[Notice]:
    rates = table.content if table and isinstance(table.content, MortalityTable) else None
    asks_select = mortality.select and "select" in mortality.model_fields_set
    if asks_select and not (rates and rates.select_rates):
        message = (
            f"`select` was asked for, but {table.name if table else 'a law'} has no select rates, "
            "so the life is priced as one that was not recently underwritten."
        )
        yield Notice("no_select_rates", message)
    if rates is None and mortality.fractional:
        message = "A law is exact within each year, so `fractional` was not used."
        yield Notice("option_not_used", message)
    if rates is None and mortality.multiplier_rule == "linear":
        message = "A multiplier always scales a law's force, so the rule `linear` was not used."
        yield Notice("option_not_used", message)
