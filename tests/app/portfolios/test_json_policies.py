import json

import pytest

from app.examples import FOLDER, example
from tests.support.portfolios import ASSUMED, POLICY, PORTFOLIOS, ended
from tests.support.replies import checked, refusals
from tests.support.servers import run_command


def post(client, **changes):
    return client.post(PORTFOLIOS, json={"assumptions": ASSUMED, "policies": [POLICY | changes]})


@pytest.mark.parametrize(
    ("opinions", "codes"),
    [
        ([2, 3, 3.5], []),
        ([2, 2, 2, 2, 3], ["opinions_outside_range"]),
        ([1, 4], ["support_clipped"]),
    ],
)
def test_a_policy_takes_opinions_on_its_multiplier_as_a_quote_does(client, opinions, codes):
    multiplier = {"opinions": opinions}
    job = ended(client, checked(post(client, multiplier=multiplier), 202))
    result = job["result"]
    request = {
        "insured": {"sex": "male", "age": 80, "multiplier": multiplier},
        "policy": {"death_benefit": 1000, "premium": {"annual": 30}},
        "timing": "monthly",
        "discount_rate": ASSUMED["discount_rate"],
    }
    single = checked(client.post("/v1/quotes/settlement", json=request))["result"]
    assert result["price"] == pytest.approx(single["price"])
    assert result["alpha_cuts"][0] == pytest.approx(single["alpha_cuts"][0])
    assert [x["code"] for x in job["warnings"] if "/policies/0/multiplier" in x["message"]] == codes


def test_a_warning_about_many_policies_opinions_comes_once(client):
    odd = POLICY | {"multiplier": {"opinions": [2, 2, 2, 2, 3]}}
    request = {"assumptions": ASSUMED, "policies": [POLICY, odd, odd]}
    [warning] = ended(client, checked(client.post(PORTFOLIOS, json=request), 202))["warnings"]
    assert warning["message"].startswith("/policies/1/multiplier (the first of 2 like it): ")


@pytest.mark.parametrize(
    ("changes", "pointer"),
    [
        ({"premium_growth": {"x": 0.1}}, "premium_growth"),
        ({"multiplier": {"low": 2, "mode": 3}}, "multiplier/high"),
        ({"multiplier": {"opinions": [2]}, "multiplier_low": 1}, "multiplier_low"),
    ],
)
def test_an_object_that_no_cell_can_hold_is_refused(client, changes, pointer):
    assert list(refusals(post(client, **changes))) == [f"/policies/0/{pointer}"]


def test_a_whole_request_as_a_file_keeps_its_assumptions_or_is_refused(client, tmp_path):
    file = FOLDER / "portfolio.json"
    done = run_command("portfolio", file, "--json", "--paths", "0", cwd=tmp_path)
    served = ended(client, checked(client.post(PORTFOLIOS, json=example("portfolio")), 202))
    assert json.loads(done.stdout)["result"]["price"] == pytest.approx(served["result"]["price"])
    form = {"assumptions": '{"discount_rate": 0.14}'}
    uploaded = client.post(PORTFOLIOS, files={"file": file.read_bytes()}, data=form)
    assert "whole request" in refusals(uploaded)["/file"]
