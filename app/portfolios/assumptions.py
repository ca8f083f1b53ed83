"""A job's assumptions with nothing left open, so that any worker values it the same way."""

from typing import cast

from app.portfolios.mortality_requests import RISK_CLASSES, LifeAssumptions
from app.portfolios.replies import AssumptionsUsed
from app.portfolios.requests import PortfolioAssumptions
from app.shapes.base import Day, Model
from app.shapes.mortality import spell_out_mortality, to_basis
from app.shapes.tables import Tables, tables_used
from domain.errors import within
from domain.fuzzy.triangle import Triangle
from domain.mortality.basis import Basis
from domain.portfolio.assumptions import Assumptions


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

    def to_domain(self, tables: Tables) -> Assumptions:
        given = self.given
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
            expectancy_months=tuple(given.stresses.life_expectancy_months),
            mortality_error=given.simulation.mortality_error,
            maturity_date=given.maturity_date,
        )

    def spelled_out(self, tables: Tables) -> AssumptionsUsed:
        given = self.given
        chosen = zip(RISK_CLASSES, given.mortalities(), bases_of(given, tables), strict=True)
        by_class = {name: spell_out_mortality(each, basis) for name, (_, each), basis in chosen}
        spelled = {
            **given.model_dump(exclude_none=True),
            **self.model_dump(include={"valuation_date", "frequency", "first_due_months"}),
            "mortality": by_class,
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
