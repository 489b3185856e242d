"""Reads stations from a file."""

from __future__ import annotations

from ..model.station import Station
from .source import Readable, Source


def read_stations(source: Readable) -> list[Station]:
    file = Source.open(source)
    stations = []
    for number, feature in enumerate(file.json()["features"], 1):
        with file.at(f"feature {number}"):
            lon, lat, *height = feature["geometry"]["coordinates"]
            stations.append(Station(lat, lon, height_m=height[0] if height else 0, name=feature["properties"]["name"]))
    return stations
