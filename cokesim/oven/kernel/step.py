"""The one oven step, which every cycle, battery, exercise and slice of a tall oven runs."""

import numpy as np

from cokesim.arrays import Array
from cokesim.oven.kernel.compiling import compiled, entry_point
from cokesim.oven.kernel.conduction import conduct
from cokesim.oven.kernel.free_space import warm_raw_gas
from cokesim.oven.kernel.records import WORK, Record, Records, heat_content
from cokesim.oven.kernel.routing import measure_charge, route_volatiles


@compiled
def step(oven: Record, cells: Records, whole: Record, work: Records, dt: float, firing: float) -> None:
    """Advances `cells` and `whole` in place. `work` must have been through `measure_charge`."""
    for j in range(len(cells)):
        work[j].gain = 0.0
    volatiles, heat, steam = whole.volatiles, whole.sensible_out, whole.steam
    route_volatiles(oven, cells, whole, work, dt)
    for j in range(len(cells)):
        cell = cells[j]
        cell.reaction_heat += work[j].gain
        work[j].gain += cell.supplied * dt
        cell.enthalpy += work[j].gain
    taken = warm_raw_gas(oven, whole, whole.volatiles - volatiles, whole.sensible_out - heat, dt)
    work[oven.wall_cells - 1].gain -= taken
    cells[oven.wall_cells - 1].enthalpy -= taken
    conduct(oven, cells, whole, work, dt, firing)
    for j in range(len(cells)):
        cell = cells[j]
        temperature = temperature_of(oven, cell, j < oven.wall_cells, work[j].expected)
        cell.heating_rate = (temperature - cell.temperature) / dt
        cell.temperature = temperature
    whole.time += dt
    whole.steam_flow = max(whole.steam - steam, 0.0) / dt
    if not oven.flue_is_given:
        whole.fuel += firing * dt / oven.area


@compiled
def temperature_of(oven: Record, cell: Record, in_wall: bool, guess: float) -> float:
    """Newton's method. The table is straight between its rows, so a small correction is the last."""
    for _ in range(20):
        enthalpy, capacity = heat_content(oven, cell, in_wall, guess)
        correction = (cell.enthalpy - enthalpy) / capacity
        guess += correction
        if abs(correction) < 1e-3:
            break
    return guess


@entry_point
def run_steps(oven: Record, cells: Records, whole: Records, durations: Array, firings: Array, stop_at: float) -> int:
    """Fills `cells[k + 1]` and `whole[k + 1]` from row k, until the axis passes `stop_at`. Returns the steps."""
    work = np.zeros(cells.shape[1], WORK)
    measure_charge(oven, cells[0], work)
    for k in range(len(durations)):
        for j in range(cells.shape[1]):
            cells[k + 1, j] = cells[k, j]
        whole[k + 1] = whole[k]
        step(oven, cells[k + 1], whole[k + 1], work, durations[k], firings[k])
        if cells[k + 1, cells.shape[1] - 1].temperature >= stop_at:
            return k + 1
    return len(durations)
