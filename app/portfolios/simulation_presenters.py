"""The replies for a portfolio's two simulations."""

from app.portfolios.replies import PortfolioSimulation, SimulatedFigures, SpreadReply
from app.shapes.replies import percentiles_reply
from domain.errors import Notice
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.simulation import Simulation, Spread, simulate
from domain.portfolio.totals import Totals


def simulation_reply(
    totals: Totals, assumed: Assumptions, cost: float
) -> tuple[PortfolioSimulation | None, list[Notice]]:
    """For a buyer who pays `cost` today. None if no paths were asked for."""
    if not assumed.paths:
        return None, []
    times, rate = totals.times(assumed), assumed.discount_rate.mode
    luck_alone = simulate(times, totals.simulated, rate, cost)
    notices, with_error = list(luck_alone.notices), None
    if totals.simulated_with_error is not None:
        found = simulate(times, totals.simulated_with_error, rate, cost)
        with_error = _figures(found)
        further = (each for each in found.notices if each not in luck_alone.notices)
        notices += [each.about("With the error in mortality") for each in further]
    return {
        "paths": assumed.paths,
        "seed": assumed.seed,
        "cost": cost,
        "mortality_error": assumed.mortality_error or 0.0,
        "with_mortality_error": with_error,
        **_figures(luck_alone),
    }, notices


def _figures(found: Simulation) -> SimulatedFigures:
    return {
        "value": _spread(found.value),
        "irr": None if found.yields is None else _spread(found.yields),
        "peak_cash": _spread(found.peak_cash),
        "probability_of_loss": found.losses.mean,
        "probability_of_loss_standard_error": found.losses.standard_error,
    }


def _spread(spread: Spread) -> SpreadReply:
    return {
        "mean": spread.mean,
        "standard_error": spread.standard_error,
        "standard_deviation": spread.standard_deviation,
        "percentiles": percentiles_reply(spread.percentiles),
    }
