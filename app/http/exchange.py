"""One request and its reply, as the layers in front of the routes see it."""

import os
import re

from starlette.types import Scope

from app.http.access.caller import Caller

# An id goes into the log, so one that looks like a key is not taken over.
_SAFE_ID = re.compile(rb"(?!.*[sp]k_)[\w.:-]{1,64}")


class Exchange:
    __slots__ = ("caller", "client", "headers", "id", "method", "path", "reply_headers", "status")

    def __init__(self, scope: Scope) -> None:
        self.method: str = scope["method"]
        self.path: str = scope["path"].removeprefix(scope.get("root_path", ""))
        self.client: str = scope["client"][0] if scope.get("client") else ""
        # Of a repeated header, Starlette reads the first; so must this.
        self.headers: dict[bytes, bytes] = dict(reversed(scope["headers"]))
        given = self.headers.get(b"x-request-id", b"")
        self.id: str = given.decode() if _SAFE_ID.fullmatch(given) else os.urandom(12).hex()
        self.caller: Caller | None = None
        self.reply_headers = {b"x-request-id": self.id.encode()}
        """Added to whatever reply is sent, unless it sets them itself."""
        self.status: int | None = None
        """Set once the reply has begun."""

    def header(self, name: bytes) -> str:
        return self.headers.get(name, b"").decode("latin-1")
