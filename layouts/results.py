"""Charts, tables and reports as components. assets/plots.js draws them and assets/export.js saves them."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dash_ag_grid as dag
from dash import dcc, html
from dash.development.base_component import Component

from cokesim.report import Cell, Chart, Report, Table
from cokesim.report.figure import Figure, to_figure
from cokesim.report.markup import show_number
from cokesim.report.units import convert_text, in_unit
from cokesim.report.writer import all_rows
from layouts.forms import attributes, options

LONG_TABLE = 100  # rows; beyond this a grid draws only those in view


def card(name: str, title: str, reading: str, body: Sequence[Component], kind: str, **data: str) -> Component:
    buttons = [
        html.Button(file, className="export", **attributes(data_export=file, aria_label=f"{title} as {file}"))
        for file in ("PNG", "CSV")
    ]
    if "chart" in kind:
        buttons.insert(0, html.Button("Zoom out", className="unzoom", hidden=True))
    return html.Section(
        [html.Div([html.H2(title), *buttons], className="card-head"), *body, html.P(reading, className="reading")],
        className=f"card {kind}",
        key=name,
        **attributes(data_name=name, **data),
    )


def figures_id(page: str) -> dict[str, str]:
    """Of a page's store of figures by name. Set it as an Output: unlike `set_props`, a late answer is then dropped."""
    return {"figures": page}


def figures(charts: Iterable[Chart], unit: str) -> dict[str, Figure]:
    return {chart.name: to_figure(in_unit(chart, unit)) for chart in charts}


def chart_card(name: str, title: str, reading: str, wide: bool = False, figure: Figure | None = None) -> Component:
    """Without a figure, the card waits for one of its name in the page's store of figures."""
    given = {"data_figure": json.dumps(figure)} if figure else {}
    plot = html.Div(className="plot", role="img", **attributes(aria_label=title, **given))
    return card(name, title, reading, [plot, html.Div(className="player")], "chart wide" if wide else "chart")


def _look(value: Cell, among_numbers: bool) -> str:
    if among_numbers:
        return "figure"
    if not isinstance(value, str):
        return ""
    if value.startswith(("MISS", "TOLERANCE", "Wall too", "Flues too")):
        return "miss"
    return "short" if len(value) < 20 else ""


def _plain_table(table: Table) -> Component:
    header, *rows = all_rows(table)
    numeric = [any(isinstance(row[i], int | float) for row in rows) for i in range(len(header))]
    cells = [
        [html.Td(show_number(v), className=_look(v, n)) for v, n in zip(row, numeric, strict=True)] for row in rows
    ]
    heads = [
        html.Th(text, scope="col", className="figure" if n else "") for text, n in zip(header, numeric, strict=True)
    ]
    if table.cases:
        heads.insert(0, html.Th("Oven", scope="col"))
        for row, query in zip(cells, table.cases, strict=True):
            row.insert(0, html.Td(html.A("Open", href=f"./?{query}", className="case") if query else ""))
    content = html.Table([html.Thead(html.Tr(heads)), html.Tbody([html.Tr(row) for row in cells])])
    return html.Div(content, className="scroll", tabIndex=0, role="group", **attributes(aria_label=table.title))


def _grid(table: Table) -> Component:
    header, *rows = all_rows(table)
    columns: list[dict[str, Any]] = [{"field": str(i), "headerName": text} for i, text in enumerate(header)]
    data = [{str(i): float(f"{v:.5g}") if isinstance(v, float) else v for i, v in enumerate(row)} for row in rows]
    if table.cases:
        columns.insert(
            0, {"field": "case", "headerName": "Oven", "cellRenderer": "CaseLink", "minWidth": 80, "maxWidth": 80}
        )
        data = [{**row, "case": query} for row, query in zip(data, table.cases, strict=True)]
    default = {"flex": 1, "minWidth": 130, "wrapHeaderText": True, "autoHeaderHeight": True}
    return dag.AgGrid(columnDefs=columns, rowData=data, defaultColDef=default)


def item_card(item: Chart | Table, unit: str) -> Component:
    item = in_unit(item, unit)
    if isinstance(item, Table):
        body = _grid(item) if len(item.rows) > LONG_TABLE else _plain_table(item)
        return card(item.name, item.title, item.reading, [body], "wide", data_item=item.model_dump_json())
    return chart_card(item.name, item.title, item.reading, item.wide, to_figure(item))


def notes(texts: Sequence[str], unit: str) -> Component:
    return html.Ul([html.Li(convert_text(text, unit)) for text in texts], className="notices")


def report_view(report: Report, unit: str) -> list[Component]:
    return [
        html.P(convert_text(report.verdict, unit), className="answer", role="status"),
        notes(report.warnings, unit),
        html.Div([item_card(item, unit) for item in report.items], className="cards"),
    ]


def report_id(name: str) -> dict[str, str]:
    return {"report": "data", "job": name}


def job_panel(name: str, label: str, *buttons: Component, eager: bool = False) -> Component:
    """A button for a job of callbacks.support.jobs, with its progress, its cancel button and its report.

    An eager job runs when it first comes into view.
    """
    controls = [
        html.Button(label, id={"run": name}, className="primary"),
        html.Button("Cancel", className="cancel"),
        html.Progress(max="1", **attributes(aria_label="Progress")),
        *buttons,
        html.Span("Inputs have changed since this was computed.", id={"stale": name}, className="stale", hidden=True),
    ]
    return html.Div(
        [html.Div(controls, className="row"), dcc.Store(report_id(name)), html.Div(id={"report": "view", "job": name})],
        className="job eager" if eager else "job",
        **attributes(data_job=name),
    )


def tabs(name: str | dict[str, str], labels: Mapping[str, str]) -> Component:
    """Radio buttons dressed as tabs, which arrow keys can work."""
    return dcc.RadioItems(
        options(labels), next(iter(labels)), id=name, className="tabs", persistence=True, persistence_type="session"
    )


def tabbed(name: str, panels: Mapping[str, tuple[str, Sequence[Component]]]) -> list[Component]:
    """Tabs whose panels all stay on the page, so that entries and results survive a look at another."""
    bodies = [html.Div(list(body), id={"tabs": name, "panel": key}, hidden=True) for key, (_, body) in panels.items()]
    return [tabs({"tabs": name}, {key: label for key, (label, _) in panels.items()}), *bodies]


def intro(*text: str | Component) -> Component:
    return html.P(list(text), className="intro")
