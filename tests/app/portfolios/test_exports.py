"""A valued tape as a CSV, a workbook and terminal output, and a job begun by release 0.1.0."""

import io
from dataclasses import replace

import openpyxl

from app.commands.portfolio_printing import print_portfolio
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
