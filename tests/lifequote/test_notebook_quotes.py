import datetime
import pickle

import numpy as np
import pandas as pd
import pytest

import lifequote
from app.examples import FOLDER, example
from tests.support.replies import checked

DAY = {"valuation_date": "2026-06-15"}


@pytest.mark.parametrize(
    ("name", "route", "more"),
    [
        ("settlement-reports", "settlement", {}),
        ("premium-fuzzy", "premium", {}),
        ("unit-linked", "unit-linked", {"simulation": {"paths": 200, "seed": 1}}),
    ],
)
def test_a_quote_is_the_routes_own(client, name, route, more):
    request = example(name) | DAY | more
    served = checked(client.post(f"/v1/quotes/{route}?store=false", json=request))
    quote = getattr(lifequote, route.replace("-", "_"))(request)
    assert quote.json.keys() == served.keys()
    assert (quote.assumptions, quote.warnings) == (served["assumptions"], served["warnings"])
    first, figure = next(iter(served["result"].items()))
    if first == "npv":
        assert quote.npv.mean == pytest.approx(figure["mean"], rel=1e-12)
    else:
        assert getattr(quote, first) == pytest.approx(figure, rel=1e-12)


def test_bad_input_has_the_routes_own_words(client):
    request = example("settlement") | {"discount_rate": 12, "timming": "monthly"}
    problem = checked(client.post("/v1/quotes/settlement", json=request), 422)
    with pytest.raises(lifequote.InputError) as raised:
        lifequote.settlement(request)
    error = pickle.loads(pickle.dumps(raised.value))
    assert [error.code, error.detail, error.errors] == [
        problem[name] for name in ("code", "detail", "errors")
    ]
    assert all(each["detail"] in str(error) for each in problem["errors"])


def test_tables_are_data_frames_and_groups_have_attributes():
    quote = lifequote.settlement(example("settlement-reports"), include=["periods", "sensitivity"])
    assert quote.cash_flows.present_value.sum() == pytest.approx(quote.price)
    assert quote.alpha_cuts.set_index("alpha").loc[1.0, "low"] == pytest.approx(quote.price)
    assert quote.cash_flows_by_period.date.dt.year.min() == 2026
    assert quote.sensitivity.iloc[2, 2] == pytest.approx(quote.price)
    assert quote.offer.irr == quote["offer"]["irr"] == quote.json["result"]["offer"]["irr"]
    assert "offer" in dir(quote)
    with pytest.raises(AttributeError, match="There are: price"):
        _ = quote.prise


def test_keywords_take_numpys_values_and_dates():
    request = example("settlement")
    opinions = np.array(request["discount_rate"]["opinions"])
    evening = pd.Timestamp("2026-06-15 23:30", tz="America/New_York")
    for day in (datetime.date(2026, 6, 15), evening, np.datetime64("2026-06-15", "ns")):
        quote = lifequote.settlement(
            insured=request["insured"] | {"age": np.int64(65)},
            policy=request["policy"],
            discount_rate={"opinions": opinions},
            valuation_date=day,
        )
        assert quote.price == pytest.approx(354.711, abs=5e-4)
        assert quote.assumptions["valuation_date"] == "2026-06-15"


def test_an_empty_cell_of_a_frame_in_a_request_is_left_out():
    request = example("settlement-reports")
    reports = pd.DataFrame(request["insured"]["life_expectancy_reports"])
    assert reports.weight.isna().any()
    insured = request["insured"] | {"life_expectancy_reports": reports}
    from_frame = lifequote.settlement(request, insured=insured, include=None)
    assert from_frame.price == pytest.approx(lifequote.settlement(request).price, rel=1e-9)


def test_a_quote_shows_its_price_range_and_warnings():
    quote = lifequote.settlement(example("settlement"))
    quote.warnings.append({"code": "made_up", "message": "Mind <this>."})
    assert "190.023 to 727.315" in repr(quote)
    assert "Warning: Mind <this>." in repr(quote)
    assert "354.711" in quote._repr_html_()
    assert "Mind &lt;this&gt;." in quote._repr_html_()


def test_a_table_goes_where_an_id_would(tmp_path):
    built_in = lifequote.table("tmpi-2023-male")
    built_in.rates.to_csv(tmp_path / "own.csv")
    request = example("settlement")
    sources = (tmp_path / "own.csv", built_in.rates, built_in.rates.qx)
    for table in (built_in, *map(lifequote.read_table, sources)):
        request["insured"]["mortality"]["table"] = table
        quote = lifequote.settlement(request)
        assert quote.price == pytest.approx(354.711, abs=5e-4)
        assert quote.assumptions["tables"][0]["id"] == table.id
    assert lifequote.table("soa:3265").select_rates.shape[1] == 25


def test_a_file_of_two_tables_offers_choices_that_work():
    men, women = (lifequote.table(f"tmpi-2023-{sex}").rates.qx for sex in ("male", "female"))
    both = pd.DataFrame({"qx male": men, "qx female": women})
    with pytest.raises(lifequote.InputError) as raised:
        lifequote.read_table(both)
    read = [lifequote.read_table(both, **choice).rates.qx for choice in raised.value.choices]
    assert [each.tolist() for each in read] == [men.tolist(), women.tolist()]


def test_a_frame_is_valued_as_its_file_is(tmp_path):
    basis = {"discount_rate": 0.14, "simulation": {"paths": 0}, **DAY}
    from_file = lifequote.portfolio(FOLDER / "tape.csv", **basis)
    tape = pd.read_csv(FOLDER / "tape.csv", index_col=0)
    book = lifequote.portfolio(tape, basis)
    assert book.price == from_file.price == pytest.approx(book.policies.price.sum())
    assert book.policies.policy_id.tolist() == tape.index.tolist()
    assert book.cash_flows.present_value.sum() == pytest.approx(book.price)
    book.to_excel(tmp_path / "book.xlsx")
    assert len(pd.read_excel(tmp_path / "book.xlsx", "Policies", engine="calamine")) == len(tape)


def test_columns_are_named_and_bad_rows_are_listed():
    tape = pd.DataFrame({"sex": "male", "age": [80, 81], "Cover": [1e6, -5], "annual_premium": 3e4})
    book = lifequote.portfolio(tape, discount_rate="14%", columns={"Cover": "death_benefit"})
    assert (len(book.policies), book.rejected_rows.column.tolist()) == (1, ["Cover"])


def test_text_that_is_not_unicode_is_refused_by_its_line():
    ids = pd.Series(["A", b"Andr\xe9".decode(errors="surrogateescape")], dtype=object)
    tape = pd.DataFrame({"policy_id": ids, "sex": "male", "age": 80, "death_benefit": 1e6})
    with pytest.raises(lifequote.InputError, match="Line 3 of the DataFrame"):
        lifequote.portfolio(tape, discount_rate=0.14)


def test_a_life_keeps_its_id_in_a_column_that_pandas_turned_into_floats():
    first = {"insured_id": [1, 2], "age": [80, 78], "sex": ["male", "female"]}
    second = {"insured_id_2": [2, None], "age_2": [78, None], "sex_2": ["female", None]}
    tape = pd.DataFrame(first | second | {"death_benefit": 1e6, "annual_premium": 3e4})
    book = lifequote.portfolio(tape.set_index("insured_id", drop=False), discount_rate=0.14)
    assert book.concentration.lives == 2


def test_a_tape_with_two_benefits_offers_choices_that_work():
    tape = pd.DataFrame({"sex": ["male"], "age": 80, "annual_premium": 3e4})
    tape = tape.assign(death_benefit=1e6, face=5e5)
    with pytest.raises(lifequote.InputError) as raised:
        lifequote.portfolio(tape, discount_rate=0.14)
    books = [lifequote.portfolio(tape, discount_rate=0.14, **x) for x in raised.value.choices]
    assert [book.death_benefit for book in books] == [1e6, 5e5]


@pytest.mark.parametrize(
    ("call", "pointer"),
    [
        (lambda: lifequote.settlement("a.json"), ""),
        (lambda: lifequote.settlement(example("settlement"), offer=np.nan), "/offer"),
        (lambda: lifequote.settlement(example("settlement"), offer=object()), "/offer"),
        (lambda: lifequote.settlement(example("settlement"), include="all"), "/include"),
        (lambda: lifequote.table("soa:0"), ""),
        (lambda: lifequote.read_table("no such file.csv"), "/file"),
        (lambda: lifequote.portfolio(FOLDER / "tape.csv"), "/assumptions/discount_rate"),
    ],
)
def test_all_bad_input_raises_one_type(call, pointer):
    with pytest.raises(lifequote.InputError) as raised:
        call()
    assert raised.value.errors[0]["pointer"] == pointer
