"""Arguments as Windows shells pass them, and pipes as Windows closes them."""

import argparse
import errno
import json
import os
import subprocess
import sys

import pytest

from sdvrp_core._cli import shell
from sdvrp_core._cli.main import main
from sdvrp_core._intake.drafts.workbook import cleaned_workbook
from tests.builders import make_day

NAMES = ["day02.xlsx", "day01.xlsx", "day10.xlsx", "~$day01.xlsx", "list[1].csv", "list1.csv"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    folder = tmp_path / "days [old]"
    folder.mkdir()
    for name in NAMES:
        (folder / name).write_bytes(cleaned_workbook(make_day()))
    monkeypatch.chdir(folder)
    return folder


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("day0?.xlsx", ["day01.xlsx", "day02.xlsx"]),
        ("*.xlsx", ["day01.xlsx", "day02.xlsx", "day10.xlsx"]),
        ("day0[2-9].xlsx", ["day02.xlsx"]),
        ("list[1].csv", ["list[1].csv"]),
        ("../days [old]/day1?.xlsx", ["../days [old]/day10.xlsx"]),
        ("missing.csv", ["missing.csv"]),
    ],
)
def test_patterns_are_expanded_in_place_and_in_order(typed, meant, folder):
    args = argparse.Namespace(files=["list1.csv", typed, "day10.xlsx"])
    shell.expand_paths(args)
    assert args.files == ["list1.csv", *meant, "day10.xlsx"]


def test_a_pattern_that_matches_nothing_is_named(folder, capsys):
    assert main(["study", "day3?.xlsx"]) == 2
    assert "no file that matches day3?.xlsx" in capsys.readouterr().err


def test_a_tilde_is_the_home_folder(folder, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(folder))
    (folder / "own.csv").write_text("truck,order\nT1,O1\n")
    arguments = ["~/day1?.xlsx", "--plan", "~/own.csv", "--no-compare", "--out", "~/plan.json"]
    assert main(["verify", *arguments]) == 0
    assert (folder / "plan.json").exists()


@pytest.mark.parametrize("command", ["plan", "study"])
def test_an_input_is_not_overwritten_under_another_spelling(command, folder, capsys):
    if not (folder / "DAY01.xlsx").exists():  # on Windows and macOS it does
        os.link("day01.xlsx", "DAY01.xlsx")
    assert main([command, "day01.xlsx", "--out", "DAY01.xlsx"]) == 2
    assert "an input" in capsys.readouterr().err


def test_a_closed_pipe_costs_neither_the_files_nor_the_exit_status(folder):
    (folder / "own.csv").write_text("truck,order\nT1,O1\nT1,O1\n" + "T1,O1\n" * 9)
    arguments = ["verify", "day01.xlsx", "own.csv", "--no-compare", "--out", "plan.json"]
    reader, writer = os.pipe()
    os.close(reader)
    script = f"import sys; sys.path = {sys.path!r}\n"
    script += "from sdvrp_core._cli.main import main; raise SystemExit(main())"
    done = subprocess.run([sys.executable, "-c", script, *arguments], stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 3
    assert json.loads((folder / "plan.json").read_text())["plans"][0]["status"] == "invalid"


def test_windows_reports_a_closed_pipe_as_an_invalid_argument(tmp_path, monkeypatch):
    codes = [errno.EINVAL, errno.ENOSPC]

    def write(*_):
        raise OSError(codes.pop(0), "as Windows says")

    with shell.Pipe(tmp_path / "pipe", "w") as pipe, monkeypatch.context() as patch:
        patch.setattr(os, "write", write)
        assert pipe.write(b"plan") == 4
        with pytest.raises(OSError, match="as Windows says"):
            pipe.write(b"plan")
