"""Fit and project the Cox-Ingersoll-Ross model, and lay out the replies."""

import numpy as np

from app.files.series.reader import read_rates
from app.fits.cir.replies import CirFitReply, CirProjectionReply, CirYear
from app.fits.cir.requests import CirFitForm, CirFitRequest, CirProjectionRequest
from app.settings import Settings
from app.shapes.replies import existing, percentiles_reply, warnings_reply
from domain.arrays import Floats
from domain.errors import InputError, within
from domain.interest.cir import project
from domain.interest.cir_fitting import FitMethod, fit_cir
from domain.statistics import root_mean_square


def fit_rates(request: CirFitRequest) -> CirFitReply:
    with within("rates"):
        return _fit(np.array(request.rates), request.periods_per_year, request.method)


def fit_file(data: bytes, form: CirFitForm, settings: Settings) -> CirFitReply:
    series = read_rates(data, form, settings)
    try:
        reply = _fit(series.values, series.periods_per_year, form.method)
    except InputError as error:
        error.path = ("file",)
        raise
    reply["result"]["read_as"] = series.read_as
    reply["warnings"][:0] = warnings_reply(series.warnings)
    return reply


def projection(request: CirProjectionRequest, seed: int) -> CirProjectionReply:
    model, times = request.cir.to_domain(), np.arange(request.years + 1.0)
    projected, sample_paths = project(model, request.years, request.paths, seed)
    means, prices = model.mean(times), model.factors(times)
    spot_rates = np.expm1(np.append(model.r0, -np.log(prices[1:]) / times[1:]))
    years: list[CirYear] = [
        {
            "year": year,
            "mean": paths.rate.mean,
            "standard_error": paths.rate.standard_error,
            "exact_mean": float(means[year]),
            "percentiles": percentiles_reply(paths.percentiles),
            "bond_price": float(prices[year]),
            "spot_rate": float(spot_rates[year]),
            "simulated_bond_price": paths.bond_price.mean,
            "bond_standard_error": paths.bond_price.standard_error,
        }
        for year, paths in enumerate(projected)
    ]
    return {
        "result": {
            "paths": request.paths,
            "seed": seed,
            "feller": model.feller,
            "years": years,
            "sample_paths": sample_paths.tolist(),
        },
        "warnings": warnings_reply(model.notices()),
    }


def _fit(rates: Floats, periods_per_year: float, method: FitMethod) -> CirFitReply:
    fit = fit_cir(rates, periods_per_year, method)
    model, misses = fit.model, np.abs(rates[1:] - fit.expected)
    kappa_error, theta_error, sigma_error = map(existing, fit.standard_errors.tolist())
    steps = enumerate(zip(rates[1:].tolist(), fit.expected.tolist(), strict=True), 1)
    return {
        "result": {
            "method": method,
            "kappa": model.kappa,
            "theta": existing(model.theta),
            "sigma": model.sigma,
            "r0": model.r0,
            "feller": model.feller,
            "cir": {
                "kappa": model.kappa,
                "theta": model.theta,
                "sigma": model.sigma,
                "r0": model.r0,
            }
            if fit.is_usable
            else None,
            "standard_errors": {"kappa": kappa_error, "theta": theta_error, "sigma": sigma_error},
            "log_likelihood": existing(fit.log_likelihood),
            "in_sample_error": {
                "rmse": root_mean_square(misses),
                "mae": float(misses.mean()),
                "mape": float((misses / rates[1:]).mean()),
            },
            "steps": [
                {"period": period, "observed": observed, "fitted": fitted}
                for period, (observed, fitted) in steps
            ],
        },
        "warnings": warnings_reply(fit.notices),
    }
