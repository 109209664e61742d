"""The least firing that has the coke ready and soaked by the push, for each cycle time.

Along this line a longer cycle means a cooler wall, less fuel and less output. The best setting lies on it, and a
heating chart tabulates it.
"""

from functools import cache

from cokesim.errors import InputError
from cokesim.oven.modes import as_operated
from cokesim.oven.periodic import limits
from cokesim.oven.result import Result, simulate
from cokesim.oven.targets import SPARE, fired_for
from cokesim.progress import Progress, no_progress


class Frontier:
    def __init__(self, now: Result, soaking: float, progress: Progress = no_progress) -> None:
        self.base, self.soaking, self.progress, self.calls = as_operated(now), soaking, progress, 0
        self.shortest, self.longest = max(limits("cycle_time_h")[0], soaking + 1), limits("cycle_time_h")[1]
        self.at = cache(self._solve)

    def _solve(self, hours: float) -> Result | None:
        self.calls += 1
        self.progress(self.calls / (self.calls + 10))
        found = fired_for(self.base, hours, self.soaking) if hours >= self.shortest else None
        try:
            return simulate(found) if found else None
        except InputError:
            return None

    def figure(self, hours: float, name: str, otherwise: float) -> float:
        result = self.at(hours)
        return result.figure(name) if result else otherwise

    def quickest(self) -> float | None:
        """The shortest cycle within the wall limit."""
        from scipy.optimize import brentq

        def margin(hours: float) -> float:
            return self.figure(hours, "wall_margin_k", -3000) - SPARE

        slow = max(self.base.cycle_time_h, self.shortest)
        while margin(slow) < 0:
            if slow == self.longest:
                return None
            slow = min(1.5 * slow, self.longest)
        while margin(fast := max(slow / 1.4, self.shortest)) > 0:
            if fast == self.shortest:
                return fast
            slow = fast
        return float(brentq(margin, fast, slow, xtol=1e-3))

    def slowest(self, quickest: float, output: float) -> float:
        """The longest cycle that gives the output. The yield hardly changes, so a few repetitions find it."""
        hours = quickest
        for _ in range(3):
            hours = min(
                max(hours * self.figure(hours, "coke_t_day", output) / output / (1 + 1e-5), quickest), self.longest
            )
        return hours
