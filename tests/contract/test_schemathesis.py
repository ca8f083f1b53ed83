"""Generated requests, valid and not, to every route. Set FUZZ_EXAMPLES to search for longer."""

import os
import subprocess
import sys
from pathlib import Path

from tests.support.access import new_key
from tests.support.documents import openapi_document, operations
from tests.support.servers import Server

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_schema_conformance",
]


def test_no_request_gets_a_500_or_a_reply_outside_its_schema(postgres_url, tmp_path):
    key = new_key(postgres_url, "fuzz")
    with Server(postgres_url, tmp_path, max_simulation_steps=20_000_000) as server:
        options = {
            "header": f"Authorization: Bearer {key}",
            "checks": ",".join(CHECKS),
            "phases": "examples,fuzzing",
            "max-examples": os.environ.get("FUZZ_EXAMPLES", "8"),
            "seed": os.environ.get("FUZZ_SEED", "1"),
            "generation-database": "none",
            "suppress-health-check": "all",
            "request-timeout": "120",
        }
        command = [
            Path(sys.executable).parent / "schemathesis",
            "run",
            f"{server.url}/openapi.json",
        ]
        ended = subprocess.run(
            [*command, *(f"--{name}={value}" for name, value in options.items())],
            cwd=tmp_path,
            env=os.environ | {"no_proxy": "127.0.0.1", "PYTHONHASHSEED": "0"},
            capture_output=True,
            text=True,
        )
    assert ended.returncode == 0, ended.stdout + ended.stderr
    assert f"Tested: {len(operations(openapi_document()))}\n" in ended.stdout
