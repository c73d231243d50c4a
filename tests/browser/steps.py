"""What a user does in the dashboard."""

from pathlib import Path

from playwright.sync_api import expect

from sdvrp_core._dashboard.navigation import PAGES

_UNDER_MORE = {entry.title for entry in PAGES.values() if entry.section}
_IDLE = '[data-testid="stApp"][data-test-script-state="notRunning"]'


def settle(page):
    """Wait until the page is drawn, and fail if it crashed."""
    page.wait_for_function(
        f"""() => document.querySelector('{_IDLE}')
            && !document.querySelector('[data-stale="true"], [data-testid="stSkeleton"]')"""
    )
    assert page.get_by_test_id("stException").count() == 0


def visit(page, server, path=""):
    page.goto(f"{server.url}/{path}")
    expect(page.locator("h1, .headline").first).to_be_visible()
    settle(page)


def button(page, label):
    return page.get_by_role("button", name=label).filter(visible=True).first


def click(page, label):
    button(page, label).click()


def go(page, title):
    """Through the menu."""
    header = page.get_by_test_id("stHeader")
    if title in _UNDER_MORE:
        header.get_by_role("button", name="More").click()
        page.get_by_role("menuitem", name=title).click()
    else:
        header.get_by_role("link", name=title, exact=True).click()
    if title not in ("Start", "Compare"):
        expect(page.get_by_role("heading", name=title, exact=True, level=1)).to_be_visible()
    settle(page)


def see(page, text):
    expect(page.get_by_text(text).filter(visible=True).first).to_be_visible()


def upload(page, *files):
    """Each file is a path, or (name, bytes)."""
    named = [(f.name, f.read_bytes()) if isinstance(f, Path) else f for f in files]
    page.locator("input[type=file]").first.set_input_files(
        [{"name": name, "mimeType": "application/octet-stream", "buffer": b} for name, b in named]
    )


def choose(page, key, option):
    """In the select box or multiselect whose key starts so."""
    settle(page)
    box = page.locator(f"[class*=st-key-{key}] input")
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).first.click()
    page.keyboard.press("Escape")


def set_time_limit(page, seconds):
    page.get_by_text("Settings", exact=True).click()
    box = page.locator(".st-key-time_limit input")
    box.fill(str(seconds))
    box.press("Enter")


def wait_for_plans(page):
    expect(page.locator("table.figures").first).to_be_visible()
    wait_for_solve(page)


def wait_for_solve(page):
    expect(page.locator(".st-key-stop")).to_have_count(0)
    settle(page)


def plan(page, seconds=None):
    expect(button(page, "Plan the day")).to_be_visible()
    if seconds is not None:
        set_time_limit(page, seconds)
    click(page, "Plan the day")
    wait_for_plans(page)


def download(page, label):
    with page.expect_download() as started:
        click(page, label)
    return Path(started.value.path()).read_bytes()


def map_frame(page):
    return page.frame_locator('iframe[data-testid="stIFrame"]')
