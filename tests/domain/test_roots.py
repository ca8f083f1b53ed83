import numpy as np
import pytest

from domain.roots import solve_falling


def test_each_row_finds_its_own_root():
    targets = np.array([0.001, 1.0, 8.0, 900.0])
    roots = solve_falling(lambda x, rows: targets[rows] - x**3, np.ones(4), 0.0, 10.0)
    assert roots == pytest.approx(np.cbrt(targets), rel=1e-9)


def test_a_row_without_a_crossing_is_nan_and_leaves_the_others_alone():
    targets = np.array([-1.0, 2.0, 11.0])
    roots = solve_falling(lambda x, rows: targets[rows] - x, np.full(3, 5.0), 0.0, 10.0)
    assert np.isnan(roots[[0, 2]]).all()
    assert roots[1] == pytest.approx(2)


def test_a_jump_across_zero_is_found():
    root = solve_falling(lambda x, rows: np.where(x < 0.3, 1.0, -1.0), np.array([0.9]), 0.0, 1.0)
    assert root == pytest.approx([0.3], abs=1e-14)
