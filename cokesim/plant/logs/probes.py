"""A log's thermocouples, and what the model has at their places."""

import re
from dataclasses import replace
from typing import Annotated, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError, quote
from cokesim.files.tables.clocks import CHARGED_AT, Timeline
from cokesim.files.tables.faults import stuck_on_plateau, without_dropouts, without_frozen, without_spikes
from cokesim.files.tables.headers import Column, words
from cokesim.files.tables.historians import flagged
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.units import header_units
from cokesim.files.tables.values import celsius
from cokesim.files.text import synthetic_file
from cokesim.inputs import Settings
from cokesim.oven.charts.building import at_depth
from cokesim.oven.result import Result, simulate
from cokesim.plant.logs.headers import THERMOCOUPLES, is_thermocouple
from cokesim.plant.logs.probe_times import ProbeTimes, read_probe_times
from cokesim.plant.logs.restarts import running_forward
from cokesim.scenario import Scenario
from cokesim.wording import Words, listing, say, say_n

MOST_PROBES = 16
LONGEST_UNASKED = 240.0  # h; a longer log is an export that cannot be expected to start at a charging
LONG_DRY_C = 400.0  # where the model is so hot at pushing, no water can still be boiling
CLOSE_READINGS_H = 2.05  # further apart, a lone reading before the push looks like a spike between two cold charges
_UNIT_AT_END = re.compile(r"[\s_,(\[]+[°º]?[CKF℃℉][)\]]?$", re.IGNORECASE)


class Place(NamedTuple):
    curve: str  # of the model's result
    colour: str
    label: Words


PLACES = {
    "wall_flue_side": Place("wall_flue_side_temperature_c", "wall", say("Wall, flue side")),
    "axis": Place("axis_temperature_c", "axis", say("Axis")),
    "wall": Place("wall_coal_side_temperature_c", "wall_inner", say("Wall, coal side")),
    "flue": Place("flue_temperature_c", "flue", say("Flue")),
    "standpipe": Place("standpipe_temperature_c", "volatiles", say("Standpipe")),
}


# A header that is only a role, such as axis_c, is no user's word. In English it stays as programs know it.
_ROLE_NAMES = (say("axis"), say("wall"), say("flue"), say("standpipe"), say("wall_flue_side"))


def probe_label(name: str) -> str:
    """A thermocouple's name as it is shown: one that is only a role can be translated."""
    if depth := re.fullmatch(r"depth_([\d.]+mm)", name):
        return say("depth_{distance}", distance=depth[1])
    return next((each for each in _ROLE_NAMES if each == name), name)


def depth_label(depth_mm: float) -> Words:
    """The label of a place in the charge."""
    return say("{depth:g mm} from the wall", depth=depth_mm)


class Timing(Settings):
    charged_at: Annotated[str, CHARGED_AT] = ""


class Probe(NamedTuple):
    """One thermocouple and its readings, in order of time."""

    name: str
    place: str  # a key of PLACES, or "depth"
    depth_mm: float  # from the wall, if its place is "depth"
    hours: Array  # since charging
    celsius: Array

    @property
    def label(self) -> str:
        return probe_label(self.name)

    @property
    def colour(self) -> str:
        return PLACES[self.place].colour if self.place in PLACES else ""


class Log(NamedTuple):
    probes: list[Probe]
    times: Timeline
    question: str  # if the cycle has yet to be picked


def _readings(sheet: Sheet, column: Column) -> Array:
    """°C in each of the column's rows, or NaN. A flagged cell may hold anything, so it is not read."""
    rows = np.arange(len(sheet.rows)) if column.rows is None else np.array(column.rows)
    good = np.ones(len(rows), bool)
    good[flagged(sheet, column)] = False
    good_cells = column if good.all() else replace(column, rows=rows[good].tolist())
    values = np.full(len(rows), np.nan)
    values[good] = celsius(sheet, good_cells, -50, 2000, logged=True)
    return values


def _name(column: Column, taken: list[str]) -> str:
    """A thermocouple's header without its unit, which need not be the chart's. A name that is taken gets a number."""
    name = column.header
    if words(name)[-1:] == [column.role[-1]] or any(mention.certain for mention in header_units(name)):
        name = _UNIT_AT_END.sub("", name)
    return f"{name} ({column.index + 1})" if name in taken else name


def _probe(sheet: Sheet, times: ProbeTimes, name: str) -> Probe:
    column = times.column
    place, depth = column.role[:-2], 0.0  # without the unit
    if place.startswith("depth"):
        place, depth = "depth", float(place.removeprefix("depth_").removesuffix("mm"))
    hours = running_forward(sheet, times)
    values = _readings(sheet, column)
    order = np.argsort(hours, kind="stable")
    known = np.isfinite(values)
    if missing := int((~known).sum()):
        sheet.notes.append(
            say_n(
                "{n} row has no reading in {column}.",
                "{n} rows have no reading in {column}.",
                missing,
                column=column.label,
            )
        )
    in_charge = place in ("axis", "depth")
    order = without_dropouts(sheet, column, values, order[known[order]], may_start_frozen=in_charge)
    if len(order) > 1 and np.median(np.diff(hours[order])) <= CLOSE_READINGS_H:
        order = without_spikes(sheet, column, values, order)
    order = without_frozen(sheet, column, hours, values, order, in_charge=in_charge, controlled=place == "flue")
    return Probe(name, place, depth, hours[order], values[order])


def read_log(sheet: Sheet, timing: Timing) -> Log:
    """A log's thermocouples and times, with a question if it is too long to tell which cycle is meant."""
    parted = {column.source for column in sheet.columns}  # their readings belong to tags
    columns = [column for column in sheet.columns if is_thermocouple(column) and column.index not in parted]
    times, probe_times = read_probe_times(sheet, columns, timing.charged_at)
    question = ""
    if times.shown is not None and not times.dated_start and np.ptp(times.hours) > LONGEST_UNASKED:
        question = say(
            "Which cycle is meant? The log runs from {first} to {last}. Click the charging on the plot of the whole "
            "log under Measurements, or give its date and time as Charged at (--charged-at).",
            first=times.stamp(int(times.hours.argmin())),
            last=times.stamp(int(times.hours.argmax())),
        )
    elif times.by_clock and not timing.charged_at:
        sheet.notes.append(say("The earliest row is taken as the moment of charging. If it is not, give charged_at."))
    if len(columns) > MOST_PROBES:
        raise InputError(
            say_n(
                "The log has {n} thermocouple; allowed: {most}. Set some to ignore.",
                "The log has {n} thermocouples; allowed: {most}. Set some to ignore.",
                len(columns),
                most=MOST_PROBES,
            )
        )
    if not columns:
        sheet.need(say("a temperature at a known place"), *THERMOCOUPLES)
    probes: list[Probe] = []
    for own in probe_times:
        probes.append(_probe(sheet, own, _name(own.column, [probe.name for probe in probes])))
    if not any(len(probe.hours) for probe in probes):
        raise InputError(listing([say("No reading of any thermocouple is left."), *sheet.notes[-3:]], " "))
    return Log(probes, times, question)


def read_probes(sheet: Sheet, timing: Timing | None = None) -> list[Probe]:
    """A log's thermocouples. It is an error if the cycle has yet to be picked."""
    log = read_log(sheet, timing or Timing())
    if log.question:
        raise InputError(log.question)
    return log.probes


def offset(result: Result, probe: Probe) -> float:
    """By how many K a standpipe's readings lie above the model, on average. For any other place, 0.

    A standpipe's level depends on how its thermocouple is mounted, so only its shape is compared.
    """
    if probe.place != "standpipe" or not len(probe.hours):
        return 0.0
    curve = np.interp(probe.hours, result.curves["time_h"], result.curves["standpipe_temperature_c"])
    return float((probe.celsius - curve).mean())


def modelled(result: Result, probe: Probe) -> Array:
    """°C at the probe's place, at the model's own times."""
    if probe.place != "depth":
        return result.curves[PLACES[probe.place].curve] + offset(result, probe)
    width = 2 * result.scenario.half_width_mm
    if probe.depth_mm > width:
        raise InputError(
            say(
                "{probe} lies {depth:g mm} from the wall; the chamber is {width:g mm} wide.",
                probe=quote(probe.name),
                depth=probe.depth_mm,
                width=width,
            )
        )
    from_nearer_wall = min(probe.depth_mm, width - probe.depth_mm)
    return at_depth(result, result.states.cells["temperature"], from_nearer_wall) - ZERO_C


def _without_stuck(probe: Probe, result: Result) -> tuple[Probe, list[str]]:
    """A probe without the readings that stand on the plateau until pushing, which only the cycle can show."""
    stuck = stuck_on_plateau(probe.hours, probe.celsius, result.figure("cycle_time_h"))
    if probe.place not in ("axis", "depth") or not stuck.any() or modelled(result, probe)[-1] < LONG_DRY_C:
        return probe, []
    note = say(
        "Readings of {probe} left out as frozen at one value: {count}, from {hours:.4g h} on.",
        probe=quote(probe.name),
        count=int(stuck.sum()),
        hours=float(probe.hours[stuck][0]),
    )
    return probe._replace(hours=probe.hours[~stuck], celsius=probe.celsius[~stuck]), [note]


def within_cycle(probes: list[Probe], result: Result) -> tuple[list[Probe], list[str]]:
    """The probes with only their readings from charging to pushing, and a note if any others were left out."""
    end = result.figure("cycle_time_h")
    kept = []
    outside = 0
    notes = []
    for whole in probes:
        probe, on_stuck = _without_stuck(whole, result)
        notes += on_stuck
        inside = (probe.hours >= 0) & (probe.hours <= end + 1e-9)
        outside += int((~inside).sum())
        if inside.any():
            kept.append(probe._replace(hours=probe.hours[inside], celsius=probe.celsius[inside]))
    if not kept:
        raise InputError(
            say(
                "No reading lies within the cycle, 0 to {end:g h}. Check the unit of time and the time of charging.",
                end=end,
            )
        )
    if not outside:
        return kept, notes
    note = say_n(
        "{n} reading lies outside the cycle, 0 to {end:.4g h}, and is not compared.",
        "{n} readings lie outside the cycle, 0 to {end:.4g h}, and are not compared.",
        outside,
        end=end,
    )
    return kept, [*notes, note]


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
    """A made-up log, with 8 K of noise on each reading."""
    result = simulate(Scenario.of(TRUE_FACTORS))
    noise = np.random.default_rng(1)
    minutes = np.arange(0, 18 * 60 + 1, 15)
    columns = [[f"{(22 + minute // 60) % 24:02d}:{minute % 60:02d}" for minute in minutes]]
    for place in ("axis", "depth", "wall", "flue"):
        curve = modelled(result, Probe("", place, 110, np.empty(0), np.empty(0)))
        readings = np.interp(minutes / 60, result.curves["time_h"], curve) + noise.normal(0, 8, len(minutes))
        columns.append([f"{value:.0f}" for value in readings])
    return synthetic_file(
        "thermocouples in a simulated oven", "clock,axis_c,depth_110mm_c,wall_c,flue_c", zip(*columns, strict=True)
    )
