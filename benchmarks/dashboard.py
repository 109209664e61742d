"""The served dashboard, on loopback."""

import json
import random
import shutil
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import product
from typing import Any
from urllib.parse import parse_qs

import numpy as np

from benchmarks.model import seconds
from benchmarks.serving import BROWSER_FLAGS, BROWSERS, Server, fetch, serving, unpacked
from cokesim import Scenario, simulate
from cokesim.files.scenarios import to_link
from cokesim.presets import PRESETS
from cokesim.server.warm import warm_up
from cokesim.training.exercise.files import shipped
from cokesim.training.exercise.run import start_run
from cokesim.wording.languages import languages

SHARED = PRESETS["modern"].scenario
OVENS = {  # shared walls, and then holding the flue, take more cycles
    "The reference oven": Scenario(),
    "Shared walls, gas flow set": SHARED.replace(heating="gas_flow", gas_flow_mol_s=1.7),
    "Shared walls, flue held": SHARED,
}
LOAD_SECONDS, STEPS = 15, 15
NETWORKS = {
    "loopback": {},
    "10 Mbit/s and 40 ms": {"latency": 40, "downloadThroughput": 1.25e6, "uploadThroughput": 1.25e6},
}
MOVED = "performance.getEntries().reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0)"
# From a key press on a slider until every chart in view has been drawn anew and the browser has painted.
STOPWATCH = """() => {
  const plots = [...document.querySelectorAll(".js-plotly-plot")];
  let pressed, drawn;
  window.times = [];
  addEventListener("keydown", (event) => ([pressed, drawn] = [event.timeStamp, 0]), true);
  for (const plot of plots) plot.on("plotly_react", () => {
    if (++drawn < plots.length) return;
    requestAnimationFrame(() => setTimeout(() => times.push(performance.now() - pressed)));
  });
}"""


def start() -> None:
    warm_up()
    begun = time.perf_counter()
    with serving() as server:
        server.move_slider(moisture_pct=random.uniform(5, 9))
        print(f"Second start, to the first answered slider: {time.perf_counter() - begun:.1f} s (goal: 5)")


@contextmanager
def _browser() -> Iterator[Callable[..., Any]]:
    """Gives a way to open a fresh profile on one of the NETWORKS."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        path = next(filter(None, map(shutil.which, BROWSERS)))
        browser = playwright.chromium.launch(executable_path=path, args=BROWSER_FLAGS)

        def new_page(network: str, language: str = "en") -> Any:
            page = browser.new_page(viewport={"width": 1366, "height": 768}, locale=language)
            if conditions := NETWORKS[network]:
                session = page.context.new_cdp_session(page)
                session.send("Network.enable")
                session.send("Network.emulateNetworkConditions", {"offline": False, **conditions})
            return page

        yield new_page


def visit() -> None:
    with serving() as server, _browser() as new_page:
        for network, language in [("loopback", "en"), *product(list(NETWORKS)[1:], languages())]:
            page = new_page(network, language)
            for which in ("First", "Second"):
                page.goto(server.url, wait_until="commit")
                waited = page.wait_for_function("() => document.querySelector('.hm image') && performance.now()")
                page.wait_for_timeout(1500)
                taken, moved = waited.json_value() / 1e3, page.evaluate(MOVED) / 1e3
                print(f"{which} visit, {network}, {language}: a chart after {taken:.1f} s, {moved:.0f} kB")
            page.close()
    print("Goals on a plant's network: 4.5 s and 2000 kB at first, then almost nothing")


def slider() -> None:
    with serving() as server, _browser() as new_page:
        for network, tab in product(NETWORKS, ("Temperatures", "Fronts", "Gas and yields", "Wall storage")):
            page = new_page(network)
            page.goto(
                f"{server.url}?{to_link(SHARED.replace(ash_pct=random.uniform(6, 8)))}"
            )  # so that nothing is cached
            page.get_by_text(tab, exact=True).click()
            page.wait_for_timeout(3000)
            page.evaluate(STOPWATCH)
            before = page.evaluate(MOVED)
            page.get_by_role("slider", name="Moisture").focus()
            for _ in range(STEPS):
                page.keyboard.press("ArrowLeft")
                time.sleep(0.45)
            times, moved = page.evaluate("times"), (page.evaluate(MOVED) - before) / STEPS / 1e3
            print(f"{tab}, {network}: median {statistics.median(times):.0f} ms of {len(times)}, {moved:.0f} kB a step")
            page.close()
    print(
        "With shared walls and the flue held. Goals from slider to repainted charts: 150 ms on loopback, 250 ms on a "
        "plant's network, 80 kB"
    )


def training() -> None:
    with serving() as server:
        run = start_run(shipped("wet-coal"), random.randrange(10**9)).document()
        server.call("clock.children", "run.data", run=run, unit="c")

        def step() -> None:
            nonlocal run
            run = json.load(fetch(server.url + "calls/go_on", [run, "step-1"]))["answer"]
            assert "clock" in server.call("clock.children", "run.data", run=run, unit="c")

        times = [1e3 * seconds(step) for _ in range(48)]
    early, late = statistics.median(times[:8]), statistics.median(times[-8:])
    print(f"One hour of 55 ovens: {early:.0f} ms early, {late:.0f} ms late, {max(times):.0f} ms at worst (goal: 200)")


def _user(server: Server, s: Scenario) -> list[tuple[float, float, bytes]]:
    """One user who moves a slider each second. For each move: its time, the moisture and the answer.

    The answers are unpacked later, since real users do that on their own computers and not on the server's cores.
    """
    answers = []
    begun = time.perf_counter() + random.random()
    for second in range(LOAD_SECONDS):
        time.sleep(max(begun + second - time.perf_counter(), 0))
        moisture, sent = random.uniform(2, 11), time.perf_counter()
        answer = server.send_slider(**s.values() | {"moisture_pct": moisture})
        answers.append((time.perf_counter() - sent, moisture, answer))
    return answers


def _is_right(answer: dict[str, Any], s: Scenario) -> bool:
    in_link = float(parse_qs(answer["accepted"]["query"])["moisture_pct"][0])
    return bool(in_link == s.moisture_pct and answer["oven"]["verdict"] == simulate(s).verdict)


def load() -> None:
    for (label, s), count in product(OVENS.items(), (40, 60, 100)):
        _crowd(count, label, s)


def _crowd(count: int, label: str, s: Scenario) -> None:
    with serving() as server, ThreadPoolExecutor(count) as pool:
        users = [pool.submit(_user, server, s) for _ in range(count)]
        memory = []
        for _ in range(3):
            time.sleep(LOAD_SECONDS / 3)
            memory.append(f"{max(worker.memory_info().rss for worker in server.workers()) / 1e6:.0f}")
        answers = [answer for user in users for answer in user.result()]  # raises if any request failed
    wrong = sum(not _is_right(unpacked(answer), s.replace(moisture_pct=moisture)) for _, moisture, answer in answers)
    median, slow = 1e3 * np.percentile([answer[0] for answer in answers], [50, 95])
    print(
        f"{label}, {count} users, {len(answers)} changes, no errors, {wrong} wrong: median {median:.0f} ms, "
        f"95 % within {slow:.0f} ms (goal for 60: 500)"
    )
    print(f"Largest worker after each third of the time: {', '.join(memory)} MB (goal: under 400)")
