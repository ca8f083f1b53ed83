"""The price follows the typing, and only the button stores a quote."""

import uuid

from playwright.sync_api import expect

from tests.support.browser import (
    NARROW,
    field,
    is_preview,
    price,
    retype,
    settle,
    start_from,
    submit,
    unfold,
)

FACE = "/policy/death_benefit"


def shown(quote):
    return f"${quote['result']['price']:,.0f}"


def calls_from_now(page):
    """The list fills with the requests that the page makes. Its timers run only when told to."""
    calls = []
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    page.on("request", lambda request: calls.append(request))
    return calls


def test_typing_prices_once_it_pauses_and_stores_nothing_until_the_button(priced, client):
    page, reference = priced(), uuid.uuid4().hex
    unfold(page, "Assumptions")
    calls = calls_from_now(page)
    field(page, "/reference").fill(reference)
    field(page, FACE).clear()
    field(page, FACE).press_sequentially("2000000")
    with page.expect_response(is_preview) as reply:
        page.clock.run_for(1000)
    expect(page.locator(".answer strong")).to_have_text(shown(reply.value.json()))
    assert [call.post_data_json["policy"]["death_benefit"] for call in calls] == [2_000_000]
    expect(field(page, FACE)).to_be_focused()
    expect(page.locator(".assumptions")).to_be_visible()
    expect(page.get_by_role("link", name="Printable report")).to_have_count(0)

    def stored():
        listed = client.get("/v1/quotes", params={"reference": reference}).json()["data"]
        return [quote["id"] for quote in listed]

    assert stored() == []
    assert [price(page)["id"]] == stored()
    expect(page.get_by_role("link", name="Printable report")).to_be_visible()


def test_a_reply_that_was_overtaken_is_dropped(priced):
    page, held = priced(), []
    page.route("**/settlement?store=false", lambda route: held.append(route), times=1)
    with page.expect_request(is_preview) as slow:
        field(page, FACE).fill("3,000,000")
    latest = retype(page, FACE, "2,000,000")
    with page.expect_event("requestfinished", lambda request: request == slow.value):
        held[0].continue_()
    assert shown(slow.value.response().json()) != shown(latest)
    page.evaluate("new Promise((done) => setTimeout(done, 100))")
    assert page.locator(".answer strong").inner_text() == shown(latest)


def test_what_is_being_priced_is_not_asked_for_again(priced):
    page = priced()
    calls = calls_from_now(page)
    page.evaluate("""() => {
        const [send, letGo] = [fetch, new Promise((done) => (window.letGo = done))];
        window.fetch = (...call) => letGo.then(() => send(...call));
    }""")
    field(page, FACE).fill("3,000,000")
    submit(page)
    page.clock.run_for(1000)
    for _ in range(2):
        field(page, FACE).fill("2,000,000")
        page.clock.run_for(1000)
    page.evaluate("letGo()")
    settle(page)
    assert sorted(map(is_preview, calls)) == [False, True]


def test_the_last_good_result_stays_while_a_field_is_half_typed(priced):
    page = priced()
    good = retype(page, FACE, "2,000,000")
    calls = calls_from_now(page)
    status, changed = page.locator(".status"), page.locator(".changed")
    field(page, FACE).fill("2,000,0")
    page.clock.run_for(1000)
    expect(status).to_contain_text("Death benefit · Face amount: This could be misread.")
    expect(changed).to_be_visible()
    field(page, FACE).fill("2,000,000")
    field(page, "/discount_rate/mode").fill("1")
    page.clock.run_for(1000)
    expect(status).to_have_text("Buyer's yield · Likeliest: Give at least 12%.")
    expect(page.locator(".answer strong")).to_have_text(shown(good))
    expect(page.locator("[aria-invalid]")).to_have_count(0)
    field(page, "/discount_rate/mode").fill("14")
    page.clock.run_for(1000)
    expect(changed).to_be_hidden()
    assert calls == []


def test_a_refusal_while_typing_is_told_without_taking_the_keyboard(priced, visitor):
    page = priced(width=NARROW)
    good = retype(page, FACE, "2,000,000")
    status = page.locator(".status")
    expect(status).to_have_text(f"Likeliest price {shown(good)}")
    expect(status).to_be_in_viewport()
    field(page, "/insured/life_expectancy_reports/0/date").fill("2200-01-01")
    expect(status.locator("[lang=en]")).to_be_visible()
    expect(field(page, "/insured/life_expectancy_reports/0/date")).to_be_focused()
    expect(page.locator(".answer strong")).to_have_text(shown(good))
    visitor.excuse("422")


def test_a_search_for_a_table_is_not_priced_until_it_names_one(priced):
    page, table = priced("premium"), "/insured/mortality/table"
    calls = calls_from_now(page)
    field(page, table).fill("tmpi female")
    page.clock.run_for(1000)
    expect(page.locator('datalist option[value="tmpi-2023-female"]')).to_be_attached()
    page.clock.run_for(1000)
    page.clock.resume()
    retype(page, table, "tmpi-2023-female")
    previews = [call.post_data_json["insured"]["mortality"] for call in calls if is_preview(call)]
    assert previews == [{"table": "tmpi-2023-female"}]


def test_a_simulation_waits_for_the_button(priced):
    page = priced("premium")
    calls = calls_from_now(page)
    for example in ("premium-law", "premium-cir"):
        start_from(page, example)
        field(page, "/insured/age").fill("41")
        page.clock.run_for(1000)
        expect(page.locator(".status")).to_have_text("A simulation waits for the button.")
    price(page)
    settle(page)
    field(page, "/insured/age").fill("42")
    page.clock.run_for(1000)
    expect(page.locator(".changed")).to_be_visible()
    assert [is_preview(call) for call in calls] == [False]
