"""Answer `POST /v1/portfolios`: read the tape, commit the job, and only then reply."""

import hashlib
import json
from functools import partial

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool

from app.files.grid.workbooks import is_workbook
from app.files.tapes.reader import TapeForm
from app.http.idempotency import REPLAYED, request_hash, require_same_request
from app.http.problems import Problem
from app.http.responses import json_response
from app.http.routing import read_json
from app.http.services import caller_of, services_of
from app.http.uploads import is_upload, read_upload
from app.portfolios.intake import Order, accept
from app.portfolios.job_status import document_of
from app.portfolios.jobs.settings import JobSettings
from app.portfolios.jobs.supervisor import job_posted
from app.portfolios.json_policies import is_whole_request, json_order
from app.portfolios.offloading import run_apart
from app.portfolios.requests import FormDocuments, PortfolioForm
from app.shapes.errors import validate
from app.shapes.replies import to_json
from app.shapes.strict_json import parse_json
from app.storage.ids import new_id
from app.storage.portfolios import Job
from domain.errors import InputError, within

_LONG_BYTES, _LONG_ROWS, _LONG_WORKBOOK_BYTES = 300_000, 3000, 30_000


async def create_job(http: Request, key: str | None) -> Response:
    services, caller, job_settings = services_of(http), caller_of(http), JobSettings()
    store = services.portfolios
    order, filename = await _from_form(http) if is_upload(http) else (await _from_json(http), None)
    fingerprint = await run_in_threadpool(_fingerprint, order) if key else None
    if key and (first := await run_in_threadpool(store.with_key, caller.tenant, key)):
        return _accepted(first, fingerprint, replayed=True)
    most = job_settings.max_waiting_portfolios
    if await run_in_threadpool(store.unfinished, caller.tenant) >= most:
        detail = (
            f"Your {most:,} unfinished portfolios are the limit (LIFEQUOTE_MAX_WAITING_PORTFOLIOS)."
            " Wait for one to end, or cancel one."
        )
        raise Problem(429, "limit_exceeded", detail, {"Retry-After": "10"})
    tables = await services.load_tables(caller.tenant, order.assumptions.table_ids())
    task = partial(accept, order, tables, caller.settings, job_settings.job_block_policies)
    try:
        accepted = await run_apart(services, task, _is_long(order.data))
    except InputError as error:
        if not is_upload(http) and error.path == ("file",):
            error.path = ("policies",)
        raise
    fields = {
        "id": new_id("pf"),
        "tenant": caller.tenant,
        "reference": order.assumptions.reference,
        "filename": filename or None,
        "idempotency_key": key,
        "request_hash": fingerprint,
        "rows": accepted.rows,
        "plan": accepted.plan.model_dump_json(exclude_none=True),
        "findings": to_json(accepted.findings).decode(),
    }
    job = await run_in_threadpool(store.add, fields, accepted.blocks)
    job_posted.set()
    return _accepted(job, fingerprint, replayed=job.id != fields["id"])


async def _from_form(http: Request) -> tuple[Order, str]:
    upload, texts = await read_upload(http, PortfolioForm, "max_tape_bytes"), {}
    if await run_in_threadpool(is_whole_request, upload.data):
        message = (
            "This file is a whole request: send it as the JSON body, or remove its assumptions."
        )
        raise InputError(message, "file")
    for name in FormDocuments.model_fields:
        with within(name):
            texts[name] = parse_json(getattr(upload.form, name), caller_of(http).settings)
    parsed = validate(FormDocuments, texts)
    return Order(upload.data, upload.form, parsed.columns, parsed.assumptions), upload.filename


async def _from_json(http: Request) -> Order:
    document = await read_json(http)
    job = partial(json_order, document, caller_of(http).settings)
    return await services_of(http).work.run(job)


def _is_long(data: bytes) -> bool:
    if is_workbook(data):
        return len(data) > _LONG_WORKBOOK_BYTES
    return len(data) > _LONG_BYTES or max(map(data.count, (b"\n", b"\r", b"{"))) > _LONG_ROWS


def _fingerprint(order: Order) -> str:
    options = order.form.model_dump(include=set(TapeForm.model_fields))
    assumptions = order.assumptions.model_dump(mode="json")
    renames = json.dumps(order.renames, sort_keys=True)
    return request_hash(hashlib.sha256(order.data).hexdigest(), options, renames, assumptions)


def _accepted(job: Job, fingerprint: str | None, replayed: bool) -> Response:
    """A retry gets the first job, as it stands now."""
    require_same_request(job.request_hash, fingerprint)
    headers = {"Location": f"/v1/portfolios/{job.id}", **(REPLAYED if replayed else {})}
    return json_response(document_of(job), 202, headers)
