import json

import pytest

from sdvrp_core._cli.main import main
from sdvrp_core._files import DATA
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from tests.builders import make_day, order, truck

DAY01 = DATA / "days" / "day01.xlsx"


@pytest.fixture
def sdvrp(capsys):
    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def tiny(tmp_path):
    day = make_day([order(kg=50_000, customer="[bold]A")], [truck(), truck("T2", drive_factor=1.1)])
    (tmp_path / "day.xlsx").write_bytes(cleaned_workbook(day))
    return tmp_path / "day.xlsx"


def test_plan_prints_the_contracts_json_and_nothing_else(sdvrp, tiny):
    status, out, _ = sdvrp("plan", tiny, "--json")
    result = json.loads(out)
    duration, trucks = result["plans"]
    assert (status, result["format"], trucks["objective"], trucks["value"]) == (0, 1, "trucks", 1)
    expected = {
        "objective": "duration",
        "method": "joint",
        "status": "optimal",
        "value": 220,
        "bound": 220,
        "duration_min": 220,
        "pairs": 1,
        "delivered_kg": 50_000,
        "remainder_kg": 0,
        "surplus_kg": 0,
        "unserved": [],
    }
    assert {key: duration[key] for key in expected} == expected
    assert duration["trips"][1] == {
        "truck": "T1",
        "position": 2,
        "order": "O1",
        "depot": "Factory",
        "load_kg": 25_000,
        "load_at": 470,
        "unload_at": 520,
    }


def test_three_stage_reports_its_stages_and_claims_no_optimum(sdvrp, tiny):
    _, out, _ = sdvrp("plan", tiny, "--method", "three-stage", "--objective", "trucks", "--json")
    (plan,) = json.loads(out)["plans"]
    assert (plan["method"], plan["status"], plan["bound"]) == ("three-stage", "feasible", None)
    assert [stage["stage"] for stage in plan["stages"]] == [1, 2, 3]


def test_plan_prints_a_table_and_writes_files(sdvrp, tiny):
    files = [tiny.with_name(name) for name in ("plan.csv", "plan.json")]
    status, out, err = sdvrp("plan", tiny, "--out", files[0], "--out", files[1])
    assert status == 0
    assert "3 h 40 min" in out
    assert "Wrote" in err
    assert "[bold]A" in files[0].read_text(encoding="utf-8")
    assert len(json.loads(files[1].read_text())["plans"]) == 2


def test_the_plan_in_between_stands_beside_the_two_plans_unless_it_is_asked_for(sdvrp, tmp_path):
    run = ("plan", DAY01.with_name("day02.xlsx"), "--effort", "0.6")
    result = json.loads(sdvrp(*run, "--json")[1])
    (shortest, fewest), between = result["plans"], result["between"]
    assert fewest["pairs"] < between["pairs"] < shortest["pairs"]
    assert between["min_per_t"] == round(
        1000 * between["duration_min"] / between["delivered_kg"], 3
    )
    out = sdvrp(*run, "--with-between", "--details", "--out", tmp_path / "trips.csv")[1]
    assert out.startswith(f"{result['opening']}\n\n{result['recommendation']['text']}")
    assert "How this was worked out" in out
    assert (tmp_path / "trips.csv").read_text().count('"In between"') == len(between["trips"])


def test_short_orders_exit_with_3(sdvrp, tiny):
    orders = tiny.with_name("orders.csv")
    orders.write_text("order,customer,quantity_kg,exact\nO7,[bold]A,28000,yes\n")
    status, out, err = sdvrp("plan", tiny, orders, "--json")
    (short,) = json.loads(out)["plans"][0]["unserved"]
    assert (status, short["order"], short["missing_kg"]) == (3, "O7", 28_000)
    assert "28 t in one trip" in err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "max_truks=3"], "max_trucks"),
        (["--out", "plan.docx"], ".xlsx"),
        (["--out", "no/such/folder/plan.csv"], "does not exist"),
        (["--out", DAY01], "overwrite an input"),
        (["missing.csv"], "missing.csv"),
    ],
)
def test_bad_input_exits_with_2(sdvrp, arguments, words):
    status, out, err = sdvrp("plan", DAY01, *arguments)
    assert (status, out) == (2, "")
    assert words in err
    assert "Traceback" not in err


@pytest.mark.parametrize("limit", ["0", "-1", "nan", "inf", "soon"])
def test_a_time_limit_is_a_positive_number(sdvrp, limit):
    with pytest.raises(SystemExit, match="2"):
        sdvrp("plan", DAY01, "--time-limit", limit)


def test_check(sdvrp):
    assert "16 orders, 622 t in all" in sdvrp("check", DAY01)[1]
    network = DAY01.parent / "network" / "day05.xlsx"
    assert "3 factories, 1 rail depot and 1 yard" in sdvrp("check", network)[1]
    first = json.loads(sdvrp("check", DAY01, "--json")[1])["orders"][0]
    assert (first["order"], first["quantity_kg"], first["exact"]) == ("O001", 15_000, True)


def test_verify_compares_a_valid_plan(sdvrp, tiny):
    own = tiny.with_name("own.csv")
    own.write_text("truck,order\nT2,O1\nT2,O1\n")
    status, out, _ = sdvrp("verify", tiny, own)
    assert status == 0
    assert "your plan takes 12 min longer" in out  # 232 against 220 minutes


def test_verify_lists_broken_rules(sdvrp, tiny):
    own = tiny.with_name("own.csv")
    own.write_text("truck,order\nT1,O1\n")
    status, out, _ = sdvrp("verify", tiny, "--plan", own, "--no-compare", "--json")
    (plan,) = json.loads(out)["plans"]
    assert (status, plan["status"]) == (3, "invalid")
    assert [broken["rule"] for broken in plan["broken_rules"]] == ["short_order"]


def test_an_exported_workbook_verifies(sdvrp, tmp_path):
    book = tmp_path / "plans.xlsx"
    solved = json.loads(sdvrp("plan", DAY01, "--effort", "0.5", "--json", "--out", book)[1])
    status, out, _ = sdvrp("verify", DAY01, book, "--no-compare", "--json")
    assert status == 0
    assert [p["trips"] for p in json.loads(out)["plans"]] == [p["trips"] for p in solved["plans"]]


def test_tradeoff_chooses_within_a_percentage(sdvrp):
    status, out, _ = sdvrp("tradeoff", DAY01, "--effort", "2", "--within", "100", "--json")
    result = json.loads(out)
    assert (status, result["plans"][result["chosen"]]["pairs"]) == (0, 16)


def test_the_dry_run_and_missing_bays_are_told(sdvrp, tmp_path):
    names = ["T1", "T2", "T3", "T4"]
    day = make_day([order(n, n) for n in names], [truck(n, available_min=110) for n in names])
    (tmp_path / "day.xlsx").write_bytes(cleaned_workbook(day))
    (tmp_path / "own.csv").write_text("truck,order\n" + "".join(f"{n},{n}\n" for n in names))
    verify = ("verify", tmp_path / "day.xlsx", tmp_path / "own.csv", "--no-compare")
    _, out, err = sdvrp(*verify)
    assert "of 4 trucks overrun their hours" in out
    assert "reserve of 10 min" in out
    assert (out + err).count("number of bays") == 1
    _, out, _ = sdvrp(*verify, "--json", "--variation", "0")
    assert json.loads(out)["plans"][0]["dry_run"]["trucks_over"] == 0
    with pytest.raises(SystemExit, match="2"):
        sdvrp(*verify, "--variation", "-5")


def test_an_exported_partial_plan_is_invalid_for_its_short_orders_alone(sdvrp, tmp_path):
    day, export = tmp_path / "day.xlsx", tmp_path / "plan.csv"
    day.write_bytes(cleaned_workbook(make_day([order(kg=50_000)], [truck(available_min=120)])))
    sdvrp("plan", day, "--objective", "duration", "--effort", 0.2, "--out", export)
    status, out, _ = sdvrp("verify", day, export, "--no-compare")
    assert status == 3
    assert "not valid because it leaves 1 order short by 25 t, though it keeps every other" in out
    assert "gets 25 t of 50 t, so it is short by 25 t" in out


def test_check_warns_of_gaps_that_contradict_a_window(sdvrp, tmp_path):
    day = make_day([order(kg=75_000, earliest=480, latest=600, min_gap_min=45)])
    (tmp_path / "day.xlsx").write_bytes(cleaned_workbook(day))
    status, _, err = sdvrp("check", tmp_path / "day.xlsx")
    assert status == 0
    assert "Order O1 cannot be served in full. It takes 3 loads" in err
