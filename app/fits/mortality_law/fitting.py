"""Fit a law to a table as a request asks, and lay out the reply."""

from typing import cast

import numpy as np

from app.files.tables.form import TableReadAs
from app.files.tables.reader import read_table
from app.fits.mortality_law.replies import FittedLaw, LawFitReply, LawStandardErrors
from app.fits.mortality_law.requests import LawFitForm, LawFitRequest
from app.settings import Settings
from app.shapes.replies import existing, warnings_reply
from app.shapes.tables import TableRecord
from domain.errors import InputError, within
from domain.mortality.fitting import fit_law
from domain.mortality.improvement import ImprovementScale
from domain.mortality.laws import Makeham
from domain.mortality.table import MortalityTable
from domain.statistics import root_mean_square


def fit_held_table(request: LawFitRequest, table: TableRecord) -> LawFitReply:
    with within("table"):
        mortality = table.mortality()
    reply = _fit(mortality, request)
    reply["result"]["table"] = {
        "id": table.id,
        "name": table.name,
        "content_hash": table.content_hash,
    }
    return reply


def fit_file(data: bytes, filename: str, form: LawFitForm, settings: Settings) -> LawFitReply:
    table = read_table(data, filename, form, settings)
    if isinstance(table.content, ImprovementScale):
        raise InputError("This file holds an improvement scale; send a mortality table.", "file")
    reply = _fit(table.content, form)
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
            "rmse": root_mean_square(fit.observed - fit.fitted),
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
