"""The pages, and which of them the menu offers."""

from typing import Literal, NamedTuple

import streamlit as st

from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._files import APP_ROOT


class MenuItem(NamedTuple):
    title: str
    needs: Literal["", "files", "day", "plan"] = ""
    section: str = ""


PAGES = {
    "start": MenuItem("Start"),
    "compare": MenuItem("Compare"),
    "board": MenuItem("Board", "day"),
    "tradeoff": MenuItem("Trade-off", "plan"),
    "map": MenuItem("Map", "plan"),
    "customers": MenuItem("Customers", "plan"),
    "orders": MenuItem("Orders", "plan"),
    "download": MenuItem("Download"),
    "tables": MenuItem("Edit the tables", "files", "More"),
    "roads": MenuItem("Roads", "", "More"),
    "history": MenuItem("History", "", "More"),
    "studies": MenuItem("Studies", "", "More"),
}
MOVED = ("trucks", "check", "replan")  # addresses that users may have kept


def page(name: str, *, visible: bool = True) -> st.Page:
    return st.Page(
        APP_ROOT / "pages" / f"{name}.py",
        title=PAGES[name].title,
        default=name == "start",
        visibility="visible" if visible else "hidden",
    )


def menu(workspace: Workspace | None) -> st.Page:
    """Draw the menu and return the page asked for. Hidden pages still answer to their address."""
    has = {
        "": True,
        "files": workspace and workspace.inputs,
        "day": workspace and (workspace.day or workspace.plans),
        "plan": workspace and workspace.plans,
    }
    sections: dict[str, list[st.Page]] = {}
    for name, entry in PAGES.items():
        sections.setdefault(entry.section, []).append(page(name, visible=bool(has[entry.needs])))
    sections[""] += [
        st.Page(APP_ROOT / "pages" / f"{name}.py", visibility="hidden") for name in MOVED
    ]
    return st.navigation(sections, position="top" if workspace else "hidden")


def link(name: str, label: str) -> None:
    st.page_link(page(name), label=label, icon=":material/arrow_forward:", icon_position="right")


def go_to(name: str) -> None:
    st.switch_page(page(name))
