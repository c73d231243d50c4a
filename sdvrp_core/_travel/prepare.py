"""From a day as it was read to a day whose travel is known."""

from sdvrp_core._domain.day import Day
from sdvrp_core._travel.complete import complete_travel
from sdvrp_core._travel.finding import Finding


def prepare_day(day: Day, *, use_server: bool = True) -> tuple[Day, list[Finding]]:
    """The day can be planned unless a finding is an error."""
    return complete_travel(day)
