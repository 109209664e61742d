"""The model alone. Each figure is a ratio of times from one run."""

import itertools
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import psutil

from benchmarks.fipy_model import conduct
from benchmarks.serving import ROOT
from cokesim import Scenario, calibrate, heating_chart, influence, set_up, simulate
from cokesim.base.constants import HOUR
from cokesim.base.progress import no_progress
from cokesim.battery.pushing import pushing_sequence
from cokesim.battery.row import steady_row, walls_of
from cokesim.battery.wall import Charge
from cokesim.oven.result import Result
from cokesim.presets import PRESETS
from cokesim.section.inputs import Chamber
from cokesim.section.report import run_section

_count = itertools.count()


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def solve(**changes: object) -> None:
    """With a coal and a fuel never seen before, so that no table is reused, and with every curve."""
    tiny = 1e-7 * next(_count)
    result = simulate(Scenario(volatile_matter_pct=25 + tiny, air_ratio=1.3 + tiny).replace(**changes))
    assert result.curves and result.warnings is not None


def solver() -> None:
    solve()
    fipy = seconds(lambda: conduct(Scenario(), np.full(11, 0.01), np.full(30, 0.0075), np.full(540, 120.0)))
    plain = seconds(solve, 101)
    targets = seconds(lambda: solve(heating="flue_temperature", push="axis_temperature"), 51)
    oven = {"heating": "flue_temperature", "cycle_time_h": 20}  # on which both kinds of physics coke
    pairs = [[seconds(partial(solve, physics=kind, **oven)) for kind in ("monograph", "plant")] for _ in range(101)]
    monograph, plant = np.median(pairs, axis=0)
    print(f"FiPy, one cycle of conduction: {fipy:.1f} s")
    print(f"Periodic solve with its Result: {1e3 * plain:.1f} ms, {fipy / plain:.0f} times faster (goal: 500)")
    print(f"With both targets: {1e3 * targets:.1f} ms, {targets / plain:.1f} times as long (goal: at most 5)")
    print(f"Plant physics: {plant / monograph:.2f} times as long as the monograph's (goal: at most 1.3)")


def _two_days(periodic: Result) -> None:
    """Of a row of 55 ovens, hour by hour, as an exercise runs it."""
    s, cycle = periodic.scenario, periodic.start.cycle_time
    due = cycle * (np.argsort(pushing_sequence(s.pushing_order, s.ovens)) + 0.5) / s.ovens
    row, _ = steady_row(periodic, cycle - due)
    gas_flows = np.full(len(walls_of(s, s.ovens)), periodic.start.gas_flow)
    for hour in range(48):
        waits = ((due - hour * HOUR) % cycle).tolist()
        charges = {oven: [Charge(wait, s, periodic.oven)] for oven, wait in enumerate(waits) if wait < HOUR}
        row, _ = row.run(HOUR, gas_flows, charges)


def shared_walls() -> None:
    def ratio(work: Callable[[str], object], repeats: int) -> str:
        pairs = [[seconds(partial(work, wall)) for wall in ("own", "shared")] for _ in range(repeats)]
        own, shared = np.median(pairs, axis=0)
        return f"{1e3 * shared:.0f} ms, {shared / own:.2f} times as long as with own flues (goal: at most 2)"

    def solving(**modes: object) -> Callable[[str], None]:
        battery = PRESETS["modern"].scenario.replace(**modes).values()
        del battery["volatile_matter_pct"], battery["air_ratio"]
        return lambda wall: solve(**battery | {"heating_wall": wall})

    print("Periodic solve, gas flow set:", ratio(solving(heating="gas_flow", gas_flow_mol_s=1.7), 101))
    print("Flue held:", ratio(solving(), 101))
    print("Both targets:", ratio(solving(push="axis_temperature", soaking_time_h=1), 101))
    periodic = {wall: simulate(PRESETS["modern"].scenario.replace(heating_wall=wall)) for wall in ("own", "shared")}
    print("48 h of 55 ovens:", ratio(lambda wall: _two_days(periodic[wall]), 5))


def scaling() -> None:
    def cost(**grid: int) -> tuple[float, int]:
        taken = seconds(lambda: solve(**grid), 5)
        tracemalloc.start()
        solve(**grid)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return taken, peak

    solve()
    (taken, peak), cells, steps = cost(), {"charge_cells": 680, "wall_cells": 100}, {"time_steps": 3000}
    for name, grid in (("10 × cells", cells), ("10 × steps", steps), ("both", cells | steps)):
        more, higher = cost(**grid)
        print(f"{name}: {more / taken:.1f} × the time, {higher / peak:.1f} × the memory ({higher / 1e6:.0f} MB)")


def section() -> None:
    def run() -> None:
        run_section(Scenario())

    run()
    whole, one, slices = seconds(run, 5), seconds(solve, 51), 3 * Chamber().slices
    print(f"Section of {slices} slices: {whole:.2f} s, {whole / slices / one:.2f} solves per slice (goal: at most 1.5)")


def _sweep(cases: int, *options: str) -> tuple[float, int]:
    """The whole command's time, and the peak memory of its largest process."""
    with tempfile.TemporaryDirectory() as folder:
        command = ["sweep", "--vary", f"moisture_pct=6:12:{cases}", "--out", str(Path(folder, "rows.csv")), *options]
        start, peak = time.perf_counter(), 0
        process = psutil.Popen([sys.executable, "-m", "cokesim", *command], stdout=subprocess.DEVNULL)
        while process.poll() is None:
            with suppress(psutil.Error):  # it may end between two looks
                peak = max(peak, *(each.memory_info().rss for each in (process, *process.children())))
                process.wait(1)
        assert process.returncode == 0
        return time.perf_counter() - start, peak


def sweeps() -> None:
    (one, _), (two, small) = _sweep(1000, "--workers", "1"), _sweep(1000, "--workers", "2")
    print(f"1,000 cases: {one:.1f} s on one core, {two:.1f} s on two, a ratio of {two / one:.2f} (goal: at most 0.65)")
    print(f"Largest process: {small / 1e6:.0f} MB at 1,000 cases, {_sweep(10_000)[1] / 1e6:.0f} MB at 10,000")


def analyses() -> None:
    figures: dict[str, Any] = {
        "chamber_length_m": 15.1,
        "chamber_height_m": 6,
        "chamber_width_mm": 450,
        "wall_thickness_mm": 100,
        "charge_wet_t": 30.5,
        "moisture_pct": 10.5,
        "ash_pct": 9.5,
        "volatile_dry_pct": 23.5,
        "cycle_time_h": 20,
    }
    figures |= {"flue_pusher_side_c": 1265, "flue_coke_side_c": 1315, "heat_kj_kg_wet": 2700, "coke_yield_pct": 76.5}
    battery = Scenario(**set_up(progress=no_progress, **figures).summary["scenario"])
    works: dict[str, Callable[[], object]] = {
        "Influence": lambda: influence(battery),
        "Calibration": lambda: calibrate(Scenario(), log=ROOT / "examples/synthetic-log.csv"),
        "Set-up": lambda: set_up(progress=no_progress, **figures),
        "Heating chart": lambda: heating_chart(battery),
    }
    for name, work in works.items():
        with patch("cokesim.base.threads.cores", lambda: 1):
            one = seconds(work, 3)
        every = seconds(work, 3)
        print(f"{name}: {every:.2f} s (goal: 3), which is {every / one:.2f} of the time on one core")
