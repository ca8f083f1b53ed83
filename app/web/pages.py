"""Whole HTML pages, each with a policy that lets only its own script and styles run."""

import base64
import hashlib
import json
from dataclasses import dataclass
from html import escape
from typing import Any
from urllib.parse import quote

from app.web.bundle import STATIC, script, styles


@dataclass(frozen=True)
class Page:
    entry: str
    """The module that runs, in `static/`."""
    sheets: tuple[str, ...]
    calls_service: bool = False
    loads_files: bool = False
    """Whether it also takes scripts and styles from the service's own address."""
    opens: "Page | None" = None
    """A page that this one opens from memory, and which therefore inherits its policy."""

    def policy(self) -> str:
        pages = [self, self.opens] if self.opens else [self]
        own = ["'self'"] if self.loads_files else []
        directives = {
            "default-src": ["'none'"],
            "script-src": own + [_hash(script(page.entry)) for page in pages],
            "style-src": own + [_hash(styles(*page.sheets)) for page in pages],
            "img-src": ["data:"],
            "connect-src": ["'self'" if self.calls_service else "'none'"],
            "base-uri": ["'none'"],
            "form-action": ["'none'"],
        }
        return "; ".join(f"{name} {' '.join(sources)}" for name, sources in directives.items())

    def headers(self) -> dict[str, str]:
        return {
            "Content-Security-Policy": f"{self.policy()}; frame-ancestors 'none'",
            "Referrer-Policy": "same-origin",
        }

    def html(
        self, title: str, body: str, data: Any = None, language: str = "en", head: str = ""
    ) -> str:
        """`body` and `head` are markup. The policy is repeated inside, for a copy that is saved."""
        inert_data = json.dumps(data).replace("<", "\\u003c")
        return f"""\
<!doctype html>
<html lang="{language}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{self.policy()}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(title)}</title>
<link rel="icon" href="data:image/svg+xml,{quote((STATIC / "icon.svg").read_bytes())}">
{head}<style>{styles(*self.sheets)}</style>
</head>
<body class="lifequote">
{body}
<script id="data" type="application/json">{inert_data}</script>
<script>{script(self.entry)}</script>
</body>
</html>
"""


def _hash(source: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"


REPORT = Page("report.js", ("base", "result", "chart", "report"))
DESK = Page(
    "desk.js",
    ("base", "form", "controls", "result", "chart", "screens", "compare", "tape", "desk"),
    calls_service=True,
    opens=REPORT,
)
DOCS = Page("docs.js", ("docs",), calls_service=True, loads_files=True)
