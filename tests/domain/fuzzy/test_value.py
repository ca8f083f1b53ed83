import numpy as np
import pytest
from scipy.integrate import simpson
from scipy.stats import spearmanr

from domain.fuzzy.extension import true_cuts
from domain.fuzzy.triangle import ALL_LEVELS, LEVELS, NEAR_CORE, OVERALL, Triangle
from domain.fuzzy.value import fuzzy_value

X, Y = Triangle(1, 2, 4), Triangle(-1, 0.5, 1)


def test_a_linear_function_is_its_own_triangle_by_every_method():
    value = fuzzy_value(lambda points: 100 + 3 * points[:, 0] - 2 * points[:, 1], [X, Y])
    for approximation in (value.secant, value.gradient, value.expected_interval):
        assert approximation.triangle.corners == pytest.approx((101, 105, 114))
    assert value.secant.quality.bias == "none"
    assert value.slopes == pytest.approx([3, -2])


def test_a_minimum_inside_the_box_is_found_where_the_corners_miss_it():
    cuts = true_cuts(lambda p: (p[:, 0] - 3.1) ** 2 + (p[:, 1] + 0.3) ** 2, [X, Y], LEVELS)
    x_gap = np.maximum(3.1 - (4 - 2 * LEVELS), 0)
    y_gap = np.maximum(-1 + 1.5 * LEVELS + 0.3, 0)
    assert cuts[0] == pytest.approx(x_gap**2 + y_gap**2, abs=1e-7)
    assert cuts[1, 0] == pytest.approx(2.1**2 + 1.3**2)


def test_a_turn_just_inside_the_edge_is_found():
    cuts = true_cuts(lambda points: (points[:, 0] - 3.95) ** 2, [X], LEVELS)
    assert cuts[0, 0] == pytest.approx(0, abs=1e-8)


def test_crisp_inputs_give_eleven_equal_cuts_and_no_warning():
    value = fuzzy_value(lambda points: np.exp(points[:, 0]), [Triangle.crisp(1.0)])
    assert (value.cuts == np.exp(1.0)).all()
    assert value.cuts.shape == (2, 11)
    assert np.isnan(value.secant.quality.rank_correlation).all()
    assert value.notices == ()


def test_an_error_beside_an_exact_zero_does_not_exist():
    value = fuzzy_value(lambda points: points[:, 0] ** 2 - 1, [X])
    overall, near_core = value.gradient.quality.weighted_error
    assert np.isnan([*overall, *near_core]).tolist() == [True, False, False, False]
    assert [notice.code for notice in value.notices] == ["quality_undefined"]


@pytest.fixture(scope="module")
def convex():
    return fuzzy_value(lambda points: np.exp(points[:, 0]), [X])


def test_for_a_convex_function_the_secant_lies_over_and_the_gradient_under(convex):
    assert (convex.secant.quality.bias, convex.gradient.quality.bias) == ("over", "under")


def test_the_third_triangle_keeps_the_expected_interval(convex):
    low, mode, high = convex.expected_interval.triangle.corners
    assert [(low + mode) / 2, (mode + high) / 2] == pytest.approx(simpson(convex.cuts, x=LEVELS))


@pytest.mark.parametrize("name", ["secant", "gradient", "expected_interval"])
@pytest.mark.parametrize(("grid", "places"), [(0, OVERALL), (1, NEAR_CORE)])
def test_quality_agrees_with_scipy_and_weighs_by_the_true_levels(convex, name, grid, places):
    approximation, alpha = getattr(convex, name), ALL_LEVELS[places]
    exact = np.exp(1 + alpha)
    low, mode, _ = approximation.triangle.corners
    errors = (np.abs(low + alpha * (mode - low) - exact) / exact).round(13)
    weighted = simpson(alpha * errors, x=alpha) / simpson(alpha, x=alpha)
    assert approximation.quality.weighted_error[grid][0] == pytest.approx(weighted)
    correlation = spearmanr(alpha, errors).statistic
    assert approximation.quality.rank_correlation[grid][0] == pytest.approx(correlation)
