"""Unit-linked: 100,000 monthly RSLN-2 paths over 75 years, and the RSLN-2 fit."""

import inspect
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks.measure import best_seconds, duration, peak_megabytes, report
from domain.compiled import running_as
from domain.unit_linked.contract import Contract, DeathBenefit, Expenses, Policy
from domain.unit_linked.fitting import fit_returns
from domain.unit_linked.history import MOST_RETURNS
from domain.unit_linked.paths import streams
from domain.unit_linked.profit_test import profit_test
from domain.unit_linked.projection import MOST_PATHS, Simulation
from domain.unit_linked.regime_filter import log_likelihood
from domain.unit_linked.regime_search import STARTS
from domain.unit_linked.returns import RegimeSwitching

PATHS, YEARS = 100_000, 75
MODEL = RegimeSwitching(0.0126, 0.035, 0.0398, -0.0185, 0.0748, 0.3798, 12)


def simulate(paths: int = PATHS, years: int = YEARS) -> None:
    """The whole profit test, with every year's percentile bands."""
    benefit = DeathBenefit("greater_of", 500e6)
    contract = Contract(years, min(years, 15), 6e6, 4e6, [0, 0.4, 0.85, 1], 0.95, 0.015, 1, benefit)
    survival = 0.99 ** np.arange(years + 1.0)
    policy = Policy(contract, survival, 0.06, 0.1, Expenses(3e6, 3e5), 0.02)
    profit_test(policy, MODEL, Simulation(paths, seed=1))


def draw(steps: int) -> None:
    """A normal and a uniform for each path and step, into a buffer that is used again."""
    normals, uniforms = streams(1)
    buffer = np.empty(PATHS)
    for _ in range(steps):
        normals.standard_normal(out=buffer)
        uniforms.random(out=buffer)


def speed() -> None:
    """The target is set against monthly draws. The engine needs only a twelfth of them."""
    whole, monthly, yearly = best_seconds(simulate, lambda: draw(12 * YEARS), lambda: draw(YEARS))
    for what, seconds, target in (
        ("the paths' monthly random numbers", monthly, 3),
        ("only the yearly ones that it uses", yearly, None),
    ):
        detail = f"{duration(whole)} against {duration(seconds)}"
        report(f"Profit test over drawing {what}", whole / seconds, at_most=target, detail=detail)


def _peak(paths: int, years: int) -> float:
    simulate(paths, years)
    return peak_megabytes()


def memory() -> None:
    for paths, years in ((PATHS, YEARS), (MOST_PATHS, 8)):
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
            peak = fresh.submit(_peak, paths, years).result()
        report(f"Peak memory, {paths:,} monthly paths over {years} years", peak, "MB", at_most=500)


def fitting() -> None:
    """On noise, which has no regimes to find, and so makes for the longest search."""
    noise = np.random.default_rng(1).standard_normal(MOST_RETURNS)
    arguments = (noise[:800], STARTS[0], np.empty(6), np.empty(800))
    plain = inspect.unwrap(log_likelihood)
    slow, quick = best_seconds(lambda: plain(*arguments), lambda: log_likelihood(*arguments))
    report("RSLN-2 likelihood, compiled against plain Python", slow / quick, at_least=3)
    short, longest = best_seconds(
        lambda: fit_returns(noise[:800] / 25, 12), lambda: fit_returns(noise / 100, 252), rounds=1
    )
    report("Fit to 800 returns", short, "s")
    report(f"Fit to {MOST_RETURNS:,} returns, the most allowed", longest, "s")


@running_as("machine_code")
def main() -> None:
    memory()
    speed()
    fitting()


if __name__ == "__main__":
    main()
