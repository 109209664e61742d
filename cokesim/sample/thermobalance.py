"""A thermobalance curve as a release, to lay over the Sample page's."""

import math

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.files.tables.headers import (
    IGNORE,
    Column,
    Kind,
    Unclear,
    has,
    phrase,
    spaced,
    with_temperature_unit,
    words,
)
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import celsius, numbers
from cokesim.files.text import synthetic_file
from cokesim.report import Series
from cokesim.report.items import MOST_DRAWN
from cokesim.sample.heating import at_rate
from cokesim.sample.programme import sample_of
from cokesim.scenario import Scenario
from cokesim.wording import say, say_n

DRY_AT_C = 130.0  # moisture has gone, and release is only about to start
LATEST_START_C = 250.0  # a curve that starts hotter has lost volatiles already
POSSIBLE_RELEASE = (-5, 110)  # %, with room for drift and for a wrong share of ash
TEMPERATURES = ("temperature_c", "temperature_k", "temperature_f")
MASSES = ("mass", "mass_loss_pct")


def recognise(header: str) -> str:
    """A column's role by its header, or "" if it has none. Raises Unclear if the header says too little."""
    text = spaced(header)
    if phrase("dtg|rate|deriv|derivative|baseline").search(text) or has("time", text) or has("minutes", text):
        return ""
    if has("loss", text):
        if "pct" not in text:
            raise Unclear(say("A loss must be in %. If it is, it is mass_loss_pct."), "mass_loss")
        return "mass_loss_pct"
    if has("mass", text) or text == "value mg":
        return "mass"
    # A bare "t" or "ts" is a temperature, unless its unit is one of time.
    if not (has("temperature", text) or phrase("^ts?").search(text)) or has("seconds", text) or has("hours", text):
        return ""
    if has("set point", text):
        raise Unclear(say("A set point is given. To use it for the sample's, name it temperature_c."), "temperature")
    return with_temperature_unit("temperature", text)


def settle(columns: list[Column], title: str) -> None:
    """Of several temperatures, keeps only the one whose header names the sample."""
    temperatures = [column for column in columns if column.role in TEMPERATURES]
    of_sample = [column for column in temperatures if has("sample", spaced(column.header))]
    if len(of_sample) == 1:
        for column in temperatures:
            if column not in of_sample:
                column.role = IGNORE


THERMOBALANCE = Kind(recognise, (*TEMPERATURES, *MASSES), settle)


def _mass_column(sheet: Sheet) -> Column:
    """The one that the user has chosen, or else the mass, or else its loss."""
    for column in sheet.used():
        if column.given and column.role in MASSES:
            return column
    return sheet.find("mass", ask=False) or sheet.need(say("the mass"), *MASSES)


def _masses(sheet: Sheet, column: Column) -> Array:
    """The mass that is left in each row, in any unit. A loss in % may be written with either sign."""
    values = numbers(sheet, column, -100, 1e9, gaps=True, logged=True)
    negative = values < 0
    if column.role == "mass" and not negative.any():
        return values
    if column.role == "mass" and "pct" not in words(column.header):
        cause = say("a mass cannot be negative; a loss in % is mass_loss_pct")
        raise sheet.error(int(negative.argmax()), column, cause)
    return 100 - np.abs(values)


def _while_heating(sheet: Sheet, temperature: Array, mass: Array) -> tuple[Array, Array]:
    """Both, by rising temperature, without incomplete rows and without the cooling that may follow."""
    known = np.isfinite(temperature) & np.isfinite(mass)
    if lacking := int((~known).sum()):
        sheet.notes.append(
            say_n("{n} row lacks a temperature or a mass.", "{n} rows lack a temperature or a mass.", lacking)
        )
    temperature, mass = temperature[known], mass[known]
    # A file that starts hot has its newest row first, and no cooling at its end.
    starts_cold = len(temperature) > 0 and temperature[0] < (temperature.min() + temperature.max()) / 2
    cooling = len(temperature) - 1 - int(temperature.argmax()) if starts_cold else 0
    if cooling:
        sheet.notes.append(
            say_n(
                "The last row follows the highest temperature and is not drawn.",
                "The last {n} rows follow the highest temperature and are not drawn.",
                cooling,
            )
        )
        temperature, mass = temperature[:-cooling], mass[:-cooling]
    order = np.argsort(temperature, kind="stable")
    return temperature[order], mass[order]


def measured_release(sheet: Sheet, ash_pct: float) -> Series:
    """The release in per cent of the dry, ash-free mass, against °C."""
    temperature = celsius(sheet, sheet.need(say("the temperature"), *TEMPERATURES), -50, 1800, logged=True)
    column = _mass_column(sheet)
    temperature, mass = _while_heating(sheet, temperature, _masses(sheet, column))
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
    drawn = np.flatnonzero(temperature >= DRY_AT_C)[::every]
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
