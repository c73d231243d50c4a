import os
import socket
import sys
import time

import pytest
from distributed import Client

from sdvrp_core._studies.running import cluster
from sdvrp_core._studies.running.job import start_study
from tests.studies.dask_cluster import dask_cluster
from tests.studies.studies import PATIENCE, drive_days, drive_durations, durations


def until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_every_day_is_reported_once_though_a_worker_is_killed_midway():
    with dask_cluster() as running, Client(running.address, set_as_default=False) as watcher:
        victim, _ = running.add_worker(), running.add_worker()
        watcher.wait_for_workers(2, timeout=PATIENCE)
        (address,) = [a for a, pid in watcher.run(os.getpid).items() if pid == victim.pid]
        job = start_study(drive_days(20), time_limit=2, scheduler=running.address)
        until(lambda: job.progress().done >= 3 and watcher.processing()[address])
        victim.kill()
        assert job.progress().done < 20
        progress = job.wait(PATIENCE)
        assert len(watcher.nthreads()) == 1
    assert (progress.done, progress.error) == (20, None)
    assert durations(job.result()) == drive_durations(20)


def test_it_waits_for_workers_and_reports_a_lost_scheduler(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 3)
    with dask_cluster() as running:
        job = start_study(drive_days(1), scheduler=running.address)
        until(lambda: job.progress().note or job.progress().finished)
        assert "Waiting for workers" in job.progress().note
        assert job.progress().seconds_left is None
        running.scheduler.kill()
        assert job.wait(PATIENCE).error == cluster.LOST


@pytest.mark.parametrize("address", ["tcp://127.0.0.1:{}", "nonsense://127.0.0.1:{}"])
def test_an_address_without_a_scheduler_is_explained(address, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        job = start_study(drive_days(1), scheduler=address.format(held.getsockname()[1]))
        assert "No Dask scheduler answers" in job.wait(PATIENCE).error


def test_without_dask_the_message_says_what_to_install(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    job = start_study(drive_days(1), scheduler="unused")
    assert "extra 'cluster'" in job.wait(PATIENCE).error
