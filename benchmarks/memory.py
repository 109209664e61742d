"""Whether a process stays the same size while it runs one analysis again and again."""

from collections.abc import Callable
from typing import Any

import psutil

import cokesim
from benchmarks.serving import ROOT
from cokesim.presets import PRESETS

RUNS, WARMING = 100, 5
# On a coarser grid and with few cases, or a hundred runs of each would take half an hour.
TODAY = PRESETS["modern"].scenario.replace(charge_cells=24, time_steps=120, ovens=10)
WETTER = TODAY.replace(moisture_pct=11)
PLANT_FIGURES: dict[str, Any] = {
    "chamber_length_m": 15.1,
    "chamber_height_m": 6,
    "chamber_width_mm": 450,
    "charge_wet_t": 30.5,
    "cycle_time_h": 20,
    "flue_pusher_side_c": 1265,
}
ANALYSES: dict[str, Callable[[], object]] = {
    "heating chart": lambda: cokesim.heating_chart(TODAY),
    "best setting": lambda: cokesim.best_setting(TODAY),
    "compensation": lambda: cokesim.compensate(TODAY, WETTER),
    "what if": lambda: cokesim.what_if(TODAY, WETTER),
    "change plan": lambda: cokesim.change_plan(TODAY.replace(ovens=5), WETTER.replace(ovens=5)),
    "cases": lambda: cokesim.compare_cases([TODAY, WETTER]),
    "transient": lambda: cokesim.transient(TODAY, WETTER),
    "influence": lambda: cokesim.influence(TODAY),
    "programmed heating": lambda: cokesim.compare_schedule(TODAY.replace(gas_schedule="90:0")),
    "risk": lambda: cokesim.risk(TODAY, samples=8),
    "sweep": lambda: cokesim.sweep(TODAY, {"moisture_pct": [8, 9, 10]}),
    "battery": lambda: cokesim.run_battery(TODAY),
    "section": lambda: cokesim.run_section(TODAY, slices=5),
    "set-up": lambda: cokesim.set_up(**PLANT_FIGURES),
    "calibration": lambda: cokesim.calibrate(TODAY, coking_time_h=19, coke_kg_t=770),
    "survey": lambda: cokesim.flue_survey(ROOT / "examples/synthetic-survey.csv", TODAY),
    "log": lambda: cokesim.compare_log(ROOT / "examples/synthetic-log.csv", TODAY),
}


def memory() -> None:
    def size_after(work: Callable[[], object], runs: int) -> float:
        for _ in range(runs):
            work()
        return float(psutil.Process().memory_info().rss / 1e6)

    for name, work in ANALYSES.items():
        before, after = size_after(work, WARMING), size_after(work, RUNS)
        print(f"{name}: {before:.0f} MB, and {after / before:.2f} of that after {RUNS} runs more (goal: flat)")
