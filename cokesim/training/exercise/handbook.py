"""What a plant knows of its battery's steady running: the heating chart, and its corrections for coal and fuel."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

import numpy as np

from cokesim.errors import InputError
from cokesim.operating.frontier import Frontier
from cokesim.operating.heating_rows import PAST_LIMIT, chart_row
from cokesim.operating.well_coked import Goal, as_well_coked
from cokesim.oven.kernel.records import Records
from cokesim.oven.periodic import limits
from cokesim.oven.result import Digest, simulate
from cokesim.scenario import Scenario

CHART_CYCLES = (0.8, 0.9, 1.0, 1.15, 1.3, 1.5)  # of the first cycle time
CHART_ROW = np.dtype(
    [
        *((name, "f8") for name in ("cycle_h", "gas_pct", "flue_c", "wall_margin_k")),
        ("past_limit", "?", (len(PAST_LIMIT),)),  # for each limit of PAST_LIMIT, whether the row breaks it
        ("held_at_lower_limit", "?"),
    ]
)
# The kinds of event that change the coal or the fuel, and the step by which each one's correction is found.
STEPS = {"moisture": 4.0, "density": 60.0, "volatile_matter": 3.0, "fuel": -14.0}
COAL_INPUTS = {"moisture": "moisture_pct", "density": "bulk_density_kg_m3", "volatile_matter": "volatile_matter_pct"}
# For one unit more of each of STEPS: the share by which the heat per tonne rises, and the K by which the flues do.
CORRECTION = np.dtype([("heat", "f8"), ("flue_k", "f8")])


def usual_values(s: Scenario) -> dict[str, float]:
    """The coal and the fuel that the heating chart is for, by kind of event."""
    return {kind: getattr(s, name) for kind, name in COAL_INPUTS.items()} | {"fuel": 100.0}


def with_weaker_fuel(s: Scenario, fuel_pct: float) -> Scenario:
    """The scenario with its fuel diluted by nitrogen. Whether it passes through the regenerator does not change."""
    gases = {name: fuel_pct * share for name, share in s.fuel_gas().gases.items()}
    gases["N2"] = gases.get("N2", 0) + 100 - fuel_pct
    preheating = "yes" if s.fuel_gas().preheated else "no"
    return s.model_copy(update={"fuel": "own", "fuel_analysis": tuple(gases.items()), "fuel_preheating": preheating})


@lru_cache(maxsize=16)
def heating_chart(s: Scenario) -> Records:
    """The control room's heating chart: the gas and the flue temperature for each of a few cycle times.

    It gives the set values, so saved runs depend on it. The earliest were all played on ovens with flues of their own,
    which therefore keep their first kind of chart: at equal soak, and not held at a flue limit.
    """
    now = simulate(s)
    goal = as_well_coked(now) if s.shares_walls else Goal(soak_h=now.summary["soaking_time_h"] or 0)
    frontier, today = Frontier(now, goal), now.figure("cycle_time_h")
    cycles = np.unique(np.clip(today * np.array(CHART_CYCLES), *limits("cycle_time_h")))
    rows = [
        (
            row["cycle_time_h"],
            row["gas_m3_h"] * (100 / now.figure("fuel_m3_h")),
            row["flue_temperature_c"],
            s.wall_limit_c - row["wall_temperature_max_c"],
            [limit in row["broken_limits"] for limit in PAST_LIMIT],
            row["held_at_lower_limit"],
        )
        for hours in cycles.tolist()
        if (row := chart_row(frontier, hours, hold=s.shares_walls))
    ]
    if not rows:  # then the chart shows only how the battery runs now
        none_broken = [False] * len(PAST_LIMIT)
        rows = [(today, 100, now.figure("flue_temperature_mean_c"), now.figure("wall_margin_k"), none_broken, False)]
    return np.array(rows, CHART_ROW)


def _changed(s: Scenario, kind: str, step: float) -> Scenario:
    if kind == "fuel":
        return with_weaker_fuel(s, 100 + step)
    return s.replace(**{COAL_INPUTS[kind]: usual_values(s)[kind] + step})


def _correction(now: Digest, kind: str) -> tuple[float, float]:
    """One row of CORRECTION. It is zero where the step cannot be taken either way, as for a charge that is dried."""
    frontier, cycle_h = Frontier(now, Goal(axis_c=now.figure("axis_temperature_c"))), now.figure("cycle_time_h")
    usual, base = frontier.unheld(cycle_h), frontier.base
    for step in (STEPS[kind], -STEPS[kind]):
        with suppress(InputError):
            changed = Frontier(simulate(_changed(base, kind, step)), frontier.goal).unheld(cycle_h)
            if usual and changed:
                heat = changed.figure("fuel_heat_mj_kg") / usual.figure("fuel_heat_mj_kg") - 1
                flue_k = changed.figure("flue_temperature_mean_c") - usual.figure("flue_temperature_mean_c")
                return heat / step, flue_k / step
    return 0.0, 0.0


@lru_cache(maxsize=16)
def corrections(s: Scenario) -> Records:
    """For each kind of STEPS, what keeps the axis temperature at the push. The records are of CORRECTION."""
    now = simulate(s).digest()
    return np.array([_correction(now, kind) for kind in STEPS], CORRECTION)


def heat_factor(known: Records, kind: str, change: float) -> float:
    """The factor on the heat per tonne, for a value that lies so far above the usual. `known` are the corrections."""
    return 1 + float(known["heat"][list(STEPS).index(kind)]) * change


def gas_factor(known: Records, kind: str, value: float, usual: float) -> float:
    """The factor on the gas flow, for this value in place of the usual."""
    factor = heat_factor(known, kind, value - usual)
    if kind == "density":  # more tonnes
        return factor * value / usual
    if kind == "fuel":
        return factor * usual / value
    return factor


def flue_shift_k(known: Records, changes: Mapping[str, float]) -> float:
    """How much hotter the flues must be, for values that lie so far above the usual."""
    return sum(float(known["flue_k"][list(STEPS).index(kind)]) * change for kind, change in changes.items())
