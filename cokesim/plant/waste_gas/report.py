"""Reconciling fuel, air and waste-gas analyses before and after a leaky duct, period by period."""

from typing import Any, NamedTuple

import numpy as np

from cokesim.analysis import Analysis, Apply, Upload
from cokesim.base.arrays import Array
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.tables.sheet import File, open_table
from cokesim.plant.waste_gas.adjustment import Adjustment, adjust
from cokesim.plant.waste_gas.periods import INSTRUMENTS, WASTE_GAS, Furnace, Periods, example_waste_gas, read_periods
from cokesim.properties.fuels import AIR, Fuel
from cokesim.report import Axis, Cell, Chart, Report, Series, Table, value_columns
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import say

SIGNIFICANCE = 0.05
SHARED = ("the fuel gas's carbon", "the fuel gas's nitrogen", "the oil's analysis", "the other carbon")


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
    return Flows(
        co2 / co2_after - 1, burnt - blown_out, oxygen / (oxygen - burnt * o2 / 100), np.append(dilution, carbon)
    )


def _suspects(adjusted: Adjustment, periods: Periods) -> list[str]:
    """The faults that best explain the misfit: one instrument throughout, one reading, or a shared figure."""
    count, slots = len(periods.hours), np.eye(len(adjusted.values))
    faults = (
        dict(zip(SHARED, slots[-len(SHARED) :], strict=True))
        if adjusted.errors[-1]
        else dict(zip(SHARED[:2], slots[-len(SHARED) :], strict=False))
    )
    for i, (name, axis) in enumerate(INSTRUMENTS.items()):
        if periods.errors[i].any():
            own = slots[i * count : (i + 1) * count]
            faults[f"{axis.label} in all periods"] = (np.ones(count) if "o2" in name else periods.readings[i]) @ own
            faults |= {f"{axis.label} in period {period}": slot for period, slot in enumerate(own, 1) if count > 1}
    scores = {name: adjusted.suspicion(bias) for name, bias in faults.items()}
    return [name for name in sorted(scores, key=lambda name: -scores[name]) if scores[name] > max(scores.values()) - 2][
        :4
    ]


def _items(periods: Periods, adjusted: Adjustment, found: Flows) -> list[Chart | Table]:
    corrected, left = (
        values[: -len(SHARED)].reshape(periods.readings.shape) for values in (adjusted.values, adjusted.errors)
    )
    numbered = range(1, len(periods.hours) + 1)
    used = [(i, axis) for i, axis in enumerate(INSTRUMENTS.values()) if periods.readings[i].any()]
    rows: list[list[Cell]] = [
        [
            f"{axis.label}, period {k + 1}",
            *(float(each[i, k]) for each in (periods.readings, periods.errors, corrected, left)),
        ]
        for i, axis in used
        for k in range(len(periods.hours))
    ]
    moves = (corrected - periods.readings) / np.where(periods.errors > 0, periods.errors, np.inf)
    return [
        Table(
            name="waste-gas",
            title=say("Waste gas and false air"),
            reading=say("False air is a share of the dry gas that enters the duct."),
            columns=[
                Axis(label=say("Period")),
                Axis(label=say("False air")),
                Axis(label=say("Dry waste gas"), unit="kmol/h"),
                Axis(label=say("Air ratio")),
            ],
            rows=[[k, *map(float, row)] for k, *row in zip(numbered, *found[:3], strict=True)],
        ),
        Chart(
            name="corrections",
            title=say("Corrections"),
            x=Axis(label=say("Period"), categories=list(map(str, numbered))),
            y=Axis(label=say("Correction"), unit="standard errors"),
            wide=True,
            series=[Series(name=axis.label, x=range(len(numbered)), y=moves[i], style="points") for i, axis in used],
            reading=say("Most should lie within ±2. An instrument that is always corrected the same way is biased."),
        ),
        Table(
            name="corrected",
            title=say("Corrected values"),
            rows=rows,
            units=[axis.unit for _, axis in used for _ in numbered],
            columns=value_columns(
                say("Reading"), say("Measured"), say("Its error"), say("Corrected"), say("Error left")
            ),
        ),
    ]


def reconciliation_report(periods: Periods, fuel: Fuel, furnace: Furnace) -> Report:
    oil = (furnace.oil_carbon_pct / 12.011 + furnace.oil_sulphur_pct / 32.06) / 100
    shared = [fuel.total("carbon"), fuel.total("nitrogen") / 2, oil, furnace.other_carbon_kmol]
    point = furnace.analysis_error_pct / 100
    errors = np.append(periods.errors, [point, point, point / 12.011, furnace.other_carbon_error_kmol])
    adjusted = adjust(
        np.append(periods.readings, shared),
        errors,
        lambda v: flows(v, periods.hours, furnace.blown_out_kmol_h).balances,
    )
    with np.errstate(all="ignore"):
        found = flows(adjusted.values, periods.hours, furnace.blown_out_kmol_h)
    if not (np.isfinite(found[:3]).all() and (found.dry_gas > 0).all() and (found.air_ratio > 0).all()):
        raise InputError(
            say(
                "The corrected values are impossible: they leave no waste gas. Check the units, the fuel and the gas "
                "blown out."
            )
        )
    suspects = _suspects(adjusted, periods) if adjusted.p_value < SIGNIFICANCE else []
    air_ratio = float(np.average(found.air_ratio, weights=periods.hours * found.dry_gas))
    test = f"χ² = {adjusted.chi_squared:.1f} for {adjusted.freedom} balances, p = {adjusted.p_value:.2g}"
    verdict = f"The measurements agree within their errors ({test})."
    warnings = (
        ["False air is negative in some periods. Are before and after swapped?"]
        if found.false_air.min() < -0.02
        else []
    )
    if suspects:
        verdict = f"The measurements disagree ({test}). Check first: {suspects[0]}."
        warnings += [f"These would explain it about as well: {'; '.join(suspects[1:])}."] * (len(suspects) > 1)
    return Report(
        verdict=f"{verdict} The air ratio is {air_ratio:.2f}.",
        summary={
            "air_ratio": air_ratio,
            "false_air": found.false_air.tolist(),
            "dry_gas_kmol_h": found.dry_gas.tolist(),
            "chi_squared": adjusted.chi_squared,
            "degrees_of_freedom": adjusted.freedom,
            "p_value": adjusted.p_value,
            "suspects": suspects,
        },
        warnings=warnings,
        items=_items(periods, adjusted, found),
    )


def reconcile(
    file: File, scenario: Scenario = REFERENCE, *, progress: Progress = no_progress, **settings: Any
) -> Report:
    """Reconciles periods of firing the scenario's fuel; see `cokesim reconcile --help` for the settings."""
    sheet, furnace = open_table(file, WASTE_GAS, settings, Furnace)
    report = reconciliation_report(read_periods(sheet, furnace), scenario.fuel_gas(), furnace)
    return report.warning_first(sheet.warnings())


RECONCILIATION = Analysis(
    "reconcile",
    say("Waste gas"),
    say(
        "Do the flows of the scenario's fuel and of air agree with the dry analyses before and "
        "after the regenerators, and what is the air ratio?"
    ),
    reconcile,
    page="plant",
    needs=("file", "scenario"),
    settings=(Furnace,),
    button=say("Reconcile"),
    file=Upload("waste-gas", "the periods", WASTE_GAS, example_waste_gas),
    apply=Apply(say("the air ratio"), lambda report, _: {"air_ratio": round(report.summary["air_ratio"], 3)}),
)
