"""The best gas flow and cycle time.

More gas only wastes fuel and heats the wall, so the best setting lies on the line of least gas that has the coke
ready and soaked by the push. Along that line a longer cycle means a cooler wall, less fuel and less output.
"""

from functools import cache
from typing import Annotated

import numpy as np

from cokesim.analysis import Analysis
from cokesim.errors import InputError
from cokesim.files.scenarios import to_link
from cokesim.inputs import Choice, Number, Settings, only
from cokesim.oven.modes import as_operated
from cokesim.oven.periodic import limits
from cokesim.oven.result import Result, simulate
from cokesim.oven.summary import FIGURES
from cokesim.oven.targets import SPARE, fired_for
from cokesim.progress import Progress, no_progress
from cokesim.report import Axis, Chart, Mark, Report, Series, Style, Table
from cokesim.scenario import Scenario

SHOWN = (
    "gas_flow_mol_s",
    "cycle_time_h",
    "coke_t_day",
    "fuel_heat_mj_kg",
    "axis_temperature_c",
    "soaking_time_h",
    "wall_temperature_max_c",
)


# fmt: off
class Aim(Settings):
    goal: Annotated[str, Choice(
        "Goal", {"least_fuel": "Least fuel for a required output", "most_output": "Most output"},
        help="The push temperature and the wall limit are the scenario's.")] = "least_fuel"
    coke_t_day: Annotated[float | None, Number(
        "Required coke per oven", "t/day", 0.001, 1000, optional=True, acts=only("goal", "least_fuel"),
        help="If empty, what today's cycle gives.")] = None
    soaking_time_h: Annotated[float, Number(
        "Least soaking time", "h", 0, 10, help="From reaching the push temperature to the push.")] = 1.0
# fmt: on


class Frontier:
    """The least firing that cokes the charge, by cycle time."""

    def __init__(self, now: Result, soaking: float, progress: Progress) -> None:
        self.base, self.soaking, self.progress, self.calls = as_operated(now), soaking, progress, 0
        self.shortest, self.longest = max(limits("cycle_time_h")[0], soaking + 1), limits("cycle_time_h")[1]
        self.at = cache(self._solve)

    def _solve(self, hours: float) -> Result | None:
        self.calls += 1
        self.progress(min(self.calls / 28, 0.97))
        found = fired_for(self.base, hours, self.soaking)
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


def _charts(frontier: Frontier, best: Result, quickest: float) -> list[Chart]:
    top = min(1.3 * max(best.figure("cycle_time_h"), quickest), frontier.longest)
    line = [
        r for hours in np.linspace(max(0.9 * quickest, frontier.shortest), top, 9) if (r := frontier.at(float(hours)))
    ]
    limit = Mark(label="Wall limit", axis="y", value=best.scenario.wall_limit_c, alarm=True)

    def series(name: str, results: list[Result], figure: str, colour: str, style: Style = "line") -> Series:
        x, y = ([result.figure(each) for result in results] for each in ("coke_t_day", figure))
        return Series(name=name, x=x, y=y, cases=[to_link(r.scenario) for r in results], colour=colour, style=style)

    return [
        Chart(
            name=f"best-{colour}",
            title=f"{FIGURES[figure].label} against output",
            x=FIGURES["coke_t_day"],
            y=FIGURES[figure],
            reading="Each point has just enough gas to coke and soak its charge. Click one to open its oven.",
            series=[
                series("Least firing", line, figure, colour=colour),
                series("Best", [best], figure, colour="axis", style="points"),
            ],
            marks=[limit] if colour == "wall" else [],
        )
        for figure, colour in (("fuel_heat_mj_kg", "fuel"), ("wall_temperature_max_c", "wall"))
    ]


def best_setting(scenario: Scenario, *, progress: Progress = no_progress, **aim: object) -> Report:
    """The gas flow and cycle time for a `goal` ("least_fuel" for `coke_t_day`, or "most_output").

    The coke must soak for `soaking_time_h`, and the wall must stay within the scenario's limit.
    """
    scenario.need_periodic("The best setting")
    wanted, now = Aim.of(aim), simulate(scenario)
    frontier = Frontier(now, wanted.soaking_time_h, progress)
    required = wanted.coke_t_day or frontier.figure(now.figure("cycle_time_h"), "coke_t_day", now.figure("coke_t_day"))
    quickest = frontier.quickest()
    best = frontier.at(quickest) if quickest else None
    if not (quickest and best):
        verdict = "Nothing is feasible: no cycle cokes this charge within the wall limit."
        return Report(verdict=verdict, summary={"feasible": False, "binding": ["wall limit"]})
    binding = ["soaking time" if wanted.soaking_time_h else "push temperature"]
    most, feasible = best.figure("coke_t_day"), True
    if wanted.goal == "most_output" or most < required:
        binding.append("wall limit" if quickest > frontier.shortest else "shortest cycle")
        feasible = wanted.goal == "most_output"
    else:
        slowest = frontier.slowest(quickest, required)
        best = frontier.at(slowest) or best
        binding.append("required output" if slowest < frontier.longest else "longest cycle")
    setting = f"{best.figure('gas_flow_mol_s'):.4g} mol/s and {best.figure('cycle_time_h'):.2f} h"
    if feasible:
        verdict = f"Set {setting}: {best.figure('coke_t_day'):.3g} t/day at {best.figure('fuel_heat_mj_kg'):.2f} MJ/kg."
    else:
        verdict = (
            f"Nothing is feasible: {required:.3g} t/day are required, and the most is {most:.3g} t/day, with {setting}."
        )
    table = Table(
        name="best-setting",
        title="Today and at best",
        columns=[Axis(label="Case"), *(FIGURES[name] for name in SHOWN)],
        rows=[
            [label, *(r.summary[name] for name in SHOWN)]
            for label, r in (("Today", now), ("Best" if feasible else "Most output", best))
        ],
        cases=[to_link(now.scenario), to_link(best.scenario)],
    )
    return Report(
        verdict=f"{verdict} Limits that bind: {' and '.join(binding)}.",
        summary={"feasible": feasible, "binding": binding, **best.summary},
        warnings=best.warnings,
        items=[table, *_charts(frontier, best, quickest)],
    )


BEST = Analysis(
    "best",
    "Best setting",
    "Which firing and cycle time give the least fuel for an output, or the most output?",
    best_setting,
    page="studies",
    settings=(Aim,),
    button="Find the best setting",
)
