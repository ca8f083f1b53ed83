"""A fund's history, oldest first, as the log returns that the models are fitted to."""

import numpy as np

from domain.arrays import Floats
from domain.errors import InputError

FEWEST_RETURNS = 12
# Each start of a fit passes over the history some dozens of times.
MOST_RETURNS = 30_000
_NO_VARIATION = 1e-9


def from_prices(prices: Floats) -> Floats:
    for index in np.flatnonzero(prices <= 0)[:1].tolist():
        message = f"A price must be above 0, not {prices[index]:g}. Correct it or leave it out."
        raise InputError(message, index)
    return np.diff(np.log(prices))


def from_simple_returns(returns: Floats) -> Floats:
    for index in np.flatnonzero(returns <= -1)[:1].tolist():
        message = (
            f"A return of {returns[index]:g} takes the price to zero or below. Give decimals "
            "above -1, such as -0.05 for a fall of 5%."
        )
        raise InputError(message, index)
    return np.log1p(returns)


def last(log_returns: Floats, count: int) -> Floats:
    if count > len(log_returns):
        raise InputError(f"The history has {len(log_returns)} returns: give at most that many.")
    return log_returns[-count:]


def require_fittable(log_returns: Floats) -> None:
    count = len(log_returns)
    if count < FEWEST_RETURNS:
        message = (
            f"This history has {count} returns, too few to fit. Give at least {FEWEST_RETURNS} "
            f"returns, or {FEWEST_RETURNS + 1} prices."
        )
        raise InputError(message, code="history_too_short")
    if count > MOST_RETURNS:
        message = (
            f"This history has {count:,} returns. Give at most {MOST_RETURNS:,}: a shorter span, "
            "or longer periods."
        )
        raise InputError(message, code="limit_exceeded")
    if log_returns.std() < _NO_VARIATION:
        message = (
            "These returns are constant, so there is no volatility to fit. Give a history that "
            "varies, or price with the fixed model."
        )
        raise InputError(message, code="constant_history")
