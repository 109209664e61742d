"""The charts of one cycle, in the groups that the Oven page shows as tabs."""

from typing import NamedTuple

from cokesim.oven.charts import fronts, gas, heat, temperatures
from cokesim.oven.charts.building import OvenChart
from cokesim.oven.result import Result
from cokesim.report import Chart
from cokesim.wording import say


class Group(NamedTuple):
    label: str
    figures: list[OvenChart]


GROUPS = {
    "temperatures": Group(say("Temperatures"), temperatures.FIELDS),
    "fronts": Group(say("Fronts"), fronts.PLASTIC),
    "gas": Group(say("Gas and yields"), gas.PRODUCTS),
    "standpipe": Group(say("Standpipe"), gas.RAW_GAS),
    "wall": Group(say("Wall storage"), heat.WALL),
    "heat": Group(say("Heat balance"), heat.BALANCE),
    "rates": Group(say("Heating rates"), temperatures.RATES),
    "moisture": Group(say("Moisture"), fronts.MOISTURE),
}
OVEN_CHARTS = {figure.name: figure for group in GROUPS.values() for figure in group.figures}


def all_charts(result: Result, baseline: Result | None = None) -> list[Chart]:
    """Every chart of the Oven page, in the order of its tabs."""
    return [figure.chart(result, baseline) for figure in OVEN_CHARTS.values()]
