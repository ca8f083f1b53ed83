import numpy as np
import pytest

from domain.interest.yields import all_yields, internal_rate

YEARS = np.arange(3.0)


@pytest.mark.parametrize("scale", [1e-9, 1.0, 1e18])
@pytest.mark.parametrize("rate", [-0.9, 0.0, 0.07, 250.0])
def test_a_loan_yields_its_rate_at_any_scale(rate, scale):
    flows = scale * np.array([-1, 0, (1 + rate) ** 2])
    assert all_yields(YEARS, flows) == pytest.approx([rate], abs=1e-10)


def test_of_several_yields_the_closest_is_given_and_all_are_named():
    rate, [notice] = internal_rate(YEARS, np.array([-100.0, 230.0, -132.0]), near=0.18)
    assert rate == pytest.approx(0.2)
    assert notice.code == "several_irr"
    assert "10.00%, 20.00%" in notice.message


@pytest.mark.parametrize("flows", [[1, 2, 3], [0, 0, 0], [-100, 100, -100]])
def test_flows_without_a_yield_say_so(flows):
    rate, [notice] = internal_rate(YEARS, np.array(flows, float), near=0.1)
    assert (rate, notice.code) == (None, "no_irr")
