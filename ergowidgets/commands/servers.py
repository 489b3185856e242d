"""What `lab` and `app` share: each starts a Jupyter server, which is an optional dependency."""

from __future__ import annotations

from importlib import import_module
from typing import Protocol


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
