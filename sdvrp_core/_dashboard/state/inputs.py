"""All that a user has given about a day, and the day that follows from it."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from sdvrp_core._domain.day import Day
from sdvrp_core._domain.tables import Stock
from sdvrp_core._domain.trip import Commitments
from sdvrp_core._history.routine import todays_fleet
from sdvrp_core._intake.checks.build import Reading, build_day
from sdvrp_core._intake.drafts.answers import with_company
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.drafts.draft import Draft, DraftTable
from sdvrp_core._intake.files.sources import Source
from sdvrp_core._intake.read import read_draft

Rows = list[dict[str, Any]]
COMPANY_TABLES = frozenset({"Trucks", "Depots"})


class ShortForm(NamedTuple):
    factory: str
    country: str
    trucks: tuple[tuple[int, float], ...]  # how many, of how many kg
    bays: int | None = None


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
        return self.saved is None and not self.own_tables >= COMPANY_TABLES


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """Each change makes a new one, so a day that has been read can never go out of step."""

    files: Files
    short_form: ShortForm | None = None
    edits: Mapping[str, DraftTable] = field(default_factory=dict)
    date: datetime.date | None = None
    settings: Mapping[str, Any] = field(default_factory=dict)
    estimate: bool = False  # the routing server is down, and the user takes the estimate
    absent: tuple[str, ...] = ()
    preloads: Mapping[str, str | None] = field(default_factory=dict)
    stock: tuple[Stock, ...] | None = None

    @classmethod
    def reopened(cls, day: Day) -> "Inputs":
        return cls(files=Files(saved=replace(day, commitments=Commitments())))

    @cached_property
    def draft(self) -> Draft:
        draft = self.files.draft
        if form := self.short_form:
            draft = with_company(
                draft,
                factory=form.factory,
                trucks=form.trucks,
                country=form.country,
                bays=form.bays,
            )
        return replace(draft, tables={**draft.tables, **self.edits})

    @cached_property
    def reading(self) -> Reading:
        """The day with the whole fleet, or its problems."""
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
        trucks, depots = day.truck_by_name, day.depot_by_name
        return todays_fleet(
            day,
            absent=[name for name in self.absent if name in trucks],
            preloads={name: load for name, load in self.preloads.items() if name in trucks},
            stock=None if self.stock is None else [s for s in self.stock if s.depot in depots],
        )

    def with_rows(self, table: str, rows: Rows) -> "Inputs":
        return self.with_draft(self.draft.with_rows(table, rows))

    def with_draft(self, draft: Draft) -> "Inputs":
        """Keep as edits the tables in which `draft` differs."""
        changed = {name: t for name, t in draft.tables.items() if t != self.draft.table(name)}
        return replace(self, edits={**self.edits, **changed}).without_routine(*changed)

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
        return inputs.without_routine(*changed)

    def without_routine(self, *tables: str) -> "Inputs":
        """A new Stock table outranks the stock that was typed in for today."""
        return replace(self, stock=None) if "Stock" in tables else self


def take_in(
    inputs: Inputs | None,
    sources: Sequence[Source],
    *,
    company: Day | None,
    mapping: Mapping[str, Any],
) -> Inputs:
    """Files that make a whole day start afresh; others join those that are there."""
    files = Files(sources=tuple(sources), mapping=mapping)
    is_whole = not files.draft.missing
    if inputs is not None and not is_whole and not _replaces_sample(inputs, files):
        names = {source.name for source in sources}
        kept = [source for source in inputs.files.sources if source.name not in names]
        joined = inputs.with_files(sources=(*kept, *sources))
        # Files with their own fleet and depots must not inherit another's stock or roads.
        if joined.files.company and not joined.files.lacks_company:
            return joined.with_files(company=None)
        return joined
    if company and files.lacks_company:
        files = replace(files, company=company)
    return Inputs(files=files)


def _replaces_sample(inputs: Inputs, files: Files) -> bool:
    return inputs.files.is_sample and bool(files.draft.sheets)
