"""What the figures of a series are: prices or returns, decimals or percentages."""

import re

import numpy as np

from app.files.grid.choices import ambiguous
from app.files.grid.words import normalised, stated_scale
from app.files.series.form import SeriesScale
from app.files.series.layout import Column
from domain.arrays import Floats
from domain.errors import InputError, Notice

_RETURN = re.compile(
    r"\b(?:returns?|ret|change|chg|imbal|perubahan|rendite|rendement|rentabilidade?|retorno"
    r"|rendimiento|variacion|variacao|variation)\b"
)
_PRICE = re.compile(
    r"\b(?:prices?|close|closing|last|index|indeks|indice|level|nav|nab|harga|penutupan|terakhir"
    r"|kurs|schluss\w*|zuletzt|cours|cloture|dernier|precio|cierre|ultimo|preco|fechamento|koers"
    r"|slot\w*|laatste|adjusted$)\b"
)
_DECIMALS = re.compile(r"\b(?:decimal|fraction)s?\b")
_LOG = re.compile(r"\b(?:log|ln|logarithmic)\b")
_BESIDE_A_CLOSE = re.compile(
    r"(?:\w+ )?(?:open|pembukaan|buka|eroffn\w*|erster|ouv\w*|apertura|abertura|opening|volume)"
)

# No yearly rate is above 1, and few are above this; no market's returns vary by more than this.
_HIGH_RATE, _HIGH_DEVIATION = 0.3, 0.5
_HIGH_USUAL_RATE = 0.1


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
        if np.median(values) < _HIGH_DEVIATION:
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


def scale_of(
    column: Column, values: Floats, kind: str, typed: bool
) -> tuple[SeriesScale, list[Notice]]:
    """`typed` says that the cells are a workbook's numbers.

    A workbook holds 5% as 0.05, and values that were pasted without their format stay that way.
    """
    if re.search(r"\b(?:bps?|basis points)\b", normalised(column.heading)):
        raise InputError("Give decimals or percentages, not basis points.", "file")
    headed = 100 in (stated_scale(column.notes), stated_scale(column.heading))
    stated = headed or stated_scale(column.titles) == 100
    if kind == "rates":
        too_large, small = values.max() > 1, values.max() <= _HIGH_RATE
    else:
        too_large = values.min() < -1 or np.median(abs(values)) > _HIGH_DEVIATION
        small = values.std() <= _HIGH_DEVIATION / 2
    if stated and not (small and (typed or not headed)):
        return "percent", []
    if too_large:
        message = (
            f"The figures reach {max(values, key=abs):g}, so they were read as percentages. "
            "Set `scale` to say otherwise."
        )
        if kind != "rates" or np.median(values) > _HIGH_RATE:
            return "percent", [Notice("scale_inferred", message)]
    elif small and not stated:
        return "decimal", _may_be_percent(column, values, kind)
    raise ambiguous(
        "readings, as decimals or percentages", [{"scale": "decimal"}, {"scale": "percent"}]
    )


def _may_be_percent(column: Column, values: Floats, kind: str) -> list[Notice]:
    """The warning for figures that were read as decimals, but are also plausible as percentages.

    Rates near zero are published as 0.13 or 0.045 per cent. As decimals those would be a very high
    rate, or one quoted to no better than a tenth of a per cent. Returns are in doubt only if they
    are both high and steady, as a money market fund's percentages are.
    """
    usual = float(np.median(values))
    if kind == "rates":
        in_doubt = usual >= _HIGH_USUAL_RATE or bool((values.round(3) == values).all())
    else:
        in_doubt = usual >= _HIGH_USUAL_RATE / 2 and values.std() < usual
    if not in_doubt or _DECIMALS.search(normalised(f"{column.notes} {column.titles}")):
        return []
    message = (
        f"The file does not give the unit. The figures were read as decimals, so that {usual:g} is "
        f"{100 * usual:g}%. If it means {usual:g}%, set `scale` to `percent`."
    )
    return [Notice("scale_inferred", message)]
