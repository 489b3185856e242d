"""Turns a path or an open file into text, however it was saved, and words the errors about it."""

from __future__ import annotations

import codecs
import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import IO, Any

MAX_BYTES = 256 * 2**20
MAX_RECORDS = 250_000

Readable = str | os.PathLike[str] | IO[Any]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WEB_PAGE = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.{0,500}?-->\s*)?<(!doctype\s+html|html|head|body|title|h1)\b", re.I | re.S
)


class FileError(ValueError):
    """A message that already names its file."""


@dataclass
class Source:
    name: str
    content: bytes | str

    @classmethod
    def open(cls, source: Readable) -> Source:
        if isinstance(source, str) and "\n" in source:
            raise ValueError("source is text of several lines, not a path. Wrap it: io.StringIO(text).")
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                return cls._read(os.fspath(source), file, os.fstat(file.fileno()).st_size)
        if not hasattr(source, "read"):
            raise ValueError(f"source={source!r:.60} is neither a path nor an open file. Pass one of those.")
        name = getattr(source, "name", None)
        return cls._read(name if isinstance(name, str) else "The input", source, 0)

    @classmethod
    def _read(cls, name: str, file: Any, size: int) -> Source:
        try:
            content = b"" if size > MAX_BYTES else file.read(MAX_BYTES + 1)
        except UnicodeError as error:
            raise FileError(f"{name}: it was opened in the wrong encoding ({error}). Pass its path.") from None
        if max(size, len(content)) > MAX_BYTES:
            raise FileError(f"{name}: it is over the limit of {MAX_BYTES >> 20} MB. Split it.")
        return cls(name, content)

    def error(self, cause: str, where: int | str | None = None) -> FileError:
        return FileError(f"{self.place(where)}: {cause}")

    def place(self, where: int | str | None) -> str:
        """`where` is a line's number, or words such as "record 3"."""
        return self.name if where is None else f"{self.name}, {'line ' if isinstance(where, int) else ''}{where}"

    @contextmanager
    def at(self, where: int | str | None) -> Iterator[None]:
        """Adds the file and the place to any `ValueError`."""
        try:
            yield
        except FileError:
            raise
        except ValueError as error:
            raise self.error(str(error), where) from None

    def check_count(self, records: int) -> None:
        if records > MAX_RECORDS:
            raise self.error(f"it holds more than the limit of {MAX_RECORDS:,} records. Split it.")

    @cached_property
    def text(self) -> str:
        """Decoded, with every line ending in a line feed."""
        text = self.content if isinstance(self.content, str) else self._decode(self.content)
        text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        text = text.replace("\xa0", " ").rstrip("\x1a")
        if "\0" in text:
            raise self.error("it is a binary file, not text. If it is an archive, unpack it first.")
        if not text or text.isspace():
            raise self.error("it is empty. Check that it was saved or downloaded in full.")
        if _WEB_PAGE.match(text[:2000]):
            title = re.search(r"<title>([^<]{1,80})", text[:4000], re.I)
            named = f" ({title[1].strip()!r})" if title else ""
            raise self.error(f"it is an HTML web page{named}, probably an error page, not data. Download it again.")
        return text

    def _decode(self, data: bytes) -> str:
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
        even, odd = data[0:400:2], data[1:400:2]
        if encoding is None and abs(even.count(0) - odd.count(0)) > len(even) / 2:
            encoding = "utf-16-be" if even.count(0) > odd.count(0) else "utf-16-le"
        try:
            return data.decode(encoding or "utf-8")
        except UnicodeError:
            if encoding:
                raise self.error(f"it starts as {encoding.upper()} but is cut or damaged. Save it again.") from None
        return data.decode("cp1252", errors="replace")

    def lines(self) -> list[tuple[int, str]]:
        """The lines that are not blank, stripped, with their numbers."""
        self.check_count(self.text.count("\n") // 40)
        stripped = (line.strip() for line in self.text.split("\n"))
        return [(number, line) for number, line in enumerate(stripped, 1) if line]

    def json(self) -> Any:
        try:
            return json.loads(self.text)
        except json.JSONDecodeError as error:
            raise self.error(f"it is not valid JSON ({error.msg}). Is it cut short?", error.lineno) from None
        except RecursionError:
            raise self.error("its JSON is nested too deeply to be data. Check that it is the right file.") from None
