"""Turns a path or an open file into text, however it was saved, and words the errors about it."""

from __future__ import annotations

import io
import json
import os
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import IO, Any, TypeVar

from .encodings import DEPENDS_ON_CODE_PAGE, find_encoding

MAX_BYTES = 256 * 2**20
MAX_RECORDS, MAX_LINES = 250_000, 5_000_000

Found = TypeVar("Found")

Readable = str | os.PathLike[str] | IO[Any]

_WEB_PAGE = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.{0,500}?-->\s*)?<(!doctype\s+html|html|head|body|title|h1)\b", re.I | re.S
)
_COMPLAINT = re.compile(
    r"error|not found|no gp data|no tle|invalid|forbidden|denied|unauthori|rate limit|too many|has not updated", re.I
)


class FileError(ValueError):
    """A message that already names its file."""


@dataclass
class Source:
    name: str
    content: bytes | str
    encoding: str | None = None
    notes: list[str] = field(default_factory=list)
    """What was left out or assumed."""

    @classmethod
    def open(cls, source: Readable, encoding: str | None) -> Source:
        if isinstance(source, str) and "\n" in source:
            raise ValueError("source is text of several lines, not a path. Wrap it: io.StringIO(text).")
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                return cls._read(os.fspath(source), file, os.fstat(file.fileno()).st_size, encoding)
        if not hasattr(source, "read"):
            raise ValueError(f"source={source!r:.60} is neither a path nor an open file. Pass one of those.")
        name = getattr(source, "name", None)
        return cls._read(name if isinstance(name, str) else "The input", source, 0, encoding)

    @classmethod
    def _read(cls, name: str, file: Any, size: int, encoding: str | None) -> Source:
        try:
            content = b"" if size > MAX_BYTES else file.read(MAX_BYTES + 1)
        except UnicodeError as error:
            raise FileError(f"{name}: it was opened in the wrong encoding ({error}). Pass its path.") from None
        if max(size, len(content)) > MAX_BYTES:
            raise FileError(f"{name}: it is over the limit of {MAX_BYTES >> 20} MB. Split it.")
        return cls(name, content, encoding)

    def read_with(self, reader: Callable[[Source], Found]) -> Found:
        found = reader(self)
        for note in self.notes:
            warnings.warn(note, stacklevel=3)
        return found

    @property
    def data(self) -> bytes:
        return self.content if isinstance(self.content, bytes) else b""

    @property
    def is_archive(self) -> bool:
        return self.data.startswith(b"PK\x03\x04")

    def archive(self) -> zipfile.ZipFile:
        try:
            archive = zipfile.ZipFile(io.BytesIO(self.data))
        except Exception:  # A damaged directory can raise nearly anything.
            raise self.error("it is a damaged archive or workbook. Save it again.") from None
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise self.error(f"unpacked, it is over the limit of {MAX_BYTES >> 20} MB. Split it.")
        return archive

    def member(self, name: str) -> Source:
        archive = self.archive()
        try:
            return Source(self.name, archive.read(name), self.encoding, self.notes)
        except Exception:
            raise self.error(f"{name!r} in it cannot be unpacked. Save it again.") from None

    def opens_with(self, *starts: str) -> bool:
        return not self.is_archive and self.text[:10_000].lstrip().startswith(starts)

    def is_json(self) -> bool:
        """A title in square brackets is not."""
        return self.opens_with("{", "[") and not re.match(r"\s*\[[A-Za-z]", self.text[:10_000])

    def unrecognised(self, wanted: str) -> FileError:
        start = "" if self.is_archive else self.text.lstrip()[:70].partition("\n")[0]
        if not self.is_archive and len(self.text) < 1000 and _COMPLAINT.search(self.text):
            return self.error(f"it is an error message ({start!r}), not data. Download it again.")
        return self.error(
            f"it is not {wanted}." + (f" It starts {start!r}." if start else "") + " Is it the right file?"
        )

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
        if encoding := find_encoding(data, self.encoding):
            try:
                return data.decode(encoding)
            except (UnicodeError, LookupError):
                raise self.error(f"it cannot be read as {encoding}. Is it cut short? Save it again as UTF-8.") from None
        text = data.decode("cp1252", errors="replace")
        if letter := DEPENDS_ON_CODE_PAGE.search(text):
            self.notes.append(
                f"{self.place(text.count(chr(10), 0, letter.start()) + 1)}: it is not UTF-8, so {letter[0]!r} "
                "was read as Windows-1252. If names look wrong, save it as UTF-8, or pass encoding=."
            )
        return text

    def check_lines(self) -> None:
        if self.text.count("\n") > MAX_LINES:
            raise self.error(f"it has more than the limit of {MAX_LINES:,} lines. Split it.")

    def lines(self) -> list[tuple[int, str]]:
        """The lines that are not blank, stripped, with their numbers."""
        self.check_lines()
        stripped = (line.strip() for line in self.text.split("\n"))
        return [(number, line) for number, line in enumerate(stripped, 1) if line]

    def json_records(self, document: Any) -> Iterator[tuple[str, dict[str, Any]]]:
        """Of a list, of the one list in an object, of an object of objects by name, or of one object."""
        if isinstance(document, dict):
            if "error" in document:
                raise self.error(f"it is an error message ({document['error']!r:.80}), not data. Download it again.")
            lists = [x for x in document.values() if isinstance(x, list) and x and isinstance(x[0], dict)]
            if all(isinstance(value, dict) for value in document.values()):
                document = [{"name": name, **record} for name, record in document.items()]
            else:
                document = lists[0] if len(lists) == 1 and "geometry" not in document else [document]
        self.check_count(len(document))
        for count, record in enumerate(document, 1):
            if not isinstance(record, dict):
                raise self.error(f"{record!r:.40} is not an object. Give its values names.", f"record {count}")
            yield f"record {count}", record

    def json(self) -> Any:
        try:
            return json.loads(self.text)
        except json.JSONDecodeError as error:
            raise self.error(f"it is not valid JSON ({error.msg}). Is it cut short?", error.lineno) from None
        except FileError:
            raise
        except (RecursionError, ValueError):
            raise self.error("its JSON is nested too deeply, or has too long a number. Is it the right file?") from None
