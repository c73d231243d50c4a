"""Workers and Ctrl-C. What Windows does differently is simulated, as Python documents it."""

import json
import os
import signal
import subprocess
import sys
from types import SimpleNamespace

import msgspec
import pytest

from sdvrp_core import _processes
from sdvrp_core._domain.packing import pack
from sdvrp_core._files import DATA
from sdvrp_core._studies.running.task import StudyTask
from tests.solve.solving import sample


def test_a_busy_worker_ends_with_its_parents_pipe_though_getppid_never_changes():
    script = "import os; os.getppid = lambda: 4\n"
    script += "from sdvrp_core._studies.running.local import main; main()"
    with _processes.start_worker([sys.executable, "-c", script]) as worker:
        try:
            worker.stdin.write(msgspec.json.encode(StudyTask(pack(sample("day18")), 3600, "joint")))
            worker.stdin.write(b"\n")
            worker.stdin.close()
            assert worker.wait(120) == 0
        finally:
            worker.kill()


def test_on_windows_a_worker_is_kept_from_the_consoles_ctrl_c(monkeypatch):
    monkeypatch.setattr(_processes, "sys", SimpleNamespace(platform="win32", path=sys.path))
    monkeypatch.setattr(_processes.subprocess, "Popen", lambda _, **options: options)
    options = _processes.start_worker(["worker"])
    assert options["creationflags"] == 0x200  # CREATE_NEW_PROCESS_GROUP
    assert options["env"]["FOR_DISABLE_CONSOLE_CTRL_HANDLER"] == "1"


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_at_the_terminal_stops_the_command_but_reaches_no_worker():
    script = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
    script += "from sdvrp_core._cli.main import main; raise SystemExit(main())"
    arguments = ["plan", DATA / "days" / "day18.xlsx", "--json", "--time-limit", "3600"]
    with subprocess.Popen(
        [sys.executable, "-c", script, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,  # a group of its own, like a terminal's foreground job
    ) as command:
        try:
            assert any(line.endswith("...\n") for line in command.stderr)
            os.killpg(command.pid, signal.SIGINT)
            out, err = command.communicate(timeout=120)
        finally:
            command.kill()
    assert "Stopping" in err
    assert "ended early" not in err
    assert json.loads(out)["plans"]
