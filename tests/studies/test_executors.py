"""Many cases, when values are refused and workers are many, missing or killed."""

import json
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import numpy as np
import psutil
import pytest

from cokesim import Scenario, sweep
from cokesim.studies import cases


@pytest.mark.parametrize(
    ("name", "good", "refused", "shown"),
    [
        ("gas_schedule", [(0, 110), (50, 90)], [(0, 9999)], "[(0, 9999)]"),
        ("fuel_analysis", {"H2": 60, "CH4": 40}, {"H2": 5}, "{'H2': 5}"),
        ("moisture_pct", 8, [8], "[8]"),
        ("moisture_pct", 8, np.int64(99), 99),
        ("moisture_pct", 8, float("nan"), "nan"),
        ("moisture_pct", 8, True, "True"),
    ],
)
def test_a_refused_value_fails_its_own_case_only(name, good, refused, shown):
    for others in ({}, {"ash_pct": [8]}):
        report = sweep(Scenario(), {name: [good, refused], **others})
        first, second = json.loads(json.dumps(report.summary, allow_nan=False))["rows"]
        assert (first["status"], second["status"], second[name]) == ("ok", "failed", shown)
        assert len(report.tables["cases"]) == 2


def test_windows_gets_no_more_workers_than_it_allows(monkeypatch):
    monkeypatch.setattr(cases, "simulate", lambda scenario: None)
    monkeypatch.setattr(cases, "ProcessPoolExecutor", lambda workers, *_: ThreadPoolExecutor(workers))
    monkeypatch.setattr(cases, "cores", lambda: 128)
    monkeypatch.setattr(sys, "platform", "win32")
    for asked, given in ((None, 61), (100, 61), (3, 3)):  # the limit in the manual of concurrent.futures
        with cases.command_executor(workers=asked) as pool:
            assert pool._max_workers == given


@contextmanager
def long_sweep(out, *options):
    command = [sys.executable, "-m", "cokesim", "sweep", "--vary", "moisture_pct=6:12:50000", "--out", out, *options]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for_rows(process, out):
    while process.poll() is None and not (out.exists() and out.read_text(encoding="utf-8").count("\n") > 8):
        time.sleep(0.1)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere not every child is a worker")
@pytest.mark.thorough
def test_a_killed_worker_gives_one_message(tmp_path):
    with long_sweep(tmp_path / "rows.csv", "--workers", "2") as process:
        wait_for_rows(process, tmp_path / "rows.csv")
        psutil.Process(process.pid).children()[0].kill()
        (message,) = process.communicate(timeout=60)[1].splitlines()
        assert (process.returncode, message.startswith("A worker process was killed")) == (2, True)


def cluster_of(workers, threads):
    from distributed import LocalCluster

    place = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    return LocalCluster(n_workers=workers, threads_per_worker=threads, processes=False, **place)


@pytest.mark.thorough
def test_an_empty_cluster_is_named_and_waited_for_and_a_lost_one_gives_one_message(tmp_path):
    with (
        cluster_of(0, 1) as cluster,
        long_sweep(tmp_path / "rows.csv", "--scheduler", cluster.scheduler_address) as run,
    ):
        assert "has no workers" in run.stderr.readline()
        cluster.scale(1)
        wait_for_rows(run, tmp_path / "rows.csv")
        cluster.close()
        errors = run.communicate(timeout=60)[1]
        assert (run.returncode, "Traceback" in errors) == (2, False), errors
        assert "has gone" in errors.splitlines()[-1]


@pytest.mark.quick
def test_tasks_in_flight_follow_the_cluster(monkeypatch):
    monkeypatch.setattr(cases, "cores", lambda: 1)
    monkeypatch.setattr(cases, "BATCH", 1)
    waiting = iter([{"moisture_pct": 99}] * 1000)
    with (
        cluster_of(1, 5) as cluster,
        cluster.get_client() as client,
        closing(cases.run_cases(Scenario(), waiting, client.get_executor(pure=False))) as outcomes,
    ):
        next(outcomes)
    assert 1000 - len(list(waiting)) == 5 * cases.TASKS_AHEAD
