import numpy as np
import pytest

from app.examples import example
from tests.support.replies import checked, refusals, warning_codes

FIT, PROJECT = "/v1/fits/returns", "/v1/projections/returns"
RETURNS = example("fit-returns")["returns"]
PRICES = (100 * np.cumprod([1, *np.add(1, RETURNS)])).tolist()


def fit(client, **body):
    return client.post(FIT, json={"periods_per_year": 12, **body})


def upload(client, prices, newest_first=False, **form):
    rows = [f"{2000 + k // 12}-{k % 12 + 1:02d},{price}" for k, price in enumerate(prices)]
    text = "\n".join(["month,close", *(rows[::-1] if newest_first else rows)])
    return client.post(FIT, files={"file": ("fund.csv", text.encode())}, data=form)


@pytest.fixture(scope="module")
def fitted(client):
    return checked(client.post(FIT, json=example("fit-returns")))


def assert_same_fits(ours, theirs):
    for model in ("lognormal", "rsln2"):
        found, expected = (fits[model]["parameters"] | {"model": 0} for fits in (ours, theirs))
        assert found == pytest.approx(expected, rel=1e-4)


def test_a_history_with_regimes_prefers_rsln2(fitted):
    result = fitted["result"]
    assert (result["preferred"], result["rsln2"]["converged"]) == ("rsln2", True)
    assert result["rsln2"]["aic"] == pytest.approx(12 - 2 * result["rsln2"]["log_likelihood"])
    assert len(result["regime_2_probabilities"]) == result["observations"] == 240
    assert result["regime_2_probabilities"][np.argmin(RETURNS)] > 0.99
    assert result["log_returns"] == pytest.approx(np.log1p(RETURNS))


def test_prices_give_the_same_fit_as_their_returns(client, fitted):
    assert_same_fits(checked(fit(client, prices=PRICES))["result"], fitted["result"])


def test_a_window_is_the_fit_to_the_last_returns_alone(client, fitted):
    windows = fitted["result"]["windows"]
    assert [each["observations"] for each in windows] == [60, 120, 180]
    assert_same_fits(windows[1], checked(fit(client, returns=RETURNS[-120:]))["result"])
    short = [each["message"] for each in fitted["warnings"] if each["code"] == "short_history"]
    assert [message[:8] for message in short] == ["Last 60:"]


def test_an_uploaded_file_is_fitted_oldest_first_and_says_how_it_was_read(client, fitted):
    result = checked(upload(client, PRICES, newest_first=True, windows="60, 120"))["result"]
    assert_same_fits(result, fitted["result"])
    assert_same_fits(result["windows"][1], fitted["result"]["windows"][1])
    assert (result["read_as"]["kind"], result["read_as"]["periods_per_year"]) == ("prices", 12)


@pytest.mark.parametrize("model", ["lognormal", "rsln2"])
def test_fitted_parameters_paste_into_a_quote_and_a_projection(client, fitted, model):
    returns = {"returns": fitted["result"][model]["parameters"]}
    quote = checked(client.post("/v1/quotes/unit-linked", json=example("unit-linked") | returns))
    assert quote["assumptions"]["returns"] == returns["returns"]
    assert checked(client.post(PROJECT, json={**returns, "periods": 18}))["result"]["years"] == 1.5


@pytest.mark.parametrize(
    ("body", "pointer", "words"),
    [
        ({"returns": RETURNS[:11]}, "/returns", "at least 12"),
        ({"prices": []}, "/prices", "at least 12"),
        ({"prices": [100] * 50}, "/prices", "constant"),
        ({"prices": [1.01**k for k in range(50)]}, "/prices", "constant"),
        ({"prices": [*PRICES[:20], 0, 5]}, "/prices/20", "above 0"),
        ({"prices": [-3, *PRICES]}, "/prices/0", "above 0"),
        ({"returns": [*RETURNS[:20], -1]}, "/returns/20", "above -1"),
        ({"returns": RETURNS * 126}, "/returns", "at most 30,000"),
        ({}, "/returns", "either"),
        ({"returns": RETURNS, "prices": PRICES}, "/returns", "either"),
        ({"returns": RETURNS, "windows": [241]}, "/windows/0", "240 returns"),
        ({"returns": RETURNS, "windows": [20_000] * 2}, "/windows", "in all"),
        ({"returns": RETURNS + [0] * 20, "windows": [20]}, "/windows/0", "constant"),
    ],
)
def test_a_history_that_cannot_be_fitted_is_refused_with_the_cure(client, body, pointer, words):
    assert words in refusals(fit(client, **body))[pointer]


@pytest.mark.parametrize("prices", [PRICES[:8], [100] * 40, [*PRICES[:30], 0, 100]])
def test_such_a_history_in_a_file_is_refused_at_the_file(client, prices):
    assert list(refusals(upload(client, prices, kind="prices"))) == ["/file"]


def test_prices_given_as_returns_and_an_unstated_period_are_flagged(client):
    reply = checked(client.post(FIT, json={"returns": PRICES}))
    assert {"implausible_returns", "periods_assumed"} <= warning_codes(reply)


def test_the_widest_prices_still_give_finite_figures(client):
    result = checked(fit(client, prices=[5e-324, 1e308, 1, 1, 2] * 6))["result"]
    assert result["rsln2"]["log_likelihood"] >= result["lognormal"]["log_likelihood"]


def test_a_projection_gives_the_exact_distribution(client):
    result = checked(client.post(PROJECT, json=example("projection-returns")))["result"]
    # From a separate implementation.
    assert result["probabilities"] == pytest.approx([0.011984695, 0.299036606], abs=1e-9)
    back = example("projection-returns") | {"thresholds": result["quantiles"]}
    again = checked(client.post(PROJECT, json=back))["result"]
    assert again["probabilities"] == pytest.approx(result["quantile_levels"])


def test_a_factor_too_large_for_a_number_is_null_with_a_warning(client):
    body = {"returns": {"model": "fixed", "rate": 1}, "periods": 2000, "quantiles": [0.5]}
    reply = checked(client.post(PROJECT, json=body))
    assert (reply["result"]["mean"], reply["result"]["quantiles"]) == (None, [None])
    assert (reply["result"]["probabilities"], warning_codes(reply)) == ([0], {"too_large"})


@pytest.mark.parametrize(
    ("change", "pointer"),
    [
        ({"periods": 20_001}, "/periods"),
        ({"thresholds": [1, 0]}, "/thresholds/1"),
        ({"quantiles": [95]}, "/quantiles/0"),
    ],
)
def test_a_bad_projection_is_refused_at_its_field(client, change, pointer):
    response = client.post(PROJECT, json=example("projection-returns") | change)
    assert list(refusals(response)) == [pointer]
