"""The mortality law's fit, and the fit and projection of Cox-Ingersoll-Ross interest."""

import numpy as np
import pytest

from app.examples import example
from domain.mortality.laws import SULT
from tests.support.premiums import premium_result
from tests.support.replies import checked, refusals, warning_codes

LAW, CIR, PROJECTION = "/v1/fits/mortality-law", "/v1/fits/cir", "/v1/projections/cir"

# Bank Indonesia's 7-day reverse repo rate, April 2016 to August 2021: percent, and months it held.
BI_RATE = [
    *[(5.5, 2), (5.25, 3), (5, 1), (4.75, 10), (4.5, 1), (4.25, 8), (4.75, 1), (5.25, 2), (5.5, 1)],
    *[(5.75, 2), (6, 8), (5.75, 1), (5.5, 1), (5.25, 1), (5, 4), (4.75, 1), (4.5, 3), (4.25, 1)],
    *[(4, 4), (3.75, 3), (3.5, 7)],
]
RATES = [percent / 100 for percent, months in BI_RATE for _ in range(months)]


def fit_rates(client, rates=RATES, **more):
    return client.post(CIR, json={"rates": rates, "periods_per_year": 12, **more})


def test_a_fitted_law_pastes_into_a_quote_and_prices_as_its_table_does(client):
    fit = checked(client.post(LAW, json={"table": "sult", "law": "makeham", "ages": [30, 110]}))
    on_fit = premium_result(client, insured={"age": 45, "mortality": fit["result"]["mortality"]})
    assert on_fit["annual_premium"] == pytest.approx(premium_result(client)["annual_premium"])
    assert [row["age"] for row in fit["result"]["residuals"]] == list(range(30, 111))


def test_a_gompertz_fit_has_no_constant_and_shows_its_residuals(client):
    request = {"table": "tmpi-2023-female", "law": "gompertz", "ages": [40, 90], "target": "force"}
    result = checked(client.post(LAW, json=request))["result"]
    law, row = result["mortality"], result["residuals"][10]
    assert set(law) == {"law", "b", "c"}
    assert row["fitted"] == pytest.approx(law["b"] * law["c"] ** 50.5)
    assert row["residual"] == pytest.approx(-np.log1p(-row["table_rate"]) - row["fitted"])


@pytest.mark.parametrize("ages", ["40-80", "[40, 80]"])
def test_a_law_is_fitted_to_an_uploaded_table(client, ages):
    rates = SULT.rates(np.arange(20.0, 100)).tolist()
    text = "age,qx\n" + "".join(f"{age},{q!r}\n" for age, q in enumerate(rates, 20))
    form = {"law": "makeham", "ages": ages}
    result = checked(client.post(LAW, files={"file": ("t.csv", text)}, data=form))["result"]
    assert result["mortality"]["b"] == pytest.approx(SULT.b)
    assert (result["ages"], result["read_as"]["column"]) == ([40, 80], "qx")
    refused = client.post(LAW, files={"file": ("t.csv", text)}, data=form | {"ages": "adults"})
    assert "30-90" in refusals(refused)["/ages"]


@pytest.mark.parametrize(
    ("changes", "pointer", "words"),
    [
        ({"ages": [90, 30]}, "/ages", "lower and then a higher"),
        ({"ages": [30, 120]}, "/ages", "0 to 111"),
        ({"ages": [30, 32]}, "/ages", "at least 4"),
        ({"table": "soa:2583"}, "/table", "improvement scale"),
    ],
)
def test_a_law_that_cannot_be_fitted_is_refused(client, changes, pointer, words):
    response = client.post(LAW, json=example("fit-mortality-law") | changes)
    assert words in refusals(response)[pointer]


def test_least_squares_on_the_bank_indonesia_rate_matches_a_separate_implementation(client):
    reply = checked(fit_rates(client))
    result = reply["result"]
    found = [result[name] for name in ("kappa", "theta", "sigma", "r0")]
    assert found == pytest.approx([0.100908283, 0.010532853, 0.025133532, 0.035], abs=1e-8)
    misses = [step["observed"] - step["fitted"] for step in result["steps"]]
    assert result["in_sample_error"]["rmse"] == pytest.approx(np.sqrt(np.mean(np.square(misses))))
    assert warning_codes(reply) == {"weak_mean_reversion"}


def test_a_fitted_model_pastes_into_a_quote_and_a_projection(client):
    cir = checked(client.post(CIR, json=example("fit-cir")))["result"]["cir"]
    years = checked(client.post(PROJECTION, json={"cir": cir, "years": 3}))["result"]["years"]
    quote = premium_result(client, interest={"cir": cir})
    assert quote["cash_flows"][2]["discount_factor"] == pytest.approx(years[3]["bond_price"])


def test_an_uploaded_history_fits_as_its_rates_do(client):
    rows = [f"{2016 + (k + 3) // 12}-{(k + 3) % 12 + 1:02}-15;{r:.2%}" for k, r in enumerate(RATES)]
    file = {"file": ("rates.csv", "\n".join(["date;rate", *reversed(rows)]))}
    result = checked(client.post(CIR, files=file, data={"method": "mle"}))["result"]
    expected = checked(fit_rates(client, method="mle"))["result"]["cir"]
    assert result["cir"] == pytest.approx(expected, rel=1e-4)
    assert result["read_as"]["order"] == "newest_first"


def test_rates_without_mean_reversion_give_nothing_to_paste(client):
    reply = checked(fit_rates(client, [0.01, 0.011, 0.0135, 0.018, 0.03, 0.05]))
    assert reply["result"]["cir"] is None
    assert "no_mean_reversion" in warning_codes(reply)


@pytest.mark.parametrize(
    ("rates", "pointer", "words"),
    [
        ([0.05, 0.04, 0, 0.03], "/rates/2", "above 0"),
        ([5.5, 0.04, 0.05, 0.03], "/rates/0", '"5.5%"'),
        ([0.05] * 9, "/rates", "hardly move"),
        ([0.05, 0.04], "/rates", "at least 4"),
    ],
)
def test_rates_that_cannot_be_fitted_are_refused(client, rates, pointer, words):
    assert words in refusals(fit_rates(client, rates))[pointer]


def test_a_projection_echoes_its_seed_and_repeats_with_it(client):
    request = example("projection-cir") | {"years": 5, "paths": 200, "seed": None}
    first = checked(client.post(PROJECTION, json=request))["result"]
    assert (
        checked(client.post(PROJECTION, json=request | {"seed": first["seed"]}))["result"] == first
    )
    assert np.shape(first["sample_paths"]) == (5, 61)
    last = first["years"][5]
    assert (1 + last["spot_rate"]) ** -5 == pytest.approx(last["bond_price"])


def test_a_projection_obeys_the_limit_on_steps(client):
    response = client.post(PROJECTION, json=example("projection-cir") | {"paths": 10**6})
    assert "LIFEQUOTE_MAX_SIMULATION_STEPS" in refusals(response)["/paths"]
