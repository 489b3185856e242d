"""Opens a ZIP archive, such as a KMZ or a workbook, within the limit on size."""

from __future__ import annotations

import io
import zipfile

from ergowidgets.files.source import MAX_BYTES, MEGABYTE, Source


def open_archive(source: Source) -> zipfile.ZipFile:
    """The archive, unless it is damaged or would unpack to more than the limit."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(source.data))
    except Exception:  # A damaged directory can raise nearly anything.
        raise source.error("it is a damaged archive or workbook. Save it again.") from None
    unpacked_size = sum(entry.file_size for entry in archive.infolist())
    if unpacked_size > MAX_BYTES:
        raise source.error(f"unpacked, it is over the limit of {MAX_BYTES // MEGABYTE} MB. Split it.")
    return archive


def first_member(source: Source, suffix: str) -> Source | None:
    """The first file in the archive whose name ends so. It shares the archive's name and notes."""
    archive = open_archive(source)
    names = [name for name in archive.namelist() if name.endswith(suffix)]
    if not names:
        return None
    try:
        content = archive.read(names[0])
    except Exception:  # So can damaged or encrypted content.
        raise source.error(f"{names[0]!r} in it cannot be unpacked. Save it again.") from None
    return Source(name=source.name, content=content, encoding=source.encoding, notes=source.notes)
