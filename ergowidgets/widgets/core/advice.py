"""Turns a message that was worded for Python into one that names a panel's controls."""

from __future__ import annotations

import re

MISSION_CURE = "Under Mission, tick Forecast a mission."

_CURES = {
    r"Give the orbit its argp.* for a forecast\.": f"{MISSION_CURE[:-1]}, and set the three angles.",
    r"Pass days= for a forecast\.": MISSION_CURE,
    r"Give it ltan, through.*": "Under Orbit, choose Sun-sync, and set the local time.",
    r"Give it raan, and pass days= and start=.*": "Under Mission, set the node and a start.",
    r"Pass days= and start=.*": "Under Mission, set a start.",
    r", or ask ew\.revisit[^.]*": "",
    r"sun_elevation or sunlit_only\. Leave them out": "the light. Set Light to Any",
    r", or pass i\.": ", or untick Sun-synchronous.",
    r"Pass at most": "Enter at most",
    r"For a height above the ground, use Orbit.circular.*": "To give a height above the ground, choose Heights.",
    r"Pass a datetime, or text such as": "Enter one such as",
    r", or None for (the long run|no limit)": "",
    r"with max_points=[\d,]+ ": "",
    r" Raise max_points.*": "",
    r", or pass encoding=": "",
    r"\bpass (?=a |an |the |degrees|km|metres|days|0 |GHz|dB|positive)": "enter ",
    r"\bPass (?=a |an |the )": "Enter ",
    r"\blat and lon\b": "latitude and longitude",
}
_LABELS = {
    "a": "Semi-major axis",
    "e": "Eccentricity",
    "i": "Inclination",
    "altitude": "Altitude",
    "lat": "Latitude",
    "lon": "Longitude",
    "height_m": "Height",
    "min_elevation": "Minimum elevation",
    "max_elevation": "Maximum elevation",
    "max_range": "Maximum range",
    "plane_spacing": "Plane spacing",
    "sun_elevation": "The Sun's range",
    "revolutions": "Revolutions:",
    "ltan": "Local time",
    "half_fov": "Sensor half angle",
    "days": "Mission length",
    "start": "Start",
    "elapsed": "Time",
    "roll": "Roll",
    "wait": "Wait",
    "satellites": "Number of satellites",
    "planes": "Planes",
    "phasing": "Phasing",
    "k": "Wanted in view",
    "target": "Target",
    "requirement": "The requirement",
    "frequency_ghz": "Frequency",
    "symbol_rate": "Symbol rate",
    "availability": "Availability",
    "eirp_dbw": "EIRP",
    "g_over_t": "G/T",
    "losses_db": "Losses",
    "margin_db": "Margin",
    "dish_m": "Dish diameter",
    "elevation": "Elevation",
    "reach": "Largest a",
    "f107": "Solar flux",
    "ap": "Geomagnetic index",
    "drag_coefficient": "Drag coefficient",
    "energy_mev": "Lowest energy",
}
_OPENING_ARGUMENT = re.compile(rf"^({'|'.join(_LABELS)})=")


def for_a_panel(message: str) -> str:
    """
    >>> for_a_panel("half_fov=120 is out of range: pass degrees up to 90.")
    'Sensor half angle 120 is out of range: enter degrees up to 90.'
    """
    for in_python, in_a_panel in _CURES.items():
        message = re.sub(in_python, in_a_panel, message)
    message = _OPENING_ARGUMENT.sub(lambda found: f"{_LABELS[found[1]]} ", message)
    return message.replace(" km with e=", " km with eccentricity ")
