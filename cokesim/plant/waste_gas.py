"""Reconciling fuel, air and waste-gas analyses before and after a leaky duct, period by period."""

from typing import Annotated, NamedTuple

import numpy as np

from cokesim.errors import InputError
from cokesim.files.tables.sheet import Kind, Sheet, Unclear, words
from cokesim.files.tables.values import numbers
from cokesim.inputs import Number, Settings
from cokesim.plant.adjustment import Adjustment, adjust
from cokesim.properties.constants import MOLAR_VOLUME
from cokesim.properties.fuels import AIR, Fuel
from cokesim.report import Array, Axis, Cell, Chart, Report, Series, Table

MOST_PERIODS = 200
SIGNIFICANCE = 0.05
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
SHARED = ("the fuel gas's carbon", "the fuel gas's nitrogen", "the oil's analysis", "the other carbon")


# fmt: off
class Furnace(Settings):
    flow_error_pct: Annotated[float, Number("Error of a flow", "%", 0.01, 50, help="Where the file gives none.")] = 2.0
    analysis_error_pct: Annotated[float, Number(
        "Error of an analysis", "%", 0.001, 5, help="In points, where the file gives none. Also for the fuel's.")] = 0.2
    oil_carbon_pct: Annotated[float, Number("Carbon in the oil", "%", 0, 100, help="By mass, if oil is fired.")] = 86.76
    oil_sulphur_pct: Annotated[float, Number("Sulphur in the oil", "%", 0, 10, help="Its SO2 is read as CO2.")] = 2.37
    other_carbon_kmol: Annotated[float, Number(
        "Other carbon burnt", "kmol", -1e6, 1e6, help="Over all periods, such as raw gas leaking into the flues.")] = 0.0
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
        before, after = parts & {"before", "in", "inlet", "1", f"{gas}1"}, parts & {"after", "out", "outlet", "2", f"{gas}2"}
        if not (before or after):
            raise Unclear(f"the place is not given. Is it {gas}_before{error}_pct or {gas}_after{error}_pct?")
        return f"{gas}_{'before' if before else 'after'}{error}_pct"
    if flow := "oil" if "oil" in parts else "air" if "air" in parts else "fuel" if parts & {"fuel", "gas"} else "":
        allowed = ["kg_h"] if flow == "oil" else ["kmol_h", "m3_h"]
        unit = next((unit for unit in allowed if parts & {unit[:-2], "n" + unit[:-2]} and "h" in parts), "")
        if not unit:
            raise Unclear("the unit is not given, or not known. Is it " + " or ".join(f"{flow}{error}_{each}" for each in allowed) + "?")
        return f"{flow}{error}_{unit}"
    return "hours" if parts & {"hours", "h"} else ""


def _roles(name: str) -> list[str]:
    return [f"{name}_{unit}" for unit in (["pct"] if "o2" in name else ["kg_h"] if "oil" in name else ["kmol_h", "m3_h"])]


WASTE_GAS = Kind(recognise, ("hours", *(role for end in ("", "_error") for name in INSTRUMENTS for role in _roles(name + end))))


def read_periods(sheet: Sheet, furnace: Furnace) -> Periods:
    if len(sheet.rows) > MOST_PERIODS:
        raise InputError(f"The file has {len(sheet.rows)} periods; allowed: {MOST_PERIODS}. Average them over longer ones.")

    def values(name: str, low: float, high: float, otherwise: Array | None = None) -> Array:
        if otherwise is not None and not sheet.find(*_roles(name)):
            return otherwise
        column = sheet.need(name.replace("_", " "), *_roles(name))
        return numbers(sheet, column, low, high) * UNITS[column.role.removeprefix(f"{name}_")]

    none = np.zeros(len(sheet.rows))
    readings, errors = [], []
    for name in INSTRUMENTS:
        low, high = (0.1, 40) if name.startswith("co2") else (0, 20.9) if name.startswith("o2") else (1e-3 * (name == "air"), 1e7)
        readings.append(values(name, low, high, none if name == "oil" else None))
        usual = none + furnace.analysis_error_pct if "o2" in name else readings[-1] * furnace.flow_error_pct / 100
        errors.append(values(f"{name}_error", 0, high, usual))
    return Periods(numbers(sheet, sheet.need("each period's length", "hours"), 1e-3, 1e4), np.array(readings), np.array(errors))


class Flows(NamedTuple):
    """By period, kmol/h unless a ratio."""

    false_air: Array
    dry_gas: Array
    air_ratio: Array
    balances: Array


def flows(values: Array, hours: Array, blown_out: float) -> Flows:
    """`values` holds the readings, instrument by instrument, and then the figures of SHARED."""
    gas, air, oil, co2, o2, co2_after, o2_after = values[: -len(SHARED)].reshape(len(INSTRUMENTS), -1)
    gas_carbon, gas_nitrogen, oil_carbon, other_carbon = values[-len(SHARED) :]
    burnt = (gas * gas_nitrogen + AIR["N2"] * air) / (1 - (co2 + o2) / 100)
    dilution = (100 * AIR["O2"] - o2_after) * co2 - (100 * AIR["O2"] - o2) * co2_after
    carbon = hours @ (burnt * co2 / 100 - gas * gas_carbon - oil * oil_carbon) - other_carbon
    oxygen = AIR["O2"] * air
    return Flows(co2 / co2_after - 1, burnt - blown_out, oxygen / (oxygen - burnt * o2 / 100), np.append(dilution, carbon))


def _suspects(adjusted: Adjustment, periods: Periods) -> list[str]:
    """The faults that best explain the misfit: one instrument throughout, one reading, or a shared figure."""
    count, slots = len(periods.hours), np.eye(len(adjusted.values))
    faults = dict(zip(SHARED, slots[-len(SHARED) :], strict=True)) if adjusted.errors[-1] else dict(zip(SHARED[:2], slots[-len(SHARED) :], strict=False))
    for i, (name, axis) in enumerate(INSTRUMENTS.items()):
        if periods.errors[i].any():
            own = slots[i * count : (i + 1) * count]
            faults[f"{axis.label} in all periods"] = (np.ones(count) if "o2" in name else periods.readings[i]) @ own
            faults |= {f"{axis.label} in period {period}": slot for period, slot in enumerate(own, 1) if count > 1}
    scores = {name: adjusted.suspicion(bias) for name, bias in faults.items()}
    return [name for name in sorted(scores, key=lambda name: -scores[name]) if scores[name] > max(scores.values()) - 2][:4]


def _items(periods: Periods, adjusted: Adjustment, found: Flows) -> list[Chart | Table]:
    corrected, left = (values[: -len(SHARED)].reshape(periods.readings.shape) for values in (adjusted.values, adjusted.errors))
    numbered = range(1, len(periods.hours) + 1)
    used = [(i, axis) for i, axis in enumerate(INSTRUMENTS.values()) if periods.readings[i].any()]
    rows: list[list[Cell]] = [
        [f"{axis.label}, period {k + 1}", *(float(each[i, k]) for each in (periods.readings, periods.errors, corrected, left))]
        for i, axis in used
        for k in range(len(periods.hours))
    ]
    moves = (corrected - periods.readings) / np.where(periods.errors > 0, periods.errors, np.inf)
    # fmt: off
    return [
        Table(name="waste-gas", title="Waste gas and false air", reading="False air is a share of the dry gas that enters the duct.",
              columns=[Axis(label="Period"), Axis(label="False air"), Axis(label="Dry waste gas", unit="kmol/h"), Axis(label="Air ratio")],
              rows=[[k, *map(float, row)] for k, *row in zip(numbered, *found[:3], strict=True)]),
        Chart(name="corrections", title="Corrections", x=Axis(label="Period", categories=list(map(str, numbered))),
              y=Axis(label="Correction", unit="standard errors"), wide=True,
              series=[Series(name=axis.label, x=range(len(numbered)), y=moves[i], style="points") for i, axis in used],
              reading="Most should lie within ±2. An instrument that is always corrected the same way is biased."),
        Table(name="corrected", title="Corrected values", rows=rows, units=[axis.unit for _, axis in used for _ in numbered],
              columns=[Axis(label="Reading"), *(Axis(label=label, per_row="value") for label in ("Measured", "Its error", "Corrected", "Error left"))]),
    ]
    # fmt: on


def reconciliation_report(periods: Periods, fuel: Fuel, furnace: Furnace) -> Report:
    oil = (furnace.oil_carbon_pct / 12.011 + furnace.oil_sulphur_pct / 32.06) / 100
    shared = [fuel.total("carbon"), fuel.total("nitrogen") / 2, oil, furnace.other_carbon_kmol]
    point = furnace.analysis_error_pct / 100
    errors = np.append(periods.errors, [point, point, point / 12.011, furnace.other_carbon_error_kmol])
    adjusted = adjust(np.append(periods.readings, shared), errors, lambda v: flows(v, periods.hours, furnace.blown_out_kmol_h).balances)
    with np.errstate(all="ignore"):
        found = flows(adjusted.values, periods.hours, furnace.blown_out_kmol_h)
    if not (np.isfinite(found[:3]).all() and (found.dry_gas > 0).all() and (found.air_ratio > 0).all()):
        raise InputError("The corrected values are impossible: they leave no waste gas. Check the units, the fuel and the gas blown out.")
    suspects = _suspects(adjusted, periods) if adjusted.p_value < SIGNIFICANCE else []
    air_ratio = float(np.average(found.air_ratio, weights=periods.hours * found.dry_gas))
    test = f"χ² = {adjusted.chi_squared:.1f} for {adjusted.freedom} balances, p = {adjusted.p_value:.2g}"
    verdict = f"The measurements agree within their errors ({test})."
    warnings = ["False air is negative in some periods. Are before and after swapped?"] if found.false_air.min() < -0.02 else []
    if suspects:
        verdict = f"The measurements disagree ({test}). Check first: {suspects[0]}."
        warnings += [f"These would explain it about as well: {'; '.join(suspects[1:])}."] * (len(suspects) > 1)
    return Report(
        verdict=f"{verdict} The air ratio is {air_ratio:.2f}.",
        summary={
            "air_ratio": air_ratio, "false_air": found.false_air.tolist(), "dry_gas_kmol_h": found.dry_gas.tolist(),
            "chi_squared": adjusted.chi_squared, "degrees_of_freedom": adjusted.freedom, "p_value": adjusted.p_value, "suspects": suspects,
        },
        warnings=warnings,
        items=_items(periods, adjusted, found),
    )  # fmt: skip
