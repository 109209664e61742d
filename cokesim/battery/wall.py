"""One heating wall of a row through time, with the pushes at its faces."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.oven.firing import scheduled_for_wall
from cokesim.oven.kernel.records import Record, Records
from cokesim.oven.periodic import check_within_tables
from cokesim.oven.shared_wall import steps_at_shared_wall
from cokesim.oven.state import State, advance_wall, charge, step_times
from cokesim.scenario import Scenario

SHORTEST_STEP = 1.0  # s


class Charge(NamedTuple):
    """A push, and the coal that goes in at once after it."""

    at: float  # s
    coal: Scenario  # its density, moisture and preheat are read
    tables: Record  # the OVEN record for that coal


class Trace(NamedTuple):
    """A half oven from one charging at its wall to the next, without the cells, which would take too much memory."""

    time: Array  # s, on the run's clock
    whole: Records
    axis: Array  # K


class Face:
    """A half oven while it runs: its state now, and what it has been through."""

    def __init__(self, state: State, tables: Record, charges: Sequence[Charge] = ()) -> None:
        self.state, self.tables, self.charges = state, tables, charges
        self.traces: list[Trace] = []
        self.pushed: dict[float, tuple[State, Record]] = {}  # its state and tables at each push, by time

    def push(self, fresh: Charge) -> None:
        """Notes the coke that leaves, and puts the fresh coal against the wall as it now is."""
        self.pushed[fresh.at] = self.state, self.tables
        wall, binder = self.state.wall(fresh.coal.wall_cells), self.state.whole["binder"]
        self.state, self.tables = charge(fresh.coal, fresh.tables, wall, binder), fresh.tables


def _step_ends(steps: int, age: float, seconds: float, cycle_time: float) -> Array:
    """A charge's ages in s at the ends of its time steps, from `age` until so many seconds later.

    In between they are those of a cycle of `cycle_time`. A charge that stays longer goes on at that cycle's last step.
    """
    if seconds < 1e-3:
        return np.array([age])
    ends = step_times(steps) * cycle_time
    if age + seconds > cycle_time:
        ends = np.append(ends[:-1], np.arange(cycle_time, age + seconds, ends[-1] - ends[-2]))
    inside = ends[(ends > age + SHORTEST_STEP) & (ends < age + seconds - SHORTEST_STEP)]
    return np.concatenate([[age], inside, [age + seconds]])


def run_wall(s: Scenario, faces: Sequence[Face], span: tuple[float, float], gas_flow: float, cycle_time: float) -> None:
    """Advances the one or two faces of a wall from one time to another, and pushes each when its `charges` say.

    The gas flow is per face, before the schedule. `cycle_time` only lays out the time steps and the schedule.
    """
    steps = steps_at_shared_wall(s) if len(faces) == 2 else s.time_steps

    def run(start: float, end: float) -> None:
        ages = [float(face.state.whole["time"]) for face in faces]
        ends = _step_ends(steps, min(ages), end - start, cycle_time)  # the younger face needs the shorter steps
        shares_of_cycle = [(ends + (age - ends[0])) / cycle_time for age in ages]
        gas_flows = gas_flow * scheduled_for_wall(s.gas_schedule, *shares_of_cycle)
        tables, states = [face.tables for face in faces], [face.state for face in faces]
        histories = advance_wall(tables, states, np.diff(ends), gas_flows)
        check_within_tables(*histories)
        for face, history in zip(faces, histories, strict=True):
            face.state = history.at(-1)
            axis = history.cells["temperature"][:, -1].copy()  # a view would keep all the cells in memory
            face.traces.append(Trace(start + ends - ends[0], history.whole, axis))

    now, end = span
    due = [(fresh, face) for face in faces for fresh in face.charges]
    for fresh, face in sorted(due, key=lambda pair: pair[0].at):
        run(now, fresh.at)
        face.push(fresh)
        now = fresh.at
    run(now, end)
