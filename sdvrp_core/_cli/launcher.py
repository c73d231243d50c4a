"""`sdvrp` with no subcommand: start the dashboard."""

import argparse
import ipaddress

from sdvrp_core._cli.console import UsageError, warn
from sdvrp_core._solve.jobs.runtime import missing_runtime

LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("dashboard")
    group.add_argument(
        "--host", default="127.0.0.1", help="address to listen on (default: this machine only)"
    )
    group.add_argument("--port", type=_port, help="default: the first free one from 8501")
    group.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a further name under which browsers reach the server",
    )
    group.add_argument(
        "--without-login",
        action="store_true",
        help="serve other machines although no log-in is set up",
    )
    group.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(args: argparse.Namespace) -> int:
    from sdvrp_core._dashboard import server
    from sdvrp_core._dashboard.login import setup

    try:
        login = setup.policy_on_disk()
    except setup.LoginSetupError as error:
        raise UsageError(str(error)) from error
    options = server_options(args, login.host if login else None)
    if lacking := missing_runtime():
        warn(lacking)
    server.serve(options, insist_on_login=login is not None)
    return 0


def server_options(args: argparse.Namespace, login_host: str | None) -> list[str]:
    """Streamlit's flags. `login_host` is where the log-in returns to; None if there is none."""
    names = [*args.allow_host, *([login_host] if login_host else [])]
    # A further name means that a proxy forwards other machines, even to a loopback address.
    outside = [name for name in (args.host, *args.allow_host) if not _is_loopback(name)]
    if outside and login_host is None and not args.without_login:
        raise UsageError(
            f"With {outside[0] or 'an empty --host'}, anyone who can reach this machine could use "
            "the planner and read what is saved. Set up a log-in (see docs/deployment.md), or "
            "add --without-login if you trust the whole network."
        )
    if not _is_wildcard(args.host):
        names.append(args.host)
    elif not names:
        raise UsageError("Add --allow-host NAME, the name or address that users will type.")
    hosts = list(dict.fromkeys([*names, *LOOPBACK_NAMES]))
    options = [f"--server.address={args.host}", *(f"--server.allowedHosts={h}" for h in hosts)]
    # Left unset on a wildcard address, this makes Streamlit ask an outside service for ours.
    if _is_wildcard(args.host) or login_host:
        options.append(f"--browser.serverAddress={login_host or hosts[0]}")
    if args.port is not None:
        options.append(f"--server.port={args.port}")
    if args.no_browser:
        options.append("--server.headless=true")
    return options


def _port(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 65536:
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 1 to 65535")
    return int(text)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _is_wildcard(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_unspecified
    except ValueError:
        return not host
