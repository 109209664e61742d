"""The figures of one cycle, in the groups that the Oven page shows as tabs."""

from typing import NamedTuple

from cokesim.oven.charts import fronts, gas, heat, temperatures
from cokesim.oven.charts.building import OvenChart
from cokesim.oven.result import Result
from cokesim.report import Chart


class Group(NamedTuple):
    label: str
    figures: list[OvenChart]


GROUPS = {
    "temperatures": Group("Temperatures", temperatures.FIELDS),
    "fronts": Group("Fronts", fronts.PLASTIC),
    "gas": Group("Gas and yields", gas.PRODUCTS),
    "standpipe": Group("Standpipe", gas.RAW_GAS),
    "wall": Group("Wall storage", heat.WALL),
    "heat": Group("Heat balance", heat.BALANCE),
    "rates": Group("Heating rates", temperatures.RATES),
    "moisture": Group("Moisture", fronts.MOISTURE),
}
OVEN_CHARTS = {figure.name: figure for group in GROUPS.values() for figure in group.figures}


def all_charts(result: Result, baseline: Result | None = None) -> list[Chart]:
    return [figure.chart(result, baseline) for figure in OVEN_CHARTS.values()]
