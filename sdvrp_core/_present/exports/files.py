"""Write plans to a file, in the format that its extension names."""

import json
from collections.abc import Sequence
from pathlib import Path

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.formats import FORMATS, export_bytes
from sdvrp_core._present.exports.plan_json import plans_json
from sdvrp_core._travel.shapes import with_road_shapes

EXTENSIONS = (*FORMATS, ".json")


def write_export(path: Path, plans: Sequence[Plan], tradeoff: Tradeoff | None = None) -> None:
    extension = path.suffix.lower()
    if extension in (".html", ".geojson"):
        plans = with_road_shapes(plans)
    if extension == ".json":
        path.write_text(json.dumps(plans_json(plans), indent=1), encoding="utf-8")
    else:
        path.write_bytes(export_bytes(plans, extension, tradeoff=tradeoff))
