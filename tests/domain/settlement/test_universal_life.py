from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.errors import InputError
from domain.settlement.corridor import us_7702
from domain.settlement.policy import Maturity
from domain.settlement.universal_life import Account, UniversalLife, costs_from_illustration
from domain.settlement.valuation import value
from tests.support.lives import insured, settlement
from tests.support.universal_life import FACE, accounts, carrier, months_that_can_be_cut, policies


def test_the_monthly_step_gives_the_published_accounts():
    """The first three months of the universal life model in lifelib's uslib."""
    account, value, found = Account(0, 0.06, 33.5, 0.04, 1.0016516), 0.0, []
    for _ in range(3):
        value = float(account.month_end(np.array(value + 150 * 0.94), 0.06054, 100_000))
        found.append(value)
    assert found == pytest.approx([101.80, 203.93, 306.41], abs=0.005)


@given(policies)
def test_the_least_premiums_keep_it_in_force_and_none_can_be_cut(policy):
    funding = policy.fund(240, 240, [FACE])
    in_force, benefits, values, _ = zip(*carrier(policy, funding.premiums), strict=True)
    assert all(in_force)
    assert (funding.premiums >= 0).all()
    np.testing.assert_allclose([funding.values, funding.benefits], [values, benefits], atol=1e-5)
    assert months_that_can_be_cut(policy, funding.premiums) == []


@pytest.mark.parametrize("option", ["level", "increasing"])
@given(accounts, st.lists(st.floats(0.1, 6), min_size=1, max_size=6))
def test_known_costs_are_recovered_from_an_illustration_made_with_them(option, account, costs):
    account = replace(account, benefit_option=option)
    if option == "level" and not account.corridor:
        account = replace(account, value=min(account.value, 100_000))  # or it outgrows the face
    ends = [account.months_to_anniversary + 12 * year for year in range(len(costs))]
    paid = [100_000 * (month in (0, *ends)) for month in range(ends[-1])]
    values = [value for _, _, value, _ in carrier(UniversalLife(account, costs), paid)]
    shown = [values[end - 1] for end in ends]
    solved = costs_from_illustration(account, [100_000] * len(costs), shown, [FACE])
    assert solved == pytest.approx(costs, rel=1e-8)


@pytest.mark.parametrize(("second", "words"), [(0, "empty account"), (500_000, "No cost")])
def test_an_illustration_that_hides_or_contradicts_its_costs_is_refused(second, words):
    with pytest.raises(InputError, match=words) as refusal:
        costs_from_illustration(Account(10_000), [30_000] * 2, [15_000, second], [FACE])
    assert refusal.value.path == ("account_values", 1)


def test_an_illustration_that_is_empty_from_the_start_is_not_told_to_end_sooner():
    with pytest.raises(InputError, match="give cost_per_1000_by_year instead"):
        costs_from_illustration(Account(0), [30_000] * 2, [0, 0], [FACE])


def test_the_us_corridor_is_the_table_of_section_7702():
    by_age = dict(enumerate(us_7702([insured(30)]), 30))
    statute = {30: 2.5, 41: 2.43, 47: 2.03, 53: 1.64, 61: 1.28, 72: 1.11, 80: 1.05, 93: 1.02, 95: 1}
    assert {age: by_age[age] for age in statute} == pytest.approx(statute)
    couple = [insured(72), insured(61)]
    assert (us_7702(couple)[0], us_7702(couple, "first_death")[0]) == pytest.approx((1.28, 1.11))


@pytest.mark.parametrize(("timing", "period"), [("monthly", 1), ("annual", 12)])
@given(policies)
def test_a_death_pays_the_benefit_of_its_month(timing, period, policy):
    life, months = insured(85), np.arange(120)
    terms = {"loan": 50_000, "maturity": Maturity(120, "endow"), "timing": timing}
    deal = settlement(life, benefit=[FACE], premiums=policy, **terms)
    premiums = deal.funding.premiums
    bought = np.array([benefit for _, benefit, *_ in carrier(policy, premiums)]) - 50_000
    alive = life.life.curve(np.arange(121) / 12, 2.0)
    paid_at = (months // period + 1) * period / 12
    claims = (-np.diff(alive) * bought) @ 1.12**-paid_at + alive[-1] * bought[-1] * 1.12**-10
    costs = (alive[:-1] * premiums) @ 1.12 ** -(months / 12)
    assert value(deal).price.core == pytest.approx(claims - costs, abs=1e-5)


def test_past_maturity_an_extended_policy_bears_no_charges():
    policy = UniversalLife(Account(1e5, 0, 10, 0.04, benefit_option="increasing"), [3.0])
    deal = settlement(benefit=[FACE], premiums=policy, maturity=Maturity(0, "extend"))
    assert not deal.funding.premiums.any()
    assert deal.funding.benefits[12] == pytest.approx(FACE + 104_000)
    assert value(deal).annual_premium == 0


def test_a_listed_face_steps_on_the_anniversary():
    policy = UniversalLife(Account(0, months_to_anniversary=5), [1.0])
    benefits = settlement(benefit=[900, 700], premiums=policy).book().terms.benefits[0]
    assert benefits[3:7].tolist() == [900, 900, 700, 700]


@pytest.mark.parametrize(
    ("account", "warned"),
    [(Account(960_000), True), (Account(960_000, corridor=1.05), False), (Account(2e5), False)],
)
def test_a_corridor_that_would_bind_is_flagged(account, warned):
    deal = settlement(insured(82), benefit=[FACE], premiums=UniversalLife(account, [3.0]))
    assert ("corridor_not_applied" in [x.code for x in value(deal).notices]) == warned
