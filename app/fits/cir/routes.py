"""`POST /v1/fits/cir` and `POST /v1/projections/cir`."""

from functools import partial
from typing import Annotated

from fastapi import Body, Request, Response

from app.fits.cir.fitting import fit_file, fit_rates, projection
from app.fits.cir.replies import CirFitReply, CirProjectionReply
from app.fits.cir.requests import CirFitForm, CirFitRequest, CirProjectionRequest
from app.http.bodies import read_body
from app.http.openapi import openapi_examples
from app.http.responses import json_response
from app.http.routing import api_router
from app.http.services import caller_of, services_of
from app.http.uploads import is_upload, json_or_file, read_upload
from app.shapes.context import new_seed
from app.shapes.interest import check_paths

router = api_router("Fits and projections")

_FIT_BODY = json_or_file(
    CirFitRequest,
    CirFitForm,
    {"fit-cir": "Fifteen years of made-up quarterly rates, by maximum likelihood"},
    "A history of rates, with or without dates, as text or a workbook.",
)
_PROJECTION_EXAMPLES = openapi_examples({"projection-cir": "Twenty years, from below the mean"})


@router.post("/fits/cir", response_model=CirFitReply, openapi_extra=_FIT_BODY)
async def fit_cir(http: Request) -> Response:
    """Fit the Cox-Ingersoll-Ross model to a history of short rates, given as JSON or a file."""
    if is_upload(http):
        upload = await read_upload(http, CirFitForm, "max_table_bytes")
        job = partial(fit_file, upload.data, upload.form, caller_of(http).settings)
    else:
        job = partial(fit_rates, await read_body(http, CirFitRequest))
    return json_response(await services_of(http).work.run(job))


@router.post("/projections/cir", response_model=CirProjectionReply)
async def project_cir(
    http: Request,
    request: Annotated[CirProjectionRequest, Body(openapi_examples=_PROJECTION_EXAMPLES)],
) -> Response:
    """Project a Cox-Ingersoll-Ross model: the short rate's mean and bands, and bond prices."""
    check_paths(request.paths, request.years, caller_of(http).settings)
    job = partial(projection, request, new_seed() if request.seed is None else request.seed)
    return json_response(await services_of(http).work.run(job))
