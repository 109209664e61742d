"""The best firing and cycle time. More gas only wastes fuel and heats the wall, so they lie on the `Frontier`."""

from typing import Annotated, Any, Literal

import numpy as np
from pydantic import model_validator

from cokesim.analysis import Analysis
from cokesim.base.progress import Progress, no_progress
from cokesim.files.scenarios import to_link
from cokesim.inputs import Choice, Number, Settings, only, public
from cokesim.operating.frontier import Frontier
from cokesim.operating.well_coked import as_well_coked
from cokesim.oven.plant_limits import LIMIT_LABELS, LOWER_FLUE, WALL, nearest_upper
from cokesim.oven.result import Digest, simulate
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report import Axis, Chart, Mark, Report, Series, Style, Table
from cokesim.scenario import Scenario
from cokesim.wording import listing, say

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

# What may keep a setting from being better, by its name in the summary.
BOUNDS = LIMIT_LABELS | {
    "axis temperature": say("axis temperature"),
    "soaking time": say("soaking time"),
    "push temperature": say("push temperature"),
    "required output": say("required output"),
    "shortest cycle": say("shortest cycle"),
    "longest cycle": say("longest cycle"),
}


class Aim(Settings):
    # fmt: off
    goal: Annotated[str, Choice(
        say("Goal"), {"least_fuel": say("Least fuel for a required output"), "most_output": say("Most output")},
        help=say("The push temperature and the limits are the scenario's."))] = "least_fuel"
    coke_t_day: Annotated[float | None, Number(
        say("Required coke per oven"), "t/day", 0.001, 1000, optional=True, acts=only("goal", "least_fuel"),
        help=say("If empty, what today's cycle gives."))] = None
    coked: Annotated[str, Choice(
        say("Coke at the push"),
        {"as_today": say("As well coked as today"), "soak": say("Ready, and soaked for a time")},
        help=say("As today means today's axis temperature at the push."))] = "as_today"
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
            title=say("{figure}, by output", figure=KEY_FIGURES[figure].label),
            x=KEY_FIGURES["coke_t_day"],
            y=KEY_FIGURES[figure],
            reading=say("Each point has the least gas that cokes its charge within the limits."),
            hint=say("Click a point to open its oven."),
            series=[
                series(say("Least firing"), line, figure, colour=colour),
                series(say("Best"), [best], figure, colour="axis", style="points"),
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


def _advice(best: Digest, required: float, feasible: bool) -> str:
    cycle, coke = best.figure("cycle_time_h"), best.figure("coke_t_day")
    setting: dict[str, str | float] = {"cycle": cycle, "firing": best.firing, "coke": coke}
    if feasible:
        return say(
            "Set a cycle of {cycle:.2f h} for {coke:.3g t/day} an oven at {heat:.2f MJ/kg}. Firing: {firing}.",
            **setting,
            heat=best.figure("fuel_heat_mj_kg"),
        )
    return say(
        "Nothing is feasible: {required:.3g t/day} are required, and the most is {coke:.3g t/day}, "
        "with a cycle of {cycle:.2f h}. Firing: {firing}.",
        **setting,
        required=required,
    )


def _table(now: Digest, best: Digest, feasible: bool) -> Table:
    cases = {say("Today"): now, say("Best") if feasible else say("Most output"): best}
    return Table(
        name="best-setting",
        title=say("Today and at best"),
        columns=[Axis(label=say("Case")), *(KEY_FIGURES[name] for name in SHOWN)],
        rows=[[label, *(case.summary[name] for name in SHOWN)] for label, case in cases.items()],
        cases=[to_link(case.scenario) for case in cases.values()],
    )


@public
def best_setting(
    scenario: Scenario,
    *,
    goal: Literal["least_fuel", "most_output"] = "least_fuel",
    coke_t_day: float | None = None,
    coked: Literal["as_today", "soak"] | None = None,
    soaking_time_h: float | None = None,
    progress: Progress = no_progress,
) -> Report:
    """The firing and cycle time that burn least for an output, or that give the most, within the plant's limits.

    Args:
        scenario: The battery as it runs today.
        goal: The least fuel for `coke_t_day`, or the most output.
        coke_t_day: The coke that each oven must give; by default what it gives today.
        coked: With today's axis temperature at the push, or with a soak. By default a soak only if one is given.
        soaking_time_h: That soak; 1 h unless given.
        progress: Is called with the share that is done.

    Returns:
        A report whose summary has the best oven's key figures, whether it is `feasible`, and the `binding` limits.
    """
    given = {"goal": goal, "coke_t_day": coke_t_day, "coked": coked, "soaking_time_h": soaking_time_h}
    aim = Aim.of({name: value for name, value in given.items() if value is not None})
    scenario.need_periodic()
    now = simulate(scenario)
    frontier = Frontier(now, as_well_coked(now, aim.soaking_time_h if aim.coked == "soak" else None), progress)
    required = aim.coke_t_day or frontier.figure(now.figure("cycle_time_h"), "coke_t_day", now.figure("coke_t_day"))
    quickest = frontier.quickest()
    best = frontier.at(quickest) if quickest else None
    if not (quickest and best):
        longest = frontier.at(frontier.longest)
        return Report(
            verdict=say("Nothing is feasible: no cycle cokes this charge within the limits of wall and flues."),
            summary={"feasible": False, "binding": [nearest_upper(longest.limits).name if longest else WALL]},
        )
    reaches_output = best.figure("coke_t_day") >= required
    if aim.goal == "least_fuel" and reaches_output:
        slowest = frontier.slowest(quickest, required)
        best = frontier.at(slowest) or best
        bound = "required output" if slowest < frontier.longest else "longest cycle"
    else:
        bound = nearest_upper(best.limits).name if quickest > frontier.shortest else "shortest cycle"
    feasible, binding = reaches_output or aim.goal == "most_output", [_bound_on_firing(frontier, best), bound]
    bounds = say("Limits that bind: {limits}.", limits=listing([BOUNDS[name] for name in binding], "and"))
    return Report(
        verdict=listing([_advice(best, required, feasible), bounds], " "),
        summary={"feasible": feasible, "binding": binding, **best.summary},
        warnings=best.notes,
        items=[_table(now, best, feasible), *_charts(frontier, best, quickest)],
    )


BEST = Analysis(
    "best",
    say("Best setting"),
    say("Which firing and cycle time give the least fuel for an output, or the most output?"),
    best_setting,
    page=None,
    settings=(Aim,),
)
