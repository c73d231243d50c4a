"""Read the operator's secrets.toml. Any doubt about it shuts the door."""

import codecs
import importlib.util
import re
import threading
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import streamlit as st
from streamlit.errors import StreamlitSecretNotFoundError

from sdvrp_core._dashboard.login.policy import WORKING_DAY_HOURS, Policy
from sdvrp_core._domain.words import listed
from sdvrp_core._files import APP_ROOT

_AUTH_KEYS = ("redirect_uri", "cookie_secret", "client_id", "client_secret", "server_metadata_url")
_LISTS = ("tenants", "groups", "users", "domains")
_MOST_HOURS = 30 * 24  # as long as Streamlit's cookie lasts
_GUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_ANY_TENANT = re.compile(r"//login\.microsoftonline\.\w+/(common|organizations)/", re.IGNORECASE)
_insisted = threading.Event()


class LoginSetupError(Exception):
    """The log-in is set up by halves, so nobody is let in."""


def insist_on_login() -> None:
    """A server that started with a log-in stays shut if its secrets file goes away."""
    _insisted.set()


def policy_on_disk() -> Policy | None:
    """For the launcher: `st.secrets` would fix Streamlit's options before they are known."""
    secrets: dict[str, Any] = {}
    for folder in (Path.home(), Path.cwd(), APP_ROOT):
        path = folder / ".streamlit" / "secrets.toml"
        try:
            data = path.read_bytes() if path.exists() else b""
            # As Windows PowerShell writes files.
            if data.startswith((codecs.BOM_UTF8, codecs.BOM_UTF16_LE)):
                raise ValueError("it must be saved as UTF-8 without a byte order mark (BOM)")
            secrets |= tomllib.loads(data.decode())
        except (OSError, ValueError) as error:
            raise LoginSetupError(f"{path} cannot be read: {error}.") from error
    return parse_policy(secrets)


def configured_policy() -> Policy | None:
    """None on a server without log-in."""
    try:
        secrets = {name: st.secrets[name] for name in st.secrets}
    except StreamlitSecretNotFoundError as error:
        # Streamlit raises the same for a missing file and for one with a typing error.
        if error.__cause__ is not None:
            raise LoginSetupError(f"secrets.toml cannot be read: {error.__cause__}.") from error
        secrets = {}
    return parse_policy(secrets)


def parse_policy(secrets: Mapping[str, Any]) -> Policy | None:
    if "auth" not in secrets and "access" not in secrets and not _insisted.is_set():
        return None
    host, access = _host(_section(secrets, "auth")), _section(secrets, "access")
    # A misspelt `groups` beside `tenants` would admit the whole organisation.
    if unknown := [key for key in access if key not in (*_LISTS, "hours")]:
        raise LoginSetupError(
            f"[access] in secrets.toml has {listed(unknown)}, but takes only "
            f"{listed([*_LISTS, 'hours'])}."
        )
    lists = {key: _names(access, key) for key in _LISTS}
    if not any(lists[key] for key in _LISTS if key != "tenants" or set(access) <= {key, "hours"}):
        raise LoginSetupError(
            'Nobody may log in: list users = ["name@example.com"], domains = ["example.com"], '
            "groups or tenants under [access] in secrets.toml, and remove empty lists."
        )
    if not all(map(_GUID.fullmatch, lists["tenants"])):
        raise LoginSetupError(
            "tenants under [access] in secrets.toml takes Entra's Directory (tenant) IDs, such as "
            "11111111-2222-3333-4444-555555555555, and not names."
        )
    hours = access.get("hours", WORKING_DAY_HOURS)
    if type(hours) not in (int, float) or not 0 < hours <= _MOST_HOURS:
        raise LoginSetupError(
            f"hours under [access] in secrets.toml must be a number above 0, up to {_MOST_HOURS}."
        )
    if importlib.util.find_spec("authlib") is None:
        raise LoginSetupError(
            'The log-in needs an extra: pip install -c constraints.txt ".[login]" in the '
            "planner's folder."
        )
    return Policy(host=host, hours=hours, **lists)


def _host(auth: Mapping[str, Any]) -> str:
    if missing := [key for key in _AUTH_KEYS if not auth.get(key)]:
        raise LoginSetupError(f"[auth] in secrets.toml lacks {', '.join(missing)}.")
    if shared := _ANY_TENANT.search(str(auth["server_metadata_url"])):
        # Its issuer is a placeholder that no token matches, so each log-in would fail unexplained.
        raise LoginSetupError(
            f"In server_metadata_url in secrets.toml, replace “{shared[1]}” by your Directory "
            "(tenant) ID."
        )
    if not (host := urlsplit(str(auth["redirect_uri"])).hostname):
        raise LoginSetupError("redirect_uri in secrets.toml must be a whole web address.")
    return host


def _section(secrets: Mapping[str, Any], name: str) -> Mapping[str, Any]:
    section = secrets.get(name)
    return section if isinstance(section, Mapping) else {}


def _names(access: Mapping[str, Any], key: str) -> frozenset[str]:
    names = access.get(key, [])
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise LoginSetupError(f'{key} under [access] in secrets.toml must be a list: ["…"].')
    return frozenset(name.strip().lower().removeprefix("@") for name in names) - {""}
