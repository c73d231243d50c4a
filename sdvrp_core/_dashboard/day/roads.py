"""Real road times: which roads are in use, and preparing a region."""

from collections import Counter
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO

import platformdirs
import streamlit as st

from sdvrp_core._dashboard import navigation, status, widgets
from sdvrp_core._dashboard.state.road_build import BUILDS, RoadBuild
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.words import listed
from sdvrp_core._present.text import markdown_text
from sdvrp_core._travel.extract.build import WHERE_FROM
from sdvrp_core._travel.extract.engine import what_is_lacking
from sdvrp_core._travel.extract.store import (
    Roads,
    RoadsError,
    megabytes,
    prepared_roads,
    remove_roads,
)
from sdvrp_core._travel.routing.choice import how_to_get_roads, source_of_times
from sdvrp_core._travel.routing.router import RoutingError

_SOURCES = {"given": "from its Travel table", "server": "from roads", "estimate": "estimated"}


def follow_roads(workspace: Workspace) -> None:
    """Read the open day again if the roads have changed since, whoever changed them."""
    roads = _prepared()
    now = roads.id if roads else ""
    if workspace.choices.setdefault("roads", now) != now:
        workspace.choices["roads"] = now
        workspace.change(estimate=False)


def show_hint(workspace: Workspace) -> None:
    day = workspace.day
    if day and any(row.source == "estimate" for row in day.travel) and how_to_get_roads():
        navigation.link("roads", "Get road times")


def show_roads(workspace: Workspace) -> None:
    build = BUILDS.latest
    running = build is not None and not build.finished
    follow_roads(workspace)
    is_own = workspace.choices.get("road_build") is build
    if build and build.failure and is_own:
        widgets.message("info" if build.cancelled else "error", [build.failure])
    _show_in_use(workspace, running)
    with st.container(border=True):
        widgets.heading("Prepare a region")
        if lacking := what_is_lacking():
            widgets.message("info", [lacking])
        elif build and running:
            _show_progress(build)
        else:
            _show_choice(workspace)


def _prepared() -> Roads | None:
    with suppress(RoutingError):
        return prepared_roads()
    return None


def _show_in_use(workspace: Workspace, running: bool) -> None:
    roads = _prepared()
    widgets.message("success" if roads and not what_is_lacking() else "info", [source_of_times()])
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        if day := workspace.day:
            routes = {(frozenset((r.origin, r.destination)), r.source) for r in day.travel}
            count: Counter[str] = Counter(source for _, source in routes)
            parts = [f"{count[key]:,} {text}" for key, text in _SOURCES.items() if count[key]]
            st.markdown(f"Routes of the open day: {listed(parts)}.", width="content")
            navigation.link("start", "Back to the day")
        if roads and not running:
            with st.popover("Remove the roads", type="tertiary", icon=":material/delete:"):
                st.write("Everyone's later plans will then use the estimate.")
                st.button("Remove", key="remove_roads", on_click=partial(_remove, workspace))


def _show_choice(workspace: Workspace) -> None:
    st.markdown(
        f"1. Download the `.osm.pbf` file of your region from [{WHERE_FROM}](https://{WHERE_FROM})"
        ". It is free. Take the smallest that holds all your depots and customers.\n"
        "2. Choose it here. A small country takes some minutes, a large one an hour or more. "
        "You can go on planning meanwhile."
    )
    for number, (path, size) in enumerate(_downloaded()):
        with st.container(horizontal=True, vertical_alignment="center"):
            start = partial(_start, workspace, path)
            st.button("Prepare", key=f"prepare_{number}", type="primary", on_click=start)
            st.markdown(markdown_text(f"{path.name} ({megabytes(size)}), found in Downloads"))
    upload = st.file_uploader("Upload a file", type="pbf", key="extract")
    if upload:
        start = partial(_start, workspace, upload)
        st.button("Prepare the uploaded file", key="prepare", type="primary", on_click=start)
    widgets.note(
        "A file that is too large to upload appears above once it lies in the Downloads folder of "
        "the computer that runs the planner. The roads serve everyone who uses this planner, and "
        "replace the earlier ones. Roads: © OpenStreetMap contributors."
    )


def _downloaded() -> list[tuple[Path, int]]:
    """The newest extracts, with their sizes."""
    try:
        found = {
            path: path.stat() for path in platformdirs.user_downloads_path().glob("*.osm*.pbf")
        }
    except OSError:
        return []
    newest = sorted(found, key=lambda path: -found[path].st_mtime)[:5]
    return [(path, found[path].st_size) for path in newest]


def _show_progress(build: RoadBuild) -> None:
    polls = 0

    @st.fragment(run_every=0.5)
    def poll() -> None:
        nonlocal polls
        polls += 1
        if polls > 1 and build.finished:
            st.rerun()
        text = f"{build.name} · {build.progress}"
        status.progress_row(build.progress.share, text, build, key="stop_roads")

    poll()
    widgets.note("You may leave this page. Until the end, plans get their times as before.")


def _start(workspace: Workspace, source: Path | BinaryIO) -> None:
    BUILDS.start(source)
    workspace.choices["road_build"] = BUILDS.latest


def _remove(workspace: Workspace) -> None:
    try:
        remove_roads()
    except RoadsError as error:
        workspace.tell("error", str(error))
