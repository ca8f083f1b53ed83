"""A job's assumptions with nothing left open, so that any worker values it the same way."""

from collections.abc import Container
from typing import Any, cast

from pydantic import Field

from app.portfolios.mortality_requests import RISK_CLASSES, LifeAssumptions
from app.portfolios.replies import AssumptionsUsed
from app.portfolios.requests import PortfolioAssumptions
from app.settings import Settings
from app.shapes.base import Day, Model
from app.shapes.estimate import expectancy_factor_triangle, factor_triangle
from app.shapes.mismatches import mismatches
from app.shapes.mortality import spell_out_mortality, to_basis
from app.shapes.tables import Tables, tables_used
from domain.errors import Notice, within
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.cautions import flags_of
from domain.settlement.factors import AS_STATED, Factors


class Plan(Model):
    """Stored as JSON with each job. Its own fields settle those that `given` leaves to defaults."""

    given: PortfolioAssumptions
    valuation_date: Day
    discount_rate: list[float]
    frequency: int
    first_due_months: int
    listed_months: list[float]
    most_multiplier: float
    paths: int
    seed: int
    not_in_force: int = 0
    """How many of the tape's policies have matured, lapsed or been sold."""
    factors: dict[str, list[float]] = Field(default_factory=dict)
    """The low, mode and high of each factor, under its name in the assumptions."""
    class_cautions: list[int] = Field(default_factory=list)
    """By risk class, the bits of `Caution` that hold for all its lives."""
    age_basis_is_stated: bool = False
    """`given` cannot say so once it has been stored with its defaults."""

    def to_domain(self, tables: Tables) -> Assumptions:
        given = self.given
        longer = self.factors.get("life_expectancy_factor")
        return Assumptions(
            valuation_date=self.valuation_date,
            discount_rate=Triangle(*self.discount_rate),
            bases=bases_of(given, tables),
            age_basis=given.age_basis,
            timing=given.timing,
            collection_lag_months=given.collection_lag_months,
            frequency=self.frequency,
            first_due_months=self.first_due_months,
            listed_months=tuple(self.listed_months),
            at_maturity=given.at_maturity,
            most_multiplier=self.most_multiplier,
            expectancy_changes=tuple(given.stresses.life_expectancy),
            paths=self.paths,
            seed=self.seed,
            life_expectancy_factor=Triangle(*longer) if longer else None,
            class_cautions=tuple(self.class_cautions),
            factors=_on_amounts(self.factors),
            expectancy_months=tuple(given.stresses.life_expectancy_months),
            mortality_error=given.simulation.mortality_error,
            maturity_date=given.maturity_date,
            age_basis_is_stated=self.age_basis_is_stated,
        )

    def spelled_out(self, tables: Tables) -> AssumptionsUsed:
        given = self.given
        spelled = {
            **given.model_dump(exclude_none=True),
            **self.model_dump(include={"valuation_date", "frequency", "first_due_months"}),
            "mortality": spell_out_classes(given, tables),
            "simulation": given.simulation.model_dump() | {"paths": self.paths, "seed": self.seed},
            "seed": self.seed if self.paths else None,
            "tables": tables_used(tables),
        }
        return cast(AssumptionsUsed, spelled)


def bases_of(given: LifeAssumptions, tables: Tables) -> tuple[Basis, ...]:
    bases = []
    for at, mortality in given.mortalities():
        with within("assumptions", *at):
            bases.append(to_basis(mortality, tables, "constant_force"))
    return tuple(bases)


def spell_out_classes(given: LifeAssumptions, tables: Tables) -> dict[str, dict[str, Any]]:
    """The mortality of each risk class, with its defaults."""
    chosen = zip(RISK_CLASSES, given.mortalities(), bases_of(given, tables), strict=True)
    return {name: spell_out_mortality(each, basis) for name, (_, each), basis in chosen}


def class_cautions(given: LifeAssumptions, tables: Tables, columns: Container[str]) -> list[int]:
    """By risk class, the flags for mortality that does not fit what these columns say of a life."""
    flags = []
    for (sex, smoker), (_, each) in zip(RISK_CLASSES.values(), given.mortalities(), strict=True):
        known = (sex if "sex" in columns else None, smoker if "smoker" in columns else None)
        flags.append(flags_of(mismatches(each, tables, *known, given.age_basis)))
    return flags


def factors_of(
    given: PortfolioAssumptions, settings: Settings
) -> tuple[dict[str, list[float]], list[Notice]]:
    """`Plan.factors`, and the warnings about them."""
    factors, notices = {}, []
    for name, read in (
        ("life_expectancy_factor", expectancy_factor_triangle),
        ("premium_factor", factor_triangle),
        ("benefit_factor", factor_triangle),
    ):
        with within("assumptions", name):
            triangle, found = read(getattr(given, name), settings)
        if triangle:
            factors[name] = list(triangle.corners)
        notices += found
    return factors, [*notices, *_on_amounts(factors).notices()]


def _on_amounts(factors: dict[str, list[float]]) -> Factors:
    if not factors:  # release 0.1.0 stored none
        return AS_STATED
    return Factors(Triangle(*factors["premium_factor"]), Triangle(*factors["benefit_factor"]))
