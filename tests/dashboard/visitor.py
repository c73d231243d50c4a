"""One person's session, driven through AppTest."""

import html
import re
import time

from streamlit.testing.v1 import AppTest

from sdvrp_core._dashboard import frame
from sdvrp_core._dashboard.login.policy import person_of
from sdvrp_core._dashboard.state.workspace import Request
from sdvrp_core._files import APP_ROOT
from tests.dashboard.logins import SECRETS, claims_of

_TEXT = ("title", "subheader", "markdown", "caption", "error", "warning", "info", "success", "text")


def plain(markdown):
    return re.sub(r"\\(.)", r"\1", markdown).replace("\N{WORD JOINER}", "")


class Visitor:
    def __init__(self, email=None, *, script="app.py", claims=None):
        self.app = AppTest.from_file(APP_ROOT / script, default_timeout=120)
        self.owner = ""
        self.app.secrets["unrelated"] = ""  # so that a developer's own secrets are not read
        if email is not None:
            self.app.secrets.update(SECRETS)
            self.app.user = claims_of(email, **claims or {})
            self.owner = person_of(self.app.user).id
        self.run()

    @property
    def workspace(self):
        return frame.WORKSPACES.open(self.owner, self.app.session_state[frame.COOKIE])

    @property
    def text(self):
        parts = [plain(element.value) for kind in _TEXT for element in self.app.get(kind)]
        parts += [plain(box.proto.title) for box in (*self.app.error, *self.app.warning)]
        unbroken = (
            re.sub('<span style="white[^>]*>(.*?)</span>', r"\1", e.value) for e in self.app.html
        )
        parts += [html.unescape(re.sub("<[^>]*>", " ", text)) for text in unbroken]
        return "\n".join(parts)

    def said(self, kind):
        return "\n".join(plain(box.value) for box in self.app.get(kind))

    def run(self):
        self.app.run()
        assert not self.app.exception, self.app.exception[0].stack_trace
        return self

    def open(self, page):
        self.app.switch_page(f"pages/{page}.py")
        return self.run()

    def open_tab(self, label):
        """Of those below the Board."""
        self.app.session_state["board_details"] = label
        return self.open("board")

    def click(self, key):
        self.app.button(key=key).click()
        return self.run()

    def press(self, label):
        next(button for button in self.app.button if plain(button.label) == label).click()
        return self.run()

    def set(self, key, value):
        return self.fill(key, value).run()

    def select(self, label, value):
        next(box for box in self.app.selectbox if plain(box.label) == label).set_value(value)
        return self.run()

    def fill(self, key, value):
        """Without running, as in a form."""
        self.app.get_by_key(key).set_value(value)
        return self

    def upload(self, *files):
        for name, data in files:
            self.app.file_uploader[0].upload(name, data.encode() if isinstance(data, str) else data)
        return self.run()

    def bring(self, day, *plans):
        """Start from a day and plans made by the test."""
        workspace = self.workspace
        workspace.reopen(day)
        workspace.request = Request(time_limit=1)
        if plans:
            workspace.plan_list = workspace.plan_list.with_result(plans, workspace.day)
        return self.run()

    def wait(self):
        """For the solve or study that is under way."""
        workspace, deadline = self.workspace, time.monotonic() + 120
        tickets = [workspace.run and workspace.run.ticket, workspace.study]
        while not all(ticket.finished for ticket in tickets if ticket):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return self.run()

    def plan(self):
        return self.open("start").click("plan").wait()
