"""The words for the rows of plants.toml. Their numbers come from that file, so that they show in any units."""

from typing import NamedTuple

from cokesim.validation.comparison import stored
from cokesim.wording import say

PLANTS = stored("plants")
WIDTH_A_MM = 2 * PLANTS["battery_a"]["half_width_mm"]
WIDTH_B_MM = 2 * PLANTS["cycle_b"]["half_width_mm"]
SOURCES = {
    "surveys_a": say("Battery A's flue surveys"),
    "reports_a": say("Battery A's reports"),
    "kaiserstuhl": say("Kaiserstuhl III"),
    "low_batteries": say("{height:.2g m} batteries at A's plant", height=4.3),
    "eu": say("EU reference document"),
    "china": say("Chinese heat balances"),
    "japan": say("Seven Japanese plants"),
    "blending": say("A plant's blending formula"),
    "test_formula": say("A test oven's formula"),
    "test_oven": say("A {charge:.2g kg} test oven", charge=43),
    "handbooks": say("Handbooks"),
    "practice": say("Plant practice"),
}


class RowLabels(NamedTuple):
    label: str  # in the table
    topic: str  # what the verdict calls a miss; rows may share one
    in_chart: str = ""  # only rows that have one are drawn: keep them to about a dozen, of about 40 characters


def _value(row: str) -> float:
    return float(PLANTS["rows"][row]["value"])


def _ends(row: str) -> dict[str, float]:
    low, high = PLANTS["rows"][row]["value"]
    return {"low": low, "high": high}


def _coke(volatile_pct: int, in_chart: str = "") -> RowLabels:
    return RowLabels(say("Coke at {share:g %} volatile matter", share=volatile_pct), say("coke yield"), in_chart)


def _test_oven_coke(volatile_pct: int) -> RowLabels:
    return RowLabels(say("Coke at {share:g %}, against a test oven", share=volatile_pct), say("a test oven's yield"))


HEAT_SHARES, MOISTURE, GAS_ANALYSIS = say("heat shares"), say("moisture's effect"), say("the gas analysis")
ROW_LABELS = {
    "cycle_a": RowLabels(
        say("Cycle of A, flues at {flue:.0f °C}", flue=PLANTS["cycle_a"]["flue_temperature_c"]),
        say("cycle time"),
        say("Cycle, {width:.3g mm}: {hours:g h} (wall assumed)", width=WIDTH_A_MM, hours=_value("cycle_a")),
    ),
    "cycle_b": RowLabels(
        say("Cycle of B, flues at {flue:.0f °C}", flue=PLANTS["cycle_b"]["flue_temperature_c"]),
        say("cycle time"),
        say("Cycle, {width:.3g mm}: {hours:g h} (wall assumed)", width=WIDTH_B_MM, hours=_value("cycle_b")),
    ),
    "slope": RowLabels(
        say(
            "Flues lower for a longer cycle, {short:g} to {long:g h}",
            short=PLANTS["slope_cycles_h"][0],
            long=PLANTS["slope_cycles_h"][1],
        ),
        say("the heating chart's slope"),
        say("Flue slope: {low:.0f (K/h)} to {high:.0f K/h} (wall assumed)", **_ends("slope")),
    ),
    "heat_a": RowLabels(
        say("Heat consumption, against A"),
        say("fuel"),
        say("Fuel: {low:.1f (MJ/kg)}–{high:.1f MJ/kg} (η assumed)", **_ends("heat_a")),
    ),
    "heat_eu": RowLabels(say("Heat consumption, against the EU"), say("the EU's fuel range")),
    "coke_share": RowLabels(
        say("Share of the heat in the coke"),
        HEAT_SHARES,
        say("Heat in coke: {share:g %} (partly fitted)", share=_value("coke_share")),
    ),
    "raw_gas_share": RowLabels(
        say("Share in the raw gas"),
        say("heat in the raw gas"),
        say("Heat in raw gas: {low:g}–{high:g %} (partly fitted)", **_ends("raw_gas_share")),
    ),
    "waste_gas_share": RowLabels(say("Share in the waste gas"), HEAT_SHARES),
    "raw_gas": RowLabels(
        say("Raw gas, mean"),
        say("raw-gas temperature"),
        say("Raw gas: {low:.0f (°C)} to {high:.0f °C} (fitted)", **_ends("raw_gas")),
    ),
    "moisture_point": RowLabels(
        say("Heat for a point of moisture"),
        MOISTURE,
        say("Fuel per point of moisture: {heat:.0f kJ/kg}", heat=_value("moisture_point")),
    ),
    "drying_heat": RowLabels(
        say("Drying from 10 to 6 %: heat saved"),
        MOISTURE,
        say("Drying saves {low:.0f (MJ/t)}–{high:.0f MJ/t}", **_ends("drying_heat")),
    ),
    "drying_flue": RowLabels(say("Drying: flues lower by"), MOISTURE),
    "drying_output": RowLabels(say("Drying: or more output"), MOISTURE),
    "coke_20": _coke(20),
    "coke_25": _coke(25, say("Coke: {coke:.0f kg/t} (fitted)", coke=_value("coke_25"))),
    "coke_32": _coke(32),
    "test_coke_20": _test_oven_coke(20),
    "test_coke_25": _test_oven_coke(25),
    "test_coke_32": _test_oven_coke(32),
    "gas": RowLabels(say("Gas"), say("gas yield"), say("Gas: {gas:.0f m³/t}", gas=_value("gas"))),
    "h2": RowLabels(say("H2 in the gas"), GAS_ANALYSIS, say("H2 in the gas: {low:g}–{high:g %}", **_ends("h2"))),
    "ch4": RowLabels(say("CH4 in the gas"), GAS_ANALYSIS),
    "cmhn": RowLabels(say("CmHn in the gas"), GAS_ANALYSIS),
    "tar": RowLabels(
        say("Tar at 35 % volatile matter"), say("tar"), say("Tar from a rich coal: {tar:.0f kg/t}", tar=_value("tar"))
    ),
    "axis_climb": RowLabels(
        say("Axis: time to {warm:.0f °C} over time to {hot:.0f °C}", **PLANTS["axis_climb_c"]),
        say("the axis's climb"),
        say("Axis climb, test oven: {ratio:g}", ratio=_value("axis_climb")),
    ),
    "taper": RowLabels(say("Coke side hotter by"), say("taper")),
}
