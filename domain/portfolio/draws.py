"""The random numbers of a portfolio's simulation.

A draw is a function of the seed, a key and the path's number alone. So a life dies at the same
time on all its policies, and a path has the same error in mortality, whichever block or machine
values them.
"""

from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from domain.arrays import Floats
from domain.compiled import compiled

_KEY_OF_THE_ERROR = np.zeros(1, np.uint64)  # no life has the key 0


def uniforms(keys: NDArray[np.uint64], paths: int, seed: int) -> Floats:
    """`[life, path]`, strictly between 0 and 1. Paths 2k and 2k + 1 are an antithetic pair."""
    draws = np.empty((len(keys), paths))
    _split_mix(keys ^ np.random.SeedSequence(seed).generate_state(1, np.uint64), draws)
    return draws


def mortality_factors(mortality_error: float, paths: int, seed: int) -> Floats:
    """By path, the factor on every life's force of mortality: `exp(mortality_error x Z)`.

    `Z` is standard normal, and has opposite signs on the two paths of a pair.
    """
    shares = uniforms(_KEY_OF_THE_ERROR, paths, seed)[0].tolist()
    normals: Floats = np.array(list(map(NormalDist().inv_cdf, shares)))
    return np.exp(mortality_error * normals)


@compiled
def _split_mix(keys: NDArray[np.uint64], draws: Floats) -> None:
    """The SplitMix64 generator, which can start a stream from each key at no cost."""
    for life in range(len(keys)):
        for pair in range(draws.shape[1] // 2):
            bits = keys[life] + np.uint64(pair + 1) * np.uint64(0x9E3779B97F4A7C15)
            bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
            bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
            bits ^= bits >> np.uint64(31)
            draw = ((bits >> np.uint64(12)) + 0.5) / 2.0**52
            draws[life, 2 * pair], draws[life, 2 * pair + 1] = draw, 1.0 - draw
