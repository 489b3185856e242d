"""An orbit as the shaders know it, and where it puts the satellite."""

from __future__ import annotations

import math
from typing import Any

from ergowidgets.analysis.support.angles import rates, start_angles
from ergowidgets.model.orbit import Orbit

KEPLER = """
uniform vec3 ellipse;  // a, e, i
uniform vec3 start;    // Mean anomaly, argument of periapsis, longitude of the node.
uniform vec3 advance;  // Of those three, in one revolution.
uniform vec3 slip;     // The same less whole turns, which would use up a float's digits.

float eccentricAnomaly(float mean) {
    float m = mod(mean + HALF_TURN, TURN) - HALF_TURN, anomaly = m + 0.85 * ellipse.y * sign(m);
    for (int k = 0; k < 8; k++) anomaly -= (anomaly - ellipse.y * sin(anomaly) - m) / (1.0 - ellipse.y * cos(anomaly));
    return anomaly + mean - m;
}
vec2 turned(vec2 v, float angle) {
    angle = mod(angle, TURN);
    return vec2(v.x * cos(angle) - v.y * sin(angle), v.x * sin(angle) + v.y * cos(angle));
}
vec3 place(float anomaly, float periapsis, float node) {
    float e = ellipse.y;
    anomaly = mod(anomaly, TURN);
    vec2 inPlane = turned(ellipse.x * vec2(cos(anomaly) - e, sqrt(1.0 - e * e) * sin(anomaly)), periapsis);
    return vec3(turned(vec2(inPlane.x, inPlane.y * cos(ellipse.z)), node), inPlane.y * sin(ellipse.z));
}
"""


def orbit_uniforms(orbit: Orbit) -> dict[str, Any]:
    """An unknown angle starts at 0."""
    speeds = rates(orbit)
    advance = [math.tau * rate / speeds.anomaly for rate in speeds]
    return {
        "ellipse": [orbit.a / orbit.body.radius, orbit.e, math.radians(orbit.i)],
        "start": [(angle or 0.0) % math.tau for angle in start_angles(orbit)],
        "advance": advance,
        "slip": [math.remainder(angle, math.tau) for angle in advance],
    }
