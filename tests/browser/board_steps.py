"""What a dispatcher does on the Board, with a real pointer."""

from playwright.sync_api import expect

from tests.browser.steps import click, settle


def row(page, truck):
    return page.locator(".board .row").filter(has=page.get_by_text(truck, exact=True))


def trip(page, truck, position):
    return row(page, truck).locator(f'.trip[data-position="{position}"]')


def customers(page, truck):
    return row(page, truck).locator(".customer-name")


def ready(page):
    expect(page.locator('.board[aria-busy="false"]')).to_be_visible()
    settle(page)


def point(target, across=0.5):
    box = target.bounding_box()
    return box["x"] + across * box["width"], box["y"] + box["height"] / 2


def carry(page, source, target, across=0.98):
    """Up to the moment of letting go. By default a trip goes to the end of a truck's day."""
    ready(page)
    page.mouse.move(*point(source, 0.3))
    page.mouse.down()
    page.mouse.move(*point(target, across), steps=4)


def drag(page, source, target, across=0.98):
    carry(page, source, target, across)
    page.mouse.up()
    ready(page)


def replanned(page):
    expect(page.locator(".board .answer")).to_contain_text("Replanned")
    ready(page)


def break_down(page, truck, now):
    """Up to the question about its load."""
    row(page, truck).locator(".truck-name").click()
    click(page, "Broken down…")
    box = page.locator(".st-key-incident_now input")
    box.fill(now)
    box.press("Enter")
