"""Numbers in words, and the small pieces of HTML that panels show. Text from users is always escaped."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from html import escape

from ergowidgets.model.station import Station


def percent(share: float) -> str:
    """Never 0% or 100% unless it is so."""
    share = round(float(share), 9)
    if share in (0, 1):
        return f"{share:.0%}"
    if share < 1e-5 or share > 0.9999:
        return "<0.001%" if share < 0.5 else "≈100%"
    return f"{share:.{3 if share < 0.001 else 2 if share < 0.1 or share > 0.999 else 1}%}"


def duration(minutes: float) -> str:
    if not math.isfinite(minutes):
        return "for ever"
    if minutes < 1:
        return f"{minutes * 60:.0f} s"
    if minutes < 59.5:
        return f"{minutes:.{1 if minutes < 10 else 0}f} min"
    if minutes < 72 * 60:
        return "{} h {} min".format(*divmod(round(minutes), 60)).removesuffix(" 0 min")
    return f"{minutes / 1440:,.1f} days"


def place(station: Station) -> str:
    lon = (station.lon + 180) % 360 - 180
    return station.name or f"{abs(station.lat):.1f}°{'NS'[station.lat < 0]} {abs(lon):.1f}°{'EW'[lon < 0]}"


def headline(value: str, unit: str, meaning: str, *notes: str) -> str:
    big = f"<div class='ew-big' role='status'>{escape(value)} <small>{escape(unit)}</small></div>"
    return big + block("meaning", meaning) + "".join(block("soft", note) for note in notes)


def block(kind: str, words: str) -> str:
    # tex2jax_ignore keeps MathJax from reading a dollar sign in a name.
    return f"<div class='ew-{kind} tex2jax_ignore'>{escape(words)}</div>" if words else ""


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(row("td", cells) for cells in rows)
    return f"<div class='ew-table' tabindex='0'><table>{row('th', header)}{body}</table></div>"


def swatch(colour: str, meaning: str) -> str:
    return f"<span><i style='background:{colour}'></i>{escape(meaning)}</span>"


def colour_bar(colours: Sequence[str], low: str, high: str, width: int = 40) -> str:
    paint = f"width:{width}px;background:linear-gradient(90deg,{','.join(colours)})"
    return f"<span>{escape(low)}<i class='ew-ramp' style='{paint}'></i>{escape(high)}</span>"


def legend(*entries: str) -> str:
    return f"<div class='ew-legend'>{''.join(entries)}</div>"


def facts(named: dict[str, str]) -> str:
    cells = "".join(f"<span>{escape(name)}</span><span>{escape(value)}</span>" for name, value in named.items())
    return f"<div class='ew-facts'>{cells}</div>"


def power_of_ten(power: int) -> str:
    return "10" + str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def number(value: float, digits: int = 4) -> str:
    if not value or 1e-3 <= abs(value) < 1e6:
        return f"{float(f'{value:.{digits}g}') + 0:,.10g}"
    mantissa, power = f"{value:.{min(digits, 3) - 1}e}".split("e")
    return f"{mantissa}×{power_of_ten(int(power))}"
