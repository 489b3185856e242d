"""The stations as the shaders know them, and the test of whether one sees a point.

Lengths in every shader are in equatorial radii.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ergowidgets.analysis.support.station_geometry import position_and_vertical, skyline
from ergowidgets.model.body import Body
from ergowidgets.model.station import Station

from .shaded import grey_texture

MAX_STATIONS = 64
_AZIMUTHS = 128

SKY = f"""
const int MAX_STATIONS = {MAX_STATIONS};
uniform vec4 sites[MAX_STATIONS];  // Position, and least elevation.
uniform float siteCount, halfFov, squash, terrain;
uniform sampler2D image;

mat3 eastNorthUp(vec3 site) {{
    vec3 up = normalize(vec3(site.xy, site.z / (squash * squash))), east = normalize(vec3(-up.y, up.x, 0.0));
    return mat3(east, cross(up, east), up);
}}
float leastElevation(float row, float azimuth, float least) {{
    if (terrain == 0.0) return least;
    float column = (fract(azimuth / TURN) * {_AZIMUTHS - 1}.0 + 0.5) / {_AZIMUTHS}.0;
    return max(least, texture2D(image, vec2(column, (row + 0.5) / {MAX_STATIONS}.0)).r * TURN / 4.0);
}}
bool inView(vec3 p) {{
    for (int k = 0; k < MAX_STATIONS; k++) {{
        if (float(k) >= siteCount) break;
        vec3 sight = normalize(p - sites[k].xyz), local = sight * eastNorthUp(sites[k].xyz);
        float least = leastElevation(float(k), atan(local.x, local.y), sites[k].w);
        if (local.z >= sin(least) && length(cross(sight, normalize(p))) <= sin(halfFov) + 1e-6) return true;
    }}
    return false;
}}
"""


class Sky:
    def __init__(self) -> None:
        self.texture = grey_texture(np.zeros((MAX_STATIONS, _AZIMUTHS), np.uint8))
        self._horizons: dict[int, Any] = {}
        self._version = 0

    def uniforms(self, body: Body, stations: list[Station], half_fov: float) -> dict[str, Any]:
        stations = stations[:MAX_STATIONS]
        sites: list[float] = []
        for station in stations:
            if abs(station.lat) > 89.99:  # On the axis itself there is no east.
                station = replace(station, lat=math.copysign(89.99, station.lat))
            position, _ = position_and_vertical(body, station)
            sites += [
                *(round(x / body.radius, 6) for x in position),
                round(math.radians(station.min_elevation), 4),
            ]
        self._send_terrain(stations)
        return {
            "sites": sites + [0.0] * (4 * MAX_STATIONS - len(sites)),
            "siteCount": len(stations),
            "halfFov": math.radians(half_fov),
            "squash": 1 - body.flattening,
            # A texture's new data shows only when a uniform changes too.
            "terrain": self._version if self._horizons else 0,
        }

    def _send_terrain(self, stations: list[Station]) -> None:
        horizons = {row: station.horizon for row, station in enumerate(stations) if station.horizon}
        if horizons != self._horizons:
            rows = np.zeros((MAX_STATIONS, _AZIMUTHS, 1), np.uint8)
            for row in horizons:
                rows[row, :, 0] = np.round(skyline(stations[row], np.linspace(0, 360, _AZIMUTHS)) * (255 / 90))
            self.texture.data, self._horizons, self._version = rows, horizons, self._version + 1
