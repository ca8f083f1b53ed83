"""`?view=summary` gives a part of the whole quote, and computes no other part."""

from pathlib import Path

import pytest

from app.examples import example
from domain.premium.policy import Expectation
from tests.support.premiums import premium_request, valued
from tests.support.replies import checked

EXAMPLES = sorted(
    path.stem for path in (Path(__file__).parents[3] / "examples").glob("premium*.json")
)
ALWAYS = {"single_premium", "annuity_factor", "annual_premium", "instalment"}
ALWAYS |= {"gross_annual_premium", "gross_instalment"}
WHERE_THEY_APPLY = {
    "loaded_single_premium",
    "loaded_annual_premium",
    "expected_profit",
    "alpha_cuts",
}
DIES_AT_ONCE = {
    "age": 111,
    "mortality": {"table": "tmpi-2023-male", "fractional": "constant_force"},
}
REQUESTS = {name: example(name) for name in EXAMPLES} | {
    "undefined methods": premium_request(insured=DIES_AT_ONCE),
    "below net": premium_request(principle={"type": "percentile", "loss_probability": 0.9}),
}


@pytest.mark.parametrize("name", REQUESTS)
def test_a_summary_has_the_whole_quotes_headlines_and_warnings(client, name):
    request = REQUESTS[name] | {"valuation_date": "2026-06-15"}
    whole, summary = (
        checked(client.post(f"/v1/quotes/premium?store=false&view={view}", json=request))
        for view in ("full", "summary")
    )
    names = ALWAYS | (WHERE_THEY_APPLY & set(whole["result"]))
    assert summary["result"] == {each: whole["result"][each] for each in names}
    assert summary["warnings"] == whole["warnings"]
    assert summary["assumptions"] == whole["assumptions"] | {"view": "summary"}


def test_the_headlines_and_warnings_of_a_level_premium_price_one_method(monkeypatch):
    priced, benefits = [], Expectation.benefits

    def counted(expectation, method):
        priced.append(method)
        return benefits(expectation, method)

    monkeypatch.setattr(Expectation, "benefits", counted)
    valuation = valued()
    assert valuation.gross_premium == pytest.approx(valuation.net.annual)
    assert not valuation.notices()
    assert priced == ["discrete"]
