"""One cross-section of the chamber, over width and height, in its periodic state.

Throughout, `flat` is the one-dimensional oven, which sets the section's gas flow and cycle time.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, ZERO_C
from cokesim.oven import balances
from cokesim.oven.broyden import Inverse, broyden, from_responses
from cokesim.oven.cycle import first_reached, run_cycle
from cokesim.oven.firing import scheduled
from cokesim.oven.kernel.records import TEMPERATURES, Record
from cokesim.oven.periodic import check_within_tables, coarsened
from cokesim.oven.result import Result
from cokesim.oven.shared_wall import SharedStart, mean_by_age, on_steps, spells
from cokesim.oven.state import State, step_times
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber
from cokesim.section.stack import Stack, Stretch, charge_stack, run_stacks

TOLERANCE = 0.1  # K by which a periodic wall may end differently than it began
BUMP = 20  # K by which a wall's start is changed, to see the effect on its end
OVERRUN = 0.75  # of the cycle: how long a green place is followed after the push


class TallCycle(NamedTuple):
    """As `oven.cycle.Cycle`, with a row for each slice in `next_walls` and `heat_from_flue`."""

    halves: list[list[Stretch]]
    next_walls: Array
    heat_from_flue: Array


class Section(NamedTuple):
    """A section's periodic cycle from charging to the push. Only the coking times may lie after the push."""

    hours: Array
    temperatures: Array  # K, by time, slice and cell
    heights: Array  # m, by time and slice
    coking_hours: Array  # by slice: when all of its width is ready; NaN if not within OVERRUN
    energy_error: float
    drift: float  # K by which the wall ends differently than it began


def _walls(s: Scenario, stack: Stack) -> Array:
    """The wall's temperatures, with a row for each slice."""
    return np.array([State(*each).wall(s.wall_cells) for each in zip(*stack.state, strict=True)])


def _heat_taken(run: Stretch) -> Array:
    """What each slice's wall took from the flue."""
    return run.last.state.whole["heat_in"] - run.first.state.whole["heat_in"]


def _run_cycle(s: Scenario, chamber: Chamber, flat: Result, walls: Array) -> TallCycle:
    """One cycle that starts with these `walls`, as `oven.cycle.run_cycle` gives it for a single slice."""
    oven, (_, gas_flow, cycle_time) = flat.oven, flat.start
    if not s.shares_walls:
        shares = step_times(s.time_steps)
        fresh = charge_stack(s, chamber, oven, walls)
        (run,) = run_stacks(oven, [fresh], np.diff(shares) * cycle_time, gas_flow * scheduled(s.gas_schedule, shares))
        return TallCycle([[run]], _walls(s, run.last), _heat_taken(run))

    # The wall's two ovens are charged in turn. Each is "young" until the other is charged, and "old" from then on.
    # `one` and `two` are the steps and gas flows while the first and the second is young.
    known = SharedStart.unpacked(s, walls)
    one, two = ((spell.steps * cycle_time, gas_flow * spell.gas) for spell in spells(s))
    first = charge_stack(s, chamber, oven, known.first, known.binder[:, 0])
    (first_young,) = run_stacks(oven, [first], *one, flues=known.flues.T)
    second = charge_stack(s, chamber, oven, known.second, first_young.last.state.whole["binder"])
    second_young, first_old = run_stacks(oven, [second, first_young.last], *two)
    first_walls, binders = _walls(s, first_old.last), first_old.last.state.whole["binder"]
    recharged = charge_stack(s, chamber, oven, first_walls, binders)
    second_old, next_first = run_stacks(oven, [second_young.last, recharged], *one)

    following = SharedStart(first_walls, _walls(s, second_old.last), binders[:, None], next_first.flues.T)
    taken = np.sum([_heat_taken(run) for run in (second_young, first_old, second_old, next_first)], axis=0)
    return TallCycle([[first_young, first_old], [second_young, second_old]], following.packed(), taken / 2)


def _by_age(s: Scenario, cycle: TallCycle, pick: Callable[[Stretch], Array]) -> Array:
    """What `pick` takes from each stretch, by the charge's age. For a shared wall it is the mean of both ovens."""
    if not s.shares_walls:
        return pick(cycle.halves[0][0])
    return mean_by_age(s, [[pick(run) for run in runs] for runs in cycle.halves])


def _inverse_for_one_slice(flat: Result) -> Inverse:
    """The inverse Jacobian with which the search for the periodic walls starts.

    A wall's end depends on its start in much the same way in every slice, so that of `flat` serves for all of them.
    """
    s, coarse, start = flat.scenario, coarsened(flat.scenario), flat.start

    def end(wall: Array) -> Array:
        cycle = run_cycle(coarse, flat.oven, start._replace(wall=on_steps(wall, s, coarse)))
        return on_steps(cycle.next_wall, coarse, s)

    bumps = np.eye(len(start.wall))
    if s.shares_walls:  # too many to try one by one: each of the two walls, the binder and the flues move as one
        bumps = np.repeat(np.eye(4), [len(part) for part in SharedStart.unpacked(s, start.wall)], axis=1)
    base = end(start.wall)
    effects = np.column_stack([(end(start.wall + BUMP * bump) - base) / BUMP for bump in bumps])
    return from_responses(effects, bumps / bumps.sum(axis=1, keepdims=True))


def _energy_error(oven: Record, cycle: TallCycle) -> float:
    """The worst of each half's balance and the flue's, relative to the heat that the brick took."""
    surpluses = []
    for runs in cycle.halves:
        first, last = runs[0].first, runs[-1].last
        heights = last.layers["height"]
        slices = [balances.energy_surplus(oven, first.state.at(i), last.state.at(i)) for i in range(len(heights))]
        surpluses.append(heights @ slices + last.ends["heat_from_ends"])
    surpluses.append(heights @ balances.flue_surplus(oven, first.state.whole, last.state.whole, cycle.heat_from_flue))
    return float(np.abs(surpluses).max() / max(abs(heights @ cycle.heat_from_flue), 1))


def _heated_on(flat: Result, cycle: TallCycle) -> tuple[Array, Array]:
    """Times after the push, and each slice's coldest place then. A shared flue stays at its mean meanwhile."""
    s, (_, gas_flow, cycle_time) = flat.scenario, flat.start
    times = np.linspace(1, 1 + OVERRUN, int(OVERRUN * s.time_steps)) * cycle_time
    flues = None
    if s.shares_walls:
        shares = np.concatenate([spell.steps for spell in reversed(spells(s))])
        flues = shares @ np.concatenate([run.flues for run in cycle.halves[-1]])
    stacks = [runs[-1].last for runs in cycle.halves]
    gas_flows = np.full(len(times) - 1, gas_flow)
    more = run_stacks(flat.oven, stacks, np.diff(times), gas_flows, flues, s.push_temperature_c + ZERO_C)
    coldest = np.mean([run.temperatures[1:, :, s.wall_cells :] for run in more], axis=0).min(axis=2)
    return times[1 : len(coldest) + 1], coldest


def _periodic_cycle(flat: Result, chamber: Chamber, on_cycle: Callable[[], None]) -> tuple[Array, TallCycle]:
    """The walls that a cycle leaves as it found them, and that cycle. They are sought on coarse time steps first."""
    s = flat.scenario
    x = np.tile(flat.start.wall, chamber.slices)  # the first guess
    inverse = _inverse_for_one_slice(flat)
    last: list[tuple[Array, TallCycle]] = []  # the latest trial only, since a cycle's history is large
    for grid, tolerance in ((coarsened(s), 20 * TOLERANCE), (s, TOLERANCE)):

        def residual(x: Array, grid: Scenario = grid) -> Array:
            on_cycle()
            last.clear()
            walls = x.reshape(chamber.slices, -1).clip(250, TEMPERATURES[-1])
            cycle = _run_cycle(grid, chamber, flat, on_steps(walls, s, grid))
            last.append((walls, cycle))
            return on_steps(cycle.next_walls, grid, s).ravel() - x

        x, _ = broyden(residual, x, inverse, tolerance)
    return last[0]


def solve_section(flat: Result, chamber: Chamber, on_cycle: Callable[[], None] = lambda: None) -> Section:
    """The section in its periodic state, fired and timed as `flat`. `on_cycle` is called before each trial cycle."""
    s = flat.scenario
    walls, cycle = _periodic_cycle(flat, chamber, on_cycle)
    check_within_tables(*(runs[-1].last.state for runs in cycle.halves))
    temperatures = _by_age(s, cycle, lambda run: run.temperatures)
    heights = _by_age(s, cycle, lambda run: run.heights)

    ready = s.push_temperature_c + ZERO_C
    ages = step_times(s.time_steps) * flat.start.cycle_time
    time, coldest = ages, temperatures[:, :, s.wall_cells :].min(axis=2)
    if coldest.max(axis=0).min() < ready:  # some slice is green at the push
        later, more = _heated_on(flat, cycle)
        time, coldest = np.append(time, later), np.vstack([coldest, more])
    coking_hours = first_reached(time, coldest, ready) / HOUR
    drift = float(np.abs(cycle.next_walls - walls).max())
    return Section(ages / HOUR, temperatures, heights, coking_hours, _energy_error(flat.oven, cycle), drift)
