"""Turn several experts' point opinions into one triangle."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import fsum
from operator import mul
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
    low, mode, high = [least + width * share for share in _cheng(shares)]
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
    first_inside = bisect_left(opinions, triangle.low - rounding)
    if first_inside < bisect_right(opinions, triangle.high + rounding):
        return []
    message = (
        f"The opinions run from {opinions[0]:g} to {opinions[-1]:g}, but their range, "
        f"{triangle.low:.4g} to {triangle.high:.4g}, holds none of them. Use "
        '"method": "range", or give low, mode and high.'
    )
    return [Notice("opinions_outside_range", message)]


def _cheng(opinions: list[float]) -> tuple[float, float, float]:
    """For ascending opinions scaled to run from 0 to 1, where running sums give the distances."""
    count, total, so_far, closeness = len(opinions), fsum(opinions), 0.0, []
    for rank, opinion in enumerate(opinions, 1):
        so_far += opinion
        closeness.append(1 / (opinion * (2 * rank - count) + total - 2 * so_far))
    scale = fsum(closeness)
    weights = [each / scale for each in closeness]
    mode = _mean(opinions, weights)
    deviation = fsum(map(mul, weights, [abs(opinion - mode) for opinion in opinions]))
    lower, upper = bisect_left(opinions, mode - 1e-9), bisect_right(opinions, mode + 1e-9)
    below = _mean(opinions[:lower], weights[:lower])
    above = _mean(opinions[upper:], weights[upper:])
    ratio = (mode - below) / (above - mode)
    right = 3 * (1 + ratio) * deviation / (1 + ratio**2)
    return mode - ratio * right, mode, mode + right


def _mean(opinions: list[float], weights: list[float]) -> float:
    return fsum(map(mul, weights, opinions)) / fsum(weights)
