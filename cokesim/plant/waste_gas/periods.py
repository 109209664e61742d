"""Fuel, air and waste-gas analyses by period: the file, and what else the balances need."""

from dataclasses import replace
from typing import Annotated, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import MOLAR_VOLUME
from cokesim.errors import InputError
from cokesim.files.tables.clocks import Clock, dates_of, joined, read_clock, timeline
from cokesim.files.tables.headers import NO_UNIT, Column, Kind, Unclear, has, meanings, one_of, phrase, spaced
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.units import HOUR, Unit, units_by_ending
from cokesim.files.tables.values import numbers
from cokesim.files.tables.words import WORDS
from cokesim.files.text import synthetic_file
from cokesim.inputs import Number, Settings
from cokesim.scenario import Scenario
from cokesim.wording import Words, listing, say, say_n

MOST_PERIODS = 200
SHORTEST_PERIOD, LONGEST_PERIOD = 1e-3, 1e4  # h


class Instrument(NamedTuple):
    """What is measured in each period."""

    label: Words
    unit: str
    file_units: dict[str, float]  # how the name of its column may end, and what takes such values to `unit`
    low: float  # these limits are in the file's unit
    high: float
    optional: bool = False

    @property
    def is_analysis(self) -> bool:
        """Rather than a flow."""
        return self.unit == "%"


_GAS_FLOW = {"kmol_h": 1.0, "m3_h": 1e-3 / MOLAR_VOLUME}
INSTRUMENTS = {
    "fuel": Instrument(say("Fuel gas"), "kmol/h", _GAS_FLOW, 0, 1e7),
    "air": Instrument(say("Air"), "kmol/h", _GAS_FLOW, 1e-3, 1e7),
    "oil": Instrument(say("Oil"), "kg/h", {"kg_h": 1.0}, 0, 1e7, optional=True),
    "co2_before": Instrument(say("CO2 before"), "%", {"pct": 1.0}, 0.1, 40),
    "o2_before": Instrument(say("O2 before"), "%", {"pct": 1.0}, 0, 20.9),
    "co2_after": Instrument(say("CO2 after"), "%", {"pct": 1.0}, 0.1, 40),
    "o2_after": Instrument(say("O2 after"), "%", {"pct": 1.0}, 0, 20.9),
}
# The groups of the form.
ERRORS, OIL, LEAKS = say("Standard errors, where the file gives none"), say("Oil"), say("Other carbon and leaks")


class Furnace(Settings):
    """What the balances need beyond the file and the fuel."""

    FOLDED = (OIL, LEAKS)

    # fmt: off
    flow_error_pct: Annotated[float, Number(say("Error of a flow"), "%", 0.01, 50, group=ERRORS)] = 2.0
    analysis_error_pct: Annotated[float, Number(
        say("Error of an analysis"), say("points"), 0.001, 5, group=ERRORS,
        help=say("Also for the fuel's analysis."))] = 0.2
    oil_carbon_pct: Annotated[float, Number(say("Carbon"), "%", 0, 100, group=OIL, help=say("By mass."))] = 86.76
    oil_sulphur_pct: Annotated[float, Number(
        say("Sulphur"), "%", 0, 10, group=OIL, help=say("Its SO2 is read as CO2."))] = 2.37
    other_carbon_kmol: Annotated[float, Number(
        say("Other carbon burnt"), "kmol", -1e6, 1e6, group=LEAKS,
        help=say("Over all periods, such as raw gas leaking into the flues."))] = 0.0
    other_carbon_error_kmol: Annotated[float, Number(say("Error of that carbon"), "kmol", 0, 1e6, group=LEAKS)] = 0.0
    blown_out_kmol_h: Annotated[float, Number(
        say("Gas blown out"), "kmol/h", 0, 1e5, group=LEAKS,
        help=say("Dry waste gas that escapes before the duct."))] = 0.0
    # fmt: on


class Periods(NamedTuple):
    hours: Array  # each period's length
    readings: Array  # one row for each of INSTRUMENTS, and one column for each period
    errors: Array  # the standard error of each reading


_GASES = {"co2": "co2[12]?", "o2": "o2[12]?"}
_PLACES = {"before": WORDS["before"] + "|c?o2 ?1", "after": WORDS["after"] + "|c?o2 ?2"}
_FLOWS = {flow: WORDS[flow] for flow in ("oil", "air", "fuel")}
_FLOW_UNITS = {"kmol_h": "kmol (per )?hr?|кмоль ч", "m3_h": "n?m3 (per )?hr?|н?м3 ч", "kg_h": "kg (per )?hr?|кг ч"}
_MULTIPLIERS = r"10+|103|thousands?|k|тыс|tys"
READING, ERROR = "", "_error"  # in a role, after the instrument's name


def _roles(name: str, suffix: str) -> dict[str, float]:
    """The roles of a column of an instrument's readings or errors, each with the factor to the instrument's unit.

    >>> list(_roles("air", ERROR))
    ['air_error_kmol_h', 'air_error_m3_h']
    """
    return {f"{name}{suffix}_{unit}": factor for unit, factor in INSTRUMENTS[name].file_units.items()}


def _analysis_role(text: str, gases: list[str], suffix: str) -> str:
    gas = one_of(gases, gases, gases[0])
    choices = [f"{gas}_{place}{suffix}_pct" for place in _PLACES]
    place = one_of(meanings(_PLACES, text), choices, gas, say("The place is not given."))
    return f"{gas}_{place}{suffix}_pct"


def _flow_role(text: str, flows: list[str], suffix: str) -> str:
    name = "oil" if "oil" in flows else one_of(flows, flows, flows[0])  # "fuel oil" is oil
    stem, roles = name + suffix, list(_roles(name, suffix))
    if phrase(_MULTIPLIERS).search(text):
        raise Unclear(say("The unit has a multiplier. Give the values as {roles}.", roles=listing(roles, "or")), stem)
    units = [unit for unit in meanings(_FLOW_UNITS, text) if unit in INSTRUMENTS[name].file_units]
    unit = one_of(units, roles, stem, NO_UNIT)
    return f"{stem}_{unit}"


def _time_role(text: str) -> str:
    times = [meaning for meaning in ("end", "start", "time", "date", "elapsed") if has(meaning, text)]
    if has("duration", text) and (has("minutes", text) or has("seconds", text)):
        return "hours"  # converted when it is read
    # Polish "godzina" alone is the time of day.
    if has("hours", text) and not meanings(_FLOW_UNITS, text) and text != "godzina":
        if times and not has("duration", text):
            raise Unclear(say("A time is given. If it is each period's length, it is hours."), "hours")
        return "hours"
    # "Start" alone is a time stamp, and so are "start time" and "period start", but not "start pressure".
    is_stamp = len(text.split()) == 1 or "time" in times or "date" in times or "period" in text
    if not times or not is_stamp or times[0] == "elapsed":
        return ""
    return "start" if times[0] == "time" else times[0]


def recognise(header: str) -> str:
    """A column's role by its header, or "" if it has none. Raises Unclear if the header says too little."""
    text = spaced(header.replace("±", " error "))
    if has("set point", text):
        return ""
    suffix = ERROR if has("error", text) else READING
    if gases := meanings(_GASES, text):
        return _analysis_role(text, gases, suffix)
    if flows := meanings(_FLOWS, phrase(WORDS["waste gas"]).sub("", text)):
        return _flow_role(text, flows, suffix)
    return _time_role(text)


def review(sheet: Sheet) -> None:
    """Tells by its cells whether a column of hours holds the periods' lengths or the time of day."""
    for column in sheet.used():
        if column.role == "hours" and not column.given:
            cells = sheet.cells(column)
            if all(":" in str(cell) for cell in cells) and has("hour of the day", spaced(column.header)):
                column.role = "start"
            elif spaced(column.header) == "hour" and len(set(cells)) > 1:
                column.ask(
                    say("The hour of the day may be meant. If it is each period's length, it is hours."), "hours"
                )


_MEASURED = [role for suffix in (READING, ERROR) for name in INSTRUMENTS for role in _roles(name, suffix)]


def _units(role: str) -> tuple[Unit, ...]:
    return (HOUR,) if role == "hours" else units_by_ending(role)


WASTE_GAS = Kind(recognise, ("hours", "start", "end", "date", *_MEASURED), review=review, units=_units)


def _time_columns(sheet: Sheet) -> tuple[list[Column], Column | None]:
    """The columns of time stamps, and the one with their dates. None of either if the lengths are given."""
    if sheet.find("hours", ask=False):
        return [], None
    stamps = [column for role in ("start", "end") if (column := sheet.find(role))]
    dates = sheet.find("date")
    if dates and not stamps:
        sheet.find("hours")  # raises the question if an unclear column may hold the lengths
        return [dates], None
    return stamps, dates


def _between_dated(sheet: Sheet, column: Column, start: Clock, end: Clock) -> Array:
    """Hours from each start to its end. Both go on one timeline, which allows for a change to summer time."""
    passed = timeline(replace(sheet, rows=sheet.rows * 2), column, joined([start, end])).hours
    started, ended = np.split(passed, 2)
    return ended - started


def _between_rows(sheet: Sheet, column: Column, clock: Clock) -> Array:
    """Hours from each time stamp to the next, or since the one before if they mark the periods' ends."""
    if len(sheet.rows) < 2:
        raise sheet.error(0, column, say("one time stamp gives no length. Add a column of hours"))
    passed = timeline(sheet, column, clock).hours
    order = passed.argsort()
    gaps = np.diff(passed[order])
    hours = np.empty(len(passed))
    if column.role == "end":
        hours[order] = np.append(gaps[0], gaps)
        note = say(
            "Each period ends at its time in {column}; the first is taken to be as long as its neighbour.",
            column=column.label,
        )
    else:
        hours[order] = np.append(gaps, gaps[-1])
        note = say(
            "Each period starts at its time in {column}; the last is taken to be as long as its neighbour.",
            column=column.label,
        )
    sheet.notes.append(note)
    return hours


def _lengths(sheet: Sheet) -> Array:
    """Each period's hours: as given, or from its start to its end, or from one time stamp to the next."""
    stamps, dates = _time_columns(sheet)
    if not stamps:
        given = sheet.need(say("each period's length or time stamp"), "hours")
        return numbers(sheet, given, SHORTEST_PERIOD, LONGEST_PERIOD)
    column = stamps[-1]
    clocks = [read_clock(sheet, stamp, say("hours, if they are lengths")) for stamp in stamps]
    if dates:
        clocks = [clock._replace(dates=dates_of(sheet, dates)) for clock in clocks]
    if len(clocks) == 1:
        hours = _between_rows(sheet, column, clocks[0])
    else:
        start, end = clocks
        if any(start.dates) and any(end.dates) and not dates:
            hours = _between_dated(sheet, column, start, end)
        else:
            hours = (end.hours - start.hours - (end.zones - start.zones if start.zoned and end.zoned else 0)) % 24
    if (wrong := (hours < SHORTEST_PERIOD) | (hours > LONGEST_PERIOD)).any():
        row = int(wrong.argmax())
        cause = say("that makes a period of {length:g h}. Correct it, or add a column of hours", length=hours[row])
        raise sheet.error(row, column, cause)
    return hours


def _readings(sheet: Sheet, name: str) -> Array:
    """One instrument's, in its own unit. They are zeros if the file lacks an optional one."""
    instrument, roles = INSTRUMENTS[name], _roles(name, READING)
    if instrument.optional and not sheet.find(*roles):
        return np.zeros(len(sheet.rows))
    column = sheet.need(instrument.label, *roles)
    return numbers(sheet, column, instrument.low, instrument.high, logged=True) * roles[column.role]


def _errors(sheet: Sheet, name: str, readings: Array, furnace: Furnace) -> Array:
    """The standard errors of one instrument's readings: the file's, or else the usual ones."""
    instrument, roles = INSTRUMENTS[name], _roles(name, ERROR)
    if column := sheet.find(*roles, ask=False):
        return numbers(sheet, column, 0, instrument.high, logged=True) * roles[column.role]
    if instrument.is_analysis:
        return np.full(len(readings), furnace.analysis_error_pct)
    return readings * furnace.flow_error_pct / 100


def read_periods(sheet: Sheet, furnace: Furnace) -> Periods:
    """The periods that have all of their readings."""
    if len(sheet.rows) > MOST_PERIODS:
        raise InputError(
            say_n(
                "The file has {n} period; allowed: {most}. Average them over longer ones.",
                "The file has {n} periods; allowed: {most}. Average them over longer ones.",
                len(sheet.rows),
                most=MOST_PERIODS,
            )
        )
    readings, errors = [], []
    for name in INSTRUMENTS:
        readings.append(_readings(sheet, name))
        errors.append(_errors(sheet, name, readings[-1], furnace))
    complete = np.isfinite([*readings, *errors]).all(axis=0)
    if not complete.any():
        last_cells_left_out = sheet.notes[-1]
        refusal = say("No period has all its readings; give numbers in at least one.")
        raise InputError(listing([refusal, last_cells_left_out], " "))
    if not complete.all():
        sheet.notes.append(say("Periods left out, since they lack a reading: {count}.", count=(~complete).sum()))
    return Periods(_lengths(sheet)[complete], np.array(readings)[:, complete], np.array(errors)[:, complete])


def example_waste_gas() -> str:
    fuel, noise = Scenario(air_ratio=1.25).fuel_gas(), np.random.default_rng(3)
    dry = {name: moles for name, moles in fuel.waste_gas.items() if name != "H2O"}
    co2, o2 = (100 * dry[name] / sum(dry.values()) for name in ("CO2", "O2"))
    rows = []
    for flow, leak in ((820, 0.10), (815, 0.12), (790, 0.18), (800, 0.22), (830, 0.15), (825, 0.11)):
        flows = np.array([flow, flow * sum(fuel.air.values())]) * noise.normal(1, 0.02, 2)
        analyses = np.array([co2, o2, co2 / (1 + leak), (o2 + 21 * leak) / (1 + leak)]) + noise.normal(0, 0.2, 4)
        rows.append([4, *flows.round(), *analyses.round(1)])
    header = "hours,fuel_kmol_h,air_kmol_h,co2_before_pct,o2_before_pct,co2_after_pct,o2_after_pct"
    return synthetic_file("a day of a battery on coke-oven gas", header, rows)
