"""Well-known orbits and stations, with rounded, nominal figures."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache

from ergowidgets.analysis.support.angles import synchronous_radius
from ergowidgets.model.body import EARTH, Body, is_earth
from ergowidgets.model.orbit import Orbit
from ergowidgets.model.station import Station
from ergowidgets.model.walker import Walker


def _site(name: str, lat: float, lon: float, height_m: float) -> Station:
    return Station(lat, lon, height_m=height_m, min_elevation=10, name=name)


EARTH_STATIONS = (
    _site("Madrid", 40.43, -4.25, 865),
    _site("Goldstone", 35.43, -116.89, 1000),
    _site("Canberra", -35.40, 148.98, 690),
    _site("Svalbard", 78.23, 15.41, 500),
    _site("Fairbanks", 64.86, -147.85, 190),
    _site("Kourou", 5.25, -52.80, 15),
    _site("Singapore", 1.40, 103.83, 25),
    _site("Hartebeesthoek", -25.89, 27.71, 1540),
    _site("Punta Arenas", -52.94, -70.87, 20),
    _site("Troll", -72.01, 2.53, 1300),
    _site("McMurdo", -77.84, 166.67, 150),
)
_ANY_BODY_STATIONS = (_site("Equator", 0, 0, 0), _site("45° north", 45, 0, 0), _site("South pole", -90, 0, 0))
_NETWORKS = {
    "Deep Space Network": ("Goldstone", "Madrid", "Canberra"),
    "Polar network": ("Svalbard", "Fairbanks", "Troll", "McMurdo"),
    "Worldwide network": tuple(site.name for site in EARTH_STATIONS),
}
_EARTH_SHELLS = {
    "Iridium": ("star", "86.4:66/6/2", 780.0),
    "Globalstar": ("delta", "52:48/8/1", 1414),
    "GPS": ("delta", "55:24/6/2", 20182),
    "Galileo": ("delta", "56:24/3/1", 23222),
    "OneWeb": ("star", "87.9:588/12/6", 1200),
    "Starlink, first shell": ("delta", "53:1584/72/39", 550),
}
_FIVES = {"Five, well phased": "43.7:5/5/1", "Five, badly phased": "43.7:5/5/0"}

OPENING_ORBIT = Orbit(12000, 0.3, 50, name="Wide ellipse")
OPENING_STATION = EARTH_STATIONS[0]


def stations(body: Body) -> dict[str, list[Station]]:
    sites = {site.name: site for site in (EARTH_STATIONS if is_earth(body) else ()) + _ANY_BODY_STATIONS}
    networks = {name: [sites[site] for site in members] for name, members in _NETWORKS.items() if is_earth(body)}
    return networks | {name: [site] for name, site in sites.items()}


@lru_cache(16)
def constellations(body: Body) -> dict[str, list[Walker]]:
    """GPS is no true Walker pattern; its entry is the nearest one."""
    rows = _EARTH_SHELLS if is_earth(body) else {}
    rows = rows | {name: ("delta", notation, 4.3 * body.radius) for name, notation in _FIVES.items()}
    return {
        name: [Walker.parse(notation, altitude=round(altitude), pattern=pattern, body=body)]
        for name, (pattern, notation, altitude) in rows.items()
    }


@lru_cache(16)
def orbits(body: Body) -> dict[str, Orbit]:
    if is_earth(body):
        rows = _earth_orbits(body.radius)
    else:
        radius = body.radius
        rows = {
            "Low polar": (1.08 * radius, 0, 88),
            "Medium circle": (2.5 * radius, 0, 55),
            "Ellipse": (2.2 * radius, 0.4, 45),
            "Frozen ellipse": (3.5 * radius, 0.65, 63.435, 270),
        }
        if 1.05 * radius < synchronous_radius(body) < 30 * radius:
            rows["Synchronous"] = (round(synchronous_radius(body), 1), 0, 0, 0, 0, 0)
    angles = ("argp", "raan", "mean_anomaly")
    return {
        name: Orbit(*row[:3], **dict(zip(angles, row[3:], strict=False)), body=body, name=name)  # type: ignore[arg-type]
        for name, row in rows.items()
    }


def _earth_orbits(radius: float) -> dict[str, tuple[float, ...]]:
    """a, e, i, and for an orbit that does not mix its argp, raan and mean anomaly."""
    return {
        "ISS": (radius + 417, 0, 51.64),
        "Starlink": (radius + 550, 0, 53),
        "Sun-synchronous": (radius + 705, 0, 98.2),
        "Iridium": (radius + 780, 0, 86.4),
        "Wide ellipse": (OPENING_ORBIT.a, OPENING_ORBIT.e, OPENING_ORBIT.i),
        "GPS": (26560.4, 0, 55, 0, 0, 0),
        "Galileo": (29600, 0, 56),
        "Transfer to GEO": (24400, 0.728, 27),
        "Molniya": (26554, 0.72, 63.435, 270),
        "Tundra": (42164, 0.25, 63.435, 270, 90, 0),
        "Geostationary": (round(synchronous_radius(EARTH), 2), 0, 0, 0, 0, 0),
    }


def is_preset_site(station: Station) -> bool:
    sites = EARTH_STATIONS + _ANY_BODY_STATIONS
    return any((station.name, station.lat, station.lon) == (site.name, site.lat, site.lon) for site in sites)


def _case(orbit: Orbit, site: str) -> dict[str, object]:
    return {"orbit": orbit, "stations": stations(EARTH)[site], "half_fov": 90.0}


CONVERGENCE_CASES = {
    "Mixes: an ellipse": _case(OPENING_ORBIT, "Madrid"),
    "Mixes: the ISS": _case(orbits(EARTH)["ISS"], "Goldstone"),
    "Fails: Molniya": _case(orbits(EARTH)["Molniya"], "Fairbanks"),
    "Fails: geostationary": _case(orbits(EARTH)["Geostationary"], "Madrid"),
    "Fails: Tundra": _case(orbits(EARTH)["Tundra"], "Canberra"),
    "Fails: no J2": _case(Orbit(12000, 0.3, 50, argp=90, body=replace(EARTH, name="Earth without J2", j2=0)), "Madrid"),
}
