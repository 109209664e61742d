"""Fuel, air and waste-gas analyses by period: the file, and what else the balances need."""

from typing import Annotated, NamedTuple

import numpy as np

from cokesim.errors import InputError
from cokesim.files.tables.sheet import Kind, Sheet, Unclear, words
from cokesim.files.tables.values import numbers
from cokesim.inputs import Number, Settings
from cokesim.properties.constants import MOLAR_VOLUME
from cokesim.report import Array, Axis

MOST_PERIODS = 200
INSTRUMENTS = {
    "fuel": Axis(label="Fuel gas", unit="kmol/h"),
    "air": Axis(label="Air", unit="kmol/h"),
    "oil": Axis(label="Oil", unit="kg/h"),
    "co2_before": Axis(label="CO2 before", unit="%"),
    "o2_before": Axis(label="O2 before", unit="%"),
    "co2_after": Axis(label="CO2 after", unit="%"),
    "o2_after": Axis(label="O2 after", unit="%"),
}
UNITS = {"kmol_h": 1.0, "m3_h": 1e-3 / MOLAR_VOLUME, "kg_h": 1.0, "pct": 1.0}


# fmt: off
class Furnace(Settings):
    flow_error_pct: Annotated[float, Number("Error of a flow", "%", 0.01, 50, help="Where the file gives none.")] = 2.0
    analysis_error_pct: Annotated[float, Number(
        "Error of an analysis", "%", 0.001, 5, help="In points, where the file gives none. Also for the fuel's.")] = 0.2
    oil_carbon_pct: Annotated[float, Number("Carbon in the oil", "%", 0, 100, help="By mass, if oil is fired.")] = 86.76
    oil_sulphur_pct: Annotated[float, Number("Sulphur in the oil", "%", 0, 10, help="Its SO2 is read as CO2.")] = 2.37
    other_carbon_kmol: Annotated[float, Number(
        "Other carbon burnt", "kmol", -1e6, 1e6,
        help="Over all periods, such as raw gas leaking into the flues.")] = 0.0
    other_carbon_error_kmol: Annotated[float, Number("Its error", "kmol", 0, 1e6)] = 0.0
    blown_out_kmol_h: Annotated[float, Number(
        "Gas blown out", "kmol/h", 0, 1e5, help="Dry waste gas that escapes before the duct.")] = 0.0
# fmt: on


class Periods(NamedTuple):
    hours: Array
    readings: Array  # one row for each of INSTRUMENTS
    errors: Array


def recognise(header: str) -> str:
    parts = set(words(header.replace("±", " error ")))
    error = "_error" if parts & {"error", "err", "sd", "sigma", "uncertainty"} else ""
    if gas := next((name for name in ("co2", "o2") if parts & {name, f"{name}1", f"{name}2"}), ""):
        before, after = (
            parts & {"before", "in", "inlet", "1", f"{gas}1"},
            parts & {"after", "out", "outlet", "2", f"{gas}2"},
        )
        if not (before or after):
            raise Unclear(f"the place is not given. Is it {gas}_before{error}_pct or {gas}_after{error}_pct?")
        return f"{gas}_{'before' if before else 'after'}{error}_pct"
    if flow := "oil" if "oil" in parts else "air" if "air" in parts else "fuel" if parts & {"fuel", "gas"} else "":
        allowed = ["kg_h"] if flow == "oil" else ["kmol_h", "m3_h"]
        unit = next((unit for unit in allowed if parts & {unit[:-2], "n" + unit[:-2]} and "h" in parts), "")
        if not unit:
            raise Unclear(
                "the unit is not given, or not known. Is it "
                + " or ".join(f"{flow}{error}_{each}" for each in allowed)
                + "?"
            )
        return f"{flow}{error}_{unit}"
    return "hours" if parts & {"hours", "h"} else ""


def _roles(name: str) -> list[str]:
    return [
        f"{name}_{unit}" for unit in (["pct"] if "o2" in name else ["kg_h"] if "oil" in name else ["kmol_h", "m3_h"])
    ]


WASTE_GAS = Kind(
    recognise, ("hours", *(role for end in ("", "_error") for name in INSTRUMENTS for role in _roles(name + end)))
)


def read_periods(sheet: Sheet, furnace: Furnace) -> Periods:
    if len(sheet.rows) > MOST_PERIODS:
        raise InputError(
            f"The file has {len(sheet.rows)} periods; allowed: {MOST_PERIODS}. Average them over longer ones."
        )

    def values(name: str, low: float, high: float, otherwise: Array | None = None) -> Array:
        if otherwise is not None and not sheet.find(*_roles(name)):
            return otherwise
        column = sheet.need(name.replace("_", " "), *_roles(name))
        return numbers(sheet, column, low, high) * UNITS[column.role.removeprefix(f"{name}_")]

    none = np.zeros(len(sheet.rows))
    readings, errors = [], []
    for name in INSTRUMENTS:
        low, high = (
            (0.1, 40)
            if name.startswith("co2")
            else (0, 20.9)
            if name.startswith("o2")
            else (1e-3 * (name == "air"), 1e7)
        )
        readings.append(values(name, low, high, none if name == "oil" else None))
        usual = none + furnace.analysis_error_pct if "o2" in name else readings[-1] * furnace.flow_error_pct / 100
        errors.append(values(f"{name}_error", 0, high, usual))
    return Periods(
        numbers(sheet, sheet.need("each period's length", "hours"), 1e-3, 1e4), np.array(readings), np.array(errors)
    )
