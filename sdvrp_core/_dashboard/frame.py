"""What surrounds every page: set-up, log-in, the menu, progress and messages."""

import re
import secrets
from contextvars import ContextVar
from pathlib import Path

import streamlit as st
from streamlit.runtime.scriptrunner import get_script_run_ctx

from sdvrp_core._dashboard import navigation, server, status, widgets
from sdvrp_core._dashboard.day import undo
from sdvrp_core._dashboard.login import door
from sdvrp_core._dashboard.state import solving
from sdvrp_core._dashboard.state.workspace import Workspace
from sdvrp_core._dashboard.state.workspaces import Workspaces
from sdvrp_core._history.open_work import KEPT_DAYS

_HERE = Path(__file__).parent
_STYLE = (_HERE / "style.css").read_text(encoding="utf-8")
_LOGO = (_HERE / "logo.svg").read_text(encoding="utf-8")
_framed: ContextVar[Workspace | None] = ContextVar("framed", default=None)
WORKSPACES = Workspaces()
COOKIE = "sdvrp_browser"
_TOKEN = re.compile(r"[0-9a-f]{32}")


def run_app() -> None:
    workspace, page = _surround()
    token = _framed.set(workspace)
    try:
        page.run()
    finally:
        _framed.reset(token)


def enter(*, live: bool = False) -> Workspace:
    """The first call of every page. A `live` page is redrawn as better plans arrive.

    Streamlit runs a page without app.py when a deep link is the server's first request, so
    the page must be able to put the frame, and with it the log-in, around itself.
    """
    workspace = _framed.get() or _frame_page_alone()
    with st.container(key="status"):
        status.show_progress(workspace, live=live)
        while workspace.notices:
            widgets.message(*workspace.notices.pop(0))
        workspace.keep_again()
        if workspace.unkept:
            widgets.message("warning", [workspace.unkept])
        undo.show_offer(workspace)
    return workspace


def _frame_page_alone() -> Workspace:
    context = get_script_run_ctx()
    if context is not None and Path(context.main_script_path).parent.name != "pages":
        # Drawn from here, its widgets would get other ids than in the next run, and lose a click.
        run_app()
        st.stop()
    return _surround()[0]  # the page itself was started, with no app.py to hand over to


def _surround() -> tuple[Workspace, st.Page]:
    st.set_page_config(page_title="Delivery planner", page_icon=_LOGO, layout="wide")
    server.prepare()
    person = door.admit()
    if person is None:
        navigation.menu(None)
        with st.container(horizontal_alignment="center"), st.container(width=460):
            st.space("xlarge")
            st.image(_LOGO, width=56)
            door.show_door()
        st.stop()
    workspace = open_workspace(person.id)
    solving.collect(workspace)
    page = navigation.menu(workspace)
    st.logo(_LOGO, size="large")
    with st.container(key="unseen"):
        st.html(f"<style>{_STYLE}</style>")
        st.html(cookie_script(), unsafe_allow_javascript=True)
    door.show_account(person)
    return workspace, page


def open_workspace(user: str) -> Workspace:
    """A refresh loses Streamlit's session, so a random cookie tells browsers apart.

    Unlike an id in the address, it is not given away by sending someone a link.
    """
    if COOKIE not in st.session_state:
        cookie = st.context.cookies.get(COOKIE)
        known = isinstance(cookie, str) and _TOKEN.fullmatch(cookie)
        st.session_state[COOKIE] = cookie if known else secrets.token_hex(16)
    return WORKSPACES.open(user, st.session_state[COOKIE])


def cookie_script() -> str:
    """Streamlit can read cookies but not set them. This one lasts as long as open work is kept."""
    seconds = KEPT_DAYS * 24 * 3600
    cookie = f"{COOKIE}={st.session_state[COOKIE]}; path=/; max-age={seconds}; SameSite=Lax"
    secure = "(location.protocol === 'https:' ? '; Secure' : '')"
    return f"<script>document.cookie = '{cookie}' + {secure};</script>"
