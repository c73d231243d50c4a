"""All that a user has given about a day, and the day that follows from it."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from sdvrp_core._dashboard.state.short_form import ShortForm
from sdvrp_core._domain.absence import absent_trucks, with_whole_fleet
from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Commitments
from sdvrp_core._domain.workload import Workload, workload
from sdvrp_core._history.routine import todays_fleet
from sdvrp_core._intake.cells.grid import Fault
from sdvrp_core._intake.checks.build import Reading, build_day
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.drafts.draft import Draft, DraftTable
from sdvrp_core._intake.exported import is_from_export
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.read import read_draft
from sdvrp_core._intake.schema.settings import read_setting

Rows = list[dict[str, Any]]
COMPANY_TABLES = frozenset({"Trucks", "Depots"})


@dataclass(frozen=True, kw_only=True)
class Files:
    """Apart from the rest, so that changing a setting does not read them again."""

    sources: tuple[Source, ...] = ()
    saved: Day | None = None  # a reopened day, beneath the files
    company: Day | None = None  # the remembered company, beneath the files
    mapping: Mapping[str, Any] = field(default_factory=dict)
    is_sample: bool = False

    @cached_property
    def draft(self) -> Draft:
        if self.saved and not self.sources:
            return draft_of(self.saved)
        base = self.saved or self.company
        return read_draft(*self.sources, base=base, mapping=dict(self.mapping))

    @cached_property
    def own_tables(self) -> frozenset[str]:
        """The tables that the files themselves hold."""
        return frozenset(sheet.table for sheet in self.draft.sheets if sheet.table)

    @property
    def lacks_company(self) -> bool:
        is_enclosed = is_from_export(self.draft) and not self.draft.file_problems
        return self.saved is None and not (is_enclosed or self.own_tables >= COMPANY_TABLES)


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Each change makes a new one, so a day that has been read can never go out of step."""

    files: Files
    short_form: ShortForm | None = None
    edits: Mapping[str, DraftTable] = field(default_factory=dict)
    date: datetime.date | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    estimate: bool = False  # the routing server is down, and the user takes the estimate
    # By date, for a file with several. Where nobody has chosen, the Trucks table says.
    absent: Mapping[datetime.date | None, tuple[str, ...]] = field(default_factory=dict)
    preloads: Mapping[str, str | None] = field(default_factory=dict)
    stock: tuple[Stock, ...] | None = None

    @classmethod
    def reopened(cls, day: Day) -> "Inputs":
        return cls(files=Files(saved=replace(day, commitments=Commitments())))

    @cached_property
    def draft(self) -> Draft:
        draft = self.files.draft
        if self.short_form:
            draft = self.short_form.applied_to(draft)
        return replace(draft, tables={**draft.tables, **self.edits})

    @cached_property
    def reading(self) -> Reading:
        """The day as the tables give it, or its problems."""
        reading = build_day(
            self.draft, date=self.date, settings=self.settings, estimate=self.estimate
        )
        saved = self.files.saved
        if saved and not (self.files.sources or self.edits or self.settings):
            # Reading it anew could change estimated times; its plans need the very same day.
            return replace(reading, day=saved, problems=())
        return reading

    @cached_property
    def day(self) -> Day | None:
        """The day to plan; None while it has problems."""
        day = self.reading.day
        if day is None or not (self.absent or self.preloads or self.stock is not None):
            return day
        depots = day.depot_by_name
        return todays_fleet(
            day,
            absent=self.absent_today,
            preloads=self.preloads,
            stock=None if self.stock is None else [s for s in self.stock if s.depot in depots],
        )

    @cached_property
    def whole_day(self) -> Day | None:
        """With every truck, and before the morning's changes."""
        return self.reading.day and with_whole_fleet(self.reading.day)

    @cached_property
    def workload(self) -> Workload | None:
        return workload(self.day) if self.day else None

    @property
    def absent_today(self) -> tuple[str, ...]:
        day, whole = self.reading.day, self.whole_day
        stated = absent_trucks(day) if day else _marked_absent(self.draft)
        names = self.absent.get(self._planned_date, stated)
        return tuple(name for name in names if whole is None or name in whole.truck_by_name)

    @property
    def _planned_date(self) -> datetime.date | None:
        """None unless the orders leave a choice."""
        return self.date if len(self.reading.dates) > 1 else None

    @property
    def stated_settings(self) -> dict[str, Any]:
        """Those that a table or the user gives."""
        found = map(_setting_in, self.draft.rows("Settings"))
        return dict(filter(None, found)) | dict(self.settings)

    def with_stated_settings(self, values: Mapping[str, Any]) -> "Inputs":
        """Written into the Settings table, where "Undo my changes" leaves them alone."""
        rows: Rows = [
            row
            for row in self.draft.rows("Settings")
            if (setting := _setting_in(row)) is None or setting[0] not in values
        ]
        rows += [{"name": name, "value": value} for name, value in values.items()]
        others = {name: value for name, value in self.settings.items() if name not in values}
        return replace(self.with_rows("Settings", rows), settings=others)

    def with_absent(self, names: Iterable[str]) -> "Inputs":
        chosen = replace(self, absent={**self.absent, self._planned_date: tuple(names)})
        # No table has changed, and reading a large day again would be felt.
        vars(chosen).update(draft=self.draft, reading=self.reading)
        return chosen

    def with_rows(self, table: str, rows: Rows) -> "Inputs":
        return self.with_draft(self.draft.with_rows(table, rows))

    def with_draft(self, draft: Draft) -> "Inputs":
        """Keep as edits the tables in which `draft` differs."""
        changed = {name: t for name, t in draft.tables.items() if t != self.draft.table(name)}
        return replace(self, edits={**self.edits, **changed}).without_overruled(self.draft)

    def with_files(self, **changes: Any) -> "Inputs":
        """Edits stay, except in the tables that now read differently."""
        files = replace(self.files, **changes)
        before, after = self.files.draft, files.draft
        changed = {t for t in {*before.tables, *after.tables} if before.table(t) != after.table(t)}
        inputs = replace(
            self,
            files=files,
            edits={name: table for name, table in self.edits.items() if name not in changed},
            date=None if "Orders" in changed else self.date,
            short_form=None if changed & COMPANY_TABLES else self.short_form,
        )
        return inputs.without_overruled(self.draft)

    def without_overruled(self, earlier: Draft) -> "Inputs":
        """A table's new word on stock or absence outranks what was entered for today."""
        inputs = self
        if self.draft.table("Stock") != earlier.table("Stock"):
            inputs = replace(inputs, stock=None)
        if _marked_absent(self.draft) != _marked_absent(earlier):
            inputs = replace(inputs, absent={})
        return inputs


def _marked_absent(draft: Draft) -> tuple[str, ...]:
    rows = draft.table("Trucks").rows
    return tuple(row.get("truck", "") for row in rows if row.get("absent") == "yes")


def _setting_in(row: Mapping[str, str]) -> tuple[str, Any] | None:
    found = read_setting(row["name"], row["value"]) if row["name"] and row["value"] else None
    return None if isinstance(found, Fault) else found
