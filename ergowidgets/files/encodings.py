"""Finds which encoding a file's bytes show that it has."""

from __future__ import annotations

import codecs
import re

DEPENDS_ON_CODE_PAGE = re.compile(r"[^\x00-\x7f°º\xa0‘’“”–´]")
"""A character that is neither ASCII nor one of the signs that people write in angles and numbers."""

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_DECLARATION = re.compile(
    rb"""
    \s* <\?xml [^>]{0,80} encoding=["']
    (?!utf)                         # By now the bytes have shown that such a claim is false.
    (?P<encoding> [\w-]{1,30} )
    """,
    re.VERBOSE | re.IGNORECASE,
)

# How many bytes at the start are looked at.
_UTF16_SAMPLE = 400
_DECLARATION_WITHIN = 200


def find_encoding(data: bytes, stated: str | None) -> str | None:
    """The encoding, by the strongest evidence first. `None` means some code page, which the bytes cannot tell."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    if stated:
        return stated
    if utf16 := _unmarked_utf16(data):
        return utf16
    if _is_utf8(data):
        return "utf-8"
    declaration = _XML_DECLARATION.match(data[:_DECLARATION_WITHIN])
    return declaration["encoding"].decode() if declaration else None


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, every other byte of Latin text is zero. Which of the two it is gives the byte order."""
    first_bytes = data[0:_UTF16_SAMPLE:2]
    second_bytes = data[1:_UTF16_SAMPLE:2]
    more_zeros_first = first_bytes.count(0) - second_bytes.count(0)
    if abs(more_zeros_first) <= len(first_bytes) / 2:
        return None
    return "utf-16-be" if more_zeros_first > 0 else "utf-16-le"


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeError:
        return False
    return True
