"""A Walker pattern: circular orbits of one size and inclination, evenly phased."""

from __future__ import annotations

import re
from dataclasses import KW_ONLY, dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from .arrays import Array
from .body import EARTH, Body, check_body
from .checks import Range, whole_number
from .orbit import ALTITUDE, INCLINATION, Orbit
from .value import Value

Pattern: TypeAlias = Literal["delta", "star"]

_NODE_SPREAD = {"delta": 360.0, "star": 180.0}
_MOST_SATELLITES = 100_000
_NOTATION = re.compile(
    r"""
    \s* (?P<i>\d+\.?\d*) \s* °? \s* :
    \s* (?P<satellites>\d+) \s* /
    \s* (?P<planes>\d+) \s* /
    \s* (?P<phasing>\d+) \s*
    """,
    re.VERBOSE,
)


@dataclass(frozen=True, eq=False, repr=False)
class Walker(Value):
    """A Walker pattern: circular orbits of one size and inclination, evenly phased.

    Parameters
    ----------
    i : float
        Inclination, in degrees.
    satellites : int
        The total, a multiple of `planes`.
    planes : int
        The number of orbital planes.
    phasing : int
        Each plane leads the one before by `phasing` × 360° / `satellites`. From 0 to `planes` − 1.
    altitude : float
        In km above the equatorial radius.
    pattern : {"delta", "star"}, default "delta"
        Whether the nodes are spread over 360° or over 180°.
    body : Body, default EARTH
        What it goes round.
    plane_spacing : float, optional
        Degrees between neighbouring planes of a star. More than 180° / `planes` leaves a narrower seam, where the
        first plane and the last run against each other. By default, they are evenly spread.

    Attributes
    ----------
    orbits : list of Orbit
        The members, plane by plane.

    Raises
    ------
    ValueError
        If there is no such pattern.

    Examples
    --------
    >>> import ergowidgets as ew
    >>> iridium = ew.Walker(86.4, 66, 6, 2, altitude=780, pattern="star")
    >>> iridium.orbits[11].raan
    30.0
    """

    i: float
    satellites: int
    planes: int
    phasing: int
    _: KW_ONLY
    altitude: float
    pattern: Pattern = "delta"
    body: Body = EARTH
    plane_spacing: float | None = None

    def __post_init__(self) -> None:
        self._store(
            body=check_body(self.body),
            i=INCLINATION.check_one(self.i),
            altitude=ALTITUDE.check_one(self.altitude),
            satellites=whole_number("satellites", self.satellites, 1),
            planes=whole_number("planes", self.planes, 1),
            phasing=whole_number("phasing", self.phasing, 0),
        )
        if not isinstance(self.pattern, str) or self.pattern not in _NODE_SPREAD:
            raise ValueError(f"pattern={self.pattern!r:.60} is unknown. Pass 'delta' or 'star'.")
        if self.satellites > _MOST_SATELLITES:
            raise ValueError(
                f"satellites={self.satellites} is over the limit of {_MOST_SATELLITES:,}. Use several shells."
            )
        if self.satellites % self.planes:
            raise ValueError(
                f"satellites={self.satellites} cannot be shared evenly among planes={self.planes}. "
                f"Pass the total, a multiple of {self.planes}."
            )
        if self.phasing >= self.planes:
            raise ValueError(f"phasing={self.phasing} is out of range: pass 0 to planes − 1, {self.planes - 1}.")
        if self.plane_spacing is not None:
            self._store(plane_spacing=_check_plane_spacing(self))

    @classmethod
    def parse(
        cls,
        notation: str,
        *,
        altitude: float,
        pattern: Pattern = "delta",
        body: Body = EARTH,
        plane_spacing: float | None = None,
    ) -> Walker:
        """A pattern from Walker's notation.

        Parameters
        ----------
        notation : str
            ``inclination:satellites/planes/phasing``, with the inclination in degrees.
        altitude : float
            In km above the equatorial radius.
        pattern : {"delta", "star"}, default "delta"
            Whether the nodes are spread over 360° or over 180°.
        body : Body, default EARTH
            What it goes round.
        plane_spacing : float, optional
            Degrees between neighbouring planes of a star. By default, they are evenly spread.

        Returns
        -------
        Walker
            The pattern.

        Examples
        --------
        >>> import ergowidgets as ew
        >>> ew.Walker.parse("56:24/3/1", altitude=23222)
        Walker(i=56.0, satellites=24, planes=3, phasing=1, altitude=23222.0)
        """
        found = _NOTATION.fullmatch(notation) if isinstance(notation, str) else None
        if not found:
            raise ValueError(f"notation={notation!r:.60} is not i:satellites/planes/phasing, as in '53:24/3/1'.")
        return cls(
            i=float(found["i"]),
            satellites=int(found["satellites"]),
            planes=int(found["planes"]),
            phasing=int(found["phasing"]),
            altitude=altitude,
            pattern=pattern,
            body=body,
            plane_spacing=plane_spacing,
        )

    @property
    def orbits(self) -> list[Orbit]:
        """The members, plane by plane."""
        angles = member_angles(self)
        return [
            Orbit.circular(self.altitude, self.i, argp=0.0, raan=node, mean_anomaly=argument, body=self.body)
            for node, argument in zip(angles.node.tolist(), angles.argument_of_latitude.tolist(), strict=True)
        ]


def _check_plane_spacing(walker: Walker) -> float:
    if walker.pattern != "star":
        raise ValueError("plane_spacing is for a star, since a delta's planes are evenly spread. Pass pattern='star'.")
    widest = 360 / walker.planes
    cure = f"pass degrees above 0 and up to {widest:.6g}. An even star of {walker.planes} planes has {widest / 2:.6g}."
    return Range("plane_spacing", 0, widest, cure, open_low=True).check_one(walker.plane_spacing)


def spacing_of_planes(walker: Walker) -> float:
    """The degrees from one node to the next."""
    return walker.plane_spacing or _NODE_SPREAD[walker.pattern] / walker.planes


class MemberAngles(NamedTuple):
    """Where each member of a pattern starts, in degrees."""

    node: Array
    argument_of_latitude: Array


def member_angles(walker: Walker) -> MemberAngles:
    """The members' angles, plane by plane."""
    per_plane = walker.satellites // walker.planes
    plane, slot = np.divmod(np.arange(walker.satellites), per_plane)
    # Counted in whole steps, equal arguments of latitude stay exactly equal.
    steps = (slot * walker.planes + plane * walker.phasing) % walker.satellites
    evenly_spread = plane * _NODE_SPREAD[walker.pattern] / walker.planes
    return MemberAngles(
        node=plane * walker.plane_spacing if walker.plane_spacing else evenly_spread,
        argument_of_latitude=steps * 360 / walker.satellites,
    )


def shell(satellite: Walker | Orbit) -> Orbit:
    """The orbit that a Walker's members share, with its angles unknown. An orbit is its own."""
    if isinstance(satellite, Walker):
        return Orbit.circular(satellite.altitude, satellite.i, body=satellite.body)
    return satellite
