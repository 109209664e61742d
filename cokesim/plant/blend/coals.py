"""Each coal's figures, brought from the laboratory's bases to the model's."""

from itertools import compress

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError
from cokesim.files.tables.headers import Column
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import celsius, numbers
from cokesim.plant.blend.headers import HEAT_UNITS, PLASTIC_RANGE, ROLES
from cokesim.report import Axis
from cokesim.wording import say

MOST_COALS = 200
EVAPORATION = 2.443  # MJ per kg of water at 25 °C
WATER_FROM_HYDROGEN = 8.936

# The plain columns: each one's heading, and the scenario's input that the blend's value sets.
PLAIN = {
    "share_pct": (Axis(label=say("Share, dry"), unit="%"), ""),
    "moisture_pct": (Axis(label=say("Moisture"), unit="%"), "moisture_pct"),
    "ash_dry_pct": (Axis(label=say("Ash, dry"), unit="%"), "ash_pct"),
    "volatile_daf_pct": (Axis(label=say("Volatile matter, daf"), unit="%"), "volatile_matter_pct"),
    "heating_value_net_daf_mj_kg": (Axis(label=say("Net heating value, daf"), unit="MJ/kg"), "heating_value_mj_kg"),
    **{f"{name}_c": (Axis(label=name.capitalize(), unit="°C"), f"{name}_temperature_c") for name in PLASTIC_RANGE},
}
Coals = dict[str, Array]  # by plain column


def _starting(start: str) -> list[str]:
    return [role for role in ROLES if role.startswith(start)]


def _preferred(sheet: Sheet, start: str) -> Column | None:
    """Laboratories often give one quantity on several bases: the first of ROLES is taken."""
    found = [column for role in _starting(start) if (column := sheet.find(role, ask=False))]
    sheet.notes += [f"Not used, since {found[0]} gives the same: {column}." for column in found[1:]]
    return found[0] if found else None


class Bases:
    """Each coal's moisture and ash, which take a figure from one basis to another."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.moisture = numbers(sheet, sheet.need("the total moisture", "moisture_pct"), 0, 60)
        ash = _preferred(sheet, "ash") or sheet.need("the ash", *_starting("ash"))
        self.ash = self.checked(ash, numbers(sheet, ash, 0, 60) / (1 - self.water(ash)), 0, 70, "% of dry coal")
        if 0 < self.ash.max(initial=0) < 0.5:
            raise sheet.error(int(self.ash.argmax()), ash, "that looks like a fraction; give analyses in per cent")

    def water(self, column: Column) -> Array:
        """The share of water in the mass that the column refers to."""
        if "_ad_" in column.role:
            inherent = self.sheet.need(f"the moisture of the air-dried coal, which {column} needs", "moisture_ad_pct")
            return numbers(self.sheet, inherent, 0, 40) / 100
        return self.moisture / 100 * ("_ar_" in column.role)

    def to_daf(self, column: Column, values: Array) -> Array:
        return values if "_daf_" in column.role else values / (1 - self.water(column)) / (1 - self.ash / 100)

    def checked(self, column: Column, values: Array, low: float, high: float, unit: str) -> Array:
        if (outside := (values < low) | (values > high)).any():
            row = int(outside.argmax())
            raise self.sheet.error(row, column, f"that makes {values[row]:.3g} {unit}; allowed: {low:g} to {high:g}")
        return values


def _dry_shares(sheet: Sheet, column: Column, moisture: Array) -> Array:
    shares = numbers(sheet, column, 0, 100)
    if not any(abs(shares.sum() / whole - 1) <= 0.0101 for whole in (1, 10, 100)):
        raise InputError(
            f"The shares in {column} add to {shares.sum():.4g}; allowed: 1, 10 or 100, within 1 %. Is a coal "
            "missing, or a total among them?"
        )
    dry = shares * (1 - moisture / 100) if column.role == "share_wet_pct" else shares
    return 100 * dry / dry.sum()


def _heating_values(sheet: Sheet, column: Column, bases: Bases) -> Array:
    values = numbers(sheet, column, 0, 50_000, gaps=True) * HEAT_UNITS[column.role.split("_")[-2]]
    if "_net_" in column.role:  # a moist coal's net value has already paid for boiling its moisture
        net = bases.to_daf(column, values + EVAPORATION * bases.water(column))
    else:
        if (hydrogen := _preferred(sheet, "hydrogen")) is None:
            sheet.notes.append(f"Not used: {column} is gross, and there is no hydrogen_daf_pct to make it net.")
            return np.full(len(values), np.nan)
        water = WATER_FROM_HYDROGEN * bases.to_daf(hydrogen, numbers(sheet, hydrogen, 0, 10, gaps=True)) / 100
        net = bases.to_daf(column, values) - EVAPORATION * water
    return bases.checked(column, net, 15, 42, "MJ/kg net, daf")


def read_coals(sheet: Sheet) -> tuple[list[str], Coals]:
    """The coals' names, and their figures in the plain columns."""
    if len(sheet.rows) > MOST_COALS:
        raise InputError(f"The blend has {len(sheet.rows)} coals; allowed: {MOST_COALS}.")
    share = sheet.need("the shares", "share_pct", "share_wet_pct")
    unused = numbers(sheet, share, 0, 100) == 0
    bare = [sum(cell != "" for cell in row.cells) <= 2 for row in sheet.rows]
    if blank := list(compress(sheet.rows, unused & bare)):
        sheet.notes.append(
            f"Left out, with no share and no analysis: row {', '.join(str(row.number) for row in blank)}."
        )
        sheet.rows = [row for row in sheet.rows if row not in blank]
    bases = Bases(sheet)
    volatile = _preferred(sheet, "volatile") or sheet.need("the volatile matter", *_starting("volatile"))
    coals = {
        "share_pct": _dry_shares(sheet, share, bases.moisture),
        "moisture_pct": bases.moisture,
        "ash_dry_pct": bases.ash,
        "volatile_daf_pct": bases.checked(
            volatile, bases.to_daf(volatile, numbers(sheet, volatile, 0, 100)), 0.7, 70, "% daf"
        ),
    }
    if column := _preferred(sheet, "heating_value"):
        coals["heating_value_net_daf_mj_kg"] = _heating_values(sheet, column, bases)
    for name in PLASTIC_RANGE:
        if column := _preferred(sheet, name):
            coals[f"{name}_c"] = celsius(sheet, column, 250, 600)
    named = next((column for column in sheet.used() if column.role == "name"), None)
    cells = sheet.cells(named) if named else [""] * len(sheet.rows)
    return [(cell if isinstance(cell, str) else f"{cell:g}") or f"Coal {i}" for i, cell in enumerate(cells, 1)], coals
