"""Both kinds of physics against what plants report. The plants' side is in plants.toml."""

import math
from dataclasses import dataclass, replace

from cokesim.base.constants import MOLAR_VOLUME, ZERO_C
from cokesim.base.threads import on_all_cores
from cokesim.oven.cycle import hours_until_axis
from cokesim.oven.result import Result, simulate
from cokesim.oven.targets import axis_above, solve_rising
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber
from cokesim.section.length import balancing_difference
from cokesim.validation.comparison import Band, Check, Kind, published
from cokesim.validation.plant_labels import PLANTS, ROW_LABELS, SOURCES

BATTERY_A = Scenario(**PLANTS["battery_a"])  # with flues of its own, as in the checks of the code
REAL_BATTERY_A = BATTERY_A.replace(**PLANTS["real_walls"])  # with shared walls and a standing loss
CYCLES = ("cycle_a", "cycle_b")


@dataclass(frozen=True)
class Evidence:
    """One figure from plants, beside plant physics with a real battery's walls and the monograph with its own flues."""

    plant: Check
    monograph: Check
    band: Band
    source: str
    topic: str  # what the verdict calls a miss
    chart_label: str  # empty if the row is not drawn
    by_brick: list[float]  # plant physics with each of the other bricks; for the cycles only

    def off_pct(self, value: float) -> float:
        """By how many per cent a value is above the plants', or above the middle of their range."""
        return 100 * (2 * value / (self.band.low + self.band.high) - 1)


def _timed(s: Scenario, **changes: float) -> Result:
    """The oven held at a flue temperature, and pushed when its axis reaches the assumed `end_c`."""
    return simulate(
        s.replace(heating="flue_temperature", push="axis_temperature", push_temperature_c=PLANTS["end_c"], **changes)
    )


def _fired(s: Scenario, **changes: float) -> Result:
    """The oven with the gas flow that brings its axis to the assumed `end_c` within its cycle time."""
    found = solve_rising(s.replace(**changes), "gas_flow_mol_s", axis_above(PLANTS["end_c"]))
    assert found is not None, "battery A can be fired to its end"
    return simulate(found)


def _heating_chart_slope(s: Scenario) -> float:
    """By how many kelvin the flues may be lower for each hour more of the cycle, with the same axis at the push."""
    short, long = PLANTS["slope_cycles_h"]
    flues = []
    for hours in (short, long):
        first_guess = s.gas_flow_mol_s * s.cycle_time_h / hours
        flues.append(_fired(s, cycle_time_h=hours, gas_flow_mol_s=first_guess).figure("flue_temperature_mean_c"))
    return float((flues[0] - flues[1]) / (long - short))


def cycle_hours(battery_a: Scenario, name: str) -> float:
    """The cycle of one of `CYCLES` at the flue temperature that its plant reports."""
    return _timed(battery_a, **PLANTS[name]).figure("cycle_time_h")


def figures(battery_a: Scenario) -> dict[str, float]:
    """What this model of battery A gives for each row of plants.toml, by the row's name."""
    usual = _fired(battery_a)
    s = usual.scenario
    fuel, flue = usual.figure("fuel_heat_mj_kg"), usual.figure("flue_temperature_mean_c")
    dried = _fired(s, moisture_pct=6)
    wetter = _fired(s, moisture_pct=s.moisture_pct + 1)
    quicker = _timed(s, moisture_pct=6, flue_temperature_c=flue)
    coals = {20: _fired(s, volatile_matter_pct=20), 25: usual, 32: _fired(s, volatile_matter_pct=32)}
    hours_until = {
        name: hours_until_axis(usual.states, axis_c + ZERO_C) or math.nan
        for name, axis_c in PLANTS["axis_climb_c"].items()
    }
    return {
        **{name: cycle_hours(s, name) for name in CYCLES},
        "slope": _heating_chart_slope(s),
        "heat_a": fuel,
        "heat_eu": fuel,
        **{f"{to}_share": 100 * usual.figure(f"{to}_heat_mj_kg") / fuel for to in ("coke", "raw_gas", "waste_gas")},
        "raw_gas": usual.figure("raw_gas_temperature_c"),
        "moisture_point": 1e3 * (wetter.figure("fuel_heat_mj_kg") - fuel),
        "drying_heat": 1e3 * (fuel - dried.figure("fuel_heat_mj_kg")),
        "drying_flue": flue - dried.figure("flue_temperature_mean_c"),
        "drying_output": 100 * (quicker.figure("coal_t_day") / usual.figure("coal_t_day") - 1),
        **{f"{row}_{v}": coal.figure("coke_kg_t") for row in ("coke", "test_coke") for v, coal in coals.items()},
        "gas": 1e3 * MOLAR_VOLUME * usual.figure("gas_kmol_t"),
        **{gas: usual.figure(f"gas_{gas}_pct") for gas in ("h2", "ch4", "cmhn")},
        "tar": _fired(s, volatile_matter_pct=35).figure("tar_kg_t"),
        "axis_climb": hours_until["warm"] / hours_until["hot"],
        "taper": balancing_difference(usual, Chamber()) or math.nan,
    }


def evidence() -> dict[str, Evidence]:
    """Each row of plants.toml beside what both kinds of physics give, by the row's name."""
    plant, monograph = on_all_cores(figures, [REAL_BATTERY_A, BATTERY_A.replace(physics="monograph")])
    found = {}
    for name, row in PLANTS["rows"].items():
        given = published(row["value"], row["band"])
        labels = ROW_LABELS[name]
        check = Check(labels.label, row["unit"], Kind[row["kind"]], plant[name], **given)
        by_brick = []
        if name in CYCLES:
            by_brick = [cycle_hours(REAL_BATTERY_A.replace(brick=brick), name) for brick in PLANTS["other_bricks"]]
        found[name] = Evidence(
            plant=check,
            monograph=replace(check, ours=monograph[name]),
            band=given["band"],
            source=SOURCES[row["source"]],
            topic=labels.topic,
            chart_label=labels.in_chart,
            by_brick=by_brick,
        )
    return found
