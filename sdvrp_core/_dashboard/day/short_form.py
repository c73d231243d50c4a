"""For someone who has only an order list: where the factory is, and which trucks there are."""

from dataclasses import replace
from functools import partial

import streamlit as st

from sdvrp_core._dashboard import widgets
from sdvrp_core._dashboard.state.inputs import COMPANY_TABLES, Inputs, ShortForm
from sdvrp_core._dashboard.state.workspace import Workspace

_SIZES = 3
_COUNTRIES = {
    "": "Work it out",
    "CH": "Switzerland",
    "LI": "Liechtenstein",
    "DE": "Germany",
    "AT": "Austria",
    "FR": "France",
    "IT": "Italy",
}


def show_short_form(workspace: Workspace, inputs: Inputs) -> None:
    lacking = set(inputs.files.draft.missing)
    if not lacking or not lacking <= COMPANY_TABLES:
        return
    if inputs.reading.day is not None:
        with st.expander("Factory and trucks"):
            _show_form(workspace, inputs.short_form, lacking)
    else:
        widgets.message("info", ["The orders are read. A few facts more, and they can be planned."])
        _show_form(workspace, inputs.short_form, lacking)


def _show_form(workspace: Workspace, form: ShortForm | None, lacking: set[str]) -> None:
    form = form or ShortForm("", "", ((5, 27_000),))
    with st.form("short_form", border=False):
        if "Depots" in lacking:
            place, country, bays = st.columns([4, 2, 3])
            place.text_input(
                "Where is the factory?",
                form.factory,
                key="factory",
                placeholder="A postcode and town, such as 1312 Eclépens, or 46.65, 6.54",
            )
            country.selectbox(
                "Country of the postcodes",
                list(_COUNTRIES),
                list(_COUNTRIES).index(form.country),
                format_func=_COUNTRIES.__getitem__,
                key="country",
            )
            st.session_state.setdefault("bays", form.bays)
            bays.number_input(
                "How many trucks can load at once?",
                1,
                999,
                None,  # a number field that starts with a value cannot be emptied
                key="bays",
                placeholder="No limit",
                help="The factory's loading bays. The plan then staggers the trucks.",
            )
        if "Trucks" in lacking:
            _show_truck_sizes(form)
        st.form_submit_button(
            "Use these",
            key="use_short_form",
            type="secondary" if form.factory else "primary",
            on_click=partial(_submit, workspace, lacking),
        )


def _show_truck_sizes(form: ShortForm) -> None:
    sizes = [*form.trucks, (0, 18_000), (0, 12_000), (0, 8_000)][:_SIZES]
    for index, column in enumerate(st.columns(_SIZES)):
        count, kg = sizes[index]
        label = "How many trucks?" if index == 0 else "Of another size"
        with column.container(horizontal=True, border=True):
            st.number_input(label, 0, 500, count, key=f"truck_count_{index}")
            st.number_input(
                "Each carries (t)", 0.5, 100.0, kg / 1000, 0.5, "%g", key=f"truck_tonnes_{index}"
            )


def _submit(workspace: Workspace, lacking: set[str]) -> None:
    state = st.session_state
    factory = state["factory"].strip() if "Depots" in lacking else ""
    sizes = range(_SIZES if "Trucks" in lacking else 0)
    trucks = tuple(
        (count, round(state[f"truck_tonnes_{n}"] * 1000))
        for n in sizes
        if (count := state[f"truck_count_{n}"])
    )
    if "Depots" in lacking and not factory:
        workspace.tell("error", "Say where the factory is: a postcode, a town or coordinates.")
    elif "Trucks" in lacking and not trucks:
        workspace.tell("error", "Give at least one truck.")
    elif (inputs := workspace.inputs) is not None:
        form = ShortForm(factory, state.get("country", ""), trucks, state.get("bays"))
        before = inputs.short_form or ShortForm("", "", ())
        # Edits to a table stay unless its part of the form has changed.
        redone = {
            "Trucks": form.trucks != before.trucks,
            "Depots": form._replace(trucks=()) != before._replace(trucks=()),
        }
        edits = {name: table for name, table in inputs.edits.items() if not redone.get(name)}
        workspace.inputs = replace(inputs, short_form=form, edits=edits)
