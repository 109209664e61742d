"""One cross-section of the chamber, over width and height, in its periodic state."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cokesim.arrays import Array
from cokesim.constants import HOUR, ZERO_C
from cokesim.oven import balances
from cokesim.oven.cycle import first_reached, run_cycle, scheduled
from cokesim.oven.fronts import centres
from cokesim.oven.kernel.records import TEMPERATURES, Record, Records
from cokesim.oven.kernel.slices import SLICE, STACK, run_slices
from cokesim.oven.periodic import broyden, check_within_tables, coarsened
from cokesim.oven.result import Result
from cokesim.oven.state import State, charge, step_times
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber, Profile

TOLERANCE = 0.1  # K
OVERRUN = 0.75  # of the cycle: how long a green place is followed after the push


class Stack(NamedTuple):
    """Changed in place as it runs."""

    ends: Record
    layers: Records
    state: State  # with slices as a first dimension


class Section(NamedTuple):
    """Up to the push, but for the coking times."""

    hours: Array
    temperatures: Array  # K, by time, slice and cell
    heights: Array  # m, by time and slice
    coking_hours: Array  # by slice: when all of its width is ready; NaN if not within OVERRUN
    energy_error: float
    drift: float  # K


def slice_heights(height: float, count: int) -> Array:
    """About thirty times thinner at floor and top than in the middle."""
    edges = np.tanh(2.5 * np.linspace(-1, 1, count + 1))
    return height * np.diff(edges) / (edges[-1] - edges[0])


def _factors(profile: Profile, heights: Array) -> Array:
    """At each slice, with a mean of one over the height."""
    if not profile:
        return np.ones(len(heights))
    values = np.interp(100 * centres(heights) / heights.sum(), *np.transpose(profile))
    return values / np.average(values, weights=heights)


def charge_stack(s: Scenario, chamber: Chamber, oven: Record, walls: Array) -> Stack:
    layers = np.zeros(chamber.slices, SLICE)
    layers["height"] = layers["shrunk_height"] = slice_heights(s.chamber_height_m, chamber.slices)
    layers["density"] = s.bulk_density_kg_m3 * _factors(chamber.density_points, layers["height"])
    layers["heating"] = _factors(chamber.heating_profile(), layers["height"])
    ends = np.zeros(1, STACK)[0]
    ends["floor"], ends["floor_transfer"] = chamber.floor_temperature_c + ZERO_C, chamber.floor_transfer_w_m2_k
    ends["top"], ends["top_transfer"] = chamber.free_space_temperature_c + ZERO_C, chamber.top_transfer_w_m2_k
    ends["shrinkage_across"] = chamber.shrinkage_across_pct / 100
    ends["shrinkage_down"] = chamber.shrinkage_down_pct / 100
    ends["full_release"] = np.interp(1000 + ZERO_C, TEMPERATURES, oven["equilibrium"])
    fresh = [
        charge(s.model_copy(update={"bulk_density_kg_m3": density}), oven, wall)
        for density, wall in zip(layers["density"], walls, strict=True)
    ]
    return Stack(
        ends, layers, State(np.array([each.cells for each in fresh]), np.array([each.whole for each in fresh]))
    )


def run_stack(
    oven: Record, stack: Stack, durations: Array, gas_flows: Array, stop_at: float = np.inf
) -> tuple[Array, Array]:
    """The temperatures and the slices' heights before the first step and after each."""
    cells, whole = stack.state
    temperatures, heights = np.empty((len(durations) + 1, *cells.shape)), np.empty((len(durations) + 1, len(cells)))
    temperatures[0], heights[0] = cells["temperature"], stack.layers["shrunk_height"]
    records = oven, stack.ends, stack.layers, cells, whole
    steps = run_slices(*records, durations, gas_flows, float(stop_at), temperatures[1:], heights[1:])
    return temperatures[: steps + 1], heights[: steps + 1]


def _walls(s: Scenario, stack: Stack) -> Array:
    return np.array([State(*each).wall(s.wall_cells) for each in zip(*stack.state, strict=True)])


def _inverse_for_one_slice(flat: Result) -> Array:
    """Slices differ little in how their wall forgets its start, so one cheap Jacobian serves them all."""
    s, start = coarsened(flat.scenario), flat.start

    def end(wall: Array) -> Array:
        return run_cycle(s, flat.oven, start._replace(wall=wall)).at(-1).wall(s.wall_cells)

    unit, base = np.eye(len(start.wall)), end(start.wall)
    return np.asarray(
        np.linalg.inv(unit - np.column_stack([(end(start.wall + 20 * bump) - base) / 20 for bump in unit]))
    )


def _energy_error(oven: Record, first: Stack, last: Stack) -> float:
    surplus = [balances.energy_surplus(oven, first.state.at(i), last.state.at(i)) for i in range(len(last.layers))]
    heights = last.layers["height"]
    return float(
        abs(heights @ surplus + last.ends["heat_from_ends"]) / max(abs(heights @ last.state.whole["heat_in"]), 1)
    )


def solve_section(flat: Result, chamber: Chamber, on_cycle: Callable[[], None] = lambda: None) -> Section:
    """Fired and timed as the one-dimensional oven `flat`, whose periodic wall is the first guess."""
    s, oven, (wall, gas_flow, cycle_time) = flat.scenario, flat.oven, flat.start
    x, inverse = np.tile(wall, chamber.slices), np.kron(np.eye(chamber.slices), _inverse_for_one_slice(flat))
    last: list[tuple[Array, Stack, Array, Array]] = []
    for grid, tolerance in ((coarsened(s), 20 * TOLERANCE), (s, TOLERANCE)):
        way = step_times(grid.time_steps)

        def residual(x: Array, grid: Scenario = grid, way: Array = way) -> Array:
            on_cycle()
            last.clear()
            walls = x.reshape(chamber.slices, -1).clip(250, TEMPERATURES[-1])
            stack = charge_stack(grid, chamber, oven, walls)
            last.append(
                (walls, stack, *run_stack(oven, stack, np.diff(way) * cycle_time, gas_flow * scheduled(s, way)))
            )
            return _walls(s, stack).ravel() - x

        x = broyden(residual, x, inverse, tolerance)
    walls, stack, temperatures, heights = last[0]
    check_within_tables(stack.state)
    error = _energy_error(oven, charge_stack(s, chamber, oven, walls), stack)
    drift = float(np.abs(_walls(s, stack) - walls).max())

    ready, time = s.push_temperature_c + ZERO_C, way * cycle_time
    coldest = temperatures[:, :, s.wall_cells :].min(axis=2)
    if coldest.max(axis=0).min() < ready:
        later = np.linspace(1, 1 + OVERRUN, int(OVERRUN * s.time_steps))
        more = run_stack(oven, stack, np.diff(later) * cycle_time, np.full(len(later) - 1, gas_flow), ready)[0][1:]
        time = np.append(time, later[1 : len(more) + 1] * cycle_time)
        coldest = np.vstack([coldest, more[:, :, s.wall_cells :].min(axis=2)])
    return Section(
        way * cycle_time / HOUR, temperatures, heights, first_reached(time, coldest, ready) / HOUR, error, drift
    )
