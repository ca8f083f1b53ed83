"""Turn several experts' point opinions into one triangle."""

from collections.abc import Sequence
from itertools import accumulate
from math import fsum
from typing import Literal

from domain.errors import InputError, Notice
from domain.fuzzy.triangle import Triangle

Method = Literal["cheng", "range"]


def from_opinions(
    opinions: Sequence[float], method: Method = "cheng"
) -> tuple[Triangle, list[Notice]]:
    """`cheng` (2004) trusts an opinion more the closer it lies to the others.

    `range` is the least, the mean and the greatest.
    """
    if not opinions:
        raise InputError("Give at least one opinion.", "opinions")
    ordered = sorted(opinions)
    least, greatest = ordered[0], ordered[-1]
    if least == greatest:
        return Triangle.crisp(least), []
    width = greatest - least
    shares = [(opinion - least) / width for opinion in ordered]
    if method == "range":
        return Triangle(least, least + width * fsum(shares) / len(shares), greatest), []
    low, mode, high = (least + width * share for share in _cheng(shares))
    if low <= 0 < least:
        message = (
            f"The opinions are so far apart that their range would start at {low:.4g}; it starts "
            f"at the smallest opinion, {least:g}, instead."
        )
        return Triangle(least, mode, high), [Notice("support_clipped", message)]
    triangle = Triangle(low, mode, high)
    return triangle, _none_inside(triangle, ordered)


def _none_inside(triangle: Triangle, opinions: list[float]) -> list[Notice]:
    """Many equal opinions and one apart draw the whole range into the gap between them."""
    rounding = 1e-9 * (opinions[-1] - opinions[0])
    if any(triangle.low - rounding <= each <= triangle.high + rounding for each in opinions):
        return []
    message = (
        f"The opinions run from {opinions[0]:g} to {opinions[-1]:g}, but their range, "
        f"{triangle.low:.4g} to {triangle.high:.4g}, holds none of them. Use "
        '"method": "range", or give low, mode and high.'
    )
    return [Notice("opinions_outside_range", message)]


def _cheng(opinions: list[float]) -> tuple[float, float, float]:
    """For ascending opinions scaled to run from 0 to 1, where running sums give the distances."""
    count, total = len(opinions), fsum(opinions)
    closeness = [
        1 / (opinion * (2 * rank - count) + total - 2 * so_far)
        for rank, (opinion, so_far) in enumerate(
            zip(opinions, accumulate(opinions), strict=True), 1
        )
    ]
    scale = fsum(closeness)
    weighted = [
        (weight / scale, opinion) for weight, opinion in zip(closeness, opinions, strict=True)
    ]
    mode = _mean(weighted)
    deviation = fsum([weight * abs(opinion - mode) for weight, opinion in weighted])
    below = _mean([pair for pair in weighted if pair[1] < mode - 1e-9])
    above = _mean([pair for pair in weighted if pair[1] > mode + 1e-9])
    ratio = (mode - below) / (above - mode)
    right = 3 * (1 + ratio) * deviation / (1 + ratio**2)
    return mode - ratio * right, mode, mode + right


def _mean(weighted: list[tuple[float, float]]) -> float:
    return fsum([weight * x for weight, x in weighted]) / fsum([weight for weight, _ in weighted])
