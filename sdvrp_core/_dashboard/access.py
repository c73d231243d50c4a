"""Who may use the dashboard: everyone, or those on the operator's list after an OIDC log-in."""

import importlib.util
import threading
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from sdvrp_core._files import APP_ROOT
from sdvrp_core._present.text import markdown_text

_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_insisted = threading.Event()


class LoginSetupError(Exception):
    """The log-in is set up by halves, so nobody is let in."""


@dataclass(frozen=True)
class Login:
    host: str  # where the provider sends users back to
    users: frozenset[str]
    domains: frozenset[str]

    def admits(self, claims: Mapping[str, Any]) -> bool:
        # Some providers leave `email_verified` out, and some send it as text.
        if str(claims.get("email_verified", True)).lower() != "true":
            return False
        email = email_of(claims)
        name, _, domain = email.partition("@")
        return bool(name) and (email in self.users or domain in self.domains)


def email_of(claims: Mapping[str, Any]) -> str:
    return str(claims.get("email") or "").strip().lower()


def insist_on_login() -> None:
    """A server that started with a log-in stays shut if its secrets file goes away."""
    _insisted.set()


def login_on_disk() -> Login | None:
    """For the launcher: `st.secrets` would fix Streamlit's options before they are known."""
    secrets: dict[str, Any] = {}
    for folder in (Path.home(), Path.cwd(), APP_ROOT):
        path = folder / ".streamlit" / "secrets.toml"
        try:
            if path.exists():
                secrets |= tomllib.loads(path.read_text(encoding="utf-8"))
        except (OSError, ValueError) as error:
            raise LoginSetupError(f"{path} cannot be read: {error}.") from error
    return parse_login(secrets)


def configured_login() -> Login | None:
    try:
        secrets = {name: st.secrets[name] for name in st.secrets}
    except StreamlitSecretNotFoundError as error:
        # Streamlit raises the same for a missing file and for one with a typing error.
        if error.__cause__ is not None:
            raise LoginSetupError(f"secrets.toml cannot be read: {error.__cause__}.") from error
        secrets = {}
    return parse_login(secrets)


def parse_login(secrets: Mapping[str, Any]) -> Login | None:
    if "auth" not in secrets and "access" not in secrets and not _insisted.is_set():
        return None
    auth, access = (_section(secrets, name) for name in ("auth", "access"))
    if missing := [key for key in _AUTH_KEYS if not auth.get(key)]:
        raise LoginSetupError(f"[auth] in secrets.toml lacks {', '.join(missing)}.")
    host = urlsplit(str(auth["redirect_uri"])).hostname
    if not host:
        raise LoginSetupError("redirect_uri in secrets.toml must be a whole web address.")
    users, domains = (_names(access, key) for key in ("users", "domains"))
    if not users and not domains:
        raise LoginSetupError(
            'Nobody may log in: list users = ["name@example.com"] or domains = ["example.com"] '
            "under [access] in secrets.toml."
        )
    if importlib.util.find_spec("authlib") is None:
        raise LoginSetupError('The log-in needs an extra: pip install "streamlit[auth]".')
    return Login(host, users, domains)


def _section(secrets: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    section = secrets.get(name)
    return section if isinstance(section, Mapping) else {}


def _names(access: Mapping[str, Any], key: str) -> frozenset[str]:
    names = access.get(key, [])
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise LoginSetupError(f'{key} under [access] in secrets.toml must be a list: ["…"].')
    return frozenset(name.strip().lower().removeprefix("@") for name in names) - {""}


def admitted_user() -> str | None:
    """The user's e-mail address, "" on a server without log-in, None if they may not enter."""
    try:
        login = configured_login()
    except LoginSetupError:
        return None
    if login is None:
        return ""
    claims = st.user.to_dict()
    return email_of(claims) if claims.get("is_logged_in") and login.admits(claims) else None


def show_door() -> None:
    """All that someone sees who may not enter."""
    st.title("Delivery planner", anchor=False)
    try:
        configured_login()
    except LoginSetupError as error:
        st.error(markdown_text(f"The log-in is not set up properly. {error}"))
        return
    if st.user.get("is_logged_in"):
        who = email_of(st.user.to_dict()) or "This account"
        st.error(markdown_text(f"{who} may not use this planner. Ask the person who runs it."))
        st.button("Log out", on_click=st.logout)
    else:
        st.write("Log in with your company account to plan deliveries.")
        st.button("Log in", type="primary", on_click=st.login)
