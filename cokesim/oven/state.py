"""The explicit state of an oven: charging it, and advancing it."""

from typing import NamedTuple

import numpy as np

from cokesim.arrays import Array
from cokesim.constants import ASH_HEAT_CAPACITY, DATUM, WATER_HEAT_CAPACITY, ZERO_C
from cokesim.oven.kernel.records import CELL, TEMPERATURES, WHOLE, Record, Records
from cokesim.oven.kernel.step import run_steps
from cokesim.properties import bricks
from cokesim.scenario import Scenario


class State(NamedTuple):
    """One moment: CELL records and a WHOLE record. A history has time as a first dimension of both."""

    cells: Records
    whole: Record

    def at(self, index: int) -> "State":
        """One moment of a history, as a copy."""
        return State(self.cells[index].copy(), self.whole[index].copy())

    def wall(self, count: int) -> Array:
        """All that a push leaves behind: the temperatures of the flue, the wall's faces and its cells."""
        ends = [self.whole[name] for name in ("flue", "wall_outer", "wall_inner")]
        return np.append(ends, self.cells["temperature"][:count])


def cell_widths(total: float, count: int, growth: float) -> Array:
    """Widths that grow from one end and then level off, with `growth` times the first added by then."""
    widths = 1 + growth * np.tanh(1.8 * (np.arange(count) + 0.5) / count)
    return total * widths / widths.sum()


def sensible_heat(oven: Record, cells: Records) -> Array:
    """Each cell's enthalpy from its temperature and what it holds."""
    first, T = oven["wall_cells"], cells["temperature"]
    organic = cells["mass"] * (1 - oven["ash"]) * (1 - cells["released"]) + cells["carbon"]
    rest = cells["mass"] * oven["ash"] * ASH_HEAT_CAPACITY + cells["water"] * WATER_HEAT_CAPACITY
    heat = organic * np.interp(T, TEMPERATURES, oven["coal_enthalpy"]) + rest * (T - DATUM)
    heat[:first] = cells["mass"][:first] * np.interp(T[:first], TEMPERATURES, oven["brick_enthalpy"])
    return heat


def charge(s: Scenario, oven: Record, wall: Array) -> State:
    """A fresh, uniform charge behind a wall as `State.wall` gives it."""
    cells, whole = np.zeros(s.wall_cells + s.charge_cells, CELL), np.zeros(1, WHOLE)[0]
    brick, coal = cells[: s.wall_cells], cells[s.wall_cells :]
    # Both grids are finest where cold coal meets hot brick.
    brick["width"] = cell_widths(s.wall_thickness_mm / 1e3, s.wall_cells, 4)[::-1]
    coal["width"] = cell_widths(s.half_width_mm / 1e3, s.charge_cells, 16)
    brick["mass"] = brick["width"] * bricks.DENSITY[s.brick]
    coal["mass"] = coal["width"] * s.bulk_density_kg_m3
    coal["water"] = coal["mass"] * s.moisture_pct / (100 - s.moisture_pct)
    brick["dried"], coal["dried"] = 1, s.moisture_pct == 0
    brick["temperature"], coal["temperature"] = wall[3:], s.charge_temperature_c + ZERO_C
    cells["enthalpy"] = sensible_heat(oven, cells)
    whole["flue"], whole["wall_outer"], whole["wall_inner"] = wall[:3]
    whole["charge_surface"] = wall[2]
    return State(cells, whole)


def advance(oven: Record, state: State, durations: Array, firings: Array, stop_at: float = np.inf) -> State:
    """The history from `state` on, through these steps or until the axis passes the temperature `stop_at`."""
    cells = np.empty((len(durations) + 1, len(state.cells)), CELL)
    whole = np.empty(len(durations) + 1, WHOLE)
    cells[0], whole[0] = state
    steps = run_steps(oven, cells, whole, np.array(durations, float), np.array(firings, float), float(stop_at))
    return State(cells[: steps + 1], whole[: steps + 1])


def step_times(steps: int) -> Array:
    """The ends of a cycle's steps, from 0 to 1. They start short, where the fronts move as √time."""
    way = np.linspace(0, 1, steps + 1)
    times = np.hypot(way, 0.12) - 0.12
    return times / times[-1]
