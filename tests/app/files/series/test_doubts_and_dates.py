"""A series' unit, its error cells, its zero rates and the dates that a caller asks for."""

import re
from datetime import date

import pytest

from app.files.series.form import ReturnsForm, SeriesForm
from app.files.series.reader import read_rates, read_returns
from app.settings import Settings
from app.shapes.errors import read_form
from domain.dates import add_months
from domain.errors import InputError
from tests.support.layouts import as_csv, codes
from tests.support.replies import checked, refusals
from tests.support.workbooks import WRITERS, Error, Formatted, xlsx

MONTHS = [add_months(date(2010, 1, 1), k) for k in range(12)]
DECIMALS = [0.0525, 0.055, 0.0575, 0.0525, 0.05, 0.0475, 0.045, 0.0425, 0.045, 0.0475, 0.05, 0.0525]
NEAR_ZERO = [0.13, 0.12, 0.17, 0.19, 0.18, 0.2, 0.17, 0.16, 0.18, 0.15, 0.14, 0.11]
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
