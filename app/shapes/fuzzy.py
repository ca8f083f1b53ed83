"""A fuzzy result in a reply: its alpha-cuts and its approximations."""

import math
from typing import Annotated, NotRequired

from typing_extensions import TypedDict

from app.shapes.base import doc
from app.shapes.replies import existing
from domain.arrays import Floats
from domain.fuzzy.quality import Bias, Quality
from domain.fuzzy.triangle import ALL_LEVELS, LEVELS, NEAR_CORE, OVERALL, Triangle
from domain.fuzzy.value import Approximation, FuzzyValue

_ALPHAS = LEVELS.tolist()


class TriangleReply(TypedDict):
    low: Annotated[float, doc("Lowest possible value, in the unit of the figure.")]
    mode: Annotated[float, doc("Likeliest value, in the unit of the figure.")]
    high: Annotated[float, doc("Highest possible value, in the unit of the figure.")]


class AlphaCut(TypedDict):
    alpha: Annotated[float, doc("Level of confidence: 0 admits every view, 1 only the likeliest.")]
    low: Annotated[float, doc("Least value at this level, in money.")]
    high: Annotated[float, doc("Greatest value at this level, in money.")]


class Ends(TypedDict):
    low: Annotated[float | None, doc("For the cuts' lower end; a pure number.")]
    high: Annotated[float | None, doc("For the cuts' upper end; a pure number.")]


class LevelError(Ends):
    alpha: Annotated[float, doc("Level of confidence, from 0 to 1.")]


class ErrorSummary(TypedDict):
    weighted_error: Annotated[Ends, doc("Mean relative error, weighted by alpha; 0.01 is 1%.")]
    rank_correlation: Annotated[Ends, doc("Spearman's correlation of alpha and the error.")]
    errors: NotRequired[
        Annotated[list[LevelError], doc("Relative error by level; with `?include=errors`.")]
    ]


class QualityReply(TypedDict):
    bias: Annotated[Bias, doc("Whether the triangle always errs to one side.")]
    preserves: Annotated[list[str], doc("What it shares with the exact result.")]
    overall: Annotated[ErrorSummary, doc("Over alpha = 0, 0.1, ..., 1.")]
    near_core: Annotated[ErrorSummary, doc("Over alpha = 0.90, 0.91, ..., 1.")]


class ApproximationReply(TriangleReply):
    quality: Annotated[QualityReply, doc("How closely it follows the exact alpha-cuts.")]


class Approximations(TypedDict):
    secant: Annotated[ApproximationReply, doc("Through the worst, likeliest and best scenario.")]
    gradient: Annotated[ApproximationReply, doc("From the slopes at the likeliest scenario.")]
    expected_interval: Annotated[
        ApproximationReply, doc("The nearest triangle with the same expected interval.")
    ]


def triangle_reply(triangle: Triangle) -> TriangleReply:
    return {"low": triangle.low, "mode": triangle.mode, "high": triangle.high}


def cuts_reply(cuts: Floats) -> list[AlphaCut]:
    """From `[(low, high), level]` at the eleven levels."""
    rows = zip(_ALPHAS, *cuts.tolist(), strict=True)
    return [{"alpha": alpha, "low": low, "high": high} for alpha, low, high in rows]


def approximations_reply(value: FuzzyValue, with_errors: bool) -> Approximations:
    def reply(approximation: Approximation) -> ApproximationReply:
        quality = approximation.quality
        return {
            **triangle_reply(approximation.triangle),
            "quality": {
                "bias": quality.bias,
                "preserves": list(approximation.preserves),
                "overall": _summary(quality, 0, with_errors),
                "near_core": _summary(quality, 1, with_errors),
            },
        }

    return {
        "secant": reply(value.secant),
        "gradient": reply(value.gradient),
        "expected_interval": reply(value.expected_interval),
    }


def _summary(quality: Quality, grid: int, with_errors: bool) -> ErrorSummary:
    summary: ErrorSummary = {
        "weighted_error": _ends(*quality.weighted_error[grid]),
        "rank_correlation": _ends(*quality.rank_correlation[grid]),
    }
    if with_errors:
        levels = (OVERALL, NEAR_CORE)[grid]
        sizes = abs(quality.errors[:, levels])
        rows = zip(ALL_LEVELS[levels].tolist(), *sizes.tolist(), strict=True)
        summary["errors"] = [{"alpha": alpha, **_ends(low, high)} for alpha, low, high in rows]
    return summary


def _ends(low: float, high: float) -> Ends:
    if math.isfinite(low + high):
        return {"low": low, "high": high}
    return {"low": existing(low), "high": existing(high)}
