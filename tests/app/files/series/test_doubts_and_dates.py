"""A series' unit, its error cells, its zero rates and the dates that a caller asks for."""

import re
from datetime import date
from itertools import cycle

import pytest

from app.files.series.form import ReturnsForm, SeriesForm
from app.files.series.reader import read_rates, read_returns
from app.settings import Settings
from app.shapes.errors import BadInput, read_form
from domain.dates import add_months
from domain.errors import InputError
from tests.support.layouts import as_csv, codes
from tests.support.replies import checked, refusals
from tests.support.workbooks import WRITERS, Error, Formatted, xlsx

MONTHS = [add_months(date(2010, 1, 1), k) for k in range(12)]
DECIMALS = [0.0525, 0.055, 0.0575, 0.0525, 0.05, 0.0475, 0.045, 0.0425, 0.045, 0.0475, 0.05, 0.0525]
NEAR_ZERO = [0.13, 0.12, 0.17, 0.19, 0.18, 0.2, 0.17, 0.16, 0.18, 0.15, 0.14, 0.11]
TRADED = [
    0.0525,
    0.0496,
    0.0512,
    0.0531,
    0.0547,
    0.0503,
    0.0488,
    0.0492,
    0.05,
    0.0461,
    0.047,
    0.0514,
]
THROUGH_ZERO = [4.5, 3.25, 2.0, 0.0, -0.1, 0.13, 0.12, 0.17, 0.15, 0.14, 0.0, 1.5]


def dated(values, heading="rate"):
    return [["date", heading], *([str(day), x] for day, x in zip(MONTHS, values, strict=True))]


def rates(rows, **fields):
    data = rows if isinstance(rows, bytes) else as_csv(rows)
    return read_rates(data, read_form(SeriesForm, fields), Settings())


@pytest.mark.parametrize("values", [NEAR_ZERO, [round(x / 3, 2) for x in NEAR_ZERO]])
def test_rates_that_may_be_decimals_or_percentages_get_a_warning(values):
    series = rates(dated(values))
    assert (list(series.values), codes(series)) == (values, {"scale_inferred"})
    told = rates(dated(values), scale="percent")
    assert (list(100 * told.values), codes(told)) == (pytest.approx(values), set())


@pytest.mark.parametrize(
    "rows", [dated(DECIMALS), dated(NEAR_ZERO, "rate (%)"), dated(NEAR_ZERO, "rate (decimal)")]
)
def test_rates_whose_unit_is_clear_get_no_warning(rows):
    assert codes(rates(rows)) == set()


@pytest.mark.parametrize(
    ("values", "first_year", "months", "expected"),
    [
        (TRADED, 2020, 1, {"scale_inferred"}),
        ([0.0525] * 11 + [0.05], 2020, 1, {"scale_inferred"}),
        (TRADED, 1985, 1, set()),
        (TRADED, 1996, 24, set()),
        ([round(x / 100, 6) for x in TRADED], 2020, 1, set()),
    ],
    ids=["either", "too few steps to tell", "too early", "too long", "too small"],
)
def test_small_rates_to_four_places_are_in_doubt_unless_something_settles_it(
    values, first_year, months, expected
):
    days = [add_months(date(first_year, 1, 1), k) for k in range(0, 12 * months, min(months, 12))]
    series = rates([["date", "rate"], *zip(days, cycle(values))])
    assert (list(series.values[:12]), codes(series)) == (values, expected)


def test_ten_years_of_decimals_get_no_warning():
    days = [add_months(date(2012, 1, 1), k) for k in range(120)]
    assert codes(rates([["date", "rate"], *zip(days, cycle(TRADED))])) == set()


def with_units(*units):
    return [
        ["TIME_PERIOD", "OBS_VALUE", "DECIMALS", "UNIT"],
        *([*row, 4, unit] for row, unit in zip(dated(TRADED)[1:], cycle(units))),
    ]


@pytest.mark.parametrize(
    "rows",
    [
        with_units("PCPA"),
        with_units("Percent"),
        with_units("Percent", "percent", "PER CENT", "%", ""),
        with_units("PcPa", "PCPA"),
        [["Interest rate", "", "(Unit : %)"], *dated(TRADED)],
        [["Cut by 25 bps in May"], *dated(TRADED, "Zins in % am Monatsende")],
    ],
)
def test_a_unit_is_found_in_a_column_of_units_or_in_a_note(rows):
    series = rates(rows)
    assert (list(100 * series.values), codes(series)) == (pytest.approx(TRADED), set())


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (dated(NEAR_ZERO, "Taxa de juros - % a.m."), "less than a year"),
        (with_units("Percent per month"), "less than a year"),
        (with_units("bps", "BPS"), "basis points"),
        (with_units("Percent", "decimal"), "in one unit"),
        ([["Yields in basis points"], *dated([round(200 * x) for x in NEAR_ZERO])], "basis points"),
    ],
)
def test_rates_in_a_unit_that_is_not_read_are_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        rates(rows)


@pytest.mark.parametrize("code", [-99.99, -999])
def test_a_code_for_a_missing_value_is_not_a_return(code):
    percents = [1.5, -2.25, 0.75, 3.0, -1.25, 2.0, 0.5, -0.75, 1.0, 2.5, -3.0]
    series = read_returns(as_csv(dated([code, *percents], "return (%)")), ReturnsForm(), Settings())
    assert list(100 * series.values) == pytest.approx(percents)
    assert codes(series) == {"missing_values"}
    undated = as_csv([["return (%)"], *zip([*percents, code, 1.0], strict=True)])
    with pytest.raises(InputError, match=r"Row 13: .* missing value"):
        read_returns(undated, ReturnsForm(periods_per_year=12), Settings())


def test_a_series_is_named_by_its_title_and_not_by_its_source_or_a_shared_code():
    top = [["Title", "Bill rate"], ["Unit", "Per cent"], ["Source", "Central bank"]]
    assert rates([*top, *dated(NEAR_ZERO)[1:]]).read_as["column"] == "Bill rate"
    rows = [["Country", "Code", *range(2001, 2013)]]
    rows += [["Aruba", "RATE (%)", *NEAR_ZERO], ["Peru", "RATE (%)", *NEAR_ZERO[::-1]]]
    with pytest.raises(BadInput) as raised:
        rates(rows)
    assert raised.value.choices == [{"column": "Aruba"}, {"column": "Peru"}]
    assert list(100 * rates(rows, column="Peru").values) == pytest.approx(NEAR_ZERO[::-1])


def test_high_and_steady_returns_may_be_percentages():
    series = read_returns(as_csv(dated(NEAR_ZERO, "return")), ReturnsForm(), Settings())
    assert codes(series) == {"scale_inferred"}


@pytest.mark.parametrize("save", WRITERS)
def test_a_workbook_s_per_cent_cells_and_1904_dates_are_read_as_shown(save):
    serials = [(day - date(1904, 1, 1)).days for day in MONTHS]
    rows = [[day, Formatted(x, "0.00%")] for day, x in zip(serials, DECIMALS, strict=True)]
    series = rates(save([["date", "rate (%)"], *rows], from_1904=True))
    assert (list(series.values), series.read_as["first_date"]) == (DECIMALS, "2010-01-01")


@pytest.mark.parametrize(("row", "column"), [(1, 1), (6, 1), (12, 1), (1, 0), (12, 0)])
def test_an_error_cell_is_refused_with_its_row(row, column):
    rows = dated(DECIMALS)
    rows[row][column] = Error("#REF!")
    with pytest.raises(InputError, match=f"Row {row + 1}: '#REF!'"):
        rates(xlsx(rows))


@pytest.mark.parametrize("gap", ["NaN", "#N/A"])
def test_a_value_that_is_not_available_is_named_where_dates_show_the_gap(gap):
    assert "error_cells" in codes(rates(dated([gap, *DECIMALS[1:]])))
    first = rates([["rate"], [gap], *zip(DECIMALS)], periods_per_year="12")
    assert (list(first.values), "error_cells" in codes(first)) == (DECIMALS, True)
    with pytest.raises(InputError, match=f"Row 14: '{gap}'"):
        rates([["rate"], *zip(DECIMALS), [gap], [0.05]], periods_per_year="12")


def test_zero_rates_are_blamed_on_the_model_and_the_cure_works():
    with pytest.raises(InputError, match=r"Row 5: .* \(3 of 12 are\). The Cox") as raised:
        rates(dated(THROUGH_ZERO, "rate (%)"))
    cure = dict(re.findall(r"`(date_\w+)` to ([\d-]+)", raised.value.message))
    series = rates(dated(THROUGH_ZERO, "rate (%)"), **cure)
    assert list(series.values) == [0.0013, 0.0012, 0.0017, 0.0015, 0.0014]


def test_the_dates_left_out_still_show_the_unit_but_their_faults_do_not_count():
    rows = dated([5.5, 4.25, 3.0, "#REF!", "", 2.5, 1.75, 1.25, 0.13, 0.12, 0.17, 0.15])
    series = rates(rows, date_from="2010-09-01")
    assert list(series.values) == [0.0013, 0.0012, 0.0017, 0.0015]
    assert codes(series) == {"scale_inferred"}


def test_the_routes_take_dates_and_point_at_those_that_cannot_be_used(client):
    def fit(rows, **fields):
        return client.post("/v1/fits/cir", files={"file": ("r.csv", as_csv(rows))}, data=fields)

    reply = checked(fit(dated(DECIMALS), date_from="2010-03-01", date_to="2010-10-01"))
    read_as = reply["result"]["read_as"]
    assert (read_as["first_date"], read_as["last_date"]) == ("2010-03-01", "2010-10-01")
    for rows, fields, pointer in [
        (dated(DECIMALS), {"date_from": "2030-01-01"}, "/date_from"),
        (dated(DECIMALS), {"date_from": "2010-05-01", "date_to": "2010-01-01"}, "/date_to"),
        (dated(DECIMALS), {"date_to": "May"}, "/date_to"),
        (list(zip(DECIMALS)), {"date_to": "2010-05-01", "periods_per_year": 12}, "/date_to"),
    ]:
        assert list(refusals(fit(rows, **fields))) == [pointer]
