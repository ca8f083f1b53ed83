"""Take a tape from an HTTP request, and study it off the event loop."""

from functools import partial

from fastapi import Request

from app.http.bodies import read_json, run_by_size
from app.http.services import caller_of, services_of
from app.http.uploads import Upload, is_upload, read_upload
from app.portfolios.experience.fitting import study_tape
from app.portfolios.experience.orders import (
    ExperienceOrder,
    experience_json_order,
    experience_order,
)
from app.portfolios.experience.replies import ExperienceReply
from app.portfolios.experience.requests import ExperienceForm
from app.portfolios.posting import run_on_tape
from app.settings import Settings
from app.shapes.strict_json import parse_json
from domain.errors import within


async def study_posted(http: Request) -> ExperienceReply:
    """A short tape joins the work queue, and a long one is studied in a process of its own."""
    caller, order = caller_of(http), await _read_order(http)
    tables = await services_of(http).load_tables(caller.tenant, order.assumptions.table_ids())
    return await run_on_tape(http, order, partial(study_tape, order, tables, caller.settings))


async def _read_order(http: Request) -> ExperienceOrder:
    settings = caller_of(http).settings
    if not is_upload(http):
        document = await read_json(http)
        return await services_of(http).work.run(partial(experience_json_order, document, settings))
    upload = await read_upload(http, ExperienceForm, "max_tape_bytes")
    size = len(upload.form.assumptions) + len(upload.form.columns)
    return await run_by_size(http, size, partial(_form_order, upload, settings))


def _form_order(upload: Upload[ExperienceForm], settings: Settings) -> ExperienceOrder:
    with within("assumptions"):
        assumptions = parse_json(upload.form.assumptions, settings)
    with within("columns"):
        columns = parse_json(upload.form.columns, settings)
    return experience_order(upload.data, upload.form, assumptions, columns, settings)
