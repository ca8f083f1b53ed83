"""Origins as browsers write them, and what counts as a call from this machine."""

import ipaddress
import re
from collections.abc import Mapping
from functools import lru_cache
from urllib.parse import urlsplit

from domain.errors import InputError

_USUAL_PORTS = {"http": 80, "https": 443}
_PROXY_HEADERS = frozenset(
    [b"forwarded", b"via", b"x-forwarded-for", b"x-forwarded-host", b"x-real-ip"]
)


def read_origin(url: str) -> str:
    """The `Origin` header that a browser sends from the site at `url`."""
    try:
        parts = urlsplit(url)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
        only_a_site = not (parts.path.strip("/") or parts.query or parts.fragment or parts.username)
        if parts.scheme in _USUAL_PORTS and only_a_site and re.fullmatch(r"[\w.:-]+", host):
            site = f"{parts.scheme}://[{host}]" if ":" in host else f"{parts.scheme}://{host}"
            return site if port in (None, _USUAL_PORTS[parts.scheme]) else f"{site}:{port}"
    except ValueError:
        pass
    raise InputError(
        f"{url!r} is not an origin. Give a scheme and a host, with no path and no wildcard, "
        "such as https://broker.example."
    )


def is_local(client: str, headers: Mapping[bytes, bytes]) -> bool:
    """Whether a request comes straight from this machine, and not from another site's page.

    The Host header defeats DNS rebinding. A proxy's headers rule a request out whatever they say,
    so they cannot be forged to get in.
    """
    host = headers.get(b"host", b"")
    return (
        _PROXY_HEADERS.isdisjoint(headers)
        and headers.get(b"origin") in (None, b"http://" + host)
        and _both_loopback(client, host)
    )


@lru_cache(maxsize=64)
def _both_loopback(client: str, host: bytes) -> bool:
    name = re.sub(r":\d+$", "", host.decode("latin-1")).strip("[]").lower()
    return _is_loopback(client) and _is_loopback(name)


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return False
