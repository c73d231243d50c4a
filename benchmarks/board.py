"""How soon the Board answers a drag, and how long a page change takes while ten browsers solve.

Run `python -m benchmarks.board` with the test extra installed and Chromium on PATH.
"""

import argparse
import random
import tempfile
from pathlib import Path
from statistics import median

from benchmarks.dashboard import PAGES, seconds_until
from sdvrp_core._files import DATA
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from sdvrp_core._intake.read import read_draft
from sdvrp_core._intake.samples import with_bays
from tests.browser import board_steps, harness, steps

DAYS = {"usual": ("day05.xlsx", 2), "ten-times": ("day05x10.xlsx", 15)}  # and seconds to plan it
SOLVERS = 10
# From letting go to the frame after the answer stands on the trip.
_STOPWATCH = """board => {
    const frame = () => new Promise(requestAnimationFrame);
    window.answered = new Promise(resolve => addEventListener('pointerup', async event => {
        do await frame(); while (!board.querySelector('.bubble'));
        await frame();
        resolve((performance.now() - event.timeStamp) / 1000);
    }, {once: true}));
}"""


def bring(server, browser, file: str, seconds: int, more_bays: int = 1):
    """The day with 3 bays at the factory and 1 everywhere else, ready to be planned."""
    draft = with_bays(read_draft(DATA / "days" / file))
    depots = [row | {"bays": more_bays * int(row["bays"])} for row in draft.rows("Depots")]
    page = harness.new_page(browser)
    steps.visit(page, server)
    steps.upload(page, (file, cleaned_workbook(draft.with_rows("Depots", depots))))
    steps.set_time_limit(page, seconds)
    steps.settle(page)
    return page


def drags(page, count: int) -> list[float]:
    """Each takes a trip in view to a random place on another truck in view."""
    rng, rows, times = random.Random(0), page.locator(".board .row"), []
    steps.go(page, "Board")
    board_steps.ready(page)
    while len(times) < count:
        page.locator(".scroller").evaluate("scroller => scroller.scrollTop = 0")
        source, target = (rows.nth(number) for number in rng.sample(range(9), 2))
        if trips := source.locator(".trip").count():
            trip = source.locator(".trip").nth(rng.randrange(trips))
            board_steps.carry(page, trip, target, rng.uniform(0.2, 0.95))
            page.locator(".board").evaluate(_STOPWATCH)
            page.mouse.up()
            times.append(page.evaluate("window.answered"))
            board_steps.ready(page)
    return times


def page_changes(page, rounds: int) -> list[float]:
    times = []
    for title in ("Compare", "Board", "Orders") * rounds:
        link = page.get_by_test_id("stHeader").get_by_role("link", name=title, exact=True)
        times.append(seconds_until(page, link, PAGES[title]))
        steps.settle(page)
    return times


def under_load(server, browser, page, count: int) -> dict[str, list[float]]:
    """The other browsers each start a long solve, and watch it run or wait in the queue."""
    page_changes(page, 1)
    times = {"page change, alone": page_changes(page, 3)}
    others = [bring(server, browser, DAYS["usual"][0], 600) for _ in range(SOLVERS)]
    for other in others:
        steps.click(other, "Plan the day")
    for other in others:
        steps.button(other, "Stop").wait_for()
    times[f"page change, {SOLVERS} solving"] = page_changes(page, 3)
    times[f"drag, usual day, {SOLVERS} solving"] = drags(page, count)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--drags", type=int, default=10, help="on each day")
    parser.add_argument(
        "--more-bays", type=int, default=1, help="a factor on the ten-times day's depots' bays"
    )
    arguments = parser.parse_args()
    count, times, pages = arguments.drags, {}, {}
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.serve(Path(folder)) as server,
        harness.chromium() as browser,
    ):
        for name, (file, seconds) in DAYS.items():
            more_bays = 1 if name == "usual" else arguments.more_bays
            pages[name] = page = bring(server, browser, file, seconds, more_bays)
            steps.plan(page)
            times[f"drag, {name} day"] = drags(page, count)
        times |= under_load(server, browser, pages["usual"], count)
    yardstick = median(times["page change, alone"])
    print("| seconds | median | slowest | median ÷ a page change alone |\n|---|---|---|---|")
    for name, seconds in times.items():
        usual = median(seconds)
        print(f"| {name} | {usual:.2f} | {max(seconds):.2f} | {usual / yardstick:.1f} |")


if __name__ == "__main__":
    main()
