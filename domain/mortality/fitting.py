"""Fit the law of Gompertz or Makeham to a table, by nonlinear least squares."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.errors import InputError, Notice
from domain.mortality.laws import Makeham
from domain.mortality.table import OLDEST_AGE, MortalityTable

LawName = Literal["gompertz", "makeham"]
Target = Literal["survivors", "force", "log_force"]

_LAW_AGES = (20, 100)
_LEAST_FORCE, _LEAST_LOG_C = 1e-12, 1e-6
_POOR_FIT = 0.25
_HELD_AT_ZERO = 1e-4  # of the least force in the table


@dataclass(frozen=True, eq=False)
class LawFit:
    law: Makeham
    standard_errors: Floats
    """Of a, b and c; NaN where the data do not determine them."""
    span: tuple[int, int]
    ages: Ints
    """Those in the span at which the target exists. The arrays below go with them."""
    observed: Floats
    fitted: Floats
    table_rates: Floats
    notices: list[Notice]


@dataclass(frozen=True, eq=False)
class _Problem:
    """One least-squares fit: the observed figures, and how far a law is from them.

    The parameters are `ln(b c^first)`, `ln c` and, for Makeham's law, the whole force at the first
    age. These are far less correlated than a, b and c, and a bound on the last keeps the force
    positive.
    """

    target: Target
    first: int
    since: Floats
    """Years from the first age to each observation."""
    observed: Floats

    def shifted(self, parameters: Floats) -> Makeham:
        """The law, with ages counted from the first."""
        b, c = np.exp(parameters[:2]).tolist()
        return Makeham(float(parameters[2]) - b if len(parameters) == 3 else 0.0, b, c)

    def law(self, parameters: Floats) -> Makeham:
        law = self.shifted(parameters)
        return Makeham(law.a, law.b / law.c**self.first, law.c)

    def residuals(self, parameters: Floats) -> Floats:
        if np.isnan(parameters).any():  # the solver's next step, once a fit is perfect
            return np.full(len(self.since), np.inf)
        law = self.shifted(parameters)
        if self.target == "survivors":
            return self.observed - np.exp(-law.hazard(np.zeros(1), self.since))
        force = np.clip(law.force(self.since + 0.5), 1e-300, 1e30)
        return self.observed - (force if self.target == "force" else np.log(force))

    def standard_errors(self, parameters: Floats, jacobian: Floats) -> Floats:
        """By the delta method, from the usual covariance of least squares."""
        law, ageing = self.law(parameters), math.exp(parameters[0])
        slopes = np.array([[-ageing, 0, 1], [law.b, -self.first * law.b, 0], [0, law.c, 0]])
        scales = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-100)
        _, singular, turn = np.linalg.svd(jacobian / scales, full_matrices=False)
        if singular.min() < 1e-9:
            return np.full(3, np.nan)
        freedom = len(self.since) - len(parameters) - (self.target == "survivors")
        deviation = np.linalg.norm(self.residuals(parameters)) / math.sqrt(freedom)
        spread = (slopes[:, : len(parameters)] / scales) @ (turn.T / singular)
        errors: Floats = deviation * np.linalg.norm(spread, axis=1)
        return errors


def fit_law(
    table: MortalityTable | Makeham, name: LawName, span: tuple[int, int] | None, target: Target
) -> LawFit:
    """Fit a law to a table's ultimate rates, over the ages of `span` or else over all.

    Both ends of the span are included. `target` names the figures whose squared errors are made
    least.
    """
    first, last = span = span or _whole_span(table)
    ages = np.arange(first, last + 1)
    rates = _rates(table, ages)
    observed, exists = _observe(rates, target)
    informative = (rates > 0) & (rates < 1)
    # One more than the parameters; and the first age's survivors are 1 under any law.
    needed = (4 if name == "makeham" else 3) + (target == "survivors")
    if informative.sum() < needed:
        message = f"This fit needs at least {needed} ages with rates between 0 and 1; give more."
        raise InputError(message, "ages")
    problem = _Problem(target, first, (ages - first)[exists].astype(float), observed[exists])
    parameters, jacobian = _solve(problem, _starts(rates, informative, name))
    law, errors = problem.law(parameters), problem.standard_errors(parameters, jacobian)
    if law.c < 1 + 100 * _LEAST_LOG_C or law.c > 9.99 or not 1e-30 <= law.b <= 10 or abs(law.a) > 1:
        raise InputError(
            f"From age {first} to {last}, mortality does not grow steadily as this law needs. "
            "Choose a wide span of adult ages, such as 30 to 90, or the law `gompertz`.",
            "ages",
        )
    notices = _notices(law, target, errors, ages[informative], rates[informative], ages[~exists])
    if name == "makeham" and parameters[2] < _HELD_AT_ZERO * -math.log1p(-rates[informative].min()):
        other_cure = "" if target == "log_force" else "the target log_force, or "
        message = (
            f"The best fit has a negative force at age {first}, so it is held at zero there. "
            "The youngest ages get far too few deaths, and the standard errors do not hold. "
            f"Use {other_cure}the law `gompertz`."
        )
        notices.append(Notice("fit_on_bound", message))
    fitted = problem.observed - problem.residuals(parameters)
    return LawFit(law, errors, span, ages[exists], problem.observed, fitted, rates[exists], notices)


def _whole_span(table: MortalityTable | Makeham) -> tuple[int, int]:
    return _LAW_AGES if isinstance(table, Makeham) else (table.first_age, table.last_age)


def _rates(table: MortalityTable | Makeham, ages: Ints) -> Floats:
    first, last = (0, OLDEST_AGE) if isinstance(table, Makeham) else _whole_span(table)
    if not (len(ages) > 1 and first <= ages[0] and ages[-1] <= last):
        message = f"Give a lower and then a higher age, within this table's {first} to {last}."
        raise InputError(message, "ages")
    if isinstance(table, Makeham):
        return table.rates(ages.astype(float))
    return np.array(table.rates, float)[ages - first]


def _observe(rates: Floats, target: Target) -> tuple[Floats, Flags]:
    """The target at each age, and whether it exists there."""
    with np.errstate(divide="ignore"):
        forces = -np.log1p(-rates)
        observed = {
            "survivors": np.append(1.0, (1 - rates[:-1]).cumprod()),
            "force": forces,
            "log_force": np.log(forces),
        }[target]
    return observed, np.isfinite(observed)


def _starts(rates: Floats, informative: Flags, name: LawName) -> list[Floats]:
    """Straight lines through the log force: over all ages, over the older half, and a usual one."""
    since = np.flatnonzero(informative) + 0.5
    logs = _observe(rates, "log_force")[0][informative]
    older = slice((len(since) - 1) // 2, None)
    slopes = [np.polyfit(since[part], logs[part], 1)[0] for part in (slice(None), older)]
    starts = []
    for slope in np.clip([*slopes, 0.09], 0.01, 1.0):
        level = np.clip(np.mean(logs[older] - slope * since[older]), -60, 2)
        starts.append(np.array([level, slope, max(math.exp(logs.min()), 10 * _LEAST_FORCE)]))
    return [start[: 3 if name == "makeham" else 2] for start in starts]


def _solve(problem: _Problem, starts: list[Floats]) -> tuple[Floats, Floats]:
    from scipy.optimize import least_squares

    size = len(starts[0])
    bounds = [-70, _LEAST_LOG_C, _LEAST_FORCE][:size], [5, math.log(10), 100][:size]
    solve = partial(least_squares, jac="3-point", x_scale="jac", ftol=1e-15, xtol=1e-15, gtol=None)
    with np.errstate(invalid="ignore", divide="ignore"):
        solutions = [solve(problem.residuals, start, bounds=bounds) for start in starts]
    best = min(solutions, key=lambda solution: solution.cost)
    return best.x, np.asarray(best.jac, float)


def _notices(
    law: Makeham, target: Target, errors: Floats, ages: Ints, rates: Floats, left_out: Ints
) -> list[Notice]:
    notices = []
    if len(left_out):
        listed = ", ".join(map(str, left_out))
        message = f"A rate of 0 or 1 has no finite value of this target. Ages left out: {listed}."
        notices.append(Notice("ages_left_out", message))
    if law.a + law.b < 0:
        youngest = math.ceil(math.log(-law.a / law.b) / math.log(law.c))
        message = (
            f"a is negative, so this law can price only lives aged {youngest} or more, and gives "
            "next to no deaths near that age. The law `gompertz` has no such floor."
        )
        notices.append(Notice("negative_constant", message))
    off = np.abs(law.rates(ages.astype(float)) - rates) > _POOR_FIT * rates
    if off.mean() > _POOR_FIT:
        other_cure = "" if target == "log_force" else ", or try the target log_force"
        message = (
            f"At {off.sum()} of {len(off)} ages, the law's rate is more than {_POOR_FIT:.0%} away "
            f"from the table's. Fit only the ages that you will price{other_cure}."
        )
        notices.append(Notice("poor_fit", message))
    if np.isnan(errors).any():
        message = "These ages do not tell the parameters apart, so the standard errors are null."
        notices.append(Notice("statistics_undefined", message))
    return notices
