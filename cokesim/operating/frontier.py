"""The least firing that has the coke well done by the push, for each cycle time.

Along this line a longer cycle means cooler flues and less output, until the flues reach their lower limit and are held
there. The best setting lies on it, and a heating chart tabulates it.
"""

import math
from contextlib import suppress

from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.operating.well_coked import SPARE, Goal
from cokesim.oven.modes import as_operated
from cokesim.oven.periodic import gas_for_soak, limits
from cokesim.oven.plant_limits import coolest_flue_c, nearest_upper
from cokesim.oven.result import Digest, simulate
from cokesim.oven.tables import build_oven
from cokesim.oven.targets import solve_rising
from cokesim.scenario import Scenario

TOO_HOT = -3000.0  # K; the margin of a cycle so short that no firing cokes the charge
LEAST_COKING = 1.0  # h that a cycle must have beside its soak


def fired_for(scenario: Scenario, cycle_h: float, goal: Goal) -> Scenario | None:
    """With the least gas that meets the goal in such a cycle, whatever the plant's limits."""
    least, most = limits("gas_flow_mol_s")
    flow = min(max(scenario.gas_flow_mol_s * scenario.cycle_time_h / cycle_h, least), most)
    guess = scenario.replace(heating="gas_flow", push="cycle_time", cycle_time_h=cycle_h, gas_flow_mol_s=flow)
    axis_c = goal.axis_before_soak_c(scenario)
    aim = guess.model_copy(update={"soaking_time_h": goal.soak_h, "push_temperature_c": axis_c})
    if found := gas_for_soak(aim, build_oven(aim)):
        return guess.replace(gas_flow_mol_s=found)
    # Slower, but sure.
    return solve_rising(guess, "gas_flow_mol_s", lambda result: result.axis_at(cycle_h - goal.soak_h) - axis_c)


def up_to_a_tenth(hours: float) -> float:
    """The shortest cycle as an operator is told it. Rounding down would take it past its limit."""
    return math.ceil(10 * hours) / 10


class Frontier:
    """It remembers each point that it has solved, but only as a Digest, since histories take megabytes."""

    def __init__(self, now: Digest, goal: Goal, progress: Progress = no_progress) -> None:
        self.base, self.goal, self.progress = as_operated(now), goal, progress
        least, self.longest = limits("cycle_time_h")
        self.shortest = max(least, goal.soak_h + LEAST_COKING)
        self._unheld: dict[float, Digest | None] = {}
        self._held: dict[float, Digest] = {}

    def unheld(self, hours: float) -> Digest | None:
        """The firing that just meets the goal, however cool its flues are; None if there is none."""
        if hours not in self._unheld:
            self.progress(len(self._unheld) / (len(self._unheld) + 10))
            self._unheld[hours] = self._solve(hours)
        return self._unheld[hours]

    def _solve(self, hours: float) -> Digest | None:
        if self.shortest <= hours <= self.longest and (found := fired_for(self.base, hours, self.goal)):
            with suppress(InputError):  # hotter than the model goes
                return simulate(found).digest()
        return None

    def is_held(self, hours: float) -> bool:
        """Whether meeting the goal would take the flues below their lower limit."""
        free, coolest = self.unheld(hours), coolest_flue_c(self.base)
        return free is not None and coolest is not None and free.figure("flue_temperature_mean_c") < coolest

    def at(self, hours: float) -> Digest | None:
        """The firing to run. Held at the lower flue limit, it cokes more than the goal asks.

        It may break an upper limit, which the caller must say or leave out.
        """
        if not self.is_held(hours):
            return self.unheld(hours)
        if hours not in self._held:
            held = {"heating": "flue_temperature", "flue_temperature_c": coolest_flue_c(self.base)}
            self._held[hours] = simulate(self.base.replace(cycle_time_h=hours, **held)).digest()
        return self._held[hours]

    def figure(self, hours: float, name: str, otherwise: float) -> float:
        found = self.at(hours)
        return found.figure(name) if found else otherwise

    def quickest(self) -> float | None:
        """The shortest cycle within the wall limit and the upper flue limit; None if there is none."""
        from scipy.optimize import brentq

        def margin(hours: float) -> float:
            found = self.at(hours)
            return nearest_upper(found.limits).margin - SPARE if found else TOO_HOT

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

    def most_output(self) -> Digest | None:
        """The firing for the shortest cycle that an operator may set; None if there is none."""
        quickest = self.quickest()
        return self.at(up_to_a_tenth(quickest)) if quickest else None

    def slowest(self, quickest: float, output: float) -> float:
        """The longest cycle that gives the output. The yield hardly changes, so a few repetitions find it."""
        hours = quickest
        for _ in range(3):
            hours *= self.figure(hours, "coke_t_day", output) / output / (1 + 1e-5)
            hours = min(max(hours, quickest), self.longest)
        return hours
