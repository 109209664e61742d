"""Thermocouple logs, and how they compare with the model."""

import re
from typing import Annotated, NamedTuple

import numpy as np

from cokesim.arrays import Array
from cokesim.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.files.tables.clocks import clock_hours
from cokesim.files.tables.headers import words
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import celsius, numbers
from cokesim.inputs import Settings, Text
from cokesim.oven.charts.building import TEMPERATURE, TIME, at_depth
from cokesim.oven.result import Result
from cokesim.plant.log_headers import LOG, PER_HOUR, TIMES
from cokesim.report import Axis, Cell, Chart, Report, Series, Table

MOST_PROBES = 16
MOST_DRAWN = 600  # points of one probe
_UNIT_AT_END = re.compile(r"[\s_,(\[]+[°º]?[CKF℃℉][)\]]?$", re.IGNORECASE)
# Each place's curve in the history, and its colour.
PLACES = {
    "wall_flue_side": ("wall_flue_side", "wall"),
    "axis": ("axis", "axis"),
    "wall": ("wall_coal_side", "wall_inner"),
    "flue": ("flue", "flue"),
}


class Timing(Settings):
    charged_at: Annotated[
        str,
        Text("Charged at", help="Like 22:15 or 2026-03-01 22:15, for a log in clock time. If empty, its first row."),
    ] = ""


class Probe(NamedTuple):
    name: str
    place: str  # a key of PLACES, or "depth"
    depth_mm: float
    hours: Array
    celsius: Array


def read_probes(sheet: Sheet, timing: Timing | None = None) -> list[Probe]:
    start, dates = (timing or Timing()).charged_at, sheet.find("date")
    time = sheet.find(*PER_HOUR, "elapsed") or sheet.find("clock") or dates or sheet.need("the time", *TIMES)
    if start and time.role not in ("clock", "date"):
        sheet.notes.append(f"charged_at is not used, since {time} counts from charging.")
    if time.role in PER_HOUR:
        hours = numbers(sheet, time, -1e7, 1e7) / PER_HOUR[time.role]
    else:
        hours = clock_hours(sheet, time, None if dates is time else dates, start, time.role == "elapsed")
        if time.role != "elapsed" and not start:
            sheet.notes.append("The earliest row is taken as the moment of charging. If it is not, give charged_at.")
    columns = [column for column in sheet.used() if column.role not in (*TIMES, "date")]
    if len(columns) > MOST_PROBES:
        raise InputError(f"The log has {len(columns)} thermocouples; allowed: {MOST_PROBES}. Set some to ignore.")
    probes: list[Probe] = []
    order = np.argsort(hours, kind="stable")
    for column in columns or [sheet.need("a temperature", *LOG.roles[len(TIMES) + 1 :])]:
        values, place = celsius(sheet, column, -50, 2000)[order], column.role[:-2]
        known = np.isfinite(values)
        if not known.all():
            sheet.notes.append(f"{(~known).sum()} rows have no reading in {column}.")
        depth = float(place[6:-2]) if place.startswith("depth") else 0.0
        name = column.header
        if words(name)[-1:] == [column.role[-1]]:  # its unit, which need not be the chart's
            name = _UNIT_AT_END.sub("", name)
        name += f" ({column.index + 1})" * any(name == probe.name for probe in probes)
        probes.append(
            Probe(name, "depth" if place.startswith("depth") else place, depth, hours[order][known], values[known])
        )
    return probes


def modelled(result: Result, probe: Probe) -> Array:
    """°C at the probe's place, at the model's own times."""
    if probe.place != "depth":
        return result.curves[f"{PLACES[probe.place][0]}_temperature_c"]
    if probe.depth_mm > 2 * (half := result.scenario.half_width_mm):
        raise InputError(
            f"{probe.name!r} lies {probe.depth_mm:g} mm from the wall; the chamber is {2 * half:g} mm wide."
        )
    return at_depth(result, result.states.cells["temperature"], min(probe.depth_mm, 2 * half - probe.depth_mm)) - ZERO_C


def within_cycle(probes: list[Probe], result: Result) -> tuple[list[Probe], list[str]]:
    end = result.figure("cycle_time_h")
    inside = [(probe.hours >= 0) & (probe.hours <= end + 1e-9) for probe in probes]
    kept = [
        p._replace(hours=p.hours[mask], celsius=p.celsius[mask])
        for p, mask in zip(probes, inside, strict=True)
        if mask.any()
    ]
    if not kept:
        raise InputError(
            f"No reading lies within the cycle, 0 to {end:g} h. Check the unit of time and the time of charging."
        )
    outside = sum(int((~mask).sum()) for mask in inside)
    return kept, [
        f"{outside} readings lie outside the cycle, 0 to {end:.4g} h, and are not compared."
    ] if outside else []


def residuals(result: Result, probe: Probe) -> Array:
    """Measured less modelled, K."""
    return probe.celsius - np.interp(probe.hours, result.curves["time_h"], modelled(result, probe))


def comparison_charts(probes: list[Probe], result: Result, before: Result | None = None) -> list[Chart]:
    curves, misses = [], []
    for probe in probes:
        drawn = slice(None, None, -(-len(probe.hours) // MOST_DRAWN))
        look = {"name": probe.name, "verbatim": True, "colour": PLACES[probe.place][1] if probe.place in PLACES else ""}
        curves.append(
            Series.model_validate({**look, "x": probe.hours[drawn], "y": probe.celsius[drawn], "style": "points"})
        )
        misses.append(curves[-1].model_copy(update={"y": residuals(result, probe)[drawn]}))
        for case in filter(None, (result, before)):
            curves.append(
                Series.model_validate(
                    {**look, "x": case.curves["time_h"], "y": modelled(case, probe), "baseline": case is before}
                )
            )
    thinned = (
        f" At most {MOST_DRAWN} points of each are drawn; the figures use all."
        if any(len(p.hours) > MOST_DRAWN for p in probes)
        else ""
    )
    reading = "Points are measured, lines are the model" + (
        ", dotted lines the model before the fit." if before else "."
    )
    return [
        Chart(
            name="measurements",
            title="Measurements over the model",
            reading=reading + thinned,
            x=TIME,
            y=TEMPERATURE,
            series=curves,
        ),
        Chart(
            name="residuals",
            title="Residuals",
            x=TIME,
            y=Axis(label="Measured less modelled", unit="K"),
            series=misses,
            reading="Scatter around zero is noise. A drift or a hump is something that the model lacks.",
        ),
    ]


def comparison_report(sheet: Sheet, timing: Timing, result: Result) -> Report:
    probes, outside = within_cycle(read_probes(sheet, timing), result)
    misses = {probe.name: residuals(result, probe) for probe in probes}
    summary = {
        name: {
            "readings": len(miss),
            "mean_k": float(miss.mean()),
            "rms_k": float(np.sqrt((miss**2).mean())),
            "worst_k": float(miss[np.abs(miss).argmax()]),
        }
        for name, miss in misses.items()
    }
    rows: list[list[Cell]] = [[name, *figures.values()] for name, figures in summary.items()]
    columns = [
        Axis(label="Thermocouple", verbatim=True),
        Axis(label="Readings"),
        *(Axis(label=label, unit="K") for label in ("Mean", "Root mean square", "Worst")),
    ]
    overall = np.sqrt((np.concatenate(list(misses.values())) ** 2).mean())
    return Report(
        verdict=f"The model misses these readings by {overall:.0f} K (root mean square).",
        summary={"rms_k": float(overall), "probes": summary},
        warnings=[*sheet.warnings(), *outside],
        items=[
            *comparison_charts(probes, result),
            Table(name="residual-figures", title="Measured less modelled", columns=columns, rows=rows),
        ],
    )
