"""Ready-made functions of position, for `average`.

Each is a `Field`. The models of Earth need the extra ``models``, and take their settings as keywords. With no
``date`` they use the mission's start, the orbit's epoch, or else 20 March 2025.

Attributes
----------
radius : Field
    In km from the body's centre.
altitude : Field
    In km above the equatorial radius.
speed : Field
    In km/s, in an inertial frame.
gravity_gradient : Field
    A point mass's 3 × 3 tensor in 1/s², fixed to the body.
air_density : Field
    In kg/m³, up to 1,000 km. Settings: ``f107=150`` (solar flux units), ``ap=15``, ``date``, and
    ``model="NRLMSIS 2.1"``, which is not licensed for commercial use, or ``"NRLMSISE-00"``.
drag : Field
    The force for each unit of area, in N/m². Settings: ``drag_coefficient=2.2``, and those of the air.
magnetic_field : Field
    A vector in nT from IGRF-14, fixed to the body. Setting: ``date``, from 1900 to 2029.
magnetic_strength : Field
    Its magnitude, in nT. Setting: ``date``.
trapped_radiation : Field
    The flux above an energy, in 1/(cm² s), from AP8 or AE8. Settings: ``particle="p"`` or ``"e"``, ``energy_mev``
    (10 for protons, 1 for electrons), ``solar="max"`` or ``"min"``. The models have no date.

Examples
--------
>>> import ergowidgets as ew
>>> round(ew.average(ew.Orbit(12000, 0.3, 50), ew.fields.altitude).mean)
6162
"""

from ergowidgets.analysis.averages.catalogue import (
    air_density,
    altitude,
    drag,
    gravity_gradient,
    magnetic_field,
    magnetic_strength,
    radius,
    speed,
    trapped_radiation,
)

# Pickles of format version 1 name this.
from ergowidgets.analysis.averages.catalogue import point_mass_gradient as _gravity_gradient  # noqa: F401

# In the order in which a panel lists them.
__all__ = [  # noqa: RUF022
    "radius",
    "altitude",
    "speed",
    "gravity_gradient",
    "air_density",
    "drag",
    "magnetic_field",
    "magnetic_strength",
    "trapped_radiation",
]
