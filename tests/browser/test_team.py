"""A server that several people use: log-in, the queue, and a crash."""

import re
import sys
from contextlib import contextmanager

import psutil
from playwright.sync_api import expect

from sdvrp_core._files import APP_ROOT
from sdvrp_core._studies.running.local import usable_cores
from tests.browser import harness
from tests.browser.steps import (
    click,
    download,
    go,
    plan,
    see,
    set_time_limit,
    upload,
    visit,
    wait_for_plans,
)
from tests.builders import make_day
from tests.dashboard.days import small_day, workbook
from tests.dashboard.logins import secrets_toml


@contextmanager
def login_server(folder):
    provider_port, port = harness.free_port(), harness.free_port()
    command = [sys.executable, "-m", "oidc_provider_mock", "--port", str(provider_port)]
    address, probe = f"http://127.0.0.1:{provider_port}", "/.well-known/openid-configuration"
    (folder / ".streamlit").mkdir()
    (folder / ".streamlit" / "secrets.toml").write_text(
        secrets_toml(f"http://127.0.0.1:{port}", address)
    )
    with harness.running(command, address, probe, folder), harness.serve(folder, port=port) as app:
        yield app


def log_in(page, email):
    click(page, "Log in")
    page.locator("input[name=sub]").first.fill(email)
    page.get_by_role("button", name="Authorize", exact=True).click()


def test_login_holds_from_a_deep_link_as_first_request(new_page, tmp_path):
    with login_server(tmp_path) as server:
        page = new_page()
        visit(page, server, "history")
        see(page, "Log in with your company account")
        expect(page.get_by_text("Download a backup")).to_have_count(0)

        log_in(page, "someone@elsewhere.test")
        see(page, "may not use this planner")
        visit(page, server, "history")
        see(page, "may not use this planner")

        refused, page = page, new_page()
        visit(page, server)
        log_in(page, "dispatch@cement.test")
        click(page, "Small day")
        see(page, "To deliver")
        page.reload()
        see(page, "To deliver")
        go(page, "History")
        with page.expect_download() as started:
            click(page, "Download a backup")
        address = started.value.url
        assert page.request.get(address).body().startswith(b"SQLite")
        assert [other.request.get(address).status for other in (new_page(), refused)] == [403, 403]
        assert new_page().request.get(server.url + "/favicon.png").ok

        click(page, "Account")
        see(page, "dispatch@cement.test")
        click(page, "Log out")
        page.wait_for_url(re.compile("end_session"))
        visit(page, server)
        see(page, "Log in with your company account")


@contextmanager
def workers_held(server):
    """These days are solved in a blink; holding up the first one makes the others queue."""
    workers = psutil.Process(server.process.pid).children()
    for worker in workers:
        worker.suspend()
    try:
        yield
    finally:
        for worker in workers:
            worker.resume()


def test_ten_people_solving_at_once_each_get_their_own_plan(server, new_page):
    pages = [new_page() for _ in range(10)]
    for number, page in enumerate(pages):
        visit(page, server)
        upload(page, workbook(make_day(minutes={("Factory", "A"): 6 + number})))
        see(page, "To deliver")
    with workers_held(server):
        for number, page in enumerate(pages):
            click(page, "Plan the day")
            if usable_cores() < 4:  # with more, several solve at a time and nobody need wait
                see(page, f"You are number {number} in the queue" if number else "Planning")
        go(pages[-1], "History")
        go(pages[-1], "Compare")
    for number, page in enumerate(pages):
        wait_for_plans(page)
        # Loading takes 20 minutes and unloading 30; the drive is made there and back.
        minutes = 50 + 2 * (6 + number) - 60
        expect(page.locator("table.figures").first).to_contain_text(f"1 h {minutes:02d} min")
        page.context.close()


def test_a_server_killed_in_mid_solve_loses_nothing(page, new_page, tmp_path):
    with harness.serve(tmp_path) as server:
        visit(page, server)
        upload(page, workbook(small_day()))
        page.get_by_text("Remember the company for tomorrow").click()
        click(page, "Remember this company")
        see(page, "Remembered:")
        plan(page, seconds=1)
        figures = page.locator("table.figures").first.inner_text()
        go(page, "Download")
        click(page, "Save the plans")
        see(page, "Saved to the history")

        go(page, "Start")
        click(page, "Heavy day")
        set_time_limit(page, 600)
        click(page, "Plan the day")
        see(page, re.compile(r"Planning, about \d+ s left"))
        workers = psutil.Process(server.process.pid).children()
        server.process.kill()
        _, alive = psutil.wait_procs(workers, timeout=harness.PATIENCE_S)
        assert workers
        assert not [worker for worker in alive if worker.status() != psutil.STATUS_ZOMBIE]

    # The browser restarts too, and keeps only the cookies that have a lifetime.
    lasting = [cookie for cookie in page.context.cookies() if cookie["expires"] > 0]
    page = new_page(storage_state={"cookies": lasting})
    # This time as `streamlit run app.py`, from another folder, and by a deep link.
    port = harness.free_port()
    command = [sys.executable, "-m", "streamlit", "run", str(APP_ROOT / "app.py")]
    command += [f"--server.port={port}", "--server.headless=true", "--server.address=127.0.0.1"]
    with harness.running(
        command, f"http://127.0.0.1:{port}", "/_stcore/health", tmp_path
    ) as server:
        visit(page, server, "history")
        see(page, "Planning was cut short")
        see(page, "2 customers, 3 trucks")
        assert download(page, "Download a backup").startswith(b"SQLite")
        assert download(page, "Download it as a workbook").startswith(b"PK")
        go(page, "Start")
        click(page, "Earlier work")
        click(page, "“Monday” with 2 plans")
        see(page, "Brought back")
        go(page, "Compare")
        expect(page.locator("table.figures").first).to_have_text(figures, use_inner_text=True)
        go(page, "History")
        page.locator(".st-key-open button").filter(visible=True).click()
        see(page, "Set aside: “Monday” with 2 plans")
        expect(page.locator("table.figures").first).to_have_text(figures, use_inner_text=True)
