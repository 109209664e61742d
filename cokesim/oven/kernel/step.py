"""The one oven step, which every cycle, battery, exercise and slice of a tall oven runs.

It advances one heating wall: a flue, and the one or two half ovens that it heats. `cells`, `whole` and `work` have
these faces as their first dimension. `ovens` is always a pair of OVEN records, since their coals may differ.
"""

import math

import numpy as np

from cokesim.base.arrays import Array
from cokesim.oven.kernel.compiling import compiled, entry_point
from cokesim.oven.kernel.conduction import brick_as_source, conduct, linearise
from cokesim.oven.kernel.flue import burner, flue_source, in_parallel, settle_flue
from cokesim.oven.kernel.free_space import warm_raw_gas
from cokesim.oven.kernel.records import WORK, Record, Records, heat_content, locate
from cokesim.oven.kernel.routing import measure_charge, route_volatiles

Ovens = tuple[Record, Record]


@compiled
def step(ovens: Ovens, cells: Records, whole: Records, work: Records, dt: float, gas_flow: float, flue: float) -> None:
    """Advances `cells` and `whole` in place. Each face's `work` must have been through `measure_charge`.

    The gas flow is per face. `flue` is the temperature that the flue is made to have, or NaN to let the gas decide it.
    """
    faces, last = len(whole), len(whole) - 1
    for face in range(faces):
        react(ovens[face], cells[face], whole[face], work[face], dt)

    flame = burner(ovens[last], whole[last].flue, gas_flow)
    if math.isnan(flue):
        far, resistance = flue_source(ovens[last], whole[last], flame, dt)
    else:
        far, resistance = flue, 0.0
    resistance /= faces
    for face in range(faces):
        # The first of two faces is solved with an estimate of the heat that the second will take. The second is then
        # solved with the heat that the first really took, so the flue's balance is exact.
        source = far, resistance
        if face < last:
            neighbour, to_neighbour = brick_as_source(ovens[last], cells[last], whole[last], work[last], dt)
            source = in_parallel(source, neighbour, 1 / to_neighbour)
        steam = whole[face].steam
        far -= resistance * conduct(ovens[face], cells[face], whole[face], work[face], dt, source)
        whole[face].steam_flow = max(whole[face].steam - steam, 0.0) / dt
        update_temperatures(ovens[face], cells[face], work[face], dt)

    for face in range(faces):
        settle_flue(ovens[face], whole[face], whole[last].flue, flame, gas_flow, dt)
        whole[face].time += dt


@compiled
def react(oven: Record, cells: Records, whole: Record, work: Records, dt: float) -> None:
    """The part of a step before conduction.

    It books the heat of reactions, volatiles and raw gas to the cells, and finds their properties for this step.
    """
    for j in range(len(cells)):
        work[j].gain = 0.0
    volatiles, heat = whole.volatiles, whole.sensible_out
    route_volatiles(oven, cells, whole, work, dt)
    for j in range(len(cells)):
        cell = cells[j]
        cell.reaction_heat += work[j].gain
        work[j].gain += cell.supplied * dt
        cell.enthalpy += work[j].gain
    taken = warm_raw_gas(oven, whole, whole.volatiles - volatiles, whole.sensible_out - heat, dt)
    work[oven.wall_cells - 1].gain -= taken
    cells[oven.wall_cells - 1].enthalpy -= taken
    linearise(oven, cells, whole, work, dt)


@compiled
def update_temperatures(oven: Record, cells: Records, work: Records, dt: float) -> None:
    """Sets each cell's temperature and heating rate from its new enthalpy."""
    for j in range(len(cells)):
        cell = cells[j]
        temperature = temperature_of(oven, cell, j < oven.wall_cells, work[j].expected)
        cell.heating_rate = (temperature - cell.temperature) / dt
        cell.temperature = temperature


@compiled
def temperature_of(oven: Record, cell: Record, in_wall: bool, guess: float) -> float:
    """The temperature at which the cell holds its enthalpy, by Newton's method.

    The table is linear between its rows, so a correction that stays between two of them, or is tiny, is the last.
    """
    for _ in range(20):
        enthalpy, capacity = heat_content(oven, cell, in_wall, guess)
        correction = (cell.enthalpy - enthalpy) / capacity
        row = locate(guess)[0]
        guess += correction
        if locate(guess)[0] == row or abs(correction) < 1e-3:
            break
    return guess


@entry_point
def run_steps(
    ovens: Ovens, cells: Records, whole: Records, durations: Array, gas_flows: Array, flues: Array, stop_at: float
) -> int:
    """Fills `cells[k + 1]` and `whole[k + 1]` from row k, until the first face's axis passes `stop_at`.

    Returns the number of steps taken.
    """
    _, faces, count = cells.shape
    work = np.zeros((faces, count), WORK)
    for face in range(faces):
        measure_charge(ovens[face], cells[0, face], work[face])
    for k in range(len(durations)):
        for face in range(faces):
            for j in range(count):
                cells[k + 1, face, j] = cells[k, face, j]
            whole[k + 1, face] = whole[k, face]
        step(ovens, cells[k + 1], whole[k + 1], work, durations[k], gas_flows[k], flues[k])
        if cells[k + 1, 0, count - 1].temperature >= stop_at:
            return k + 1
    return len(durations)
