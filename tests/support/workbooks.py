"""Workbooks with error cells, number formats and the 1904 date system, in every format read."""

import io
import struct
import zipfile
from typing import NamedTuple

ERROR_CODES = {"#DIV/0!": 7, "#VALUE!": 15, "#REF!": 23, "#N/A": 42}


class Error(NamedTuple):
    text: str


class Formatted(NamedTuple):
    value: float
    code: str


class Struck(NamedTuple):
    value: float | str


class Hidden(NamedTuple):
    """Both count from 0."""

    rows: tuple[int, ...] = ()
    columns: tuple[int, ...] = ()


NOTHING = Hidden()


def xlsx(rows, from_1904=False, hidden=NOTHING):
    import xlsxwriter

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "date_1904": from_1904}) as book:
        sheet = book.add_worksheet("A")
        for row in hidden.rows:
            sheet.set_row(row, options={"hidden": True})
        for column in hidden.columns:
            sheet.set_column(column, column, options={"hidden": True})
        for row, column, cell in _placed(rows):
            if isinstance(cell, Error):
                sheet.write_formula(row, column, "=Z99", None, cell.text)
            elif isinstance(cell, Formatted):
                sheet.write(row, column, cell.value, book.add_format({"num_format": cell.code}))
            elif isinstance(cell, Struck):
                sheet.write(row, column, cell.value, book.add_format({"font_strikeout": True}))
            else:
                sheet.write(row, column, cell)
    return file.getvalue()


def xls(rows, from_1904=False, hidden=NOTHING):
    import xlwt

    book, file = xlwt.Workbook(style_compression=2), io.BytesIO()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("A")
    for line in (*map(sheet.row, hidden.rows), *map(sheet.col, hidden.columns)):
        line.hidden = True
    for row, column, cell in _placed(rows):
        if isinstance(cell, Error):
            sheet.row(row).set_cell_error(column, ERROR_CODES[cell.text])
        elif isinstance(cell, Formatted):
            sheet.write(row, column, cell.value, xlwt.easyxf(num_format_str=cell.code))
        elif isinstance(cell, Struck):
            sheet.write(row, column, cell.value, xlwt.easyxf("font: struck_out on"))
        else:
            sheet.write(row, column, cell)
    book.save(file)
    return file.getvalue()


def xlsb(rows, from_1904=False, hidden=NOTHING):
    codes = sorted({x.code for _, _, x in _placed(rows) if isinstance(x, Formatted)})
    cells = []
    for number, row in enumerate(rows):
        cells.append(_record(0, struct.pack("<I7xB5x", number, 16 * (number in hidden.rows))))
        for _, column, cell in _placed([row]):
            kind, content = _xlsb_cell(cell, codes)
            if column % 2 and row[column - 1] != "":  # the short form, which has no column
                cells.append(_record(kind + 11, content))
            else:
                cells.append(_record(kind, struct.pack("<I", column) + content))
    extent = struct.pack("<4I", 0, len(rows) - 1, 0, max(map(len, rows)) - 1)
    columns = [_record(60, struct.pack("<II8xH", x, x, 1)) for x in hidden.columns]
    sheet = [_record(129), _record(148, extent), *columns, _record(145), *cells]
    sheet += [_record(146), _record(130)]
    styles = [_record(615, struct.pack("<I", len(codes)))]
    styles += [_record(44, struct.pack("<H", 164 + at) + _wide(x)) for at, x in enumerate(codes)]
    styles += [_record(616), *(_record(43, struct.pack("<HH17x", 220, x)) for x in (0, 8))]
    styles += [_record(617, struct.pack("<I", len(codes) + 2))]
    styles += [_record(47, struct.pack("<HH12x", 0, x)) for x in (0, *range(164, 164 + len(codes)))]
    styles += [_record(47, struct.pack("<HHH10x", 0, 0, 1))]
    book = [_record(153, struct.pack("<I8x", from_1904))]
    book += [_record(156, struct.pack("<II", 0, 1) + _wide("rId1") + _wide("A"))]
    link = '<Relationship Id="rId1" Type="worksheet" Target="worksheets/sheet1.bin"/>'
    main = (
        '<Relationship Id="rId1" Target="xl/workbook.bin" Type="http://schemas.openxmlformats.org'
        '/officeDocument/2006/relationships/officeDocument"/>'
    )
    return zipped(
        {
            "_rels/.rels": f"<Relationships>{main}</Relationships>",
            "xl/workbook.bin": b"".join([*book, _record(144), _record(157), _record(132)]),
            "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
            "xl/styles.bin": b"".join([*styles, _record(618)]),
            "xl/worksheets/sheet1.bin": b"".join(sheet),
        }
    )


def ods(rows, from_1904=False, hidden=NOTHING):
    """As LibreOffice writes it. A row may also be given as XML."""
    collapsed = ' table:visibility="collapse"'
    lines = [
        f"<table:table-column{collapsed * (at in hidden.columns)}/>"
        for at in range(max(hidden.columns, default=-1) + 1)
    ]
    lines += [
        row
        if isinstance(row, str)
        else f"<table:table-row{collapsed * (at in hidden.rows)}>"
        f"{''.join(map(_ods_cell, row or ['']))}</table:table-row>"
        for at, row in enumerate(rows)
    ]
    spaces = {x: x for x in ("office", "table", "text", "style")} | {"number": "datastyle"}
    names = " ".join(
        f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for prefix, name in spaces.items()
    )
    zero = "1904-01-01" if from_1904 else "1899-12-30"
    content = (
        f"<office:document-content {names} "
        'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0">'
        '<office:automatic-styles><number:number-style style:name="N1">'
        '<number:number number:display-factor="1000"/></number:number-style>'
        '<style:style style:name="thousands" style:data-style-name="N1"/>'
        '<style:style style:name="struck"><style:text-properties '
        'style:text-line-through-style="solid"/></style:style></office:automatic-styles>'
        "<office:body><office:spreadsheet><table:calculation-settings>"
        f'<table:null-date table:date-value="{zero}"/></table:calculation-settings>'
        f'<table:table table:name="A">{"".join(lines)}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": kind, "META-INF/manifest.xml": "<m/>", "content.xml": content})


WRITERS = [xlsx, xls, xlsb, ods]


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def with_part_changed(data, name, change):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {each: archive.read(each) for each in archive.namelist()}
    return zipped(parts | {name: change(parts[name].decode())})


def _placed(rows):
    return [(r, c, cell) for r, row in enumerate(rows) for c, cell in enumerate(row) if cell != ""]


def _record(kind, content=b""):
    def packed(number):
        return bytes([number] if number < 128 else [number & 127 | 128, number >> 7])

    return packed(kind) + packed(len(content)) + content


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _xlsb_cell(cell, codes):
    if isinstance(cell, Error):
        return 3, struct.pack("<IB", 0, ERROR_CODES[cell.text])
    if isinstance(cell, Formatted):
        return 5, struct.pack("<Id", 1 + codes.index(cell.code), cell.value)
    if isinstance(cell, Struck):
        kind, content = _xlsb_cell(cell.value, codes)
        return kind, struct.pack("<I", 1 + len(codes)) + content[4:]
    if isinstance(cell, str):
        return 6, struct.pack("<I", 0) + _wide(cell)
    return 5, struct.pack("<Id", 0, cell)


def _ods_cell(cell):
    if isinstance(cell, Struck):
        return _ods_cell(cell.value).replace(" ", ' table:style-name="struck" ', 1)
    if isinstance(cell, Error):
        text = cell.text
        about = 'office:value-type="string" office:string-value="" calcext:value-type="error"'
    elif isinstance(cell, str):
        text, about = cell, 'office:value-type="string"' if cell else ""
    else:
        value, code = cell if isinstance(cell, Formatted) else (cell, "0")
        kind = "percentage" if code.endswith("%") else "float"
        text = f"{value}%" if "%" in code else value
        about = f'office:value-type="{kind}" office:value="{value}"'
        about += ' table:style-name="thousands"' * code.endswith(",")
    return f"<table:table-cell {about}><text:p>{text}</text:p></table:table-cell>"
