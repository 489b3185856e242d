"""A panel's scenario as JSON, and as the end of a link. docs/file-formats.md gives the format."""

from __future__ import annotations

import base64
import binascii
import json
import re
import zlib
from collections.abc import Callable, Mapping
from dataclasses import MISSING, fields
from datetime import datetime
from functools import partial
from typing import NamedTuple, TypeAlias

from ergowidgets.analysis.averages import catalogue
from ergowidgets.analysis.averages.field import Field, settings_of
from ergowidgets.model.body import BODIES, Body
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.radio.link import Link
from ergowidgets.model.radio.rain import Rain
from ergowidgets.model.station import Station
from ergowidgets.model.value import Value
from ergowidgets.model.walker import Walker

from .reading.json_records import is_json, parse_json
from .source import MEGABYTE, Readable, Source

Settings: TypeAlias = dict[str, object]
"""Values of a panel's traits, by name."""

_FORMAT = "ergowidgets scenario"
_VERSION = 1
_WANTED = "a saved scenario"
_LINK = re.compile(r"(?:^|[?&])scenario=([^&#\s]*)")
_MOST_UNPACKED = 16 * MEGABYTE


class SavedScenario(NamedTuple):
    panel: str
    """The class of the panel that was shown."""
    settings: Settings
    other_tabs: dict[str, Settings]
    """What a Dashboard's other panels hold of their own, by class."""


# Writing


def scenario_text(saved: SavedScenario) -> str:
    """With a line for each setting, and for each entry of a list."""
    document = {"format": _FORMAT, "version": _VERSION, "panel": saved.panel, **saved.settings}
    if saved.other_tabs:
        document["other_tabs"] = saved.other_tabs
    lines = [f"  {json.dumps(name)}: {_member_text(value)}" for name, value in document.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def link_ending(text: str) -> str:
    """What follows the served app's address, to open the scenario that has this text."""
    packed = base64.urlsafe_b64encode(zlib.compress(text.encode(), level=9))
    return f"?scenario={packed.decode().rstrip('=')}"


def _member_text(value: object) -> str:
    if isinstance(value, list):
        return "[\n" + ",\n".join(f"    {json.dumps(entry, default=_plain)}" for entry in value) + "\n  ]"
    return json.dumps(value, default=_plain)


def _plain(value: object) -> object:
    """For what JSON has no form of. A value's members are its keywords, less those at their defaults."""
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, Body) and repr(value) in BODIES:
        return repr(value)
    if isinstance(value, Value):
        given = [field for field in fields(value) if not value._goes_without_saying(field.name, field.default)]
        return {field.name: getattr(value, field.name) for field in given}
    if isinstance(value, Field):
        return {"name": value.name} | {name: each for name, each in settings_of(value).items() if each is not None}
    if hasattr(value, "__geo_interface__"):
        return value.__geo_interface__
    raise ValueError(
        "A function of your own cannot be saved in a scenario. Choose a ready-made field, or give the link's losses as "
        "a number, and save again."
    )


# Reading


def open_scenario(source: Readable) -> Source:
    """A path or an open file, or else a scenario's own text or link."""
    if isinstance(source, str) and (source.lstrip().startswith("{") or has_link(source)):
        return Source(name="The scenario", content=source)
    return Source.open(source, encoding=None)


def has_link(address: str) -> bool:
    """Whether a web address holds a scenario."""
    return bool(_LINK.search(address))


def scenario_in(source: Source) -> SavedScenario:
    """Orbits, stations and fields are checked here. Plain numbers are left for the panel's traits to check."""
    if not source.is_archive and not is_json(source) and (link := _LINK.search(source.text)):
        source = Source(name="The link", content=_unpacked(link[1]))
    document = parse_json(source) if is_json(source) else None
    if not isinstance(document, dict) or document.pop("format", None) != _FORMAT:
        raise source.unrecognised(_WANTED)
    version = document.pop("version", None)
    if type(version) is not int:
        raise source.error(f"its version is {version!r:.20}. Give a whole number, such as {_VERSION}.")
    if version != _VERSION:
        raise source.error(f"its version is {version!r:.20}, and this release reads {_VERSION}. Upgrade ergowidgets.")
    panel = str(document.pop("panel", ""))
    with source.at("other_tabs"):
        tabs = {name: _members(each) for name, each in _members(document.pop("other_tabs", {})).items()}
    return SavedScenario(
        panel=panel,
        settings=_settings(source, document),
        other_tabs={name: _settings(source, members) for name, members in tabs.items()},
    )


def _unpacked(packed: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        text = unpacker.decompress(base64.urlsafe_b64decode(packed + "=="), _MOST_UNPACKED)
    except (binascii.Error, zlib.error, ValueError):
        text = b""
    if not unpacker.eof:
        raise ValueError("The link's scenario is damaged, or cut short. Copy the whole link again.")
    return text


def _settings(source: Source, members: Mapping[str, object]) -> Settings:
    settings = {}
    for name, member in members.items():
        with source.at(f"{name!r:.40}"):
            if name not in _READERS:
                raise ValueError(f"there is no such setting. A scenario may hold: {', '.join(_READERS)}.")
            settings[name] = _READERS[name](member)
    return settings


def _members(member: object) -> Settings:
    if not isinstance(member, dict):
        raise ValueError(f"{member!r:.40} is not an object. Give its values names, in braces.")
    return member


def _value(kind: type[Value], member: object) -> Value:
    keywords = dict(_members(member))
    names = [field.name for field in fields(kind)]
    for unknown in keywords.keys() - names:
        raise ValueError(f"{kind.__name__} has no {unknown!r:.40}. It takes: {', '.join(names)}.")
    for field in fields(kind):
        if field.default is MISSING and field.name not in keywords:
            raise ValueError(f"{kind.__name__} needs {field.name!r}. Add it.")
    if "body" in keywords:
        keywords["body"] = _body(keywords["body"])
    if keywords.get("rain") is not None:
        keywords["rain"] = _value(Rain, keywords["rain"])
    return kind(**keywords)


def _body(member: object) -> Value:
    if not isinstance(member, str):
        return _value(Body, member)
    if member not in BODIES:
        raise ValueError(f"there is no body {member!r:.40}. Give one of {', '.join(BODIES)}, or its constants.")
    return BODIES[member]


def _satellite(member: object) -> object:
    """An orbit, a Walker pattern, or a bare view ratio."""
    if not isinstance(member, dict):
        return member
    return _value(Walker if "planes" in member else Orbit, member)


def _field(member: object) -> Field:
    settings = dict(_members(member))
    name = settings.pop("name", None)
    field = getattr(catalogue, str(name), None)
    if not isinstance(field, Field):
        raise ValueError(f"there is no field {name!r:.40}. Give the name of one in ergowidgets.fields.")
    try:
        return field(**settings)
    except TypeError as error:
        raise ValueError(str(error)) from None


def _each(read: Callable[[object], object], member: object) -> list[object]:
    return [read(entry) for entry in (member if isinstance(member, list) else [member])]


_PLAIN_SETTINGS = (
    *("half_fov", "days", "start", "k", "target", "threshold", "reach"),
    *("elapsed", "mean_ellipse", "at_random", "roll"),
    *("region", "figure", "requirement", "point"),
)
_READERS: dict[str, Callable[[object], object]] = {
    "orbit": partial(_value, Orbit),
    "stations": partial(_each, partial(_value, Station)),
    "satellites": partial(_each, _satellite),
    "walker": lambda member: None if member is None else _value(Walker, member),
    "field": _field,
    "link": partial(_value, Link),
    **dict.fromkeys(_PLAIN_SETTINGS, lambda member: member),
}
