"""Each coal's figures, brought from the laboratory's bases to the model's."""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError
from cokesim.files.tables.headers import Column
from cokesim.files.tables.sheet import Sheet
from cokesim.files.tables.values import celsius, numbers
from cokesim.plant.blend.headers import HEAT_UNITS, PLASTIC_RANGE, ROLES
from cokesim.report import Axis
from cokesim.wording import listing, quantity, say, say_n

MOST_COALS = 200
EVAPORATION = 2.443  # MJ per kg of water at 25 °C
WATER_FROM_HYDROGEN = 8.936  # kg per kg


class Property(NamedTuple):
    """One of a coal's figures, on the model's basis."""

    axis: Axis
    sets: str  # the scenario's input that takes the blend's value, if any


HEATING_VALUE = "heating_value_net_daf_mj_kg"
PROPERTIES = {  # by the role of a column that needs no converting
    "share_pct": Property(Axis(label=say("Share, dry"), unit="%"), ""),
    "moisture_pct": Property(Axis(label=say("Moisture"), unit="%"), "moisture_pct"),
    "ash_dry_pct": Property(Axis(label=say("Ash, dry"), unit="%"), "ash_pct"),
    "volatile_daf_pct": Property(Axis(label=say("Volatile matter, daf"), unit="%"), "volatile_matter_pct"),
    HEATING_VALUE: Property(Axis(label=say("Net heating value, daf"), unit="MJ/kg"), "heating_value_mj_kg"),
    "softening_c": Property(Axis(label=say("Softening"), unit="°C"), "softening_temperature_c"),
    "plasticity_c": Property(Axis(label=say("Plasticity"), unit="°C"), "plasticity_temperature_c"),
    "resolidification_c": Property(Axis(label=say("Resolidification"), unit="°C"), "resolidification_temperature_c"),
}
Coals = dict[str, Array]  # a value for each coal, by the key of PROPERTIES


def _roles_starting(start: str) -> list[str]:
    return [role for role in ROLES if role.startswith(start)]


def _preferred(sheet: Sheet, start: str) -> Column | None:
    """The column for a quantity, if any. Laboratories often give it on several bases: the first in ROLES is taken."""
    found = [column for role in _roles_starting(start) if (column := sheet.find(role, ask=False))]
    for other in found[1:]:
        sheet.notes.append(
            say("Not used, since {used} gives the same: {other}.", used=found[0].label, other=other.label)
        )
    return found[0] if found else None


def _checked(sheet: Sheet, column: Column, values: Array, low: float, high: float, unit: str) -> Array:
    """Values that were worked out from a column. One outside the limits is an error, which names its cell."""
    outside = (values < low) | (values > high)
    if outside.any():
        row = int(outside.argmax())
        cause = say(
            "that makes {value}; allowed: {low} to {high}",
            value=quantity(values[row], unit, ".3g"),
            low=quantity(low, unit, "up", named=False),
            high=quantity(high, unit, "down", named=False),
        )
        raise sheet.error(row, column, cause)
    return values


class Bases:
    """Each coal's moisture and ash, which take a figure from one basis to another."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self.moisture = numbers(sheet, sheet.need(say("the total moisture"), "moisture_pct"), 0, 60)
        ash = _preferred(sheet, "ash") or sheet.need(say("the ash"), *_roles_starting("ash"))
        dry_ash = numbers(sheet, ash, 0, 60) / (1 - self.water(ash))
        self.ash = _checked(sheet, ash, dry_ash, 0, 70, "% of dry coal")
        if 0 < self.ash.max(initial=0) < 0.5:
            raise sheet.error(int(self.ash.argmax()), ash, say("that looks like a fraction; give analyses in per cent"))

    def water(self, column: Column) -> Array:
        """The share of water in the mass that the column refers to."""
        if "_ad_" in column.role:
            what = say("the moisture of the air-dried coal, which {column} needs", column=column.label)
            return numbers(self.sheet, self.sheet.need(what, "moisture_ad_pct"), 0, 40) / 100
        if "_ar_" in column.role:
            return self.moisture / 100
        return np.zeros(len(self.moisture))

    def to_daf(self, column: Column, values: Array) -> Array:
        """Values on the column's basis, brought to dry, ash-free coal."""
        if "_daf_" in column.role:
            return values
        return values / (1 - self.water(column)) / (1 - self.ash / 100)


def _dry_shares(sheet: Sheet, column: Column, moisture: Array) -> Array:
    """Each coal's per cent of the blend's dry mass."""
    shares = numbers(sheet, column, 0, 100)
    if not any(abs(shares.sum() / whole - 1) <= 0.0101 for whole in (1, 10, 100)):
        raise InputError(
            say(
                "The shares in {column} add to {total:.4g}; allowed: 1, 10 or 100, within 1 %. Is a coal missing, or a "
                "total among them?",
                column=column.label,
                total=shares.sum(),
            )
        )
    dry = shares * (1 - moisture / 100) if column.role == "share_wet_pct" else shares
    return 100 * dry / dry.sum()


def _heating_values(sheet: Sheet, column: Column, bases: Bases) -> Array:
    """Net, in MJ per kg of dry, ash-free coal. NaN where that cannot be known."""
    unit = column.role.split("_")[-2]
    values = numbers(sheet, column, 0, 50_000, gaps=True) * column.factor * HEAT_UNITS[unit]
    if "_net_" in column.role:  # a moist coal's net value has already paid for boiling its moisture
        net = bases.to_daf(column, values + EVAPORATION * bases.water(column))
    elif hydrogen := _preferred(sheet, "hydrogen"):
        water = WATER_FROM_HYDROGEN * bases.to_daf(hydrogen, numbers(sheet, hydrogen, 0, 10, gaps=True)) / 100
        net = bases.to_daf(column, values) - EVAPORATION * water
    else:
        sheet.notes.append(
            say("Not used: {column} is gross, and there is no hydrogen_daf_pct to make it net.", column=column.label)
        )
        return np.full(len(values), np.nan)
    return _checked(sheet, column, net, 15, 42, "MJ/kg net, daf")


def _drop_blank_coals(sheet: Sheet, share: Column) -> None:
    """Leaves out the rows that have only a name and a share of zero."""
    blank = [
        row
        for row, amount in zip(sheet.rows, numbers(sheet, share, 0, 100), strict=True)
        if amount == 0 and sum(cell != "" for cell in row.cells) <= 2
    ]
    if blank:
        rows = listing(row.number for row in blank)
        sheet.notes.append(say("Left out, with no share and no analysis: row {rows}.", rows=rows))
        sheet.rows = [row for row in sheet.rows if row not in blank]


def _names(sheet: Sheet) -> list[str]:
    """The coals' names. One without a name gets its number."""
    column = next((column for column in sheet.used() if column.role == "name"), None)
    cells = sheet.cells(column) if column else [""] * len(sheet.rows)
    given = [cell if isinstance(cell, str) else f"{cell:g}" for cell in cells]
    return [name or say("Coal {number}", number=number) for number, name in enumerate(given, 1)]


def read_coals(sheet: Sheet) -> tuple[list[str], Coals]:
    """The coals' names, and their figures on the model's bases."""
    if len(sheet.rows) > MOST_COALS:
        raise InputError(
            say_n(
                "The blend has {n} coal; allowed: {most}.",
                "The blend has {n} coals; allowed: {most}.",
                len(sheet.rows),
                most=MOST_COALS,
            )
        )
    share = sheet.need(say("the shares"), "share_pct", "share_wet_pct")
    _drop_blank_coals(sheet, share)
    bases = Bases(sheet)
    volatile = _preferred(sheet, "volatile") or sheet.need(say("the volatile matter"), *_roles_starting("volatile"))
    coals = {
        "share_pct": _dry_shares(sheet, share, bases.moisture),
        "moisture_pct": bases.moisture,
        "ash_dry_pct": bases.ash,
    }
    volatile_daf = bases.to_daf(volatile, numbers(sheet, volatile, 0, 100))
    coals["volatile_daf_pct"] = _checked(sheet, volatile, volatile_daf, 0.7, 70, "% daf")
    if column := _preferred(sheet, "heating_value"):
        coals[HEATING_VALUE] = _heating_values(sheet, column, bases)
    for name in PLASTIC_RANGE:
        if column := _preferred(sheet, name):
            coals[f"{name}_c"] = celsius(sheet, column, 250, 600)
    return _names(sheet), coals
