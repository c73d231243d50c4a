"""Find the workspace of the browser that is asking."""

import re
import secrets

import streamlit as st

from sdvrp_core._dashboard.state.workspace import Workspace, Workspaces

WORKSPACES = Workspaces()
COOKIE = "sdvrp_browser"
_TOKEN = re.compile(r"[0-9a-f]{32}")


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
    """Streamlit can read cookies but not set them. This one lasts until the browser closes."""
    cookie = f"{COOKIE}={st.session_state[COOKIE]}; path=/; SameSite=Lax"
    secure = "(location.protocol === 'https:' ? '; Secure' : '')"
    return f"<script>document.cookie = '{cookie}' + {secure};</script>"
