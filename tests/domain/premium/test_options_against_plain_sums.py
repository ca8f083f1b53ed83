"""Every contract option, against a calculation that writes out each death's payments."""

import math

import numpy as np
import pytest

from domain.interest.curves import FlatCurve, by_year
from domain.mortality.laws import SULT
from domain.premium.contract import METHODS, Expenses, Product
from domain.premium.distorted import Distorted
from domain.premium.distortions import CteMixture
from domain.premium.losses import loss_risk, standard_deviations
from domain.premium.outcomes import Outcomes
from domain.premium.principles import Exponential, Percentile
from domain.statistics import PERCENTS
from tests.support.plain_premiums import (
    Plain,
    chance_above,
    deviation,
    mean,
    table_survival,
    worst_mean,
)
from tests.support.premiums import TABLE, life, makeham_survival, valued

ON_TABLE = life(78.4, TABLE), table_survival(TABLE.rates, TABLE.first_age, 78.4)
ON_LAW = life(84), lambda t: makeham_survival(SULT, 84, t)
FLAT = FlatCurve(0.05), lambda t: 1.05**-t
RISING = by_year([0.02, 0.07]), lambda t: 1.02 ** -min(t, 1) * 1.07 ** -max(t - 1, 0)
EXPENSES = {
    "initial_fixed": 30,
    "initial_share": 0.2,
    "renewal_fixed": [5, 9, 2],
    "renewal_share": [0.1, 0.03],
}
PAID = {"premium_pattern": [0.5, 2, 0, 1], "expenses": EXPENSES, "charged_premium": 170}
ANNUITY = {"type": "annuity", "deferral": 2, "certain_years": 2, "benefit_growth": 0.03}
CONTRACTS = {
    "term": ({"type": "term", "return_of_premium": "both", "benefit_growth": 0.04}, 4),
    "deferred": ({"type": "term", "return_of_premium": "death", "deferral": 2, "frequency": 3}, 2),
    "endowment": ({"type": "endowment", "return_of_premium": "maturity", "frequency": 12}, 1),
    "savings": ({"type": "pure_endowment", "return_of_premium": "death"}, 12),
    "annuity": (ANNUITY | {"return_of_premium": "death", "frequency": 2}, 3),
    "arrears": (ANNUITY | {"return_of_premium": "both", "frequency": 4, "in_arrears": True}, 1),
}
SHARED = ANNUITY | {"survivor_share": 0.6, "return_of_premium": "death", "frequency": 2}


def both_ways(product, lives, interest=FLAT, slices=120, **terms):
    product, terms = {"benefit": 1000, "term": 5, **product}, {"premium_term": 4, **PAID, **terms}
    insureds, survivals = zip(*lives, strict=True)
    plain = Plain({"product": product, **terms}, survivals, interest[1], slices)
    terms["expenses"] = Expenses(**terms["expenses"])
    return valued(Product(**product), insureds, interest[0], **terms), plain


def assert_agree(valuation, plain, tolerance, years=(1, 3, 4)):
    def near(expected):
        return pytest.approx(expected, rel=tolerance, abs=100 * tolerance)

    charged = plain.request["charged_premium"]
    assert valuation.net.annual == near(plain.net)
    assert valuation.net.single == near(mean(plain.paid_out(plain.net)))
    assert valuation.gross_premium == near(plain.gross)
    assert valuation.expected_profit == near(-mean(plain.losses(charged, expenses=True)))
    spreads = deviation(plain.paid_out(plain.net)), deviation(plain.losses(charged, expenses=True))
    assert standard_deviations(Outcomes.of(valuation)) == near(spreads)
    net, gross = valuation.reserves()
    for year in years:
        assert net[year] == near(mean(plain.losses(plain.net, now=year)))
        assert gross[year] == near(mean(plain.losses(charged, expenses=True, now=year)))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", CONTRACTS)
def test_each_option_under_each_method_at_a_fractional_age(name, method):
    product, frequency = CONTRACTS[name]
    interest = FLAT if method == "apportionable" else RISING
    slices, tolerance = (12, 1e-11) if method == "discrete" else (120, 3e-6)
    terms = {"method": method, "premium_frequency": frequency}
    assert_agree(*both_ways(product, [ON_TABLE], interest, slices, **terms), tolerance)


@pytest.mark.parametrize(("premiums", "claims"), [(52, 1), (13, 52), (365, 5), (2, 365)])
@pytest.mark.parametrize("insured", [ON_TABLE, ON_LAW], ids=["table", "law"])
def test_frequent_premiums_are_returned_to_the_last_instalment(insured, premiums, claims):
    product = {"type": "term", "term": 2, "return_of_premium": "death", "frequency": claims}
    terms = {"premium_frequency": premiums, "premium_term": 1}
    valuation, plain = both_ways(product, [insured], FLAT, math.lcm(premiums, claims), **terms)
    assert valuation.net.refund / valuation.net.annual == pytest.approx(
        plain.means.refunds, rel=1e-10
    )


@pytest.mark.parametrize(
    ("method", "slices", "tolerance"), [("discrete", 2, 1e-11), ("continuous", 4, 5e-3)]
)
def test_a_survivors_share_with_years_certain_and_a_refund(method, slices, tolerance):
    assert_agree(*both_ways(SHARED, [ON_TABLE, ON_LAW], RISING, slices, method=method), tolerance)


@pytest.fixture(scope="module", params=["refund", "survivor"])
def discrete(request):
    if request.param == "refund":
        valuation, plain = both_ways(CONTRACTS["term"][0], [ON_LAW], FLAT, 4, premium_frequency=4)
    else:
        valuation, plain = both_ways(SHARED, [ON_LAW, ON_TABLE], FLAT, 2)
    return Outcomes.of(valuation), plain


def test_the_percentile_premium_is_the_least_that_makes_a_loss_rare(discrete):
    outcomes, plain = discrete
    loaded = Percentile(0.1).load(outcomes)
    above, below = (chance_above(plain.losses(loaded.annual * k), 0) for k in (1 + 1e-9, 1 - 1e-9))
    assert above <= 0.1 < below
    paid_out = plain.paid_out(loaded.annual)
    above, below = (chance_above(paid_out, loaded.single * k) for k in (1 + 1e-9, 1 - 1e-9))
    assert above <= 0.1 < below


def test_the_exponential_premium_leaves_the_insurer_indifferent(discrete):
    outcomes, plain = discrete
    losses = plain.losses(Exponential(0.002).load(outcomes).annual)
    assert mean((math.exp(0.002 * loss), chance) for loss, chance in losses) == pytest.approx(1)


def test_a_distorted_premium_pays_for_its_own_return(discrete):
    outcomes, plain = discrete
    principle, annuity = Distorted(CteMixture([0.6], [1.0])), plain.means.premiums
    premium = principle.premium(principle.with_refunds(outcomes.points, annuity))
    expected = worst_mean(plain.paid_out(premium.by_probabilities / annuity), 0.4)
    assert [premium.by_probabilities, premium.by_outcomes] == pytest.approx([expected] * 2)


def assert_percentiles(outcomes, plain, tolerance):
    chance, percentiles = loss_risk(outcomes)
    losses = plain.losses(plain.request["charged_premium"], expenses=True)
    assert chance == pytest.approx(chance_above(losses, 0), abs=tolerance)
    for share, value in zip(np.array(PERCENTS) / 100, percentiles, strict=True):
        assert chance_above(losses, value + 1e-8) <= 1 - share + tolerance
        assert chance_above(losses, value - 1e-8) > 1 - share - tolerance


def test_the_percentiles_of_the_loss_at_a_charged_premium(discrete):
    assert_percentiles(*discrete, 1e-12)


def test_those_percentiles_when_claims_are_paid_at_death():
    valuation, plain = both_ways(CONTRACTS["term"][0], [ON_LAW], slices=600, method="continuous")
    assert_percentiles(Outcomes.of(valuation), plain, 1e-4)
