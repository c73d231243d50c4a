from subprocess import CompletedProcess

import openpyxl
import pytest

from sdvrp_core._cli.main import main
from sdvrp_core._history.store import Store
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from tests.builders import make_day
from tests.studies.studies import busy_day


@pytest.fixture
def study(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("SDVRP_DATA_DIR", str(tmp_path / "data"))
    (tmp_path / "busy.xlsx").write_bytes(cleaned_workbook(busy_day()))
    (tmp_path / "junk.xlsx").write_bytes(b"\0\1junk")

    def run(*arguments):
        status = main(["study", "--time-limit", "2", *arguments])
        return CompletedProcess(arguments, status, *capsys.readouterr())

    return run


def test_a_study_from_files_to_reports_and_again(study, tmp_path):
    Store().save_day(make_day(), "Saved day")
    common = ["busy.xlsx", "--saved", "--scenario", "trucks=-1", "--set", "same_rules=yes"]
    done = study("junk.xlsx", *common, "--out", "s.xlsx", "--out", "s.html")
    assert done.returncode == 3
    assert "different limits" not in done.stdout
    assert done.stdout.startswith("Over 2 days")
    assert "1 day could not be planned: junk.xlsx." in done.stdout
    sheet = openpyxl.load_workbook(tmp_path / "s.xlsx")["Shortest duration by day"]
    header, *rows = sheet.values
    minutes = header.index("Duration (min)")
    assert [(row[0], row[minutes]) for row in rows] == [("busy.xlsx", 220), ("Saved day", 110)]
    assert "1 fewer truck" in (tmp_path / "s.html").read_text(encoding="utf-8")
    again = study(*common)
    assert again.returncode == 0
    assert "3 of 4 runs were taken from an earlier start" in again.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "Give the files"),
        (["junk.xlsx"], "junk.xlsx"),
        (["busy.xlsx", "--out", "s.pdf"], ".xlsx or .html"),
        (["busy.xlsx", "--out", "nowhere/s.html"], "no folder"),
        (["busy.xlsx", "--out", "busy.xlsx"], "also an input"),
        (["busy.xlsx", "--set", "colour=red"], "colour"),
        (["busy.xlsx", "--scenario", "rain"], "not a scenario"),
        (["busy.xlsx", "--scenario", "close=Sion"], "No day has a rail depot"),
    ],
)
def test_bad_usage_is_explained_before_any_solving(study, arguments, words):
    done = study(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in " ".join(done.stderr.split())
