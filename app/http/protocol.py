"""Mend two faults of uvicorn's fast HTTP reader, httptools.

It keeps headers of any length in memory, and it drops the body of a request that offers to change
protocol, as Java's client and `curl --http2` do with `Upgrade: h2c`. uvicorn has no setting for
either, and its other stable reader, h11, is much slower. So this builds on a class that uvicorn
does not promise to keep: pyproject.toml bounds its version, and test_protocol.py tries each use.
"""

import asyncio
from typing import Any

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

_MOST_HEADER_BYTES = 64 * 1024


class HttpProtocol(HttpToolsProtocol):
    _held = 0
    """Bytes received since the reader last handed on some headers or body."""

    head_to_reread = b""
    """The first line and headers of a request that offered an upgrade, without that offer."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self.parser = _Parser(self)

    def data_received(self, data: bytes) -> None:
        self._held += len(data)
        super().data_received(data)
        if self._held > _MOST_HEADER_BYTES and not self.transport.is_closing():
            self.send_400_response("The request's headers are too long.")

    def on_headers_complete(self) -> None:
        self._held = 0
        if self.parser.should_upgrade() and b"upgrade" in dict(self.headers):
            self.head_to_reread = self._head_without_upgrade()
        else:
            super().on_headers_complete()

    def on_body(self, body: bytes) -> None:
        self._held = 0
        super().on_body(body)

    def on_message_complete(self) -> None:
        if not self.head_to_reread:
            super().on_message_complete()

    def _head_without_upgrade(self) -> bytes:
        version = self.parser.get_http_version().encode()
        lines = [b"%b %b HTTP/%b" % (self.parser.get_method(), self.url, version)]
        lines += [b"%b: %b" % header for header in self.headers if header[0] != b"upgrade"]
        return b"\r\n".join([*lines, b"", b""])


class _Parser(httptools.HttpRequestParser):
    """Declines an upgrade, as a server may, by reading the request again as a plain one."""

    def __init__(self, protocol: HttpProtocol) -> None:
        super().__init__(protocol)
        self.set_dangerous_leniencies(lenient_data_after_close=True)  # as uvicorn does
        self._protocol = protocol

    def feed_data(self, data: Any) -> None:
        protocol, feed = self._protocol, super().feed_data
        while True:
            try:
                return feed(data)
            except httptools.HttpParserUpgrade as upgrade:
                if not protocol.head_to_reread:
                    raise
                data = protocol.head_to_reread + data[upgrade.args[0] :]
            # The old parser would ignore everything after a request with `Connection: close`.
            protocol.head_to_reread, protocol.parser = b"", _Parser(protocol)
            feed = super(_Parser, protocol.parser).feed_data
