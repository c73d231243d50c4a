"""Start Streamlit, and get the process ready for its first user."""

import importlib
import threading
from collections.abc import Sequence
from functools import cache

from streamlit import net_util
from streamlit.web import cli

from sdvrp_core._dashboard.login import media, setup
from sdvrp_core._files import APP_ROOT
from sdvrp_core._solve.jobs.job import warm_up

_SLOW_TO_IMPORT = ("pandas", "pyarrow", "plotly.graph_objects", "folium")


def serve(options: Sequence[str], *, insist_on_login: bool) -> None:
    """Run the dashboard until it is interrupted. Streamlit finds .streamlit/ beside app.py."""
    if insist_on_login:
        setup.insist_on_login()
    prepare()
    cli.main(["run", str(APP_ROOT / "app.py"), *options], "streamlit", standalone_mode=False)


@cache
def prepare() -> None:
    """Once a process. Pages call it too, since `streamlit run` bypasses the launcher."""
    forbid_address_lookups()
    media.guard_downloads()
    warm_up()
    threading.Thread(target=_import_libraries, name="sdvrp-imports", daemon=True).start()


def forbid_address_lookups() -> None:
    """When a foreign page knocks, Streamlit asks the internet for this machine's address.

    It has no option against that.
    """
    for lookup in ("get_external_ip", "get_internal_ip"):
        setattr(net_util, lookup, lambda: None)


def _import_libraries() -> None:
    for name in _SLOW_TO_IMPORT:
        importlib.import_module(name)
