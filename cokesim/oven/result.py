"""`simulate`, and the Result that it returns."""

from functools import cached_property
from typing import TYPE_CHECKING, Self

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import HOUR, ZERO_C
from cokesim.oven import advice
from cokesim.oven.cycle import Cycle, Start, run_cycle
from cokesim.oven.fronts import Passage, centres, passage
from cokesim.oven.history import Curves, curves
from cokesim.oven.kernel.records import Record
from cokesim.oven.periodic import solve_periodic
from cokesim.oven.plant_limits import Limit, limits_of
from cokesim.oven.summary import Summary, summarise
from cokesim.oven.tables import build_oven
from cokesim.scenario import Scenario
from cokesim.wording import Words, render, say

if TYPE_CHECKING:
    import pandas as pd

SETTLED_WITHIN = 0.5  # K


class Digest:
    """A run's key figures and what they mean, without the histories that make a Result large."""

    def __init__(self, scenario: Scenario, summary: Summary, drift: float) -> None:
        self.scenario, self.summary = scenario, summary
        self.drift = drift  # K: the largest difference between the wall at the cycle's start and at its end
        self.finding = advice.verdict(scenario, summary)

    @property
    def verdict(self) -> str:
        """How the push turns out, in plant words."""
        return render(self.finding)

    def figure(self, name: str) -> float:
        """A key figure for arithmetic: NaN where the summary has None."""
        value = self.summary[name]
        return np.nan if value is None else value

    @property
    def alarmed(self) -> bool:
        """Whether any of its notices is an alarm."""
        return any(notice.alarm for notice in self.notices)

    @property
    def green(self) -> bool:
        """Whether the coke is not ready at the push."""
        return self.summary["coking_time_h"] is None

    @property
    def limits(self) -> list[Limit]:
        return limits_of(self.scenario, self.summary)

    @property
    def broken_limits(self) -> list[Limit]:
        return [limit for limit in self.limits if limit.broken]

    @cached_property
    def notices(self) -> list[advice.Notice]:
        found = advice.notices(self.scenario, self.summary)
        if self.drift > SETTLED_WITHIN and not self.scenario.programmed:
            text = say(
                "The oven does not settle: cycles still differ by {drift:.1f K}. Use more time steps.", drift=self.drift
            )
            found.append(advice.Notice("unsettled", text))
        return found

    @property
    def sound(self) -> bool:
        """Whether the oven is fired well: it has no notices other than remarks."""
        return all(notice.kind == "remark" for notice in self.notices)

    @property
    def firing(self) -> Words:
        """The flue temperature and the gas flow, to stand in a sentence."""
        return advice.firing_words(self.scenario, self.summary)

    @property
    def notes(self) -> list[str]:
        """The warnings as Words, for whatever shows them in other units."""
        return [notice.text for notice in self.notices]

    @property
    def warnings(self) -> list[str]:
        """What is wrong or doubtful, each with what to change."""
        return [render(note) for note in self.notes]


class Result(Digest):
    """One cycle of an oven."""

    def __init__(self, scenario: Scenario, oven: Record, cycle: Cycle) -> None:
        self.oven, self.cycle = oven, cycle
        self.start, self.states = cycle.start, cycle.history
        states = self.states
        charge = states.cells[:, scenario.wall_cells :]
        T = charge["temperature"].copy()  # side by side in memory, it is quicker to search
        self.plastic: list[Passage] = [
            passage(states.whole["time"], T, charge["width"][0], oven[name])
            for name in ("softening", "most_plastic", "resolidification")
        ]
        drift = float(np.abs(cycle.next_wall - cycle.start.wall).max())
        super().__init__(scenario, summarise(scenario, oven, cycle, self.plastic), drift)

    @classmethod
    def periodic(cls, scenario: Scenario) -> Self:
        """The cycle that leaves the wall as it found it."""
        oven = build_oven(scenario)
        return cls(scenario, oven, solve_periodic(scenario, oven))

    def digest(self) -> Digest:
        return Digest(self.scenario, self.summary, self.drift)

    @cached_property
    def curves(self) -> Curves:
        """The columns of `history`, as arrays by name."""
        return curves(self.scenario, self.start, self.states, self.plastic)

    @cached_property
    def history(self) -> "pd.DataFrame":
        """One row per time step, from charging to the push."""
        import pandas as pd  # here, because it would double the start-up time of every command

        return pd.DataFrame(self.curves)

    @cached_property
    def depths_mm(self) -> Array:
        """The distance of each cell's centre from the wall's coal side; negative in the wall."""
        return 1e3 * centres(self.states.cells["width"][0]) - self.scenario.wall_thickness_mm

    @cached_property
    def temperatures(self) -> "pd.DataFrame":
        """°C, by time in h (rows) and by depth in mm from the wall's coal side (columns; the wall is negative)."""
        import pandas as pd

        time, depth = pd.Index(self.curves["time_h"], name="time_h"), pd.Index(self.depths_mm, name="depth_mm")
        return pd.DataFrame(self.states.cells["temperature"] - ZERO_C, index=time, columns=depth)

    def axis_at(self, hours: float) -> float:
        """The axis temperature in °C, so many hours after charging."""
        time, axis = self.states.whole["time"], self.states.cells["temperature"][:, -1]
        return float(np.interp(hours * HOUR, time, axis)) - ZERO_C

    def __repr__(self) -> str:
        return f"<Result: {self.verdict}>"


simulate = Result.periodic


def replay(scenario: Scenario, start: Start) -> Result:
    """The cycle that follows from a known start, periodic or not."""
    oven = build_oven(scenario)
    return Result(scenario, oven, run_cycle(scenario, oven, start))
