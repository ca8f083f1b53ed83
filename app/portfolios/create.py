"""Answer a posted tape: with a preview, or with a job that is committed before the reply."""

import hashlib
import json
from functools import partial
from typing import Any

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool

from app.files.tapes.reader import TapeForm
from app.http.idempotency import REPLAYED, request_hash, require_same_request
from app.http.problems import Problem
from app.http.responses import json_response
from app.http.services import caller_of, services_of
from app.portfolios.intake import Order, accept
from app.portfolios.job_status import document_of
from app.portfolios.jobs.settings import JobSettings
from app.portfolios.jobs.supervisor import job_posted
from app.portfolios.mortality_requests import USUAL_MORTALITY_ERROR
from app.portfolios.posting import read_order, run_on_tape
from app.portfolios.preview import preview
from app.portfolios.preview_requests import PreviewForm, with_any_yield
from app.portfolios.requests import PortfolioForm
from app.shapes.replies import to_json
from app.storage.ids import new_id
from app.storage.portfolios import Job

_LATER_DEFAULTS: dict[str, tuple[Any, ...]] = {
    **dict.fromkeys(("statuses", "sheets", "maturity_date", "wear_off_age"), (None,)),
    **dict.fromkeys(("life_expectancy_factor", "premium_factor", "benefit_factor"), (None, 1)),
    "life_expectancy_months": ([],),
    "mortality_error": (USUAL_MORTALITY_ERROR,),
}
"""The fields that were added after the first release, with the values that change nothing."""


async def create_job(http: Request, key: str | None) -> Response:
    services, caller, job_settings = services_of(http), caller_of(http), JobSettings()
    store = services.portfolios
    order, filename = await read_order(http, PortfolioForm)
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
    accepted = await run_on_tape(http, order, task)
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


async def preview_tape(http: Request) -> Response:
    order, _ = await read_order(http, PreviewForm, with_any_yield)
    task = partial(preview, order, caller_of(http).settings)
    return json_response(await run_on_tape(http, order, task))


def _fingerprint(order: Order) -> str:
    options = _without_later_defaults(order.form.model_dump(include=set(TapeForm.model_fields)))
    assumptions = _without_later_defaults(order.assumptions.model_dump(mode="json"))
    renames = json.dumps(order.renames, sort_keys=True)
    return request_hash(hashlib.sha256(order.data).hexdigest(), options, renames, assumptions)


def _without_later_defaults(value: Any) -> Any:
    """A request as the first release spelt it out, so that a key which that stored still fits."""
    if not isinstance(value, dict):
        return value
    if value.get("multiplier_rule", "") is None:
        value = value | {"multiplier_rule": "linear"}
    return {
        name: _without_later_defaults(each)
        for name, each in value.items()
        if each not in _LATER_DEFAULTS.get(name, ())
    }


def _accepted(job: Job, fingerprint: str | None, replayed: bool) -> Response:
    """A retry gets the first job, as it stands now."""
    require_same_request(job.request_hash, fingerprint)
    headers = {"Location": f"/v1/portfolios/{job.id}", **(REPLAYED if replayed else {})}
    return json_response(document_of(job), 202, headers)
