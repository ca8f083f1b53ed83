import gzip
import json
import re
from html import escape

import pytest
from playwright.sync_api import expect

from app.examples import FOLDER, example
from tests.support.browser import (
    NARROW,
    assert_well_made,
    field,
    price,
    retype,
    settle,
    static_site,
    submit,
)


@pytest.fixture
def portal(locked):
    """The mock portal, pointed at the test's service, in the folder of the allowed site."""
    for path in (FOLDER / "portal").iterdir():
        text = path.read_text().replace("http://127.0.0.1:8000", locked.server.url)
        (locked.site / path.name).write_text(text)
    return locked


def host_page(locked, name, attributes, style=""):
    (locked.site / name).write_text(
        '<!doctype html><html lang="en"><title>Host</title><link rel="icon" href="data:,">'
        f'<style>{style}</style><script src="{locked.server.url}/embed.js"></script>'
        f'<life-quote key="{locked.public}" {attributes}></life-quote>'
    )
    return f"{locked.origin}/{name}"


def test_the_script_is_served_compressed_and_under_50_kb(client):
    with client.stream("GET", "/embed.js", headers={"Accept-Encoding": "gzip"}) as response:
        sent = b"".join(response.iter_raw())
    assert len(sent) < 50_000
    plain = client.get("/embed.js", headers={"Accept-Encoding": "gzip;q=0, identity"})
    assert "content-encoding" not in plain.headers
    assert gzip.decompress(sent) == plain.content
    again = client.get("/embed.js", headers={"If-None-Match": plain.headers["etag"]})
    assert (again.status_code, again.content) == (304, b"")


@pytest.mark.parametrize("kind", ["settlement", "premium"])
def test_an_allowed_portal_with_a_strict_policy_gets_the_quote(visitor, portal, kind):
    page = visitor.open(portal.origin)
    page.get_by_label("Browser key").fill(portal.public)
    page.locator("#setup select").select_option(kind)
    quote = price(page)
    expect(page.locator("#lead")).to_have_text(f"The portal received {kind} quote {quote['id']}.")
    expect(page.locator(".answer strong")).to_have_css("color", "rgb(122, 40, 72)")
    assert_well_made(page)
    with portal.server.client(portal.secret) as owner:
        assert owner.get(f"/v1/quotes/{quote['id']}").json()["request"]["reference"] == (
            "portal visitor"
        )


def test_a_portal_on_another_origin_is_refused_and_told(visitor, portal):
    with static_site(portal.site) as other_origin:
        page = visitor.open(other_origin)
        page.get_by_label("Browser key").fill(portal.public)
        submit(page)
        expect(page.get_by_role("alert")).to_contain_text("may not be allowed")
    expect(page.locator("#lead")).to_have_text("The portal was told: unreachable.")
    expect(page.locator(".answer")).to_have_count(0)
    visitor.excuse("CORS")
    visitor.excuse("ERR_FAILED")


def test_a_wrong_key_is_explained(visitor, portal):
    page = visitor.open(portal.origin)
    page.get_by_label("Browser key").fill("pk_wrong")
    submit(page)
    expect(page.get_by_role("alert")).to_contain_text("needs a valid key")
    expect(page.locator("#lead")).to_have_text("The portal was told: invalid_key.")
    visitor.excuse("401")


def test_the_hosts_styles_do_not_reach_in(visitor, locked):
    style = "* { color: red !important; font-size: 40px; letter-spacing: 9px } input { width: 5px }"
    page = visitor.open(host_page(locked, "styled.html", "", style))
    heading = page.get_by_text("Death benefit", exact=True)
    expect(heading).to_have_css("color", "rgb(22, 36, 47)")
    expect(heading).to_have_css("font-size", "14px")
    expect(heading).to_have_css("letter-spacing", "normal")
    assert field(page, "/offer").bounding_box()["width"] > 100


def test_attributes_set_the_request_the_language_and_storage(visitor, locked):
    request = escape(json.dumps(example("settlement")))
    attributes = f'lang="id" currency="IDR" store="false" request="{request}"'
    page = visitor.open(host_page(locked, "set.html", attributes), width=NARROW)
    expect(field(page, "/insured/multiplier/opinions")).to_have_value("230; 270; 320; 380; 500")
    quote = price(page, stored=False)
    assert (quote["id"], quote["request"]) == (None, example("settlement") | {"currency": "IDR"})
    expect(page.locator(".answer h2")).to_have_text(re.compile(r"paling mungkin Rp\s\d+,\d\d$"))
    assert_well_made(page)


def test_typing_reprices_within_a_browser_keys_limit_and_only_the_button_is_announced(
    visitor, locked
):
    page, sent = visitor.open(host_page(locked, "live.html", "")), []
    page.evaluate("""() => {
        window.heard = [];
        for (const name of ["quote", "quote-error"]) addEventListener(name, () => heard.push(name));
    }""")
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    page.on("request", lambda request: request.method == "POST" and sent.append(request.url))
    # For six seconds, each keystroke is followed by a pause that is just long enough to price.
    for offer in range(200_001, 200_016):
        field(page, "/offer").fill(str(offer))
        page.clock.run_for(400)
    page.clock.resume()
    settle(page)
    expect(page.locator(".answer")).to_contain_text("The offer of 200,015")
    assert 2 <= len(sent) <= 5  # That is 40 a minute, of the key's 120.
    assert all(url.endswith("store=false") for url in sent)
    assert page.evaluate("heard") == []
    assert price(page)["id"]
    assert page.evaluate("heard") == ["quote"]


def test_what_the_host_sets_is_shown_and_new_quote_empties_the_form(visitor, locked):
    request = escape(json.dumps(example("settlement-reports")))
    page = visitor.open(host_page(locked, "case.html", f'request="{request}"'))
    expect(page.locator(".inside").get_by_text("Collection lag: 2 months")).to_be_visible()
    retype(page, "/offer", "300,000")
    expect(page.locator(".basis")).to_contain_text("As of 15 June 2026, not the day of pricing")
    expect(page.locator(".basis")).to_contain_text("Reference: case 1042")
    assert_well_made(page)
    page.get_by_role("button", name="New quote").click()
    expect(field(page, "/policy/death_benefit")).to_be_focused()
    assert set(page.locator("input").evaluate_all("all => all.map((it) => it.value)")) == {""}
    expect(page.locator(".answer")).to_have_count(0)


def test_the_result_follows_a_change_of_currency(visitor, locked):
    page = visitor.open(host_page(locked, "money.html", 'currency="USD"'))
    retype(page, "/offer", "200,000")
    page.locator("life-quote").evaluate("it => it.setAttribute('currency', 'EUR')")
    expect(page.locator(".answer")).to_contain_text("The offer of €200,000")


def test_a_late_reply_to_the_button_does_not_undo_a_change_of_currency(visitor, locked):
    page = visitor.open(host_page(locked, "late.html", 'currency="USD"'))
    retype(page, "/offer", "200,000")
    page.evaluate("""() => {
        const [send, letGo] = [fetch, new Promise((done) => (window.letGo = done))];
        window.fetch = (...call) => ((window.fetch = send), letGo.then(() => send(...call)));
    }""")
    submit(page)
    page.locator("life-quote").evaluate("it => it.setAttribute('currency', 'EUR')")
    expect(page.locator(".answer")).to_contain_text("The offer of €200,000")
    page.evaluate("letGo()")
    expect(page.locator(".actions .primary")).not_to_have_attribute("aria-disabled", "true")
    assert "The offer of €200,000" in page.locator(".answer").inner_text()


@pytest.mark.parametrize("attributes", ['kind="pension"', 'request="[1"'])
def test_a_wrong_attribute_is_explained(visitor, locked, attributes):
    page = visitor.open(host_page(locked, "wrong.html", attributes))
    expect(page.get_by_role("alert")).to_contain_text("kind must be settlement or premium")
