"""Find the encoding of a text file, and open it without decoding it all at once."""

import codecs
import io
import re

from app.files.grid.cells import unreadable
from domain.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = ("cp1252", "cp850", "mac_roman")
_USUAL = frozenset("äöüßéèêàâçîïôûùëñáíóúãõÄÖÜÉÂ‰€£©°“”\u2019\u2013\u00a0")
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp932", "gb18030", "cp949", "big5"]
_FOREIGN = {b"%PDF": "a PDF", b"\x1f\x8b": "a gzip archive", b"\x89PNG": "a picture"}
_CHUNK = 1 << 20


def detect_encoding(data: bytes, given: str | None = None) -> str:
    """A byte-order mark decides, then the caller, then the bytes themselves."""
    for start, what in _FOREIGN.items():
        if data.startswith(start):
            raise unreadable(f"This is {what}. Send CSV, xlsx, xls, ods or JSON.")
    named = _known(given) if given else None
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    if named:
        return named
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    if len(re.findall(rb"[\x00-\x08\x0e-\x19]", head)) > 2 + len(head) / 25:
        raise unreadable("This is neither text nor a workbook. Send CSV, xlsx, xls, ods or JSON.")
    return "utf-8" if _is_utf8(data) else _code_page(data)


def open_text(data: bytes, encoding: str) -> io.TextIOWrapper:
    """A byte that the encoding lacks becomes U+FFFD, which no number or date can hold."""
    return io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace", newline="")


def _known(encoding: str) -> str:
    try:
        open_text(b"ages", encoding).read()
        name = codecs.lookup(encoding).name
    except (LookupError, ValueError):
        name = ""
    # Without a byte-order mark, these two do not say which byte comes first.
    name = {"utf-16": "utf-16-le", "utf-32": "utf-32-le"}.get(name, name)
    if not name or re.search("escape|idna|punycode", name):
        raise InputError("Name an encoding such as utf-8, utf-16-le or cp1252.", "encoding")
    return name


def _is_utf8(data: bytes) -> bool:
    """Also when a few bytes were pasted in from another encoding."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    broken = sound = 0
    for start in range(0, len(data), _CHUNK):
        text = decoder.decode(data[start : start + _CHUNK])
        if not text.isascii():
            bad = text.count("\ufffd")
            broken += bad
            sound += len(text) - len(text.encode("ascii", "ignore")) - bad
    return broken <= sound / 2


def _code_page(data: bytes) -> str:
    """Statistical detection needs prose, so a few accents among numbers are judged directly."""
    first = re.search(rb"[\x80-\xff]", data)
    start = first.start() if first else 0
    sample = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", data[start : start + _CHUNK])[:999])
    if len(b"".join(re.findall(rb"[\x80-\xff]{4,}", sample))) > len(sample) / 2:
        from charset_normalizer import from_bytes

        if best := from_bytes(sample, cp_isolation=_OTHER_SCRIPTS).best():
            return str(best.encoding)
    return max(_WESTERN, key=lambda page: sum(x in _USUAL for x in sample.decode(page, "replace")))
