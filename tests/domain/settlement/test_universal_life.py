import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.errors import InputError
from domain.settlement.universal_life import Account, UniversalLife, costs_from_illustration

FACE = 1_000_000.0
accounts = st.builds(
    Account,
    value=st.floats(0, 300_000),
    premium_load=st.floats(0, 0.2),
    monthly_fee=st.floats(0, 50),
    crediting_rate=st.floats(0, 0.06),
    benefit_discount=st.floats(1, 1.004),
    minimum_value=st.sampled_from([0.0, 5000.0]),
)
cost_lists = st.lists(st.floats(0.1, 6), min_size=1, max_size=6)


def after_charges(account, value, premium, cost):
    value += premium * (1 - account.premium_load)
    return (
        value - account.monthly_fee - cost / 1000 * max(0, FACE / account.benefit_discount - value)
    )


@given(accounts, cost_lists)
def test_rolled_forward_on_its_schedule_the_account_just_stays_at_its_minimum(account, costs):
    premiums, values = UniversalLife(account, costs).roll(240, [FACE])
    value = account.value
    for month, premium in enumerate(premiums):
        value = after_charges(account, value, premium, costs[min(month // 12, len(costs) - 1)])
        assert premium >= 0
        assert value >= account.minimum_value - 1e-6
        assert premium == 0 or value == pytest.approx(account.minimum_value, abs=1e-6)
        value *= (1 + account.crediting_rate) ** (1 / 12)
        assert values[month] == pytest.approx(value, abs=1e-6)


@given(accounts, cost_lists)
def test_known_costs_are_recovered_from_an_illustration_made_with_them(account, costs):
    value, year_ends = account.value, []
    for cost in costs:
        for month in range(12):
            value = after_charges(account, value, 0 if month else 92_000, cost)
            value *= (1 + account.crediting_rate) ** (1 / 12)
        year_ends.append(value)
    shown = [each for each in year_ends if each < 850_000]
    solved = costs_from_illustration(account, [92_000] * len(shown), shown, [FACE])
    assert solved == pytest.approx(costs[: len(shown)], rel=1e-8)


@pytest.mark.parametrize(("second", "words"), [(0, "empty account"), (500_000, "No cost")])
def test_an_illustration_that_hides_or_contradicts_its_costs_is_refused(second, words):
    with pytest.raises(InputError, match=words) as refusal:
        costs_from_illustration(Account(10_000), [30_000] * 2, [15_000, second], [FACE])
    assert refusal.value.path == ("account_values", 1)
