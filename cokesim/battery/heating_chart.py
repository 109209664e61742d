"""The heating chart: how to fire the battery for each cycle time, at equal soak."""

from collections.abc import Callable
from functools import partial
from operator import call
from typing import Annotated, Any

import numpy as np

from cokesim.analysis import Analysis
from cokesim.arrays import plain
from cokesim.errors import InputError
from cokesim.files.scenarios import to_link
from cokesim.inputs import Number, Settings
from cokesim.oven.frontier import Frontier
from cokesim.oven.modes import switched
from cokesim.oven.periodic import limits
from cokesim.oven.result import Result, simulate
from cokesim.progress import Progress, no_progress
from cokesim.report import Axis, Cell, Chart, Mark, Report, Series, Table
from cokesim.scenario import Scenario
from cokesim.threads import on_all_cores

MOST_ROWS = 100
USUAL_SOAK = 1.0  # h, for an oven that is green today
SLOPE_OVER = 0.5  # h to either side
CYCLE = Axis(label="Cycle time", unit="h")
# Each column of the chart, and the decimals that it is printed with.
COLUMNS = {
    "cycle_time_h": (CYCLE, 2),
    "flue_pusher_side_c": (Axis(label="Flues, pusher side", unit="°C"), 0),
    "flue_coke_side_c": (Axis(label="Flues, coke side", unit="°C"), 0),
    "flue_temperature_c": (Axis(label="Flues, mean", unit="°C"), 0),
    "flue_k_per_h": (Axis(label="For an hour more", unit="K"), 1),
    "gas_m3_h": (Axis(label="Gas for the battery", unit="m³/h"), -1),
    "fuel_heat_mj_kg": (Axis(label="Heat, per dry coal", unit="MJ/kg"), 2),
    "heat_kj_kg_wet": (Axis(label="Heat, per wet coal", unit="kJ/kg"), 0),
    "coke_t_day": (Axis(label="Coke from the battery", unit="t/day"), 0),
    "wall_temperature_max_c": (Axis(label="Hottest wall", unit="°C"), 0),
}
# Each correction: the input, by how much it is raised, and that in words.
CORRECTIONS = {
    "moisture": ("moisture_pct", 1, "One point more moisture"),
    "density": ("bulk_density_kg_m3", 10, "10 kg/m³ more dry bulk density"),
}
Row = dict[str, Any]


class Span(Settings):
    # fmt: off
    from_h: Annotated[float | None, Number(
        "From", "h", *limits("cycle_time_h"), optional=True, group="Cycle times",
        help="If empty, 3 h under today's.")] = None
    to_h: Annotated[float | None, Number(
        "To", "h", *limits("cycle_time_h"), optional=True, group="Cycle times",
        help="If empty, 5 h over today's.")] = None
    step_h: Annotated[float, Number("Step", "h", 0.1, 24, group="Cycle times")] = 1.0
    soaking_time_h: Annotated[float | None, Number(
        "Soaking time", "h", 0, 24, optional=True, group="In every row", help="If empty, today's.")] = None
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


def _row(result: Result) -> Row:
    s, flue, heat = result.scenario, result.figure("flue_temperature_mean_c"), result.figure("fuel_heat_mj_kg")
    return {
        "cycle_time_h": s.cycle_time_h,
        **dict(zip(("flue_pusher_side_c", "flue_coke_side_c"), s.sides(flue), strict=True)),
        "flue_temperature_c": flue,
        "gas_m3_h": result.figure("fuel_m3_h"),
        "fuel_heat_mj_kg": heat,
        "heat_kj_kg_wet": 10 * heat * (100 - s.moisture_pct),
        "coke_t_day": s.ovens * result.figure("coke_t_day"),
        "wall_temperature_max_c": result.figure("wall_temperature_max_c"),
        "within_wall_limit": result.figure("wall_margin_k") >= 0,
    }


def _around(frontier: Frontier, hours: float) -> list[float]:
    return [min(max(hours + side * SLOPE_OVER, frontier.shortest), frontier.longest) for side in (-1, 1)]


def _per_hour(frontier: Frontier, hours: float) -> float | None:
    """By how much the flues change for an hour more."""
    ends = _around(frontier, hours)
    low, high = (frontier.figure(end, "flue_temperature_mean_c", np.nan) for end in ends)
    return plain((high - low) / (ends[1] - ends[0]))


def corrections(today: Result, soak: float) -> dict[str, dict[str, float]]:
    """What keeps the cycle and the soak of `today`, a point of the frontier, when the coal changes."""
    s = today.scenario

    def correction(key: str) -> dict[str, float] | None:
        name, step, _ = CORRECTIONS[key]
        side = 1 if getattr(s, name) + step <= limits(name)[1] else -1
        case = s.replace(**{name: getattr(s, name) + side * step}) if s.acts(name) else None
        if not (case and (other := Frontier(simulate(case), soak).at(s.cycle_time_h))):
            return None
        flue, gas = (side * (other.figure(n) - today.figure(n)) for n in ("flue_temperature_mean_c", "fuel_m3_h"))
        return {"flue_k": flue, "gas_m3_h": gas, "gas_pct": 100 * gas / today.figure("fuel_m3_h")}

    return {key: found for key, found in zip(CORRECTIONS, on_all_cores(correction, CORRECTIONS), strict=True) if found}


def _tables(rows: list[Row], line: list[Result], soak: float, found: dict[str, dict[str, float]]) -> list[Table]:
    s = line[0].scenario
    shown: list[list[Cell]] = [
        [
            *(row[key] and round(row[key], decimals) for key, (_, decimals) in COLUMNS.items()),
            "" if row["within_wall_limit"] else "Wall too hot",
        ]
        for row in rows
    ]
    chart = Table(
        name="heating-chart",
        title="Heating chart",
        reading=f"Steady running of {s.ovens} ovens with a soak of {soak:.1f} h, for coal of "
        f"{s.moisture_pct:g} % moisture and {s.bulk_density_kg_m3:.0f} kg/m³ dry, and gas of {s.fuel_gas().mj_m3:.2f} "
        "MJ/m³. Walls take a cycle or two to follow a change.",
        columns=[*(axis for axis, _ in COLUMNS.values()), Axis(label="Note")],
        rows=shown,
        cases=[to_link(switched(result, heating="flue_temperature")) for result in line],
    )
    columns = [
        Axis(label="For"),
        Axis(label="Flues", unit="K"),
        Axis(label="Gas", unit="m³/h"),
        Axis(label="Gas", unit="%"),
    ]
    listed: list[list[Cell]] = [
        [CORRECTIONS[key][2], *(round(v, 1) for v in each.values())] for key, each in found.items()
    ]
    title, reading = "Corrections at today's cycle", "Add these to keep the cycle and the soak."
    return [chart, Table(name="heating-corrections", title=title, reading=reading, columns=columns, rows=listed)]


def _charts(rows: list[Row], today: float, shortest: float | None) -> list[Chart]:
    hours = [row["cycle_time_h"] for row in rows]
    marks = [
        Mark(label="Today", axis="x", value=today),
        Mark(label="Wall limit", axis="x", value=shortest or 0, alarm=True),
    ]

    def chart(name: str, title: str, reading: str, y: Axis, **lines: str) -> Chart:
        series = [
            Series(name=COLUMNS[key][0].label, x=hours, y=[row[key] for row in rows], colour=colour)
            for key, colour in lines.items()
        ]
        inside = [mark for mark in marks if hours[0] <= mark.value <= hours[-1]]
        return Chart(name=f"heating-{name}", title=title, reading=reading, x=CYCLE, y=y, series=series, marks=inside)

    flue = Axis(label="Flue reading", unit="°C")
    return [
        chart(
            "flues",
            "Flue temperatures",
            "Each hour less takes more than the last.",
            flue,
            flue_coke_side_c="flue",
            flue_pusher_side_c="axis",
        ),
        chart("gas", "Gas", "At 0 °C and normal pressure.", COLUMNS["gas_m3_h"][0], gas_m3_h="fuel"),
        chart(
            "heat",
            "Heat consumption",
            "Cooler flues lose less heat.",
            COLUMNS["fuel_heat_mj_kg"][0],
            fuel_heat_mj_kg="heat",
        ),
        chart(
            "output",
            "Output",
            "Dry coke, with no time for emptying and charging.",
            COLUMNS["coke_t_day"][0],
            coke_t_day="coke",
        ),
    ]


def heating_chart(scenario: Scenario, *, progress: Progress = no_progress, **settings: Any) -> Report:
    """Flues, gas, heat and output against cycle time; see `cokesim heating-chart --help` for the settings."""
    scenario.need_periodic("A heating chart")
    now = simulate(scenario.taking(settings, *HEATING_CHART.own_inputs))
    span, today, own_soak = Span.of(settings), now.figure("cycle_time_h"), now.summary["soaking_time_h"]
    soak = next(each for each in (span.soaking_time_h, own_soak, USUAL_SOAK) if each is not None)
    frontier = Frontier(now, soak, progress)
    line = list(filter(None, on_all_cores(frontier.at, span.hours(today))))
    if not line:
        raise InputError(
            f"No firing cokes this charge and soaks it for {soak:.1f} h in these cycles. Choose longer ones."
        )
    # The frontier keeps what it has solved, so the slopes' points are solved here, each once, beside the long search.
    ends = {end for result in line for end in _around(frontier, result.scenario.cycle_time_h)}
    searches: list[Callable[[], Any]] = [frontier.quickest, *(partial(frontier.at, end) for end in ends)]
    shortest = on_all_cores(call, searches)[0]
    rows = [{**_row(result), "flue_k_per_h": _per_hour(frontier, result.scenario.cycle_time_h)} for result in line]
    here, slope = frontier.at(today), _per_hour(frontier, today)
    found = corrections(here, soak) if here else {}

    verdict = (
        f"The wall allows cycles down to {shortest:.1f} h." if shortest else "No cycle keeps the wall within its limit."
    )
    if here and slope:
        pusher, coke = now.scenario.sides(here.figure("flue_temperature_mean_c"))
        verdict = (
            f"For {today:.1f} h, hold {pusher:.0f} °C on the pusher side and {coke:.0f} °C on the coke side, with "
            f"{here.figure('fuel_m3_h'):.0f} m³/h. An hour less takes about {-slope:.0f} K more. {verdict}"
        )
    left_out = len(span.hours(today)) - len(line)
    warnings = [f"Left out: {left_out} of the cycles, which no firing could coke."] * bool(left_out)
    if own_soak is None:
        warnings.append(f"Today's oven pushes green. The chart is for ready coke that soaks {soak:g} h.")
    return Report(
        verdict=verdict,
        summary={
            "rows": rows,
            "soaking_time_h": soak,
            "shortest_cycle_time_h": shortest,
            "flue_k_per_h": slope,
            "corrections": found,
        },
        warnings=warnings,
        items=[*_tables(rows, line, soak, found), *_charts(rows, today, shortest)],
    )


HEATING_CHART = Analysis(
    "heating-chart",
    "Heating chart",
    "Which flue temperatures and gas flow does each cycle time need, at equal soak?",
    heating_chart,
    page="my-battery",
    settings=(Span,),
    own_inputs=("ovens",),
    button="Compute the chart",
    eager=True,
    folded=True,
    printed=True,
)
