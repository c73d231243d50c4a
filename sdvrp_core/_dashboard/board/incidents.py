"""One form for each thing that can happen during the day. Sending it replans."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.board.actions import Choice
from sdvrp_core._dashboard.board.replanning import Report, report
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.incidents import LONGEST_DELAY_MIN, on_board
from sdvrp_core._domain.now import MIDNIGHT, minute_at_work, possible_minutes, with_day
from sdvrp_core._domain.plan import Plan
from sdvrp_core._domain.words import clock, listed, tonnes
from sdvrp_core._present.text import markdown_text

TITLES = {
    "breakdown": "A breakdown",
    "late": "A late truck",
    "order": "A new order",
    "cancellation": "A cancelled order",
}
_ASKED = "incident"
_ANEW, _ARRIVES = "No, plan it anew", "Yes, it still arrives"


def ask(kind: str, about: Choice | None = None) -> None:
    st.session_state[_ASKED] = (kind, about or Choice())


def show_form(workspace: Workspace, plan: Plan) -> None:
    if asked := st.session_state.get(_ASKED):
        kind, about = asked
        st.dialog(TITLES[kind], on_dismiss=_close)(_form)(workspace, plan, kind, about)


def _close() -> None:
    st.session_state.pop(_ASKED, None)


def _form(workspace: Workspace, plan: Plan, kind: str, about: Choice) -> None:
    now, unclear = _ask_time(plan)
    happened = _FORMS[kind](plan, Report(now=now), about)
    widgets.note("Trips that have begun stay. The rest is planned again, with few changes.")
    if st.button("Replan", key="report", type="primary", icon=":material/play_arrow:"):
        try:
            if unclear or isinstance(happened, str):
                raise ValueError(unclear or happened)
            report(workspace, plan, happened)
        except ValueError as error:
            widgets.message("error", str(error).splitlines())
        else:
            _close()
            st.rerun()


def _ask_time(plan: Plan) -> tuple[int | None, str]:
    """The minute, and what is unclear about it."""
    usual, moment = plan.day.commitments.not_before, datetime.datetime.now(widgets.local_zone())
    if (on_the_clock := minute_at_work(plan, moment)) is not None:
        usual = max(usual or 0, on_the_clock)
    if "incident_now" not in st.session_state:
        st.session_state["incident_now"] = "" if usual is None else clock(usual)
    text = st.text_input(
        "It is now (leave it empty if the day has not begun)",
        key="incident_now",
        placeholder="HH:MM",
    )
    if not text.strip():
        return None, ""
    try:
        minutes = possible_minutes(plan, text)
    except ValueError as error:
        return None, str(error)
    if len(minutes) == 1:
        if minutes[0] >= MIDNIGHT:
            widgets.note(f"That is after midnight: {clock(minutes[0])} in this plan.")
        return minutes[0], ""
    now = st.radio(
        "The trucks work past midnight. On which day of the plan is that?",
        minutes,
        index=None,
        format_func=with_day,
        horizontal=True,
        key=f"incident_day_{minutes[0]}",
    )
    return now, f"{text} may be on either day of this plan. Choose the day." * (now is None)


def _choose(
    label: str, names: Sequence[str], given: str, words: Callable[[str], str] = str
) -> str | None:
    index = names.index(given) if given in names else None
    return st.selectbox(label, names, index, words, key=f"incident_{label.lower()}")


def _ask_truck(plan: Plan, about: Choice) -> str | None:
    settled = plan.day.commitments
    running = [name for name in plan.day.truck_by_name if not settled.breakdown_of(name)]
    return _choose("Truck", running, about.truck)


def _breakdown(plan: Plan, happened: Report, about: Choice) -> Report | str:
    """Like the other forms, it gives the report or says what is missing."""
    if (truck := _ask_truck(plan, about)) is None:
        return "Choose the truck."
    question = "Does a load that it has on board still arrive?"
    if trip := on_board(plan, truck, happened.now):
        customer = plan.day.order_by_name[trip.order].customer
        question = f"It has {tonnes(trip.load_kg)} on board for {customer}. Does that still arrive?"
    elif happened.now is not None:
        widgets.note(
            f"By the plan, {truck} has no load on the way at {clock(happened.now)}. "
            "One whose unloading has begun counts as delivered."
        )
        return replace(happened, stranded=(truck,))
    answer = st.radio(markdown_text(question), [_ANEW, _ARRIVES], key="incident_load")
    if answer == _ANEW:
        return replace(happened, stranded=(truck,))
    if happened.now is None:
        return "Give the time: it tells which load is on board."
    return replace(happened, broken=(truck,))


def _late(plan: Plan, happened: Report, about: Choice) -> Report | str:
    truck = _ask_truck(plan, about)
    minutes = st.number_input(
        "Minutes behind the plan",
        1,
        LONGEST_DELAY_MIN,
        30,
        5,
        key="incident_minutes",
        help="Its next loading or unloading begins so much later.",
    )
    return "Choose the truck." if truck is None else replace(happened, late={truck: minutes})


def _new_order(plan: Plan, happened: Report, about: Choice) -> Report | str:
    day = plan.day
    products = sorted({row.product for rows in (day.orders, day.products) for row in rows})
    customer = st.selectbox(
        "Customer",
        list(day.customer_by_name),
        None,
        key="incident_customer",
        placeholder="Choose one, or type a new name",
        accept_new_options=True,
    )
    row = {"customer": customer or ""}
    if customer and customer not in day.customer_by_name:
        where = st.text_input("The new customer's town or postcode", key="incident_place").strip()
        row["postcode" if where.isdecimal() else "town"] = where
    product, amount = st.columns(2)
    row["product"] = product.selectbox(
        "Product", products, key="incident_product", disabled=products == [""]
    )
    weight = amount.number_input("Quantity (t)", 0.1, 10_000.0, 25.0, 1.0, "%g", key="incident_t")
    row["quantity_kg"] = f"{round(weight * 1000)} kg"
    labels = {"earliest": "Unloading from (optional)", "latest": "Unloading by (optional)"}
    for column, (name, label) in zip(st.columns(2), labels.items(), strict=True):
        row[name] = column.text_input(label, key=f"incident_{name}", placeholder="HH:MM")
    return replace(happened, new_order=row) if customer else "Choose the customer."


def _cancellation(plan: Plan, happened: Report, about: Choice) -> Report | str:
    day = plan.day
    name = _choose("Order", list(day.order_by_name), about.order, partial(_order_words, plan))
    if name is None:
        return "Choose the order."
    loaded = [t for t in plan.trips if t.order == name and t.load_at < (happened.now or 0)]
    if loaded:
        trucks = listed(dict.fromkeys(trip.truck for trip in loaded))
        amount = tonnes(sum(trip.load_kg for trip in loaded))
        text = f"By then {trucks} loaded {amount} for it. That stays in the plan; the rest goes."
        widgets.message("info", [text])
    return replace(happened, cancelled=(name,))


def _order_words(plan: Plan, name: str) -> str:
    order = plan.day.order_by_name[name]
    return f"{name}, {order.customer}: {tonnes(order.quantity_kg)}"


_FORMS = {
    "breakdown": _breakdown,
    "late": _late,
    "order": _new_order,
    "cancellation": _cancellation,
}
