"""The internal rate of return of a stream of cash flows.

The search works on the balance: the logarithm of what comes in over what goes out, both discounted
at a force of interest. It is free of the scale of money and of overflow, and is zero at a yield.
"""

from dataclasses import dataclass

import numpy as np

from domain.arrays import Flags, Floats, Ints
from domain.errors import Notice
from domain.roots import solve_falling

# Forces of interest from -99.99% a year to beyond any yield of interest, closest near zero.
_FORCES = np.sinh(np.linspace(np.arcsinh(-9.2 / 0.05), np.arcsinh(200 / 0.05), 18)) * 0.05
_SPLIT = np.linspace(0, 1, 7)
_TOLERANCE = 1e-14
_ONE_YIELD = 1e-6
"""Rounding hides whether forces closer than this are two yields, or one that is only touched."""
_MOST_CELLS = 2000


@dataclass(frozen=True, eq=False)
class _Side:
    """The flows of one sign: their times in years, and the logarithms of their sizes."""

    times: Floats
    logs: Floats

    def at(self, forces: Floats) -> tuple[Floats, Floats]:
        """The logarithm of the present value, and the duration, by which that logarithm falls."""
        logs = self.logs - np.multiply.outer(forces, self.times)
        largest = logs.max(axis=-1)
        values = np.exp(logs - largest[..., None])
        total = values.sum(axis=-1)
        return largest + np.log(total), values @ self.times / total


def all_yields(times: Floats, flows: Floats) -> list[float]:
    """The effective yearly rates above -100% at which the flows are worth nothing, lowest first."""
    times, slots = np.unique(times.round(9), return_inverse=True)
    flows = np.bincount(slots, flows).astype(float)
    if not flows.min() < 0 < flows.max():
        return []
    scale = np.log(np.abs(flows).max())
    income, outgo = (
        _Side(times[side], np.log(np.abs(flows[side])) - scale) for side in (flows > 0, flows < 0)
    )
    brackets, touched = _isolate(income, outgo)
    forces = np.sort(np.concatenate([_solve(income, outgo, *brackets), touched]))
    distinct = np.diff(forces, prepend=-np.inf) > _ONE_YIELD
    rates: list[float] = np.expm1(forces[distinct]).tolist()
    return rates


def _isolate(income: _Side, outgo: _Side) -> tuple[Floats, Floats]:
    """Split the range of forces into cells until each is proven to hold one yield, or none.

    Returns `[(low, high, balance at low, balance at high), cell]` for the cells that hold one, and
    the forces at which the balance touches zero without crossing it.
    """
    edges, brackets = _FORCES[None, :], list[Floats]()
    while True:
        (worth_in, duration_in), (worth_out, duration_out) = income.at(edges), outgo.at(edges)
        balance = worth_in - worth_out
        cells = np.array([edges[:, :-1], edges[:, 1:], balance[:, :-1], balance[:, 1:]])
        crosses = (cells[2] > 0) != (cells[3] > 0)
        # Durations fall as the force rises, so their values at a cell's ends bound the slope in it.
        most_rise = duration_out[:, :-1] - duration_in[:, 1:]
        most_fall = duration_in[:, :-1] - duration_out[:, 1:]
        unsure = _may_hide_yields(cells, most_rise, most_fall)
        low, high, at_low, _ = cells[:, unsure]
        if not low.size or low.size > _MOST_CELLS or (high - low).max() < _ONE_YIELD / 50:
            touched = low[np.abs(at_low) <= _TOLERANCE]
            return np.concatenate([*brackets, cells[:, crosses]], axis=1), touched
        brackets.append(cells[:, crosses & ~unsure])
        edges = np.outer(low, 1 - _SPLIT) + np.outer(high, _SPLIT)


def _may_hide_yields(cells: Floats, most_rise: Floats, most_fall: Floats) -> Flags:
    """Whether the balance may turn within a cell, and could get to zero and back at its slopes."""
    low, high, at_low, at_high = cells
    toward, away = np.where(at_low > 0, [most_fall, most_rise], [most_rise, most_fall])
    reaches = np.abs(at_low) * away + np.abs(at_high) * toward <= (high - low) * toward * away
    unsure: Flags = (toward > 0) & (away > 0) & (reaches | ((at_low > 0) != (at_high > 0)))
    return unsure


def _solve(
    income: _Side, outgo: _Side, low: Floats, high: Floats, at_low: Floats, at_high: Floats
) -> Floats:
    sign = np.where(at_low > 0, 1.0, -1.0)

    def falling(forces: Floats, rows: Ints) -> Floats:
        return sign[rows] * (income.at(forces)[0] - outgo.at(forces)[0])

    slope = (at_high - at_low) / (high - low)
    guess = low - at_low / slope
    forces = solve_falling(falling, guess, low, high, sign * slope, _TOLERANCE)
    # A yield within rounding of a cell's end is not seen to be crossed, and is as good as guessed.
    return np.where(np.isnan(forces), guess, forces)


def internal_rate(times: Floats, flows: Floats, near: float) -> tuple[float | None, list[Notice]]:
    """The yield of the flows. Of several, the one closest to `near`; a notice lists them all."""
    rates = all_yields(times, flows)
    if not rates:
        message = "No rate above -100% gives these cash flows a value of zero: there is no yield."
        return None, [Notice("no_irr", message)]
    closest = min(rates, key=lambda rate: abs(rate - near))
    if len(rates) == 1:
        return closest, []
    listed = ", ".join(f"{rate:.2%}" for rate in rates)
    message = (
        f"These cash flows have several yields ({listed}); the closest to {near:.2%} is shown."
    )
    return closest, [Notice("several_irr", message)]
