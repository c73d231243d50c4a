"""The map: one plan, or several side by side on the same view."""

import base64
import os
import re
from collections.abc import Collection, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import folium
from branca.element import Element, Figure
from xstatic.pkg import jquery, leaflet

from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import listed
from sdvrp_core._present.legs import Point, coordinates
from sdvrp_core._present.maps.base_map import base_map
from sdvrp_core._present.maps.layers import plan_layers
from sdvrp_core._present.text import map_text, script_json
from sdvrp_core._present.theme import ink_on, plan_colours, truck_colours
from sdvrp_core._present.words.names import flagged_names

_HERE = Path(__file__).parent
_OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_REMEDY = "Give lat and lon, or a postcode or town, in the Customers and Depots tables."


def map_message(plans: Sequence[Plan]) -> str | None:
    """Why the map is missing or incomplete, or None if it shows everything."""
    if not _places(plans):
        return f"There is nothing to draw on a map: no customer has coordinates. {_REMEDY}"
    lacking: dict[str, None] = {}
    for plan in plans:
        day, known = plan.day, coordinates(plan.day)
        used = [*_depots_used(plan), *(order.customer for order in day.orders)]
        lacking |= dict.fromkeys(name for name in used if name not in known)
    if lacking:
        return f"The map leaves out what has no coordinates: {listed(lacking)}. {_REMEDY}"
    return None


def route_map(
    plans: Sequence[Plan],
    *,
    trucks: Collection[str] | None = None,
    tiles: bool = True,
    dark: bool = False,
) -> folium.Map | None:
    """The first plan's map; those of further plans are rendered with it, to its right."""
    if not (places := _places(plans)):
        return None
    colours = {k: v for plan in reversed(plans) for k, v in truck_colours(plan.day).items()}
    shown = {
        truck: {"name": truck, "colour": colour, "ink": ink_on(colour)}
        for truck, colour in colours.items()
        if (trucks is None or truck in trucks) and any(truck in plan.tours for plan in plans)
    }
    figure = Figure(title="Routes")
    panes = [_pane(figure, places[0]) for _ in plans]
    titles = zip(flagged_names(plans), plan_colours(plans), strict=True)
    content = {
        "dark": dark,
        "bounds": places,
        "base": base_map(places),
        "tiles": _tile_source() if tiles else None,
        "trucks": list(shown.values()),
        "plans": [
            {"name": name, "colour": colour, **plan_layers(plan, shown)}
            for plan, (name, colour) in zip(plans, titles, strict=True)
        ],
    }
    maps = ", ".join(pane.get_name() for pane in panes)
    draw = f"drawRoutes([{maps}], {script_json(content)})"
    figure.header.add_child(_Verbatim(f"<style>{_read('routes.css')}</style>"))
    figure.script.add_child(_Verbatim(_read("base_map.js") + _read("routes.js")))
    figure.script.add_child(_Verbatim(f"addEventListener('DOMContentLoaded', () => {draw});"))
    return panes[0]


def map_html(
    plans: Sequence[Plan],
    *,
    trucks: Collection[str] | None = None,
    tiles: bool = True,
    dark: bool = False,
) -> str | None:
    drawn = route_map(plans, trucks=trucks, tiles=tiles, dark=dark)
    return None if drawn is None else str(drawn.get_root().render())


class _Verbatim(Element):  # type: ignore[misc]
    """Text that never passes through Jinja, which would run a name such as {{7*7}}."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text

    def render(self, **_: Any) -> str:
        return self.text


def _depots_used(plan: Plan) -> list[str]:
    homes = [plan.day.shifts[truck].home for truck in plan.tours]
    return [*plan.day.factories, *homes, *(trip.depot for trip in plan.trips)]


def _places(plans: Sequence[Plan]) -> list[Point]:
    """What the first view must show; nothing if no customer can be drawn."""
    customers, depots = [], []
    for plan in plans:
        day, known = plan.day, coordinates(plan.day)
        customers += [known[order.customer] for order in day.orders if order.customer in known]
        depots += [known[name] for name in _depots_used(plan) if name in known]
    return list(dict.fromkeys(customers + depots)) if customers else []


def _pane(figure: Figure, centre: Point) -> folium.Map:
    pane = folium.Map(centre, tiles=None, font_size="13px", zoom_snap=0.25)
    # Stock folium fetches these from the internet, and without it draws nothing.
    pane.default_js = [
        ("leaflet", _data_uri(leaflet.BASE_DIR, "leaflet.js", "text/javascript")),
        ("jquery", _data_uri(jquery.BASE_DIR, "jquery.min.js", "text/javascript")),
    ]
    pane.default_css = [("leaflet_css", _data_uri(leaflet.BASE_DIR, "leaflet.css", "text/css"))]
    pane.glyphicons_css = ""
    figure.add_child(pane)
    return pane


def _tile_source() -> dict[str, Any] | None:
    source = os.environ.get("SDVRP_MAP_TILES", "").strip() or _OPENSTREETMAP
    url, _, credit = source.partition(" ")
    if not url.lower().startswith(("http://", "https://")):
        return None
    needs_referer = re.match(r"https?://[^/]*\bopenstreetmap\.org[:/]", url.lower()) is not None
    return {"url": url, "credit": map_text(credit), "needsReferer": needs_referer}


@cache
def _data_uri(folder: str, name: str, mime: str) -> str:
    return f"data:{mime};base64,{base64.b64encode(Path(folder, name).read_bytes()).decode()}"


def _read(name: str) -> str:
    return (_HERE / name).read_text(encoding="utf-8")
