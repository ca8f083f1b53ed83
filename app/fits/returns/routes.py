"""`POST /v1/fits/returns` and `POST /v1/projections/returns`."""

from functools import partial
from typing import Annotated

from fastapi import Body, Request, Response

from app.fits.returns.fitting import fit_file, fit_request, project_request
from app.fits.returns.replies import ReturnsFitReply, ReturnsProjectionReply
from app.fits.returns.requests import ReturnsFitForm, ReturnsFitRequest, ReturnsProjectionRequest
from app.http.bodies import read_body
from app.http.openapi import openapi_examples
from app.http.responses import json_response
from app.http.routing import api_router
from app.http.services import caller_of, services_of
from app.http.uploads import is_upload, json_or_file, read_upload

router = api_router("Fits and projections")

_FIT_BODY = json_or_file(
    ReturnsFitRequest,
    ReturnsFitForm,
    {"fit-returns": "Twenty years of made-up monthly returns, and their last 5, 10 and 15 years"},
    "A fund's prices or simple returns, one for each period.",
)
_PROJECTIONS = openapi_examples({"projection-returns": "Ten years of monthly RSLN-2 returns"})


@router.post("/fits/returns", response_model=ReturnsFitReply, openapi_extra=_FIT_BODY)
async def fit_returns(http: Request) -> Response:
    """Fit the lognormal and RSLN-2 models to a history of prices or returns."""
    if is_upload(http):
        upload = await read_upload(http, ReturnsFitForm, "max_table_bytes")
        job = partial(fit_file, upload.data, upload.form, caller_of(http).settings)
    else:
        job = partial(fit_request, await read_body(http, ReturnsFitRequest))
    return json_response(await services_of(http).work.run(job))


@router.post("/projections/returns", response_model=ReturnsProjectionReply)
async def project_returns(
    http: Request, request: Annotated[ReturnsProjectionRequest, Body(openapi_examples=_PROJECTIONS)]
) -> Response:
    """The exact distribution of what 1 grows to under a model of returns."""
    return json_response(await services_of(http).work.run(partial(project_request, request)))
