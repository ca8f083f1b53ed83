"""Fit or project returns as a request asks, and put the outcome into the words of the reply."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from typing import cast

import numpy as np

from app.files.series.reader import read_returns
from app.fits.returns import replies
from app.fits.returns.requests import ReturnsFitForm, ReturnsFitRequest, ReturnsProjectionRequest
from app.settings import Settings
from app.shapes.replies import existing, warnings_reply
from app.shapes.returns import to_model
from domain.arrays import Floats
from domain.errors import Notice, within
from domain.unit_linked.fitting import Fits, LognormalFit, RegimeFit, fit_returns
from domain.unit_linked.history import from_prices, from_simple_returns, last
from domain.unit_linked.regime_search import STARTS
from domain.unit_linked.returns import yearly_log_return

_TO_LOG_RETURNS = {"prices": from_prices, "returns": from_simple_returns}


def fit_request(request: ReturnsFitRequest) -> replies.ReturnsFitReply:
    kind = "returns" if request.prices is None else "prices"
    with within(kind):
        history = _TO_LOG_RETURNS[kind](np.array(getattr(request, kind), float))
    notices = []
    if "periods_per_year" not in request.model_fields_set:
        message = "The history was taken to be monthly. Give periods_per_year to say what it is."
        notices.append(Notice("periods_assumed", message))
    return _fit(history, kind, request.periods_per_year, request.windows, notices)


def fit_file(data: bytes, form: ReturnsFitForm, settings: Settings) -> replies.ReturnsFitReply:
    series = read_returns(data, form, settings)
    history = _TO_LOG_RETURNS[series.kind](series.values)
    reply = _fit(history, "file", series.periods_per_year, form.windows, series.warnings)
    reply["result"]["read_as"] = series.read_as
    return reply


def project_request(request: ReturnsProjectionRequest) -> replies.ReturnsProjectionReply:
    with within("returns"):
        model, notices = to_model(request.returns)
    factor = model.accumulation(request.periods)
    figures = [*factor.moments(), *factor.quantiles(np.array(request.quantiles))]
    mean, deviation, *quantiles = (existing(float(x)) for x in figures)
    if not np.isfinite(figures).all():
        message = (
            "Figures too large to compute are null. Check the model, or ask for fewer periods."
        )
        notices.append(Notice("too_large", message))
    result: replies.ReturnsProjection = {
        "years": request.periods / model.periods_per_year,
        "mean": mean,
        "standard_deviation": deviation,
        "thresholds": request.thresholds,
        "probabilities": factor.probabilities(np.array(request.thresholds)).tolist(),
        "quantile_levels": request.quantiles,
        "quantiles": quantiles,
    }
    return {"result": result, "warnings": warnings_reply(notices)}


def _fit(
    history: Floats,
    field: str,
    periods_per_year: int,
    windows: Sequence[int],
    read_notices: Iterable[Notice],
) -> replies.ReturnsFitReply:
    """`field` is where the request holds the history."""
    with within(field):
        whole = fit_returns(history, periods_per_year)
    notices, parts = [*read_notices, *whole.notices], []
    for index, count in enumerate(windows):
        with within("windows", index):
            part = fit_returns(last(history, count), periods_per_year)
        parts.append(_both_fits(part))
        notices += [each.about(f"Last {count}") for each in part.notices]
    result: replies.ReturnsFitResult = {
        **cast(replies.ReturnsFitResult, _both_fits(whole)),
        "windows": parts,
        "log_returns": history.tolist(),
        "regime_2_probabilities": whole.rsln2.in_regime_2.tolist(),
    }
    return {"result": result, "warnings": warnings_reply(notices)}


def _both_fits(fits: Fits) -> replies.ReturnsFits:
    return {
        "observations": fits.lognormal.score.observations,
        "preferred": fits.preferred("bic"),
        "preferred_by_aic": fits.preferred("aic"),
        "lognormal": _lognormal(fits.lognormal),
        "rsln2": _regimes(fits.rsln2),
    }


def _lognormal(fit: LognormalFit) -> replies.LognormalFitReply:
    mu, sigma = fit.standard_errors.tolist()
    return {
        "parameters": cast(
            replies.LognormalParameters, {"model": "lognormal", **asdict(fit.model)}
        ),
        "standard_errors": {"mu": mu, "sigma": sigma},
        **_score(fit),
    }


def _regimes(fit: RegimeFit) -> replies.RegimeFitReply:
    errors = None
    if fit.standard_errors is not None:
        named = zip(
            replies.RegimeFigures.__annotations__, fit.standard_errors.tolist(), strict=True
        )
        errors = cast(replies.RegimeFigures, dict(named))
    return {
        "parameters": cast(replies.RegimeParameters, {"model": "rsln2", **asdict(fit.model)}),
        "standard_errors": errors,
        "converged": fit.converged,
        "starts": len(STARTS),
        "starts_agreeing": fit.starts_agreeing,
        **_score(fit),
    }


def _score(fit: LognormalFit | RegimeFit) -> replies.ReturnsScore:
    drift, volatility = yearly_log_return(fit.model)
    return {
        "log_likelihood": fit.score.log_likelihood,
        "aic": fit.score.aic,
        "bic": fit.score.bic,
        "yearly_drift": drift,
        "yearly_volatility": volatility,
    }
