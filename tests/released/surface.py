"""The public interface as lines of text, seen through public entry points alone.

surface.txt holds what this module printed at commit 5ed4c10. Lines may be added, but never changed.
"""

import contextlib
import inspect
import io
import json
import os
import re
import sys
import tempfile
import warnings
from dataclasses import asdict
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from unittest import mock

import openpyxl
import streamlit as st
from streamlit.testing.v1 import AppTest

import sdvrp_core as sdvrp
from tests.released import DAY

ATTRIBUTES = {
    "Day": "name date settings orders customers trucks depots drivers stock products handling "
    "tasks with_settings",
    "Plan": "day objective method status value bound gap trips unserved stages notes tours "
    "violations figures",
    "Figures": "duration_min pairs deliveries trucks_used trucks_rented largest_surplus_kg "
    "largest_remainder_kg km empty_km cost co2_kg utilisation",
    "Violation": "rule message",
    "Comparison": "plans __iter__ __getitem__",
    "Tradeoff": "plans knee within",
    "InputError": "problems",
    "PlanningError": "problems",
}
FRAMES = ("trips", "orders", "customers", "trucks", "stock", "comparison", "shortfalls", "stages")
TABLES = ("orders", "customers", "trucks", "depots", "drivers", "stock", "products", "handling")
TABLES += ("tasks", "travel")
COMMANDS = ("", "plan", "check", "tradeoff", "verify", "study", "backup", "restore")
QUICK = ("--effort", "0.05")
TOO_FEW_TRUCKS = ("--set", "max_trucks=1", "--objective", "duration")


def command(*arguments):
    """The exit status, the output and the errors of the installed `sdvrp`."""
    (script,) = entry_points(group="console_scripts", name="sdvrp")
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = script.load()(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
    return status, out.getvalue(), err.getvalue()


def read_day(*files, **options):
    with warnings.catch_warnings(action="ignore"):
        return sdvrp.read_day(*files, **options)


def leaves(value, path=""):
    """Each plain value in nested lists and dicts, with its path."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from leaves(inner, f"{path}.{key}")
    elif isinstance(value, list | tuple) and value:
        for index, inner in enumerate(value):
            yield from leaves(inner, f"{path}[{index}]")
    else:
        yield path, value


@cache
def _solved():
    day = read_day(*DAY)
    both = sdvrp.compare(day, method="three-stage", effort=0.05)
    short = sdvrp.solve(day.with_settings(max_trucks=1), effort=0.05)
    return day, both, short, sdvrp.tradeoff(day, effort=0.05)


def signatures():
    for name in sdvrp.__all__:
        yield f"{name} is public"
    functions = {name: getattr(sdvrp, name) for name in sdvrp.__all__}
    functions |= {"Day.with_settings": sdvrp.Day.with_settings}
    functions |= {"Tradeoff.within": sdvrp.Tradeoff.within}
    for name, function in functions.items():
        if inspect.isfunction(function):
            parameters = inspect.signature(function).parameters.values()
            required = [p.name for p in parameters if p.default is p.empty]
            yield f"{name} has no default for {', '.join(required)}"
            for place, p in enumerate(parameters, 1):
                where = "" if p.kind in (p.KEYWORD_ONLY, p.VAR_KEYWORD) else f" in place {place}"
                yield f"{name} takes {p.replace(annotation=p.empty)}{where}"


def attributes():
    day, both, short, curve = _solved()
    plan = both["duration"]
    broken = sdvrp.verify(day, [{"truck": "T3", "order": "O2"}])
    things = [day, plan, plan.figures, broken.violations[0], both, curve]
    for fail in (lambda: read_day("nowhere.xlsx"), lambda: sdvrp.solve(day, "speed")):
        try:
            fail()
        except (sdvrp.InputError, sdvrp.PlanningError) as error:
            things.append(error)
    for (name, listed), thing in zip(ATTRIBUTES.items(), things, strict=True):
        yield from (f"{name}.{each}" for each in listed.split() if hasattr(thing, each))
    rows = {f"Day.{table}": getattr(day, table) for table in TABLES if table != "travel"}
    rows |= {"Plan.trips": plan.trips, "Plan.stages": plan.stages, "Plan.unserved": short.unserved}
    for name, (row, *_) in rows.items():
        yield from (f"{name}[].{each}" for each in asdict(row))


def frames():
    day, both, short, _ = _solved()
    for table in FRAMES:
        yield from (f"frame {table}: {name}" for name in sdvrp.frame([*both], table).columns)
    yield from (f"frame shortfalls: {name}" for name in sdvrp.frame(short, "shortfalls").columns)
    for table in TABLES:
        yield from (f"day_frame {table}: {name}" for name in sdvrp.day_frame(day, table).columns)


def outputs():
    _, both, _, curve = _solved()
    plan = both["duration"]
    for kind in ("orders", "customers", "stock", "timeline", "grid", "tradeoff"):
        yield f"chart {kind}: {type(sdvrp.chart(curve if kind == 'tradeoff' else plan, kind))}"
    yield f"route_map: {any(c.__name__ == 'Map' for c in type(sdvrp.route_map(both)).__mro__)}"
    for extension in ("xlsx", "html", "pdf", "csv", "geojson", "json"):
        sdvrp.export(both, f"plans.{extension}")
        yield f"export {extension} is empty: {not Path(f'plans.{extension}').stat().st_size}"
    for sheet in openpyxl.load_workbook("plans.xlsx").worksheets[1:]:
        yield from (f"xlsx {sheet.title}: {cell.value}" for cell in sheet[1])
    header = Path("plans.csv").read_text(encoding="utf-8-sig").splitlines()[0]
    yield from (f"csv: {name}" for name in header.split(","))
    for extension in ("geojson", "json"):
        yield from _keys(extension, Path(f"plans.{extension}").read_text(encoding="utf-8"))


def flags():
    for name in COMMANDS:
        status, text, _ = command(*name.split(), "--help")
        yield f"sdvrp {name} --help exits with {status}"
        for flag, value in re.findall(r"^  (--[\w-]+)(?: (\S+))?", text, re.MULTILINE):
            yield f"sdvrp {name} {flag}{' VALUE' * bool(value)}"
            choices = value.strip("{}").split(",") if value.startswith("{") else ()
            yield from (f"sdvrp {name} {flag} {choice}" for choice in choices)


def commands():
    Path("own.csv").write_text("plan,truck,position,order,depot\nMine,T3,1,O2,Siding\n")
    sdvrp.export(_solved()[1]["duration"], "valid.csv")
    runs = {
        "check": ("check", *DAY, "--date", "2027-03-15", "--estimate", "--json"),
        "plan": ("plan", *DAY, *QUICK, "--seed", "1", "--json"),
        "three-stage plan": ("plan", *DAY, *QUICK, "--method", "three-stage", "--json"),
        "partial plan": ("plan", *DAY, *QUICK, *TOO_FEW_TRUCKS, "--json"),
        "tradeoff": ("tradeoff", *DAY, *QUICK, "--within", "5", "--json"),
        "verify": ("verify", *DAY, "valid.csv", "--no-compare"),
        "verify a broken plan": ("verify", *DAY, "--plan", "own.csv", "--no-compare", "--json"),
        "a missing file": ("plan", "nowhere.xlsx"),
        "an unknown flag": ("plan", *DAY, "--nonsense"),
        "study of nothing": ("study",),
        "backup of nothing": ("backup", "backup.sqlite3"),
        "restore of no backup": ("restore", "own.csv"),
    }
    for name, arguments in runs.items():
        status, text, errors = command(*arguments)
        yield f"{name} exits with {status}"
        if "--json" in arguments:
            assert text, errors
            yield from _keys(name, text)
    with mock.patch("json.dumps", side_effect=RuntimeError):
        yield f"a fault in the program exits with {command('check', *DAY, '--json')[0]}"


def _keys(name, text):
    """Which orders a plan leaves short may change, so lists are pinned by their keys alone."""
    content = json.loads(text)
    if "format" in content:
        yield f"{name}: format is {content['format']}"
    for path, value in leaves(content):
        if value != []:
            yield name + ": " + re.sub(r"\[\d+]", "", path)


def inputs():
    for path, value in leaves(json.loads(command("check", *DAY, "--json")[1])):
        if value not in (None, []):
            yield f"{path} = {value!r}"
    for name, value in asdict(read_day(*(f for f in DAY if f.stem != "Settings")).settings).items():
        yield f"default {name} = {value!r}"
    Path("own.csv").write_text("plan,truck,position,order,depot\nA,T3,2,O3,Siding\nA,T3,1,O4,\n")
    for trip in sdvrp.verify(read_day(*DAY), "own.csv", name="A").tours["T3"]:
        yield f"own plan: trip {trip.position} serves {trip.order} from {trip.depot}"


def variables():
    without_travel = [file for file in DAY if file.stem != "Travel"]
    for name in ("SDVRP_OSRM_URL", "SDVRP_VALHALLA_URL"):
        with mock.patch.dict(os.environ, {name: "no address"}):  # so that nothing is contacted
            yield f"{name} is read: {name in command('check', *without_travel)[2]}"
    with mock.patch.dict(os.environ, SDVRP_DATA_DIR="elsewhere"):
        yield f"SDVRP_DATA_DIR is read: {'elsewhere' in command('backup', 'backup.sqlite3')[2]}"
    for value in ("", "off", "https://maps.example.com/{z}/{x}/{y}.png © Example"):
        with mock.patch.dict(os.environ, SDVRP_MAP_TILES=value):
            page = sdvrp.route_map(_solved()[1]).get_root().render()
        hosts = [host for host in ("tile.openstreetmap.org", "maps.example.com") if host in page]
        yield f"SDVRP_MAP_TILES={value} takes tiles from {hosts}"


def addresses():
    app = AppTest.from_file(Path(sdvrp.__file__).parents[1] / "app.py", default_timeout=120)
    app.secrets["unrelated"] = ""  # so that a developer's own secrets are not read
    with mock.patch("streamlit.navigation", wraps=st.navigation) as navigation:
        assert not app.run().exception
    for section in navigation.call_args.args[0].values():
        yield from (f"/{page.url_path}" for page in section)


PARTS = (signatures, attributes, frames, outputs, flags, commands, inputs, variables, addresses)


def lines_of(part):
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.chdir(folder),
        mock.patch.dict(os.environ, SDVRP_DATA_DIR=folder, COLUMNS="200"),
    ):
        return [f"{part.__name__}: {' '.join(line.split())}" for line in dict.fromkeys(part())]


if __name__ == "__main__":
    sys.stdout.writelines(f"{line}\n" for part in PARTS for line in lines_of(part))
