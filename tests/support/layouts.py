"""Made-up mortality, and ways to save rows as people do."""

import csv
import io
import math

from app.files.tables.form import TableForm
from app.files.tables.reader import read_table
from app.settings import Settings
from app.shapes.errors import read_form

AGES = range(101)


def rates(shift=0, ages=AGES):
    """Gompertz and Makeham rates to six places, for lives `shift` years older."""
    return [round(1 - math.exp(-0.0004 - 2.5e-5 * 1.1 ** (age + shift)), 6) for age in ages]


MALE, FEMALE = rates(), rates(-4)


def survivors(qx, radix=100_000):
    alive = [float(radix)]
    for rate in qx[:-1]:
        alive.append(alive[-1] * (1 - rate))
    return alive


def as_csv(rows, separator=",", encoding="utf-8", newline="\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=newline).writerows(rows)
    return text.getvalue().encode(encoding)


def as_aligned(rows):
    widths = {}
    for row in (row for row in rows if len(row) > 1):
        for at, cell in enumerate(row):
            widths[at] = max(widths.get(at, 0), len(str(cell)) + 2)
    lines = (
        "".join(str(cell).rjust(widths[at] if len(row) > 1 else 0) for at, cell in enumerate(row))
        for row in rows
    )
    return "\n".join(lines).encode()


def as_xlsx(sheets):
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "default_date_format": "d/m/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    return file.getvalue()


def as_xls(sheets):
    import xlwt

    book, file = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for at, row in enumerate(rows):
            for column, cell in enumerate(row):
                sheet.write(at, column, cell)
    book.save(file)
    return file.getvalue()


def as_ods(sheets):
    from odf.opendocument import OpenDocumentSpreadsheet
    from odf.table import Table, TableCell, TableRow
    from odf.text import P

    book, file = OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        table = Table(name=name)
        for row in rows:
            table.addElement(line := TableRow())
            for value in row or [""]:
                if isinstance(value, str):
                    line.addElement(cell := TableCell(valuetype="string"))
                    cell.addElement(P(text=value))
                else:
                    line.addElement(TableCell(valuetype="float", value=value))
        book.spreadsheet.addElement(table)
    book.write(file)
    return file.getvalue()


def read(data, **fields):
    """The table in these bytes, or in these rows saved as CSV."""
    form = read_form(TableForm, {name: str(value) for name, value in fields.items()})
    return read_table(data if isinstance(data, bytes) else as_csv(data), "t.csv", form, Settings())


def codes(table):
    return {warning.code for warning in table.warnings}
