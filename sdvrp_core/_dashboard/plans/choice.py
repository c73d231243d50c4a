"""The head of every page about plans: which are shown, and whether they still hold."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import streamlit as st

from sdvrp_core._dashboard import fields, widgets
from sdvrp_core._dashboard.day.overview import plan_button
from sdvrp_core._dashboard.state import driving
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import counted, listed, tonnes
from sdvrp_core._present.tables.plan_tables import EACH_PLAN, short_orders_table
from sdvrp_core._present.text import markdown_text
from sdvrp_core._present.words.names import day_title, plan_name
from sdvrp_core._present.words.notes import fall_short_alike, plan_warnings

_MOST_SHOWN = 4


def shown_plans(
    workspace: Workspace,
    title: str,
    caption: str = "",
    *,
    lead: Callable[[Sequence[Plan]], str] | None = None,
) -> tuple[Plan, ...]:
    """Draw the page's head and return its plans. With no plan, the page ends here.

    `lead` gives a sentence about the plans, which then stands in place of the title.
    """
    plans = workspace.plans
    with st.container(gap="xxsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            if lead and plans:
                widgets.note(" · ".join(dict.fromkeys(day_title(plan.day) for plan in plans)))
            else:
                widgets.title(title, caption if plans else "")
            _show_driven(workspace)
            _show_picker(workspace)
        if lead and plans:
            widgets.headline(lead(plans))
    require_plans(workspace)
    with st.container(key="stale"):
        if workspace.stale and workspace.run is None:
            _show_stale(workspace)
    return plans


def require_plans(workspace: Workspace) -> None:
    if workspace.plans:
        return
    if workspace.run is not None:
        widgets.message("info", ["The first plan will appear here as soon as it is found."])
        st.stop()
    if workspace.day is None:
        widgets.empty_page("There is no plan yet. Bring a day, or try a sample, and plan it.")
    widgets.message("info", ["Your day is read, but not planned yet."])
    plan_button(workspace)
    st.stop()


def show_faults(plans: Sequence[Plan], *, in_full: bool = False) -> None:
    """Broken rules and short orders. No page shows such a plan as if it were sound."""
    are_alike = fall_short_alike(plans)
    for plan in plans[:1] if are_alike else plans:
        if not (lines := plan_warnings(plan)):
            continue
        if plan.violations:
            kind, what = "error", f"breaks {counted(len(plan.violations), 'rule')}"
        elif plan.unserved:
            kind, what = "warning", f"leaves {counted(len(plan.unserved), 'order')} short"
        else:
            kind, what = "warning", f"leaves {counted(len(plan.idle_trucks), 'truck')} at home"
        text = f"Each plan {what}" if are_alike else f"“{plan_name(plan)}” {what}"
        if not in_full:
            widgets.message(kind, [f"{text}. Compare has the details."])
        else:
            widgets.message(kind, lines, text, most=12 if plan.violations else 2)


def show_short_orders(plans: Sequence[Plan]) -> None:
    """In lines: a data grid cuts sentences off, and on a phone a table leaves them no width."""
    table = short_orders_table(plans)
    names = [column.name for column in table.columns]
    by_cause: dict[str, list[str]] = defaultdict(list)
    for values, texts in zip(table.rows, table.texts()[1:], strict=True):
        row, kg = dict(zip(names, texts, strict=True)), values[names.index("missing_kg")]
        who = f"{row['customer']} lacks {tonnes(kg)} of order {row['order']}"
        who += f" ({row['plan']})" if row.get("plan", EACH_PLAN) != EACH_PLAN else ""
        line = f"- **{markdown_text(who)}.** {markdown_text(row.get('remedy', ''))}"
        by_cause[markdown_text(row.get("cause", ""))].append(line)
    if by_cause:
        with st.container(height=320 if len(table.rows) > 8 else "content", border=False):
            st.markdown("\n\n".join("\n".join([why, *lines]) for why, lines in by_cause.items()))


def truck_filter(workspace: Workspace, plans: Sequence[Plan]) -> list[str] | None:
    """The trucks to draw; None for all."""
    used = {truck for plan in plans for truck in plan.tours}
    trucks = list({name: 0 for plan in plans for name in plan.day.truck_by_name if name in used})
    chosen = st.multiselect(
        "Trucks",
        trucks,
        placeholder="All trucks: choose some to see only those",
        label_visibility="collapsed",
        select_all=False,
        **fields.remembered(workspace, "truck_filter", [], trucks),
    )
    return chosen or None


def driven_select(workspace: Workspace, **options: Any) -> None:
    """Names the plan being driven, and lets the user choose another."""
    names, driven = list(workspace.plan_list.by_name), workspace.plan_list.driven_name
    st.selectbox(
        "The plan being driven",
        names,
        format_func=lambda name: f"Being driven: {name}" if name == driven else name,
        label_visibility="collapsed",
        **fields.bound("driven", driven, partial(driving.switch, workspace), names),
        **options,
    )


def _show_driven(workspace: Workspace) -> None:
    if name := workspace.plan_list.driven_name:
        st.badge(
            markdown_text(f"Being driven: {name}"),
            icon=":material/local_shipping:",
            color="green",
            help="The Board and the run sheets start from this plan.",
        )


def _show_picker(workspace: Workspace) -> None:
    plan_list = workspace.plan_list
    if len(plan_list.entries) > 2 or len(plan_list.entries) > len(plan_list.shown_names):

        def show(names: list[str]) -> None:
            workspace.plan_list = workspace.plan_list.showing(names)

        st.multiselect(
            "Plans on show",
            list(plan_list.by_name),
            max_selections=max(_MOST_SHOWN, len(plan_list.shown_names)),
            select_all=False,
            label_visibility="collapsed",
            width=620,
            **fields.bound("shown", list(plan_list.shown_names), show),
        )


def _show_stale(workspace: Workspace) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        names = workspace.stale_names
        which = f"{listed(f'“{name}”' for name in names)} {'were' if names[1:] else 'was'}"
        if len(names) == len(workspace.plans) > 1:
            which = "these plans were"
        text = f"Out of date: the day or its settings have changed since {which} made."
        widgets.message("warning", [text])
        if workspace.day is not None:
            plan_button(workspace, "plan_again")
