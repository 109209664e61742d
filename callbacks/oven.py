"""The Oven page."""

from typing import Any

from dash import Input, Output, State, html

from callbacks.batteries import battery_bar, is_battery
from callbacks.scenario import SCENARIO, accepted, apply, requested, small_print
from callbacks.shell import download, pressed
from callbacks.support.cache import simulated
from callbacks.support.calls import call
from callbacks.support.guards import scenario_of
from callbacks.support.languages import callback, users_display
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
from cokesim.scenario.origins import ABOUT_ITSELF
from cokesim.wording import Display, listing, quantity, render, say
from cokesim.wording.numbers import written
from cokesim.wording.units import conversion
from layouts.oven import TILES, chart_cards
from layouts.reader import page_display
from layouts.results import figures, item_card


def _tile(name: str, result: Result, baseline: Result | None, display: Display) -> list[str]:
    """A key figure's name, its label, its value, and its change from the baseline."""
    axis, decimals = KEY_FIGURES[name], TILES[name]
    value = result.summary[name]
    before = baseline.summary[name] if baseline else None
    text = say("never") if value is None else quantity(value, axis.unit, f".{decimals}f")
    change = ""
    if value is not None and before is not None:
        change = written(value - before, f"+z.{decimals}f", conversion(axis.unit, display, difference=True))
    return [name, render(axis.label, display), render(text, display), change]


def _key_figures(result: Result, baseline: Result | None, display: Display) -> list[list[str]]:
    names = list(TILES)
    if result.scenario.programmed:  # no gas is burnt
        names.remove("fuel_heat_mj_kg")
    return [_tile(name, result, baseline, display) for name in names]


def _against_baseline(result: Result, baseline: Result, battery: Any) -> str:
    changes = changes_from(in_effect(result), in_effect(baseline))
    if is_battery(baseline, battery):  # the bar above lists the changes
        return say("The dotted curves are the battery's.") if changes else ""
    if changes:
        return say("Changed from the baseline (dotted): {changes}", changes=listing(changes, ";"))
    return say("Changed from the baseline (dotted): nothing yet")


def _notices(result: Result, baseline: Result | None, battery: Any, display: Display) -> list[list[str]]:
    """The lines under the key figures, each with its CSS class."""
    lines: list[tuple[str, str]] = [(notice.text, "alarm" if notice.alarm else "") for notice in result.notices]
    if baseline and (line := _against_baseline(result, baseline, battery)):
        lines.append((line, "changes"))
    return [[render(text, display), css_class] for text, css_class in lines]


@callback(
    Output("oven-charts", "children"),
    Output("over-the-height", "hidden"),
    Input("oven-tab", "value"),
    Input("unit", "value"),
)
def show_tab(tab: str, unit: str) -> Any:
    if tab == "height":
        return None, False
    if tab == "figures":  # the table is on the page only under its own tab, so that it costs the others no request
        return html.Div(id="all-figures"), True
    return chart_cards(tab if tab in GROUPS else next(iter(GROUPS)), page_display(unit)), True


@callback(
    Output("all-figures", "children"), Input("scenario", "data"), Input("baseline", "data"), Input("unit", "value")
)
def show_all_figures(values: Any, pinned: Any, unit: str) -> Any:
    if not values:
        return None
    result, baseline = requested({"entries": values, "baseline": pinned})
    return item_card(summary_table(result, baseline), page_display(unit))


def _page(
    result: Result, baseline: Result | None, battery: Any, in_view: list[Any], display: Display
) -> dict[str, Any]:
    """All that assets/oven.js shows, with only the charts that are in view."""
    needs_no_fix = result.scenario.programmed or result.sound
    charts = [declared.chart(result, baseline) for name, declared in OVEN_CHARTS.items() if name in in_view]
    return {
        "verdict": render(result.finding, display),
        "alarm": result.alarmed,
        "fix": "" if needs_no_fix else render(good_push_label(result, baseline), display),
        "ownFlues": lacks_shared_walls(result.scenario),
        "keyFigures": _key_figures(result, baseline, display),
        "notices": _notices(result, baseline, battery, display),
        "figures": figures(charts, display),
    }


@call
def solve(request: Any, last_good: Any, charts: Any) -> dict[str, Any]:
    """All that a slider's step changes, in one answer. `charts` names those in view, and is None on other pages.

    A request that is refused gets its error, the names of the boxes to mark, and the results of `last_good`.
    """
    display = users_display()
    battery = request.get("battery") if isinstance(request, dict) else None
    answer: dict[str, Any]
    try:
        result, baseline = requested(request)
        answer = {
            "accepted": accepted(result, baseline, request.get("named")),
            "bar": battery_bar(result, baseline, battery, display),
        }
    except InputError as error:
        message = listing([error.message, say("The results are those of the last good entry.")], " ")
        answer = {"error": render(message, display), "invalid": error.inputs}
        if last_good is None:
            return answer
        result, baseline = requested(last_good)
    answer["smallPrint"] = small_print(result, baseline, display)
    if isinstance(charts, list):
        answer["oven"] = _page(result, baseline, battery, charts, display)
    return answer


@call
def print_oven(last_good: Any, charts: Any) -> dict[str, Any]:
    """The page with the charts of these names, and each input that has an effect: paper has no sidebar."""
    display = users_display()
    result, baseline = requested(last_good)
    shown = in_effect(result)
    names = [name for name, value in shown if shown.acts(name) and name not in ABOUT_ITSELF and value not in (None, ())]
    inputs = [[render(shown.label(name), display), render(shown.describe(name), display)] for name in names]
    return {"oven": _page(result, baseline, None, list(charts), display), "inputs": inputs}


@callback(Input("fix", "n_clicks"), SCENARIO, State("baseline", "data"), prevent_initial_call=True)
def fix_firing(_: int, values: Any, pinned: Any) -> None:
    pressed()
    now, baseline = requested({"entries": values, "baseline": pinned})
    fired = simulated(good_push(now, baseline))
    axis = fired.figure("axis_temperature_c")
    outcome = [say("That is {firing}. The axis ends at {axis:.0f °C}.", firing=fired.firing, axis=axis)]
    if near := [limit for limit in fired.limits if limit.margin < MARGIN + 1]:
        outcome.append(say("The firing is bound by {limits}.", limits=in_words(near)))
    apply(fired.scenario, now.scenario, listing(outcome, " "))


@callback(Input("share-walls", "n_clicks"), SCENARIO, prevent_initial_call=True)
def give_shared_walls(_: int, values: Any) -> None:
    pressed()
    scenario = scenario_of(values)
    apply(share_walls(scenario), scenario, say("Coking time, heat consumption and flue reading stay as they were."))


@callback(Input("workbook", "n_clicks"), SCENARIO, State("baseline", "data"), prevent_initial_call=True)
def save_workbook(_: int, values: Any, pinned: Any) -> None:
    pressed()
    result = simulated(scenario_of(values))
    baseline = simulated(scenario_of(pinned)) if pinned else None
    download(workbook(result, baseline, users_display(), for_reading=True), "cokesim-results.xlsx")
