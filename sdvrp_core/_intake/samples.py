"""Synthetic days to try the planner on."""

from dataclasses import dataclass
from functools import cache

from sdvrp_core._files import DATA
from sdvrp_core._intake.drafts.draft import Draft
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.read import read_draft

_BAYS = {"factory": 3, "rail": 1}
_SETTINGS = {"max_trucks": "none", "site_bays": 1}


@dataclass(frozen=True)
class Sample:
    label: str
    description: str
    file: str
    has_bays: bool = False  # the days of the benchmarks have none, and get them here


SAMPLES = {
    "small": Sample("Small day", "16 orders, 622 t, 16 customers", "day01.xlsx"),
    "usual": Sample("Usual day", "29 orders, 1,113 t, 21 customers", "day05.xlsx"),
    "heavy": Sample("Heavy day", "39 orders, 1,494 t, 28 customers", "day18.xlsx"),
    "network": Sample(
        "Network day",
        "29 orders, 1,113 t, 21 customers, 3 factories",
        "network/day05.xlsx",
        has_bays=True,
    ),
}


@cache
def sample_source(key: str) -> Source:
    sample = SAMPLES[key]
    source = Source(f"{sample.label}.xlsx", (DATA / "days" / sample.file).read_bytes())
    if sample.has_bays:
        return source
    return Source(source.name, cleaned_workbook(with_bays(read_draft(source))))


def with_bays(draft: Draft) -> Draft:
    depots = [{**row, "bays": _BAYS[row["kind"]]} for row in draft.rows("Depots")]
    settings = {row["name"]: row["value"] for row in draft.rows("Settings")} | _SETTINGS
    rows = [{"name": name, "value": value} for name, value in settings.items()]
    return draft.with_rows("Depots", depots).with_rows("Settings", rows)
