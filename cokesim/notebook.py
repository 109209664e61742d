"""The public `simulate` and `Result`, which add charts and a notebook's display to those of `oven.result`."""

from typing import Any

from cokesim.inputs import public
from cokesim.oven import result as model
from cokesim.oven.charts.tables import run_report
from cokesim.scenario import Scenario


class Result(model.Result):
    """One cycle of an oven, from charging to the push, as `simulate` gives it. All is in English and metric units.

    In a notebook it shows its verdict, warnings and key figures. Attributes that are not listed here may change.

    Attributes:
        scenario: The `Scenario` that was run.
        verdict: How the push turns out, in one line.
        warnings: What is wrong or doubtful, each with what to change.
        summary: The key figures, by names that end in their unit. A time that is never reached is None.
        history: A DataFrame of temperatures, fronts, yields and heat flows, with a row for each time step.
        temperatures: A DataFrame in °C, by time in h (rows) and by depth in mm (columns; negative in the wall).
        charts: The Oven page's charts as Plotly figures, by name.
    """

    @property
    def charts(self) -> dict[str, Any]:
        """The Oven page's charts as Plotly figures, by name."""
        return run_report(self).charts

    def _repr_html_(self) -> str:
        return run_report(self)._repr_html_()


@public
def simulate(scenario: Scenario) -> Result:
    """One cycle of the oven in its periodic state, where each cycle leaves the wall as it found it.

    A scenario that follows a flue programme has no such state: it runs once, from a wall of uniform temperature.

    >>> simulate(Scenario(moisture_pct=8)).verdict
    'Ready after 16.0 h, soaks 2.0 h'

    Args:
        scenario: The oven, its coal and how it is run.

    Returns:
        A `Result`. The main keys of its `summary` are `coking_time_h` (None for a green push), `soaking_time_h`,
        `cycle_time_h`, `gas_flow_mol_s`, `axis_temperature_c` (at the push), `flue_temperature_mean_c`,
        `wall_temperature_max_c`, `fuel_heat_mj_kg` (per dry coal) and `coke_kg_t`.
    """
    return Result.periodic(scenario)
