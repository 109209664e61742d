"""The heating chart: how to fire the battery for each cycle time, with the coke as well done as today."""

import math
from collections.abc import Callable
from functools import partial
from operator import call
from typing import Annotated, Any

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.base.threads import on_all_cores
from cokesim.errors import InputError
from cokesim.files.scenarios import to_link
from cokesim.inputs import Number, Settings
from cokesim.operating.frontier import Frontier
from cokesim.operating.heating_rows import HELD, ChartRow, chart_row, row_note
from cokesim.operating.well_coked import Goal, as_well_coked
from cokesim.oven.advice import own_flues
from cokesim.oven.modes import switched
from cokesim.oven.periodic import limits
from cokesim.oven.plant_limits import in_words, nearest_upper
from cokesim.oven.result import Digest, simulate
from cokesim.report import Axis, Cell, Chart, Mark, Report, Series, Table
from cokesim.scenario import Scenario
from cokesim.wording import say

MOST_ROWS = 100
HOTTER_THAN_USUAL = 110.0  # K above the push temperature; an hour or two of soak give 40 to 100
SLOPE_OVER = 0.5  # h to either side
CYCLE = Axis(label=say("Cycle time"), unit="h")
# Each column of the chart, and the decimals that it is printed with.
COLUMNS = {
    "cycle_time_h": (CYCLE, 2),
    "flue_pusher_side_c": (Axis(label=say("Flues, pusher side"), unit="°C"), 0),
    "flue_coke_side_c": (Axis(label=say("Flues, coke side"), unit="°C"), 0),
    "flue_temperature_c": (Axis(label=say("Flues, mean"), unit="°C"), 0),
    "flue_k_per_h": (Axis(label=say("For an hour more"), unit="K"), 1),
    "gas_m3_h": (Axis(label=say("Gas for the battery"), unit="m³/h"), -1),
    "fuel_heat_mj_kg": (Axis(label=say("Heat, per dry coal"), unit="MJ/kg"), 2),
    "heat_kj_kg_wet": (Axis(label=say("Heat, per wet coal"), unit="kJ/kg"), 0),
    "coke_t_day": (Axis(label=say("Coke from the battery"), unit="t/day"), 0),
    "wall_temperature_max_c": (Axis(label=say("Hottest wall"), unit="°C"), 0),
    "axis_temperature_c": (Axis(label=say("Axis at the push"), unit="°C"), 0),
    "extra_heat_mj_kg": (Axis(label=say("Extra heat of lowest flues"), unit="MJ/kg"), 2),
}
# Each correction: the input, by how much it is raised, and that in words.
CORRECTIONS = {
    "moisture": ("moisture_pct", 1, "One point more moisture"),
    "density": ("bulk_density_kg_m3", 10, "10 kg/m³ more dry bulk density"),
}


class Span(Settings):
    # fmt: off
    from_h: Annotated[float | None, Number(
        say("From"), "h", *limits("cycle_time_h"), optional=True, group=say("Cycle times"),
        help=say("If empty, 3 h under today's."))] = None
    to_h: Annotated[float | None, Number(
        say("To"), "h", *limits("cycle_time_h"), optional=True, group=say("Cycle times"),
        help=say("If empty, 5 h over today's."))] = None
    step_h: Annotated[float, Number(say("Step"), "h", 0.1, 24, group=say("Cycle times"))] = 1.0
    soaking_time_h: Annotated[float | None, Number(
        say("Soaking time"), "h", 0, 24, optional=True, group=say("In every row"),
        help=say("If empty, every row keeps today's axis temperature at the push instead."))] = None
    # fmt: on

    def hours(self, today: float) -> list[float]:
        least, most = limits("cycle_time_h")
        first = self.from_h or max(min(round(today) - 3, (self.to_h or most) - 3), least)
        last = self.to_h or min(max(round(today) + 5, first + 3), most)
        count = int((last - first) / self.step_h + 1e-9) + 1
        if last < first or count > MOST_ROWS:
            raise InputError(
                f"From (from_h) {first:g} h to {last:g} h in steps of {self.step_h:g} h makes no chart; allowed: "
                f"a rising range of up to {MOST_ROWS} cycle times."
            )
        own = [] if self.from_h or self.to_h or not first < today < last else [round(today, 1)]
        return sorted({*own, *(round(first + i * self.step_h, 6) for i in range(count))})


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


def _chart_table(rows: list[ChartRow], frontier: Frontier) -> Table:
    s, columns = frontier.base, dict(COLUMNS)
    line = [found for row in rows if (found := frontier.at(row["cycle_time_h"]))]
    reading = [
        f"Steady running of {s.ovens} ovens with {frontier.goal}, for coal of {s.moisture_pct:g} % moisture and "
        f"{s.bulk_density_kg_m3:.0f} kg/m³ dry, and gas of {s.fuel_gas().mj_m3:.2f} MJ/m³. Walls take a cycle or two "
        "to follow a change.",
        f"Keep within {in_words(line[0].limits)}; do not run a row that is too hot.",
    ]
    if any(row["held_at_lower_limit"] for row in rows):
        reading.append(f"“{HELD}” are held at their limit, so the coke is hotter than it need be and takes more heat.")
    else:
        del columns["extra_heat_mj_kg"]
    shown: list[list[Cell]] = [
        [*(row[key] and round(row[key], decimals) for key, (_, decimals) in columns.items()), row_note(row)]
        for row in rows
    ]
    return Table(
        name="heating-chart",
        title=say("Heating chart"),
        reading=" ".join(reading),
        columns=[*(axis for axis, _ in columns.values()), Axis(label=say("Note"))],
        rows=shown,
        cases=[to_link(switched(found, heating="flue_temperature")) for found in line],
    )


def _corrections_table(found: dict[str, dict[str, Any]], today: float) -> Table:
    def note(broken: list[str]) -> str:
        return f"Breaks the {' and the '.join(broken)}: lengthen the cycle instead" if broken else ""

    listed: list[list[Cell]] = [
        [
            CORRECTIONS[key][2],
            *(round(each[name], 1) + 0.0 for name in ("flue_k", "gas_m3_h", "gas_pct")),
            note(each["broken_limits"]),
        ]
        for key, each in found.items()
    ]
    return Table(
        name="heating-corrections",
        title=say("Corrections at today's cycle"),
        reading=f"Add these to keep the cycle of {today:.1f} h with the coke as well done. There are none for a cycle "
        "that cannot be run.",
        columns=[
            Axis(label=say("For")),
            Axis(label=say("Flues"), unit="K"),
            Axis(label=say("Gas"), unit="m³/h"),
            Axis(label=say("Gas"), unit="%"),
            Axis(label=say("Note")),
        ],
        rows=listed,
    )


def _charts(rows: list[ChartRow], s: Scenario, today: float, shortest: float | None) -> list[Chart]:
    hours = [row["cycle_time_h"] for row in rows]
    marks = [
        Mark(label=say("Today"), axis="x", value=today),
        Mark(label=say("Shortest"), axis="x", value=shortest or 0, alarm=True),
    ]

    def chart(name: str, title: str, reading: str, y: Axis, **lines: str) -> Chart:
        series = [
            Series(name=COLUMNS[key][0].label, x=hours, y=[row[key] for row in rows], colour=colour)
            for key, colour in lines.items()
        ]
        inside = [mark for mark in marks if hours[0] <= mark.value <= hours[-1]]
        return Chart(name=f"heating-{name}", title=title, reading=reading, x=CYCLE, y=y, series=series, marks=inside)

    heat = "Cooler flues lose less heat with the waste gas."
    if s.standing_loss_w_m2k:
        heat = "Cooler flues lose less heat with the waste gas, but a longer cycle has more hours of standing loss."
    return [
        chart(
            "flues",
            "Flue temperatures",
            "Each hour less takes more than the last. Where the lines are level, the flues are at their lower limit.",
            Axis(label=say("Flue reading"), unit="°C"),
            flue_coke_side_c="flue",
            flue_pusher_side_c="axis",
        ),
        chart("gas", "Gas", "At 0 °C and normal pressure.", COLUMNS["gas_m3_h"][0], gas_m3_h="fuel"),
        chart("heat", "Heat consumption", heat, COLUMNS["fuel_heat_mj_kg"][0], fuel_heat_mj_kg="heat"),
        chart(
            "output",
            "Output",
            "Dry coke, with no time for emptying and charging.",
            COLUMNS["coke_t_day"][0],
            coke_t_day="coke",
        ),
    ]


def _order(row: ChartRow) -> str:
    return (
        f"For {row['cycle_time_h']:.1f} h, hold {row['flue_pusher_side_c']:.0f} °C on the pusher side and "
        f"{row['flue_coke_side_c']:.0f} °C on the coke side, with {row['gas_m3_h']:.0f} m³/h."
    )


def _verdict(frontier: Frontier, today: float, shortest: float | None) -> str:
    """What to set for today's cycle, or for the shortest one if today's cannot be run."""
    quickest = frontier.at(shortest) if shortest else None
    if not (shortest and quickest):
        return f"No cycle gives {frontier.goal} within the limits of wall and flues."
    row, bound = chart_row(frontier, today), nearest_upper(quickest.limits)
    if row is None or row["broken_limits"]:
        instead = chart_row(frontier, math.ceil(10 * shortest) / 10)
        cannot = f"A cycle of {today:.1f} h cannot give {frontier.goal} within {bound}."
        return f"{cannot} {_order(instead)} That is the shortest cycle." if instead else cannot
    sentences = [_order(row)]
    if row["held_at_lower_limit"]:
        sentences.append(
            f"That is the lower flue limit, so the axis ends at {row['axis_temperature_c']:.0f} °C, for "
            f"{row['extra_heat_mj_kg']:.2f} MJ/kg more heat."
        )
    elif today - 1 >= shortest and (slope := _per_hour(frontier, today)):
        sentences.append(f"An hour less takes about {-slope:.0f} K more.")
    sentences.append(f"The {bound.name} allows cycles down to {math.ceil(10 * shortest) / 10:.1f} h.")
    return " ".join(sentences)


def _warnings(now: Digest, goal: Goal, left_out: int) -> list[str]:
    found = []
    if left_out:
        found.append(f"Left out: {left_out} of the cycles, which no firing could coke.")
    if now.green:
        found.append(f"Today's oven pushes green. The chart is for ready coke with {goal}.")
    elif goal.axis_c and goal.axis_c > now.scenario.push_temperature_c + HOTTER_THAN_USUAL:
        found.append(
            f"Today's coke is pushed at {goal.axis_c:.0f} °C, hotter than it need be, and the chart keeps that. "
            "Give a soaking time for one that saves fuel."
        )
    return [*found, *(notice.text for notice in own_flues(now.scenario))]


def heating_chart(scenario: Scenario, *, progress: Progress = no_progress, **settings: Any) -> Report:
    """Flues, gas, heat and output against cycle time; see `cokesim heating-chart --help` for the settings."""
    scenario.need_periodic("A heating chart")
    now = simulate(scenario.taking(settings, *HEATING_CHART.own_inputs)).digest()
    span, today = Span.of(settings), now.figure("cycle_time_h")
    goal = as_well_coked(now, span.soaking_time_h)
    frontier, cycles = Frontier(now, goal, progress), span.hours(today)
    rows = [row for row in on_all_cores(partial(chart_row, frontier), cycles) if row]
    if not rows:
        raise InputError(f"No firing cokes this charge with {goal} in these cycles. Choose longer ones.")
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
        warnings=_warnings(now, goal, len(cycles) - len(rows)),
        items=[
            _chart_table(rows, frontier),
            _corrections_table(corrections, today),
            *_charts(rows, now.scenario, today, shortest),
        ],
    )


HEATING_CHART = Analysis(
    "heating-chart",
    say("Heating chart"),
    say("Which flue temperatures and gas flow does each cycle time need, for coke as well done as today?"),
    heating_chart,
    page="my-battery",
    settings=(Span,),
    own_inputs=("ovens", "flue_min_c", "flue_max_c"),
    button=say("Compute the chart"),
    eager=True,
    folded=True,
    printed=True,
)
