"""Look-alikes of the layouts that statistics offices and actuaries publish, with made-up rates."""

import json

import pytest

from app.shapes.errors import BadInput
from tests.support.layouts import (
    AGES,
    FEMALE,
    MALE,
    as_aligned,
    as_csv,
    as_ods,
    as_xls,
    as_xlsx,
    rates,
    read,
    survivors,
)

OTHER = rates(3)
LM, LF = ([round(alive) for alive in survivors(qx)] for qx in (MALE, FEMALE))
EX = [round(80 * 0.965**age, 2) for age in AGES]


def comma(number, places=6):
    return f"{number:.{places}f}".replace(".", ",")


def dotted(number):
    return f"{number:,}".replace(",", ".")


def central(rate):
    return round(rate / (1 - rate / 2), 6)


def aligned_text_by_year():
    rows = [["Atlantis, Life tables (period 1x1), Females\tLast modified: 1 May 2024"], []]
    rows += [["Year", "Age", "mx", "qx", "lx", "Lx", "ex"]]
    for year, qx in ((2020, OTHER), (2021, FEMALE)):
        ages = [*range(100), "100+"]
        rows += [[year, ages[x], central(qx[x]), qx[x], LF[x], LF[x] - 9, EX[x]] for x in AGES]
    return as_aligned(rows), {"year": 2021, "sex": "female"}


def sexes_side_by_side_on_a_sheet_for_each_period():
    def sheet(female):
        top = [["Life tables, Males", "", "", "", "", "Life tables, Females"]]
        top += [["age", "mx", "qx", "lx", "", "age", "mx", "qx", "lx"]]
        pairs = zip(AGES, MALE, female, strict=True)
        return top + [[x, central(m), m, LM[x], "", x, central(f), f, LF[x]] for x, m, f in pairs]

    notes = [["Note", "Text"], *([n, "Rates rest on registered deaths."] for n in range(1, 9))]
    sheets = {"Notes": notes, "2019-2021": sheet(FEMALE), "2018-2020": sheet(OTHER)}
    return as_xlsx(sheets), {"year": "2019-2021", "sex": "female"}


def german_with_flags_and_a_heading_of_four_rows():
    names = ["Sterbewahrscheinlichkeit [q(x)]", "", "Überlebende [l(x)]", ""]
    rows = [["Sterbetafel"], ["", "männlich", "", "", "", "weiblich"], ["", *names, *names]]
    rows += [["", *["Ziffer", "Ziffer", "Anzahl", "Anzahl"] * 2], ["2020/22"]]
    for x in AGES:
        rows += [[f"{x} Jahre", comma(MALE[x]), "e", LM[x], "e", comma(FEMALE[x]), "e", LF[x], "e"]]
    rows += [["____"], ["q(x) = vom Alter x bis x+1\np(x) = 1 - q(x)"], ["Stand: 01.02.2025"]]
    return as_csv(rows, ";", "cp1252", "\r\n"), {"sex": "weiblich", "year": 2021}


def long_with_a_column_of_elements():
    rows = [["REF_DATE", "GEO", "Age group", "Sex", "Element", "UOM", "VECTOR", "COORDINATE"]]
    rows[0] += ["VALUE", "STATUS", "DECIMALS"]
    for place in ("North", "South"):
        for x in AGES:
            for sex, qx in (("Both sexes", OTHER), ("Males", MALE), ("Females", FEMALE)):
                rate = qx[x] if place == "South" else OTHER[x] / 2
                for element, value, places in (
                    ("Number of survivors at age x (lx)", LM[x], 0),
                    ("Death probability between age x and x+1 (qx)", rate, 5),
                    ("Margin of error of the death probability (m.e.(qx))", rate / 9, 5),
                    ("Life expectancy (in years) at age x (ex)", EX[x], 2),
                ):
                    labels = ["2020/2022", place, f"{x} years", sex, element, "Number"]
                    rows += [[*labels, f"v{len(rows)}", f"1.{x}.{len(rows)}", value, "", places]]
    return as_csv(rows, encoding="utf-8-sig"), {"sex": "female", "table": "South"}


def spanish_long_in_unstated_per_mille():
    rows = [["Sexo", "Edad", "Funciones", "Periodo", "Total"]]
    for sex, qx in (("Hombres", MALE), ("Mujeres", FEMALE)):
        for x in AGES:
            age = f"{x} años" if x < 100 else "100 y más años"
            for year, rate in ((2023, qx[x]), (2022, OTHER[x])):
                rows += [[sex, age, "Tasa de mortalidad", year, comma(1000 * central(rate))]]
                rows += [[sex, age, "Riesgo de muerte", year, comma(1000 * rate)]]
                rows += [[sex, age, "Supervivientes", year, dotted(LM[x]) + ",00"]]
    return as_csv(rows, "\t", "latin-1"), {"sex": "female", "year": 2023}


def portuguese_in_per_mille_over_two_pages():
    head = [["Idades", "Probabilidades de Morte", "Óbitos", "", "", "Expectativa de Vida"]]
    head += [["Exatas", "entre Duas Idades Exatas", "D (X, N)", "l ( X )", "L (X, N)", "à Idade X"]]
    head += [["(X)", "Q (X, N) (Por Mil)", "", "", "", "E(X)"]]
    title = [["Tábua Completa de Mortalidade - Mulheres - 2022"]]
    ages = [*range(100), "100 ou mais"]
    body = [[ages[x], 1000 * FEMALE[x], 300.5, LF[x], LF[x] - 9, EX[x]] for x in AGES]
    rows = [*title, *head, *body[:40], ["(Continua)"], *title, *head, *body[40:], ["Notas: N = 1"]]
    return as_xls({"Mulheres": rows}), {}


def french_per_100000_with_group_names_in_the_middle():
    names = ["Quotient de mortalité Q(x,x+1) pour 100 000", "Survie S(x)", "Espérance de vie E(x)"]
    rows = [["Table de mortalité"], ["Âge x", "", "Sexe masculin", "", "", "Sexe féminin", ""]]
    rows += [["", *names, *names]]
    rows += [[x, 1e5 * MALE[x], LM[x], EX[x], 1e5 * FEMALE[x], LF[x], EX[x]] for x in AGES]
    return as_ods({"T68": rows}), {"sex": "female"}


def dutch_stacked_by_sex_and_period():
    rows = [["Geslacht", "Leeftijd (op 31 december)", "Perioden", "Sterftekans (kans)"]]
    rows[0] += ["Levenden (tafelbevolking) (aantal)"]
    for sex, qx in (("Totaal mannen en vrouwen", OTHER), ("Mannen", MALE), ("Vrouwen", FEMALE)):
        for x in AGES:
            rows += [[sex, f"{x} jaar", "2022", comma(OTHER[x]), LM[x]]]
            rows += [[sex, f"{x} jaar", "2023*", comma(qx[x]), LM[x]]]
    return as_csv([*rows, ["Bron: ergens"]], ";"), {"sex": "female", "year": 2023}


def sdmx_with_packed_labels_and_ages_in_text_order():
    rows = [["freq,indic_de,sex,age,geo\\TIME_PERIOD", "2021 ", "2022 "]]
    ages = {"Y_LT1": 0, **{f"Y{x}": x for x in range(1, 100)}, "Y_GE100": 100, "Y_GE85": 99}
    for function in ("DEATHRATE", "LIFEXP", "PROBDEATH"):
        for sex, qx in (("F", FEMALE), ("M", MALE), ("T", OTHER)):
            for name, x in sorted(ages.items()):
                for place in ("AA", "BB"):
                    value = {"DEATHRATE": central(qx[x]), "LIFEXP": EX[x]}.get(function, qx[x])
                    rows += [[f"A,{function},{sex},{name},{place}", ": ", f"{value} ep"]]
    return as_csv(rows, "\t"), {"sex": "female", "year": 2022, "table": "BB"}


def units_under_the_symbols():
    rows = [["Life tables"], ["", *["Males"] * 4, *["Females"] * 4]]
    rows += [
        ["Age", *["lx", "qx", "Lx", "ex"] * 2],
        ["years", *["no.", "rate", "no.", "years"] * 2],
    ]
    rows += [[x, LM[x], MALE[x], LM[x], EX[x], LF[x], FEMALE[x], LF[x], EX[x]] for x in AGES]
    return as_xlsx({"Table 1": rows}), {"sex": "female"}


def footnoted_headings_and_numbered_columns():
    names = ["Death probability a", "Number of lives b", "Life expectancy"]
    rows = [["Exact age", "Male", "", "", "Female"], ["", *names, *names]]
    rows += [[f"({number})" for number in range(1, 8)]]
    rows += [[x, MALE[x], f"{LM[x]:,}", EX[x], FEMALE[x], f"{LF[x]:,}", EX[x]] for x in AGES]
    return as_csv([*rows, ["1", "Probability of dying within one year."]]), {"sex": "female"}


def indonesian_folded_with_letters_for_sexes():
    rows = [["Tabel Mortalita"], ["No", "Usia", "L", "P", "No", "Usia", "L", "P"]]
    cells = [[x + 1, x, comma(MALE[x]), comma(FEMALE[x])] for x in AGES] + [[]]
    return as_csv(rows + [cells[x] + cells[x + 51] for x in range(51)], ";"), {"sex": "perempuan"}


def sexes_stacked_under_section_titles():
    rows = [["x", "q\u200bx", "lx"]]
    for year, female in ((2023, OTHER), (2024, FEMALE)):
        rows += [[year], ["Pria"], *zip(AGES, MALE, LM, strict=True), []]
        rows += [["Wanita"], *zip(AGES, female, LF, strict=True)]
    return as_csv(rows, encoding="utf-16"), {"sex": "female", "year": 2024}


def a_sex_only_on_the_first_row_of_its_table():
    rows = [["Sexo", "Edad", "qx"]]
    for sex, qx in (("H", MALE), ("M", FEMALE)):
        rows += [["" if x else sex, x, qx[x]] for x in AGES]
    return as_csv(rows), {"sex": "female"}


def years_across():
    rows = [["Sterbewahrscheinlichkeiten, Frauen"], ["Alter", "2010/12", "2020/22"]]
    return as_csv([*rows, *zip(AGES, OTHER, FEMALE, strict=True)]), {"year": "2020/22"}


def ages_across():
    rows = [["Probabilities of death, females"], ["Year", *AGES], [2023, *OTHER], [2024, *FEMALE]]
    return as_csv(rows), {"year": 2024}


def qx_for_men_and_qy_for_women():
    return as_csv([["x", "qx", "qy"], *zip(AGES, MALE, FEMALE, strict=True)]), {"sex": "female"}


def age_intervals_with_survival_probabilities():
    rows = [[f"{x}\u2013{x + 1}", f"{100 * (1 - FEMALE[x]):.4f}"] for x in AGES]
    return as_csv([["Age (years)", "px (%)"], *rows]), {}


def a_data_frame_with_its_index_and_oldest_first():
    rows = [[100 - x, x, f"{FEMALE[x]:E}"] for x in reversed(AGES)]
    return as_csv([["", "age", "female_qx"], *rows]), {}


def no_headings_at_all():
    return "\n".join(f"{x} {comma(FEMALE[x])}" for x in AGES).encode(), {}


def json_records():
    records = [{"age": x, "qx": {"male": MALE[x], "female": FEMALE[x]}} for x in AGES]
    return json.dumps({"title": "Table", "data": records}).encode(), {"sex": "female"}


def json_by_sex_and_age():
    document = {"male": dict(enumerate(MALE)), "female": dict(enumerate(FEMALE))}
    return json.dumps(document).encode(), {"sex": "female"}


def a_web_page_saved_as_a_workbook():
    head = "<tr><th rowspan=2>Umur<th colspan=2>qx<tr><th>Laki-laki<th>Perempuan"
    body = "".join(f"<tr><td>{x}<td>{MALE[x]}<td>&nbsp;{FEMALE[x]}</td></tr>" for x in AGES)
    return f"<html><body><table>{head}{body}</table>".encode(), {"sex": "female"}


LAYOUTS = [
    aligned_text_by_year,
    sexes_side_by_side_on_a_sheet_for_each_period,
    german_with_flags_and_a_heading_of_four_rows,
    long_with_a_column_of_elements,
    spanish_long_in_unstated_per_mille,
    portuguese_in_per_mille_over_two_pages,
    french_per_100000_with_group_names_in_the_middle,
    dutch_stacked_by_sex_and_period,
    sdmx_with_packed_labels_and_ages_in_text_order,
    units_under_the_symbols,
    footnoted_headings_and_numbered_columns,
    indonesian_folded_with_letters_for_sexes,
    sexes_stacked_under_section_titles,
    a_sex_only_on_the_first_row_of_its_table,
    years_across,
    ages_across,
    qx_for_men_and_qy_for_women,
    age_intervals_with_survival_probabilities,
    a_data_frame_with_its_index_and_oldest_first,
    no_headings_at_all,
    json_records,
    json_by_sex_and_age,
    a_web_page_saved_as_a_workbook,
]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_wanted_table_is_read(layout):
    data, fields = layout()
    table = read(data, **fields)
    assert table.content.first_age == 0
    assert table.content.rates == pytest.approx(FEMALE, abs=1e-12)
    assert "option_not_checked" not in {warning.code for warning in table.warnings}


@pytest.mark.parametrize("layout", [layout for layout in LAYOUTS if layout()[1]])
def test_without_fields_each_choice_picks_a_table_of_its_own(layout):
    data, _ = layout()
    with pytest.raises(BadInput) as raised:
        read(data)
    assert raised.value.code == "ambiguous_table"
    tables = [read(data, **choice) for choice in raised.value.choices]
    assert len({json.dumps(table.read_as) for table in tables}) == len(tables) > 1
    assert any(table.content.rates == pytest.approx(FEMALE, abs=1e-12) for table in tables)
    assert {table.read_as["holds"] for table in tables} <= {"qx"}
