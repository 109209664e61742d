"""What leaves the oven."""

from typing import Any

from cokesim.oven.charts.building import TEMPERATURE, OvenChart, SeriesOf, at_places, over_time
from cokesim.oven.history import GAS_GROUPS
from cokesim.oven.result import Result
from cokesim.report import Axis, Mark, Series
from cokesim.wording import say

SHARE = Axis(label=say("Share"), unit="mol %")
FLOW = Axis(label=say("Flow per dry coal"), unit="kg/t per h")
PRODUCT_NAMES = (("gas", say("Gas")), ("tar", say("Tar")), ("condensate", say("Condensate")))
MEAN = say("Mean")


def composition_lines(prefix: str) -> list[tuple[str, str, str]]:
    """A line for `over_time` for each of the gas's species, from the columns whose names start with `prefix`."""
    return [(f"{prefix}_{group}_pct", name, group) for group, name in GAS_GROUPS.items()]


def _now_and_collected(quantity: str) -> SeriesOf:
    return over_time(
        (f"gas_now_{quantity}", say("At this moment"), "gas"), (f"gas_{quantity}", say("Collected so far"), "neutral")
    )


def _release(result: Result) -> list[Series]:
    cells, first = result.states.cells, result.scenario.wall_cells
    masses = cells["mass"][0, first:]
    mean = 100 * cells["released"][:, first:] @ masses / masses.sum()
    mean_series = Series(name=MEAN, x=result.curves["time_h"], y=mean, colour="neutral")
    return [*at_places(result, 100 * cells["released"]), mean_series]


def _peak(result: Result, baseline: Result | None) -> dict[str, Any]:
    hours, index = result.summary["standpipe_peak_time_h"], result.summary["coking_index"]
    if hours is None or index is None:
        return {}
    label = say("Peak {hours:.1f h}, coking index {index:.2f}", hours=hours, index=index)
    return {"marks": [Mark(label=label, axis="x", value=hours)]}


RAW_GAS = [
    OvenChart(
        "standpipe-temperature",
        say("Standpipe temperature"),
        say(
            "The peak comes just after the plastic layers meet. The coking index is the cycle time "
            "divided by the time of the peak. The level depends on the thermocouple's place."
        ),
        TEMPERATURE,
        over_time(("standpipe_temperature_c", say("Standpipe"), "gas")),
        extras=_peak,
    ),
    OvenChart(
        "raw-gas-temperature",
        say("Raw-gas temperature"),
        say("Volatiles and steam as they leave the oven."),
        TEMPERATURE,
        over_time(
            ("raw_gas_temperature_c", say("Raw gas"), "volatiles"),
            ("wall_coal_side_temperature_c", say("Wall, coal side"), "wall_inner"),
        ),
    ),
]

PRODUCTS = [
    OvenChart(
        "gas-composition",
        say("Gas composition"),
        say("The dry gas leaving at each moment. Hydrogen takes over once the plastic layers have met."),
        SHARE,
        over_time(*composition_lines("gas_now")),
    ),
    OvenChart(
        "yields",
        say("Yields"),
        say("What has left the oven so far, and the solid that remains, per mass of dry coal."),
        Axis(label=say("Yield"), unit="kg/t"),
        over_time(
            ("coke_kg_t", say("Coal and coke"), "coke"),
            *((f"{key}_kg_t", name, key) for key, name in PRODUCT_NAMES),
            ("steam_kg_t", say("Steam"), "water"),
            ("deposits_kg_t", say("Deposits"), "ash"),
        ),
    ),
    OvenChart(
        "flows",
        say("Steam and volatile flows"),
        say("Volatiles peak at charging (off scale) and again when the plastic layers meet."),
        FLOW,
        over_time(
            ("steam_flow_kg_t_h", say("Steam"), "water"), ("volatiles_flow_kg_t_h", say("Volatiles"), "volatiles")
        ),
        cut_start=True,
    ),
    OvenChart(
        "product-flows",
        say("Gas, tar and condensate flows"),
        say("Tar that condensed in the cold coal boils off once the axis warms. The peak at charging is off scale."),
        FLOW,
        over_time(*((f"{key}_flow_kg_t_h", name, key) for key, name in PRODUCT_NAMES)),
        cut_start=True,
    ),
    OvenChart(
        "gas-composition-collected",
        say("Composition of the gas collected"),
        say("All the gas since charging, mixed."),
        SHARE,
        over_time(*composition_lines("gas")),
    ),
    OvenChart(
        "gas-heating-value",
        say("Heating value of the gas"),
        say("The heating value falls late in the cycle, when the gas is mostly hydrogen."),
        Axis(label=say("Net heating value"), unit="MJ/m³"),
        _now_and_collected("heating_value_mj_m3"),
    ),
    OvenChart(
        "gas-molar-mass",
        say("Molar mass of the gas"),
        say("The gas grows lighter as hydrogen replaces methane and the heavier gases."),
        Axis(label=say("Molar mass"), unit="kg/kmol"),
        _now_and_collected("molar_mass_kg_kmol"),
    ),
    OvenChart(
        "gas-molar-flow",
        say("Molar flow of the gas"),
        say("By volume the late, light gas counts for more than by mass. The peak at charging is off scale."),
        Axis(label=say("Flow per dry coal"), unit="kmol/t per h"),
        over_time(("gas_flow_kmol_t_h", say("Gas"), "gas")),
        cut_start=True,
    ),
    OvenChart(
        "devolatilisation",
        say("Degree of devolatilisation"),
        say("The share of the dry, ash-free coal that each place has released; steep while it is plastic."),
        Axis(label=say("Released, Z"), unit="%"),
        _release,
        wide=True,
    ),
]
