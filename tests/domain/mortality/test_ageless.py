"""Life expectancies on a constant force are its closed forms, however long they are."""

import math

import pytest

import lifequote
from tests.support.premiums import aged, constant_force

POLICY = {"death_benefit": 1000, "premium": {"annual": 1}}


def mean(force):
    return -1 / math.expm1(-force / 12) - 0.5


def settled(insured, policy=POLICY, **more):
    request = {"insured": insured, "policy": policy, "discount_rate": 0.1, **more}
    return lifequote.settlement(request).json["result"]


@pytest.mark.parametrize("force", [0.5, 0.02, 0.001])
def test_the_mean_and_the_median(force):
    result = settled(constant_force(force / 2, multiplier=2), offer=5)
    assert result["life_expectancy_months"] == pytest.approx(mean(force), rel=1e-10)
    median = result["median_life_expectancy_months"]
    assert median == pytest.approx(12 * math.log(2) / force, abs=0.01)
    longer = result["offer"]["if_longer"][-1]
    assert longer["life_expectancy_months"] == pytest.approx(longer["factor"] * mean(force))


def test_two_lives_means_add_up_to_those_of_the_two_deaths():
    one = constant_force(0.002)
    for other in (constant_force(0.004), aged(70)):
        first, second = (
            settled(one, POLICY | {"pays_on": each}, second_insured=other)["life_expectancy_months"]
            for each in ("first_death", "second_death")
        )
        assert first + second == pytest.approx(
            mean(0.002) + settled(other)["life_expectancy_months"]
        )
        assert first <= mean(0.006) * (1 + 1e-10)


@pytest.mark.parametrize(
    ("given", "months"),
    [
        ({"life_expectancy_factor": 1.25}, 1.25 * mean(0.01)),
        ({"life_expectancy_reports": [{"months": 1400}]}, 1400),
    ],
)
def test_a_solved_multiplier_gives_the_stated_mean(given, months):
    product = {"type": "whole_life", "benefit": 1}
    quote = lifequote.premium(insured=constant_force(0.01, **given), interest=0.05, product=product)
    assert mean(0.01 * quote.json["result"]["multiplier"]["mode"]) == pytest.approx(months)
