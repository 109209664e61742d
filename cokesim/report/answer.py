"""The Report: a verdict, figures for programs, warnings, and charts and tables."""

from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING, Any, Self

from pydantic import ConfigDict, Field

from cokesim.report.display import for_display
from cokesim.report.figure import to_plotly
from cokesim.report.items import Chart, Data, Table
from cokesim.report.markup import table_html
from cokesim.report.tabulate import as_table
from cokesim.report.writer import all_rows
from cokesim.wording import METRIC, AnyText, listing, render, say

if TYPE_CHECKING:
    import pandas as pd


class Report(Data):
    """What an analysis returns, a command prints and a page shows.

    Public are `verdict`, `summary`, `warnings`, `tables` and `charts`, all in English and metric units.
    """

    model_config = ConfigDict(serialize_by_alias=True)

    # These two are given as `verdict` and `warnings`. They stay Words, for whatever shows them in other units.
    finding: AnyText = Field(default="", alias="verdict")
    summary: dict[str, Any] = {}  # for programs: plain JSON, names carry their unit, None for no value
    notes: list[AnyText] = Field(default=[], alias="warnings")
    items: list[Chart | Table] = []
    main: str = ""  # the name of the item that answers best; by default the first table, or else the first chart

    @property
    def verdict(self) -> str:
        """The answer in plant words: a sentence or a few."""
        return render(self.finding)

    @property
    def warnings(self) -> list[str]:
        """What to know before relying on the answer."""
        return [render(note) for note in self.notes]

    def warning_first(self, warnings: Iterable[str]) -> Self:
        return self.but(notes=list(dict.fromkeys([*warnings, *self.notes])))

    def main_item(self) -> Chart | Table:
        if self.main:
            return {item.name: item for item in self.items}[self.main]
        return next((item for item in self.items if isinstance(item, Table)), self.items[0])

    @property
    def tables(self) -> dict[str, "pd.DataFrame"]:
        """The numbers of every chart and table, by name, as their CSV files hold them."""
        import pandas as pd

        found = {}
        for item in self.items:
            header, *rows = all_rows(as_table(for_display(item, METRIC)))
            found[item.name] = pd.DataFrame(rows, columns=header)
        return found

    @property
    def charts(self) -> dict[str, Any]:
        """Every chart as a `plotly.graph_objects.Figure`, by name."""
        return {item.name: to_plotly(for_display(item, METRIC)) for item in self.items if isinstance(item, Chart)}

    def _repr_html_(self) -> str:
        notes = self.warnings
        if names := [item.name for item in self.items if isinstance(item, Chart)]:
            notes.append(say("In .charts: {names}.", names=listing(names)))
        tables = [table_html(for_display(item, METRIC)) for item in self.items if isinstance(item, Table)]
        return "".join([f"<p><b>{escape(self.verdict)}</b></p>", *(f"<p>{escape(n)}</p>" for n in notes), *tables])
