"""A table that is written in a random layout reads back the same."""

from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.layouts import as_aligned, as_csv, as_xlsx, rates, read, survivors

LANGUAGES = [
    ("Age", "Males", "Females", "Sex", "Probability of dying", "{} years"),
    ("Usia", "Laki-laki", "Perempuan", "Jenis kelamin", "Peluang kematian", "{} tahun"),
    ("Alter", "Männer", "Frauen", "Geschlecht", "Sterbewahrscheinlichkeit", "{} Jahre"),
    ("Âge", "Hommes", "Femmes", "Sexe", "Quotient de mortalité", "{} ans"),
    ("Edad", "Hombres", "Mujeres", "Sexo", "Probabilidad de muerte", "{} años"),
    ("Idade", "Homens", "Mulheres", "Sexo", "Probabilidade de morte", "{} anos"),
    ("Leeftijd", "Mannen", "Vrouwen", "Geslacht", "Sterftekans", "{} jaar"),
]


@st.composite
def files(draw):
    def pick(*options):
        return draw(st.sampled_from(options))

    age_word, male, female, sex_word, in_words, with_unit = pick(*LANGUAGES)
    ages = range(pick(0, 1, 18, 50), pick(81, 101, 106))
    tables = {male: rates(draw(st.integers(0, 3)), ages), female: rates(-4, ages)}
    age_form, mark = pick("{}", with_unit, "{}-{}"), pick(".", ",")
    function = pick("qx", "q(x)", in_words, "qx (%)", "1000 qx", "px", "lx")
    per = {"qx (%)": 100, "1000 qx": 1000}.get(function, 1)
    thousands = pick("", " ", "," if mark == "." else ".")

    def written(qx):
        if function == "lx":
            texts = [f"{alive:_.9f}" for alive in survivors(qx)]
        else:
            values = [1 - Decimal(str(x)) if function == "px" else Decimal(str(x)) for x in qx]
            texts = [f"{value * per:f}" for value in values]
        return [text.replace(".", mark).replace("_", thousands) for text in texts]

    labels = [age_form.format(age, age + 1) for age in ages]
    columns = {sex: written(qx) for sex, qx in draw(st.permutations(list(tables.items())))}
    layout = pick("side by side", "sex column", "sections")
    if layout == "side by side":
        head = [["", *columns], [age_word, function, function]]
        body = [list(row) for row in zip(labels, *columns.values(), strict=True)]
    elif layout == "sex column":
        head = [[sex_word, age_word, function]]
        body = [[sex, *row] for sex in columns for row in zip(labels, columns[sex], strict=True)]
    else:
        head, body = [], []
        for sex, column in columns.items():
            body += [[sex], [age_word, function], *map(list, zip(labels, column, strict=True))]
    middle = draw(st.integers(5, 25))
    body[middle:middle] = pick([], [[]], [["Provisional figures"]], head)
    rows = pick([], [["Life table, made up"], []]) + head + body + pick([], [[], ["Source: none"]])
    save = pick("csv", "csv", "csv", "aligned", "xlsx")
    if save == "csv":
        encoding = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman")
        data = as_csv(rows, pick(*",;\t|"), encoding, pick("\n", "\r\n", "\r"))
    else:
        data = as_aligned(rows) if save == "aligned" else as_xlsx({"About": [["Hi"]], "Data": rows})
    sex, word = pick(("male", male), ("female", female))
    return data, sex, ages, [*tables[word][:-1], 1] if function == "lx" else tables[word]


@settings(max_examples=100)
@given(files())
def test_a_table_in_any_layout_reads_back_the_same(file):
    data, sex, ages, expected = file
    table = read(data, sex=sex)
    assert (table.content.first_age, table.read_as["sex"]) == (ages.start, sex)
    assert table.content.rates == pytest.approx(expected, abs=1e-9)
