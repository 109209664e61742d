"""An analysis's panel, and a page of them, from their declarations."""

from collections.abc import Callable

from dash import html
from dash.development.base_component import Component

from cokesim.analysis import BATTERY_PAGE, Analysis, Upload
from cokesim.catalogue import ANALYSES
from cokesim.inputs import Settings
from cokesim.scenario import Scenario
from cokesim.scenario.declarations import USUAL_FLUE_LIMITS
from cokesim.version import __version__
from cokesim.wording import say
from layouts.files import file_panel
from layouts.forms import attributes, editable_grid, fields, form, form_name
from layouts.results import intro, job_panel, tabbed
from layouts.units import worded

# Under the exports of an answer in which the scenario played no part.
PLAIN_CAPTION = say("cokesim {version}.", version=__version__)
# By analysis, the values that are in effect for boxes that are left empty.
WHEN_EMPTY = {"setup": {"flue_min_c": USUAL_FLUE_LIMITS[0], "flue_max_c": USUAL_FLUE_LIMITS[1]}}


def _schedule_editor() -> list[Component]:
    columns = {"from": say("From (% of the cycle)"), "gas": say("Gas (% of the gas flow)")}
    return [
        intro(say("Each row holds until the next; 0 is a pause. Every page follows the schedule.")),
        editable_grid("schedule-grid", columns, 210),
    ]


def _blend_editor() -> list[Component]:
    return [intro(say("Or type the coals here.")), editable_grid("blend-grid", {}, 270)]


# By analysis, its table to type in. callbacks/schedule.py and callbacks/blend.py fill and read them.
EDITORS: dict[str, Callable[[], list[Component]]] = {"schedule": _schedule_editor, "blend": _blend_editor}


def _owner(analysis: Analysis, part: Upload | type[Settings]) -> Analysis:
    """The analysis on whose panel a file or a form stands. Of two on one page that share it, that is the first."""
    return next(each for each in ANALYSES if each.page == analysis.page and part in (each.file, *each.settings))


def _inputs(analysis: Analysis) -> list[Component]:
    """All that the user gives an analysis: its file, inputs of the scenario, its settings, and its table."""
    parts = []
    if analysis.own_inputs:
        parts.append(fields("scenario", {name: Scenario.inputs()[name] for name in analysis.own_inputs}))
    when_empty = WHEN_EMPTY.get(analysis.name, {})
    for model in analysis.settings:
        if _owner(analysis, model) is analysis:
            parts.append(form(form_name(model), model, defaults=analysis.page_defaults, when_empty=when_empty))
    if file := analysis.file:
        owner = _owner(analysis, file)
        if owner is not analysis:
            parts.append(intro(say("A file uploaded under “{tab}” is used too.", tab=owner.title)))
        elif "file" in analysis.needs:
            parts.insert(0, file_panel(file))
        else:
            parts.append(html.Details([html.Summary(say("Add a file of measurements")), file_panel(file)]))
    if analysis.name in EDITORS:
        parts += EDITORS[analysis.name]()
    if analysis.folded:
        return [html.Details([html.Summary(say("Settings")), *parts])]
    return parts


def answer(analysis: Analysis) -> Component:
    """The place for the report, with the buttons that start it, print it and apply it."""
    buttons = []
    if analysis.printed:
        buttons.append(html.Button(say("Print"), className="print once-done"))
    if analysis.apply and analysis.page != BATTERY_PAGE:
        buttons.append(html.Button(analysis.apply.button, id={"apply": analysis.name}, className="once-done primary"))
    if analysis.button:
        place = job_panel(analysis.name, analysis.button, *buttons, eager=analysis.eager)
    else:
        place = html.Div([html.Div(buttons, className="row"), html.Div(id=f"{analysis.name}-view")])
    if "scenario" in analysis.needs:
        return html.Div(place)
    return html.Div(place, **attributes(data_caption=PLAIN_CAPTION))


def question(analysis: Analysis) -> Component:
    """What an analysis answers, with the button for its example."""
    opening: list[str | Component] = [analysis.question]
    if analysis.trial:
        opening += [" ", html.Button(worded(analysis.trial.label), id={"trial": analysis.name})]
    return intro(*opening)


def panel(analysis: Analysis) -> list[Component]:
    """An analysis's question, its inputs, and the place for its answer."""
    return [question(analysis), *_inputs(analysis), answer(analysis)]


def page(key: str, chosen: str = "") -> list[Component]:
    """The analyses that name this page, each on a tab if there are several."""
    found = [analysis for analysis in ANALYSES if analysis.page == key]
    if len(found) == 1:
        return panel(found[0])
    return tabbed(key, {analysis.name: (analysis.title, panel(analysis)) for analysis in found}, chosen)
