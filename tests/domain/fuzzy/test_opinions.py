import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from domain.fuzzy.opinions import from_opinions


def test_published_opinions_give_the_published_modes():
    """Wandojo (2025), chapter 4."""
    assert from_opinions([2.3, 2.7, 3.2, 3.8, 5])[0].mode == pytest.approx(3.279, abs=5e-4)
    assert from_opinions([0.1, 0.12, 0.15, 0.17, 0.21])[0].mode == pytest.approx(0.14808, abs=5e-6)


@pytest.mark.parametrize("opinions", [[0.12], [0.12, 0.12, 0.12]])
def test_equal_opinions_are_a_crisp_number(opinions):
    assert from_opinions(opinions)[0].corners == (0.12, 0.12, 0.12)


def test_an_opinion_at_the_mode_is_on_neither_side():
    # Weights 2/7, 3/7, 2/7, so the mean deviation is 0.4/7 and each spread three times that.
    triangle, _ = from_opinions([2.1, 2.2, 2.3])
    assert triangle.corners == pytest.approx((2.2 - 1.2 / 7, 2.2, 2.2 + 1.2 / 7))


def test_positive_opinions_never_reach_below_zero():
    triangle, [notice] = from_opinions([1, 4])
    assert triangle.corners == (1, 2.5, 7)
    assert notice.code == "support_clipped"


def test_range_is_least_mean_and_greatest():
    assert from_opinions([7, 2, 3], "range")[0].corners == pytest.approx((2, 4, 7))


@given(st.lists(st.integers(1, 500), min_size=2, max_size=30).filter(lambda x: len(set(x)) > 1))
def test_the_mode_weighs_each_opinion_by_its_closeness_to_the_others(opinions):
    values = np.array(opinions, float)
    weights = 1 / np.abs(values[:, None] - values).sum(axis=1)
    triangle, _ = from_opinions(values.tolist())
    assert triangle.mode == pytest.approx(np.average(values, weights=weights))
    assert 0 < triangle.low < triangle.mode < triangle.high


def test_a_range_that_holds_none_of_its_opinions_is_flagged():
    triangle, [notice] = from_opinions([2, 2, 2, 2, 3])
    assert 2 < triangle.low < triangle.high < 3
    assert notice.code == "opinions_outside_range"
    assert from_opinions([2, 2, 2, 2, 3], "range")[1] == from_opinions([2, 2.5, 3])[1] == []
