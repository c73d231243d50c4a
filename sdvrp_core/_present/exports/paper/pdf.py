"""The PDF: a management summary of two pages, a run sheet for each driver, or both."""

import datetime
import json
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from sdvrp_core._domain.comparison import Tradeoff
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present.exports.paper.dates import moment_words
from sdvrp_core._present.exports.paper.printed import ATTACHMENT, Printed, record_of
from sdvrp_core._present.exports.paper.request import Paper, why_no_sheets
from sdvrp_core._present.exports.paper.run_sheets import run_sheets
from sdvrp_core._present.exports.paper.summary import summary
from sdvrp_core._present.words.names import flagged_names, report_title

_TYPESETTER = Path(__file__).parent / "typeset.py"


def write(
    plans: Sequence[Plan], tradeoff: Tradeoff | None, variation: float, paper: Paper
) -> bytes:
    at = paper.at or datetime.datetime.now()
    handed_out = [] if paper.parts == "summary" else [paper.driven] if paper.driven else plans
    driven = [
        (plan, name)
        for plan, name in zip(handed_out, flagged_names(handed_out), strict=True)
        if not why_no_sheets(plan)
    ]
    record = record_of([Printed.of(plan, at) for plan, _ in driven])
    content = {
        "title": report_title((paper.driven or plans[0]).day),
        "made": f"Made on {moment_words(at)}",
        "summary": None if paper.parts == "sheets" else summary(plans, tradeoff, variation),
        "full_lists": paper.parts == "both",
        "run_sheets": [s for plan, name in driven for s in run_sheets(plan, name, paper.since)],
        "record": (ATTACHMENT, record) if driven else None,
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
