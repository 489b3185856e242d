"""A fast form of the limits: the stations as the shaders know them, and the test of whether one sees a point."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ergowidgets.model.horizon import Horizon
from ergowidgets.model.scenario import Scenario
from ergowidgets.model.station import MIN_ELEVATION, Station
from ergowidgets.plot_data.station_shapes import skyline_samples, station_position
from ergowidgets.scene.engine.geometry import grey_texture
from ergowidgets.scene.engine.shaded import Uniforms, array_uniform

MOST_STATIONS = 64
_AZIMUTHS = 512
_ANY_RANGE = 1e9
"""In radii."""
_TERRAIN_RANGE = (MIN_ELEVATION.low, 90)

SKY = f"""
const int MOST_STATIONS = {MOST_STATIONS};
const float AZIMUTHS = {_AZIMUTHS}.0;
const float NO_KEYHOLE = 1.5707;
const float LOWEST_TERRAIN = {MIN_ELEVATION.low:.1f};
uniform vec4 sites[MOST_STATIONS];  // Position, and minimum elevation.
uniform vec4 caps[MOST_STATIONS];   // Maximum elevation and maximum range. The rest is spare.
uniform float siteCount;
uniform float halfFov;
uniform float squash;               // The polar radius.
uniform float terrain;              // 0 if no station has any.
uniform sampler2D image;            // A row of skyline for each station.

mat3 eastNorthUp(vec3 site) {{
    vec3 up = normalize(vec3(site.xy, site.z / (squash * squash)));
    vec3 east = normalize(vec3(-up.y, up.x, 0.0));
    return mat3(east, cross(up, east), up);
}}

float lowestElevation(float station, float azimuth, float minimum) {{
    if (terrain == 0.0) return minimum;
    float column = (fract(azimuth / TURN) * (AZIMUTHS - 1.0) + 0.5) / AZIMUTHS;
    float row = (station + 0.5) / float(MOST_STATIONS);
    return max(minimum, radians(mix(LOWEST_TERRAIN, 90.0, texture2D(image, vec2(column, row)).r)));
}}

bool sees(vec4 site, vec4 cap, float station, vec3 point) {{
    vec3 sight = normalize(point - site.xyz);
    vec3 local = sight * eastNorthUp(site.xyz);
    bool isHighEnough = local.z >= sin(lowestElevation(station, atan(local.x, local.y), site.w));
    bool isInSensor = length(cross(sight, normalize(point))) <= sin(halfFov) + 1e-6;
    bool isInKeyhole = cap.x < NO_KEYHOLE && local.z > sin(cap.x);
    return isHighEnough && isInSensor && !isInKeyhole && distance(point, site.xyz) <= cap.y;
}}

float stationsThatSee(vec3 point) {{
    float count = 0.0;
    for (int station = 0; station < MOST_STATIONS; station++) {{
        if (float(station) >= siteCount) break;
        if (sees(sites[station], caps[station], float(station), point)) count++;
    }}
    return count;
}}

bool inView(vec3 point) {{
    return stationsThatSee(point) > 0.0;
}}
"""


class Sky:
    """Keeps the terrain's texture, which all the layers of a view share, and makes the uniforms of `SKY`."""

    def __init__(self) -> None:
        self.texture = grey_texture(np.zeros((MOST_STATIONS, _AZIMUTHS), np.uint8))
        self._with_terrain: dict[int, tuple[Horizon, float]] = {}
        self._terrain_version = 0

    def uniforms(self, scenario: Scenario) -> Uniforms:
        """For the scenario's first stations, as many as a shader can hold."""
        stations = scenario.stations[:MOST_STATIONS]
        sites = []  # The shader reads no further than `siteCount`.
        caps = []
        for station in stations:
            position = [round(coordinate, 6) for coordinate in station_position(scenario.body, station)]
            sites += [*position, round(math.radians(station.min_elevation), 4)]
            reach = _ANY_RANGE if station.max_range is None else float(station.max_range) / scenario.body.radius
            caps += [round(math.radians(station.max_elevation), 4), round(reach, 6), 0, 0]
        self._send_terrain(stations)
        return {
            "sites": array_uniform(sites),
            "caps": array_uniform(caps),
            "siteCount": len(stations),
            "halfFov": math.radians(scenario.half_fov),
            "squash": 1 - scenario.body.flattening,
            # A texture's new data shows only when a uniform changes too.
            "terrain": self._terrain_version if self._with_terrain else 0,
        }

    def _send_terrain(self, stations: Sequence[Station]) -> None:
        with_terrain = {
            row: (station.horizon, float(station.min_elevation))
            for row, station in enumerate(stations)
            if station.horizon
        }
        if with_terrain == self._with_terrain:
            return
        rows = np.zeros((MOST_STATIONS, _AZIMUTHS, 1), np.uint8)
        for row in with_terrain:
            rows[row, :, 0] = np.round(np.interp(skyline_samples(stations[row], _AZIMUTHS), _TERRAIN_RANGE, (0, 255)))
        self.texture.data = rows
        self._with_terrain = with_terrain
        self._terrain_version += 1


def drawn_station_count(scenario: Scenario) -> int:
    """The figures use all the stations, and the picture only so many."""
    return min(len(scenario.stations), MOST_STATIONS)
