"""`POST /v1/fits/mortality-law`."""

from functools import partial
from typing import Annotated

import numpy as np
from fastapi import Body, Request, Response

from app.examples import openapi_examples
from app.fits.mortality_law_schemas import FittedLaw, LawFitReply, LawFitRequest, LawStandardErrors
from app.routing import api_router
from app.services import caller_of, services_of
from app.shapes.replies import existing, json_response, warnings_reply
from app.tables.record import TableRecord
from domain.errors import within
from domain.mortality.fitting import LawFit, LawName, Target, fit_law

router = api_router("Fits and projections")

_EXAMPLES = {"fit-mortality-law": "Makeham's law for Indonesian men aged 30 to 90"}


@router.post("/fits/mortality-law", response_model=LawFitReply)
async def fit_mortality_law(
    http: Request,
    request: Annotated[LawFitRequest, Body(openapi_examples=openapi_examples(_EXAMPLES))],
) -> Response:
    """Fit the law of Gompertz or Makeham to a table, given by its id or as a file."""
    services, caller = services_of(http), caller_of(http)
    tables = await services.load_tables(caller.tenant, [(("table",), request.table)])
    job = partial(_fit_held_table, request, tables[request.table])
    return json_response(await services.work.run(job))


def _fit_held_table(request: LawFitRequest, table: TableRecord) -> LawFitReply:
    with within("table"):
        mortality = table.mortality()
    span = (request.ages[0], request.ages[1]) if request.ages else None
    fit = fit_law(mortality, request.law, span, request.target)
    reply = _reply(fit, request.law, request.target)
    reply["result"]["table"] = {
        "id": table.id,
        "name": table.name,
        "content_hash": table.content_hash,
    }
    return reply


def _reply(fit: LawFit, name: LawName, target: Target) -> LawFitReply:
    a, b, c = map(existing, fit.standard_errors.tolist())
    law: FittedLaw = {"law": name, "a": fit.law.a, "b": fit.law.b, "c": fit.law.c}
    errors: LawStandardErrors = {"a": a, "b": b, "c": c}
    if name == "gompertz":
        del law["a"], errors["a"]
    columns = fit.observed, fit.fitted, fit.table_rates, fit.law.rates(fit.ages.astype(float))
    rows = zip(fit.ages.tolist(), np.column_stack(columns).tolist(), strict=True)
    return {
        "result": {
            "mortality": law,
            "standard_errors": errors,
            "target": target,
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
