"""The heating chart: how to fire the battery for each cycle time, with the coke as well done as today."""

from collections.abc import Callable, Iterator
from functools import partial
from operator import call
from typing import Annotated, Any

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.base.threads import on_all_cores
from cokesim.errors import InputError
from cokesim.inputs import Number, Settings, public
from cokesim.operating.frontier import Frontier, up_to_a_tenth
from cokesim.operating.heating_rows import ChartRow, chart_row
from cokesim.operating.heating_sheet import CORRECTIONS, chart_table, corrections_table, curves
from cokesim.operating.well_coked import Goal, as_well_coked, is_held_hot, is_overfired
from cokesim.oven.advice import own_flues
from cokesim.oven.periodic import limits
from cokesim.oven.plant_limits import nearest_upper
from cokesim.oven.result import Digest, simulate
from cokesim.report import Report
from cokesim.scenario import Scenario
from cokesim.wording import listing, say, say_n

MOST_ROWS = 100
HOTTER_THAN_USUAL = 110.0  # K above the push temperature; an hour or two of soak give 40 to 100
SLOPE_OVER = 0.5  # h to either side


def _todays(name: str, label: str, unit: str) -> Number:
    return Number(label, unit, *limits(name), optional=True, group=say("Today's coal, if not the battery's"))


class TodaysCoal(Settings):
    moisture_pct: Annotated[float | None, _todays("moisture_pct", say("Moisture"), "% wet")] = None
    bulk_density_kg_m3: Annotated[float | None, _todays("bulk_density_kg_m3", say("Bulk density"), "kg/m³ dry")] = None


class Span(Settings):
    FOLDED = (say("Cycle times"), say("In every row"))

    # fmt: off
    from_h: Annotated[float | None, Number(
        say("Shortest cycle time"), "h", *limits("cycle_time_h"), optional=True, group=say("Cycle times"),
        help=say("If empty, 3 h under today's cycle."))] = None
    to_h: Annotated[float | None, Number(
        say("Longest cycle time"), "h", *limits("cycle_time_h"), optional=True, group=say("Cycle times"),
        help=say("If empty, 5 h over today's cycle."))] = None
    step_h: Annotated[float, Number(say("Cycle time step"), "h", 0.1, 24, group=say("Cycle times"))] = 1.0
    soaking_time_h: Annotated[float | None, Number(
        say("Soaking time"), "h", 0, 24, optional=True, group=say("In every row"),
        help=say("If empty, every row keeps today's axis temperature at the push instead."))] = None
    # fmt: on

    def hours(self, today: float) -> list[float]:
        """The cycle times of the rows. The default range also has today's."""
        least, most = limits("cycle_time_h")
        first = self.from_h or max(min(round(today) - 3, (self.to_h or most) - 3), least)
        last = self.to_h or min(max(round(today) + 5, first + 3), most)
        count = int((last - first) / self.step_h + 1e-9) + 1
        if last < first or count > MOST_ROWS:
            raise InputError(
                say(
                    "{input}: {first:g h} to {last:g h} in steps of {step:g h} makes no chart; allowed: a rising "
                    "range of up to {most} cycle times.",
                    input=self.named("from_h"),
                    first=first,
                    last=last,
                    step=self.step_h,
                    most=MOST_ROWS,
                )
            )
        cycles = {round(first + i * self.step_h, 6) for i in range(count)}
        if self.from_h is None and self.to_h is None and first < today < last:
            cycles.add(round(today, 1))
        return sorted(cycles)


def _around(frontier: Frontier, hours: float) -> tuple[float, float]:
    return max(hours - SLOPE_OVER, frontier.shortest), min(hours + SLOPE_OVER, frontier.longest)


def _per_hour(frontier: Frontier, hours: float) -> float | None:
    """By how much the flues change for an hour more."""
    if frontier.at(hours) is None:
        return None
    if frontier.is_held(hours):
        return 0.0
    shorter, longer = _around(frontier, hours)
    before, after = (frontier.figure(end, "flue_temperature_mean_c", np.nan) for end in (shorter, longer))
    return plain((after - before) / (longer - shorter))


def _corrections(today: Digest, goal: Goal) -> dict[str, dict[str, Any]]:
    """What keeps the cycle and the goal of `today`, a point of the frontier, when the coal changes."""
    s = today.scenario

    def correction(key: str) -> dict[str, Any] | None:
        name, step, _ = CORRECTIONS[key]
        if not s.acts(name):
            return None
        side = 1 if getattr(s, name) + step <= limits(name)[1] else -1
        case = s.replace(**{name: getattr(s, name) + side * step})
        if (other := Frontier(simulate(case), goal).at(s.cycle_time_h)) is None:
            return None
        flue, gas = (side * (other.figure(n) - today.figure(n)) for n in ("flue_temperature_mean_c", "fuel_m3_h"))
        return {
            "flue_k": flue,
            "gas_m3_h": gas,
            "gas_pct": 100 * gas / today.figure("fuel_m3_h"),
            "broken_limits": [limit.name for limit in other.broken_limits],
        }

    return {key: found for key, found in zip(CORRECTIONS, on_all_cores(correction, CORRECTIONS), strict=True) if found}


def _order(row: ChartRow) -> str:
    return say(
        "For {cycle:.1f h}, hold {pusher:.0f °C} on the pusher side and {coke:.0f °C} on the coke side, with "
        "{gas:.0f m³/h}.",
        cycle=row["cycle_time_h"],
        pusher=row["flue_pusher_side_c"],
        coke=row["flue_coke_side_c"],
        gas=row["gas_m3_h"],
    )


def _verdict(frontier: Frontier, today: float, shortest: float | None) -> str:
    """What to set for today's cycle, or for the shortest one if today's cannot be run."""
    quickest, goal = frontier.at(shortest) if shortest else None, frontier.goal.words
    if not (shortest and quickest):
        return listing([goal, say("No cycle gives that within the limits of wall and flues.")], " ")
    row, bound = chart_row(frontier, today), nearest_upper(quickest.limits)
    shortest = up_to_a_tenth(shortest)
    if row is None or row["broken_limits"]:
        refusal = say(
            "A cycle of {cycle:.1f h} cannot give that. It is stopped by: {limit}.", cycle=today, limit=bound.words
        )
        sentences = [goal, refusal]
        if instead := chart_row(frontier, shortest):
            return listing([*sentences, _order(instead), say("That is the shortest cycle.")], " ")
        return listing(sentences, " ")
    remark: str = ""
    if row["held_at_lower_limit"]:
        remark = say(
            "That is the lower flue limit, so the axis ends at {axis:.0f °C}, for {heat:.2f MJ/kg} more heat.",
            axis=row["axis_temperature_c"],
            heat=row["extra_heat_mj_kg"],
        )
    elif today - 1 >= shortest and (shorter := chart_row(frontier, today - 1)):
        more = shorter["flue_temperature_c"] - row["flue_temperature_c"]
        remark = say("A cycle one hour shorter needs flues about {more:.0f K} hotter.", more=more)
    reach = say("The shortest cycle is {cycle:.1f h} ({limit}).", limit=bound.label, cycle=shortest)
    return listing([_order(row), remark, reach], " ")


def _warnings(now: Digest, goal: Goal, left_out: int) -> Iterator[str]:
    if left_out:
        yield say_n(
            "Left out: {n} cycle, which no firing could coke.",
            "Left out: {n} cycles, which no firing could coke.",
            left_out,
        )
    if now.green:
        yield listing([say("Today's oven pushes green. The chart is for ready coke."), goal.words], " ")
    elif is_held_hot(now):
        yield listing([say("Today's flues are at their lower limit."), goal.words], " ")
    elif is_overfired(now):
        yield listing([say("Today's oven is fired past a limit."), goal.words], " ")
    elif goal.axis_c and goal.axis_c > now.scenario.push_temperature_c + HOTTER_THAN_USUAL:
        yield say(
            "Today's coke is pushed at {axis:.0f °C}, hotter than it need be, and the chart keeps that. Give a soaking "
            "time for one that saves fuel.",
            axis=goal.axis_c,
        )
    yield from (notice.text for notice in own_flues(now.scenario))


@public
def heating_chart(
    scenario: Scenario,
    *,
    moisture_pct: float | None = None,
    bulk_density_kg_m3: float | None = None,
    from_h: float | None = None,
    to_h: float | None = None,
    step_h: float = 1.0,
    soaking_time_h: float | None = None,
    ovens: int | None = None,
    flue_min_c: float | None = None,
    flue_max_c: float | None = None,
    progress: Progress = no_progress,
) -> Report:
    """The flues, gas, heat and output for each cycle time, with the coke as well done as today.

    Args:
        scenario: The battery as it runs today.
        moisture_pct, bulk_density_kg_m3: Today's coal, if it is not the scenario's. The coke is still to be as well
            done as the scenario's.
        from_h, to_h, step_h: The cycle times. By default from 3 h under today's to 5 h over it.
        soaking_time_h: A soak for every row, in place of today's axis temperature at the push.
        ovens, flue_min_c, flue_max_c: In place of the scenario's.
        progress: Is called with the share that is done.

    Returns:
        A report whose summary has the `rows`, the `shortest_cycle_time_h` within the limits, and the `corrections`
        for wetter and denser coal. Each row says whether it is `within_wall_limit` and `within_flue_limits`.
    """
    coal, span = TodaysCoal.among(locals()), Span.among(locals())
    scenario.need_periodic()
    now = simulate(scenario.overridden(ovens=ovens, flue_min_c=flue_min_c, flue_max_c=flue_max_c)).digest()
    today, goal = now.figure("cycle_time_h"), as_well_coked(now, span.soaking_time_h)
    with_coal = now.scenario.overridden(**coal.values())
    frontier = Frontier(now if with_coal == now.scenario else simulate(with_coal), goal, progress)
    cycles = span.hours(today)
    rows = [row for row in on_all_cores(partial(chart_row, frontier), cycles) if row]
    if not rows:
        raise InputError(
            listing([goal.words, say("No firing cokes this charge in these cycles. Choose longer ones.")], " ")
        )
    # The frontier keeps what it has solved, so the slopes' points are solved here, each once, beside the long search.
    ends = {end for row in rows if not row["held_at_lower_limit"] for end in _around(frontier, row["cycle_time_h"])}
    searches: list[Callable[[], Any]] = [frontier.quickest, *(partial(frontier.at, end) for end in ends)]
    shortest = on_all_cores(call, searches)[0]
    rows = [{**row, "flue_k_per_h": _per_hour(frontier, row["cycle_time_h"])} for row in rows]
    here, quickest = frontier.at(today), frontier.at(shortest) if shortest else None
    corrections = _corrections(here, goal) if here and not here.broken_limits else {}
    return Report(
        verdict=_verdict(frontier, today, shortest),
        summary={
            "rows": rows,
            "axis_temperature_c": goal.axis_c,
            "soaking_time_h": now.summary["soaking_time_h"] if goal.axis_c else goal.soak_h,
            "shortest_cycle_time_h": shortest,
            "shortest_cycle_bound_by": nearest_upper(quickest.limits).name if quickest else None,
            "flue_k_per_h": _per_hour(frontier, today),
            "corrections": corrections,
        },
        warnings=list(_warnings(now, goal, len(cycles) - len(rows))),
        items=[
            chart_table(rows, frontier),
            corrections_table(corrections, today, with_coal),
            *curves(rows, now.scenario, today, shortest),
        ],
    )


HEATING_CHART = Analysis(
    "heating-chart",
    say("Heating chart"),
    say("Which flue temperatures and gas flow does each cycle time need, for coke as well done as today?"),
    heating_chart,
    page="my-battery",
    settings=(TodaysCoal, Span),
    own_inputs=("ovens", "flue_min_c", "flue_max_c"),
    button=say("Compute the chart"),
    eager=True,
    printed=True,
)
