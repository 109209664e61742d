"""A thermobalance curve as a release, to lay over the Sample page's."""

import numpy as np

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
from cokesim.wording import say

DRY_AT_C = 130.0  # moisture has gone, and release is only about to start


def recognise(header: str) -> str:
    text = spaced(header)
    if phrase("dtg|rate|deriv|derivative|baseline").search(text) or has("time", text) or has("minutes", text):
        return ""
    if has("loss", text):
        if "pct" not in text:
            raise Unclear("a loss must be in %. If it is, it is mass_loss_pct.", "mass_loss")
        return "mass_loss_pct"
    if has("mass", text) or text == "value mg":
        return "mass"
    if not (has("temperature", text) or phrase("^ts?").search(text)) or has("seconds", text) or has("hours", text):
        return ""
    if has("set point", text):
        raise Unclear("a set point is given. To use it for the sample's, name it temperature_c.", "temperature")
    return with_temperature_unit("temperature", text)


def settle(columns: list[Column], title: str) -> None:
    """Of several temperatures, the sample's is meant."""
    temperatures = [column for column in columns if column.role in TEMPERATURES]
    if len(own := [column for column in temperatures if has("sample", spaced(column.header))]) == 1:
        for column in temperatures:
            column.role = column.role if column in own else IGNORE


TEMPERATURES = ("temperature_c", "temperature_k", "temperature_f")
THERMOBALANCE = Kind(recognise, (*TEMPERATURES, "mass", "mass_loss_pct"), settle)


def measured_release(sheet: Sheet, ash_pct: float) -> Series:
    """Per cent of the dry, ash-free mass, against °C. The mass may be in any unit."""
    t = celsius(sheet, sheet.need("the temperature", *TEMPERATURES), -50, 1800, logged=True)
    given = [column for column in sheet.used() if column.given and column.role.startswith("mass")]
    column = given[0] if given else sheet.find("mass", ask=False) or sheet.need("the mass", "mass", "mass_loss_pct")
    mass = numbers(sheet, column, -100, 1e9, gaps=True, logged=True)
    if column.role == "mass_loss_pct" or (mass < 0).any():  # a loss is written with either sign
        if column.role == "mass" and "pct" not in words(column.header):
            raise sheet.error(
                int((mass < 0).argmax()), column, "a mass cannot be negative; a loss in % is mass_loss_pct"
            )
        mass = 100 - np.abs(mass)
    known = np.isfinite(t) & np.isfinite(mass)
    if not known.all():
        sheet.notes.append(f"{(~known).sum()} rows lack a temperature or a mass.")
    t, mass = t[known], mass[known]
    if len(t) and t[0] < (t.min() + t.max()) / 2 and (cooling := len(t) - 1 - int(t.argmax())):
        sheet.notes.append(f"The last {cooling} rows follow the highest temperature and are not drawn.")
        t, mass = t[:-cooling], mass[:-cooling]
    t, mass = np.sort(t), mass[np.argsort(t, kind="stable")]
    if len(t) < 2 or t[0] > 250 or t[-1] < DRY_AT_C:
        raise InputError(
            f"The curve must start below 250 °C, where it gives the dry mass, and go on past {DRY_AT_C:g} °C."
        )
    dry = np.interp(DRY_AT_C, t, mass)
    sheet.notes.append(
        f"The mass at {max(DRY_AT_C, t[0]):.0f} °C is taken as dry, with the scenario's {ash_pct:g} % of ash."
    )
    drawn = np.flatnonzero(t >= DRY_AT_C)[:: -(-len(t) // MOST_DRAWN)]
    release = 100 * (1 - mass / max(dry, 1e-12)) / (1 - ash_pct / 100)
    if not (-5 < release[drawn].min() <= release[drawn].max() < 110):
        raise InputError(f"The values in {column} give an impossible release. Is it mass, or mass_loss_pct?")
    return Series(name=say("Thermobalance"), x=t[drawn], y=release[drawn], colour="neutral", style="points")


def example_thermobalance() -> str:
    course, t = at_rate(sample_of(Scenario(), 26.5), 10 / 60, 300, 1300), np.arange(30, 1001, 10)
    moisture = 0.015 * np.clip((110 - t) / 80, 0, 1)
    mass = 20 * (1 + moisture - 0.93 * np.interp(t + ZERO_C, course.temperature, course.released))
    mass += np.random.default_rng(2).normal(0, 0.008, len(t))
    return synthetic_file("a simulated thermobalance run", "temperature_c,mass_mg", zip(t, mass.round(3), strict=True))
