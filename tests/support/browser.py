"""Use the pages as a person would, in the system's Chromium."""

import os
import shutil
import subprocess
import threading
from contextlib import contextmanager
from functools import partial
from http import HTTPStatus
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.support.databases import unavailable
from tests.support.servers import PATIENCE_SECONDS

WIDE, NARROW = 1360, 375
MARKUP = '</script><img src=x onerror="alert(1)"><b>&amp;'
_PREVIEW = "store=false"
_PATIENCE_MS = 1000 * PATIENCE_SECONDS


@contextmanager
def chromium():
    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    path = next(found, None) or unavailable("No Chromium on PATH.")
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path) as it:
        yield it


class Visitor:
    """Opens pages, and notes every console error and every request that leaves loopback."""

    def __init__(self, browser):
        self._browser, self._contexts = browser, []
        self._excuses, self.errors, self._refused_previews = [], [], []

    def open(self, url, width=WIDE, language="en-US", **options):
        size = {"width": width, "height": 900}
        context = self._browser.new_context(viewport=size, locale=language, **options)
        self._contexts.append(context)
        context.set_default_timeout(_PATIENCE_MS)
        context.on("console", self._note_message)
        context.on("weberror", lambda failure: self.errors.append(str(failure.error)))
        context.on("request", self._note_request)
        page = context.new_page()
        page.goto(str(url))
        return page

    def excuse(self, text):
        """Chromium logs every refused request. A test that provokes one must say so.

        An excuse holds until the visitor leaves, as the log may come after what the page shows.
        """
        self._excuses.append(text)

    def leave(self):
        """Close the pages. Fails on an error with no excuse, and on an excuse with no error."""
        for context in self._contexts:
            context.close()
        excuses, errors = self._excuses, self.errors
        unexcused = [error for error in errors if not any(text in error for text in excuses)]
        assert not unexcused, unexcused
        for text in excuses:
            assert any(text in error for error in errors + self._refused_previews), (text, errors)

    def _note_message(self, message):
        if message.type != "error":
            return
        # A form that is half filled in is priced, and perhaps refused, whenever the typing pauses.
        is_typings = _PREVIEW in message.location["url"] and "status of 422" in message.text
        (self._refused_previews if is_typings else self.errors).append(message.text)

    def _note_request(self, request):
        if not request.url.startswith(("http://127.0.0.1:", "blob:", "data:", "file:")):
            self.errors.append(f"Not offline: {request.url}")


class _QuietHandler(SimpleHTTPRequestHandler):
    def do_GET(self):
        """Chromium asks for an icon when it likes, and would log a missing one as an error."""
        if self.path != "/favicon.ico":
            return super().do_GET()
        self.send_response(HTTPStatus.NO_CONTENT)
        return self.end_headers()

    def log_message(self, *arguments):
        pass


@contextmanager
def static_site(folder):
    """Serves a folder from an origin of its own, and yields that origin."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_QuietHandler, directory=folder)) as site:
        threading.Thread(target=site.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{site.server_port}"
        finally:
            site.shutdown()


def field(page, pointer):
    return page.locator(f'[name="{pointer}"]')


def error_beside(page, pointer):
    return page.locator(f'.field:has([name="{pointer}"]) .error')


def submit(page):
    page.locator(".actions .primary").click()


def is_preview(call):
    """Whether a request or a reply is one that typing makes, and that stores nothing."""
    return _PREVIEW in call.url


def settle(page):
    """Wait until the result on the page is that of the form as it stands."""
    expect(page.locator(".output:not(.pending) > .result .answer")).to_be_visible()


def retype(page, pointer, text):
    """Type into a field, wait for the price to follow, and return the quote that it shows."""
    calls = []
    page.on("request", lambda call: calls.append(call))
    field(page, pointer).fill(text)
    settle(page)
    *_, last = (call for call in calls if call.method == "POST" and is_preview(call))
    return last.response().json()  # Any other was for what had been typed before.


def unfold(page, *titles):
    for title in titles:
        page.locator("summary").get_by_text(title, exact=True).click()


def reopen_on(page, day):
    """Set the browser's day, which the dates in the examples follow. The service keeps its own."""
    page.clock.set_system_time(f"{day}T12:00:00Z")
    page.reload()


def start_from(page, example):
    page.locator(".examples").select_option(example)


def price(page, stored=True):
    """Submit the form, wait for its answer, and return the quote that the service sent."""

    def is_the_buttons(reply):
        return reply.request.method == "POST" and is_preview(reply) != stored

    with page.expect_response(is_the_buttons) as sent:
        submit(page)
    assert sent.value.ok, sent.value.text()
    expect(page.locator(".actions .primary")).not_to_have_attribute("aria-disabled", "true")
    expect(page.locator(".answer")).to_be_visible()
    return sent.value.json()


def drop_file(page, name, text):
    carrying = """([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
    }"""
    transfer = page.evaluate_handle(carrying, [name, text])
    page.locator(".drop").dispatch_event("drop", {"dataTransfer": transfer})


def run_curl(page, cwd=None):
    """What the form's curl command prints."""
    page.get_by_role("button", name="Show as curl").click()
    command = ["sh", "-c", page.locator("dialog pre").inner_text()]
    direct = os.environ | {"no_proxy": "*"}
    return subprocess.run(command, env=direct, cwd=cwd, capture_output=True, check=True).stdout


def chart_titles(page):
    return page.locator(".plot svg").evaluate_all("all => all.map((svg) => svg.ariaLabel)")


def assert_well_made(page):
    """No serious axe finding, no sideways scrolling, and no figure that failed to compute."""
    found = Axe().run(page).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    assert not serious, [(each["id"], each["nodes"][0]["html"]) for each in serious]
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert_all_computed(page)


def assert_all_computed(page):
    for markup in page.locator(".result").evaluate_all("all => all.map((it) => it.innerHTML)"):
        for slip in ("NaN", "undefined", "Infinity", "[object", "∞"):
            assert slip not in markup
