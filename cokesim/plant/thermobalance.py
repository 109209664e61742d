"""A thermobalance curve as a release, to lay over the Sample page's."""

import numpy as np

from cokesim.errors import InputError
from cokesim.files.tables.sheet import Kind, Sheet, words
from cokesim.files.tables.values import celsius, numbers
from cokesim.plant.logs import MOST_DRAWN, UNITS, unit_of
from cokesim.report import Series

DRY_AT_C = 130.0  # moisture has gone, and release is only about to start


def recognise(header: str) -> str:
    parts = words(header)
    found = set(parts)
    if found & {"dtg", "rate", "deriv", "derivative", "min", "time"}:
        return ""
    if found & {"loss", "lost"}:
        return "mass_loss_pct" if "pct" in found else ""
    if found & {"mass", "weight", "tg", "masa", "масса", "质量"}:
        return "mass"
    if found & {"temperature", "temp", "temperatura", "температура", "温度"} or (
        parts[:1] == ["t"] and found & UNITS.keys()
    ):
        return f"temperature_{unit_of(parts, 'temperature')}"
    return ""


TEMPERATURES = ("temperature_c", "temperature_k", "temperature_f")
THERMOBALANCE = Kind(recognise, (*TEMPERATURES, "mass", "mass_loss_pct"))


def measured_release(sheet: Sheet, ash_pct: float) -> Series:
    """Per cent of the dry, ash-free mass, against °C. The mass may be in any unit."""
    t = celsius(sheet, sheet.need("the temperature", *TEMPERATURES), -50, 1800)
    if column := sheet.find("mass"):
        mass = numbers(sheet, column, 1e-9, 1e9, gaps=True)
    else:
        mass = 100 - numbers(sheet, sheet.need("the mass", "mass", "mass_loss_pct"), -5, 99, gaps=True)
    known = np.isfinite(t) & np.isfinite(mass)
    if not known.all():
        sheet.notes.append(f"{(~known).sum()} rows lack a temperature or a mass.")
    order = np.argsort(t[known], kind="stable")
    t, mass = t[known][order], mass[known][order]
    if len(t) < 2 or t[0] > 250 or t[-1] < DRY_AT_C:
        raise InputError(
            f"The curve must start below 250 °C, where it gives the dry mass, and go on past {DRY_AT_C:g} °C."
        )
    dry = np.interp(DRY_AT_C, t, mass)
    sheet.notes.append(
        f"The mass at {max(DRY_AT_C, t[0]):.0f} °C is taken as dry, with the scenario's {ash_pct:g} % of ash."
    )
    drawn = np.flatnonzero(t >= DRY_AT_C)[:: -(-len(t) // MOST_DRAWN)]
    release = 100 * (1 - mass / dry) / (1 - ash_pct / 100)
    return Series(name="Thermobalance", x=t[drawn], y=release[drawn], colour="neutral", style="points")
