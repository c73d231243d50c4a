import shutil
import time

import pytest

from sdvrp_core._dashboard import frame
from sdvrp_core._dashboard.navigation import PAGES
from sdvrp_core._history.store import Store
from tests.builders import make_day
from tests.dashboard.logins import TENANT, claims_of
from tests.dashboard.visitor import Visitor
from tests.released.test_stored import OWNER, STORED

HOUR = 3600


@pytest.mark.parametrize("script", ["app.py", *(f"pages/{page}.py" for page in PAGES)])
def test_every_page_is_shut_even_when_it_runs_without_the_app(script):
    for email, label in (("", "Log in"), ("stranger@elsewhere.test", "Log out")):
        app = Visitor(email, script=script).app
        assert [button.label for button in app.button] == [label]
        assert [title.value for title in app.title] == ["Delivery planner"]
    assert len(frame.WORKSPACES) == 0


def test_a_login_with_no_list_admits_nobody():
    visitor = Visitor("a@cement.test")
    assert visitor.app.button(key="sample_small")
    del visitor.app.secrets["access"]
    assert "Nobody may log in" in visitor.run().said("error")
    assert not visitor.app.button


def test_the_reason_for_a_refusal_is_shown_and_logged_once(caplog):
    visitor = Visitor("a@cement.test", claims={"tid": TENANT}).run()
    assert "a@cement.test may not use this planner" in visitor.text
    assert "xms_edov" in visitor.said("error")
    assert sum("xms_edov" in message for message in caplog.messages) == 1


def test_a_login_ends_after_a_warning_and_the_next_finds_the_open_work():
    def logged_in(hours_ago):
        visitor.app.user = claims_of("a@cement.test", iat=time.time() - hours_ago * HOUR)
        return visitor.run()

    visitor = Visitor("a@cement.test").bring(make_day())
    day = visitor.workspace.day
    assert "log-in ends" not in logged_in(11.5).text
    assert "Your log-in ends in 6 minutes" in logged_in(11.9).text
    assert "ended after 12 h" in logged_in(12.01).text
    assert [button.label for button in visitor.app.button] == ["Log in again"]
    assert "To deliver" in [metric.label for metric in logged_in(0).app.metric]
    assert visitor.workspace.day is day


def test_what_version_1_saved_under_an_address_goes_to_its_verified_holder_for_good():
    def logs_in(email, **claims):
        visitor = Visitor(email, claims={"is_logged_in": False, "tid": TENANT} | claims)
        visitor.app.secrets["access"] = {"tenants": [TENANT]}
        visitor.app.user |= {"is_logged_in": True}
        return visitor.open("history")

    def private(store):
        entries = (*store.days(), *store.plans())
        return [(e.name, store.load_day(e.id)) for e in entries if not e.shared]

    Store().path.parent.mkdir(exist_ok=True)
    shutil.copyfile(STORED / "history.sqlite3", Store().path)
    assert (before := private(Store(OWNER)))
    assert private(logs_in(OWNER, sub="typed the address in").workspace.store) == []
    assert private(logs_in(OWNER, sub="holder", xms_edov=True).workspace.store) == before
    assert private(logs_in(OWNER, sub="successor", xms_edov=True).workspace.store) == []

    renamed = logs_in("new@example.com", sub="holder", xms_edov=True)
    assert private(renamed.workspace.store) == before
    owners = renamed.app.dataframe[0].value["Owner"]
    assert {name.split()[0] for name in owners} == {"new@example.com"}
