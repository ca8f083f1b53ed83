"""The requests in `examples/`, for the OpenAPI document and the quote desk."""

import json
from pathlib import Path
from typing import Any

# A wheel carries the folder inside the package; a checkout has it beside the package.
_PACKAGED = Path(__file__).parent / "example_files"
FOLDER = _PACKAGED if _PACKAGED.is_dir() else Path(__file__).parent.parent / "examples"


def example(name: str) -> dict[str, Any]:
    request: dict[str, Any] = json.loads((FOLDER / f"{name}.json").read_bytes())
    return request
