"""How the files in stored/ were made, at commit 5ed4c10. They must open for ever as they are."""

import json
import os
import sys
from dataclasses import asdict
from pathlib import Path

import sdvrp_core as sdvrp
from sdvrp_core._history.store import Store
from sdvrp_core._intake.read import read_draft
from tests.released import DAY
from tests.released.surface import ATTRIBUTES, command, leaves, read_day

ODD_ORDERS = "customer;Zq;Yq\nAlpha;Cement;27\nAlpha;Lime;12\n"  # unreadable without the mapping
STUDY = ("study", "--saved", "--time-limit", "1", "--scenario", "trucks=+1")


def contents(store):
    """Every stored field, and what the product works out from them, by path."""

    def of_plan(plan):
        figures = {name: getattr(plan.figures, name) for name in ATTRIBUTES["Figures"].split()}
        return asdict(plan) | {
            "day": of_day(plan.day),
            "figures": figures,
            "verdict": [plan.status, plan.value, plan.gap, sorted(v.rule for v in plan.violations)],
            "trip_rows": sdvrp.frame(plan, "trips").to_dict("records"),
            "truck_rows": sdvrp.frame(plan, "trucks").to_dict("records"),
        }

    def of_day(day):
        """Only what differs from the first, since most plans share their tables."""
        return {name: value for name, value in asdict(day).items() if value != usual[name]}

    (saved,), company = store.days(), store.company()
    usual = asdict(store.load_day(saved.id))
    found = {
        "day": {"entry": asdict(saved), "day": usual},
        "company": [of_day(company.day), company.mappings, company.saved_by, company.saved_at],
    }
    for entry in store.plans():
        plans = list(map(of_plan, store.load_plans(entry.id)))
        found[entry.name] = {"entry": asdict(entry), "plans": plans}
    return {name: _plain(part) for name, part in found.items()}


def _plain(part):
    def text(value):
        if isinstance(value, float):
            return f"{value:.10g}"
        return str(value)

    return {path: text(value) for path, value in leaves(part)}


def make(folder):
    from sdvrp_core._intake.mapping import remap

    os.environ["SDVRP_DATA_DIR"] = str(folder)
    store, day = Store("planner@example.com"), read_day(*DAY)
    orders = folder / "orders.csv"
    orders.write_text(ODD_ORDERS)
    columns = {"Zq": "product", "Yq": "quantity_kg"}
    sheet = read_draft(orders).sheets[0]
    orders.unlink()
    mapping = remap({}, sheet, table="Orders", columns=columns, units={"Yq": "t"})
    store.save_company(day, mappings=mapping, revision=0)
    store.save_day(day, "Monday", shared=True)
    plan = sdvrp.solve(day, effort=0.2)
    pinned = sdvrp.pin(plan, trips=plan.tours["T2"][:1], trucks=["T1"])
    replanned = sdvrp.replan(plan, "09:00", broken=["T2"], time_limit=1)
    plans = {
        "joint": [plan, *sdvrp.compare(day, ["trucks", "cost", "co2"], effort=0.2)],
        "three-stage": list(sdvrp.compare(day, method="three-stage", effort=0.2)),
        "partial": [sdvrp.solve(day.with_settings(max_trucks=1), effort=0.2)],
        "pinned": [sdvrp.solve(pinned, effort=0.2)],
        "replanned": [replanned, sdvrp.replan(replanned, "11:00", time_limit=1)],
        "manual": [sdvrp.verify(day, [{"truck": "T3", "order": "O2"}])],
    }
    for name, each in plans.items():
        store.save_plans(each, name)
    assert command("backup", folder / "backup.sqlite3")[0] == 0
    status, report, _ = command(*STUDY)
    assert status == 0
    (folder / "study.txt").write_text(report, encoding="utf-8")
    lines = (f"{json.dumps(name)}: {json.dumps(part)}" for name, part in contents(store).items())
    (folder / "contents.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    make(Path(sys.argv[1]))
