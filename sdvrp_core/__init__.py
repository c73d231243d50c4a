"""Delivery planning for bulk goods.

The names in `__all__`, with the attributes that docs/api.md lists, are the whole public
interface. Modules whose names start with an underscore are private, with all that they hold.
"""

from sdvrp_core import _api
from sdvrp_core._api import (
    chart,
    compare,
    day_frame,
    differences,
    dry_run,
    export,
    frame,
    read_day,
    replan,
    route_map,
    solve,
    tradeoff,
    verify,
)
from sdvrp_core._domain.comparison import Comparison, Tradeoff
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.replan import pin
from sdvrp_core._intake.problems import InputError
from sdvrp_core._solve.errors import PlanningError

__all__ = [
    "Comparison",
    "Day",
    "InputError",
    "Plan",
    "PlanningError",
    "Tradeoff",
    "chart",
    "compare",
    "day_frame",
    "differences",
    "dry_run",
    "export",
    "frame",
    "pin",
    "read_day",
    "replan",
    "route_map",
    "solve",
    "tradeoff",
    "verify",
]

_api.display_in_notebooks()
