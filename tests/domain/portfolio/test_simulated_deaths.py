"""One death for each life, and what the paths say."""

from datetime import date

import numpy as np
import pytest
from scipy import stats

from domain.fuzzy.triangle import Triangle
from domain.interest.yields import all_yields
from domain.portfolio.assumptions import Assumptions
from domain.portfolio.deaths import add_paths, paying_slots
from domain.portfolio.draws import mortality_factors, uniforms
from domain.portfolio.simulation import simulate
from domain.portfolio.tape import life_keys
from domain.settlement.policy import Terms
from tests.support.portfolios import POLICY, assert_same_figures, made_up, valued
from tests.support.replies import warning_codes

MANY = {"paths": 4000, "seed": 3}


def value_spread(rows, **assumed):
    return valued(rows, simulation=MANY, **assumed).result["simulation"]["value"]


def test_draws_are_uniform_antithetic_and_independent_between_lives_and_seeds():
    names = np.array([f"L{number}" for number in range(200)], object)
    keys = life_keys(names, names, 0)
    draws = uniforms(keys, 1000, seed=1)
    firsts = draws[:, ::2]
    assert (firsts + draws[:, 1::2] == 1).all()
    assert stats.kstest(firsts.ravel(), "uniform").pvalue > 0.01
    for other in (np.roll(firsts, 1, 0), np.roll(firsts, 1, 1), uniforms(keys, 1000, 2)[:, ::2]):
        assert abs(np.corrcoef(firsts.ravel(), other.ravel())[0, 1]) < 0.01


def test_a_life_dies_in_the_last_slot_whose_survival_is_above_its_draw():
    slots = np.arange(300)
    smooth, barely_falling = np.exp(-((slots / 80) ** 2)), 1 - slots / 1e5
    in_steps, at_once = 1 - slots // 100 / 4, 1.0 * (slots == 0)
    curves, keys = np.array([smooth, barely_falling, in_steps, at_once]), np.uint64([1, 2, 3, 4])
    assumed = Assumptions(date(2026, 6, 15), Triangle.crisp(0.1), (), paths=4000, seed=2)

    found = paying_slots([curves], keys[:, None], "second_death", assumed)

    above = curves[:, None] > uniforms(keys, assumed.paths, assumed.seed)[:, :, None]
    np.testing.assert_array_equal(found, above.sum(axis=2) - 1)


@pytest.mark.parametrize(
    "assumed",
    [
        {},
        {"timing": "annual", "collection_lag_months": 2.5, "pays_on": "first_death"},
        {"maturity_age": 95, "at_maturity": "endow"},
    ],
)
def test_the_simulated_mean_is_the_price_within_its_standard_error(assumed):
    result = valued(made_up(25), simulation=MANY, **assumed).result
    value = result["simulation"]["value"]
    assert abs(value["mean"] - result["price"]) < 3.5 * value["standard_error"]
    assert value["standard_error"] < value["standard_deviation"] / np.sqrt(MANY["paths"])


def test_one_policys_paths_have_its_exact_distribution(client):
    request = {
        "insured": {name: POLICY[name] for name in ("sex", "age", "multiplier")},
        "policy": {"death_benefit": 1000, "premium": {"annual": 30}},
        "discount_rate": 0.14,
        "timing": "monthly",
    }
    quote = client.post("/v1/quotes/settlement?store=false", json=request).json()
    exact, simulated = quote["result"]["distribution"], value_spread([POLICY])
    assert simulated["standard_deviation"] == pytest.approx(exact["standard_deviation"], rel=0.03)
    assert simulated["percentiles"] == pytest.approx(exact["percentiles"], abs=30)


def test_policies_on_one_life_die_together_and_on_different_lives_apart():
    one = value_spread([POLICY | {"insured_id": "A"}])["standard_deviation"]
    together = value_spread(9 * [POLICY | {"insured_id": "A"}], block_size=2)
    assert together["standard_deviation"] == pytest.approx(9 * one, rel=1e-12)
    assert value_spread(9 * [POLICY])["standard_deviation"] == pytest.approx(3 * one, rel=0.06)


def test_a_life_dies_once_whether_it_is_first_or_second_on_a_policy():
    # On every path, a first-death and a second-death policy add up to one on each life.
    a, b = POLICY | {"insured_id": "A"}, POLICY | {"insured_id": "B", "age": 85}

    def joint(first, second, pays_on):
        other = {f"{name}_2": second[name] for name in ("insured_id", "sex", "age", "multiplier")}
        return first | other | {"pays_on": pays_on}

    both = valued([joint(a, b, "first_death"), joint(b, a, "second_death")])
    np.testing.assert_allclose(both.totals.simulated, valued([a, b]).totals.simulated, atol=1e-9)


def test_the_seed_fixes_the_paths_whatever_the_order_of_the_rows():
    rows = made_up(20)
    first = valued(rows).result["simulation"]
    assert_same_figures(valued(rows[::-1]).result["simulation"], first)
    unseeded = valued(rows, simulation={"paths": 40})
    assert unseeded.result["simulation"]["value"] != first["value"]
    again = valued(rows, simulation=unseeded.findings["assumptions"]["simulation"])
    assert again.result == unseeded.result


def test_peak_cash_yield_and_loss_are_those_of_each_path():
    times = np.arange(4.0)
    paths = [[-10, -10, 50, -5], [-10, 200, -10, 0], [-10, -10, -10, 0], [0, 0, 0, 133.1]]
    found = simulate(times, np.array(paths, float), 0.1, cost=100)

    yields = [max(all_yields(times, np.array(x) - [100, 0, 0, 0]), default=-1) for x in paths]
    assert yields[2:] == pytest.approx([-1, 0.1])
    assert found.yields.mean == pytest.approx(np.mean(yields))
    assert found.peak_cash.mean == pytest.approx((20 + 10 + 30 + 0) / 4)
    assert found.losses.mean == 0.5
    assert [notice.code for notice in found.notices] == ["paths_without_irr"]


def test_a_portfolio_worth_nothing_has_no_yield_without_an_offer():
    outcome = valued([POLICY | {"annual_premium": 500}])
    assert outcome.result["simulation"]["irr"] is None
    assert "no_simulated_irr" in warning_codes(outcome.findings)


@pytest.mark.parametrize("share_due", [0, 0.3, 1])
def test_summing_premiums_by_run_charges_each_policy_up_to_its_death(share_due):
    random, slots = np.random.default_rng(5), np.arange(30)
    premiums = random.random((4, 6)).repeat(5, axis=1) * (random.random(30) < share_due)
    premiums[0, 17:] = 0
    benefits, deaths = random.random((4, 30)), random.integers(0, 30, (4, 150))
    flows = np.zeros((150, 32))

    add_paths(Terms(np.zeros((2, 30)), benefits, premiums), deaths, slots, slots + 2, flows)

    expected = np.zeros((150, 32))
    for (policy, path), death in np.ndenumerate(deaths):
        expected[path, : death + 1] -= premiums[policy, : death + 1]
        expected[path, death + 2] += benefits[policy, death]
    np.testing.assert_allclose(flows, expected, atol=1e-14)


def test_the_factors_on_mortality_are_lognormal_in_antithetic_pairs():
    normals = np.log(mortality_factors(0.25, 4000, seed=1)) / 0.25
    np.testing.assert_allclose(normals[::2], -normals[1::2], atol=1e-9)
    assert stats.kstest(normals[::2], "norm").pvalue > 0.01


def test_the_error_leaves_the_first_simulation_alone_and_at_0_the_two_agree():
    usual, none = (
        valued(made_up(10), simulation={"paths": 40, "seed": 7} | given).result["simulation"]
        for given in ({}, {"mortality_error": 0})
    )
    luck_alone = {name: usual[name] for name in usual["with_mortality_error"]}
    assert none["with_mortality_error"] == luck_alone == {name: none[name] for name in luck_alone}
    assert usual["mortality_error"] == 0.25
    assert usual["with_mortality_error"]["value"] != usual["value"]


@pytest.mark.parametrize("mortality", [{"table": "sult"}, {"multiplier_rule": "force"}], ids=str)
def test_a_path_with_the_error_is_a_path_with_every_force_multiplied_by_its_factor(mortality):
    def paths(factor, error):
        second = {"sex_2": "female", "age_2": 85, "multiplier_2": factor}
        rows = [POLICY | {"multiplier": 2 * factor}, POLICY | {"multiplier": factor} | second]
        simulation = {"paths": 4, "seed": 2, "mortality_error": error}
        totals = valued(rows, mortality=mortality, simulation=simulation).totals
        return totals.simulated_with_error if error else totals.simulated

    with_error = paths(1.0, 1)
    for path, factor in enumerate(mortality_factors(1, 4, seed=2).tolist()):
        flows = np.trim_zeros(paths(factor, 0)[path], "b")
        np.testing.assert_allclose(np.trim_zeros(with_error[path], "b"), flows, atol=1e-9)
