"""A valued tape as a CSV, a workbook and terminal output, and a job begun by release 0.1.0."""

import io
from dataclasses import replace

import openpyxl
from python_calamine import CalamineWorkbook

from app.commands.portfolio_printing import print_portfolio
from app.portfolios import exports
from app.portfolios.blocks import pack_totals, unpack_totals
from tests.support.portfolios import POLICY, csv_rows, made_up, valued


def test_the_csv_holds_every_digit_and_keeps_each_id_on_its_own_policy():
    outcome, target = valued([*made_up(5), POLICY | {"death_benefit": 1e-9}]), io.BytesIO()
    ids = outcome.values[0].policies.policy_ids
    ids[:3] = ['a,"b"', "two\r\nlines", "=1+1"]

    outcome.export.policies_csv(target)

    rows, cuts = csv_rows(target.getvalue().decode()), outcome.column("cuts")
    assert [row["policy_id"] for row in rows] == [*ids[:2], "'=1+1", *ids[3:]]
    columns = {"price": cuts[:, 0, -1], "price_high": cuts[:, 1, 0], "low_0.3": cuts[:, 0, 3]}
    for name, column in (columns | {"high_0.9": cuts[:, 1, 9]}).items():
        assert [float(row[name]) for row in rows] == column.tolist()


def test_the_workbook_holds_every_digit_and_any_id_and_goes_on_to_further_sheets(monkeypatch):
    monkeypatch.setattr(exports, "_ROWS_A_SHEET", 4)
    outcome, target = valued(made_up(9), block_size=3), io.BytesIO()
    outcome.values[0].policies.policy_ids[:] = ["=1+1", ' <a> & "b" ', "two\r\nlines\x07"]
    outcome.values[1].policies.policy_ids[:] = ["_x0041_x0042_", "保单", "_x0041\x07"]

    outcome.export.workbook(target)

    heading, *rows = (["" if x is None else x for x in row] for row in outcome.export.policy_rows())
    book = CalamineWorkbook.from_filelike(io.BytesIO(target.getvalue()))
    sheets = [book.get_sheet_by_name(f"Policies{x}").to_python() for x in ("", " 2", " 3")]
    assert sheets == [[heading, *rows[start : start + 4]] for start in (0, 4, 8)]
    first = openpyxl.load_workbook(target, read_only=True)["Policies"]
    assert (first.calculate_dimension(), first["B2"].data_type) == ("A1:M5", "s")
    assert (first["E2"].number_format, first["F2"].number_format) == ("General", "#,##0.00")


def test_the_workbook_takes_a_file_name_that_is_not_unicode_and_cuts_an_id_to_a_cell():
    outcome, target = valued(made_up(2)), io.BytesIO()
    outcome.values[0].policies.policy_ids[:] = ["x" * 40_000, "😀" * 20_000]
    document = {**outcome.export.document, "filename": "caf\udce9.csv"}

    replace(outcome.export, document=document).workbook(target)

    book = openpyxl.load_workbook(target)
    assert dict(book["Summary"].values)["filename"] == "caf?.csv"
    assert [x.value for x in book["Policies"]["B"][1:]] == ["x" * 32_767, "😀" * 16_383]


def test_the_workbook_and_the_terminal_lead_with_the_error_in_mortality(capsys):
    outcome, target = valued(made_up(5), stresses={"life_expectancy_months": [6]}), io.BytesIO()
    outcome.export.workbook(target)
    print_portfolio(outcome.findings, [])

    book, printed = openpyxl.load_workbook(target), capsys.readouterr().out
    figures = [name for name, _ in book["Summary"].values]
    first, second = (f"simulation.{x}value.mean" for x in ("with_mortality_error.", ""))
    assert figures.index(first) < figures.index(second)
    assert (book["By life expectancy"].max_row, book["Premiums if no deaths"].max_row) == (7, 6)
    low = outcome.result["simulation"]["with_mortality_error"]["value"]["percentiles"]["p5"]
    assert printed.index(f"{low:,.2f} to") < printed.index("luck of deaths alone")
    assert "life expectancy +6 months" in printed


def test_totals_that_lack_some_blocks_give_no_second_simulation():
    share = valued([POLICY]).totals
    old = replace(share, simulated_with_error=None, premiums_if_no_deaths=None)
    total = unpack_totals(pack_totals(old + share))
    assert (total.simulated == 2 * share.simulated).all()
    assert (total.simulated_with_error, total.premiums_if_no_deaths) == (None, None)
