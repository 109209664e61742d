"""A stack of slices, from floor to top. Each takes the one oven step; this file adds what passes between them."""

import numpy as np

from cokesim.oven.kernel.compiling import compiled, entry_point
from cokesim.oven.kernel.conduction import linearise
from cokesim.oven.kernel.records import WORK, Record, Records
from cokesim.oven.kernel.routing import measure_charge
from cokesim.oven.kernel.step import step
from cokesim.properties.constants import LATENT_HEAT
from cokesim.report import Array

STACK = np.dtype(
    [
        (name, "f8")
        for name in (
            *("floor", "floor_transfer", "top", "top_transfer"),  # K, and W/(m² K)
            *("shrinkage_across", "shrinkage_down", "full_release"),  # shares, reached at Z = full_release
            "heat_from_ends",  # J per metre of length since charging
        )
    ]
)
# Heights and widths as charged, the height now, and the share of the mean gas flow.
SLICE = np.dtype([(name, "f8") for name in ("height", "density", "shrunk_height", "heating")])
BOILING_OVER = 20.0  # K: for the vertical sweep alone, a wet cell's latent heat counts as capacity over this


@compiled
def shrink(oven: Record, stack: Record, layer: Record, cells: Records) -> None:
    """Shrinkage follows each cell's own release."""
    mass = shrunk = 0.0
    for j in range(oven.wall_cells, len(cells)):
        cell = cells[j]
        way = min(cell.released / stack.full_release, 1.0)
        cell.width = cell.mass / layer.density * (1 - stack.shrinkage_across * way)
        mass += cell.mass
        shrunk += cell.mass * way
    layer.shrunk_height = layer.height * (1 - stack.shrinkage_down * shrunk / mass)


@compiled
def conduct_vertically(oven: Record, stack: Record, layers: Records, cells: Records, work: Records, dt: float) -> None:
    """An implicit sweep up every column, as in kernel.conduction. Its heat reaches the step as `supplied`.

    Resistances and fluxes are per metre of the oven's length. The wall ends insulated.
    """
    count, columns = cells.shape
    for i in range(count):
        for j in range(columns):
            cell, node, in_wall = cells[i, j], work[i, j], j < oven.wall_cells
            height = layers[i].height if in_wall else layers[i].shrunk_height
            half = height / (cell.width * (node.left_conductivity + node.right_conductivity))
            if i:
                far, resistance = work[i - 1, j].far, work[i - 1, j].resistance + work[i - 1, j].start + half
            else:
                far, resistance = (
                    stack.floor,
                    half + 1 / max(0.0 if in_wall else stack.floor_transfer * cell.width, 1e-30),
                )
            node.gain = (node.capacity + cell.water * LATENT_HEAT / BOILING_OVER) * layers[i].height / dt
            held = 1 / (1 + resistance * node.gain)
            node.far, node.resistance, node.start = (
                cell.temperature + (far - cell.temperature) * held,
                resistance * held,
                half,
            )
    for j in range(columns):
        node = work[count - 1, j]
        transfer = 0.0 if j < oven.wall_cells else stack.top_transfer * cells[count - 1, j].width
        node.expected = (
            transfer * (node.far - stack.top) / (1 + transfer * (node.resistance + node.start))
        )  # upward flux
        stack.heat_from_ends -= node.expected * dt
    for i in range(count - 1, -1, -1):
        for j in range(columns):
            cell, node = cells[i, j], work[i, j]
            gained = node.gain * (node.far - node.resistance * node.expected - cell.temperature)
            cell.supplied = gained / layers[i].height
            if i:
                work[i - 1, j].expected = node.expected + gained
            elif j >= oven.wall_cells:
                below = node.far - node.resistance * node.expected
                transfer = stack.floor_transfer * cell.width
                stack.heat_from_ends += dt * transfer * (stack.floor - below) / (1 + transfer * node.start)


@entry_point
def run_slices(
    oven: Record,
    stack: Record,
    layers: Records,
    cells: Records,
    whole: Records,
    durations: Array,
    gas_flows: Array,
    stop_at: float,
    temperatures: Array,
    heights: Array,
) -> int:
    """Advances in place, until the whole charge has passed `stop_at`. Returns the steps, each of which is recorded."""
    work = np.zeros(cells.shape, WORK)
    for i in range(len(layers)):
        measure_charge(oven, cells[i], work[i])
        linearise(oven, cells[i], whole[i], work[i], 0.0)
    for k in range(len(durations)):
        conduct_vertically(oven, stack, layers, cells, work, durations[k])
        coldest = np.inf
        for i in range(len(layers)):
            step(oven, cells[i], whole[i], work[i], durations[k], gas_flows[k] * layers[i].heating)
            shrink(oven, stack, layers[i], cells[i])
            heights[k, i] = layers[i].shrunk_height
            for j in range(cells.shape[1]):
                temperatures[k, i, j] = cells[i, j].temperature
                if j >= oven.wall_cells:
                    coldest = min(coldest, cells[i, j].temperature)
        if coldest >= stop_at:
            return k + 1
    return len(durations)
