"""Which pages a PDF is to have, and for which plan."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from sdvrp_core._domain.comparison import Comparison
from sdvrp_core._domain.plan import BETWEEN, Plan
from sdvrp_core._domain.settings import OBJECTIVES
from sdvrp_core._domain.words import listed
from sdvrp_core._present.exports.errors import ExportError, NoSheetsError
from sdvrp_core._present.exports.paper.printed import Printed
from sdvrp_core._present.words.names import plan_name, plan_names

Parts = Literal["summary", "sheets", "both"]
PARTS: tuple[Parts, ...] = get_args(Parts)
SHEET_CHOICES = (*OBJECTIVES, "between", "own")


@dataclass(frozen=True)
class Paper:
    parts: Parts = "both"
    driven: Plan | None = None  # None: every valid plan gets sheets
    since: Printed | None = None
    at: datetime.datetime | None = None  # None: now, by this machine's clock


def paper_for(
    plans: Sequence[Plan],
    parts: Parts = "both",
    sheets_for: Plan | str | None = None,
    earlier: Sequence[Printed] = (),
    *,
    usual: Plan | None = None,
) -> Paper:
    """Sheets alone, and sheets that mark changes, are for one plan: `usual` if none is named."""
    if parts not in PARTS:
        raise ExportError(f"A PDF is one of {listed(PARTS, joint='or')}, and not {parts!r}.")
    if parts == "summary" and (sheets_for or earlier):
        raise ExportError("The summary has no run sheets. Ask for sheets, or for both.")
    if not plans or not (parts == "sheets" or sheets_for or earlier):
        return Paper(parts)
    wanted = sheets_for or usual
    driven = wanted if isinstance(wanted, Plan) else _chosen(plans, wanted)
    if reason := why_no_sheets(driven):
        raise NoSheetsError(reason)
    return Paper(parts, driven, _since(driven, earlier, is_named=bool(sheets_for)))


def why_no_sheets(plan: Plan) -> str | None:
    if plan.violations:
        broken = plan.violations[0].message
        return f"“{plan_name(plan)}” breaks a rule, so it gets no run sheets. {broken}"
    return None if plan.trips else f"“{plan_name(plan)}” has no trips, so it gets no run sheets."


def _chosen(plans: Sequence[Plan], wanted: str | None) -> Plan:
    comparison = Comparison(tuple(plans))
    if not wanted:
        own = (plan for plan in plans if plan.method == "manual")
        return next(own, comparison.recommended or plans[0])
    plans = comparison.weighed
    by_name = dict(zip(plan_names(plans), plans, strict=True))
    by_choice = {_choice(plan): plan for plan in reversed(plans)}
    if found := (by_choice | by_name).get(wanted):
        return found
    choices = listed(dict.fromkeys(map(_choice, plans)), most=len(plans), joint="or")
    raise ExportError(f"No plan here is {wanted!r}. Run sheets can be made for {choices}.")


def _choice(plan: Plan) -> str:
    if plan.label == BETWEEN:
        return "between"
    return "own" if plan.method == "manual" else plan.objective


def _since(driven: Plan, earlier: Sequence[Printed], *, is_named: bool) -> Printed | None:
    if len(earlier) > 1:
        earlier = [each for each in earlier if is_named and each.is_namesake_of(driven)]
        if len(earlier) != 1:
            raise ExportError(
                "The earlier file holds several plans. Name the one that the sheets are for, "
                "which it must hold too, or give the sheets of one plan."
            )
    for each in earlier:
        if each.date and driven.day.date and each.date != driven.day.date:
            raise ExportError(
                f"The earlier plan is for {each.date}, and this one for {driven.day.date}. "
                "Changes are marked within one day."
            )
    return earlier[0] if earlier else None
