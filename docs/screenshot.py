"""Make the README's picture: `python -m docs.screenshot`, with the test extra and Chromium."""

import tempfile
from pathlib import Path

from playwright.sync_api import expect

from tests.browser import harness, steps

PICTURE = Path(__file__).with_suffix(".png")


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.serve(Path(folder)) as server,
        harness.chromium() as browser,
    ):
        page = harness.new_page(browser, height=960)
        steps.visit(page, server)
        steps.click(page, "Usual day")
        steps.plan(page)
        page.reload()  # the solver's last bars are then certain to be the ones drawn
        expect(page.locator(".js-plotly-plot .point").first).to_be_visible()
        steps.settle(page)
        page.mouse.move(0, 0)
        page.screenshot(path=PICTURE)
    print(PICTURE)


if __name__ == "__main__":
    main()
