"""Charts, tables and reports as components. assets/plots.js draws them and assets/export.js saves them."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import dash_ag_grid as dag
from dash import dcc, html
from dash.development.base_component import Component

from cokesim.report import Cell, Chart, Report, Table
from cokesim.report.display import for_display
from cokesim.report.figure import Figure, to_figure
from cokesim.report.markup import ShownCell, shown_rows
from cokesim.report.writer import all_rows
from cokesim.wording import Display, render, say
from cokesim.wording.languages import ENGLISH
from layouts.forms import attributes, options
from layouts.units import worded

LONG_TABLE = 100  # rows; beyond this a grid draws only those in view
SHORT_CELL = 20  # characters; a shorter text stays on one line


def card(
    name: str,
    title: str,
    reading: str,
    body: Sequence[Component],
    kind: str,
    hint: str = "",
    exports: bool = True,
    **data: Any,
) -> Component:
    """The frame of a chart or a table, usually with export buttons. Its texts are written out already."""
    head: list[Component] = [html.H2(title)]
    if "chart" in kind.split():
        head.append(html.Button(say("Zoom out"), className="unzoom", hidden=True))
    for file in ("PNG", "CSV") if exports else ():
        label = say("{title} as {format}", title=title, format=file)
        head.append(html.Button(file, className="export", **attributes(data_export=file, aria_label=label)))
    below: list[str | Component] = [reading]
    if hint:
        below.append(html.Span([" ", hint], className="no-print"))
    return html.Section(
        [html.Div(head, className="card-head"), *body, html.P(below, className="reading")],
        className=f"card {kind}",
        key=name,
        **attributes(data_name=name, **data),
    )


def figures_id(page: str) -> dict[str, str]:
    """The id of a page's store of figures by name.

    Set that store as an Output. Dash then drops a late answer, which it does not do for `set_props`.
    """
    return {"figures": page}


def figures(charts: Iterable[Chart], display: Display) -> dict[str, Figure]:
    """The charts as Plotly draws them, by name."""
    return {chart.name: to_figure(for_display(chart, display)) for chart in charts}


def chart_card(
    name: str,
    title: str,
    reading: str,
    wide: bool = False,
    figure: Figure | None = None,
    hint: str = "",
    exports: bool = True,
) -> Component:
    """A chart's card. Without a figure, it waits for one of its name in the page's store of figures."""
    given = {"data_figure": json.dumps(figure)} if figure else {}
    plot = html.Div(className="plot", role="img", **attributes(aria_label=title, **given))
    return card(
        name, title, reading, [plot, html.Div(className="player")], "chart wide" if wide else "chart", hint, exports
    )


def _cell_class(cell: ShownCell) -> str:
    classes = []
    if cell.among_numbers:
        classes.append("figure")
    if cell.flagged:
        classes.append("miss")
    if "figure" not in classes and len(cell.text) < SHORT_CELL:
        classes.append("short")
    return " ".join(classes)


def _case_link(query: str, takes: bool) -> Component:
    """A link that sets the sliders to a row's case. One that takes the case stays on the page; any other opens it."""
    if takes:
        return html.A(say("Take"), href=f"./what-if?{query}", className="case button")
    return html.A(say("Open"), href=f"./?{query}", className="case")


def _plain_table(table: Table) -> Component:
    header, *rows = shown_rows(table, grouped=True)
    heads = [html.Th(cell.text, scope="col", className="figure" if cell.among_numbers else "") for cell in header]
    lines = [[html.Td(cell.text, className=_cell_class(cell)) for cell in row] for row in rows]
    if table.cases:
        heads.insert(0, html.Th(say("Sliders") if table.takes_cases else say("Oven"), scope="col"))
        for line, query in zip(lines, table.cases, strict=True):
            line.insert(0, html.Td(_case_link(query, table.takes_cases) if query else ""))
    content = html.Table([html.Thead(html.Tr(heads)), html.Tbody([html.Tr(line) for line in lines])])
    return html.Div(content, className="scroll", tabIndex=0, role="group", **attributes(aria_label=table.title))


def _sortable(value: Cell, shown: ShownCell) -> Cell:
    """A cell of a long table. A number keeps the digits that it is shown with, but stays a number to sort by."""
    return float(shown.text) if isinstance(value, float) else value


def _grid(table: Table) -> Component:
    header, *rows = all_rows(table)
    columns: list[dict[str, Any]] = [{"field": str(i), "headerName": text} for i, text in enumerate(header)]
    data = [
        {str(i): _sortable(value, shown[i]) for i, value in enumerate(row)}
        for row, shown in zip(rows, shown_rows(table.but(language=ENGLISH))[1:], strict=True)
    ]
    if table.cases:
        link = {"field": "case", "headerName": say("Oven"), "cellRenderer": "CaseLink", "minWidth": 80, "maxWidth": 80}
        columns.insert(0, link)
        data = [{**row, "case": query} for row, query in zip(data, table.cases, strict=True)]
    default: dict[str, Any] = {"flex": 1, "minWidth": 130, "wrapHeaderText": True, "autoHeaderHeight": True}
    default["valueFormatter"] = {"function": "inLanguage(params.value)"}  # see assets/router.js
    return dag.AgGrid(columnDefs=columns, rowData=data, defaultColDef=default)


def item_card(item: Chart | Table, display: Display, exports: bool = True) -> Component:
    """The card of a chart or a table, in the reader's units."""
    item = for_display(item, display)
    if isinstance(item, Chart):
        return chart_card(item.name, item.title, item.reading, item.wide, to_figure(item), item.hint, exports)
    body = _grid(item) if len(item.rows) > LONG_TABLE else _plain_table(item)
    return card(
        item.name, item.title, item.reading, [body], "wide", item.hint, exports, data_item=item.model_dump_json()
    )


def notes(texts: Sequence[str], display: Display) -> Component:
    """A list of warnings."""
    return html.Ul([html.Li(render(text, display)) for text in texts], className="notices")


def report_view(report: Report, display: Display) -> list[Component]:
    """A report's verdict, its warnings, and a card for each of its charts and tables."""
    return [
        html.P(render(report.finding, display), className="answer", role="status"),
        notes(report.notes, display),
        html.Div([item_card(item, display) for item in report.items], className="cards"),
    ]


def report_id(name: str) -> dict[str, str]:
    """The id of the store that holds a job's report."""
    return {"report": "data", "job": name}


def job_panel(name: str, label: str, *buttons: Component, eager: bool = False) -> Component:
    """A button for a job of callbacks.support.jobs, with its progress, its cancel button and its report.

    An eager job runs when it first comes into view.
    """
    controls = [
        html.Button(worded(label), id={"run": name}, className="primary"),
        html.Button(say("Cancel"), className="cancel"),
        html.Progress(max="1", **attributes(aria_label=say("Progress"))),
        *buttons,
        html.Span(
            say("Inputs have changed since this was computed."), id={"stale": name}, className="stale", hidden=True
        ),
    ]
    return html.Div(
        [html.Div(controls, className="row"), dcc.Store(report_id(name)), html.Div(id={"report": "view", "job": name})],
        className="job eager" if eager else "job",
        **attributes(data_job=name),
    )


def tabs(name: str | dict[str, str], labels: Mapping[str, str], chosen: str = "") -> Component:
    """Radio buttons dressed as tabs, which arrow keys can work. They open on `chosen`, or else on the first."""
    value = chosen or next(iter(labels))
    return dcc.RadioItems(
        options(labels), value, id=name, className="tabs", persistence=True, persistence_type="session"
    )


def tabbed(name: str, panels: Mapping[str, tuple[str, Sequence[Component]]], chosen: str = "") -> list[Component]:
    """Tabs whose panels all stay on the page, so that entries and results survive a look at another."""
    bodies = [
        html.Div(list(body), id={"tabs": name, "panel": key}, className="panel", hidden=True)
        for key, (_, body) in panels.items()
    ]
    return [tabs({"tabs": name}, {key: label for key, (label, _) in panels.items()}, chosen), *bodies]


def intro(*parts: str | Component) -> Component:
    """A paragraph that introduces a panel. Quantities in its texts follow the Units menu."""
    return html.P([worded(part) if isinstance(part, str) else part for part in parts], className="intro")
