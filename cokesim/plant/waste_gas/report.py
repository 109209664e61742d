"""Reconciling fuel, air and waste-gas analyses before and after a leaky duct, period by period.

All that is corrected stands in one array of values: the readings, instrument by instrument and within that by period,
and then the figures that all periods share.
"""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from cokesim.analysis import Analysis, Apply, Upload
from cokesim.base.arrays import Array
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.files.tables.sheet import DecimalMark, Encoding, File, Reading, opened, required
from cokesim.inputs import public
from cokesim.plant.waste_gas.adjustment import Adjustment, adjust
from cokesim.plant.waste_gas.periods import (
    INSTRUMENTS,
    WASTE_GAS,
    Furnace,
    Instrument,
    Periods,
    example_waste_gas,
    read_periods,
)
from cokesim.properties.fuels import AIR, Fuel
from cokesim.report import Axis, Cell, Chart, Report, Series, Table, value_columns
from cokesim.scenario import REFERENCE, Scenario
from cokesim.wording import Words, listing, render, say, say_n

SIGNIFICANCE = 0.05  # below this p-value, the measurements disagree
ABOUT_AS_WELL = 2  # a fault is a suspect if it explains at most this much less of χ² than the best one
MOST_SUSPECTS = 4
LEAST_FALSE_AIR = -0.02  # scatter may take it this far below zero
CARBON, SULPHUR = 12.011, 32.06  # kg/kmol
SHARED = (
    say("the fuel gas's carbon"),
    say("the fuel gas's nitrogen"),
    say("the oil's analysis"),
    say("the other carbon"),
)


class Flows(NamedTuple):
    """What follows from the values, for each period."""

    false_air: Array  # that leaks into the duct, as a share of the dry gas that enters it
    dry_gas: Array  # kmol/h
    air_ratio: Array
    balances: Array  # zero if the values agree: the dilution in each period, and then the carbon of all


def _by_instrument(values: Array) -> Array:
    """The readings among the values, with a row for each instrument."""
    return values[: -len(SHARED)].reshape(len(INSTRUMENTS), -1)


def flows(values: Array, hours: Array, blown_out: float) -> Flows:
    """The flows and balances of periods of so many `hours`, with `blown_out` kmol/h escaping before the duct."""
    gas, air, oil, co2, o2, co2_after, o2_after = _by_instrument(values)
    gas_carbon, gas_nitrogen, oil_carbon, other_carbon = values[-len(SHARED) :]
    # Dry waste gas is nitrogen, but for its CO2 and O2.
    waste_gas = (gas * gas_nitrogen + AIR["N2"] * air) / (1 - (co2 + o2) / 100)
    # Air that leaks in must lower the CO2 and raise the O2 in step.
    dilution = (100 * AIR["O2"] - o2_after) * co2 - (100 * AIR["O2"] - o2) * co2_after
    carbon = hours @ (waste_gas * co2 / 100 - gas * gas_carbon - oil * oil_carbon) - other_carbon
    oxygen = AIR["O2"] * air
    return Flows(
        false_air=co2 / co2_after - 1,
        dry_gas=waste_gas - blown_out,
        air_ratio=oxygen / (oxygen - waste_gas * o2 / 100),
        balances=np.append(dilution, carbon),
    )


def _possible_faults(adjusted: Adjustment, periods: Periods) -> dict[Words, Array]:
    """Each fault by its name, with how it would shift the values: a shared figure, an instrument, or one reading."""
    count = len(periods.hours)
    one_value = np.eye(len(adjusted.values))
    faults = dict(zip(SHARED, one_value[-len(SHARED) :], strict=True))
    if not adjusted.errors[-1]:  # the other carbon is exact, and then only the fuel gas's figures are doubted
        faults = {name: faults[name] for name in SHARED[:2]}
    for i, instrument in enumerate(INSTRUMENTS.values()):
        if not periods.errors[i].any():
            continue
        own_readings = one_value[i * count : (i + 1) * count]
        # An analyser is off by a constant, and a flow meter by a share of its reading.
        shifts = np.ones(count) if instrument.is_analysis else periods.readings[i]
        faults[say("{instrument} in all periods", instrument=instrument.label)] = shifts @ own_readings
        if count > 1:
            for period, reading in enumerate(own_readings, 1):
                faults[say("{instrument} in period {period}", instrument=instrument.label, period=period)] = reading
    return faults


def _suspects(adjusted: Adjustment, periods: Periods) -> list[Words]:
    """The faults that best explain the misfit, the likeliest first."""
    scores = {name: adjusted.suspicion(bias) for name, bias in _possible_faults(adjusted, periods).items()}
    ranked = sorted(scores, key=lambda name: -scores[name])
    best = scores[ranked[0]]
    return [name for name in ranked[:MOST_SUSPECTS] if scores[name] > best - ABOUT_AS_WELL]


def _in_use(periods: Periods) -> dict[int, Instrument]:
    """The instruments that read anything, by their row."""
    return {i: instrument for i, instrument in enumerate(INSTRUMENTS.values()) if periods.readings[i].any()}


def _flows_table(found: Flows) -> Table:
    by_period = zip(found.false_air.tolist(), found.dry_gas.tolist(), found.air_ratio.tolist(), strict=True)
    return Table(
        name="waste-gas",
        title=say("Waste gas and false air"),
        reading=say("False air is a share of the dry gas that enters the duct."),
        columns=[
            Axis(label=say("Period")),
            Axis(label=say("False air")),
            Axis(label=say("Dry waste gas"), unit="kmol/h"),
            Axis(label=say("Air ratio")),
        ],
        rows=[[period, *figures] for period, figures in enumerate(by_period, 1)],
    )


def _corrections_chart(periods: Periods, adjusted: Adjustment) -> Chart:
    places = range(len(periods.hours))
    corrections = _by_instrument(adjusted.values) - periods.readings
    in_errors = corrections / np.where(periods.errors > 0, periods.errors, np.inf)
    return Chart(
        name="corrections",
        title=say("Corrections"),
        reading=say("Most should lie within ±2. An instrument that is always corrected the same way is biased."),
        x=Axis(label=say("Period"), categories=[str(place + 1) for place in places]),
        y=Axis(label=say("Correction"), unit=say("standard errors")),
        series=[
            Series(name=instrument.label, x=places, y=in_errors[i], style="points")
            for i, instrument in _in_use(periods).items()
        ],
        wide=True,
    )


def _corrected_table(periods: Periods, adjusted: Adjustment) -> Table:
    columns = periods.readings, periods.errors, _by_instrument(adjusted.values), _by_instrument(adjusted.errors)
    rows: list[list[Cell]] = []
    units = []
    for i, instrument in _in_use(periods).items():
        for k in range(len(periods.hours)):
            name = say("{instrument}, period {period}", instrument=instrument.label, period=k + 1)
            rows.append([name, *(float(column[i, k]) for column in columns)])
            units.append(instrument.unit)
    return Table(
        name="corrected",
        title=say("Corrected values"),
        columns=value_columns(say("Reading"), say("Measured"), say("Its error"), say("Corrected"), say("Error left")),
        rows=rows,
        units=units,
    )


def _adjusted(periods: Periods, fuel: Fuel, furnace: Furnace) -> Adjustment:
    oil_carbon = (furnace.oil_carbon_pct / CARBON + furnace.oil_sulphur_pct / SULPHUR) / 100  # kmol/kg, read as CO2
    shared = [fuel.total("carbon"), fuel.total("nitrogen") / 2, oil_carbon, furnace.other_carbon_kmol]
    analysis_error = furnace.analysis_error_pct / 100
    shared_errors = [analysis_error, analysis_error, analysis_error / CARBON, furnace.other_carbon_error_kmol]
    return adjust(
        np.append(periods.readings, shared),
        np.append(periods.errors, shared_errors),
        lambda values: flows(values, periods.hours, furnace.blown_out_kmol_h).balances,
    )


def _about_agreement(adjusted: Adjustment, suspects: list[Words]) -> Words:
    test = say_n(
        "χ² = {chi_squared:.1f} for {n} balance, p = {p:.2g}",
        "χ² = {chi_squared:.1f} for {n} balances, p = {p:.2g}",
        adjusted.freedom,
        chi_squared=adjusted.chi_squared,
        p=adjusted.p_value,
    )
    if suspects:
        return say("The measurements disagree ({test}). Check first: {suspect}.", test=test, suspect=suspects[0])
    return say("The measurements agree within their errors ({test}).", test=test)


def reconciliation_report(periods: Periods, fuel: Fuel, furnace: Furnace) -> Report:
    """The report of `reconcile`, for periods that have been read already."""
    adjusted = _adjusted(periods, fuel, furnace)
    with np.errstate(all="ignore"):
        found = flows(adjusted.values, periods.hours, furnace.blown_out_kmol_h)
    finite = np.isfinite([found.false_air, found.dry_gas, found.air_ratio]).all()
    if not (finite and (found.dry_gas > 0).all() and (found.air_ratio > 0).all()):
        raise InputError(
            say(
                "The corrected values are impossible: they leave no waste gas. Check the units, the fuel and the gas "
                "blown out."
            )
        )
    suspects = _suspects(adjusted, periods) if adjusted.p_value < SIGNIFICANCE else []
    air_ratio = float(np.average(found.air_ratio, weights=periods.hours * found.dry_gas))
    warnings: list[str] = []
    if found.false_air.min() < LEAST_FALSE_AIR:
        warnings.append(say("False air is negative in some periods. Are before and after swapped?"))
    if len(suspects) > 1:
        warnings.append(say("These would explain it about as well: {others}.", others=listing(suspects[1:], ";")))
    sentences = [_about_agreement(adjusted, suspects), say("The air ratio is {ratio:.2f}.", ratio=air_ratio)]
    return Report(
        verdict=listing(sentences, " "),
        summary={
            "air_ratio": air_ratio,
            "false_air": found.false_air.tolist(),
            "dry_gas_kmol_h": found.dry_gas.tolist(),
            "chi_squared": adjusted.chi_squared,
            "degrees_of_freedom": adjusted.freedom,
            "p_value": adjusted.p_value,
            "suspects": [render(suspect) for suspect in suspects],
        },
        warnings=warnings,
        items=[_flows_table(found), _corrections_chart(periods, adjusted), _corrected_table(periods, adjusted)],
    )


@public
def reconcile(
    file: File,
    scenario: Scenario = REFERENCE,
    *,
    flow_error_pct: float = 2.0,
    analysis_error_pct: float = 0.2,
    oil_carbon_pct: float = 86.76,
    oil_sulphur_pct: float = 2.37,
    other_carbon_kmol: float = 0.0,
    other_carbon_error_kmol: float = 0.0,
    blown_out_kmol_h: float = 0.0,
    columns: Mapping[str, str] | None = None,
    encoding: Encoding = "auto",
    decimal: DecimalMark = "auto",
    sheet: str = "",
    header_row: int | None = None,
    first_row: int | None = None,
    last_row: int | None = None,
    progress: Progress = no_progress,
    separator: str = "",
) -> Report:
    """The air ratio and the false air, from flows and waste-gas analyses that are corrected to meet the balances.

    Args:
        file: A path or a DataFrame with a row for each period: its length, the flows of fuel and air, and the dry
            waste gas's CO2 and O2 before and after the regenerators.
        scenario: Only its fuel is used.
        flow_error_pct: The standard error of a flow, % of the reading, where the file gives none.
        analysis_error_pct: That of an analysis, in percentage points. It holds for the fuel's analysis too.
        oil_carbon_pct, oil_sulphur_pct: Of any oil that is burnt, % by mass.
        other_carbon_kmol, other_carbon_error_kmol: Other carbon that is burnt over all periods, such as raw gas that
            leaks into the flues, and its standard error, kmol.
        blown_out_kmol_h: Dry waste gas that escapes before the duct, kmol/h.
        columns: What columns are, by their number or header, where the file does not say: `{"2": "air_m3_h"}`.
        encoding, decimal: The file's encoding and decimal mark. "auto" detects them.
        sheet: Of a workbook. By default, the first with a table.
        header_row, first_row, last_row: Where the table is, counted from 1. They are found if not given; a
            `header_row` of 0 means that there is no header.
        progress: Called with the share of the work that is done, from 0 to 1.
        separator: Between the cells of a text file: one sign, "tab", "space" or "spaces". By default it is detected.

    Returns:
        A Report. Its `summary` holds `air_ratio`; `false_air` and `dry_gas_kmol_h` for each period; `chi_squared`,
        `degrees_of_freedom` and `p_value`; and `suspects`, the likeliest faults if the measurements disagree.
    """
    reading, furnace = Reading.among(locals()), Furnace.among(locals())
    table = required(opened(file, WASTE_GAS, reading, columns))
    report = reconciliation_report(read_periods(table, furnace), scenario.fuel_gas(), furnace)
    return report.warning_first(table.remarks())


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
    file=Upload("waste-gas", "the periods", say("Upload the periods"), WASTE_GAS, example_waste_gas),
    apply=Apply(
        "the air ratio",
        lambda report, _: {"air_ratio": round(report.summary["air_ratio"], 3)},
        say("Apply the air ratio to the scenario"),
    ),
)
