"""Bytes become the same cells whatever the format, and hostile ones are refused."""

import io
import tracemalloc
import zipfile
from datetime import date

import pytest
import xlsxwriter

from app.files.grid.cells import text_of
from app.files.grid.reader import read_grid
from app.settings import Settings
from domain.errors import InputError
from tests.support.layouts import as_aligned, as_csv, as_ods, as_xls, as_xlsx

ROWS = [["Âge", "Männer"], [], ["0 ans", "0,5"], ["1 an", "0,25"], ["2 ans", "1"]]
NUMBERED = [(number, row) for number, row in enumerate(ROWS, 1) if row]


def cells(data, encoding=None, **settings):
    sheet = read_grid(data, Settings(**settings), encoding).sheets[0]
    return [(row.number, list(map(text_of, row.cells))) for row in sheet.rows()]


def refusal(data, **options):
    with pytest.raises(InputError) as raised:
        cells(data, **options)
    return raised.value


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252", "cp850", "mac_roman"],
)
def test_text_is_read_in_any_encoding_with_any_separator(separator, encoding):
    assert cells(as_csv(ROWS, separator, encoding)) == NUMBERED


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_a_workbook_keeps_its_row_numbers_and_columns(save):
    assert cells(save({"A": ROWS})) == NUMBERED
    assert cells(save({"A": [[], [], ["", "", "x", 1.5]]})) == [(3, ["", "", "x", "1.5"])]


def test_a_workbook_gives_dates_as_dates():
    [sheet] = read_grid(as_xlsx({"A": [[date(2024, 2, 1), True]]}), Settings()).sheets
    assert next(sheet.rows()).cells == [date(2024, 2, 1), "true"]


def test_aligned_text_keeps_blank_cells_in_their_columns():
    rows = [
        ["Age", "Male", "Female"],
        ["0", "0,5", "0,4"],
        ["1", "", "0,3"],
        ["2 and over", "1", "1"],
    ]
    assert [row for _, row in cells(as_aligned(rows))] == rows


@pytest.mark.parametrize(
    ("text", "last"),
    [
        (b"rate\n5,25\n5,5\n4,75", ["4,75"]),
        (b"age,lx\n50,918\n55,913", ["55", "913"]),
        (b"50,918\n51,913\n52,907", ["52", "907"]),
        (b"2016-04,5\n2016-05,6", ["2016-05", "6"]),
        (b"sep=:\na:b\n1:2", ["1", "2"]),
    ],
)
def test_a_comma_between_digits_is_a_separator_only_where_it_must_be(text, last):
    assert cells(text)[-1][1] == last


@pytest.mark.parametrize(
    "text",
    [
        b'[{"a": 1, "b": "x"}, {"b": "y", "a": 2}]',
        b'{"a": 1, "b": "x"}\n{"a": 2, "b": "y"}\n',
        b'{"a": [1, 2], "b": ["x", "y"]}',
        b'{"title": "T", "data": [["a", "b"], [1, "x"], [2, "y"]]}',
    ],
)
def test_json_is_read_by_record_row_or_column(text):
    assert cells(text) == [(1, ["a", "b"]), (2, ["1", "x"]), (3, ["2", "y"])]


def test_the_caller_may_name_the_encoding():
    assert cells("wiek;mężczyźni".encode("cp1250"), "cp1250") == [(1, ["wiek", "mężczyźni"])]
    for name in ("klingon", "zlib", "unicode_escape"):
        assert refusal(b"a", encoding=name).path == ("encoding",)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b" \n", "empty"),
        (b"%PDF-1.7", "a PDF"),
        (bytes(range(256)), "neither text nor a workbook"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 cut short", "damaged"),
        (b"<?xml version='1.0'?><a/>", "XML of an unknown kind"),
        (b'a,b\n1,2\n"3,4\n5,6\n', "Row 3: a quotation mark is never closed"),
        (b"," * 2**21, "over a million characters"),
        (b"[" * 100 + b"]" * 100, "LIFEQUOTE_MAX_JSON_DEPTH"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_file_is_refused_with_the_cause(data, words):
    error = refusal(data)
    assert (words in error.message, error.path) == (True, ("file",))


def test_a_workbook_that_unpacks_hugely_is_refused_unopened():
    file = io.BytesIO(as_xlsx({"A": ROWS}))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b" " * 2_000_000)
    error = refusal(file.getvalue(), max_unpacked_bytes=1_000_000)
    assert (error.code, "LIFEQUOTE_MAX_UNPACKED_BYTES" in error.message) == ("limit_exceeded", True)


def test_cells_in_far_corners_cannot_exhaust_memory():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write("ZZ100000", 1)
    assert refusal(file.getvalue()).code == "limit_exceeded"


def test_text_rows_are_not_all_held_at_once():
    data = b"policy,benefit\n" + b"P0001,250000\n" * 50_000
    [sheet] = read_grid(data, Settings()).sheets
    tracemalloc.start()
    count = sum(1 for _ in sheet.rows())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (count, peak < len(data) / 2) == (50_001, True)
