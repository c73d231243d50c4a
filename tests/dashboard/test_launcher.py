"""Nothing here listens: the server is never started."""

import argparse
import tomllib

import pytest
from streamlit import net_util
from streamlit.web.server.server_util import is_url_from_allowed_origins

from sdvrp_core._cli import launcher
from sdvrp_core._cli.console import UsageError
from sdvrp_core._cli.main import main
from sdvrp_core._dashboard import server
from sdvrp_core._files import APP_ROOT
from tests.dashboard.logins import secrets_toml


def options(*flags, login_host=None):
    parser = argparse.ArgumentParser()
    launcher.add_arguments(parser)
    return launcher.server_options(parser.parse_args(flags), login_host)


@pytest.fixture
def served(monkeypatch, tmp_path):
    """What the launcher would have served, from an empty folder."""
    calls = []
    monkeypatch.setattr(server, "serve", lambda flags, **more: calls.append((flags, more)))
    monkeypatch.setattr("pathlib.Path.home", lambda: tmp_path)
    monkeypatch.chdir(tmp_path)
    (tmp_path / ".streamlit").mkdir()
    return calls


def test_the_default_is_loopback_under_loopback_names():
    assert options() == [
        "--server.address=127.0.0.1",
        "--server.allowedHosts=127.0.0.1",
        "--server.allowedHosts=localhost",
        "--server.allowedHosts=::1",
    ]


def test_streamlit_run_gets_the_same_defaults():
    config = tomllib.loads((APP_ROOT / ".streamlit" / "config.toml").read_text())
    assert config["server"]["address"] == "127.0.0.1"
    assert set(config["server"]["allowedHosts"]) == set(launcher.LOOPBACK_NAMES)
    assert config["server"]["showEmailPrompt"] is False
    assert config["browser"]["gatherUsageStats"] is False
    assert config["client"]["toolbarMode"] == "minimal"
    assert config["runner"]["postScriptGC"] is False


@pytest.mark.parametrize(
    "flag", ["--host=0.0.0.0", "--host=::", "--host=", "--host=pc.test", "--allow-host=pc.test"]
)
def test_serving_other_machines_without_login_is_refused(flag, served, capsys):
    assert main([flag]) == 2
    assert "--without-login" in capsys.readouterr().err
    assert served == []


def test_it_can_be_told_to_all_the_same():
    flags = options("--host=0.0.0.0", "--without-login", "--allow-host=pc.test")
    assert "--server.allowedHosts=pc.test" in flags
    assert "--browser.serverAddress=pc.test" in flags
    with pytest.raises(UsageError, match="--allow-host"):
        options("--host=0.0.0.0", "--without-login")


def test_a_login_opens_the_server_under_its_own_name(served, tmp_path):
    (tmp_path / ".streamlit" / "secrets.toml").write_text(secrets_toml("https://plan.test"))
    assert main(["--host=0.0.0.0"]) == 0
    [(flags, more)] = served
    assert "--server.allowedHosts=plan.test" in flags
    assert more == {"insist_on_login": True}


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("[auth\n", "cannot be read"),
        ('[access]\nusers = ["a@b.test"]\n', "client_id"),
        (secrets_toml("https://plan.test").partition("[access]")[0], "Nobody may log in"),
        ("\N{BYTE ORDER MARK}" + secrets_toml("https://plan.test"), "byte order mark"),
    ],
)
def test_a_login_set_up_by_halves_is_refused(text, named, served, tmp_path, capsys):
    (tmp_path / ".streamlit" / "secrets.toml").write_text(text, encoding="utf-8")
    assert main([]) == 2
    assert named in capsys.readouterr().err
    assert served == []


def test_a_foreign_origin_causes_no_address_lookup(monkeypatch):
    asked = []
    for lookup in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: asked.append(True))
    is_url_from_allowed_origins("http://elsewhere.test")
    assert asked  # Streamlit does ask, unless it is stopped

    asked.clear()
    server.forbid_address_lookups()
    assert not is_url_from_allowed_origins("http://elsewhere.test")
    assert not asked
