"""Plans with their day as lines of text, which an exported workbook carries on a hidden sheet.

Cells, unlike other parts of the file, survive being saved again by any spreadsheet program.
"""

import base64
from collections.abc import Sequence

from sdvrp_core._domain.packing import DAMAGED, UnpackingError, pack, unpack
from sdvrp_core._domain.plan import Plan

SHEET = "Planner data"
_TITLE = "The day's inputs and its plans, from which the planner opens this workbook. Do not edit."
_LINE = 4000  # characters; a cell holds 32,767
_LARGEST_BYTES = 100_000_000


def enclose(plans: Sequence[Plan]) -> list[str]:
    text = base64.b64encode(pack(plans[0].day, plans)).decode()
    return [_TITLE, *(text[at : at + _LINE] for at in range(0, len(text), _LINE))]


def enclosed(lines: Sequence[str]) -> tuple[Plan, ...]:
    """Raises UnpackingError."""
    try:
        packed = base64.b64decode("".join(lines[1:]), validate=True)
    except ValueError as error:
        raise UnpackingError(DAMAGED) from error
    if plans := unpack(packed, _LARGEST_BYTES).plans:
        return plans
    raise UnpackingError(DAMAGED)
