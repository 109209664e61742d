"""The Oven page."""

from typing import Any

from dash import Input, Output, State, callback, html
from dash.exceptions import PreventUpdate

from callbacks.scenario import SCENARIO, apply, requested
from callbacks.shell import download, pressed
from callbacks.support.cache import simulated
from callbacks.support.calls import call
from callbacks.support.guards import scenario_of, users_unit
from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from, from_link
from cokesim.oven.charts import FIGURES, GROUPS
from cokesim.oven.charts.tables import summary_table, workbook
from cokesim.oven.modes import in_effect
from cokesim.oven.result import Result
from cokesim.oven.summary import FIGURES as QUANTITIES
from cokesim.oven.targets import good_push, good_push_label
from cokesim.report.units import UNIT, conversion, convert, convert_text
from layouts.oven import KEY_FIGURES, chart_cards, key_figure
from layouts.results import figures, figures_id, item_card


def _key_figures(result: Result, baseline: Result | None, unit: str) -> list[Any]:
    s = result.scenario
    tiles = []
    for name, decimals in KEY_FIGURES.items():
        if s.programmed and name == "fuel_heat_mj_kg":
            continue
        axis, value = QUANTITIES[name], result.summary[name]
        before = baseline.summary[name] if baseline else None
        shown = conversion(axis.unit, unit)[2]
        text = "never" if value is None else f"{convert(value, axis.unit, unit):.{decimals}f} {shown}"
        change = ""
        if value is not None and before is not None:
            change = f"{convert(value - before, axis.unit, unit, difference=True):+z.{decimals}f}"
        tiles.append(key_figure(name, axis.label, text, change))
    return tiles


def _notices(result: Result, baseline: Result | None, unit: str) -> Any:
    lines = [(notice.text, "alarm" if notice.alarm else "") for notice in result.notices]
    if baseline:
        changes = "; ".join(changes_from(in_effect(result), in_effect(baseline))) or "nothing yet"
        lines.append((f"Changed from the baseline (dotted): {changes}", "changes"))
    return html.Ul([html.Li(convert_text(text, unit), className=kind) for text, kind in lines], className="notices")


@callback(
    Output("oven-charts", "children"),
    Output("over-the-height", "hidden"),
    Input("oven-tab", "value"),
    Input("unit", "value"),
)
def show_tab(tab: str, unit: str) -> Any:
    return chart_cards(tab, unit) if tab in GROUPS else None, tab != "height"


# No wildcard among these outputs: while one matches nothing, Dash keeps answers that were overtaken.
@callback(
    Output("all-figures", "children"),
    Output("verdict", "children"),
    Output("verdict", "className"),
    Output("fix", "hidden"),
    Output("fix", "children"),
    Output("key-figures", "children"),
    Output("notices", "children"),
    Output(figures_id("oven"), "data"),
    Input("request", "data"),  # not the accepted scenario, which would cost every drag a second round trip
    Input("in-view", "data"),
    Input("oven-tab", "value"),
    Input("unit", "value"),
    SCENARIO,
    State("baseline", "data"),
)
def draw(request: Any, in_view: list[str] | None, tab: str, unit: str, last_good: Any, pinned: Any) -> Any:
    try:
        result, baseline = requested(request)
    except InputError:  # the sidebar says why
        if last_good is None:
            raise PreventUpdate from None
        result, baseline = requested({"entries": last_good, "baseline": pinned})
    charts = [FIGURES[name].chart(result, baseline) for name in FIGURES if name in (in_view or ())]
    alarm = any(notice.alarm for notice in result.notices)
    return (
        item_card(summary_table(result, baseline), unit) if tab == "figures" else None,
        convert_text(result.verdict, unit),
        "verdict alarm" if alarm else "verdict",
        result.scenario.programmed or all(notice.kind == "remark" for notice in result.notices),
        convert_text(good_push_label(result.scenario), unit),
        _key_figures(result, baseline, unit),
        _notices(result, baseline, unit),
        figures(charts, unit),
    )


@callback(Input("fix", "n_clicks"), SCENARIO, prevent_initial_call=True)
def fix_firing(_: int, values: Any) -> None:
    pressed()
    scenario = scenario_of(values)
    fired = good_push(scenario)
    above = simulated(fired).figure("axis_temperature_c") - fired.push_temperature_c
    apply(
        fired, scenario, f"That is {simulated(fired).firing}. The axis ends {above:z.0f} K above the push temperature."
    )


@call
def oven_figures(link: Any, names: Any, unit: Any) -> dict[str, Any]:
    """For printing, which needs the charts that are out of view too."""
    scenario, pinned = from_link(str(link))
    result, baseline = requested({"entries": scenario.values(), "baseline": pinned and pinned.values()})
    return figures(
        (FIGURES[name].chart(result, baseline) for name in FIGURES if name in names), UNIT.check("unit", unit)
    )


@callback(Input("workbook", "n_clicks"), SCENARIO, State("baseline", "data"), prevent_initial_call=True)
def save_workbook(_: int, values: Any, pinned: Any) -> None:
    pressed()
    baseline = pinned and simulated(scenario_of(pinned))
    download(workbook(simulated(scenario_of(values)), baseline, users_unit()), "cokesim-results.xlsx")
