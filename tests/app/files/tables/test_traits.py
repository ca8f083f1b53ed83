"""Whom a table is for, and which of its rates are in doubt."""

import pytest

from app.files.tables import library
from app.shapes.tables import Traits
from domain.mortality.plausibility import suspect_rates
from domain.mortality.table import MortalityTable
from tests.support.layouts import MALE, read

CLEAN = [["age", "qx"], *enumerate(MALE)]


@pytest.mark.parametrize(
    ("table_id", "traits"),
    [
        ("soa:3265", Traits("male", False, "nearest")),
        ("soa:3272", Traits("female", True, "last")),
        ("soa:1136", Traits("male", None, "nearest")),  # for smokers and non-smokers together
        ("soa:116", Traits(None, False, "nearest")),  # a blend that is 60% male
        ("soa:2583", Traits("male", None, "nearest")),  # an improvement scale
        ("soa:2322", Traits("female")),  # AFC00, whose description wrongly says males
        ("tmpi-2023-female", Traits("female")),
        ("sult", Traits()),
    ],
)
def test_a_library_table_knows_whom_it_is_for(table_id, traits):
    assert library.find(table_id).traits == traits


def test_an_upload_takes_its_traits_from_its_headings_then_its_title_then_its_name():
    rows = [["Smokers and non-smokers, age last birthday"], ["age", "Non-smoker qx"], *CLEAN[1:]]
    assert read(rows, name="Women ANB").traits == Traits("female", False, "last")
    assert read([rows[0], *CLEAN]).traits == Traits(None, None, "last")


@pytest.mark.parametrize(
    ("table_id", "ages"),
    [("soa:895", [64]), ("soa:2623", [96, 97, 98, 99, 100]), ("soa:3265", []), ("soa:2583", [])],
)
def test_every_suspect_rate_is_listed_by_its_age(table_id, ages):
    suspects = library.find(table_id).suspect_rates
    assert [age for age, _ in suspects] == ages
    assert all(f"age {age}," in sentence for age, sentence in suspects)


def test_a_curve_in_doubt_is_suspect_at_every_age_unless_it_is_flat():
    def suspects(rates):
        return suspect_rates(MortalityTable(40, tuple(rates)))

    assert [age for age, _ in suspects(MALE[60:40:-1])] == list(range(40, 60))
    assert suspects([0.01] * 20) == ()


def test_a_misplaced_point_in_a_select_rate_is_suspect():
    table = library.find("soa:1601")
    [(age, year, sentence)] = table.suspect_select_rates
    assert table.content.select_rates[age][year] == 0.0897
    assert [warning.message for warning in table.warnings] == [sentence]
