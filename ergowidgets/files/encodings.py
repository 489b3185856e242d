"""Which encoding a file shows that it has."""

from __future__ import annotations

import codecs
import re
from contextlib import suppress

DEPENDS_ON_CODE_PAGE = re.compile(r"[^\x00-\x7f°º\xa0‘’“”–´]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def find_encoding(data: bytes, given: str | None) -> str | None:
    """`None` means some code page, which the bytes cannot tell."""
    if stated := next((name for mark, name in _MARKS if data.startswith(mark)), given):
        return stated
    even, odd = data[0:400:2], data[1:400:2]
    if abs(even.count(0) - odd.count(0)) > len(even) / 2:
        return "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
    with suppress(UnicodeError):
        data.decode()
        return "utf-8"
    declared = re.match(rb"""\s*<\?xml[^>]{0,80}encoding=["'](?!utf)([\w-]{1,30})""", data[:200], re.I)
    return declared[1].decode() if declared else None
