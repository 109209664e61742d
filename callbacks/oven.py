"""The Oven page."""

from typing import Any

from dash import Input, Output, State, callback, html

from callbacks.scenario import SCENARIO, accepted, apply, requested
from callbacks.shell import download, pressed
from callbacks.support.cache import simulated
from callbacks.support.calls import call
from callbacks.support.guards import explain, scenario_of, users_display
from cokesim.errors import InputError
from cokesim.files.scenarios import changes_from
from cokesim.operating.good_push import MARGIN, good_push, good_push_label
from cokesim.oven.advice import lacks_shared_walls
from cokesim.oven.charts import GROUPS, OVEN_CHARTS
from cokesim.oven.charts.tables import summary_table, workbook
from cokesim.oven.modes import in_effect
from cokesim.oven.plant_limits import in_words
from cokesim.oven.result import Result
from cokesim.oven.sharing import share_walls
from cokesim.oven.summary import KEY_FIGURES
from cokesim.report.units import conversion, convert, convert_text
from cokesim.scenario import Scenario
from layouts.oven import TABLES, TILES, chart_cards
from layouts.results import figures, item_card


def _key_figures(result: Result, baseline: Result | None, unit: str) -> list[list[str]]:
    s = result.scenario
    tiles = []
    for name, decimals in TILES.items():
        if s.programmed and name == "fuel_heat_mj_kg":
            continue
        axis, value = KEY_FIGURES[name], result.summary[name]
        before = baseline.summary[name] if baseline else None
        shown = conversion(axis.unit, unit)[2]
        text = "never" if value is None else f"{convert(value, axis.unit, unit):.{decimals}f} {shown}"
        change = ""
        if value is not None and before is not None:
            change = f"{convert(value - before, axis.unit, unit, difference=True):+z.{decimals}f}"
        tiles.append([name, axis.label, text, change])
    return tiles


def _notices(result: Result, baseline: Result | None, unit: str) -> list[list[str]]:
    lines = [(notice.text, "alarm" if notice.alarm else "") for notice in result.notices]
    if baseline:
        changes = "; ".join(changes_from(in_effect(result), in_effect(baseline))) or "nothing yet"
        lines.append((f"Changed from the baseline (dotted): {changes}", "changes"))
    return [[convert_text(text, unit), kind] for text, kind in lines]


@callback(
    Output("oven-charts", "children"),
    Output("over-the-height", "hidden"),
    Input("oven-tab", "value"),
    Input("unit", "value"),
)
def show_tab(tab: str, unit: str) -> Any:
    # A table is on the page only under its own tab, so that it costs the other tabs no request.
    table = html.Div(id=TABLES[tab]) if tab in TABLES else None
    return chart_cards(tab, unit) if tab in GROUPS else table, tab != "height"


@callback(
    Output("all-figures", "children"), Input("scenario", "data"), Input("baseline", "data"), Input("unit", "value")
)
def show_all_figures(values: Any, pinned: Any, unit: str) -> Any:
    return values and item_card(summary_table(*requested({"entries": values, "baseline": pinned})), unit)


def _page(result: Result, baseline: Result | None, charts: list[Any], unit: str) -> dict[str, Any]:
    sound = result.scenario.programmed or result.sound
    return {
        "verdict": convert_text(result.verdict, unit),
        "alarm": any(notice.alarm for notice in result.notices),
        "fix": "" if sound else convert_text(good_push_label(result, baseline), unit),
        "ownFlues": lacks_shared_walls(result.scenario),
        "keyFigures": _key_figures(result, baseline, unit),
        "notices": _notices(result, baseline, unit),
        "figures": figures((OVEN_CHARTS[name].chart(result, baseline) for name in OVEN_CHARTS if name in charts), unit),
    }


@call
def solve(request: Any, last_good: Any, charts: Any) -> dict[str, Any]:
    """All that a slider needs, from one request and one solution. `charts` are those in view, on the Oven page only."""
    unit = users_display()
    try:
        cases = requested(request)
        answer: dict[str, Any] = {"accepted": accepted(*cases, request.get("named"), unit)}
    except InputError as error:
        answer = {"error": explain(error, unit) + " The results are those of the last good entry."}
        answer["invalid"] = [name for name in Scenario.inputs() if f"({name})" in str(error)]
        if last_good is None:
            return answer
        cases = requested(last_good)
    return answer | ({"oven": _page(*cases, charts, unit)} if isinstance(charts, list) else {})


@callback(Input("fix", "n_clicks"), SCENARIO, State("baseline", "data"), prevent_initial_call=True)
def fix_firing(_: int, values: Any, pinned: Any) -> None:
    pressed()
    now, baseline = requested({"entries": values, "baseline": pinned})
    fired = simulated(good_push(now, baseline))
    outcome = f"That is {fired.firing}. The axis ends at {fired.figure('axis_temperature_c'):.0f} °C."
    if near := [limit for limit in fired.limits if limit.margin < MARGIN + 1]:
        outcome += f" The firing is bound by {in_words(near)}."
    apply(fired.scenario, now.scenario, outcome)


@callback(Input("share-walls", "n_clicks"), SCENARIO, prevent_initial_call=True)
def give_shared_walls(_: int, values: Any) -> None:
    pressed()
    scenario = scenario_of(values)
    apply(share_walls(scenario), scenario, "Coking time, heat consumption and flue reading stay as they were.")


@callback(Input("workbook", "n_clicks"), SCENARIO, State("baseline", "data"), prevent_initial_call=True)
def save_workbook(_: int, values: Any, pinned: Any) -> None:
    pressed()
    baseline = pinned and simulated(scenario_of(pinned))
    download(
        workbook(simulated(scenario_of(values)), baseline, users_display(), for_reading=True), "cokesim-results.xlsx"
    )
