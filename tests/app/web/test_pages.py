import json
import re

import pytest
from playwright.sync_api import expect

from app.web.bundle import STATIC, script
from tests.support.browser import assert_well_made

# What people read starts with a capital or a {name}, is a unit, or goes straight into t().
_TEXT = re.compile(r'"([A-Z{][^"\n]*)"|(?:\bt\(\s*|unit: )"([^"\n]+)"')
_NOT_TRANSLATED = {"English", "Bahasa Indonesia", "Content-Type", "Content-Disposition", "L", "UTC"}
_NOT_TRANSLATED |= {"USD", "GET", "POST", "DELETE", "Authorization: Bearer $LIFEQUOTE_KEY"}


def catalogue(*names):
    files = [json.loads(path.read_bytes()) for name in names for path in STATIC.glob(name)]
    return {text: translated for file in files for text, translated in file.items()}


def texts_of(entry):
    """Those in the modules that an entry bundles, and the catalogues that it bundles."""
    names = re.findall(r'^modules\["(.+?)"\] =', script(entry), re.MULTILINE)
    sources = [(STATIC / name).read_text() for name in names if name.endswith(".js")]
    texts = {first or second for source in sources for first, second in _TEXT.findall(source)}
    return texts - _NOT_TRANSLATED, catalogue(*(name for name in names if name.endswith(".json")))


@pytest.mark.parametrize("entry", ["desk.js", "embed.js", "report.js"])
def test_every_text_has_its_indonesian(entry):
    texts, translations = texts_of(entry)
    assert len(texts) > 200
    assert texts - set(translations) == set()


def test_every_translation_is_used_and_keeps_its_values():
    translations = catalogue("locales/*.json")
    used = set().union(*(texts_of(entry)[0] for entry in ("desk.js", "embed.js", "report.js")))
    assert set(translations) - used == set()
    for text, translated in translations.items():
        assert sorted(re.findall(r"{\w+}", text)) == sorted(re.findall(r"{\w+}", translated))


@pytest.mark.parametrize("path", ["/", "/docs"])
def test_a_page_runs_no_script_but_its_own(visitor, client, path):
    policy = client.get(path).headers["content-security-policy"]
    assert policy.startswith("default-src 'none'")
    assert not re.search(r"unsafe|\*|http", policy)
    page = visitor.open(client.base_url.join(path))
    page.evaluate("""() => document.body.append(
        Object.assign(document.createElement("script"), { text: "window.ran = true" }))""")
    assert page.evaluate("window.ran") is None
    visitor.excuse("Content Security Policy")


def test_the_docs_serve_only_their_own_files(client):
    assert client.get("/docs/swagger-ui.css").headers["content-type"].startswith("text/css")
    assert client.get("/docs/redoc.standalone.js").status_code == 404


def test_the_docs_group_the_routes_and_every_first_example_runs_as_it_is(visitor, client):
    document = client.get("/openapi.json").json()
    page = visitor.open(client.base_url.join("/docs"))
    expect(page.locator(".opblock-tag > a")).to_have_text([tag["name"] for tag in document["tags"]])
    bodies = [
        path for path, item in document["paths"].items() if "requestBody" in item.get("post", {})
    ]
    assert len(bodies) >= 10
    for path in bodies:
        route = page.locator(f'.opblock-post:has([data-path="{path}"])')
        route.locator(".opblock-summary-control").click()
        # The button is there before the example is, and would send nothing.
        expect(route.locator("textarea.body-param__text")).not_to_have_value("")
        route.get_by_role("button", name="Execute").click()
        status = route.locator(".live-responses-table .response .response-col_status")
        expect(status).to_have_text(re.compile(r"^\d{3}"))
        assert status.inner_text() in ("200", "201", "202"), path
        if path == "/v1/quotes/settlement":
            assert_well_made(page)
        route.locator(".opblock-summary-control").click()
