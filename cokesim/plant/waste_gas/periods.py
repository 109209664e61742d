"""Fuel, air and waste-gas analyses by period: the file, and what else the balances need."""

from dataclasses import replace
from typing import Annotated, NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import MOLAR_VOLUME
from cokesim.errors import InputError
from cokesim.files.tables.clocks import Clock, dates_of, read_clock, timeline
from cokesim.files.tables.headers import Kind, Unclear, has, meanings, one_of, phrase, spaced
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import numbers
from cokesim.files.tables.words import WORDS
from cokesim.files.text import synthetic_file
from cokesim.inputs import Number, Settings
from cokesim.report import Axis
from cokesim.scenario import Scenario
from cokesim.wording import say

MOST_PERIODS = 200
INSTRUMENTS = {
    "fuel": Axis(label=say("Fuel gas"), unit="kmol/h"),
    "air": Axis(label=say("Air"), unit="kmol/h"),
    "oil": Axis(label=say("Oil"), unit="kg/h"),
    "co2_before": Axis(label=say("CO2 before"), unit="%"),
    "o2_before": Axis(label=say("O2 before"), unit="%"),
    "co2_after": Axis(label=say("CO2 after"), unit="%"),
    "o2_after": Axis(label=say("O2 after"), unit="%"),
}
LIMITS = {"fuel": (0, 1e7), "air": (1e-3, 1e7), "oil": (0, 1e7), "co2": (0.1, 40), "o2": (0, 20.9)}
UNITS = {"kmol_h": 1.0, "m3_h": 1e-3 / MOLAR_VOLUME, "kg_h": 1.0, "pct": 1.0}
ERRORS = "Standard errors, where the file gives none"


# fmt: off
class Furnace(Settings):
    FOLDED = ("Oil", "Other carbon and leaks")

    flow_error_pct: Annotated[float, Number(say("Of a flow"), "%", 0.01, 50, group=ERRORS)] = 2.0
    analysis_error_pct: Annotated[float, Number(
        say("Of an analysis"), "points", 0.001, 5, group=ERRORS, help=say("Also for the fuel's."))] = 0.2
    oil_carbon_pct: Annotated[float, Number(say("Carbon"), "%", 0, 100, group=say("Oil"), help=say("By mass."))] = 86.76
    oil_sulphur_pct: Annotated[float, Number(say("Sulphur"), "%", 0, 10, group=say("Oil"), help=say("Its SO2 is read as CO2."))] = 2.37
    other_carbon_kmol: Annotated[float, Number(
        say("Other carbon burnt"), "kmol", -1e6, 1e6, group=FOLDED[1],
        help=say("Over all periods, such as raw gas leaking into the flues."))] = 0.0
    other_carbon_error_kmol: Annotated[float, Number(say("Its error"), "kmol", 0, 1e6, group=FOLDED[1])] = 0.0
    blown_out_kmol_h: Annotated[float, Number(
        say("Gas blown out"), "kmol/h", 0, 1e5, group=FOLDED[1], help=say("Dry waste gas that escapes before the duct."))] = 0.0
# fmt: on


class Periods(NamedTuple):
    hours: Array
    readings: Array  # one row for each of INSTRUMENTS
    errors: Array


_PLACES = {"before": WORDS["before"] + "|c?o2 ?1", "after": WORDS["after"] + "|c?o2 ?2"}
_FLOWS = {flow: WORDS[flow] for flow in ("oil", "air", "fuel")}
_FLOW_UNITS = {"kmol_h": "kmol (per )?hr?|кмоль ч", "m3_h": "n?m3 (per )?hr?|н?м3 ч", "kg_h": "kg (per )?hr?|кг ч"}


def recognise(header: str) -> str:
    text = spaced(header.replace("±", " error "))
    if has("set point", text):
        return ""
    error = "_error" if has("error", text) else ""
    if gases := meanings({"co2": "co2[12]?", "o2": "o2[12]?"}, text):
        gas = one_of("the gas", gases, gases, gases[0])
        place = one_of("the place", meanings(_PLACES, text), [f"{gas}_{each}{error}_pct" for each in _PLACES], gas)
        return f"{gas}_{place}{error}_pct"
    if flows := meanings(_FLOWS, phrase(WORDS["waste gas"]).sub("", text)):
        flow = ("oil" if "oil" in flows else one_of("the flow", flows, flows, flows[0])) + error
        units = [unit for unit in meanings(_FLOW_UNITS, text) if f"{flow}_{unit}" in _roles(flow)]
        if phrase(r"10+|103|thousands?|k|тыс|tys").search(text):
            raise Unclear(f"the unit has a multiplier. Give the values as {' or '.join(_roles(flow))}.", flow)
        return f"{flow}_{one_of('the unit', units, _roles(flow), flow)}"
    timed = [meaning for meaning in ("end", "start", "time", "date", "elapsed") if has(meaning, text)]
    if has("hours", text) and not meanings(_FLOW_UNITS, text) and text != "godzina":
        if timed and not has("duration", text):
            raise Unclear("a time is given. If it is each period's length, it is hours.", "hours")
        return "hours"
    if timed and (len(text.split()) == 1 or {"time", "date"} & set(timed) or "period" in text):
        return {"time": "start", "elapsed": ""}.get(timed[0], timed[0])
    return ""


def review(sheet: Sheet) -> None:
    for column in sheet.used():
        if column.role == "hours" and not column.given:
            cells = sheet.cells(column)
            if all(":" in str(cell) for cell in cells) and has("hour of the day", spaced(column.header)):
                column.role = "start"
            elif spaced(column.header) == "hour" and len(set(cells)) > 1:
                column.ask("the hour of the day may be meant. If it is each period's length, it is hours.", "hours")


def _roles(name: str) -> list[str]:
    return [
        f"{name}_{unit}" for unit in (["pct"] if "o2" in name else ["kg_h"] if "oil" in name else ["kmol_h", "m3_h"])
    ]


_READINGS = [role for end in ("", "_error") for name in INSTRUMENTS for role in _roles(name + end)]
WASTE_GAS = Kind(recognise, ("hours", "start", "end", "date", *_READINGS), review=review)


def _lengths(sheet: Sheet) -> Array:
    """Each period's hours: as given, or from its start to its end, or from one time stamp to the next."""
    timed = not sheet.find("hours", ask=False)
    stamps = [column for role in ("start", "end") if timed and (column := sheet.find(role))]
    dates = sheet.find("date") if timed else None
    if dates and not stamps:
        sheet.find("hours")  # asks about a column that may be it
        stamps, dates = [dates], None
    if not stamps:
        return numbers(sheet, sheet.need("each period's length or time stamp", "hours"), 1e-3, 1e4)
    column, count = stamps[-1], len(sheet.rows)
    clocks = [read_clock(sheet, stamp, "hours, if they are lengths") for stamp in stamps]
    if dates:
        clocks = [clock._replace(dates=dates_of(sheet, dates)) for clock in clocks]
    if len(clocks) == 2:
        start, end = clocks
        hours = (end.hours - start.hours) % 24
        if any(start.dates) and any(end.dates) and not dates:
            both = Clock(np.append(start.hours, end.hours), np.append(start.zones, end.zones), start.dates + end.dates)
            passed = timeline(replace(sheet, rows=sheet.rows * 2), column, both).hours
            hours = passed[count:] - passed[:count]
    elif count < 2:
        raise sheet.error(0, column, "one time stamp gives no length. Add a column of hours")
    else:
        passed = timeline(sheet, column, clocks[0]).hours
        order, hours, ends = np.argsort(passed), np.empty(count), column.role == "end"
        hours[order] = np.pad(np.diff(passed[order]), (1, 0) if ends else (0, 1), "edge")
        sheet.notes.append(
            f"Each period {'ends' if ends else 'starts'} at its time in {column}; the {'first' if ends else 'last'} "
            "is taken to be as long as its neighbour."
        )
    if (wrong := (hours < 1e-3) | (hours > 1e4)).any():
        row = int(wrong.argmax())
        raise sheet.error(row, column, f"that makes a period of {hours[row]:g} h. Correct it, or add a column of hours")
    return hours


def read_periods(sheet: Sheet, furnace: Furnace) -> Periods:
    if len(sheet.rows) > MOST_PERIODS:
        raise InputError(
            f"The file has {len(sheet.rows)} periods; allowed: {MOST_PERIODS}. Average them over longer ones."
        )

    def values(name: str, low: float, high: float, otherwise: Array | None = None) -> Array:
        if otherwise is not None and not sheet.find(*_roles(name), ask=name == "oil"):
            return otherwise
        column = sheet.need(name.replace("_", " "), *_roles(name))
        return numbers(sheet, column, low, high, logged=True) * UNITS[column.role.removeprefix(f"{name}_")]

    none = np.zeros(len(sheet.rows))
    readings, errors = [], []
    for name in INSTRUMENTS:
        low, high = LIMITS[name.split("_")[0]]
        readings.append(values(name, low, high, none if name == "oil" else None))
        usual = none + furnace.analysis_error_pct if "o2" in name else readings[-1] * furnace.flow_error_pct / 100
        errors.append(values(f"{name}_error", 0, high, usual))
    whole = np.isfinite([*readings, *errors]).all(axis=0)
    if not whole.any():
        raise InputError(f"No period has all its readings; give numbers in at least one. {sheet.notes[-1]}")
    if not whole.all():
        sheet.notes.append(f"Periods left out, since they lack a reading: {(~whole).sum()}.")
    return Periods(_lengths(sheet)[whole], np.array(readings)[:, whole], np.array(errors)[:, whole])


def example_waste_gas() -> str:
    fuel, noise, rows = Scenario(air_ratio=1.25).fuel_gas(), np.random.default_rng(3), []
    dry = {name: moles for name, moles in fuel.waste_gas.items() if name != "H2O"}
    co2, o2 = (100 * dry[name] / sum(dry.values()) for name in ("CO2", "O2"))
    for flow, leak in ((820, 0.10), (815, 0.12), (790, 0.18), (800, 0.22), (830, 0.15), (825, 0.11)):
        flows = np.array([flow, flow * sum(fuel.air.values())]) * noise.normal(1, 0.02, 2)
        analyses = np.array([co2, o2, co2 / (1 + leak), (o2 + 21 * leak) / (1 + leak)]) + noise.normal(0, 0.2, 4)
        rows.append([4, *flows.round(), *analyses.round(1)])
    header = "hours,fuel_kmol_h,air_kmol_h,co2_before_pct,o2_before_pct,co2_after_pct,o2_after_pct"
    return synthetic_file("a day of a battery on coke-oven gas", header, rows)
