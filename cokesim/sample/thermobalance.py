"""A thermobalance curve as a release, to lay over the Sample page's."""

import math
import re
from dataclasses import replace

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.files.tables.faults import without_dropouts, without_spikes
from cokesim.files.tables.headers import (
    IGNORE,
    Column,
    Kind,
    Unclear,
    has,
    phrase,
    spaced,
    with_temperature_unit,
)
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.units import MILLIGRAM, PER_CENT, Unit, header_units, units_by_ending
from cokesim.files.tables.values import celsius, numbers
from cokesim.files.text import synthetic_file
from cokesim.report import Series
from cokesim.report.items import MOST_DRAWN
from cokesim.sample.heating import at_rate
from cokesim.sample.holds import end_of_heating
from cokesim.sample.programme import sample_of
from cokesim.scenario import Scenario
from cokesim.wording import say, say_n

DRY_AT_C = 130.0  # moisture has gone, and release is only about to start
LATEST_START_C = 250.0  # a curve that starts hotter has lost volatiles already
POSSIBLE_RELEASE = (-5, 110)  # %, with room for drift and for a wrong share of ash
DRIFT = 0.03  # of the first mass; a balance may show so much below zero once the sample has burnt out
TEMPERATURES = ("temperature_c", "temperature_k", "temperature_f")
MASSES = ("mass", "mass_loss_pct")


def _names_unit(header: str, measures: str) -> bool:
    return any(mention.unit.measures == measures for mention in header_units(header))


def recognise(header: str) -> str:
    """A column's role by its header, or "" if it has none. Raises Unclear if the header says too little."""
    text = spaced(header)
    if phrase("dtg|rate|deriv|derivative|baseline").search(text) or has("time", text) or has("minutes", text):
        return ""
    if has("loss", text):
        if "pct" not in text:
            raise Unclear(say("A loss must be in %. If it is, it is mass_loss_pct."), "mass_loss")
        return "mass_loss_pct"
    if has("mass", text) or (_names_unit(header, "mass") and phrase(r"^(value|signal|m|wt?|sample)").search(text)):
        return "mass"
    # A bare "t" or "ts" is a temperature, unless its unit is one of time.
    if not (has("temperature", text) or phrase("^ts?").search(text)) or has("seconds", text) or has("hours", text):
        return ""
    if has("set point", text):
        raise Unclear(say("A set point is given. To use it for the sample's, name it temperature_c."), "temperature")
    return with_temperature_unit("temperature", text)


def review(sheet: Sheet) -> None:
    """Of several temperatures, keeps only the one whose header names the sample."""
    temperatures = [column for column in sheet.columns if column.role in TEMPERATURES and not column.given]
    of_sample = [column for column in temperatures if has("sample", spaced(column.header))]
    if len(of_sample) == 1:
        for column in temperatures:
            if column not in of_sample:
                column.role = IGNORE


def _units(role: str) -> tuple[Unit, ...]:
    return (MILLIGRAM, PER_CENT) if role == "mass" else units_by_ending(role)


def _has_mass(headers: list[str]) -> bool:
    """Whether a table may be the curve of mass, and not one of heat flow or of a rate."""
    has_unit = any(_names_unit(header, "mass") or _names_unit(header, "share") for header in headers)
    return has_unit and any(_names_unit(header, "temperature") for header in headers)


THERMOBALANCE = Kind(recognise, (*TEMPERATURES, *MASSES), review=review, units=_units, is_wanted=_has_mass)


def _masses(sheet: Sheet, column: Column, temperature: Array) -> Array:
    """The mass that is left in each row, in any unit. A loss in % may be written with either sign."""
    in_per_cent = column.role != "mass" or column.unit == PER_CENT
    if not in_per_cent and all(re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", str(cell)) for cell in sheet.cells(column)):
        sheet = replace(sheet, decimal="point")  # only ratios count, so 18.617 and 18617 come to the same
    values = numbers(sheet, column, -100, 1e9, gaps=True, logged=True)
    negative = values < 0
    if column.role == "mass" and not negative.any():
        return values
    coldest = np.where(np.isfinite(temperature + values), temperature, np.inf).argmin()
    if column.role == "mass" and np.nanmin(values) >= -DRIFT * values[coldest]:
        sheet.notes.append(
            say(
                "Masses in {column} just below zero are taken as zero: {count}.",
                column=column.label,
                count=negative.sum(),
            )
        )
        return np.maximum(values, 0)
    starts_whole = column.role == "mass" and values[coldest] > 50  # a change in % would start near 0
    if starts_whole or not in_per_cent:
        cause = say("a mass cannot be negative; a loss in % is mass_loss_pct")
        raise sheet.error(int(negative.argmax()), column, cause)
    return 100 - np.abs(values)


def _only_one(sheet: Sheet, columns: list[Column], curves: list[Array], within: float) -> None:
    """Notes that the other columns give the same curve as the first. It is an error if they do not."""
    for column, curve in zip(columns[1:], curves[1:], strict=True):
        if (np.abs(curve - curves[0]) > within).any():
            raise InputError(
                say(
                    "Both {first} and {second} give the same quantity. Set one of them to {ignore}.",
                    first=columns[0].label,
                    second=column.label,
                    ignore=IGNORE,
                )
            )
        sheet.notes.append(
            say("Not used, since {used} gives the same: {other}.", used=columns[0].label, other=column.label)
        )


def _candidates(sheet: Sheet, roles: tuple[str, ...]) -> list[Column]:
    """The columns with these roles: those that the user has chosen, if any, and of them those whose unit fits."""
    found = [column for column in sheet.used() if column.role in roles]
    found = [column for column in found if column.given] or found
    return [each for each in found if not each.unit or each.unit.measures in THERMOBALANCE.measures(each.role)] or found


def _temperatures(sheet: Sheet) -> tuple[Column, Array]:
    """The column of the temperature, and its values in °C."""
    columns = _candidates(sheet, TEMPERATURES) or [sheet.need(say("the temperature"), *TEMPERATURES)]
    curves = [celsius(sheet, column, -50, 1800, logged=True) for column in columns]
    _only_one(sheet, columns, curves, within=1)
    return columns[0], curves[0]


def _mass(sheet: Sheet, temperature: Array) -> tuple[Column, Array]:
    """The column of the mass, or else of its loss, and the mass that is left in each row."""
    columns = _candidates(sheet, MASSES) or [sheet.need(say("the mass"), *MASSES)]
    columns = [column for column in columns if column.role == "mass"] or columns
    curves = [_masses(sheet, column, temperature) for column in columns]
    shares = [curve / np.nanmax(curve, initial=1e-12) for curve in curves]
    _only_one(sheet, columns, shares, within=0.005)
    return columns[0], curves[0]


def _complete_rows(sheet: Sheet, thermocouple: Column, temperature: Array, mass: Array) -> Array:
    """The places of the rows that have both readings, from the first to the last in time."""
    rows = np.flatnonzero(np.isfinite(temperature) & np.isfinite(mass))
    if not len(rows):
        raise InputError(say("No row has both a temperature and a mass."))
    if lacking := len(mass) - len(rows):
        sheet.notes.append(
            say_n("{n} row lacks a temperature or a mass.", "{n} rows lack a temperature or a mass.", lacking)
        )
    if temperature[rows[0]] > (temperature[rows].min() + temperature[rows].max()) / 2:
        rows = rows[::-1]  # a file that starts hot has its newest row first
    rows = without_dropouts(sheet, thermocouple, temperature, rows, may_start_frozen=True)
    rows = without_spikes(sheet, thermocouple, temperature, rows)
    # A sample that has burnt out does not come back.
    heaviest_later = np.maximum.accumulate(mass[rows][::-1])[::-1]
    dropped = (mass[rows] == 0) & (heaviest_later > DRIFT * mass[rows].max(initial=0))
    weighed = np.flatnonzero(mass[rows])
    if len(weighed) > 2:  # nor does it vanish in one step, far larger than any before
        masses = mass[rows][weighed]
        if masses[-1] > max(DRIFT * masses.max(), 3 * np.abs(np.diff(masses)).max()):
            dropped[weighed[-1] + 1 :] = True
    if dropped.any():
        sheet.notes.append(say("Rows left out since the mass leaps to zero: {count}.", count=dropped.sum()))
    return rows[~dropped]


def _while_heating(sheet: Sheet, temperature: Array, mass: Array) -> tuple[Array, Array]:
    """Both by rising temperature and then through the final hold, without the cooling that may follow."""
    if not len(temperature):
        return temperature, mass
    peak, end = int(temperature.argmax()), end_of_heating(temperature)
    if cooling := len(temperature) - end:
        sheet.notes.append(
            say_n(
                "The last row follows the highest temperature and is not drawn.",
                "The last {n} rows follow the highest temperature and are not drawn.",
                cooling,
            )
        )
    order = np.append(np.argsort(temperature[:peak], kind="stable"), np.arange(peak, end))
    return temperature[order], mass[order]


def measured_release(sheet: Sheet, ash_pct: float) -> Series:
    """The release in per cent of the dry, ash-free mass, against °C."""
    thermocouple, temperature = _temperatures(sheet)
    column, mass = _mass(sheet, temperature)
    rows = _complete_rows(sheet, thermocouple, temperature, mass)
    temperature, mass = _while_heating(sheet, temperature[rows], mass[rows])
    if len(temperature) < 2 or temperature[0] > LATEST_START_C or temperature[-1] < DRY_AT_C:
        raise InputError(
            say(
                "The curve must start below {start:g °C}, where it gives the dry mass, and go on past {dry:g °C}.",
                start=LATEST_START_C,
                dry=DRY_AT_C,
            )
        )
    dry_mass = np.interp(DRY_AT_C, temperature, mass)
    sheet.notes.append(
        say(
            "The mass at {temperature:.0f °C} is taken as dry, with the scenario's {ash:g %} of ash.",
            temperature=max(DRY_AT_C, temperature[0]),
            ash=ash_pct,
        )
    )
    every = math.ceil(len(temperature) / MOST_DRAWN)
    drawn = np.flatnonzero(temperature >= DRY_AT_C)[::-every][::-1]  # counted from the last, which the verdict quotes
    release = 100 * (1 - mass[drawn] / max(dry_mass, 1e-12)) / (1 - ash_pct / 100)
    if not POSSIBLE_RELEASE[0] < release.min() <= release.max() < POSSIBLE_RELEASE[1]:
        raise InputError(
            say("The values in {column} give an impossible release. Is it mass, or mass_loss_pct?", column=column.label)
        )
    return Series(name=say("Thermobalance"), x=temperature[drawn], y=release, colour="neutral", style="points")


def example_thermobalance() -> str:
    course = at_rate(sample_of(Scenario(), 26.5), 10 / 60, 300, 1300)
    temperature = np.arange(30, 1001, 10)
    moisture = 0.015 * np.clip((110 - temperature) / 80, 0, 1)
    released = np.interp(temperature + ZERO_C, course.temperature, course.released)
    mass = 20 * (1 + moisture - 0.93 * released) + np.random.default_rng(2).normal(0, 0.008, len(temperature))
    rows = zip(temperature, mass.round(3), strict=True)
    return synthetic_file("a simulated thermobalance run", "temperature_c,mass_mg", rows)
