"""A workbook's errors, number formats and date system reach the cells, in every format."""

import io
import math
import re
from datetime import date

import pytest

from app.files.grid.cells import UNCALCULATED, FullAmount, Merge, Veils, is_error
from app.files.grid.dates import read_date
from app.files.grid.marks.kinds import Shown, shown_by
from app.files.grid.numbers import decimal_mark, has_unit, is_missing, is_number, read_number
from app.files.grid.reader import read_grid
from app.settings import Settings
from domain.errors import InputError
from tests.support.workbooks import (
    WRITERS,
    Error,
    Formatted,
    Hidden,
    Struck,
    ods,
    with_part_changed,
    xls,
    xlsb,
    xlsx,
)

MARKED = [
    [],
    ["", "loan", Error("#REF!"), 0.05, Formatted(0.0725, "0.0%"), Formatted(5, '0"%"')],
    ["", Formatted(2_500_000, "#,##0,"), Formatted(2.5, "0%"), "", "", "", Error("#N/A")],
    [],
    [Error("#DIV/0!")],
]
EXPECTED = {
    2: ["", "loan", "#REF!", 0.05, "7.25%", "5%"],
    3: ["", 2_500_000, "250%", "", "", "", "#N/A"],
    5: ["#DIV/0!"],
}
SHEET = "xl/worksheets/sheet1.xml"


def cells(data):
    rows = {row.number: row.cells for row in read_grid(data, Settings()).sheets[0].rows()}
    for row in rows.values():
        while row[-1] == "":
            row.pop()
    return rows


@pytest.mark.parametrize("save", WRITERS)
def test_what_is_hidden_or_struck_through_is_known_and_still_read(save):
    rows = [["a", Struck("b"), 1], [], [Struck(2), Formatted(0.5, "0%"), 3], ["c", "d", 4]]
    [sheet] = read_grid(save(rows, hidden=Hidden((1, 3), (2,))), Settings()).sheets
    assert sheet.veils == Veils({4}, {2}, {(1, 1), (3, 0)})
    assert [row.cells for row in sheet.rows()] == [["a", "b", 1], [2, "50%", 3], ["c", "d", 4]]


@pytest.mark.parametrize("save", WRITERS)
def test_errors_and_formats_reach_their_own_cells(save):
    rows = cells(save(MARKED))
    assert rows == EXPECTED
    assert [read_number(cell) for cell in rows[2][3:]] == [0.05, 0.0725, 0.05]
    assert [has_unit(cell) for cell in rows[2][3:]] == [False, True, True]
    assert (type(rows[3][1]), type(rows[2][3])) == (FullAmount, float)
    assert decimal_mark([rows[2][4], "250.000,5"]) == "comma"


@pytest.mark.parametrize("save", WRITERS)
@pytest.mark.parametrize(("from_1904", "serial"), [(False, 45292), (True, 43830)])
def test_a_serial_date_counts_from_the_day_that_its_workbook_does(save, from_1904, serial):
    row = [serial, 20240101, Formatted(serial, "yyyy-mm-dd")]
    found = cells(save([row], from_1904))[1]
    assert [read_date(cell) for cell in found] == [date(2024, 1, 1)] * 3
    assert read_number(found[0]) == serial


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r'<c (r="\w+") ([^>]*)>', r"<c \2 \1>", xml).replace('"', "'"),
        lambda xml: re.sub(r' r="(?:[C-F]2|C3|3|A5)"', "", xml),
        lambda xml: re.sub(r"><(?=[cfv][ >]|/c)", ">\n  <", xml),
    ],
    ids=["prefixes", "attributes in another order", "no addresses", "indented"],
)
def test_xlsx_is_read_however_a_program_spells_its_xml(change):
    assert cells(with_part_changed(xlsx(MARKED), SHEET, change)) == EXPECTED


def test_a_formula_saved_without_its_result_is_an_error_and_an_empty_result_is_not():
    import openpyxl

    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([1, "=A1*2", "=T(A1)", 3])
    book.save(file)
    data = with_part_changed(file.getvalue(), SHEET, lambda x: x.replace('"C1"', '"C1" t="str"'))
    assert cells(data) == {1: [1, UNCALCULATED, "", 3]}
    with pytest.raises(InputError, match="save it again"):
        read_number(UNCALCULATED)


def test_an_error_that_only_newer_versions_of_excel_have_is_read():
    data = with_part_changed(xlsx(MARKED), SHEET, lambda xml: xml.replace("#REF!", "#SPILL!"))
    assert cells(data)[2][2] == "#SPILL!"


def test_repeated_rows_and_cells_of_an_ods_file_are_all_marked():
    twice = (
        '<table:table-row table:number-rows-repeated="2">'
        '<table:table-cell table:number-columns-repeated="2" office:value-type="percentage" '
        'office:value="0.5"/><table:table-cell table:formula="of:=1/0" office:value-type="float" '
        'office:value="0"><text:p>#DIV/0!</text:p></table:table-cell></table:table-row>'
    )
    row = ["50%", "50%", "#DIV/0!"]
    assert cells(ods([twice, [Error("#REF!")]])) == {1: row, 2: row, 3: ["#REF!"]}


@pytest.mark.parametrize("save", [xls, xlsb, ods])
def test_a_stored_number_that_is_not_finite_is_an_error(save):
    assert all(map(is_error, cells(save([[math.nan, math.inf]]))[1]))


def test_a_hidden_sheet_is_known():
    data = xlsx(MARKED)
    hidden = with_part_changed(
        data, "xl/workbook.xml", lambda x: x.replace("<sheet ", '<sheet state="hidden" ')
    )
    assert [read_grid(x, Settings()).sheets[0].hidden for x in (data, hidden)] == [False, True]


def test_merged_cells_are_known():
    merge = '</sheetData><mergeCells><mergeCell ref="B2:D2"/></mergeCells>'
    data = with_part_changed(xlsx(MARKED), SHEET, lambda x: x.replace("</sheetData>", merge))
    assert read_grid(data, Settings()).sheets[0].merged == [Merge(range(2, 3), range(1, 4))]


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("0.00%;[Red]-0.00%", Shown.AS_PERCENT),
        ('_(* 0.0%_);_(* "-"_)', Shown.AS_PERCENT),
        (r"0.0\%", Shown.WITH_PERCENT_SIGN),
        ('0.00" ‰"', Shown.WITH_PER_MILLE_SIGN),
        ('$0.0,,"M"', Shown.SHORTENED),
        ("#,##0_%", None),
        ("#,##0.00", None),
        ("mmmm d, yyyy", None),
        ("General", None),
    ],
)
def test_what_a_format_does_to_its_number(code, shown):
    assert shown_by(code) is shown


@pytest.mark.parametrize(
    "text",
    ["NaN", "nan", "-inf", "#N/A", "#REF!", "#NAME?", "#WERT!", "#¡DIV/0!", "Err:502", "####"],
)
def test_an_error_is_neither_a_number_nor_a_date_nor_a_blank(text):
    assert (is_error(text), is_number(text), is_missing(text)) == (True, False, False)
    for read in (read_number, read_date):
        with pytest.raises(InputError, match="failed calculation"):
            read(text)


@pytest.mark.parametrize("text", ["#", "#12", "# of lives", "#A-17", "Nancy", "n/a", ""])
def test_ordinary_text_is_no_error(text):
    assert not is_error(text)
