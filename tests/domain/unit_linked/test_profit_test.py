import math
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.unit_linked.contract import Contract, DeathBenefit, Expenses, Policy
from domain.unit_linked.profit_test import payback, profit_test
from domain.unit_linked.projection import Simulation
from domain.unit_linked.returns import Fixed, Lognormal, RegimeSwitching
from domain.unit_linked.samples import tail_expectation
from tests.support.unit_linked import HARDY, guaranteed_policy

POLICY = guaranteed_policy()
RUN = Simulation(5000, seed=3)


def test_two_years_worked_by_hand():
    benefit = DeathBenefit("plus_fund", 1000)
    contract = Contract(2, 1, 100, 50, 0.6, 0.8, 0.1, 1.0, benefit)
    policy = Policy(contract, np.array([1, 0.99, 0.9702]), 0.05, 0.1, Expenses(20, 4, 0.04), 0.5)
    test = profit_test(policy, Fixed(0.2), RUN)
    # 100 is invested, and grows to 120 less 12, then to 129.6 less 12.96.
    assert [year.mean for year in test.projection.fund] == pytest.approx([108, 116.64])
    first = (150 - 100 - 10) * 1.05 + 12 - 10
    second = -4 * 1.05 + 12.96 - 20 - 0.98 * (150 - 116.64)
    assert test.signature == pytest.approx([-20, first, 0.495 * second])
    assert test.npv.band.mean == pytest.approx(-20 + first / 1.1 + 0.495 * second / 1.21)
    assert test.margin == pytest.approx(test.npv.band.mean / 150)
    assert test.payback_year == 1


@pytest.mark.parametrize("multiple", [0.0, 0.9, 1.0])
def test_a_large_fund_does_not_turn_deaths_into_profit(multiple):
    benefit = DeathBenefit("greater_of", 100, multiple)
    assert benefit.at_risk(np.array([40.0, 500.0])).tolist() == [60, 0]


@given(st.floats(-0.5, 1), st.sampled_from([1, 4, 12]))
def test_zero_volatility_is_the_fixed_model(rate, periods):
    mu, few = math.log1p(rate) / periods, Simulation(10, seed=1)
    fixed = profit_test(POLICY, Fixed(rate), few)
    for model in (Lognormal(mu, 0, periods), RegimeSwitching(mu, 0, 0.3, mu, 0, 0.2, periods)):
        test = profit_test(POLICY, model, few)
        assert test.signature == pytest.approx(fixed.signature, rel=1e-9, abs=1e-7)
        assert test.npv.band.percentiles == pytest.approx(fixed.npv.band.mean, rel=1e-9, abs=1e-7)


def test_rsln2_with_equal_regimes_is_lognormal_on_every_path():
    equal = profit_test(POLICY, RegimeSwitching(0.005, 0.04, 0.1, 0.005, 0.04, 0.3, 12), RUN)
    plain = profit_test(POLICY, Lognormal(0.005, 0.04, 12), RUN)
    assert equal.projection.npvs == pytest.approx(plain.projection.npvs, abs=1e-8)


def test_models_share_their_random_numbers_whatever_their_periods():
    monthly = profit_test(POLICY, Lognormal(0.005, 0.04, 12), RUN)
    yearly = profit_test(POLICY, Lognormal(0.06, 0.04 * math.sqrt(12), 1), RUN)
    assert monthly.projection.npvs == pytest.approx(yearly.projection.npvs, abs=1e-8)


def test_common_random_numbers_make_a_difference_surer_than_either_figure():
    base = profit_test(POLICY, HARDY, RUN)
    other = profit_test(POLICY, replace(HARDY, mu1=0.012), RUN)
    gain = other.gain_over(base)
    assert gain.mean == pytest.approx(other.npv.band.mean - base.npv.band.mean)
    assert 0 < gain.standard_error < base.npv.band.standard_error / 5


@pytest.mark.parametrize("model", [HARDY, Lognormal(0.07, 0.15, 1)])
@pytest.mark.parametrize("block", [1, 7, 256])
def test_a_seed_gives_the_same_answer_whatever_the_block_size(model, block):
    whole, pieces = (profit_test(POLICY, model, Simulation(300, 9, size)) for size in (300, block))
    assert np.array_equal(pieces.projection.npvs, whole.projection.npvs)
    assert np.array_equal(pieces.signature, whole.signature)
    for ours, theirs in zip(pieces.projection.fund, whole.projection.fund, strict=True):
        assert np.array_equal(ours.percentiles, theirs.percentiles)


def test_the_mean_signature_is_worth_the_mean_npv_and_nothing_at_its_irr():
    test = profit_test(POLICY, HARDY, RUN)
    assert test.present_values.sum() == pytest.approx(test.npv.band.mean, rel=1e-12)
    assert test.signature @ (1 + test.irr) ** -np.arange(11.0) == pytest.approx(0, abs=1e-8)


def test_a_contract_linear_in_the_fund_has_the_mean_npv_of_the_mean_growth():
    policy = guaranteed_policy(maturity_guarantee=0, death_benefit=DeathBenefit("plus_fund", 900))
    exact = profit_test(policy, Fixed(math.expm1(0.07 + 0.15**2 / 2)), RUN).npv.band.mean
    npv = profit_test(policy, Lognormal(0.07, 0.15, 1), Simulation(100_000, 4)).npv.band
    assert npv.mean == pytest.approx(exact, abs=4 * npv.standard_error)


def test_a_single_premiums_fund_bands_are_the_exact_quantiles():
    policy = replace(POLICY, contract=Contract(10, 1, 1.0))
    band = profit_test(policy, HARDY, Simulation(100_000, 4)).projection.fund[-1]
    exact = HARDY.accumulation(120).quantiles(np.array([0.05, 0.5, 0.95]))
    assert band.percentiles[[1, 4, 7]] == pytest.approx(exact, rel=0.015)


def test_standard_errors_match_the_spread_between_seeds():
    policy = guaranteed_policy(term=3)
    risks = [profit_test(policy, HARDY, Simulation(2000, seed)).npv for seed in range(150)]
    for name in ("band", "tail_expectation", "probability_of_loss"):
        estimates = [getattr(risk, name) for risk in risks]
        claimed = np.mean([each.standard_error for each in estimates])
        assert claimed == pytest.approx(np.std([each.mean for each in estimates]), rel=0.2)


@pytest.mark.parametrize(("level", "expected"), [(0, 5.5), (0.75, 1.8), (0.8, 1.5), (0.99, 1)])
def test_the_tail_expectation_counts_a_boundary_path_in_part(level, expected):
    assert tail_expectation(np.arange(10.0, 0, -1), level).mean == pytest.approx(expected)


@pytest.mark.parametrize(
    ("values", "year", "codes"),
    [
        ([-10, 4, 6, 1], 2, []),
        ([0, 3, 3], 0, []),
        ([0, -5, 2, 4], 3, []),
        ([-10, 12, -5], 1, ["payback_reversed"]),
        ([-10, 4, 4], None, ["no_payback"]),
    ],
)
def test_payback_is_the_first_year_that_repays_the_outlay(values, year, codes):
    found, notices = payback(np.array(values, float))
    assert (found, [notice.code for notice in notices]) == (year, codes)


def test_a_mean_that_rests_on_one_path_is_flagged():
    test = profit_test(guaranteed_policy(term=60), Lognormal(0, 1, 1), Simulation(200, 1))
    assert {"heavy_tail", "few_tail_paths", "npv_sign_uncertain"} <= {n.code for n in test.notices}


def test_memory_does_not_grow_with_the_term():
    peaks = []
    for term in (5, 100):
        tracemalloc.start()
        profit_test(guaranteed_policy(term), HARDY, Simulation(20_000, 1))
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]
