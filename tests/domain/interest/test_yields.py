import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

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


def flows_yielding(rates):
    """Yearly flows are a polynomial in 1 + i, whose roots can be chosen."""
    flows = -np.poly(1 + np.array(rates))
    return np.arange(len(flows), dtype=float), flows


@pytest.mark.parametrize(
    "rates",
    [
        [0.12, 0.1201],
        [-0.44, 0.12, 0.121],
        [0.1, 0.101, 0.102],
        [-0.9, -0.899, 0.05, 0.051, 3.0, 3.01],
    ],
)
def test_yields_that_lie_close_together_are_all_found(rates):
    assert all_yields(*flows_yielding(rates)) == pytest.approx(rates, abs=1e-7)


@pytest.mark.parametrize("rate", [-0.3, 0.0, 0.1, 0.25])
def test_a_value_that_only_touches_zero_has_one_yield(rate):
    assert all_yields(*flows_yielding([rate, rate])) == pytest.approx([rate], abs=1e-6)
    assert all_yields(*flows_yielding([rate] * 3)) == pytest.approx([rate], abs=2e-4)


@settings(max_examples=80)
@given(
    amounts=st.lists(st.integers(-1000, 1000), min_size=2, max_size=40),
    gap=st.sampled_from([0.125, 1.0, 2.5]),
    planted=st.floats(-0.3, 0.5),
    apart=st.floats(0.001, 0.02),
)
def test_every_root_that_a_fine_scan_finds_is_found(amounts, gap, planted, apart):
    """Each stream is multiplied by one with two yields close together, which it then has too."""
    flows = np.convolve(amounts, np.poly(np.exp(gap * np.array([planted, planted + apart]))))
    times = gap * np.arange(len(flows))

    def worth(forces):
        """As a share of the flows' size, which is what rounding is relative to."""
        factors = np.exp(-np.outer(forces, times))
        return factors @ flows / (factors @ np.abs(flows) + 1e-300)

    scan = np.linspace(-0.6, 0.9, 5001)
    values = worth(scan)
    scan, values = scan[abs(values) > 1e-12], values[abs(values) > 1e-12]

    found = np.log1p(all_yields(times, flows))

    for cell in np.flatnonzero(np.diff(values > 0)):
        assert ((scan[cell] <= found) & (found <= scan[cell + 1])).any()
    assert worth(found[abs(found) < 3]) == pytest.approx(0, abs=1e-12)
