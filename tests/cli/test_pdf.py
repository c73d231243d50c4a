import pytest

from sdvrp_core._cli.main import main
from tests.dashboard.days import small_day, workbook
from tests.present.exports.paper.reading import texts

PLANS = {"a.csv": "T1,O1\nT1,O2\nT2,O1", "b.csv": "T1,O2\nT2,O1\nT2,O1", "barred.csv": "T2,O2"}


@pytest.fixture
def sdvrp(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "day.xlsx").write_bytes(workbook(small_day())[1])
    for name, rows in PLANS.items():
        (tmp_path / name).write_text(f"truck,order\n{rows}\n")
    return lambda line: (main(line.split()), capsys.readouterr().err)


def test_summary_and_sheets(sdvrp, tmp_path):
    assert sdvrp("plan day.xlsx --effort 0.1 --pdf summary --out a.pdf")[0] == 0
    assert len(texts((tmp_path / "a.pdf").read_bytes())) == 2
    status, said = sdvrp("plan day.xlsx --effort 0.1 --pdf sheets --sheets-for trucks --out a.pdf")
    assert (status, "with the run sheets of “Fewest trucks" in said) == (0, True)
    for sheet in texts((tmp_path / "a.pdf").read_bytes()):
        assert sheet.startswith("Run sheet")
        assert "Plan: Fewest trucks" in sheet


def test_sheets_may_replace_those_that_they_are_compared_with(sdvrp, tmp_path):
    sheets = "--no-compare --pdf sheets --out a.pdf"
    sdvrp(f"verify day.xlsx a.csv {sheets}")
    _, said = sdvrp(f"verify day.xlsx b.csv {sheets} --since a.pdf")
    assert "2 sheets have changed since the sheets of" in said
    assert "Was: load at 07:50" in texts((tmp_path / "a.pdf").read_bytes())[0]


def test_a_plan_that_breaks_a_rule_gets_no_sheets_but_its_other_files(sdvrp, tmp_path):
    line = "verify day.xlsx barred.csv --no-compare --pdf sheets --out a.pdf --out a.json"
    status, said = sdvrp(line)
    assert (status, "a.pdf is not written" in said) == (3, True)
    assert [(tmp_path / name).exists() for name in ("a.pdf", "a.json")] == [False, True]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--pdf summary --out a.xlsx", "as in --out plan.pdf"),
        ("--pdf summary --sheets-for trucks --out a.pdf", "--pdf summary has none"),
        ("--since a.csv --out a.pdf", "a.csv holds no earlier plan"),
    ],
)
def test_flags_that_cannot_work_are_refused_before_the_day_is_read(sdvrp, flags, message):
    status, said = sdvrp(f"plan nowhere.xlsx {flags}")
    assert (status, message in said) == (2, True)
