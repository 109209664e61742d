"""Charts, tables and reports as components. assets/export.js and assets/player.js work their buttons."""

from collections.abc import Mapping, Sequence
from typing import Any

import dash_ag_grid as dag
from dash import dcc, html
from dash.development.base_component import Component

from cokesim.charts.figure import Figure, to_figure
from cokesim.files.writer import all_rows
from cokesim.report import Cell, Chart, Report, Table
from cokesim.units import convert_text, in_unit
from layouts.forms import dom_id, options

GRAPH_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "displaylogo": False}
BLANK = {"layout": {"xaxis": {"visible": False}, "yaxis": {"visible": False}}}
LONG_TABLE = 100  # rows; beyond this a grid draws only those in view


def attributes(**data: str) -> dict[str, Any]:
    return {name.replace("_", "-"): value for name, value in data.items()}


def _card(name: str, title: str, reading: str, body: Sequence[Component], wide: bool, **data: str) -> Component:
    buttons = [
        html.Button(kind, className="export", **attributes(data_export=kind, aria_label=f"{title} as {kind}"))
        for kind in ("PNG", "CSV")
    ]
    return html.Section(
        [html.Div([html.H2(title), *buttons], className="card-head"), *body, html.P(reading, className="reading")],
        className="card wide" if wide else "card",
        **attributes(data_name=name, **data),
    )


def graph_id(owner: str, name: str) -> dict[str, str]:
    return {"graph": "still", "owner": owner, "name": name}


def frames_id(owner: str, name: str) -> dict[str, str]:
    return {"frames": "all", "owner": owner, "name": name}


def chart_card(
    owner: str,
    name: str,
    title: str,
    reading: str,
    *,
    wide: bool = False,
    figure: Figure | None = None,
    frames: tuple[int, float] | None = None,
) -> Component:
    """A callback can fill `graph_id`'s figure later; or, given `frames` (count and start), `frames_id`'s data."""
    if frames is None:
        body: list[Component] = [dcc.Graph(graph_id(owner, name), figure=figure or BLANK, config=GRAPH_CONFIG, responsive=True)]
    else:
        key, last = {"owner": owner, "name": name}, frames[0] - 1
        scrubber = {"scrubber": "time", **key}
        player = [
            html.Button("Play", className="play", **attributes(data_scrubber=dom_id(scrubber))),
            dcc.Slider(0, last, 1, None, round(frames[1] * last), id=scrubber, updatemode="drag", allow_direct_input=False),
            html.Span(id={"moment": "label", **key}, className="moment"),
        ]
        body = [
            dcc.Store(frames_id(owner, name), data=figure),
            dcc.Graph({"graph": "played", **key}, figure=BLANK, config=GRAPH_CONFIG, responsive=True, className="played"),
            html.Div(player, className="player", **attributes(data_label="Time")),
        ]
    return _card(name, title, reading, body, wide)


def show_number(value: Cell) -> str:
    if value is None or isinstance(value, str):
        return "–" if value is None else value
    return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.4g}"


def _plain_table(table: Table) -> Component:
    header, *rows = all_rows(table)
    cells = [[html.Td(show_number(v), className="" if isinstance(v, str) else "figure") for v in row] for row in rows]
    numeric = [not any(isinstance(row[i], str) for row in rows) for i in range(len(header))]
    heads = [html.Th(text, scope="col", className="figure" if n else "") for text, n in zip(header, numeric, strict=True)]
    if table.cases:
        heads.append(html.Th("Case", scope="col"))
        for row, query in zip(cells, table.cases, strict=True):
            row.append(html.Td(html.A("Open", href=f"./?{query}", className="case") if query else ""))
    content = html.Table([html.Thead(html.Tr(heads)), html.Tbody([html.Tr(row) for row in cells])])
    return html.Div(content, className="scroll", tabIndex=0, role="group", **attributes(aria_label=table.title))


def _grid(table: Table) -> Component:
    header, *rows = all_rows(table)
    columns: list[dict[str, Any]] = [{"field": str(i), "headerName": text} for i, text in enumerate(header)]
    data = [{str(i): float(f"{v:.5g}") if isinstance(v, float) else v for i, v in enumerate(row)} for row in rows]
    if table.cases:
        columns.insert(0, {"field": "case", "headerName": "Case", "cellRenderer": "CaseLink", "minWidth": 80, "maxWidth": 80})
        data = [{**row, "case": query} for row, query in zip(data, table.cases, strict=True)]
    default = {"flex": 1, "minWidth": 130, "wrapHeaderText": True, "autoHeaderHeight": True}
    return dag.AgGrid(columnDefs=columns, rowData=data, defaultColDef=default)  # type: ignore[no-any-return]


def item_card(owner: str, item: Chart | Table, unit: str) -> Component:
    item = in_unit(item, unit)
    if isinstance(item, Table):
        body = _grid(item) if len(item.rows) > LONG_TABLE else _plain_table(item)
        return _card(item.name, item.title, item.reading, [body], True, data_item=item.model_dump_json())
    frames = (len(item.frames.values), item.frames.start) if item.frames else None
    return chart_card(owner, item.name, item.title, item.reading, wide=item.wide, figure=to_figure(item), frames=frames)


def notes(texts: Sequence[str], unit: str) -> Component:
    return html.Ul([html.Li(convert_text(text, unit)) for text in texts], className="notices")


def report_view(owner: str, report: Report, unit: str) -> list[Component]:
    return [
        html.P(convert_text(report.verdict, unit), className="answer", role="status"),
        notes(report.warnings, unit),
        html.Div([item_card(owner, item, unit) for item in report.items], className="cards"),
    ]


def report_id(name: str) -> dict[str, str]:
    return {"report": "data", "job": name}


def job_panel(name: str, label: str, *buttons: Component) -> Component:
    """A button for a job of callbacks.support.jobs, with its progress, its cancel button and its report."""
    controls = [
        html.Button(label, id={"run": name}, className="primary"),
        html.Button("Cancel", className="cancel"),
        html.Progress(max="1", **attributes(aria_label="Progress")),
        *buttons,
    ]
    return html.Div(
        [html.Div(controls, className="row"), dcc.Store(report_id(name)), html.Div(id={"report": "view", "job": name})],
        className="job",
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


def intro(text: str) -> Component:
    return html.P(text, className="intro")
