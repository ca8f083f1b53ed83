"""The triangular fuzzy number, and the levels of confidence at which it is cut."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from domain.arrays import Floats
from domain.compiled import compiled
from domain.errors import InputError

LEVELS = np.arange(11) / 10
NEAR_CORE_LEVELS = np.arange(90, 101) / 100
ALL_LEVELS = np.concatenate([LEVELS[:9], NEAR_CORE_LEVELS])
# Where LEVELS and NEAR_CORE_LEVELS stand in ALL_LEVELS.
OVERALL = np.array([*range(10), 19])
NEAR_CORE = np.arange(9, 20)


@dataclass(frozen=True)
class Triangle:
    """Possible from `low` to `high`, and fully plausible at `mode`."""

    low: float
    mode: float
    high: float

    def __post_init__(self) -> None:
        if not self.low <= self.mode <= self.high:
            raise InputError(
                f"Give low <= mode <= high, not {self.low:g}, {self.mode:g}, {self.high:g}."
            )

    @classmethod
    def crisp(cls, value: float) -> Self:
        return cls(value, value, value)

    @property
    def is_crisp(self) -> bool:
        return self.low == self.high

    @property
    def corners(self) -> tuple[float, float, float]:
        return self.low, self.mode, self.high


def cut(triangles: Floats, levels: Floats) -> Floats:
    """The alpha-cuts of triangles `[..., (low, mode, high)]`, as `[..., (low, high), level]`."""
    rows = np.ascontiguousarray(triangles, float).reshape(-1, 3)
    cuts = np.empty((len(rows), 2, len(levels)))
    _cut(rows, levels, cuts)
    return cuts.reshape(*triangles.shape[:-1], 2, len(levels))


@compiled
def _cut(triangles: Floats, levels: Floats, cuts: Floats) -> None:
    for row in range(len(triangles)):
        mode = triangles[row, 1]
        for end in range(2):
            # Measured from the mode, so that the core and a crisp number come out exact.
            spread = triangles[row, 2 * end] - mode
            for index in range(len(levels)):
                cuts[row, end, index] = mode + spread * (1 - levels[index])
