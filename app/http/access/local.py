"""What counts as a call from this machine, which needs no key until one is created."""

import ipaddress
import re
from collections.abc import Mapping
from functools import lru_cache

_PROXY_HEADERS = frozenset(
    [b"forwarded", b"via", b"x-forwarded-for", b"x-forwarded-host", b"x-real-ip"]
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
