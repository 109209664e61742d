"""The Class tab. The runs travel with each request; only the reference operator's are cached."""

from functools import partial
from typing import Any
from urllib.parse import urlencode

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback

from callbacks.support.guards import NOT_UNDERSTOOD, explain, uploaded, users_display
from callbacks.support.jobs import job
from callbacks.training import debriefed, run_of
from cokesim.base.progress import Progress
from cokesim.errors import InputError
from cokesim.files.documents import MOST_BYTES
from cokesim.report import Report
from cokesim.training.debrief.classroom import class_report, replay_class
from cokesim.wording import render, say
from layouts.classroom import Linking
from layouts.forms import values_id
from layouts.results import report_id

clientside_callback(
    ClientsideFunction("classroom", "link"), Output("class-link", "children"), Input("class-query", "data")
)
clientside_callback(
    ClientsideFunction("classroom", "take"), Input("class-upload", "contents"), State("class-upload", "filename")
)
clientside_callback(ClientsideFunction("classroom", "offer"), Input(report_id("class"), "data"))


@callback(Output("class-query", "data"), Input(values_id("linking"), "data"))
def make_link(form: Any) -> dict[str, str]:
    """The link's query, or a refusal to show in its place, so that the last good link is not handed out."""
    try:
        return {"query": urlencode(Linking.of(form).values())}
    except InputError as error:
        return {"refusal": explain(error, users_display())}


def _read(contents: object) -> bytes:
    if contents is None:  # the browser did not send it, because it is too large
        raise InputError(say("The file is over {most:g} MB, which is the limit.", most=MOST_BYTES / 1e6))
    return uploaded(contents)


@job("class", State("class-files", "data"))
def show_class(progress: Progress, files: Any) -> Report:
    if not isinstance(files, list) or not all(isinstance(file, list) and len(file) == 2 for file in files):
        raise InputError(NOT_UNDERSTOOD)
    found = replay_class([(str(name)[:255], partial(_read, contents)) for name, contents in files], progress)
    report = class_report(found)
    # The runs go back with the report, so that its debriefs open even after a reload.
    saved = [{"label": render(member.label), "run": member.review.run.document()} for member in found.members]
    return report.but(summary={**report.summary, "saved": saved})


@job("class-debrief", State("class-picked", "data"))
def show_one(progress: Progress, document: Any) -> Report:
    return debriefed(run_of(document), say("Trainee"), progress)
