import pytest

from sdvrp_core._dashboard import frame
from sdvrp_core._dashboard.access import parse_login
from sdvrp_core._dashboard.navigation import PAGES
from tests.dashboard.logins import SECRETS
from tests.dashboard.visitor import Visitor


@pytest.mark.parametrize(
    ("claims", "admitted"),
    [
        ({"email": "anyone@cement.test"}, True),
        ({"email": "GUEST@Partner.test", "email_verified": True}, True),
        ({"email": "other@partner.test"}, False),
        ({"email": "a@notcement.test"}, False),
        ({"email": "a@cement.test.elsewhere.test"}, False),
        ({"email": "a@elsewhere.test@cement.test"}, False),
        ({"email": "cement.test"}, False),
        ({"email": "a@cement.test", "email_verified": False}, False),
        ({"email": "a@cement.test", "email_verified": "false"}, False),
        ({}, False),
    ],
)
def test_who_is_admitted(claims, admitted):
    assert parse_login(SECRETS).admits(claims) is admitted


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
