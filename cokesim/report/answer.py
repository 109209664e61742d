"""The Report: a verdict, figures for programs, warnings, and charts and tables."""

from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING, Any, Self

from cokesim.report.figure import to_plotly
from cokesim.report.items import Chart, Data, Table
from cokesim.report.markup import table_html
from cokesim.report.tabulate import as_table
from cokesim.report.writer import all_rows

if TYPE_CHECKING:
    import pandas as pd


class Report(Data):
    """What a study returns, a command prints and a page shows. All but `items` and `main` is public."""

    verdict: str = ""  # the answer, in one sentence of plant words
    summary: dict[str, Any] = {}  # for programs: plain JSON, names carry their unit, None for no value
    warnings: list[str] = []
    items: list[Chart | Table] = []
    main: str = ""  # the name of the item that answers best; by default the first table, or else the first chart

    def warning_first(self, warnings: Iterable[str]) -> Self:
        return self.but(warnings=list(dict.fromkeys([*warnings, *self.warnings])))

    def main_item(self) -> Chart | Table:
        if self.main:
            return {item.name: item for item in self.items}[self.main]
        return next((item for item in self.items if isinstance(item, Table)), self.items[0])

    @property
    def tables(self) -> dict[str, "pd.DataFrame"]:
        """The numbers of every chart and table, by name, as their CSV files hold them."""
        import pandas as pd

        found = {item.name: all_rows(as_table(item)) for item in self.items}
        return {name: pd.DataFrame(rows, columns=header) for name, (header, *rows) in found.items()}

    @property
    def charts(self) -> dict[str, Any]:
        """Every chart as a `plotly.graph_objects.Figure`, by name."""
        return {item.name: to_plotly(item) for item in self.items if isinstance(item, Chart)}

    def _repr_html_(self) -> str:
        names = ", ".join(item.name for item in self.items if isinstance(item, Chart))
        tables = [table_html(item) for item in self.items if isinstance(item, Table)]
        notes = [*self.warnings, *([f"In .charts: {names}."] if names else [])]
        return "".join([f"<p><b>{escape(self.verdict)}</b></p>", *(f"<p>{escape(n)}</p>" for n in notes), *tables])
