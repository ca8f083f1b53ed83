"""The log: one JSON object a line on standard error, with nothing that a caller sent in a body."""

import contextlib
import logging
import os
import traceback
from datetime import UTC, datetime
from typing import Any

import orjson

_STANDARD_ERROR = 2

CONFIG = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"lines": {"()": f"{__name__}.JsonLines"}},
    "root": {"handlers": ["lines"], "level": "WARNING"},
    "loggers": {
        "app": {"level": "INFO"},
        "uvicorn.error": {"level": "INFO"},
        "python_multipart": {"level": "CRITICAL"},  # it quotes the bytes that it cannot parse
    },
}
"""For `logging.config.dictConfig`, so that libraries write the same kind of line."""


def write(level: str, event: str, **fields: Any) -> None:
    """Write one line of the log.

    It takes a single system call, so the lines of several workers never mix. That is also faster
    than the `logging` module.
    """
    entry = {"time": datetime.now(UTC), "level": level, "event": event, **fields}
    with contextlib.suppress(OSError):  # a full disk or a closed pipe must not fail requests
        os.write(_STANDARD_ERROR, orjson.dumps(entry, option=orjson.OPT_APPEND_NEWLINE))


def about(error: BaseException) -> dict[str, Any]:
    """An error's kind and place. Its message is left out, as that may quote the request."""
    frames = traceback.walk_tb(error.__traceback__)
    stack = [f"{at.f_code.co_filename}:{line} {at.f_code.co_name}" for at, line in frames]
    return {"error": type(error).__name__, "stack": stack[-20:]}


class JsonLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        message = record.getMessage().strip().encode(errors="replace").decode()
        fields = about(error) if error else {}
        write(record.levelname.lower(), "message", logger=record.name, message=message, **fields)
