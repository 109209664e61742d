"""The explicit state of a half oven: charging it, and advancing it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array, read_only
from cokesim.base.constants import ASH_HEAT_CAPACITY, DATUM, WATER_HEAT_CAPACITY, ZERO_C
from cokesim.oven.kernel.charging import fill
from cokesim.oven.kernel.records import CELL, TEMPERATURES, WHOLE, Record, Records
from cokesim.oven.kernel.step import run_steps
from cokesim.properties import bricks
from cokesim.scenario import Scenario

# glibc hands freed memory back to the system until it has seen a block this large come and go. Without that, mapping
# the same few megabytes anew for every cycle takes a quarter of a solve's time.
np.empty(8_000_000, np.uint8)


def _copied(records: Records) -> Records:
    """A copy made as plain floats. numpy's own goes field by field, and takes five times as long."""
    return records.view(float).copy().view(records.dtype)


class State(NamedTuple):
    """One moment: CELL records and a WHOLE record. A history has time as a first dimension of both."""

    cells: Records
    whole: Record

    def at(self, index: int) -> "State":
        """One moment of a history, as a copy."""
        return State(_copied(self.cells[index]), _copied(self.whole[index, None])[0])

    @property
    def last(self) -> "State":
        """The last moment of a history. Unlike `at` it is no copy, so it keeps all of the history in memory."""
        return State(self.cells[-1], self.whole[-1])

    def wall(self, count: int) -> Array:
        """The temperatures that remain after a push: of the flue, the wall's two faces and its `count` cells."""
        ends = [self.whole[name] for name in ("flue", "wall_outer", "wall_inner")]
        return np.concatenate([ends, self.cells["temperature"][:count]])


@lru_cache(maxsize=32)
def cell_widths(total: float, count: int, growth: float) -> Array:
    """The widths of `count` cells that add to `total`. They grow from the first and level off.

    The last is at most 1 + `growth` times as wide as the first.
    """
    widths = 1 + growth * np.tanh(1.8 * (np.arange(count) + 0.5) / count)
    return read_only(total * widths / widths.sum())


def sensible_heat(oven: Record, cells: Records) -> Array:
    """Each cell's enthalpy from its temperature and what it holds."""
    first, T = oven["wall_cells"], cells["temperature"]
    organic = cells["mass"] * (1 - oven["ash"]) * (1 - cells["released"]) + cells["carbon"]
    rest = cells["mass"] * oven["ash"] * ASH_HEAT_CAPACITY + cells["water"] * WATER_HEAT_CAPACITY
    heat = organic * np.interp(T, TEMPERATURES, oven["coal_enthalpy"]) + rest * (T - DATUM)
    heat[:first] = cells["mass"][:first] * np.interp(T[:first], TEMPERATURES, oven["brick_enthalpy"])
    return heat


@lru_cache(maxsize=32)
def _fresh_cells(s: Scenario) -> Records:
    """The cells just after charging, but for their enthalpies and the wall's temperatures."""
    cells = np.zeros(s.wall_cells + s.charge_cells, CELL)
    brick, coal = cells[: s.wall_cells], cells[s.wall_cells :]
    # Both grids are finest where cold coal meets hot brick.
    brick["width"] = cell_widths(s.wall_thickness_mm / 1e3, s.wall_cells, 4)[::-1]
    coal["width"] = cell_widths(s.half_width_mm / 1e3, s.charge_cells, 16)
    brick["mass"] = brick["width"] * bricks.DENSITY[s.brick]
    coal["mass"] = coal["width"] * s.bulk_density_kg_m3
    coal["water"] = coal["mass"] * s.moisture_pct / (100 - s.moisture_pct)
    brick["dried"] = 1
    coal["dried"] = 1 if s.moisture_pct == 0 else 0
    coal["temperature"] = s.charge_temperature_c + ZERO_C
    return read_only(cells)


def charge(s: Scenario, oven: Record, wall: Array, binder: float | None = None) -> State:
    """A fresh, uniform charge behind a wall as `State.wall` gives it. The binder is by default as hot as the flue."""
    fresh = _fresh_cells(s)
    cells, wholes = np.empty_like(fresh), np.zeros(1, WHOLE)
    fill(oven, fresh, np.array(wall, float), float(wall[0] if binder is None else binder), cells, wholes)
    return State(cells, wholes[0])


def advance_wall(
    ovens: Sequence[Record],
    faces: Sequence[State],
    durations: Array,
    gas_flows: Array,
    flues: Array | None = None,
    stop_at: float = np.inf,
) -> list[State]:
    """The histories of the one or two half ovens at a wall, through these steps.

    With `flues`, the flue has those temperatures at the ends of the steps, whatever the gas. The run ends early once
    the first face's axis passes the temperature `stop_at`.
    """
    cells = np.empty((len(durations) + 1, len(faces), len(faces[0].cells)), CELL)
    whole = np.empty(cells.shape[:2], WHOLE)
    for number, face in enumerate(faces):
        cells[0, number].view(float)[:] = face.cells.view(float)  # quicker than as records: see `_copied`
        whole[0, number] = face.whole
    flues = np.full(len(durations), np.nan if flues is None else flues, float)  # NaN lets the gas decide
    durations, gas_flows = np.array(durations, float), np.array(gas_flows, float)
    rows = 1 + run_steps((ovens[0], ovens[-1]), cells, whole, durations, gas_flows, flues, float(stop_at))
    return [State(cells[:rows, number], whole[:rows, number]) for number in range(len(faces))]


def advance(
    oven: Record, state: State, durations: Array, gas_flows: Array, flues: Array | None = None, stop_at: float = np.inf
) -> State:
    """`advance_wall` for a half oven that has the flue to itself."""
    return advance_wall([oven], [state], durations, gas_flows, flues, stop_at)[0]


def eased(way: Array) -> Array:
    """Turns evenly spaced values from 0 into times that are close together at first and evenly spaced later.

    Just after charging the fronts move as the square root of time, which needs short steps.
    """
    return np.hypot(way, 0.12) - 0.12


@lru_cache(maxsize=32)
def step_times(steps: int) -> Array:
    """The ends of a cycle's steps, from 0 to 1."""
    times = eased(np.linspace(0, 1, steps + 1))
    return read_only(times / times[-1])
