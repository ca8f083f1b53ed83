"""The internal rate of return of a stream of cash flows."""

import numpy as np

from domain.arrays import Floats, Ints
from domain.errors import Notice
from domain.roots import solve_falling

# Forces of interest from -99.99% a year to beyond any yield of interest, closest near zero.
_FORCES = np.sinh(np.linspace(np.arcsinh(-9.2 / 0.05), np.arcsinh(200 / 0.05), 256)) * 0.05


def all_yields(times: Floats, flows: Floats) -> list[float]:
    """The effective yearly rates above -100% at which the flows are worth nothing, lowest first."""
    times, slots = np.unique(times.round(9), return_inverse=True)
    flows = np.bincount(slots, flows).astype(float)
    times, flows = times[flows != 0], flows[flows != 0]
    sign_changes = np.count_nonzero(np.diff(flows > 0))
    if not sign_changes:
        return []
    sizes, sides = np.log(np.abs(flows)), np.column_stack([flows > 0, flows < 0]).astype(float)

    def balance(forces: Floats) -> Floats:
        """Log of what comes in over what goes out: free of the scale of money, and of overflow."""
        logs = sizes - np.multiply.outer(forces, times)
        worth = np.exp(logs - logs.max(axis=1, keepdims=True)) @ sides + 1e-300
        ratio: Floats = np.log(worth[:, 0]) - np.log(worth[:, 1])
        return ratio

    # By Descartes' rule of signs, one change of sign leaves at most one root to find.
    grid = _FORCES if sign_changes > 1 else _FORCES[::15]
    values = balance(grid)
    cells = np.flatnonzero(np.diff(values > 0))
    sign = np.where(values[cells] > 0, 1.0, -1.0)

    def falling(forces: Floats, rows: Ints) -> Floats:
        return sign[rows] * balance(forces)

    low, high = grid[cells], grid[cells + 1]
    slope = (values[cells + 1] - values[cells]) / (high - low)
    forces = solve_falling(falling, low - values[cells] / slope, low, high, sign * slope, 1e-14)
    rates: list[float] = np.expm1(forces[np.isfinite(forces)]).tolist()
    return rates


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
