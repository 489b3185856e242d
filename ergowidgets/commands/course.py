"""Finds the course's notebooks and data, and copies them to the user's folder."""

from __future__ import annotations

import os
from pathlib import Path


def course_folder() -> Path:
    """The course is inside the package when that is installed from a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    installed = package / "course"
    return installed if installed.is_dir() else package.parent / "examples"


def copy_course(folder: Path) -> list[Path]:
    """Copies the files that are not in `folder` yet, and returns their paths within it."""
    course = course_folder()
    copied = []
    for original in sorted(course.rglob("*")):
        relative_path = original.relative_to(course)
        copy = folder / relative_path
        is_hidden = any(part.startswith(".") for part in relative_path.parts)
        is_already_there = os.path.lexists(copy)  # Even a broken link is the user's, and is not written through.
        if not original.is_file() or is_hidden or is_already_there:
            continue
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(original.read_bytes())  # Only the bytes: a copy must be writable even if the install is not.
        copied.append(relative_path)
    return copied
