"""The formats that plans can be taken away in, and the one way to make each."""

import json
import re
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.dry_run import VARIATION_PERCENT
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import listed
from sdvrp_core._present.exports.errors import ExportError
from sdvrp_core._present.exports.paper.request import Paper
from sdvrp_core._present.exports.plan_json import plans_json
from sdvrp_core._present.words.names import day_title
from sdvrp_core._travel.shapes import with_road_shapes

# Imported when needed: each brings a heavy library of its own.
_WRITERS = {
    ".pdf": "paper.pdf",
    ".xlsx": "plan_workbook",
    ".html": "report",
    ".csv": "trips_csv",
    ".geojson": "trips_geojson",
}
_DRAW_ROADS = ("report", "trips_geojson")
_WHOLE_PDF = Paper()


class Format(NamedTuple):
    title: str
    description: str
    mime: str


FORMATS = {
    ".pdf": Format(
        "Summary and run sheets",
        "One PDF with the summary, and the run sheets of each plan.",
        "application/pdf",
    ),
    ".xlsx": Format(
        "Workbook",
        "Comparison, trips, orders, trucks, stock and settings, ready to filter and print.",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ),
    ".html": Format(
        "Report", "One file with live charts and maps, which opens with no network.", "text/html"
    ),
    ".csv": Format("Trips as CSV", "A row for each trip, for other programs.", "text/csv"),
    ".geojson": Format(
        "Trips as GeoJSON", "A line for each drive, for mapping programs.", "application/geo+json"
    ),
}
EXTENSIONS = (*FORMATS, ".json")


def export_bytes(
    plans: Sequence[Plan],
    extension: str,
    *,
    tradeoff: Tradeoff | None = None,
    variation: float = VARIATION_PERCENT,
    paper: Paper = _WHOLE_PDF,
) -> bytes:
    """A plan that breaks a rule is marked as not valid, and gets no run sheets."""
    writer = _WRITERS[_known(extension)]
    if not plans:
        raise ExportError("There is no plan to export yet.")
    if unknown := [v.message for p in plans for v in p.violations if v.rule == "unknown_name"]:
        raise ExportError(f"A plan does not belong to its day. {unknown[0]}")
    if writer in _DRAW_ROADS:
        plans = with_road_shapes(plans)
    more = {"report": (variation,), "paper.pdf": (variation, paper)}.get(writer, ())
    content: bytes = import_module(f"{__package__}.{writer}").write(plans, tradeoff, *more)
    return content


def file_name(plans: Sequence[Plan], extension: str, what: str = "plan") -> str:
    title = day_title(plans[0].day) if plans else ""
    words = re.findall(r"[^\W_]+", re.sub(r"\.\w{3,4}\b", "", title)[:60])
    flag = ["NOT-VALID"] if any(plan.violations for plan in plans) else []
    return "-".join([what, *words, *flag]) + _known(extension)


def _known(extension: str) -> str:
    dotted = "." + extension.lower().removeprefix(".")
    if dotted not in FORMATS:
        what = f"the format {dotted}" if extension else "a file without an extension"
        raise ExportError(f"Plans cannot be written as {what}. The formats are {listed(FORMATS)}.")
    return dotted


def write_export(
    path: Path,
    plans: Sequence[Plan],
    tradeoff: Tradeoff | None = None,
    variation: float = VARIATION_PERCENT,
    paper: Paper = _WHOLE_PDF,
) -> None:
    extension = path.suffix.lower()
    if extension == ".json":
        path.write_text(json.dumps(plans_json(plans, variation), indent=1), encoding="utf-8")
    else:
        data = export_bytes(plans, extension, tradeoff=tradeoff, variation=variation, paper=paper)
        path.write_bytes(data)
