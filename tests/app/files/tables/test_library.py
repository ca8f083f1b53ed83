"""The Society of Actuaries' tables are read as their own parser reads them, or refused by name."""

from importlib.resources import files

import pytest

from app.files.tables import library
from app.shapes.tables import encode
from app.tables.presenters import table_csv
from domain.errors import InputError
from tests.support.layouts import as_csv, read


def xml(number):
    return (files("pymort") / "table_xml" / f"t{number}.xml").read_bytes()


@pytest.mark.filterwarnings("ignore:The inplace keyword")  # pandas, about pymort
def test_a_sample_of_the_library_agrees_with_pymort():
    from pymort import MortXML

    compared = 0
    for listing in library.listings()[::25]:
        try:
            [record] = library.load(listing.number)
        except ValueError:  # refused, or in several parts
            continue
        *select, ultimate = (x.Values["vals"] for x in MortXML(xml(listing.number)).Tables)
        table = record.content
        if not hasattr(table, "select_rates") or ultimate.max() > 1:
            continue
        assert list(table.rates) == ultimate.tolist(), record.id
        assert table.first_age == ultimate.index.get_level_values(0)[0], record.id
        ours = [rate for row in table.select_rates.values() for rate in row if rate is not None]
        assert ours == [rate for part in select for rate in part.tolist()], record.id
        compared += 1
    assert compared > 60


@pytest.mark.parametrize(
    ("number", "reason"),
    [
        (750, "Termination Voluntary"),
        (47, "Selection Factors"),
        (950, "not a table of mortality rates"),  # remarriage, filed under annuitant mortality
        (3139, "not a table of mortality rates"),
        (2965, "abridged"),
        (352, "abridged"),
        (1501, "calendar year"),
        (2829, "described as ages 10 to 98"),
        (1440, "negative number"),
        (2963, "formula of their own"),
        (3123, "soa:3123:2 (RP-2014 Rates-Total Dataset-Healthy Annuitant-Male)"),
    ],
)
def test_a_table_that_could_be_misread_is_refused_by_name(number, reason):
    with pytest.raises(InputError) as raised:
        library.find(f"soa:{number}")
    assert raised.value.message.startswith(f"soa:{number}")
    assert reason in raised.value.message


def test_durations_from_zero_start_with_the_first_year():
    assert library.find("soa:1447").content.select_rates[60][:2] == (0.00442, 0.00997)


def test_select_rates_by_attained_age_are_moved_to_their_age_at_selection():
    assert library.find("soa:2361").content.select_rates[59] == (0.002449, 0.003468)


def test_ultimate_rates_labelled_by_age_at_selection_are_moved_to_their_attained_age():
    table = library.find("soa:3601").content
    assert (table.first_age, table.last_age, table.rates[75 - 15]) == (15, 105, 0.0499)


def test_a_select_part_by_age_alone_is_a_select_period_of_one_year():
    assert library.find("soa:851").content.select_rates[60] == (0.00328104,)


def test_survivors_become_rates():
    assert library.find("soa:2745").content.rates[0] == 0.158583


def test_scales_are_read_by_age_and_by_year():
    g2, mp = (library.find(each).scale() for each in ("soa:2583", "soa:3610"))
    assert (g2.rates.shape[1], g2.rates[65 - g2.first_age, 0]) == (1, 0.015)
    assert (mp.first_age, mp.first_year, mp.rates.shape) == (20, 1951, (101, 86))


@pytest.mark.parametrize("table_id", ["soa:0", "soa:999999", "soa:3265:2", "soa:../1", "tmpi"])
def test_other_ids_are_unknown(table_id):
    assert library.find(table_id) is None


@pytest.mark.parametrize("number", [1, 1152, 1076, 1586, 2361, 3601, 2583, 3610])
def test_a_table_reads_the_same_from_its_xml_and_from_its_download(number):
    record = library.find(f"soa:{number}")
    for data in (xml(number), table_csv(record).encode()):
        assert encode(read(data).content) == encode(record.content)


def export(scaling=0):
    def part(number, axes, rows):
        about = [["Scaling Factor:", scaling], ["Row, Column (if applicable)->AxisName:", *axes]]
        return [[], ["Table # ", number], *about, [], *rows]

    rows = [["Table Name:", "Made up \u2013 Female"], ["Content Type:", "Insured Lives Mortality"]]
    rows += part(1, ["Age", "Duration"], [["Row\\Column", 1, 2], [60, 0.1, 0.2], [61, 0.15, ""]])
    rows += part(2, ["Age"], [["Row\\Column", 1], [62, 0.4], [63, 1]])
    return as_csv(rows, encoding="cp1252")


def test_the_csv_export_keeps_its_select_part_and_its_name():
    table = read(export())
    assert (table.name, table.content.rates) == ("Made up - Female", (0.4, 1))
    assert table.content.select_rates == {60: (0.1, 0.2), 61: (0.15,)}


def test_a_scaling_factor_is_refused():
    with pytest.raises(InputError, match="scaling factor 3"):
        read(export(scaling=3))


def test_xml_entities_are_refused():
    with pytest.raises(InputError, match="entities"):
        read(b'<!DOCTYPE XTbML [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><XTbML>&b;</XTbML>')
