"""How soon the dashboard shows a first plan, and how long a page switch takes, in Chromium.

Run `python -m benchmarks.dashboard` with the test extra installed and Chromium on PATH.
"""

import argparse
import tempfile
import time
from pathlib import Path
from statistics import median

from sdvrp_core._files import DATA
from tests.browser import harness, steps

DAYS = {"usual": "day05.xlsx", "ten-times": "day05x10.xlsx"}
_CHART = "document.querySelector('.st-key-{} .js-plotly-plot .point')"
# When each page counts as drawn. Download has no chart, and is the yardstick.
PAGES = {
    "Download": "document.querySelector('.st-key-save_plans')",
    "Start": "document.querySelector('.st-key-remember')",
    "Compare": _CHART.format("customers"),
    "Map": "document.querySelector('iframe')?.contentDocument?.querySelector('path.leg-loaded')",
    "Customers": _CHART.format("grid_Fewest-trucks-per-customer")
    + " || "  # a large day has another chart
    + _CHART.format("spread"),
    "Orders": _CHART.format("orders"),
    "Board": "[...document.querySelectorAll('.st-key-board *')]"
    ".some(node => node.shadowRoot?.querySelector('.trip'))",
}


def seconds_until(page, target, drawn: str) -> float:
    """From a click on `target` to the frame after `drawn` holds, timed within the browser."""
    script = f"""async target => {{
        const frame = () => new Promise(requestAnimationFrame), start = performance.now();
        target.click();
        while (!({drawn})) {{
            if (performance.now() - start > 60000) throw new Error('The page was not drawn.');
            await frame();
        }}
        await frame();
        return (performance.now() - start) / 1000;
    }}"""
    return target.evaluate(script)


def measure(server, browser, file: str, rounds: int) -> dict[str, list[float]]:
    page = harness.new_page(browser)
    steps.visit(page, server)
    steps.upload(page, DATA / "days" / file)
    steps.set_time_limit(page, 5)
    time.sleep(3)  # a user reads the summary; the workers are ready by then
    plan = steps.button(page, "Plan the day")
    times = {"First plan": [seconds_until(page, plan, "document.querySelector('table.figures')")]}
    steps.wait_for_plans(page)
    for _ in range(rounds):
        for title, drawn in PAGES.items():
            link = page.get_by_test_id("stHeader").get_by_role("link", name=title, exact=True)
            times.setdefault(title, []).append(seconds_until(page, link, drawn))
            steps.settle(page)
    page.context.close()
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=4, help="visits to each page, at least 2")
    rounds = max(2, parser.parse_args().rounds)
    with (
        tempfile.TemporaryDirectory() as folder,
        harness.serve(Path(folder)) as server,
        harness.chromium() as browser,
    ):
        for name, file in DAYS.items():
            times = measure(server, browser, file, rounds)
            print(f"\n{name} day: first plan after {times.pop('First plan')[0]:.2f} s")
            print(f"{'page':<10} {'first visit':>12} {'later (median)':>15} {'× Download':>11}")
            yardstick = median(times["Download"][1:])
            for title, (first, *later) in times.items():
                usual = median(later)
                print(f"{title:<10} {first:>10.2f} s {usual:>13.2f} s {usual / yardstick:>11.1f}")


if __name__ == "__main__":
    main()
