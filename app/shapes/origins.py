"""A site's origin, as browsers write it."""

import re
from urllib.parse import urlsplit

from domain.errors import InputError

_USUAL_PORTS = {"http": 80, "https": 443}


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
