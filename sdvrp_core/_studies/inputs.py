"""The days of a study, from files or from the store. A broken day is kept, with its problem."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.packing import pack, unpack
from sdvrp_core._domain.trip import Commitments
from sdvrp_core._domain.words import listed
from sdvrp_core._history.errors import StoreError
from sdvrp_core._history.records import Entry
from sdvrp_core._history.store import Store
from sdvrp_core._intake.checks.build import build_day
from sdvrp_core._intake.checks.calendar import split_by_date
from sdvrp_core._intake.drafts.draft import Draft
from sdvrp_core._intake.files.sources import File, name_of
from sdvrp_core._intake.layout.mapping import Choices
from sdvrp_core._intake.problems import Problem
from sdvrp_core._intake.read import read_draft
from sdvrp_core._travel.prepare import travel_remarks, with_travel_settings

MOST_PROBLEMS = 5


@dataclass(frozen=True)
class StudyDay:
    """Kept packed, at a few kB, so that a year of days takes next to no memory."""

    name: str
    problem: str | None = None
    packed: bytes = b""
    warnings: tuple[str, ...] = ()
    depots: tuple[str, ...] = ()  # those that a scenario can close

    @classmethod
    def of(cls, day: Day, name: str, warnings: Iterable[str] = ()) -> "StudyDay":
        """Without pins, and without what its plans do not depend on."""
        places = {order.customer for order in day.orders} | set(day.depot_by_name)
        roads = (row for row in day.travel if row.origin in places and row.destination in places)
        bare = replace(
            day,
            customers=tuple(row for row in day.customers if row.customer in places),
            travel=tuple(replace(row, shape=()) if row.shape else row for row in roads),
            commitments=Commitments(),
            name="",
        )
        depots = (*day.factories, *day.rail_depots)
        return cls(name, packed=pack(bare), warnings=tuple(warnings), depots=depots)

    def day(self) -> Day:
        return unpack(self.packed).day

    def with_settings(self, settings: Mapping[str, object]) -> "StudyDay":
        if self.problem or not settings:
            return self
        day = self.day()
        changed = with_travel_settings(day, settings)
        warnings = (*self.warnings, *travel_remarks(day, changed))
        return replace(self, packed=pack(changed), warnings=warnings)


class _Look(NamedTuple):
    """What a file holds, when read alone."""

    file: File
    name: str
    tables: frozenset[str]
    stands_alone: bool  # it has all that a day needs besides orders
    problem: str


def days_from_store(store: Store, entries: Iterable[Entry]) -> list[StudyDay]:
    days = []
    for entry in entries:
        try:
            days.append(StudyDay.of(store.load_day(entry.id), entry.name))
        except StoreError as error:
            days.append(StudyDay(entry.name, str(error)))
    return days


def days_from_files(
    files: Sequence[File], *, company: Day | None = None, mapping: Choices | None = None
) -> list[StudyDay]:
    """Each date in a file with orders is a day; files without orders fill in what it lacks."""
    looks = [_look_at(file, mapping) for file in files]
    shared = _company_files(looks)
    common = read_draft(*(look.file for look in shared), base=company, mapping=mapping)
    if common.table("Orders").rows:  # its first orders are among those that get replaced
        common = common.with_rows(
            "Trucks", (r | {"first_order": ""} for r in common.rows("Trucks"))
        )
    # Another fleet's drivers and stock must not leak into a day that has its own trucks.
    loose = read_draft(*(look.file for look in shared if not look.stands_alone), mapping=mapping)
    days: list[StudyDay] = []
    for look in looks:
        if look in shared:
            continue
        if "Orders" in look.tables:
            base = loose if look.stands_alone else common
            days += _days_of(look.name, read_draft(look.file, base=base, mapping=mapping))
        else:
            days.append(StudyDay(look.name, look.problem or "It has no orders."))
    if days and shared:
        note = f"{listed(look.name for look in shared)} served as company data, not as a day."
        days[0] = replace(days[0], warnings=(note, *days[0].warnings))
    return days


def with_unique_names(days: Iterable[StudyDay]) -> Iterator[StudyDay]:
    seen: Counter[str] = Counter()
    for day in days:
        name = day.name
        while seen[name]:
            seen[day.name] += 1
            name = f"{day.name} ({seen[day.name]})"
        seen[name] += 1
        yield replace(day, name=name)


def _look_at(file: File, mapping: Choices | None) -> _Look:
    draft = read_draft(file, mapping=mapping)
    # A company file made from the template has an Orders sheet, but nothing in it.
    filled = frozenset(name for name, table in draft.tables.items() if table.rows or table.problems)
    alone = not set(draft.missing) - {"Orders"}
    return _Look(file, name_of(file), filled, alone, _told(draft.problems))


def _company_files(looks: Sequence[_Look]) -> list[_Look]:
    with_orders = [look for look in looks if "Orders" in look.tables]
    lacking = [look for look in with_orders if not look.stands_alone]
    # Among whole day files, a whole file without orders is a broken day.
    shared = [
        look
        for look in looks
        if look.tables and look not in with_orders and (lacking or not look.stands_alone)
    ]
    whole = [look for look in looks if look.stands_alone]
    only_orders = all(look.tables <= {"Orders", "Customers"} for look in lacking)
    if len(whole) == 1 and lacking and only_orders and whole[0] not in shared:
        return [*whole, *shared]  # as for one plan, the order lists replace that file's orders
    return shared if with_orders else []


def _days_of(name: str, draft: Draft) -> Iterator[StudyDay]:
    parts = split_by_date(draft)
    for date, part in parts.items():
        label = name if len(parts) == 1 else str(date or f"{name}, orders without a date")
        reading = build_day(part)
        if reading.day is None:
            yield StudyDay(label, _told(reading.problems))
        else:
            yield StudyDay.of(reading.day, label, map(str, reading.warnings))


def _told(problems: Sequence[Problem]) -> str:
    more = len(problems) - MOST_PROBLEMS
    ending = [f"And {more:,} more."] if more > 0 else []
    return " ".join([*map(str, problems[:MOST_PROBLEMS]), *ending])
