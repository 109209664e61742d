"""A stack of slices, from floor to top. Each takes the one oven step; this file adds what passes between them."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import LATENT_HEAT
from cokesim.oven.kernel.compiling import compiled, entry_point
from cokesim.oven.kernel.conduction import linearise
from cokesim.oven.kernel.records import WORK, Record, Records
from cokesim.oven.kernel.routing import measure_charge
from cokesim.oven.kernel.step import step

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
# One slice: its height and bulk density as charged, its height now, and its gas flow as a multiple of the mean.
SLICE = np.dtype([(name, "f8") for name in ("height", "density", "shrunk_height", "heating")])
# Scratch space of the implicit vertical conduction, per metre of length. The wall's top and foot are insulated.
LINK = np.dtype([(name, "f8") for name in ("half", "storing", "far", "resistance", "upward")])
BOILING_OVER = 20.0  # K: for the vertical sweep alone, a wet cell's latent heat counts as capacity over this


@compiled
def shrink(oven: Record, stack: Record, layer: Record, cells: Records) -> None:
    """Sets the widths of a slice's cells and its height. Each cell shrinks in proportion to its own release."""
    mass = shrunk = 0.0
    for j in range(oven.wall_cells, len(cells)):
        cell = cells[j]
        way = min(cell.released / stack.full_release, 1.0)
        cell.width = cell.mass / layer.density * (1 - stack.shrinkage_across * way)
        mass += cell.mass
        shrunk += cell.mass * way
    layer.shrunk_height = layer.height * (1 - stack.shrinkage_down * shrunk / mass)


@compiled
def sweep_up(
    oven: Record, stack: Record, layers: Records, cells: Records, work: Records, links: Records, dt: float
) -> None:
    """Reduces all that lies below each cell to one temperature behind one resistance, as kernel.conduction does."""
    for i in range(cells.shape[0]):
        for j in range(cells.shape[1]):
            cell, node, link, in_wall = cells[i, j], work[i, j], links[i, j], j < oven.wall_cells
            height = layers[i].height if in_wall else layers[i].shrunk_height
            link.half = height / (cell.width * (node.left_conductivity + node.right_conductivity))
            link.storing = (node.capacity + cell.water * LATENT_HEAT / BOILING_OVER) * layers[i].height / dt
            if i:
                far, resistance = links[i - 1, j].far, links[i - 1, j].resistance + links[i - 1, j].half + link.half
            else:
                transfer = 0.0 if in_wall else stack.floor_transfer * cell.width
                far, resistance = stack.floor, link.half + 1 / max(transfer, 1e-30)
            held = 1 / (1 + resistance * link.storing)
            link.far, link.resistance = cell.temperature + (far - cell.temperature) * held, resistance * held


@compiled
def sweep_down(oven: Record, stack: Record, layers: Records, cells: Records, links: Records, dt: float) -> None:
    """Finds each vertical flow from the one above it. Each cell's net gain reaches the step as `supplied`."""
    top = cells.shape[0] - 1
    for j in range(cells.shape[1]):
        link = links[top, j]
        transfer = 0.0 if j < oven.wall_cells else stack.top_transfer * cells[top, j].width
        link.upward = transfer * (link.far - stack.top) / (1 + transfer * (link.resistance + link.half))
        stack.heat_from_ends -= link.upward * dt
    for i in range(top, -1, -1):
        for j in range(cells.shape[1]):
            cell, link = cells[i, j], links[i, j]
            temperature = link.far - link.resistance * link.upward
            gained = link.storing * (temperature - cell.temperature)
            cell.supplied = gained / layers[i].height
            if i:
                links[i - 1, j].upward = link.upward + gained
            elif j >= oven.wall_cells:
                transfer = stack.floor_transfer * cell.width
                stack.heat_from_ends += dt * transfer * (stack.floor - temperature) / (1 + transfer * link.half)


@entry_point
def run_slices(
    oven: Record,
    stacks: Records,
    layers: Records,
    cells: Records,
    whole: Records,
    durations: Array,
    gas_flows: Array,
    flues: Array,
    stop_at: float,
    temperatures: Array,
    heights: Array,
) -> int:
    """Advances a wall's one or two stacks in place, until all of their charge has passed `stop_at`.

    `layers`, `cells` and `whole` go by slice and then by face. `flues` goes by step and slice: NaN lets the gas decide,
    and is replaced by what came out. Each step's temperatures and heights are recorded. Returns the number of steps.
    """
    slices, faces, count = cells.shape
    work, links = np.zeros(cells.shape, WORK), np.zeros((slices, count), LINK)
    for i in range(slices):
        for face in range(faces):
            measure_charge(oven, cells[i, face], work[i, face])
            linearise(oven, cells[i, face], whole[i, face], work[i, face], 0.0)
    for k in range(len(durations)):
        for face in range(faces):
            sweep_up(oven, stacks[face], layers[:, face], cells[:, face], work[:, face], links, durations[k])
            sweep_down(oven, stacks[face], layers[:, face], cells[:, face], links, durations[k])
        coldest = np.inf
        for i in range(slices):
            gas_flow = gas_flows[k] * layers[i, 0].heating
            step((oven, oven), cells[i], whole[i], work[i], durations[k], gas_flow, flues[k, i])
            flues[k, i] = whole[i, 0].flue
            for face in range(faces):
                shrink(oven, stacks[face], layers[i, face], cells[i, face])
                heights[k, i, face] = layers[i, face].shrunk_height
                for j in range(count):
                    temperatures[k, i, face, j] = cells[i, face, j].temperature
                    if j >= oven.wall_cells:
                        coldest = min(coldest, cells[i, face, j].temperature)
        if coldest >= stop_at:
            return k + 1
    return len(durations)
