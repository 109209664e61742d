"""The best firing and cycle time. More gas only wastes fuel and heats the wall, so they lie on the `Frontier`."""

from typing import Annotated, Any

import numpy as np
from pydantic import model_validator

from cokesim.analysis import Analysis
from cokesim.base.progress import Progress, no_progress
from cokesim.files.scenarios import to_link
from cokesim.inputs import Choice, Number, Settings, only
from cokesim.operating.frontier import Frontier
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.plant_limits import LOWER_FLUE, WALL, nearest_upper
from cokesim.oven.result import Digest, simulate
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report import Axis, Chart, Mark, Report, Series, Style, Table
from cokesim.scenario import Scenario
from cokesim.wording import say

SHOWN = (
    "cycle_time_h",
    "flue_temperature_mean_c",
    "fuel_m3_h",
    "gas_flow_mol_s",
    "coke_t_day",
    "fuel_heat_mj_kg",
    "axis_temperature_c",
    "soaking_time_h",
    "wall_temperature_max_c",
)


class Aim(Settings):
    # fmt: off
    goal: Annotated[str, Choice(
        say("Goal"), {"least_fuel": say("Least fuel for a required output"), "most_output": say("Most output")},
        help=say("The push temperature and the limits are the scenario's."))] = "least_fuel"
    coke_t_day: Annotated[float | None, Number(
        say("Required coke per oven"), "t/day", 0.001, 1000, optional=True, acts=only("goal", "least_fuel"),
        help=say("If empty, what today's cycle gives."))] = None
    coked: Annotated[str, Choice(
        say("Coke"), {"as_today": say("As well coked as today"), "soak": say("Ready, and soaked for a time")},
        help=say("As today means today's axis temperature at the push. Giving a soaking time chooses soak."))] = "as_today"
    soaking_time_h: Annotated[float, Number(
        say("Least soaking time"), "h", 0, 10, acts=only("coked", "soak"),
        help=say("From reaching the push temperature to the push."))] = 1.0
    # fmt: on

    @model_validator(mode="before")
    @classmethod
    def _a_soaking_time_asks_for_a_soak(cls, given: dict[str, Any]) -> dict[str, Any]:
        return {"coked": "soak", **given} if "soaking_time_h" in given else given


def _charts(frontier: Frontier, best: Digest, quickest: float) -> list[Chart]:
    top = min(1.3 * max(best.figure("cycle_time_h"), quickest), frontier.longest)
    line = [found for hours in np.linspace(quickest, top, 9).tolist() if (found := frontier.at(hours))]
    limit = Mark(label=say("Wall limit"), axis="y", value=best.scenario.wall_limit_c, alarm=True)

    def series(name: str, results: list[Digest], figure: str, colour: str, style: Style = "line") -> Series:
        x, y = ([result.figure(each) for result in results] for each in ("coke_t_day", figure))
        return Series(name=name, x=x, y=y, cases=[to_link(r.scenario) for r in results], colour=colour, style=style)

    return [
        Chart(
            name=f"best-{colour}",
            title=f"{KEY_FIGURES[figure].label} against output",
            x=KEY_FIGURES["coke_t_day"],
            y=KEY_FIGURES[figure],
            reading=say(
                "Each point has the least gas that cokes its charge within the limits. Click one to open its oven."
            ),
            series=[
                series("Least firing", line, figure, colour=colour),
                series("Best", [best], figure, colour="axis", style="points"),
            ],
            marks=[limit] if colour == "wall" else [],
        )
        for figure, colour in (("fuel_heat_mj_kg", "fuel"), ("wall_temperature_max_c", "wall"))
    ]


def _bound_on_firing(frontier: Frontier, best: Digest) -> str:
    """What keeps the firing from being any lower."""
    if frontier.is_held(best.scenario.cycle_time_h):
        return LOWER_FLUE
    if frontier.goal.axis_c:
        return "axis temperature"
    return "soaking time" if frontier.goal.soak_h else "push temperature"


def best_setting(scenario: Scenario, *, progress: Progress = no_progress, **aim: object) -> Report:
    """The gas flow and cycle time for a `goal` ("least_fuel" for `coke_t_day`, or "most_output").

    The coke is as well done as today's, or soaks for `soaking_time_h`. Wall and flues stay within their limits.
    """
    scenario.need_periodic("The best setting")
    wanted, now = Aim.of(aim), simulate(scenario)
    goal = as_well_coked(now, wanted.soaking_time_h if wanted.coked == "soak" else None)
    frontier = Frontier(now, goal, progress)
    required = wanted.coke_t_day or frontier.figure(now.figure("cycle_time_h"), "coke_t_day", now.figure("coke_t_day"))
    quickest = frontier.quickest()
    best = frontier.at(quickest) if quickest else None
    if not (quickest and best):
        verdict = "Nothing is feasible: no cycle cokes this charge within the limits of wall and flues."
        slowest_try = frontier.at(frontier.longest)
        limit = nearest_upper(slowest_try.limits).name if slowest_try else WALL
        return Report(verdict=verdict, summary={"feasible": False, "binding": [limit]})
    most, feasible = best.figure("coke_t_day"), True
    if wanted.goal == "most_output" or most < required:
        bound = nearest_upper(best.limits).name if quickest > frontier.shortest else "shortest cycle"
        feasible = wanted.goal == "most_output"
    else:
        slowest = frontier.slowest(quickest, required)
        best = frontier.at(slowest) or best
        bound = "required output" if slowest < frontier.longest else "longest cycle"
    binding = [_bound_on_firing(frontier, best), bound]
    setting = f"a cycle of {best.figure('cycle_time_h'):.2f} h and {best.firing}"
    if feasible:
        coke, heat = best.figure("coke_t_day"), best.figure("fuel_heat_mj_kg")
        verdict = f"Set {setting}: {coke:.3g} t/day an oven at {heat:.2f} MJ/kg."
    else:
        verdict = (
            f"Nothing is feasible: {required:.3g} t/day are required, and the most is {most:.3g} t/day, with {setting}."
        )
    table = Table(
        name="best-setting",
        title=say("Today and at best"),
        columns=[Axis(label=say("Case")), *(KEY_FIGURES[name] for name in SHOWN)],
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
    say("Best setting"),
    say("Which firing and cycle time give the least fuel for an output, or the most output?"),
    best_setting,
    page="studies",
    settings=(Aim,),
    button=say("Find the best setting"),
)
