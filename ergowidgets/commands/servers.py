"""What `lab` and `app` share: each starts a Jupyter server, which is an optional dependency."""

from __future__ import annotations

import re
from collections.abc import Sequence
from importlib import import_module
from typing import Protocol

_SWITCH = re.compile(
    r"""
    -- (?: no-.+ | .+-mode | allow-root | debug | help.* | show-config.* | generate-config | autoreload | watch
         | collaborative | custom-css | expose-app-in-browser | splice-source | skip-dev-build | classic-tree | y | )
    """,
    re.VERBOSE,
)
"""The servers' options that take no value."""


class Server(Protocol):
    """The application class of JupyterLab or Voilà."""

    def launch_instance(self, argv: list[str]) -> None:
        """Serves until the user stops it."""


def import_server(*, module: str, class_name: str) -> Server:
    """The server's class, or an `ImportError` that says how to install it."""
    try:
        return getattr(import_module(module), class_name)
    except ImportError:
        package = module.partition(".")[0]
        raise ImportError(f'This needs {package}, of the extra `lab`. Run: pip install ".[lab]"') from None


def port_options(port: int | None) -> list[str]:
    """The option that sets the port, or none, so that the server chooses."""
    return [] if port is None else [f"--port={port}"]


def with_values_attached(words: Sequence[str]) -> list[str]:
    """Joins each option to the value after it, as in --ip=127.0.0.1, so that the value is not taken for a folder."""
    joined: list[str] = []
    for word in words:
        previous = joined[-1] if joined else ""
        awaits_value = previous.startswith("--") and "=" not in previous and not _SWITCH.fullmatch(previous)
        if awaits_value and not word.startswith("-"):
            joined[-1] = f"{previous}={word}"
        else:
            joined.append(word)
    return joined
