"""Take a tape from an HTTP request, and study it off the event loop."""

from functools import partial

from fastapi import Request

from app.http.bodies import run_by_size
from app.http.services import caller_of, services_of
from app.http.uploads import Upload, read_upload
from app.portfolios.experience.fitting import study_tape
from app.portfolios.experience.replies import ExperienceReply
from app.portfolios.experience.requests import ExperienceForm, ExperienceOrder, experience_order
from app.portfolios.offloading import run_apart
from app.portfolios.orders import is_long
from app.settings import Settings
from app.shapes.strict_json import parse_json
from domain.errors import within


async def study_upload(http: Request) -> ExperienceReply:
    """A short tape joins the work queue, and a long one is studied in a process of its own."""
    services, caller = services_of(http), caller_of(http)
    upload = await read_upload(http, ExperienceForm, "max_tape_bytes")
    size = len(upload.form.assumptions) + len(upload.form.columns)
    order = await run_by_size(http, size, partial(_order, upload, caller.settings))
    tables = await services.load_tables(caller.tenant, order.assumptions.table_ids())
    task = partial(study_tape, order, tables, caller.settings)
    return await run_apart(services, task, is_long(order.data))


def _order(upload: Upload[ExperienceForm], settings: Settings) -> ExperienceOrder:
    with within("assumptions"):
        assumptions = parse_json(upload.form.assumptions, settings)
    with within("columns"):
        columns = parse_json(upload.form.columns, settings)
    return experience_order(upload.data, upload.form, assumptions, columns, settings)
