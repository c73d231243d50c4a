"""The colours. Those of objectives are Okabe and Ito's, which stay apart in colour blindness."""

from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.plan import BETWEEN, Plan
from sdvrp_core._domain.settings import Objective

ACCENT = "#0072B2"
OBJECTIVE_COLOURS: dict[Objective, str] = {
    "duration": ACCENT,
    "trucks": "#D55E00",
    "cost": "#CC79A7",
    "co2": "#009E73",
}
BETWEEN_COLOUR = "#8E6BBF"
OTHER_PLAN_COLOURS = ("#E69F00", "#56B4E9", "#7A7F87", "#999933")
QUEUE_COLOUR = "#D7263D"
FONT = "'Source Sans', 'Segoe UI', 'Helvetica Neue', Arial, sans-serif"

# No 24 colours stay apart for everyone, so a truck's name always stands beside its colour.
_TRUCK_COLOURS = (
    *("#4477AA", "#EE6677", "#228833", "#CCBB44", "#66CCEE", "#AA3377"),
    *("#EE7733", "#009988", "#7B61C9", "#A6761D", "#E78AC3", "#7F8C99"),
    *("#CC3311", "#33A0E0", "#99B833", "#B05FA8", "#FFB347", "#44BB99"),
    *("#5B5BD6", "#C97B63", "#6B7A1F", "#B39DDB", "#E6328C", "#2F7F8F"),
)


class Shades(NamedTuple):
    paper: str
    text: str
    muted: str
    grid: str
    band: str


LIGHT = Shades("#FFFFFF", "#1F2933", "#5F6B78", "#E4E8EC", "rgba(95,107,120,0.13)")
DARK = Shades("#0E1117", "#E8ECF1", "#A3AEBA", "#2C333D", "rgba(163,174,186,0.17)")


def shades(dark: bool) -> Shades:
    return DARK if dark else LIGHT


def plan_colours(plans: Sequence[Plan]) -> list[str]:
    """An objective's colour goes to the plan made for it; other plans get other colours."""
    own: list[str | None] = []
    for plan in plans:
        colour = BETWEEN_COLOUR if plan.label == BETWEEN else OBJECTIVE_COLOURS[plan.objective]
        is_its_plan = plan.method != "manual" and plan.label in ("", BETWEEN) and colour not in own
        own.append(colour if is_its_plan else None)
    # Amber stands out beside blue, but not beside the vermilion of the fewest trucks.
    skipped = 1 if OBJECTIVE_COLOURS["trucks"] in own else 0
    spare = cycle(OTHER_PLAN_COLOURS[skipped:] + OTHER_PLAN_COLOURS[:skipped])
    return [colour or next(spare) for colour in own]


def truck_colours(day: Day) -> dict[str, str]:
    """By the truck's row in the Trucks table, so that it is the same in every plan."""
    return dict(zip(day.truck_by_name, cycle(_TRUCK_COLOURS), strict=False))


def ink_on(colour: str) -> str:
    """Black or white, whichever has more contrast with this colour (WCAG luminance)."""
    red, green, blue = ((int(colour[n : n + 2], 16) / 255) ** 2.2 for n in (1, 3, 5))
    return "#000000" if 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 else "#FFFFFF"
