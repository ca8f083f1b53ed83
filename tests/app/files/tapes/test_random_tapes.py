"""Random policies in a random mixture of layouts get the clean tape's total, or a question."""

import pytest

from app.files.tapes.questions import Question
from tests.support.portfolios import valued
from tests.support.tape_layouts import Case

SEEDS = range(40)
PRICE_ALONE = {
    "discount_rate": 0.14,
    "simulation": {"paths": 0},
    "stresses": {"life_expectancy": []},
}


def test_a_tape_gets_the_clean_total_or_a_question_and_never_another_total():
    asked = 0
    for case in map(Case, SEEDS):
        try:
            result = valued(case.written(), **PRICE_ALONE).result
        except Question:
            asked += 1
            continue
        expected = valued(case.clean, **PRICE_ALONE).result
        assert result["price"] == pytest.approx(expected["price"], rel=1e-9), case.seed
        assert (result["rejected"], result["not_in_force"]) == (0, case.ended), case.seed
    assert asked <= len(SEEDS) // 10
