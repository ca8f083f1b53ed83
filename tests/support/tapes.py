"""Read small made-up tapes without pricing them, and answer the reader's questions."""

import io
import json
from datetime import date

import xlsxwriter

from app.files.tapes.reader import TapeForm
from app.portfolios.intake import Order, open_tape
from app.portfolios.preview import preview
from app.portfolios.requests import PortfolioAssumptions
from app.settings import Settings
from domain.fuzzy.triangle import Triangle

SETTINGS = Settings()
HEADINGS = "Policy ID,Gender,DOB,Face Amount,Annual Premium,LE,LE Date"
A = "A-1,M,1941-03-22,1200000,36000,72,2025-02-17"
B = "B-2,F,1944-10-19,600000,24000,90,2025-11-25"
C = "C-3,M,1938-07-30,2400000,96000,48,2025-08-14"
CLEAN = "\n".join([HEADINGS, A, B, C])


def as_workbook(sheets, merges=()):
    """`sheets` holds CSV text or rows by name. `merges` are ranges in the first, like "D1:E1"."""
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True, "strings_to_numbers": True}) as book:
        day = book.add_format({"num_format": "yyyy-mm-dd"})
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for cells in () if book.worksheets()[1:] else merges:
                sheet.merge_range(cells, "")
            rows = [x.split(",") for x in rows.split("\n")] if isinstance(rows, str) else rows
            for number, row in enumerate(rows):
                for at, cell in enumerate(row):
                    sheet.write(number, at, cell, day if hasattr(cell, "year") else None)
    return data.getvalue()


def order_of(tape, form=None, **assumptions):
    data = as_workbook(tape) if isinstance(tape, dict) else tape
    given = {"valuation_date": "2026-06-15", "discount_rate": 0.14} | assumptions
    form = {x: y if isinstance(y, str) else json.dumps(y) for x, y in (form or {}).items()}
    return Order(
        data.encode() if isinstance(data, str) else data,
        TapeForm(**{name: value for name, value in form.items() if name != "columns"}),
        json.loads(form.get("columns", "{}")),
        PortfolioAssumptions.model_validate(given),
    )


def shown(tape, form=None, **assumptions):
    """The preview of CSV text, of bytes, or of a workbook given as its sheets."""
    return preview(order_of(tape, form, **assumptions), SETTINGS)


def policies(tape, form=None, **assumptions):
    """All that is read of each policy, but for where it stands and who wrote its reports."""
    read = shown(tape, form, **assumptions)
    assert not read["questions"], read["questions"]
    assert not read["totals"]["rejected"], read["left_out"]
    for policy in read["policies"]:
        del policy["row"]
        policy["frequency"] = policy["frequency"] or 12
        for report in (x for life in policy["insureds"] for x in life["reports"]):
            del report["provider"]
    return read["policies"]


def dues(tape, form=None):
    """For each policy, what falls due by the months from now."""
    reader = open_tape(order_of(tape, form), date(2026, 6, 15), Triangle(1, 1, 1), SETTINGS)
    [block] = reader.blocks(10)
    assert not block.rejections
    return {
        own_id: {x: y for x, y in zip(reader.listed_months, amounts, strict=True) if y > 0}
        for own_id, amounts in zip(block.tape.policy_ids, block.tape.listed_premiums, strict=True)
    }


def answered(tape, code, answer=0, form=None):
    """The form that gives one of the answers to the tape's question, which must have this code."""
    [question] = shown(tape, form)["questions"]
    assert question["code"] == code, question
    return (form or {}) | question["answers"][answer]["fields"]


def with_columns(tape, headings, *cells):
    """CSV text with further columns: their headings, and then their cells in each row."""
    return "\n".join(map(",".join, zip(tape.split("\n"), (headings, *cells), strict=True)))
