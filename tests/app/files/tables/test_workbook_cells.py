"""A table's error cells are not blanks, and its per cent cells are divided once."""

import pytest

from domain.errors import InputError
from tests.support.layouts import AGES, FEMALE, MALE, codes, read
from tests.support.workbooks import WRITERS, Error, Formatted, xlsx


def column(values, name="qx"):
    return [["age", name], *map(list, enumerate(values))]


@pytest.mark.parametrize("save", WRITERS)
def test_errors_at_the_oldest_ages_do_not_shorten_the_table(save):
    with pytest.raises(InputError, match="Row 92: '#REF!'"):
        read(save(column([*MALE[:90], *[Error("#REF!")] * 11])))


@pytest.mark.parametrize("error", ["NaN", "#N/A"])
def test_not_available_is_refused_between_rates_and_named_at_their_ends(error):
    with pytest.raises(InputError, match=f"Row 52: '{error}'"):
        read(column([*MALE[:50], error, *MALE[51:]]))
    table = read(column([error, *MALE[1:]]))
    assert (table.content.first_age, codes(table)) == (1, {"ages_without_rates", "error_cells"})


def test_an_error_after_the_table_has_closed_hides_no_rate():
    table = read(xlsx(column([*MALE, 1, Error("#DIV/0!")])))
    assert (list(table.content.rates), "error_cells" in codes(table)) == ([*MALE, 1], True)


def test_a_column_of_errors_does_not_make_its_neighbour_the_only_table():
    rows = [["age", "male", "female"], *([x, Error("#REF!"), FEMALE[x]] for x in AGES)]
    with pytest.raises(InputError, match="Row 2: '#REF!'"):
        read(xlsx(rows), sex="male")


@pytest.mark.parametrize("fields", [{}, {"scale": "percent"}, {"scale": "probability"}])
def test_per_cent_cells_under_a_per_cent_heading_are_divided_once(fields):
    young = MALE[:41]  # too few ages for the size of the figures to tell
    table = read(xlsx(column([Formatted(q, "0.000%") for q in young], "qx (%)")), **fields)
    assert (list(table.content.rates), codes(table)) == (young, set())


def test_percentages_that_all_stay_below_1_are_read_as_probabilities_with_a_warning():
    rows = column([round(100 * q, 4) for q in MALE[:56]])
    assert "scale_inferred" in codes(read(rows))
    assert list(read(rows, scale="percent").content.rates) == MALE[:56]
