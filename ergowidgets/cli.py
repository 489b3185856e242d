"""The command line."""

from __future__ import annotations

import argparse
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from ergowidgets.commands.serve import open_course, serve_dashboard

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

    lab = commands.add_parser(
        "lab",
        help="copy the course to a folder, and open it",
        epilog="Other options go to JupyterLab.",
        allow_abbrev=False,
    )
    lab.add_argument("folder", nargs="?", default="ergowidgets-course", help="files already there are never replaced")
    app = commands.add_parser(
        "app", help="serve the Dashboard", epilog="Other options go to Voilà.", allow_abbrev=False
    )
    app.add_argument("--ip", default="127.0.0.1", help="the address to listen on")
    for command in (lab, app):
        command.add_argument("--port", type=int)
    return parser


def _tell(message: Any, kind: str = "") -> None:
    print(f"ergowidgets: {kind}{' '.join(str(message).split())}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _parser()
    known, more = parser.parse_known_args(arguments)
    if more and known.command == "ratio":
        parser.error(f"unrecognized arguments: {' '.join(more)}")
    options = vars(known)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _tell(message, kind="warning: ")
            _run(options.pop("command"), options, more)
            return 0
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


def _run(command: str, options: dict[str, Any], more: list[str]) -> None:
    if command == "ratio":
        from ergowidgets.commands.ratio import print_ratios

        print_ratios(**options)
    else:
        port = options.pop("port")
        start: Any = open_course if command == "lab" else serve_dashboard
        start(**options, more=more + ([] if port is None else [f"--port={port}"]))
