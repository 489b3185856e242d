"""`ergowidgets lab` and `ergowidgets app`: the course in JupyterLab, and the Dashboard in Voilà."""

from __future__ import annotations

import os
import warnings
from importlib import import_module
from pathlib import Path
from typing import Any

FIRST_NOTEBOOK, DASHBOARD = "01_explorer.ipynb", "dashboard.ipynb"


def course_folder() -> Path:
    """Inside the package when installed from a wheel; beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "course" if (package / "course").is_dir() else package.parent / "examples"


def copy_course(folder: Path) -> list[Path]:
    """Copies the files that are not there yet, and returns them."""
    source, copied = course_folder(), []
    for original in sorted(source.rglob("*")):
        name = original.relative_to(source)
        if (
            original.is_file()
            and not any(part.startswith(".") for part in name.parts)
            and not os.path.lexists(folder / name)
        ):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            # Only the bytes: a copy must be writable even if the install is not.
            (folder / name).write_bytes(original.read_bytes())
            copied.append(name)
    return copied


def _application(module: str, name: str) -> Any:
    try:
        return getattr(import_module(module), name)
    except ImportError:
        raise ImportError(f'This needs {module.split(".")[0]}, of the extra `lab`. Run: pip install ".[lab]"') from None


def open_course(folder: str, more: list[str]) -> None:
    lab, home = _application("jupyterlab.labapp", "LabApp"), Path(folder).expanduser().resolve()
    print(f"Copied {len(copy_course(home))} new files to {home}. Those already there are untouched.", flush=True)
    as_root = ["--allow-root"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    lab.launch_instance(
        [f"--ServerApp.root_dir={home}", f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}", *as_root, *more]
    )


def serve_dashboard(ip: str, more: list[str]) -> None:
    voila = _application("voila.app", "Voila")
    if ip not in ("127.0.0.1", "localhost", "::1"):
        warnings.warn(f"Whoever can reach {ip} can use the Dashboard, unless you pass --token.", stacklevel=1)
    voila.launch_instance([str(course_folder() / DASHBOARD), f"--Voila.ip={ip}", *more])
