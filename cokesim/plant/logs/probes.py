"""A log's thermocouples, and what the model has at their places."""

import re
from dataclasses import replace
from typing import Annotated, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.files.tables.clocks import Timeline
from cokesim.files.tables.headers import Column, words
from cokesim.files.tables.historians import flagged
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import celsius
from cokesim.files.text import synthetic_file
from cokesim.inputs import Settings, Text
from cokesim.oven.charts.building import at_depth
from cokesim.oven.result import Result, simulate
from cokesim.plant.logs.headers import THERMOCOUPLES, is_thermocouple
from cokesim.plant.logs.times import read_times
from cokesim.scenario import Scenario
from cokesim.wording import say

MOST_PROBES = 16
LONGEST_UNASKED = 240.0  # h; a longer log is an export that cannot be expected to start at a charging
_UNIT_AT_END = re.compile(r"[\s_,(\[]+[°º]?[CKF℃℉][)\]]?$", re.IGNORECASE)
# Each place's curve in the history, and its colour.
PLACES = {
    "wall_flue_side": ("wall_flue_side", "wall"),
    "axis": ("axis", "axis"),
    "wall": ("wall_coal_side", "wall_inner"),
    "flue": ("flue", "flue"),
    "standpipe": ("standpipe", "volatiles"),
}


class Timing(Settings):
    charged_at: Annotated[
        str,
        Text(
            say("Charged at"),
            help=say("Like 22:15 or 2026-03-01 22:15, for a log in clock time. If empty, its first row."),
        ),
    ] = ""


class Probe(NamedTuple):
    name: str
    place: str  # a key of PLACES, or "depth"
    depth_mm: float
    hours: Array
    celsius: Array


class Log(NamedTuple):
    probes: list[Probe]
    times: Timeline
    question: str  # if the cycle has yet to be picked


def _readings(sheet: Sheet, column: Column) -> Array:
    """°C in each of the column's rows, or NaN. A flagged cell may hold anything, so it is not read."""
    rows = np.arange(len(sheet.rows)) if column.rows is None else np.array(column.rows)
    values, good = np.full(len(rows), np.nan), np.ones(len(rows), bool)
    good[flagged(sheet, column)] = False
    values[good] = celsius(sheet, column if good.all() else replace(column, rows=rows[good].tolist()), -50, 2000, True)
    return values


def read_probes(sheet: Sheet, timing: Timing | None = None) -> list[Probe]:
    if (log := read_log(sheet, timing or Timing())).question:
        raise InputError(log.question)
    return log.probes


def read_log(sheet: Sheet, timing: Timing) -> Log:
    times, question = read_times(sheet, timing.charged_at), ""
    if times.shown is not None and not times.dated_start and np.ptp(times.hours) > LONGEST_UNASKED:
        first, last = (times.stamp(int(row)) for row in (times.hours.argmin(), times.hours.argmax()))
        question = (
            f"Which cycle is meant? The log runs from {first} to {last}. Click the charging on the plot of the whole "
            "log under Measurements, or give its date and time as Charged at (--charged-at)."
        )
    elif times.by_clock and not timing.charged_at:
        sheet.notes.append("The earliest row is taken as the moment of charging. If it is not, give charged_at.")
    columns = list(filter(is_thermocouple, sheet.columns))
    if len(columns) > MOST_PROBES:
        raise InputError(f"The log has {len(columns)} thermocouples; allowed: {MOST_PROBES}. Set some to ignore.")
    probes: list[Probe] = []
    for column in columns or [sheet.need("a temperature at a known place", *THERMOCOUPLES)]:
        hours = times.hours if column.rows is None else times.hours[column.rows]
        if times.by_clock and (np.diff(hours) < 0).any() and (np.diff(hours) > 0).any():
            sheet.notes.append(f"The clock goes back among the rows of {column}. They are sorted by their times.")
        order = np.argsort(hours, kind="stable")
        values, place = _readings(sheet, column)[order], column.role[:-2]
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
    return Log(probes, times, question)


def offset(result: Result, probe: Probe) -> float:
    """A standpipe's level depends on how its thermocouple is mounted, so only its shape is compared. In K."""
    if probe.place != "standpipe" or not len(probe.hours):
        return 0.0
    curve = np.interp(probe.hours, result.curves["time_h"], result.curves["standpipe_temperature_c"])
    return float((probe.celsius - curve).mean())


def modelled(result: Result, probe: Probe) -> Array:
    """°C at the probe's place, at the model's own times."""
    if probe.place != "depth":
        return result.curves[f"{PLACES[probe.place][0]}_temperature_c"] + offset(result, probe)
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


# The "plant" behind the example log: the reference oven with these factors.
TRUE_FACTORS = {
    "charge_conductivity_factor": 0.85,
    "wall_conductivity_factor": 1.1,
    "flue_reading_offset_k": -30,
    "regenerator_effectiveness": 0.67,
}


def example_log() -> str:
    result, noise = simulate(Scenario.of(TRUE_FACTORS)), np.random.default_rng(1)
    minutes = np.arange(0, 18 * 60 + 1, 15)
    columns = [[f"{(22 + minute // 60) % 24:02d}:{minute % 60:02d}" for minute in minutes]]
    for place in ("axis", "depth", "wall", "flue"):
        curve = modelled(result, Probe("", place, 110, np.empty(0), np.empty(0)))
        columns.append(
            [
                f"{value:.0f}"
                for value in np.interp(minutes / 60, result.curves["time_h"], curve) + noise.normal(0, 8, len(minutes))
            ]
        )
    return synthetic_file(
        "thermocouples in a simulated oven", "clock,axis_c,depth_110mm_c,wall_c,flue_c", zip(*columns, strict=True)
    )
