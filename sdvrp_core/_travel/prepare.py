"""From a day as it was read to a day whose travel is known."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.words import counted, listed
from sdvrp_core._travel.complete import complete_travel
from sdvrp_core._travel.finding import Finding
from sdvrp_core._travel.geometry import name_of, sites_in_use
from sdvrp_core._travel.locate import locate_places
from sdvrp_core._travel.oddities import odd_places, odd_times
from sdvrp_core._travel.road_times import add_road_times
from sdvrp_core._travel.roads import Pair, given_travel, missing_pairs
from sdvrp_core._travel.routing.valhalla import TRUCK_SETTINGS


def prepare_day(day: Day, *, use_server: bool = True) -> tuple[Day, list[Finding]]:
    """Locate places, question odd figures and fill in travel. An error means: do not plan."""
    day = replace(day, travel=given_travel(day))
    vital = {name for pair in missing_pairs(day) for name in pair}
    looked_up = {
        name_of(site): "postcode" if site.postcode else "town"
        for site in sites_in_use(day)
        if site.lat is site.lon is None and (site.postcode or site.town)
    }
    day, findings = locate_places(day, vital)
    odd = list(odd_places(day, vital))
    findings += odd + odd_times(day, {finding.name for finding in odd if finding.name})
    if use_server and not any(finding.severity == "error" for finding in findings):
        day, asked = add_road_times(day)
        findings += asked
    day, completed = complete_travel(day)
    explained = {finding.name for finding in findings if finding.severity == "error"} - {None}
    findings += [finding for finding in completed if finding.name not in explained]
    # A position that was looked up is mended in the cell that it came from.
    return day, [
        replace(f, column=looked_up.get(f.name or "", "lat")) if f.column == "lat" else f
        for f in findings
    ]


def with_travel_settings(day: Day, settings: Mapping[str, Any]) -> Day:
    """`Day.with_settings`, and the travel times that follow from them."""
    day = day.with_settings(**settings)
    if _has_road_times(day) and not TRUCK_SETTINGS.isdisjoint(settings):
        return prepare_day(day)[0]
    return complete_travel(day)[0] if "estimate_speed_kmh" in settings else day


def travel_remarks(day: Day, changed: Day) -> Iterator[str]:
    """What would mislead in comparing a day with its `with_travel_settings`."""
    if lost := sorted(_estimated(changed) - _estimated(day)):
        routes = listed([f"{origin} to {destination}" for origin, destination in lost], 4)
        yield (
            f"No road time was found for this truck on {counted(len(lost), 'route')} ({routes}). "
            "Estimates from straight lines stand in, and may make it look better than it is."
        )
    elif not _has_road_times(day) and any(
        getattr(day.settings, key) != getattr(changed.settings, key) for key in TRUCK_SETTINGS
    ):
        yield "The truck's speed, weight and size change nothing: no time comes from real roads."


def _has_road_times(day: Day) -> bool:
    return any(row.source == "server" for row in day.travel)


def _estimated(day: Day) -> set[Pair]:
    return {(row.origin, row.destination) for row in day.travel if row.source == "estimate"}
