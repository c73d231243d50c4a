"""The log-in as users meet it: the door, their account, and the end of the working day."""

import logging
import math
import time
from contextlib import suppress

import streamlit as st

from sdvrp_core._dashboard.login.policy import Claims, Policy, person_of
from sdvrp_core._dashboard.login.setup import LoginSetupError, configured_policy
from sdvrp_core._domain.words import counted, hours
from sdvrp_core._history.errors import StoreError
from sdvrp_core._history.people import Person
from sdvrp_core._history.store import Store
from sdvrp_core._present.text import markdown_text

WARNING_SECONDS = 15 * 60
_WATCH_SECONDS = 30
_EVERYONE = Person("", "", "")  # the one user of a server without log-in
_log = logging.getLogger("sdvrp")


def admitted(claims: Claims) -> Person | None:
    """None if they may not enter, or no longer."""
    try:
        policy = configured_policy()
    except LoginSetupError:
        return None
    if policy is None:
        return _EVERYONE
    is_current = claims.get("is_logged_in") and policy.seconds_left(claims, time.time()) > 0
    return person_of(claims) if is_current and not policy.refusal(claims) else None


def admit() -> Person | None:
    """The user of this session, who is given what was saved under their address."""
    person = admitted(st.user.to_dict())
    if person and person.id and _once("welcomed", person):
        with suppress(StoreError):  # the pages that read the database say what is wrong with it
            Store(person.id).welcome(person)
    return person


def show_door() -> None:
    """All that someone sees who may not enter."""
    st.title("Delivery planner", anchor=False)
    try:
        policy = configured_policy()
    except LoginSetupError as error:
        st.error(markdown_text(f"The log-in is not set up properly. {error}"))
        return
    claims = st.user.to_dict()
    if policy is None or not claims.get("is_logged_in"):
        st.write("Log in with your company account to plan deliveries.")
        st.button("Log in", type="primary", on_click=st.login)
    elif reason := policy.refusal(claims):
        name = person_of(claims).name
        if _once("refused", reason):
            _log.warning("Log-in refused for %r: %r", name, reason)
        title = f"The account {name} may not use this planner"
        st.error(markdown_text(reason), title=markdown_text(title))
        st.write("Show this to the person who runs the planner, or use another account.")
        st.button("Log out", on_click=st.logout)
    else:
        lasts = hours(policy.hours * 60)
        st.write(f"Your log-in ended after {lasts}. Log in again to go on: your open work is kept.")
        st.button("Log in again", type="primary", on_click=st.login)


def show_account(person: Person) -> None:
    if (policy := configured_policy()) is None:
        return
    with st.container(key="account"), st.popover("Account", type="tertiary"):
        st.text(person.name)
        st.button("Log out", on_click=st.logout)
    _watch_the_clock(policy)


def _watch_the_clock(policy: Policy) -> None:
    """Warn in time for a form to be finished, then shut even a page on which nobody clicks."""
    claims = st.user.to_dict()
    warning = min(WARNING_SECONDS, policy.hours * 3600 / 4)

    @st.fragment(run_every=min(_WATCH_SECONDS, warning))
    def watch() -> None:
        if admitted(claims) is None:
            st.rerun()
        if (left := policy.seconds_left(claims, time.time())) < warning:
            with st.container(horizontal=True, vertical_alignment="center"):
                minutes = counted(math.ceil(left / 60), "minute")
                st.warning(f"Your log-in ends in {minutes}. Finish what you are typing.")
                st.button("Log in again", on_click=st.login)

    watch()


def _once(key: str, value: object) -> bool:
    """Whether this session meets the value for the first time."""
    is_new = st.session_state.get(key) != value
    st.session_state[key] = value
    return bool(is_new)
