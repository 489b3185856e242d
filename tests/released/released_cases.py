"""What is recorded of a release. Only public names are used, so that every release can run it."""

import contextlib
import inspect
import io
import re
import warnings

import ipywidgets
import numpy as np

import ergowidgets as ew
from ergowidgets.cli import main

TLE = """TESTSAT
1 90001U 24001A   24100.50000000  .00000000  00000-0  00000-0 0  9999
2 90001  51.6000  40.0000 0010000  90.0000  10.0000 15.50000000  1001
"""
SITES = "name,lat,lon,height_m,min_elevation\nNorth,64.8,-147.7,190,5\nSouth,-35.4,149,690,10\n"

NAMES = {
    "ew": ew,
    "np": np,
    "io": io,
    "SITES": SITES,
    "ellipse": ew.Orbit(12000, 0.3, 50),
    "low": ew.Orbit.circular(700, 98.2),
    "known": ew.Orbit(14000, 0.4, 50, argp=30, raan=100, mean_anomaly=200, name="=Known"),
    "real": ew.read_orbits(io.StringIO(TLE))[0],
    "walker": ew.Walker(53, 24, 3, 1, altitude=1200),
    "madrid": ew.Station(40.43, -4.25, height_m=865, min_elevation=10, name="Madrid"),
    "valley": ew.Station(46, 8, min_elevation=3, horizon=[(0, 5), (90, 25), (200, 0)], name="Valley"),
    "network": [ew.Station(lat, lon, min_elevation=5) for lat, lon in ((35, -117), (40, -4), (-35, 149), (78, 15))],
}

# Each expression, with the accuracy that the release stated for it.
RESULTS = {
    "ew.view_ratio(ellipse, madrid)": 1e-6,
    "ew.view_ratio(low, madrid, half_fov=40)": 1e-6,
    "ew.view_ratio(ellipse, madrid, half_fov=30, backend='numba')": 1e-6,
    "ew.view_ratio(ellipse, ew.Station(np.arange(0, 91, 15)), dtype='float32')": 3e-6,
    "ew.view_ratio(ew.Orbit(2e5, 0.2, 30, body=ew.SATURN), ew.Station(20))": 1e-4,
    "ew.view_ratio(ellipse, network)": 2e-5,
    "ew.view_ratio(low, network, half_fov=55)": 2e-5,
    "ew.view_ratio(ellipse, valley)": 2e-4,
    "[ew.view_ratio(known, madrid, days=days) for days in (0.5, 30, 3000)]": 4e-4,
    "ew.view_ratio(real, madrid, days=30)": 2e-4,
    "ew.contacts(low, madrid).passes_per_day / 10": 5e-3,
    "ew.contacts(low, network).mean_pass_minutes / 10": 1e-2,
    "ew.contacts(real, madrid, days=10).longest_gap_minutes / 1000": 1e-2,
    "ew.common_view(ellipse, network).shares": 2e-5,
    "[station.lat for station in ew.best_stations(low, network, 2)]": 0,
    "ew.coverage(walker, madrid).shares": 1e-3,
    "ew.coverage([walker, ellipse, low], network).shares": 1e-3,
    "ew.coverage(walker.orbits[:5], madrid, days=2).shares": 1e-3,
    "ew.independent([0.1, 0.5, 0.25]).shares": 1e-15,
    "ew.density(ellipse, [9000, 12000], [10, 45]) * 1e4": 1e-12,
    "[angle.days for angle in ew.ergodicity(ellipse).angles]": 1e-6,
    "[ew.ergodicity(orbit).mixes for orbit in (ellipse, ew.Orbit(26554, 0.72, 63.4))]": 0,
    "ew.sweep(madrid, a=[7000, 12000], e=[0, 0.3], i=[0, 50, 98]).values": 1e-6,
    "ew.average(ellipse, ew.fields.speed).mean": 1e-8,
    "ew.average(ellipse, ew.fields.altitude).quantile(0.5) / 1e4": 1e-3,
    "ew.average(ellipse, lambda points: points.lat > 30).mean": 1e-3,
    "ew.average(low, ew.fields.air_density(f107=100)).mean * 1e13": 1e-3,
    "ew.sunlight(ellipse).eclipse": 1e-3,
    "ew.sunlight(real, days=20).mean_abs_beta / 90": 1e-3,
    "[real.a, real.e, real.i, real.raan, real.argp, real.mean_anomaly, real.epoch.timestamp()]": 1e-6,
    "ew.Orbit.from_osculating(9000, 0.1, 40, argp=10, raan=20, mean_anomaly=30).a": 1e-6,
    "[[s.lat, s.lon, s.height_m, s.min_elevation] for s in ew.read_stations(io.StringIO(SITES))]": 0,
    "ew.read_horizon(io.StringIO('0 5\\n180 12'))": 0,
    "ew.Walker.parse('53:6/3/1', altitude=550).orbits[3].mean_anomaly": 0,
}

# Each value that is pickled, with expressions that read it back as `value`.
PICKLED = {
    "orbit": ("known", ["value.a", "value.argp", "ew.view_ratio(value, madrid)"]),
    "array_orbit": ("ew.Orbit([8000, 9000], 0.1, 30)", ["value.a", "ew.view_ratio(value, madrid)"]),
    "real_orbit": ("real", ["value.norad_id", "value.epoch.timestamp()", "ew.view_ratio(value, madrid)"]),
    "station": ("valley", ["value.horizon", "value.min_elevation"]),
    "network": ("network", ["[station.lon for station in value]"]),
    "walker": ("walker", ["[orbit.raan for orbit in value.orbits]"]),
    "body": ("ew.Body('Rock', 470, 62.6, 0.026, 1.9e-4, flattening=0.07)", ["value.flattening"]),
    "coverage": ("ew.independent([0.1, 0.5])", ["value.shares", "value.at_least(2)"]),
    "contacts": ("ew.contacts(real, madrid, days=3)", ["value.ratio", "value.longest_gap_minutes"]),
    "ergodicity": ("ew.ergodicity(ellipse, days=30)", ["value.mixes", "[angle.days for angle in value.angles]"]),
    "sunlight": ("ew.sunlight(ellipse)", ["value.eclipse", "value.max_beta"]),
    "average": (
        "ew.average(ellipse, ew.fields.altitude, max_points=2048)",
        ["value.mean", "value.std", "value.error", "value.quantile(0.3)", "value.share_above(6000)"],
    ),
    "tensor_average": ("ew.average(ellipse, ew.fields.gravity_gradient, tolerance=0.01)", ["value.mean * 1e7"]),
    "field": ("ew.fields.drag(f107=80, date='2026-06-21')", ["len(repr(value))", "len(value(ap=4).units)"]),
    "magnetic_field": ("ew.fields.magnetic_strength", ["len(value.title)"]),
    "warning": ("ew.ErgodicityWarning('frozen')", ["isinstance(value, ew.ErgodicityWarning)"]),
}

# Each panel that is exported, with the expression that reads the answer once its code has run.
PANELS = {
    "explorer": ("ew.Explorer(known, [valley], 60, 30)", "ratio"),
    "explorer_network": ("ew.Explorer(ellipse, [madrid, valley])", "ratio"),
    "explorer_real": ("ew.Explorer(real, [madrid])", "ratio"),
    "constellation": ("ew.ConstellationPanel([walker, low, 0.3], [madrid], k=2)", "coverage.at_least(2)"),
    "trade_space": ("ew.TradeSpace([madrid], threshold=0.28)", "float(grid.max())"),
    "averages": ("ew.AveragesPanel(ellipse, ew.fields.speed)", "result.mean"),
    "convergence": ("ew.Convergence(known, [madrid], days=50, elapsed=9)", "[share, ratio]"),
}
SWEEP = "ew.sweep(madrid, a=[7000, 9000, 12000], e=[0, 0.3], i=[0, 50, 98], half_fov=60)"

RESULT_MAKERS = {
    "Contacts": "ew.contacts(low, madrid)",
    "Average": "ew.average(low, ew.fields.speed)",
    "Sunlight": "ew.sunlight(ellipse)",
    "Ergodicity": "ew.ergodicity(low)",
    "Angle": "ew.ergodicity(low).angles[0]",
    "Field": "ew.fields.speed",
}


def evaluate(expression, **more):
    with warnings.catch_warnings(action="ignore", category=ew.ErgodicityWarning):
        return eval(expression, NAMES | more)


def as_numbers(value):
    return np.asarray(value, dtype=float).tolist()


def run_exported_code(code, answer):
    names = {}
    with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings(action="ignore"):
        exec(code, names)
    return as_numbers(eval(answer, names))


def _parameters(function):
    listed = inspect.signature(function).parameters.values()
    return [{"name": each.name, "kind": each.kind.name, "default": repr(each.default)} for each in listed]


def _public_members(thing, inherited=()):
    return sorted(name for name in dir(thing) if not name.startswith("_") and name not in inherited)


def _flags(*command):
    shown = io.StringIO()
    with contextlib.redirect_stdout(shown), contextlib.suppress(SystemExit):
        main([*command, "--help"])
    return sorted(set(re.findall(r"--[a-z][a-z-]*", shown.getvalue())))


def describe_interface():
    """Everything that a program can name."""
    signatures, members, traits = {}, {}, {}
    for name in ew.__all__:
        thing = getattr(ew, name)
        if not callable(thing) or name == "ErgodicityWarning":
            continue
        signatures[name] = _parameters(thing)
        if not inspect.isclass(thing):
            continue
        is_panel = issubclass(thing, ipywidgets.Widget)
        members[name] = _public_members(thing, dir(ipywidgets.VBox) if is_panel else ())
        for member in members[name]:
            if inspect.isroutine(getattr(thing, member)):
                signatures[f"{name}.{member}"] = _parameters(getattr(thing, member))
        if is_panel:
            own = {key: trait for key, trait in thing.class_traits().items() if key in members[name]}
            traits[name] = {key: "read-only" if trait.read_only else "both ways" for key, trait in own.items()}
    for name, expression in RESULT_MAKERS.items():
        members[name] = _public_members(evaluate(expression), dir(tuple))
    seen = []
    ew.average(NAMES["low"], lambda points: seen.append(points) or points.r)
    members["Points"] = _public_members(seen[0])
    return {
        "names": sorted(ew.__all__) + [f"fields.{name}" for name in ew.fields.__all__],
        "signatures": signatures,
        "members": members,
        "traits": traits,
        "flags": {" ".join(command): _flags(*command) for command in ((), ("ratio",), ("lab",), ("app",))},
    }


def ratio_command(folder, *options):
    """What `ergowidgets ratio` prints for the sample files."""
    (folder / "satellite.tle").write_text(TLE)
    (folder / "sites.csv").write_text(SITES)
    shown = io.StringIO()
    with contextlib.redirect_stdout(shown):
        status = main(["ratio", str(folder / "satellite.tle"), str(folder / "sites.csv"), *options])
    assert status == 0
    return shown.getvalue()
