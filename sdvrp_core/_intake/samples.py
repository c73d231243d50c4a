"""Three synthetic days to try the planner on."""

from dataclasses import dataclass
from pathlib import Path

from sdvrp_core._files import DATA
from sdvrp_core._intake.files.sources import Source


@dataclass(frozen=True)
class Sample:
    label: str
    description: str
    path: Path


SAMPLES = {
    "small": Sample("Small day", "16 orders, 622 t, 16 customers", DATA / "days" / "day01.xlsx"),
    "usual": Sample("Usual day", "29 orders, 1,113 t, 21 customers", DATA / "days" / "day05.xlsx"),
    "heavy": Sample("Heavy day", "39 orders, 1,494 t, 28 customers", DATA / "days" / "day18.xlsx"),
}


def sample_source(key: str) -> Source:
    sample = SAMPLES[key]
    return Source(f"{sample.label}.xlsx", sample.path.read_bytes())
