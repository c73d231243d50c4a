"""The PDF: a management summary of two pages, then a run sheet for each driver."""

import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports import pdf_charts
from sdvrp_core._present.exports.run_sheets import run_sheets
from sdvrp_core._present.tables.side_by_side import comparison_rows
from sdvrp_core._present.theme import plan_colours
from sdvrp_core._present.words.headline import headline
from sdvrp_core._present.words.names import day_facts, flagged_names, report_title
from sdvrp_core._present.words.notes import all_notes, all_warnings

_TYPESETTER = Path(__file__).parent / "typeset.py"


def write(plans: Sequence[Plan], tradeoff: Tradeoff | None) -> bytes:
    content = {
        "title": report_title(plans[0].day),
        "facts": day_facts(plans[0].day),
        "headline": headline(plans),
        "warnings": all_warnings(plans),
        "notes": all_notes(plans),
        "plans": list(zip(flagged_names(plans), plan_colours(plans), strict=True)),
        "rows": [(row.label, row.cells, row.best) for row in comparison_rows(plans)],
        "key_figures": pdf_charts.key_figures(plans),
        "customers": pdf_charts.customers_by_trucks(plans),
        "orders": pdf_charts.order_gaps(plans),
        "curve": None if tradeoff is None else pdf_charts.curve(tradeoff),
        "run_sheets": list(run_sheets(plans)),
    }
    typeset = subprocess.run(
        [sys.executable, "-P", str(_TYPESETTER)],
        input=json.dumps(content, ensure_ascii=False).encode(errors="replace"),
        capture_output=True,
    )
    if typeset.returncode:
        fault = typeset.stderr.decode(errors="replace")
        raise RuntimeError(f"Typesetting the PDF failed with status {typeset.returncode}.\n{fault}")
    return typeset.stdout
