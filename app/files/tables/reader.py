"""Read the one table that a file and its form fields name."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, cast

from app.files.grid.cells import Grid, Row, clean, column_letters
from app.files.grid.encoding import detect_encoding, open_text
from app.files.grid.json_records import parse_file
from app.files.grid.reader import file_read_as, held_rows, pick_sheets, read_grid
from app.files.grid.workbooks import is_workbook
from app.files.tables.candidate import Candidate, Reading, check_count
from app.files.tables.choosing import choose
from app.files.tables.columns import column_candidates
from app.files.tables.form import SCALE_NAMES, TableForm, TableReadAs
from app.files.tables.headings import Heading, of_titles
from app.files.tables.json_table import TableRequest
from app.files.tables.select_long import LongTable, find_long_tables
from app.files.tables.select_rates import SelectTable, find_select_tables
from app.files.tables.soa import documents
from app.files.tables.soa.assembly import assemble, descriptions, variants
from app.files.tables.traits import traits_in
from app.files.tables.vocabulary import lettered_sexes
from app.settings import Settings
from app.shapes.errors import BadInput, validate
from app.shapes.tables import NewTable
from domain.errors import InputError, within
from domain.mortality.plausibility import curve_warnings
from domain.mortality.table import MortalityTable


def read_table(data: bytes, filename: str, form: TableForm, settings: Settings) -> NewTable:
    grid, candidates = _open(data, form, settings)
    candidate, reading, notices = choose(candidates, form)
    if form.select_ages and not reading.select_ages:
        message = "This is only for select rates in columns by duration, so leave it out."
        raise InputError(message, "select_ages")
    stem = filename.rpartition(".")[0] or filename
    parts = (stem, form.sheet, form.table, form.column, form.sex, form.year)
    name = form.name or reading.name or " ".join(dict.fromkeys(part for part in parts if part))
    return _new_table(
        name, form.source, grid, candidate, replace(reading, warnings=(*notices, *reading.warnings))
    )


def from_request(request: TableRequest) -> NewTable:
    reading = Reading(request.table(), "qx")
    return _new_table(
        request.name, request.source, Grid("json", []), Candidate(lambda _: reading), reading
    )


def _new_table(
    name: str | None, source: str | None, grid: Grid, candidate: Candidate, reading: Reading
) -> NewTable:
    content = reading.content
    doubts = curve_warnings(content) if isinstance(content, MortalityTable) else []
    read_as: TableReadAs = {
        **cast(TableReadAs, file_read_as(grid, candidate.sheet)),
        "column": " / ".join(candidate.names[::-1]) or None,
        "column_letter": candidate.letter or None,
        "first_row": candidate.first_row or None,
        "holds": reading.holds,
        "scale": "count" if reading.holds == "lx" else SCALE_NAMES[reading.per],
        "sex": candidate.sex,
        "year": candidate.year,
    }
    if reading.select_ages:
        read_as["select_ages"] = reading.select_ages
    name, source = name or "Uploaded table", source or reading.source or "Upload"
    told = (*candidate.names, candidate.label, *candidate.titles, candidate.sheet, name)
    traits = traits_in([candidate.sex or "", *told])
    return NewTable(
        name[:200], source[:200], content, read_as, (*reading.warnings, *doubts), traits
    )


def _open(data: bytes, form: TableForm, settings: Settings) -> tuple[Grid, list[Candidate]]:
    if not is_workbook(data) and (own := _open_document(data, form, settings)):
        pick_sheets(own[0], form.sheet)
        return own
    grid = read_grid(data, settings, form.encoding)
    names = [sheet.name for sheet in grid.sheets]
    sexes = dict(zip(names, lettered_sexes(names), strict=True))
    candidates: list[Candidate] = []
    for name, rows in held_rows(pick_sheets(grid, form.sheet), settings):
        wider = replace(of_titles([name]), titles=()).over(Heading(sex=sexes[name]))
        candidates += _in_sheet(name, rows, wider, form)
        check_count(len(candidates))
    return grid, candidates


def _open_document(
    data: bytes, form: TableForm, settings: Settings
) -> tuple[Grid, list[Candidate]] | None:
    """XTbML, and the service's own JSON, are not grids."""
    encoding = detect_encoding(data, form.encoding)
    head = open_text(data, encoding).read(8192)
    if re.match(r"\s*<", head) and re.search(r"<(?:\w+:)?XTbML|<!ENTITY", head):
        with within("file"):
            document = documents.from_upload(open_text(data, encoding).read())
        return Grid("xtbml", [], encoding), list(_in_document("", document))
    if re.match(r'\s*\{\s*"', head):
        text = open_text(data, encoding).read()
        if '"rates"' in text and (reading := _own_json(parse_file(text, settings))):
            return Grid("json", [], encoding), [Candidate(partial(_as_stated, reading))]
    return None


def _own_json(fields: Any) -> Reading | None:
    """A request or a reply of this service, saved as a file."""
    if not isinstance(fields, dict):
        return None
    known = {
        name: fields[name] for name in ("rates", "first_age", "select_rates") if name in fields
    }
    try:
        table = validate(TableRequest, known).table()
    except BadInput:
        if "first_age" in known or "select_rates" in known:
            raise
        return None
    name, source = (clean(str(fields.get(each) or "")) for each in ("name", "source"))
    return Reading(table, "qx", name=name, source=source)


def _in_sheet(name: str, rows: list[Row], wider: Heading, form: TableForm) -> list[Candidate]:
    with within("file"):
        document = documents.from_export(rows)
    if document:
        return list(_in_document(name, document))
    columns = column_candidates(name, rows, wider, as_scale=form.holds == "improvement")
    return _with_select_tables(name, rows, wider, form, columns)


def _with_select_tables(
    name: str, rows: list[Row], wider: Heading, form: TableForm, columns: Iterator[Candidate]
) -> list[Candidate]:
    """A select table takes the place of the `columns` that are its parts."""
    wide = list(find_select_tables(rows, wider))
    tables: list[SelectTable | LongTable] = [*wide, *find_long_tables(rows, wider)]
    if not tables:
        return list(columns)
    check_count(len(tables))
    whole = [table.candidate(name) for table in tables]
    # Each year of a table by attained age is a curve of its own, and can be asked for by name.
    has_curves = all(table.select_ages != "selection" for table in tables)
    if any(not table.layout.lacks_ultimate for table in wide):
        named = columns if has_curves and form.column else []
        return whole + [replace(column, offered=False) for column in named]
    labels = {candidate.label for candidate in whole}
    areas = {table.area for table in tables}
    taken = {(n, column_letters(at)) for numbers, span in areas for at in span for n in numbers}
    for column in columns:
        if (column.first_row, column.letter) not in taken:
            whole.append(column)
        elif has_curves:
            is_asked = column.offered and form.table == column.label not in labels
            whole.append(replace(column, offered=is_asked))
    return whole


def _in_document(sheet: str, document: documents.Document) -> Iterator[Candidate]:
    for variant in variants(document):

        def read(form: TableForm, variant: documents.Document = variant) -> Reading:
            with within("file"):
                content, holds, notices = assemble(variant)
            return _as_stated(
                Reading(content, holds, 1, notices, variant.name, variant.provider), form
            )

        said = of_titles([variant.name])
        yield Candidate(
            read, sheet, said.sex, said.year, label=variant.name, titles=descriptions(variant)
        )


def _as_stated(reading: Reading, form: TableForm) -> Reading:
    """A format that says what its figures are leaves the caller nothing to say."""
    if form.per not in (None, 1):
        raise InputError("This format holds probabilities, so leave this out.", "scale")
    if form.holds not in (None, reading.holds):
        raise InputError(f"This file says that it holds {reading.holds}. Leave this out.", "holds")
    return reading
