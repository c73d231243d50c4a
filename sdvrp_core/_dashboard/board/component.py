"""The timeline with its tray and map: a Streamlit component whose files are in `frontend/`."""

import json
from functools import cache, partial
from pathlib import Path
from typing import Any

import msgspec
import streamlit as st
from xstatic.pkg import leaflet

from sdvrp_core._dashboard.board import actions, incidents
from sdvrp_core._dashboard.state import driving
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._domain.plan import Plan
from sdvrp_core._present import maps
from sdvrp_core._present.board.places import map_data
from sdvrp_core._present.board.rows import board_data

_FRONTEND, _MAPS = Path(__file__).parent / "frontend", Path(maps.__file__).parent
_LEAFLET = Path(leaflet.BASE_DIR)
_KEY, _ANSWERED = "board", "board_answered"
_CARTOGRAPHY = """
const { L } = window;
export { L, drawBaseMap, drawName, drawTowns, freeSpace, pin, tooltip };
"""


def show_board(workspace: Workspace, plan: Plan) -> None:
    board = driving.board_of(workspace)
    answer = board.answer
    data = board_data(plan, board.before) | {
        "revision": actions.revision(plan),
        "answered": st.session_state.get(_ANSWERED, ""),
        "busy": actions.is_replanning(workspace),
        "canUndo": bool(board.undo),
        "canRedo": bool(board.redo),
        "answer": answer and vars(answer) | {"place": answer.place and answer.place._asdict()},
        "map": map_data(plan.day),
    }
    _component()(key=_KEY, data=data, on_action_change=partial(_act, workspace))


def _act(workspace: Workspace) -> None:
    try:
        action = msgspec.convert(st.session_state[_KEY].action, actions.Action)
    except msgspec.ValidationError:
        return  # from a page that was loaded before an update
    st.session_state[_ANSWERED] = action.id
    if action.kind in incidents.TITLES:
        incidents.ask(action.kind, action.source)
    else:
        actions.apply(workspace, action)


@cache
def _component() -> Any:
    sources = {path.name: _read(path) for path in sorted(_FRONTEND.glob("*.js"))}
    loader = sources.pop("loader.js")
    scripts = _read(_LEAFLET / "leaflet.js", _MAPS / "base_map.js", _MAPS / "routes.js")
    sources["cartography.js"] = scripts + _CARTOGRAPHY
    return st.components.v2.component(
        "sdvrp_board",
        html=_read(_FRONTEND / "board.html"),
        css=_read(_LEAFLET / "leaflet.css", _MAPS / "routes.css", *sorted(_FRONTEND.glob("*.css"))),
        js=f"const SOURCES = {json.dumps(sources)};\n{loader}",
    )


def _read(*paths: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)
