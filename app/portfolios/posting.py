"""Take a tape and its assumptions from an HTTP request, and run the work that reads it."""

from collections.abc import Callable
from functools import partial
from typing import Any, Protocol, TypeVar

from fastapi import Request

from app.files.grid.workbooks import is_workbook
from app.files.tapes.questions import Question
from app.http.bodies import read_json, run_by_size
from app.http.services import caller_of, services_of
from app.http.uploads import Upload, is_upload, read_upload
from app.portfolios.intake import Order
from app.portfolios.json_policies import is_whole_request, json_order
from app.portfolios.offloading import run_apart
from app.portfolios.requests import FormDocuments, PortfolioForm
from app.settings import Settings
from app.shapes.errors import validate
from app.shapes.strict_json import parse_json
from domain.errors import InputError, within

T = TypeVar("T")
Completion = Callable[[Any], Any]
"""Fills in the assumptions that a route can do without."""

_LONG_BYTES, _LONG_ROWS, _LONG_WORKBOOK_BYTES = 300_000, 3000, 30_000


class SentTape(Protocol):
    @property
    def data(self) -> bytes: ...

    @property
    def is_request(self) -> bool: ...


async def read_order(
    http: Request, form: type[PortfolioForm], complete: Completion | None = None
) -> tuple[Order, str]:
    """The order in a form or a JSON body, and the name of its file if it has one."""
    settings = caller_of(http).settings
    if not is_upload(http):
        document = await read_json(http)
        if complete and isinstance(document, dict):
            document["assumptions"] = complete(document.get("assumptions", {}))
        return await services_of(http).work.run(partial(json_order, document, settings)), ""
    upload = await read_upload(http, form, "max_tape_bytes")
    size = len(upload.form.assumptions) + len(upload.form.columns)
    size += len(upload.data) * upload.data[:100].lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")
    order = await run_by_size(http, size, partial(_order_in, upload, complete, settings))
    return order, upload.filename


async def run_on_tape(http: Request, order: SentTape, task: Callable[[], T]) -> T:
    """A long tape is read in a process of its own. An error points into the request as sent."""
    try:
        return await run_apart(services_of(http), task, is_long(order.data))
    except InputError as error:
        if order.is_request and error.path == ("file",):
            error.path = ("policies",)
        raise
    except Question as question:
        if order.is_request and question.about == "file":
            raise InputError(question.message, "policies", code=question.code) from None
        raise


def _order_in(
    upload: Upload[PortfolioForm], complete: Completion | None, settings: Settings
) -> Order:
    if is_whole_request(upload.data):
        message = (
            "This file is a whole request: send it as the JSON body, or remove its assumptions."
        )
        raise InputError(message, "file")
    documents = {}
    for name in FormDocuments.model_fields:
        with within(name):
            documents[name] = parse_json(getattr(upload.form, name), settings)
    if complete:
        documents["assumptions"] = complete(documents["assumptions"])
    parsed = validate(FormDocuments, documents, settings)
    return Order(upload.data, upload.form, parsed.columns, parsed.assumptions)


def is_long(data: bytes) -> bool:
    if is_workbook(data):
        return len(data) > _LONG_WORKBOOK_BYTES
    return len(data) > _LONG_BYTES or max(map(data.count, (b"\n", b"\r", b"{"))) > _LONG_ROWS
