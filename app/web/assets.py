"""Content that never changes while the service runs: compressed once, and revalidated by ETag."""

import gzip
import hashlib
import re
from collections.abc import Mapping

from fastapi import Request, Response

NO_SNIFFING = {"X-Content-Type-Options": "nosniff"}

_TAKES_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(?:\.0*)?\s*(?:,|$))", re.IGNORECASE)


class Asset:
    def __init__(self, text: str, media_type: str, headers: Mapping[str, str]) -> None:
        self._plain = text.encode()
        self._compressed = gzip.compress(self._plain, mtime=0)
        self._media_type = f"{media_type}; charset=utf-8"
        self._tag = f'"{hashlib.sha256(self._plain).hexdigest()[:32]}"'
        self._headers = {
            "ETag": f"W/{self._tag}",
            "Cache-Control": "no-cache",
            "Vary": "Accept-Encoding",
            **NO_SNIFFING,
            **headers,
        }

    def response(self, request: Request) -> Response:
        if self._tag in request.headers.get("if-none-match", ""):
            return Response(status_code=304, headers=self._headers)
        if _TAKES_GZIP.search(request.headers.get("accept-encoding", "")):
            headers = {**self._headers, "Content-Encoding": "gzip"}
            return Response(self._compressed, headers=headers, media_type=self._media_type)
        return Response(self._plain, headers=self._headers, media_type=self._media_type)
