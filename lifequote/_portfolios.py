"""Tapes of policies, valued by the portfolio job's own code."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from app.files.replacing import replacing
from app.files.tapes.reader import TapeForm
from app.portfolios.exports import Export
from app.portfolios.in_memory import ValuedTape, value_tape
from app.portfolios.intake import Order
from app.portfolios.jobs.settings import JobSettings
from app.portfolios.json_policies import is_whole_request, json_order
from app.portfolios.requests import FormDocuments
from app.settings import Settings
from app.shapes.errors import read_form, validate
from app.shapes.strict_json import parse_json
from domain.errors import within
from domain.portfolio.tape import Rejection
from lifequote._errors import one_error_type
from lifequote._figures import Answer, frame
from lifequote._inputs import FilePath, as_form, merged, read_file
from lifequote._tables import tables_for

if TYPE_CHECKING:
    import pandas as pd


class Portfolio(Answer):
    """A valued tape: `price` and the other totals, and `policies` with a row for each one."""

    def __init__(self, name: str, valued: ValuedTape) -> None:
        day = valued.findings["assumptions"]["valuation_date"]
        super().__init__(f"Portfolio as of {day}", valued.findings)
        self._export = Export({"filename": name, **valued.findings}, valued.blocks)

    def __getitem__(self, name: str) -> Any:
        """The reply counts the policies and cuts the rejected rows short. Here both are whole."""
        if name == "policies":
            heading, *rows = self._export.policy_rows()
            return frame(rows, heading)
        if name == "rejected_rows":
            rejected = [row for block in self._export.blocks() for row in block.rejections]
            return frame(rejected, Rejection._fields)
        return super().__getitem__(name)

    def to_excel(self, path: FilePath) -> None:
        """Write the workbook that `GET /v1/portfolios/{id}/results.xlsx` gives."""
        with replacing(Path(path).expanduser()) as target:
            self._export.workbook(target)


def portfolio(
    tape: "FilePath | pd.DataFrame", assumptions: Mapping[str, Any] | None = None, **options: Any
) -> Portfolio:
    """Value a tape, as `POST /v1/portfolios` does.

    A keyword is an assumption, such as `discount_rate`, or a form field that says how to read the
    tape, such as `sheet` or `columns`.
    """
    with one_error_type():
        settings, given = Settings(), merged(assumptions, options)
        data, name, known = read_file(tape, "max_tape_bytes", settings)
        order = _order(data, known | given, settings)
        # New processes would run a script again from its top, so the work stays in this one.
        in_this_process = JobSettings(job_processes=1)
        tables = tables_for(order.assumptions.table_ids())
        return Portfolio(name, value_tape(order, tables, settings, in_this_process))


def _order(data: bytes, given: dict[str, Any], settings: Settings) -> Order:
    if is_whole_request(data):
        request = parse_json(data, settings)
        return json_order(request | {"assumptions": request["assumptions"] | given}, settings)
    form = {name: given.pop(name) for name in TapeForm.model_fields if name in given}
    columns = given.pop("columns", {})
    if isinstance(columns, str):  # an error's `choices` hold the form's JSON text
        with within("columns"):
            columns = parse_json(columns, settings)
    parsed = validate(FormDocuments, {"columns": columns, "assumptions": given}, settings)
    return Order(data, read_form(TapeForm, as_form(form)), parsed.columns, parsed.assumptions)
