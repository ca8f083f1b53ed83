"""The mortality basis in a request: a table or a law, and its options."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, Tag, ValidationInfo, field_validator, model_validator
from pydantic_core import PydanticKnownError

from app.shapes.base import WHOLE, Label, Model, Rate, by_field, with_defaults
from app.shapes.mistakes import Path
from app.shapes.tables import Tables
from domain.errors import InputError, within
from domain.mortality.basis import Basis
from domain.mortality.improvement import Improvement, ScaleFrom
from domain.mortality.laws import Makeham
from domain.mortality.lives import Fractional, MultiplierRule
from domain.mortality.table import OLDEST_AGE

_LEAST_B = 1e-30
_IDLE_C = 1.1  # With b = 0, any c gives the same law.


def _modest(rate: float) -> float:
    if abs(rate) > 0.2:
        raise InputError("Give a yearly improvement from -0.2 to 0.2, such as 0.01 for 1%.")
    return rate


class ImprovementByScale(Model):
    scale: Label = Field(description="Id of an improvement scale, such as `soa:2583` (G2, male).")
    base_year: Annotated[int, Field(ge=1800, le=2300), WHOLE] = Field(
        description="The calendar year that the table's rates describe."
    )


class MortalityOptions(Model):
    select: bool = Field(True, description="Whether to use a table's select rates, if it has any.")
    multiplier_rule: MultiplierRule | None = Field(
        None,
        description="`linear` multiplies a table's yearly rate, up to 1; `force` multiplies the "
        "force of mortality, as is always done for a law. Left out or null, it is `linear`, but "
        "`force` for a life with a report so short that `linear` would cut off over 1% of lives.",
    )
    wear_off_age: float | None = Field(
        None,
        ge=0,
        le=OLDEST_AGE,
        description="The age in years by which the multiplier has faded to 1, which takes at "
        "least ten years from selection. By default it holds for life.",
    )
    improvement: Annotated[
        Annotated[Rate, AfterValidator(_modest), Tag("<rate>")]
        | Annotated[ImprovementByScale, Tag("<scale>")],
        by_field(
            "Give a yearly rate, or an object with scale and base_year.",
            dict.fromkeys(("scale", "base_year"), "<scale>"),
            "<rate>",
        ),
    ] = Field(0.0, description="Yearly fall in mortality from selection, as a decimal; or a scale.")
    fractional: Fractional | None = Field(
        None,
        description="How a table's deaths spread within a year. By default `constant_force` for "
        "settlements and `udd` otherwise. A law is exact, and needs neither.",
    )


class TableMortality(MortalityOptions):
    table: Label = Field(
        description="A table's id: `soa:3265`, `tmpi-2023-male`, `sult`, or that of an upload."
    )


class LawMortality(MortalityOptions):
    """With `b` = 0, Makeham's force is the constant `a`, and `c` may be left out."""

    law: Literal["gompertz", "makeham"] = Field(description="The force is `a + b c^age`, per year.")
    a: float | None = Field(None, ge=-1, le=10, description="Makeham's constant force, per year.")
    b: float = Field(ge=0, le=10, description="The ageing force at age 0, per year.")
    c: float | None = Field(
        None,
        gt=1,
        le=10,
        description="The factor by which that force grows each year.",
        validate_default=True,
    )

    @field_validator("c")
    @classmethod
    def _ageing_needs_c(cls, c: float | None, info: ValidationInfo) -> float | None:
        if c is None and info.data.get("b") != 0:
            raise PydanticKnownError("missing")
        return c

    @model_validator(mode="after")
    def _constant_fits_the_law(self) -> Self:
        if self.law == "makeham" and self.a is None:
            raise InputError("Makeham's law needs a; without it, use the law `gompertz`.", "a")
        if self.law == "gompertz" and self.a:
            raise InputError("Gompertz's law has no a; remove it, or use the law `makeham`.", "a")
        if 0 < self.b < _LEAST_B:
            raise InputError(f"Give b as at least {_LEAST_B}, or as 0 for a constant force.", "b")
        self.to_domain()
        return self

    def to_domain(self) -> Makeham:
        return Makeham(self.a or 0.0, self.b, self.c or _IDLE_C)


_SOURCES = Annotated[TableMortality, Tag("<table>")] | Annotated[LawMortality, Tag("<law>")]
SOURCE_TAGS = {"table": "<table>", **dict.fromkeys(("law", "a", "b", "c"), "<law>")}
OPTION_TAGS = dict.fromkeys(MortalityOptions.model_fields, "<options>")
_EXPECTED = 'Give an object with a table, such as {"table": "soa:3265"}, or with a law'

Mortality = Annotated[_SOURCES, by_field(f"{_EXPECTED}.", SOURCE_TAGS)]
MortalityOrOptions = Annotated[
    _SOURCES | Annotated[MortalityOptions, Tag("<options>")],
    by_field(f"{_EXPECTED}; or options alone, for the 2015 VBT.", SOURCE_TAGS | OPTION_TAGS),
]


def table_ids(mortality: Mortality) -> Iterator[tuple[Path, str]]:
    if isinstance(mortality, TableMortality):
        yield ("table",), mortality.table
    if isinstance(mortality.improvement, ImprovementByScale):
        yield ("improvement", "scale"), mortality.improvement.scale


def to_basis(mortality: Mortality, tables: Tables, fractional: Fractional) -> Basis:
    """`fractional` is the product's default."""
    table = None
    if isinstance(mortality, TableMortality):
        table = tables[mortality.table]
        with within("table"):
            source = table.mortality()
    else:
        source = mortality.to_domain()
    improvement: Improvement
    if isinstance(given := mortality.improvement, ImprovementByScale):
        with within("improvement", "scale"):
            improvement = ScaleFrom(tables[given.scale].scale(), given.base_year)
    else:
        improvement = given
    return Basis(
        source,
        mortality.select,
        mortality.multiplier_rule or "linear",
        mortality.fractional or fractional,
        improvement,
        automatic_rule=mortality.multiplier_rule is None and not isinstance(source, Makeham),
        wear_off_age=mortality.wear_off_age,
        suspect_rates=table.suspect_rates if table else (),
        suspect_select_rates=table.suspect_select_rates if table else (),
    )


def spell_out_mortality(mortality: Mortality, basis: Basis) -> dict[str, Any]:
    """With the conventions that were in fact used, which for a law leave no choice."""
    spelled = with_defaults(mortality)
    spelled |= {"multiplier_rule": basis.multiplier_rule, "fractional": basis.fractional}
    if isinstance(basis.source, Makeham):
        spelled |= {"select": False, "multiplier_rule": "force", "fractional": "exact"}
    return spelled
