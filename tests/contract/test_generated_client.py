import importlib
import json
import subprocess
import sys
from pathlib import Path

import pytest

from app.examples import example
from app.files.spreadsheets import XLSX
from tests.support.documents import openapi_document


def test_a_client_generated_from_the_document_gets_a_quote(client, tmp_path, monkeypatch):
    (tmp_path / "openapi.json").write_text(json.dumps(openapi_document()))
    options = {"post_hooks": [], "content_type_overrides": {XLSX: "application/octet-stream"}}
    (tmp_path / "options.json").write_text(json.dumps(options))
    generator = Path(sys.executable).parent / "openapi-python-client"
    arguments = "generate --path openapi.json --config options.json --meta none --fail-on-warning"
    done = subprocess.run([generator, *arguments.split()], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stdout + done.stderr

    monkeypatch.syspath_prepend(tmp_path)
    package, models, route = (
        importlib.import_module(f"lifequote_client{name}")
        for name in ("", ".models", ".api.quotes.quote_settlement")
    )
    request = models.SettlementRequest.from_dict(example("settlement"))
    with package.Client(str(client.base_url), httpx_args={"trust_env": False}) as generated:
        quote = route.sync(client=generated, body=request)
    assert quote.result.price == pytest.approx(354.711, abs=6e-4)
    assert quote.result.alpha_cuts[0].high == pytest.approx(727.315, abs=6e-4)
