"""For someone who has only an order list: the factory, the trucks, and how they work."""

import datetime
from dataclasses import replace
from functools import partial

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.state.inputs import COMPANY_TABLES, Inputs
from sdvrp_core._dashboard.state.short_form import Factory, Fleet, ShortForm
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.now import MIDNIGHT
from sdvrp_core._domain.settings import Settings
from sdvrp_core._domain.words import hours
from sdvrp_core._travel.geonames.countries import country_names

_SIZES = 3


def show_short_form(workspace: Workspace, inputs: Inputs) -> None:
    lacking = set(inputs.files.draft.missing)
    if not lacking or not lacking <= COMPANY_TABLES:
        return
    if inputs.reading.day is not None:
        with st.expander("Factory and trucks"):
            _show_form(workspace, inputs, lacking)
    else:
        widgets.message("info", ["The orders are read. A few facts more, and they can be planned."])
        _show_form(workspace, inputs, lacking)


def _show_form(workspace: Workspace, inputs: Inputs, lacking: set[str]) -> None:
    form = inputs.short_form or ShortForm(fleet=Fleet(((5, 27_000),)))
    settings = replace(Settings(part_loads=True), **inputs.stated_settings)
    # What the fields hold must not outlive the answers that they were opened with.
    if st.session_state.get("short_form_of") != (form, settings):
        st.session_state["short_form_of"] = (form, settings)
        st.session_state.update(_fields(form, settings))
    for key, value in _fields(form, settings).items():
        st.session_state.setdefault(key, value)
    with st.form("short_form", border=False):
        if "Depots" in lacking:
            _show_factory()
        if "Trucks" in lacking:
            _show_truck_sizes()
            _show_hours_and_cost()
        st.toggle(
            "Trucks may run part loaded, so that nobody gets more than they ordered",
            key="part_loads",
            help="Off, every truck leaves full: an order of 12 t then gets a whole load, or none.",
        )
        st.form_submit_button(
            "Use these",
            key="use_short_form",
            type="secondary" if inputs.short_form else "primary",
            on_click=partial(_submit, workspace, lacking),
        )


def _fields(form: ShortForm, settings: Settings) -> dict[str, object]:
    factory, fleet = form
    values: dict[str, object] = {
        "factory": factory.place,
        "country": factory.country,
        "bays": factory.bays,
        "day_start": _time(fleet.start),
        "day_end": _time(fleet.start + fleet.available_min),
        "cost_per_hour": fleet.cost_per_hour,
        "currency": settings.currency,
        "part_loads": settings.part_loads,
    }
    sizes = [*fleet.sizes, (0, 18_000), (0, 12_000), (0, 8_000)][:_SIZES]
    for index, (count, kg) in enumerate(sizes):
        values |= {f"truck_count_{index}": count, f"truck_tonnes_{index}": kg / 1000}
    return values


def _show_factory() -> None:
    place, country, bays = st.columns([4, 2, 3])
    place.text_input(
        "Where is the factory?",
        key="factory",
        placeholder="A postcode and town, such as 1312 Eclépens, or 46.65, 6.54",
    )
    countries = {"": "Work it out", **country_names()}
    country.selectbox(
        "Country of the postcodes",
        list(countries),
        format_func=countries.__getitem__,
        key="country",
    )
    bays.number_input(
        "How many trucks can load at once?",
        1,
        999,
        None,  # a number field that starts with a value cannot be emptied
        key="bays",
        placeholder="No limit",
        help="The factory's loading bays. The plan then staggers the trucks.",
    )


def _show_truck_sizes() -> None:
    for index, column in enumerate(st.columns(_SIZES)):
        label = "How many trucks?" if index == 0 else "Of another size"
        with column.container(horizontal=True, border=True):
            st.number_input(label, 0, 500, key=f"truck_count_{index}")
            st.number_input(
                "Each carries (t)", 0.5, 100.0, step=0.5, format="%g", key=f"truck_tonnes_{index}"
            )


def _show_hours_and_cost() -> None:
    start, end, cost, currency = st.columns(4, vertical_alignment="bottom")
    start.time_input("Trucks start at", key="day_start")
    end.time_input("They must be back by", key="day_end")
    cost.number_input(
        "A truck's cost per hour",
        0.0,
        1e7,
        None,
        5.0,
        "%g",
        key="cost_per_hour",
        placeholder="Optional",
        help="With the driver. The plans are then compared in money too.",
    )
    currency.text_input("Currency", key="currency", max_chars=8)


def _submit(workspace: Workspace, lacking: set[str]) -> None:
    state, form = st.session_state, ShortForm()
    settings = {"part_loads": state["part_loads"]}
    if "Depots" in lacking:
        form = form._replace(
            factory=Factory(state["factory"].strip(), state["country"], state["bays"])
        )
    if "Trucks" in lacking:
        form = form._replace(fleet=_fleet())
        settings["currency"] = state["currency"].strip() or Settings.currency
    if "Depots" in lacking and not form.factory.place:
        workspace.tell("error", "Say where the factory is: a postcode, a town or coordinates.")
    elif "Trucks" in lacking and not form.fleet.sizes:
        workspace.tell("error", "Give at least one truck.")
    elif not form.fleet.available_min:
        workspace.tell("error", "The trucks must be back later than they start.")
    elif (inputs := workspace.inputs) is not None:
        before = inputs.short_form or ShortForm()
        # Edits to a table stay unless its part of the form has changed.
        redone = {"Trucks": form.fleet != before.fleet, "Depots": form.factory != before.factory}
        edits = {name: table for name, table in inputs.edits.items() if not redone.get(name)}
        changed = replace(inputs, short_form=form, edits=edits).with_stated_settings(settings)
        if len(edits) < len(inputs.edits):
            workspace.revise(replace(workspace.work, inputs=changed))
        else:
            workspace.inputs = changed
        if redone["Trucks"] and form.fleet.start + form.fleet.available_min > MIDNIGHT:
            shift = hours(form.fleet.available_min)
            workspace.tell("info", f"The trucks are taken to work past midnight: {shift} in all.")


def _fleet() -> Fleet:
    state = st.session_state
    sizes = tuple(
        (count, round(state[f"truck_tonnes_{n}"] * 1000))
        for n in range(_SIZES)
        if (count := state[f"truck_count_{n}"])
    )
    start, end = (state[key].hour * 60 + state[key].minute for key in ("day_start", "day_end"))
    return Fleet(sizes, start, (end - start) % MIDNIGHT, state["cost_per_hour"] or None)


def _time(minute: int) -> datetime.time:
    return datetime.time(*divmod(minute % MIDNIGHT, 60))
