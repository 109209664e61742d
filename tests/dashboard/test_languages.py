"""Users with different languages and units on one worker."""

import json
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle, islice

import pytest

from benchmarks.serving import fetch, serving
from cokesim import Scenario

SCRIPTS = {"zh": "[\u4e00-\u9fff]", "ru": "[А-я]"}
USERS = [("zh", "c", "°C"), ("ru", "us", "°F"), ("en", "k", " K")]


@pytest.fixture(scope="module")
def worker(fresh_cache):
    command = (sys.executable, "-m", "cokesim", "serve", "--port", "{port}", "--workers", 1)
    with serving(command, COKESIM_CACHE_DIR=fresh_cache()) as server:
        yield server


def languages_in(text):
    return {code for code, script in SCRIPTS.items() if re.search(script, text)}


def test_two_users_never_see_each_other_s_language_or_units(worker):
    def visit(user):
        code, unit, degrees = user
        headers = {"X-Cokesim-Language": code, "X-Cokesim-Unit": unit}
        body = [{"entries": {"cycle_time_h": 15}, "baseline": None}, None, ["temperature-map"]]  # soon in the cache
        answer = json.load(fetch(worker.url + "calls/solve", body, **headers))["answer"]
        assert degrees in answer["oven"]["verdict"]
        # A long job, which fails in a thread of its own, and one that names what it has made.
        refusal = fetch(worker.url + "jobs/risk", [Scenario().values(), {"samples": 0}], **headers).readlines()[-1]
        for text in (answer, json.loads(refusal)["error"]):
            assert languages_in(json.dumps(text, ensure_ascii=False)) == {code} - {"en"}

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(visit, islice(cycle(USERS), 18)))


@pytest.mark.parametrize(
    ("headers", "expected"),
    [
        ({}, "en"),
        ({"Accept-Language": "de-DE,de;q=0.9,ru;q=0.8,en;q=0.7"}, "ru"),
        ({"Accept-Language": "zh-TW", "Cookie": "cokesim-language=pl"}, "pl"),
        ({"Accept-Language": "zh-CN", "Cookie": "cokesim-language=../x"}, "zh"),
    ],
)
def test_the_user_s_choice_comes_before_the_browser_s(worker, headers, expected):
    with fetch(worker.url, **headers) as response:
        assert f'<html lang="{expected}">' in response.read().decode()
        assert "Accept-Language" in response.headers["Vary"]
