"""Every setting with its help, and how its value is read from a sheet, a form or --set."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from sdvrp_core._domain.settings import Settings
from sdvrp_core._intake.cells.grid import Fault, folded, plain, quoted, text_of, word_set, words
from sdvrp_core._intake.cells.names import closest
from sdvrp_core._intake.cells.units import LITRES, TONS, UNIT_WORDS, Nominal
from sdvrp_core._intake.problems import InputError, Problem
from sdvrp_core._intake.schema.column import Column, Kind
from sdvrp_core._intake.schema.tables import DENSITY
from sdvrp_core._intake.schema.values import UNLIMITED, means_nothing, read_values

_AUTO = word_set("auto, automatic, automatique, automatisch, automatico")


@dataclass(frozen=True)
class Setting:
    name: str
    label: str
    help: str
    kind: Literal["mass", "length", "duration", "count", "bays", "number", "flag", "text", "limit"]
    low: float = 0
    high: float = math.inf
    optional: bool = False  # None is a value: off, or worked out
    choices: tuple[str, ...] = ()  # of a text, where it is not free

    @property
    def default(self) -> Any:
        return getattr(Settings(), self.name)

    @property
    def column(self) -> Column:
        if self.name == DENSITY.name:
            return DENSITY
        kind: Kind = "number" if self.kind == "count" or self.kind == "limit" else self.kind
        if self.name.endswith("_kmh"):
            kind = "speed"
        usual = (100, self.high) if kind == "mass" else None
        whole = self.kind not in ("number", "length")
        return Column(self.name, kind, "", allowed=(self.low, self.high), usual=usual, whole=whole)


_ALL = (
    Setting(
        "max_remainder_kg",
        "Largest remainder",
        "An order counts as served when at most this much of it is left for another day.",
        "mass",
        high=1_000_000,
    ),
    Setting(
        "max_surplus_kg",
        "Largest surplus",
        "Trucks run full, so a customer may get more than was ordered. In the fewest-trucks plan "
        "no order gets more than this on top.",
        "mass",
        high=1_000_000,
    ),
    Setting(
        "max_trucks_per_customer",
        "Most different trucks at a customer",
        "Holds in every plan but the fewest-trucks one, which keeps the number low anyway.",
        "count",
        1,
        10_000,
    ),
    Setting(
        "same_rules",
        "Same limits for all plans",
        "The largest surplus and the most trucks at a customer hold in every plan, for a "
        "like-for-like comparison.",
        "flag",
    ),
    Setting(
        "part_loads",
        "Allow part loads",
        "One load of each order may be cut, so that the order gets no surplus.",
        "flag",
    ),
    Setting(
        "whole_orders",
        "Whole orders only",
        "An order that cannot be served in full gets no trip at all, as for a concrete pour.",
        "flag",
    ),
    Setting(
        "site_bays",
        "Trucks that can unload at once",
        "Holds at every customer with no bays of its own. Empty means no limit.",
        "bays",
        optional=True,
    ),
    Setting(
        "reserve_min",
        "Reserve at the end of the day",
        "Every truck is planned to be back this long before its hours end, in case of delays.",
        "duration",
        high=720,
    ),
    Setting(
        "max_trucks",
        "Most trucks in use",
        "A number is a hard limit, and none lifts it. With auto the number is estimated from the "
        "orders, and raised if no plan fits it.",
        "limit",
        1,
        10_000,
    ),
    Setting(
        "rented_penalty",
        "Weight of a rented truck",
        "A rented truck's minutes and customers count this many times, so that your own trucks "
        "are used first. 1 treats them alike.",
        "number",
        0.01,
        10_000,
    ),
    Setting(
        "max_rail_depots_per_truck",
        "Most rail depots for a truck",
        "How many different rail depots one truck may load at. Factories are not counted.",
        "count",
        high=1000,
    ),
    Setting(
        "rail_time_share",
        "Share of a rail truck's day",
        "The three-stage method first fills only this share of a rail truck's hours, to leave "
        "time for driving between depots.",
        "number",
        0.01,
        1,
    ),
    Setting(
        "break_after_driving_min",
        "Break after driving",
        "A driver takes a break after at most this much driving. Empty means no breaks.",
        "duration",
        15,
        1440,
        optional=True,
    ),
    Setting(
        "break_min",
        "Length of a break",
        "How long each break lasts, when breaks are on.",
        "duration",
        high=720,
    ),
    Setting(
        "max_daily_driving_min",
        "Most driving in a day",
        "No truck drives longer than this in all. Empty means no limit.",
        "duration",
        15,
        2880,
        optional=True,
    ),
    Setting(
        "estimate_speed_kmh",
        "Speed for estimated drives",
        "The average speed on the road, in km/h, for routes with no travel time. Empty "
        "means that it is fitted to the Travel rows, if there are any.",
        "number",
        5,
        150,
        optional=True,
    ),
    Setting(
        "truck_top_speed_kmh",
        "Top speed of a truck",
        "For times on real roads. Where the limit is lower, the truck keeps to that.",
        "number",
        10,
        140,
    ),
    Setting(
        "truck_weight_kg",
        "Weight of a loaded truck",
        "For times on real roads, which then avoid weaker bridges and streets.",
        "mass",
        1000,
        100_000,
    ),
    Setting(
        "truck_height_m",
        "Height of a truck (m)",
        "For times on real roads, which then avoid lower bridges and tunnels.",
        "length",
        1,
        10,
    ),
    Setting(
        "truck_width_m",
        "Width of a truck (m)",
        "For times on real roads, which then avoid narrower passages.",
        "length",
        1,
        10,
    ),
    Setting(
        "truck_length_m",
        "Length of a truck (m)",
        "For times on real roads, which then avoid streets closed to vehicles this long.",
        "length",
        2,
        50,
    ),
    Setting(
        "weight_by_emissions",
        "Favour cleaner trucks",
        "Each truck counts in proportion to its CO2 per km, so that cleaner ones get more work.",
        "flag",
    ),
    Setting("currency", "Currency", "Shown beside costs. Nothing is converted.", "text"),
    Setting(
        "ton",
        "A ton in the files is",
        'What "ton" or "tons" alone means in a table: metric (1,000 kg), short (2,000 lb) or long '
        '(2,240 lb). "t" and "tonnes" are always metric.',
        "text",
        choices=tuple(TONS),
    ),
    Setting(
        "density",
        "Density (kg/m³)",
        "Turns m³ or litres into kg, for products with no density of their own in Products.",
        "number",
        optional=True,
    ),
)
SETTINGS = {setting.name: setting for setting in _ALL}


def read_setting(name: str, value: object) -> tuple[str, Any] | Fault:
    """The setting's own name and its value. The name may end in a unit: "max surplus (t)"."""
    for setting in _ALL:
        units = UNIT_WORDS.get(setting.column.kind, {})
        *stem, last = words(name) or ("",)
        own = (setting.name, setting.name.removesuffix(f"_{setting.column.unit}"), setting.label)
        if folded(name) in map(folded, own):
            stated = setting.column.unit if folded(name) == folded(setting.name) else None
            return _read(setting, value, stated)
        if last in units and "".join(stem) in map(folded, own):
            return _read(setting, value, units[last])
    near = closest(name, SETTINGS)
    advice = f"Did you mean {near}?" if near else f"The settings are {', '.join(SETTINGS)}."
    return Fault(name, f"There is no setting {quoted(name)}. {advice}", "name")


def _read(setting: Setting, value: object, unit: str | None) -> tuple[str, Any] | Fault:
    cell, text = plain(value), text_of(value)
    says_none = means_nothing(text) or folded(text) in UNLIMITED
    is_off = text in ("", "-") or (text == "0" and setting.kind != "bays")
    if setting.optional and (says_none or is_off or folded(text) in _AUTO):
        return setting.name, None
    if setting.kind == "limit" and (says_none or folded(text) in _AUTO):
        return setting.name, "none" if says_none else "auto"
    if setting.choices:
        if len(said := set(words(text)) & set(setting.choices)) == 1:
            return setting.name, said.pop()
        wanted = f"Write one of {', '.join(setting.choices)}."
        return Fault(text, f"Setting {setting.name}: {quoted(text)} is not understood. {wanted}")
    # No density is plausible both as kg/m³ and as t/m³, so its name need not say which.
    is_open = setting.column is DENSITY and unit == DENSITY.unit
    values = read_values(setting.column, [cell], None if is_open else unit)
    found = values.by_cell[cell]
    if isinstance(found, Nominal):
        is_volume = found.unit in LITRES
        found = (
            Fault(text, f"{quoted(text)} is no weight. Use t or kg.") if is_volume else round(found)
        )
    if values.warning and values.unit != setting.column.unit and setting.column is not DENSITY:
        found = Fault(text, f"{quoted(text)} has no unit. Write {text} t or {text} kg.")
    if found is None:
        found = Fault(text, "It has no value. Give it one, or leave it out.")
    if isinstance(found, Fault):
        also = " It may also be auto or none." if setting.kind == "limit" else ""
        return Fault(text, f"Setting {setting.name}: {found.message}{also}")
    return setting.name, found


def parse_settings(given: Mapping[str, object]) -> dict[str, Any]:
    """Checked and typed values, ready for `Day.with_settings`."""
    found = [read_setting(name, value) for name, value in given.items()]
    if faults := [Problem(fault.message) for fault in found if isinstance(fault, Fault)]:
        raise InputError(faults)
    return dict(pair for pair in found if not isinstance(pair, Fault))


def parse_assignments(assignments: Iterable[str]) -> dict[str, Any]:
    """The same for NAME=VALUE, as the command line gives it."""
    parts = [assignment.partition("=") for assignment in assignments]
    problems = [
        Problem(f"{quoted(name)} sets nothing. Write NAME=VALUE, like max_trucks=8.")
        for name, equals, _ in parts
        if not equals
    ]
    try:
        settings = parse_settings({name: value for name, equals, value in parts if equals})
    except InputError as error:
        raise InputError([*problems, *error.problems]) from None
    if problems:
        raise InputError(problems)
    return settings
