import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.examples import example
from tests.support.replies import checked, refusals, warning_codes

URL = "/v1/quotes/unit-linked"
BASE = {name: value for name, value in example("unit-linked").items() if name != "compare"}
FIXED = {"returns": {"model": "fixed", "rate": -0.01}, "simulation": None}
LOGNORMAL = {"model": "lognormal", "mu": 0.07, "sigma": 0.15, "periods_per_year": 1}


def request(contract=(), **changes):
    return {**BASE, "contract": BASE["contract"] | dict(contract), **changes}


def post(client, contract=(), **changes):
    return client.post(URL, params={"store": False}, json=request(contract, **changes))


def life(**changes):
    return {"age": 55, "mortality": {"table": "tmpi-2023-male"}, **changes}


# The figures in the next three tests come from a separate implementation of the method.
def test_lapses_and_a_guarantee_that_bites(client):
    quote = checked(post(client, **FIXED))
    npv, years = quote["result"]["npv"], quote["result"]["years"]
    assert npv["mean"] == npv["cte"] == pytest.approx(-759.4504899, rel=1e-9)
    assert (npv["standard_error"], npv["probability_of_loss"]) == (0, 1)
    assert [[years[t][name] for name in ("fund", "profit", "signature")] for t in (0, 2, 10)] == [
        [0, -650, -650],
        pytest.approx([9449.650995, 95.8173137, 86.06373392], rel=1e-9),
        pytest.approx([44827.83932, -4803.265839, -3990.795967], rel=1e-9),
    ]
    assert quote["assumptions"]["seed"] is None
    assert quote["assumptions"]["contract"]["premium_term"] == 10


def test_the_mean_under_lognormal_returns(client):
    npv = checked(post(client, {"maturity_guarantee": 0}, returns=LOGNORMAL))["result"]["npv"]
    assert npv["mean"] == pytest.approx(542.63, abs=4 * npv["standard_error"])


def test_a_guarantee_under_rsln2(client):
    npv = checked(post(client, simulation={"paths": 200_000, "seed": 7}))["result"]["npv"]
    assert npv["mean"] == pytest.approx(685.5, abs=5)
    assert npv["probability_of_loss"] == pytest.approx(0.0207, abs=0.002)
    assert npv["cte"] < npv["percentiles"]["p5"] < npv["mean"]
    assert sum(each["probability"] for each in npv["histogram"]) == pytest.approx(0.99, abs=1e-4)


@pytest.mark.parametrize("name", ["unit-linked", "unit-linked-top-ups"])
def test_each_years_columns_add_up_to_its_profit_and_the_years_to_the_npv(client, name):
    result = checked(client.post(URL, json=example(name)))["result"]
    for row in result["years"]:
        income = row["premium"] + row["interest"] + row["charge"]
        outgo = row["invested"] + row["expenses"] + row["death_cost"] + row["guarantee_cost"]
        assert row["profit"] == pytest.approx(income - outgo)
        assert row["signature"] == pytest.approx(row["profit"] * row["in_force"])
    total = sum(row["present_value"] for row in result["years"])
    assert total == pytest.approx(result["npv"]["mean"])


def test_a_compared_model_gets_the_figures_that_it_would_get_alone(client):
    result = checked(post(client, compare=[LOGNORMAL, BASE["returns"], FIXED["returns"]]))["result"]
    other, same, fixed = result["comparison"]
    alone = checked(post(client, returns=LOGNORMAL))["result"]["npv"]
    assert (other["returns"], other["npv"]) == (LOGNORMAL, alone)
    assert other["difference"]["mean"] == pytest.approx(alone["mean"] - result["npv"]["mean"])
    assert same["difference"] == {"mean": 0, "standard_error": 0}
    assert fixed["difference"]["standard_error"] == pytest.approx(result["npv"]["standard_error"])


def test_a_chosen_seed_is_echoed_and_the_quote_replays(each_client):
    quote = checked(each_client.post(URL, json=request(**FIXED, compare=[LOGNORMAL])), 201)
    simulation = quote["assumptions"]["simulation"]
    assert simulation == {"paths": 10_000, "seed": quote["assumptions"]["seed"]}
    assert checked(each_client.post(f"/v1/quotes/{quote['id']}/replay"))["matches"]
    again = post(each_client, **FIXED | {"simulation": simulation}, compare=[LOGNORMAL])
    assert checked(again)["result"] == quote["result"]


def test_the_cash_flow_table_has_a_row_for_each_year_with_its_bands(client):
    quote = checked(client.post(URL, json=BASE))
    lines = client.get(f"/v1/quotes/{quote['id']}/cash-flows.csv").text.splitlines()
    assert len(lines) == 12
    assert "fund_percentiles_p95" in lines[0]


def test_a_fuzzy_multiplier_gives_the_range_of_the_mean_npv(client):
    def result(multiplier):
        return checked(post(client, insured=life(multiplier=multiplier)))["result"]

    fuzzy, crisp = result({"low": 1, "mode": 2, "high": 4}), [result(m) for m in (4, 2, 1)]
    support, core = fuzzy["alpha_cuts"][0], fuzzy["alpha_cuts"][-1]
    ends = [support["low"], core["low"], support["high"]]
    assert ends == pytest.approx([each["npv"]["mean"] for each in crisp])
    assert fuzzy["npv"] == crisp[1]["npv"]
    assert "alpha_cuts" not in crisp[1]


def test_fuzzy_rates_give_the_range_of_the_mean_npv(client):
    def result(insurer_rate, risk_discount_rate):
        rates = {"insurer_rate": insurer_rate, "risk_discount_rate": risk_discount_rate}
        return checked(post(client, **rates))["result"]

    fuzzy = result(
        {"low": 0.04, "mode": 0.06, "high": 0.07}, {"opinions": [0.1, 0.2], "method": "range"}
    )
    ends = [result(0.04, 0.2)["npv"]["mean"], result(0.07, 0.1)["npv"]["mean"]]
    assert [fuzzy["alpha_cuts"][0][end] for end in ("low", "high")] == pytest.approx(ends)
    assert fuzzy["npv"]["mean"] == pytest.approx(result(0.06, 0.15)["npv"]["mean"])


def test_years_after_the_table_closes_add_nothing(client):
    long, cut = (
        checked(post(client, {"term": term}, insured=life(age=105), **FIXED)) for term in (30, 7)
    )
    assert "no_survivors" in warning_codes(long)
    assert long["result"]["npv"]["mean"] == pytest.approx(cut["result"]["npv"]["mean"])
    assert long["result"]["years"][-1]["in_force"] == 0


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"returns": LOGNORMAL | {"periods_per_year": 12}}, "implausible_returns"),
        ({"returns": FIXED["returns"]}, "nothing_simulated"),
        ({"lapse": [0.1] * 11}, "list_outlasts_term"),
        ({"expenses": {"initial": 1e6}}, "no_payback"),
        ({"expenses": {}, "contract": {"maturity_guarantee": 0}}, "no_irr"),
    ],
)
def test_what_an_actuary_would_flag_is_a_warning(client, changes, code):
    assert code in warning_codes(checked(post(client, **changes)))
    assert code not in warning_codes(checked(post(client)))


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"contract": {"premium_term": 11}}, "/contract/premium_term"),
        ({"contract": {"premium": 0}}, "/contract/premium"),
        ({"contract": {"allocation": [0.5, 95]}}, "/contract/allocation/1"),
        ({"contract": {"allocation": []}}, "/contract/allocation"),
        (
            {"contract": {"death_benefit": {"type": "plus_fund", "fund_multiple": 1.1}}},
            "/contract/death_benefit/fund_multiple",
        ),
        ({"lapse": 5}, "/lapse"),
        ({"returns": {"model": "garch"}}, "/returns/model"),
        ({"returns": LOGNORMAL | {"sigma": -0.1}}, "/returns/sigma"),
        ({"returns": LOGNORMAL | {"mu": 1, "periods_per_year": 365}}, "/returns"),
        ({"compare": [LOGNORMAL, BASE["returns"] | {"p12": 0, "p21": 0}]}, "/compare/1/p21"),
        ({"insured": life(age=130)}, "/insured/age"),
        ({"simulation": {"paths": 1}}, "/simulation/paths"),
        ({"simulation": {"paths": 3_000_000}, "returns": LOGNORMAL}, "/simulation/paths"),
    ],
)
def test_bad_input_is_refused_at_its_field(client, changes, pointer):
    assert list(refusals(post(client, **changes))) == [pointer]


def test_every_simulated_model_counts_towards_the_limit_on_steps(client):
    response = post(client, simulation={"paths": 1_000_000}, compare=[BASE["returns"]])
    detail = refusals(response)["/simulation/paths"]
    assert "240,000,000" in detail
    assert "LIFEQUOTE_MAX_SIMULATION_STEPS" in detail


def _any_of(**choices):
    return st.fixed_dictionaries({name: st.sampled_from(each) for name, each in choices.items()})


_MONEY, _RATES, _SHARES = [1e-9, 1000, 1e18], [-0.5, 0, 1], [0, 0.3, 1]
_MEANS, _PERIODS = [-1, 0, 0.01, 1], [1, 12, 366]


@given(
    _any_of(
        term=[1, 2, 150],
        premium=_MONEY,
        allocation=[0, 1, 2],
        management_charge=_SHARES,
        maturity_guarantee=[0, 10],
        death_benefit=[{}, {"fund_multiple": 10}, {"type": "plus_fund", "sum_assured": 1e18}],
    ),
    _any_of(
        insured=[life(age=0), life(age=111), life(multiplier={"opinions": [0.01, 1, 9000]})],
        insurer_rate=_RATES,
        risk_discount_rate=_RATES,
        lapse=_SHARES,
        expenses=[{}, {"initial": 1e18, "fixed": 1e18, "premium_share": 1}],
        simulation=[{"paths": 2, "seed": 0}, {"paths": 50, "seed": 2**53}],
        cte_level=[0, 0.999999],
    ),
    _any_of(model=["fixed"], rate=_RATES)
    | _any_of(model=["lognormal"], mu=_MEANS, sigma=_SHARES, periods_per_year=_PERIODS)
    | _any_of(
        model=["rsln2"],
        **dict.fromkeys(["mu1", "mu2"], _MEANS),
        **dict.fromkeys(["sigma1", "sigma2", "p12"], _SHARES),
        p21=[5e-324, 1],
        periods_per_year=_PERIODS,
    ),
)
def test_extreme_input_gets_finite_figures_or_a_refusal(client, contract, basis, returns):
    response = post(client, contract, returns=returns, **basis)
    if response.status_code == 422:
        assert "take the fund beyond" in refusals(response)["/returns"]
    else:
        checked(response, 200)  # the schema admits no null where NaN would leave one


@pytest.mark.parametrize("multiplier", [1, {"low": 1, "mode": 1.5, "high": 2}])
def test_a_summary_is_that_part_of_the_whole_quote(client, multiplier):
    body = request(
        insured=life(multiplier=multiplier),
        compare=[LOGNORMAL],
        simulation={"paths": 200, "seed": 3},
    )
    whole, summary = (
        checked(client.post(URL, params={"store": False, "view": view}, json=body))
        for view in ("full", "summary")
    )
    headlines = {"npv", "irr", "payback_year", "margin", "alpha_cuts"} & whole["result"].keys()
    expected = {name: whole["result"][name] for name in headlines}
    expected["npv"] = {
        x: expected["npv"][x] for x in ("mean", "standard_error", "probability_of_loss")
    }
    assert summary["result"] == expected
    own = [x for x in whole["warnings"] if not x["message"].startswith("Compared model")]
    assert summary["warnings"] == [x for x in own if x["code"] != "quality_undefined"]


def test_a_life_between_birthdays_meets_parts_of_two_years_rates_in_each_policy_year(client):
    def rates(**changes):
        years = checked(post(client, insured=life(**changes), **FIXED))["result"]["years"]
        return [year["mortality_rate"] for year in years[1:]]

    first, second = rates()[:2]
    survives = (1 - first) * (1 - 0.25 * second) / (1 - 0.25 * first)
    assert rates(age=55.25)[0] == pytest.approx(1 - survives)
    select = {"mortality": {"table": "soa:3265"}}
    assert rates(age=58, selected_years_ago=3, **select)[:7] == pytest.approx(rates(**select)[3:])
    constant = {"law": "makeham", "a": 0.02, "b": 0, "c": 1.1}
    assert rates(mortality=constant) == pytest.approx([0.0198013267] * 10)
