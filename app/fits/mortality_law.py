"""`POST /v1/fits/mortality-law`."""

from functools import partial
from typing import cast

import numpy as np
from fastapi import Request, Response

from app.files.upload import Upload, is_upload, json_or_file, read_upload
from app.fits.mortality_law_schemas import (
    FittedLaw,
    LawFitForm,
    LawFitReply,
    LawFitRequest,
    LawStandardErrors,
)
from app.routing import api_router, read_json, validate
from app.services import caller_of, services_of
from app.settings import Settings
from app.shapes.replies import existing, json_response, warnings_reply
from app.tables.reading.reader import read_table
from app.tables.record import TableRecord
from app.tables.schemas import TableReadAs
from domain.errors import InputError, within
from domain.mortality.fitting import fit_law
from domain.mortality.improvement import ImprovementScale
from domain.mortality.laws import Makeham
from domain.mortality.table import MortalityTable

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
        job = partial(_fit_file, upload, caller.settings)
    else:
        request = validate(LawFitRequest, await read_json(http))
        tables = await services.load_tables(caller.tenant, [(("table",), request.table)])
        job = partial(_fit_held_table, request, tables[request.table])
    return json_response(await services.work.run(job))


def _fit_held_table(request: LawFitRequest, table: TableRecord) -> LawFitReply:
    with within("table"):
        mortality = table.mortality()
    reply = _fit(mortality, request)
    reply["result"]["table"] = {
        "id": table.id,
        "name": table.name,
        "content_hash": table.content_hash,
    }
    return reply


def _fit_file(upload: Upload[LawFitForm], settings: Settings) -> LawFitReply:
    table = read_table(upload.data, upload.filename, upload.form, settings)
    if isinstance(table.content, ImprovementScale):
        raise InputError("This file holds an improvement scale; send a mortality table.", "file")
    reply = _fit(table.content, upload.form)
    reply["result"]["read_as"] = cast(TableReadAs, table.read_as)
    reply["warnings"][:0] = warnings_reply(table.warnings)
    return reply


def _fit(mortality: MortalityTable | Makeham, asked: LawFitRequest | LawFitForm) -> LawFitReply:
    fit = fit_law(mortality, asked.law, asked.span(), asked.target)
    a, b, c = map(existing, fit.standard_errors.tolist())
    law: FittedLaw = {"law": asked.law, "a": fit.law.a, "b": fit.law.b, "c": fit.law.c}
    errors: LawStandardErrors = {"a": a, "b": b, "c": c}
    if asked.law == "gompertz":
        del law["a"], errors["a"]
    columns = fit.observed, fit.fitted, fit.table_rates, fit.law.rates(fit.ages.astype(float))
    rows = zip(fit.ages.tolist(), np.column_stack(columns).tolist(), strict=True)
    return {
        "result": {
            "mortality": law,
            "standard_errors": errors,
            "target": asked.target,
            "ages": list(fit.span),
            "rmse": float(np.sqrt(np.square(fit.observed - fit.fitted).mean())),
            "residuals": [
                {
                    "age": age,
                    "observed": observed,
                    "fitted": fitted,
                    "residual": observed - fitted,
                    "table_rate": table_rate,
                    "fitted_rate": fitted_rate,
                }
                for age, (observed, fitted, table_rate, fitted_rate) in rows
            ],
        },
        "warnings": warnings_reply(fit.notices),
    }
