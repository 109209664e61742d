"""The served dashboard, on loopback."""

import json
import random
import shutil
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qs

import numpy as np

from benchmarks.model import seconds
from benchmarks.serving import BROWSER_FLAGS, BROWSERS, Server, fetch, serving
from cokesim import Scenario, simulate
from cokesim.training.exercise import shipped
from cokesim.training.run import start_run
from cokesim.warm import warm_up

USERS, LOAD_SECONDS = 20, 60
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


def slider() -> None:
    from playwright.sync_api import sync_playwright

    with serving() as server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, BROWSERS))), args=BROWSER_FLAGS
        )
        for tab in ("Temperatures", "Fronts", "Gas and yields", "Wall storage"):
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.goto(f"{server.url}?ash_pct={random.uniform(6, 8)}")  # so that nothing is cached
            page.get_by_text(tab, exact=True).click()
            page.wait_for_timeout(3000)
            page.evaluate(STOPWATCH)
            page.get_by_role("slider", name="Moisture").focus()
            for _ in range(40):
                page.keyboard.press("ArrowLeft")
                time.sleep(0.45)
            times = page.evaluate("times")
            print(
                f"Slider to repainted charts, {tab}: median {statistics.median(times):.0f} ms of {len(times)} "
                "(goal: 200)"
            )
            page.close()


def training() -> None:
    with serving() as server:
        run, times = start_run(shipped("wet-coal"), random.randrange(10**9)).document(), []
        server.call("clock.children", "run.data", run=run, unit="c")

        def step() -> None:
            nonlocal run
            run = json.load(fetch(server.url + "calls/go_on", [run, "step-1"]))["answer"]
            assert "clock" in server.call("clock.children", "run.data", run=run, unit="c")

        times = [1e3 * seconds(step) for _ in range(48)]
    early, late = statistics.median(times[:8]), statistics.median(times[-8:])
    print(f"One hour of 55 ovens: {early:.0f} ms early, {late:.0f} ms late, {max(times):.0f} ms at worst (goal: 300)")


def _user(server: Server) -> list[tuple[float, float, str, str]]:
    answers, begun = [], time.perf_counter() + random.random()
    for second in range(LOAD_SECONDS):
        time.sleep(max(begun + second - time.perf_counter(), 0))
        moisture, sent = random.uniform(2, 11), time.perf_counter()
        answer = server.move_slider(moisture_pct=moisture)
        answers.append((time.perf_counter() - sent, moisture, answer["accepted"]["query"], answer["oven"]["verdict"]))
    return answers


def load() -> None:
    with serving() as server, ThreadPoolExecutor(USERS) as pool:
        users, memory = [pool.submit(_user, server) for _ in range(USERS)], []
        for _ in range(3):
            time.sleep(LOAD_SECONDS / 3)
            memory.append(f"{max(worker.memory_info().rss for worker in server.workers()) / 1e6:.0f}")
        answers = [answer for user in users for answer in user.result()]  # raises if any request failed
    wrong = sum(
        float(parse_qs(query)["moisture_pct"][0]) != moisture
        or verdict != simulate(Scenario(moisture_pct=moisture)).verdict
        for _, moisture, query, verdict in answers
    )
    median, slow = 1e3 * np.percentile([answer[0] for answer in answers], [50, 95])
    print(
        f"{USERS} users, {len(answers)} changes, no errors, {wrong} wrong: median {median:.0f} ms, 95 % within "
        f"{slow:.0f} ms (goal: 500)"
    )
    print(f"Largest worker after each third of the time: {', '.join(memory)} MB (goal: under 400)")
