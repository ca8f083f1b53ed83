"""`POST /v1/fits/mortality-law`."""

from functools import partial

from fastapi import Request, Response

from app.fits.mortality_law.fitting import fit_file, fit_held_table
from app.fits.mortality_law.replies import LawFitReply
from app.fits.mortality_law.requests import LawFitForm, LawFitRequest
from app.http.bodies import read_body
from app.http.responses import json_response
from app.http.routing import api_router
from app.http.services import caller_of, services_of
from app.http.uploads import is_upload, json_or_file, read_upload

router = api_router("Fits and projections")

_BODY = json_or_file(
    LawFitRequest,
    LawFitForm,
    {"fit-mortality-law": "Makeham's law for Indonesian men aged 20 to 90"},
    "A table, as `POST /v1/tables` takes it. It is fitted, and not stored.",
)


@router.post("/fits/mortality-law", response_model=LawFitReply, openapi_extra=_BODY)
async def fit_mortality_law(http: Request) -> Response:
    """Fit the law of Gompertz or Makeham to a table, given by its id or as a file."""
    services, caller = services_of(http), caller_of(http)
    if is_upload(http):
        upload = await read_upload(http, LawFitForm, "max_table_bytes")
        job = partial(fit_file, upload.data, upload.filename, upload.form, caller.settings)
    else:
        request = await read_body(http, LawFitRequest)
        tables = await services.load_tables(caller.tenant, [(("table",), request.table)])
        job = partial(fit_held_table, request, tables[request.table])
    return json_response(await services.work.run(job))
