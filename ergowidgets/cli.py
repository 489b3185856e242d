"""The command line."""

from __future__ import annotations

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from . import __version__


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"ergowidgets: {message}. See `{self.prog} --help`.\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="ergowidgets", description="Satellite coverage, by ergodic theory.")
    parser.add_argument("--version", action="version", version=__version__)
    commands = parser.add_subparsers(dest="command", required=True)

    ratio = commands.add_parser("ratio", help="print the view ratio and pass figures of each satellite and station")
    ratio.add_argument("orbits", metavar="ORBITS", help="TLEs, an OMM or a table of elements")
    ratio.add_argument("stations", metavar="STATIONS", help="a table, GeoJSON, JSON or KML")
    ratio.add_argument("--days", type=float, metavar="N", help="forecast this span from each epoch; else the long run")
    ratio.add_argument("--min-elevation", type=float, metavar="D", help="degrees, in place of every station's own")
    ratio.add_argument("--half-fov", type=float, default=90.0, metavar="D", help="the sensor's half angle in degrees")
    ratio.add_argument("--network", action="store_true", help="take the stations together")
    ratio.add_argument("--encoding", help="of files that are neither UTF-8 nor UTF-16")
    ratio.add_argument("--format", choices=("table", "csv", "json"), default="table")
    for name in ("csv", "json"):
        ratio.add_argument(f"--{name}", dest="format", action="store_const", const=name, help=f"--format {name}")
    return parser


def _tell(message: Any, *_: Any, kind: str = "") -> None:
    print(f"ergowidgets: {kind}{' '.join(str(message).split())}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    options = vars(_parser().parse_args(arguments))
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _tell(message, kind="warning: ")
            return _run(options.pop("command"), options)
    except BrokenPipeError:  # The reader, such as `head`, has had enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        _tell(f"{error.filename}: {error.strerror}. Check the path." if error.filename else error)
    except (ValueError, ImportError) as error:
        _tell(error)
    except KeyboardInterrupt:
        return 130
    return 1


def _run(command: str, options: dict[str, Any]) -> int:
    from .commands.ratio import print_ratios

    print_ratios(**options)
    return 0
