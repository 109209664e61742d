"""An analysis's panel, and a page of them, from their declarations."""

from dash import html
from dash.development.base_component import Component

from cokesim.analysis import Analysis
from cokesim.catalogue import ANALYSES
from cokesim.scenario import Scenario
from cokesim.version import __version__
from layouts.files import file_panel
from layouts.forms import attributes, editable_grid, fields, form, form_name
from layouts.results import intro, job_panel, tabbed

# Tables to type in, which callbacks/schedule.py and callbacks/blend.py bring to life.
EDITORS = {
    "schedule": lambda: [
        intro("Each row holds until the next; 0 is a pause. Every page follows the schedule."),
        editable_grid("schedule-grid", {"from": "From (% of the cycle)", "gas": "Gas (% of the gas flow)"}, 210),
    ],
    "blend": lambda: [intro("Or type the coals here, on the model's bases."), editable_grid("blend-grid", {}, 270)],
}


def _owner(a: Analysis, part: object) -> Analysis:
    """A file or a form that two analyses of a page share stands in the first."""
    return next(each for each in ANALYSES if each.page == a.page and part in (each.file, *each.settings))


def _inputs(a: Analysis) -> list[Component]:
    found = [form(form_name(model), model, defaults=a.page_defaults) for model in a.settings if _owner(a, model) is a]
    if a.own_inputs:
        found.insert(0, fields("scenario", {name: Scenario.inputs()[name] for name in a.own_inputs}))
    if a.file and _owner(a, a.file) is not a:
        found.append(intro(f"If there is {a.file.noun} under “{_owner(a, a.file).title}”, it is used too."))
    elif a.file and "file" in a.needs:
        found.insert(0, file_panel(a.file))
    elif a.file:
        found.append(html.Details([html.Summary(f"Add {a.file.noun}"), file_panel(a.file)]))
    found += EDITORS.get(a.name, list)()
    return [html.Details([html.Summary("Settings"), *found])] if a.folded else found


def panel(a: Analysis) -> list[Component]:
    trial = [html.Button(a.trial.label, id={"trial": a.name})] if a.trial else []
    buttons = [html.Button("Print", className="print once-done")] * a.printed
    if a.apply:
        buttons.append(
            html.Button(f"Apply {a.apply.what} to the scenario", id={"apply": a.name}, className="once-done primary")
        )
    if a.button:
        answer = job_panel(a.name, a.button, *buttons, eager=a.eager)
    else:
        answer = html.Div([html.Div(buttons, className="row"), html.Div(id=f"{a.name}-view")])
    # Exports name the scenario, unless it played no part.
    source = {} if "scenario" in a.needs else attributes(data_caption=f"cokesim {__version__}.")
    return [intro(f"{a.question} ", *trial), *_inputs(a), html.Div(answer, **source)]


def page(key: str) -> list[Component]:
    found = [a for a in ANALYSES if a.page == key]
    return panel(found[0]) if len(found) == 1 else tabbed(key, {a.name: (a.title, panel(a)) for a in found})
