"""Whether the figures of a series are prices or returns."""

import re

import numpy as np

from app.files.grid.words import normalised
from app.files.series.layout import Column
from domain.arrays import Floats
from domain.errors import InputError

_RETURN = re.compile(
    r"\b(?:returns?|ret|change|chg|imbal|perubahan|rendite|rendement|rentabilidade?|retorno"
    r"|rendimiento|variacion|variacao|variation)\b"
)
_PRICE = re.compile(
    r"\b(?:prices?|close|closing|last|index|indeks|indice|level|nav|nab|harga|penutupan|terakhir"
    r"|kurs|schluss\w*|zuletzt|cours|cloture|dernier|precio|cierre|ultimo|preco|fechamento|koers"
    r"|slot\w*|laatste|adjusted$)\b"
)
_LOG = re.compile(r"\b(?:log|ln|logarithmic)\b")
_BESIDE_A_CLOSE = re.compile(
    r"(?:\w+ )?(?:open|pembukaan|buka|eroffn\w*|erster|ouv\w*|apertura|abertura|opening|volume)"
)

HIGH_DEVIATION = 0.5
"""No market's returns vary by more than this."""


def closing_prices(columns: list[Column]) -> list[Column]:
    """Of a day's open, high, low and close, the close; adjusted for dividends if there is one."""
    names = [normalised(column.heading) for column in columns]
    is_quotes = any(map(_BESIDE_A_CLOSE.fullmatch, names))
    if len({(x.sheet, x.label) for x in columns}) > 1 or not is_quotes:
        return columns
    closes = [(name, x) for name, x in zip(names, columns, strict=True) if _PRICE.search(name)]
    adjusted = [column for name, column in closes if re.search(r"\badj", name)]
    return adjusted or [column for _, column in closes] or columns


def prices_or_returns(column: Column, values: Floats, has_units: bool) -> str:
    """Prices stay above 0 and near the one before; returns do neither."""
    heading = normalised(column.heading)
    named_price, named_return = _PRICE.search(heading), _RETURN.search(heading)
    returns = "log_returns" if _LOG.search(heading) else "returns"
    wanders = np.diff(values).std() < values.std()
    if _LOG.search(heading) and not named_return:
        raise _unclear_kind(column)
    if has_units or (values.min() <= 0 and (named_return or not (named_price or wanders))):
        return returns
    if named_return and not named_price:
        if np.median(values) < HIGH_DEVIATION:
            return returns
        if wanders and np.median(values) > 50:  # a total return index
            return "prices"
    elif (named_price and not named_return) or (wanders and np.median(values) > 1):
        return "prices"
    raise _unclear_kind(column)


def _unclear_kind(column: Column) -> InputError:
    name = column.heading or column.letter
    message = f"The column {name!r} may hold prices or returns. Set `kind` to say which."
    return InputError(message, "kind", code="ambiguous_series")
