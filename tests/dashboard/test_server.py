"""The served dashboard over HTTP: workers, the cache, faults, limits and proxies."""

import gzip
import json
import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from urllib.error import HTTPError

import psutil
import pytest
from flask import Flask

from benchmarks.serving import fetch, free_port, running, serving
from callbacks.support import cache
from cokesim import Scenario, simulate
from cokesim.base.folders import private_folder
from cokesim.training.exercise.files import shipped
from cokesim.training.exercise.run import start_run

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs gunicorn and POSIX signals")
ONE_WORKER = (sys.executable, "-m", "cokesim", "serve", "--port", "{port}", "--workers", "1")
LONG_JOB = [{}, {"samples": 2500}]


@pytest.fixture(scope="module")
def folder(fresh_cache):
    return fresh_cache()


@pytest.fixture(scope="module")
def server(folder):
    with serving(COKESIM_CACHE_DIR=folder) as started:
        yield started


def assert_right(server, moisture):
    answer = server.move_slider(moisture_pct=moisture)
    result = simulate(Scenario(moisture_pct=moisture))
    assert answer["oven"]["verdict"] == result.verdict
    assert f"{result.summary['axis_temperature_c']:.0f} °C" in json.dumps(
        answer["oven"]["keyFigures"], ensure_ascii=False
    )


def refusal(url, body):
    with pytest.raises(HTTPError) as error:
        fetch(url, body)
    return error.value.code, error.value.read().decode()


@pytest.mark.parametrize(
    "command",
    [(sys.executable, "app.py"), (sys.executable, "-m", "gunicorn", "app:server"), ONE_WORKER],
    ids=["python", "gunicorn", "cokesim"],
)
def test_each_way_to_start_serves_on_loopback(command, folder):
    with serving(command, COKESIM_CACHE_DIR=folder) as server:
        assert_right(server, 7)
        listening = [
            each.laddr.ip for each in psutil.Process(server.process.pid).net_connections() if each.status == "LISTEN"
        ]
        assert listening == ["127.0.0.1"]


def test_waitress_serves_as_on_windows(folder):
    pretend = "import sys, waitress, app; sys.platform = 'win32'; app.run_server(app.server, '127.0.0.1', {port}, 1)"
    with serving((sys.executable, "-c", pretend), COKESIM_CACHE_DIR=folder) as server:
        assert_right(server, 7)


def test_the_printed_address_is_the_dashboards(folder, tmp_path):
    with (
        (tmp_path / "log").open("w") as log,
        serving(ONE_WORKER, COKESIM_CACHE_DIR=folder, COKESIM_URL_PREFIX="/coke", stderr=log) as server,
    ):
        assert server.url.endswith("/coke/")
        assert f"is at {server.url} " in (tmp_path / "log").read_text()


@pytest.mark.quick
def test_users_get_their_own_answers(server):
    with ThreadPoolExecutor(10) as pool:
        list(pool.map(lambda i: assert_right(server, 2 + i / 3), range(30)))


def test_only_the_charts_in_view_are_built(server):
    assert set(server.move_slider()["oven"]["figures"]) == {"temperature-map", "cross-section"}


def test_security_headers(server):
    headers = fetch(server.url).headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "unsafe-eval" not in headers["Content-Security-Policy"]
    assert headers["X-Content-Type-Options"] == "nosniff"


@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"moisture_pct": "nan"}, "Moisture is 'nan'; allowed"),
        ({"moisture_pct": float("inf")}, "Moisture is inf; allowed"),
        ({"moisture_pct": [8]}, "Moisture is [8]; allowed"),
        ({"moisture_pct": 99, "charge_temperature_c": 200}, "Moisture is 99 %"),
        ({"moistur_pct": 8}, "Did you mean moisture_pct?"),
        ({"charge_cells": 600, "time_steps": 3000}, "too fine"),
    ],
)
@pytest.mark.quick
def test_bad_entries_are_explained_and_change_nothing(server, entries, words):
    answer = server.move_slider(**entries)
    assert list(answer) == ["error", "invalid"]
    assert words in answer["error"]


def test_an_error_names_the_boxes_to_mark_whatever_the_user_typed(server):
    assert server.move_slider(moisture_pct="(ash_pct)")["invalid"] == ["moisture_pct"]
    assert "'(ash_pct)'" in server.move_slider(moisture_pct="(ash_pct)")["error"]
    assert server.move_slider(flue_min_c=1300, flue_max_c=1310)["invalid"] == ["flue_min_c", "flue_max_c"]
    assert json.load(fetch(server.url + "jobs/risk", [{}, {"samples": 1e9}]))["inputs"] == ["samples"]


@pytest.mark.quick
def test_bad_requests_get_a_reason_and_no_traceback(server):
    for path, body in (
        ("_dash-update-component", {"output": "nonsense"}),
        ("_dash-update-component", b"{"),
        ("jobs/risk", {}),
        ("jobs/none", []),
    ):
        code, text = refusal(server.url + path, body)
        assert code == 400
        assert "Traceback" not in text and len(text) < 300
    assert "allowed" in json.loads(fetch(server.url + "jobs/risk", [{}, {"samples": 1e9}]).read())["error"]
    broken = server.call("export", "export.data", export={"item": "{}"})
    assert broken["problem"]["data"]["text"].startswith("Something went wrong")


def test_an_oversized_request_is_refused_before_it_is_read(server):
    import http.client

    connection = http.client.HTTPConnection(server.url.split("/")[2])
    connection.request(
        "POST", "/_dash-update-component", headers={"Content-Length": "99000000", "Content-Type": "application/json"}
    )
    response = connection.getresponse()
    assert (response.status, b"over 30 MB" in response.read()) == (413, True)


def test_long_jobs_are_limited_leave_sliders_working_and_end_with_their_request(folder):
    with serving(ONE_WORKER, COKESIM_CACHE_DIR=folder) as server:
        with ExitStack() as stack:
            for _ in range(2):
                assert "progress" in json.loads(
                    stack.enter_context(fetch(server.url + "jobs/risk", LONG_JOB)).readline()
                )
            code, text = refusal(server.url + "jobs/risk", LONG_JOB)
            assert (code, "2 long jobs" in text) == (429, True)
            assert_right(server, 6.5)
        for _ in range(40):  # left alone, the two jobs would run for about a minute
            try:
                assert b'"report"' in fetch(server.url + "jobs/influence", [{}, {}]).read()
                return
            except HTTPError:
                time.sleep(0.25)
        pytest.fail("the cancelled jobs still hold their places")


def test_a_damaged_or_vanished_cache_changes_no_answer(server, folder):
    assert_right(server, 5.5)
    results = folder / "results"
    assert results.stat().st_mode & 0o777 == 0o700
    for damage in (
        lambda data: data[:-1] + bytes([data[-1] ^ 1]),
        lambda data: data[:20],
        lambda data: b"",
        lambda data: b"\0\0\0\0cos\nsystem\n.",
    ):
        for entry in results.iterdir():
            entry.write_bytes(damage(entry.read_bytes()))
        assert_right(server, 5.5)
    results.rename(folder / "gone")
    assert_right(server, 5.5)
    assert list(results.iterdir())


def test_a_full_disk_changes_no_answer(fresh_cache):
    full = (
        "import resource, tempfile, app; tempfile.gettempdir(); resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0)); "
        "app.run_server(app.server, '127.0.0.1', {port}, 1)"
    )
    folder = fresh_cache()
    with serving((sys.executable, "-c", full), COKESIM_CACHE_DIR=folder, stderr=subprocess.DEVNULL) as server:
        assert_right(server, 5.5)
        assert_right(server, 5.5)
    assert not any(entry.stat().st_size for entry in (folder / "results").iterdir())


@pytest.mark.thorough
def test_without_a_cache_folder_it_compiles_says_so_and_serves(tmp_path):
    (tmp_path / "file").touch()
    with (
        (tmp_path / "log").open("w") as log,
        serving(COKESIM_CACHE_DIR=tmp_path / "file" / "cache", stderr=log) as server,
    ):
        assert_right(server, 5.5)
    assert "Compiling" in (tmp_path / "log").read_text()


def test_a_folder_that_others_can_write_is_not_trusted(tmp_path, monkeypatch):
    monkeypatch.setenv("COKESIM_CACHE_DIR", str(tmp_path))
    assert private_folder("results") == tmp_path / "results"
    (tmp_path / "results").chmod(0o777)
    assert private_folder("results") is None


def test_the_cache_is_bounded_and_gives_the_same_result(tmp_path, monkeypatch, reference):
    monkeypatch.setenv("COKESIM_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(cache, "MOST_BYTES", 1_000_000)
    cache.attach(Flask("test"))
    for number in range(300):
        cache.put(str(number), os.urandom(20_000))
    cache._stores[0].pruning.join()
    assert sum(entry.stat().st_size for entry in (tmp_path / "results").iterdir()) < 1_000_000
    assert cache.get("299") and not cache.get("0")
    cache.simulated(Scenario())
    monkeypatch.setattr(cache, "simulate", None)
    assert cache.simulated(Scenario()).summary == reference.summary


def test_a_run_survives_a_restart_and_an_empty_cache(server, fresh_cache):
    run = start_run(shipped("weak-gas")).act("gas", 110)
    for hours in (0, 5, 4):
        run = run.later(hours)
        stepped = server.call("clock.children", "run.data", run=run.document(), unit="c")
    with serving(ONE_WORKER, COKESIM_CACHE_DIR=fresh_cache()) as restarted:
        assert restarted.call("clock.children", "run.data", run=run.document(), unit="c") == stepped
    assert "hour 9 of 48" in str(stepped["clock"]["children"])


def test_two_servers_share_redis_and_outlive_it(program, folder, tmp_path):
    import redis

    port = free_port()
    command = (
        program("redis-server"),
        "--port",
        port,
        "--bind",
        "127.0.0.1",
        "--save",
        "",
        "--dir",
        tmp_path,
        "--loglevel",
        "warning",
    )
    settings, client = (
        {"COKESIM_REDIS_URL": f"redis://127.0.0.1:{port}", "COKESIM_CACHE_DIR": folder},
        redis.Redis("127.0.0.1", port),
    )
    with serving(ONE_WORKER, **settings) as first, serving(ONE_WORKER, **settings) as second:
        with running(command, port) as process:
            assert_right(first, 4)
            assert_right(second, 4)
            assert (client.dbsize(), client.info()["keyspace_hits"]) == (1, 1)
            process.send_signal(signal.SIGSTOP)
            assert_right(second, 4.5)
            process.send_signal(signal.SIGCONT)
        assert_right(first, 5)
        with running(command, port):
            time.sleep(cache.REST_AFTER_FAULT)
            assert_right(first, 5)
            assert client.dbsize() == 1


def test_scripts_are_compressed_and_kept_by_the_browser(server):
    page = fetch(server.url).read().decode()
    assert "dash_ag_grid/" not in page
    paths = re.findall(r'"/([^"]*(?:plotly|assets/plots)[^"]*js[^"]*)"[ >]', page)
    assert len(paths) == 2
    for path in paths:
        plain, packed = fetch(server.url + path), fetch(server.url + path, **{"Accept-Encoding": "gzip"})
        assert gzip.decompress(packed.read()) == plain.read()
        assert packed.headers["Cache-Control"] == "max-age=31536000"


def test_sliders_that_find_no_room_beside_four_cases_are_named(server):
    cases = [{"link": f"name={n}&ash_pct={n}", "shown": True, "baseline": n == 1} for n in (1, 2, 3, 4)]
    forms = {f'{{"values":"{form}"}}': {} for form in ("prices", "overlays")}
    stores = {**forms, "own_cases": {"cases": cases, "sliders": True}}
    shown = server.call("cases-view.children", "scenario.data", battery=None, scenario={}, unit="c", **stores)
    assert "The sliders are left out" in str(shown)
