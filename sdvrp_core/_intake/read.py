"""The one path from files to a day, for the dashboard, the command and the library alike."""

import datetime
from collections.abc import Mapping
from dataclasses import replace
from pathlib import PurePath

from sdvrp_core._domain.day import Day
from sdvrp_core._intake.book import read_files
from sdvrp_core._intake.cells.names import name_key
from sdvrp_core._intake.checks.build import Reading, build_day
from sdvrp_core._intake.drafts.answers import with_typed_company
from sdvrp_core._intake.drafts.day_tables import draft_of
from sdvrp_core._intake.drafts.draft import Draft
from sdvrp_core._intake.files.sources import File, name_of
from sdvrp_core._intake.layout.by_hand import typing_errors
from sdvrp_core._intake.layout.mapping import Choices, typed_part
from sdvrp_core._intake.rows.drivers import with_rota
from sdvrp_core._intake.schema.tables import TABLES


def read(
    *files: File,
    date: datetime.date | str | None = None,
    settings: Mapping[str, object] | None = None,
    base: Day | Draft | None = None,
    mapping: Choices | None = None,
    estimate: bool = False,
) -> Reading:
    """The day in these files, or its problems. Tables in later files replace earlier ones."""
    draft = read_draft(*files, base=base, mapping=mapping)
    draft = with_typed_company(draft, typed_part(mapping, "answers"))
    if not any(problem.kind == "file" for problem in draft.file_problems):
        errors = tuple(typing_errors(typed_part(mapping, "columns"), draft.sheets))
        draft = replace(draft, file_problems=errors + draft.file_problems)
    return build_day(draft, date=date, settings=settings, estimate=estimate)


def read_draft(
    *files: File, base: Day | Draft | None = None, mapping: Choices | None = None
) -> Draft:
    """The tables of these files, on top of those of `base`."""
    draft = draft_of(base) if isinstance(base, Day) else base or Draft()
    drafts = read_files(files, list(TABLES.values()), mapping, draft)
    for file, new in zip(files, drafts, strict=True):
        names_the_day = "Orders" in new.tables or not draft.name
        earlier = tuple(
            replace(sheet, used=False, notes=(*sheet.notes, f"Replaced by {name_of(file)}."))
            if sheet.used and sheet.table in new.tables
            else sheet
            for sheet in draft.sheets
        )
        if "Orders" in new.tables:
            draft = _without_old_first_orders(draft, new)
        draft = Draft(
            name=PurePath(name_of(file)).stem if names_the_day else draft.name,
            tables={**draft.tables, **new.tables},
            sheets=earlier + new.sheets,
            file_problems=draft.file_problems + new.file_problems,
            file_warnings=draft.file_warnings + new.file_warnings,
        )
    return with_rota(draft)


def _without_old_first_orders(draft: Draft, new: Draft) -> Draft:
    """An earlier day's first order must not bind whichever order has its number today."""
    trucks = draft.table("Trucks")
    if not trucks.remembered:
        return draft

    def orders(of: Draft) -> dict[str | None, tuple[str, ...]]:
        same = ("customer", "product", "quantity_kg")
        return {
            row.get("order"): tuple(name_key(row.get(column, "")) for column in same)
            for row in of.table("Orders").rows
        }

    before, now = orders(draft), orders(new)
    rows, warnings = [], list(trucks.warnings)
    for row in trucks.rows:
        first = row.get("first_order")
        if first in before and first is not None and before[first] != now.get(first):
            row = {column: text for column, text in row.items() if column != "first_order"}
            message = f"{row.get('truck')} no longer starts with {first}, an earlier day's order."
            warnings.append(trucks.problem(message))
        rows.append(row)
    return draft.with_table(replace(trucks, rows=tuple(rows), warnings=tuple(warnings)))
