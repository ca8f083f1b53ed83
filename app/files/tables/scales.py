"""Whether rates are written as probabilities, per cent or per mille."""

import math
from collections.abc import Sequence

from app.files.tables.headings import Heading
from domain.errors import Notice
from domain.mortality.plausibility import level

_SCALES = (100, 1000, 10_000, 100_000)
_FEWEST_AGES, _OLD = 10, 50
_NEAR, _FAR = 3.2, 15
"""Within the first of these factors of typical mortality lies only one power of ten."""


def rate_scale(
    ages: Sequence[int], values: Sequence[float], heading: Heading
) -> tuple[int, list[Notice]]:
    """What the figures are per. In doubt it is 1, so that a figure above 1 is refused."""
    times, top = level(ages, values), max(values)
    if heading.scale:
        # A workbook keeps 0.5% as 0.005, under a heading that says per cent.
        if top <= 1 and ages[-1] >= _OLD and times < _NEAR and times / heading.scale < 1 / _FAR:
            message = (
                f"The heading says per {heading.scale:,}, but the figures are probabilities "
                "already, and were read as such. Set `scale` to say otherwise."
            )
            return 1, [Notice("scale_inferred", message)]
        return heading.scale, []
    # A title's "per 100,000" may be about the survivors.
    if (per := heading.title_scale) and times > _FAR and 1 / _FAR < times / per < _NEAR:
        return per, []
    if top <= 1:
        return 1, _may_be_percent(top, times)
    if times < _FAR or len(ages) < _FEWEST_AGES or ages[-1] < _OLD:
        return 1, []
    fitting = [per for per in _SCALES if per == values[-1] == top] or [
        per for per in _SCALES if 1 / _NEAR < times / per < _NEAR
    ]
    return _inferred(fitting[0]) if fitting else (1, [])


def survival_scale(values: Sequence[float], heading: Heading) -> tuple[int, list[Notice]]:
    """Yearly survival is near 1, so the size of the figures gives their scale."""
    usual = sorted(values)[len(values) // 2]
    per = 10 ** math.ceil(math.log10(usual)) if usual > 1 else 1
    if per not in _SCALES:
        return 1, []
    return (per, []) if per in (heading.scale, heading.title_scale) else _inferred(per)


def _may_be_percent(top: float, times: float) -> list[Notice]:
    """Young people's rates stay below 1 even as percentages, so either reading is possible."""
    if not 1 / _NEAR < times / 100 < _FAR:
        return []
    message = (
        f"The file does not give the scale. The figures, up to {top:g}, were read as "
        "probabilities, but look more like mortality as per cent or per mille. Set `scale` to say."
    )
    return [Notice("scale_inferred", message)]


def _inferred(per: int) -> tuple[int, list[Notice]]:
    message = (
        f"The file does not give the scale. The figures were read as per {per:,}, where they look "
        "like mortality. Set `scale` to say otherwise."
    )
    return per, [Notice("scale_inferred", message)]
