"""The files of a battery's history of flue surveys, with the buttons that remove them."""

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.plant.survey.history import SurveyFile
from cokesim.plant.survey.kept import MOST_FILES, MOST_READINGS
from cokesim.plant.survey.reading import UNNAMED_SHEET
from cokesim.plant.survey.words import day_label
from cokesim.wording import Words, say, say_n
from layouts.forms import attributes

MOST_UNFOLDED = 7  # files


def afresh_button(kind: str) -> Component:
    question = say("Remove all files of this battery's history from the browser?")
    return dcc.ConfirmDialogProvider(html.Button(say("Start afresh")), id=f"afresh-{kind}", message=question)


def _described(file: SurveyFile) -> Words:
    days, count = [day_label(name) for name in file.surveys.day_names()], len(file.surveys.days)
    surveys = say_n("{n} survey", "{n} surveys", count)
    if len(days) > 1:
        return say(
            "{file}: {surveys}, {first} to {last}", file=file.name, surveys=surveys, first=days[0], last=days[-1]
        )
    if days == [UNNAMED_SHEET]:
        return say("{file}: {surveys}", file=file.name, surveys=surveys)
    return say("{file}: {surveys}, {day}", file=file.name, surveys=surveys, day=days[0])


def history_list(kind: str, files: list[SurveyFile], beside_example: bool) -> Component:
    """The earlier files, oldest first."""
    if beside_example:
        about = say("The synthetic example is judged alone. Remove it to judge the earlier files.")
    else:
        about = say(
            "Each upload adds to this battery's history, of up to {files} earlier files or {readings:,} readings. "
            "A day that is given twice counts once.",
            files=MOST_FILES,
            readings=MOST_READINGS,
        )
    if not files:
        return html.P("" if beside_example else about, className="intro")
    rows = []
    for place, file in enumerate(files):
        label = attributes(aria_label=say("Remove {file}", file=file.name))
        button = html.Button(say("Remove"), id={"drop": kind, "place": place}, **label)
        rows.append(html.Div([button, _described(file)], className="row"))
    title = say_n("{n} earlier file in the history", "{n} earlier files in the history", len(files))
    return html.Details(
        [html.Summary(title), *rows, html.P(about, className="intro")], open=len(files) <= MOST_UNFOLDED
    )
