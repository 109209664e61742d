"""What the Battery page and the training simulator share: the pushing order, and running an oven by the clock."""

from typing import Annotated

import numpy as np

from cokesim.arrays import Array
from cokesim.inputs import Choice, Settings
from cokesim.oven.firing import scheduled
from cokesim.oven.kernel.records import Record
from cokesim.oven.state import State, advance, step_times
from cokesim.scenario import Scenario

SHORTEST_STEP = 1.0  # s


class Row(Settings):
    # fmt: off
    order: Annotated[str, Choice(
        "Pushing order", {name: name for name in ("5-2", "9-2", "2-1")},
        help="5-2 pushes every fifth oven, and then starts two ovens further on.")] = "5-2"
    # fmt: on

    def sequence(self, ovens: int) -> list[int]:
        """The ovens, counted from zero, in the order of their pushes.

        >>> [oven + 1 for oven in Row().sequence(10)]
        [1, 6, 3, 8, 5, 10, 2, 7, 4, 9]
        """
        stride, shift = map(int, self.order.split("-"))
        return [oven for series in range(stride) for oven in range(series * shift % stride, ovens, stride)]


def run_for(s: Scenario, oven: Record, state: State, seconds: float, gas_flow: float, cycle_time: float) -> State:
    """The history of so many seconds more, on the steps of a cycle of `cycle_time`, cut at both ends."""
    age, ends = float(state.whole["time"]), step_times(s.time_steps) * cycle_time
    if age + seconds > cycle_time:
        ends = np.append(ends[:-1], np.arange(cycle_time, age + seconds, ends[-1] - ends[-2]))
    times: Array = np.concatenate(
        [[age], ends[(ends > age + SHORTEST_STEP) & (ends < age + seconds - SHORTEST_STEP)], [age + seconds]]
    )
    if seconds < 1e-3:
        return advance(oven, state, np.empty(0), np.empty(0))
    return advance(oven, state, np.diff(times), gas_flow * scheduled(s.gas_schedule, times / cycle_time))
