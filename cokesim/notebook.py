"""`simulate` as Python's users get it. The model's own Result knows nothing of charts; this one shows itself."""

from typing import Any

from cokesim.oven import result as model
from cokesim.oven.charts.tables import run_report
from cokesim.scenario import Scenario


class Result(model.Result):
    """One cycle of an oven.

    Public are `scenario`, `summary`, `warnings`, `verdict`, `history`, `temperatures` and `charts`. The other
    attributes are the package's own and may change.
    """

    @property
    def charts(self) -> dict[str, Any]:
        """The Oven page's charts as Plotly figures, by name."""
        return run_report(self).charts

    def _repr_html_(self) -> str:
        return run_report(self)._repr_html_()


def simulate(scenario: Scenario) -> Result:
    """The oven in its periodic state, where each cycle leaves the wall as it found it.

    >>> simulate(Scenario(moisture_pct=8)).verdict
    'Ready after 16.0 h, soaks 2.0 h'
    """
    return Result.periodic(scenario)
