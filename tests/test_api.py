import re
import shutil
from pathlib import Path

import pytest

import sdvrp_core as sdvrp
from sdvrp_core._files import DATA
from tests.builders import make_day

API_PAGE = (Path(__file__).parents[1] / "docs" / "api.md").read_text(encoding="utf-8")


def test_the_documented_example_runs(tmp_path, monkeypatch):
    shutil.copy(DATA / "days" / "day01.xlsx", tmp_path / "day.xlsx")
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", API_PAGE, re.DOTALL):
        exec(code, names)
    assert names["plans"]["trucks"].figures.pairs == 16
    assert (tmp_path / "plans.xlsx").stat().st_size > 0


@pytest.mark.parametrize("name", sdvrp.__all__)
def test_every_public_name_is_documented(name):
    assert f"`{name}" in API_PAGE


def test_a_plan_of_ones_own_from_rows():
    plan = sdvrp.verify(make_day(), [{"truck": "T1", "order": "O1"}])
    assert (plan.status, plan.value) == ("feasible", 110)
    assert sdvrp.frame(plan)["order"].tolist() == ["O1"]


def test_wrong_arguments_say_what_would_be_right():
    with pytest.raises(sdvrp.PlanningError, match="Choose duration, trucks"):
        sdvrp.solve(make_day(), "speed")
    with pytest.raises(sdvrp.PlanningError, match="above zero"):
        sdvrp.compare(make_day(), time_limit=0)
    with pytest.raises(sdvrp.InputError, match=r"nowhere\.xlsx"):
        sdvrp.read_day("nowhere.xlsx")
