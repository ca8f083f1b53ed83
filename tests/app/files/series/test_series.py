"""Histories of rates, prices and returns, as banks and data sites export them."""

import math
import random
from datetime import date, timedelta

import pytest

from app.files.series.form import ReturnsForm, SeriesForm
from app.files.series.reader import read_rates, read_returns
from app.settings import Settings
from app.shapes.errors import BadInput
from domain.dates import add_months
from domain.errors import InputError
from tests.support.layouts import as_csv, as_xlsx, codes
from tests.support.replies import checked, refusals

MONTHS = [add_months(date(2015, 1, 1), k) for k in range(60)]
PERCENTS = [round(5 + math.sin(k / 5) + 0.1 * math.sin(7 * k), 2) for k in range(60)]
RATES = [percent / 100 for percent in PERCENTS]
_DRAWS = random.Random(1)
RETURNS = [round(_DRAWS.gauss(0.007, 0.04), 4) for _ in MONTHS]
PRICES = [round(1500 * math.prod(1 + x for x in RETURNS[: k + 1]), 2) for k in range(60)]
DECISIONS = [
    ["Policy rate"],
    ["NO", "Tanggal", "Suku bunga"],
    [1, "16 Agustus 2018", "5.50 %"],
    [2, "29 Juni 2018", "5.25 %"],
    [3, "30 Mei 2018", "4.75 %"],
    [4, "17 Mei 2018", "4.50 %"],
    [5, "19 April 2018", "4.25 %"],
    [6, "22 Maret 2018", "4.00 %"],
]


NAMES = [f"{day:%B}" for day in MONTHS[:12]]
YEARS = range(2015, 2020)
DATED = list(zip(MONTHS, PRICES, strict=True))
EXPORTS = {
    "year first": [["month", "close"], *([f"{day:%Y %b}".upper(), x] for day, x in DATED)],
    "year.month": [["date", "close"], *([float(f"{day:%Y.%m}"), x] for day, x in DATED)],
    "day apart": [["Year", "Month", "Day", "Close"], *([d.year, d.month, 1, x] for d, x in DATED)],
    "volume": [["Date", "Close", "Volume"], *([day, x, round(99 * x)] for day, x in DATED)],
    "ticker first": [
        ["Index", "ABC.Open", "ABC.Close", "ABC.Adjusted"],
        *([day, x + 1, x + 2, x] for day, x in DATED),
    ],
    "years across": [["Month", *YEARS], *([x, *PRICES[k::12]] for k, x in enumerate(NAMES))],
    "months under years": [
        ["", *(cell for year in YEARS for cell in [year, *[""] * 12])],
        ["", *[*NAMES, "Annual"] * 5],
        ["Close", *(x for k in range(0, 60, 12) for x in [*PRICES[k : k + 12], 1])],
    ],
}


def saved(rows):
    return rows if isinstance(rows, bytes) else as_csv(rows)


def rates(rows, **fields):
    return read_rates(saved(rows), SeriesForm(**fields), Settings())


def returns(rows, **fields):
    return read_returns(saved(rows), ReturnsForm(**fields), Settings())


def dated(name, values, spell=str):
    return [["Date", name], *([spell(day), x] for day, x in zip(MONTHS, values, strict=True))]


def refusal(reader, rows, **fields):
    with pytest.raises(InputError) as raised:
        reader(rows, **fields)
    return raised.value


def test_decisions_become_the_rate_in_force_at_each_months_end():
    series = rates(as_xlsx({"Rates": DECISIONS}))
    assert series.values.tolist() == [0.04, 0.0425, 0.0475, 0.0525, 0.0525, 0.055]
    assert (series.periods_per_year, series.read_as["order"]) == (12, "newest_first")
    assert "the last one counts (2018-05)" in series.read_as["resampling"]
    assert "the month before (2018-07)" in series.read_as["resampling"]


@pytest.mark.parametrize(
    "spell",
    [
        *(f"{{:{form}}}".format for form in ("%Y-%m", "%d/%m/%Y", "%m/%d/%Y", "%b-%y", "%Y%m")),
        lambda day: (day - date(1899, 12, 30)).days,
    ],
)
@pytest.mark.parametrize("step", [1, -1])
def test_monthly_rates_are_read_in_any_spelling_and_order(spell, step):
    heading, *rows = dated("Rate (%)", [str(x).replace(".", ",") for x in PERCENTS], spell)
    series = rates(as_csv([["Rates"], heading, *rows[::step], ["Source: made up, 2020"]], ";"))
    assert (series.values, series.periods_per_year) == (pytest.approx(RATES), 12)
    assert (series.read_as["first_date"], series.warnings) == ("2015-01-01", ())


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Tahun", "Bulan", "Rate"],
            *([d.year, f"{d:%B}", x] for d, x in zip(MONTHS, RATES, strict=True)),
        ],
        [
            ["Year", *(f"{day:%b}" for day in MONTHS[:12]), "Mean"],
            *([2015 + k, *RATES[12 * k : 12 * k + 12], 0.05] for k in (4, 3, 2, 1, 0)),
        ],
        [["Series", *(f"{day:%YM%m}" for day in MONTHS)], ["Policy rate", *RATES]],
        dated("", RATES)[1:],
    ],
    ids=["year and month", "months across", "dates across", "no heading"],
)
def test_other_layouts_give_the_same_rates(rows):
    assert rates(rows).values.tolist() == RATES


@pytest.mark.parametrize(
    ("days", "per_year"),
    [
        ([d for k in range(84) if (d := date(2024, 1, 1) + timedelta(k)).weekday() < 5], 252),
        ([date(2024, 1, 5) + timedelta(7 * k) for k in range(60)], 52),
        ([add_months(date(2000, 3, 31), 3 * k) for k in range(60)], 4),
        (range(1960, 2020), 1),
    ],
)
def test_the_dates_give_the_periods_in_a_year(days, per_year):
    rows = [["Date", "Close"], *zip(days, PRICES, strict=True)]
    assert returns(rows).periods_per_year == per_year
    assert refusal(returns, rows, periods_per_year=12).path == ("periods_per_year",)


def test_without_dates_the_caller_gives_the_periods():
    rows = [["rate"], *([rate] for rate in RATES)]
    assert refusal(rates, rows).path == ("periods_per_year",)
    assert rates(rows, periods_per_year=4).values.tolist() == RATES


def test_a_few_dates_that_read_both_ways_ask_for_their_order():
    rows = dated("rate", RATES, "{:%d/%m/%Y}".format)[:9]
    assert refusal(rates, rows).path == ("date_order",)
    assert rates(rows, date_order="dmy").read_as["last_date"] == "2015-08-01"


def test_percentages_without_a_sign_are_inferred_or_asked_about():
    assert codes(rates(dated("rate", PERCENTS))) == {"scale_inferred"}
    low = dated("rate", [x / 10 for x in PERCENTS])
    with pytest.raises(BadInput) as raised:
        rates(low)
    assert raised.value.choices == [{"scale": "decimal"}, {"scale": "percent"}]
    assert rates(low, scale="percent").values == pytest.approx([x / 10 for x in RATES])


@pytest.mark.parametrize(
    ("name", "values", "kind", "expected"),
    [
        ("Fund", PRICES, "prices", PRICES),
        ("Total return index", PRICES, "prices", PRICES),
        ("Fund", RETURNS, "returns", RETURNS),
        ("Return", [100 * x for x in RETURNS], "returns", RETURNS),
        ("Change", [f"{x:.2%}" for x in RETURNS], "returns", RETURNS),
        ("Log return", [math.log1p(x) for x in RETURNS], "returns", RETURNS),
    ],
)
def test_prices_and_returns_are_told_apart(name, values, kind, expected):
    series = returns(dated(name, values))
    assert (series.kind, series.values) == (kind, pytest.approx(expected))


def test_a_per_cent_sign_in_a_title_does_not_shrink_decimals():
    assert returns([["60% equities"], *dated("Return", RETURNS)]).values.tolist() == RETURNS
    with pytest.raises(BadInput):
        returns([["Returns in %"], *dated("Return", RETURNS)])


def test_an_error_in_the_first_row_is_not_taken_for_a_heading():
    assert refusal(rates, dated("rate", ["#REF!", *RATES[1:]])).message.startswith("Row 2: ")


def test_growth_factors_are_not_taken_for_prices_or_percentages():
    for name in ("Fund", "Return"):
        assert refusal(returns, dated(name, [1 + x for x in RETURNS])).path == ("kind",)


def test_of_a_days_prices_the_adjusted_close_is_read():
    rows = [["Date", "Open", "High", "Close", "Adj Close", "Volume"], ["Ticker", *["ABC"] * 5]]
    rows += [[d, x - 1, x + 9, x + 1, f"{x:,}", 9 * x] for d, x in zip(MONTHS, PRICES, strict=True)]
    assert returns(rows).values.tolist() == PRICES


@pytest.mark.parametrize(
    "rows",
    [
        [["Date", "A", "Z"], *zip(MONTHS, RATES[::-1], RATES, strict=True)],
        [
            ["Date", "Bank", "Rate"],
            *(
                [d, bank, x]
                for bank, xs in (("A", RATES[::-1]), ("Z", RATES))
                for d, x in zip(MONTHS, xs, strict=True)
            ),
        ],
    ],
)
def test_several_series_get_choices_that_work(rows):
    with pytest.raises(BadInput) as raised:
        rates(rows)
    found = [rates(rows, **choice).values.tolist() for choice in raised.value.choices]
    assert found == [RATES[::-1], RATES]
    assert refusal(rates, rows, column="Q").path == ("column",)


@pytest.mark.parametrize(
    "row",
    [["2015-11-01", "oops"], ["2015-11-31", 1500], ["2015-11-01", 0], ["2015-10-01", 7], ["", 9]],
)
def test_a_bad_row_is_named(row):
    rows = dated("Close", PRICES)
    assert refusal(returns, [*rows[:11], row, *rows[12:]]).message.startswith("Row 12: ")


def test_a_missing_month_of_prices_is_refused():
    rows = dated("Close", PRICES)
    assert "2015-12-01 follows 2015-10-01" in refusal(returns, rows[:11] + rows[12:]).message


def test_files_go_straight_into_both_fits(client):
    file = {"file": ("r.csv", as_csv(dated("Rate %", PERCENTS)))}
    from_file = checked(client.post("/v1/fits/cir", files=file))["result"]
    body = {"rates": RATES, "periods_per_year": 12}
    from_json = checked(client.post("/v1/fits/cir", json=body))["result"]
    assert from_file["kappa"] == pytest.approx(from_json["kappa"])
    assert "/sex" in refusals(client.post("/v1/fits/cir", files=file, data={"sex": "male"}))

    file = {"file": ("p.xlsx", as_xlsx({"A": dated("Close", PRICES, lambda day: day)}))}
    result = checked(client.post("/v1/fits/returns", files=file))["result"]
    mean = math.log(PRICES[-1] / PRICES[0]) / 59
    assert result["lognormal"]["parameters"]["mu"] == pytest.approx(mean)
    assert result["read_as"]["kind"] == "prices"


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export_gives_the_same_prices(name):
    series = returns(EXPORTS[name])
    assert (list(series.values), series.read_as["first_date"]) == (PRICES, "2015-01-01")


@pytest.mark.parametrize(
    ("extra", "code"),
    [([[year, 1] for year in YEARS], "summary_rows"), ([["2019-12-13", 1]], "running_month")],
)
def test_rows_that_are_no_month_of_the_series_are_left_out_with_a_warning(extra, code):
    series = returns([["date", "close"], *DATED, *extra])
    assert (list(series.values), codes(series)) == (PRICES, {code})


def test_any_row_of_a_heading_names_its_series():
    rows = [["Title", "Bonds", "Shares"], ["Code", "X1", "X2"], *([d, 2 * x, x] for d, x in DATED)]
    assert list(returns(rows, column="Shares").values) == PRICES
