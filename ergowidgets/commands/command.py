"""What the command line needs to know of a command."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from typing import NamedTuple


class Command(NamedTuple):
    """One command, such as `ergowidgets ratio`."""

    name: str
    summary: str
    """Its line in `ergowidgets --help`."""
    declare_arguments: Callable[[ArgumentParser], None]
    """Adds its arguments to its own parser."""
    run: Callable[[Namespace], None]
    """Does the work. It reports bad input by raising `ValueError`, `OSError` or `ImportError`."""
    passes_options_to: str | None = None
    """The program that gets the options that it does not declare, which `run` finds in `other_options`.

    If there is none, such options are refused.
    """
