"""What dropped files do to the open day: join it, correct it, or begin another."""

import datetime
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from sdvrp_core._dashboard.state.exported import took_export
from sdvrp_core._dashboard.state.inputs import Files, Inputs
from sdvrp_core._dashboard.state.workspace import Work, Workspace
from sdvrp_core._domain.absence import with_whole_fleet
from sdvrp_core._domain.words import listed
from sdvrp_core._history.records import Company
from sdvrp_core._intake.cells.names import name_key
from sdvrp_core._intake.drafts.draft import Draft
from sdvrp_core._intake.files.sources import Source

# Work that was begun longer ago is left over from another day, and its fleet may be outdated.
SITTING = datetime.timedelta(hours=8)


def take_in(
    workspace: Workspace,
    sources: Sequence[Source],
    *,
    company: Company | None,
    mapping: Mapping[str, Any],
) -> None:
    files = Files(sources=tuple(sources), mapping=mapping)
    if took_export(workspace, files):
        return
    before = workspace.inputs
    if before is None or (before.files.is_sample and (files.draft.sheets or files.draft.tables)):
        workspace.begin(_fresh(files, company))
        return
    is_another_day = _are_other_orders(before.draft, files.draft)
    is_left_over = datetime.datetime.now(datetime.UTC) - workspace.begun_at > SITTING
    if not files.draft.missing or (is_another_day and is_left_over and company):
        work = _fresh(files, company)
        if work.inputs and not is_another_day:
            inputs = replace(work.inputs, absent=before.absent).without_overruled(before.draft)
            work = replace(workspace.work, inputs=inputs, company_revision=work.company_revision)
    elif is_another_day:
        inputs = _for_another_day(_joined(before, files))
        work = Work(inputs=inputs, company_revision=workspace.company_revision)
    else:
        work = replace(workspace.work, inputs=_joined(before, files))

    assert work.inputs is not None
    if "Orders" in files.draft.tables:
        _tell_absence(workspace, before, work.inputs, is_another_day)
    after = work.inputs.draft
    if is_another_day:
        workspace.begin(work)
    elif work.inputs.settings != before.settings or any(
        table.rows != after.table(name).rows for name, table in before.draft.tables.items()
    ):
        workspace.revise(work)
    else:
        workspace.inputs, workspace.company_revision = work.inputs, work.company_revision


def _fresh(files: Files, company: Company | None) -> Work:
    if company and files.lacks_company:
        files = replace(files, company=company.day)
    return Work(inputs=Inputs(files=files), company_revision=company.revision if company else 0)


def _joined(inputs: Inputs, files: Files) -> Inputs:
    names = {source.name for source in files.sources}
    kept = [source for source in inputs.files.sources if source.name not in names]
    joined = inputs.with_files(sources=(*kept, *files.sources))
    # Files with their own fleet and depots must not inherit another's stock or roads.
    if joined.files.company and not joined.files.lacks_company:
        return joined.with_files(company=None)
    return joined


def _for_another_day(inputs: Inputs) -> Inputs:
    """Without the earlier day's absent trucks and preloads, and the files that it alone used."""
    sheets = inputs.files.draft.sheets
    spent = {sheet.file for sheet in sheets} - {sheet.file for sheet in sheets if sheet.used}
    if spent:
        sources = tuple(source for source in inputs.files.sources if source.name not in spent)
        inputs = inputs.with_files(sources=sources)
    saved = inputs.files.saved
    # A file of trucks that is still there says itself who is absent.
    files = replace(inputs.files, saved=with_whole_fleet(saved)) if saved else inputs.files
    return replace(inputs, files=files, absent={}, preloads={})


def _are_other_orders(before: Draft, new: Draft) -> bool:
    """By their dates; without dates, a list that is at least half the same is a correction."""
    lists = [draft.table("Orders").rows for draft in (before, new)]
    if not all(lists):
        return False
    old_dates, new_dates = ({row["date"] for row in rows if "date" in row} for rows in lists)
    if old_dates and new_dates:
        return old_dates.isdisjoint(new_dates)
    columns = ("customer", "product", "quantity_kg")
    old, now = (
        Counter(tuple(name_key(row.get(column, "")) for column in columns) for row in rows)
        for rows in lists
    )
    return 2 * (old & now).total() < max(map(len, lists))


def _tell_absence(workspace: Workspace, before: Inputs, after: Inputs, is_new: bool) -> None:
    """Whether it is the same day was a guess, so its effect is said."""
    if back := [name for name in before.absent_today if name not in after.absent_today]:
        why = "These are another day's orders. " if is_new else ""
        workspace.tell("info", f"{why}No longer marked absent: {listed(back, most=12)}.")
    elif before.absent_today:
        workspace.tell("info", f"Still marked absent: {listed(before.absent_today, most=12)}.")
